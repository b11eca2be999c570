//! One regular expression, in the textbooks' notation or in that of lex.

use serde::Deserialize;

use super::{Context, is_name_part};
use crate::analysis::regular::{Expression, Letters};
use crate::notation::lexicon::excerpt;

const MOST_NESTING: usize = 40;
const MOST_DEPTH: usize = 200;
const MOST_SYMBOLS: usize = 5_000;
const MOST_REPEATS: usize = 1_000;

/// What `+` between two expressions means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, schemars::JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Plus {
    Union,
    Repetition,
}

/// Regular definitions, such as `digit = [0-9]`.
pub(crate) type Definitions = Vec<(String, Expression)>;

/// One way to read the signs that have two meanings.
#[derive(Clone, Copy)]
pub(crate) struct Syntax<'a> {
    pub context: Context<'a>,
    pub definitions: &'a [(String, Expression)],
    /// Bit i says that the i-th `+` between two expressions is union. The last bit stands for all later ones.
    pub(super) unions: u8,
    /// `.` is concatenation, and not any letter.
    pub(super) dot_joins: bool,
    /// `{0,1}` after an expression is a set of words, and not a count.
    pub(super) braces_list: bool,
}

impl<'a> Syntax<'a> {
    pub fn new(context: Context<'a>, definitions: &'a [(String, Expression)], plus: Plus) -> Self {
        let unions = if plus == Plus::Union { u8::MAX } else { 0 };
        Self { context, definitions, unions, dot_joins: false, braces_list: false }
    }

    /// The error says what is wrong and what to write instead.
    pub fn parse(self, text: &str) -> Parsed {
        let mut parser = Parser { syntax: self, text, rest: text, nesting: 0, size: 0, pluses: 0 };
        let expression = parser.union(None)?;
        match parser.peek() {
            Some(sign) => Err(format!("`{sign}` closes nothing; check the brackets")),
            None if expression.depth() > MOST_DEPTH => Err(too_deep(MOST_DEPTH)),
            None => Ok(expression),
        }
    }

    /// `NAME = expression`, also with `:`, an arrow or only space: the name, the expression's text, and it.
    pub fn named_expression(self, line: &str) -> Parsed<(&str, &str, Expression)> {
        let line = line.trim();
        let rest = line.trim_start_matches(is_name_part);
        let name = &line[..line.len() - rest.len()];
        let linked =
            ["::=", ":=", "=", ":", "->", "→"].iter().find_map(|sign| rest.trim_start().strip_prefix(sign));
        let text = linked.or(rest.strip_prefix([' ', '\t'])).filter(|_| !name.is_empty()).map(str::trim);
        let text = text.ok_or_else(|| format!("write `{}` as `NAME = expression`", excerpt(line)))?;
        Ok((name, text, self.parse(text).map_err(|cause| format!("in {name}, {cause}"))?))
    }
}

type Parsed<T = Expression> = Result<T, String>;

fn too_deep(limit: usize) -> String {
    format!("it is nested past the limit of {limit} levels; simplify it")
}

fn only_or(mut parts: Vec<Expression>, several: fn(Vec<Expression>) -> Expression) -> Expression {
    if parts.len() == 1 { parts.remove(0) } else { several(parts) }
}

struct Parser<'a> {
    syntax: Syntax<'a>,
    text: &'a str,
    rest: &'a str,
    nesting: usize,
    size: usize,
    pluses: u32,
}

impl Parser<'_> {
    fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start();
        self.rest.chars().next()
    }

    fn next(&mut self) -> Option<char> {
        let next = self.rest.chars().next()?;
        self.rest = &self.rest[next.len_utf8()..];
        Some(next)
    }

    fn eat(&mut self, sign: &str) -> bool {
        self.rest.trim_start().strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    fn is_union(&self, sign: char) -> bool {
        matches!(sign, '|' | '∪' | '∨') || (sign == 'U' && !self.syntax.context.allows(sign))
    }

    fn union(&mut self, closer: Option<char>) -> Parsed {
        let mut parts = vec![self.sequence(closer)?];
        while self.peek().is_some_and(|sign| sign != ')' && Some(sign) != closer) {
            self.next();
            parts.push(self.sequence(closer)?);
        }
        Ok(only_or(parts, Expression::Union))
    }

    fn sequence(&mut self, closer: Option<char>) -> Parsed {
        let mut parts = Vec::new();
        while let Some(sign) = self.peek() {
            let ends_member = closer == Some('}') && matches!(sign, ',' | '}');
            if self.is_union(sign) || sign == ')' || ends_member || (sign == '+' && !parts.is_empty()) {
                break;
            }
            if !parts.is_empty() && (matches!(sign, '·' | '∘') || (sign == '.' && self.syntax.dot_joins)) {
                self.next();
            }
            let atom = self.atom()?;
            parts.push(self.repeats(atom)?);
        }
        if parts.is_empty() {
            return Err(
                "an operand is missing; write ε for the empty word, or put a sign in quotes".to_owned()
            );
        }
        Ok(only_or(parts, Expression::Sequence))
    }

    fn repeats(&mut self, mut expression: Expression) -> Parsed {
        for _ in 0..4 {
            let Some((least, most)) = self.repeat() else { break };
            if least.max(most.unwrap_or(0)) > MOST_REPEATS || most.is_some_and(|most| most < least) {
                return Err(format!("a count must be at most {MOST_REPEATS}, with the smaller one first"));
            }
            expression = expression.repeated(least, most);
        }
        Ok(expression)
    }

    fn repeat(&mut self) -> Option<(usize, Option<usize>)> {
        let mut any = |signs: &[&str]| signs.iter().any(|sign| self.eat(sign));
        if any(&["*", "^*", "^{*}", "^(*)", "⋆", "^⋆"]) {
            return Some((0, None));
        } else if any(&["^+", "^{+}", "^(+)", "⁺"]) {
            return Some((1, None));
        } else if any(&["?", "^?"]) {
            return Some((0, Some(1)));
        }
        let rest = self.rest.trim_start();
        if let Some(after) = rest.strip_prefix('+') {
            let next = after.trim_start().chars().next();
            if next.is_some_and(|next| !self.is_union(next) && !")+*?·".contains(next)) {
                self.pluses += 1;
                if self.syntax.unions & (1 << (self.pluses.min(u8::BITS) - 1)) != 0 {
                    return None;
                }
            }
            self.rest = after;
            return Some((1, None));
        }
        let (count, after) = self.count(rest)?;
        self.rest = after;
        Some(count)
    }

    /// `{2}`, `{2,}`, `{2,4}`, `^2` or `²`.
    fn count<'t>(&self, text: &'t str) -> Option<((usize, Option<usize>), &'t str)> {
        let exactly = |count, rest| Some(((count, Some(count)), rest));
        let first = text.chars().next()?;
        if let Some(count) = "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|raised| raised == first) {
            return exactly(count, &text[first.len_utf8()..]);
        }
        let raised = text.strip_prefix('^');
        if let Some(digits) = raised.filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit())) {
            // In `0^21` the 1 is a letter.
            let rest =
                digits[1..].trim_start_matches(|c: char| c.is_ascii_digit() && !self.syntax.context.has(c));
            return exactly(digits[..digits.len() - rest.len()].parse().ok()?, rest);
        }
        let inside = raised.or((!self.syntax.braces_list).then_some(text))?.strip_prefix('{')?;
        let rest = inside.trim_start_matches(|c: char| c.is_ascii_digit() || c == ',' || c == ' ');
        let (inside, rest) = (&inside[..inside.len() - rest.len()], rest.strip_prefix('}')?);
        let number = |text: &str| text.trim().parse().ok();
        match inside.split_once(',') {
            None => exactly(number(inside)?, rest),
            Some((least, most)) if most.trim().is_empty() => Some(((number(least)?, None), rest)),
            Some((least, most)) => Some(((number(least)?, Some(number(most)?)), rest)),
        }
    }

    fn atom(&mut self) -> Parsed {
        self.peek();
        self.size += 1;
        if self.size > MOST_SYMBOLS {
            return Err(format!("it is past the limit of {MOST_SYMBOLS} symbols; shorten it"));
        }
        if let Some(named) = self.named() {
            return Ok(named);
        }
        let context = self.syntax.context;
        let any_but = |ranges| Expression::Letters(Letters { ranges, is_negated: true });
        match self.next().ok_or("it ends too early; complete it")? {
            '(' if self.eat(")") => Ok(Expression::EPSILON),
            '{' if self.eat("}") => Ok(Expression::NOTHING),
            '(' => self.group(')'),
            '{' if !context.has('{') => self.group('}'),
            '[' => self.class(),
            '\\' => self.escape().and_then(|ranges| self.checked(ranges, false)),
            quote @ ('\'' | '"') if self.rest.contains(quote) => self.quoted(quote),
            sign @ ('*' | '+' | '?' | '^' | '·' | ']' | '}') if !context.has(sign) => {
                Err(format!("`{sign}` follows no expression; put it in quotes if it is a letter"))
            }
            '.' | 'Σ' if !self.text[..self.text.len() - self.rest.len()].ends_with(|c| context.has(c)) => {
                Ok(any_but(vec![('\n', '\n')]))
            }
            sign @ ('∅' | 'φ' | 'ϕ' | 'Φ') if !context.has(sign) => Ok(Expression::NOTHING),
            letter => self.checked(vec![(letter, letter)], false),
        }
    }

    /// A defined name or a spelling of ε. Where any letter may occur, a word must stand by itself.
    fn named(&mut self) -> Option<Expression> {
        let Syntax { context, definitions, .. } = self.syntax;
        let (before, rest) = (&self.text[..self.text.len() - self.rest.len()], self.rest);
        let in_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
        let stands = |word: &str| {
            let Some(after) = rest.strip_prefix(word) else { return false };
            match context.alphabet {
                Some(_) => !word.chars().all(|c| context.has(c)),
                None => {
                    !word.starts_with(in_word) || !(before.ends_with(in_word) || after.starts_with(in_word))
                }
            }
        };
        let defined = definitions.iter().filter(|(name, _)| stands(name)).max_by_key(|(name, _)| name.len());
        if let Some((name, expression)) = defined {
            self.rest = &rest[name.len()..];
            self.size += expression.size();
            return Some(expression.clone());
        }
        // `lambda` and `empty` may well be keywords of the language that is scanned.
        let may_be_keyword = |word: &str| context.alphabet.is_none() && matches!(word, "lambda" | "empty");
        let word = context.epsilon.spellings().find(|word| stands(word) && !may_be_keyword(word))?;
        self.rest = &rest[word.len()..];
        Some(Expression::EPSILON)
    }

    fn group(&mut self, closer: char) -> Parsed {
        self.nesting += 1;
        if self.nesting > MOST_NESTING {
            return Err(too_deep(MOST_NESTING));
        }
        // In lex `{digit}` is a name, and an unknown one must not pass for its letters.
        let word = self.rest.split(|c| !is_name_part(c)).next().unwrap_or("");
        let Syntax { context, definitions, .. } = self.syntax;
        if closer == '}'
            && context.alphabet.is_none()
            && self.rest[word.len()..].starts_with('}')
            && definitions.iter().all(|(name, _)| name != word)
        {
            return Err(format!("`{}` is not defined; add it to `definitions`", excerpt(word)));
        }
        let inside = self.union(Some(closer))?;
        self.nesting -= 1;
        if self.next() == Some(closer) { Ok(inside) } else { Err(format!("a `{closer}` is missing; add it")) }
    }

    fn quoted(&mut self, quote: char) -> Parsed {
        let mut parts = Vec::new();
        loop {
            let ranges = match self.next().ok_or("a quote is not closed; close it")? {
                sign if sign == quote => return Ok(only_or(parts, Expression::Sequence)),
                '\\' => self.escape()?,
                letter => vec![(letter, letter)],
            };
            self.size += 1;
            parts.push(self.checked(ranges, false)?);
        }
    }

    fn escape(&mut self) -> Parsed<Vec<(char, char)>> {
        Ok(match self.next().ok_or("it ends in `\\`; remove that, or double it")? {
            'd' => vec![('0', '9')],
            'w' => vec![('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')],
            's' => vec![('\t', '\r'), (' ', ' ')],
            'n' => vec![('\n', '\n')],
            'r' => vec![('\r', '\r')],
            't' => vec![('\t', '\t')],
            other if other.is_alphanumeric() => return Err(format!("`\\{other}` is unknown; write it out")),
            sign => vec![(sign, sign)],
        })
    }

    fn class(&mut self) -> Parsed {
        const UNCLOSED: &str = "a `]` is missing; add it, or put the `[` in quotes";
        let is_negated = self.rest.strip_prefix('^').map(|rest| self.rest = rest).is_some();
        let mut ranges: Vec<(char, char)> = Vec::new();
        loop {
            self.size += 1;
            match self.next().ok_or(UNCLOSED)? {
                ']' => return self.checked(ranges, is_negated),
                '\\' => ranges.extend(self.escape()?),
                '-' if !ranges.is_empty() && !self.rest.starts_with(']') => {
                    let last = self.next().ok_or(UNCLOSED)?;
                    let range = ranges.last_mut().filter(|range| range.0 == range.1 && range.0 <= last);
                    range.ok_or("a range is out of order; put its smaller end first")?.1 = last;
                }
                // As in `[a, b]` and `[a|b]`.
                sign @ (',' | ' ' | '|') if !self.syntax.context.allows(sign) => {}
                letter => ranges.push((letter, letter)),
            }
        }
    }

    fn checked(&self, ranges: Vec<(char, char)>, is_negated: bool) -> Parsed {
        let context = self.syntax.context;
        let mut letters = ranges.iter().flat_map(|&(first, last)| first..=last);
        match context.alphabet.and_then(|_| letters.find(|&letter| !is_negated && !context.allows(letter))) {
            Some(letter) => Err(format!("`{}` is not in the alphabet; correct it", letter.escape_debug())),
            None => Ok(Expression::Letters(Letters { ranges, is_negated })),
        }
    }
}
