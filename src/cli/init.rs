//! `parsegrade init`.

use std::fs;
use std::path::PathBuf;

use super::{Exit, output, tell};
use crate::files::Failure;
use crate::report::counted;

macro_rules! built_in {
    ($($path:literal,)*) => {
        &[$(($path, include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/", $path)))),*]
    };
}

/// A test holds this list against the repository's folders.
const FILES: &[(&str, &str)] = built_in![
    "exercises/ambiguity.toml",
    "exercises/drills.toml",
    "exercises/exam.toml",
    "exercises/lalr.toml",
    "exercises/ll1.toml",
    "exercises/lookahead2.toml",
    "exercises/rewriting.toml",
    "exercises/scanning.toml",
    "exercises/slr.toml",
    "exercises/traces.toml",
    "submissions/lalr/sample-01.yaml",
    "submissions/lalr/sample-02.yaml",
    "submissions/ll1/sample-01.yaml",
    "submissions/ll1/sample-02.yaml",
    "submissions/ll1/sample-03.yaml",
    "submissions/lookahead2/sample-01.yaml",
    "submissions/lookahead2/sample-02.yaml",
    "submissions/slr/sample-01.yaml",
    "submissions/slr/sample-02.yaml",
    "submissions/slr/sample-03.yaml",
    "submissions/slr/sample-04.yaml",
    "submissions/slr/sample-05.yaml",
    "submissions/slr/sample-06.yaml",
    "submissions/slr/sample-07.yaml",
    "submissions/slr/sample-08/1.md",
    "submissions/slr/sample-08/2.txt",
    "submissions/slr/sample-08/3.md",
    "submissions/slr/sample-08/4.csv",
    "submissions/slr/sample-08/5.md",
];

/// Lay out a course folder with the built-in exercises and a sample class
#[derive(clap::Args)]
#[command(
    after_help = "Files that are already there are left as they are.\n\nExample:\n  parsegrade init compilers"
)]
pub(super) struct Arguments {
    /// The course folder
    #[arg(default_value = ".")]
    folder: PathBuf,
}

impl Arguments {
    pub fn run(self) -> Result<Exit, Failure> {
        let mut written = 0;
        for (name, contents) in FILES {
            let path = self.folder.join(name);
            if path.symlink_metadata().is_err() {
                let folder = path.parent().map_or(Ok(()), fs::create_dir_all);
                let file = folder.and_then(|()| output::write_whole(&path, contents.as_bytes(), false));
                file.map_err(|error| output::cannot_write(&path, &error))?;
                written += 1;
            }
        }
        let kept = match FILES.len() - written {
            0 => String::new(),
            kept => format!(", and left {kept} that were there as they are"),
        };
        tell(&format!(
            "Wrote {} to exercises/ and submissions/ in {}{kept}.\nFrom that folder, try:\n  \
             parsegrade grade exercises/slr.toml submissions/slr   # mark the sample class\n  \
             parsegrade serve exercises/slr.toml                   # work an exercise in a browser",
            counted(written, "file"),
            self.folder.display()
        ));
        Ok(Exit::Clean)
    }
}
