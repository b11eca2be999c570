//! What stands beside a sentential form: the rule that was used, a step's number, a tag on the arrow.

use crate::notation::answers::RuleRef;
use crate::notation::lexicon::Lexicon;
use crate::notation::numbering;
use crate::notation::tables::rules::bracketed;
use crate::notation::vocabulary::strip_ignoring_case;

/// No remark is longer, which keeps the search for one linear.
const LONGEST_REMARK: usize = 160;
const LEAD_INS: [&str; 9] = ["by", "using", "use", "via", "applying", "apply", "with", "rule", "production"];
const TAGS: [&str; 10] = ["leftmost", "rightmost", "left", "right", "lmd", "rmd", "lm", "rm", "l", "r"];

fn without_lead_in(text: &str) -> &str {
    let strip = |text, word: &&str| {
        strip_ignoring_case(text, word)
            .filter(|rest| rest.starts_with([' ', ':']))
            .map_or(text, |rest| rest[1..].trim_start())
    };
    LEAD_INS.iter().fold(text.trim_start_matches([' ', '\t', '#', ',', ';']), strip)
}

/// `E → E + T` with a single arrow, perhaps beside its number.
pub(super) fn written_rule(text: &str, lexicon: &Lexicon) -> Option<RuleRef> {
    let text = without_lead_in(text);
    let unnumbered = numbering::leading_number(text).map(|(_, rest)| rest.trim_start_matches([',', ' ']));
    let texts = [Some(text), unnumbered, numbering::trailing_number(text).map(|(rest, _)| rest)];
    let rules = texts.into_iter().flatten().filter_map(|text| lexicon.rule(text)?.ok());
    rules.min_by_key(|rule| matches!(rule, RuleRef::Impossible(_)))
}

/// Whether `text` names a rule, and cannot be part of a form.
fn is_remark(text: &str, lexicon: &Lexicon) -> bool {
    let inside = bracketed(text.trim()).unwrap_or(text);
    let is_number = || numbering::number(without_lead_in(inside)).is_some();
    let is_step = inside.contains('⇒') || inside.contains("=>");
    let is_rule =
        || written_rule(inside, lexicon).is_some_and(|rule| !is_step || matches!(rule, RuleRef::Written(_)));
    (is_number() || is_rule()) && lexicon.try_symbols(text).is_none()
}

/// The end of the bracket that `text` opens with.
fn group_end(text: &str) -> Option<usize> {
    let (open, close) =
        [('(', ')'), ('[', ']'), ('{', '}')].into_iter().find(|pair| text.starts_with(pair.0))?;
    let mut depth = 0;
    text.char_indices().take(LONGEST_REMARK).find_map(|(at, c)| {
        depth += i32::from(c == open) - i32::from(c == close);
        (depth == 0).then_some(at + 1)
    })
}

fn without_bracketed(text: &str, lexicon: &Lexicon) -> String {
    let (mut kept, mut rest) = (String::with_capacity(text.len()), text);
    while let Some(at) = rest.find(['(', '[', '{']) {
        kept.push_str(&rest[..at]);
        rest = &rest[at..];
        let remark = group_end(rest).filter(|&end| is_remark(&rest[..end], lexicon));
        kept.push_str(if remark.is_some() { " " } else { &rest[..1] });
        rest = &rest[remark.unwrap_or(1)..];
    }
    kept + rest
}

/// A line without the rules and numbers beside its forms. `has_own_arrow` says that `→` is never a step.
pub(super) fn stripped(text: &str, lexicon: &Lexicon, has_own_arrow: bool) -> String {
    let text = without_bracketed(text, lexicon);
    let mut cells: Vec<_> = text.split('\t').map(str::trim).filter(|cell| !cell.is_empty()).collect();
    if cells.len() > 1 && (numbering::number(cells[0]).is_some() || ["-", "—"].contains(&cells[0])) {
        cells.remove(0);
    }
    if cells.iter().any(|cell| !is_remark(cell, lexicon)) {
        cells.retain(|cell| !is_remark(cell, lexicon));
    }
    let text = cells.join(" ");
    let tail = text.ceil_char_boundary(text.len().saturating_sub(LONGEST_REMARK));
    let starts_remark = |&at: &usize| {
        let (form, rest) = text.split_at(at);
        let is_set_off = rest.starts_with("  ") || without_lead_in(rest).len() < rest.trim_start().len();
        let follows_arrow = form.trim_end().ends_with(['⇒', '→', '>']);
        let is_rule = || has_own_arrow && !rest.contains('⇒') && !rest.contains("=>");
        let is_number = || numbering::number(form).is_some();
        (is_set_off || is_rule()) && !follows_arrow && !is_number() && is_remark(rest, lexicon)
    };
    let cut = text[tail..].match_indices([' ', ',', ';']).map(|(at, _)| tail + at).find(starts_remark);
    text[..cut.unwrap_or(text.len())].trim().to_owned()
}

/// What follows an arrow, without the tag of `⇒lm`, `⇒_{rm}`, `⇒*` or `⇒3`.
pub(super) fn untagged(text: &str) -> Option<&str> {
    let inside = text.trim_start_matches([' ', '_', '^', '{', '(', '*', '+']);
    let word = TAGS.iter().find_map(|tag| strip_ignoring_case(inside, tag));
    let rest = word.unwrap_or_else(|| inside.trim_start_matches(|c: char| c.is_ascii_digit()));
    let opened = text[..text.len() - inside.len()].matches(['{', '(']).count();
    let rest = (0..opened).try_fold(rest, |rest, _| rest.strip_prefix(['}', ')']))?;
    // A digit or a letter that stands apart is more likely a misspelt symbol.
    let tag = text[..text.len() - rest.len()].trim_start();
    (tag.len() > usize::from(text.starts_with(' '))).then_some(rest)
}
