//! Nullable and useless symbols, left recursion, cycles and shortest words.

use std::collections::BTreeSet;

use super::textbook::{Textbook, Word};
use super::{listing, random};
use crate::analysis::sets::Reading;
use crate::analysis::symbols::{self, ShortestWords};
use crate::grammar::{Grammar, NonterminalId, Rule, RuleId};

/// The transitive closure of "a rule of A has B at a place where `allows` holds".
fn leads_to(
    grammar: &Grammar,
    allows: impl Fn(&Rule, usize) -> bool,
) -> BTreeSet<(NonterminalId, NonterminalId)> {
    let mut pairs = BTreeSet::new();
    for (_, rule) in grammar.all_rules() {
        let places = (0..rule.body.len()).filter(|&place| allows(rule, place));
        pairs.extend(places.filter_map(|place| Some((rule.head, rule.body[place].nonterminal()?))));
    }
    for middle in grammar.nonterminals() {
        for (from, _) in pairs.clone().into_iter().filter(|pair| pair.1 == middle) {
            pairs.extend(pairs.clone().into_iter().filter(|pair| pair.0 == middle).map(|(_, to)| (from, to)));
        }
    }
    pairs
}

#[test]
fn properties_of_nonterminals_match_their_definitions() {
    let mut seen = BTreeSet::new();
    for seed in 0..1_500 {
        let grammar = random::grammar(seed);
        let textbook = Textbook::new(&grammar, 1, Reading::Definition);
        let first = |symbols: &[_]| textbook.first_of(symbols, &[Word::new()].into());
        let vanishes = |symbols: &[_]| first(symbols).contains(&Word::new());
        let reaches = leads_to(&grammar, |_, _| true);
        let uses = leads_to(&grammar, |rule, _| !first(&rule.body).is_empty());
        let starts = leads_to(&grammar, |rule, place| vanishes(&rule.body[..place]));
        let becomes = leads_to(&grammar, |rule, place| {
            vanishes(&rule.body[..place]) && vanishes(&rule.body[place + 1..])
        });
        for id in grammar.nonterminals() {
            let found = [
                symbols::nullable(&grammar).contains(id),
                symbols::productive(&grammar).contains(id),
                ShortestWords::new(&grammar).of(&[id.into()]).is_some(),
                symbols::reachable(&grammar).contains(id),
                symbols::useless(&grammar).contains(&id),
                symbols::left_recursion(&grammar, id)
                    .inspect(|rules| assert_loop(&grammar, id, rules))
                    .is_some(),
                symbols::cycle(&grammar, id).inspect(|rules| assert_loop(&grammar, id, rules)).is_some(),
            ];
            let expected = [
                vanishes(&[id.into()]),
                !first(&[id.into()]).is_empty(),
                !first(&[id.into()]).is_empty(),
                reaches.contains(&(grammar.goal(), id)),
                !uses.contains(&(grammar.goal(), id)),
                starts.contains(&(id, id)),
                becomes.contains(&(id, id)),
            ];
            assert_eq!(found, expected, "{} in {}", grammar.name(id), listing(&grammar));
            seen.extend(found.into_iter().enumerate());
        }
    }
    assert_eq!(seen.len(), 14, "every property both holds and fails somewhere");
}

fn assert_loop(grammar: &Grammar, from: NonterminalId, rules: &[RuleId]) {
    let next_heads = rules.iter().skip(1).map(|&rule| grammar.rule(rule).head).chain([from]);
    let linked =
        rules.iter().zip(next_heads).all(|(&rule, next)| grammar.rule(rule).body.contains(&next.into()));
    assert!(linked && grammar.rule(rules[0]).head == from, "{rules:?} in {}", listing(grammar));
}
