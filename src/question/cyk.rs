//! `cyk`: the CYK table for a word, and the verdict.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::Deserialize;

use super::{Flaw, Kind, Setting, Task};
use crate::analysis::cyk::{Cells, unfit_rule};
use crate::marking::Marked;
use crate::marking::carry::Earlier;
use crate::marking::cyk::CykReference;
use crate::notation::cyk;
use crate::notation::glyphs::fold;
use crate::notation::lexicon::Lexicon;
use crate::notation::passage::{Grid, Passage};

const MAX_LENGTH: usize = 30;

#[derive(Deserialize, JsonSchema)]
pub(crate) struct Keys {
    /// The word.
    input: String,
}

struct CykTask {
    lexicon: Lexicon,
    reference: CykReference,
}

impl Kind for Keys {
    fn prepare(&self, setting: &Setting) -> Result<Box<dyn Task>, Flaw> {
        let grammar = setting.grammar()?;
        if let Some(rule) = unfit_rule(grammar) {
            let rule = grammar.show_rule(rule);
            return Err(Flaw::at(
                "kind",
                format!("CYK needs Chomsky normal form, which {rule} is not in; rewrite the grammar first"),
            ));
        }
        let lexicon = Lexicon::new(Arc::clone(grammar), Arc::clone(setting.vocabulary));
        let word = lexicon
            .terminals(&fold(&self.input))
            .map_err(|unknown| Flaw::at("input", unknown.to_string()))?;
        if !(1..=MAX_LENGTH).contains(&word.len()) {
            return Err(Flaw::at("input", format!("give a word of 1 to {MAX_LENGTH} terminals")));
        }
        setting.budget.spend(grammar.rule_count() * word.len().pow(3) / 6)?;
        Ok(Box::new(CykTask { lexicon, reference: CykReference::new(Arc::clone(grammar), word) }))
    }
}

impl CykTask {
    fn written(&self, cells: Option<&Cells>, verdict: Option<bool>) -> Passage {
        let mut passage = Passage::of_grid(self.reference.grid(cells));
        passage.push_line("");
        passage.push_line(format!("answer: {}", verdict.map_or("", |yes| if yes { "yes" } else { "no" })));
        passage
    }
}

impl Task for CykTask {
    fn prompt(&self) -> String {
        let word = self.lexicon.grammar().show_string(&self.reference.word);
        format!("Give the CYK table for `{word}`, and say whether the word is in the language.")
    }

    fn blank(&self) -> Passage {
        self.written(None, None)
    }

    fn solution(&self) -> Passage {
        let cells = &self.reference.cells;
        self.written(Some(cells), Some(self.reference.accepts(cells)))
    }

    fn mark(&self, answer: &Passage, _: &Earlier) -> Marked {
        Marked::of(cyk::read(answer, &self.lexicon, &self.reference.word), |own| self.reference.mark(own))
    }

    fn as_read(&self, answer: &Passage) -> Passage {
        let own = cyk::read(answer, &self.lexicon, &self.reference.word).answer;
        self.written(self.reference.meant(&own), own.verdict)
    }

    fn reference_grid(&self) -> Option<Grid> {
        Some(self.reference.grid(Some(&self.reference.cells)))
    }
}
