//! A sequence of tokens: `ID(x) <NUM, 1>`, a token to a line, or a table.

use super::formulas::is_plain_prose;
use super::mention::is_in;
use super::{is_name_part, mentions, unquoted};
use crate::notation::aligned;
use crate::notation::answers::{Doubt, Read};
use crate::notation::glyphs::{fold, without_remark};
use crate::notation::lexicon::excerpt;
use crate::notation::passage::{Block, Grid, Line, Passage, Row};

const MOST_TOKENS: usize = 1_000;
const LONGEST_LINE: usize = 8_000;
const ERROR_WORDS: &str = "error err lexerror lex_error lexical_error invalid illegal unknown";
const LEXEME_WORDS: &str = "lexeme lexemes text string spelling match matched";
const HEADING_WORDS: &str =
    "token tokens lexeme lexemes type class kind name value rule answer output stream";

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct StatedToken {
    /// `None` is a lexical error.
    pub rule: Option<usize>,
    /// As written, with any quotes.
    pub lexeme: Option<String>,
    pub line: usize,
}

impl StatedToken {
    /// Each text that the lexeme may stand for.
    pub fn spellings(&self) -> Vec<Vec<char>> {
        let Some(lexeme) = &self.lexeme else { return Vec::new() };
        let folded = fold(lexeme);
        let texts = [lexeme, &*folded].into_iter().flat_map(|text| [Some(text), unquoted(text)]).flatten();
        let invisible = |text: &str| text.replace("\\n", "\n").replace("\\t", "\t").replace('␣', " ");
        let mut all: Vec<Vec<char>> =
            texts.flat_map(|text| [text.chars().collect(), invisible(text).chars().collect()]).collect();
        all.retain(|spelling| !spelling.is_empty());
        all.sort();
        all.dedup();
        all
    }
}

/// A lexeme or an input on one line, with the white space that would be lost made visible.
pub(crate) fn visible(text: &[char]) -> String {
    let is_lost = |at: usize| at == 0 || at + 1 == text.len() || text[at - 1] == ' ' || text[at + 1] == ' ';
    let shown = text.iter().enumerate().map(|(at, &c)| if c == ' ' && is_lost(at) { '␣' } else { c });
    shown.collect::<String>().replace('\n', "\\n").replace('\t', "\\t")
}

/// It knows the rules' names and the input, and not what the rules match.
pub(crate) struct TokenReader<'a> {
    pub names: &'a [String],
    pub input: &'a str,
}

/// A rule, or `None` for an error, and the lexeme.
type Found<'t> = (Option<usize>, &'t str);

impl TokenReader<'_> {
    pub fn read(&self, passage: &Passage) -> Read<Vec<StatedToken>> {
        let mut read = Read::default();
        let is_list =
            passage.lines().filter(|line| !without_remark(&line.text).trim().is_empty()).count() > 1;
        for block in &passage.blocks {
            match block {
                Block::Grid(grid) => self.grid(grid, &mut read),
                Block::Line(line) | Block::Heading(line) => self.line(line, is_list, &mut read),
            }
            if read.answer.len() > MOST_TOKENS {
                let cause = format!("this is past the limit of {MOST_TOKENS} tokens; give only the answer");
                return Read { unread: vec![Doubt::new(block.line_number(), cause)], ..Read::default() };
            }
        }
        read
    }

    fn exact(&self, word: &str) -> Option<Option<usize>> {
        self.names.iter().position(|name| name == word).map(Some)
    }

    fn name(&self, word: &str) -> Option<Option<usize>> {
        let word = word.trim();
        let word = word.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).unwrap_or(word);
        let mut alike = (0..self.names.len()).filter(|&rule| self.names[rule].eq_ignore_ascii_case(word));
        let is_error = is_in(word, ERROR_WORDS) || word.eq_ignore_ascii_case("lexical error");
        let loosely = alike.next().filter(|_| alike.next().is_none()).map(Some);
        self.exact(word).or(loosely).or(is_error.then_some(None))
    }

    fn occurs(&self, text: &str) -> bool {
        !text.is_empty() && self.input.contains(unquoted(text).unwrap_or(text))
    }

    fn push(&self, (rule, lexeme): Found, line: usize, read: &mut Read<Vec<StatedToken>>) {
        let lexeme = lexeme.trim();
        let is_absent = lexeme.is_empty() || (is_in(lexeme, "- — _") && !self.occurs(lexeme));
        read.answer.push(StatedToken { rule, lexeme: (!is_absent).then(|| lexeme.to_owned()), line });
    }

    fn grid(&self, grid: &Grid, read: &mut Read<Vec<StatedToken>>) {
        let best = |grid: &Grid| {
            let score = |cell: &str| {
                2 * usize::from(self.name(cell).is_some()) + usize::from(self.exact(cell).is_some())
            };
            let column = |at| (grid.rows.iter().map(|row| score(row.cell(at))).sum::<usize>(), at);
            (0..grid.width()).rev().map(column).max_by_key(|&(score, _)| score).unwrap_or_default()
        };
        let across = grid.transposed();
        let (upright, turned) = (best(grid), best(&across));
        let (table, (score, names)) =
            if turned.0 > upright.0 && grid.rows.len() <= 3 { (&across, turned) } else { (grid, upright) };
        if score == 0 {
            let line = |row: &Row| Line::new(row.line, row.cells.join("  "));
            return grid.rows.iter().for_each(|row| self.line(&line(row), false, read));
        }
        let header = table.rows.first().filter(|row| {
            self.name(row.cell(names)).is_none() && mentions(&row.cells.join(" "), HEADING_WORDS)
        });
        let fit = |&at: &usize| {
            let is_titled = header.is_some_and(|row| mentions(row.cell(at), LEXEME_WORDS));
            (is_titled, table.rows.iter().filter(|row| self.occurs(row.cell(at))).count())
        };
        let lexemes = (0..table.width()).filter(|&at| at != names).max_by_key(fit);
        for row in table.rows.iter().skip(usize::from(header.is_some())).filter(|row| !row.is_blank()) {
            let name = row.cell(names);
            match self.name(name) {
                Some(rule) => self.push((rule, lexemes.map_or("", |at| row.cell(at))), row.line, read),
                None if is_in(name, "EOF $") || mentions(name, "skip skipped ignored") => {}
                None => read.unread.push(self.doubt(row.line, name)),
            }
        }
    }

    fn doubt(&self, line: usize, text: &str) -> Doubt {
        let example = self.names.first().map_or("ID", String::as_str);
        let cause =
            format!("could not be read as tokens; write each as `{example}(lexeme)`, with a rule's name");
        Doubt::new(line, format!("`{}` {cause}", excerpt(text)))
    }

    fn line(&self, line: &Line, is_list: bool, read: &mut Read<Vec<StatedToken>>) {
        let (whole, bare) = (line.text.trim(), without_remark(&line.text).trim());
        let is_heading = || {
            super::words_of(bare).all(|word| is_in(&word, HEADING_WORDS))
                && bare.contains(char::is_alphabetic)
        };
        // Where the input has `//`, that may be a lexeme.
        let texts = [whole, bare].into_iter().skip(usize::from(!self.input.contains("//")));
        let mut texts = texts
            .filter(|text| text.len() <= LONGEST_LINE)
            .flat_map(|text| [Some(text), self.after_lead(text)])
            .flatten();
        if bare.is_empty() || aligned::is_rule(line) {
            return;
        }
        if let Some(found) = texts.find_map(|text| self.tokens(text, is_list)) {
            found.into_iter().for_each(|found| self.push(found, line.number, read));
        } else if mentions(bare, "error")
            && super::words_of(bare).take(2).all(|word| !is_in(&word, "no there if"))
            && super::words_of(bare).take(2).any(|word| word == "error")
        {
            self.push((None, ""), line.number, read);
        } else if !is_heading() && (!is_plain_prose(bare) || mentions(bare, ERROR_WORDS)) {
            let has_name = bare.split(|c: char| !is_name_part(c)).any(|word| self.exact(word).is_some());
            let is_short = bare.split_whitespace().count() < 4;
            let is_token = has_name && (is_short || bare.contains(['(', '<']));
            if is_token { &mut read.unread } else { &mut read.skipped }.push(self.doubt(line.number, bare));
        }
    }

    /// What follows `3.` or `Tokens:`, or stands in the brackets of a list.
    fn after_lead<'t>(&self, text: &'t str) -> Option<&'t str> {
        let (lead, rest) = text.split_once([':', '.', ')', ' ']).unwrap_or_default();
        let is_lead = lead.parse::<usize>().is_ok() || is_in(lead, HEADING_WORDS);
        let rest = if is_lead { rest.trim() } else { text };
        rest.strip_prefix('[')
            .and_then(|rest| rest.strip_suffix(']'))
            .or(Some(rest).filter(|rest| is_lead && !rest.is_empty()))
    }

    fn tokens<'t>(&self, text: &'t str, is_list: bool) -> Option<Vec<Found<'t>>> {
        let pair = self.pair(text);
        // `IF ID` is two tokens, but `if IF` on a line of its own is one.
        let is_sure = pair.is_some_and(|(_, lexeme)| is_list && self.occurs(lexeme));
        let sequence = if is_sure { None } else { self.sequence(text) };
        sequence.or_else(|| Some(vec![pair?]))
    }

    /// A name and a lexeme in either order, with space or a sign between them.
    fn pair<'t>(&self, text: &'t str) -> Option<Found<'t>> {
        const LINKS: [&str; 8] = ["->", "→", "=>", ":", ",", "=", "|", "-"];
        let (first, after) = text.split_at(text.find(|c| !is_name_part(c))?);
        let before = text.trim_end_matches(is_name_part);
        let last = &text[before.len()..];
        let unlinked = |rest: &'t str,
                        strip: fn(&'t str, &'static str) -> Option<&'t str>,
                        is_spaced: bool| {
            let stripped =
                LINKS.iter().find_map(|link| strip(rest, link)).map(str::trim).filter(|own| !own.is_empty());
            let whole = Some(rest).filter(|_| is_spaced);
            whole.filter(|own| self.occurs(own)).or(stripped).or(whole)
        };
        let leading = self.name(first).zip(unlinked(
            after.trim(),
            |text, link| text.strip_prefix(link),
            after.starts_with(char::is_whitespace),
        ));
        let trailing = self.name(last).zip(unlinked(
            before.trim(),
            |text, link| text.strip_suffix(link),
            before.ends_with(char::is_whitespace),
        ));
        let fits = |(_, lexeme): &Found| {
            self.occurs(lexeme) || unquoted(lexeme).is_some() || !lexeme.contains(char::is_whitespace)
        };
        let rank = |found: &Found, name| (self.occurs(found.1), self.exact(name).is_some());
        match (leading.filter(fits), trailing.filter(fits)) {
            (Some(one), Some(other)) => {
                Some(if rank(&other, last) > rank(&one, first) { other } else { one })
            }
            (one, other) => one.or(other),
        }
    }

    fn sequence<'t>(&self, mut text: &'t str) -> Option<Vec<Found<'t>>> {
        let mut found = Vec::new();
        loop {
            text = text.trim_start_matches(|c: char| c.is_whitespace() || ",;".contains(c));
            if matches!(text, "" | "." | "$") || (is_in(text, "EOF <EOF>") && self.name(text).is_none()) {
                return Some(found);
            }
            let (token, rest) = self.bracketed(text).or_else(|| self.called(text))?;
            found.push(token);
            text = rest;
        }
    }

    /// `<NUM, 1>`, `(1, NUM)` or `<IF>`.
    fn bracketed<'t>(&self, text: &'t str) -> Option<(Found<'t>, &'t str)> {
        let (inside, rest) = enclosed(text)?;
        let inside = inside.trim();
        let alone = self.name(inside.trim_end_matches(',')).map(|rule| (rule, ""));
        let named = || {
            let (name, lexeme) = inside.split_once(',')?;
            Some((self.exact(name.trim())?, lexeme)).filter(|_| !lexeme.is_empty())
        };
        Some((named().or(alone).or_else(|| self.pair(inside))?, rest))
    }

    /// `ID(x)`, `ID "x"`, `ID:x` or `IF`.
    fn called<'t>(&self, text: &'t str) -> Option<(Found<'t>, &'t str)> {
        let rest = text.trim_start_matches(is_name_part);
        let rule = self.name(&text[..text.len() - rest.len()])?;
        let spaced = rest.trim_start();
        let is_own = spaced.len() == rest.len() || self.bracketed(spaced).is_none();
        let quoted = || spaced.split_at_checked(quoted_length(spaced)?);
        let joined = || {
            let rest = rest.strip_prefix(':').filter(|rest| !rest.starts_with(' '))?;
            Some(rest.split_at(rest.find(char::is_whitespace).unwrap_or(rest.len())))
        };
        let (lexeme, rest) =
            enclosed(spaced).filter(|_| is_own).or_else(quoted).or_else(joined).unwrap_or(("", rest));
        Some(((rule, lexeme), rest))
    }
}

/// The length of the quoted text at the start, with its quotes.
fn quoted_length(text: &str) -> Option<usize> {
    let quote = text.chars().next().filter(|c| "\"'".contains(*c))?;
    Some(text[1..].find(quote)? + 2)
}

/// What stands in the brackets at the start, and what follows. A closer inside is told by what comes after it.
fn enclosed(text: &str) -> Option<(&str, &str)> {
    let pairs = [('(', ')'), ('<', '>'), ('⟨', '⟩'), ('[', ']')];
    let (inside, closer) =
        pairs.into_iter().find_map(|(open, close)| Some((text.strip_prefix(open)?, close)))?;
    let lexeme = inside.trim_start_matches(is_name_part).trim_start_matches([',', ' ']);
    let quoted = quoted_length(lexeme).filter(|&length| lexeme[length..].trim_start().starts_with(closer));
    let from = quoted.map_or(0, |length| inside.len() - lexeme.len() + length);
    let ends = |&at: &usize| {
        let next = inside[at + closer.len_utf8()..].chars().next();
        // In `(), RPAREN)` the first closer is the lexeme.
        let is_lexeme = at == 0
            && next == Some(',')
            && inside[at + closer.len_utf8()..]
                .split(closer)
                .next()
                .is_some_and(|own| own.len() + 1 < inside.len() && !own.contains(['(', '<', '[']));
        !is_lexeme && next.is_none_or(|c| c.is_whitespace() || c.is_alphabetic() || ",;.<(⟨[".contains(c))
    };
    let end = inside[from..].match_indices(closer).map(|(at, _)| from + at).find(ends)?;
    Some((&inside[..end], &inside[end + closer.len_utf8()..]))
}
