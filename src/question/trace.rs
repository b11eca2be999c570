//! `trace`: the steps of an LL or LR parser on one input.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::Deserialize;

use super::{Flaw, Kind, Setting, TWO_READINGS, Task};
use crate::analysis::class::Class;
use crate::grammar::TerminalId;
use crate::marking::Marked;
use crate::marking::carry::Earlier;
use crate::marking::trace::TraceReference;
use crate::notation::glyphs;
use crate::notation::lexicon::Lexicon;
use crate::notation::passage::{Grid, Passage};
use crate::notation::trace::Reader;

const LONGEST_INPUT: usize = 100;

#[derive(Deserialize, JsonSchema)]
pub(crate) struct Keys {
    /// `LL(k)`, `LR(k)`, `SLR(k)` or `LALR(k)`.
    method: Class,
    /// The terminals to parse, such as `id + id`. They need not be in the language.
    input: String,
}

struct TraceTask {
    lexicon: Lexicon,
    class: Class,
    input: String,
    reference: TraceReference,
}

impl Kind for Keys {
    fn prepare(&self, setting: &Setting) -> Result<Box<dyn Task>, Flaw> {
        let (grammar, class) = (setting.grammar()?, self.method);
        let lexicon = Lexicon::new(Arc::clone(grammar), Arc::clone(setting.vocabulary));
        let flaw = |message: String| Flaw::at("input", message);
        let mut input =
            lexicon.terminals(&glyphs::fold(&self.input)).map_err(|unknown| flaw(unknown.to_string()))?;
        input.pop_if(|last| *last == TerminalId::END);
        if input.contains(&TerminalId::END) {
            return Err(flaw("the end marker can only come last; remove it".to_owned()));
        }
        if input.len() > LONGEST_INPUT {
            return Err(flaw(format!(
                "the input has {} terminals; use at most {LONGEST_INPUT}",
                input.len()
            )));
        }
        let shown = grammar.show_string(&input);
        let reference = TraceReference::new(Arc::clone(grammar), class, input, setting.budget)?.ok_or_else(|| {
            flaw(format!("no run of the {class} parser on this input was found to end; remove the table's conflicts or left recursion, or shorten the input"))
        })?;
        Ok(Box::new(TraceTask { lexicon, class, input: shown, reference }))
    }
}

impl TraceTask {
    fn reader(&self) -> Reader<'_> {
        Reader { lexicon: &self.lexicon, is_lr: self.class.lr_method().is_some(), k: self.class.k }
    }
}

impl Task for TraceTask {
    fn prompt(&self) -> String {
        let (class, input) = (self.class, &self.input);
        let resolves = self.reader().is_lr && self.lexicon.grammar().has_precedence();
        let conflicts = if resolves { " Resolve conflicts by the declared precedence." } else { "" };
        format!(
            "Trace the {class} parser on `{input}`, with a row for each step, until it accepts or rejects.{conflicts}"
        )
    }

    fn blank(&self) -> Passage {
        Passage::of_grid(TraceReference::blank())
    }

    fn solution(&self) -> Passage {
        Passage::of_grid(self.reference.grid())
    }

    fn mark(&self, answer: &Passage, earlier: &Earlier) -> Marked {
        Marked::of(self.reader().read(answer), |own| self.reference.mark(own, earlier))
    }

    fn as_read(&self, answer: &Passage) -> Passage {
        let answer = self.reader().read(answer).answer;
        let header = answer.header.iter().map(|&title| title.to_owned()).collect();
        Passage::of_grid(Grid::of([header].into_iter().chain(answer.rows.into_iter().map(|row| row.cells))))
    }

    fn warnings(&self) -> Vec<String> {
        let conflict = self.reference.first_conflict().map(|step| {
            format!(
                "the run meets a conflict of the {} table at step {step}, so any choice that the table allows there is accepted; \
                 declare `precedence`, or choose another input or method",
                self.class
            )
        });
        conflict
            .into_iter()
            .chain(self.reference.has_two_readings().then(|| TWO_READINGS.to_owned()))
            .collect()
    }
}
