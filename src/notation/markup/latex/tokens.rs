//! LaTeX source as tokens, without its comments.

use std::rc::Rc;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Char(char),
    /// A control word or symbol, without its backslash.
    Command(Rc<str>),
    Begin(Rc<str>),
    End(Rc<str>),
    Open,
    Close,
    Space,
    Newline,
    Paragraph,
    /// The content of `\verb`.
    Verb(Rc<str>),
    /// The content of a verbatim environment.
    Listing(Rc<str>),
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub line: u32,
}

impl Token {
    pub fn is_blank(&self) -> bool {
        matches!(self.kind, Kind::Space | Kind::Newline)
    }

    pub fn command(&self) -> Option<&str> {
        match &self.kind {
            Kind::Command(name) => Some(name),
            _ => None,
        }
    }
}

const VERBATIM: [&str; 7] =
    ["verbatim", "verbatim*", "Verbatim", "BVerbatim", "lstlisting", "minted", "comment"];

pub(super) fn cut(text: &str, first_line: usize, has_comments: bool) -> Vec<Token> {
    let mut tokens = Vec::new();
    let mut line = u32::try_from(first_line).unwrap_or(u32::MAX);
    let mut rest = text;
    while let Some(c) = rest.chars().next() {
        let after = &rest[c.len_utf8()..];
        let (kind, after) = match c {
            '\\' => command(after),
            '%' if has_comments => {
                let end = after.find('\n').unwrap_or(after.len());
                let is_whole_line = tokens.last().is_none_or(|last: &Token| last.kind == Kind::Newline);
                // A line of comment is not a blank line.
                if is_whole_line {
                    tokens.pop();
                }
                rest = &after[end..];
                continue;
            }
            '{' => (Kind::Open, after),
            '}' => (Kind::Close, after),
            ' ' | '\t' | '\n' => {
                let after = rest.trim_start_matches([' ', '\t', '\n']);
                match rest[..rest.len() - after.len()].matches('\n').count() {
                    0 => (Kind::Space, after),
                    1 => (Kind::Newline, after),
                    _ => (Kind::Paragraph, after),
                }
            }
            _ => (Kind::Char(c), after),
        };
        tokens.push(Token { kind, line });
        let newlines = rest[..rest.len() - after.len()].matches('\n').count();
        line = line.saturating_add(u32::try_from(newlines).unwrap_or(u32::MAX));
        rest = after;
    }
    tokens
}

fn command(text: &str) -> (Kind, &str) {
    let letters = text.bytes().take_while(u8::is_ascii_alphabetic).count();
    let length = if letters > 0 { letters } else { text.chars().next().map_or(0, char::len_utf8) };
    let (name, rest) = text.split_at(length);
    let special = match name {
        "begin" | "end" => environment(name == "begin", rest),
        "verb" | "lstinline" => verb(rest),
        "\n" => Some((Kind::Newline, rest)),
        _ => None,
    };
    special.unwrap_or_else(|| (Kind::Command(name.into()), rest))
}

fn environment(begins: bool, text: &str) -> Option<(Kind, &str)> {
    let inside = text.trim_start_matches(' ').strip_prefix('{')?;
    let end = inside.bytes().take(40).position(|byte| byte == b'}')?;
    let (name, rest) = (&inside[..end], &inside[end + 1..]);
    if !begins || !VERBATIM.contains(&name) {
        let name = name.trim_end_matches('*').into();
        return Some((if begins { Kind::Begin(name) } else { Kind::End(name) }, rest));
    }
    let (body, rest) = rest.split_once(&format!("\\end{{{name}}}")).unwrap_or((rest, ""));
    let has_options = body.starts_with(['[', '{']) && !name.starts_with("verbatim");
    let body = if has_options { &body[body.find('\n').unwrap_or(0)..] } else { body };
    Some((if name == "comment" { Kind::Space } else { Kind::Listing(body.into()) }, rest))
}

fn verb(text: &str) -> Option<(Kind, &str)> {
    let mut chars = text.chars();
    let open = chars.next()?;
    let inside = chars.as_str();
    let close = if open == '{' { '}' } else { open };
    let (end, _) = inside.char_indices().take(super::super::limits::SPAN).find(|&(_, c)| c == close)?;
    Some((Kind::Verb(inside[..end].into()), &inside[end + close.len_utf8()..]))
}

/// For each token that opens a group or environment, the index of the one that closes it.
pub(super) fn partners(tokens: &[Token]) -> Vec<Option<u32>> {
    let mut partners = vec![None; tokens.len()];
    let (mut groups, mut environments) = (Vec::new(), Vec::new());
    for (index, token) in tokens.iter().enumerate() {
        let opener = match &token.kind {
            Kind::Open => {
                groups.push(index);
                None
            }
            Kind::Begin(name) => {
                environments.push((index, name));
                None
            }
            Kind::Close => groups.pop(),
            Kind::End(name) => environments.pop_if(|(_, open)| *open == name).map(|(index, _)| index),
            _ => None,
        };
        if let Some(opener) = opener {
            partners[opener] = u32::try_from(index).ok();
        }
    }
    partners
}
