//! How much of a submission is read. The limits on lines and tables are in [`crate::notation::markup::limits`].

pub(crate) const MEGABYTE: usize = 1 << 20;
/// Bytes in one file of text.
pub(crate) const TEXT_SIZE: usize = MEGABYTE;
/// Top-level keys in one YAML or JSON file.
pub(crate) const KEYS: usize = 1_000;
/// Bytes in one file of any sort. Word files grow large with pictures.
pub(crate) const FILE_SIZE: usize = 20 * MEGABYTE;
/// Bytes in all of one student's files.
pub(crate) const SUBMISSION_SIZE: usize = 40 * MEGABYTE;
/// Bytes of XML that a Word or spreadsheet file may unpack to.
pub(crate) const UNPACKED_SIZE: usize = 16 * MEGABYTE;
/// Tags and texts in one XML part of such a file.
pub(crate) const XML_ELEMENTS: usize = 500_000;
pub(crate) const FILES: usize = 200;
/// Folders inside one another in a student's folder.
pub(crate) const FOLDER_DEPTH: usize = 8;
/// Values that the aliases in one YAML file may stand for.
pub(crate) const ALIASED_VALUES: usize = 100_000;
/// Archives inside one another in a student's work. The download of a whole class is not counted.
pub(crate) const ARCHIVE_DEPTH: usize = 3;
/// Entries in any archive, litter included.
pub(crate) const ARCHIVE_ENTRIES: usize = 200_000;
/// Bytes kept of a name in an archive.
pub(crate) const PATH_LENGTH: usize = 1024;
/// Bytes that a class in a tar may unpack to, since it is held whole. A zip is read a student at a time.
pub(crate) const CLASS_TAR_SIZE: usize = 256 * MEGABYTE;

/// `what` is the subject and verb: "this file is".
pub(super) fn past(what: &str, limit: usize) -> String {
    format!("{what} past the limit of {} MB; hand in only the answers", limit / MEGABYTE)
}
