//! A verdict that follows from the student's own table, automaton or sets.

use super::ClassReference;
use crate::analysis::Budget;
use crate::analysis::automaton::StateId;
use crate::analysis::class::{Construction, LrMethod};
use crate::analysis::ll_table::LlTable;
use crate::analysis::lookahead::Lookahead;
use crate::analysis::lr_table::{LrTable, Parser};
use crate::grammar::Symbol;
use crate::marking::carry::{Earlier, OwnCells, OwnSets, OwnStates, OwnTable};
use crate::marking::numbering::Scheme;
use crate::notation::answers::VerdictAnswer;
use crate::notation::label;

/// An earlier, wrong answer from which the verdict follows.
pub(super) struct Support {
    pub id: String,
    /// Whether the witness, too, is true of that answer.
    pub is_witnessed: bool,
    pub own_size: usize,
    pub real_size: usize,
}

pub(super) fn has_right_clean_table(reference: &ClassReference, earlier: &Earlier) -> bool {
    earlier.all::<OwnTable>().any(|(_, own)| own.is_right && shows_membership(reference, own))
}

pub(super) fn support(
    reference: &ClassReference,
    answer: &VerdictAnswer,
    says_yes: bool,
    earlier: &Earlier,
) -> Option<Support> {
    let from_sets = table_from_sets(reference, earlier).filter(|_| earlier.find::<OwnTable>().is_none());
    let given = earlier.all::<OwnTable>().map(|(id, own)| (id, own, true));
    let tables = given.chain(from_sets.as_ref().map(|(id, own)| (*id, own, false)));
    let supports =
        tables.filter(|(_, own, _)| !own.is_right && own.own_size > 0).filter_map(|(id, own, is_written)| {
            let is_witnessed = match says_yes {
                true if shows_membership(reference, own) => is_written,
                false if shows_conflict(reference, own) => points_at_conflict(reference, answer, &own.cells),
                _ => return None,
            };
            Some(Support {
                id: id.to_owned(),
                is_witnessed,
                own_size: own.own_size,
                real_size: own.real_size,
            })
        });
    supports.min_by_key(|support| !support.is_witnessed)
}

fn shows_membership(reference: &ClassReference, own: &OwnTable) -> bool {
    // Precedence clears a table's conflicts, but has no say in a grammar's class.
    let is_resolved =
        own.class.lr_method().is_some() && reference.grammar.has_precedence() && !reference.is_member();
    // The table of LL(k) is the strong one.
    let is_inside = own.class.is_inside(reference.class)
        || (own.class.lr_method().is_none()
            && reference.class.lr_method().is_none()
            && own.class.k <= reference.class.k);
    is_inside && !is_resolved && !has_conflict(&own.cells)
}

fn shows_conflict(reference: &ClassReference, own: &OwnTable) -> bool {
    let same_direction = own.class.lr_method().is_some() == reference.class.lr_method().is_some();
    same_direction
        && !reference.class.is_full_ll()
        && reference.class.is_inside(own.class)
        && has_conflict(&own.cells)
}

fn has_conflict(cells: &OwnCells) -> bool {
    match cells {
        OwnCells::Ll(table) => table.conflicts().next().is_some(),
        OwnCells::Lr { table, .. } => {
            table.rows.iter().flat_map(|row| row.actions.values()).any(|cell| cell.len() > 1)
        }
    }
}

/// The table that the student's sets lead to, where sets alone decide it.
pub(super) fn table_from_sets<'a>(
    reference: &ClassReference,
    earlier: &'a Earlier,
) -> Option<(&'a str, OwnTable)> {
    let (grammar, class) = (reference.grammar.as_ref(), reference.class);
    let (id, cells, own_size, real_size) = match &reference.readings[0] {
        Construction::Ll(right) => {
            let (id, own) = OwnSets::merged(earlier, &right.sets)?;
            let table = own.ll_table(grammar)?;
            let size = table.cells.len();
            (id, OwnCells::Ll(table), size, right.table.cells.len())
        }
        Construction::Lr(right) if class.lr_method() == Some(LrMethod::Slr) => {
            let (id, own) = OwnSets::merged(earlier, &right.sets)?;
            let automaton = &right.automaton.with_follow(grammar, &own.sets);
            let table = Parser { grammar, automaton, sets: &own.sets }.table(&Budget::for_student()).ok()?;
            let states = OwnStates { class, labels: Vec::new(), matched: Vec::new() };
            let [own_size, real_size] =
                [&own.sets, &right.sets].map(|sets| sets.follow.iter().map(|set| set.len()).sum());
            (id, OwnCells::Lr { table, states, start: Some(StateId::START) }, own_size, real_size)
        }
        Construction::Lr(_) => return None,
    };
    Some((id, OwnTable { class, cells, is_right: false, own_size, real_size }))
}

fn points_at_conflict(reference: &ClassReference, answer: &VerdictAnswer, cells: &OwnCells) -> bool {
    let crowded: Vec<Lookahead> = match cells {
        OwnCells::Ll(table) => crowded_ll_columns(reference, answer, table),
        OwnCells::Lr { table, states, start } => {
            let by_label = |written: &String| {
                states.labels.iter().position(|own| label::key(own) == label::key(written))
            };
            let by_prefix = || run(table, (*start)?, answer.prefix.as_ref()?).map(StateId::index);
            let row = answer
                .state
                .as_ref()
                .and_then(by_label)
                .or_else(by_prefix)
                .and_then(|row| table.rows.get(row));
            row.iter()
                .flat_map(|row| &row.actions)
                .filter(|(_, cell)| cell.len() > 1)
                .map(|(&column, _)| column)
                .collect()
        }
    };
    let names_column = !answer.lookaheads.is_empty() || answer.rules.len() > 1 || reference.class.k == 0;
    names_column
        && !crowded.is_empty()
        && answer.lookaheads.iter().all(|lookahead| crowded.contains(lookahead))
}

fn crowded_ll_columns(reference: &ClassReference, answer: &VerdictAnswer, table: &LlTable) -> Vec<Lookahead> {
    let is_named = |row, rules: &[_]| {
        let holds = |named| {
            Scheme::EXERCISE.rule(named, &reference.grammar).is_some_and(|rule| rules.contains(&rule))
        };
        answer.nonterminal.map_or(!answer.rules.is_empty(), |named| named == row)
            && answer.rules.iter().all(holds)
    };
    table.conflicts().filter(|&(row, _, rules)| is_named(row, rules)).map(|(_, column, _)| column).collect()
}

/// The row that a prefix reaches by the table's own shifts and gotos.
pub(super) fn run(table: &LrTable, start: StateId, prefix: &[Symbol]) -> Option<StateId> {
    prefix.iter().try_fold(start, |state, &symbol| table.goto(state, symbol))
}
