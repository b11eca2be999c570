//! `sets`: nullable, FIRST, FOLLOW and predict sets.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::Deserialize;

use super::{Flaw, Kind, Setting, TWO_READINGS, Task, listed};
use crate::analysis::lookahead::MAX_K;
use crate::grammar::{Grammar, Symbol};
use crate::marking::Marked;
use crate::marking::carry::Earlier;
use crate::marking::sets::SetsReference;
use crate::marking::sets::slot::{Slot, alone};
use crate::notation::glyphs::fold;
use crate::notation::lexicon::Lexicon;
use crate::notation::passage::{Grid, Passage};
use crate::notation::sets::{self, Asked};

#[derive(Deserialize, JsonSchema)]
pub(crate) struct Keys {
    /// Which sets. The default is first and follow.
    ask: Option<Vec<Ask>>,
    /// The length of the lookahead. The default is 1.
    k: Option<usize>,
    /// Strings of symbols whose sets are wanted. The default is every nonterminal.
    of: Option<Vec<String>>,
    /// Whether FIRST must hold ε. The default is true.
    epsilon: Option<bool>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Ask {
    #[serde(alias = "NULLABLE")]
    Nullable,
    #[serde(alias = "FIRST")]
    First,
    #[serde(alias = "FOLLOW")]
    Follow,
    #[serde(alias = "PREDICT")]
    Predict,
}

struct SetsTask {
    lexicon: Lexicon,
    asked: Asked,
    prompt: String,
    reference: SetsReference,
}

impl Kind for Keys {
    fn prepare(&self, setting: &Setting) -> Result<Box<dyn Task>, Flaw> {
        let grammar = setting.grammar()?;
        let lexicon = Lexicon::new(Arc::clone(grammar), Arc::clone(setting.vocabulary));
        let k = self.k.unwrap_or(1);
        if k > MAX_K {
            return Err(Flaw::at("k", format!("this is past the limit of k = {MAX_K}; use a smaller k")));
        }
        let mut asks = self.ask.clone().unwrap_or(vec![Ask::First, Ask::Follow]);
        asks.sort_unstable();
        asks.dedup();
        let subjects = self.subjects(&lexicon)?;
        let mut all = Vec::new();
        for ask in std::mem::take(&mut asks) {
            let wanted = slots(ask, &subjects, grammar);
            asks.extend((!wanted.is_empty()).then_some(ask));
            all.extend(wanted);
        }
        if all.is_empty() {
            return Err(Flaw::at(
                "ask",
                "this asks for no set; FOLLOW and predict need a nonterminal in `of`",
            ));
        }
        if k == 0 && asks.contains(&Ask::Nullable) {
            return Err(Flaw::at("k", "with k = 0, FIRST says nothing of nullability; ask for that apart"));
        }
        let [nullable, first, follow, predict] =
            [Ask::Nullable, Ask::First, Ask::Follow, Ask::Predict].map(|ask| asks.contains(&ask));
        Ok(Box::new(SetsTask {
            prompt: self.prompt(&asks, k),
            asked: Asked { k, nullable, first, follow, predict },
            reference: SetsReference::new(
                Arc::clone(grammar),
                all,
                k,
                self.epsilon.unwrap_or(true),
                setting.budget,
            )?,
            lexicon,
        }))
    }
}

impl Keys {
    fn subjects(&self, lexicon: &Lexicon) -> Result<Vec<Vec<Symbol>>, Flaw> {
        let grammar = lexicon.grammar();
        let Some(strings) = &self.of else {
            // The sets of an augmented grammar's start symbol are optional.
            let wanted =
                grammar.nonterminals().filter(|&id| id != grammar.goal() || grammar.nonterminal_count() == 1);
            return Ok(wanted.map(|id| vec![id.into()]).collect());
        };
        let mut subjects = Vec::new();
        for string in strings {
            let symbols =
                lexicon.symbols(&fold(string)).map_err(|unknown| Flaw::at("of", unknown.to_string()))?;
            if !subjects.contains(&symbols) {
                subjects.push(symbols);
            }
        }
        Ok(subjects)
    }

    fn prompt(&self, asks: &[Ask], k: usize) -> String {
        let k = if k == 1 { String::new() } else { format!("_{k}") };
        let name = |ask: &Ask| match ask {
            Ask::Nullable => "NULLABLE (yes or no)".to_owned(),
            Ask::First => format!("FIRST{k}"),
            Ask::Follow => format!("FOLLOW{k}"),
            Ask::Predict => format!("PREDICT{k}"),
        };
        let subjects = match (&self.of, asks) {
            (Some(strings), _) => listed(strings.iter().map(|string| format!("`{string}`"))),
            (None, [Ask::Predict]) => "each rule".to_owned(),
            (None, [.., Ask::Predict]) => "each nonterminal or rule".to_owned(),
            (None, _) => "each nonterminal".to_owned(),
        };
        format!("Give {} of {subjects}.", listed(asks.iter().map(name)))
    }
}

fn slots(ask: Ask, subjects: &[Vec<Symbol>], grammar: &Grammar) -> Vec<Slot> {
    let nonterminals = subjects.iter().filter_map(|string| alone(string));
    match ask {
        Ask::Nullable => subjects.iter().cloned().map(Slot::Nullable).collect(),
        Ask::First => subjects.iter().cloned().map(Slot::First).collect(),
        Ask::Follow => nonterminals.map(Slot::Follow).collect(),
        Ask::Predict => {
            nonterminals.flat_map(|id| grammar.rules_of(id)).copied().map(Slot::Predict).collect()
        }
    }
}

fn equations(sets: impl IntoIterator<Item = [String; 2]>) -> Passage {
    Passage::of_lines(sets.into_iter().map(|[name, value]| format!("{name} = {value}")))
}

impl Task for SetsTask {
    fn prompt(&self) -> String {
        self.prompt.clone()
    }

    fn blank(&self) -> Passage {
        equations(self.reference.solution().map(|[name, _]| [name, String::new()]))
    }

    fn solution(&self) -> Passage {
        equations(self.reference.solution())
    }

    fn mark(&self, answer: &Passage, earlier: &Earlier) -> Marked {
        let mut read = sets::read(answer, &self.lexicon, &self.asked);
        earlier.lend_numbering(&mut read.answer.numbering);
        Marked::of(read, |sets| self.reference.mark(sets, earlier))
    }

    fn as_read(&self, answer: &Passage) -> Passage {
        equations(self.reference.stated(&sets::read(answer, &self.lexicon, &self.asked).answer))
    }

    fn warnings(&self) -> Vec<String> {
        self.reference.has_two_readings().then(|| TWO_READINGS.to_owned()).into_iter().collect()
    }

    fn reference_grid(&self) -> Option<Grid> {
        let header = ["Set", "Value"].map(str::to_owned);
        Some(Grid::of([header].into_iter().chain(self.reference.solution()).map(Vec::from)))
    }
}
