//! A student's grammar against its requirements and, for a rewrite, against the language.

mod language;
mod wording;

use std::rc::Rc;
use std::sync::Arc;

use super::carry::OwnGrammar;
use super::credit::Credit;
use super::{Marked, Mistake, Note};
use crate::analysis::grouping::Probe;
use crate::analysis::requirement::{Finding, Requirement};
use crate::analysis::{Budget, symbols};
use crate::grammar::Grammar;
use crate::notation::answers::{Doubt, Read};
use crate::notation::grammar::{Candidate, GrammarAnswer};
pub(crate) use language::{Language, UNCHANGED};

/// What a designed grammar earns if it is in the right classes, but its rules have the wrong form.
const RIGHT_CLASSES: f64 = 0.5;

/// What becomes of an answer that is neither refuted nor proved.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize, schemars::JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Unproved {
    #[default]
    Accept,
    Review,
}

/// What a question asks of a grammar, its language aside.
pub(crate) struct Demands {
    pub requirements: Vec<Requirement>,
    pub probes: Vec<Probe>,
    pub unproved: Unproved,
}

impl Demands {
    /// Whether every requirement is shown to hold, which a model answer must.
    pub fn are_met_by(&self, grammar: &Grammar) -> bool {
        let is_met = |requirement: &Requirement| match requirement.check(
            grammar,
            &self.probes,
            &Budget::new(200_000, 2_000),
        ) {
            Ok(Finding::Met) => true,
            Ok(Finding::Ungrouped(_)) => self.call_for_lists(),
            _ => false,
        };
        // The forms of rules are the cheaper to check.
        let of =
            |is_class| self.requirements.iter().filter(move |requirement| requirement.is_class() == is_class);
        of(false).chain(of(true)).all(is_met)
    }

    /// Without left recursion no tree can group to the left, so a list of operators must do.
    fn call_for_lists(&self) -> bool {
        self.requirements.iter().any(|requirement| match requirement {
            Requirement::In(class) => class.lr_method().is_none(),
            other => *other == Requirement::NoLeftRecursion,
        })
    }

    /// By requirement, the number of faults. What there is to say goes into `marked`.
    fn check(&self, own: &Candidate, marked: &mut Marked) -> Vec<usize> {
        self.requirements.iter().map(|&requirement| self.check_one(requirement, own, marked)).collect()
    }

    fn check_one(&self, requirement: Requirement, own: &Candidate, marked: &mut Marked) -> usize {
        let cause = match requirement.check(&own.grammar, &self.probes, &Budget::for_student()) {
            Ok(Finding::Met) => return 0,
            Ok(Finding::Failed { witness, faults }) => {
                let (mistake, exhibit) = wording::failure(requirement, &witness, own);
                marked.mistakes.push(mistake);
                marked.exhibits.extend(exhibit);
                return faults;
            }
            Ok(Finding::NoTwoTreesUpTo(length)) => {
                let extent = format!(
                    "ambiguity was tested but not decided: no word up to length {length} has two trees"
                );
                if requirement == Requirement::Unambiguous {
                    self.note_unproved(extent, marked);
                    return 0;
                }
                format!("{extent}; check by hand whether a longer one has")
            }
            Ok(Finding::Ungrouped(probe)) => {
                let word = own.grammar.show_string(&probe.word);
                if self.call_for_lists() {
                    let message = format!(
                        "Your tree for `{word}` lists the operators. That is taken to group them as declared."
                    );
                    marked.notes.push(Note::new("operator-list", message));
                    return 0;
                }
                format!(
                    "the tree for `{word}` lists the operators and groups them neither way; decide whether that will do"
                )
            }
            Ok(Finding::OnlyByUselessRules) => {
                format!(
                    "the grammar is {requirement} only because of rules that derive no word or cannot be reached; decide whether that will do"
                )
            }
            Err(limit) => format!("`{requirement}` could not be checked, since {limit}; check it by hand"),
        };
        marked.review.push(Doubt::new(0, cause));
        1
    }

    fn note_unproved(&self, extent: String, marked: &mut Marked) {
        let mut sentence = format!("{extent}.");
        sentence[..1].make_ascii_uppercase();
        marked.notes.push(Note::new("tested", sentence));
        if self.unproved == Unproved::Review {
            marked.review.push(Doubt::new(0, format!("{extent}; confirm it by hand")));
        }
    }

    /// Marks a grammar that may have any language. One class without another is no feat, so it earns nothing.
    pub fn mark_design(&self, own: &Candidate) -> Marked {
        let grammar = &own.grammar;
        if !symbols::productive(grammar).contains(grammar.start()) {
            let message = format!(
                "Your grammar derives no word: every derivation from {} goes on for ever.",
                grammar.name(grammar.start())
            );
            return Marked::faulted(
                0.0,
                Mistake::new("no-words", message, "A grammar must derive some word."),
            );
        }
        let mut marked = Marked::default();
        let faults = self.check(own, &mut marked);
        let mut classes = self
            .requirements
            .iter()
            .zip(&faults)
            .filter(|(requirement, _)| requirement.is_class())
            .peekable();
        if faults.iter().all(|&count| count == 0) {
            marked.credit = Credit::FULL;
        } else if classes.peek().is_some() && classes.all(|(_, &count)| count == 0) {
            marked.credit = Credit::share(RIGHT_CLASSES);
        }
        marked
    }
}

/// Marks the final grammar, and hands it on. `real_size` gives the number of rules in a right one.
pub(crate) fn mark(
    read: Read<GrammarAnswer>,
    mark_one: impl Fn(&Candidate) -> Marked,
    real_size: impl FnOnce() -> usize,
) -> Marked {
    Marked::of(read, |answer| {
        let Some((last, others)) = answer.candidates.split_last() else { return Marked::default() };
        let mut marked = mark_one(last);
        let own = OwnGrammar { grammar: Arc::clone(&last.grammar), real_size: 0 };
        let real_size = if marked.credit.is_full() { own.size() } else { real_size() };
        marked.carries.push(Rc::new(OwnGrammar { real_size, ..own }));
        let line = last.lines.iter().copied().max().unwrap_or(0);
        let mut least = marked.credit.share;
        let mut differs = false;
        for other in others.iter().map(mark_one) {
            differs |= other.credit != marked.credit || other.review.is_empty() != marked.review.is_empty();
            least = least.min(other.credit.share);
        }
        if differs {
            marked.credit = Credit::share(least);
            let cause = "the answer can be read as several grammars that earn different marks; write `Final grammar:` above the one that counts";
            marked.review.push(Doubt::new(line, cause));
        }
        if !last.borrowed.is_empty() {
            let names = last.borrowed.join(", ");
            marked.notes.push(Note::new(
                "given-rules",
                format!("You give no rule for {names}, so the given ones were taken."),
            ));
            if marked.credit.is_full() && !answer.keeps_the_rest {
                marked.credit = Credit::default();
                let cause = format!(
                    "there is no rule for {names}; the answer is right if the given rules are meant, so write them out or say that they are unchanged"
                );
                marked.review.push(Doubt::new(line, cause));
            }
        }
        marked
    })
}
