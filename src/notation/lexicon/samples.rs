//! Random grammars whose terminals look like the notation's own punctuation, for the readers' tests.

use std::sync::Arc;

use fastrand::Rng;

use super::Lexicon;
use crate::grammar::{Draft, DraftRule, Symbol, Word};

const HEADS: [&str; 9] = ["S", "A", "E'", "T", "expr", "stmt_list", "I", "X1", "First"];
const TERMINALS: [&str; 34] = [
    "a", "b", "c", "id", "num", "0", "1", "(", ")", "[", "]", "{", "}", "<", ">", ",", ";", ":", ".", "|",
    "/", "+", "-", "*", "=", "==", ":=", "->", "#", "on", "to", "goto", "fi", "null",
];

pub(crate) fn random_lexicon(rng: &mut Rng) -> Lexicon {
    let mut heads = rng.choose_multiple(HEADS, 3);
    rng.shuffle(&mut heads);
    let terminals = rng.choose_multiple(TERMINALS, 5);
    let mut draft =
        Draft { terminals: terminals.iter().map(|&name| name.to_owned()).collect(), ..Draft::default() };
    for head in heads.iter().chain(&heads) {
        let body = (0..rng.usize(..4)).map(|_| match rng.bool() {
            true => Word::plain(heads[rng.usize(..heads.len())]),
            false => Word::quoted(terminals[rng.usize(..terminals.len())]),
        });
        let rule = DraftRule { head: (*head).to_owned(), body: body.collect(), precedence: None, line: 1 };
        if !draft.rules.contains(&rule) {
            draft.rules.push(rule);
        }
    }
    Lexicon::new(Arc::new(draft.build().unwrap()), Arc::default())
}

/// A symbol as the tool prints it, or as a student who quotes only what has to be.
pub(crate) fn spelt(lexicon: &Lexicon, symbol: Symbol, as_printed: bool) -> String {
    let grammar = lexicon.grammar();
    let name = grammar.name(symbol);
    if as_printed || [",", "|", "->", "."].contains(&name) {
        grammar.show(symbol).into_owned()
    } else {
        name.to_owned()
    }
}

/// `text` with a few characters dropped, doubled or replaced.
pub(crate) fn damaged(text: &str, rng: &mut Rng) -> String {
    let mut chars: Vec<_> = text.chars().collect();
    for _ in 0..6 {
        let at = rng.usize(..=chars.len());
        match rng.u8(..3) {
            0 if at < chars.len() => _ = chars.remove(at),
            _ => chars
                .insert(at, rng.choice("{}[]()⟨→·ε∪é=:,;|'\"\t\n -_0I".chars().collect::<Vec<_>>()).unwrap()),
        }
    }
    chars.into_iter().collect()
}
