//! The tokens of a yacc or Bison file, up to its second `%%`. Code and comments are passed over.

use crate::grammar::DraftError;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Token<'a> {
    Name(&'a str),
    /// A character or a string, with its quotes.
    Literal(&'a str),
    Number(&'a str),
    /// Without its `%`.
    Directive(&'a str),
    /// `{ … }`.
    Code,
    /// `%%`.
    Section,
    Mark(char),
}

/// Each token with its line. Type tags, named references and the prologue leave none.
pub(super) fn tokens(text: &str) -> Result<Vec<(Token<'_>, usize)>, DraftError> {
    let mut tokens = Vec::new();
    let (mut rest, mut line, mut sections) = (text.trim_start_matches('\u{FEFF}'), 1, 0);
    while !rest.is_empty() {
        let (token, length) = next(rest).map_err(|opening| {
            DraftError::at(line, format!("this `{opening}` is never closed; add what closes it"))
        })?;
        sections += usize::from(token == Some(Token::Section));
        if sections == 2 {
            break;
        }
        tokens.extend(token.map(|token| (token, line)));
        line += rest.as_bytes()[..length].iter().filter(|&&byte| byte == b'\n').count();
        rest = &rest[length..];
    }
    Ok(tokens)
}

/// The first token of a text that is not empty and its length, or the opening that is never closed.
fn next(text: &str) -> Result<(Option<Token<'_>>, usize), &str> {
    let name_end = |from: usize| {
        let ends = |c: char| !c.is_alphanumeric() && !"_.-".contains(c);
        text[from..].find(ends).map_or(text.len(), |at| from + at)
    };
    let past = |closing: &str, opening: usize| {
        text[opening..].find(closing).map(|at| opening + at + closing.len()).ok_or(&text[..opening])
    };
    let first = text.chars().next().unwrap_or(' ');
    Ok(match text.as_bytes() {
        _ if first.is_whitespace() => (None, text.len() - text.trim_start().len()),
        [b'/', b'*', ..] => (None, past("*/", 2)?),
        [b'/', b'/', ..] | [b'#', ..] => (None, text.find('\n').unwrap_or(text.len())),
        [b'%', b'%', ..] => (Some(Token::Section), 2),
        [b'%', b'{', ..] => (None, prologue_length(text.as_bytes()).ok_or("%{")?),
        [b'%', b'?', ..] => (None, 2),
        [b'%', ..] => (Some(Token::Directive(&text[1..name_end(1)])), name_end(1)),
        [b'{', ..] => (Some(Token::Code), code_length(text.as_bytes()).ok_or("{")?),
        [b'<', ..] => (None, tag_length(text.as_bytes()).ok_or("<")?),
        [b'[', ..] => (None, past("]", 1)?),
        // A translatable alias, `_("number")`, is its string.
        [b'_', b'(', ..] => (None, 2),
        [b'\'' | b'"', ..] => {
            let length = literal_length(text.as_bytes()).ok_or(&text[..1])?;
            (Some(Token::Literal(&text[..length])), length)
        }
        [b'0'..=b'9', ..] => (Some(Token::Number(&text[..name_end(0)])), name_end(0)),
        _ if name_end(0) > 0 && first != '-' => (Some(Token::Name(&text[..name_end(0)])), name_end(0)),
        _ => (Some(Token::Mark(first)), first.len_utf8()),
    })
}

/// A literal ends on its line. A character is short, so that a lone `'` in code opens none.
fn literal_length(text: &[u8]) -> Option<usize> {
    let limit = if text[0] == b'\'' { 40 } else { 10_000 };
    let mut at = 1;
    while at < limit {
        match *text.get(at)? {
            b'\n' => break,
            b'\\' => at += 2,
            byte if byte == text[0] => return Some(at + 1),
            _ => at += 1,
        }
    }
    None
}

/// The length of the comment or literal that C code starts with, or else 1.
fn step(code: &[u8]) -> usize {
    match code {
        [b'/', b'*', rest @ ..] => {
            rest.windows(2).position(|pair| pair == b"*/").map_or(code.len(), |at| at + 4)
        }
        [b'/', b'/', ..] => code.iter().position(|&byte| byte == b'\n').unwrap_or(code.len()),
        [b'"', ..] | [b'\'', b'\\', ..] | [b'\'', _, b'\'', ..] => literal_length(code).unwrap_or(1),
        [b'\\', _, ..] => 2,
        _ => 1,
    }
}

fn code_length(text: &[u8]) -> Option<usize> {
    let (mut at, mut depth) = (0, 0_usize);
    loop {
        match text.get(at)? {
            b'{' => depth += 1,
            b'}' if depth == 1 => return Some(at + 1),
            b'}' => depth -= 1,
            _ => {}
        }
        at += step(&text[at..]);
    }
}

fn prologue_length(text: &[u8]) -> Option<usize> {
    let mut at = 2;
    while !text.get(at..)?.starts_with(b"%}") {
        at += step(&text[at..]);
    }
    Some(at + 2)
}

/// Tags nest, as in `<std::vector<int>>`.
fn tag_length(text: &[u8]) -> Option<usize> {
    let mut depth = 0_usize;
    for (at, byte) in text.iter().enumerate() {
        match byte {
            b'<' => depth += 1,
            b'>' if text[at - 1] == b'-' => {}
            b'>' if depth == 1 => return Some(at + 1),
            b'>' => depth -= 1,
            _ => {}
        }
    }
    None
}
