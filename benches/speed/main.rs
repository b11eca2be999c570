//! The speed benchmark: `cargo bench --bench speed`, optionally followed by `--` and the names of its parts.
//!
//! Each ratio is taken within one run. docs/speed.md has the method and the figures.

mod class;
#[path = "../../tests/cli/hostile/class.rs"]
mod hostile_class;
mod language;
mod matching;
mod measure;
mod slips;

use std::path::Path;

type Part = fn(&Path);

const PARTS: [(&str, Part); 6] = [
    ("check", class::check),
    ("grade", class::grade),
    ("analyze", language::analyze),
    ("matching", matching::tables),
    ("hostile", hostile),
    // It writes several gigabytes, so it runs only when named.
    ("scale", class::scale),
];

fn main() {
    let named: Vec<_> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    for (name, part) in PARTS {
        if named.iter().any(|wanted| wanted == name) || (named.is_empty() && name != "scale") {
            println!("{name}");
            // Not the system's temporary folder, which may be in memory.
            part(tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap().path());
        }
    }
}

fn hostile(folder: &Path) {
    hostile_class::write(folder);
    let run = measure::watched(measure::parsegrade(folder, &["grade", "hw.toml", "class", "--jobs", "2"]));
    println!("  a class of hostile submissions: {run}");
}
