use crate::analysis::tests::random;
use crate::exercise::Exercise;
use crate::grading::results::Status;
use crate::grading::testing::{exercise, grade, mark, marks};
use crate::report::answer_file::{self, plain_text};

/// LALR(1), but not SLR(1).
const JUMPS: &str = "S -> L : | j L | V\nL -> id\nV -> id";
const PAIRS: &str = "S -> C C\nC -> c C | d";

pub(super) fn assert_marks(question: &Exercise, cases: &[(&str, f64, &[&str])]) {
    let outcome = |&(answer, score, codes): &(&str, f64, &[&str])| {
        let result = mark(question, answer);
        let is_as_expected =
            result.score == score && result.mistake_codes() == codes && result.review.is_empty();
        (!is_as_expected)
            .then(|| format!("{answer}\n{} {:?} {:?}", result.score, result.mistakes, result.review))
    };
    let failures: Vec<_> = cases.iter().filter_map(outcome).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

#[test]
fn symbols_are_listed_in_any_usual_way() {
    let question = exercise("S -> a | A B\nA -> a A\nB -> b\nC -> c", &["kind = 'symbols'"]);
    assert!(question.warnings().is_empty());
    assert_marks(
        &question,
        &[
            ("unproductive: A\nunreachable: {C}", 10.0, &[]),
            ("A is non-generating. B and C are not reachable.", 10.0, &[]),
            ("Productive = {S, B, C}\nReachable symbols:\n- S, A, B, a, b", 10.0, &[]),
            (
                "| | productive | reachable |\n|---|---|---|\n| S | yes | yes |\n| A | no | yes |\n| B | yes | yes |\n| C | yes | no |",
                10.0,
                &[],
            ),
            ("unproductive:\nA\nunreachable: B,\nC", 10.0, &[]),
            ("unproductive: none\nunreachable: C", 5.0, &["missing-symbol"]),
            ("unproductive: A, B, C, S\nunreachable: C", 5.0, &["extra-symbol"; 3]),
            ("unproductive: A", 5.0, &["missing-list"]),
        ],
    );
    assert_eq!(mark(&question, "unproductive: Q\nunreachable: C").status, Status::Review);
}

#[test]
fn left_recursion_may_be_indirect() {
    let question = exercise(
        "S -> S s | A\nA -> N B a | a\nB -> A b\nN -> ε",
        &["kind = 'symbols'; ask = 'left-recursive'"],
    );
    assert_marks(&question, &[("S, A, B", 10.0, &[])]);
    assert_eq!(mark(&question, "S").diagnosis_codes(), ["indirect-recursion-ignored"]);
}

#[test]
fn a_closure_is_marked_item_by_item() {
    assert_marks(
        &exercise(PAIRS, &["kind = 'items'; method = 'LR(1)'"]),
        &[
            ("[S' -> .S, $]\n[S -> .CC, $]\n[C -> .cC, c/d]\n[C -> .d, c]\n[C -> .d, d]", 10.0, &[]),
            (
                "CLOSURE({[S' -> .S, $]}) = {[S' -> .S, $], [S -> .CC, $],\n[C -> .cC, c/d], [C -> .d, c/d]}",
                10.0,
                &[],
            ),
            ("I0:\nS' -> .S, $\nS -> .CC, $\nC -> .cC, $\nC -> .d, c/d", 6.67, &["wrong-lookaheads"]),
            ("S' -> .S, $\nS -> .CC, $\nC -> c.C, c/d\nC -> .d, c/d", 6.67, &["wrong-item"]),
            ("[S' -> .S, $]", 0.0, &["missing-item"; 3]),
        ],
    );
}

#[test]
fn a_goto_is_closed_too() {
    let question = exercise(PAIRS, &["kind = 'items'; of = ['S -> C . C', 'C -> . c C']; on = 'c'"]);
    assert_marks(
        &question,
        &[
            (
                "I = {S -> C.C, C -> .cC}\nGOTO(I, c) = CLOSURE({C -> c.C}) = {C -> c.C, C -> .cC, C -> .d}",
                10.0,
                &[],
            ),
            ("C -> c.C\nC -> .cC\nC -> .d\nS -> C.C", 6.67, &["extra-item"]),
        ],
    );
    assert_eq!(mark(&question, "C -> c . C").diagnosis_codes(), ["closure-forgotten"]);
}

#[test]
fn lookaheads_belong_to_a_state_however_it_is_named() {
    let question = exercise(JUMPS, &["kind = 'lookaheads'"]);
    let rest = "S -> L : ., $\nS -> j L ., $\nS -> V ., $";
    let with = |lines: &str| format!("{rest}\n{lines}");
    assert_marks(
        &question,
        &[
            (&with("after id:\n  [L -> id ., :]\n  [V -> id ., $]\nafter j id: L -> id . {$}"), 10.0, &[]),
            (&with("LA(7, L -> id) = {$}\nLA(4, L -> id) = {:}\nLA(4, V -> id) = {$}"), 10.0, &[]),
            (
                &with("after id: L -> id ., $\nafter id: V -> id ., $\nafter j id: L -> id ., $"),
                6.67,
                &["missing-lookahead", "extra-lookahead"],
            ),
            (&with("after id: L -> id ., :\nafter id: V -> id ., $"), 8.33, &["missing-item"]),
        ],
    );
    let follow = with("I4:\nL -> id ., :/$\nV -> id ., $\nI7:\nL -> id ., :/$");
    assert_eq!(mark(&question, &follow).diagnosis_codes(), ["slr-for-lalr"]);
}

#[test]
fn the_split_grammar_is_in_the_own_numbering() {
    let both = exercise(
        "S -> a S | b",
        &["kind = 'automaton'; method = 'LR(0)'", "kind = 'lookaheads'; ask = 'split'; builds_on = ['1']"],
    );
    let automaton = plain_text(&both.questions[0].task.solution()).replace('I', "I1");
    let right = "S_{10-11} -> a S_{12-14} | b\nS12-14 -> a S[12,14]\n | b\nFOLLOW(S_{10-11}) = {$}\nFOLLOW(S_{12-14}) = {$}";
    let result = |answer: &str| marks(&both, &[&automaton, answer]).remove(1);
    assert_eq!(result(right).status, Status::Correct, "{:?}", result(right));
    let slipped = result(&right.replace("S[12,14]", "S[10,11]"));
    assert_eq!((slipped.score, slipped.mistake_codes()), (8.33, vec!["wrong-rule"]));
    assert_eq!(marks(&both, &["", right])[1].status, Status::Review);
}

#[test]
fn solutions_earn_full_marks_and_templates_none() {
    for seed in 0..40 {
        let grammar = if seed % 4 == 0 { random::grammar(seed) } else { random::reduced_grammar(seed) };
        let rules: Vec<_> = grammar.listed_rules().map(|rule| grammar.show_rule(rule)).collect();
        let k = [1, 1, 2][seed as usize % 3];
        let mut questions = vec![
            "kind = 'automaton'; method = 'LR(0)'".to_owned(),
            format!("kind = 'lookaheads'; method = 'LALR({k})'; ask = 'split'; builds_on = ['1']"),
            format!("kind = 'lookaheads'; method = 'LALR({k})'; builds_on = ['1']"),
            "kind = 'lookaheads'; method = 'LR(1)'".to_owned(),
            "kind = 'symbols'; ask = ['unproductive', 'unreachable', 'useless', 'left-recursive', 'nullable']".to_owned(),
            format!("kind = 'items'; method = 'LR({k})'"),
            "kind = 'items'; on = 'S'".to_owned(),
            "kind = 'classify'; class = 'LL(k)'; max_k = 2; witness = 'always'".to_owned(),
            "kind = 'classify'; class = ['LL(1)', 'strong LL(2)', 'LR(0)', 'LALR(1)']".to_owned(),
        ];
        let methods = [format!("LL({k})"), "LR(0)".to_owned(), format!("LALR({k})"), "LR(1)".to_owned()];
        questions.extend(methods.map(|method| format!("kind = 'conflicts'; method = '{method}'")));
        let exercise = exercise(&rules.join("\n"), &questions.iter().map(String::as_str).collect::<Vec<_>>());
        let files = [
            (answer_file::solution(&exercise), Status::Correct),
            (answer_file::template(&exercise), Status::Missing),
        ];
        for (file, status) in files {
            for result in grade(&exercise, &file).questions {
                assert_eq!(
                    result.status, status,
                    "seed {seed}: {} {:?} {:?}\n{}",
                    result.id, result.mistakes, result.review, result.source
                );
            }
        }
    }
}
