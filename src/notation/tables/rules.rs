//! One rule in a cell: written out, as a number, or as its right side alone.

use super::segment::{Apart, Cutter, Failure, Part};
use crate::grammar::{NonterminalId, RuleId, Symbol};
use crate::notation::answers::RuleRef;
use crate::notation::lexicon::{Lexicon, unquoted};
use crate::notation::numbering;

/// Whether `text` holds an arrow that is not a terminal.
pub(in crate::notation) fn has_arrow(lexicon: &Lexicon, text: &str) -> bool {
    split_rule(lexicon, text)
        .is_some_and(|(head, body)| !lexicon.is_terminal(&text[head.len()..text.len() - body.len()]))
}

fn split_rule<'t>(lexicon: &Lexicon, text: &'t str) -> Option<(&'t str, &'t str)> {
    lexicon.vocabulary().arrow.split_once(text)
}

fn part(rule: RuleRef, text: &str) -> Part<RuleRef> {
    if matches!(rule, RuleRef::Impossible(_)) { Part::unsound(rule, text) } else { Part::sound(rule) }
}

/// `A → b` or `A → b | c`. A number beside it adds nothing.
pub(in crate::notation) fn written(lexicon: &Lexicon, text: &str) -> Option<Part<RuleRef>> {
    let plain = unnumbered(lexicon, text);
    if plain.as_ref().is_some_and(Part::is_sound) {
        return plain;
    }
    let after_number = || {
        let (_, rest) = numbering::leading_number(text)?;
        let rest = rest.trim_start_matches([':', '=', ' ']);
        unnumbered(lexicon, rest).or_else(|| unnumbered(lexicon, bracketed(rest)?))
    };
    let before_number = || unnumbered(lexicon, numbering::trailing_number(text)?.0).filter(Part::is_sound);
    after_number().or_else(before_number).or(plain)
}

/// What stands inside brackets around the whole text.
pub(in crate::notation) fn bracketed(text: &str) -> Option<&str> {
    let mut pairs = [('(', ')'), ('[', ']'), ('{', '}')].into_iter();
    pairs.find_map(|(open, close)| Some(text.strip_prefix(open)?.strip_suffix(close)?.trim()))
}

fn unnumbered(lexicon: &Lexicon, text: &str) -> Option<Part<RuleRef>> {
    let text = unquoted(text).unwrap_or(text);
    let by_sign = || {
        text.split_once(['=', ':']).filter(|(head, _)| {
            lexicon.nonterminal(head).is_some() && !lexicon.is_terminal(&text[head.len()..=head.len()])
        })
    };
    let (head, body) = split_rule(lexicon, text).or_else(by_sign)?;
    let Some(nonterminal) = lexicon.nonterminal(head) else {
        // Only the start rule may have a head of the student's own naming.
        let is_start = lexicon.may_name_goal(head)
            && lexicon.try_symbols(body).is_some_and(|body| {
                body.first() == lexicon.grammar().rule(lexicon.grammar().start_rule()).body.first()
            });
        return is_start.then(|| lexicon.rule(text)?.ok().map(|rule| part(rule, text)))?;
    };
    let one = |body: &str| with_head(lexicon, nonterminal, head, body).map(|rule| part(rule, body));
    let whole = one(body);
    if whole.as_ref().is_some_and(Part::is_sound) {
        return whole;
    }
    let alternatives = |bar: char| {
        let filled = |body: &&str| !body.trim().is_empty();
        let all = Part::together(body.split(bar).map(|body| one(Some(body).filter(filled)?)));
        let is_free = !lexicon.is_terminal(bar.encode_utf8(&mut [0; 4]));
        all.filter(|all| is_free || all.is_sound() && bar == '|')
    };
    ['|', '/', ','].into_iter().filter(|&bar| body.contains(bar)).find_map(alternatives).or(whole)
}

/// `name` is the head as the student wrote it.
fn with_head(lexicon: &Lexicon, head: NonterminalId, name: &str, body: &str) -> Option<RuleRef> {
    if let Some(rule) = find(lexicon, head, body) {
        return Some(RuleRef::Written(rule));
    }
    let grammar = lexicon.grammar();
    let symbols = lexicon.try_symbols(body)?;
    match symbols.split_last() {
        // Some courses write ε as `#` or `$`, which only the course's notation can settle.
        Some((&Symbol::END, [])) => return None,
        Some((&Symbol::END, rest)) if head == grammar.start() => {
            if let Some(rule) = grammar.find_rule(head, rest) {
                return Some(RuleRef::Written(rule));
            }
        }
        _ => {}
    }
    lexicon.rule(&format!("{} → {}", name.trim(), body.trim()))?.ok()
}

/// The rule for `head` that has this right side.
pub(in crate::notation) fn find(lexicon: &Lexicon, head: NonterminalId, body: &str) -> Option<RuleId> {
    let grammar = lexicon.grammar();
    let likeliest = lexicon.try_symbols(body).and_then(|symbols| grammar.find_rule(head, &symbols));
    let mut rules = grammar.rules_of(head).iter().copied();
    likeliest.or_else(|| rules.find(|&rule| lexicon.spells(body, &grammar.rule(rule).body)))
}

/// `3`, or `1 3`.
pub(in crate::notation) fn numbers(text: &str) -> Option<Part<RuleRef>> {
    let one = |text: &str| numbering::number(text).map(|number| Part::sound(RuleRef::Number(number)));
    let circled = || Part::together(text.split_inclusive(|c: char| !c.is_ascii()).map(one));
    one(text).or_else(|| Part::together(text.split_whitespace().map(one))).or_else(circled)
}

/// Reads lists of rules, as an LL cell or a witness holds them.
pub(in crate::notation) struct RuleLists<'a> {
    lexicon: &'a Lexicon,
    cutter: Cutter<'a>,
}

impl<'a> RuleLists<'a> {
    pub fn new(lexicon: &'a Lexicon) -> Self {
        Self { lexicon, cutter: Cutter::new(lexicon) }
    }

    /// A right side alone is one of `head`. Where digits are terminals, `digits_are_symbols` decides.
    pub fn read(
        &self,
        text: &str,
        head: Option<NonterminalId>,
        digits_are_symbols: bool,
    ) -> Result<Vec<RuleRef>, Failure> {
        let lexicon = self.lexicon;
        let arrow = &lexicon.vocabulary().arrow;
        let has_heads = has_arrow(lexicon, text) && arrow.strip(text).is_none();
        let body = |text: &str, apart: Apart| {
            let head = head.filter(|_| !has_heads && apart.before && apart.after)?;
            let text = arrow.strip(text).filter(|_| has_arrow(lexicon, text)).unwrap_or(text).trim();
            // Aho and Ullman give the rule's number too: `(a A, 1)`.
            let numbered = || {
                let (body, number) = bracketed(text).unwrap_or(text).rsplit_once(',')?;
                numbering::number(number).filter(|_| !digits_are_symbols)?;
                find(lexicon, head, body).map(RuleRef::Written)
            };
            let plain = with_head(
                lexicon,
                head,
                lexicon.grammar().name(head),
                Some(text).filter(|text| !text.is_empty())?,
            );
            let rule = if matches!(plain, Some(RuleRef::Written(_))) { plain } else { numbered().or(plain) };
            rule.map(|rule| part(rule, text))
        };
        self.cutter.cut(text, |text, apart| {
            let numbers = || numbers(text).filter(|_| apart.before && apart.after);
            if text.contains(char::is_alphabetic) || digits_are_symbols {
                let rule = written(lexicon, text).or_else(|| body(text, apart));
                if rule.is_some() { rule } else { numbers() }
            } else {
                numbers().or_else(|| written(lexicon, text)).or_else(|| body(text, apart))
            }
        })
    }
}
