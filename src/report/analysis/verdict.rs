//! Whether a grammar is in one class, and the conflicts that keep it out.

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use super::Detail;
use super::tables::{self, Table};
use crate::analysis::automaton::StateId;
use crate::analysis::class::{Class, LlConstruction, LrConstruction, LrMethod};
use crate::analysis::ll_contexts::{self, LlConflict};
use crate::analysis::lookahead::Lookahead;
use crate::analysis::lr_table::{self, Action, Actions, Parser};
use crate::analysis::sets::{Reading, Sets};
use crate::analysis::{Budget, TooLarge, symbols};
use crate::grammar::{Grammar, NonterminalId, Symbol};

#[derive(Default, Serialize)]
pub(super) struct Verdict {
    pub class: String,
    /// Precedence plays no part. Absent where a limit was passed before it was decided.
    pub member: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub states: Option<usize>,
    /// Why the conflicts were not counted.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub conflict_count: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub resolved_by_precedence: Option<usize>,
    /// The first few, with those that precedence leaves open before the rest.
    pub conflicts: Vec<Conflict>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub table: Option<Table>,
}

#[derive(Serialize)]
#[serde(untagged)]
pub(super) enum Conflict {
    Ll {
        nonterminal: String,
        lookahead: String,
        /// Absent where no one context was found to have the conflict.
        prefix: Option<String>,
        rules: Vec<String>,
    },
    Lr {
        state: usize,
        lookahead: String,
        kind: &'static str,
        prefix: String,
        items: Vec<ClashingItem>,
        /// The action that precedence leaves, or `error`.
        resolution: Option<String>,
    },
}

#[derive(Serialize)]
pub(super) struct ClashingItem {
    pub item: String,
    pub action: String,
}

impl Verdict {
    pub fn new(grammar: &Grammar, class: Class, detail: Detail) -> Result<Self, TooLarge> {
        let findings = match class.lr_method() {
            Some(method) => Self::lr(grammar, method, class.k, detail),
            None => Self::ll(grammar, class, detail),
        };
        Ok(Self { class: class.to_string(), ..findings? })
    }

    pub fn undecided(class: Class, limit: &TooLarge) -> Self {
        Self { class: class.to_string(), note: Some(limit.to_string()), ..Self::default() }
    }

    fn ll(grammar: &Grammar, class: Class, detail: Detail) -> Result<Self, TooLarge> {
        let left_recursive =
            || grammar.nonterminals().find(|&id| symbols::left_recursion(grammar, id).is_some());
        let culprit = symbols::useless(grammar).is_empty().then(left_recursive).flatten();
        // Left recursion settles the verdict, so the conflicts are worth only a short search.
        let budget = if culprit.is_some() { short_search() } else { Budget::for_author() };
        let built = match (LlConstruction::new(grammar, class, Reading::AllRules, &budget), culprit) {
            (Err(_), Some(id)) => {
                let note =
                    format!("{} is left-recursive; the conflicts are too many to search", grammar.name(id));
                return Ok(Self { member: Some(false), note: Some(note), ..Self::default() });
            }
            (built, _) => built?,
        };
        let mut seen = FxHashSet::default();
        let mut conflicts: Vec<_> = built.conflicts.iter().collect();
        conflicts.retain(|conflict| seen.insert((conflict.nonterminal, conflict.lookahead)));
        conflicts.sort_by_key(|conflict| (conflict.nonterminal, conflict.lookahead.display_order()));
        let prefixes = match class.is_full_ll() || conflicts.is_empty() {
            true => FxHashMap::default(),
            false => ll_prefixes(grammar, &built.sets).unwrap_or_default(),
        };
        let describe = |conflict: &&LlConflict| {
            let own = class.is_full_ll().then_some(&conflict.prefix);
            let prefix = own.or_else(|| prefixes.get(&(conflict.nonterminal, conflict.lookahead)));
            let numbered = |&rule| format!("({}) {}", grammar.rule_number(rule), grammar.show_rule(rule));
            Conflict::Ll {
                nonterminal: grammar.name(conflict.nonterminal).to_owned(),
                lookahead: conflict.lookahead.show(grammar),
                prefix: prefix.map(|prefix| grammar.show_string(prefix)),
                rules: conflict.rules.iter().map(numbered).collect(),
            }
        };
        Ok(Self {
            member: Some(conflicts.is_empty()),
            conflict_count: Some(conflicts.len()),
            conflicts: conflicts.iter().take(detail.conflicts).map(describe).collect(),
            table: tables::ll(grammar, &built.table, class.k, detail.table),
            ..Self::default()
        })
    }

    fn lr(grammar: &Grammar, method: LrMethod, k: usize, detail: Detail) -> Result<Self, TooLarge> {
        let budget = Budget::for_author();
        let built = LrConstruction::new(grammar, method, k, Reading::AllRules, &budget)?;
        let parser = built.parser(grammar);
        let (mut open, mut resolved) = (Tally::default(), Tally::default());
        for state in built.automaton.state_ids().filter(|_| built.first_conflict.is_some()) {
            for (lookahead, mut left) in
                parser.crowded_cells(state, grammar.conventions().strict_lr0, &budget)?
            {
                lr_table::resolve(grammar, lookahead, &mut left);
                let tally = if left.len() > 1 { &mut open } else { &mut resolved };
                tally.count += 1;
                if tally.first.len() < detail.conflicts {
                    tally.first.push(Cell { state, lookahead, left });
                }
            }
        }
        let listed: Vec<_> = open.first.into_iter().chain(resolved.first).take(detail.conflicts).collect();
        Ok(Self {
            member: Some(built.first_conflict.is_none()),
            states: Some(built.automaton.state_count()),
            conflict_count: Some(open.count + resolved.count),
            resolved_by_precedence: grammar.has_precedence().then_some(resolved.count),
            conflicts: lr_conflicts(parser, &listed, &budget)?,
            table: tables::lr(parser, detail.table),
            ..Self::default()
        })
    }
}

/// For work that only adds detail to a verdict.
fn short_search() -> Budget {
    Budget::new(20_000_000, 20_000)
}

type LlPrefixes = FxHashMap<(NonterminalId, Lookahead), Vec<Symbol>>;

/// For each cell of the strong table, a shortest left context in which its rules really clash.
fn ll_prefixes(grammar: &Grammar, sets: &Sets) -> Result<LlPrefixes, TooLarge> {
    let budget = short_search();
    let mut prefixes = LlPrefixes::default();
    for context in ll_contexts::all(grammar, sets, &budget)? {
        for conflict in context.conflicts(grammar, sets, &budget)? {
            prefixes.entry((conflict.nonterminal, conflict.lookahead)).or_insert(conflict.prefix);
        }
    }
    Ok(prefixes)
}

/// A cell with a conflict, and the actions that precedence leaves in it.
struct Cell {
    state: StateId,
    lookahead: Lookahead,
    left: Actions,
}

#[derive(Default)]
struct Tally {
    count: usize,
    first: Vec<Cell>,
}

fn lr_conflicts(parser: Parser, cells: &[Cell], budget: &Budget) -> Result<Vec<Conflict>, TooLarge> {
    let grammar = parser.grammar;
    let prefixes = parser.automaton.shortest_prefixes();
    let word = |action| match action {
        Action::Shift(_) => "shift".to_owned(),
        Action::Reduce(rule) => format!("reduce {}", grammar.rule_number(rule)),
        Action::Accept => "accept".to_owned(),
    };
    let mut described = Vec::new();
    for cells in cells.chunk_by(|one, other| one.state == other.state) {
        let conflicts = parser.conflicts_in(cells[0].state, grammar.conventions().strict_lr0, budget)?;
        for conflict in conflicts {
            let Some(cell) = cells.iter().find(|cell| cell.lookahead == conflict.lookahead) else { continue };
            let items = conflict.items.iter();
            described.push(Conflict::Lr {
                state: cell.state.index(),
                lookahead: cell.lookahead.show(grammar),
                kind: if conflict.has_shift() { "shift/reduce" } else { "reduce/reduce" },
                prefix: grammar.show_string(&prefixes.of(cell.state)),
                items: items
                    .map(|&(item, action)| ClashingItem { item: item.show(grammar), action: word(action) })
                    .collect(),
                resolution: match cell.left[..] {
                    [] => Some("error".to_owned()),
                    [action] => Some(word(action)),
                    _ => None,
                },
            });
        }
    }
    Ok(described)
}
