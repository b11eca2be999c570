use crate::grading::results::Status;
use crate::grading::testing::{exercise, mark, marks};

const RULES: &str = "S -> A B c\nA -> a | ε\nB -> b A | ε";
const FIRST: &str = "FIRST(S) = {a, b, c}\nFIRST(A) = {a, ε}\nFIRST(B) = {b, ε}\n";
const FOLLOW: &str = "FOLLOW(S) = {$}\nFOLLOW(A) = {b, c}\nFOLLOW(B) = {c}\n";
const SETS: &str = "kind = 'sets'";

#[test]
fn each_wrong_element_costs_one_of_the_size() {
    let answer = format!("{FIRST}{}", FOLLOW.replace("{c}", "{a}"));
    let result = mark(&exercise(RULES, &[SETS]), &answer);
    assert_eq!(result.mistake_codes(), ["missing-element", "extra-element"]);
    assert_eq!(result.score, 8.18, "2 of 11 entries");
    assert_eq!(result.mistakes[0].reason.as_deref(), Some("S ⇒ A B c, where `c` follows B."));
}

#[test]
fn follow_is_carried_from_a_wrong_first() {
    let answer = format!("{}{}", FIRST.replace("{b, ε}", "{b}"), FOLLOW);
    assert_eq!(mark(&exercise(RULES, &[SETS]), &answer).mistakes.len(), 1, "simply right");
    let answer = format!("{}{}", FIRST.replace("{b, ε}", "{a, b, ε}"), FOLLOW.replace("{b, c}", "{a, b, c}"));
    let result = mark(&exercise(RULES, &[SETS]), &answer);
    assert_eq!((result.mistakes.len(), result.note_codes()), (1, vec!["carried"]));
}

#[test]
fn follow_is_carried_from_an_earlier_question() {
    let both = exercise(
        RULES,
        &["kind = 'sets'; ask = ['first']", "kind = 'sets'; ask = ['follow']; builds_on = ['1']"],
    );
    let results =
        marks(&both, &[&FIRST.replace("{b, ε}", "{a, b, ε}"), &FOLLOW.replace("{b, c}", "{a, b, c}")]);
    assert_eq!([results[0].status, results[1].status], [Status::Partial, Status::Correct]);
}

#[test]
fn first_may_leave_epsilon_to_nullability() {
    let bare = FIRST.replace(", ε", "");
    let first = exercise(RULES, &["kind = 'sets'; ask = ['first']"]);
    assert_eq!(mark(&first, &bare).mistakes.len(), 2);
    assert_eq!(mark(&first, &format!("nullable = {{A, B}}\n{bare}")).status, Status::Correct);
    assert_eq!(mark(&first, &format!("nullable = {{A}}\n{bare}")).mistakes.len(), 1);
    let without = exercise(RULES, &["kind = 'sets'; ask = ['first']; epsilon = false"]);
    assert_eq!([&bare, FIRST].map(|answer| mark(&without, answer).status), [Status::Correct; 2]);
}

#[test]
fn a_slip_in_nullable_is_charged_once() {
    let all = exercise(RULES, &["kind = 'sets'; ask = ['nullable', 'first']"]);
    let result = mark(&all, "nullable = {A}\nFIRST(S) = {a, b}\nFIRST(A) = {a, ε}\nFIRST(B) = {b}");
    assert_eq!(result.mistake_codes(), ["missing-nullable"]);
}

#[test]
fn follow_may_stop_short_in_place_of_an_end_marker() {
    let result = mark(&exercise(RULES, &[SETS]), &format!("{FIRST}{}", FOLLOW.replace('$', "ε")));
    assert_eq!(result.status, Status::Correct);
}

#[test]
fn misunderstandings_are_named() {
    let sums = exercise("E -> T R\nR -> + T R | ε\nT -> ( E ) | n", &["kind = 'sets'; ask = ['follow']"]);
    for (e, r, t, code) in [
        (")", ")", "+, )", "end-marker-forgotten"),
        ("), $", "), $", "+, ), $, ε", "epsilon-in-follow"),
        ("), $", "), $", "+", "nullable-ignored"),
        ("), $", "", "+", "follow-not-inherited"),
        ("), $", "$", "+, $", "one-pass"),
        ("), $, n", "$", "+, $", "one-pass"),
    ] {
        let result = mark(&sums, &format!("FOLLOW(E) = {{{e}}}\nFOLLOW(R) = {{{r}}}\nFOLLOW(T) = {{{t}}}"));
        assert_eq!(result.diagnosis_codes(), [code]);
    }
    let slip = mark(&sums, "FOLLOW(E) = {), $}\nFOLLOW(R) = {)}\nFOLLOW(T) = {+, ), $}");
    assert_eq!(slip.diagnosis_codes(), [""; 0]);
}

#[test]
fn both_readings_of_useless_symbols_pass() {
    let useless = exercise("S -> a | b U\nU -> U c", &["kind = 'sets'; ask = ['first']; of = ['S']"]);
    let status = |answer| mark(&useless, answer).status;
    assert_eq!(["FIRST(S) = {a}", "FIRST(S) = {a, b}"].map(status), [Status::Correct; 2]);
    assert_eq!(status("FIRST(S) = {b}"), Status::Partial);
    assert!(useless.warnings().iter().any(|warning| warning.message.contains("both are accepted")));
}
