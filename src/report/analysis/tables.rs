//! LL and LR tables with their cells as text.

use serde::Serialize;

use crate::analysis::Budget;
use crate::analysis::ll_table::LlTable;
use crate::analysis::lookahead::{Lookahead, LookaheadSet};
use crate::analysis::lr_table::{Action, LrRow, Parser};
use crate::grammar::Grammar;

#[derive(PartialEq, Eq, Serialize)]
pub(super) struct Table {
    pub columns: Vec<String>,
    pub rows: Vec<Row>,
}

#[derive(PartialEq, Eq, Serialize)]
pub(super) struct Row {
    pub label: String,
    /// An LR state's kernel.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub kernel: Vec<String>,
    /// The non-blank cells, each after its column.
    #[serde(serialize_with = "as_map")]
    pub cells: Vec<(String, String)>,
}

fn as_map<S: serde::Serializer>(cells: &[(String, String)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(cells.iter().map(|(column, cell)| (column, cell)))
}

/// Every terminal and `$` for k ≤ 1, and otherwise only the lookaheads in use.
fn columns(grammar: &Grammar, k: usize, used: impl Iterator<Item = Lookahead>) -> Vec<Lookahead> {
    let singles = grammar.terminals_and_end().map(Lookahead::single).filter(|_| k <= 1);
    used.chain(singles).collect::<LookaheadSet>().sorted()
}

/// The strong table with rule numbers in its cells, unless it has more rows or columns than `most`.
pub(super) fn ll(grammar: &Grammar, table: &LlTable, k: usize, most: (usize, usize)) -> Option<Table> {
    let columns = columns(grammar, k, table.cells.keys().map(|&(_, column)| column));
    if grammar.nonterminals().count() > most.0 || columns.len() > most.1 {
        return None;
    }
    let row = |head| {
        let cell = |&column: &Lookahead| {
            let numbers: Vec<_> =
                table.cell(head, column).iter().map(|&rule| grammar.rule_number(rule).to_string()).collect();
            (!numbers.is_empty()).then(|| (column.show(grammar), numbers.join("/")))
        };
        Row {
            label: grammar.name(head).to_owned(),
            kernel: Vec::new(),
            cells: columns.iter().filter_map(cell).collect(),
        }
    };
    let rows = grammar.nonterminals().map(row).collect();
    Some(Table { columns: columns.iter().map(|column| column.show(grammar)).collect(), rows })
}

/// ACTION and GOTO after precedence, unless they have more rows or columns than `most`.
pub(super) fn lr(parser: Parser, most: (usize, usize)) -> Option<Table> {
    let Parser { grammar, automaton, .. } = parser;
    if automaton.state_count() > most.0 || grammar.terminal_count() + grammar.nonterminal_count() > most.1 {
        return None;
    }
    let table = parser.table(&Budget::for_author()).ok()?.resolved(grammar);
    let lookaheads =
        columns(grammar, automaton.k, table.rows.iter().flat_map(|row| row.actions.keys().copied()));
    let names: Vec<_> = lookaheads.iter().map(|column| column.show(grammar)).collect();
    let word = |action: &Action| match *action {
        Action::Shift(target) => format!("s{}", target.index()),
        Action::Reduce(rule) => format!("r{}", grammar.rule_number(rule)),
        Action::Accept => "acc".to_owned(),
    };
    let row = |(state, row): (_, &LrRow)| {
        let actions = lookaheads.iter().zip(&names).filter_map(|(column, name)| {
            Some((name.clone(), row.actions.get(column)?.iter().map(word).collect::<Vec<_>>().join("/")))
        });
        let gotos =
            row.gotos.iter().map(|&(id, target)| (grammar.name(id).to_owned(), target.index().to_string()));
        let kernel = automaton.items(grammar, state).filter(|(item, _)| item.is_kernel(grammar));
        Row {
            label: state.index().to_string(),
            kernel: kernel.map(|(item, lookaheads)| item.show_with(lookaheads, grammar)).collect(),
            cells: actions.chain(gotos).collect(),
        }
    };
    let rows = automaton.state_ids().zip(&table.rows).map(row).collect();
    let gotos =
        grammar.nonterminals().filter(|&id| id != grammar.goal()).map(|id| grammar.name(id).to_owned());
    Some(Table { columns: names.into_iter().chain(gotos).collect(), rows })
}
