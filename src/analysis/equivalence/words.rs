//! The words of each nonterminal, length by length.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::analysis::transform::{Rules, shortest_length};
use crate::analysis::{Budget, TooLarge};
use crate::grammar::{NonterminalId, Symbol, TerminalId};

/// A word of a known length, a few bits to each terminal, so that concatenation is a shift.
pub(super) type Packed = u128;

/// Longer words teach nothing that sampling does not.
const MAX_LENGTH: usize = 40;

pub(super) struct Words {
    /// Every body is one terminal or two symbols.
    rules: Rc<Rules>,
    shortest: Vec<Option<usize>>,
    pub has_epsilon: bool,
    bits: usize,
    /// How many words of each length are kept, the alphabetically first.
    keep: usize,
    known: FxHashMap<(Symbol, usize), Rc<[Packed]>>,
}

impl Words {
    pub fn new(rules: &Rules, terminal_count: usize, keep: usize, budget: &Budget) -> Result<Self, TooLarge> {
        let mut rules = rules.clone();
        rules.shorten_bodies(budget)?;
        let has_epsilon = rules.make_proper(budget)?;
        Ok(Self {
            shortest: rules.shortest_lengths(budget)?,
            rules: Rc::new(rules),
            has_epsilon,
            bits: terminal_count.max(2).next_power_of_two().ilog2() as usize,
            keep,
            known: FxHashMap::default(),
        })
    }

    pub fn max_length(&self) -> usize {
        MAX_LENGTH.min(Packed::BITS as usize / self.bits)
    }

    /// The length of a shortest word other than ε.
    pub fn shortest(&self, id: NonterminalId) -> Option<usize> {
        self.shortest[id.index()]
    }

    pub fn of_start(&mut self, length: usize, budget: &Budget) -> Result<Rc<[Packed]>, TooLarge> {
        self.of(self.rules.start.into(), length, budget)
    }

    /// In alphabetical order, for a length from 1 to [`Self::max_length`], which also bounds the recursion.
    pub fn of(&mut self, symbol: Symbol, length: usize, budget: &Budget) -> Result<Rc<[Packed]>, TooLarge> {
        if let Some(words) = self.known.get(&(symbol, length)) {
            return Ok(Rc::clone(words));
        }
        let mut words = Vec::new();
        match symbol {
            Symbol::Terminal(id) => words.extend((length == 1).then_some(id.index() as Packed)),
            Symbol::Nonterminal(id) => {
                for body in Rc::clone(&self.rules).bodies(id) {
                    match body[..] {
                        [first, second] => self.concatenate(first, second, length, &mut words, budget)?,
                        _ => words.extend(self.of(body[0], length, budget)?.iter()),
                    }
                }
            }
        }
        words.sort_unstable();
        words.dedup();
        words.truncate(self.keep);
        Ok(Rc::clone(self.known.entry((symbol, length)).or_insert(words.into())))
    }

    fn concatenate(
        &mut self,
        first: Symbol,
        second: Symbol,
        length: usize,
        words: &mut Vec<Packed>,
        budget: &Budget,
    ) -> Result<(), TooLarge> {
        let range = |symbol: Symbol| {
            let least = shortest_length(&[symbol], &self.shortest).unwrap_or(length);
            (least, if symbol.terminal().is_some() { 1 } else { length })
        };
        let ((first_least, first_most), (second_least, second_most)) = (range(first), range(second));
        for cut in first_least.max(length - second_most)..=first_most.min(length.saturating_sub(second_least))
        {
            budget.spend(1)?;
            let heads = self.of(first, cut, budget)?;
            if heads.is_empty() {
                continue;
            }
            let tails = self.of(second, length - cut, budget)?;
            budget.spend(heads.len().saturating_mul(tails.len()).min(self.keep))?;
            let shift = (length - cut) * self.bits;
            let joined = heads.iter().flat_map(|head| tails.iter().map(move |tail| head << shift | tail));
            words.extend(joined.take(self.keep));
        }
        Ok(())
    }

    pub fn unpacked(&self, word: Packed, length: usize) -> Vec<TerminalId> {
        let terminal =
            |place: usize| TerminalId::new((word >> (place * self.bits)) as usize % (1 << self.bits));
        (0..length).rev().map(terminal).collect()
    }
}
