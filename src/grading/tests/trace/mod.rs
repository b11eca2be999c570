//! Traces, from text to marks.

mod forms;
mod random;

use crate::exercise::{Exercise, Feedback};
use crate::grading::results::Status;
use crate::grading::testing::{exercise, grade, mark, marks, parse};

const SUMS: &str = "E -> E + T | T\nT -> id | ( E )";
const LISTS: &str = "S -> a B\nB -> b B | ε";
const SUM: &str = "\
| 0 | id + id $ | s3 |
| 0 id 3 | + id $ | r3 |
| 0 T 2 | + id $ | r2 |
| 0 E 1 | + id $ | s5 |
| 0 E 1 + 5 | id $ | s3 |
| 0 E 1 + 5 id 3 | $ | r3 |
| 0 E 1 + 5 T 7 | $ | r1 |
| 0 E 1 | $ | acc |";

fn trace(rules: &str, method: &str, input: &str) -> Exercise {
    exercise(rules, &[&format!("kind = 'trace'; method = '{method}'; input = '{input}'")])
}

fn sum() -> Exercise {
    trace(SUMS, "SLR(1)", "id + id")
}

#[test]
fn each_kind_of_slip_is_one_mistake() {
    let sum = sum();
    for (right, wrong, code) in [
        ("| r2 |", "| r1 |", "wrong-action"),
        ("| r2 |", "| reduce E -> id |", "wrong-action"),
        ("| r2 |", "| |", "missing-action"),
        ("| s5 |", "| s6 |", "wrong-action"),
        ("0 T 2", "0 id 2", "wrong-stack"),
        ("0 T 2", "0 T 3", "wrong-stack"),
        ("5 | id $", "5 | + id $", "wrong-input"),
        ("| 0 T 2 | + id $ | r2 |\n", "", "missing-step"),
        ("| r2 |\n", "| r2 |\n| 0 T 2 | + id $ | r2 |\n", "extra-step"),
        ("acc", "error", "wrong-action"),
    ] {
        let result = mark(&sum, &SUM.replace(right, wrong));
        assert_eq!((result.mistake_codes(), result.score), (vec![code], 8.57), "{wrong}");
    }
}

#[test]
fn a_mistake_gives_the_cell_and_its_hint_does_not() {
    let result = grade(&sum(), &format!("1: |\n  {}", SUM.replace("r2", "r1").replace('\n', "\n  ")));
    let mistake = &result.questions[0].mistakes[0];
    assert_eq!(mistake.message, "Row 3 has `r1`, but the parser's step there is reduce E → T.");
    assert_eq!(mistake.reason.as_deref(), Some("The table's cell for state 2 under `+` holds reduce E → T."));
    assert!(!format!("{:?}", result.disclosed(Feedback::Hints)).contains("E → T"));
}

#[test]
fn what_follows_from_a_slip_is_credited() {
    let lists = trace(LISTS, "LL(1)", "a b b");
    let miscopied = "| S $ | a b b $ | S -> a B |\n| a B $ | a b b $ | match a |\n| B $ | b $ | B -> b B |\n\
                     | b B $ | b $ | match b |\n| B $ | $ | B -> ε |\n| $ | $ | accept |";
    assert_eq!(mark(&lists, miscopied).mistakes.len(), 1);
    let result = mark(&lists, "S -> a B\nmatch a\nB -> b B\nmatch b\nB -> ε\nerror");
    assert_eq!((result.mistake_codes(), result.note_codes()), (vec!["wrong-action"], vec!["carried"]));
}

#[test]
fn stopping_early_does_not_pay() {
    let sum = sum();
    let rows: Vec<_> = SUM.lines().collect();
    assert_eq!(mark(&sum, "| 0 | id + id $ | error |").score, 0.0);
    let cut = mark(&sum, &rows[..3].join("\n"));
    assert_eq!((cut.mistake_codes(), cut.score), (vec!["missing-end"], 4.29));
    assert_eq!(mark(&sum, &[rows[0], rows[7]].join("\n")).score, 1.43);
    assert!(mark(&sum, "| 0 | $ | error |").score < 1.0);
}

#[test]
fn an_input_is_rejected_where_the_method_rejects_it() {
    let (early, late) = ("shift\nerror", "shift\nreduce T -> id\nreduce E -> T\nerror");
    let status = |method, answer| mark(&trace(SUMS, method, "id )"), answer).status == Status::Correct;
    assert_eq!([status("LR(1)", early), status("LR(1)", late)], [true, false]);
    assert_eq!([status("LALR(1)", early), status("LALR(1)", late)], [false, true]);
    assert_eq!(mark(&trace(SUMS, "LR(1)", "id )"), "shift").mistake_codes(), ["missing-end"]);
}

#[test]
fn any_choice_at_a_conflict_passes_until_precedence_settles_it() {
    let (left, right) = ("s r2 s s r2 r1 s s r2 r1", "s r2 s s r2 s s r2 r1 r1");
    let passes = |precedence: &str, answer: &str| {
        let toml = format!(
            "[grammar.G]\nrules = 'E -> E + E | n'\n{precedence}\n\
             [[question]]\nid = '1'\nkind = 'trace'\nmethod = 'LALR(1)'\ninput = 'n+n+n'"
        );
        let exercise = parse(&toml).ok().unwrap();
        assert_eq!(exercise.questions[0].task.warnings().len(), usize::from(precedence.is_empty()));
        mark(&exercise, &answer.replace(' ', "\n")).status == Status::Correct
    };
    let outcomes = |precedence| [left, right, "s r2 s s r2 error"].map(|answer| passes(precedence, answer));
    assert_eq!(outcomes(""), [true, true, false]);
    assert_eq!(outcomes("precedence = ['left +']"), [true, false, false]);
    assert_eq!(outcomes("precedence = ['right +']"), [false, true, false]);
    assert_eq!(outcomes("precedence = ['nonassoc +']"), [false, false, true]);
}

#[test]
fn a_trace_may_follow_the_students_own_table() {
    let built = |method: &str, input: &str| {
        let trace = format!("kind = 'trace'; method = '{method}'; input = '{input}'; builds_on = ['1']");
        exercise(LISTS, &[&format!("kind = 'table'; method = '{method}'"), &trace])
    };
    let table = "| | a | b | $ |\n| S | 1 | | |\n| B | | 2 | |";
    let steps = "S -> a B\nmatch a\nB -> b B\nmatch b\nerror";
    let result = marks(&built("LL(1)", "a b"), &[table, steps]).remove(1);
    assert_eq!((result.status, result.note_codes()), (Status::Correct, vec!["carried"]));
    let short = marks(&built("LL(1)", "a b"), &[&table.replace("| 1 |", "| |"), "error"]).remove(1);
    assert_eq!((short.mistakes.len(), short.score), (0, 3.33));

    let table = "| | a | b | $ | S | B |\n| 0 | s7 | | | 1 | |\n| 1 | | | acc | | |\n| 7 | | s4 | r3 | | 3 |\n\
                 | 3 | | | r1 | | |\n| 4 | | s4 | r3 | | 5 |\n| 5 | | | | | |";
    let steps = "| 0 | ab$ | s7 |\n| 0 7 | b$ | s4 |\n| 0 7 4 | $ | r3 |\n| 0 7 4 5 | $ | error |";
    assert_eq!(mark(&trace(LISTS, "SLR(1)", "a b"), steps).mistake_codes(), ["wrong-action"]);
    assert_eq!(marks(&built("SLR(1)", "a b"), &[table, steps])[1].status, Status::Correct);
}

#[test]
fn rule_numbers_may_come_from_the_list_beside_the_table() {
    let trace = "kind = 'trace'; method = 'LL(1)'; input = 'a b'; builds_on = ['1']";
    let both = exercise(LISTS, &["kind = 'table'; method = 'LL(1)'", trace]);
    let table = "1. B -> ε\n2. S -> a B\n3. B -> b B\n\n| | a | b | $ |\n| S | 2 | | |\n| B | | 3 | 1 |";
    assert_eq!(marks(&both, &[table, "rule 2, rule 3, rule 1"])[1].status, Status::Correct);
    assert_ne!(marks(&both, &["", "rule 2, rule 3, rule 1"])[1].status, Status::Correct);
}

#[test]
fn what_cannot_be_read_is_reviewed() {
    let sum = sum();
    let constant: Vec<_> = SUM.lines().map(|row| format!("{row} ( |")).collect();
    let unknown = format!("| Stack | Input | Action | Symbols |\n{}", constant.join("\n"));
    assert_eq!(mark(&sum, &unknown).status, Status::Review);
    let foreign = SUM.replace("| s", "| vorwärts ").replace("| r", "| zurück ");
    for answer in [
        SUM.replace("0 id 3", "0 idd 3"),
        SUM.replace("r2", "reduce E -> Tt"),
        SUM.replace("r2", "hmm"),
        foreign,
    ] {
        assert_eq!(mark(&sum, &answer).status, Status::Review, "{answer}");
    }
    assert_eq!(mark(&trace("S -> a | b", "LL(1)", "b"), "predict 1\nmatch b").status, Status::Review);
    assert_eq!(mark(&sum, "The parser likes this input.").status, Status::Review);
}

#[test]
fn a_bad_input_is_the_authors_to_fix() {
    let problem = |rules: &str, input: &str| {
        let toml = format!(
            "[grammar.G]\nrules = '{rules}'\n[[question]]\nid = '1'\nkind = 'trace'\nmethod = 'LL(1)'\ninput = '{input}'"
        );
        parse(&toml).err().unwrap().remove(0).message
    };
    assert!(problem("S -> id", "idd").contains("did you mean `id`"));
    assert!(problem("S -> a S | a", "a $ a").contains("end marker"));
}

#[test]
fn an_action_that_is_said_twice_is_one_step() {
    let sum = sum();
    for (short, long) in [
        ("s5", "s5: shift"),
        ("s5", "s5 (shift to state 5)"),
        ("s5", "shift + (s5)"),
        ("s5", "shift (s5)"),
        ("r2", "reduce E -> T (r2)"),
        ("r2", "r2 (reduce by rule 2)"),
        ("r2", "r2: discard 1"),
    ] {
        assert_eq!(mark(&sum, &SUM.replace(short, long)).status, Status::Correct, "{long}");
    }
    for twice in ["s5, s5", "s5 s5", "s5 (shift 6)"] {
        assert_ne!(mark(&sum, &SUM.replace("s5", twice)).status, Status::Correct, "{twice}");
    }
    let nested = trace("S -> a B\nB -> ( S ) | ε", "LL(1)", "a");
    for (expand, advance) in [
        ("S -> a B", "match terminal a"),
        ("S -> a B", "match a (consume a)"),
        ("S -> a B (rule 1)", "match a"),
        ("S popped, S -> a B", "match a"),
        ("S出栈,S -> a B", "match a"),
        ("(1)", "match a"),
    ] {
        let rows = format!(
            "| S $ | a $ | {expand} |\n| a B $ | a $ | {advance} |\n| B $ | $ | B -> ε |\n| $ | $ | accept |"
        );
        assert_eq!(mark(&nested, &rows).status, Status::Correct, "{rows}");
    }
}
