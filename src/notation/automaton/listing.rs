//! What has been read so far, and which state the next items belong to.

use super::lanes::Lane;
use crate::grammar::Symbol;
use crate::notation::answers::{Doubt, ItemCore, StatedItem};
use crate::notation::items::Owed;
use crate::notation::lexicon::{Lexicon, excerpt};

/// A transition with the label at its other end.
#[derive(Clone, Debug)]
pub(super) struct Way {
    pub label: String,
    pub symbol: Symbol,
    pub line: usize,
}

/// One mention of a state, such as `I3 = GOTO(I0, a) = closure({…}) = {…}`. Any part may be missing.
#[derive(Debug, Default)]
pub(super) struct Listing {
    pub labels: Vec<String>,
    pub line: usize,
    pub ways_in: Vec<Way>,
    pub ways_out: Vec<Way>,
    /// The argument of `closure`, which counts only where the state's items are given nowhere.
    pub working: Vec<StatedItem>,
    pub items: Vec<StatedItem>,
    /// Its label led into a sentence, so its items may be only those that the sentence is about.
    pub in_prose: bool,
}

impl Listing {
    pub fn is_bare(&self) -> bool {
        self.items.is_empty() && self.working.is_empty() && self.ways_in.is_empty()
    }
}

pub(super) struct Reader<'a> {
    pub lexicon: &'a Lexicon,
    pub k: usize,
    pub listings: Vec<Listing>,
    pub unread: Vec<Doubt>,
    pub skipped: Vec<Doubt>,
    pub line: usize,
    /// The listing that items go to.
    pub current: Option<usize>,
    /// The listing that a transition with no source leaves.
    pub source: Option<usize>,
    pub lanes: Vec<Lane>,
    pub owed: Owed,
    /// The last phrase was an equals sign.
    pub equated: bool,
    pub in_closure: bool,
    /// States go by names such as `I3`, so a bare number before an item only numbers the item.
    pub named_states: bool,
    pub after_blank: bool,
}

impl<'a> Reader<'a> {
    pub fn new(lexicon: &'a Lexicon, k: usize) -> Self {
        Self {
            lexicon,
            k,
            listings: Vec::new(),
            unread: Vec::new(),
            skipped: Vec::new(),
            line: 0,
            current: None,
            source: None,
            lanes: Vec::new(),
            owed: Owed::new(),
            equated: false,
            in_closure: false,
            named_states: false,
            after_blank: false,
        }
    }

    pub fn listing(&self) -> Option<&Listing> {
        self.listings.get(self.current?)
    }

    /// The current listing, or a new one where there is none.
    pub fn listing_mut(&mut self) -> &mut Listing {
        let current = self.current.unwrap_or_else(|| self.open());
        &mut self.listings[current]
    }

    pub fn open(&mut self) -> usize {
        self.listings.push(Listing { line: self.line, ..Listing::default() });
        self.resume(Some(self.listings.len() - 1));
        self.listings.len() - 1
    }

    pub fn open_labelled(&mut self, label: &str) {
        self.source = Some(self.open());
        self.listing_mut().labels.push(label.to_owned());
    }

    pub fn resume(&mut self, listing: Option<usize>) {
        if self.current != listing {
            self.current = listing;
            self.owed.clear();
            (self.equated, self.in_closure) = (false, false);
        }
    }

    pub fn way(&self, label: &str, symbol: Symbol) -> Way {
        Way { label: label.to_owned(), symbol, line: self.line }
    }

    pub fn add_items(&mut self, items: Vec<StatedItem>) {
        let (in_closure, equated) = (self.in_closure, self.equated);
        let listing = self.listing_mut();
        if in_closure {
            listing.working.extend(items);
        } else {
            // In `{kernel} = {all}` the last set counts.
            if equated && !listing.items.is_empty() {
                listing.working = std::mem::take(&mut listing.items);
            }
            listing.items.extend(items);
        }
        self.named_states = self.has_named_states();
        self.in_closure &= !self.owed.is_empty();
        self.source = self.current;
    }

    pub fn has_named_states(&self) -> bool {
        self.named_states
            || self
                .listing()
                .is_some_and(|it| it.labels.iter().any(|label| label.contains(char::is_alphabetic)))
    }

    /// A transition that names both its ends leaves the current listing as it is.
    pub fn add_transition(&mut self, from: &str, symbol: Symbol, target: &str) {
        let ways_out = vec![self.way(target, symbol)];
        self.listings.push(Listing {
            labels: vec![from.to_owned()],
            line: self.line,
            ways_out,
            ..Listing::default()
        });
    }

    /// A transition out of the state being listed. Says whether there is such a state and symbol.
    pub fn add_way_out(&mut self, symbol: Option<Symbol>, target: &str) -> bool {
        let Some(source) = self.source else { return false };
        let after_dot = || match self.listings[source].items.last()?.core {
            ItemCore::Known(item) => item.next(self.lexicon.grammar()),
            ItemCore::PastEnd | ItemCore::Impossible => None,
        };
        let Some(symbol) = symbol.or_else(after_dot) else { return false };
        let way = self.way(target, symbol);
        self.listings[source].ways_out.push(way);
        true
    }

    pub fn skip(&mut self, text: &str) {
        let message = format!(
            "`{}` was not read as part of a state; write items under `I0:` and transitions as `on a goto I1`",
            excerpt(text)
        );
        self.skipped.push(Doubt::new(self.line, message));
    }
}
