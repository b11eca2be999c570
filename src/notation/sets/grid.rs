//! Sets in a grid, with a column (or a row) for each kind of set.

use super::Reader;
use super::calls::{self, Call, Function, Title};
use super::ledger::{Value, Weight};
use super::lines::opens_round;
use super::nullable::truth;
use super::subjects::{rule_named, without_number};
use crate::notation::answers::{Doubt, RuleRef};
use crate::notation::glyphs::without_remark;
use crate::notation::lexicon::excerpt;
use crate::notation::numbering;
use crate::notation::passage::{Grid, Line, Row};

/// The most columns that a grid of sets has, unless it is transposed.
const WIDEST: usize = 64;

/// What the header says of one column.
#[derive(Clone, Copy)]
struct Head {
    title: Title,
    /// It is one pass of a fixpoint, and replaces the columns before it.
    is_round: bool,
}

impl Reader<'_> {
    pub(super) fn grid(&mut self, grid: &Grid) {
        let is_titled = |row: &&Row| self.column_title(row.cell(0)).is_some() && !row.cell(1).is_empty();
        let names_subjects =
            |row: &Row| row.cells.iter().skip(1).any(|cell| self.lexicon.nonterminal(cell).is_some());
        let header = grid.rows.iter().position(names_subjects);
        let transposed = header.filter(|&at| {
            grid.rows.len() <= WIDEST && grid.rows[at + 1..].first().is_some_and(|row| is_titled(&row))
        });
        match transposed {
            Some(at) => self.rows(&Grid { rows: grid.rows[at..].to_vec() }.transposed().rows),
            None => self.rows(&grid.rows),
        }
    }

    fn rows(&mut self, rows: &[Row]) {
        let mut rest = rows;
        while let Some((first, below)) = rest.split_first() {
            let heads = self.heads(first);
            let end = below.iter().position(|row| self.heads(row).is_some()).unwrap_or(below.len());
            match heads {
                Some(heads) if below[..end].iter().any(|row| self.has_subject(row)) => {
                    self.table(first, &heads, &below[..end]);
                }
                _ => self.as_lines(&rest[..=end]),
            }
            rest = &below[end..];
        }
    }

    /// A grid that only lays out statements.
    fn as_lines(&mut self, rows: &[Row]) {
        let line = |row: &Row| {
            let cells: Vec<_> = row.cells.iter().flat_map(|cell| cell.lines()).map(without_remark).collect();
            Line::new(row.line, cells.join("\t"))
        };
        let lines: Vec<_> = rows.iter().map(line).collect();
        self.lines(lines.iter());
    }

    /// `FIRST`, `FIRST(X)` or `Nullable?`, but not a statement such as `FIRST(A) = {a}`.
    fn column_title(&self, cell: &str) -> Option<Title> {
        if cell.len() > calls::LONGEST_SUBJECT
            || cell.contains(['=', '{']) && !cell.contains("_{")
            || self.lexicon.symbol(cell).is_some()
        {
            return None;
        }
        let found = |at| {
            calls::title(&cell[at..], self.lexicon)
                .filter(|(_, rest)| at == 0 || cell.len() - at - rest.len() > 2)
        };
        let is_list = cell.split([',', ' ']).all(|word| self.lexicon.try_symbols(word).is_some());
        calls::word_starts(cell).find_map(found).map(|(title, _)| title).filter(|_| !is_list)
    }

    fn heads(&self, row: &Row) -> Option<Vec<Option<Head>>> {
        let is_value = |cell: &String| {
            cell.starts_with(['{', '=']) || self.lexicon.terminals(cell).is_ok_and(|found| !found.is_empty())
        };
        let is_count = |cell: &str| !cell.is_empty() && cell.bytes().all(|byte| byte.is_ascii_digit());
        let is_round = |cell: &str| opens_round(cell) || is_count(cell);
        let mut section = self.titles.first().copied().filter(|_| self.titles.len() == 1);
        let counts = row
            .cells
            .iter()
            .skip(1)
            .filter(|cell| is_round(cell) && self.lexicon.symbol(cell).is_none())
            .count()
            > 1;
        let head = |cell: &String| {
            let title = self.column_title(cell);
            section = title.or(section);
            Some(Head {
                title: title.or(section.filter(|_| counts && is_round(cell)))?,
                is_round: is_round(cell),
            })
        };
        let heads: Vec<_> = row.cells.iter().take(WIDEST).map(head).collect();
        let has_values = row.cells.iter().skip(1).any(|cell| is_value(cell) && cell != "#")
            || self.is_subject(row.cell(0)) && row.cell(0).chars().count() > 1 && !counts;
        (heads.iter().any(Option::is_some) && !has_values).then_some(heads)
    }

    fn has_subject(&self, row: &Row) -> bool {
        row.cells.iter().any(|cell| self.is_subject(cell))
            || self.lexicon.try_symbols(row.cell(0)).is_some_and(|string| !string.is_empty())
    }

    fn is_subject(&self, cell: &str) -> bool {
        let head = self.lexicon.vocabulary().arrow.split_once(cell).map_or(cell, |(head, _)| head);
        self.lexicon.nonterminal(head).is_some() || rule_named(cell, self.lexicon).is_ok()
    }

    fn table(&mut self, header: &Row, heads: &[Option<Head>], rows: &[Row]) {
        let head = |column: usize| heads.get(column).copied().flatten();
        let any = |column: usize, test: &dyn Fn(&str) -> bool| rows.iter().any(|row| test(row.cell(column)));
        let untitled = |column: &usize| *column == 0 || head(*column).is_none();
        let columns_of = |test: &dyn Fn(&str) -> bool| -> Vec<_> {
            (0..heads.len()).filter(untitled).filter(|&column| any(column, test)).collect()
        };
        let names = columns_of(&|cell| self.lexicon.nonterminal(cell).is_some());
        let rules = columns_of(&|cell| self.lexicon.rule(cell).is_some() && self.is_subject(cell));
        let numbers = columns_of(&|cell| numbering::number(cell).is_some());
        let mut used = [&names[..], &rules, &numbers].concat();
        for (column, head) in (1..heads.len()).filter_map(|column| Some((column, head(column)?))) {
            let nearest = |columns: &[usize]| columns.iter().copied().rfind(|&other| other < column);
            let subject = match head.title.function {
                Function::Predict => nearest(&rules).or(nearest(&numbers)),
                Function::First => nearest(&names).max(nearest(&rules)),
                Function::Nullable | Function::Follow => nearest(&names).or(nearest(&rules)),
            };
            if head.is_round {
                self.ledger.next_round();
            }
            self.column(head.title, column, subject.unwrap_or(0), rows);
            used.extend([column, subject.unwrap_or(0)]);
        }
        for row in rows {
            self.check_strays(header, row, &used);
        }
    }

    fn column(&mut self, title: Title, column: usize, subject: usize, rows: &[Row]) {
        let cells = || rows.iter().map(|row| row.cell(column));
        let says = |wanted| cells().any(|cell| truth(cell, self.lexicon) == Some(wanted));
        let is_cross = |cell: &str| cell.eq_ignore_ascii_case("x");
        // A column of ticks leaves the others blank, and a cross is the tick where there is no other.
        let (has_ticks, has_noes) = (says(true), says(false));
        let blank_is_no = !has_noes && (has_ticks || cells().any(is_cross));
        for row in rows {
            self.line = row.line;
            let cell = row.cell(column).lines().map(without_remark).collect::<Vec<_>>().join(" ");
            let Some((argument, weight)) = self.argument(title.function, row.cell(subject)) else {
                if !cell.is_empty() && self.asked.includes(title.function) {
                    self.ledger.skip(&cell, row.line);
                }
                continue;
            };
            let call = Call { title, argument };
            if title.function == Function::Nullable && (is_cross(&cell) || cell.is_empty() && blank_is_no) {
                self.ledger.state(call, weight, &Value::Truth(is_cross(&cell) && !has_ticks), row.line);
            } else {
                self.within_budget(&cell, |reader| reader.cell(call, weight, &cell));
            }
        }
    }

    fn cell(&mut self, call: Call, weight: Weight, text: &str) {
        let may_be_member = self.lexicon.is_terminal("=") || self.lexicon.is_terminal("==");
        let rest =
            self.chain(call, weight, text.strip_prefix('=').filter(|_| !may_be_member).unwrap_or(text));
        if rest.contains('{') {
            self.ledger.skip(rest, self.line);
        }
    }

    /// In a row for a rule, FIRST is that of its body and FOLLOW that of its head.
    fn argument<'t>(&self, function: Function, cell: &'t str) -> Option<(&'t str, Weight)> {
        let cell = cell.trim_end_matches(':');
        let rule = self.lexicon.vocabulary().arrow.split_once(cell).filter(|_| function != Function::Predict);
        let Some((head, body)) = rule else { return (!cell.is_empty()).then_some((cell, Weight::Stated)) };
        let head = without_number(head);
        let grammar = self.lexicon.grammar();
        let is_one_of_several = matches!(rule_named(cell, self.lexicon), Ok(RuleRef::Written(rule)) if grammar.rules_of(grammar.rule(rule).head).len() > 1);
        Some((if is_one_of_several && function != Function::Follow { body } else { head }, Weight::Aside))
    }

    /// Members outside the titled columns may have slipped out of one.
    fn check_strays(&mut self, header: &Row, row: &Row, used: &[usize]) {
        for (column, cell) in
            row.cells.iter().enumerate().filter(|(column, cell)| !cell.is_empty() && !used.contains(column))
        {
            let list = self.literal(cell).map_or(cell.as_str(), |(list, _)| list);
            let is_set = self.members(list).is_ok_and(|members| !members.set.is_empty());
            if is_set || cell.ends_with('}') {
                let message =
                    format!("`{}` stands in no column for a set; give its column a title", excerpt(cell));
                self.ledger.misfit(Doubt::new(row.line, message), header.cell(column).is_empty());
            }
        }
    }
}
