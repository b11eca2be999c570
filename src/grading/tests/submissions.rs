use crate::grading::results::Status;
use crate::grading::testing::{exercise, grade, marks};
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
