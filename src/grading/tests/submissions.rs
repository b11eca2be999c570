use crate::grading::Grader;
use crate::grading::results::Status;
use crate::grading::testing::{exercise, grade, marks, parse};
use crate::intake;
use crate::marking::Marked;
use crate::marking::carry::Earlier;
use crate::notation::passage::Passage;
use crate::question::Task;

const RULES: &str = "S -> a S | b";
const FIRST: &str = "kind = 'sets'; ask = ['first']";

#[test]
fn an_unreadable_answer_harms_no_other() {
    let result = grade(
        &exercise(RULES, &[FIRST, FIRST, FIRST]),
        "1: |\n  FIRST(S) = {a, b}\n2: |\n\n  FIRST(S) = {a, x}\n",
    );
    let statuses: Vec<_> = result.questions.iter().map(|question| question.status).collect();
    assert_eq!(statuses, [Status::Correct, Status::Review, Status::Missing]);
    assert_eq!(result.questions[1].review[0].line, Some(5));
    assert!(result.needs_review);
    assert_eq!(result.score + result.pending, 20.0);
}

#[test]
fn an_answer_under_an_unknown_key_is_not_called_missing() {
    let result = grade(
        &exercise(RULES, &[FIRST, FIRST]),
        "1: |\n  FIRST(S) = {a, b}\nsecond: |\n  FIRST(S) = {a, b}\n",
    );
    assert_eq!([result.questions[0].status, result.questions[1].status], [Status::Correct, Status::Review]);
}

#[test]
fn mistakes_that_may_follow_from_an_unread_answer_wait_for_it() {
    let both = exercise(RULES, &[FIRST, "kind = 'sets'; ask = ['follow']; builds_on = ['1']"]);
    let later = |follow| marks(&both, &["FIRST(S) = {a, x}", follow])[1].status;
    assert_eq!([later("FOLLOW(S) = {$}"), later("FOLLOW(S) = {$, a}")], [Status::Correct, Status::Review]);
}

#[test]
fn each_policy_scores_the_same_mistake_its_own_way() {
    let policies =
        ["", "; deduction = 1.5", "; scoring = 'all-or-nothing'"].map(|policy| format!("{FIRST}{policy}"));
    let results = marks(&exercise(RULES, &policies.each_ref().map(String::as_str)), &["FIRST(S) = {a}"; 3]);
    assert_eq!(results.iter().map(|result| result.score).collect::<Vec<_>>(), [5.0, 8.5, 0.0]);
}

#[test]
fn a_manual_answer_is_pending_whole() {
    let result = grade(&exercise(RULES, &["kind = 'manual'"]), "1: By induction on the word.\n");
    assert_eq!((result.questions[0].status, result.score, result.pending), (Status::Review, 0.0, 10.0));
}

#[test]
fn a_panic_in_marking_one_answer_becomes_its_review() {
    struct Faulty;
    impl Task for Faulty {
        fn prompt(&self) -> String {
            String::new()
        }
        fn blank(&self) -> Passage {
            Passage::default()
        }
        fn solution(&self) -> Passage {
            Passage::default()
        }
        fn mark(&self, _: &Passage, _: &Earlier) -> Marked {
            panic!("a fault in a kind")
        }
        fn as_read(&self, answer: &Passage) -> Passage {
            answer.clone()
        }
    }
    let mut both = exercise(RULES, &[FIRST, FIRST]);
    both.questions[0].task = Box::new(Faulty);
    let results = marks(&both, &["FIRST(S) = {a, b}"; 2]);
    assert_eq!([results[0].status, results[1].status], [Status::Review, Status::Correct]);
}

#[test]
fn the_authors_claim_of_ambiguity_says_nothing_of_a_students_grammar() {
    let asked =
        "kind = 'classify'; class = 'ambiguous'; ambiguous = false; witness = 'never'; builds_on = ['1']";
    let both = exercise("S -> S a | a", &["kind = 'rewrite'; require = ['no left recursion']", asked]);
    assert_eq!(marks(&both, &["S -> a S | a | a a", "yes"])[1].status, Status::Correct);
}

const LL_TABLE: &str = "kind = 'table'; method = 'LL(1)'";

#[test]
fn rules_numbered_once_hold_for_every_answer() {
    let both = exercise("S -> a S | b | c", &[FIRST, LL_TABLE]);
    let (list, sets, table) = (
        "1. S -> c\n2. S -> a S\n3. S -> b\n",
        "FIRST(S) = {a, b, c}\n",
        "| |a|b|c|\n|-|-|-|-|\n|S|2|3|1|\n",
    );
    assert_eq!(marks(&both, &[&format!("{list}{sets}"), table])[1].status, Status::Correct);
    assert_ne!(marks(&both, &[sets, table])[1].status, Status::Correct);
    let bytes = format!("My numbers:\n\n{list}\n## Question 1\n{sets}\n## Question 2\n{table}").into_bytes();
    let grader = Grader::new(&both);
    let document = intake::from_files(
        "sample",
        vec![intake::File { name: "sample.md".to_owned(), bytes }],
        &grader.outline,
    );
    assert_eq!(grader.grade(document).score, 20.0);
}

#[test]
fn a_table_among_the_sets_is_not_called_missing() {
    let both = exercise(RULES, &[FIRST, LL_TABLE]);
    let status = |more: &str| marks(&both, &[&format!("FIRST(S) = {{a, b}}\n\n{more}"), ""])[1].status;
    assert_eq!(
        ["", "M[S, a] = 1", "| |a|b|$|\n|-|-|-|-|\n|S|1|2| |"].map(status),
        [Status::Missing, Status::Review, Status::Review]
    );
}

#[test]
fn useless_rules_do_not_make_a_trivial_grammar_pay() {
    let both = exercise(
        "E -> E + T | T\nT -> ( E ) | n",
        &["kind = 'rewrite'; require = ['LL(1)']", &format!("{FIRST}; of = ['E']; builds_on = ['1']")],
    );
    let score = |padding: &str| marks(&both, &[&format!("E -> n\n{padding}"), "FIRST(E) = {n}"])[1].score;
    assert!(score("") < 5.0 && score("A -> A\nB -> B\nC -> n") == score(""));
}

#[test]
fn a_courses_own_letter_for_an_action_wins() {
    let toml = "[notation]\nshift = ['d']\nreduce = ['s']\n[grammar.G]\nrules = 'X -> a'\n[[question]]\nid = '1'\nkind = 'table'\nmethod = 'SLR(1)'";
    let table = "| |a|$|X|\n|-|-|-|-|\n|0|d1| |2|\n|1| |s1| |\n|2| |acc| |";
    assert_eq!(marks(&parse(toml).unwrap(), &[table])[0].status, Status::Correct);
}

#[test]
fn item_sets_that_run_together_go_to_review() {
    let question = exercise("S -> a", &["kind = 'automaton'; method = 'LR(0)'; transitions = false"]);
    let status = |gap: &str| {
        marks(&question, &[&["[S' -> . S, S -> . a]", "[S' -> S .]", "[S -> a .]"].join(gap)])[0].status
    };
    assert_eq!(["\n\n", "\n"].map(status), [Status::Correct, Status::Review]);
}
