//! `items`: CLOSURE or GOTO of a given set of items.

use std::sync::Arc;

use schemars::JsonSchema;
use serde::Deserialize;

use super::texts::Texts;
use super::{Flaw, Kind, Setting, Task};
use crate::analysis::class::{Class, LrMethod};
use crate::analysis::item::Item;
use crate::analysis::lookahead::{Lookahead, LookaheadSet};
use crate::marking::Marked;
use crate::marking::carry::Earlier;
use crate::marking::drills::item_set::{self, ItemSetReference, Items};
use crate::notation::answers::{ItemCore, StatedItem};
use crate::notation::glyphs::fold;
use crate::notation::lexicon::Lexicon;
use crate::notation::passage::Passage;
use crate::notation::{drills, items};

#[derive(Deserialize, JsonSchema)]
pub(crate) struct Keys {
    /// `LR(k)`. The default is LR(0).
    method: Option<Class>,
    /// The given items. The default is the start item.
    #[serde(alias = "items", alias = "given")]
    of: Option<Texts>,
    /// The symbol of a GOTO. Without it, the closure is asked for.
    #[serde(alias = "symbol", alias = "goto")]
    on: Option<String>,
    /// `closure` or `goto`. It follows from `on`.
    ask: Option<Ask>,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Ask {
    #[serde(alias = "CLOSURE")]
    Closure,
    #[serde(alias = "GOTO")]
    Goto,
}

struct ItemsTask {
    lexicon: Lexicon,
    k: usize,
    reference: ItemSetReference,
}

impl Kind for Keys {
    fn prepare(&self, setting: &Setting) -> Result<Box<dyn Task>, Flaw> {
        let grammar = setting.grammar()?;
        let lexicon = Lexicon::new(Arc::clone(grammar), Arc::clone(setting.vocabulary));
        let k = match self.method.map(|class| (class.lr_method(), class.k)) {
            None | Some((Some(LrMethod::Slr), _)) => 0,
            Some((Some(LrMethod::Canonical), k)) => k,
            Some(_) => {
                return Err(Flaw::at(
                    "method",
                    "only LR(k) has items of its own; write \"LR(0)\" or \"LR(1)\"",
                ));
            }
        };
        let on = match (&self.on, self.ask) {
            (None, Some(Ask::Goto)) => return Err(Flaw::at("ask", "add the symbol of the GOTO, as `on`")),
            (Some(_), Some(Ask::Closure)) => {
                return Err(Flaw::at("on", "a closure has no symbol; remove this key"));
            }
            (None, _) => None,
            (Some(text), _) => {
                let unknown = || Flaw::at("on", format!("`{text}` is not a symbol of the grammar; name one"));
                Some(lexicon.symbol(&fold(text)).ok_or_else(unknown)?)
            }
        };
        let reference =
            ItemSetReference::new(Arc::clone(grammar), self.given(&lexicon, k)?, on, k, setting.budget)?;
        if reference.items().is_empty() {
            return Err(Flaw::at("on", "no item has its dot before this symbol; choose another"));
        }
        Ok(Box::new(ItemsTask { lexicon, k, reference }))
    }
}

impl Keys {
    fn given(&self, lexicon: &Lexicon, k: usize) -> Result<Items, Flaw> {
        let Some(texts) = &self.of else {
            return Ok(vec![(Item::start(lexicon.grammar()), LookaheadSet::of(Lookahead::end(k)))]);
        };
        let mut given = Items::new();
        for line in texts.all().iter().flat_map(|text| text.lines()).filter(|line| !line.trim().is_empty()) {
            for stated in
                items::read(&fold(line), 0, lexicon, k).map_err(|doubt| Flaw::at("of", doubt.message))?
            {
                let flaw = |fault: &str| Err(Flaw::at("of", format!("`{}` {fault}", stated.text)));
                match (stated.core, &stated.lookaheads, k) {
                    (ItemCore::Known(item), None, 0) => {
                        item_set::add(&mut given, item, &LookaheadSet::of(Lookahead::EMPTY))
                    }
                    (ItemCore::Known(_), Some(_), 0) => {
                        return flaw("has lookaheads; add `method = \"LR(1)\"`");
                    }
                    (ItemCore::Known(item), Some(set), _) if !set.is_empty() => {
                        item_set::add(&mut given, item, set)
                    }
                    (ItemCore::Known(_), ..) => return flaw("needs its lookaheads, as in `[A -> a . B, $]`"),
                    _ => return flaw("is no item of the grammar; write one of its rules, with one dot"),
                }
            }
        }
        if given.is_empty() { Err(Flaw::at("of", "the list is empty; give an item")) } else { Ok(given) }
    }
}

impl ItemsTask {
    fn shown(&self, items: &Items) -> Vec<String> {
        items.iter().map(|(item, lookaheads)| item.show_with(lookaheads, self.lexicon.grammar())).collect()
    }
}

impl Task for ItemsTask {
    fn prompt(&self) -> String {
        let set = format!("CLOSURE({{ {} }})", self.shown(&self.reference.given).join(", "));
        let asked = match self.reference.on {
            Some(on) => format!("GOTO({set}, {})", self.lexicon.grammar().show(on)),
            None => set,
        };
        format!("Give all the LR({}) items of {asked}.", self.k)
    }

    fn blank(&self) -> Passage {
        Passage::of_lines(["items:".to_owned()])
    }

    fn solution(&self) -> Passage {
        Passage::of_lines(self.shown(self.reference.items()))
    }

    fn mark(&self, answer: &Passage, earlier: &Earlier) -> Marked {
        Marked::of_fallible(drills::item_set::read(answer, &self.lexicon, self.k), |items| {
            self.reference.mark(items, earlier)
        })
    }

    fn as_read(&self, answer: &Passage) -> Passage {
        let items = drills::item_set::read(answer, &self.lexicon, self.k).answer;
        Passage::of_lines(items.iter().map(|item: &StatedItem| item.show(self.lexicon.grammar())))
    }

    fn warnings(&self) -> Vec<String> {
        let message = "the result hangs on whether the given items are closed first, or on useless symbols; \
                       both are accepted, but students may be confused";
        self.reference.has_two_results().then(|| message.to_owned()).into_iter().collect()
    }
}
