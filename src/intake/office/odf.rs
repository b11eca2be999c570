//! LibreOffice's documents and spreadsheets, which share one vocabulary.
//!
//! `calamine` loads a whole `.ods` before we could cap it, and knows nothing of struck-out text.

use std::collections::BTreeMap;

use super::package::Package;
use super::xml::Element;
use super::{Part, equation, fonts};
use crate::notation::markup::labels::{self, Style};
use crate::notation::markup::{Cell, Hints, Page, Table, limits};
use crate::notation::passage::Block;

pub(super) fn read(package: &mut Package, hints: &Hints) -> Result<Vec<Part>, String> {
    let (content, shared) = (package.xml("content.xml")?, package.xml("styles.xml")?);
    let named = |name| [&shared, &content].into_iter().flat_map(move |part| part.find(name));
    let styles =
        named("style").chain(named("list-style")).filter_map(|style| Some((style.attribute("name")?, style)));
    let mut writer = Writer {
        package,
        styles: styles.collect(),
        line: 0,
        lists: Vec::new(),
        counts: BTreeMap::new(),
        cells: 0,
    };
    let mut part = |name: Option<&str>, write: &dyn Fn(&mut Writer, &mut Page)| {
        let mut page = Page::default();
        writer.line = 0;
        page.retyping(hints, |page| write(&mut writer, page));
        Part { name: name.map(str::to_owned), content: page.finish() }
    };
    let body = content.at(&["document-content", "body"]).unwrap_or(&content);
    Ok(match body.at(&["spreadsheet"]) {
        Some(book) => book
            .all("table")
            .map(|sheet| part(sheet.attribute("name"), &|writer, page| writer.table(sheet, page)))
            .collect(),
        None => vec![part(None, &|writer, page| writer.content(body, Look::default(), page))],
    })
}

#[derive(Clone, Copy, Default)]
struct Look<'e> {
    font: &'e str,
    is_struck: bool,
    is_subscript: bool,
}

struct Writer<'e, 'b> {
    package: &'e mut Package<'b>,
    styles: BTreeMap<&'e str, &'e Element>,
    line: usize,
    /// The style of each open list.
    lists: Vec<String>,
    /// The last number in each list style, by depth.
    counts: BTreeMap<(String, usize), usize>,
    /// Made by repetition, in all the sheets.
    cells: usize,
}

impl<'e> Writer<'e, '_> {
    fn look(&self, element: &Element, outer: Look<'e>) -> Look<'e> {
        let style = element.attribute("style-name").and_then(|name| self.styles.get(name).copied());
        let property = |name| style?.at(&["text-properties"])?.attribute(name);
        Look {
            font: property("font-name").unwrap_or(outer.font),
            is_struck: property("text-line-through-style")
                .or(property("text-line-through-type"))
                .map_or(outer.is_struck, |line| line != "none"),
            is_subscript: property("text-position")
                .map_or(outer.is_subscript, |place| place.starts_with("sub") || place.starts_with('-')),
        }
    }

    fn content(&mut self, parent: &Element, outer: Look<'e>, page: &mut Page) {
        let look = self.look(parent, outer);
        for element in &parent.children {
            match element.name.as_str() {
                "" if look.is_struck || !matches!(parent.name.as_str(), "p" | "h" | "span" | "a") => {}
                "" => {
                    let continues =
                        page.open_text().trim_end_matches(|c: char| c.is_ascii_digit()).ends_with('_');
                    page.write(self.line, if look.is_subscript && !continues { "_" } else { "" });
                    page.write(self.line, &fonts::shown(&element.text, look.font));
                }
                "s" => page.write(self.line, &" ".repeat(element.number("c").unwrap_or(1).min(200))),
                "tab" => page.write(self.line, "\t"),
                "line-break" => page.end_line(),
                "p" | "h" => {
                    self.line += 1;
                    self.content(element, look, page);
                    if element.name == "h" { page.end_heading() } else { page.end_line() }
                }
                "list" => self.list(element, look, page),
                "table" => self.table(element, page),
                "frame" if let Some(object) = element.at(&["object"]) => self.formula(object, page),
                "image" | "custom-shape" | "connector" | "line" => page.picture(self.line, "a picture"),
                "tracked-changes" | "annotation" | "note" | "table-of-content" => {}
                _ => self.content(element, look, page),
            }
        }
    }

    fn formula(&mut self, object: &Element, page: &mut Page) {
        let folder = object.attribute("href").unwrap_or("").trim_start_matches("./");
        let part = self.package.xml(&format!("{folder}/content.xml"));
        let Some(math) = part.as_ref().ok().and_then(|part| part.at(&["math"])) else {
            return page
                .doubt(self.line, "an embedded object cannot be read; type it as text or as a formula");
        };
        for (index, text) in equation::text(math).split('\n').enumerate() {
            if index > 0 {
                page.end_line();
            }
            page.write(self.line, text);
        }
    }

    fn list(&mut self, list: &Element, look: Look<'e>, page: &mut Page) {
        let name =
            list.attribute("style-name").or(self.lists.last().map(String::as_str)).unwrap_or("").to_owned();
        self.lists.push(name.clone());
        let key = (name, self.lists.len());
        let levels = self
            .styles
            .get(key.0.as_str())
            .copied()
            .into_iter()
            .flat_map(|style| style.all("list-level-style-number"));
        let level = levels.take(10).find(|level| level.number("level") == Some(key.1));
        // A list that is taken up again after a table nests its next part in an entry with no text of its own.
        let resumes = list.attribute("continue-list").or(list.attribute("continue-numbering")).is_some();
        if !resumes && key.1 == 1 {
            self.counts.remove(&key);
        }
        for entry in list.children.iter().filter(|entry| !entry.name.is_empty()) {
            let has_label =
                entry.name == "list-item" && entry.children.first().is_some_and(|first| first.name != "list");
            if let Some(level) = level.filter(|level| has_label && level.attribute("num-format") != Some(""))
            {
                let next = self
                    .counts
                    .get(&key)
                    .map_or(level.number("start-value").unwrap_or(1), |count| count.saturating_add(1));
                let count = entry.number("start-value").unwrap_or(next);
                self.counts.insert(key.clone(), count);
                self.counts.remove(&(key.0.clone(), key.1 + 1));
                let part = |name| level.attribute(name).unwrap_or("");
                let label = labels::label(Style::shown_by(part("num-format")), count);
                page.write(self.line + 1, &format!("{}{label}{} ", part("num-prefix"), part("num-suffix")));
            }
            self.content(entry, look, page);
        }
        self.lists.pop();
    }

    /// A sheet pads itself with a million repeated blank rows, so blanks are added only before content.
    fn table(&mut self, element: &Element, page: &mut Page) {
        let mut table = Table::default();
        let mut height = 0;
        for row in element.find("table-row") {
            let (line, repeats) = (self.line + 1, row.number("number-rows-repeated").unwrap_or(1));
            let cells = self.cells(row, page);
            for copy in 0..if cells.is_empty() { 1 } else { repeats } {
                height += 1;
                self.cells += cells
                    .iter()
                    .flatten()
                    .map(|block| 1 + block.as_line().map_or(0, |line| line.text.len() / 32))
                    .sum::<usize>()
                    + cells.len();
                if !page.has_room(line, height, cells.len())
                    || !page.has_room(line, 1, self.cells / (limits::GRID_CELLS / 500))
                {
                    return;
                }
                table.start_row(line + copy);
                cells.iter().for_each(|blocks| table.add(Cell::of(blocks.clone())));
            }
            self.line = self.line.max((line - 1).saturating_add(repeats.min(1 << 24)));
        }
        if !element.find("shapes").is_empty() {
            page.picture(1, "a picture");
        }
        table.write(page);
    }

    fn cells(&mut self, row: &Element, page: &mut Page) -> Vec<Vec<Block>> {
        let (mut cells, mut blanks, line) = (Vec::new(), 0usize, self.line);
        for cell in row.children.iter().filter(|cell| cell.name.ends_with("table-cell")) {
            let outer = page.suspend();
            if cell.name == "table-cell" {
                self.content(cell, Look::default(), page);
            }
            self.line = line;
            let blocks = page.resume(outer);
            if matches!(cell.attribute("value-type"), Some("date" | "error"))
                || (cell.attribute("formula").is_some() && cell.all_text().starts_with(['#', 'E']))
            {
                page.doubt(line + 1, super::xlsx::REINTERPRETED);
            }
            let repeats = cell.number("number-columns-repeated").unwrap_or(1).min(limits::GRID_COLUMNS + 1);
            if blocks.is_empty() {
                blanks += repeats;
            } else if cells.len() <= limits::GRID_COLUMNS {
                cells.extend(std::iter::repeat_n(
                    Vec::new(),
                    std::mem::take(&mut blanks).min(limits::GRID_COLUMNS),
                ));
                // Only short text repeats in an honest table.
                let is_short = blocks.len() < 20 && blocks.iter().all(|block| block.as_line().is_some());
                cells.extend(std::iter::repeat_n(blocks, if is_short { repeats } else { 1 }));
            }
        }
        cells
    }
}
