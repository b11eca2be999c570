//! Several classes at once, each worth an equal share.

use std::sync::Arc;

use super::{Keys, Witness, ambiguous, member, yes_or_no};
use crate::marking::carry::Earlier;
use crate::marking::verdict::{AmbiguityReference, ClassReference, Terms};
use crate::marking::{Marked, Mistake};
use crate::notation::answers::VerdictAnswer;
use crate::notation::lexicon::Lexicon;
use crate::notation::passage::Passage;
use crate::notation::verdict::{Topic, classes};
use crate::question::{Flaw, Setting, Task, listed};

pub(super) struct SeveralTask {
    lexicon: Lexicon,
    topics: Vec<Topic>,
    /// By topic.
    references: Vec<Reference>,
    terms: Terms,
}

enum Reference {
    Class(ClassReference),
    Ambiguity(AmbiguityReference),
}

impl SeveralTask {
    pub fn new(keys: &Keys, topics: Vec<Topic>, lexicon: Lexicon, setting: &Setting) -> Result<Self, Flaw> {
        if keys.witness.is_some_and(|witness| witness != Witness::Never) {
            return Err(Flaw::at(
                "witness",
                "a list of classes takes no witnesses; ask for each class apart",
            ));
        }
        let reference = |topic: &Topic| match *topic {
            Topic::Ambiguous => ambiguous::reference(keys, &lexicon, setting).map(Reference::Ambiguity),
            Topic::Class(class) => {
                let grammar = Arc::clone(setting.grammar()?);
                Ok(Reference::Class(ClassReference::new(grammar, class, setting.budget)?))
            }
        };
        let references = topics.iter().map(reference).collect::<Result<_, Flaw>>()?;
        Ok(Self { lexicon, topics, references, terms: Witness::Never.terms(setting) })
    }

    fn form(&self, verdicts: impl Iterator<Item = Option<bool>>) -> Passage {
        let line = |(topic, verdict): (&Topic, Option<bool>)| {
            format!("{topic}: {}", verdict.map_or("", yes_or_no)).trim_end().to_owned()
        };
        Passage::of_lines(self.topics.iter().zip(verdicts).map(line))
    }

    fn mark_one(&self, index: usize, stated: Option<(bool, usize)>, earlier: &Earlier) -> Marked {
        let Some((holds, line)) = stated else {
            let message = format!("Say whether the grammar is {}.", self.topics[index]);
            return Marked::faulted(0.0, Mistake::new("missing-verdict", &message, &message));
        };
        let answer = VerdictAnswer { verdict: Some(holds), ..VerdictAnswer::default() };
        let mut marked = match &self.references[index] {
            Reference::Class(reference) => reference.mark(&answer, None, earlier, self.terms),
            Reference::Ambiguity(reference) => reference.mark(&answer, self.terms),
        };
        marked.mistakes.iter_mut().for_each(|mistake| mistake.line = line);
        marked
    }
}

impl Task for SeveralTask {
    fn prompt(&self) -> String {
        let topics = listed(self.topics.iter().map(Topic::to_string));
        format!("For each of {topics}, say yes or no: is the grammar so?")
    }

    fn blank(&self) -> Passage {
        self.form(std::iter::repeat(None))
    }

    fn solution(&self) -> Passage {
        self.form(self.references.iter().map(|reference| match reference {
            Reference::Class(reference) => Some(reference.is_member()),
            Reference::Ambiguity(reference) => reference.verdict(),
        }))
    }

    fn mark(&self, answer: &Passage, earlier: &Earlier) -> Marked {
        Marked::of(classes::read_several(answer, &self.lexicon, &self.topics), |stated| {
            let parts = stated.iter().enumerate().map(|(index, &one)| self.mark_one(index, one, earlier));
            Marked::mean(parts.collect())
        })
    }

    fn as_read(&self, answer: &Passage) -> Passage {
        let stated = classes::read_several(answer, &self.lexicon, &self.topics).answer;
        self.form(stated.into_iter().map(|one| one.map(|(holds, _)| holds)))
    }

    fn warnings(&self) -> Vec<String> {
        let warnings = |reference: &Reference| match reference {
            Reference::Class(reference) => member::warnings(reference),
            Reference::Ambiguity(reference) => ambiguous::warning(reference, false).into_iter().collect(),
        };
        self.references.iter().flat_map(warnings).collect()
    }
}
