//! Reading a student's grammar out of what they wrote around it.

use crate::grading::results::Status;
use crate::grading::testing::{exercise, grade, mark};

const GIVEN: &str = "E -> E + T | T\nT -> id | id ( E )";
const HALFWAY: &str = "E -> T E'\nE' -> + T E' | ε\nT -> id | id ( E )";
const RIGHT: &str = "E -> T E'\nE' -> + T E' | ε\nT -> id T'\nT' -> ( E ) | ε";
const QUESTION: &str = r#"kind = "rewrite"; require = ["LL(1)"]"#;

fn expect(status: Status, answers: &[&str]) {
    let exercise = exercise(GIVEN, &[QUESTION]);
    let filled = answers
        .iter()
        .map(|answer| answer.replace("GIVEN", GIVEN).replace("HALFWAY", HALFWAY).replace("RIGHT", RIGHT));
    let results = filled.map(|answer| (mark(&exercise, &answer), answer));
    let others: Vec<_> = results
        .filter(|(result, _)| result.status != status)
        .map(|(result, answer)| {
            format!("{answer}\n{:?} {:?} {:?}\n", result.status, result.review, result.mistakes)
        })
        .collect();
    assert!(others.is_empty(), "{}", others.join("\n"));
}

#[test]
fn prose_and_quoted_rules_are_passed_over() {
    expect(
        Status::Correct,
        &[
            "The rule E -> E + T is left-recursive, so:\nRIGHT\nThis is LL(1).",
            "Original:\nGIVEN\nMine:\nRIGHT",
            "GIVEN\n\nRIGHT",
            "GIVEN\nRIGHT",
            "RIGHT\nFor comparison, we were handed\nGIVEN",
            "RIGHT\nThe trouble was in\nE -> E + T",
            "Use the scheme\nA -> Aα | β\nRIGHT",
            "E -> E + T is left-recursive.\nRIGHT",
            "RIGHT\nCheck:\nE ⇒ T E' ⇒ id T' E'\nFIRST(E) = { id }",
            "Answer: E -> T E'\nE' -> + T E' | ε   (the new tail)\nT -> id T'   # factored\nT' -> ( E ) | ε",
        ],
    );
}

#[test]
fn later_steps_replace_earlier_ones() {
    expect(
        Status::Correct,
        &[
            "Step 1:\nHALFWAY\nStep 2:\nRIGHT",
            "Remove left recursion:\nHALFWAY\nLeft factor:\nT -> id T'\nT' -> ( E ) | ε",
            "E -> E + T | T\nbecomes\nE -> T E'\nE' -> + T E' | ε\nand\nT -> id | id ( E )\nbecomes\nT -> id T'\nT' -> ( E ) | ε",
            "HALFWAY\nFinal grammar:\nRIGHT",
            "E -> T ???\nFinal grammar:\nRIGHT",
            "RIGHT\nor\nE -> T R\nR -> + E | ε\nT -> id C\nC -> ( E ) | ε",
        ],
    );
    expect(Status::Partial, &["RIGHT\nFinal answer:\nHALFWAY"]);
}

#[test]
fn rules_may_be_laid_out_in_many_ways() {
    expect(
        Status::Correct,
        &[
            "E→TE'\nE'→+TE'|ε\nT→idT'\nT'→(E)|ε",
            "E -> T E', E' -> + T E' | λ, T -> id T', T' -> ( E ) | λ",
            "E -> T E'\n\nE' -> + T E'\n\nT -> id T'\n\nT' -> ( E )\n   | ε\n\nE' -> ε",
            "E = T R\nR = + T R | eps\nT = id C\nC = ( E ) | eps",
            "E => T R\nR => + T R | eps\nT => id C\nC => ( E ) | eps",
            "<E> ::= <T> <R>\n<R> ::= + <T> <R> | ε\n<T> ::= id <C>\n<C> ::= ( <E> ) | ε",
            "| n | rule |\n|-|-|\n| 1 | E -> T R |\n| 2 | R -> + T R |\n| 3 | R -> ε |\n| 4 | T -> id C |\n| 5 | C -> ( E ) |\n| 6 | C -> ε |",
            "| before | after |\n|-|-|\n| E -> E + T | E -> T R |\n| E -> T | R -> + T R |\n| T -> id | R -> ε |\n| T -> id ( E ) | T -> id C |\n| | C -> ( E ) |\n| | C -> ε |",
            "RIGHT\n\n| | id | + | $ |\n|-|-|-|-|\n| E | E -> T E' | | |\n| E' | | E' -> + T E' | E' -> ε |",
        ],
    );
}

#[test]
fn scripts_may_give_a_list_or_a_map() {
    let exercise = exercise("S -> S a | b", &[QUESTION]);
    for yaml in [
        "1:\n  - S -> b R\n  - R -> a R | ε",
        "1:\n  S: b R\n  R: a R | ε",
        "1:\n  S: [b R]\n  R: [a R, ε]",
        "1:\n  rules: |\n    S -> b R\n    R -> a R | ε",
    ] {
        let result = grade(&exercise, yaml).questions.remove(0);
        assert_eq!(result.status, Status::Correct, "{yaml}: {:?}", result.review);
    }
}

#[test]
fn the_start_symbol_need_not_come_first() {
    expect(
        Status::Correct,
        &[
            "T -> id T'\nT' -> ( E ) | ε\nE -> T E'\nE' -> + T E' | ε",
            "S' -> E $\nRIGHT",
            "RIGHT\nS' -> E $",
            "Goal -> E\nRIGHT",
            "X -> Y R\nR -> + Y R | ε\nY -> id C\nC -> ( X ) | ε",
        ],
    );
}

#[test]
fn what_is_in_doubt_goes_to_review() {
    expect(
        Status::Review,
        &[
            "HALFWAY\n\nRIGHT",
            "RIGHT\nor maybe\nHALFWAY",
            "E -> T E'\nE' -> + T E' | ε\nT -> ident T'\nT' -> ( E ) | ε",
            "E -> T E'\nT -> id T'\nT' -> ( E ) | ε",
            "E -> T E'\nE' -> ε\nand also E' -> + T E'\nT -> id T'\nT' -> ( E ) | ε",
            "It cannot be done.",
        ],
    );
}

#[test]
fn a_given_nonterminal_without_a_rule_never_becomes_a_terminal() {
    let exercise = exercise("S -> S A | b\nA -> a", &[QUESTION]);
    assert_eq!(mark(&exercise, "S -> b R\nR -> A R | ε").status, Status::Review);
    assert_eq!(mark(&exercise, "S -> b R\nR -> A R | ε\nThe rest is unchanged.").status, Status::Correct);
    assert_eq!(mark(&exercise, "S -> b R\nR -> A | ε").mistake_codes(), ["missing-word"]);
}
