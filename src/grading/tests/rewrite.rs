//! `rewrite`: requirements, languages, credit, and the questions that build on it.

use crate::exercise::Exercise;
use crate::grading::results::{QuestionResult, Status};
use crate::grading::testing::{exercise, grade, mark, marks, parse};
use crate::report::answer_file;

const SUMS: &str = "E -> E + T | T\nT -> id | id ( E )";
const SUMS_LL: &str = "E -> T R\nR -> + T R | ε\nT -> id C\nC -> ( E ) | ε";
const OPERATORS: &str = "E -> E + E | E * E | E ^ E | id";
const LEVELS: &str = r#"precedence = ["left +", "left *", "right ^"]"#;

fn toml(rules: &str, grammar_keys: &str, keys: &str) -> String {
    format!(
        "[grammar.G]\nrules = '''\n{rules}\n'''\n{grammar_keys}\n[[question]]\nid = \"1\"\nkind = \"rewrite\"\npoints = 10\n{keys}\n"
    )
}

fn rewrite(rules: &str, grammar_keys: &str, keys: &str) -> Exercise {
    parse(&toml(rules, grammar_keys, keys)).unwrap_or_else(|problems| panic!("{}", problems[0].message))
}

fn marked(rules: &str, requirement: &str, answer: &str) -> QuestionResult {
    mark(&rewrite(rules, "", &format!("require = [\"{requirement}\"]")), answer)
}

fn is_solved(exercise: &Exercise) -> bool {
    grade(exercise, &answer_file::solution(exercise))
        .questions
        .iter()
        .all(|one| one.status == Status::Correct)
}

#[test]
fn each_requirement_passes_a_right_grammar_and_names_the_fault_in_a_wrong_one() {
    let given = "S -> S a | A\nA -> b | b c | ε | X\nX -> X a";
    let plain = "S -> b B | R\nB -> c R | R\nR -> a R | ε";
    let proper = "Z -> ε | a | b | B C | S A\nS -> a | b | B C | S A\nA -> a\nB -> b\nC -> c";
    let hidden_loop = "S -> N S a | b | b c | ε\nN -> ε";
    for (requirement, right, wrong, code, witness) in [
        ("LL(1)", plain, "S -> b R | b c R | R\nR -> a R | ε", "conflict", "on `b`"),
        ("SLR(1)", plain, "S -> S a | a | b | b c | ε", "conflict", "`S → a ·`|`S → · a`"),
        ("not LL(1)", proper, plain, "no-conflict", "it is LL(1)"),
        ("no left recursion", plain, hidden_loop, "left-recursion", "`S → N S a`"),
        ("left factored", plain, hidden_loop, "common-prefix", "`S → b` and `S → b c`"),
        ("no useless symbols", plain, "S -> S a | b | b c | ε\nY -> a", "useless-symbol", "Y is useless"),
        ("no epsilon rules", proper, "S -> S a | b | b c | ε", "epsilon-rule", "`S → ε`"),
        ("no unit rules", proper, plain, "unit-rule", "`S → R`"),
        ("CNF", proper, plain, "not-cnf", "`S → b B`"),
        ("unambiguous", plain, "S -> S a | a | b | b c | ε", "ambiguous", "`a` has two"),
        ("ambiguous", "S -> S a | a | b | b c | ε", plain, "not-ambiguous", "no conflict"),
    ] {
        let exercise = rewrite(given, "", &format!("require = [\"{requirement}\"]"));
        assert_eq!(mark(&exercise, right).status, Status::Correct, "{requirement}");
        let wrong = mark(&exercise, wrong);
        assert_eq!(wrong.mistake_codes(), [code], "{requirement}");
        let mistake = &wrong.mistakes[0];
        assert!(witness.split('|').any(|part| mistake.message.contains(part)), "{}", mistake.message);
        assert!(wrong.score < 10.0 && !mistake.hint.contains('`'), "{requirement}");
        assert!(requirement == "ambiguous" || is_solved(&exercise), "{requirement}");
    }
}

#[test]
fn an_unknown_requirement_is_an_error_with_a_suggestion() {
    let problems = parse(&toml(SUMS, "", "require = [\"left factorised\"]")).err().unwrap();
    assert!(problems[0].message.contains("did you mean `left factored`?"), "{}", problems[0].message);
}

#[test]
fn credit_goes_to_progress_and_near_misses_alone() {
    let score = |answer| marked(SUMS, "LL(1)", answer).score;
    assert_eq!(score(SUMS_LL), 10.0);
    assert_eq!(score("E -> T R\nR -> + T R | ε\nT -> id | id ( E )"), 5.0);
    assert_eq!(score("E -> T R\nR -> + T R | ε\nT -> id C\nC -> ( T ) | ε"), 5.0);
    for idle in [SUMS, "X -> X + Y | Y\nY -> id | id ( X )", "S -> E\nE -> E + T | T\nT -> id | id ( E )"] {
        assert_eq!(score(idle), 0.0, "{idle}");
    }
    for trivial in ["E -> id", "E -> T\nT -> id", "E -> id E | + E | ( E | ) E | ε", "E -> + E"] {
        assert_eq!(score(trivial), 0.0, "{trivial}");
    }
    assert_eq!(marked(SUMS, "LL(1)", SUMS).mistake_codes(), ["unchanged", "conflict"]);
}

#[test]
fn a_wrong_language_comes_with_a_shortest_word() {
    let result = marked(SUMS, "LL(1)", "E -> T R\nR -> + T | ε\nT -> id C\nC -> ( E ) | ε");
    assert_eq!(result.mistake_codes(), ["missing-word"]);
    assert!(result.mistakes[0].message.contains("`id + id + id`") && !result.mistakes[0].hint.contains("id"));
}

#[test]
fn an_unproved_answer_earns_its_marks_unless_the_exercise_asks_for_review() {
    let (given, answer) =
        ("S -> a S b S | b S a S | ε", "S -> a B | b A | ε\nA -> a S | b A A\nB -> b S | a B B");
    let accepted = mark(&rewrite(given, "hidden = true", ""), answer);
    assert_eq!((accepted.status, accepted.note_codes()), (Status::Correct, vec!["tested"]));
    assert!(accepted.notes[0].message.contains("no difference up to length 1"));
    assert_eq!(
        mark(&rewrite(given, "hidden = true", "unproved = \"review\""), answer).status,
        Status::Review
    );
    assert_eq!(marked(SUMS, "LL(1)", SUMS_LL).note_codes(), ["proved"]);
}

#[test]
fn precedence_is_read_off_the_trees() {
    let exercise = rewrite(OPERATORS, LEVELS, r#"require = ["unambiguous", "precedence"]"#);
    let right = mark(&exercise, "E -> E + T | T\nT -> T * F | F\nF -> id ^ F | id");
    assert_eq!((right.status, right.note_codes()), (Status::Correct, vec!["proved"]));
    for (wrong, due) in [
        ("E -> T + E | T\nT -> T * F | F\nF -> id ^ F | id", "`⟦id + id⟧ + id`"),
        ("E -> E * T | T\nT -> T + F | F\nF -> id ^ F | id", "`id + ⟦id * id⟧`"),
        ("E -> E + T | T\nT -> T * F | F\nF -> F ^ id | id", "`id ^ ⟦id ^ id⟧`"),
    ] {
        let result = mark(&exercise, wrong);
        assert_eq!((result.status, result.mistake_codes()), (Status::Partial, vec!["wrong-grouping"]));
        assert!(result.mistakes[0].message.contains(due), "{}", result.mistakes[0].message);
    }
    let lists = "E -> T R\nR -> + T R | ε\nT -> F Q\nQ -> * F Q | ε\nF -> id P\nP -> ^ F | ε";
    let top_down = rewrite(OPERATORS, LEVELS, r#"require = ["LL(1)", "precedence"]"#);
    assert_eq!(
        (mark(&exercise, lists).status, mark(&top_down, lists).status),
        (Status::Review, Status::Correct)
    );
    assert!(is_solved(&exercise) && is_solved(&top_down));
}

#[test]
fn nonassoc_takes_words_out_of_the_language() {
    let exercise = rewrite(
        "E -> E = E | E + E | id",
        r#"precedence = ["nonassoc =", "left +"]"#,
        r#"require = ["precedence"]"#,
    );
    assert_eq!(mark(&exercise, "E -> T = T | T\nT -> T + id | id").status, Status::Correct);
    assert_eq!(mark(&exercise, "E -> E = T | T\nT -> T + id | id").mistake_codes(), ["extra-word"]);
    assert!(is_solved(&exercise));
}

#[test]
fn a_dangling_else_goes_where_precedence_sends_it() {
    let exercise = rewrite(
        "S -> if S | if S else S | x",
        r#"precedence = ["right if else"]"#,
        r#"require = ["precedence"]"#,
    );
    assert_eq!(
        mark(&exercise, "S -> M | U\nM -> if M else M | x\nU -> if S | if M else U").status,
        Status::Correct
    );
    assert!(mark(&exercise, "S -> if S | if S else S | x").mistake_codes().contains(&"wrong-grouping"));
}

#[test]
fn nothing_of_a_hidden_grammar_is_shown() {
    let text = toml("Secret -> a Secret b | Inner\nInner -> c", "hidden = true", "require = [\"LL(1)\"]");
    let exercise =
        parse(&format!("{text}[[question]]\nid = \"2\"\nkind = \"sets\"\nbuilds_on = [\"1\"]")).ok().unwrap();
    let mut shown = answer_file::template(&exercise);
    for answer in ["S -> a S b | c", "S -> a S | c", "S -> a T b", "S -> a S b | a c b | c", "no idea"] {
        shown += &format!("{:?}", marks(&exercise, &[answer, "FIRST(S) = {b}"]));
    }
    assert!(!shown.contains("Secret") && !shown.contains("Inner"), "{shown}");
    assert_eq!(mark(&exercise, "S -> a Secret b | c").status, Status::Review);
}

#[test]
fn later_questions_use_the_own_grammar_and_its_numbers_even_if_it_is_wrong() {
    let questions = [
        r#"kind = "rewrite"; require = ["LL(1)"]"#,
        r#"kind = "table"; method = "LL(1)"; builds_on = ["1"]"#,
    ];
    let exercise = exercise("S -> S a | b", &questions);
    let table = |[start, more, end]: [u32; 3]| {
        format!("| | a | b | $ |\n|-|-|-|-|\n| S | | {start} | |\n| R | {more} | | {end} |")
    };
    for [start, more, end] in [[1, 2, 3], [5, 6, 7], [10, 30, 20]] {
        let rules = format!("{start}. S -> b R\n{more}. R -> a R\n{end}. R -> ε");
        let results = marks(&exercise, &[&rules, &table([start, more, end])]);
        assert_eq!((results[0].score, results[1].score), (10.0, 10.0), "{rules}");
        assert!(marks(&exercise, &[&rules, &table([start, end, more])])[1].score < 10.0);
    }
    let results = marks(&exercise, &["S -> b R\nR -> a | ε", &table([1, 2, 3])]);
    assert!(results[0].score < 10.0 && results[1].status == Status::Correct);
}

#[test]
fn the_own_earlier_grammar_handed_back_earns_nothing() {
    let questions = [
        r#"kind = "rewrite"; require = ["no left recursion"]"#,
        r#"kind = "rewrite"; require = ["LL(1)"]; builds_on = ["1"]"#,
    ];
    let (exercise, halfway) = (exercise(SUMS, &questions), "E -> T R\nR -> + T R | ε\nT -> id | id ( E )");
    assert_eq!(marks(&exercise, &[halfway, halfway])[1].score, 0.0);
    assert_eq!(marks(&exercise, &[halfway, SUMS_LL])[1].score, 10.0);
}

#[test]
fn solve_combines_transformations() {
    for rules in [
        SUMS,
        OPERATORS,
        "S -> A x | B y\nA -> a b\nB -> a c",
        "S -> A a\nA -> a | ε",
        "Z -> S $\nS -> S a | b",
    ] {
        assert!(is_solved(&rewrite(rules, "", "require = [\"LL(1)\"]")), "{rules}");
    }
}

#[test]
fn lint_warns_of_a_wrong_solution_an_unsolved_question_and_an_idle_one() {
    let warning = |rules, keys| rewrite(rules, "", keys).warnings().remove(0).message;
    assert!(
        warning(SUMS, "require = [\"LL(1)\"]\nsolution = \"E -> id\"").contains("`solution` is not right")
    );
    assert!(warning(SUMS, "require = [\"SLR(1)\"]").contains("a copy earns full marks"));
    let questions =
        [r#"kind = "rewrite"; require = ["LL(1)"]"#, r#"kind = "sets"; ask = ["first"]; builds_on = ["1"]"#];
    let unsolved = exercise("S -> a S a | b S b | ε", &questions);
    assert!(unsolved.warnings()[0].message.contains("no answer was found"));
    assert_eq!(marks(&unsolved, &["S -> a S a | ε", "FIRST(S) = {a, ε}"])[1].status, Status::Correct);
}

#[test]
fn quotations_notes_and_typed_signs_are_no_part_of_the_grammar() {
    let given = "L -> L b | M\nM -> c";
    for answer in [
        "L -> L b | M\nL -> M R\nR -> b R | ε\nM -> c",
        "M -> c\n\nL -> L b | M\n\nL -> M R\nR -> b R | ε",
        "L -> M R\nR -> b R / ε\nM -> c",
        "L -> M L`\nL' -> b L' | ε\nM -> c",
        "(Legend: eps -> nothing whatever)\nL -> M R\nR -> b R | eps\nM -> c",
        "规则L -> Lb是左递归的\nL -> M R\nR -> b R | 空\nM -> c",
    ] {
        assert_eq!(marked(given, "no left recursion", answer).status, Status::Correct, "{answer}");
    }
    let kept = marked(given, "no left recursion", "L -> L b | M | M R\nR -> b R | ε\nM -> c");
    assert_eq!(kept.mistake_codes(), ["left-recursion"]);
}
