//! One student's files, folders and archives to bytes, within the limits.

use std::io::Cursor;
use std::path::Path;

use walkdir::WalkDir;

use super::archive::{self, Sort};
use super::gather::{File, Refused};
use super::item::{Item, Place, unopened};
use super::litter::is_litter;
use super::{ids, limits, office};

#[derive(Default)]
pub(super) struct Loader {
    pub files: Vec<File>,
    pub refused: Vec<Refused>,
    /// Every byte read or unpacked, whether it was kept or not.
    bytes: usize,
    /// Every file met, whether it was read or not.
    count: usize,
}

impl Loader {
    pub fn add(&mut self, item: &Item) {
        let outcome = match &item.place {
            Place::Folder(path) => self.folder(&item.name, path),
            Place::Packed(members) => self.members(&item.name, members, 0),
            _ if self.count >= limits::FILES => Err(too_many_files()),
            place => {
                self.count += 1;
                self.file(item.name.clone(), place, 0);
                Ok(())
            }
        };
        if let Err(cause) = outcome {
            self.refuse(&item.name, cause);
        }
    }

    pub fn refuse(&mut self, name: &str, cause: impl Into<String>) {
        self.refused.push(Refused { name: name.to_owned(), cause: cause.into() });
    }

    fn folder(&mut self, name: &str, root: &Path) -> Result<(), String> {
        let walk = WalkDir::new(root).min_depth(1).max_depth(limits::FOLDER_DEPTH + 1).into_iter();
        let mut members = Vec::new();
        let wanted = walk.filter_entry(|entry| !is_litter(&entry.file_name().to_string_lossy()));
        for (count, entry) in wanted.enumerate() {
            if count >= limits::FILES {
                return Err(too_many_files());
            }
            match entry {
                Ok(entry) if entry.file_type().is_dir() && entry.depth() <= limits::FOLDER_DEPTH => {}
                Ok(entry) => {
                    let parts = entry.path().strip_prefix(root).unwrap_or(entry.path()).iter();
                    let name = parts.map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/");
                    let shape = entry.file_type();
                    members.push(Item {
                        name,
                        place: Place::on_disk(entry.into_path(), shape.is_file(), shape.is_dir()),
                    });
                }
                Err(error) => {
                    self.refuse(name, error.io_error().map_or_else(|| "this is a loop".to_owned(), unopened))
                }
            }
        }
        self.members(name, &members, 0)
    }

    /// Of too many files none is read, since which come first is an accident.
    fn members(&mut self, folder: &str, members: &[Item], depth: usize) -> Result<(), String> {
        let mut wanted: Vec<_> =
            members.iter().filter(|member| !member.name.split('/').any(is_litter)).collect();
        if self.count + wanted.len() > limits::FILES {
            return Err(too_many_files());
        }
        self.count += wanted.len();
        wanted.sort_by(|a, b| a.name.split('/').cmp(b.name.split('/')));
        for member in wanted {
            let name = format!("{folder}/{}", member.name);
            if member.is_folder() || member.name.matches('/').count() > limits::FOLDER_DEPTH {
                let limit = limits::FOLDER_DEPTH;
                self.refuse(
                    &name,
                    format!("folders are nested past the limit of {limit}; move the answers up"),
                );
            } else {
                self.file(name, &member.place, depth);
            }
        }
        Ok(())
    }

    fn file(&mut self, name: String, place: &Place, depth: usize) {
        let outcome = self.read(place).and_then(|bytes| match Sort::of(&bytes) {
            Some(Sort::Zip) if let Some(size) = office::claimed_size(&bytes) => {
                // One document is held to its own limit as it is read, but many must not add up.
                self.spend(size.min(limits::UNPACKED_SIZE))?;
                Ok(Some(bytes))
            }
            Some(sort) => self.archive(&name, sort, bytes, depth).map(|()| None),
            None => Ok(Some(bytes)),
        });
        match outcome {
            Ok(Some(bytes)) => self.files.push(File { name, bytes }),
            Ok(None) => {}
            Err(cause) => self.refuse(&name, cause),
        }
    }

    /// An archive stands for a folder of its name.
    fn archive(&mut self, name: &str, sort: Sort, bytes: Vec<u8>, depth: usize) -> Result<(), String> {
        if depth >= limits::ARCHIVE_DEPTH {
            let limit = limits::ARCHIVE_DEPTH;
            return Err(format!("archives are nested past the limit of {limit}; hand in the answers in one"));
        }
        let stem = ids::stem(name);
        let mut members = match sort {
            Sort::Zip => archive::zip(Cursor::new(bytes))?,
            Sort::Tar | Sort::Gzip => self.stream(&bytes, sort, stem)?,
            Sort::Unsupported => return Err(archive::UNSUPPORTED.to_owned()),
        };
        // Student 7's `7.zip` holding `7/` is not their answer to question 7.
        for member in &mut members {
            if let Some(inner) = member.name.strip_prefix(stem).and_then(|rest| rest.strip_prefix('/')) {
                member.name = inner.to_owned();
            }
        }
        let folder =
            name.rsplit_once('/').map_or_else(|| stem.to_owned(), |(outer, _)| format!("{outer}/{stem}"));
        let before = self.count;
        self.members(&folder, &members, depth + 1)?;
        if self.count == before {
            Err("the archive holds no answers; make it again".to_owned())
        } else {
            Ok(())
        }
    }

    fn stream(&mut self, bytes: &[u8], sort: Sort, stem: &str) -> Result<Vec<Item>, String> {
        let mut left = self.left();
        let members = archive::stream(bytes, sort, stem, &mut left);
        // What is held is counted when its turn comes.
        let held = members.iter().flatten().map(|member| match &member.place {
            Place::Held(bytes) => bytes.len(),
            _ => 0,
        });
        self.bytes += (self.left() - left).saturating_sub(held.sum());
        members
    }

    fn read(&mut self, place: &Place) -> Result<Vec<u8>, String> {
        let mut bytes = Vec::new();
        let outcome = place.read(limits::FILE_SIZE.min(self.left()) + 1, &mut bytes, |size| self.admit(size));
        self.spend(bytes.len()).and(outcome).map(|()| bytes)
    }

    fn left(&self) -> usize {
        limits::SUBMISSION_SIZE.saturating_sub(self.bytes)
    }

    fn spend(&mut self, size: usize) -> Result<(), String> {
        let admitted = self.admit(size);
        self.bytes += size;
        admitted
    }

    fn admit(&self, size: usize) -> Result<(), String> {
        match size {
            _ if size > limits::FILE_SIZE => Err(limits::past("this file is", limits::FILE_SIZE)),
            _ if size > self.left() => Err(limits::past("the files together are", limits::SUBMISSION_SIZE)),
            _ => Ok(()),
        }
    }
}

fn too_many_files() -> String {
    format!("this is past the limit of {} files; hand in only the answers", limits::FILES)
}
