//! Answers as scripts write them, in lists within lists, and traces of the stack alone.

use crate::grading::results::Status::{self, Correct, Partial, Review, Wrong};
use crate::grading::testing::{exercise, grade};

const NESTED: &str = "S -> a S b | ε";
const LL_TABLE: &str = "kind = 'table'; method = 'LL(1)'";

fn check(rules: &str, question: &str, answers: &[(&str, Status)]) {
    let exercise = exercise(rules, &[question]);
    let mut report = String::new();
    for (answer, status) in answers {
        let result = grade(&exercise, &format!("1: {}\n", answer.replace('\n', "\n  "))).questions.remove(0);
        if result.status != *status {
            report +=
                &format!("{answer}\n{:?} {:?} {:?}\n", result.status, result.mistake_codes(), result.review);
        }
    }
    assert!(report.is_empty(), "{report}");
}

#[test]
fn an_inner_list_is_a_right_side() {
    check(
        "S -> S x | y",
        "kind = 'rewrite'; require = ['LL(1)']",
        &[
            (r#"{"S": [["y", "R"]], "R": [["x", "R"], []]}"#, Correct),
            (r#"{"S": [["y"], ["y", "R"]], "R": [["x", "R"], ["x", "x"]]}"#, Wrong),
            ("\nS:\n- [y, Rest]\nRest:\n- [x, Rest]\n- []", Correct),
            (r#"{"S": ["y", "R"], "R": [["x", "R"], []]}"#, Review),
        ],
    );
    check(
        "S -> S '|' x | x ; | y",
        "kind = 'rewrite'; require = ['LL(1)']",
        &[(r#"{"S": [["y", "R"], ["x", ";", "R"]], "R": [["|", "x", "R"], []]}"#, Correct)],
    );
}

#[test]
fn an_inner_list_is_a_member_of_a_set() {
    check(
        NESTED,
        "kind = 'sets'; k = 2; ask = ['first']",
        &[
            ("{first: {S: [[a, a], [a, b], []]}}", Correct),
            ("\nFIRST(S): [[a, a], [a, b], []]", Correct),
            ("{first: {S: [[a, a], [a, b]]}}", Partial),
        ],
    );
}

#[test]
fn a_cell_may_list_the_symbols_of_its_rules() {
    check(
        NESTED,
        LL_TABLE,
        &[
            ("{S: {a: [[a, S, b]], b: [[]], $: [[]]}}", Correct),
            ("{S: {a: [[a, S, b]], b: [[]], $: []}}", Partial),
            ("{S: {a: [a, S, b], b: [ε], $: [ε]}}", Correct),
            ("\nS:\n  a: [a, S, b]\n  b: [ε]\n  $: [ε]", Correct),
            (r#"[["", a, b, $], [S, [[a, S, b]], [[]], [[]]]]"#, Correct),
            (r#"[["", a, b, $], [S, [a, S, b], [ε], [ε]]]"#, Correct),
        ],
    );
    check(
        "S -> A | B | A B\nA -> a\nB -> a",
        LL_TABLE,
        &[("{S: {a: [A, B]}, A: {a: [a]}, B: {a: [a]}}", Review)],
    );
}

#[test]
fn an_empty_cell_is_reviewed_only_where_it_may_be_epsilon() {
    check(
        NESTED,
        LL_TABLE,
        &[
            (r#"{S: {a: a S b, b: "", $: ""}}"#, Review),
            ("{S: {a: [a, S, b], b: [], $: []}}", Review),
            (r#"{S: {a: a S b, b: ε, $: ""}}"#, Partial),
            (r#"{S: {a: S -> a S b, b: "", $: ""}}"#, Partial),
        ],
    );
    check("S -> a S | b", LL_TABLE, &[(r#"{S: {a: a S, b: b, $: ""}}"#, Correct)]);
}

#[test]
fn each_list_of_items_is_a_state() {
    check(
        "S -> a b",
        "kind = 'automaton'; method = 'LR(0)'; transitions = false",
        &[
            (r#"[["S' -> . S", "S -> . a b"], ["S' -> S ."], ["S -> a . b"], ["S -> a b ."]]"#, Correct),
            ("\n- [S' -> . S, S -> . a b]\n- [S' -> S .]\n- [S -> a . b]\n- [S -> a b .]", Correct),
            (r#"[["S' -> . S", "S -> . a b"], ["S' -> S ."], ["S -> a . b"]]"#, Partial),
        ],
    );
    check(
        "S -> a",
        "kind = 'automaton'; method = 'LR(1)'; transitions = false",
        &[(r#"[[["S' -> . S", $], ["S -> . a", $]], [["S' -> S .", $]], [["S -> a .", $]]]"#, Correct)],
    );
}

#[test]
fn a_trace_may_give_one_stack_to_a_line() {
    check(
        NESTED,
        "kind = 'trace'; method = 'LL(1)'; input = 'a b'",
        &[
            ("|\nS $\na S b $\nS b $\nb $\n$", Correct),
            ("|\nStack\n$ S\n$ b S a\n$ b S\n$ b\n$\naccept", Correct),
            ("|\nS $\na S b $\nS b $\na $\n$", Partial),
            (r#"["S $", "a S b $", "S b $", "b $", "$"]"#, Correct),
            ("[[S, $], [a, S, b, $], [S, b, $], [b, $], [$]]", Correct),
        ],
    );
    check(
        "E -> E + n | n",
        "kind = 'trace'; method = 'SLR(1)'; input = 'n + n'",
        &[
            ("|\n0\n0 n 2\n0 E 1\n0 E 1 + 3\n0 E 1 + 3 n 4\n0 E 1", Correct),
            ("|\n$\n$ n\n$ E\n$ E +\n$ E + n\n$ E", Correct),
            ("|\n$\n$ n\n$ E\n$ E + n\n$ E", Partial),
        ],
    );
}
