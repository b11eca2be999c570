//! `symbols`: the nonterminals that are unproductive, unreachable, useless, left-recursive or nullable.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::Deserialize;

use super::texts::Texts;
use super::{Flaw, Kind, Setting, Task, listed};
use crate::analysis::property::Property;
use crate::grammar::NonterminalId;
use crate::marking::Marked;
use crate::marking::carry::Earlier;
use crate::marking::drills::symbols::{SymbolsReference, show_list};
use crate::notation::drills::symbols;
use crate::notation::lexicon::Lexicon;
use crate::notation::passage::Passage;

#[derive(Deserialize, JsonSchema)]
pub(crate) struct Keys {
    /// Any of `unproductive`, `unreachable`, `useless`, `left-recursive` and `nullable`.
    /// The default is the first two.
    ask: Option<Texts>,
}

struct SymbolsTask {
    lexicon: Lexicon,
    reference: SymbolsReference,
}

impl Keys {
    fn properties(&self) -> Result<Vec<Property>, Flaw> {
        let Some(names) = &self.ask else { return Ok(vec![Property::Unproductive, Property::Unreachable]) };
        let known = || listed(Property::ALL.map(|property| format!("`{property}`")));
        let mut asked = Vec::new();
        for name in names.all() {
            let Some((property, true, ["", ""])) = symbols::property_in(name.trim()) else {
                return Err(Flaw::at(
                    "ask",
                    format!("`{name}` cannot be asked for; choose from {}", known()),
                ));
            };
            asked.extend((!asked.contains(&property)).then_some(property));
        }
        if asked.is_empty() {
            Err(Flaw::at("ask", format!("the list is empty; choose from {}", known())))
        } else {
            Ok(asked)
        }
    }
}

impl Kind for Keys {
    fn prepare(&self, setting: &Setting) -> Result<Box<dyn Task>, Flaw> {
        let grammar = setting.grammar()?;
        Ok(Box::new(SymbolsTask {
            lexicon: Lexicon::new(Arc::clone(grammar), Arc::clone(setting.vocabulary)),
            reference: SymbolsReference::new(Arc::clone(grammar), self.properties()?),
        }))
    }

    fn expects_useless_symbols(&self) -> bool {
        let is_about_them =
            |property: &Property| !matches!(property, Property::LeftRecursive | Property::Nullable);
        self.properties().is_ok_and(|asked| asked.iter().any(is_about_them))
    }
}

impl SymbolsTask {
    fn line(&self, property: Property, members: &[NonterminalId]) -> String {
        format!("{property}: {}", show_list(self.lexicon.grammar(), members))
    }
}

impl Task for SymbolsTask {
    fn prompt(&self) -> String {
        let asked = listed(self.reference.asked.iter().map(|property| format!("the {property}")));
        format!("List {asked} nonterminals. Write none where there is none.")
    }

    fn blank(&self) -> Passage {
        Passage::of_lines(self.reference.asked.iter().map(|property| format!("{property}:")))
    }

    fn solution(&self) -> Passage {
        Passage::of_lines(self.reference.lists().map(|(property, members)| self.line(property, members)))
    }

    fn mark(&self, answer: &Passage, _: &Earlier) -> Marked {
        let read = symbols::read(answer, &self.lexicon, &self.reference.asked);
        Marked::of(read, |lists| self.reference.mark(lists))
    }

    fn as_read(&self, answer: &Passage) -> Passage {
        let lists = symbols::read(answer, &self.lexicon, &self.reference.asked).answer;
        let given = self.reference.asked.iter().zip(lists);
        Passage::of_lines(given.filter_map(|(&property, list)| Some(self.line(property, &list?.members))))
    }
}
