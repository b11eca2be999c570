//! `design`: any grammar with the required properties.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::Deserialize;

use super::model::{self, AsksForGrammar, Model};
use super::{Flaw, Kind, Setting, Task, listed};
use crate::analysis::invention;
use crate::analysis::requirement::Requirement;
use crate::grammar::Grammar;
use crate::marking::carry::Earlier;
use crate::marking::grammar::{Demands, Unproved};
use crate::marking::{self, Marked};
use crate::notation::grammar::{Candidate, GrammarReader};
use crate::notation::passage::Passage;

#[derive(Deserialize, JsonSchema)]
pub(crate) struct Keys {
    /// Classes such as `LR(1)`, `not` and a class, `no left recursion`, `left factored`, `no useless symbols`,
    /// `no epsilon rules`, `no unit rules`, `CNF`, `unambiguous` and `ambiguous`.
    require: Vec<Requirement>,
    /// The rules of a right answer, for `solve` to print and `lint` to verify.
    solution: Option<String>,
    /// What becomes of an answer that is neither refuted nor proved. The default is to accept it.
    #[serde(default)]
    unproved: Unproved,
}

struct DesignTask {
    reader: GrammarReader,
    demands: Demands,
    model: Model,
}

impl Kind for Keys {
    fn prepare(&self, setting: &Setting) -> Result<Box<dyn Task>, Flaw> {
        if self.require.is_empty() {
            return Err(Flaw::at(
                "require",
                "list what the grammar must be, as in `[\"LR(1)\", \"not LALR(1)\"]`",
            ));
        }
        if self.require.contains(&Requirement::Precedence) {
            return Err(Flaw::at(
                "require",
                "`precedence` needs a grammar that declares it; use the kind `rewrite`",
            ));
        }
        if let Some((inner, outer)) = self.contradiction() {
            let message = format!("no grammar is {inner} and {outer}; remove one of them");
            return Err(Flaw::at("require", message));
        }
        Ok(Box::new(DesignTask {
            reader: GrammarReader::free(setting.vocabulary),
            demands: Demands {
                requirements: self.require.clone(),
                probes: Vec::new(),
                unproved: self.unproved,
            },
            model: Model::new(self.solution.clone()),
        }))
    }

    fn needs_grammar(&self) -> bool {
        false
    }

    fn asks_for_grammar(&self) -> bool {
        true
    }
}

impl Keys {
    fn contradiction(&self) -> Option<(Requirement, Requirement)> {
        let mut pairs =
            self.require.iter().flat_map(|&one| self.require.iter().map(move |&other| (one, other)));
        pairs.find(|pair| match *pair {
            (Requirement::In(inner), Requirement::NotIn(outer)) => inner.is_inside(outer),
            (Requirement::In(_) | Requirement::Unambiguous, Requirement::Ambiguous) => true,
            _ => false,
        })
    }
}

impl AsksForGrammar for DesignTask {
    fn reader(&self) -> &GrammarReader {
        &self.reader
    }

    fn mark_one(&self, own: &Candidate) -> Marked {
        self.demands.mark_design(own)
    }

    fn search(&self) -> Option<Grammar> {
        invention::find(|made| self.demands.are_met_by(made))
    }
}

impl Task for DesignTask {
    fn prompt(&self) -> String {
        let requirements = listed(self.demands.requirements.iter().map(ToString::to_string));
        format!("Give any grammar, with spaces between its symbols. Required: {requirements}.")
    }

    fn blank(&self) -> Passage {
        Passage::default()
    }

    fn solution(&self) -> Passage {
        self.model.passage(self)
    }

    fn mark(&self, answer: &Passage, _: &Earlier) -> Marked {
        let real_size = || self.solution_grammar().map_or(0, |model| model.listed_rules().count());
        marking::grammar::mark(self.reader.read(answer), |own| self.mark_one(own), real_size)
    }

    fn as_read(&self, answer: &Passage) -> Passage {
        model::as_read(&self.reader, answer)
    }

    fn warnings(&self) -> Vec<String> {
        self.model.warnings(self)
    }

    /// Without a model answer, later questions are set on any small grammar, and `lint` warns.
    fn solution_grammar(&self) -> Option<Arc<Grammar>> {
        self.model.grammar(self).cloned().or_else(|| invention::find(|_| true).map(Arc::new))
    }
}
