//! The text of a production, cut at bars into bodies and at spaces, quotes and brackets into words.

use rustc_hash::FxHashSet;

use super::excerpt;
use super::layout::Production;
use crate::grammar::DraftError;

/// In characters, for a name in quotes or brackets.
const MAX_NAME: usize = 100;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Written {
    /// One symbol or several, as `symbols` decides.
    Bare(String),
    Quoted(String),
    Bracketed(String),
}

/// One alternative.
#[derive(Debug)]
pub(super) struct Body<'a> {
    pub head: &'a str,
    pub line: usize,
    pub number: Option<u32>,
    pub words: Vec<Written>,
    pub precedence: Option<String>,
    /// A space stands between two of its words.
    pub is_spaced: bool,
}

/// The names that are certain before any body is read.
pub(super) struct Lexicon<'a> {
    pub nonterminals: FxHashSet<&'a str>,
    pub terminals: Option<FxHashSet<&'a str>>,
    /// Heads are written `<A>`, as in BNF.
    pub has_brackets: bool,
}

impl<'a> Lexicon<'a> {
    pub fn new(productions: &'a [Production], terminals: Option<&'a [String]>, known: &'a [String]) -> Self {
        let heads = productions.iter().map(|production| &production.head);
        Self {
            nonterminals: heads.chain(known).map(String::as_str).collect(),
            terminals: terminals.map(|names| names.iter().map(String::as_str).collect()),
            has_brackets: productions.iter().any(|production| production.is_bracketed),
        }
    }

    pub fn lists(&self, name: &str) -> bool {
        self.terminals.as_ref().is_some_and(|terminals| terminals.contains(name))
    }

    /// The word in quotes or brackets that `text` starts with, right after the bare text `before`.
    fn enclosed<'t>(&self, before: &str, text: &'t str) -> Option<(Written, &'t str)> {
        if let Some((name, rest)) = bracketed(text) {
            let is_nonterminal = self.nonterminals.contains(name.as_str());
            let are_terminals = self.lists(&text[..text.len() - rest.len()]) || self.lists("⟨");
            let encloses = self.has_brackets && (is_nonterminal || !are_terminals)
                || is_nonterminal && !are_terminals && (text.starts_with('⟨') || self.excludes("<"));
            return encloses.then_some((Written::Bracketed(name), rest));
        }
        let (name, rest) = quoted(text)?;
        let may_be_prime = text.starts_with('\'') && before.ends_with(|c| is_name_char(c) || c == '\'');
        let is_prime = may_be_prime && (name.contains(is_name_char) || self.has_primed(before));
        (!is_prime).then_some((Written::Quoted(name), rest))
    }

    fn excludes(&self, name: &str) -> bool {
        self.terminals.is_some() && !self.lists(name)
    }

    /// Whether a prime after `before` would be part of a name.
    fn has_primed(&self, before: &str) -> bool {
        let mut tails =
            before.char_indices().rev().take(MAX_NAME).map(|(at, _)| format!("{}'", &before[at..]));
        before.ends_with('\'')
            || tails.any(|name| self.nonterminals.contains(name.as_str()) || self.lists(&name))
    }
}

pub(super) fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The name in the `<…>` or `⟨…⟩` that `text` starts with, spaces as `_`, and what follows it.
pub(super) fn bracketed(text: &str) -> Option<(String, &str)> {
    let inner = text.strip_prefix(['<', '⟨']).filter(|inner| inner.starts_with(is_name_char))?;
    let mut characters = inner.char_indices().take(MAX_NAME);
    let (end, _) = characters.find(|&(_, c)| !is_name_char(c) && !" -'.".contains(c))?;
    let after = inner[end..].strip_prefix(['>', '⟩']).filter(|_| !inner[..end].ends_with(' '))?;
    let rest = after.trim_start_matches('\'');
    // In `<a>'+'` the quote opens a terminal.
    let rest = if quoted(after).is_some() { after } else { rest };
    Some((inner[..end].replace(' ', "_") + &after[..after.len() - rest.len()], rest))
}

/// The name in the quotes that `text` starts with, and what follows it.
pub(super) fn quoted(text: &str) -> Option<(String, &str)> {
    let quote = text.chars().next().filter(|c| matches!(c, '\'' | '"'))?;
    let inner = &text[1..];
    for (written, name) in [(format!("\\{quote}{quote}"), quote), (format!("{quote}{quote}"), quote)] {
        if let Some(rest) = inner.strip_prefix(&written) {
            return Some((name.to_string(), rest));
        }
    }
    let (end, _) = inner.char_indices().take(MAX_NAME).find(|&(_, c)| c == quote)?;
    let name = &inner[..end];
    let is_padded = name != " " && (name.starts_with(' ') || name.ends_with(' '));
    (!name.is_empty() && !is_padded).then(|| (name.replace("\\\\", "\\"), &inner[end + 1..]))
}

pub(super) fn bodies<'a>(
    productions: &'a [Production],
    lexicon: &Lexicon,
    errors: &mut Vec<DraftError>,
) -> Vec<Body<'a>> {
    let mut bodies = Vec::new();
    for production in productions {
        for mut body in alternatives(production, lexicon) {
            match take_precedence(&mut body).and_then(|()| check(&body, &production.arrow, lexicon)) {
                Ok(()) => bodies.push(body),
                Err(message) => errors.push(DraftError::at(body.line, message)),
            }
        }
    }
    let bar = Written::Quoted("|".to_owned());
    if lexicon.lists("|")
        && bodies.len() > productions.len()
        && bodies.iter().all(|body| !body.words.contains(&bar))
    {
        let message = "`|` is a terminal here and also separates alternatives; write the terminal as '|'";
        errors.push(DraftError::at(bodies[0].line, message));
    }
    bodies
}

fn alternatives<'a>(production: &'a Production, lexicon: &Lexicon) -> Vec<Body<'a>> {
    let open = |line, number| Body {
        head: &production.head,
        line,
        number,
        words: Vec::new(),
        precedence: None,
        is_spaced: false,
    };
    let mut bodies = Vec::new();
    let mut body = open(production.stretches[0].line, production.stretches[0].number);
    for (index, stretch) in production.stretches.iter().enumerate() {
        let mut number = stretch.number.filter(|_| index > 0);
        let mut rest = stretch.text.as_str();
        // A bar that ends one line and a bar that starts the next are the same bar.
        if index > 0 && body.words.is_empty() && production.stretches[index - 1].text.ends_with('|') {
            rest = rest.strip_prefix('|').unwrap_or(rest);
        }
        while !rest.trim_start().is_empty() {
            let after_space = rest.starts_with(char::is_whitespace);
            let word;
            (word, rest) = next_word(rest.trim_start(), after_space, lexicon);
            match word {
                Some(word) => {
                    let ends_symbols = matches!(&word, Written::Bare(text) if text == "%prec");
                    let in_symbols =
                        !matches!(body.words.last(), Some(Written::Bare(text)) if text == "%prec");
                    body.is_spaced |= after_space && !body.words.is_empty() && in_symbols && !ends_symbols;
                    body.words.push(word);
                }
                None => bodies.push(std::mem::replace(&mut body, open(stretch.line, number.take()))),
            }
        }
    }
    bodies.push(body);
    bodies
}

/// The first word of a text that starts with no space, or `None` for a bar, and what follows it.
fn next_word<'t>(text: &'t str, after_space: bool, lexicon: &Lexicon) -> (Option<Written>, &'t str) {
    let mut characters = text.char_indices().take(MAX_NAME);
    let (whole, after) =
        text.split_at(characters.find(|(_, c)| c.is_whitespace()).map_or(text.len(), |(at, _)| at));
    let is_operator = whole == "||" && after_space && lexicon.terminals.is_none();
    if is_operator || (whole != "|" && lexicon.lists(whole)) {
        return (Some(Written::Bare(whole.to_owned())), after);
    }
    if let Some(rest) = text.strip_prefix("\\|") {
        return (Some(Written::Quoted("|".to_owned())), rest);
    }
    if let Some(rest) = text.strip_prefix("||").filter(|_| lexicon.lists("||")) {
        return (Some(Written::Quoted("||".to_owned())), rest);
    }
    if let Some(rest) = text.strip_prefix('|') {
        return (None, rest);
    }
    if let Some((word, rest)) = lexicon.enclosed("", text) {
        return (Some(word), rest);
    }
    let ends_word = |&(at, c): &(usize, char)| {
        let (before, rest) = text.split_at(at);
        c.is_whitespace() || c == '|' || rest.starts_with("\\|") || lexicon.enclosed(before, rest).is_some()
    };
    let end = text.char_indices().skip(1).find(ends_word).map_or(text.len(), |(at, _)| at);
    (Some(Written::Bare(text[..end].to_owned())), &text[end..])
}

fn take_precedence(body: &mut Body) -> Result<(), String> {
    let is_keyword = |word: &Written| matches!(word, Written::Bare(text) if text == "%prec");
    let Some(place) = body.words.iter().position(is_keyword) else { return Ok(()) };
    match &body.words.split_off(place)[1..] {
        [Written::Bare(name) | Written::Quoted(name) | Written::Bracketed(name)] => {
            body.precedence = Some(name.clone());
            Ok(())
        }
        _ => Err("`%prec` takes one name and ends its alternative, as in `E -> - E %prec NEG`".to_owned()),
    }
}

/// Refuses the words that are more likely a slip than a terminal.
fn check(body: &Body, arrow: &str, lexicon: &Lexicon) -> Result<(), String> {
    for word in &body.words {
        let Written::Bare(text) = word else { continue };
        if lexicon.terminals.is_some() {
            continue;
        }
        if arrow.len() > 1 && text.contains(arrow) {
            return Err(format!(
                "the rule has a second `{arrow}`; put each rule on its own line, or write '{arrow}' for a terminal"
            ));
        }
        if text.starts_with(['\'', '"']) && !text.trim_start_matches(['\'', '"']).is_empty() {
            return Err(format!("the quote in `{}` is never closed; close it or remove it", excerpt(text)));
        }
    }
    Ok(())
}
