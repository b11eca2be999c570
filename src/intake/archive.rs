//! The files in a zip, tar or gzip. Nothing is unpacked to a disk, so a name is only ever a name.

use std::fmt;
use std::io::{self, Read, Seek, SeekFrom};
use std::sync::{Arc, Mutex, PoisonError};

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::Encoding;
use flate2::read::MultiGzDecoder;
use zip::ZipArchive;

use super::item::{Item, Place, damaged};
use super::limits::{self, MEGABYTE};

/// The bytes that [`Sort::of`] needs.
pub(super) const HEAD: usize = 512;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sort {
    Zip,
    Tar,
    Gzip,
    /// RAR, 7z, xz, bzip2 or Zstandard.
    Unsupported,
}

pub(super) const UNSUPPORTED: &str = "this sort of archive cannot be opened; make a zip or a tar.gz";

impl Sort {
    /// Told from the first bytes, since files get renamed.
    pub fn of(bytes: &[u8]) -> Option<Self> {
        match bytes {
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Some(Self::Zip),
            [0x1F, 0x8B, ..] => Some(Self::Gzip),
            [b'R', b'a', b'r', b'!', 0x1A, ..]
            | [b'7', b'z', 0xBC, 0xAF, ..]
            | [0xFD, b'7', b'z', b'X', b'Z', ..]
            | [b'B', b'Z', b'h', _, b'1', b'A', b'Y', ..]
            | [0x28, 0xB5, 0x2F, 0xFD, ..] => Some(Self::Unsupported),
            _ => matches!(bytes.get(257..263), Some(b"ustar\0" | b"ustar ")).then_some(Self::Tar),
        }
    }
}

trait Source: Read + Seek + Send {}

impl<T: Read + Seek + Send> Source for T {}

/// One source that each thread reads at a place of its own. Inflating happens outside the lock.
#[derive(Clone)]
struct Shared {
    source: Arc<Mutex<dyn Source>>,
    position: u64,
}

impl Shared {
    fn at_position<T>(&mut self, act: impl FnOnce(&mut dyn Source) -> io::Result<T>) -> io::Result<T> {
        let mut source = self.source.lock().unwrap_or_else(PoisonError::into_inner);
        source.seek(SeekFrom::Start(self.position))?;
        act(&mut *source)
    }
}

impl Read for Shared {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.at_position(|source| source.read(buffer))?;
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for Shared {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.position = match to {
            SeekFrom::Start(position) => position,
            SeekFrom::Current(0) => self.position,
            _ => self.at_position(|source| source.seek(to))?,
        };
        Ok(self.position)
    }
}

/// One file in a zip.
#[derive(Clone)]
pub(super) struct Zipped {
    archive: ZipArchive<Shared>,
    index: usize,
}

impl Zipped {
    /// `read` gets the contents, and the size that the zip claims for them.
    pub fn open(&self, read: impl FnOnce(&mut dyn Read, u64) -> Result<(), String>) -> Result<(), String> {
        let mut archive = self.archive.clone();
        let mut file = archive.by_index(self.index).map_err(|error| damaged(&error.into()))?;
        let size = file.size();
        read(&mut file, size)
    }
}

impl fmt::Debug for Zipped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Zipped").field(&self.index).finish()
    }
}

pub(super) fn zip(source: impl Read + Seek + Send + 'static) -> Result<Vec<Item>, String> {
    let failed = |error: zip::result::ZipError| damaged(&error.into());
    let shared = Shared { source: Arc::new(Mutex::new(source)), position: 0 };
    let archive = ZipArchive::new(shared).map_err(failed)?;
    if archive.len() > limits::ARCHIVE_ENTRIES {
        return Err(too_many_entries());
    }
    if archive.has_duplicate_names() {
        return Err("the archive holds two files of one name; keep one, and make it again".to_owned());
    }
    let code_page = code_page(archive.file_names_raw());
    let mut items = Vec::new();
    for index in 0..archive.len() {
        let entry = archive.by_index_data(index).map_err(failed)?;
        let name = match (str::from_utf8(entry.name_raw()), code_page) {
            (Ok(name), _) => name.into(),
            (_, Some(encoding)) => encoding.decode_without_bom_handling(entry.name_raw()).0,
            (_, None) => entry.name().map_err(failed)?,
        };
        let place = match () {
            () if name.ends_with(['/', '\\']) => continue,
            () if entry.is_symlink() => Place::link(),
            () if entry.encrypted() => Place::Refused("this has a password; zip it without one".to_owned()),
            () => Place::Zipped(Zipped { archive: archive.clone(), index }),
        };
        items.push(member(&name, place));
    }
    Ok(items)
}

/// Windows writes names in the user's code page, and does not say which. `None` is the zip format's own,
/// page 437, which the detector does not know.
fn code_page<'a>(names: impl Iterator<Item = &'a [u8]>) -> Option<&'static Encoding> {
    let legacy: Vec<_> = names.filter(|name| str::from_utf8(name).is_err()).take(1000).collect();
    let sample = legacy.join(&b' ');
    let is_western = sample.iter().all(|&byte| byte <= 0xA5 || byte == 0xE1)
        && sample.windows(3).all(|run| run.iter().any(u8::is_ascii));
    (!is_western).then(|| {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(&sample, true);
        detector.guess(None, Utf8Detection::Deny)
    })
}

/// The files in a tar or gzip. `budget` is the bytes that it may unpack to, and shrinks by those that it did.
/// `name` is for the one file in a gzip that is no tar.
pub(super) fn stream(
    source: impl Read,
    sort: Sort,
    name: &str,
    budget: &mut usize,
) -> Result<Vec<Item>, String> {
    let plain: Box<dyn Read> =
        if sort == Sort::Gzip { Box::new(MultiGzDecoder::new(source)) } else { Box::new(source) };
    let limit = *budget;
    let mut counted = plain.take(limit as u64 + 1);
    let items = unpack(&mut counted, name);
    *budget = (counted.limit() as usize).saturating_sub(1);
    if counted.limit() == 0 {
        let limit = if limit > limits::SUBMISSION_SIZE { limit } else { limits::SUBMISSION_SIZE };
        return Err(format!(
            "this unpacks past the limit of {} MB; leave out all but the answers",
            limit / MEGABYTE
        ));
    }
    let items = items.map_err(|error| damaged(&error))?;
    if items.len() > limits::ARCHIVE_ENTRIES { Err(too_many_entries()) } else { Ok(items) }
}

fn unpack(reader: &mut dyn Read, name: &str) -> io::Result<Vec<Item>> {
    let mut head = Vec::new();
    reader.take(HEAD as u64).read_to_end(&mut head)?;
    let mut whole = head.as_slice().chain(reader);
    if Sort::of(&head) != Some(Sort::Tar) {
        return Ok(vec![member(name, hold(&mut whole)?)]);
    }
    let mut items = Vec::new();
    let mut archive = tar::Archive::new(whole);
    for entry in archive.entries()? {
        let mut entry = entry?;
        let place = match entry.header().entry_type() {
            tar::EntryType::Directory | tar::EntryType::XGlobalHeader => continue,
            tar::EntryType::Regular | tar::EntryType::Continuous => hold(&mut entry)?,
            _ => Place::link(),
        };
        items.push(member(&String::from_utf8_lossy(&entry.path_bytes()), place));
    }
    // The checksum of a gzip comes after the tar's last file.
    io::copy(&mut archive.into_inner(), &mut io::sink())?;
    Ok(items)
}

fn hold(reader: &mut dyn Read) -> io::Result<Place> {
    let mut bytes = Vec::new();
    reader.take(limits::FILE_SIZE as u64 + 1).read_to_end(&mut bytes)?;
    let is_large = bytes.len() > limits::FILE_SIZE;
    Ok(if is_large {
        Place::Refused(limits::past("this file is", limits::FILE_SIZE))
    } else {
        Place::Held(bytes.into())
    })
}

/// `..` is dropped and not obeyed, so that no file moves into another student's folder.
fn member(path: &str, place: Place) -> Item {
    let path = &path[..path.floor_char_boundary(limits::PATH_LENGTH)];
    let parts: Vec<_> = path.split(['/', '\\']).filter(|part| !matches!(*part, "" | "." | "..")).collect();
    Item { name: if parts.is_empty() { "unnamed".to_owned() } else { parts.join("/") }, place }
}

fn too_many_entries() -> String {
    format!(
        "the archive is past the limit of {} entries; leave out all but the answers",
        limits::ARCHIVE_ENTRIES
    )
}
