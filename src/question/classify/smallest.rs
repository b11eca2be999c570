//! The smallest k for which the grammar is in a family of classes.

use std::sync::Arc;

use super::member::{self, MemberTask};
use super::{Keys, Witness};
use crate::analysis::class::Family;
use crate::analysis::lookahead::MAX_K;
use crate::marking::Marked;
use crate::marking::carry::Earlier;
use crate::marking::verdict::SmallestReference;
use crate::notation::lexicon::Lexicon;
use crate::notation::passage::Passage;
use crate::notation::verdict::classes::{self, Smallest};
use crate::question::{Flaw, Setting, Task, listed};

pub(super) struct SmallestTask {
    lexicon: Lexicon,
    reference: SmallestReference,
    asks_witness: bool,
    /// Marks the conflict that rules out the next smaller k, where one is asked for and exists.
    below: Option<MemberTask>,
}

impl SmallestTask {
    pub fn new(keys: &Keys, family: Family, lexicon: Lexicon, setting: &Setting) -> Result<Self, Flaw> {
        let bound = keys.max_k.unwrap_or(3);
        if !(1..=MAX_K).contains(&bound) {
            return Err(Flaw::at("max_k", format!("write a number from 1 to {MAX_K}")));
        }
        let reference =
            SmallestReference::new(Arc::clone(setting.grammar()?), family, bound, setting.budget)?;
        let asks_witness = keys.witness.is_some_and(|witness| witness != Witness::Never);
        let below = reference.last_failing().filter(|_| asks_witness);
        let task = |class| MemberTask::new(class, Witness::IfNo.terms(setting), lexicon.clone(), setting);
        Ok(Self { below: below.map(task).transpose()?, lexicon, reference, asks_witness })
    }

    fn read(&self, answer: &Passage) -> crate::notation::answers::Read<Option<Smallest>> {
        classes::read_smallest(answer, &self.lexicon, self.reference.family, self.reference.bound)
    }

    fn witness_keys(&self) -> &'static [&'static str] {
        match self.reference.family {
            _ if !self.asks_witness => &[],
            Family::Lr(_) => &["prefix", "lookahead"],
            Family::Ll => &["prefix", "nonterminal", "lookahead"],
            Family::StrongLl => &["nonterminal", "lookahead"],
        }
    }
}

fn k_line(k: Option<usize>) -> String {
    k.map_or("k: none".to_owned(), |k| format!("k: {k}"))
}

impl Task for SmallestTask {
    fn prompt(&self) -> String {
        let SmallestReference { family, bound, .. } = self.reference;
        let mut prompt = format!(
            "What is the smallest k for which the grammar is {family}(k)? Write none if no k up to {bound} will do."
        );
        if self.asks_witness {
            let keys = listed(self.witness_keys().iter().map(|key| format!("the {key}")));
            prompt
                .push_str(&format!(" Give {keys} of a conflict for the largest k that fails, if one does."));
        }
        prompt
    }

    fn blank(&self) -> Passage {
        Passage::of_lines(["k"].iter().chain(self.witness_keys()).map(|key| format!("{key}:")))
    }

    fn solution(&self) -> Passage {
        let mut passage = Passage::of_lines([k_line(self.reference.smallest())]);
        passage.blocks.extend(self.below.iter().flat_map(|task| task.solution().blocks.into_iter().skip(1)));
        passage
    }

    fn mark(&self, answer: &Passage, earlier: &Earlier) -> Marked {
        Marked::of(self.read(answer), |stated| {
            let Some(stated) = stated else { return Marked::default() };
            let marked = self.reference.mark(stated);
            let Some(below) = self.below.as_ref().filter(|_| marked.credit.is_full()) else { return marked };
            let mut witness = Passage::of_lines(["answer: no".to_owned()]);
            witness.blocks.extend(stated.rest.blocks.iter().cloned());
            below.mark(&witness, earlier)
        })
    }

    fn as_read(&self, answer: &Passage) -> Passage {
        Passage::of_lines(self.read(answer).answer.map(|stated| k_line(stated.k)))
    }

    fn warnings(&self) -> Vec<String> {
        let mut warnings: Vec<_> = self.reference.tried.iter().flat_map(member::warnings).collect();
        warnings.dedup();
        warnings
    }
}
