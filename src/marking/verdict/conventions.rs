//! What else a witness may mean, under conventions that cost nothing.

use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::marking::carry::Earlier;
use crate::marking::numbering::Scheme;
use crate::notation::answers::{RuleRef, VerdictAnswer};

/// The witness with its end markers as the reference has them, with no prefix taken as the empty one,
/// and with the rule numbers that the student uses elsewhere.
pub(crate) fn other_readings(
    answer: &VerdictAnswer,
    grammar: &Grammar,
    k: usize,
    earlier: &Earlier,
) -> Vec<VerdictAnswer> {
    let mut tidied = answer.clone();
    tidied.lookaheads.iter_mut().for_each(|lookahead| *lookahead = lookahead.extended(&[TerminalId::END], k));
    if let Some(prefix) = tidied.prefix.as_mut().filter(|prefix| prefix.first() == Some(&Symbol::END)) {
        prefix.remove(0);
    }
    let mut readings = vec![tidied.clone()];
    if tidied.prefix.is_none() && tidied.state.is_none() && !tidied.lookaheads.is_empty() {
        readings.push(VerdictAnswer { prefix: Some(Vec::new()), ..tidied.clone() });
    }
    let mut numbering = Vec::new();
    earlier.lend_numbering(&mut numbering);
    // A witness has too few numbers to show that they are off by one, unless one is out of range.
    let is_listed = |rule: &RuleRef| {
        Scheme::EXERCISE
            .rule(rule, grammar)
            .is_some_and(|id| grammar.listed_rules().any(|listed| listed == id))
    };
    let shifted = [-1, 1].map(Scheme::Shifted).into_iter().filter(|_| !tidied.rules.iter().all(is_listed));
    for scheme in shifted.chain([Scheme::Listed(&numbering)]).filter(|_| !tidied.rules.is_empty()) {
        let rules: Option<_> =
            tidied.rules.iter().map(|rule| scheme.rule(rule, grammar).map(RuleRef::Written)).collect();
        readings.extend(rules.map(|rules| VerdictAnswer { rules, ..tidied.clone() }));
    }
    readings.retain(|reading| reading != answer);
    readings
}
