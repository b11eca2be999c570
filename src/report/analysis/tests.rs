use serde_json::{Value, json as value};

use super::*;
use crate::notation::grammar::grammar_of;

const ASSIGNMENTS: &str = "S -> L = R | R\nL -> * R | id\nR -> L";

fn findings(rules: &str, class: Option<&str>) -> Value {
    let class = class.map(|name| name.parse().unwrap());
    serde_json::from_str(&json(&grammar_of(rules), class).unwrap()).unwrap()
}

#[test]
fn the_dragon_books_assignments_are_lalr_but_not_slr() {
    let all = findings(ASSIGNMENTS, None);
    let verdicts = all["classes"].as_array().unwrap().iter();
    let verdicts: Value =
        verdicts.map(|found| value!([found["class"], found["member"], found["states"]])).collect();
    assert_eq!(
        verdicts,
        value!([
            ["LL(1)", false, null],
            ["LL(2)", false, null],
            ["LR(0)", false, 10],
            ["SLR(1)", false, 10],
            ["LALR(1)", true, 10],
            ["LR(1)", true, 14]
        ])
    );
    assert_eq!(all["nonterminals"][1]["follow"], value!(["=", "$"]));
    assert_eq!(all["classes"][3]["table"]["rows"][2]["cells"], value!({"=": "s6/r5", "$": "r5"}));
}

#[test]
fn a_conflict_comes_with_its_items_and_a_shortest_prefix() {
    assert_eq!(
        text(&grammar_of(ASSIGNMENTS), "SLR(1)".parse().ok()).unwrap(),
        "SLR(1): no (10 states, 1 conflict)\n\nConflict (shift/reduce) in state 2 on `=`, after `L`:\n    \
         shift     S → L · = R\n    reduce 5  R → L ·\n"
    );
    // The shallowest context of A is after `x x x`, and the shortest after `y`.
    let found = findings("S -> x x x A | B\nB -> y A\nA -> a | a b", Some("LL(1)"));
    assert_eq!(found["conflicts"][0]["prefix"], "y");
}

#[test]
fn precedence_resolves_conflicts_without_changing_the_verdict() {
    let found = findings("%nonassoc '<'\n%%\ne : e '<' e | e '?' e | 'x' ;", Some("LALR(1)"));
    let counts = value!([found["member"], found["conflict_count"], found["resolved_by_precedence"]]);
    assert_eq!(counts, value!([false, 4, 1]));
    assert_eq!(found["conflicts"][0]["resolution"], Value::Null);
    assert_eq!(found["conflicts"][3]["resolution"], "error");
}

#[test]
fn useless_symbols_left_recursion_and_cycles_are_named() {
    let report = text(&grammar_of("S -> A | a | B C\nA -> S\nB -> b B\nC -> c\nD -> d"), None).unwrap();
    for line in
        ["B derives no word", "C is reached only beside", "D cannot be reached", "S, by S → A then A → S"]
    {
        assert!(report.contains(line), "{line} is not in {report}");
    }
}

#[test]
fn large_tables_are_summarised_and_conflicts_capped() {
    let operators: String = (0..40).map(|index| format!(" | E op{index} E")).collect();
    let report = text(&grammar_of(&format!("E -> x{operators}")), None).unwrap();
    assert!(report.contains("The table of 83 states is too large to print."), "{report}");
    assert!(report.contains("These are the first 10 of 1600 conflicts."), "{report}");
}
