//! Word documents.

use std::collections::BTreeMap;

use super::numbering::Numbering;
use super::package::Package;
use super::xml::Element;
use super::{equation, fonts};
use crate::notation::markup::{Cell, Hints, Page, Reduced, Table};

pub(super) fn read(package: &mut Package, hints: &Hints) -> Result<Reduced, String> {
    let document = package.xml("word/document.xml")?;
    let (styles, numbering) = (package.xml("word/styles.xml")?, package.xml("word/numbering.xml")?);
    let styles =
        styles.find("style").into_iter().filter_map(|style| Some((style.attribute("styleId")?, style)));
    let mut writer = Writer {
        styles: styles.collect(),
        numbering: Numbering::new(&numbering),
        line: 0,
        in_subscript: false,
    };
    let mut page = Page::default();
    page.retyping(hints, |page| writer.content(&document, page));
    Ok(page.finish())
}

/// Whether these run properties strike the text out or hide it.
pub(super) fn is_struck(properties: &Element) -> bool {
    let is_on = |name| {
        properties.at(&[name]).is_some_and(|own| !matches!(own.attribute("val"), Some("0" | "false" | "off")))
    };
    ["strike", "dstrike", "vanish"].into_iter().any(is_on)
}

struct Writer<'e> {
    styles: BTreeMap<&'e str, &'e Element>,
    numbering: Numbering<'e>,
    line: usize,
    /// Word may split one subscript over several runs.
    in_subscript: bool,
}

impl Writer<'_> {
    fn content(&mut self, parent: &Element, page: &mut Page) {
        for element in &parent.children {
            match element.name.as_str() {
                "p" => self.paragraph(element, page),
                "tbl" => self.table(element, page),
                "r" => self.run(element, page),
                "oMath" | "oMathPara" => {
                    for (index, text) in equation::text(element).split('\n').enumerate() {
                        if index > 0 {
                            page.end_line();
                        }
                        page.write(self.line, text);
                    }
                }
                "del" | "moveFrom" | "pPr" | "Fallback" => {}
                _ => self.content(element, page),
            }
        }
    }

    fn paragraph(&mut self, paragraph: &Element, page: &mut Page) {
        self.line += 1;
        self.in_subscript = false;
        let style = paragraph.value(&["pPr", "pStyle"]).and_then(|id| self.styles.get(id).copied());
        let property = |name| paragraph.at(&["pPr", name]).or_else(|| style?.at(&["pPr", name]));
        let is_deleted = paragraph.at(&["pPr", "rPr", "del"]).is_some();
        page.end_line();
        if let Some(label) =
            property("numPr").filter(|_| !is_deleted).and_then(|list| self.numbering.next(list))
        {
            page.write(self.line, &format!("{label} "));
        }
        self.content(paragraph, page);
        let style_name =
            style.and_then(|style| style.value(&["name"])).or(paragraph.value(&["pPr", "pStyle"]));
        let is_outlined = property("outlineLvl").is_some_and(|level| level.number("val") < Some(9));
        if is_outlined || style_name.is_some_and(|name| name.to_lowercase().starts_with("heading")) {
            page.end_heading();
        } else if page.open_text().is_empty() {
            page.end_paragraph(self.line);
        }
        page.end_line();
    }

    fn run(&mut self, run: &Element, page: &mut Page) {
        let style = run.value(&["rPr", "rStyle"]).and_then(|id| self.styles.get(id).copied());
        if [Some(run), style].into_iter().flatten().filter_map(|own| own.at(&["rPr"])).any(is_struck) {
            return;
        }
        let is_subscript = run.value(&["rPr", "vertAlign"]) == Some("subscript");
        if is_subscript && !self.in_subscript && !run.all_text().trim().is_empty() {
            page.write(self.line, "_");
        }
        self.in_subscript = is_subscript;
        let font = run.at(&["rPr", "rFonts"]).and_then(|fonts| fonts.attribute("ascii")).unwrap_or("");
        for element in &run.children {
            match element.name.as_str() {
                "t" => page.write(self.line, &fonts::shown(&element.all_text(), font)),
                "sym" => {
                    let code = element.attribute("char").and_then(|code| u32::from_str_radix(code, 16).ok());
                    let c = code.and_then(char::from_u32).unwrap_or(char::REPLACEMENT_CHARACTER);
                    page.write(
                        self.line,
                        &fonts::shown(&c.to_string(), element.attribute("font").unwrap_or("")),
                    );
                }
                "tab" => page.write(self.line, "\t"),
                "noBreakHyphen" => page.write(self.line, "-"),
                "br" | "cr" => page.end_line(),
                "object" => page
                    .doubt(self.line, "an embedded object cannot be read; type it as text or as an equation"),
                "drawing" | "pict" | "AlternateContent" => self.drawing(element, page),
                _ => {}
            }
        }
    }

    /// Text boxes may be the states of a drawn automaton, so their text does not stand for the drawing.
    fn drawing(&mut self, drawing: &Element, page: &mut Page) {
        page.picture(self.line, "a picture");
        for text_box in drawing.at(&["Choice"]).unwrap_or(drawing).find("txbxContent") {
            self.content(text_box, page);
        }
    }

    fn table(&mut self, element: &Element, page: &mut Page) {
        let mut table = Table::default();
        let count = |own: &Element, path| own.value(path).and_then(|count| count.parse::<usize>().ok());
        for row in element.find("tr").into_iter().filter(|row| row.at(&["trPr", "del"]).is_none()) {
            let line = self.line + 1;
            table.start_row(line);
            if let Some(columns @ 1..) = count(row, &["trPr", "gridBefore"]) {
                table.add(Cell { blocks: Vec::new(), columns, rows: 1 });
            }
            for cell in row.find("tc") {
                self.line = line - 1;
                let outer = page.suspend();
                self.content(cell, page);
                table.add(Cell {
                    blocks: page.resume(outer),
                    columns: count(cell, &["tcPr", "gridSpan"]).unwrap_or(1),
                    rows: 1,
                });
            }
        }
        table.write(page);
    }
}
