//! The language that a rewrite must keep, and what a rewrite earns.

use std::sync::{Arc, OnceLock};

use super::{Demands, wording};
use crate::analysis::Budget;
use crate::analysis::equivalence::{self, Comparison, Proof};
use crate::analysis::requirement::Finding;
use crate::grammar::Grammar;
use crate::marking::credit::Credit;
use crate::marking::{Marked, Mistake};
use crate::notation::answers::Doubt;
use crate::notation::grammar::Candidate;

/// The code for the given grammar handed back.
pub(crate) const UNCHANGED: &str = "unchanged";

/// What the right language earns as the last fault against the requirements goes.
const RIGHT_LANGUAGE: f64 = 0.75;
/// What a language close to the right one earns with every requirement met.
const NEAR_MISS: f64 = 0.5;
/// Where students saw no grammar, the share of their work that finding the language is.
const FINDING_THE_LANGUAGE: f64 = 2.0 / 3.0;

pub(crate) struct Language {
    /// A grammar for it.
    reference: Arc<Grammar>,
    /// The grammar that students start from, if they see one.
    given: Option<Arc<Grammar>>,
    /// By requirement, the faults of `given`.
    given_faults: OnceLock<Vec<usize>>,
}

impl Language {
    pub fn new(reference: Arc<Grammar>, given: Option<Arc<Grammar>>) -> Self {
        Self { reference, given, given_faults: OnceLock::new() }
    }

    pub fn may_be_that_of(&self, grammar: &Grammar) -> bool {
        !matches!(equivalence::compare(&self.reference, grammar), Comparison::Refuted(_))
    }

    pub fn mark(&self, own: &Candidate, demands: &Demands) -> Marked {
        let mut marked = Marked::default();
        let comparison = equivalence::compare(&self.reference, &own.grammar);
        match &comparison {
            Comparison::Proved(proof) => marked.notes.push(wording::proved(*proof)),
            Comparison::Refuted(difference) => {
                marked.mistakes = wording::differences(difference, &own.grammar)
            }
            Comparison::Tested(extent)
                if extent.length.is_none() || extent.samples == 0 && extent.length < Some(8) =>
            {
                let cause = "the grammar is too large for its language to be tested; compare it by hand";
                return Marked::for_review(0, cause);
            }
            Comparison::Tested(extent) => demands.note_unproved(wording::tested(*extent), &mut marked),
        }
        let faults = demands.check(own, &mut marked);
        let share = match comparison {
            Comparison::Refuted(_) if self.only_drops_rules(&own.grammar) => 0.0,
            Comparison::Refuted(_) => match equivalence::is_near_miss(&self.reference, &own.grammar) {
                Ok(true) => NEAR_MISS * self.progress(&faults, demands),
                Ok(false) => 0.0,
                Err(limit) => {
                    marked.review.push(Doubt::new(
                        0,
                        format!("the language is wrong, but {limit}; judge by hand how close it is"),
                    ));
                    0.0
                }
            },
            _ if faults.iter().all(|&count| count == 0) => 1.0,
            _ => RIGHT_LANGUAGE * self.progress(&faults, demands),
        };
        if share == 0.0
            && self.given.is_some()
            && comparison == Comparison::Proved(Proof::Renaming)
            && !marked.mistakes.is_empty()
        {
            let message = "This is the given grammar, with no change that brings it closer to what is asked.";
            marked.mistakes.insert(0, Mistake::new(UNCHANGED, message, message));
        }
        marked.credit = Credit::share(share);
        marked
    }

    /// From 0 to 1. What the given grammar meets already earns nothing, but must not be broken.
    fn progress(&self, faults: &[usize], demands: &Demands) -> f64 {
        if faults.iter().all(|&count| count == 0) {
            return 1.0;
        }
        let Some(given) = &self.given else {
            let met = faults.iter().filter(|&&count| count == 0).count() as f64 / faults.len() as f64;
            return FINDING_THE_LANGUAGE + (1.0 - FINDING_THE_LANGUAGE) * met;
        };
        let before = self.given_faults.get_or_init(|| {
            let findings = demands
                .requirements
                .iter()
                .map(|wanted| wanted.check(given, &demands.probes, &Budget::for_student()));
            findings
                .map(|finding| if let Ok(Finding::Failed { faults, .. }) = finding { faults } else { 0 })
                .collect()
        });
        let open = faults.iter().zip(before).filter(|&(now, before)| now + before > 0);
        let mended =
            open.clone().map(|(&now, &before)| before.saturating_sub(now) as f64 / before.max(1) as f64);
        mended.sum::<f64>() / open.count() as f64
    }

    /// Striking out the troublesome rules rewrites nothing.
    fn only_drops_rules(&self, own: &Grammar) -> bool {
        self.given.as_ref().is_some_and(|given| {
            let rules: Vec<_> = given.listed_rules().map(|rule| given.show_rule(rule)).collect();
            own.listed_rules().all(|rule| rules.contains(&own.show_rule(rule)))
        })
    }
}
