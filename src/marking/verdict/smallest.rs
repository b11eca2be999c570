//! Marks "what is the smallest k?".

use std::sync::Arc;

use super::ClassReference;
use crate::analysis::class::{Class, Family, LrMethod};
use crate::analysis::lookahead::MAX_K;
use crate::analysis::{Budget, TooLarge};
use crate::grammar::Grammar;
use crate::marking::{Marked, Mistake};
use crate::notation::verdict::classes::Smallest;

pub(crate) struct SmallestReference {
    grammar: Arc<Grammar>,
    pub family: Family,
    pub bound: usize,
    /// By k, up to the first that will do.
    pub tried: Vec<ClassReference>,
}

impl SmallestReference {
    pub fn new(
        grammar: Arc<Grammar>,
        family: Family,
        bound: usize,
        budget: &Budget,
    ) -> Result<Self, TooLarge> {
        let mut tried: Vec<ClassReference> = Vec::new();
        while tried.len() <= bound && !tried.last().is_some_and(ClassReference::is_member) {
            tried.push(ClassReference::new(Arc::clone(&grammar), Class { family, k: tried.len() }, budget)?);
        }
        Ok(Self { grammar, family, bound, tried })
    }

    pub fn smallest(&self) -> Option<usize> {
        self.tried.iter().position(ClassReference::is_member)
    }

    /// Many textbooks define every family but LR from k = 1 only.
    fn least_usual_k(&self) -> usize {
        usize::from(self.family != Family::Lr(LrMethod::Canonical))
    }

    /// The largest class that the grammar is not in, if any textbook has it.
    pub fn last_failing(&self) -> Option<Class> {
        let failing = self.tried.iter().rfind(|reference| !reference.is_member());
        failing.map(|reference| reference.class).filter(|class| class.k >= self.least_usual_k())
    }

    /// Under any reading of useless symbols.
    fn may_say(&self, k: usize, holds: bool) -> Result<bool, TooLarge> {
        let allows =
            |reference: &ClassReference| reference.readings.iter().any(|one| one.is_member() == holds);
        match self.tried.get(k) {
            Some(reference) => Ok(allows(reference)),
            None if self.smallest().is_some() => Ok(holds),
            None if k > MAX_K => Err(TooLarge { limit: MAX_K, unit: "symbols of lookahead" }),
            None => {
                let class = Class { family: self.family, k };
                Ok(allows(&ClassReference::new(Arc::clone(&self.grammar), class, &Budget::for_student())?))
            }
        }
    }

    fn is_right(&self, k: Option<usize>) -> Result<bool, TooLarge> {
        let Some(k) = k else { return self.may_say(self.bound, false) };
        Ok(self.may_say(k, true)? && (k <= self.least_usual_k() || self.may_say(k - 1, false)?))
    }

    pub fn mark(&self, stated: &Smallest) -> Marked {
        match self.is_right(stated.k) {
            Ok(true) => return Marked::right(),
            Ok(false) => {}
            Err(limit) => {
                return Marked::for_review(stated.line, format!("that k cannot be checked: {limit}"));
            }
        }
        let family = self.family;
        let message = match self.smallest() {
            Some(k) => format!("The smallest k is {k}."),
            None => format!("The grammar is not {family}(k) for any k up to {}.", self.bound),
        };
        // The class at the student's own k shows best why that k is wrong.
        let shown = stated.k.and_then(|k| self.tried.get(k)).or(self.tried.last());
        let (reason, exhibits) =
            shown.map(ClassReference::wrong_verdict).map_or((None, Vec::new()), |wrong| {
                let told = |mistake: &Mistake| {
                    format!("{} {}", mistake.message, mistake.reason.as_deref().unwrap_or_default())
                };
                (wrong.mistakes.first().map(told), wrong.exhibits)
            });
        let hint = format!("Test {family}(k) for each k in turn, and stop at the first with no conflict.");
        let mistake = Mistake::new("wrong-k", message, hint).because(reason).at(stated.line);
        Marked { exhibits, ..Marked::faulted(0.0, mistake) }
    }
}
