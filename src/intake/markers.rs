//! The labels with which a document opens an answer: `Problem 2`, `2b.`, `(ii)`.

use super::ids::{self, PART_WORDS, Path, QUESTION_WORDS};

/// How surely a label opens an answer, and is no entry of a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    Plain,
    Heading,
    /// With a word such as "Problem".
    Worded,
}

#[derive(Clone, Debug)]
pub(super) struct Marker {
    pub rank: Rank,
    pub path: Path,
    /// The last sign of its label, and whether it has an opening bracket: `2.` and `(2)` are different lists.
    pub style: (bool, Option<char>),
    /// The rest of its line.
    pub rest: String,
}

const HANZI: [char; 10] = ['一', '二', '三', '四', '五', '六', '七', '八', '九', '十'];

impl Marker {
    pub fn parse(text: &str, is_heading: bool) -> Option<Self> {
        let text = text.trim().trim_start_matches(['*', '#', '=']).trim_start();
        let (word, mut rest) = announcement(text);
        let (mut path, mut style) = (Vec::new(), (false, None));
        while let Some((label, own_style, after)) = label(rest, path.last(), word.is_some() || is_heading) {
            path.push(label);
            (style, rest) = (own_style, after);
            if path.len() > 3 {
                return None;
            }
            if style.1 == Some(':') {
                break;
            }
        }
        let title = rest.trim_start_matches(['*', ':', '.', '题']).trim_start();
        let title = title.strip_prefix(['-', '—']).filter(|title| title.starts_with(' ')).unwrap_or(title);
        let is_set_off = style.1.is_some() || title.len() < rest.trim_start().len();
        let is_compound = path.len() > 1 && ids::is_number(path.first()?);
        let is_title = rest.is_empty() || (rest.starts_with(' ') && !title.starts_with(char::is_lowercase));
        let stands = is_set_off
            || (is_heading && (is_title || word.is_some()))
            || ((word.is_some() || is_compound) && is_title);
        let is_part = word.as_deref().is_some_and(|word| PART_WORDS.contains(&word));
        let rank = match (word.is_some() && !is_part, is_heading || is_part) {
            (true, _) => Rank::Worded,
            (_, true) => Rank::Heading,
            _ => Rank::Plain,
        };
        (stands && !path.is_empty()).then(|| Self {
            rank,
            path,
            style,
            rest: without_points(title).to_owned(),
        })
    }

    pub fn number(&self) -> Option<usize> {
        self.path.first()?.parse().ok()
    }
}

/// The word that announces a number, and the text after it. `q3` is a state.
fn announcement(text: &str) -> (Option<String>, &str) {
    let mut found = (None, text);
    // Twice, for "Answer to question 2".
    for _ in 0..2 {
        let rest = found.1.trim_start_matches(|c: char| c.is_alphabetic() && !HANZI.contains(&c));
        let spelled = &found.1[..found.1.len() - rest.len()];
        let word = spelled.to_lowercase();
        let is_known =
            QUESTION_WORDS.contains(&word.as_str()) || PART_WORDS.contains(&word.as_str()) || word == "第";
        if !is_known || spelled == "q" {
            break;
        }
        let rest = rest.trim_start_matches(['.', ' ', '#', '№']);
        found = (
            Some(word),
            ["to ", "for ", "No. "].iter().find_map(|link| rest.strip_prefix(link)).unwrap_or(rest),
        );
    }
    found
}

type Label<'t> = (String, (bool, Option<char>), &'t str);

/// One number, letter or numeral with its punctuation. `bare` allows a first letter that has none.
fn label<'t>(text: &'t str, previous: Option<&String>, bare: bool) -> Option<Label<'t>> {
    let start = text.trim_start_matches([' ', ',']);
    let start = if previous.is_some() {
        start.strip_prefix("part ").or(start.strip_prefix("Part ")).unwrap_or(start)
    } else {
        start
    };
    let is_attached = start.len() == text.len();
    let inside = start.strip_prefix('(').unwrap_or(start);
    let opens = inside.len() < start.len();
    let first = inside.chars().next()?;
    let after = match first {
        '0'..='9' => inside.trim_start_matches(|c: char| c.is_ascii_digit()),
        _ if HANZI.contains(&first) => &inside[first.len_utf8()..],
        _ => inside.trim_start_matches(char::is_alphabetic),
    };
    let word = match HANZI.iter().position(|&c| c == first) {
        Some(index) => (index + 1).to_string(),
        None => ids::words(&inside[..inside.len() - after.len()]).pop()?,
    };
    ids::ordinal(&word)?;
    let signs: &[char] = if HANZI.contains(&first) { &[',', '.', ')'] } else { &['.', ')', ':'] };
    let sign = after.chars().next().filter(|sign| signs.contains(sign));
    let after = &after[usize::from(sign.is_some())..];
    let is_number = ids::is_number(&word);
    let fits = match previous {
        _ if opens => {
            sign == Some(')') && (previous.is_none() || !is_number || is_attached || after.is_empty())
        }
        None => {
            is_number
                || (sign.is_some() && sign != Some(':') && !first.is_uppercase())
                || (bare && (sign.is_some() || after.is_empty()))
        }
        Some(_) if is_attached => true,
        Some(_) => {
            !is_number
                && (sign == Some(')')
                    || (first.is_lowercase() && bare && after.is_empty())
                    || (sign == Some('.') && after.starts_with(' ')))
        }
    };
    fits.then_some((word, (opens, sign), after))
}

/// Without a leading `(10 points)`.
fn without_points(title: &str) -> &str {
    let title = if title.trim() == "|" { "" } else { title.trim().trim_end_matches("**") };
    let is_points = |inside: &str| {
        inside.starts_with(|c: char| c.is_ascii_digit())
            && ["point", "pt", "mark", "punkt", "分", "%"]
                .iter()
                .any(|unit| inside.to_lowercase().contains(unit))
    };
    let split = title.strip_prefix(['(', '[']).and_then(|inside| inside.split_once([')', ']']));
    split
        .filter(|(inside, _)| is_points(inside))
        .map_or(title, |(_, rest)| rest.trim_start_matches([':', '.', ' ']))
}
