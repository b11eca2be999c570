//! A quick guess at whether a symbol of one grammar derives every word of a sentential form of another.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::words::Words;
use crate::analysis::transform::{Body, Rules};
use crate::analysis::{Budget, TooLarge};
use crate::grammar::Symbol;

/// Longer words are not tried, which also bounds the recursion.
const MAX_LENGTH: usize = 40;

/// Symbols of the outer grammar, in order.
type Symbols = Rc<[Symbol]>;

pub(super) struct Trial<'a> {
    inner: &'a Rules,
    /// By inner nonterminal, unless it is too long.
    shortest: Vec<Option<Body>>,
    /// The heads of the outer rules by the first symbol of their bodies, each with the second if there is one.
    starting_with: FxHashMap<Symbol, Vec<(Symbol, Option<Symbol>)>>,
    by_word: FxHashMap<Body, Symbols>,
    by_form: FxHashMap<Body, Symbols>,
    budget: &'a Budget,
}

impl<'a> Trial<'a> {
    /// Neither grammar has ε-rules or unit rules, and no body of `outer` is longer than two symbols.
    pub fn new(
        inner: &'a Rules,
        outer: &Rules,
        terminal_count: usize,
        budget: &'a Budget,
    ) -> Result<Self, TooLarge> {
        let mut words = Words::new(inner, terminal_count, 1, budget)?;
        let mut shortest = vec![None; inner.count()];
        for id in inner.ids() {
            if let Some(length) = words.shortest(id).filter(|&length| length <= words.max_length()) {
                let spelt =
                    words.of(id.into(), length, budget)?.first().map(|&word| words.unpacked(word, length));
                shortest[id.index()] = spelt.map(|word| word.into_iter().map(Symbol::from).collect());
            }
        }
        let mut starting_with: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for (head, body) in outer.all() {
            starting_with.entry(body[0]).or_default().push((head.into(), body.get(1).copied()));
        }
        let (by_word, by_form) = Default::default();
        Ok(Self { inner, shortest, starting_with, by_word, by_form, budget })
    }

    /// Whether `target` derives a shortest word of the form for each body of each of its nonterminals.
    pub fn passes(&mut self, form: &[Symbol], target: Symbol) -> Result<bool, TooLarge> {
        self.budget.spend(1)?;
        // The shortest word alone turns most goals down.
        let Some(word) = self.shortest_word(form) else { return Ok(true) };
        if !self.deriving(&word)?.contains(&target) {
            return Ok(false);
        }
        if !self.by_form.contains_key(form) {
            let mut symbols = self.deriving(&word)?.to_vec();
            for (place, symbol) in form.iter().enumerate() {
                for body in symbol.nonterminal().map_or(&[][..], |id| self.inner.bodies(id)) {
                    let expanded = [&form[..place], body, &form[place + 1..]].concat();
                    if let Some(word) = self.shortest_word(&expanded).filter(|_| !symbols.is_empty()) {
                        let deriving = self.deriving(&word)?;
                        symbols.retain(|symbol| deriving.binary_search(symbol).is_ok());
                    }
                }
            }
            self.by_form.insert(form.to_vec(), symbols.into());
        }
        Ok(self.by_form[form].contains(&target))
    }

    fn shortest_word(&self, form: &[Symbol]) -> Option<Body> {
        let mut word = Body::new();
        for &symbol in form {
            match symbol.nonterminal() {
                Some(id) => word.extend(self.shortest[id.index()].as_ref()?),
                None => word.push(symbol),
            }
        }
        (word.len() <= MAX_LENGTH).then_some(word)
    }

    /// The symbols that derive a word, by CYK with one table for all words.
    fn deriving(&mut self, word: &[Symbol]) -> Result<Symbols, TooLarge> {
        self.budget.spend(1)?;
        if let Some(symbols) = self.by_word.get(word) {
            return Ok(Rc::clone(symbols));
        }
        let mut symbols = Vec::new();
        if let &[terminal] = word {
            let rules = self.starting_with.get(&terminal).into_iter().flatten();
            symbols.extend(rules.filter(|rule| rule.1.is_none()).map(|rule| rule.0).chain([terminal]));
        }
        for place in 1..word.len() {
            let fronts = self.deriving(&word[..place])?;
            if fronts.is_empty() {
                continue;
            }
            let backs = self.deriving(&word[place..])?;
            for rules in fronts.iter().filter_map(|front| self.starting_with.get(front)) {
                self.budget.spend(rules.len().div_ceil(8))?;
                let fits = |second: Symbol| backs.binary_search(&second).is_ok();
                symbols.extend(rules.iter().filter(|rule| rule.1.is_some_and(fits)).map(|rule| rule.0));
            }
        }
        symbols.sort_unstable();
        symbols.dedup();
        Ok(Rc::clone(self.by_word.entry(word.to_vec()).or_insert(symbols.into())))
    }
}
