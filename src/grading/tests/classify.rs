use crate::exercise::Exercise;
use crate::grading::results::Status;
use crate::grading::testing::{exercise, mark, marks};
use crate::report::answer_file::plain_text;

/// LALR(1), but not SLR(1).
const JUMPS: &str = "S -> L : | j L | V\nL -> id\nV -> id";
const SUMS: &str = "E -> E + n | n";

fn classify(rules: &str, class: &str) -> Exercise {
    exercise(rules, &[&format!("kind = 'classify'; class = '{class}'")])
}

fn table_of(rules: &str, method: &str) -> String {
    plain_text(
        &exercise(rules, &[&format!("kind = 'table'; method = '{method}'")]).questions[0].task.solution(),
    )
}

#[test]
fn every_form_of_a_true_witness_passes() {
    for witness in ["prefix: id\nlookahead: $", "items: [L -> id ., V -> id .]", "rules: [4, 5]"] {
        assert_eq!(
            mark(&classify(JUMPS, "SLR(1)"), &format!("answer: no\n{witness}")).score,
            10.0,
            "{witness}"
        );
    }
    for witness in ["nonterminal: E\nlookahead: n", "rules: [1, 2]", "left-recursive: E"] {
        assert_eq!(
            mark(&classify(SUMS, "LL(1)"), &format!("answer: no\n{witness}")).score,
            10.0,
            "{witness}"
        );
    }
}

#[test]
fn a_false_or_missing_witness_leaves_a_quarter() {
    let question = classify(JUMPS, "SLR(1)");
    for witness in [
        "",
        "prefix: j id\nlookahead: $",
        "prefix: id id\nlookahead: $",
        "rules: [1, 2]",
        "left-recursive: S",
    ] {
        assert_eq!(mark(&question, &format!("answer: no\n{witness}")).score, 2.5, "{witness}");
    }
    assert_eq!(mark(&question, "yes").status, Status::Wrong);
}

#[test]
fn a_conflict_of_a_weaker_method_is_named_as_such() {
    let question = classify(&format!("{JUMPS}\nS -> x | x"), "LALR(1)");
    let message = &mark(&question, "answer: no\nprefix: id\nlookahead: $").mistakes[0].message;
    assert!(message.contains("can only reduce by V → id") && message.contains("SLR(1)"), "{message}");
}

#[test]
fn the_table_of_an_inner_class_shows_membership() {
    let yes = |rules, method| format!("answer: yes\ntable:\n{}", table_of(rules, method));
    let lists = "S -> ( S ) S | ε";
    for method in ["LR(1)", "SLR(1)", "LL(1)"] {
        assert_eq!(mark(&classify(lists, "LR(1)"), &yes(lists, method)).status, Status::Correct, "{method}");
    }
    assert_eq!(mark(&classify(lists, "LALR(1)"), &yes(lists, "LL(1)")).score, 2.5);
    assert_eq!(mark(&classify(JUMPS, "LALR(1)"), &yes(JUMPS, "SLR(1)")).mistake_codes(), ["false-witness"]);
}

#[test]
fn full_ll_needs_the_left_context() {
    let rules = "S -> a A b c | d A c\nA -> b | b c c | ε";
    let status = |witness: &str| {
        mark(&classify(rules, "LL(2)"), &format!("answer: no\nnonterminal: A\n{witness}")).status
    };
    assert_eq!(status("prefix: d\nlookahead: b c"), Status::Correct);
    assert_eq!(status("prefix: a\nlookahead: b b"), Status::Partial);
    assert_eq!(status("lookahead: b c"), Status::Partial);
    let not_strong = "S -> a A b c | d A c\nA -> b | ε";
    assert_eq!(mark(&classify(not_strong, "LL(2)"), "yes").status, Status::Correct);
}

#[test]
fn a_verdict_follows_from_the_own_table() {
    let both = exercise(
        SUMS,
        &["kind = 'table'; method = 'SLR(1)'", "kind = 'classify'; class = 'SLR(1)'; builds_on = ['1']"],
    );
    let right = "| | + | n | $ | E |\n|-|-|-|-|-|\n|10| |s11| |12|\n|11|r2| |r2| |\n\
                 |12|s13| |acc| |\n|13| |s14| | |\n|14|r1| |r1| |";
    let clashing = right.replace("s13", "s13/r2");
    let status = |table: &str, verdict| marks(&both, &[table, verdict])[1].status;
    assert_eq!(status(right, "yes"), Status::Correct);
    assert_eq!(status(right, "answer: no\nstate: 12\nlookahead: +"), Status::Wrong);
    assert_eq!(status(&clashing, "answer: no\nstate: 12\nlookahead: +"), Status::Correct);
    assert_eq!(status(&clashing, "no"), Status::Partial);
}

#[test]
fn a_state_that_no_answer_defines_goes_to_review() {
    let result = mark(&classify(JUMPS, "SLR(1)"), "answer: no\nstate: 4\nlookahead: $");
    assert_eq!((result.status, result.score), (Status::Review, 2.5));
}

#[test]
fn a_witness_may_follow_other_conventions() {
    let status =
        |rules, class, witness: &str| mark(&classify(rules, class), &format!("answer: no\n{witness}")).status;
    assert_eq!(status("S -> A a | a\nA -> ε", "LR(1)", "prefix:\nlookahead: a"), Status::Correct);
    assert_eq!(
        ["rules: 0, 1", "rules: 2, 3"].map(|rules| status(SUMS, "LL(1)", rules)),
        [Status::Correct; 2]
    );
    assert_eq!(status(JUMPS, "SLR(1)", "lookahead: $"), Status::Partial);
    assert_eq!(status(JUMPS, "SLR(1)", "prefix: $ id\nlookahead: $"), Status::Correct);
    assert_eq!(status("S -> a | A\nA -> a", "strong LL(2)", "nonterminal: S\nlookahead: a"), Status::Correct);
}

#[test]
fn a_witness_uses_the_rule_numbers_of_the_own_table_but_a_worthless_table_carries_nothing() {
    let questions =
        ["kind = 'table'; method = 'LL(1)'", "kind = 'classify'; class = 'LL(1)'; builds_on = ['1']"];
    let both = exercise("S -> b | c | a | a S", &questions);
    let verdict = |row: &str| {
        marks(&both, &[&format!("| |a|b|c|\n|-|-|-|-|\n|S|{row}|"), "answer: no\nrules: 2, 3"])[1].status
    };
    assert_eq!([verdict("2,3|0|1"), verdict("3,4|1|2")], [Status::Correct, Status::Partial]);
    let everything = ["| |a|b|$|\n|-|-|-|-|\n|S|1,2|1,2|1,2|", "answer: no\nnonterminal: S\nlookahead: a"];
    assert_eq!(marks(&exercise("S -> a S | b", &questions), &everything)[1].status, Status::Wrong);
}
