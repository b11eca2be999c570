//! `lookaheads`: the lookahead set of each reduce item, or the route to them by SLR.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::Deserialize;

use super::{Flaw, Kind, Setting, Task};
use crate::analysis::class::{Class, LrMethod};
use crate::marking::Marked;
use crate::marking::carry::Earlier;
use crate::marking::drills::lookaheads::LookaheadsReference;
use crate::marking::drills::split::{SplitReference, show_rule, show_symbol};
use crate::notation::drills::split::SplitAnswer;
use crate::notation::drills::{lookaheads, split};
use crate::notation::lexicon::Lexicon;
use crate::notation::passage::{Grid, Passage};

#[derive(Deserialize, JsonSchema)]
pub(crate) struct Keys {
    /// `LALR(k)`, `SLR(k)` or `LR(k)`. The default is LALR(1).
    method: Option<Class>,
    /// `items`, the default, or `split` for the grammar split by states and its FOLLOW sets.
    #[serde(default, alias = "route")]
    ask: Ask,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Ask {
    #[default]
    Items,
    #[serde(alias = "slr", alias = "SLR", alias = "lalr-by-slr")]
    Split,
}

struct ItemsTask {
    lexicon: Lexicon,
    class: Class,
    reference: LookaheadsReference,
}

struct SplitTask {
    lexicon: Lexicon,
    k: usize,
    reference: SplitReference,
}

impl Kind for Keys {
    fn prepare(&self, setting: &Setting) -> Result<Box<dyn Task>, Flaw> {
        let grammar = Arc::clone(setting.grammar()?);
        let lexicon = Lexicon::new(Arc::clone(&grammar), Arc::clone(setting.vocabulary));
        let class = self.method.unwrap_or(Class::lr(LrMethod::Lalr, 1));
        match (self.ask, class.lr_method(), class.k) {
            (_, None, _) | (.., 0) => {
                Err(Flaw::at("method", "this method has no items with lookaheads; write \"LALR(1)\""))
            }
            (Ask::Items, ..) => Ok(Box::new(ItemsTask {
                lexicon,
                class,
                reference: LookaheadsReference::new(grammar, class, setting.budget)?,
            })),
            (Ask::Split, Some(LrMethod::Lalr), k) => Ok(Box::new(SplitTask {
                lexicon,
                k,
                reference: SplitReference::new(grammar, k, setting.budget)?,
            })),
            (Ask::Split, ..) => {
                Err(Flaw::at("method", "the split grammar gives the lookaheads of LALR; write \"LALR(1)\""))
            }
        }
    }
}

fn grid(rows: impl Iterator<Item = [String; 3]>) -> Passage {
    let header = ["state or prefix", "item", "lookaheads"].map(str::to_owned);
    Passage::of_grid(Grid::of([header].into_iter().chain(rows).map(Vec::from)))
}

impl Task for ItemsTask {
    fn prompt(&self) -> String {
        format!(
            "Give the {} lookaheads of every reduce item. Name its state by a viable prefix that reaches it, \
             or by a label.",
            self.class
        )
    }

    fn blank(&self) -> Passage {
        grid([Default::default()].into_iter())
    }

    fn solution(&self) -> Passage {
        let grammar = self.lexicon.grammar();
        grid(self.reference.class.lr_readings().take(1).flat_map(|construction| {
            let prefixes = construction.automaton.shortest_prefixes();
            self.reference.reductions(construction).into_iter().map(move |one| {
                let prefix = grammar.show_string(&prefixes.of(one.state));
                [format!("after {prefix}"), one.item.show(grammar), one.lookaheads.show(grammar)]
            })
        }))
    }

    fn mark(&self, answer: &Passage, earlier: &Earlier) -> Marked {
        Marked::of(lookaheads::read(answer, &self.lexicon, self.class.k), |groups| {
            self.reference.mark(groups, earlier)
        })
    }

    fn as_read(&self, answer: &Passage) -> Passage {
        let (grammar, groups) =
            (self.lexicon.grammar(), lookaheads::read(answer, &self.lexicon, self.class.k).answer);
        let items = groups.iter().flat_map(|group| group.items.iter().map(move |item| (group, item)));
        Passage::of_lines(
            items.map(|(group, item)| format!("{}: {}", group.place.show_place(grammar), item.show(grammar))),
        )
    }
}

impl SplitTask {
    fn written(&self, answer: &SplitAnswer) -> Passage {
        let grammar = self.lexicon.grammar();
        let rules = answer.rules.iter().map(|(rule, _)| show_rule(grammar, rule));
        let sets = answer.follow.iter();
        let sets = sets.map(|(subject, set, _)| {
            format!("FOLLOW({}) = {}", show_symbol(grammar, subject), set.show(grammar))
        });
        Passage::of_lines(rules.chain(sets))
    }
}

impl Task for SplitTask {
    fn prompt(&self) -> String {
        format!(
            "Find the LALR({}) lookaheads by way of SLR. Split each nonterminal by the states of your LR(0) \
             automaton that it spans, as in Y_{{p-q}}, and give the rules and the FOLLOW sets of that grammar.",
            self.k
        )
    }

    fn blank(&self) -> Passage {
        Passage::of_lines(["rules:", "follow:"].map(str::to_owned))
    }

    fn solution(&self) -> Passage {
        self.written(&self.reference.solution())
    }

    fn mark(&self, answer: &Passage, earlier: &Earlier) -> Marked {
        Marked::of(split::read(answer, &self.lexicon, self.k), |answer| self.reference.mark(answer, earlier))
    }

    fn as_read(&self, answer: &Passage) -> Passage {
        self.written(&split::read(answer, &self.lexicon, self.k).answer)
    }
}
