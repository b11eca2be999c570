//! Files in the output folder. Each appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::files::Failure;

/// A file that is written under another name and takes its own once it is complete.
pub(super) struct Staged {
    writer: BufWriter<File>,
    path: PathBuf,
    draft: Draft,
}

/// Removes the unfinished file, unless it has been renamed.
struct Draft(Option<PathBuf>);

impl Drop for Draft {
    fn drop(&mut self) {
        if let Some(path) = &self.0 {
            _ = fs::remove_file(path);
        }
    }
}

impl Staged {
    pub fn create(path: PathBuf) -> io::Result<Self> {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let draft = path.with_file_name(format!(".{name}.partial"));
        Ok(Self { writer: BufWriter::new(File::create(&draft)?), path, draft: Draft(Some(draft)) })
    }

    pub fn commit(self) -> io::Result<()> {
        let Self { writer, path, mut draft } = self;
        drop(writer.into_inner().map_err(io::IntoInnerError::into_error)?);
        if let Some(from) = &draft.0 {
            fs::rename(from, path)?;
        }
        draft.0 = None;
        Ok(())
    }
}

impl Write for Staged {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

pub(super) fn write(path: PathBuf, contents: &[u8]) -> io::Result<()> {
    let mut file = Staged::create(path)?;
    file.write_all(contents)?;
    file.commit()
}

pub(super) fn cannot_write(folder: &Path, error: &io::Error) -> Failure {
    Failure::at(folder, format!("cannot write here: {error}; free some space, or choose another `--out`"))
}
