//! `automaton`: the item sets of an LR method, and the transitions between them.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::Deserialize;

use super::{Flaw, Kind, Setting, TWO_READINGS, Task};
use crate::analysis::class::{Class, LrMethod};
use crate::marking::Marked;
use crate::marking::automaton::{self, AutomatonReference, Demands};
use crate::marking::carry::Earlier;
use crate::marking::exhibit::Diagram;
use crate::marking::sketch;
use crate::notation;
use crate::notation::answers::{AutomatonAnswer, Read};
use crate::notation::lexicon::Lexicon;
use crate::notation::passage::Passage;

#[derive(Deserialize, JsonSchema)]
pub(crate) struct Keys {
    /// `LR(k)`, `SLR(k)` or `LALR(k)`. The items of LR(0) and SLR need no lookaheads.
    method: Class,
    /// `"all"` (the default), or `"kernel"` if the items that closure adds may be left out.
    items: Option<Items>,
    /// Whether the transitions are needed. The default is true.
    transitions: Option<bool>,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Items {
    All,
    Kernel,
}

struct AutomatonTask {
    lexicon: Lexicon,
    demands: Demands,
    reference: AutomatonReference,
}

impl Kind for Keys {
    fn prepare(&self, setting: &Setting) -> Result<Box<dyn Task>, Flaw> {
        let (grammar, class) = (setting.grammar()?, self.method);
        if class.lr_method().is_none() {
            return Err(Flaw::at(
                "method",
                format!("{class} has no item automaton; write LR(k), SLR(k) or LALR(k)"),
            ));
        }
        let closure = self.items != Some(Items::Kernel);
        let demands = Demands { class, closure, transitions: self.transitions.unwrap_or(true) };
        Ok(Box::new(AutomatonTask {
            lexicon: Lexicon::new(Arc::clone(grammar), Arc::clone(setting.vocabulary)),
            demands,
            reference: AutomatonReference::new(Arc::clone(grammar), demands, setting.budget)?,
        }))
    }
}

impl AutomatonTask {
    fn read(&self, answer: &Passage) -> Read<AutomatonAnswer> {
        let class = self.demands.class;
        // SLR items have no lookaheads, so a comma in one is a terminal.
        let k = if class.lr_method() == Some(LrMethod::Slr) { 0 } else { class.k };
        notation::automaton::read(answer, &self.lexicon, k)
    }
}

impl Task for AutomatonTask {
    fn prompt(&self) -> String {
        let Demands { class, closure, transitions } = self.demands;
        let lookaheads = if self.demands.k() > 0 { " with their lookaheads" } else { "" };
        let transitions = if transitions { ", and the transitions between them" } else { "" };
        let kernels = if closure { "" } else { " The kernel of each set will do." };
        format!("Give the {class} item sets{lookaheads}{transitions}.{kernels}")
    }

    fn blank(&self) -> Passage {
        let item = if self.demands.k() > 0 { "[A -> x . y, a/b]" } else { "A -> x . y" };
        let transition = if self.demands.transitions { ", then transitions like: on y goto I1" } else { "" };
        Passage::of_lines([format!("I0:  // under each state, one item a line like {item}{transition}")])
    }

    fn solution(&self) -> Passage {
        Passage::of_lines(self.reference.lines())
    }

    fn mark(&self, answer: &Passage, earlier: &Earlier) -> Marked {
        Marked::of(self.read(answer), |own| self.reference.mark(own, earlier))
    }

    fn as_read(&self, answer: &Passage) -> Passage {
        Passage::of_lines(automaton::as_lines(&self.read(answer).answer, self.lexicon.grammar()))
    }

    fn sketch(&self, answer: &Passage) -> Option<Diagram> {
        Some(sketch::of_automaton(&self.read(answer).answer, self.lexicon.grammar()))
    }

    fn warnings(&self) -> Vec<String> {
        self.reference.has_two_readings().then(|| TWO_READINGS.to_owned()).into_iter().collect()
    }
}
