//! The smallest parts of an automaton: a state as it is mentioned, and the letters on a move.

use super::{Context, Plus, Syntax, unquoted};
use crate::analysis::regular::Expression;

const LONGEST: usize = 2_000;
pub(super) const START_WORDS: &str = "start starts starting initial init";
pub(super) const ACCEPT_WORDS: &str = "accept accepts accepting acceptance accepted final finals";

/// `q0`, `{0, 1}` or `→ A = {0, 1}`. It has a name, a set or both.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Mention {
    pub name: Option<String>,
    /// Sorted.
    pub set: Option<Vec<String>>,
    pub is_start: bool,
    pub is_accepting: bool,
}

pub(super) fn is_in(word: &str, list: &str) -> bool {
    list.split(' ').any(|known| known.eq_ignore_ascii_case(word))
}

impl Mention {
    pub fn parse(text: &str) -> Option<Self> {
        if text.len() > LONGEST {
            return None;
        }
        let mut text = without_subscripts(text);
        let mut take = |marks: &[&str]| {
            let found = marks.iter().filter(|mark| text.contains(**mark)).count();
            text = marks.iter().fold(std::mem::take(&mut text), |text, mark| text.replace(mark, " "));
            found > 0
        };
        let is_both = take(&["↔", "<->"]);
        let is_start = take(&["-->", "->", "=>", "→", "⇒", ">", "▶", "►"]) || is_both;
        let is_accepting = take(&["*", "⋆", "★", "✓", "←", "<-"]) || text.contains("((") || is_both;
        let mut mention = Self { is_start, is_accepting, ..Self::default() };
        if let Some((open, close)) = text.find(['{', '[']).zip(text.rfind(['}', ']'])) {
            mention.set = Some(members(text.get(open + 1..close)?)?);
            text.replace_range(open..=close, " ");
        } else if text.trim().starts_with('(') && text.trim().ends_with(')') && text.contains(',') {
            // The states of a product are ordered pairs.
            return Some(Self { name: Some(text.split_whitespace().collect()), ..mention });
        }
        mention.with_words(&text)
    }

    fn with_words(mut self, text: &str) -> Option<Self> {
        let mut words: Vec<_> = text.split(|c: char| c.is_whitespace() || "(),=:".contains(c)).collect();
        words.retain(|word| !word.is_empty());
        if words.len() + usize::from(self.set.is_some()) > 1 {
            self.is_start |= words.iter().any(|word| is_in(word, START_WORDS));
            self.is_accepting |= words.iter().any(|word| is_in(word, ACCEPT_WORDS));
            words.retain(|word| {
                ![START_WORDS, ACCEPT_WORDS, "state and"].iter().any(|list| is_in(word, list))
            });
        }
        let count = words.len();
        words.retain(|word| !is_in(word, "∅ φ ϕ Φ - -- --- — _ / × none"));
        if self.set.is_none() && (words.len() < count || words.is_empty()) {
            self.set = Some(Vec::new());
        }
        match (words.as_slice(), &self.set) {
            ([], _) => {}
            ([only], _) => self.name = Some(name(only)?),
            ([first, rest @ ..], None) if text.contains(['=', '(', ':']) => {
                (self.name, self.set) = (Some(name(first)?), Some(members(&rest.join(","))?));
            }
            (_, None) => self.set = Some(members(&words.join(","))?),
            _ => return None,
        }
        Some(self)
    }

    /// Whether it says that there is no state, as a blank cell does.
    pub fn is_nothing(&self) -> bool {
        self.name.is_none() && self.set.as_ref().is_none_or(Vec::is_empty)
    }

    pub fn named(name: &str) -> Self {
        Self { name: Some(name.to_owned()), ..Self::default() }
    }
}

fn name(word: &str) -> Option<String> {
    let word = unquoted(word).unwrap_or(word);
    let is_name = word.starts_with(char::is_alphanumeric)
        && word.chars().all(|c| c.is_alphanumeric() || "_'/".contains(c));
    is_name.then(|| word.replace('_', ""))
}

fn members(text: &str) -> Option<Vec<String>> {
    let words = text.split(|c: char| c == ',' || c.is_whitespace()).filter(|word| !word.is_empty());
    let mut members: Vec<_> = words.map(name).collect::<Option<_>>()?;
    members.sort_by(|one, other| (one.len(), one).cmp(&(other.len(), other)));
    members.dedup();
    Some(members)
}

/// `q_{10}` as `q10`, so that braces are left to sets.
fn without_subscripts(text: &str) -> String {
    let mut pieces = text.split("_{");
    let first = pieces.next().unwrap_or("").to_owned();
    pieces.fold(first, |plain, piece| match piece.split_once('}') {
        Some((index, rest)) => plain + &index.replace([',', ' '], "") + rest,
        None => plain + "{" + piece,
    })
}

/// Cuts at the separators that stand outside brackets and quotes, and leaves out blank pieces.
pub(super) fn split(text: &str, is_separator: impl Fn(char) -> bool) -> Vec<&str> {
    let (mut pieces, mut start, mut depth) = (Vec::new(), 0, 0_usize);
    for (at, c) in text.char_indices() {
        let (before, after) = (&text[..at], &text[at + c.len_utf8()..]);
        match c {
            _ if ['\'', '"'].iter().any(|&quote| before.ends_with(quote) && after.starts_with(quote)) => {}
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ if depth == 0 && is_separator(c) => {
                pieces.push(text[start..at].trim());
                start = at + c.len_utf8();
            }
            _ => {}
        }
    }
    pieces.push(text[start..].trim());
    pieces.retain(|piece| !piece.is_empty());
    pieces
}

/// What stands between a pair of brackets around the whole text.
pub(super) fn inside(text: &str) -> Option<&str> {
    let pairs = [('(', ')'), ('[', ']'), ('{', '}'), ('<', '>'), ('⟨', '⟩')];
    pairs.into_iter().find_map(|(open, close)| text.trim().strip_prefix(open)?.strip_suffix(close))
}

/// `a`, `a, b`, `0-9`, `[a-z]` or `ε`, which is `None`.
pub(super) fn letters(text: &str, context: Context) -> Option<Vec<Option<char>>> {
    let text = text.trim();
    if let Some(letters) = one_label(text, context) {
        return Some(letters);
    }
    let parts = split(inside(text).unwrap_or(text), |c| ",|/ ".contains(c));
    let labels: Vec<_> = parts.iter().map(|part| one_label(part, context)).collect::<Option<_>>()?;
    (!labels.is_empty()).then(|| labels.concat())
}

fn one_label(text: &str, context: Context) -> Option<Vec<Option<char>>> {
    const MOST_LETTERS: usize = 200;
    let bare = unquoted(text).unwrap_or(text);
    let escaped = bare.strip_prefix('\\').filter(|sign| sign.starts_with(|c: char| c.is_ascii_punctuation()));
    let letter = escaped.unwrap_or(bare).parse::<char>().ok();
    if context.epsilon.is(text) && !letter.is_some_and(|letter| context.has(letter)) {
        return Some(vec![None]);
    }
    if let Some(letter) = letter.filter(|&letter| context.allows(letter)) {
        return Some(vec![Some(letter)]);
    }
    let is_range = text.chars().count() == 3 && text.chars().nth(1) == Some('-');
    let class = if is_range { format!("[{text}]") } else { text.to_owned() };
    let parse = || Syntax::new(context, &[], Plus::Repetition).parse(&class).ok();
    let Expression::Letters(set) = class.starts_with(['[', 'Σ', '\\']).then(parse)?? else { return None };
    let letters: Vec<_> = match context.alphabet {
        Some(alphabet) => alphabet.iter().copied().filter(|&letter| set.contains(letter)).map(Some).collect(),
        None if set.is_negated => return None,
        None => {
            set.ranges.iter().flat_map(|&(first, last)| first..=last).take(MOST_LETTERS).map(Some).collect()
        }
    };
    (!letters.is_empty()).then_some(letters)
}
