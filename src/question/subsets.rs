//! `subsets`: the subset construction for a given NFA.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::Deserialize;

use super::given::{Given, as_code};
use super::regular::{alphabet_line, blank_table, past_limit, signs};
use super::{Flaw, Kind, Setting, Task};
use crate::marking::Marked;
use crate::marking::carry::Earlier;
use crate::marking::exhibit::Diagram;
use crate::marking::regular::{SubsetsReference, mark_last, sketch};
use crate::notation::answers::Read;
use crate::notation::passage::Passage;
use crate::notation::regular::{self, Automaton, Context, show};
use crate::notation::vocabulary::Vocabulary;

#[derive(Deserialize, JsonSchema)]
pub(crate) struct Keys {
    /// The NFA: a table, or moves such as `q0 -a-> q1` with `start:` and `accept:`.
    nfa: String,
}

struct SubsetsTask {
    reference: SubsetsReference,
    given: Given,
    vocabulary: Arc<Vocabulary>,
}

impl Kind for Keys {
    fn prepare(&self, setting: &Setting) -> Result<Box<dyn Task>, Flaw> {
        let given = regular::read_given(&self.nfa, None, setting.vocabulary)
            .map_err(|cause| Flaw::at("nfa", cause))?;
        if given.alphabet.is_empty() || given.nfa.live().is_disjoint(&given.nfa.starts) {
            return Err(Flaw::at("nfa", "this NFA reads no letter or accepts no word; check its moves"));
        }
        if given.states.iter().any(|state| state.label.contains(['{', '('])) {
            return Err(Flaw::at("nfa", "sets of sets are hard to write; give the states plain names"));
        }
        let reference = SubsetsReference::new(given).map_err(past_limit("nfa"))?;
        let nfa = &reference.given;
        let given =
            Given::new(nfa.list().iter().map(|line| as_code(line)).chain([alphabet_line(&nfa.alphabet)]));
        Ok(Box::new(SubsetsTask { reference, given, vocabulary: Arc::clone(setting.vocabulary) }))
    }

    fn needs_grammar(&self) -> bool {
        false
    }
}

impl SubsetsTask {
    fn read(&self, answer: &Passage) -> Read<Vec<Automaton>> {
        let alphabet = Some(self.reference.given.alphabet.as_slice());
        regular::read_only_automata(
            &self.given.removed_from(answer),
            Context { alphabet, epsilon: &self.vocabulary.epsilon },
        )
    }
}

impl Task for SubsetsTask {
    fn prompt(&self) -> String {
        "Turn this NFA into a DFA by the subset construction, with ε-closures. Give each reachable state with its \
         subset, and do not minimise. A dead state may be left out."
            .to_owned()
    }

    fn given(&self) -> Passage {
        self.given.passage.clone()
    }

    fn signs(&self) -> Vec<String> {
        signs(&self.reference.given.alphabet)
    }

    fn blank(&self) -> Passage {
        blank_table(show::header(&self.reference.given.alphabet), "Write a state as A = {…}.")
    }

    fn solution(&self) -> Passage {
        self.reference.right.as_answer()
    }

    fn mark(&self, answer: &Passage, _: &Earlier) -> Marked {
        mark_last(self.read(answer), |own| self.reference.mark(own), |own| own.line)
    }

    fn as_read(&self, answer: &Passage) -> Passage {
        self.read(answer).answer.last().map(Automaton::as_answer).unwrap_or_default()
    }

    fn sketch(&self, answer: &Passage) -> Option<Diagram> {
        self.read(answer).answer.last().map(sketch)
    }

    fn warnings(&self) -> Vec<String> {
        let warning = "the NFA is already deterministic, so copying it is right; add a choice or an ε-move";
        Vec::from_iter(self.reference.given.nfa.choices().is_empty().then(|| warning.to_owned()))
    }
}
