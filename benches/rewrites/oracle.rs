//! A plain Earley recogniser, and a long random search for a word that tells two grammars apart.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::generate::{Grammar, START, is_nonterminal};

const DERIVATIONS: usize = 500;
const MAX_LENGTH: usize = 30;

pub fn accepts(grammar: &Grammar, word: &[u8]) -> bool {
    let rules = &grammar.0;
    let next = |(rule, dot, _): (usize, usize, usize)| rules[rule].1.get(dot).copied();
    let predict =
        |head, at| (0..rules.len()).filter(move |&rule| rules[rule].0 == head).map(move |rule| (rule, 0, at));
    let mut sets: Vec<BTreeSet<_>> = vec![predict(START, 0).collect()];
    for at in 0..=word.len() {
        let past = |set: &BTreeSet<_>, symbol| -> Vec<_> {
            let waiting = set.iter().filter(|&&item| next(item) == Some(symbol));
            waiting.map(|&(rule, dot, from)| (rule, dot + 1, from)).collect()
        };
        let (mut pending, mut empty) = (Vec::from_iter(sets[at].clone()), BTreeSet::new());
        while let Some(item @ (rule, dot, from)) = pending.pop() {
            let found = match next(item) {
                Some(symbol) => predict(symbol, at)
                    .chain(empty.contains(&symbol).then_some((rule, dot + 1, from)))
                    .collect(),
                None => {
                    empty.extend((from == at).then_some(rules[rule].0));
                    past(&sets[from], rules[rule].0)
                }
            };
            pending.extend(found.into_iter().filter(|&item| sets[at].insert(item)));
        }
        if let Some(&terminal) = word.get(at) {
            sets.push(past(&sets[at], terminal).into_iter().collect());
        }
    }
    sets[word.len()].iter().any(|&item| item.2 == 0 && rules[item.0].0 == START && next(item).is_none())
}

pub fn differ(one: &Grammar, other: &Grammar, random: &mut Rng) -> bool {
    [(one, other), (other, one)].into_iter().any(|(from, to)| {
        let words: BTreeSet<_> = (0..DERIVATIONS).filter_map(|_| derive(from, random)).collect();
        words.iter().any(|word| !accepts(to, word))
    })
}

/// A leftmost derivation by random rules, unless it grows too long.
fn derive(grammar: &Grammar, random: &mut Rng) -> Option<Vec<u8>> {
    let mut form = vec![START];
    for _ in 0..4 * MAX_LENGTH {
        let Some(place) = form.iter().position(|&symbol| is_nonterminal(symbol)) else { return Some(form) };
        let body = random.choice(grammar.bodies(form[place]))?;
        form.splice(place..=place, body);
        if form.len() > MAX_LENGTH {
            break;
        }
    }
    None
}
