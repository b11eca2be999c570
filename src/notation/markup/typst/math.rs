//! Typst's formulas.

use super::Writer;
use crate::notation::markup::look_up;

const SYMBOLS: &str = "arrow → arrow.r → arrow.r.long → arrow.long → arrow.r.double ⇒ arrow.double ⇒ epsilon ε \
    epsilon.alt ε lambda λ dot · dot.c · dot.op · bullet · circle.filled · circle.filled.small · emptyset ∅ \
    nothing ∅ diameter ∅ union ∪ in ∈ bar | bar.v | divides | mid | dollar $ hash # bot ⊥ perp ⊥ tack.l ⊣ \
    prime ' ast * star ⋆ times × plus + minus - eq = comma , semi ; colon : slash / angle.l ⟨ angle.r ⟩ \
    chevron.l ⟨ chevron.r ⟩ brace.l { brace.r } paren.l ( paren.r ) bracket.l [ bracket.r ] checkmark ✓ \
    quad \u{A0}\u{A0} wide \u{A0}\u{A0} space \u{A0} thin \u{A0} med \u{A0} thick \u{A0}";
const STYLES: [&str; 12] =
    ["bold", "italic", "upright", "mono", "sans", "cal", "op", "text", "underline", "lr", "display", "mid"];

pub(super) fn symbol(name: &str) -> Option<&'static str> {
    look_up(SYMBOLS, name)
}

/// The inside of the parentheses at the start of `text`, and the text after them.
fn parenthesised(text: &str) -> Option<(&str, &str)> {
    let mut depth = 0usize;
    let mut previous = ' ';
    for (at, c) in text.strip_prefix('(')?.char_indices().take(20_000) {
        match c {
            _ if matches!(previous, '\\' | '"') && c == '(' => {}
            ')' if previous == '\\' || (previous == '"' && text[at + 2..].starts_with('"')) => {}
            '(' => depth += 1,
            ')' if depth == 0 => return Some((&text[1..=at], &text[at + 2..])),
            ')' => depth -= 1,
            _ => {}
        }
        previous = c;
    }
    None
}

impl<'t> Writer<'t, '_> {
    /// In `cases(…)`, commas end lines.
    pub(super) fn math(&mut self, mut text: &'t str, in_cases: bool) {
        if !self.enter(text) {
            return;
        }
        while let Some(c) = text.chars().next() {
            let rest = &text[c.len_utf8()..];
            text = match c {
                '\\' => self.escape(rest),
                '#' => self.code(rest),
                '"' => {
                    let (string, rest) = rest.split_at(rest.find('"').unwrap_or(rest.len()));
                    self.write(string, string);
                    rest.strip_prefix('"').unwrap_or(rest)
                }
                '_' | '^' => self.script(text),
                ',' if in_cases => self.then(rest, |page| page.end_line()),
                _ if c == '&' || c.is_whitespace() => self.then(rest, |page| page.space()),
                _ if c.is_ascii_alphabetic() => self.word(text),
                _ => {
                    self.write(text, &text[..c.len_utf8()]);
                    rest
                }
            };
        }
        self.depth -= 1;
    }

    fn script(&mut self, text: &'t str) -> &'t str {
        let (sign, rest) = text.split_at(1);
        if sign == "_" || !rest.starts_with(['\'', '*', '+']) {
            self.write(text, sign);
        }
        let Some((inside, rest)) = self.parenthesised(rest) else { return rest };
        self.math(inside, false);
        rest
    }

    /// An unclosed parenthesis costs a search, which is charged to the budget.
    fn parenthesised(&mut self, text: &'t str) -> Option<(&'t str, &'t str)> {
        let found = if self.budget > 0 { parenthesised(text) } else { None };
        if found.is_none() && text.starts_with('(') {
            self.budget = self.budget.saturating_sub(text.len().min(20_000));
        }
        found
    }

    fn word(&mut self, text: &'t str) -> &'t str {
        let end = |dots| {
            text.bytes()
                .take(40)
                .take_while(|&byte| byte.is_ascii_alphabetic() || (dots && byte == b'.'))
                .count()
        };
        let dotted = text[..end(true)].trim_end_matches('.');
        let (name, rest) = text.split_at(if symbol(dotted).is_some() { dotted.len() } else { end(false) });
        if let Some(&value) = self.definitions.get(name).filter(|_| name.len() > 1) {
            self.value(value);
            return rest;
        }
        let is_call = STYLES.contains(&name) || matches!(name, "cancel" | "cases");
        if let Some((inside, rest)) = is_call.then(|| self.parenthesised(rest)).flatten() {
            if name == "cases" {
                self.write(text, "{");
                self.math(inside, true);
                self.write(rest, "}");
            } else if name != "cancel" {
                self.math(inside, false);
            }
            return rest;
        }
        self.write(text, symbol(name).filter(|_| !self.hints.is_symbol(name)).unwrap_or(name));
        rest
    }
}
