//! The constructions against the definitions, on random expressions and automata.

use fastrand::Rng;

use super::*;
use crate::analysis::Budget;

pub(crate) const ALPHABET: [char; 2] = ['a', 'b'];

pub(crate) fn random_expression(random: &mut Rng, depth: usize) -> Expression {
    let parts =
        |random: &mut Rng| (0..random.usize(2..4)).map(|_| random_expression(random, depth - 1)).collect();
    match random.usize(if depth == 0 { 0..8 } else { 5..20 }) {
        0 => [Expression::EPSILON, Expression::NOTHING][random.usize(..2)].clone(),
        1..8 => Expression::letter(ALPHABET[random.usize(..2)]),
        8..13 => Expression::Sequence(parts(random)),
        13..16 => Expression::Union(parts(random)),
        _ => {
            let (least, most) =
                [(0, None), (0, None), (1, None), (0, Some(1)), (1, Some(3))][random.usize(..5)];
            random_expression(random, depth - 1).repeated(least, most)
        }
    }
}

pub(crate) fn random_nfa(random: &mut Rng) -> Nfa {
    let count = random.usize(2..6);
    let mut moves = || {
        let letters = [None, Some(0), Some(0), Some(1), Some(1)];
        (0..random.usize(1..4)).map(|_| (letters[random.usize(..5)], random.usize(..count))).collect()
    };
    let moves = (0..count).map(|_| moves()).collect();
    Nfa { letters: 2, starts: [0].into(), accepting: [random.usize(..count), count - 1].into(), moves }
}

/// The definition, by trying every way to cut the word.
pub(crate) fn matches(expression: &Expression, word: &[char]) -> bool {
    match expression {
        Expression::Letters(letters) => word.len() == 1 && letters.contains(word[0]),
        Expression::Union(parts) => parts.iter().any(|part| matches(part, word)),
        Expression::Sequence(parts) => matches_all(parts, word),
        Expression::Repeat { body, least, most } => matches_often(body, *least, *most, word),
    }
}

fn matches_all(parts: &[Expression], word: &[char]) -> bool {
    let Some((first, rest)) = parts.split_first() else { return word.is_empty() };
    (0..=word.len()).any(|cut| matches(first, &word[..cut]) && matches_all(rest, &word[cut..]))
}

fn matches_often(body: &Expression, least: usize, most: Option<usize>, word: &[char]) -> bool {
    if word.is_empty() || most == Some(0) {
        return word.is_empty() && (least == 0 || matches(body, word));
    }
    let rest = |cut| matches_often(body, least.saturating_sub(1), most.map(|most| most - 1), &word[cut..]);
    (1..=word.len()).any(|cut| matches(body, &word[..cut]) && rest(cut))
}

/// Whether some path spells the word. It never needs more ε-moves in a row than there are states.
fn has_path(nfa: &Nfa, state: usize, word: &[usize], idle: usize) -> bool {
    (word.is_empty() && nfa.accepting.contains(&state))
        || nfa.moves[state].iter().any(|&(letter, target)| match letter {
            None => idle < nfa.moves.len() && target != state && has_path(nfa, target, word, idle + 1),
            Some(_) => word.first().copied() == letter && has_path(nfa, target, &word[1..], 0),
        })
}

/// Shortest first, and then in the order of the alphabet.
pub(crate) fn words(longest: usize) -> impl Iterator<Item = Word> {
    (0..=longest).flat_map(|length| {
        (0..1_usize << length).map(move |bits| (0..length).rev().map(|at| (bits >> at) & 1).collect())
    })
}

pub(crate) fn spelled(word: &[usize]) -> Vec<char> {
    word.iter().map(|&letter| ALPHABET[letter]).collect()
}

pub(crate) fn language(expression: &Expression) -> Dfa {
    let budget = Budget::for_author();
    Dfa::minimal(&Nfa::of(expression, &ALPHABET, &budget).unwrap(), &budget).unwrap()
}

#[test]
fn a_minimal_dfa_accepts_what_its_expression_matches_and_has_no_two_states_alike() {
    for seed in 0..200 {
        let expression = random_expression(&mut Rng::with_seed(seed), 3);
        let dfa = language(&expression);
        for word in words(5) {
            assert_eq!(dfa.accepts(&word), matches(&expression, &spelled(&word)), "seed {seed}: {word:?}");
        }
        if dfa.next.len() <= 8 {
            let end = |state, word: Word| word.iter().fold(state, |at: usize, &letter| dfa.next[at][letter]);
            let future = |state| words(6).map(|word| dfa.accepting[end(state, word)]).collect::<Vec<_>>();
            let futures: std::collections::BTreeSet<_> = (0..dfa.next.len()).map(future).collect();
            assert_eq!(futures.len(), dfa.next.len(), "seed {seed}");
        }
    }
}

#[test]
fn subsets_trimming_and_elimination_keep_the_language() {
    for seed in 0..200 {
        let (nfa, budget) = (random_nfa(&mut Rng::with_seed(seed)), Budget::for_author());
        let (dfa, _) = Dfa::with_subsets(&nfa, &budget).unwrap();
        for word in words(4) {
            assert_eq!(dfa.accepts(&word), has_path(&nfa, 0, &word, 0), "seed {seed}: {word:?}");
        }
        let minimal = Dfa::minimal(&nfa, &budget).unwrap();
        assert_eq!(Dfa::minimal(&dfa.trimmed().0, &budget).unwrap(), minimal, "seed {seed}");
        assert_eq!(language(&nfa.expression(&ALPHABET, &budget).unwrap()), minimal, "seed {seed}");
    }
}

#[test]
fn a_witness_is_the_first_word_that_differs() {
    for seed in 0..200 {
        let random = &mut Rng::with_seed(seed);
        let (one, other) = (random_expression(random, 2), random_expression(random, 2));
        let product = language(&one).product(&language(&other), &Budget::for_author()).unwrap();
        let differs = |word: &Word| matches(&one, &spelled(word)) && !matches(&other, &spelled(word));
        let found = product.shortest((true, false));
        assert_eq!(found.clone().filter(|word| word.len() <= 5), words(5).find(differs), "seed {seed}");
        let are_equal = found.is_none() && product.shortest((false, true)).is_none();
        assert_eq!(are_equal, language(&one) == language(&other), "seed {seed}");
    }
}

#[test]
fn one_slip_is_repaired() {
    let mut repaired = 0;
    for seed in 0..200 {
        let (random, budget) = (&mut Rng::with_seed(seed), Budget::for_author());
        let right = Dfa::minimal(&random_nfa(random), &budget).unwrap();
        let (nfa, _) = right.trimmed();
        let Some(&(letter, old)) = nfa.moves[0].first() else { continue };
        let new = Some(random.usize(..nfa.moves.len()));
        let slipped = nfa.changed(Repair::Move { state: 0, letter, old: Some(old), new });
        let product = right.product(&Dfa::minimal(&slipped, &budget).unwrap(), &budget).unwrap();
        let Some(witness) = product.shortest((true, false)) else { continue };
        let repair = slipped.repair(&right, &witness, &budget).unwrap().unwrap();
        assert_eq!(Dfa::minimal(&slipped.changed(repair), &budget).unwrap(), right, "seed {seed}");
        repaired += 1;
    }
    assert!(repaired > 20, "{repaired}");
}

#[test]
fn a_scanner_takes_the_longest_match_and_then_the_first_rule() {
    for seed in 0..200 {
        let random = &mut Rng::with_seed(seed);
        let rules: Vec<_> = (0..3).map(|_| random_expression(random, 2)).collect();
        let input: Vec<_> = (0..7).map(|_| ['a', 'a', 'b', 'b', 'c'][random.usize(..5)]).collect();
        let scanner = Scanner::new(&rules, &input, &Budget::for_author()).unwrap();
        for start in 0..input.len() {
            let ending_at = |end: usize| {
                let rule = rules.iter().position(|rule| matches(rule, &input[start..end]));
                rule.map(|_| Token { rule, start, end })
            };
            let longest = (start + 1..=input.len()).rev().find_map(ending_at);
            let error = Token { rule: None, start, end: start + 1 };
            assert_eq!(scanner.token_at(start), longest.or(Some(error)), "seed {seed}");
        }
    }
}

#[test]
fn an_exponential_construction_ends_at_the_limit() {
    let any = Expression::Union(ALPHABET.map(Expression::letter).into());
    let parts = vec![any.clone().repeated(0, None), Expression::letter('a'), any.repeated(30, Some(30))];
    let budget = Budget::for_student();
    let nfa = Nfa::of(&Expression::Sequence(parts), &ALPHABET, &budget).unwrap();
    assert_eq!(Dfa::minimal(&nfa, &budget).unwrap_err().unit, "states");
}
