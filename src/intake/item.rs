//! A file or folder that has not been read yet, on the disk or in an archive.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::archive::Zipped;
use super::ids;

#[derive(Clone, Debug)]
pub(super) struct Item {
    pub name: String,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub(super) enum Place {
    File(PathBuf),
    Folder(PathBuf),
    Zipped(Zipped),
    /// A file from an archive that can only be read from its start.
    Held(Arc<[u8]>),
    /// A folder in an archive: all the files below it, with `/` in their names.
    Packed(Vec<Item>),
    /// Why it will not be read.
    Refused(String),
}

impl Place {
    pub fn link() -> Self {
        Self::Refused("this is a link or a device, which is not followed; hand in the file itself".to_owned())
    }

    pub fn on_disk(path: PathBuf, is_file: bool, is_folder: bool) -> Self {
        match (is_file, is_folder) {
            (true, _) => Self::File(path),
            (_, true) => Self::Folder(path),
            _ => Self::link(),
        }
    }

    /// Appends at most `limit` bytes, unless `admit` objects to the size that the file claims.
    /// What was read before an error stays in `bytes`.
    pub fn read(
        &self,
        limit: usize,
        bytes: &mut Vec<u8>,
        admit: impl Fn(usize) -> Result<(), String>,
    ) -> Result<(), String> {
        let mut copy = |reader: &mut dyn Read, claimed: u64, failed: fn(&io::Error) -> String| {
            let claimed = usize::try_from(claimed).unwrap_or(usize::MAX);
            admit(claimed)?;
            bytes.reserve(claimed.min(limit) + 1);
            reader.take(limit as u64).read_to_end(bytes).map(drop).map_err(|error| failed(&error))
        };
        match self {
            Self::File(path) => {
                let mut file = fs::File::open(path).map_err(|error| unopened(&error))?;
                let size = file.metadata().map_err(|error| unopened(&error))?.len();
                copy(&mut file, size, unopened)
            }
            Self::Zipped(member) => member.open(|reader, size| copy(reader, size, damaged)),
            Self::Held(held) => copy(&mut &held[..], held.len() as u64, damaged),
            Self::Refused(cause) => Err(cause.clone()),
            Self::Folder(_) | Self::Packed(_) => {
                Err("this is a folder, where a file was expected".to_owned())
            }
        }
    }
}

pub(super) fn unopened(error: &io::Error) -> String {
    format!("this cannot be opened ({error}); check its permissions")
}

pub(super) fn damaged(error: &io::Error) -> String {
    format!("the archive is damaged or of an unusual sort ({error}); make an ordinary zip")
}

impl Item {
    pub fn is_folder(&self) -> bool {
        matches!(self.place, Place::Folder(_) | Place::Packed(_))
    }

    /// The name, less a file's extension.
    pub fn stem(&self) -> &str {
        if self.is_folder() { &self.name } else { ids::stem(&self.name) }
    }

    /// Sorted by name. A file has none.
    pub fn children(&self) -> io::Result<Vec<Self>> {
        match &self.place {
            Place::Folder(path) => list(path),
            Place::Packed(members) => Ok(top_level(members)),
            _ => Ok(Vec::new()),
        }
    }
}

fn list(folder: &Path) -> io::Result<Vec<Item>> {
    let mut items = Vec::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let place = entry
            .file_type()
            .map_or_else(|_| Place::link(), |own| Place::on_disk(entry.path(), own.is_file(), own.is_dir()));
        items.push(Item { name: entry.file_name().to_string_lossy().into_owned(), place });
    }
    items.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(items)
}

fn top_level(members: &[Item]) -> Vec<Item> {
    let mut items = Vec::new();
    let mut folders = BTreeMap::<&str, Vec<Item>>::new();
    for member in members {
        match member.name.split_once('/') {
            Some((folder, name)) => folders
                .entry(folder)
                .or_default()
                .push(Item { name: name.to_owned(), place: member.place.clone() }),
            None => items.push(member.clone()),
        }
    }
    let folder = |(name, members): (&str, _)| Item { name: name.to_owned(), place: Place::Packed(members) };
    items.extend(folders.into_iter().map(folder));
    items.sort_by(|a, b| a.name.cmp(&b.name));
    items
}
