//! CYK, registers, choices, and the students' copy.

use crate::grading::results::Status;
use crate::grading::testing::{exercise, mark, marks, parse};

const CNF: &str = "S -> A B | A T\nT -> S B\nA -> a\nB -> b";
const CYK: &str = "kind = 'cyk'; input = 'aabb'";

#[test]
fn a_cyk_table_is_right_in_any_usual_layout() {
    for table in [
        "|4|S| | | |\n|-|-|-|-|-|\n|3|-|T| | |\n|2|-|S|-| |\n|1|A|A|B|B|\n| |a|a|b|b|",
        "| |1|2|3|4|\n|-|-|-|-|-|\n|1|A|∅|∅|S|\n|2| |A|S|T|\n|3| | |B|∅|\n|4| | | |B|",
        "| |1|2|3|4|\n|-|-|-|-|-|\n|a|A| | |S|\n|a|A|S|T| |\n|b|B| | | |\n|b|B| | | |",
        "{S}\n{} {T}\n{} {S} {}\n{A} {A} {B} {B}\na a b b",
        "X11 = {A}, X22 = {A}, X33 = {B}, X44 = {B}\nX[2,3] = {S}\nX[2,4] = {T}\nX[1,4] = {S}",
        "a: A\nb: B\nab: S\nabb: T\naabb: S",
    ] {
        let result = mark(&exercise(CNF, &[CYK]), &format!("{table}\n\nSo the word is in the language."));
        assert_eq!(result.status, Status::Correct, "{table}\n{result:?}");
    }
}

#[test]
fn a_cyk_slip_is_charged_once_but_stopping_early_does_not_pay() {
    let question = exercise(CNF, &[CYK]);
    let slip = mark(&question, "{}\n{} {}\n{} {S} {}\n{A} {A} {B} {B}\nno");
    assert_eq!((slip.mistake_codes(), slip.note_codes()), (vec!["missing-cell"], vec!["carried"]));
    assert_eq!(mark(&question, "{A} {A} {B} {B}\nno").score, 5.0, "4 of 7 cells and a verdict");
    assert_eq!(mark(&question, "{S}\n{} {Q}\n{} {S} {}\n{A} {A} {B} {B}\nyes").status, Status::Review);
}

#[test]
fn a_cyk_table_builds_on_the_own_normal_form() {
    let both = exercise(
        "S -> a S b | a b",
        &["kind = 'rewrite'; require = ['CNF']", &format!("{CYK}; builds_on = ['1']")],
    );
    let own = "S -> X Y | Z Y\nZ -> X S\nX -> a\nY -> b";
    let results = marks(&both, &[own, "{S}\n{Z} {}\n{} {S} {}\n{X} {X} {Y} {Y}\nyes"]);
    assert_eq!([results[0].status, results[1].status], [Status::Correct; 2]);
}

#[test]
fn registers_are_counted_by_the_exercises_convention() {
    let count = |keys: &str, answer| {
        mark(&exercise(CNF, &[&format!("kind = 'registers'; expression = 'a+b+c+d'{keys}")]), answer)
    };
    assert_eq!(
        [count("", "It needs two registers.").status, count("; right_leaf = false", "1").status],
        [Status::Correct; 2]
    );
    assert_eq!(count("", "4").diagnosis_codes(), ["chain-counted"]);
    assert_eq!(count("", "1").diagnosis_codes(), ["right-leaf-convention"]);
    assert_eq!(count("", "2 or 3").status, Status::Review);
}

#[test]
fn any_expression_with_the_need_passes_and_a_chain_is_diagnosed() {
    let question = exercise(CNF, &["kind = 'registers'; needs = 3"]);
    for right in ["a*b+c*d", "x = (a *b* c) / (d - 1)"] {
        assert_eq!(mark(&question, right).status, Status::Correct, "{right}");
    }
    let chain = mark(&question, "((a+b)+c)+d");
    assert_eq!((chain.status, chain.diagnosis_codes()), (Status::Wrong, vec!["chain-counted"]));
    assert_eq!(mark(&question, "(a+b").status, Status::Review);
}

#[test]
fn every_set_of_options_scores_by_its_hits_and_false_alarms() {
    let question = exercise(
        CNF,
        &["kind = 'choice'; options = ['red', 'green', 'blue', 'grey', 'pink']; answer = ['a', 'blue']"],
    );
    for ticks in 1..32_usize {
        let chosen: Vec<_> = (0..5).filter(|option| ticks >> option & 1 == 1).collect();
        let names =
            [["a", "b", "c", "d", "e"], ["1", "2", "3", "4", "5"], ["Red", "green", "blue", "grey", "pink"]]
                [ticks % 3];
        let answer = chosen.iter().map(|&option| names[option]).collect::<Vec<_>>().join(", ");
        let points: f64 =
            chosen.iter().map(|option| if [0, 2].contains(option) { 5.0 } else { -10.0 / 3.0 }).sum();
        assert!((mark(&question, &answer).score - points.max(0.0)).abs() < 0.01, "{answer}");
    }
    assert_eq!(mark(&question, "[x] a) red\n[ ] b) green\n[x] c) blue").status, Status::Correct);
    assert_eq!(["not b", "a) green"].map(|answer| mark(&question, answer).status), [Status::Review; 2]);
}

#[test]
fn truths_and_short_texts_are_read_tolerantly_and_never_guessed() {
    let keys = [
        "answer = false",
        "answer = ['SSA', 'static single assignment']",
        "answer = 'SSA'; unlisted = 'wrong'",
    ];
    let questions =
        exercise(CNF, &keys.map(|keys| format!("kind = 'choice'; {keys}")).each_ref().map(String::as_str));
    let statuses = |answers: [&str; 3]| {
        marks(&questions, &answers).iter().map(|result| result.status).collect::<Vec<_>>()
    };
    assert_eq!(statuses(["False, by Rice.", "Static single-assignment.", "ssa"]), [Status::Correct; 3]);
    assert_eq!(statuses(["yes", "SSA form", "CPS"]), [Status::Wrong, Status::Review, Status::Wrong]);
}

#[test]
fn the_students_copy_holds_no_secret_and_says_what_it_cannot_check() {
    let original = parse(
        "# SECRET comment\n[grammar.G]\nrules = 'S -> S a | b'\n[grammar.H]\nhidden = true\nrules = 'SECRET -> c SECRET | c'\n\
         [[question]]\nid = '1'\nkind = 'choice'\noptions = ['x', 'y']\nanswer = 'y'\nexplanation = 'SECRET'\n\
         [[question]]\nid = '2'\nkind = 'rewrite'\ngrammar = 'H'\nprompt = 'One or more c.'\n\
         [[question]]\nid = '3'\nkind = 'sets'\nbuilds_on = ['2']\n\
         [[question]]\nid = '4'\nkind = 'rewrite'\ngrammar = 'G'\nrequire = ['LL(1)']\nsolution = \"S -> b SECRET\\nSECRET -> a SECRET | ε\"\n\
         [[question]]\nid = '5'\nkind = 'manual'\nrubric = ['SECRET']",
    );
    let copy = original.unwrap().student_copy(&|name| Err(name.to_owned())).unwrap();
    assert!(!copy.contains("SECRET") && !copy.contains("answer =") && copy.contains("b) y"), "{copy}");
    let results =
        marks(&parse(&copy).unwrap(), &["b", "S -> c S | c", "FIRST(S) = {c}", "S -> b R\nR -> a R | ε"]);
    assert!(results[..3].iter().all(|result| result.review[0].message.contains("cannot be self-checked")));
    assert_eq!(results[3].status, Status::Correct);
}

#[test]
fn a_quoted_option_is_not_taken_for_the_restated_question() {
    let question =
        exercise(CNF, &["kind = 'choice'; options = ['every such grammar is regular', 'no']; answer = 'a'"]);
    assert_eq!(mark(&question, "Every such grammar is regular.").status, Status::Correct);
}

#[test]
fn an_option_set_in_bold_on_the_sheet_is_not_called_missing() {
    let question = exercise(CNF, &["kind = 'choice'; options = ['red', 'green']; answer = 'a'"]);
    let status = |first| mark(&question, &format!("Choose one:\n- a) {first}\n- b) green")).status;
    assert_eq!([status("red"), status("**red**")], [Status::Missing, Status::Review]);
}
