//! The symbols that each word of a body stands for.

use rustc_hash::FxHashSet;

use super::excerpt;
use super::unspaced::{Dictionary, Habits, Split};
use super::words::{Body, Lexicon, Written};
use crate::grammar::Word;
use crate::notation::vocabulary::Vocabulary;

/// In bytes. No body is longer, since a rule has a limit of its own.
const MAX_WORD: usize = 400;

pub(super) struct Symbols<'a> {
    lexicon: &'a Lexicon<'a>,
    vocabulary: &'a Vocabulary,
    splitter: Splitter<'a>,
    /// The bare words that share a body with another.
    in_company: FxHashSet<&'a str>,
    spells_epsilon: bool,
    /// Bodies have `<A>`, so a bare `A` is a terminal.
    is_strict_bnf: bool,
}

enum Splitter<'a> {
    Listed(Dictionary<'a>),
    Inferred(Habits<'a>),
}

fn bare<'a>(body: &'a Body) -> impl Iterator<Item = &'a str> {
    body.words.iter().filter_map(|word| match word {
        Written::Bare(text) if text.len() <= MAX_WORD => Some(text.as_str()),
        _ => None,
    })
}

impl<'a> Symbols<'a> {
    pub fn new(bodies: &'a [Body], lexicon: &'a Lexicon, vocabulary: &'a Vocabulary) -> Self {
        let in_company: FxHashSet<_> =
            bodies.iter().filter(|body| body.words.len() > 1).flat_map(bare).collect();
        let mut words = bodies.iter().flat_map(|body| &body.words);
        let is_strict_bnf = lexicon.has_brackets && words.any(|word| matches!(word, Written::Bracketed(_)));
        let nonterminals = lexicon.nonterminals.iter().copied();
        let splitter = match &lexicon.terminals {
            Some(terminals) => Splitter::Listed(Dictionary::new(
                nonterminals.chain(terminals.iter().copied()).chain(["$", "ε"]),
            )),
            None => Splitter::Inferred(Habits::new(
                Dictionary::new(nonterminals.filter(|_| !is_strict_bnf)),
                bodies.iter().flat_map(bare).filter(|word| !vocabulary.epsilon.is(word)).collect(),
                bodies.iter().filter(|body| body.is_spaced).flat_map(bare).collect(),
                is_strict_bnf || bodies.iter().any(|body| body.is_spaced),
            )),
        };
        let spells_epsilon = bodies.iter().flat_map(bare).any(|word| word == "ε");
        Self { lexicon, vocabulary, splitter, in_company, spells_epsilon, is_strict_bnf }
    }

    pub fn of(&self, body: &Body) -> Result<Vec<Word>, String> {
        if matches!(body.words.as_slice(), [word] if self.is_empty_body(word)) {
            return Ok(Vec::new());
        }
        let mut symbols = Vec::new();
        for word in &body.words {
            match word {
                Written::Quoted(name) => symbols.push(Word::quoted(name)),
                Written::Bracketed(name) => {
                    if self.lexicon.terminals.is_some() && !self.is_symbol(name) {
                        return Err(self.unknown(name));
                    }
                    symbols.push(Word::plain(name));
                }
                Written::Bare(text) => {
                    let names = self.split(text)?.into_iter();
                    let kept = names.filter(|&name| name != "ε" || self.is_symbol(name) && text != "ε");
                    symbols.extend(kept.map(|name| self.word(name)));
                }
            }
        }
        Ok(symbols)
    }

    fn is_symbol(&self, name: &str) -> bool {
        self.lexicon.nonterminals.contains(name) || self.lexicon.lists(name)
    }

    /// Whether a body of this one word is ε. A spelling such as `empty` may be a terminal instead.
    fn is_empty_body(&self, word: &Written) -> bool {
        match word {
            Written::Quoted(_) => false,
            Written::Bracketed(name) => self.vocabulary.epsilon.is(name) && !self.is_symbol(name),
            Written::Bare(text) if !self.vocabulary.epsilon.is(text) || self.is_symbol(text) => false,
            Written::Bare(_) if self.lexicon.terminals.is_some() => true,
            Written::Bare(text) => {
                let is_ordinary =
                    text.chars().all(|c| c.is_ascii_alphabetic()) && !text.to_lowercase().starts_with("eps");
                !(self.in_company.contains(text.as_str()) || is_ordinary && self.spells_epsilon)
            }
        }
    }

    fn word(&self, name: &str) -> Word {
        let is_terminal = self.lexicon.terminals.is_none() || self.lexicon.lists(name);
        let shadows = self.is_strict_bnf && is_terminal && self.lexicon.nonterminals.contains(name);
        Word { name: name.to_owned(), quoted: shadows }
    }

    fn split<'t>(&self, text: &'t str) -> Result<Vec<&'t str>, String> {
        if text.len() > MAX_WORD {
            return Err(format!("`{}` is past the limit of {MAX_WORD} bytes for a word", excerpt(text)));
        }
        if self.is_symbol(text) {
            return Ok(vec![text]);
        }
        if text == "$$" {
            return Ok(vec!["$"]);
        }
        match &self.splitter {
            Splitter::Listed(dictionary) => match dictionary.split(text) {
                Split::One(names) => Ok(names),
                Split::None => Err(self.unknown(text)),
                Split::Several(one, other) => Err(format!(
                    "`{}` can be read as `{}` or as `{}`; put spaces between its symbols",
                    excerpt(text),
                    excerpt(&one.join(" ")),
                    excerpt(&other.join(" "))
                )),
            },
            Splitter::Inferred(habits) => habits.split(text).ok_or_else(|| {
                format!(
                    "`{}` may be one symbol or several; put spaces between the symbols, \
                     quote a terminal, or list the `terminals`",
                    excerpt(text)
                )
            }),
        }
    }

    fn unknown(&self, text: &str) -> String {
        let mut terminals: Vec<_> = self.lexicon.terminals.iter().flatten().copied().collect();
        terminals.sort_unstable();
        format!(
            "`{}` is not made of the terminals ({}) and the heads of rules; check its spelling, or give it a rule",
            excerpt(text),
            excerpt(&terminals.join(" "))
        )
    }
}
