use crate::grading::results::Status;
use crate::grading::testing::{exercise, mark, marks};

const RULES: &str = "S -> a A b | c A\nA -> d | ε";
const TABLE: &str = "kind = 'table'; method = 'LL(1)'";

/// The rows of S and A, under a, b, c, d and $.
fn table(s: &str, a: &str) -> String {
    format!("| | a | b | c | d | $ |\n|-|-|-|-|-|-|\n| S |{s}|\n| A |{a}|")
}

#[test]
fn a_rule_in_the_wrong_column_is_two_cells() {
    let result = mark(&exercise(RULES, &[TABLE]), &table("1| |2| | ", "4| | |3|4"));
    assert_eq!((result.mistake_codes(), result.score), (vec!["extra-rule", "missing-rule"], 6.0));
    let shown = result.notes.iter().find(|note| note.code == "mishandled-input").unwrap();
    assert_eq!(shown.message, "`a b` is in the language, but your table rejects it.");
}

#[test]
fn numbering_from_zero_or_by_an_own_list_is_free() {
    let question = exercise(RULES, &[TABLE]);
    let from_zero = mark(&question, &table("0| |1| | ", " |3| |2|3"));
    assert_eq!((from_zero.status, from_zero.note_codes()), (Status::Correct, vec!["own-numbering"]));
    let list = "1. A -> ε\n2. A -> d\n3. S -> c A\n4. S -> a A b\n\n";
    assert_eq!(
        mark(&question, &format!("{list}{}", table("4| |3| | ", " |1| |2|1"))).status,
        Status::Correct
    );
}

#[test]
fn every_rule_in_every_cell_earns_nothing() {
    let all = ["1,2,3,4"; 5].join("|");
    assert_eq!(mark(&exercise(RULES, &[TABLE]), &table(&all, &all)).status, Status::Wrong);
}

#[test]
fn an_empty_rule_left_out_is_diagnosed() {
    let result = mark(&exercise(RULES, &[TABLE]), &table("1| |2| | ", " | | |3| "));
    assert_eq!(result.diagnosis_codes(), ["epsilon-rule-missing"]);
}

#[test]
fn a_table_may_follow_the_own_sets_or_be_simply_right() {
    let both = exercise(RULES, &["kind = 'sets'; ask = ['follow']", &format!("{TABLE}; builds_on = ['1']")]);
    let sets = "FOLLOW(S) = {$}\nFOLLOW(A) = {b, c}";
    for row in [" |4|4|3| ", " |4| |3|4"] {
        assert_eq!(marks(&both, &[sets, &table("1| |2| | ", row)])[1].status, Status::Correct);
    }
    assert_eq!(marks(&both, &[sets, &table("1| |2| | ", "4|4|4|3| ")])[1].mistakes.len(), 1);
}

#[test]
fn empty_sets_do_not_pay() {
    let both = exercise(
        "S -> A A\nA -> B\nB -> a | b | C\nC -> c",
        &["kind = 'sets'", &format!("{TABLE}; builds_on = ['1']")],
    );
    let empty: String =
        ["S", "A", "B", "C"].map(|name| format!("FIRST({name}) = {{}}\nFOLLOW({name}) = {{}}\n")).concat();
    let result = &marks(&both, &[&empty, "| | a | b | c |\n|-|-|-|-|\n| B |3|4| |\n| C | | |6|"])[1];
    assert_eq!(
        (result.status, result.score),
        (Status::Partial, 7.2),
        "3 of 10 cells, and 6/10 of the other 7"
    );
}
