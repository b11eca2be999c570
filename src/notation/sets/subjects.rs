//! The rules and list entries that sets belong to.

use crate::notation::answers::RuleRef;
use crate::notation::lexicon::Lexicon;
use crate::notation::numbering::leading_number;

/// `A` for the entry `1. A` of a numbered list.
pub(super) fn without_number(text: &str) -> &str {
    let is_numbered = |name: &&str| {
        let number = text.trim().strip_suffix(name).unwrap_or("");
        !name.is_empty() && number.ends_with(' ') && number.trim_end().ends_with(['.', ')', ':'])
    };
    leading_number(text).map(|(_, name)| name).filter(is_numbered).unwrap_or(text)
}

/// A rule written out, numbered, or both.
pub(super) fn rule_named(text: &str, lexicon: &Lexicon) -> Result<RuleRef, String> {
    let pair = || text.split_once(',').and_then(|(head, body)| lexicon.rule(&format!("{head} → {body}")));
    let rule = match (lexicon.rule(text), leading_number(text)) {
        (Some(Ok(rule)), _) => return Ok(rule),
        (_, Some((number, ""))) => return Ok(RuleRef::Number(number)),
        (_, Some((_, rest))) => lexicon.rule(rest),
        (written, None) => written.or_else(pair),
    };
    rule.ok_or("name the rule by its number, or write it as `A → α`")?.map_err(|unknown| unknown.to_string())
}
