//! Small random grammars. The same seed always gives the same one.

use fastrand::Rng;

use crate::analysis::symbols;
use crate::grammar::{Draft, DraftRule, Grammar, Word};

const NONTERMINALS: [&str; 5] = ["S", "A", "B", "C", "D"];
const TERMINALS: [&str; 4] = ["a", "b", "c", "d"];

/// Any grammar: it may have useless symbols, cycles or no words, but no rule twice.
pub(crate) fn grammar(seed: u64) -> Grammar {
    build(&draft(&mut Rng::with_seed(seed)))
}

/// A grammar without useless symbols.
pub(crate) fn reduced_grammar(seed: u64) -> Grammar {
    build(&reduced_draft(seed))
}

/// The rules of [`reduced_grammar`].
pub(crate) fn reduced_draft(seed: u64) -> Draft {
    let mut random = Rng::with_seed(seed);
    loop {
        let draft = draft(&mut random);
        if symbols::useless(&build(&draft)).is_empty() {
            return draft;
        }
    }
}

fn build(draft: &Draft) -> Grammar {
    draft.build().expect("random rules make a grammar")
}

fn draft(random: &mut Rng) -> Draft {
    let nonterminals = &NONTERMINALS[..random.usize(1..=5).max(random.usize(1..=3))];
    let terminals = &TERMINALS[..random.usize(2..=4)];
    // Grammars rich in terminals are the ones that fall inside the classes.
    let terminal_share = random.u8(45..=75);
    let mut rules: Vec<DraftRule> = Vec::new();
    for &head in nonterminals {
        for _ in 0..random.usize(1..=3) {
            let length = [0, 1, 1, 2, 2, 2, 3, 3, 4][random.usize(..9)];
            let word = |_| {
                let names = if random.u8(..100) < terminal_share { terminals } else { nonterminals };
                Word::plain(names[random.usize(..names.len())])
            };
            let body: Vec<_> = (0..length).map(word).collect();
            if !rules.iter().any(|rule| rule.head == head && rule.body == body) {
                rules.push(DraftRule {
                    head: head.to_owned(),
                    body,
                    precedence: None,
                    line: rules.len() + 1,
                });
            }
        }
    }
    Draft { rules, ..Draft::default() }
}
