use super::drills::assert_marks;
use crate::exercise::Exercise;
use crate::grading::results::Status;
use crate::grading::testing::{exercise, mark, marks};
use crate::report::answer_file::plain_text;

const SIGNS: &str = "E -> E + E | - E | n";

fn conflicts(rules: &str, method: &str) -> Exercise {
    exercise(rules, &[&format!("kind = 'conflicts'; method = '{method}'")])
}

#[test]
fn an_lr_state_is_named_by_a_prefix_or_by_what_clashes() {
    assert_marks(
        &conflicts(SIGNS, "SLR(1)"),
        &[
            ("after E + E on +: shift/reduce\nafter - - E on +: S/R", 10.0, &[]),
            (
                "1. There is a shift-reduce conflict after E+E on +.\n2. Shift reduce conflict on + after -E.",
                10.0,
                &[],
            ),
            (
                "prefix: E + E\nlookahead: +\ntype: shift/reduce\nprefix: - E\nlookahead: +\ntype: shift/reduce",
                10.0,
                &[],
            ),
            (
                "shift/reduce on + between E -> E + E . and E -> E . + E\nshift/reduce on + between E -> - E . and E -> E . + E",
                10.0,
                &[],
            ),
            (
                "| state or prefix | lookahead | type |\n|---|---|---|\n| E + E | + | s/r |\n| - E | + | s/r |",
                10.0,
                &[],
            ),
            ("after E + E on +: shift/reduce", 5.0, &["missing-conflict"]),
            ("after E + E on +: reduce/reduce\nafter - E on +", 5.0, &["wrong-type", "missing-type"]),
            ("after E + E: shift/reduce\nafter - E on +: shift/reduce", 7.5, &["missing-lookahead"]),
            ("after E + E on +, $: shift/reduce\nafter - E on +: shift/reduce", 5.0, &["extra-conflict"]),
            ("none", 0.0, &["missing-conflict", "missing-conflict"]),
        ],
    );
    for unknown in ["state 5 on +: shift/reduce", "shift/reduce somewhere", "see the photo"] {
        assert_eq!(mark(&conflicts(SIGNS, "SLR(1)"), unknown).status, Status::Review, "{unknown}");
    }
}

#[test]
fn an_ll_conflict_is_a_cell_with_its_type() {
    assert_marks(
        &conflicts("S -> A a | b | b c\nA -> a | ε", "LL(1)"),
        &[
            ("M[S, b]: FIRST/FIRST\nM[A, a]: FIRST/FOLLOW", 10.0, &[]),
            ("first-first conflict for S on b\nA on a: first/follow", 10.0, &[]),
            ("FIRST/FIRST:\n- S, b\nFIRST/FOLLOW:\n- A, a", 10.0, &[]),
            ("(S, b) FIRST/FIRST\n(A, a) FIRST/FIRST", 7.5, &["wrong-type"]),
        ],
    );
}

#[test]
fn none_is_right_only_where_there_is_none() {
    assert_marks(
        &conflicts("S -> a S | b", "LR(0)"),
        &[("There are no conflicts.", 10.0, &[]), ("after a: shift/reduce", 0.0, &["extra-conflict"])],
    );
}

#[test]
fn conflicts_follow_from_the_own_table_under_its_labels() {
    let both = exercise(
        SIGNS,
        &["kind = 'table'; method = 'SLR(1)'", "kind = 'conflicts'; method = 'SLR(1)'; builds_on = ['1']"],
    );
    let table = plain_text(&both.questions[0].task.solution());
    let crowded: Vec<_> = table.lines().filter(|row| row.contains('/')).collect();
    let listed = |row: &str| format!("state {} on +: shift/reduce\n", row.split('|').nth(1).unwrap().trim());
    assert_eq!(marks(&both, &[&table, &(listed(crowded[0]) + &listed(crowded[1]))])[1].score, 10.0);
    assert_eq!(marks(&both, &[&table, &listed(crowded[0])])[1].score, 5.0);
    let resolved = table.replace("/r1", "");
    let carried =
        &marks(&both, &[&resolved, &listed(resolved.lines().find(|row| row.contains('/')).unwrap())])[1];
    assert_eq!((carried.score, carried.note_codes()), (10.0, vec!["carried"]));
}
