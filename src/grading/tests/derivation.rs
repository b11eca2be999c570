use crate::analysis::symbols::ShortestWords;
use crate::analysis::tests::random;
use crate::exercise::Exercise;
use crate::grading::results::Status;
use crate::grading::testing::{exercise, grade, mark};
use crate::grammar::Symbol;
use crate::report::answer_file;

const TERMS: &str = "E -> E + T | T\nT -> id | ( E )";
const SUMS: &str = "E -> E + E | n";

fn derivation(rules: &str, keys: &str) -> Exercise {
    exercise(rules, &[&format!("kind = 'derivation'; {keys}")])
}

fn assert_right(question: &Exercise, answers: &[&str]) {
    for answer in answers {
        let result = mark(question, answer);
        assert_eq!(result.status, Status::Correct, "{answer}\n{:?} {:?}", result.mistakes, result.review);
    }
}

fn assert_faults(question: &Exercise, answer: &str, score: f64, codes: &[&str]) {
    let result = mark(question, answer);
    assert_eq!(
        (result.score, &result.mistake_codes()[..], result.review.len()),
        (score, codes, 0),
        "{answer}"
    );
}

#[test]
fn a_derivation_is_read_in_its_usual_forms() {
    assert_right(
        &derivation(TERMS, "input = 'id + id'"),
        &[
            "E ⇒ E + T ⇒ T + T ⇒ id + T ⇒ id + id",
            "E=>E+T=>T+T=>id+T=>id+id.",
            "E -> E+T -> T+T -> id+T -> id+id",
            "Leftmost: E ⇒lm E+T ⇒_{lm} T+T =lm=> id+T ⇒ lm id+id",
            "E\nE + T\nT + T\nid + T\nid + id",
            "1. E\n2. E + T\n3. T + T\n4. id + T\n5. id + id",
            "E => E + T   (E -> E + T)\n=> T + T [2]\n=> id + T  by rule 3\n=> id + id T -> id",
            "E -> E + T    E -> E + T\n-> T + T (E -> T)\n-> id + T\n-> id + id // done",
            "E => E + T\nE => T + T\nE => id + T\nE => id + id",
            "E => E + T\nE + T => T + T\nT + T => id + T\nid + T => id + id",
            "| rule | sentential form |\n|---|---|\n| - | E |\n| 1 | E + T |\n| 2 | T + T |\n| 3 | id + T |\n| 3 | id + id |",
            "$E \\Rightarrow E + T \\Rightarrow_{lm} T + T \\Rightarrow id + T \\Rightarrow id + id$",
            "[E, E + T, T + T, id + T, id + id]",
            "1, 2, 3, 3",
            "0 1 2 2",
            "E -> E + T\nE -> T\nT -> id\nT -> id",
            "rightmost: E => E+T => E+id => T+id => id+id\nleftmost: E => E+T => T+T => id+T => id+id",
        ],
    );
    let rightmost = derivation(TERMS, "input = 'id + id'; ask = 'rightmost'");
    assert_right(&rightmost, &["1 3 2 3", "3 2 3 1", "id+id ⇐ T+id ⇐ E+id ⇐ E+T ⇐ E"]);
    assert_right(&derivation("S -> a S b | ε", "input = 'a b'"), &["S => aSb => aεb = ab", "S -> aSb -> ab"]);
}

#[test]
fn the_first_bad_step_is_named_and_one_slip_costs_one_step() {
    let question = derivation(TERMS, "input = 'id + id'");
    assert_faults(&question, "E => E+T => T T => id+T => id+id", 7.5, &["illegal-step"]);
    assert_faults(&question, "E => E+T => id+T => id+id", 5.0, &["skipped-step"]);
    assert_faults(&question, "E => E+T => T+T => T+id => id+id", 7.5, &["wrong-order"]);
    assert_faults(&question, "E => E+T => T+T", 5.0, &["unfinished"]);
    assert_faults(&question, "E => T => id", 0.0, &["wrong-word"]);
    assert_faults(&question, "E => id + id", 0.0, &["illegal-step"]);
    assert_faults(&question, "1 2 9 3", 5.0, &["illegal-step"]);
    let result = mark(&question, "E => E+T\n=> id+T\n=> id+id");
    assert!(
        result.mistakes[0].message.starts_with("Step 2,") && !result.mistakes[0].hint.contains("`T + T`")
    );
    assert_eq!(result.mistakes[0].line, 3);
    let mirrored = mark(&question, "E => E+T => E+id => T+id => id+id");
    assert_eq!(mirrored.diagnosis_codes(), ["rightmost-for-leftmost"]);
    for unreadable in ["E => E+T => T+T => idd+T => id+id", "E => E+T => 7 + T => id+id", "see the photo"] {
        assert_eq!(mark(&question, unreadable).status, Status::Review);
    }
}

#[test]
fn a_tree_is_read_in_any_brackets_or_indented() {
    let question = derivation(TERMS, "input = '( id ) + id'; ask = 'tree'");
    assert_right(
        &question,
        &[
            "[E [E [T ( [E [T id]] )]] + [T id]]",
            "tree: (E (E (T ( (E (T id)) ))) + (T id))",
            "E(E(T((E(T(id))))) + T(id))",
            "E[E[T['(', E[T[id]], ')']], +, T[id]]",
            "[.E [.E [.T ( [.E [.T id ] ] ) ] ]\n + [.T id ] ]",
            "[E [E [T [(] [E [T [id]]] [)]]] [+] [T [id]]]",
            "E\n  E\n    T\n      (\n      E\n        T\n          id\n      )\n  +\n  T\n    id",
            "E\n├── E\n│   └── T\n│       ├── (\n│       ├── E\n│       │   └── T\n│       │       └── id\n│       └── )\n├── +\n└── T\n    └── id",
        ],
    );
    assert_faults(&question, "[E [E [T ( [E id] )]] + [T id]]", 6.67, &["illegal-node"]);
    assert_faults(&question, "[E [E [T ( [E [T id]] )]] + T]", 8.33, &["unfinished"]);
    assert_eq!(mark(&question, "[E [E [T id]] + [T id]").status, Status::Review);
}

#[test]
fn two_derivations_must_differ_in_their_trees() {
    let question = derivation(SUMS, "input = 'n + n + n'; ask = 'any'; count = 2");
    let left = "E => E+E => E+E+E => n+E+E => n+n+E => n+n+n";
    let right = "E => E+E => n+E => n+E+E => n+n+E => n+n+n";
    let right_reordered = "E => E+E => n+E => n+E+E => n+E+n => n+n+n";
    assert_right(&question, &[&format!("{left}\n{right}"), &format!("(a) {left}\n(b) {right_reordered}")]);
    assert_faults(&question, &format!("{right}\n{right_reordered}"), 5.0, &["same-tree"]);
    assert_faults(&question, left, 5.0, &["missing-derivation"]);
    let trees = derivation(SUMS, "input = 'n + n + n'; ask = 'tree'; count = 2");
    assert_right(&trees, &["[E [E [E n] + [E n]] + [E n]]\n[E [E n] + [E [E n] + [E n]]]"]);
}

#[test]
fn solutions_earn_full_marks_and_templates_none() {
    for seed in 0..60 {
        let grammar = random::reduced_grammar(seed);
        let rules: Vec<_> = grammar.listed_rules().map(|rule| grammar.show_rule(rule)).collect();
        let longest = grammar.rules_of(grammar.start()).iter().map(|&rule| &grammar.rule(rule).body[..]);
        let body: &[Symbol] = longest.max_by_key(|body| body.len()).unwrap();
        let word = grammar.show_string(&ShortestWords::new(&grammar).of(body).unwrap());
        let questions = ["leftmost", "rightmost", "any", "tree"]
            .map(|ask| format!("kind = 'derivation'; input = '{word}'; ask = '{ask}'"));
        let exercise = exercise(&rules.join("\n"), &questions.each_ref().map(String::as_str));
        let files = [
            (answer_file::solution(&exercise), Status::Correct),
            (answer_file::template(&exercise), Status::Missing),
        ];
        for (file, status) in files {
            for result in grade(&exercise, &file).questions {
                assert_eq!(result.status, status, "{file}\n{result:?}");
            }
        }
    }
}
