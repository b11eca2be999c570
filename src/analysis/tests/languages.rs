//! Transformations and the comparison of languages, held against a brute-force enumeration of words.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::{listing, random};
use crate::analysis::equivalence::{Comparison, Proof, compare, is_included};
use crate::analysis::requirement::{Finding, Requirement};
use crate::analysis::transform::Rules;
use crate::analysis::transform::search::{TRANSFORMATIONS, Transformation};
use crate::analysis::{Budget, grouping};
use crate::grammar::{Draft, Grammar, Symbol, TerminalId};
use crate::notation::grammar::{Known, read_precedence, read_rules};
use crate::notation::passage::Line;
use crate::notation::vocabulary::Vocabulary;

type Language = BTreeSet<Vec<TerminalId>>;

/// Applies every rule to all the words so far, until nothing new fits in `most` terminals.
fn words(grammar: &Grammar, most: usize) -> Language {
    let mut languages = vec![Language::new(); grammar.nonterminal_count()];
    loop {
        let before: usize = languages.iter().map(Language::len).sum();
        for (_, rule) in grammar.all_rules() {
            let mut made = Language::from([Vec::new()]);
            for symbol in &rule.body {
                let tails = match symbol {
                    Symbol::Terminal(id) => &Language::from([vec![*id]]),
                    Symbol::Nonterminal(id) => &languages[id.index()],
                };
                let mut tails = Vec::from_iter(tails);
                tails.sort_by_key(|tail| tail.len());
                let extended = made.iter().flat_map(|head| {
                    let fitting = tails.iter().take_while(|tail| head.len() + tail.len() <= most);
                    fitting.map(|tail| [&head[..], tail].concat())
                });
                made = extended.collect();
            }
            languages[rule.head.index()].extend(made);
        }
        if before == languages.iter().map(Language::len).sum::<usize>() {
            return languages.swap_remove(grammar.start().index());
        }
    }
}

fn transformed(grammar: &Grammar, transform: Transformation) -> Option<Grammar> {
    let mut rules = Rules::of(grammar);
    transform(&mut rules, &Budget::new(3_000, 100)).ok()?;
    rules.to_grammar(grammar)
}

fn draft(text: &str) -> Draft {
    let terminals: Vec<_> = "a b c d + * - ( )".split(' ').map(str::to_owned).collect();
    let known = Known { terminals: Some(&terminals), ..Known::default() };
    read_rules(&Line::all_of(&text.replace("; ", "\n")), &known, &Vocabulary::default()).unwrap()
}

fn compared(reference: &str, answer: &str) -> Comparison {
    compare(&draft(reference).build().unwrap(), &draft(answer).build().unwrap())
}

fn is_met(requirement: Requirement, grammar: &Grammar) -> bool {
    matches!(requirement.check(grammar, &[], &Budget::for_student()), Ok(Finding::Met))
}

#[test]
fn transformations_keep_the_language() {
    let mut checked = 0;
    for grammar in (0..120).map(random::grammar) {
        let language = words(&grammar, 4);
        for made in TRANSFORMATIONS.into_iter().filter_map(|transform| transformed(&grammar, transform)) {
            assert_eq!(words(&made, 4), language, "{} became {}", listing(&grammar), listing(&made));
            checked += 1;
        }
    }
    assert!(checked > 700, "{checked}");
}

#[test]
fn transformations_give_the_form_that_they_are_for() {
    let aims: [(Transformation, _); 6] = [
        (Rules::remove_useless, Requirement::NoUselessSymbols),
        (Rules::remove_left_recursion, Requirement::NoLeftRecursion),
        (Rules::left_factor, Requirement::LeftFactored),
        (Rules::remove_epsilon_rules, Requirement::NoEpsilonRules),
        (Rules::remove_unit_rules, Requirement::NoUnitRules),
        (Rules::make_chomsky, Requirement::Chomsky),
    ];
    for (transform, requirement) in aims {
        let mut mended = 0;
        for grammar in (0..300).map(random::grammar) {
            let Some(made) = transformed(&grammar, transform) else { continue };
            assert!(
                is_met(requirement, &made),
                "{requirement}: {} became {}",
                listing(&grammar),
                listing(&made)
            );
            mended += usize::from(!is_met(requirement, &grammar));
        }
        assert!(mended > 20, "{requirement}: {mended}");
    }
}

/// A grammar and a transformation of it, for an odd seed with one rule spoiled first.
fn rewritten_pair(seed: u64) -> Option<(Grammar, Grammar)> {
    let random = &mut Rng::with_seed(seed);
    let mut draft = random::reduced_draft(seed);
    draft.terminals = ["a", "b", "c", "d"].map(str::to_owned).into();
    let reference = draft.build().unwrap();
    if seed % 2 == 1 {
        let index = random.usize(..draft.rules.len());
        let borrowed = draft.rules[random.usize(..draft.rules.len())].body.first().cloned();
        draft.rules[index].body.pop();
        draft.rules[index].body.extend(borrowed);
    }
    let transform = TRANSFORMATIONS[random.usize(..TRANSFORMATIONS.len())];
    Some((reference, transformed(&draft.build().unwrap(), transform)?))
}

#[test]
fn no_proof_or_refutation_is_contradicted_by_enumeration() {
    let (mut proved, mut refuted) = (0, 0);
    for seed in 0..48 {
        let Some((reference, answer)) = rewritten_pair(seed) else { continue };
        let pair = format!("{} against {}", listing(&reference), listing(&answer));
        match compare(&reference, &answer) {
            Comparison::Refuted(difference) => {
                let length = difference.missing.iter().chain(&difference.extra).map(Vec::len).max().unwrap();
                if length > 6 {
                    continue;
                }
                let (right, own) = (words(&reference, length), words(&answer, length));
                assert!(
                    difference.missing.iter().all(|word| right.contains(word) && !own.contains(word)),
                    "{pair}"
                );
                assert!(
                    difference.extra.iter().all(|word| own.contains(word) && !right.contains(word)),
                    "{pair}"
                );
                assert!(
                    !difference.is_shortest || (&right ^ &own).iter().all(|word| word.len() == length),
                    "{pair}"
                );
                refuted += 1;
            }
            other => {
                assert_eq!(words(&reference, 5), words(&answer, 5), "{pair}");
                proved += usize::from(matches!(other, Comparison::Proved(_)));
            }
        }
    }
    assert!(proved > 12 && refuted > 4, "{proved} proved, {refuted} refuted");
}

/// Asked directly, since a comparison refutes most spoiled grammars before it tries a proof.
#[test]
fn no_proof_of_inclusion_is_contradicted_by_enumeration() {
    let (mut proved, mut proper, mut untrue) = (0, 0, 0);
    for (reference, answer) in (0..60).filter_map(rewritten_pair) {
        let (right, own) = ((&reference, words(&reference, 5)), (&answer, words(&answer, 5)));
        for ((inner, inner_words), (outer, outer_words)) in [(&right, &own), (&own, &right)] {
            let may_hold = inner_words.is_subset(outer_words);
            untrue += usize::from(!may_hold);
            if is_included(inner, outer) {
                assert!(may_hold, "{} is not inside {}", listing(inner), listing(outer));
                proved += 1;
                proper += usize::from(inner_words != outer_words);
            }
        }
    }
    assert!(proved > 60 && proper > 0 && untrue > 20, "{proved} proved, {proper} proper, {untrue} untrue");
}

#[test]
fn an_inclusion_that_fails_only_on_deep_words_is_not_proved() {
    for (inner, outer) in [
        ("S -> a S | a", "S -> a | a a | a a a | a a a a | a a a a a a S"),
        ("S -> a S b | c", "S -> c | a A b; A -> c | a B b; B -> c | a C b; C -> c | a S d"),
        ("S -> S S | a", "S -> a | a a | S S S S"),
    ] {
        let (inner, outer) = (draft(inner).build().unwrap(), draft(outer).build().unwrap());
        assert!(!words(&inner, 9).is_subset(&words(&outer, 9)));
        assert!(!is_included(&inner, &outer), "{}", listing(&outer));
    }
}

#[test]
fn ambiguous_grammars_are_proved_equal_by_induction() {
    for (reference, answer) in [
        ("S -> a S | a S b S | c S | d", "S -> a T | U S | d; T -> S | S b S; U -> c"),
        (
            "S -> c | A a c; A -> S B c | B; B -> b A A | ε",
            "S -> c | A a c; A -> S B c | B; B -> b A S B c | b A B | ε",
        ),
    ] {
        let (reference, answer) = (draft(reference).build().unwrap(), draft(answer).build().unwrap());
        assert!(is_included(&reference, &answer) && is_included(&answer, &reference), "{}", listing(&answer));
        assert!(matches!(compare(&reference, &answer), Comparison::Proved(_)), "{}", listing(&answer));
    }
}

#[test]
fn grammars_that_are_built_differently_are_proved_equal() {
    assert_eq!(
        compared("S -> a A | b; A -> S c", "X -> b | a Y; Y -> X c"),
        Comparison::Proved(Proof::Renaming)
    );
    for (reference, answer) in [
        ("S -> S a | b", "S -> b R; R -> a R | ε"),
        ("S -> S + a | a", "S -> a + S | a"),
        ("S -> a S b | c", "S -> X b | c; X -> a X b | a c"),
        ("S -> A a | b; A -> A c | S d | ε", "S -> A a | b; A -> b d R | R; R -> c R | a d R | ε"),
        ("E -> E + E | E * E | - E | ( E ) | a", "E -> E + T | T; T -> T * F | F; F -> - F | ( E ) | a"),
    ] {
        assert_eq!(compared(reference, answer), Comparison::Proved(Proof::Bisimulation), "{answer}");
    }
}

#[test]
fn a_difference_past_the_exhaustive_search_is_sampled_and_never_proved_away() {
    let any = "X -> a | b | c | d";
    let padded = |last: &str| {
        format!("S -> Y Y Y Z; Y -> X X X X X; Z -> a | + Z | * * * * * * * * * * {last}; {any}")
    };
    let Comparison::Refuted(difference) = compared(&padded("a"), &padded("b")) else { panic!("not refuted") };
    assert_eq!((difference.missing.unwrap().len(), difference.is_shortest), (26, false));
}

#[test]
fn splitting_by_precedence_keeps_the_words_and_groups_them_as_declared() {
    for levels in
        [["left +", "right *", "right -"], ["right -", "left +", "left *"], ["left *", "left -", "right +"]]
    {
        let mut draft = draft("E -> E + E | E * E | - E | a");
        draft.precedence = levels.map(|level| read_precedence(level).unwrap()).into();
        let (grammar, budget) = (draft.build().unwrap(), Budget::for_student());
        let made = Rules::by_precedence(&grammar, &budget).unwrap().to_grammar(&grammar).unwrap();
        assert_eq!(words(&made, 7), words(&grammar, 7));
        let check = |own| Requirement::Precedence.check(own, &grouping::probes(&grammar), &budget).unwrap();
        assert!(matches!(check(&made), Finding::Met) && matches!(check(&grammar), Finding::Failed { .. }));
    }
}
