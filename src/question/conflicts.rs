//! `conflicts`: every conflict of a method, each with its type.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::Deserialize;

use super::{Flaw, Kind, Setting, Task, classify};
use crate::analysis::class::Class;
use crate::marking::Marked;
use crate::marking::carry::Earlier;
use crate::marking::verdict::conflicts::{ConflictsReference, show_types};
use crate::notation::drills::conflicts;
use crate::notation::lexicon::Lexicon;
use crate::notation::passage::{Grid, Passage};

#[derive(Deserialize, JsonSchema)]
pub(crate) struct Keys {
    /// `LL(k)`, `LR(k)`, `SLR(k)` or `LALR(k)`.
    #[serde(alias = "class")]
    method: Class,
}

struct ConflictsTask {
    lexicon: Lexicon,
    class: Class,
    reference: ConflictsReference,
}

impl Kind for Keys {
    fn prepare(&self, setting: &Setting) -> Result<Box<dyn Task>, Flaw> {
        let grammar = setting.grammar()?;
        Ok(Box::new(ConflictsTask {
            lexicon: Lexicon::new(Arc::clone(grammar), Arc::clone(setting.vocabulary)),
            class: self.method,
            reference: ConflictsReference::new(Arc::clone(grammar), self.method, setting.budget)?,
        }))
    }
}

impl ConflictsTask {
    /// A grid of place, lookahead and type. Without lookahead, it has no column for one.
    fn grid(&self, rows: impl Iterator<Item = [String; 3]>) -> Passage {
        let place = if self.class.lr_method().is_some() { "state or prefix" } else { "nonterminal" };
        let cut = |[place, lookahead, kind]: [String; 3]| {
            if self.class.k == 0 { vec![place, kind] } else { vec![place, lookahead, kind] }
        };
        let header = [place, "lookahead", "type"].map(str::to_owned);
        Passage::of_grid(Grid::of([header].into_iter().chain(rows).map(cut)))
    }
}

impl Task for ConflictsTask {
    fn prompt(&self) -> String {
        let lookahead = if self.class.k == 0 { "" } else { ", its lookahead" };
        let how = match self.class.lr_method() {
            Some(_) => format!(
                "its state{lookahead} and its type (shift/reduce or reduce/reduce). Name a state by a viable \
                 prefix that reaches it, or by its label in the answer that this builds on"
            ),
            None => format!("its nonterminal{lookahead} and its type (FIRST/FIRST or FIRST/FOLLOW)"),
        };
        format!("List every conflict of the {} table, with {how}. Write none if there is none.", self.class)
    }

    fn blank(&self) -> Passage {
        self.grid([Default::default()].into_iter())
    }

    fn solution(&self) -> Passage {
        if self.reference.list().is_empty() {
            return Passage::of_lines(["none".to_owned()]);
        }
        self.grid(self.reference.list().iter().map(|cell| {
            let lookahead = cell.lookahead.map(|column| column.show(self.lexicon.grammar()));
            let place = if self.class.lr_method().is_some() {
                format!("after {}", cell.name)
            } else {
                cell.name.clone()
            };
            [place, lookahead.unwrap_or_default(), cell.usual_type()]
        }))
    }

    fn mark(&self, answer: &Passage, earlier: &Earlier) -> Marked {
        let read = conflicts::read(answer, &self.lexicon, self.class);
        if read.answer.is_empty() && !read.unread.is_empty() {
            return Marked { review: read.unread, ..Marked::default() };
        }
        Marked::of_fallible(read, |stated| self.reference.mark(stated, earlier))
    }

    fn as_read(&self, answer: &Passage) -> Passage {
        let stated = conflicts::read(answer, &self.lexicon, self.class).answer;
        let line = |one: &conflicts::StatedConflict| {
            format!("{}: {}", one.place.show_place(self.lexicon.grammar()), show_types(&one.types))
        };
        Passage::of_lines(stated.iter().map(line))
    }

    fn warnings(&self) -> Vec<String> {
        classify::warnings(self.reference.class())
    }
}
