//! The members of a set or the lookaheads of an item, whose separators may also be terminals.

use smallvec::SmallVec;

use super::lexicon::{Cause, Lexicon, excerpt};
use crate::analysis::lookahead::{Lookahead, LookaheadSet};
use crate::grammar::Symbol;

const SIGNS: [&str; 4] = [",", "/", "|", ";"];

/// Which terminals may be taken for separators. A sign that is no terminal always is one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Separators {
    Commas,
    /// The student's other lists have no commas, so one between spaces is the terminal.
    Spaces,
    /// As after an item: `+/-///$`.
    Any,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Members {
    pub set: LookaheadSet,
    /// Those that hold a nonterminal.
    pub impossible: Vec<String>,
    /// What this list shows of the student's habit, if anything.
    pub habit: Option<Separators>,
}

type Signs<'t> = SmallVec<[(usize, &'t str); 8]>;

/// Reads a list whose brackets have been taken off. The error is a message for the student.
pub(crate) fn read(
    text: &str,
    lexicon: &Lexicon,
    k: usize,
    separators: Separators,
) -> Result<Members, String> {
    let text = text.trim();
    let mut list = List { lexicon, k, members: Members::default() };
    if list.add_single(text) || text.is_empty() || lexicon.vocabulary().empty_set.is(text) {
        return Ok(list.members);
    }
    let signs = list.separators(text, separators);
    let Some(&(_, sign)) = signs.first() else {
        list.add_unseparated(text)?;
        return Ok(list.members);
    };
    if signs.iter().any(|&(at, _)| at > 0 && !text[..at].ends_with(' ')) {
        list.members.habit = Some(Separators::Commas);
    }
    let chunks = chunks(text, &signs);
    for (index, chunk) in chunks.iter().enumerate() {
        if !chunk.is_empty() {
            list.add_separated(chunk)?;
        } else if index + 1 < chunks.len() && lexicon.is_terminal(sign) {
            if k > 1 {
                return Err(format!("`{sign}` may be a terminal or a separator here; quote the terminal"));
            }
            list.add_single(sign);
        }
    }
    Ok(list.members)
}

fn chunks<'t>(text: &'t str, signs: &[(usize, &str)]) -> SmallVec<[&'t str; 8]> {
    let starts = [0].into_iter().chain(signs.iter().map(|(at, sign)| at + sign.len()));
    let ends = signs.iter().map(|&(at, _)| at).chain([text.len()]);
    starts.zip(ends).map(|(start, end)| text[start..end].trim()).collect()
}

struct List<'a> {
    lexicon: &'a Lexicon,
    k: usize,
    members: Members,
}

impl List<'_> {
    /// The signs in `text` that separate members.
    fn separators<'t>(&self, text: &'t str, allowed: Separators) -> Signs<'t> {
        let mut signs = Signs::new();
        let mut in_tuple = false;
        for (at, piece) in self.lexicon.pieces(text) {
            match piece {
                "(" | "<" | "⟨" | "[" if self.k > 1 && !self.lexicon.is_terminal(piece) => in_tuple = true,
                ")" | ">" | "⟩" | "]" => in_tuple = false,
                _ if !in_tuple && SIGNS.contains(&piece) => signs.push((at, piece)),
                _ => {}
            }
        }
        if signs.iter().any(|(_, sign)| !self.lexicon.is_terminal(sign)) {
            signs.retain(|(_, sign)| !self.lexicon.is_terminal(sign));
            return signs;
        }
        let only = |wanted: &&str| -> Signs<'t> {
            signs.iter().copied().filter(|(_, sign)| sign == wanted).collect()
        };
        if allowed == Separators::Any {
            let mut choices = SIGNS.iter().map(only).filter(|signs| !signs.is_empty());
            if let Some(signs) = choices.find(|signs| self.separates_cleanly(text, signs)) {
                return signs;
            }
        }
        let commas = only(&",");
        if self.k <= 1 && self.are_members(text, &commas, allowed) { Signs::new() } else { commas }
    }

    /// Whether one member stands between each two signs, where three in a row hold the sign itself.
    fn separates_cleanly(&self, text: &str, signs: &Signs) -> bool {
        let chunks = chunks(text, signs);
        let blanks = chunks.iter().filter(|chunk| chunk.is_empty()).count();
        let short = |chunk: &&str| self.lexicon.pieces(chunk).count() <= self.k.max(1);
        (blanks == 0 || blanks == 2 && self.k <= 1) && chunks.iter().all(short)
    }

    /// Whether the one comma in a list is the terminal, as in `a b , c` and `) ,`.
    fn are_members(&self, text: &str, commas: &Signs, allowed: Separators) -> bool {
        let [(at, _)] = commas[..] else { return false };
        let (before, after) = (&text[..at], &text[at + 1..]);
        let several = |side: &str| self.lexicon.pieces(side).nth(1).is_some();
        if before.ends_with(' ') {
            allowed == Separators::Spaces || after.is_empty() || several(before) || several(after)
        } else {
            !text.contains(' ') && (several(before) || several(after))
        }
    }

    /// Adds `text` if it is one token.
    fn add_single(&mut self, text: &str) -> bool {
        match self.lexicon.symbol(text) {
            Some(Symbol::Terminal(terminal)) => self.members.set.insert(Lookahead::single(terminal)),
            Some(Symbol::Nonterminal(_)) => return self.add_string(text).is_ok(),
            None if self.lexicon.is_epsilon(text) => self.members.set.insert(Lookahead::EMPTY),
            None => return false,
        }
        true
    }

    fn add_string(&mut self, text: &str) -> Result<(), String> {
        match self.lexicon.lookahead(text, self.k) {
            Ok(lookahead) => self.members.set.insert(lookahead),
            Err(unknown) if unknown.cause == Cause::Nonterminal => {
                self.members.impossible.push(excerpt(text))
            }
            Err(unknown) => return Err(unknown.to_string()),
        }
        Ok(())
    }

    fn add_separated(&mut self, chunk: &str) -> Result<(), String> {
        if self.add_single(chunk) {
            return Ok(());
        }
        if self.k > 1
            || self.lexicon.terminals(chunk).is_err_and(|unknown| unknown.cause == Cause::Nonterminal)
        {
            return self.add_string(chunk);
        }
        // A comma left out between two words is plain; `aa` among commas may be one string or two members.
        for word in chunk.split_whitespace() {
            if self.add_single(word) || is_conjunction(word) {
                continue;
            }
            let lookahead = self.lexicon.lookahead(word, self.k).map_err(|unknown| unknown.to_string())?;
            if lookahead.terminals().len() > 1 {
                return Err(format!("`{}` may be one member or several; separate them", excerpt(word)));
            }
            self.members.set.insert(lookahead);
        }
        Ok(())
    }

    fn add_unseparated(&mut self, text: &str) -> Result<(), String> {
        if self.k > 1 {
            return self.add_unseparated_strings(text);
        }
        self.members.habit = Some(Separators::Spaces);
        for word in text.split_whitespace() {
            if self.add_single(word) || is_conjunction(word) {
                continue;
            }
            let grammar = self.lexicon.grammar();
            let symbols = self.lexicon.symbols(word).map_err(|unknown| unknown.to_string())?;
            if symbols.iter().any(|symbol| symbol.terminal().is_none()) {
                self.members.impossible.push(grammar.show_string(&symbols));
                continue;
            }
            let terminals = symbols.iter().filter_map(|symbol| symbol.terminal());
            terminals.for_each(|terminal| self.members.set.insert(Lookahead::single(terminal)));
            if self.lexicon.pieces(word).any(|(_, piece)| self.lexicon.is_epsilon(piece)) {
                self.members.set.insert(Lookahead::EMPTY);
            }
        }
        Ok(())
    }

    /// `a b` is one string, and `aa ab ε` is three.
    fn add_unseparated_strings(&mut self, text: &str) -> Result<(), String> {
        let words = || text.split_whitespace();
        let fits = self.lexicon.try_symbols(text).is_none_or(|symbols| symbols.len() <= self.k);
        if words().nth(1).is_none() || fits && !words().any(|word| self.lexicon.is_epsilon(word)) {
            return self.add_string(text);
        }
        if words().all(|word| self.lexicon.pieces(word).count() == 1) {
            return Err(format!("`{}` may be one string or several; put commas between them", excerpt(text)));
        }
        words().try_for_each(|word| self.add_string(word))
    }
}

fn is_conjunction(word: &str) -> bool {
    matches!(word, "and" | "or")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::notation::lexicon::tests::lexicon_of;

    fn shown(text: &str, k: usize, separators: Separators) -> String {
        let lexicon = lexicon_of("S -> a b , / '|' ;");
        read(text, &lexicon, k, separators).map_or_else(
            |_| "unread".to_owned(),
            |members| members.set.join(lexicon.grammar(), " ¦ ") + &members.impossible.concat(),
        )
    }

    #[test]
    fn a_comma_is_a_member_where_it_separates_nothing() {
        for text in [",, a", "a, ,", "a ,", "a, ','", "\" , \", a", ", a"] {
            assert_eq!(shown(text, 1, Separators::Commas), "a ¦ ','", "{text}");
        }
        assert_eq!(shown("a,,,b", 1, Separators::Commas), "a ¦ b ¦ ','");
        assert_eq!(shown("a b , $", 1, Separators::Commas), "a ¦ b ¦ ',' ¦ $");
        assert_eq!(shown("a , b", 1, Separators::Commas), "a ¦ b");
        assert_eq!(shown("a , b", 1, Separators::Spaces), "a ¦ b ¦ ','");
        assert_eq!(shown("a, b,", 1, Separators::Commas), "a ¦ b");
    }

    #[test]
    fn other_signs_separate_only_lookaheads() {
        assert_eq!(shown("a / b", 1, Separators::Commas), "a ¦ b ¦ '/'");
        assert_eq!(shown("a / b", 1, Separators::Any), "a ¦ b");
        assert_eq!(shown("a///,/$", 1, Separators::Any), "a ¦ ',' ¦ '/' ¦ $");
        assert_eq!(shown("a, /, $", 1, Separators::Any), "a ¦ '/' ¦ $");
    }

    #[test]
    fn members_may_run_together_unless_that_reads_two_ways() {
        assert_eq!(shown("ab$ε", 1, Separators::Commas), "a ¦ b ¦ $ ¦ ε");
        assert_eq!(shown("aa, b", 1, Separators::Commas), "unread");
        assert_eq!(shown("a, S", 1, Separators::Commas), "aS");
        assert_eq!(shown("aa ab ε", 2, Separators::Commas), "a a ¦ a b ¦ ε");
        assert_eq!(shown("(a, b), (a, $)", 2, Separators::Commas), "a b ¦ a $");
        assert_eq!(shown("a b a", 2, Separators::Commas), "unread");
    }
}
