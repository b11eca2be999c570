//! The expressions among the lines of an answer.

use super::{Context, Definitions, Plus, Syntax, mentions};
use crate::analysis::regular::Expression;
use crate::notation::answers::{Doubt, Read};
use crate::notation::lexicon::excerpt;
use crate::notation::passage::Line;

const MOST_FORMULAS: usize = 50;
const ANNOUNCING: &str =
    "answer expression regex regexp re result solution final so therefore thus hence l r";

#[derive(Clone, Debug)]
pub(crate) struct Formula {
    pub line: usize,
    /// Each way to read it that the exercise allows. There is at least one.
    pub readings: Vec<Expression>,
    /// The readings in which `+` means what the exercise says it does not.
    pub misreadings: Vec<Expression>,
}

/// A line `name = expression` also defines the name for later lines.
pub(crate) fn read_formulas(
    lines: &[Line],
    context: Context,
    given: &Definitions,
    plus: Option<Plus>,
) -> Read<Vec<Formula>> {
    let mut read = Read::<Vec<Formula>>::default();
    let mut definitions = given.clone();
    for Line { number, text } in &joined(lines) {
        if read.answer.len() == MOST_FORMULAS {
            let cause =
                format!("this is past the limit of {MOST_FORMULAS} expressions; give only the answer");
            read.unread.push(Doubt::new(*number, cause));
            break;
        }
        let (name, body) = parts(text, context);
        match formula(body, *number, Syntax::new(context, &definitions, Plus::Repetition), plus) {
            Ok(formula) => {
                definitions.extend(name.map(|name| (name.to_owned(), formula.readings[0].clone())));
                // What could not be read before an answer may be working.
                read.skipped.append(&mut read.unread);
                read.answer.push(formula);
            }
            Err(_) if body.is_empty() || is_plain_prose(text) => {}
            Err(cause) => {
                let doubt = Doubt::new(*number, format!("`{}` could not be read: {cause}", excerpt(text)));
                let is_formula = body.contains(['*', '|', '∪', '+']) && long_words(body) < 2;
                if is_formula { &mut read.unread } else { &mut read.skipped }.push(doubt);
            }
        }
    }
    read
}

/// An expression runs on where a line ends in a union sign, or the next one starts with one.
fn joined(lines: &[Line]) -> Vec<Line> {
    let mut joined: Vec<Line> = Vec::new();
    for line in lines {
        let text = line.text.trim();
        match joined.last_mut() {
            Some(last) if text.starts_with(['|', '∪', '+']) || last.text.ends_with(['|', '∪', '(']) => {
                last.text.push_str(text);
            }
            Some(last) if last.text.ends_with(" +") => last.text.push_str(text),
            _ => joined.push(Line::new(line.number, text)),
        }
    }
    joined
}

/// The name that a line defines, and its expression without the words that announce it.
fn parts<'t>(text: &'t str, context: Context) -> (Option<&'t str>, &'t str) {
    let text = if context.has('.') { text } else { text.strip_suffix('.').unwrap_or(text) };
    let signs = ["::=", ":=", "=", "->", "→", ":", " is "];
    let cuts = signs.iter().filter_map(|sign| Some((text.find(sign)?, sign.len())));
    let Some((at, length)) = cuts.min_by_key(|&(at, _)| at) else { return (None, text) };
    let (lead, mut body) = (text[..at].trim(), text[at + length..].trim());
    let is_name = lead.starts_with(char::is_alphabetic)
        && lead.chars().all(|c| c.is_alphanumeric() || c == '_')
        && !lead.chars().all(|c| context.has(c));
    let is_chain = !context.has('=') && text[at..].starts_with('=');
    if !(is_name || is_chain || body.is_empty() || mentions(lead, ANNOUNCING)) {
        return (None, text);
    }
    if !context.has('=') {
        body = body.rsplit('=').next().unwrap_or(body).trim();
    }
    (is_name.then_some(lead), body.trim_start_matches(|c| c == ' ' || (c == ':' && !context.has(c))))
}

fn formula(text: &str, line: usize, syntax: Syntax, plus: Option<Plus>) -> Result<Formula, String> {
    let context = syntax.context;
    let text = text
        .strip_prefix('/')
        .and_then(|rest| rest.strip_suffix('/'))
        .filter(|_| !context.has('/'))
        .unwrap_or(text);
    let text = text.strip_prefix('^').and_then(|rest| rest.strip_suffix('$')).unwrap_or(text);
    let pluses = text.matches('+').count().min(u8::BITS as usize);
    let (allowed, others): (&[u8], Vec<u8>) = match plus {
        _ if pluses == 0 => (&[0], Vec::new()),
        None => (&[0, u8::MAX], Vec::new()),
        Some(Plus::Repetition) => (&[0], vec![u8::MAX]),
        // Markup loses the height of a raised plus, so any one or two may have been repetition.
        Some(Plus::Union) => {
            let raised = (0..pluses).flat_map(|one| (one..pluses).map(move |other| !(1 << one | 1 << other)));
            (&[u8::MAX], raised.chain([0]).collect())
        }
    };
    let choices = |is_open: bool| [false, true].into_iter().take(1 + usize::from(is_open));
    let mut variants = Vec::new();
    for dot_joins in choices(text.contains('.') && !context.has('.')) {
        variants.extend(choices(text.contains('{')).map(|braces_list| Syntax {
            dot_joins,
            braces_list,
            ..syntax
        }));
    }
    let parse_all = |masks: &[u8]| {
        let mut found = Vec::new();
        for syntax in
            masks.iter().flat_map(|&unions| variants.iter().map(move |&own| Syntax { unions, ..own }))
        {
            found.extend(syntax.parse(text).ok().filter(|expression| !found.contains(expression)));
        }
        found
    };
    let mut readings = parse_all(allowed);
    if readings.is_empty() {
        readings.push(Syntax { unions: allowed[0], ..syntax }.parse(text)?);
    }
    let mut misreadings = parse_all(&others);
    misreadings.retain(|expression| !readings.contains(expression));
    Ok(Formula { line, readings, misreadings })
}

fn long_words(text: &str) -> usize {
    let is_word =
        |word: &&str| word.len() > 2 && word.trim_end_matches([',', '.']).chars().all(char::is_alphabetic);
    text.split_whitespace().filter(is_word).count()
}

/// A sentence with no sign, number or state in it, which can be no part of an expression or an automaton.
pub(super) fn is_plain_prose(text: &str) -> bool {
    long_words(text) > 3
        && text.chars().all(|c| c.is_alphabetic() || " ,.'-".contains(c))
        && !text.chars().skip(1).any(char::is_uppercase)
        && !mentions(text, "state states transition transitions move moves loop loops")
}
