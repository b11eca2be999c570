//! The subset construction.

use fastrand::Rng;

use super::regular::{assert_round_trip, question, source};
use crate::analysis::regular::Nfa;
use crate::analysis::regular::tests::{ALPHABET, random_nfa};
use crate::exercise::Exercise;
use crate::grading::results::Status;
use crate::grading::testing::{mark, parse};
use crate::notation::regular::Automaton;

const NFA: &str = "start: 0\naccept: 3\n0 -a,b-> 0\n0 -a-> 1\n1 -ε-> 2\n2 -b-> 3\n1 -a-> 3";
const RIGHT: &str =
    "->{0} {0,1,2} {0}\n{0,1,2} {0,1,2,3} {0,3}\n*{0,1,2,3} {0,1,2,3} {0,3}\n*{0,3} {0,1,2} {0}";

fn exercise() -> Exercise {
    question("subsets", &format!("nfa = '''{NFA}'''"))
}

fn table(rows: &str) -> String {
    format!("state a b\n{rows}")
}

/// The textbook's construction on bit sets, with the empty subset and under shuffled numbers.
fn by_hand(nfa: &Nfa, random: &mut Rng) -> Vec<String> {
    let step = |set: u32, letter| {
        let moves = nfa
            .moves
            .iter()
            .enumerate()
            .filter(|(state, _)| (set >> state) & 1 == 1)
            .flat_map(|(_, moves)| moves);
        moves.filter(|(own, _)| *own == letter).fold(0_u32, |all, (_, target)| all | (1 << target))
    };
    let closure = |set| (0..nfa.moves.len()).fold(set, |set, _| set | step(set, None));
    let mut names: Vec<_> = (0..32).map(|number| format!("D{number}")).collect();
    random.shuffle(&mut names);
    let (mut sets, mut rows) = (vec![closure(1)], Vec::new());
    while let Some(&set) = sets.get(rows.len()) {
        let targets = [0, 1].map(|letter| closure(step(set, Some(letter))));
        for target in targets {
            sets.extend((!sets.contains(&target)).then_some(target));
        }
        let star = if nfa.accepting.iter().any(|state| (set >> state) & 1 == 1) { "*" } else { "" };
        let [name, on_a, on_b] = [set, targets[0], targets[1]].map(|set| &names[set as usize]);
        rows.push(format!("{}{star}{name} {on_a} {on_b}", if rows.is_empty() { "->" } else { "" }));
    }
    rows
}

#[test]
fn the_construction_by_hand_is_right_under_any_names_and_one_slip_is_one_mistake() {
    let mut slips = 0;
    for seed in 0..150 {
        let random = &mut Rng::with_seed(seed);
        let given = Automaton::labelled(random_nfa(random), &ALPHABET, |state| state.to_string());
        let uses = |letter| given.nfa.moves.iter().flatten().any(|(own, _)| *own == Some(letter));
        let parsed = parse(&source("subsets", &format!("nfa = '''{}'''", given.list().join("\n"))));
        let Some(exercise) = parsed.ok().filter(|_| uses(0) && uses(1)) else { continue };
        assert_round_trip(&exercise);
        let mut rows = by_hand(&given.nfa, random);
        random.shuffle(&mut rows);
        let answer = table(&rows.join("\n"));
        assert_eq!(mark(&exercise, &answer).status, Status::Correct, "seed {seed}\n{answer}");
        if answer.matches('*').count() > 1 {
            let result = mark(&exercise, &answer.replacen('*', "", 1));
            assert_eq!(
                (result.status, result.mistakes.len()),
                (Status::Partial, 1),
                "seed {seed}: {result:?}"
            );
            slips += 1;
        }
    }
    assert!(slips > 30, "{slips}");
}

#[test]
fn subsets_may_be_names_or_stand_beside_them() {
    let lettered = "->A B A\nB C D\n*C C D\n*D B A";
    let answers = [
        table(RIGHT),
        table(&RIGHT.replace(['{', '}', ','], "")),
        table(lettered),
        format!(
            "A = {{q0}}\nB = {{q0, q1, q2}}\nC = {{q0, q1, q2, q3}}\nD = {{q0, q3}}\n\n{}",
            table(lettered)
        ),
    ];
    for answer in answers {
        assert_eq!(mark(&exercise(), &answer).status, Status::Correct, "{answer}");
    }
}

#[test]
fn a_wrong_subset_is_followed_through() {
    let result = mark(&exercise(), &table("->{0} {0,1} {0}\n{0,1} {0,1,3} {0}\n*{0,1,3} {0,1,3} {0}"));
    assert_eq!(result.diagnosis_codes(), ["epsilon-closure-forgotten"]);
    assert_eq!((result.mistakes.len(), result.note_codes()), (2, vec!["carried"]), "{result:?}");
    assert_eq!(result.score, 8.18);
    assert!(result.mistakes.iter().all(|mistake| !mistake.hint.contains("{0, 1, 2")));
}

#[test]
fn a_row_left_out_is_one_mistake() {
    let result = mark(&exercise(), &table(RIGHT.rsplit_once('\n').unwrap().0));
    assert_eq!((result.score, result.mistake_codes()), (7.27, vec!["missing-state"]), "{result:?}");
}

#[test]
fn the_nfa_handed_back_earns_nothing_and_an_unknown_member_is_review() {
    assert_eq!(mark(&exercise(), NFA).status, Status::Wrong);
    assert_eq!(mark(&exercise(), &table(&RIGHT.replace('3', "9"))).status, Status::Review);
    assert_eq!(mark(&exercise(), &table(&RIGHT.replace('*', ""))).status, Status::Review);
}
