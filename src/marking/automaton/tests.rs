use std::rc::Rc;

use fastrand::Rng;

use super::*;
use crate::analysis::automaton::{Automaton, ItemSet};
use crate::analysis::item::Item;
use crate::analysis::lookahead::LookaheadSet;
use crate::analysis::tests::random;
use crate::grammar::Symbol;
use crate::marking::carry::OwnTable;
use crate::marking::exhibit::Standing;
use crate::notation::answers::{ItemCore, StatedItem, StatedState, StatedTransition, Target};
use crate::notation::grammar::grammar_of;

const SUMS: &str = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id";

fn demanding(grammar: &Arc<Grammar>, class: &str, closure: bool, transitions: bool) -> AutomatonReference {
    let demands = Demands { class: class.parse().unwrap(), closure, transitions };
    AutomatonReference::new(Arc::clone(grammar), demands, &Budget::for_author()).unwrap()
}

pub(crate) fn reference_for(grammar: &Arc<Grammar>, class: &str) -> AutomatonReference {
    demanding(grammar, class, true, true)
}

fn reference(rules: &str, class: &str) -> AutomatonReference {
    reference_for(&Arc::new(grammar_of(rules)), class)
}

/// The states are listed last to first, and keep their numbers as labels.
pub(crate) fn answer_of(automaton: &Automaton, grammar: &Grammar) -> AutomatonAnswer {
    let last = automaton.state_count() - 1;
    let state = |id: StateId| {
        let items = automaton.items(grammar, id).map(|(item, set)| StatedItem {
            core: ItemCore::Known(item),
            lookaheads: (automaton.k > 0).then(|| set.clone()),
            text: item.show(grammar),
            line: 0,
        });
        let transitions = automaton.transitions(id).iter().map(|&(symbol, target)| StatedTransition {
            symbol,
            target: Target::Given(last - target.index()),
            line: 0,
        });
        StatedState {
            label: id.index().to_string(),
            line: 0,
            items: items.collect(),
            transitions: transitions.collect(),
        }
    };
    AutomatonAnswer { states: (0..=last).rev().map(|index| state(StateId::new(index))).collect() }
}

pub(crate) fn solution(reference: &AutomatonReference) -> AutomatonAnswer {
    answer_of(&reference.readings[0].construction.automaton, &reference.grammar)
}

fn state<'a>(answer: &'a mut AutomatonAnswer, label: &str) -> &'a mut StatedState {
    answer.states.iter_mut().find(|state| state.label == label).unwrap()
}

fn mark(reference: &AutomatonReference, answer: &AutomatonAnswer) -> Marked {
    reference.mark(answer, &Earlier::default())
}

fn codes(marked: &Marked) -> Vec<&str> {
    marked.mistakes.iter().map(|mistake| mistake.code).collect()
}

/// Knuth's construction by a student who overlooks one closure item in one state, and makes no other slip.
pub(crate) fn with_one_slip_followed(rng: &mut Rng, reference: &AutomatonReference) -> Option<Construction> {
    let (grammar, right) = (&*reference.grammar, &reference.readings[0].construction);
    let (budget, sets) = (Budget::for_author(), &right.sets);
    let spoilt = StateId::new(rng.usize(..right.automaton.state_count().min(4)));
    let added =
        right.automaton.items(grammar, spoilt).map(|(item, _)| item).filter(|item| !item.is_kernel(grammar));
    let overlooked = rng.choice(added.collect::<Vec<_>>())?;
    let kernel_of = |id| -> own::Items {
        right
            .automaton
            .items(grammar, id)
            .filter(|(item, _)| item.is_kernel(grammar))
            .map(|(item, set)| (item, set.clone()))
            .collect()
    };
    let (mut kernels, mut states) = (vec![kernel_of(StateId::START)], Vec::new());
    while let Some(mut items) = kernels.get(states.len()).cloned() {
        let skipped = (items == kernel_of(spoilt)).then_some(overlooked);
        let mut before = own::Items::new();
        while before != items {
            before = items.clone();
            for (item, set) in &before {
                let Some((&Symbol::Nonterminal(head), rest)) = item.rest(grammar).split_first() else {
                    continue;
                };
                let passed = sets.concat(&sets.first_of(rest, &budget).unwrap(), set, &budget).unwrap();
                let added = grammar.rules_of(head).iter().map(|&rule| Item::new(rule, 0));
                added
                    .filter(|&item| Some(item) != skipped)
                    .for_each(|item| _ = items.entry(item).or_default().union_with(&passed));
            }
        }
        let symbols: std::collections::BTreeSet<_> =
            items.keys().filter_map(|item| item.next(grammar)).collect();
        let transitions = symbols.into_iter().map(|symbol| {
            let moving = items.iter().filter(|(item, _)| item.next(grammar) == Some(symbol));
            let kernel = moving.map(|(item, set)| (item.advanced(), set.clone())).collect();
            let target = kernels.iter().position(|known| *known == kernel).unwrap_or(kernels.len());
            kernels.extend((target == kernels.len()).then_some(kernel));
            (symbol, StateId::new(target))
        });
        let transitions = transitions.collect();
        states.push(ItemSet { items: items.into_iter().collect(), transitions });
    }
    Some(Construction { sets: sets.clone(), automaton: Automaton::from_item_sets(sets.k, states) })
}

#[test]
fn the_right_automaton_is_right_whatever_is_asked() {
    for seed in 0..200 {
        let class = ["LR(0)", "SLR(1)", "LALR(1)", "LR(1)", "LALR(2)"][seed % 5];
        let reference = demanding(&Arc::new(random::grammar(seed as u64)), class, seed % 3 > 0, seed % 4 > 0);
        let marked = mark(&reference, &solution(&reference));
        assert!(marked.credit.is_full() && marked.exhibits.is_empty(), "{seed}: {:?}", marked.mistakes);
        assert!(
            marked
                .carries
                .iter()
                .any(|carry| carry.downcast_ref::<OwnTable>().is_some_and(|table| table.is_right))
        );
    }
}

#[test]
fn one_slip_is_one_mistake_however_far_it_spreads() {
    let mut rng = Rng::with_seed(1);
    let mut spread = 0;
    for seed in 0..300 {
        let class = ["LR(0)", "LR(1)"][seed % 2];
        let reference = demanding(&Arc::new(random::reduced_grammar(seed as u64)), class, true, seed % 5 > 0);
        if reference.readings[0].reference.states().len() > 30 {
            continue;
        }
        let Some(own) = with_one_slip_followed(&mut rng, &reference) else { continue };
        let marked = mark(&reference, &answer_of(&own.automaton, &reference.grammar));
        assert_eq!(marked.mistakes.len(), 1, "{seed}: {:#?}", marked.mistakes);
        assert!(!marked.credit.is_full());
        spread += usize::from(!marked.notes.is_empty());
    }
    assert!(spread > 80, "only {spread} slips spread");
}

#[test]
fn a_slip_that_is_not_followed_is_one_mistake_too() {
    let mut rng = Rng::with_seed(2);
    for seed in 0..240 {
        let reference = reference_for(
            &Arc::new(random::reduced_grammar(seed / 4)),
            ["LR(0)", "LALR(1)", "LR(1)"][seed as usize % 3],
        );
        let mut answer = solution(&reference);
        let count = answer.states.len();
        let state = &mut answer.states[rng.usize(..count)];
        match rng.choice(&mut state.transitions).filter(|_| rng.bool()) {
            Some(StatedTransition { target: Target::Given(target), .. }) => {
                *target = (*target + rng.usize(1..count)) % count
            }
            _ => _ = state.items.remove(rng.usize(..state.items.len())),
        }
        let marked = mark(&reference, &answer);
        assert_eq!(marked.mistakes.len(), 1, "{seed}: {:#?}", marked.mistakes);
    }
}

#[test]
fn a_wrong_lookahead_that_supports_itself_is_still_charged_once() {
    let reference = reference("S -> a S | b", "LALR(1)");
    let mut answer = solution(&reference);
    let a = Lookahead::single(reference.grammar.terminals().next().unwrap());
    for state in answer.states.iter_mut().filter(|state| state.label != "0") {
        state.items.iter_mut().filter_map(|item| item.lookaheads.as_mut()).for_each(|set| set.insert(a));
    }
    assert_eq!(codes(&mark(&reference, &answer)), ["wrong-lookahead"]);
}

#[test]
fn a_miswritten_item_is_one_mistake_in_the_students_names() {
    let reference = reference(SUMS, "LR(0)");
    let mut answer = solution(&reference);
    let item = &mut state(&mut answer, "2").items[1];
    (item.core, item.text) = (ItemCore::Impossible, "E → T · * F".to_owned());
    let marked = mark(&reference, &answer);
    assert_eq!(marked.mistakes.len(), 1);
    assert_eq!(marked.mistakes[0].message, "State 2 has `E → T · * F` where it should have `T → T · * F`.");
    let Figure::Diagram(diagram) = &marked.exhibits[0].figure else { panic!("an automaton is drawn") };
    let wrong =
        diagram.nodes.iter().flat_map(|node| &node.items).filter(|piece| piece.standing == Standing::Wrong);
    assert_eq!(wrong.map(|piece| piece.text.as_str()).collect::<Vec<_>>(), ["E → T · * F"]);
}

#[test]
fn the_state_after_the_end_marker_and_start_lookaheads_cost_nothing() {
    let reference = reference(SUMS, "LR(1)");
    let mut answer = solution(&reference);
    let end = StatedTransition { symbol: Symbol::END, target: Target::Given(answer.states.len()), line: 0 };
    state(&mut answer, "0").items[0].lookaheads = None;
    state(&mut answer, "1").transitions.push(end.clone());
    let item = StatedItem { core: ItemCore::PastEnd, lookaheads: None, text: String::new(), line: 0 };
    answer.states.push(StatedState { label: "end".to_owned(), items: vec![item], ..StatedState::default() });
    assert!(mark(&reference, &answer).credit.is_full());
    state(&mut answer, "2").transitions.push(end);
    assert_eq!(codes(&mark(&reference, &answer)), ["extra-transition"]);
}

#[test]
fn closure_items_that_were_not_asked_for_are_checked_but_not_required() {
    let reference = demanding(&Arc::new(grammar_of(SUMS)), "LR(1)", false, true);
    let mut answer = solution(&reference);
    state(&mut answer, "4").items.truncate(2);
    assert!(mark(&reference, &answer).credit.is_full());
    state(&mut answer, "4").items[1].lookaheads = Some(LookaheadSet::of(Lookahead::END));
    assert_eq!(codes(&mark(&reference, &answer)), ["wrong-lookahead"]);
}

#[test]
fn a_tiny_automaton_that_follows_from_itself_earns_little() {
    let reference = reference(SUMS, "LR(0)");
    let start = reference.readings[0].construction.edited(&reference.grammar, |state| {
        state.items.retain(|(item, _)| item.rule == reference.grammar.start_rule());
        state.transitions.retain(|(_, target)| target.index() == 1);
    });
    assert!(mark(&reference, &answer_of(&start.automaton, &reference.grammar)).credit.share < 0.2);
}

#[test]
fn items_without_their_lookaheads_are_each_charged() {
    let marked = mark(&reference(SUMS, "LALR(1)"), &solution(&reference(SUMS, "LR(0)")));
    assert_eq!((marked.mistakes.len(), marked.diagnoses[0].code), (32, "lr0-for-lalr"));
}

#[test]
fn closure_lookaheads_may_follow_from_the_students_first_sets() {
    let reference = reference("S -> A B\nA -> a\nB -> b | c", "LR(1)");
    let mut sets = reference.sets.clone();
    sets.first[2] = LookaheadSet::of(reference.sets.first[2].sorted()[0]);
    let own = Construction::from_sets(&reference.grammar, LrMethod::Canonical, sets.clone()).unwrap();
    let answer = answer_of(&own.automaton, &reference.grammar);
    assert_eq!(codes(&mark(&reference, &answer)), ["wrong-lookahead"]);
    let marked =
        reference.mark(&answer, &Earlier(vec![("1", Rc::new(OwnSets { sets, predict: Vec::new() }))]));
    assert!(marked.credit.is_full() && marked.notes[0].message.contains("FIRST sets in question 1"));
}

#[test]
fn each_misunderstanding_is_named_from_the_automaton_that_it_gives() {
    for (rules, class, code) in [
        (SUMS, "LR(0)", "closure-one-level"),
        (SUMS, "LR(0)", "repeated-targets-forgotten"),
        (SUMS, "LR(1)", "lookahead-copied"),
        (SUMS, "LR(1)", "lalr-for-lr"),
        (SUMS, "LALR(1)", "lr-for-lalr"),
        ("S -> A B c\nA -> a\nB -> b | ε", "LALR(1)", "nullable-ignored"),
    ] {
        let reference = reference(rules, class);
        let all = misconceptions::all(
            &reference.grammar,
            reference.demands.class,
            &reference.readings[0].construction,
        );
        let (_, flawed) = all.iter().find(|(diagnosis, _)| diagnosis.code == code).unwrap();
        let marked = mark(&reference, &answer_of(&flawed.automaton, &reference.grammar));
        let named: Vec<_> = marked.diagnoses.iter().map(|diagnosis| diagnosis.code).collect();
        assert_eq!((named, marked.review), (vec![code], Vec::new()));
    }
}

/// Any damage that a reader can hand over.
pub(crate) fn damage(rng: &mut Rng, answer: &mut AutomatonAnswer) {
    let count = answer.states.len();
    let other = answer.states[rng.usize(..count)].clone();
    let state = &mut answer.states[rng.usize(..count)];
    let item =
        rng.choice(other.items.iter()).filter(|item| state.items.iter().all(|own| own.core != item.core));
    match (rng.u8(..7), item.cloned(), rng.choice(other.transitions.iter()).cloned()) {
        (0, Some(item), _) => state.items.push(item),
        (1, Some(item), _) => state.items.push(StatedItem { core: ItemCore::Impossible, ..item }),
        (2, _, Some(edge)) if !state.transitions.contains(&edge) => state.transitions.push(edge),
        (3, ..) => {
            state.transitions.iter_mut().take(1).for_each(|edge| edge.target = Target::Absent("x".to_owned()))
        }
        (4, ..) => state.items.iter_mut().take(1).for_each(|item| item.lookaheads = None),
        (5, ..) => answer.states.push(StatedState { label: format!("copy {count}"), ..other }),
        _ => state.items.truncate(rng.usize(..=state.items.len())),
    }
}

fn reversed(mut answer: AutomatonAnswer) -> AutomatonAnswer {
    let last = answer.states.len() - 1;
    answer.states.reverse();
    for state in &mut answer.states {
        state.items.reverse();
        state.transitions.reverse();
        for edge in &mut state.transitions {
            if let Target::Given(target) = &mut edge.target {
                *target = last - *target;
            }
        }
    }
    answer
}

#[test]
fn order_never_moves_the_score_of_a_damaged_automaton() {
    let mut rng = Rng::with_seed(3);
    for seed in 0..300 {
        let class = ["LR(0)", "LALR(1)", "LR(1)"][seed % 3];
        let reference = demanding(&Arc::new(random::grammar(seed as u64)), class, seed % 4 > 0, seed % 5 > 0);
        if reference.readings[0].reference.states().len() > 14 {
            continue;
        }
        let followed = with_one_slip_followed(&mut rng, &reference);
        let mut answer =
            followed.map_or(solution(&reference), |own| answer_of(&own.automaton, &reference.grammar));
        (0..4).for_each(|_| damage(&mut rng, &mut answer));
        let (marked, again) = (mark(&reference, &answer), mark(&reference, &reversed(answer)));
        assert_eq!((marked.credit, marked.mistakes.len()), (again.credit, again.mistakes.len()), "{seed}");
        assert_eq!(marked.credit.is_full(), marked.mistakes.is_empty(), "{seed}");
    }
}
