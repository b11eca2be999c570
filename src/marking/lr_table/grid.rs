//! Tables written out as students write them: `s3`, `r2`, `s4/r2`, `acc`.

use std::collections::BTreeSet;

use super::cells::{self, Entry, Row};
use crate::analysis::lookahead::Lookahead;
use crate::grammar::{Grammar, RuleId};
use crate::marking::numbering::Scheme;
use crate::notation::answers::{Column, LrAnswer, Move, RuleRef, Target};
use crate::notation::passage::Grid;

/// Every terminal for k ≤ 1, and for a larger k the lookaheads that `rows` use. Then the GOTO part.
pub(super) fn columns(grammar: &Grammar, k: usize, with_goto: bool, rows: &[Row]) -> Vec<Column> {
    let mut lookaheads: Vec<_> = if k <= 1 {
        grammar.terminals_and_end().map(Lookahead::single).collect()
    } else {
        let used = rows.iter().flatten().filter_map(|entry| match entry.key {
            Column::Action(lookahead) => Some(lookahead),
            Column::Goto(_) => None,
        });
        used.collect::<BTreeSet<_>>().into_iter().collect()
    };
    lookaheads.sort_by_key(Lookahead::display_order);
    let gotos = grammar.nonterminals().filter(|&id| with_goto && id != grammar.goal()).map(Column::Goto);
    lookaheads.into_iter().map(Column::Action).chain(gotos).collect()
}

pub(super) fn heading(column: Column, grammar: &Grammar) -> String {
    match column {
        Column::Action(lookahead) => lookahead.show(grammar),
        Column::Goto(id) => grammar.show(id).into_owned(),
    }
}

pub(super) fn header(columns: &[Column], grammar: &Grammar) -> Vec<String> {
    ["State".to_owned()].into_iter().chain(columns.iter().map(|&column| heading(column, grammar))).collect()
}

fn show_go(column: Column, label: &str) -> String {
    match column {
        Column::Goto(_) => label.to_owned(),
        Column::Action(_) if label.bytes().all(|byte| byte.is_ascii_digit()) => format!("s{label}"),
        Column::Action(_) => format!("s({label})"),
    }
}

fn show_reduce(rule: RuleId, number: Option<i64>, grammar: &Grammar) -> String {
    number.map_or_else(|| format!("reduce {}", grammar.show_rule(rule)), |number| format!("r{number}"))
}

/// A right cell, with the given rule numbers and state labels.
pub(super) fn show_cell(
    entry: &Entry,
    scheme: Scheme,
    grammar: &Grammar,
    label: impl Fn(usize) -> String,
) -> String {
    let go = entry.target.map(|target| show_go(entry.key, &label(target)));
    let reduces =
        entry.value.reduces.iter().map(|&rule| show_reduce(rule, scheme.number(rule, grammar), grammar));
    let actions: Vec<_> =
        go.into_iter().chain(reduces).chain(entry.value.accepts.then(|| "acc".to_owned())).collect();
    actions.join("/")
}

pub(super) fn solution(rows: &[Row], columns: &[Column], grammar: &Grammar) -> Grid {
    let show = |entry| show_cell(entry, Scheme::EXERCISE, grammar, |state| state.to_string());
    let lines = rows.iter().enumerate().map(|(state, row)| {
        let cells = columns.iter().map(|&column| cells::find(row, column).map(show).unwrap_or_default());
        [state.to_string()].into_iter().chain(cells).collect()
    });
    Grid::of([header(columns, grammar)].into_iter().chain(lines))
}

/// An answer as it was read.
pub(crate) fn as_grid(answer: &LrAnswer, grammar: &Grammar) -> Grid {
    let show = |column, step: &Move| match step {
        Move::Go(Target::Given(row)) => show_go(column, answer.rows.get(*row).map_or("?", |row| &row.label)),
        Move::Go(Target::Absent(label)) => show_go(column, label),
        Move::Shift => "shift".to_owned(),
        Move::Reduce(RuleRef::Number(number)) => format!("r{number}"),
        Move::Reduce(RuleRef::Written(rule)) => show_reduce(*rule, None, grammar),
        Move::Reduce(RuleRef::Impossible(text)) => format!("reduce {text}"),
        Move::Accept => "acc".to_owned(),
    };
    let lines = answer.rows.iter().map(|row| {
        let cells = answer.columns.iter().map(|&column| {
            let moves = row.cells.iter().filter(|cell| cell.column == column).flat_map(|cell| &cell.moves);
            moves.map(|step| show(column, step)).collect::<Vec<_>>().join("/")
        });
        [row.label.clone()].into_iter().chain(cells).collect()
    });
    Grid::of([header(&answer.columns, grammar)].into_iter().chain(lines))
}
