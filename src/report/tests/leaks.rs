//! `hints` and `score` give no part of a reference answer away, in any format.

use crate::exercise::{Exercise, Feedback};
use crate::grading::results::{QuestionResult, StudentResult};
use crate::grading::testing::{exercise, grade};
use crate::marking::exhibit::{Figure, Piece};
use crate::report::testing::shipped;
use crate::report::{answer_file, escape, html, json, text};

const CANARY: &str = "canary";

fn renderings(exercise: &Exercise, result: &StudentResult, level: Feedback) -> [String; 3] {
    let shown = result.disclosed(level);
    let page = html::student(exercise, &shown);
    // The grammar above the questions is no secret.
    let questions = page.split_once("<main>").unwrap().1.to_owned();
    [text::student(exercise, &shown), questions, json::single("", &shown).unwrap()]
}

/// The solution with some lines left out, and some words dropped or exchanged.
fn spoiled(solution: &str, seed: u64) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut spoil = |line: &str| {
        let mut words: Vec<_> = line.split(' ').collect();
        let is_content = |at: &usize| !["", "|", "→", "=", "{", "}", "on", "goto"].contains(&words[*at]);
        let places: Vec<_> = (3..words.len()).filter(is_content).collect();
        let (one, other) = (random.choice(&places).copied(), random.choice(&places).copied());
        match (random.u8(..16), one.zip(other)) {
            _ if !line.starts_with("  ") || line.contains("---") => {}
            (0..8, _) if line.contains("answer: yes") => return "  answer: no".to_owned(),
            (0..8, _) if line.contains("answer: no") => return "  answer: yes".to_owned(),
            (0, _) => return "  ".to_owned(),
            (1 | 2, Some((one, _))) => words[one] = "",
            (3, Some((one, other))) => words.swap(one, other),
            _ => {}
        }
        words.join(" ")
    };
    let lines = solution.lines().map(&mut spoil).filter(|line| line != "  ");
    lines.collect::<Vec<_>>().join("\n")
}

fn wrong_results(exercise: &Exercise) -> impl Iterator<Item = StudentResult> {
    let solution = answer_file::solution(exercise);
    (0..6).map(move |seed| grade(exercise, &spoiled(&solution, seed)))
}

/// Overwrites everything that is made from the reference answer.
fn plant_canaries(question: &mut QuestionResult) {
    for mistake in &mut question.mistakes {
        (mistake.message, mistake.reason) = (CANARY.to_owned(), Some(CANARY.to_owned()));
    }
    question.notes.iter_mut().filter(|note| note.reveals).for_each(|note| note.message = CANARY.to_owned());
    for exhibit in &mut question.exhibits {
        if exhibit.reveals {
            exhibit.caption = CANARY.to_owned();
        }
        let pieces: Vec<&mut Piece> = match &mut exhibit.figure {
            Figure::Table(table) => table.rows.iter_mut().flatten().collect(),
            Figure::Diagram(diagram) => {
                let of_nodes =
                    diagram.nodes.iter_mut().flat_map(|node| node.items.iter_mut().chain([&mut node.label]));
                of_nodes.chain(diagram.edges.iter_mut().map(|edge| &mut edge.label)).collect()
            }
            Figure::Trees(_) => Vec::new(),
        };
        pieces
            .into_iter()
            .filter_map(|piece| piece.expected.as_mut())
            .for_each(|right| *right = CANARY.to_owned());
    }
}

#[test]
fn what_is_shown_does_not_depend_on_the_right_values() {
    for exercise in shipped() {
        let mut faulty = 0;
        for result in wrong_results(&exercise).take(3) {
            let mut planted = result.clone();
            planted.questions.iter_mut().for_each(plant_canaries);
            for level in [Feedback::Score, Feedback::Hints] {
                assert_eq!(renderings(&exercise, &result, level), renderings(&exercise, &planted, level));
            }
            let full = renderings(&exercise, &planted, Feedback::Full);
            faulty += usize::from(full.iter().all(|report| report.contains(CANARY)));
        }
        assert!(faulty > 0, "{}: no answer was wrong", exercise.title);
    }
}

/// The words of a right value that the student did not write there.
fn news(piece: &Piece) -> Vec<&str> {
    fn members(text: &str) -> Vec<&str> {
        match text.strip_prefix("{ ").and_then(|set| set.strip_suffix(" }")) {
            Some(set) => set.split(", ").collect(),
            None => vec![text],
        }
    }
    let mut right = members(piece.correction().unwrap_or_default());
    right.retain(|member| !member.is_empty() && !members(&piece.text).contains(member));
    right
}

#[test]
fn no_hint_quotes_the_right_value_of_its_place() {
    let mut checked = 0;
    for exercise in shipped() {
        for question in wrong_results(&exercise).flat_map(|result| result.questions) {
            for piece in question.exhibits.iter().flat_map(|exhibit| exhibit.figure.pieces()) {
                for hint in piece.mistakes.iter().map(|&index| &question.mistakes[index].hint) {
                    let quotes = |right: &str| {
                        escape::spans(hint).any(|span| span == (true, right))
                            || right.len() > 6 && hint.contains(right)
                    };
                    assert!(!news(piece).into_iter().any(quotes), "{}: {hint} for {piece:?}", exercise.title);
                    checked += 1;
                }
            }
        }
    }
    assert!(checked > 100, "{checked}");
}

#[test]
fn two_grammars_with_different_answers_give_the_same_hints() {
    let cases = [
        (["S -> a | b c", "S -> a | c b"], "kind = 'sets'; ask = ['first']", "FIRST(S) = { a }"),
        (
            ["S -> a | b", "S -> b | a"],
            "kind = 'table'; method = 'LL(1)'",
            "| | a | b |\n  |-|-|-|\n  | S | 7 | 7 |",
        ),
        (
            ["S -> a S | a b | a c | a", "S -> b S | b c | b a | b"],
            "kind = 'classify'; class = 'LL(1)'",
            "yes",
        ),
        (
            ["S -> a b", "S -> b a"],
            "kind = 'automaton'; method = 'LR(0)'",
            "I0:\n    S' -> . S\n    on S goto I1\n  I1:\n    S' -> S .",
        ),
    ];
    for (grammars, keys, answer) in cases {
        let shown = |level| {
            grammars.map(|rules| {
                let exercise = exercise(rules, &[keys]);
                renderings(&exercise, &grade(&exercise, &format!("1: |\n  {answer}\n")), level)
            })
        };
        let ([one, other], [first, second]) = (shown(Feedback::Hints), shown(Feedback::Full));
        assert_eq!(one, other);
        assert_ne!(first, second, "{keys}");
    }
}

#[test]
fn a_score_says_nothing_of_mistakes() {
    for exercise in shipped() {
        for result in wrong_results(&exercise).take(2) {
            let [text, page, json] = renderings(&exercise, &result, Feedback::Score);
            assert!(!text.contains('⟦') && !page.contains("<figure") && !json.contains("\"code\""), "{text}");
        }
    }
}

#[test]
fn no_level_shows_a_hidden_grammar() {
    let toml = "[grammar.G]\nrules = 'Secret -> a Secret b | c'\nhidden = true\n\
                [[question]]\nid = '1'\nkind = 'rewrite'\nrequire = ['LL(1)']";
    let exercise = crate::grading::testing::parse(toml).ok().unwrap();
    for answer in ["S -> a S | c", "S -> a S b | c | a c b", "S -> a a S b b | c | a c b", "S ->> ("] {
        let result = grade(&exercise, &format!("1: |\n  {answer}\n"));
        let json = json::single("", &result).unwrap();
        for report in [text::student(&exercise, &result), html::student(&exercise, &result), json] {
            assert!(!report.contains("Secret"), "{report}");
        }
    }
}
