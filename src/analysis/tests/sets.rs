//! FIRST, FOLLOW, predict and the LL constructions.

use std::collections::{BTreeMap, BTreeSet};

use super::textbook::{Textbook, Word, Words};
use super::{listing, plain, random};
use crate::analysis::class::{Class, Family, LlConstruction};
use crate::analysis::sets::{Reading, Sets};
use crate::analysis::{Budget, ll_contexts};
use crate::grammar::{NonterminalId, RuleId};

#[test]
fn sets_match_their_definitions_under_both_readings() {
    let mut readings_differ = 0;
    for (seed, k) in (0..400).zip((0..=3).cycle()) {
        let (grammar, budget) = (random::grammar(seed), Budget::for_author());
        let [usual, strict] = [Reading::AllRules, Reading::Definition].map(|reading| {
            let case = format!("k = {k}, {reading:?}: {}", listing(&grammar));
            let sets = Sets::new(&grammar, k, reading, &budget).unwrap();
            let textbook = Textbook::new(&grammar, k, reading);
            assert_eq!(sets.first.iter().map(plain).collect::<Vec<_>>(), textbook.first, "{case}");
            assert_eq!(sets.follow.iter().map(plain).collect::<Vec<_>>(), textbook.follow, "{case}");
            for (id, rule) in grammar.all_rules() {
                let expected = textbook.first_of(&rule.body, &textbook.follow[rule.head.index()]);
                assert_eq!(plain(&sets.predict(&grammar, id, &budget).unwrap()), expected, "{case}");
            }
            (sets.first, sets.follow)
        });
        if usual != strict {
            readings_differ += 1;
            assert_eq!(Reading::all_for(&grammar).len(), 2, "{}", listing(&grammar));
        }
    }
    assert!(readings_differ > 20);
}

/// Aho and Ullman's σ: each nonterminal's right contexts, with the length of a shortest left one.
fn contexts(textbook: &Textbook) -> BTreeMap<(NonterminalId, Words), usize> {
    let grammar = textbook.grammar;
    let mut found = BTreeMap::new();
    let mut pending = BTreeSet::from([(0, grammar.goal(), Words::from([textbook.end()]))]);
    while let Some((length, head, right)) = pending.pop_first() {
        if found.contains_key(&(head, right.clone())) {
            continue;
        }
        for body in grammar.rules_of(head).iter().map(|&rule| &grammar.rule(rule).body) {
            for (place, symbol) in body.iter().enumerate() {
                let inner = |id| (length + place, id, textbook.first_of(&body[place + 1..], &right));
                pending.extend(symbol.nonterminal().map(inner));
            }
        }
        found.insert((head, right), length);
    }
    found
}

/// The rules of `head` that each lookahead chooses before `right`.
fn row(
    textbook: &Textbook,
    head: NonterminalId,
    right: &Words,
) -> BTreeMap<(NonterminalId, Word), Vec<RuleId>> {
    let mut cells = BTreeMap::<_, Vec<_>>::new();
    for &rule in textbook.grammar.rules_of(head) {
        for word in textbook.first_of(&textbook.grammar.rule(rule).body, right) {
            cells.entry((head, word)).or_default().push(rule);
        }
    }
    cells
}

#[test]
fn strong_and_full_ll_match_the_textbook() {
    for (seed, k) in (0..240).zip((0..=3).cycle()) {
        let (grammar, budget) = (random::reduced_grammar(seed), Budget::for_author());
        let case = format!("k = {k}: {}", listing(&grammar));
        let textbook = Textbook::new(&grammar, k, Reading::Definition);
        let strong: BTreeMap<_, _> = grammar
            .nonterminals()
            .flat_map(|head| row(&textbook, head, &textbook.follow[head.index()]))
            .collect();
        let contexts = contexts(&textbook);
        let full: Vec<_> = contexts.keys().flat_map(|(head, right)| row(&textbook, *head, right)).collect();

        for (family, cells) in [(Family::StrongLl, strong.clone().into_iter().collect()), (Family::Ll, full)]
        {
            let built =
                LlConstruction::new(&grammar, Class { family, k }, Reading::AllRules, &budget).unwrap();
            let table = built.table.cells.iter();
            let table =
                table.map(|(&(head, column), rules)| ((head, column.terminals().to_vec()), rules.clone()));
            assert_eq!(table.collect::<BTreeMap<_, _>>(), strong, "{case}");
            let expected: BTreeSet<_> =
                cells.into_iter().filter(|(_, rules)| rules.len() > 1).map(|cell| cell.0).collect();
            let found =
                built.conflicts.iter().map(|found| (found.nonterminal, found.lookahead.terminals().to_vec()));
            assert_eq!(found.collect::<BTreeSet<_>>(), expected, "{family:?}, {case}");
        }

        let sets = Sets::new(&grammar, k, Reading::AllRules, &budget).unwrap();
        let all = ll_contexts::all(&grammar, &sets, &budget).unwrap();
        let found =
            all.iter().map(|context| ((context.nonterminal, plain(&context.right)), context.prefix.len()));
        assert_eq!((all.len(), found.collect()), (contexts.len(), contexts.clone()), "{case}");
        for context in all.iter().take(4) {
            let after = ll_contexts::after(&grammar, &sets, &context.prefix, &budget).unwrap();
            let after: Vec<_> = after.iter().map(|found| (found.nonterminal, plain(&found.right))).collect();
            assert!(after.contains(&(context.nonterminal, plain(&context.right))), "{case}");
            assert!(after.iter().all(|found| contexts.contains_key(found)), "{case}");
        }
    }
}
