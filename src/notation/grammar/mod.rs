//! Grammars as text: blackboard rules, BNF and yacc files.
//!
//! Rules are read in three stages. `layout` finds each head and the text of its bodies, `words` cuts
//! that text at spaces, quotes and bars, and `symbols` says which symbols each word stands for.

mod answer;
mod layout;
mod symbols;
#[cfg(test)]
mod tests;
mod unspaced;
mod words;
mod yacc;
mod yacc_tokens;

use super::glyphs;
use super::passage::Line;
use super::vocabulary::Vocabulary;
use crate::grammar::{Associativity, Draft, DraftError, DraftRule, PrecedenceLevel};
pub(crate) use answer::{Candidate, GrammarAnswer, GrammarReader};
use symbols::Symbols;
use words::Lexicon;
pub(crate) use yacc::{looks_like_yacc, read_yacc};

/// Errors past this many would only bury the first.
const MAX_ERRORS: usize = 20;

/// In bytes. Splitting a word costs more than reading it, so the whole is bounded.
const MAX_TEXT: usize = 300_000;

/// The symbols that are settled before the rules are read.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Known<'a> {
    /// All the terminals. With them, any other unquoted word that heads no rule is an error.
    pub terminals: Option<&'a [String]>,
    /// Names that are symbols even where they head no rule. Such a name stays in the draft as an
    /// unquoted word, so the caller decides whether to supply its rules.
    pub nonterminals: &'a [String],
}

/// Reads rules in the blackboard notation or BNF.
///
/// The draft lists the known terminals, and takes its first number from rules that are numbered in order.
pub(crate) fn read_rules(
    lines: &[Line],
    known: &Known,
    vocabulary: &Vocabulary,
) -> Result<Draft, Vec<DraftError>> {
    read_numbered_rules(lines, known, vocabulary).map(|(draft, _)| draft)
}

/// The draft, and the number that was written beside each of its rules.
fn read_numbered_rules(
    lines: &[Line],
    known: &Known,
    vocabulary: &Vocabulary,
) -> Result<(Draft, Vec<Option<u32>>), Vec<DraftError>> {
    if lines.iter().map(|line| line.text.len()).sum::<usize>() > MAX_TEXT {
        let message = format!("the rules are past the limit of {MAX_TEXT} bytes; give only the grammar");
        return Err(vec![DraftError::whole(message)]);
    }
    let mut errors = Vec::new();
    let terminals: Option<Vec<_>> =
        known.terminals.map(|names| names.iter().map(|name| listed(name)).collect());
    let productions = layout::productions(lines, terminals.as_deref(), vocabulary, &mut errors);
    let lexicon = Lexicon::new(&productions, terminals.as_deref(), known.nonterminals);
    let bodies = words::bodies(&productions, &lexicon, &mut errors);
    let symbols = Symbols::new(&bodies, &lexicon, vocabulary);
    let mut draft = Draft::default();
    for body in &bodies {
        match symbols.of(body) {
            Ok(words) => draft.rules.push(DraftRule {
                head: body.head.to_owned(),
                body: words,
                precedence: body.precedence.clone(),
                line: body.line,
            }),
            Err(message) => errors.push(DraftError::at(body.line, message)),
        }
        if errors.len() >= MAX_ERRORS {
            break;
        }
    }
    if errors.is_empty() && draft.rules.is_empty() {
        errors.push(DraftError::whole("there are no rules; write one such as `S -> a S | b`"));
    }
    if !errors.is_empty() {
        errors.sort_by_key(|error| error.line);
        errors.dedup();
        errors.truncate(MAX_ERRORS);
        return Err(errors);
    }
    if let Some(first) = bodies[0].number
        && bodies.iter().zip(first..=u32::MAX).all(|(body, due)| body.number.is_none_or(|given| given == due))
    {
        draft.conventions.first_number = first;
    }
    // A listed `$` is the end marker, unless a rule uses it as a terminal.
    draft.terminals = terminals.iter().flatten().filter(|name| *name != "$").cloned().collect();
    Ok((draft, bodies.iter().map(|body| body.number).collect()))
}

/// Reads one level, such as `left + -`.
pub(crate) fn read_precedence(text: &str) -> Result<PrecedenceLevel, String> {
    let text = glyphs::fold(text);
    let mut words = text.split_whitespace();
    let keyword = words.next().unwrap_or_default();
    let Some(associativity) = associativity(keyword.trim_start_matches('%').trim_end_matches(':')) else {
        return Err(format!(
            "`{}` is not a precedence level; start with left, right, nonassoc or precedence, as in `left + -`",
            excerpt(&text)
        ));
    };
    let names: Vec<_> = words.map(listed).collect();
    if names.is_empty() {
        return Err(format!("`{keyword}` names no operator; list them after it, as in `{keyword} + -`"));
    }
    Ok(PrecedenceLevel { associativity, names })
}

fn associativity(keyword: &str) -> Option<Associativity> {
    match keyword.to_ascii_lowercase().as_str() {
        "left" => Some(Associativity::Left),
        "right" => Some(Associativity::Right),
        "nonassoc" | "none" | "binary" => Some(Associativity::None),
        "precedence" => Some(Associativity::Undeclared),
        _ => None,
    }
}

/// A terminal's name as a list gives it, where quotes are optional.
fn listed(name: &str) -> String {
    let name = glyphs::fold(name);
    match words::quoted(&name) {
        Some((inner, "")) => inner,
        _ => name.into_owned(),
    }
}

/// Enough of a text to find it by.
fn excerpt(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((at, _)) => format!("{}…", &text[..at]),
        None => text.to_owned(),
    }
}

/// The grammar of a text that is known to be well formed.
#[cfg(test)]
pub(crate) fn grammar_of(text: &str) -> crate::grammar::Grammar {
    let draft = if looks_like_yacc(text) {
        read_yacc(text)
    } else {
        read_rules(&Line::all_of(text), &Known::default(), &Vocabulary::default())
    };
    draft.expect("the rules can be read").build().expect("the rules make a grammar")
}
