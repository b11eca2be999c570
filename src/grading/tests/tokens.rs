//! Splitting an input into tokens.

use fastrand::Rng;

use super::regular::{assert_round_trip, question, refusal};
use crate::analysis::regular::tests::{ALPHABET, matches, random_expression};
use crate::exercise::Exercise;
use crate::grading::results::Status;
use crate::grading::testing::mark;
use crate::notation::regular::show;

const RULES: &str = r#"definitions = "digit = [0-9]"
skip = "WS"
rules = '''
TRUE = true
ID = [a-z]([a-z]|{digit})*
NUM = digit+
LT = <
LE = <=
EQ = =
WS = [ \n]+
'''"#;
const RIGHT: &str = "ID(truer) LE(<=) NUM(12) ID(x) TRUE(true)";

fn exercise(input: &str) -> Exercise {
    question("tokens", &format!("{RULES}\ninput = '''{input}'''"))
}

#[test]
fn the_split_by_brute_force_is_right_and_one_token_less_is_one_mistake() {
    for seed in 0..100 {
        let random = &mut Rng::with_seed(seed);
        let rules: Vec<_> = (0..3).map(|_| random_expression(random, 2)).collect();
        let input: Vec<_> = (0..8).map(|_| ALPHABET[random.usize(..2)]).collect();
        let (mut tokens, mut start) = (Vec::new(), 0);
        while start < input.len() {
            let ending_at = |end| {
                Some((format!("R{}", rules.iter().position(|rule| matches(rule, &input[start..end]))?), end))
            };
            let (name, end) = (start + 1..=input.len())
                .rev()
                .find_map(ending_at)
                .unwrap_or(("ERROR".to_owned(), start + 1));
            tokens.push(format!("{name}({})", String::from_iter(&input[start..end])));
            start = end;
        }
        let listed = rules
            .iter()
            .enumerate()
            .map(|(at, rule)| format!("R{at} = {}", show::expression(rule, &ALPHABET)));
        let keys = format!(
            "rules = '''{}'''\ninput = '{}'",
            listed.collect::<Vec<_>>().join("\n"),
            String::from_iter(&input)
        );
        let exercise = question("tokens", &keys);
        assert_round_trip(&exercise);
        assert_eq!(mark(&exercise, &tokens.join(" ")).status, Status::Correct, "{keys}");
        if tokens.len() > 2 && tokens.iter().all(|token| token.starts_with('R')) {
            tokens.remove(random.usize(..tokens.len()));
            assert_eq!(mark(&exercise, &tokens.join(" ")).mistakes.len(), 1, "{keys}");
        }
    }
}

#[test]
fn skipped_tokens_and_lexemes_are_optional() {
    let exercise = exercise("truer<=12x true");
    for answer in [RIGHT, "ID LE NUM ID TRUE", "<id, truer> <LE> <NUM, 12> ID(x) WS( ) TRUE"] {
        assert_eq!(mark(&exercise, answer).status, Status::Correct, "{answer}");
    }
}

#[test]
fn one_slip_costs_one_token_and_is_diagnosed() {
    let exercise = exercise("truer<=12x true");
    let cases = [
        ("ID(truer)", "TRUE(true) ID(r)", vec!["first-match-not-longest"]),
        ("LE(<=)", "LT(<) EQ(=)", vec!["first-match-not-longest"]),
        ("TRUE(true)", "ID(true)", vec!["rule-order-ignored"]),
        ("NUM(12) ID(x)", "ID(12x)", vec![]),
        ("NUM(12) ID(x)", "ERROR(12x)", vec![]),
        ("NUM(12)", "", vec![]),
        ("NUM(12)", "NUM(12) EQ(=)", vec![]),
    ];
    for (right, wrong, diagnoses) in cases {
        let result = mark(&exercise, &RIGHT.replace(right, wrong));
        assert_eq!(
            (result.status, result.score, result.mistakes.len()),
            (Status::Partial, 8.0, 1),
            "{wrong}"
        );
        assert_eq!(result.diagnosis_codes(), diagnoses, "{wrong}");
    }
    for answer in ["ID(truer<=12x true)", "ERROR"] {
        assert_eq!(mark(&exercise, answer).status, Status::Wrong, "{answer}");
    }
    for answer in [RIGHT.replace("NUM", "NUMBER"), RIGHT.replace("truer", "1")] {
        assert_eq!(mark(&exercise, &answer).status, Status::Review, "{answer}");
    }
}

#[test]
fn scanning_may_stop_at_an_error_or_go_on() {
    let exercise = exercise("x = @ 1");
    for end in ["ERROR", "ERROR(@) NUM(1)", "\nlexical error at @", "ERROR(@ 1)"] {
        assert_eq!(mark(&exercise, &format!("ID(x) EQ(=) {end}")).status, Status::Correct, "{end}");
    }
    assert_eq!(mark(&exercise, "ID(x) EQ(=) NUM(1)").mistake_codes(), ["missing-token"]);
    assert_eq!(mark(&exercise, "ID(x) EQ(=)").mistake_codes(), ["missing-token"]);
}

#[test]
fn a_solution_survives_signs_that_are_markup() {
    let rules = r#"rules = '''
STRING = \"[^"]*\"
COMMENT = "//" [a-z ]*
SIGN = [^a-z ]
ID = [a-z]+
WS = " "+
'''"#;
    assert_round_trip(&question(
        "tokens",
        &format!("{rules}\ninput = '''*a*  |-_b_`$\"x\\.  y\" <b>\n// c '''"),
    ));
}

#[test]
fn a_faulty_rule_is_a_clear_error() {
    let cases = [
        ("rules = 'PLUS = +'", "in PLUS, `+` follows no expression"),
        ("rules = 'ID = {letter}+'", "`letter` is not defined"),
        ("rules = ['A = a', 'A = b']", "is taken"),
        ("rules = 'A = a'\nskip = 'WS'", "no rule `WS`"),
    ];
    for (keys, cause) in cases {
        let message = refusal("tokens", &format!("input = 'a'\n{keys}"));
        assert!(message.contains(cause), "{message}");
    }
}
