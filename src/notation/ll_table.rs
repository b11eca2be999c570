//! Reads an LL table: a row for each nonterminal, a column for each lookahead, and rules in the cells.

use std::cmp::Ordering;

use super::answers::{Doubt, LlAnswer, LlCell, Read, RuleRef};
use super::lexicon::Lexicon;
use super::numbering;
use super::passage::Passage;
use super::tables::merge::{Reader, Table};
use super::tables::moves::is_error_entry;
use super::tables::rules::{self, RuleLists};
use super::tables::segment::Failure;
use super::tables::{self, Heading, Parser, Piece, Shape};
use crate::analysis::lookahead::Lookahead;
use crate::grammar::{NonterminalId, TerminalId};

/// Stands for a script's `""` or `[]`, where that may be an empty right side or no rule at all.
pub(crate) const EMPTY_OR_BLANK: &str = "ε?";

pub(crate) fn read(passage: &Passage, lexicon: &Lexicon, k: usize) -> Read<LlAnswer> {
    let Read { answer: mut pieces, unread, mut skipped } =
        tables::pieces(passage, Shape { lexicon, k, parser: Parser::Ll });
    let rows = rows_of(&mut pieces, lexicon, &mut skipped);
    let cells =
        Cells { lexicon, lists: RuleLists::new(lexicon), digits: digits_are_symbols(&pieces, lexicon), rows };
    let spells_end = tables::spells_end(&pieces);
    let mut table = Table::new(unread, skipped);
    for piece in pieces {
        let column = |heading: &Heading| match *heading {
            Heading::Lookahead(lookahead) if spells_end => lookahead,
            Heading::Lookahead(lookahead) => lookahead.extended(&[TerminalId::END], k),
            Heading::Action | Heading::Nonterminal(_) => Lookahead::EMPTY,
        };
        let columns: Vec<_> = piece.columns.iter().map(column).collect();
        table.add(piece, &columns, &cells);
    }
    let mut answer = LlAnswer { columns: table.columns, ..LlAnswer::default() };
    for (row, &head) in table.rows.into_iter().zip(&cells.rows) {
        let cells = row.cells.into_iter();
        answer.cells.extend(cells.map(|cell| LlCell {
            row: head,
            column: cell.column,
            rules: cell.values,
            text: cell.text,
            line: cell.line,
        }));
    }
    answer.rows = cells.rows;
    if answer.cells.iter().flat_map(|cell| &cell.rules).any(|rule| matches!(rule, RuleRef::Number(_))) {
        let list = numbering::read_with_doubts(passage, lexicon);
        answer.numbering = list.answer;
        table.skipped.extend(list.skipped);
    }
    Read { answer, unread: table.unread, skipped: table.skipped }
}

/// The nonterminals in the student's order. The row of an added start symbol was not asked for.
fn rows_of(pieces: &mut [Piece], lexicon: &Lexicon, skipped: &mut Vec<Doubt>) -> Vec<NonterminalId> {
    let grammar = lexicon.grammar();
    let is_own = |&head: &NonterminalId| head != grammar.goal() || grammar.conventions().augmented;
    let start_rule = RuleRef::Written(grammar.start_rule());
    let is_start_rule = |text: &str| {
        let is_number = numbering::number(text) == Some(grammar.rule_number(grammar.start_rule()));
        let is_written = || lexicon.rule(text).and_then(Result::ok).as_ref() == Some(&start_rule);
        is_number
            || is_written()
            || rules::find(lexicon, grammar.goal(), text).is_some()
            || lexicon.vocabulary().error.is(text)
    };
    let mut rows = Vec::new();
    for piece in pieces {
        piece.rows.retain(|row| {
            let head = lexicon.nonterminal(&row.label).filter(is_own);
            rows.extend(head.filter(|head| !rows.contains(head)));
            if head.is_none() && !row.entries.iter().all(|entry| is_start_rule(&entry.text)) {
                let message =
                    format!("`{}` is not a nonterminal of the grammar; label the row with one", row.label);
                skipped.push(Doubt::new(row.line, message));
            }
            head.is_some()
        });
    }
    rows
}

/// Whether a cell such as `1` is a right side or a rule's number, by what the other cells are.
/// `None` where they are as often the one as the other.
fn digits_are_symbols(pieces: &[Piece], lexicon: &Lexicon) -> Option<bool> {
    let grammar = lexicon.grammar();
    if !grammar.terminals().any(|terminal| numbering::number(grammar.name(terminal)).is_some()) {
        return Some(false);
    }
    let (mut bodies, mut numbers) = (0, 0);
    for row in pieces.iter().flat_map(|piece| &piece.rows) {
        let Some(head) = lexicon.nonterminal(&row.label) else { continue };
        for text in row.entries.iter().flat_map(|entry| entry.text.split([',', '/', '\n'])) {
            let is_body = !text.trim().is_empty() && rules::find(lexicon, head, text).is_some();
            let is_number = rules::numbers(text.trim()).is_some();
            bodies += usize::from(is_body && !is_number);
            numbers += usize::from(is_number && !is_body);
        }
    }
    match bodies.cmp(&numbers) {
        Ordering::Equal if bodies > 0 => None,
        order => Some(order.is_ge()),
    }
}

struct Cells<'a> {
    lexicon: &'a Lexicon,
    lists: RuleLists<'a>,
    rows: Vec<NonterminalId>,
    digits: Option<bool>,
}

impl Cells<'_> {
    /// The rule whose right side `text` lists symbol by symbol: `[a, S, b]`.
    fn listed_body(&self, head: NonterminalId, text: &str) -> Option<RuleRef> {
        let lexicon = self.lexicon;
        if !text.contains([',', '\n']) || rules::find(lexicon, head, text).is_some() {
            return None;
        }
        let words: Vec<_> =
            rules::bracketed(text).unwrap_or(text).lines().flat_map(|line| line.split(", ")).collect();
        let symbols: Vec<_> = words.iter().map(|word| lexicon.symbol(word.trim())).collect::<Option<_>>()?;
        let is_numbers =
            self.digits == Some(false) && words.iter().all(|word| numbering::number(word).is_some());
        lexicon.grammar().find_rule(head, &symbols).filter(|_| !is_numbers).map(RuleRef::Written)
    }
}

impl Reader for Cells<'_> {
    type Column = Lookahead;
    type Value = RuleRef;

    fn row(&self, label: &str) -> Option<usize> {
        let head = self.lexicon.nonterminal(label)?;
        self.rows.iter().position(|&row| row == head)
    }

    fn cell(&self, row: usize, column: Lookahead, text: &str) -> Result<Vec<RuleRef>, Failure> {
        let (lexicon, head) = (self.lexicon, self.rows[row]);
        if text == EMPTY_OR_BLANK {
            return lexicon
                .grammar()
                .find_rule(head, &[])
                .map_or(Ok(Vec::new()), |_| Err(Failure::TwoReadings));
        }
        // A dash is the terminal only where a rule could put it: under itself.
        let is_under_itself = || {
            lexicon
                .symbol(text)
                .and_then(|symbol| symbol.terminal())
                .is_some_and(|terminal| column.first() == Some(terminal))
                && rules::find(lexicon, head, text).is_some()
        };
        if lexicon.vocabulary().error.is(text) && !is_under_itself() {
            return Ok(Vec::new());
        }
        let read = |digits| self.lists.read(text, Some(head), digits);
        let rules = match self.digits {
            Some(digits) => read(digits),
            None if read(true) == read(false) || rules::find(lexicon, head, text).is_none() => read(false),
            None => Err(Failure::TwoReadings),
        };
        if let Some(rule) = self.listed_body(head, text) {
            let is_rival = |own: &RuleRef| *own != rule && !matches!(own, RuleRef::Impossible(_));
            let has_rival = rules.is_ok_and(|rules| rules.iter().all(is_rival));
            return if has_rival { Err(Failure::TwoReadings) } else { Ok(vec![rule]) };
        }
        let is_accept = || column == Lookahead::END && lexicon.vocabulary().accept.is(text) && text.len() > 2;
        match rules {
            Err(Failure::NoReading) if is_error_entry(text, lexicon) || is_accept() => Ok(Vec::new()),
            rules => rules,
        }
    }

    fn explain(&self, failure: Failure, text: &str) -> String {
        if text == EMPTY_OR_BLANK {
            return "an empty value may be the right side ε or a blank cell; write `ε`, or leave the cell out".to_owned();
        }
        let is_body = failure == Failure::NoReading && !rules::has_arrow(self.lexicon, text);
        let message = failure.explain(text, self.lexicon, "write each rule as `A → b`, or as its number");
        match self.lexicon.symbols(text) {
            Err(unknown) if is_body => format!("{message} ({unknown})"),
            _ => message,
        }
    }
}
