//! The cells of a table that hold a conflict, each with its type.

use super::ClassReference;
use crate::analysis::class::Construction;
use crate::analysis::ll_table::LlTable;
use crate::analysis::lookahead::Lookahead;
use crate::analysis::lr_table::{Action, LrTable};
use crate::analysis::sets::Sets;
use crate::analysis::{Budget, TooLarge};
use crate::grammar::{Grammar, RuleId};
use crate::notation::drills::conflicts::ConflictType;

/// The pairs of rules in one cell that are looked at for its types.
const MOST_PAIRS: usize = 500;

/// A crowded cell. With no lookahead, a whole row is one conflict.
pub(crate) struct Crowded {
    /// The index of a state or of a nonterminal.
    pub(super) row: usize,
    /// A prefix, a label or a nonterminal.
    pub name: String,
    pub lookahead: Option<Lookahead>,
    /// Each is a right name for it, the usual one first.
    pub types: Vec<ConflictType>,
    pub(super) rules: Vec<RuleId>,
    clash: Option<String>,
}

impl Crowded {
    pub fn usual_type(&self) -> String {
        self.types.first().map(ConflictType::to_string).unwrap_or_default()
    }

    pub(super) fn reason(&self) -> Option<String> {
        self.clash.as_ref().map(|clash| format!("What clashes is {clash}."))
    }
}

pub(super) fn in_construction(
    reference: &ClassReference,
    reading: &Construction,
    budget: &Budget,
) -> Result<Vec<Crowded>, TooLarge> {
    let grammar = &*reference.grammar;
    let construction = match reading {
        Construction::Ll(construction) => {
            return in_ll_table(grammar, &construction.sets, &construction.table, budget);
        }
        Construction::Lr(construction) => construction,
    };
    let conflicts =
        construction.parser(grammar).conflicts(grammar.conventions().strict_lr0, usize::MAX, budget)?;
    let prefixes = construction.automaton.shortest_prefixes();
    let cells = conflicts.iter().map(|conflict| Crowded {
        row: conflict.state.index(),
        name: grammar.show_string(&prefixes.of(conflict.state)),
        lookahead: Some(conflict.lookahead).filter(|_| reference.class.k > 0),
        types: lr_types(conflict.items.iter().map(|&(_, action)| action)),
        rules: conflict.items.iter().map(|(item, _)| item.rule).collect(),
        clash: Some(reference.lr(construction).clash(conflict)),
    });
    let mut cells = cells.collect();
    merge_rows(&mut cells);
    Ok(cells)
}

/// In a student's table, whose rows have these labels.
pub(super) fn in_lr_table(table: &LrTable, labels: &[String], k: usize) -> Vec<Crowded> {
    let mut cells = Vec::new();
    for (row, entries) in table.rows.iter().enumerate() {
        cells.extend(entries.actions.iter().filter(|(_, cell)| cell.len() > 1).map(|(&column, cell)| {
            Crowded {
                row,
                name: format!("state {}", labels.get(row).cloned().unwrap_or_else(|| row.to_string())),
                lookahead: Some(column).filter(|_| k > 0),
                types: lr_types(cell.iter().copied()),
                rules: cell
                    .iter()
                    .filter_map(|action| if let Action::Reduce(rule) = action { Some(*rule) } else { None })
                    .collect(),
                clash: None,
            }
        }));
    }
    merge_rows(&mut cells);
    cells
}

fn lr_types(actions: impl Iterator<Item = Action> + Clone) -> Vec<ConflictType> {
    let reductions = actions.clone().filter(|action| !matches!(action, Action::Shift(_))).count();
    let shift = (reductions < actions.count()).then_some(ConflictType::ShiftReduce);
    shift.into_iter().chain((reductions > 1).then_some(ConflictType::ReduceReduce)).collect()
}

/// A rule is in a cell by FIRST of its body, or by what follows a body that is too short, or by both.
pub(super) fn in_ll_table(
    grammar: &Grammar,
    sets: &Sets,
    table: &LlTable,
    budget: &Budget,
) -> Result<Vec<Crowded>, TooLarge> {
    let mut cells = Vec::new();
    for (row, column, rules) in table.conflicts() {
        let mut ways = Vec::new();
        for &rule in rules {
            let first = sets.first_of(&grammar.rule(rule).body, budget)?;
            let by_first = first.contains(column);
            let short = first.iter().filter(|start| !start.is_full(sets.k)).collect();
            ways.push((
                by_first,
                !by_first || sets.concat(&short, sets.follow(row), budget)?.contains(column),
            ));
        }
        let pairs = ways
            .iter()
            .enumerate()
            .flat_map(|(at, one)| ways[at + 1..].iter().map(move |other| (*one, *other)));
        let mut types = Vec::new();
        for (one, other) in pairs.take(MOST_PAIRS) {
            types.extend((one.0 && other.0).then_some(ConflictType::FirstFirst));
            types.extend((one.0 && other.1 || one.1 && other.0).then_some(ConflictType::FirstFollow));
            // Textbooks have three names for a clash of two nullable bodies.
            if one.1 && other.1 {
                types.extend([
                    ConflictType::FirstFirst,
                    ConflictType::FirstFollow,
                    ConflictType::FollowFollow,
                ]);
            }
        }
        types.sort_unstable();
        types.dedup();
        let clash = rules.iter().map(|&rule| grammar.show_rule(rule)).collect::<Vec<_>>().join(" and ");
        let (name, lookahead) = (grammar.name(row).to_owned(), Some(column).filter(|_| sets.k > 0));
        cells.push(Crowded {
            row: row.index(),
            name,
            lookahead,
            types,
            rules: rules.to_vec(),
            clash: Some(clash),
        });
    }
    Ok(cells)
}

/// Without lookahead, the crowded cells of a row are one conflict.
fn merge_rows(cells: &mut Vec<Crowded>) {
    cells.dedup_by(|next, kept| {
        let is_same = (next.row, next.lookahead) == (kept.row, kept.lookahead);
        if is_same {
            kept.types.append(&mut next.types);
            kept.types.sort_unstable();
            kept.types.dedup();
            kept.rules.append(&mut next.rules);
        }
        is_same
    });
}
