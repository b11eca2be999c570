//! Excel workbooks, streamed cell by cell so that a far-off cell costs nothing.

use std::collections::BTreeMap;
use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::Part;
use super::package::{Package, damaged};
use crate::notation::markup::{Hints, Page, cell_text, limits};
use crate::notation::passage::Row;

pub(super) const REINTERPRETED: &str =
    "the spreadsheet took a cell in this row for a date or a formula; format it as text and type it again";

pub(super) fn read(bytes: &[u8], package: &mut Package, hints: &Hints) -> Result<Vec<Part>, String> {
    let names = package.names();
    // `calamine` unpacks without a bound, so everything that it may read is measured first.
    for name in names.iter().filter(|name| !name.starts_with("xl/media/") && !name.ends_with('/')) {
        package.bytes(name)?;
    }
    let strings = package.xml("xl/sharedStrings.xml")?;
    let is_mixed = |string: &&super::xml::Element| string.find("rPr").into_iter().any(super::docx::is_struck);
    let unstruck = |string: &super::xml::Element| {
        let runs = string.all("r").filter(|run| !run.all("rPr").any(super::docx::is_struck));
        (string.all_text(), runs.map(super::xml::Element::all_text).collect())
    };
    let corrected: BTreeMap<String, String> =
        strings.find("si").into_iter().filter(is_mixed).map(unstruck).collect();
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let is_shown = |sheet: &&calamine::Sheet| {
        sheet.visible == SheetVisible::Visible && sheet.typ == SheetType::WorkSheet
    };
    let sheets: Vec<String> =
        book.sheets_metadata().iter().filter(is_shown).map(|sheet| sheet.name.clone()).collect();
    let mut reader = SheetReader { hints, corrected, budget: limits::GRID_CELLS };
    let mut parts = Vec::new();
    for name in sheets {
        let mut page = Page::default();
        reader.write(&mut book, &name, &mut page)?;
        parts.push(Part { name: Some(name), content: page.finish() });
    }
    if names.iter().any(|name| name.starts_with("xl/drawings/drawing")) {
        let mut page = Page::default();
        page.picture(0, "a picture in the workbook");
        parts.push(Part { name: Some(String::new()), content: page.finish() });
    }
    Ok(parts)
}

struct SheetReader<'a> {
    hints: &'a Hints<'a>,
    /// Strings of which a part is struck out, each with what is left of it.
    corrected: BTreeMap<String, String>,
    /// Cells, and long text in them, that the workbook may still hold.
    budget: usize,
}

impl SheetReader<'_> {
    fn write(&mut self, book: &mut Xlsx<Cursor<&[u8]>>, name: &str, page: &mut Page) -> Result<(), String> {
        let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
        let struck: Vec<bool> = cells
            .styles()
            .iter()
            .map(|style| style.font.as_ref().is_some_and(|font| font.strikethrough))
            .collect();
        let mut rows = BTreeMap::<usize, Vec<String>>::new();
        while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
            let (row, column) = cell.get_position();
            let (line, column) = (row as usize + 1, column as usize);
            let text = self.text(cell.get_value(), struck.get(style) == Some(&true)).unwrap_or_else(|| {
                page.doubt(line, REINTERPRETED);
                String::new()
            });
            if !text.is_empty() && !page.has_room(line, rows.len(), column + 1) {
                return Ok(());
            }
            let added = if text.is_empty() {
                0
            } else {
                (column + 1).saturating_sub(rows.get(&line).map_or(0, Vec::len))
            };
            let past_limit = || {
                format!(
                    "this workbook is past the limit of {} cells; hand in only the answers",
                    limits::GRID_CELLS
                )
            };
            self.budget = self.budget.checked_sub(1 + added + text.len() / 32).ok_or_else(past_limit)?;
            if !text.is_empty() {
                let row = rows.entry(line).or_default();
                row.resize(row.len() + added, String::new());
                row[column] = text;
            }
        }
        page.grid(rows.into_iter().map(|(line, cells)| Row { line, cells }).collect());
        Ok(())
    }

    /// `None` for what the spreadsheet has made of an entry such as `3/6` or `+ T`.
    fn text(&self, value: &DataRef, is_struck: bool) -> Option<String> {
        let string = |text: &str| match self.corrected.get(text) {
            Some(rest) => cell_text(rest, self.hints),
            None if is_struck => String::new(),
            None => cell_text(text, self.hints),
        };
        Some(match value {
            DataRef::String(text) => string(text),
            DataRef::SharedString(text) => string(text),
            DataRef::Int(number) => string(&number.to_string()),
            DataRef::Float(number) => string(&number.to_string()),
            DataRef::Bool(truth) => string(&truth.to_string()),
            DataRef::Empty => String::new(),
            DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) | DataRef::Error(_) => {
                return None;
            }
        })
    }
}
