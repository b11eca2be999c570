use super::Handout;
use crate::exercise::Exercise;
use crate::grading::results::Status;
use crate::grading::testing::{exercise, parse};
use crate::report::answer_file;
use crate::report::testing::{hand_in, shipped};

const AWKWARD: [&str; 20] = [
    "'|'", "'$'", "_", "{", "}", "%", "'\\'", "*", "**", "#", "&", "~", "^", "<", ">", "--", "[", "a_b",
    "','", "λ",
];

fn awkward(terminal: &str) -> Exercise {
    let questions = [
        "kind = 'sets'; ask = ['first', 'follow', 'predict']",
        "kind = 'table'; method = 'LL(1)'",
        "kind = 'table'; method = 'LL(2)'",
        "kind = 'automaton'; method = 'LR(1)'",
        "kind = 'table'; method = 'SLR(1)'",
        "kind = 'classify'; class = 'LR(0)'",
        "kind = 'classify'; class = 'LALR(1)'",
    ];
    exercise(&format!("S -> {terminal} S {terminal} x | y A\nA -> z {terminal} | ε"), &questions)
}

fn documents(handout: &Handout) -> [(&'static str, String); 2] {
    [("sample.md", handout.markdown()), ("sample.tex", handout.latex())]
}

fn assert_round_trip(exercise: &Exercise) {
    let mut faults = Vec::new();
    for (handout, wanted) in
        [(Handout::sheet(exercise), Status::Missing), (Handout::key(exercise), Status::Correct)]
    {
        for (name, text) in documents(&handout) {
            let result = hand_in(exercise, name, &text);
            faults.extend(result.unplaced.iter().map(|stray| format!("{stray:?}")));
            for (question, marked) in exercise.questions.iter().zip(&result.questions) {
                if marked.status != wanted && !(handout.is_key && question.is_manual()) {
                    let (id, status, source) = (&marked.id, marked.status, &marked.source);
                    let first = (marked.review.first(), marked.mistakes.first());
                    faults.push(format!("{name}: {id} is {status}, not {wanted}: {first:?}\n{source}"));
                }
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn shipped_sheets_are_missing_throughout_and_their_keys_earn_full_marks() {
    shipped().iter().for_each(assert_round_trip);
}

#[test]
fn awkward_terminals_survive_the_round_trip() {
    AWKWARD.iter().for_each(|terminal| assert_round_trip(&awkward(terminal)));
}

#[test]
fn a_prompt_of_several_lines_is_no_part_of_the_answer() {
    let prompt =
        "prompt = '''\nRecall 50% of week_2:\nS -> a S\nS -> b\n\nSo, is `a` in\nFIRST(S) = { a }?\n'''";
    let questions = [format!("kind = 'sets'; {prompt}"), format!("kind = 'manual'; {prompt}")];
    assert_round_trip(&exercise("S -> a S | b", &[&questions[0], &questions[1]]));
}

#[test]
fn a_sheet_filled_in_by_hand_is_marked() {
    let exercise = exercise("S -> a S | b", &["kind = 'sets'", "kind = 'table'; method = 'LL(1)'"]);
    for (name, sheet) in documents(&Handout::sheet(&exercise)) {
        let filled = sheet
            .replace("Name:", "Name: Sample Student")
            .replace("FIRST(S) =", "FIRST(S) = { a, b }")
            .replace("FOLLOW(S) =", "FOLLOW(S) = { $ }")
            .replace("| S |   |   |", "| S | 1 | 1 |")
            .replace("S  &    &    &", "S & 1 & 1 &");
        let result = hand_in(&exercise, name, &filled);
        let scores: Vec<_> = result.questions.iter().map(|question| question.score).collect();
        assert_eq!((result.name.as_deref(), scores), (Some("Sample Student"), vec![10.0, 5.0]), "{filled}");
    }
}

const SECRETIVE: &str = r#"
title = "Sums & <signs>"
[grammar.G]
rules = "E -> E + E | - E %prec NEG | n"
precedence = ["left +", "right NEG"]
[grammar.H]
rules = "Secret -> secret"
hidden = true
[[question]]
id = "1"
kind = "table"
method = "SLR(1)"
grammar = "G"
[[question]]
id = "2"
kind = "manual"
points = 2
rubric = [{ text = "Names the secret", points = 2 }]
"#;

#[test]
fn a_sheet_shows_precedence_and_neither_a_hidden_grammar_nor_a_rubric() {
    let exercise = parse(SECRETIVE).ok().unwrap();
    let (sheet, key) = (Handout::sheet(&exercise), Handout::key(&exercise));
    for text in [sheet.markdown(), sheet.latex(), sheet.html(), answer_file::template(&exercise)] {
        assert!(text.contains("left +") && text.contains("%prec NEG"), "{text}");
        assert!(!text.to_lowercase().contains("secret"), "{text}");
    }
    for text in [key.markdown(), key.latex(), key.html(), answer_file::solution(&exercise)] {
        assert!(text.contains("Names the secret"), "{text}");
    }
    assert_round_trip(&exercise);
}

#[test]
fn keys_look_as_they_did() {
    let exercise = parse(SECRETIVE).ok().unwrap();
    let key = Handout::key(&exercise);
    insta::assert_snapshot!("markdown", key.markdown());
    insta::assert_snapshot!("latex", key.latex());
    insta::assert_snapshot!("html", key.html().split_once("<body>").unwrap().1);
}
