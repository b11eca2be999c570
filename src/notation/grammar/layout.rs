//! Lines to productions: rule numbers, heads, arrows, continuation lines and closing punctuation.

use super::excerpt;
use super::words::{bracketed, is_name_char};
use crate::grammar::DraftError;
use crate::notation::glyphs;
use crate::notation::passage::Line;
use crate::notation::vocabulary::Vocabulary;

/// In bytes. It bounds every scan that starts afresh at each word of a line.
const MAX_LINE: usize = 20_000;
const MAX_HEAD: usize = 200;

/// The part of a production that stands on one line.
#[derive(Debug)]
pub(super) struct Stretch {
    pub line: usize,
    pub number: Option<u32>,
    pub text: String,
}

/// A head and all that follows its arrow.
#[derive(Debug)]
pub(super) struct Production {
    pub head: String,
    /// The head was written `<A>`.
    pub is_bracketed: bool,
    pub arrow: String,
    /// Never empty.
    pub stretches: Vec<Stretch>,
}

impl Production {
    fn last_text(&self) -> &str {
        self.stretches.last().map_or("", |stretch| &stretch.text)
    }

    fn drop_last(&mut self, bytes: usize) {
        if let Some(Stretch { text, .. }) = self.stretches.last_mut() {
            text.truncate(text[..text.len() - bytes].trim_end().len());
        }
    }

    /// Whether a line with no head and no bar can belong to it.
    fn is_unfinished(&self) -> bool {
        let text = self.last_text();
        text.is_empty() || text.ends_with('|') || (self.arrow == ":" && !text.ends_with(';'))
    }
}

struct Layout<'a> {
    vocabulary: &'a Vocabulary,
    terminals: Option<&'a [String]>,
    /// `:` and `=` are arrows only in a text that has no others.
    has_plain_arrows: bool,
}

pub(super) fn productions(
    lines: &[Line],
    terminals: Option<&[String]>,
    vocabulary: &Vocabulary,
    errors: &mut Vec<DraftError>,
) -> Vec<Production> {
    let mut cleaned = Vec::new();
    for line in lines {
        let text = glyphs::fold(&line.text);
        let text = glyphs::without_remark(text.trim());
        if text.len() > MAX_LINE {
            let message = format!("the line is past the limit of {MAX_LINE} bytes; break it before a `|`");
            errors.push(DraftError::at(line.number, message));
        } else if !text.is_empty() {
            cleaned.push(Line::new(line.number, text));
        }
    }
    let mut layout = Layout { vocabulary, terminals, has_plain_arrows: false };
    layout.has_plain_arrows = cleaned.iter().all(|line| layout.opening(line.number, &line.text).is_none());
    let mut productions = layout.gather(&cleaned, errors);
    layout.drop_terminators(&mut productions);
    layout.drop_trailing_numbers(&mut productions);
    productions
}

/// The production that one line opens, taken by itself.
pub(super) fn opening(text: &str, has_plain_arrows: bool, vocabulary: &Vocabulary) -> Option<Production> {
    Layout { vocabulary, terminals: None, has_plain_arrows }.opening(0, text)
}

impl Layout<'_> {
    fn gather(&self, lines: &[Line], errors: &mut Vec<DraftError>) -> Vec<Production> {
        let mut productions: Vec<Production> = Vec::new();
        let mut lines = lines.iter().peekable();
        while let Some(line) = lines.next() {
            let mut opened = self.opening(line.number, &line.text);
            // A head may stand alone above its arrow.
            if opened.is_none()
                && let Some(next) = lines.peek().filter(|next| self.arrow(&next.text).is_some())
            {
                opened = self.opening(next.number, &format!("{} {}", line.text, next.text));
                lines.next_if(|_| opened.is_some());
            }
            if let Some(mut production) = opened {
                while let Some(next) = self.split_off_next(&mut production) {
                    productions.push(std::mem::replace(&mut production, next));
                }
                productions.push(production);
            } else if let Some(production) = productions.last_mut()
                && let Some(stretch) = self.continuation(line, production)
            {
                production.stretches.push(stretch);
            } else {
                let message = format!(
                    "`{}` is not a rule; write one head, an arrow and a body, as in `A -> b C`, \
                     or start a remark with `//`",
                    excerpt(&line.text)
                );
                errors.push(DraftError::at(line.number, message));
            }
        }
        productions
    }

    /// The arrow that `text` starts with, and what follows it.
    fn arrow<'t>(&self, text: &'t str) -> Option<(&'t str, &'t str)> {
        let plain = || text.strip_prefix([':', '=']).filter(|_| self.has_plain_arrows);
        let rest = self.vocabulary.arrow.strip_word(text).or_else(plain)?;
        Some((&text[..text.len() - rest.len()], rest))
    }

    /// The production that `text` opens, after any rule number or bullet.
    fn opening(&self, line: usize, text: &str) -> Option<Production> {
        let text = text.strip_prefix(['-', '*', '·']).filter(|rest| rest.starts_with(' ')).unwrap_or(text);
        let text = text.trim_start();
        let numbered = rule_number(text).and_then(|(number, rest)| self.headed(line, Some(number), rest));
        numbered.or_else(|| self.headed(line, None, text))
    }

    fn headed(&self, line: usize, number: Option<u32>, text: &str) -> Option<Production> {
        let in_brackets = bracketed(text);
        let is_bracketed = in_brackets.is_some();
        let (head, rest) = in_brackets.or_else(|| self.bare_head(text))?;
        let (arrow, body) = self.arrow(rest.trim_start())?;
        let stretches = vec![Stretch { line, number, text: body.trim().to_owned() }];
        Some(Production { head, is_bracketed, arrow: arrow.to_owned(), stretches })
    }

    fn bare_head<'t>(&self, text: &'t str) -> Option<(String, &'t str)> {
        let ends_head = |&(at, c): &(usize, char)| {
            !is_name_char(c) && (!"'-.@$*+?^".contains(c) || self.arrow(&text[at..]).is_some())
        };
        let (end, _) = text.char_indices().take(MAX_HEAD).find(ends_head)?;
        let (head, rest) = text.split_at(end);
        (head.starts_with(is_name_char) || head.trim_start_matches('$').starts_with('@'))
            .then(|| (head.to_owned(), rest))
    }

    fn continuation(&self, line: &Line, production: &Production) -> Option<Stretch> {
        let numbered = rule_number(&line.text)
            .filter(|(_, rest)| rest.starts_with('|') || self.arrow(rest).is_some())
            .filter(|_| production.stretches[0].number.is_some());
        let (number, text) = numbered.map_or((None, line.text.as_str()), |(n, rest)| (Some(n), rest));
        let text = match self.arrow(text) {
            Some((_, body)) => format!("| {body}"),
            None if text.starts_with('|') || text == ";" || production.is_unfinished() => text.to_owned(),
            None => return None,
        };
        Some(Stretch { line: line.number, number, text })
    }

    /// Cuts off a further rule on the same line, after a comma, a semicolon or a wide gap.
    fn split_off_next(&self, production: &mut Production) -> Option<Production> {
        let Stretch { line, text, .. } = &mut production.stretches[0];
        if !text.contains(&production.arrow) || self.lists(&production.arrow) == Some(true) {
            return None;
        }
        let (end, next) = text.char_indices().find_map(|(at, c)| {
            let rest = &text[at + c.len_utf8()..];
            let separates = matches!(c, ',' | ';' | '\t') || (c == ' ' && rest.starts_with(' '));
            if !separates || text[..at].ends_with([' ', '\t']) && c.is_whitespace() {
                return None;
            }
            let next = self.opening(*line, rest).filter(|next| next.arrow == production.arrow)?;
            // A semicolon is left for `drop_terminators` where it may be a terminal or ends every rule.
            let keeps = c == ';' && (self.lists(";") == Some(true) || text.ends_with(';'));
            Some((at + usize::from(keeps), next))
        })?;
        text.truncate(text[..end].trim_end().len());
        Some(next)
    }

    /// Whether the list of terminals has this one, if there is a list.
    fn lists(&self, name: &str) -> Option<bool> {
        self.terminals.map(|terminals| terminals.iter().any(|terminal| terminal == name))
    }

    /// Whether every rule ends in a `;` that is more likely punctuation than a terminal.
    fn closes_every_rule(&self, productions: &[Production]) -> bool {
        let endings = || productions.iter().map(Production::last_text);
        let stretches = productions.iter().flat_map(|production| &production.stretches);
        let semicolons: usize = stretches.map(|stretch| stretch.text.matches(';').count()).sum();
        let needs_one = self.lists(";") == Some(true) && semicolons == productions.len();
        let is_habit = productions.iter().any(|other| other.head != productions[0].head)
            && (productions.len() > 2 || endings().all(|text| !text.ends_with(" ;")));
        let is_bnf = productions.iter().any(|production| production.arrow == "::=");
        endings().all(|text| text.ends_with(';')) && !needs_one && (is_habit || is_bnf)
    }

    /// Removes the `;` that closes a rule, and other closing punctuation that is no terminal.
    fn drop_terminators(&self, productions: &mut [Production]) {
        let is_style = self.closes_every_rule(productions);
        for production in productions {
            let text = production.last_text();
            let Some(mark) = text.matches([';', ',', '.']).next_back().filter(|mark| text.ends_with(mark))
            else {
                continue;
            };
            let stands_alone = text == ";" && production.stretches.len() > 1;
            let closes = mark == ";" && (is_style || stands_alone || production.arrow == ":");
            let is_foreign = self.terminals.is_some_and(|all| !all.iter().any(|name| name.ends_with(mark)));
            if closes || is_foreign {
                production.drop_last(1);
            }
        }
    }

    /// Removes numbers set after the rules, as in `A -> b   (3)`.
    fn drop_trailing_numbers(&self, productions: &mut [Production]) {
        let mut stretches: Vec<_> = productions.iter_mut().flat_map(|p| &mut p.stretches).collect();
        let numbers: Vec<_> = stretches.iter().map(|stretch| trailing_number(&stretch.text)).collect();
        let rising = |pair: &[Option<(u32, usize)>]| pair[0].zip(pair[1]).is_some_and(|(a, b)| a.0 < b.0);
        let all_numbered = numbers.len() > 1 && numbers.windows(2).all(rising);
        for (stretch, found) in stretches.iter_mut().zip(numbers) {
            if let Some((number, end)) = found
                && (all_numbered || self.lists(&number.to_string()) == Some(false))
            {
                stretch.text.truncate(end);
                stretch.number = Some(number);
            }
        }
    }
}

/// A leading `1.`, `1)`, `(1)`, `[1]`, `r1:` or `1 `, and what follows it.
fn rule_number(text: &str) -> Option<(u32, &str)> {
    let digits = text.strip_prefix(['(', '[']).unwrap_or(text);
    let digits = digits.strip_prefix(['r', 'R', 'p', 'P']).unwrap_or(digits);
    let (number, after) = digits.split_at(digits.find(|c: char| !c.is_ascii_digit())?);
    let rest = after.trim_start_matches([')', ']', '.', ':']).trim_start();
    (rest.len() < after.len()).then_some((number.parse().ok()?, rest))
}

/// A final ` (3)`, and the length of the text before it.
fn trailing_number(text: &str) -> Option<(u32, usize)> {
    let (before, digits) = text.strip_suffix(')')?.rsplit_once('(')?;
    let is_number = before.ends_with([' ', '\t']) && digits.bytes().all(|byte| byte.is_ascii_digit());
    is_number.then_some((digits.parse().ok()?, before.trim_end().len()))
}
