//! LL tables as they come out when their construction is misunderstood.

use std::collections::BTreeSet;

use super::Place;
use crate::analysis::Budget;
use crate::analysis::ll_table::LlTable;
use crate::analysis::lookahead::LookaheadSet;
use crate::analysis::sets::Sets;
use crate::grammar::Grammar;
use crate::marking::diagnosis::{self, Evidence, Misconception};
use crate::marking::{Diagnosis, sets};

const EPSILON_RULE_MISSING: Misconception = Misconception {
    code: "epsilon-rule-missing",
    message: "A rule whose body can vanish is missing from the FOLLOW columns of its head.",
};
const FOLLOW_FOR_EVERY_RULE: Misconception = Misconception {
    code: "follow-for-every-rule",
    message: "Rules stand in the FOLLOW columns of their head even where their body cannot vanish.",
};
const FIRST_OF_HEAD: Misconception = Misconception {
    code: "first-of-head",
    message: "Rules stand under FIRST of their head. Each belongs under FIRST of its own body.",
};
const CONFLICT_DROPPED: Misconception = Misconception {
    code: "conflict-action-dropped",
    message: "Where several rules claim a cell, only one was kept. The table must show them all.",
};

pub(super) type FlawedTable = (Misconception, LlTable);

pub(super) fn tables(grammar: &Grammar, right: &Sets) -> Vec<FlawedTable> {
    let budget = &Budget::for_student();
    let from_sets = sets::flaws::all(grammar, right).into_iter();
    let from_sets =
        from_sets.map(|(misconception, sets)| (misconception, LlTable::new(grammar, &sets, budget)));
    let full =
        |set: &LookaheadSet| set.iter().filter(|member| member.is_full(right.k)).collect::<LookaheadSet>();
    let first_only =
        LlTable::from_predict(grammar, |rule| Ok(full(&right.first_of(&grammar.rule(rule).body, budget)?)));
    let follow_too = LlTable::from_predict(grammar, |rule| {
        let mut columns = right.predict(grammar, rule, budget)?;
        columns.union_with(right.follow(grammar.rule(rule).head));
        Ok(columns)
    });
    let by_head = LlTable::from_predict(grammar, |rule| match grammar.rule(rule) {
        empty if empty.body.is_empty() => right.predict(grammar, rule, budget),
        other => Ok(full(right.first(other.head))),
    });
    let own =
        [(EPSILON_RULE_MISSING, first_only), (FOLLOW_FOR_EVERY_RULE, follow_too), (FIRST_OF_HEAD, by_head)];
    let mut all: Vec<_> =
        from_sets.chain(own).filter_map(|(flaw, table)| Some((flaw, table.ok()?))).collect();
    // Where two give the same table, the one that names the table's own rule is the likelier.
    all.sort_by_key(|(flaw, _)| {
        ![sets::flaws::END_MARKER_FORGOTTEN, sets::flaws::NULLABLE_IGNORED, EPSILON_RULE_MISSING]
            .contains(flaw)
    });
    all
}

pub(super) fn diagnose(
    flawed: &[FlawedTable],
    right: &LlTable,
    own: &LlTable,
    wrong: &BTreeSet<Place>,
) -> Vec<Diagnosis> {
    if own.cells.is_empty() {
        return Vec::new();
    }
    let weigh = |misconception, changed: Vec<Place>, agrees: &dyn Fn(Place) -> bool| {
        let explains: Vec<_> =
            changed.iter().copied().filter(|&place| wrong.contains(&place) && agrees(place)).collect();
        Evidence { misconception, contradicts: changed.len() - explains.len(), explains }
    };
    let conflicts = right.conflicts().map(|(row, column, _)| (row, column)).collect();
    let kept_one =
        |(row, column)| matches!(own.cell(row, column), [rule] if right.cell(row, column).contains(rule));
    let rerun = flawed.iter().map(|(misconception, table)| {
        let places: BTreeSet<_> = table.cells.keys().chain(right.cells.keys()).copied().collect();
        let changed =
            places.into_iter().filter(|&(row, column)| table.cell(row, column) != right.cell(row, column));
        weigh(*misconception, changed.collect(), &|(row, column)| {
            own.cell(row, column) == table.cell(row, column)
        })
    });
    diagnosis::choose(
        [weigh(CONFLICT_DROPPED, conflicts, &kept_one)].into_iter().chain(rerun).collect(),
        wrong.len(),
    )
}
