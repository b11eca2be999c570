//! A seeded search for a small grammar with wanted properties.

use fastrand::Rng;

use super::transform::Rules;
use super::transform::search::TRANSFORMATIONS;
use super::{Budget, symbols};
use crate::grammar::{Draft, DraftRule, Grammar, Word};

const ATTEMPTS: usize = 6_000;

/// Chance almost never finds a grammar that tells two close classes apart, so the search starts from the
/// classic shapes. Each word is a head and its body. `*` is padding, which delays a decision by some tokens.
const SHAPES: [&str; 12] = [
    "SaSb Sc",
    "SSa Sb",
    "SaS S",
    "Sa*b Sa*c",
    "SSaS Sb",
    "SA*a SB*b Ac Bc",
    "SAa SbAc Sdc Sbda Ad",
    "SAaAb SBbBa A B",
    "SaA*a SbA*b SaB*b SbB*a Ac Bc",
    "SaC SA*b SB*c CA*c CB*b AD BD D",
    "SaA*aa SbA*ba Ab A",
    "SaSa SbSb S",
];

type Sketch = Vec<Vec<char>>;

/// A wanted grammar without useless symbols, as small as chance makes it.
pub(crate) fn find(is_wanted: impl Fn(&Grammar) -> bool) -> Option<Grammar> {
    let shapes: Vec<_> = (0..3).flat_map(|padding| SHAPES.map(|shape| sketch(shape, padding))).collect();
    let mut random = Rng::with_seed(0);
    let variants = (0..ATTEMPTS).map(|attempt| mutated(&shapes[attempt % shapes.len()], &mut random));
    let plain = || shapes.iter().filter_map(build);
    let once = || plain().flat_map(transformed);
    let twice = once().take(TRANSFORMATIONS.len() * SHAPES.len()).flat_map(transformed);
    let variants = variants.filter_map(|sketch| build(&sketch));
    plain().chain(once()).chain(twice).chain(variants).find(is_wanted)
}

fn transformed(grammar: Grammar) -> impl Iterator<Item = Grammar> {
    TRANSFORMATIONS.into_iter().filter_map(move |transform| {
        let mut rules = Rules::of(&grammar);
        transform(&mut rules, &Budget::new(2_000, 100)).ok()?;
        rules.to_grammar(&grammar)
    })
}

fn sketch(shape: &str, padding: usize) -> Sketch {
    shape.replace('*', &"e".repeat(padding)).split(' ').map(|rule| rule.chars().collect()).collect()
}

fn mutated(sketch: &Sketch, random: &mut Rng) -> Sketch {
    let symbols: Vec<_> = sketch.iter().flatten().copied().collect();
    let mut rules = sketch.clone();
    for _ in 0..random.usize(1..=4) {
        let (index, symbol) = (random.usize(..rules.len()), symbols[random.usize(..symbols.len())]);
        let place = random.usize(1..=rules[index].len());
        match random.u8(..4) {
            0 if place < rules[index].len() => _ = rules[index].remove(place),
            1 if place < rules[index].len() => rules[index][place] = symbol,
            2 => rules.push(vec![rules[index][0], symbol]),
            _ => rules[index].insert(place, symbol),
        }
    }
    rules.sort_by_key(|rule| (rule[0] != 'S', rule.clone()));
    rules.dedup();
    rules
}

fn build(sketch: &Sketch) -> Option<Grammar> {
    let rule = |letters: &Vec<char>| DraftRule {
        head: letters[0].into(),
        body: letters[1..].iter().map(|&letter| Word::plain(letter)).collect(),
        precedence: None,
        line: 0,
    };
    let grammar = Draft { rules: sketch.iter().map(rule).collect(), ..Draft::default() }.build().ok()?;
    symbols::useless(&grammar).is_empty().then_some(grammar)
}
