//! The misunderstandings that spoil a table, beyond those that spoil its automaton.

use super::cells::{self, Cell, Entry, Fault, Reference, Row, Written};
use super::follow::Judgement;
use super::{LrTableReference, Right};
use crate::analysis::Budget;
use crate::marking::Diagnosis;
use crate::marking::automaton::misconceptions;
use crate::marking::matching::{Matching, Suspect};
use crate::notation::answers::Column;

impl LrTableReference {
    pub(super) fn diagnose(
        &self,
        written: &Written,
        right: &Right,
        matching: &Matching,
        judgement: &Judgement,
    ) -> Vec<Diagnosis> {
        let charged: Vec<_> = judgement.charged.iter().map(|(fault, _)| fault.clone()).collect();
        let suspects = right.suspects.get_or_init(|| self.suspects(right));
        let mut diagnoses = right.reference.diagnose(suspects, &written.rows, matching, &charged);
        if drops_conflict_actions(written, right, matching, &charged) {
            let message =
                "Cells with a conflict show only some of their actions. Write every one, as in `s4/r2`.";
            diagnoses.push(Diagnosis { code: "conflict-action-dropped", message: message.to_owned() });
        }
        diagnoses
    }

    fn suspects(&self, right: &Right) -> Vec<Suspect<Column, Cell>> {
        let (grammar, rows) = (&*self.grammar, right.reference.states());
        let reruns = misconceptions::all(grammar, self.class, &right.construction).into_iter();
        let mut all: Vec<_> = reruns
            .filter_map(|(diagnosis, construction)| {
                Some((diagnosis, self.rows_of(&construction, &Budget::for_student()).ok()?))
            })
            .collect();
        let mut add =
            |code, message: &str, rows| all.push((Diagnosis { code, message: message.to_owned() }, rows));
        add(
            "end-marker-forgotten",
            "No reduction stands under `$`. The end marker follows the start symbol, and whatever can end it.",
            edited(rows, |entry| {
                if matches!(entry.key, Column::Action(lookahead) if lookahead.ends_input()) {
                    entry.value.reduces.clear();
                }
            }),
        );
        add(
            "epsilon-rule-not-reduced",
            "The ε-rules are never reduced. An item `A → ·` is complete from the start, and reduces like any other.",
            edited(rows, |entry| entry.value.reduces.retain(|rule| !grammar.rule(*rule).body.is_empty())),
        );
        add(
            "goto-forgotten",
            "The GOTO part is left out. After a reduction it tells the parser which state to enter.",
            edited(rows, |entry| {
                if matches!(entry.key, Column::Goto(_)) {
                    entry.value = Cell::default();
                }
            }),
        );
        if let Ok(table) = right.construction.table(grammar, &Budget::for_student()) {
            let message = "Conflicts are left in the table where the declared precedence settles them.";
            add("precedence-ignored", message, cells::of_table(&table, self.with_goto));
        }
        let differing = all.into_iter().filter(|(_, other)| other != rows);
        differing.map(|(diagnosis, rows)| Suspect { diagnosis, reference: Reference::new(rows) }).collect()
    }
}

fn edited(rows: &[Row], edit: impl Fn(&mut Entry)) -> Vec<Row> {
    let mut rows = rows.to_vec();
    for row in &mut rows {
        row.iter_mut().for_each(&edit);
        row.retain(|entry| entry.value.action_count() > 0);
    }
    rows
}

/// Whether more conflicts are written in part than in full. Any action may be the one that was kept.
fn drops_conflict_actions(written: &Written, right: &Right, matching: &Matching, charged: &[Fault]) -> bool {
    let (mut in_part, mut in_full) = (0, 0);
    for (state, image) in matching.images.iter().enumerate() {
        let cells = image.iter().flat_map(|&image| &right.reference.states()[image]);
        for conflict in cells.filter(|entry| entry.value.action_count() > 1) {
            let Some(given) = written.cell(state, conflict.key) else { continue };
            let is_charged = || charged.contains(&Fault::Entry { state, key: conflict.key });
            in_part += usize::from(given.value.is_part_of(&conflict.value) && is_charged());
            in_full += usize::from(given.value == conflict.value);
        }
    }
    in_part > in_full
}
