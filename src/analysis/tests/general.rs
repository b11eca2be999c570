//! The general parser and the test for ambiguity, held against counting trees by the definition.

use std::collections::{BTreeMap, BTreeSet};

use super::{listing, random};
use crate::analysis::Budget;
use crate::analysis::ambiguity::{self, Ambiguity};
use crate::analysis::general::{self, Chart, ParseTree};
use crate::grammar::{Draft, DraftRule, Grammar, RuleId, Symbol, TerminalId, Word};

const CAP: usize = 3;

type Counts = BTreeMap<Vec<TerminalId>, usize>;

/// The trees of each short word, up to `CAP`: those of height 1, then 2, until nothing changes.
fn tree_counts(grammar: &Grammar, longest: usize) -> Counts {
    let mut counts = vec![Counts::new(); grammar.nonterminal_count()];
    loop {
        let mut taller = vec![Counts::new(); counts.len()];
        for (_, rule) in grammar.all_rules() {
            let mut starts = vec![(Vec::new(), 1)];
            for symbol in &rule.body {
                let ends = match *symbol {
                    Symbol::Terminal(id) => Counts::from([(vec![id], 1)]),
                    Symbol::Nonterminal(id) => counts[id.index()].clone(),
                };
                let pairs = starts.iter().flat_map(|start| ends.iter().map(move |end| (start, end)));
                let short = pairs.filter(|(start, end)| start.0.len() + end.0.len() <= longest);
                starts =
                    short.map(|(start, end)| ([&start.0[..], end.0].concat(), start.1 * end.1)).collect();
            }
            for (word, count) in starts {
                let total = taller[rule.head.index()].entry(word).or_default();
                *total = CAP.min(*total + count);
            }
        }
        if taller == counts {
            return counts.swap_remove(grammar.start().index());
        }
        counts = taller;
    }
}

fn derived(grammar: &Grammar, rules: &[RuleId], leftmost: bool) -> Vec<Symbol> {
    let mut form = vec![Symbol::from(grammar.start())];
    for &id in rules {
        let mut places = (0..form.len()).filter(|&place| form[place].nonterminal().is_some());
        let place = if leftmost { places.next() } else { places.next_back() }.unwrap();
        assert_eq!(form[place], grammar.rule(id).head.into());
        form.splice(place..=place, grammar.rule(id).body.iter().copied());
    }
    form
}

fn assert_trees_of(grammar: &Grammar, word: &[TerminalId], trees: &[ParseTree]) {
    assert_eq!(trees.iter().collect::<BTreeSet<_>>().len(), trees.len());
    let symbols: Vec<Symbol> = word.iter().map(|&id| id.into()).collect();
    for tree in trees {
        assert_eq!(derived(grammar, tree.leftmost(), true), symbols);
        assert_eq!(derived(grammar, &tree.rightmost(grammar), false), symbols);
        assert_eq!(tree.word(grammar), word);
    }
}

#[test]
fn every_short_string_has_the_trees_that_counting_gives() {
    for seed in 0..150 {
        let (grammar, budget) = (random::grammar(seed), Budget::for_author());
        let counts = tree_counts(&grammar, 4);
        let mut kept = Chart::new(&grammar, 1, &budget).unwrap();
        let mut strings = vec![Vec::new()];
        while let Some(string) = strings.pop() {
            let count = counts.get(&string).copied().unwrap_or(0);
            let trees = general::trees(&grammar, &string, CAP, &budget).unwrap();
            assert_eq!(trees.len(), count, "{string:?} in {}", listing(&grammar));
            assert_trees_of(&grammar, &string, &trees);
            assert_eq!(general::accepts(&grammar, &string, &budget), Ok(count > 0));
            assert_eq!(kept.accepts(&string, &budget), Ok(count > 0));
            if string.len() < 4 {
                strings.extend(grammar.terminals().map(|next| [&string[..], &[next]].concat()));
            }
        }
    }
}

#[test]
fn a_decision_on_ambiguity_agrees_with_counting() {
    let mut decided = [0, 0];
    for seed in 0..150 {
        let grammar = random::grammar(seed);
        let counts = tree_counts(&grammar, 5);
        let shortest = counts.iter().filter(|(_, count)| **count > 1).map(|(word, _)| word.len()).min();
        match ambiguity::decide(&grammar, &Budget::new(100_000, 500)) {
            Ambiguity::Ambiguous(two) => {
                assert_trees_of(&grammar, &two.word, &two.trees);
                assert!(shortest.is_none_or(|length| length == two.word.len()), "{}", listing(&grammar));
                decided[0] += 1;
            }
            Ambiguity::Unambiguous(_) => {
                assert_eq!(shortest, None, "{}", listing(&grammar));
                decided[1] += 1;
            }
            Ambiguity::Undecided { .. } => assert_eq!(shortest, None, "{}", listing(&grammar)),
        }
    }
    assert!(decided[0] > 20 && decided[1] > 80, "{decided:?}");
}

fn grammar_of(rules: &[(&str, &str)]) -> Grammar {
    let rule = |(head, body): &(&str, &str)| DraftRule {
        head: (*head).to_owned(),
        body: body.split_whitespace().map(Word::plain).collect(),
        precedence: None,
        line: 1,
    };
    Draft { rules: rules.iter().map(rule).collect(), ..Draft::default() }.build().unwrap()
}

#[test]
fn an_ambiguity_too_long_for_trying_every_word_is_found() {
    let mut rules = vec![("S", "if ( E ) then S"), ("S", "if ( E ) then S else S"), ("S", "let id = E ;")];
    rules.extend(["id", "num", "- E", "! E", "( E )", "[ E , E ]"].map(|body| ("E", body)));
    let Ambiguity::Ambiguous(two) = ambiguity::decide(&grammar_of(&rules), &Budget::for_student()) else {
        panic!("a dangling else is ambiguous");
    };
    assert_eq!(two.word.len(), 21);
}

#[test]
fn palindromes_are_left_undecided() {
    let grammar = grammar_of(&[("S", "a S a"), ("S", "b S b"), ("S", "")]);
    let decision = ambiguity::decide(&grammar, &Budget::for_student());
    assert!(matches!(decision, Ambiguity::Undecided { length: 8.. }), "{decision:?}");
}
