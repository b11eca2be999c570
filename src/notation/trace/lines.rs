//! The layouts of a trace that is written as lines of text.

use std::collections::BTreeMap;

use super::columns::MOST_COLUMNS;
use super::headings::Role;
use super::{Reader, Sheet, not_a_step};
use crate::notation::aligned::{self, Cut};
use crate::notation::answers::{Doubt, RuleRef};
use crate::notation::glyphs::without_remark;
use crate::notation::numbering;
use crate::notation::passage::{Line, Passage, Row};
use crate::notation::vocabulary::strip_ignoring_case;

const TURNSTILES: [&str; 8] = ["⊢", "├", "⊦", "⟝", "|--", "|-", "=>", "⇒"];
const DELIMITERS: [char; 8] = ['|', '\t', ';', '&', ',', '·', '▸', '►'];

/// A line that is not blank, with its block's index.
#[derive(Clone, Copy)]
struct Text<'a> {
    block: usize,
    line: &'a Line,
    text: &'a str,
}

fn row(line: &Text, cells: impl IntoIterator<Item = impl AsRef<str>>) -> Row {
    Row {
        line: line.line.number,
        cells: cells.into_iter().map(|cell| cell.as_ref().trim().to_owned()).collect(),
    }
}

fn phrases(text: &str) -> Vec<&str> {
    aligned::spans(text, Cut::Phrases).iter().map(|span| span.text).collect()
}

fn blocks(lines: &[Text]) -> std::ops::Range<usize> {
    lines.first().zip(lines.last()).map_or(0..0, |(first, last)| first.block..last.block + 1)
}

/// Without a bullet, or a number that only counts the steps.
fn unnumbered(text: &str) -> &str {
    let text = text.trim().strip_prefix("- ").unwrap_or(text.trim());
    let counted = strip_ignoring_case(text, "step ").unwrap_or(text);
    let rest = counted.trim_start_matches('(').trim_start_matches(|c: char| c.is_ascii_digit());
    let is_counted = counted.trim_start_matches('(').len() > rest.len();
    rest.strip_prefix(['.', ')', ':'])
        .filter(|rest| is_counted && !rest.trim().is_empty())
        .map_or(text, str::trim)
}

impl Reader<'_> {
    /// Every layout that the lines could be in.
    pub(super) fn line_sheets(self, passage: &Passage) -> Vec<Sheet> {
        let lines = passage.blocks.iter().enumerate().filter_map(|(block, content)| {
            let line = content.as_line().filter(|line| !aligned::is_rule(line))?;
            Some(Text { block, line, text: without_remark(&line.text) })
                .filter(|line| !line.text.trim().is_empty())
        });
        let lines: Vec<_> = lines.collect();
        let mut sheets: Vec<_> = self.configurations(&lines).into_iter().chain(self.keyed(&lines)).collect();
        // Their commas and spaces would also make columns.
        if sheets.iter().any(|sheet| sheet.rows.len() > 1 + sheet.doubts.len()) {
            return sheets;
        }
        if let Some(stacks) = self.stacks(&lines) {
            return vec![stacks];
        }
        for delimiter in
            DELIMITERS.into_iter().filter(|&sign| lines.iter().any(|line| line.text.contains(sign)))
        {
            sheets.extend(self.cut(&lines, |text| text.split(delimiter).collect()).map(|(sheet, _)| sheet));
            if "|·▸►".contains(delimiter) {
                // `E + | id $    shift`: the sign stands between the stack and the input.
                let cut = self.cut(&lines, |text| match text.split_once(delimiter) {
                    Some((stack, rest)) => [stack].into_iter().chain(phrases(rest)).collect(),
                    None => vec![text],
                });
                sheets.extend(cut.map(|(sheet, _)| sheet));
            }
        }
        sheets.extend(self.aligned(&lines));
        sheets.extend(self.cut(&lines, |text| self.words_then_action(text)).map(|(sheet, _)| sheet));
        let list = self.list(&lines);
        let is_in_list = |sheet: &Sheet| {
            list.as_ref().filter(|list| list.doubts.is_empty()).is_some_and(|list| {
                list.rows.len() > sheet.rows.len()
                    && list.blocks.start <= sheet.blocks.start
                    && sheet.blocks.end <= list.blocks.end
            })
        };
        sheets.retain(|sheet| !sheet.header.is_empty() || !is_in_list(sheet));
        sheets.extend(list);
        sheets
    }

    /// The stretch of lines that `split` cuts into the usual number of cells, from its header if it has one.
    fn cut<'t, 'l>(
        self,
        lines: &'l [Text<'t>],
        split: impl Fn(&'t str) -> Vec<&'t str>,
    ) -> Option<(Sheet, &'l [Text<'t>])> {
        let rows: Vec<_> = lines.iter().map(|line| row(line, split(line.text))).collect();
        let is_named = |row: &Row| row.cells.iter().filter(|cell| Role::named(cell).is_some()).count() > 1;
        let header = rows.iter().position(|row| is_named(row) && self.is_header(&row.cells));
        let mut counts = BTreeMap::new();
        for row in
            rows.iter().skip(header.unwrap_or(0)).filter(|row| (2..=MOST_COLUMNS).contains(&row.cells.len()))
        {
            *counts.entry(row.cells.len()).or_insert(0) += 1;
        }
        let (usual, _) = counts.into_iter().max_by_key(|&(_, count)| count)?;
        let is_row = |row: &Row| row.cells.len() >= usual.max(3) - 1 && row.cells.len() <= usual + 1;
        let is_next = |at: usize| lines[at].block + 1 == lines[at + 1].block;
        let mut first = header.or_else(|| rows.iter().position(|row| row.cells.len() == usual))?;
        first -= usize::from(header.is_none() && first > 0 && is_row(&rows[first - 1]) && is_next(first - 1));
        let mut last = rows.iter().rposition(|row| row.cells.len() == usual)?.max(first);
        while rows.get(last + 1).is_some_and(is_row) && is_next(last) {
            last += 1;
        }
        let lines = &lines[first..=last];
        Some((Sheet { blocks: blocks(lines), ..self.sheet(rows[first..=last].to_vec()) }, lines))
    }

    /// Columns held apart by spaces. Where some row has a blank cell, positions decide, or else the cells' order.
    fn aligned(self, lines: &[Text]) -> Vec<Sheet> {
        let Some((sheet, lines)) = self.cut(lines, phrases) else { return Vec::new() };
        let width = |line: &Text| phrases(line.text).len();
        if lines.iter().all(|line| width(line) == width(&lines[0])) {
            return vec![sheet];
        }
        let has_header = !sheet.header.is_empty();
        let model = if has_header {
            lines.first()
        } else {
            lines.iter().max_by_key(|line| (width(line), line.text.len()))
        };
        let rows: Vec<_> = lines.iter().skip(usize::from(has_header)).map(|line| line.line).collect();
        let placed = model.and_then(|model| aligned::under(model.line, &rows, Cut::Phrases).ok());
        let placed = placed.map(|mut grid| {
            grid.rows.drain(..usize::from(!has_header));
            Sheet { blocks: sheet.blocks.clone(), ..self.sheet(grid.rows) }
        });
        // By order alone, only a last cell can be the blank one, and only in the first or the last row.
        let full = lines.iter().map(width).max().unwrap_or(0);
        let inner = sheet.rows.iter().skip(1).rev().skip(1);
        let mut sheet = Sheet { rows: sheet.rows.clone(), ..sheet.clone() };
        let cause = "the columns of this row could not be told apart; put `|` between them";
        let ragged = inner.filter(|row| row.cells.len() + 1 < full);
        sheet.doubts.extend(ragged.map(|row| Doubt::new(row.line, cause)));
        placed.into_iter().chain([sheet]).collect()
    }

    /// `$E id+id$ E → T E'`: single spaces, with none inside the stack or the input, or `$` at the end of each.
    fn words_then_action(self, text: &str) -> Vec<&str> {
        let text = text.trim();
        if text.len() > 1_000 || self.opens_action(unnumbered(text)) {
            return vec![text];
        }
        let starts = text.match_indices(' ').map(|(at, _)| at + 1);
        let action =
            starts.clone().skip(1).find(|&at| self.opens_action(&text[at..]) && text[at..].len() > 1);
        let (columns, action) = text.split_at(action.unwrap_or(text.len()));
        let cells: Vec<_> = match columns.matches('$').count() {
            2 if columns.trim_end().ends_with('$')
                && (!columns.starts_with('$')
                    || columns.split_whitespace().count() > 2
                        && !self.is_lr
                        && columns.starts_with("$ $")) =>
            {
                columns.split_inclusive('$').take(2).collect()
            }
            _ => columns.split_whitespace().collect(),
        };
        cells.into_iter().chain(Some(action).filter(|action| !action.is_empty())).collect()
    }

    /// `(a b $, S $, ε) ⊢ (a b $, a B $, 1)`, on one line or many.
    fn configurations(self, lines: &[Text]) -> Option<Sheet> {
        let is_chain = |line: &Text| {
            let text = unnumbered(line.text);
            TURNSTILES.iter().any(|sign| text.starts_with(sign))
                || self.tuple(cut_at_turnstile(text).0).is_some()
        };
        let lines = &lines[lines.iter().position(is_chain)?..=lines.iter().rposition(is_chain)?];
        let mut sheet = Sheet { blocks: blocks(lines), ..Sheet::default() };
        for line in lines {
            let mut rest = unnumbered(line.text);
            while !rest.is_empty() && sheet.rows.len() <= super::MOST_ROWS {
                let piece;
                (piece, rest) = cut_at_turnstile(rest);
                // A mark on the turnstile only names the step. A star hides some, which a person must weigh.
                let tuple = piece.find(['(', '[', '⟨', '<']).filter(|&at| !piece[..at].contains(['*', '+']));
                let width = sheet.rows.first().map(|row| row.cells.len());
                match tuple.and_then(|at| self.tuple(&piece[at..])) {
                    _ if piece.is_empty() => {}
                    Some(cells) if width.is_none_or(|width| width == cells.len()) => {
                        sheet.rows.push(row(line, cells))
                    }
                    _ if self.stop(piece).is_some() => {
                        let blanks = std::iter::repeat_n("", width.unwrap_or(1) - 1);
                        sheet.rows.push(row(line, blanks.chain([piece])));
                    }
                    _ => sheet.doubts.push(not_a_step(line.line.number, piece)),
                }
            }
        }
        Some(Sheet { blocks: sheet.blocks, doubts: sheet.doubts, ..self.sheet(sheet.rows) })
    }

    /// The parts in brackets, and then the action after them, which may be blank.
    fn tuple(self, text: &str) -> Option<Vec<&str>> {
        let (open, close) = [('(', ')'), ('[', ']'), ('⟨', '⟩'), ('<', '>')]
            .into_iter()
            .find(|pair| text.starts_with(pair.0))?;
        let text = text[open.len_utf8()..].trim_end_matches(['.', ',', ' ']);
        let is_end = |&(at, _): &(usize, &str)| {
            let after = text[at + close.len_utf8()..].trim_start_matches([' ', '\t', ':']);
            after.is_empty() || self.opens_action(after) && after.len() > 1
        };
        let (end, _) = text.match_indices(close).find(is_end)?;
        let (inside, action) =
            (&text[..end], text[end + close.len_utf8()..].trim_start_matches([' ', '\t', ':']));
        let is_free =
            |sign: &&str| inside.contains(sign) && (sign.len() > 1 || !self.lexicon.is_terminal(sign));
        let mut cells: Vec<_> = inside.split([";", "|", ", ", ","].into_iter().find(is_free)?).collect();
        // A pushdown automaton with one state carries it along.
        cells.retain(|cell| cell.trim() != "q" || self.lexicon.symbol("q").is_some());
        cells.push(action);
        Some(cells)
    }

    /// `stack: 0 a 3, input: b $, action: s4`, or each key on a line of its own.
    fn keyed(self, lines: &[Text]) -> Option<Sheet> {
        let is_keyed = |line: &Text| !fields(line.text).is_empty();
        let lines = &lines[lines.iter().position(is_keyed)?..=lines.iter().rposition(is_keyed)?];
        let mut sheet = Sheet { blocks: blocks(lines), ..Sheet::default() };
        let mut filled = Vec::new();
        for line in lines {
            let fields = fields(line.text);
            if fields.is_empty() && line.text.trim_start().len() > "step 1000:".len() {
                sheet.doubts.push(not_a_step(line.line.number, line.text));
            }
            for (key, value) in fields {
                let column = sheet.header.iter().position(|known| known == key).unwrap_or(sheet.header.len());
                if column == sheet.header.len() {
                    sheet.header.push(Some(key.to_owned()).filter(|_| column < MOST_COLUMNS)?);
                }
                if sheet.rows.is_empty() || filled.contains(&column) {
                    sheet.rows.push(Row { line: line.line.number, cells: Vec::new() });
                    filled.clear();
                }
                filled.push(column);
                let cells = &mut sheet.rows.last_mut()?.cells;
                cells.resize(cells.len().max(column + 1), String::new());
                value.clone_into(&mut cells[column]);
            }
        }
        Some(sheet).filter(|sheet| sheet.rows.len() > 1)
    }

    /// The stack alone, one to a line. Its first line tells it from rows that also give the input.
    fn stacks(self, lines: &[Text]) -> Option<Sheet> {
        let is_initial = |text: &&str| {
            let readings = self.stack_readings(&[text]);
            readings.first().and_then(|reading| reading.stack(0)).is_some_and(|stack| match stack.symbols[..]
            {
                [] => stack.labels.len() <= 1 && !text.starts_with(['s', 'S', 'r', 'R']),
                [symbol] => !self.is_lr && symbol.terminal().is_none(),
                _ => false,
            })
        };
        let cells: Vec<_> = lines.iter().map(|line| unnumbered(line.text)).collect();
        let first = cells.iter().take(cells.len().div_ceil(2)).position(is_initial)?;
        let reading = self.stack_readings(&cells[first..]).into_iter().next()?;
        let last = first + reading.cells.iter().rposition(Option::is_some)?;
        let heading = first.checked_sub(1).filter(|&at| Role::named(cells[at]) == Some(Role::Stack));
        let is_stacks =
            2 * reading.readable() > lines.len() && (heading.is_some() || !reading.shape.top_only);
        is_stacks.then(|| Sheet {
            header: vec!["stack".to_owned()],
            rows: (first..=last).map(|at| row(&lines[at], [cells[at]])).collect(),
            blocks: blocks(&lines[heading.unwrap_or(first)..=last]),
            doubts: Vec::new(),
        })
    }

    /// Actions alone, one or several to a line.
    fn list(self, lines: &[Text]) -> Option<Sheet> {
        let is_step = |line: &Text| {
            let text = unnumbered(line.text);
            let is_numbers = !self.is_lr
                && text.split([' ', ',']).all(|word| word.is_empty() || numbering::number(word).is_some());
            let after_count = numbering::leading_number(text).map_or(text, |(_, rest)| rest);
            (self.opens_action(text) || self.opens_action(after_count) || is_numbers) && !text.ends_with(':')
        };
        let lines = &lines[lines.iter().position(is_step)?..=lines.iter().rposition(is_step)?];
        let lines = &lines[self.restated_rules(lines)..];
        let lines = &lines[lines.iter().position(is_step)?..];
        let mut sheet =
            Sheet { header: vec!["action".to_owned()], blocks: blocks(lines), ..Sheet::default() };
        for line in lines {
            match is_step(line) {
                true => sheet.rows.push(row(line, [unnumbered(line.text)])),
                false => sheet.doubts.push(not_a_step(line.line.number, line.text)),
            }
        }
        Some(sheet)
    }

    /// How many lines at the top only restate the grammar: each rule once, with more lines after them.
    fn restated_rules(self, lines: &[Text]) -> usize {
        let count = self.lexicon.grammar().listed_rules().count();
        let rule = |line: &Text| match self.lexicon.rule(unnumbered(line.text))? {
            Ok(RuleRef::Written(rule)) => Some(rule),
            _ => None,
        };
        let mut rules: Vec<_> = lines.iter().map_while(rule).take(count + 2).collect();
        let listed = rules.len();
        rules.sort_unstable();
        rules.dedup();
        let is_apart = listed > 0
            && lines.get(listed).is_some_and(|next| {
                self.is_lr
                    || next.block > lines[listed - 1].block + 1
                    || !self.opens_action(unnumbered(next.text))
            });
        if rules.len() == listed && listed >= count && is_apart { listed } else { 0 }
    }
}

fn cut_at_turnstile(text: &str) -> (&str, &str) {
    let cut = |(at, _): (usize, char)| {
        TURNSTILES.iter().find_map(|sign| Some((text[..at].trim(), text[at..].strip_prefix(sign)?.trim())))
    };
    text.char_indices().find_map(cut).unwrap_or((text.trim(), ""))
}

/// Each word before a colon or `=` that could head a column, and the text up to the next such word.
fn fields(text: &str) -> Vec<(&str, &str)> {
    let text = unnumbered(text);
    let text = text.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(text);
    let key = |(end, _): (usize, &str)| {
        let key = text[..end].trim_end();
        let start = key.trim_end_matches(char::is_alphabetic).len();
        Role::named(&key[start..]).map(|_| (start, key.len(), end + 1))
    };
    let keys: Vec<_> = text.match_indices([':', '=']).take(4 * MOST_COLUMNS).filter_map(key).collect();
    let ends = keys.iter().skip(1).map(|&(start, ..)| start).chain([text.len()]);
    let field = |(&(start, end, value), next): (&(usize, usize, usize), usize)| {
        let value = text.get(value..next).unwrap_or("").trim();
        let value = value.strip_suffix([',', ';', '|']).filter(|_| next < text.len()).unwrap_or(value);
        (&text[start..end], value.trim())
    };
    keys.iter().zip(ends).map(field).collect()
}
