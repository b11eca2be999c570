//! Markdown inside one line or cell: escapes, code, emphasis, mathematics, entities and HTML tags.

use std::borrow::Cow;
use std::cell::RefCell;

use super::latex::{self, Macros};
use super::{Hints, limits, math};

const STRUCK_TAGS: [&str; 3] = ["del", "s", "strike"];
const PLAIN_TAGS: &str = "b i u em strong code tt kbd var span font mark small big ins sup sub center p div \
                          li ul ol pre details summary a nobr";

pub(super) struct Inline<'a> {
    pub hints: &'a Hints<'a>,
    /// The document has evident mathematics, so a doubtful `$…$` is more of it.
    uses_math: bool,
    pub macros: RefCell<Macros>,
}

fn may_start_markup(byte: u8) -> bool {
    matches!(byte, b'\\' | b'`' | b'*' | b'_' | b'~' | b'$' | b'<' | b'&')
}

/// The start of `text`, as far as a closing mark is looked for.
fn near(text: &str) -> &str {
    &text[..text.floor_char_boundary(limits::SPAN)]
}

impl<'a> Inline<'a> {
    pub fn new(hints: &'a Hints<'a>, uses_math: bool) -> Self {
        Self { hints, uses_math, macros: RefCell::default() }
    }

    pub fn cell(&self, text: &str) -> String {
        // In a cell, `\|` is only a bar that does not end it.
        let text =
            if self.hints.is_symbol("\\|") { Cow::Owned(text.replace("\\|", "|")) } else { text.into() };
        let plain = self.plain(text.trim());
        if !plain.contains('\n') {
            return plain.trim().to_owned();
        }
        plain.lines().map(str::trim).filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n")
    }

    /// `text` without its markup. A `<br>` becomes a line end.
    pub fn plain<'t>(&self, text: &'t str) -> Cow<'t, str> {
        if text.len() < 2 || text.len() > limits::LINE_LENGTH || !text.bytes().any(may_start_markup) {
            return Cow::Borrowed(text);
        }
        let mut out = String::with_capacity(text.len());
        self.write(text, &mut out, 0);
        Cow::Owned(out)
    }

    fn write(&self, text: &str, out: &mut String, depth: usize) {
        let mut rest = text;
        let mut unclosed = 0;
        while let Some(at) = rest.bytes().position(may_start_markup).filter(|_| depth < 8) {
            out.push_str(&rest[..at]);
            rest = &rest[at..];
            let before = &text[..text.len() - rest.len()];
            let after = match rest.as_bytes()[0] {
                b'\\' => self.backslash(rest, out),
                b'`' | b'<' | b'~' | b'*' | b'_' if unclosed > limits::UNCLOSED_MARKS => None,
                b'`' => self.code(before, rest, out),
                b'$' => self.dollar(before, rest, out),
                b'<' => self.tag(rest, out, depth),
                b'&' => entity(rest, out),
                b'~' => self.struck(rest),
                _ => self.emphasis(before, rest, out, depth),
            };
            rest = after.unwrap_or_else(|| {
                unclosed += 1;
                let run = rest.bytes().take_while(|&byte| byte == rest.as_bytes()[0]).count();
                let run = if rest.starts_with(['*', '_', '`']) { run } else { 1 };
                out.push_str(&rest[..run]);
                &rest[run..]
            });
        }
        out.push_str(rest);
    }

    fn latex(&self, source: &str, out: &mut String) {
        out.push_str(&latex::math_text(source, self.hints, &mut self.macros.borrow_mut()));
    }

    fn dollar<'t>(&self, before: &str, text: &'t str, out: &mut String) -> Option<&'t str> {
        let (content, rest) = math::span(text, before.trim_end().is_empty(), self.uses_math)?;
        self.latex(content, out);
        Some(rest)
    }

    fn backslash<'t>(&self, text: &'t str, out: &mut String) -> Option<&'t str> {
        let escaped = &text[1..];
        // In a regular expression, `\+` may be the letter and `+` the operator.
        if let Some((symbol, rest)) = text.split_at_checked(2)
            && symbol.ends_with(|c: char| c.is_ascii_punctuation())
            && self.hints.is_symbol(symbol)
        {
            out.push_str(symbol);
            return Some(rest);
        }
        for (open, close) in [("(", "\\)"), ("[", "\\]")] {
            if let Some(inside) = escaped.strip_prefix(open)
                && let Some(end) = near(inside).find(close)
                && (math::has_command(&inside[..end])
                    || (open == "(" && self.is_bracketed_math(&inside[..end])))
            {
                self.latex(&inside[..end], out);
                return Some(&inside[end + 2..]);
            }
        }
        let Some(first) = escaped.chars().next() else {
            // A backslash at the end of a line only breaks it.
            return (!self.hints.is_symbol("\\")).then_some("");
        };
        if escaped.trim() == "\\" && !self.hints.is_symbol("\\") {
            return Some("");
        }
        if first.is_ascii_punctuation() && !(self.hints.is_symbol("\\") && matches!(first, ',' | '\'' | '"'))
        {
            out.push(first);
            return Some(&escaped[1..]);
        }
        let name = &escaped[..escaped.bytes().take_while(u8::is_ascii_alphabetic).count()];
        let mut end = name.len() + 1;
        if self.hints.is_symbol(&text[..end]) || !latex::is_command(name) {
            return None;
        }
        if latex::takes_argument(name) && text[end..].starts_with('{') {
            end += math::find_unescaped(near(&text[end..]), "}")? + 1;
        }
        self.latex(&text[..end], out);
        Some(&text[end..])
    }

    /// `\(…\)` may also be a pair of escaped parentheses.
    fn is_bracketed_math(&self, content: &str) -> bool {
        !self.hints.is_symbol("(") || math::is_evident(content) || content.contains('_')
    }

    fn code<'t>(&self, before: &str, text: &'t str, out: &mut String) -> Option<&'t str> {
        let inside = text.trim_start_matches('`');
        let fence = &text[..text.len() - inside.len()];
        // Some keyboards put a backtick where the prime of E' is wanted.
        if self.hints.is_symbol("`") || (fence == "`" && before.ends_with(|c: char| c.is_ascii_uppercase())) {
            return None;
        }
        let end = near(inside).find(fence)?;
        out.push_str(&inside[..end].replace("\\|", "|"));
        Some(&inside[end + fence.len()..])
    }

    fn struck<'t>(&self, text: &'t str) -> Option<&'t str> {
        let inside = text.strip_prefix("~~").filter(|_| !self.hints.is_symbol("~"))?;
        Some(&inside[near(inside).find("~~")? + 2..])
    }

    fn emphasis<'t>(&self, before: &str, text: &'t str, out: &mut String, depth: usize) -> Option<&'t str> {
        let sign = &text[..1];
        let inside = text.trim_start_matches(sign);
        let mark = &text[..text.len() - inside.len()];
        let is_symbol = self.hints.is_symbol(sign) || self.hints.is_symbol(mark);
        let in_word = before.ends_with(|c: char| c.is_alphanumeric() || c == '\'');
        if mark.len() > 3
            || inside.starts_with(char::is_whitespace)
            || ((is_symbol || sign == "_") && in_word)
        {
            return None;
        }
        let closes = |&at: &usize| {
            let after = &inside[at + mark.len()..];
            let runs_on =
                after.starts_with(sign) || (sign == "_" && after.starts_with(char::is_alphanumeric));
            !inside[..at].ends_with([' ', '\\']) && !runs_on
        };
        let end = near(inside).match_indices(mark).map(|(at, _)| at).find(closes)?;
        let (content, rest) = (&inside[..end], &inside[end + mark.len()..]);
        if is_symbol && !is_bold_despite_symbol(mark, content, rest) {
            return None;
        }
        self.write(content, out, depth + 1);
        Some(rest)
    }

    fn tag<'t>(&self, text: &'t str, out: &mut String, depth: usize) -> Option<&'t str> {
        if let Some(comment) = text.strip_prefix("<!--") {
            return Some(&comment[near(comment).find("-->")? + 3..]);
        }
        let end = near(text).find('>')?;
        let (tag, rest) = (&text[1..end], &text[end + 1..]);
        let name = tag.trim_start_matches('/').split([' ', '/']).next()?;
        if name.eq_ignore_ascii_case("br") {
            out.push('\n');
            return Some(rest);
        }
        let is_struck = STRUCK_TAGS.contains(&name);
        if !is_struck && !PLAIN_TAGS.split(' ').any(|known| known == name) {
            return None;
        }
        // Without its closing tag, `<s>` or `<b>` is a nonterminal.
        let closing = format!("</{name}>");
        let Some(length) = near(rest).find(&closing).filter(|_| !tag.starts_with('/')) else {
            let is_block =
                name.len() > 1 && !self.hints.is_symbol(name) && !self.hints.is_symbol(&text[..=end]);
            return (tag != name
                || (is_block && ["div", "center", "details", "ul", "ol", "li", "pre"].contains(&name)))
            .then_some(rest)
            .filter(|_| tag.starts_with('/') || tag.contains('=') || tag == name);
        };
        if name == "sub" {
            out.push('_');
        }
        if !is_struck && !tag.contains("line-through") {
            self.write(&rest[..length], out, depth + 1);
        }
        if matches!(name, "li" | "p" | "div") {
            out.push('\n');
        }
        Some(&rest[length + closing.len()..])
    }
}

/// Where `*` is a terminal, only a doubled one hugging a phrase is taken for markup.
fn is_bold_despite_symbol(mark: &str, content: &str, rest: &str) -> bool {
    mark.len() == 2
        && !content.contains("  ")
        && !content.ends_with('=')
        && !rest.starts_with(|c: char| c.is_alphanumeric() || c == '$' || c == '#')
}

const ENTITIES: &str = "amp & lt < gt > quot \" apos ' nbsp \u{A0} ensp \u{A0} emsp \u{A0} thinsp \u{A0} rarr → \
    rightarrow → rArr ⇒ epsilon ε epsi ε varepsilon ε epsiv ε lambda λ middot · bull · bullet · sdot · vert | \
    verbar | mid | dollar $ ast * prime ' rsquo ' lsquo ' ldquo \" rdquo \" empty ∅ cup ∪ perp ⊥ lang ⟨ rang ⟩ \
    lbrace { rbrace } lcub { rcub } lpar ( rpar ) num # minus - ndash - mdash — times × isin ∈ plus + comma ,";

fn entity<'t>(text: &'t str, out: &mut String) -> Option<&'t str> {
    let end = text.bytes().take(12).position(|byte| byte == b';')?;
    let name = &text[1..end];
    if let Some(number) = name.strip_prefix('#') {
        let code = match number.strip_prefix(['x', 'X']) {
            Some(hex) => u32::from_str_radix(hex, 16).ok()?,
            None => number.parse().ok()?,
        };
        out.push(char::from_u32(code).filter(|c| !c.is_control())?);
    } else {
        out.push_str(super::look_up(ENTITIES, name)?);
    }
    Some(&text[end + 1..])
}
