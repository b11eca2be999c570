//! What the readers make of a student's text. Nothing here knows whether it is right.

use super::passage::Passage;
use crate::analysis::item::Item;
use crate::analysis::lookahead::{Lookahead, LookaheadSet};
use crate::grammar::{Grammar, NonterminalId, RuleId, Symbol, TerminalId};

/// Text that a reader could not make sense of, with the cause and what to write instead.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Doubt {
    /// From 1, or 0 where no one line is at fault.
    pub line: usize,
    pub message: String,
}

impl Doubt {
    pub fn new(line: usize, message: impl Into<String>) -> Self {
        Self { line, message: message.into() }
    }
}

/// As much of an answer as could be read, and what could not.
#[derive(Clone, Debug, Default)]
pub(crate) struct Read<T> {
    pub answer: T,
    /// Plainly part of the answer, so a person must look.
    pub unread: Vec<Doubt>,
    /// Perhaps part of the answer, so a person must look if the answer lacks something.
    pub skipped: Vec<Doubt>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct StatedSet<Subject> {
    pub subject: Subject,
    pub members: LookaheadSet,
    /// Members that were read but can be in no such set, such as a nonterminal.
    pub impossible: Vec<String>,
    pub line: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct StatedNullable {
    pub subject: Vec<Symbol>,
    pub nullable: bool,
    pub line: usize,
}

/// Each subject appears once. A list of the nullable nonterminals states every nonterminal.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct SetsAnswer {
    pub nullable: Vec<StatedNullable>,
    pub first: Vec<StatedSet<Vec<Symbol>>>,
    pub follow: Vec<StatedSet<NonterminalId>>,
    pub predict: Vec<StatedSet<RuleRef>>,
    pub numbering: Numbering,
}

/// A rule as the student named it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum RuleRef {
    /// Marking decides which numbering the student used.
    Number(i64),
    Written(RuleId),
    /// Made of the grammar's symbols, but not one of its rules.
    Impossible(String),
}

impl RuleRef {
    pub fn show(&self, grammar: &Grammar) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Written(id) => grammar.show_rule(*id),
            Self::Impossible(text) => text.clone(),
        }
    }
}

/// The rules that the student listed with numbers of their own.
pub(crate) type Numbering = Vec<(i64, RuleId)>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct LlCell {
    pub row: NonterminalId,
    pub column: Lookahead,
    pub rules: Vec<RuleRef>,
    pub text: String,
    pub line: usize,
}

/// Rows and columns are in the student's order. Only non-blank cells are kept, each once.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct LlAnswer {
    pub rows: Vec<NonterminalId>,
    pub columns: Vec<Lookahead>,
    pub cells: Vec<LlCell>,
    pub numbering: Numbering,
}

/// The state that a shift, goto or transition names.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Target {
    /// An index into the answer's own rows or states.
    Given(usize),
    /// The [`super::label::key`] of a state that the answer does not give.
    Absent(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Column {
    Action(Lookahead),
    Goto(NonterminalId),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Move {
    /// A shift in an action column, and a goto in a goto column.
    Go(Target),
    /// `shift` with no state, as in tables whose GOTO part also has the terminals.
    Shift,
    Reduce(RuleRef),
    Accept,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct LrCell {
    pub column: Column,
    pub moves: Vec<Move>,
    pub text: String,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct LrAnswerRow {
    /// As written. No two rows have the same [`super::label::key`].
    pub label: String,
    pub line: usize,
    /// The non-blank cells, each column once.
    pub cells: Vec<LrCell>,
}

/// Rows and columns are in the student's order, whatever the layout that they came in.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct LrAnswer {
    pub columns: Vec<Column>,
    pub rows: Vec<LrAnswerRow>,
    pub numbering: Numbering,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ItemCore {
    /// The start rule's items come here under any name for its head, with or without a `$` after the dot.
    Known(Item),
    /// `S' → S $ ·`.
    PastEnd,
    /// Made of the grammar's symbols, but of none of its rules, or with no dot or several.
    Impossible,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct StatedItem {
    pub core: ItemCore,
    pub lookaheads: Option<LookaheadSet>,
    pub text: String,
    pub line: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct StatedTransition {
    pub symbol: Symbol,
    pub target: Target,
    pub line: usize,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct StatedState {
    /// As written. No two states have the same [`super::label::key`].
    pub label: String,
    pub line: usize,
    /// Each known core once, with all the lookaheads given for it.
    pub items: Vec<StatedItem>,
    /// A symbol appears twice only with two different targets.
    pub transitions: Vec<StatedTransition>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct AutomatonAnswer {
    pub states: Vec<StatedState>,
}

/// A yes or no, and whichever parts of a witness came with it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct VerdictAnswer {
    pub verdict: Option<bool>,
    pub prefix: Option<Vec<Symbol>>,
    /// Each is claimed to show the conflict.
    pub lookaheads: Vec<Lookahead>,
    pub nonterminal: Option<NonterminalId>,
    /// A label from the answer that the question builds on, as written.
    pub state: Option<String>,
    pub items: Vec<StatedItem>,
    pub rules: Vec<RuleRef>,
    pub left_recursive: Vec<NonterminalId>,
    pub ambiguous: Option<Vec<TerminalId>>,
    /// Left unread, since it may be the table of any class inside the one asked for.
    pub table: Option<Passage>,
}

impl VerdictAnswer {
    /// The state or cell that it points at, for a message.
    pub fn show_place(&self, grammar: &Grammar) -> String {
        let state = self.state.iter().map(|label| format!("state {label}"));
        let prefix = self.prefix.iter().map(|prefix| format!("`{}`", grammar.show_string(prefix)));
        let row = self.nonterminal.iter().map(|&id| format!("`{}`", grammar.name(id)));
        let items = self.items.iter().map(|item| item.show(grammar));
        let rules = self.rules.iter().map(|rule| rule.show(grammar));
        let parts: Vec<_> = state.chain(prefix).chain(row).chain(items).chain(rules).collect();
        let columns = self.lookaheads.iter().map(|column| format!(" on `{}`", column.show(grammar)));
        parts.join(", ") + &columns.collect::<String>()
    }
}

impl StatedItem {
    /// In the usual spelling, where it is an item of the grammar.
    pub fn show(&self, grammar: &Grammar) -> String {
        match (self.core, &self.lookaheads) {
            (ItemCore::Known(item), Some(lookaheads)) => item.show_with(lookaheads, grammar),
            (ItemCore::Known(item), None) => item.show(grammar),
            _ => self.text.clone(),
        }
    }
}
