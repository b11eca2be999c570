//! The zip round an office file, unpacked within a budget.

use std::fmt::Display;
use std::io::{Cursor, Read};

use zip::ZipArchive;

use super::xml::Element;
use crate::intake::decode;
use crate::intake::limits::{MEGABYTE, UNPACKED_SIZE};

pub(super) struct Package<'b> {
    archive: ZipArchive<Cursor<&'b [u8]>>,
    budget: usize,
}

pub(super) fn damaged(cause: impl Display) -> String {
    format!("this file is damaged ({cause}); save it again")
}

impl<'b> Package<'b> {
    pub fn open(bytes: &'b [u8]) -> Result<Self, String> {
        Ok(Self { archive: ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?, budget: UNPACKED_SIZE })
    }

    pub fn has(&self, name: &str) -> bool {
        self.archive.index_for_name(name).is_some()
    }

    pub fn names(&self) -> Vec<String> {
        self.archive.file_names().flatten().map(String::from).collect()
    }

    /// Of the XML parts.
    pub fn claimed_size(&self) -> usize {
        let entries = (0..self.archive.len()).filter_map(|index| self.archive.by_index_data(index).ok());
        let sizes = entries.filter(|entry| entry.name_raw().ends_with(b".xml")).map(|entry| entry.size());
        usize::try_from(sizes.fold(0, u64::saturating_add)).unwrap_or(usize::MAX)
    }

    /// Sizes are counted as the bytes come, since a zip may lie about them.
    pub fn bytes(&mut self, name: &str) -> Result<Vec<u8>, String> {
        let mut bytes = Vec::new();
        let file = self.archive.by_name(name).map_err(damaged)?;
        file.take(self.budget as u64 + 1).read_to_end(&mut bytes).map_err(damaged)?;
        let limit = UNPACKED_SIZE / MEGABYTE;
        let past_limit =
            || format!("this file unpacks past the limit of {limit} MB; hand in only the answers");
        self.budget = self.budget.checked_sub(bytes.len()).ok_or_else(past_limit)?;
        Ok(bytes)
    }

    /// An element with nothing in it if the package lacks the part.
    pub fn xml(&mut self, name: &str) -> Result<Element, String> {
        if !self.has(name) {
            return Ok(Element::default());
        }
        Element::parse(&decode(&self.bytes(name)?).map_err(damaged)?)
    }
}
