//! HTML, as a whole page or as a table inside Markdown.

use rustc_hash::FxHashMap;
use scraper::{ElementRef, Html, Node};

use super::labels::{self, Style};
use super::{Cell, Page, Table, limits};

const BLOCKS: &str = "p div li ul ol dl dt dd blockquote section article header footer main center figure \
                      figcaption caption details summary hr br pre";
const ELEMENTS: &str = "html head body title meta link style script table thead tbody tfoot tr td th col colgroup \
    h1 h2 h3 h4 h5 h6 a b i u s em strong code tt kbd var samp span font mark small big ins del strike sub sup \
    img svg canvas nobr wbr abbr label math mi mo mn ms mtext mrow msub msup msubsup mstyle mspace mtable mtr \
    mtd semantics annotation";
/// Tags whose closing partner may be left out, and which so tell nothing of the depth.
const UNCLOSED: &str = "p li dt dd tr td th br hr img meta link col wbr input";

fn is_in(names: &str, name: &str) -> bool {
    names.split(' ').any(|known| known == name)
}

pub(super) fn write(text: &str, first_line: usize, page: &mut Page) {
    if text.matches('<').count() > limits::HTML_TAGS {
        return page
            .doubt(0, format!("the page is past the limit of {} tags; shorten it", limits::HTML_TAGS));
    }
    match prepared(text, first_line) {
        Ok(source) => {
            let document = Html::parse_document(&source);
            Writer { page, line: first_line, preformatted: 0, lists: Vec::new() }
                .element(document.root_element(), 0);
            page.end_line();
        }
        Err(line) => page.refuse_nesting(line),
    }
}

/// The tags that the parser may still hold open.
#[derive(Default)]
struct OpenTags {
    by_name: FxHashMap<String, usize>,
    depth: usize,
}

impl OpenTags {
    fn open(&mut self, name: String, ends_in_slash: bool) {
        // Outside drawings and formulas, the parser ignores the slash of `<div/>`.
        let is_inside = |outer| self.by_name.get(outer).is_some_and(|&count| count > 0);
        let is_empty = ends_in_slash && (is_inside("svg") || is_inside("math"));
        if !is_empty && !is_in(UNCLOSED, &name) {
            *self.by_name.entry(name).or_default() += 1;
            self.depth += 1;
        }
    }

    /// A closing tag without a partner closes nothing.
    fn close(&mut self, name: Option<&str>) {
        if let Some(count @ 1..) = name.and_then(|name| self.by_name.get_mut(&name.to_ascii_lowercase())) {
            *count -= 1;
            self.depth -= 1;
        }
    }
}

/// Notes each tag's line in it, since the parser keeps none, and escapes nonterminals such as `<expr>`.
/// The error is the line at which tags nest too deeply, which would slow the parser to a crawl.
fn prepared(text: &str, mut line: usize) -> Result<String, usize> {
    let mut source = String::with_capacity(text.len() * 2);
    let mut open = OpenTags::default();
    let has_capital_tags = text.contains("</TD>");
    let has_strikes = text.contains("</s>");
    for (index, part) in text.split('<').enumerate() {
        let end = part.find(|c: char| !c.is_ascii_alphanumeric() && c != ':').unwrap_or(part.len());
        let (name, rest) = part.split_at(end);
        let lower = name.to_ascii_lowercase();
        let is_known = is_in(BLOCKS, &lower) || is_in(ELEMENTS, &lower) || name.contains(':');
        let is_nonterminal =
            rest.starts_with('>') && name.len() == 1 && (name != lower || (name == "s" && !has_strikes));
        let is_closed_capital = is_nonterminal && ["B", "I", "U", "P"].contains(&name) && has_capital_tags;
        if index == 0 {
            source.push_str(part);
        } else if part.starts_with(['/', '!', '?']) {
            open.close(part.strip_prefix('/').and_then(|rest| rest.split(['>', ' ', '\n']).next()));
            source.extend(["<", part]);
        } else if (is_known && (!is_nonterminal || is_closed_capital))
            || (!name.is_empty() && rest.split('>').next().is_some_and(|tag| tag.contains("=\"")))
        {
            open.open(lower, rest.split_inclusive('>').next().is_some_and(|tag| tag.ends_with("/>")));
            source.extend(["<", name, " data-line=\"", &line.to_string(), "\"", rest]);
        } else {
            source.extend(["&lt;", part]);
        }
        if open.depth > 8 * limits::NESTING {
            return Err(line);
        }
        line += part.matches('\n').count();
    }
    Ok(source)
}

struct Writer<'a> {
    page: &'a mut Page,
    line: usize,
    preformatted: usize,
    /// The style and count of each open list; a bulleted one has no style.
    lists: Vec<(Option<Style>, usize)>,
}

fn number(element: ElementRef, attribute: &str) -> Option<usize> {
    element.attr(attribute)?.trim().parse().ok()
}

impl Writer<'_> {
    fn children(&mut self, element: ElementRef, depth: usize) {
        for child in element.children() {
            if let Node::Text(text) = child.value() {
                self.text(text);
            } else if let Some(element) = ElementRef::wrap(child) {
                self.element(element, depth + 1);
            }
        }
    }

    fn text(&mut self, text: &str) {
        for (index, part) in text.split('\n').enumerate() {
            self.line += usize::from(index > 0);
            if self.preformatted > 0 {
                if index > 0 {
                    self.page.end_line();
                }
                self.page.write(self.line, part);
                continue;
            }
            for (place, word) in part.split([' ', '\t']).enumerate() {
                if index + place > 0 {
                    self.page.space();
                }
                self.page.write(self.line, word);
            }
        }
    }

    fn element(&mut self, element: ElementRef, depth: usize) {
        self.line = number(element, "data-line").unwrap_or(self.line).max(self.line);
        let name = element.value().name();
        let is_struck = element.attr("style").is_some_and(|style| style.contains("line-through"));
        match name {
            _ if depth > 2 * limits::NESTING => self.page.refuse_nesting(self.line),
            _ if is_struck || element.attr("aria-hidden") == Some("true") => {}
            "head" | "script" | "style" | "del" | "s" | "strike" | "annotation" => {}
            // Canvas sets an equation as a picture, and keeps its LaTeX.
            "img" if let Some(latex) = element.attr("data-equation-content") => {
                self.page.write(self.line, &format!("${latex}$"))
            }
            "img" | "svg" | "canvas" => self.page.picture(self.line, "a picture"),
            "table" => self.table(element, depth),
            "h1" | "h2" | "h3" | "h4" | "h5" | "h6" => {
                self.page.end_line();
                self.children(element, depth);
                self.page.end_heading();
            }
            "msub" => {
                for (index, part) in element.child_elements().enumerate() {
                    self.page.write(self.line, if index == 1 { "_" } else { "" });
                    self.element(part, depth + 1);
                }
            }
            _ if is_in(BLOCKS, name) || name == "mtr" => self.block(element, depth),
            _ => {
                self.page.write(self.line, if name == "sub" { "_" } else { "" });
                self.children(element, depth);
            }
        }
    }

    fn block(&mut self, element: ElementRef, depth: usize) {
        let name = element.value().name();
        // The first paragraph of a list entry stays beside its label.
        if !(name == "p" && !self.lists.is_empty() && self.page.open_text().len() < 8) {
            self.page.end_line();
        }
        let lists = self.lists.len();
        match name {
            "ul" => self.lists.push((None, 0)),
            "ol" => {
                let kind = element.attr("type").or(element.attr("style")).unwrap_or("1");
                let style = Style::shown_by(kind);
                self.lists.push((Some(style), number(element, "start").unwrap_or(1).saturating_sub(1)));
            }
            "li" if let Some((Some(style), count)) = self.lists.last_mut() => {
                *count = number(element, "value").unwrap_or(count.saturating_add(1));
                let label = labels::label(*style, *count);
                self.page
                    .write(self.line, &if lists > 1 { format!("({label}) ") } else { format!("{label}. ") });
            }
            _ => {}
        }
        self.preformatted += usize::from(name == "pre");
        self.children(element, depth);
        self.preformatted -= usize::from(name == "pre");
        self.lists.truncate(lists);
        self.page.end_line();
    }

    fn table(&mut self, element: ElementRef, depth: usize) {
        let mut table = Table::default();
        for part in element.child_elements() {
            if part.value().name() == "caption" {
                self.element(part, depth + 1);
            }
            for row in part.child_elements().filter(|row| row.value().name() == "tr") {
                table.start_row(number(row, "data-line").unwrap_or(self.line));
                for cell in row.child_elements() {
                    let outer = self.page.suspend();
                    self.element(cell, depth + 3);
                    let span = |attribute| number(cell, attribute).unwrap_or(1);
                    table.add(Cell {
                        blocks: self.page.resume(outer),
                        columns: span("colspan"),
                        rows: span("rowspan"),
                    });
                }
            }
        }
        table.write(self.page);
    }
}
