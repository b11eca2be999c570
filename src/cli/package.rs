//! `parsegrade package`.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::fs;
use std::path::{Component, Path, PathBuf};

use walkdir::WalkDir;

use super::{Exit, output, tell};
use crate::exercise::Exercise;
use crate::files::{self, Failure};
use crate::lms::gradescope::{self, Member, Program};

/// What `cargo install` needs of a checkout.
const CRATE_PARTS: [&str; 8] =
    ["Cargo.toml", "Cargo.lock", "build.rs", "src", "templates", "benches", "exercises", "submissions"];

/// Write a Gradescope autograder zip
#[derive(clap::Args)]
#[command(
    after_help = "On x86-64 Linux the zip holds this very program. Elsewhere, give --source or --binary.\n\n\
                        Example:\n  parsegrade package homework.toml --out autograder.zip"
)]
pub(super) struct Arguments {
    /// The exercise file
    exercise: PathBuf,
    #[arg(long, short, value_name = "FILE", default_value = "autograder.zip")]
    out: PathBuf,
    /// A checkout of parsegrade, for Gradescope to build
    #[arg(long, value_name = "DIR", conflicts_with = "binary")]
    source: Option<PathBuf>,
    /// A parsegrade built for Ubuntu 22.04 on x86-64, or linked statically
    #[arg(long, value_name = "FILE")]
    binary: Option<PathBuf>,
}

impl Arguments {
    pub fn run(self) -> Result<Exit, Failure> {
        let exercise = exercise_files(&self.exercise)?;
        let program = match (&self.source, &self.binary) {
            (Some(checkout), _) => Program::Source(crate_files(checkout)?),
            (None, Some(binary)) => Program::Binary { bytes: linux_binary(binary)?, libraries: Vec::new() },
            (None, None) => this_program()?,
        };
        gradescope::package(program, exercise)
            .and_then(|zip| output::write_whole(&self.out, &zip, true))
            .map_err(|error| output::cannot_write(&self.out, &error))?;
        tell(&format!("Wrote {}. Upload it under Configure Autograder in Gradescope.", self.out.display()));
        Ok(Exit::Clean)
    }
}

fn read(path: &Path) -> Result<Vec<u8>, Failure> {
    fs::read(path).map_err(|error| Failure::at(path, format!("cannot read it: {error}; check the path")))
}

/// The exercise and its grammar files, placed so that each `file` key still leads to its file.
fn exercise_files(path: &Path) -> Result<Vec<Member>, Failure> {
    let folder = path.parent().unwrap_or(Path::new(""));
    let named = RefCell::new(BTreeSet::new());
    let source = files::read_source(path, files::SOURCE_MEGABYTES).map_err(Failure::Message)?;
    let read_file = |name: &str| {
        named.borrow_mut().insert(PathBuf::from(name));
        files::read_source(&folder.join(name), files::SOURCE_MEGABYTES)
    };
    Exercise::parse(&source, &read_file).map_err(Failure::Problems)?;
    let own = PathBuf::from(path.file_name().unwrap_or_default());
    let names: Vec<_> = [own].into_iter().chain(named.into_inner()).collect();
    let climbs = |name: &PathBuf| name.components().filter(|&part| part == Component::ParentDir).count();
    let depth = names.iter().map(climbs).max().unwrap_or(0);
    let member = |name: &PathBuf| {
        let mut parts = vec!["_".into(); depth];
        for part in name.components() {
            match part {
                Component::Normal(part) => parts.push(part.to_string_lossy()),
                Component::ParentDir => drop(parts.pop()),
                Component::CurDir => {}
                _ => {
                    return Err(Failure::at(
                        name,
                        "an absolute path cannot be packaged; make `file` relative to the exercise",
                    ));
                }
            }
        }
        Ok((parts.join("/"), read(&folder.join(name))?))
    };
    names.iter().map(member).collect()
}

fn crate_files(checkout: &Path) -> Result<Vec<Member>, Failure> {
    if !checkout.join("src/cli/package.rs").is_file() {
        return Err(Failure::at(
            checkout,
            "this is not a checkout of parsegrade; give the folder with its Cargo.toml",
        ));
    }
    let mut members = Vec::new();
    let parts = CRATE_PARTS.iter().map(|part| checkout.join(part)).filter(|part| part.exists());
    for entry in parts.flat_map(|part| WalkDir::new(part).sort_by_file_name()) {
        let entry = entry.map_err(|error| Failure::at(checkout, error))?;
        if entry.file_type().is_file() {
            let parts: Vec<_> = entry
                .path()
                .strip_prefix(checkout)
                .unwrap_or(entry.path())
                .iter()
                .map(|part| part.to_string_lossy())
                .collect();
            members.push((parts.join("/"), read(entry.path())?));
        }
    }
    Ok(members)
}

fn linux_binary(path: &Path) -> Result<Vec<u8>, Failure> {
    const X86_64: [u8; 2] = [0x3e, 0];
    let bytes = read(path)?;
    if !bytes.starts_with(b"\x7fELF") || bytes.get(18..20) != Some(&X86_64) {
        return Err(Failure::at(
            path,
            "this is not a program for x86-64 Linux; use `--source` with a checkout",
        ));
    }
    Ok(bytes)
}

/// The running binary, and the loader and libraries that it has mapped.
fn this_program() -> Result<Program, Failure> {
    if !cfg!(all(target_os = "linux", target_arch = "x86_64")) {
        let message = "this parsegrade does not run on Gradescope's x86-64 Linux; \
                       add `--source DIR` with a checkout of parsegrade, and Gradescope builds it";
        return Err(Failure::Message(message.to_owned()));
    }
    let maps = read(Path::new("/proc/self/maps"))?;
    let maps = String::from_utf8_lossy(&maps);
    let paths: BTreeSet<_> =
        maps.lines().filter_map(|line| Some(Path::new(&line[line.find('/')?..]))).collect();
    let mut libraries = Vec::new();
    for path in paths {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        if name.contains(".so") && (name.starts_with("lib") || name.starts_with("ld-")) {
            libraries.push((soname(&name), read(path)?));
        }
    }
    Ok(Program::Binary { bytes: linux_binary(Path::new("/proc/self/exe"))?, libraries })
}

/// The name that the loader asks for. Some systems keep a library under a longer one, behind a link.
fn soname(file: &str) -> String {
    let known = [
        ("libgcc_s", "libgcc_s.so.1"),
        ("libc-", "libc.so.6"),
        ("libm-", "libm.so.6"),
        ("libdl-", "libdl.so.2"),
        ("libpthread-", "libpthread.so.0"),
    ];
    known.iter().find(|(start, _)| file.starts_with(start)).map_or(file, |(_, name)| name).to_owned()
}
