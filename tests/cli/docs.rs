//! The examples and links in the README and the manual.

use std::path::{Path, PathBuf};

use crate::support::{Scratch, shipped};

fn pages() -> Vec<(PathBuf, String)> {
    let manual = walkdir::WalkDir::new(shipped("docs"))
        .sort_by_file_name()
        .into_iter()
        .map(|entry| entry.unwrap().into_path());
    let paths = [PathBuf::from(shipped("README.md"))].into_iter().chain(manual);
    let pages = paths.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages.map(|path| (path.clone(), std::fs::read_to_string(path).unwrap())).collect()
}

fn blocks<'a>(page: &'a str, language: &'a str) -> impl Iterator<Item = &'a str> {
    page.split("```")
        .skip(1)
        .step_by(2)
        .filter_map(move |block| block.strip_prefix(language)?.strip_prefix('\n'))
}

/// Splits at the spaces outside double quotes.
fn words(line: &str) -> Vec<&str> {
    let parts = line.split('"').enumerate();
    parts
        .flat_map(|(index, part)| if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() })
        .collect()
}

/// The commands run in order, in a folder that `init` laid out. One that names a file of the reader's
/// own, such as a download, must get as far as looking for it.
#[test]
fn the_commands_work() {
    let mut succeeded = 0;
    for (path, page) in pages().into_iter().filter(|(_, page)| blocks(page, "sh").next().is_some()) {
        let scratch = Scratch::with(&[]);
        scratch.ok(&["init"]);
        let lines = blocks(&page, "sh")
            .flat_map(str::lines)
            .map(|line| line.split(" #").flat_map(|line| line.split(" | ")).next().unwrap_or(line));
        for line in
            lines.filter_map(|line| line.strip_prefix("parsegrade ").or(line.strip_prefix("cargo run -- ")))
        {
            let (command, target) = line
                .split_once(" > ")
                .map_or((line, None), |(command, target)| (command, Some(target.trim())));
            let mut arguments = words(command);
            if arguments[0] == "serve" || arguments.contains(&"--watch") {
                // These never end, so only their flags are checked.
                arguments[1] = "absent.toml";
            }
            let run = scratch.run(&arguments);
            let lacks_a_file = |name: &&str| {
                !scratch.path(name).exists() && run.stderr.contains(name) && !run.stderr.contains("Usage:")
            };
            let is_shipped = |name: &&str| name.starts_with("exercises/") || name.starts_with("submissions/");
            let own_files =
                arguments[1..].iter().copied().filter(|name| !name.starts_with('-') && !is_shipped(name));
            assert!(
                run.code < 2 || own_files.into_iter().any(|name| lacks_a_file(&name)),
                "{}: {line}: {}",
                path.display(),
                run.stderr
            );
            succeeded += usize::from(run.code == 0);
            target
                .iter()
                .filter(|target| !target.contains(['/', ' ']))
                .for_each(|target| scratch.write(target, &run.stdout));
        }
    }
    assert!(succeeded >= 8, "{succeeded}");
}

#[test]
fn the_exercises_and_overrides_load() {
    let scratch = Scratch::with(&[]);
    let mut loaded = 0;
    for (path, page) in pages() {
        for block in blocks(&page, "toml") {
            let grammar = if block.contains("[grammar.") {
                ""
            } else {
                "[grammar.G]\nrules = 'E -> E + T | T\\nT -> id'\n"
            };
            let question =
                if block.contains("[[question]]") { "" } else { "[[question]]\nid = '1'\nkind = 'sets'\n" };
            let run = if block.contains("[[override]]") {
                scratch.write("marks.toml", block);
                let (exercise, class) = (shipped("exercises/ll1.toml"), shipped("submissions/ll1"));
                scratch.run(&["grade", &exercise, &class, "--overrides", "marks.toml"])
            } else {
                scratch.write("example.toml", format!("{block}{}{question}", grammar.replace('\'', "\"")));
                scratch.run(&["lint", "example.toml"])
            };
            assert!(run.code < 2, "{}: {}", path.display(), run.stderr);
            loaded += 1;
        }
    }
    assert!(loaded >= 3);
}

#[test]
fn the_links_lead_somewhere_and_the_readme_lists_every_page() {
    let pages = pages();
    for (path, page) in &pages {
        let prose: String = page.split('`').step_by(2).collect();
        for link in prose
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split([')', '#']).next())
            .filter(|link| !link.contains(':'))
        {
            assert!(path.parent().unwrap_or(Path::new("")).join(link).exists(), "{}: {link}", path.display());
        }
        let name = path.file_name().unwrap().to_str().unwrap();
        let index = if path.parent().unwrap().ends_with("kinds") { "docs/exercises.md" } else { "README.md" };
        assert!(
            name == "README.md" || std::fs::read_to_string(shipped(index)).unwrap().contains(name),
            "{index} lacks {name}"
        );
    }
}
