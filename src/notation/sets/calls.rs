//! The names of sets: `FIRST_2` as a title, and `FIRST_2(A)` as a call.

use crate::notation::items::closer_of;
use crate::notation::lexicon::Lexicon;
use crate::notation::vocabulary::strip_ignoring_case;

/// The most bytes in the subject of a set.
pub(super) const LONGEST_SUBJECT: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Function {
    Nullable,
    First,
    Follow,
    Predict,
}

impl Function {
    pub const ALL: [Self; 4] = [Self::Nullable, Self::First, Self::Follow, Self::Predict];

    pub fn name(self) -> &'static str {
        match self {
            Self::Nullable => "nullable",
            Self::First => "FIRST",
            Self::Follow => "FOLLOW",
            Self::Predict => "PREDICT",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Title {
    pub function: Function,
    /// The subscript.
    pub k: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Call<'t> {
    pub title: Title,
    pub argument: &'t str,
}

/// The title that `text` starts with, and the text after it.
pub(super) fn title<'t>(text: &'t str, lexicon: &Lexicon) -> Option<(Title, &'t str)> {
    let words = lexicon.vocabulary();
    let terms = [&words.nullable, &words.first, &words.follow, &words.predict];
    let spelt = terms.into_iter().zip(Function::ALL);
    let found = spelt
        .flat_map(|(term, function)| term.rests(text).filter_map(move |rest| after_word(function, rest)));
    found.min_by_key(|(_, rest)| rest.len())
}

/// Takes the subscript and the word "set" that may follow a function's name.
fn after_word(function: Function, rest: &str) -> Option<(Title, &str)> {
    let (k, rest) = subscript(rest).unwrap_or((None, rest));
    let after_joint = rest.strip_prefix([' ', '_', '-']).unwrap_or(rest);
    let nouns = ["sets", "set", "mengen", "menge", "集合", "集"];
    let rest = nouns.iter().find_map(|noun| strip_ignoring_case(after_joint, noun)).unwrap_or(rest);
    (!rest.starts_with(|c: char| c.is_ascii_alphanumeric() || c == '\''))
        .then_some((Title { function, k }, rest))
}

fn subscript(text: &str) -> Option<(Option<usize>, &str)> {
    let marked = text.strip_prefix(['_', '^']);
    let opened = marked.and_then(|rest| rest.strip_prefix(['{', '(']));
    let mut chars = opened.or(marked).unwrap_or(text).chars();
    let k = match chars.next()? {
        'k' | 'ₖ' => None,
        '¹' => Some(1),
        '²' => Some(2),
        '³' => Some(3),
        digit => Some(digit.to_digit(10)? as usize),
    };
    let rest = chars.as_str();
    Some((k, if opened.is_some() { rest.strip_prefix(['}', ')'])? } else { rest }))
}

/// The call that `text` starts with, and the text after it.
pub(super) fn call<'t>(text: &'t str, lexicon: &Lexicon) -> Option<(Call<'t>, &'t str)> {
    let (title, rest) = title(text, lexicon)?;
    // `fi ( a )` is three terminals.
    if rest.starts_with(' ') && lexicon.symbol(&text[..text.len() - rest.len()]).is_some() {
        return None;
    }
    let rest = rest.trim_start_matches(' ');
    let (argument, rest) = bracketed(rest, lexicon).or_else(|| unbracketed(rest, lexicon))?;
    Some((Call { title, argument: argument.trim() }, rest))
}

/// The brackets may also be terminals inside, paired or not: `FIRST() P)`.
fn bracketed<'t>(text: &'t str, lexicon: &Lexicon) -> Option<(&'t str, &'t str)> {
    let opener = text.chars().next().filter(|&c| "([{<⟨".contains(c))?;
    let closer = closer_of(opener)?;
    let inside = &text[opener.len_utf8()..];
    let window = &inside[..inside.floor_char_boundary(LONGEST_SUBJECT)];
    let split = |at: usize| (&inside[..at], &inside[at + closer.len_utf8()..]);
    let readable = |argument: &str| {
        let body = lexicon.vocabulary().arrow.split_once(argument).map_or(argument, |(_, body)| body);
        !argument.trim().is_empty() && lexicon.try_symbols(body).is_some()
    };
    let mut closers = window.match_indices(closer).map(|(at, _)| split(at));
    let equated = closers.find(|(_, rest)| rest.trim_start().starts_with(['=', ':']));
    let paired = || {
        let mut depth = 0;
        let closes = |&(_, c): &(usize, char)| {
            depth += i32::from(c == opener) - i32::from(c == closer);
            depth < 0
        };
        window.char_indices().find(closes).map(|(at, _)| split(at)).filter(|_| "([".contains(opener))
    };
    equated.filter(|(argument, _)| readable(argument)).or_else(paired)
}

/// `FIRST of A`, and `FIRST A =` or `FIRST_A =`.
fn unbracketed<'t>(text: &'t str, lexicon: &Lexicon) -> Option<(&'t str, &'t str)> {
    let after_of = ["of ", "for ", "de ", "von "].iter().find_map(|word| strip_ignoring_case(text, word));
    let text = after_of.unwrap_or(text).trim_start_matches([' ', '_']);
    let (symbol, rest) = lexicon.prefixes(text).last()?;
    let linked = rest.trim_start().starts_with('=') || after_of.is_some() && link(rest, lexicon).is_some();
    (symbol?.nonterminal().is_some() && linked).then(|| (&text[..text.len() - rest.len()], rest))
}

/// The text after the sign that joins a set's name to its value.
pub(super) fn link<'t>(text: &'t str, lexicon: &Lexicon) -> Option<&'t str> {
    let text = text.trim_start();
    if let Some(rest) = text.strip_prefix(": =").filter(|rest| rest.trim_start().starts_with('{')) {
        return Some(rest);
    }
    let signs = ["==", "=", ":", "≡", "←", "is ", "are "];
    lexicon.vocabulary().arrow.strip(text).or_else(|| signs.iter().find_map(|sign| text.strip_prefix(sign)))
}

/// Whether the name of a set and its link stand here: `FIRST(A) =`, `first:` or `A:`.
pub(super) fn starts_statement(text: &str, lexicon: &Lexicon) -> bool {
    let nonterminal =
        || lexicon.prefixes(text).last().filter(|(symbol, _)| symbol.is_some_and(|s| s.terminal().is_none()));
    nonterminal().is_some_and(|(_, rest)| rest.trim_start().starts_with([':', '=']))
        || starts_field(text, lexicon)
        || call(text, lexicon).is_some()
}

/// Whether `text` starts with a title and a link, as in `first: …`. The terminal `fi` is no title.
pub(super) fn starts_field(text: &str, lexicon: &Lexicon) -> bool {
    title(text, lexicon).is_some_and(|(_, rest)| {
        rest.trim_start().starts_with([':', '='])
            && lexicon.symbol(&text[..text.len() - rest.len()]).is_none()
    })
}

/// The offsets of all characters but spaces and those inside a word.
pub(super) fn word_starts(text: &str) -> impl Iterator<Item = usize> {
    let mut inside = false;
    text.char_indices().filter_map(move |(at, c)| {
        let in_word = c.is_ascii_alphanumeric() || c == '_';
        let continues = std::mem::replace(&mut inside, in_word) && in_word;
        (!continues && !c.is_whitespace()).then_some(at)
    })
}
