//! Expressions and automata for a regular language.

use fastrand::Rng;

use crate::analysis::regular::tests::{ALPHABET, matches, random_expression, spelled, words};
use crate::exercise::Exercise;
use crate::grading::Grader;
use crate::grading::results::{QuestionResult, Status};
use crate::grading::testing::{grade, mark, parse};
use crate::intake::{self, File};
use crate::notation::regular::show;
use crate::report::answer_file;

/// An exercise with one question of ten points, and no grammar.
pub(super) fn source(kind: &str, keys: &str) -> String {
    format!("[[question]]\nid = '1'\npoints = 10\nkind = '{kind}'\n{keys}\n")
}

pub(super) fn question(kind: &str, keys: &str) -> Exercise {
    parse(&source(kind, keys)).unwrap_or_else(|problems| panic!("{}\n{keys}", problems[0].message))
}

pub(super) fn refusal(kind: &str, keys: &str) -> String {
    parse(&source(kind, keys)).err().expect("it should be refused").remove(0).message
}

pub(super) fn assert_round_trip(exercise: &Exercise) {
    let (solution, template) = (answer_file::solution(exercise), answer_file::template(exercise));
    let result = grade(exercise, &solution).questions.remove(0);
    assert_eq!(result.status, Status::Correct, "{solution}\n{result:?}");
    assert_eq!(grade(exercise, &template).questions[0].status, Status::Missing, "{template}");
}

fn asking(form: &str, more: &str) -> Exercise {
    question("regular", &format!("expression = '(a|b)*ab'\nask = '{form}'\n{more}"))
}

fn of_file(exercise: &Exercise, name: &str, text: &str) -> QuestionResult {
    let grader = Grader::new(exercise);
    let file = File { name: name.to_owned(), bytes: text.into() };
    grader.grade(intake::from_files("sample", vec![file], &grader.outline)).questions.remove(0)
}

const DFA: &str = "start: A\naccept: C\nA -a-> B; A -b-> A\nB -a-> B; B -b-> C\nC -a-> B; C -b-> A";
const NFA: &str = "start: 0\naccept: 2\n0 -a,b-> 0\n0 -a-> 1\n1 -b-> 2";

#[test]
fn a_wrong_expression_gets_the_first_word_that_shows_it() {
    for seed in 0..120 {
        let random = &mut Rng::with_seed(seed);
        let (right, own) = (random_expression(random, 2), random_expression(random, 2));
        let given = show::expression(&right, &ALPHABET);
        let exercise = question("regular", &format!("expression = '{given}'\nalphabet = 'ab'\nask = 'any'"));
        let result = mark(&exercise, &show::expression(&own, &ALPHABET));
        assert!(result.review.is_empty(), "seed {seed}: {result:?}");
        for (code, one, other) in [("missing-word", &right, &own), ("extra-word", &own, &right)] {
            let Some(word) =
                words(5).find(|word| matches(one, &spelled(word)) && !matches(other, &spelled(word)))
            else {
                continue;
            };
            let mistake = result.mistakes.iter().find(|mistake| mistake.code == code).unwrap();
            assert!(mistake.message.contains(&show::word(&word, &ALPHABET)), "seed {seed}: {mistake:?}");
            assert!(result.score <= 7.5 && !mistake.hint.contains('`'));
        }
    }
}

#[test]
fn a_solution_is_right_and_a_template_is_missing_in_every_form() {
    for seed in 0..60 {
        let given = show::expression(&random_expression(&mut Rng::with_seed(seed), 3), &ALPHABET);
        let form = ["expression", "NFA", "DFA", "minimal DFA", "any"][seed as usize % 5];
        assert_round_trip(&question(
            "regular",
            &format!("expression = '{given}'\nalphabet = 'ab'\nask = '{form}'"),
        ));
    }
    for form in ["expression", "minimal DFA"] {
        assert_round_trip(&question("regular", &format!("nfa = '''{NFA}'''\nask = '{form}'")));
        assert_round_trip(&question(
            "regular",
            &format!("expression = '[-+,|*]?[0-2]+\\.'\nplus = 'repetition'\nask = '{form}'"),
        ));
    }
}

#[test]
fn an_expression_survives_markup_and_working() {
    let exercise = asking("expression", "");
    let answers = [
        "(a*b*)*ab",
        "`(a|b)*ab`",
        "$(a \\mid b)^* \\cdot ab$",
        "R = (a+b)*.a.b",
        "x = a|b\nx*ab",
        "The expression is (b|a)\\*ab.",
        "b*a(a|ba|bbb*a)*b // by elimination",
    ];
    for answer in answers {
        assert_eq!(mark(&exercise, answer).status, Status::Correct, "{answer}");
    }
    assert_eq!(of_file(&exercise, "1.md", "**Answer:** (a*b*)*ab\n").status, Status::Correct);
    assert_eq!(mark(&exercise, &format!("{DFA}\n\nSo: (a|b)*ab")).status, Status::Correct);
    for answer in ["(a|b*ab", "(a|c)*ab", "(a|b)*ab\n(a|b)*b", "all the words that finish properly"] {
        assert_eq!(mark(&exercise, answer).status, Status::Review, "{answer}");
    }
    let signed = question("regular", "expression = \"1'+'?0\"\nask = 'expression'\nplus = 'repetition'");
    assert_eq!(mark(&signed, "1\\+0|10").status, Status::Correct);
}

#[test]
fn plus_means_what_the_exercise_says() {
    let result = mark(&asking("expression", "plus = 'repetition'"), "(a+b)*ab");
    assert!(result.score < 10.0 && result.review.is_empty());
    assert_eq!(result.diagnosis_codes(), ["plus-for-union"]);
    let union = asking("expression", "plus = 'union'");
    assert_eq!(mark(&union, "(a+b)*ab").status, Status::Correct);
    assert_eq!(mark(&union, "(a+b)*a+b").status, Status::Review);
}

#[test]
fn a_close_language_earns_something_and_a_trivial_one_nothing() {
    let exercise = asking("any", "");
    for answer in ["∅", "(a|b)*", "(a|b)^+", "ε", "start: A\naccept: A\nA -a,b-> A"] {
        assert_eq!(mark(&exercise, answer).status, Status::Wrong, "{answer}");
    }
    assert!((4.0..=7.5).contains(&mark(&exercise, "(a|b)(a|b)*ab").score));
    let slipped = mark(&exercise, &DFA.replace("C -a-> B", "C -a-> A"));
    assert_eq!((slipped.score, slipped.mistake_codes()), (8.5, vec!["missing-word"]));
    assert!(slipped.mistakes[0].reason.as_ref().unwrap().contains("replace `C -a-> A` by `C -a-> B`"));
}

#[test]
fn the_given_handed_back_earns_nothing() {
    let spare = format!("{}\nD -a-> B; D -b-> D", DFA.replace("C -b-> A", "C -b-> D"));
    let cases = [
        (asking("DFA", ""), "(a|b)*ab", "wrong-form"),
        (question("regular", &format!("dfa = '''{DFA}'''\nask = 'expression'")), DFA, "wrong-form"),
        (question("regular", &format!("nfa = '''{NFA}'''\nask = 'DFA'")), NFA, "not-deterministic"),
        (question("regular", &format!("dfa = '''{spare}'''\nask = 'minimal DFA'")), &spare, "not-minimal"),
    ];
    for (exercise, answer, code) in cases {
        let result = mark(&exercise, answer);
        assert_eq!((result.status, result.mistake_codes()), (Status::Wrong, vec![code]), "{result:?}");
    }
    let minimal = asking("minimal DFA", "");
    assert_eq!(mark(&minimal, NFA).score, 5.0);
    let result = mark(&minimal, &spare);
    assert!(result.score == 7.5 && result.mistakes[0].message.contains("states A and D are equivalent"));
    assert_eq!(mark(&minimal, &format!("(a|b)*ab\nNFA:\n{NFA}\nDFA:\n{DFA}")).status, Status::Correct);
}

#[test]
fn the_given_on_a_question_sheet_is_no_part_of_the_answer() {
    let exercise = question("regular", &format!("nfa = '''{NFA}'''\nask = 'DFA'"));
    let sheet = exercise.prompt(&exercise.questions[0]);
    let (roles, moves) = DFA.split_at(DFA.find("A -a").unwrap());
    assert_eq!(of_file(&exercise, "1.md", &format!("{sheet}\n{moves}\n{roles}")).status, Status::Correct);
}

#[test]
fn a_dead_state_may_be_written_or_left_out() {
    let exercise = question("regular", "expression = 'ab*'\nask = 'minimal DFA'");
    let partial = "start: A\naccept: B\nA a B\nB b B";
    assert_eq!(mark(&exercise, partial).status, Status::Correct);
    assert_eq!(mark(&exercise, &format!("{partial}\nA b X\nB a X\nX a,b X")).status, Status::Correct);
    assert_eq!(mark(&exercise, &format!("{partial}\nA b X\nB a Y")).mistake_codes(), ["not-minimal"]);
}

#[test]
fn a_jflap_file_is_read() {
    let step = |from, to, read| {
        format!("<transition><from>{from}</from><to>{to}</to><read>{read}</read></transition>")
    };
    let steps = [step(0, 0, "a"), step(0, 0, "b"), step(0, 1, ""), step(1, 2, "a"), step(2, 7, "b")].concat();
    let file = format!(
        "<?xml version=\"1.0\"?><!--JFLAP--><structure>&#13;<type>fa</type><automaton>\
         <state id=\"0\" name=\"q0\"><x>1.0</x><initial/></state><state id=\"1\" name=\"q1\"/>\
         <state id=\"2\" name=\"q1\"/><state id=\"7\" name=\"the end\"><final/></state>{steps}</automaton></structure>"
    );
    let exercise = asking("NFA", "");
    assert_eq!(of_file(&exercise, "1.jff", &file).status, Status::Correct);
    for damaged in [
        file.replace(">fa<", ">pda<"),
        file.replace("<to>7", "<to>8"),
        file.replace(">b<", ">ab<"),
        file[..200].to_owned(),
    ] {
        assert_eq!(of_file(&exercise, "1.jff", &damaged).status, Status::Review, "{damaged}");
    }
    let expression = "<structure><type>re</type><expression>(a+b+!)*ab</expression></structure>";
    assert_eq!(
        of_file(&asking("expression", "plus = 'repetition'"), "1.jff", expression).status,
        Status::Correct
    );
}

#[test]
fn the_given_is_shown_with_any_prompt_unless_it_is_hidden() {
    assert!(answer_file::template(&asking("DFA", "prompt = 'Build it.'")).contains("(a|b)*ab"));
    let hidden = asking("DFA", "prompt = 'The words that end in ab.'\nhidden = true");
    assert!(!answer_file::template(&hidden).contains("(a|b)"));
    assert!(!hidden.student_copy(&|_| Err(String::new())).unwrap().contains("(a|b)"));
    assert!(asking("DFA", "").warnings().is_empty());
    assert!(asking("any", "").warnings()[0].message.contains("itself a right answer"));
}

#[test]
fn limits_and_faults_end_in_review_or_a_clear_error() {
    let result = mark(&asking("expression", ""), "(a|b)*a(a|b){30}");
    assert!(result.status == Status::Review && result.review[0].message.contains("past the limit"));
    let cases = [
        ("expression = '(a|b)*a(a|b){30}'", "past the limit"),
        ("expression = 'a+b'", "two meanings"),
        ("expression = 'a'\nhidden = true", "`prompt`"),
        ("expression = 'a'\nnfa = 'A a B'", "just one"),
        ("dfa = '''A a A\nA a B\naccept: B'''", "not deterministic"),
        ("nfa = '''A a A\nA -ab-> B\naccept: A'''", "line 2"),
    ];
    for (keys, cause) in cases {
        let message = refusal("regular", &format!("ask = 'DFA'\n{keys}"));
        assert!(message.contains(cause), "{message}");
    }
}
