//! The LR automata and tables, against Knuth's construction done one item at a time.

use std::collections::{BTreeMap, BTreeSet};

use super::textbook::{Textbook, Word, Words};
use super::{listing, plain, random};
use crate::analysis::Budget;
use crate::analysis::automaton::{Automaton, StateId};
use crate::analysis::class::{LrConstruction, LrMethod};
use crate::analysis::item::Item;
use crate::analysis::lr_table::Action;
use crate::analysis::sets::Reading;
use crate::grammar::{Grammar, Symbol, TerminalId};

type Items = BTreeSet<(Item, Word)>;

struct Collection {
    states: Vec<Items>,
    transitions: Vec<BTreeMap<Symbol, usize>>,
}

fn closure(textbook: &Textbook, mut items: Items) -> Items {
    let mut pending: Vec<_> = items.iter().cloned().collect();
    while let Some((item, word)) = pending.pop() {
        let [Symbol::Nonterminal(next), rest @ ..] = item.rest(textbook.grammar) else { continue };
        for lookahead in textbook.first_of(rest, &Words::from([word])) {
            let added =
                textbook.grammar.rules_of(*next).iter().map(|&rule| (Item::new(rule, 0), lookahead.clone()));
            pending.extend(added.filter(|added| items.insert(added.clone())));
        }
    }
    items
}

fn canonical(textbook: &Textbook) -> Collection {
    let start = Items::from([(Item::start(textbook.grammar), textbook.end())]);
    let mut collection = Collection { states: vec![closure(textbook, start)], transitions: Vec::new() };
    let mut numbers = BTreeMap::new();
    while let Some(state) = collection.states.get(collection.transitions.len()) {
        let mut kernels = BTreeMap::<_, Items>::new();
        for (item, word) in state {
            if let Some(symbol) = item.next(textbook.grammar) {
                kernels.entry(symbol).or_default().insert((item.advanced(), word.clone()));
            }
        }
        let transitions = kernels.into_iter().map(|(symbol, kernel)| {
            let number = numbers.entry(kernel.clone()).or_insert_with(|| {
                collection.states.push(closure(textbook, kernel));
                collection.states.len() - 1
            });
            (symbol, *number)
        });
        let transitions = transitions.collect();
        collection.transitions.push(transitions);
    }
    collection
}

fn collection(textbook: &Textbook, method: LrMethod) -> Collection {
    let grammar = textbook.grammar;
    let mut lr0 = canonical(&Textbook::new(grammar, 0, Reading::AllRules));
    match method {
        _ if textbook.k == 0 => {}
        LrMethod::Canonical => return canonical(textbook),
        LrMethod::Slr => {
            let with_follow = |&(item, _): &(Item, Word)| {
                textbook.follow[grammar.rule(item.rule).head.index()]
                    .iter()
                    .map(move |word| (item, word.clone()))
            };
            lr0.states =
                lr0.states.iter().map(|items| items.iter().flat_map(with_follow).collect()).collect();
        }
        LrMethod::Lalr => {
            let full = canonical(textbook);
            lr0.states.fill(Items::new());
            let (mut pending, mut seen) = (vec![(0, 0)], BTreeSet::new());
            while let Some((core, state)) = pending.pop() {
                lr0.states[core].extend(full.states[state].iter().cloned());
                let next =
                    full.transitions[state].iter().map(|(symbol, &to)| (lr0.transitions[core][symbol], to));
                pending.extend(next.filter(|&pair| seen.insert(pair)));
            }
        }
    }
    lr0
}

/// Asserts that the two are the same up to numbering, and returns the automaton's state for each number.
fn assert_same(grammar: &Grammar, automaton: &Automaton, expected: &Collection, case: &str) -> Vec<StateId> {
    assert_eq!(automaton.state_count(), expected.states.len(), "{case}");
    let prefixes = automaton.shortest_prefixes();
    let mut reached = BTreeMap::from([(0, (StateId::START, 0))]);
    for (number, items) in expected.states.iter().enumerate() {
        let (state, depth) = reached[&number];
        let found = automaton.items(grammar, state);
        let found = found.flat_map(|(item, set)| plain(set).into_iter().map(move |word| (item, word)));
        assert_eq!(&found.collect::<Items>(), items, "{case}");
        assert_eq!(
            (automaton.run(&prefixes.of(state)), prefixes.of(state).len()),
            (Ok(state), depth),
            "{case}"
        );
        assert_eq!(automaton.transitions(state).len(), expected.transitions[number].len(), "{case}");
        for (&symbol, &next) in &expected.transitions[number] {
            let target = automaton.goto(state, symbol).expect(case);
            assert_eq!(reached.entry(next).or_insert((target, depth + 1)).0, target, "{case}");
        }
    }
    reached.values().map(|&(state, _)| state).collect()
}

fn actions(
    textbook: &Textbook,
    items: &Items,
    goto: impl Fn(Symbol) -> StateId,
) -> BTreeMap<Word, BTreeSet<Action>> {
    let grammar = textbook.grammar;
    let mut cells = BTreeMap::<_, BTreeSet<_>>::new();
    for (item, word) in items {
        let (action, columns) = match (item.next(grammar), textbook.k) {
            (Some(Symbol::Nonterminal(_)), _) => continue,
            (Some(Symbol::Terminal(id)), 0) => (Action::Shift(goto(id.into())), Words::from([vec![id]])),
            (Some(symbol), _) => (
                Action::Shift(goto(symbol)),
                textbook.first_of(item.rest(grammar), &Words::from([word.clone()])),
            ),
            (None, _) if item.rule == grammar.start_rule() => {
                (Action::Accept, Words::from([vec![TerminalId::END]]))
            }
            (None, 0) => {
                (Action::Reduce(item.rule), grammar.terminals_and_end().map(|id| vec![id]).collect())
            }
            (None, _) => (Action::Reduce(item.rule), Words::from([word.clone()])),
        };
        for column in columns {
            cells.entry(column).or_default().insert(action);
        }
    }
    cells
}

fn check_tables(method: LrMethod) {
    for (seed, k) in (0..160).zip([0, 1, 1, 1, 1, 2, 2, 3].into_iter().cycle()) {
        let grammar = random::reduced_grammar(seed);
        if k > 1 && grammar.rule_count() > 11 - k {
            continue;
        }
        let (case, budget) = (format!("k = {k}: {}", listing(&grammar)), Budget::for_author());
        let textbook = Textbook::new(&grammar, k, Reading::Definition);
        let expected = collection(&textbook, method);
        let built = LrConstruction::new(&grammar, method, k, Reading::AllRules, &budget).unwrap();
        let states = assert_same(&grammar, &built.automaton, &expected, &case);
        let parser = built.parser(&grammar);
        let table = parser.table(&budget).unwrap();
        let mut has_conflict = false;
        for (number, &state) in states.iter().enumerate() {
            let mut cells = actions(&textbook, &expected.states[number], |symbol| {
                states[expected.transitions[number][&symbol]]
            });
            let found = table.rows[state.index()].actions.iter();
            let found =
                found.map(|(column, cell)| (column.terminals().to_vec(), cell.iter().copied().collect()));
            assert_eq!(found.collect::<BTreeMap<_, _>>(), cells, "{case}");
            cells.retain(|_, cell| cell.len() > 1);
            let conflicts = parser.conflicts_in(state, false, &budget).unwrap().into_iter().map(|conflict| {
                (
                    conflict.lookahead.terminals().to_vec(),
                    conflict.items.iter().map(|&(_, action)| action).collect(),
                )
            });
            assert_eq!(conflicts.collect::<BTreeMap<_, _>>(), cells, "{case}");
            has_conflict |= !cells.is_empty();
        }
        assert_eq!(built.first_conflict.is_some(), has_conflict, "{case}");
        if method == LrMethod::Canonical {
            let merged = built.automaton.merged_by_core(&grammar);
            assert_same(&grammar, &merged, &collection(&textbook, LrMethod::Lalr), &case);
        }
    }
}

#[test]
fn slr_matches_the_textbook() {
    check_tables(LrMethod::Slr);
}

#[test]
fn lalr_matches_the_textbook() {
    check_tables(LrMethod::Lalr);
}

#[test]
fn canonical_lr_matches_the_textbook() {
    check_tables(LrMethod::Canonical);
}

#[test]
fn automata_match_the_textbook_with_useless_symbols_too() {
    for (seed, k) in (0..150).zip([1, 1, 2].into_iter().cycle()) {
        let grammar = random::grammar(seed);
        for &reading in Reading::all_for(&grammar).iter().filter(|_| k == 1 || grammar.rule_count() < 9) {
            let textbook = Textbook::new(&grammar, k, reading);
            for method in [LrMethod::Slr, LrMethod::Lalr, LrMethod::Canonical] {
                let case = format!("{method:?}, k = {k}, {reading:?}: {}", listing(&grammar));
                let built = LrConstruction::new(&grammar, method, k, reading, &Budget::for_author()).unwrap();
                assert_same(&grammar, &built.automaton, &collection(&textbook, method), &case);
            }
        }
    }
}
