//! Why a piece of text is not a string of the grammar's symbols.

use std::fmt;

use crate::grammar::{Grammar, Symbol};

/// The most characters of a student's word that a message repeats.
const LONGEST_QUOTE: usize = 60;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    Misspelt {
        nearest: Option<String>,
    },
    /// A nonterminal stands where only terminals can.
    Nonterminal,
    /// What stands before an arrow is not a nonterminal.
    NotAHead,
    /// Two splits into symbols are equally short.
    TwoSplits,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Unknown {
    pub word: String,
    pub cause: Cause,
}

/// The start of a student's text, short enough to quote in a message.
pub(crate) fn excerpt(text: &str) -> String {
    let text = text.trim();
    match text.char_indices().nth(LONGEST_QUOTE) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.to_owned(),
    }
}

impl Unknown {
    pub(super) fn new(word: &str, cause: Cause) -> Self {
        Self { word: excerpt(word), cause }
    }

    pub(super) fn misspelt(word: &str, grammar: &Grammar) -> Self {
        let word = excerpt(word);
        let (lower, length) = (word.to_lowercase(), word.chars().count());
        let symbols = grammar.terminals().map(Symbol::from).chain(grammar.nonterminals().map(Symbol::from));
        let nearest = symbols
            .filter(|&symbol| grammar.name(symbol).chars().count().abs_diff(length) <= 2)
            .map(|symbol| (strsim::osa_distance(&lower, &grammar.name(symbol).to_lowercase()), symbol))
            .filter(|&(distance, _)| distance <= 2 && distance < length)
            .min()
            .map(|(_, symbol)| grammar.show(symbol).into_owned());
        Self { word, cause: Cause::Misspelt { nearest } }
    }
}

impl fmt::Display for Unknown {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let word = &self.word;
        match &self.cause {
            Cause::Misspelt { nearest: Some(nearest) } => {
                write!(f, "`{word}` is not a symbol of the grammar; did you mean `{nearest}`?")
            }
            Cause::Misspelt { nearest: None } => {
                write!(f, "`{word}` is not a symbol of the grammar; spell it as the grammar does")
            }
            Cause::Nonterminal => write!(f, "`{word}` is a nonterminal; only terminals can stand here"),
            Cause::NotAHead if word.is_empty() => write!(f, "the arrow needs a nonterminal before it"),
            Cause::NotAHead => write!(f, "`{word}` stands before an arrow; write one nonterminal there"),
            Cause::TwoSplits => {
                write!(f, "`{word}` splits into symbols in two ways; put spaces between them")
            }
        }
    }
}

impl std::error::Error for Unknown {}
