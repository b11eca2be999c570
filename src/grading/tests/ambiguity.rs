use crate::exercise::Exercise;
use crate::grading::results::Status;
use crate::grading::testing::{exercise, mark, parse};
use crate::marking::exhibit::Figure;

const SUMS: &str = "E -> E + E | id";
const PALINDROMES: &str = "S -> a S a | b S b | ε";
/// LALR(1), but neither SLR(1) nor LL(1).
const JUMPS: &str = "S -> L : | j L | V\nL -> id\nV -> id";

fn classify(rules: &str, keys: &str) -> Exercise {
    exercise(rules, &[&format!("kind = 'classify'; {keys}")])
}

fn assert_scores(question: &Exercise, cases: &[(&str, f64)]) {
    for &(answer, score) in cases {
        let result = mark(question, answer);
        assert_eq!((result.score, result.review.len()), (score, 0), "{answer}: {result:?}");
    }
}

#[test]
fn yes_needs_a_word_with_two_trees() {
    let question = classify(SUMS, "class = 'ambiguous'");
    assert_scores(
        &question,
        &[
            ("answer: yes\nword: id + id + id + id", 10.0),
            ("Yes, id+id+id has two parse trees.", 10.0),
            ("yes\nwitness: id + id + id", 10.0),
            ("It is ambiguous.\nE => E + E => id + id + id", 10.0),
            ("answer: yes\nword: id + id", 2.5),
            ("answer: yes\nword: id id", 2.5),
            ("yes", 2.5),
            ("no", 0.0),
        ],
    );
    let exhibit = &mark(&question, "no").exhibits[0];
    assert!(exhibit.reveals && matches!(&exhibit.figure, Figure::Trees(trees) if trees[0] != trees[1]));
}

#[test]
fn no_is_proved_by_an_lr_table() {
    let question = classify(JUMPS, "class = 'ambiguous'");
    assert_scores(&question, &[("no", 10.0), ("It is unambiguous.", 10.0), ("answer: yes\nword: id :", 0.0)]);
}

#[test]
fn an_undecided_grammar_is_left_to_its_author() {
    let open = classify(PALINDROMES, "class = 'ambiguous'");
    assert!(open.warnings()[0].message.contains("undecided"));
    assert_eq!(mark(&open, "no").status, Status::Review);
    let stated = classify(PALINDROMES, "class = 'ambiguous'; ambiguous = false");
    assert!(stated.warnings().is_empty());
    assert_scores(&stated, &[("no", 10.0), ("answer: yes\nword: a a", 0.0)]);
}

#[test]
fn a_false_statement_by_the_author_is_refused() {
    for key in ["ambiguous = false", "input = 'id + id'", "max_k = 2"] {
        let toml = format!(
            "[grammar.G]\nrules = '{SUMS}'\n[[question]]\nid = '1'\nkind = 'classify'\nclass = 'ambiguous'\n{key}"
        );
        assert_eq!(parse(&toml).err().map(|problems| problems.len()), Some(1), "{key}");
    }
}

#[test]
fn an_ambiguous_word_is_a_witness_against_any_class() {
    for class in ["LL(2)", "LR(1)"] {
        assert_scores(
            &classify(SUMS, &format!("class = '{class}'")),
            &[("answer: no\nambiguous: id + id + id", 10.0), ("answer: no\nambiguous: id + id", 2.5)],
        );
    }
}

#[test]
fn the_smallest_k_is_read_in_its_usual_forms() {
    let two = classify("S -> a b | a c", "class = 'LL(k)'");
    for answer in ["2", "k = 2", "k: 2", "LL(2)", "The smallest k is 2.", "It is not LL(1), but it is LL(2)."]
    {
        assert_scores(&two, &[(answer, 10.0)]);
    }
    assert_scores(&two, &[("1", 0.0), ("3", 0.0), ("none", 0.0)]);
    assert_eq!(mark(&two, "It is not LL(1).").status, Status::Review);
    let never = classify(SUMS, "class = 'LR(k)'; max_k = 2");
    assert_scores(&never, &[("none", 10.0), ("It is not LR(k) for any k.", 10.0), ("k = 3", 0.0)]);
    let beyond = classify("S -> a a b | a a c", "class = 'LL(k)'; max_k = 2");
    assert_scores(&beyond, &[("none", 10.0), ("3", 10.0), ("4", 0.0)]);
}

#[test]
fn the_smallest_k_may_need_the_conflict_below_it() {
    assert_scores(
        &classify("S -> a b | a c", "class = 'LL(k)'; witness = 'always'"),
        &[
            ("k: 2\nnonterminal: S\nlookahead: a", 10.0),
            ("k: 2\nnonterminal: S\nlookahead: b", 2.5),
            ("2", 2.5),
        ],
    );
}

#[test]
fn several_classes_share_the_points() {
    let question = classify(JUMPS, "class = ['LL(1)', 'SLR(1)', 'LALR(1)', 'LR(1)']");
    assert_scores(
        &question,
        &[
            ("LL(1): no\nSLR(1): no\nLALR(1): yes\nLR(1): yes", 10.0),
            ("LL(1) no, SLR yes, LALR yes, LR(1) yes", 7.5),
            ("LALR(1), LR(1)", 10.0),
            ("It is LALR(1), but not SLR(1). It is not LL(1).", 10.0),
            ("| LL(1) | SLR(1) | LALR(1) | LR(1) |\n|---|---|---|---|\n| no | no | yes | yes |", 10.0),
            ("| class | holds |\n|---|---|\n| LL(1) | ✗ |\n| LR(1) | ✓ |", 5.0),
            ("LL(1): no\nSLR(1):\nLALR(1): yes\nLR(1):", 5.0),
            ("none", 5.0),
        ],
    );
    for answer in ["LALR(1)", "LL(1): yes\nLL(1): no", "LL(1): perhaps"] {
        assert_eq!(mark(&question, answer).status, Status::Review, "{answer}");
    }
}
