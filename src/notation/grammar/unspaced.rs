//! Words that may be several symbols, such as `aSb` and `E+T`.
//!
//! With a list of terminals this is a search for the one way to spell the word. Without one, the
//! rest of the grammar is the evidence, and a word that it leaves in doubt is refused.

use std::collections::BTreeSet;

use rustc_hash::FxHashSet;

use super::words::is_name_char;

/// Terminals that textbooks write as words even in unspaced rules.
const USUAL_WORDS: &str = "id num int if then else while do for begin end true false not and or var let in \
                           number digit letter const real float char bool print return other eof op nil eq lt gt";

/// Characters that are never part of a longer operator in an unspaced body.
const SOLITARY: &str = "()[]{},;$ε";

pub(super) struct Dictionary<'a> {
    names: FxHashSet<&'a str>,
    /// The lengths that occur, ascending.
    lengths: BTreeSet<usize>,
}

pub(super) enum Split<'t> {
    None,
    One(Vec<&'t str>),
    Several(Vec<&'t str>, Vec<&'t str>),
}

impl<'a> Dictionary<'a> {
    pub fn new(names: impl Iterator<Item = &'a str>) -> Self {
        let names: FxHashSet<_> = names.collect();
        Self { lengths: names.iter().map(|name| name.len()).filter(|&length| length > 0).collect(), names }
    }

    fn contains(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    /// The names that `text` starts with, shortest first.
    fn prefixes<'t>(&self, text: &'t str) -> impl DoubleEndedIterator<Item = &'t str> {
        self.lengths
            .range(..=text.len())
            .filter_map(|&end| text.get(..end))
            .filter(|name| self.contains(name))
    }

    /// The ways to spell `text` as two or more names, or as itself.
    pub fn split<'t>(&self, text: &'t str) -> Split<'t> {
        let mut can_finish = vec![false; text.len() + 1];
        can_finish[text.len()] = true;
        for (at, _) in text.char_indices().rev() {
            can_finish[at] = self.prefixes(&text[at..]).any(|name| can_finish[at + name.len()]);
        }
        let spell = |longest_first: bool| {
            let (mut names, mut at) = (Vec::new(), 0);
            while at < text.len() {
                let mut fitting = self.prefixes(&text[at..]).filter(|name| can_finish[at + name.len()]);
                let name = if longest_first { fitting.next_back() } else { fitting.next() }?;
                at += name.len();
                names.push(name);
            }
            Some(names)
        };
        match (spell(true), spell(false)) {
            (Some(one), Some(other)) if one != other => Split::Several(one, other),
            (Some(one), _) => Split::One(one),
            (None, _) => Split::None,
        }
    }
}

/// What a grammar with no list of terminals shows about its own spelling.
pub(super) struct Habits<'a> {
    heads: Dictionary<'a>,
    /// The words of the bodies that have spaces.
    spaced_words: FxHashSet<&'a str>,
    is_spaced: bool,
    /// The characters that stand as a symbol of their own somewhere.
    letters: FxHashSet<&'a str>,
    /// Some word sets a letter right against a nonterminal.
    joins_letters: bool,
}

fn is_single(text: &str) -> bool {
    text.chars().nth(1).is_none()
}

fn is_name(text: &str) -> bool {
    text.starts_with(|c| is_name_char(c) && c != 'ε')
}

fn is_usual(text: &str) -> bool {
    USUAL_WORDS.split(' ').any(|word| word.eq_ignore_ascii_case(text))
}

fn characters(text: &str) -> impl Iterator<Item = &str> {
    text.split_inclusive(|_| true)
}

impl<'a> Habits<'a> {
    pub fn new(
        heads: Dictionary<'a>,
        words: Vec<&'a str>,
        spaced_words: FxHashSet<&'a str>,
        is_spaced: bool,
    ) -> Self {
        let mut habits =
            Self { heads, spaced_words, is_spaced, letters: FxHashSet::default(), joins_letters: false };
        for word in words {
            for run in habits.runs(word) {
                let pieces = if is_spaced {
                    habits.split_in_spaced(run, habits.spaced_words.contains(word)).unwrap_or_default()
                } else {
                    habits.around_heads(run)
                };
                habits.joins_letters |= pieces.len() > 1;
                habits.letters.extend(pieces.into_iter().filter(|piece| is_single(piece)));
            }
        }
        habits
    }

    /// The symbols of a word that is not itself a head, unless they are in doubt.
    pub fn split<'t>(&self, word: &'t str) -> Option<Vec<&'t str>> {
        let runs = self.runs(word);
        if is_single(word) || self.stays_whole(word, &runs) {
            return Some(vec![word]);
        }
        let mut symbols = Vec::new();
        for run in runs {
            if is_single(run) || self.heads.contains(run) {
                symbols.push(run);
            } else if !is_name(run) {
                // `E**T` and `E*-T` look alike.
                symbols.push(self.spaced_words.contains(run).then_some(run)?);
            } else if self.is_spaced {
                // Beside `aSb`, spaces elsewhere do not show that `ab` is one symbol.
                if self.joins_letters
                    && characters(run).all(|letter| self.letters.contains(letter))
                    && self.around_heads(run).len() == 1
                {
                    return None;
                }
                symbols.extend(self.split_in_spaced(run, self.spaced_words.contains(word))?);
            } else {
                for piece in self.around_heads(run) {
                    symbols.extend(self.split_in_unspaced(piece, piece.len() < run.len())?);
                }
            }
        }
        Some(symbols)
    }

    /// Whether a word with punctuation is one terminal all the same: `<=`, `(*`, `end-if`.
    fn stays_whole(&self, word: &str, runs: &[&str]) -> bool {
        if let [run] = runs {
            return !is_name(run);
        }
        let is_compound = word.split(['-', '.']).all(|part| part.len() > 1 && part.chars().all(is_name_char))
            && !runs.iter().all(|run| !is_name(run) || self.heads.contains(run));
        let has_head = runs.iter().any(|run| self.heads.contains(run) || self.around_heads(run).len() > 1);
        let is_formula =
            runs.len() > 2 && runs.iter().any(|run| is_name(run)) || ["()", "[]", "{}"].contains(&word);
        let is_punctuated = word.contains([';', ',']) || word.contains('(') && word.contains(')');
        if is_punctuated && runs.iter().any(|run| is_name(run)) {
            return false;
        }
        let is_tag = word.starts_with('<') && word.ends_with('>') && !has_head;
        self.is_spaced
            && (is_compound || is_tag || !has_head && (self.spaced_words.contains(word) || !is_formula))
    }

    /// Cuts a word into names with their primes, solitary characters, and other punctuation.
    fn runs<'t>(&self, word: &'t str) -> Vec<&'t str> {
        let mut runs = Vec::new();
        let mut rest = word;
        while let Some(first) = rest.chars().next() {
            let continues = |c: char| match first {
                _ if SOLITARY.contains(first) || SOLITARY.contains(c) => false,
                _ if is_name_char(first) => is_name_char(c) || c == '\'',
                _ => !is_name_char(c),
            };
            let end =
                rest.char_indices().skip(1).find(|&(_, c)| !continues(c)).map_or(rest.len(), |(at, _)| at);
            // A head may have punctuation of its own, as `expr-list` has.
            let end = self.heads.prefixes(rest).next_back().map_or(end, |head| end.max(head.len()));
            runs.push(&rest[..end]);
            rest = &rest[end..];
        }
        runs
    }

    /// Cuts a run into the heads in it and the stretches between them, unless it looks like a word.
    fn around_heads<'t>(&self, run: &'t str) -> Vec<&'t str> {
        let mut pieces = Vec::new();
        let (mut from, mut at) = (0, 0);
        while let Some(next) = run[at..].chars().next() {
            match self.heads.prefixes(&run[at..]).next_back() {
                Some(head) => {
                    pieces.extend([&run[from..at], head]);
                    at += head.len();
                    from = at;
                }
                None => at += next.len_utf8(),
            }
        }
        pieces.push(&run[from..]);
        pieces.retain(|piece| !piece.is_empty());
        let (heads, stretches): (Vec<&str>, Vec<&str>) =
            pieces.iter().partition(|piece| self.heads.contains(piece));
        let has_small_head = heads.iter().any(|head| !head.starts_with(char::is_uppercase));
        let is_word = !stretches.is_empty() && is_usual(run)
            || has_small_head && (self.is_spaced || !stretches.iter().all(|stretch| is_single(stretch)))
            || stretches.iter().any(|stretch| stretch.contains('_'))
            || stretches.iter().any(|stretch| stretch.contains(char::is_uppercase))
                && (self.is_spaced || !run.contains(char::is_lowercase) && run.len() > 2);
        if is_word { vec![run] } else { pieces }
    }

    /// In a spaced grammar a name is one symbol, unless it is plainly built around nonterminals.
    fn split_in_spaced<'t>(&self, run: &'t str, has_company: bool) -> Option<Vec<&'t str>> {
        let pieces = self.around_heads(run);
        let is_known = |piece: &&str| {
            self.heads.contains(piece) || self.letters.contains(piece) || self.spaced_words.contains(piece)
        };
        let is_short = |piece: &&str| is_known(piece) || is_single(piece) && *piece != "'";
        let is_capitalised = self.heads.contains(pieces[0]) && pieces.len() == 2 && !is_known(&pieces[1]);
        let is_camel_case =
            pieces.len() > 1 && pieces.last().is_some_and(|last| !is_short(last) && last.len() > 1);
        if pieces.len() == 1 || is_camel_case || is_capitalised && has_company {
            return Some(vec![run]);
        }
        let is_plain = pieces.iter().all(is_short);
        match (is_plain, has_company) {
            (true, false) => (!is_capitalised && !is_usual(run)).then_some(pieces),
            (false, true) => Some(vec![run]),
            _ => None,
        }
    }

    /// A head, or a stretch of letters with no head in it.
    fn split_in_unspaced<'t>(&self, piece: &'t str, touches_head: bool) -> Option<Vec<&'t str>> {
        if self.heads.contains(piece) {
            return matches!(self.heads.split(piece), Split::One(_)).then(|| vec![piece]);
        }
        if piece.contains('\'') {
            return None;
        }
        let all_seen = characters(piece).all(|letter| self.letters.contains(letter));
        let is_schematic =
            ["abcd", "xyz", "01"].iter().any(|alphabet| piece.chars().all(|c| alphabet.contains(c)))
                || characters(piece).all(|letter| piece.starts_with(letter));
        let is_word = !touches_head && !self.joins_letters && !is_schematic && piece.len() > 2;
        match (is_usual(piece), all_seen) {
            (true, true) => None,
            (true, false) => Some(vec![piece]),
            _ if all_seen || is_single(piece) || is_schematic && self.joins_letters => {
                Some(characters(piece).collect())
            }
            _ => is_word.then(|| vec![piece]),
        }
    }
}
