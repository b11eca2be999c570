//! A folder of submissions to its students, and a student's files to bytes. Nothing else in intake touches a disk.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::gather::{self, File, Refused};
use super::limits::{self, MEGABYTE};
use super::litter::is_litter;
use super::{Outline, Submission, ids};

#[derive(Debug, thiserror::Error)]
pub(crate) enum IntakeError {
    #[error("cannot read {}: {cause}; check the path", path.display())]
    Unreadable { path: PathBuf, cause: io::Error },
    #[error("{} is a file; give a folder with a file or folder for each student, or mark one with `check`", .0.display())]
    NotAFolder(PathBuf),
}

pub(crate) struct Class {
    /// Sorted by id.
    pub entries: Vec<Entry>,
    /// What the TA should know about the folder itself.
    pub notices: Vec<String>,
}

/// One student, whose files have not been read yet.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub id: String,
    roots: Vec<Root>,
}

/// A file or folder of a student's.
#[derive(Clone, Debug)]
struct Root {
    path: PathBuf,
    name: String,
    shape: Shape,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Shape {
    File,
    Folder,
    /// A link, a pipe or a device.
    Other,
}

impl Shape {
    fn of(is_file: bool, is_folder: bool) -> Self {
        match (is_file, is_folder) {
            (true, _) => Self::File,
            (_, true) => Self::Folder,
            _ => Self::Other,
        }
    }
}

impl Root {
    fn id(&self) -> &str {
        if self.shape == Shape::Folder { &self.name } else { ids::stem(&self.name) }
    }
}

pub(crate) fn class(path: &Path, outline: &Outline) -> Result<Class, IntakeError> {
    let unreadable = |cause| IntakeError::Unreadable { path: path.to_owned(), cause };
    if !fs::metadata(path).map_err(unreadable)?.is_dir() {
        return Err(IntakeError::NotAFolder(path.to_owned()));
    }
    let mut roots = Vec::new();
    for entry in fs::read_dir(path).map_err(unreadable)? {
        let entry = entry.map_err(unreadable)?;
        let shape = entry.file_type().map_or(Shape::Other, |own| Shape::of(own.is_file(), own.is_dir()));
        roots.push(Root {
            path: entry.path(),
            name: entry.file_name().to_string_lossy().into_owned(),
            shape,
        });
    }
    roots.sort_by(|a, b| a.path.cmp(&b.path));
    let mut students = BTreeMap::<String, Vec<Root>>::new();
    let mut notices = Vec::new();
    for root in roots.into_iter().filter(|root| !is_litter(&root.name)) {
        if root.shape == Shape::File
            && (root.name.ends_with(".toml") || root.id().eq_ignore_ascii_case("readme"))
        {
            notices.push(format!("{} is passed over, since it is no student's work", root.name));
        } else {
            students.entry(root.id().to_owned()).or_default().push(root);
        }
    }
    let is_question = |id: &String| outline.questions.iter().any(|question| question.id == *id);
    if students.keys().all(is_question) && students.keys().any(|id| id.parse::<u64>().is_err()) {
        notices.push(
            "every entry is named after a question; to mark one student's folder, use `check`".to_owned(),
        );
    }
    Ok(Class { entries: students.into_iter().map(|(id, roots)| Entry { id, roots }).collect(), notices })
}

/// The path is the user's own choice, so it may be a link or a pipe.
pub(crate) fn single(path: &Path) -> Result<Entry, IntakeError> {
    let unreadable = |cause| IntakeError::Unreadable { path: path.to_owned(), cause };
    let shape = if fs::metadata(path).map_err(unreadable)?.is_dir() { Shape::Folder } else { Shape::File };
    let name = match path.file_name() {
        Some(name) => name.to_owned(),
        None => path.canonicalize().map_err(unreadable)?.file_name().unwrap_or_default().to_owned(),
    };
    let root = Root { path: path.to_owned(), name: name.to_string_lossy().into_owned(), shape };
    Ok(Entry { id: root.id().to_owned(), roots: vec![root] })
}

impl Entry {
    /// Whatever goes wrong becomes a doubt in the submission.
    pub fn load(&self, outline: &Outline) -> Submission {
        let mut loader = Loader::default();
        for root in &self.roots {
            match root.shape {
                Shape::Folder => loader.folder(root),
                shape => loader.file(&root.path, root.name.clone(), shape),
            }
        }
        gather::submission(&self.id, &loader.files, loader.refused, outline)
    }
}

#[derive(Default)]
struct Loader {
    files: Vec<File>,
    refused: Vec<Refused>,
    bytes: usize,
}

impl Loader {
    fn folder(&mut self, root: &Root) {
        let walk = WalkDir::new(&root.path).min_depth(1).max_depth(limits::FOLDER_DEPTH + 1).into_iter();
        let mut found = Vec::new();
        let wanted = walk.filter_entry(|entry| !is_litter(&entry.file_name().to_string_lossy()));
        for (count, entry) in wanted.enumerate() {
            if count >= limits::FILES {
                // Which files come first depends on the disk, so none is read.
                let cause = format!(
                    "this folder is past the limit of {} files; hand in only the answers",
                    limits::FILES
                );
                return self.refused.push(Refused { name: root.name.clone(), cause });
            }
            match entry {
                Ok(entry) => found.push(entry),
                Err(error) => {
                    let cause = error.io_error().map_or_else(|| "a loop".to_owned(), io::Error::to_string);
                    self.refused.push(Refused { name: root.name.clone(), cause: unreadable(&cause) });
                }
            }
        }
        found.sort_by(|a, b| a.path().cmp(b.path()));
        for entry in found {
            let parts = entry.path().strip_prefix(&root.path).unwrap_or(entry.path()).iter();
            let name =
                parts.fold(root.name.clone(), |name, part| format!("{name}/{}", part.to_string_lossy()));
            match Shape::of(entry.file_type().is_file(), entry.file_type().is_dir()) {
                Shape::Folder if entry.depth() > limits::FOLDER_DEPTH => {
                    let cause = format!(
                        "folders are nested past the limit of {}; move the answers up",
                        limits::FOLDER_DEPTH
                    );
                    self.refused.push(Refused { name, cause });
                }
                Shape::Folder => {}
                shape => self.file(entry.path(), name, shape),
            }
        }
    }

    fn file(&mut self, path: &Path, name: String, shape: Shape) {
        match self.read(path, shape) {
            Ok(bytes) => self.files.push(File { name, bytes }),
            Err(cause) => self.refused.push(Refused { name, cause }),
        }
    }

    fn read(&mut self, path: &Path, shape: Shape) -> Result<Vec<u8>, String> {
        if shape != Shape::File {
            return Err(
                "this is a link or a device, which is not followed; hand in the file itself".to_owned()
            );
        }
        let failed = |error: io::Error| unreadable(&error.to_string());
        let file = fs::File::open(path).map_err(failed)?;
        let stated = usize::try_from(file.metadata().map_err(failed)?.len()).unwrap_or(usize::MAX);
        self.admit(stated)?;
        let mut bytes = Vec::with_capacity(stated + 1);
        file.take(limits::FILE_SIZE as u64 + 1).read_to_end(&mut bytes).map_err(failed)?;
        self.admit(bytes.len())?;
        self.bytes += bytes.len();
        Ok(bytes)
    }

    fn admit(&self, size: usize) -> Result<(), String> {
        let (what, limit) = if size > limits::FILE_SIZE {
            ("this file is", limits::FILE_SIZE)
        } else if self.bytes + size > limits::SUBMISSION_SIZE {
            ("the files together are", limits::SUBMISSION_SIZE)
        } else {
            return Ok(());
        };
        Err(format!("{what} past the limit of {} MB; hand in only the answers", limit / MEGABYTE))
    }
}

fn unreadable(cause: &str) -> String {
    format!("this cannot be opened ({cause}); check its permissions")
}
