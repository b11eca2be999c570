//! Regular expressions, finite automata and token sequences, as they are written on the board.

mod automaton;
mod description;
mod draft;
mod expression;
mod formulas;
mod list;
mod mention;
pub(crate) mod show;
mod table;
#[cfg(test)]
mod tests;
pub(crate) mod tokens;

pub(crate) use automaton::{Automaton, State, read_given};
pub(crate) use description::{Description, read_descriptions, read_only_automata};
pub(crate) use expression::{Definitions, Plus, Syntax};
pub(crate) use formulas::Formula;

use super::vocabulary::Term;

/// The signs of automata and expressions that are also Markdown's.
pub(crate) const SIGNS: [&str; 4] = ["*", ">", "(", "|"];

/// What the readers know of a question.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    /// `None` for an author's text, whose letters make the alphabet.
    pub alphabet: Option<&'a [char]>,
    pub epsilon: &'a Term,
}

impl Context<'_> {
    fn allows(self, letter: char) -> bool {
        self.alphabet.is_none_or(|alphabet| alphabet.contains(&letter))
    }

    /// Whether the letter is known to be in the alphabet, and so is no sign.
    fn has(self, letter: char) -> bool {
        self.alphabet.is_some() && self.allows(letter)
    }
}

fn is_name_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The lower-case words of a text.
fn words_of(text: &str) -> impl Iterator<Item = String> + '_ {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_lowercase)
}

/// Whether one of the words of `text` is in a list with a space between each.
fn mentions(text: &str, list: &str) -> bool {
    words_of(text).any(|word| list.split(' ').any(|known| known == word))
}

/// What stands between a pair of quotes.
fn unquoted(text: &str) -> Option<&str> {
    ['\'', '"', '`'].into_iter().find_map(|quote| text.strip_prefix(quote)?.strip_suffix(quote))
}
