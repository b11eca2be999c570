//! The zip that Gradescope builds an autograder from.

use std::io::{self, Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

/// A name in the zip, with `/` between its parts, and the contents.
pub(crate) type Member = (String, Vec<u8>);

/// How parsegrade gets onto Gradescope's Ubuntu, whose glibc may be older than the packager's.
pub(crate) enum Program {
    /// A binary for x86-64 Linux, with the loader and libraries to run it by, if it needs any.
    Binary { bytes: Vec<u8>, libraries: Vec<Member> },
    /// The crate's files, which `setup.sh` builds.
    Source(Vec<Member>),
}

/// `exercise` holds the exercise file, first, and the files that it names.
pub(crate) fn package(program: Program, exercise: Vec<Member>) -> io::Result<Vec<u8>> {
    let within = |folder: &'static str| move |(name, bytes): Member| (format!("{folder}/{name}"), bytes);
    let exercise: Vec<_> = exercise.into_iter().map(within("exercise")).collect();
    let mut members = vec![
        ("setup.sh".to_owned(), include_bytes!("setup.sh").to_vec()),
        ("run_autograder".to_owned(), include_bytes!("run_autograder.sh").to_vec()),
        ("parsegrade.sh".to_owned(), include_bytes!("parsegrade.sh").to_vec()),
    ];
    match program {
        Program::Binary { bytes, libraries } => {
            members.push(("bin/parsegrade".to_owned(), bytes));
            members.extend(libraries.into_iter().map(within("lib")));
        }
        Program::Source(files) => members.extend(files.into_iter().map(within("crate"))),
    }
    // In a file of its own, so that no name is ever part of a script.
    members.extend(exercise.first().map(|(name, _)| ("exercise-path".to_owned(), name.clone().into_bytes())));
    members.extend(exercise);

    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let options = SimpleFileOptions::default()
        .compression_method(zip::CompressionMethod::Deflated)
        .compression_level(Some(3));
    for (name, bytes) in members {
        let is_data = name.starts_with("exercise") || name.starts_with("crate/");
        zip.start_file(name, options.unix_permissions(if is_data { 0o644 } else { 0o755 }))?;
        zip.write_all(&bytes)?;
    }
    Ok(zip.finish()?.into_inner())
}
