//! `design`.

use crate::exercise::Exercise;
use crate::grading::results::Status;
use crate::grading::testing::{grade, mark, marks, parse};
use crate::report::answer_file;

fn toml(require: &str) -> String {
    format!("[[question]]\nid = \"1\"\nkind = \"design\"\npoints = 10\nrequire = [{require}]\n")
}

fn design(require: &str) -> Exercise {
    parse(&toml(require)).unwrap_or_else(|problems| panic!("{}", problems[0].message))
}

#[test]
fn any_grammar_with_the_properties_is_right_and_half_of_them_earn_nothing() {
    let exercise = design(r#""SLR(1)", "not LL(1)", "no unit rules""#);
    for (answer, score, codes) in [
        ("L -> L x | y", 10.0, &[][..]),
        ("My grammar:\nS -> aSb | ab\nIt has a common prefix.", 10.0, &[]),
        ("S -> S a | B\nB -> b", 5.0, &["unit-rule"]),
        ("S -> a", 0.0, &["no-conflict"]),
        ("S -> S S | a", 0.0, &["conflict"]),
        ("S -> S a", 0.0, &["no-words"]),
    ] {
        let result = mark(&exercise, answer);
        assert_eq!((result.score, &result.mistake_codes()[..]), (score, codes), "{answer}");
    }
}

#[test]
fn a_conflict_among_useless_rules_is_for_a_person_to_judge() {
    assert_eq!(mark(&design(r#""not LL(1)""#), "S -> a\nX -> b | b c").status, Status::Review);
}

#[test]
fn solve_tells_close_classes_apart() {
    for require in [
        r#""LR(1)", "not LALR(1)""#,
        r#""LALR(1)", "not SLR(1)""#,
        r#""LL(1)", "not LALR(1)""#,
        r#""LL(2)", "not strong LL(2)""#,
        r#""LR(2)", "not LR(1)""#,
        r#""LL(3)", "not LL(2)""#,
        r#""SLR(1)", "not LR(0)", "CNF""#,
        r#""ambiguous", "left factored""#,
    ] {
        let exercise = design(require);
        assert_eq!(grade(&exercise, &answer_file::solution(&exercise)).score, 10.0, "{require}");
    }
}

#[test]
fn impossible_requirements_are_errors() {
    for (require, cause) in
        [(r#""SLR(1)", "not LR(1)""#, "no grammar is"), (r#""precedence""#, "`rewrite`"), ("", "list what")]
    {
        assert!(parse(&toml(require)).err().unwrap()[0].message.contains(cause), "{require}");
    }
}

#[test]
fn later_questions_are_marked_on_the_designed_grammar() {
    let sets = "[[question]]\nid = \"2\"\nkind = \"sets\"\nbuilds_on = [\"1\"]";
    let exercise = parse(&(toml(r#""not LL(1)""#) + sets)).ok().unwrap();
    let status = |sets| marks(&exercise, &["L -> L x | y", sets])[1].status;
    assert_eq!(status("FIRST(L) = {y}\nFOLLOW(L) = {x, $}"), Status::Correct);
    assert_eq!(status("FIRST(L) = {y}\nFOLLOW(L) = {$}"), Status::Partial);
}
