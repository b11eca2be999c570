//! Word processors' and spreadsheets' files, all of which are XML in a zip. A line is a paragraph or a row.

mod docx;
mod equation;
mod fonts;
mod numbering;
mod odf;
mod package;
mod xlsx;
mod xml;

use crate::notation::markup::{Hints, Reduced};
use package::Package;
pub(super) use xml::Element;

/// A zip with one of these is a document, and no archive of a student's files.
pub(super) const MAIN_PARTS: [&str; 4] =
    ["word/document.xml", "xl/workbook.xml", "content.xml", "[Content_Types].xml"];

/// The bytes of XML that a zip says it holds, or `None` if it is an archive. A damaged one is left to [`read`].
pub(super) fn claimed_size(bytes: &[u8]) -> Option<usize> {
    let Ok(package) = Package::open(bytes) else { return Some(0) };
    MAIN_PARTS.iter().any(|part| package.has(part)).then(|| package.claimed_size())
}

/// A document, or one sheet of a workbook.
pub(super) struct Part {
    /// Of the sheet.
    pub name: Option<String>,
    pub content: Reduced,
}

/// The format is told from the content, since files get renamed. The error says what is wrong and what to do.
pub(super) fn read(bytes: &[u8], hints: &Hints) -> Result<Vec<Part>, String> {
    let mut package = Package::open(bytes)?;
    if package.has("word/document.xml") {
        Ok(vec![Part { name: None, content: docx::read(&mut package, hints)? }])
    } else if package.has("xl/workbook.xml") {
        xlsx::read(bytes, &mut package, hints)
    } else if package.has("content.xml") {
        odf::read(&mut package, hints)
    } else {
        Err("this is an archive or a format that cannot be read; hand in text, Word or spreadsheet files"
            .to_owned())
    }
}
