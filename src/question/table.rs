//! `table`: an LL table, or an ACTION and GOTO table.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::Deserialize;

use super::{Flaw, Kind, Setting, TWO_READINGS, Task};
use crate::analysis::class::Class;
use crate::analysis::{Budget, TooLarge};
use crate::grammar::Grammar;
use crate::marking::Marked;
use crate::marking::carry::{Earlier, OwnNumbering, OwnTable};
use crate::marking::exhibit::Diagram;
use crate::marking::ll_table::LlTableReference;
use crate::marking::lr_table::{self, LrTableReference};
use crate::marking::sketch;
use crate::notation;
use crate::notation::lexicon::Lexicon;
use crate::notation::passage::{Grid, Passage};
use crate::notation::vocabulary::Vocabulary;

/// A table is written out with its blank cells, which no step of its construction counts.
const MAX_CELLS: usize = 2_000_000;

#[derive(Deserialize, JsonSchema)]
pub(crate) struct Keys {
    /// `LL(k)`, `LR(k)`, `SLR(k)` or `LALR(k)`.
    method: Class,
    /// Whether an LR table needs its GOTO part. The default is true.
    goto: Option<bool>,
}

pub(super) struct TableTask {
    lexicon: Lexicon,
    class: Class,
    options: Options,
    reference: Reference,
}

#[derive(Clone, Copy)]
pub(super) struct Options {
    pub with_goto: bool,
    pub use_precedence: bool,
}

enum Reference {
    Ll(LlTableReference),
    Lr(Box<LrTableReference>),
}

impl Kind for Keys {
    fn prepare(&self, setting: &Setting) -> Result<Box<dyn Task>, Flaw> {
        let grammar = setting.grammar()?;
        let options =
            Options { with_goto: self.goto.unwrap_or(true), use_precedence: grammar.has_precedence() };
        Ok(Box::new(TableTask::new(grammar, setting.vocabulary, self.method, options, setting.budget)?))
    }
}

impl TableTask {
    pub fn new(
        grammar: &Arc<Grammar>,
        vocabulary: &Arc<Vocabulary>,
        class: Class,
        options: Options,
        budget: &Budget,
    ) -> Result<Self, TooLarge> {
        let Options { with_goto, use_precedence } = options;
        let reference = match class.lr_method() {
            None => Reference::Ll(LlTableReference::new(Arc::clone(grammar), class, budget)?),
            Some(_) => Reference::Lr(Box::new(LrTableReference::new(
                Arc::clone(grammar),
                class,
                with_goto,
                use_precedence,
                budget,
            )?)),
        };
        let cells = match &reference {
            Reference::Ll(reference) => reference.cell_count(),
            Reference::Lr(reference) => reference.cell_count(),
        };
        if cells > MAX_CELLS {
            return Err(TooLarge { limit: MAX_CELLS, unit: "cells" });
        }
        Ok(Self {
            lexicon: Lexicon::new(Arc::clone(grammar), Arc::clone(vocabulary)),
            class,
            options,
            reference,
        })
    }

    fn grid(&self) -> Grid {
        match &self.reference {
            Reference::Ll(reference) => reference.grid(),
            Reference::Lr(reference) => reference.grid(),
        }
    }
}

impl Task for TableTask {
    fn prompt(&self) -> String {
        let class = self.class;
        if let Reference::Ll(_) = self.reference {
            return format!(
                "Give the {class} table, with rules or their numbers. Keep every rule of a conflict."
            );
        }
        let parts = if self.options.with_goto { "ACTION and GOTO" } else { "ACTION" };
        let conflicts = match self.options.use_precedence {
            true => "Resolve conflicts by the declared precedence.",
            false => "Keep every action of a conflict, as in s4/r2.",
        };
        format!("Give the {class} {parts} table, with a row for each state. {conflicts}")
    }

    fn blank(&self) -> Passage {
        Passage::of_grid(match &self.reference {
            Reference::Ll(reference) => reference.blank(),
            Reference::Lr(reference) => reference.blank(),
        })
    }

    fn solution(&self) -> Passage {
        Passage::of_grid(self.grid())
    }

    fn mark(&self, answer: &Passage, earlier: &Earlier) -> Marked {
        let (lexicon, k) = (&self.lexicon, self.class.k);
        let mut marked = match &self.reference {
            Reference::Ll(right) => {
                let mut read = notation::ll_table::read(answer, lexicon, k);
                earlier.lend_numbering(&mut read.answer.numbering);
                Marked::of(read, |own| right.mark(own, earlier))
            }
            Reference::Lr(right) => {
                let mut read = notation::lr_table::read(answer, lexicon, k);
                earlier.lend_numbering(&mut read.answer.numbering);
                Marked::of(read, |own| right.mark(own, earlier))
            }
        };
        // Nothing follows from a table that is worth nothing, unless it is that of another LR method.
        if marked.credit.share <= 0.0 && (marked.diagnoses.is_empty() || self.class.lr_method().is_none()) {
            marked.carries.retain(|carry| !carry.is::<OwnTable>() && !carry.is::<OwnNumbering>());
        }
        marked
    }

    fn as_read(&self, answer: &Passage) -> Passage {
        let (lexicon, k) = (&self.lexicon, self.class.k);
        Passage::of_grid(match &self.reference {
            Reference::Ll(reference) => {
                reference.as_grid(&notation::ll_table::read(answer, lexicon, k).answer)
            }
            Reference::Lr(_) => {
                lr_table::as_grid(&notation::lr_table::read(answer, lexicon, k).answer, lexicon.grammar())
            }
        })
    }

    fn sketch(&self, answer: &Passage) -> Option<Diagram> {
        let Reference::Lr(_) = self.reference else { return None };
        let own = notation::lr_table::read(answer, &self.lexicon, self.class.k).answer;
        Some(sketch::of_table(&own, self.lexicon.grammar()))
    }

    fn warnings(&self) -> Vec<String> {
        let has_two = match &self.reference {
            Reference::Ll(reference) => reference.has_two_readings(),
            Reference::Lr(reference) => reference.has_two_readings(),
        };
        has_two.then(|| TWO_READINGS.to_owned()).into_iter().collect()
    }

    fn reference_grid(&self) -> Option<Grid> {
        Some(self.grid())
    }
}
