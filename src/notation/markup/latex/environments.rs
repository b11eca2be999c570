//! LaTeX's larger structures: tables, alignments, lists and sections.

use super::render::{Mode, Renderer, Span};
use super::tokens::Kind;
use crate::notation::markup::labels::{self, Style};
use crate::notation::markup::{Cell, Table};
use crate::notation::passage::Row;

const TABLES: [&str; 10] = [
    "tabular",
    "array",
    "longtable",
    "tabularx",
    "tabulary",
    "tblr",
    "longtblr",
    "tabu",
    "NiceTabular",
    "supertabular",
];
const ALIGNMENTS: [&str; 15] = [
    "align",
    "aligned",
    "alignat",
    "alignedat",
    "flalign",
    "eqnarray",
    "gather",
    "gathered",
    "split",
    "multline",
    "cases",
    "dcases",
    "matrix",
    "Bmatrix",
    "bmatrix",
];
const DRAWINGS: [&str; 6] = ["tikzpicture", "picture", "forest", "tikzcd", "pspicture", "dot2tex"];
const PROBLEMS: [&str; 6] = ["problem", "question", "exercise", "task", "homeworkProblem", "aufgabe"];

/// A numbered list that is being set.
#[derive(Clone)]
pub(super) struct List {
    /// With `{}` for the number.
    pattern: String,
    style: Option<Style>,
    counter: String,
}

impl List {
    /// Understands `label=(\alph*)` and the short `(a)`.
    fn numbered(options: &str, depth: usize) -> Self {
        let label = options.split(',').find_map(|option| option.strip_prefix("label=")).unwrap_or(options);
        let counters = ["\\alph*", "\\Alph*", "\\roman*", "\\Roman*", "\\arabic*", "a", "A", "i", "I", "1"];
        let is_short = label.len() <= 4;
        let counter =
            counters.iter().position(|counter| (is_short || counter.len() > 1) && label.contains(counter));
        let styles = [Style::Letter, Style::Letter, Style::Roman, Style::Roman, Style::Number];
        let (pattern, style) = match counter {
            Some(index) => {
                (label.replace("\\textbf", "").replacen(counters[index], "{}", 1), styles[index % 5])
            }
            None if depth == 1 => ("({})".to_owned(), Style::Letter),
            None => ("{}.".to_owned(), if depth == 0 { Style::Number } else { Style::Roman }),
        };
        Self {
            pattern,
            style: Some(style),
            counter: format!("enum{}", labels::label(Style::Roman, depth + 1)),
        }
    }
}

impl Renderer<'_> {
    pub(super) fn environment(&mut self, name: &str, at: usize, span: &mut Span) {
        let line = self.line(at);
        let is_structure = TABLES.contains(&name) || ALIGNMENTS.contains(&name) || DRAWINGS.contains(&name);
        let Some(end) = self.partner(at, span) else {
            if is_structure {
                self.page.doubt(line, format!("`\\begin{{{name}}}` is never ended; add `\\end{{{name}}}`"));
            }
            return self.page.end_line();
        };
        let body = span.start..end;
        span.start = end + 1;
        if DRAWINGS.contains(&name) {
            self.page.picture(line, "a drawing");
        } else if is_structure {
            self.table(name, body);
        } else {
            self.page.end_line();
            self.prose(name, line, body);
            self.page.end_line();
        }
    }

    fn prose(&mut self, name: &str, line: usize, mut body: Span) {
        let is_math = matches!(name, "equation" | "displaymath" | "math");
        let options = if is_math { None } else { self.optional(&mut body) };
        let has_argument = self.peek(&body).is_some_and(|token| token.kind == Kind::Open);
        let is_problem = PROBLEMS.contains(&name);
        let takes_one =
            is_problem || matches!(name, "minipage" | "multicols" | "adjustbox" | "subtable" | "subfigure");
        let argument = (has_argument && takes_one).then(|| self.argument(&mut body));
        if is_problem {
            let title = argument.or(options.clone()).map(|title| self.text(title)).unwrap_or_default();
            self.problem(line, &title);
        }
        if matches!(name, "solution" | "answer") {
            self.page.line(line, "Solution");
        }
        let depth = self.lists.iter().filter(|list| list.style.is_some()).count();
        let list = match name {
            "enumerate" | "questions" | "parts" | "subparts" | "compactenum" => {
                let options = options.map(|options| self.source(options)).unwrap_or_default();
                let list = List::numbered(&options, if name == "parts" { depth.max(1) } else { depth });
                let start = options
                    .split(',')
                    .find_map(|option| option.strip_prefix("start=")?.parse::<usize>().ok());
                if !options.contains("resume") {
                    self.counters.insert(list.counter.clone(), start.unwrap_or(1).saturating_sub(1));
                }
                Some(list)
            }
            "itemize" | "description" | "compactitem" => {
                Some(List { pattern: String::new(), style: None, counter: String::new() })
            }
            _ => None,
        };
        let outer = self.lists.len();
        self.lists.extend(list);
        self.span(body, Mode::LINES);
        self.lists.truncate(outer);
    }

    fn problem(&mut self, line: usize, title: &str) {
        let number = self.step("problem");
        let is_number = title.starts_with(|c: char| c.is_ascii_digit()) && !title.contains('p');
        let heading =
            if is_number { format!("Problem {title}") } else { format!("Problem {number}: {title}") };
        self.page.write(line, &heading);
        self.page.end_heading();
    }

    /// False where `\question` or `\part` stands outside a list, and so is something else.
    pub(super) fn item(&mut self, name: &str, line: usize, span: &mut Span) -> bool {
        if name != "item" && self.lists.is_empty() {
            return false;
        }
        self.page.end_line();
        let mut ahead = span.clone();
        self.skip_blanks(&mut ahead);
        let given = self.optional(&mut ahead).map(|label| self.text(label));
        // After `\question` the brackets hold points, and after `\item` they may hold an LR item.
        let given = given.filter(|label| !self.hints.has_arrow(label)).inspect(|_| *span = ahead);
        let label = given.filter(|_| name == "item").or_else(|| {
            let List { pattern, style, counter } = self.lists.last()?.clone();
            Some(pattern.replacen("{}", &labels::label(style?, self.step(&counter)), 1))
        });
        self.page.write(line, &label.unwrap_or_default());
        self.page.space();
        true
    }

    /// A section whose title names no question is known by the number that LaTeX would print.
    pub(super) fn heading(&mut self, name: &str, line: usize, span: &mut Span) {
        let is_starred = self.take(span, &Kind::Char('*'));
        self.optional(span);
        let title = self.argument(span);
        let title = self.text(title);
        let number = match name {
            "section" if !is_starred => {
                self.counters.remove("subsection");
                self.step("section").to_string()
            }
            "subsection" if !is_starred => {
                let own = self.step("subsection");
                format!("{}.{own}", self.counters.get("section").unwrap_or(&0))
            }
            _ => String::new(),
        };
        self.page.end_line();
        self.page.write(line, if title.is_empty() { &number } else { &title });
        self.page.end_heading();
        if !number.is_empty() {
            self.page.number_heading(line, number);
        }
    }

    fn table(&mut self, name: &str, mut body: Span) {
        let is_table = TABLES.contains(&name);
        let mut is_ruled = false;
        if is_table || name.starts_with("aligna") || name == "alignedat" {
            self.optional(&mut body);
            let mut columns = self.argument(&mut body);
            if matches!(name, "tabularx" | "tabulary") || self.source(columns.clone()).ends_with("width") {
                columns = self.argument(&mut body);
            }
            is_ruled = self.source(columns).contains('|')
                || body.clone().any(|at| matches!(self.tokens[at].command(), Some("hline" | "midrule")));
        }
        let table = self.cells(body);
        let mut rows = table.text_rows();
        rows.retain(|row| row.cells.len() > 1 || !row.is_blank());
        if table.is_frame() && is_table {
            return table.write(self.page);
        }
        if is_table && !self.is_layout(&rows, is_ruled) {
            return self.page.grid(rows);
        }
        let is_braced = matches!(name, "cases" | "dcases" | "Bmatrix");
        if is_braced {
            self.page.write(rows.first().map_or(0, |row| row.line), "{");
        }
        self.page.end_line();
        for row in &rows {
            self.row_as_lines(row);
        }
        if is_braced {
            self.page.write(rows.last().map_or(0, |row| row.line), "}");
        }
    }

    /// Whether the table only aligns rules, items or equations.
    fn is_layout(&self, rows: &[Row], is_ruled: bool) -> bool {
        let Some(first) = rows.iter().find(|row| !row.is_blank()) else { return true };
        let is_sign =
            |cell: &str| !self.hints.is_symbol(cell) && (cell == "=" || self.hints.vocabulary.arrow.is(cell));
        is_sign(first.cell(1))
            || rows.iter().all(|row| row.cells.len() < 2)
            || (!is_ruled && first.cells.iter().any(|cell| self.hints.is_statement(cell)))
    }

    /// Cells that are statements in their own right get a tab between them, and parts of one a space.
    fn row_as_lines(&mut self, row: &Row) {
        for cell in row.cells.iter().filter(|cell| !cell.is_empty()) {
            let stands_alone = cell.starts_with(|c: char| c.is_alphanumeric() || "[⟨<".contains(c))
                && self.hints.is_statement(cell)
                && self.hints.is_statement(self.page.open_text().rsplit('\t').next().unwrap_or(""))
                && !self.page.open_text().ends_with(['=', '{']);
            if stands_alone {
                self.page.write(row.line, "\t");
            }
            self.page.space();
            for (index, part) in cell.split('\n').enumerate() {
                if index > 0 {
                    self.page.end_line();
                }
                self.page.write(row.line, part);
            }
        }
        self.page.end_line();
    }

    fn cells(&mut self, mut body: Span) -> Table {
        let mut table = Table::default();
        let (mut start, mut starts_row) = (body.start, true);
        loop {
            let at = body.next();
            let token = at.map(|at| &self.tokens[at]);
            let ends_row =
                token.is_none_or(|token| matches!(token.command(), Some("\\" | "tabularnewline" | "cr")));
            if !ends_row && token.is_some_and(|token| token.kind != Kind::Char('&')) {
                body.start = at.and_then(|at| self.partner(at, &body)).map_or(body.start, |end| end + 1);
                continue;
            }
            let end = at.unwrap_or(body.end);
            let cell = self.cell(start..end);
            let is_blank_row = starts_row && ends_row && cell.blocks.iter().all(|block| block.is_blank());
            if starts_row && !is_blank_row {
                table.start_row(self.line(end));
            }
            if !is_blank_row {
                table.add(cell);
            }
            if at.is_none() {
                return table;
            }
            if ends_row {
                self.skip_length(&mut body);
            }
            (start, starts_row) = (body.start, ends_row);
        }
    }

    /// The rows that `\multirow` covers have their own empty cells, so only columns need counting.
    fn cell(&mut self, span: Span) -> Cell {
        let spanning = span.clone().take(100).find(|&at| self.tokens[at].command() == Some("multicolumn"));
        let is_own =
            |at: &usize| (span.start..*at).all(|before| !matches!(self.tokens[before].kind, Kind::Begin(_)));
        let count = |at: usize| self.source(self.argument(&mut (at + 1..span.end))).parse().ok();
        let columns = spanning.filter(is_own).and_then(count).unwrap_or(1);
        Cell { blocks: self.blocks(span), columns, rows: 1 }
    }
}
