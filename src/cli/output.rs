//! The output folder of `grade`.
//!
//! A run writes everything into a hidden folder and moves it into place only when all is complete, so
//! a kill or a full disk leaves the earlier results whole. A ledger lists what parsegrade wrote, and
//! nothing else is ever removed.

use std::collections::BTreeSet;
use std::fs::{self, File, TryLockError};
use std::io::{self, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::files::Failure;
use crate::grading::overrides::Pin;

pub(super) const RESULTS: &str = "results.json";
pub(super) const STUDENTS: &str = "students";
/// Holds the ledger, the lock and the files of a run in progress.
const OWN: &str = ".parsegrade";
const LEDGER: &str = "ledger.json";

/// What one run leaves for the next.
#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Ledger {
    /// Relative to the output folder, with `/` between the parts.
    pub files: BTreeSet<String>,
    pub pins: Vec<Pin>,
}

pub(super) struct OutputFolder {
    path: PathBuf,
    staging: PathBuf,
    pub earlier: Ledger,
    /// Held until the run ends, so that two runs never share the staging folder.
    _lock: File,
}

impl OutputFolder {
    pub fn open(path: &Path) -> io::Result<Self> {
        let own = path.join(OWN);
        fs::create_dir_all(&own)?;
        let lock = File::create(own.join("lock"))?;
        // Some network file systems have no locks, which is no reason to refuse to grade.
        if let Err(TryLockError::WouldBlock) = lock.try_lock() {
            return Err(io::Error::new(io::ErrorKind::ResourceBusy, "another `grade` is writing here"));
        }
        let staging = own.join("staging");
        if staging.exists() {
            fs::remove_dir_all(&staging)?;
        }
        fs::create_dir_all(staging.join(STUDENTS))?;
        Ok(Self {
            path: path.to_owned(),
            staging,
            earlier: read_json(&own.join(LEDGER)).unwrap_or_default(),
            _lock: lock,
        })
    }

    /// Whether a file of that name is there that parsegrade did not write.
    pub fn is_foreign(&self, name: &str) -> bool {
        !self.earlier.files.contains(name) && self.path.join(name).symlink_metadata().is_ok()
    }

    pub fn write(&self, name: &str, contents: &str) -> io::Result<()> {
        fs::write(self.staging.join(name), contents)
    }

    /// For a file that is written bit by bit, and ended with [`close`].
    pub fn create(&self, name: &str) -> io::Result<BufWriter<File>> {
        Ok(BufWriter::with_capacity(1 << 16, File::create(self.staging.join(name))?))
    }

    /// Moves the ledger's files into place, and removes those of the last run that it no longer has.
    pub fn commit(self, ledger: &Ledger) -> io::Result<()> {
        // Should the run be killed from here on, the next one still knows all the files to be its own.
        let stale: Vec<_> =
            self.earlier.files.difference(&ledger.files).filter(|name| is_plain(name)).collect();
        let both = ledger.files.iter().chain(stale.iter().copied()).cloned().collect();
        self.record(&Ledger { files: both, pins: ledger.pins.clone() })?;
        let (reports, others): (Vec<_>, Vec<_>) = ledger.files.iter().partition(|name| name.contains('/'));
        let place = |name: &str| fs::rename(self.staging.join(name), self.path.join(name));
        // Removal comes first, since on some systems a stale `ab.txt` is also the new `AB.txt`.
        for name in &stale {
            match fs::remove_file(self.path.join(name)) {
                Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
                _ => {}
            }
        }
        if self.path.join(STUDENTS).exists() {
            reports.iter().try_for_each(|name| place(name))?;
        } else if !reports.is_empty() {
            place(STUDENTS)?;
        }
        others.iter().try_for_each(|name| place(name))?;
        if stale.is_empty() { Ok(()) } else { self.record(ledger) }
    }

    fn record(&self, ledger: &Ledger) -> io::Result<()> {
        self.write(LEDGER, &serde_json::to_string(ledger)?)?;
        fs::rename(self.staging.join(LEDGER), self.path.join(OWN).join(LEDGER))
    }
}

impl Drop for OutputFolder {
    fn drop(&mut self) {
        _ = fs::remove_dir_all(&self.staging);
    }
}

/// A ledger that was edited or damaged must not lead outside the folder.
fn is_plain(name: &str) -> bool {
    let file = name.strip_prefix(STUDENTS).and_then(|rest| rest.strip_prefix('/')).unwrap_or(name);
    !file.contains(['/', '\\', ':']) && !file.starts_with('.')
}

/// Some file systems report a full disk only when asked to sync.
pub(super) fn close(writer: BufWriter<File>) -> io::Result<()> {
    writer.into_inner().map_err(io::IntoInnerError::into_error)?.sync_data()
}

pub(super) fn read_json<T: DeserializeOwned>(path: &Path) -> Option<T> {
    serde_json::from_reader(BufReader::with_capacity(1 << 16, File::open(path).ok()?)).ok()
}

/// Writes a file whole or not at all. Without `replace`, one that exists is left alone and it is an error.
pub(super) fn write_whole(path: &Path, contents: &[u8], replace: bool) -> io::Result<()> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Opened in the ordinary way, so that it gets the user's usual permissions.
    let mut draft =
        tempfile::Builder::new().prefix(".parsegrade-").make_in(folder, |path| File::create_new(path))?;
    draft.write_all(contents)?;
    draft.as_file().sync_data()?;
    if replace { draft.persist(path) } else { draft.persist_noclobber(path) }?;
    Ok(())
}

pub(super) fn cannot_write(path: &Path, error: &io::Error) -> Failure {
    let advice = match error.kind() {
        io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded | io::ErrorKind::FileTooLarge => {
            "free some space"
        }
        io::ErrorKind::ResourceBusy => "wait for it",
        _ => "check its permissions, close any program that has its files open",
    };
    Failure::at(path, format!("cannot write here: {error}; {advice}, or choose another place"))
}
