//! Strings of at most k terminals, and sets of them.

use smallvec::SmallVec;

use super::{Budget, TooLarge};
use crate::grammar::{Grammar, TerminalId};

/// The longest lookahead that a question may ask for.
pub(crate) const MAX_K: usize = 6;

/// One more than [`MAX_K`], so that a student's overlong string stays distinct from every right one.
const CAPACITY: usize = MAX_K + 1;

/// A string of at most k terminals. Nothing follows an end marker.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Lookahead {
    symbols: [TerminalId; CAPACITY],
    len: u8,
}

impl Lookahead {
    pub const EMPTY: Self = Self { symbols: [TerminalId::END; CAPACITY], len: 0 };
    pub const END: Self = Self { symbols: [TerminalId::END; CAPACITY], len: 1 };

    /// Drops what follows an end marker, so padding with `$` makes no difference.
    pub fn new(terminals: &[TerminalId]) -> Self {
        Self::EMPTY.extended(terminals, CAPACITY)
    }

    pub fn single(terminal: TerminalId) -> Self {
        Self::new(&[terminal])
    }

    /// What follows the whole input: `$`, or nothing when k is 0.
    pub fn end(k: usize) -> Self {
        if k == 0 { Self::EMPTY } else { Self::END }
    }

    pub fn terminals(&self) -> &[TerminalId] {
        &self.symbols[..usize::from(self.len)]
    }

    pub fn first(&self) -> Option<TerminalId> {
        self.terminals().first().copied()
    }

    /// Whether nothing more can be appended.
    pub fn is_full(&self, k: usize) -> bool {
        usize::from(self.len) >= k || self.ends_input()
    }

    pub fn ends_input(&self) -> bool {
        self.terminals().last() == Some(&TerminalId::END)
    }

    /// This string and then `tail`, cut to k symbols.
    pub fn extended(mut self, tail: &[TerminalId], k: usize) -> Self {
        for &terminal in tail {
            if self.is_full(k) {
                break;
            }
            self.symbols[usize::from(self.len)] = terminal;
            self.len += 1;
        }
        self
    }

    pub fn show(&self, grammar: &Grammar) -> String {
        grammar.show_string(self.terminals())
    }

    /// Orders as tables are printed: by the grammar's terminals, with `$` and ε last.
    pub fn display_order(&self) -> impl Ord + use<> {
        (self.len == 0, self.symbols.map(|terminal| terminal.index().wrapping_sub(1)))
    }
}

/// A set of lookaheads. ε and single terminals are bits, so that k ≤ 1 never touches a list.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct LookaheadSet {
    /// Bit 0 is ε and bit t + 1 is terminal t. The last word is never zero, so equal sets are `==`.
    bits: SmallVec<[u64; 2]>,
    /// Strings of two or more terminals, sorted.
    longer: Vec<Lookahead>,
}

fn bit_of(lookahead: Lookahead) -> Option<(usize, u64)> {
    let index = match lookahead.terminals() {
        [] => 0,
        [terminal] => terminal.index() + 1,
        _ => return None,
    };
    Some((index / 64, 1 << (index % 64)))
}

impl LookaheadSet {
    pub fn of(lookahead: Lookahead) -> Self {
        let mut set = Self::default();
        set.insert(lookahead);
        set
    }

    pub fn is_empty(&self) -> bool {
        self.bits.is_empty() && self.longer.is_empty()
    }

    pub fn len(&self) -> usize {
        self.bits.iter().map(|word| word.count_ones() as usize).sum::<usize>() + self.longer.len()
    }

    pub fn contains(&self, lookahead: Lookahead) -> bool {
        match bit_of(lookahead) {
            Some((word, bit)) => self.bits.get(word).is_some_and(|word| word & bit != 0),
            None => self.longer.binary_search(&lookahead).is_ok(),
        }
    }

    pub fn insert(&mut self, lookahead: Lookahead) {
        if let Some((word, bit)) = bit_of(lookahead) {
            if self.bits.len() <= word {
                self.bits.resize(word + 1, 0);
            }
            self.bits[word] |= bit;
        } else if let Err(place) = self.longer.binary_search(&lookahead) {
            self.longer.insert(place, lookahead);
        }
    }

    pub fn without(&self, lookahead: Lookahead) -> Self {
        let mut set = self.clone();
        match bit_of(lookahead) {
            Some((word, bit)) if word < set.bits.len() => set.bits[word] &= !bit,
            Some(_) => {}
            None => set.longer.retain(|&other| other != lookahead),
        }
        while set.bits.last() == Some(&0) {
            set.bits.pop();
        }
        set
    }

    /// Adds all of `other`, and says whether anything was new.
    pub fn union_with(&mut self, other: &Self) -> bool {
        if self.bits.len() < other.bits.len() {
            self.bits.resize(other.bits.len(), 0);
        }
        let mut new_bits = 0;
        for (mine, theirs) in self.bits.iter_mut().zip(&other.bits) {
            new_bits |= theirs & !*mine;
            *mine |= theirs;
        }
        let before = self.longer.len();
        if !other.longer.is_empty() {
            self.longer.extend_from_slice(&other.longer);
            // A stable sort merges two sorted runs in linear time.
            self.longer.sort();
            self.longer.dedup();
        }
        new_bits != 0 || self.longer.len() > before
    }

    pub fn intersects(&self, other: &Self) -> bool {
        self.bits.iter().zip(&other.bits).any(|(mine, theirs)| mine & theirs != 0)
            || self.longer.iter().any(|&lookahead| other.contains(lookahead))
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let mut bits: SmallVec<_> =
            self.bits.iter().zip(&other.bits).map(|(mine, theirs)| mine & theirs).collect();
        while bits.last() == Some(&0) {
            bits.pop();
        }
        Self { bits, longer: self.longer.iter().copied().filter(|&member| other.contains(member)).collect() }
    }

    pub fn iter(&self) -> impl Iterator<Item = Lookahead> + '_ {
        let short = self.bits.iter().enumerate().flat_map(|(index, &word)| {
            std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)))
                .take_while(|&rest| rest != 0)
                .map(move |rest| match index * 64 + rest.trailing_zeros() as usize {
                    0 => Lookahead::EMPTY,
                    bit => Lookahead::single(TerminalId::new(bit - 1)),
                })
        });
        short.chain(self.longer.iter().copied())
    }

    /// The members in the order that they are printed.
    pub fn sorted(&self) -> Vec<Lookahead> {
        let mut members: Vec<_> = self.iter().collect();
        members.sort_by_key(Lookahead::display_order);
        members
    }

    /// Whether some member is shorter than k and so takes more from what follows.
    pub fn is_open(&self, k: usize) -> bool {
        match k {
            0 => false,
            1 => self.contains(Lookahead::EMPTY),
            _ => self.iter().any(|lookahead| !lookahead.is_full(k)),
        }
    }

    /// Each member followed by each of `tail`, cut to k symbols.
    ///
    /// A full member stays even when `tail` is empty, as in the usual algorithm for FIRST.
    pub fn concat(&self, tail: &Self, k: usize, budget: &Budget) -> Result<Self, TooLarge> {
        if !self.is_open(k) {
            return Ok(self.clone());
        }
        if k == 1 {
            let mut result = self.without(Lookahead::EMPTY);
            result.union_with(tail);
            return Ok(result);
        }
        let mut strings = Vec::new();
        for head in self.iter() {
            if head.is_full(k) {
                strings.push(head);
            } else {
                // Weighted, since each string is also sorted and stored.
                budget.spend(tail.len() * 8)?;
                strings.extend(tail.iter().map(|rest| head.extended(rest.terminals(), k)));
            }
        }
        budget.spend(strings.len())?;
        Ok(strings.into_iter().collect())
    }

    /// `{ a, b, $ }`.
    pub fn show(&self, grammar: &Grammar) -> String {
        if self.is_empty() {
            return "{ }".to_owned();
        }
        format!("{{ {} }}", self.join(grammar, ", "))
    }

    pub fn join(&self, grammar: &Grammar, separator: &str) -> String {
        let members: Vec<_> = self.sorted().iter().map(|member| member.show(grammar)).collect();
        members.join(separator)
    }
}

impl FromIterator<Lookahead> for LookaheadSet {
    fn from_iter<I: IntoIterator<Item = Lookahead>>(members: I) -> Self {
        let mut set = Self::default();
        for member in members {
            if member.len < 2 {
                set.insert(member);
            } else {
                set.longer.push(member);
            }
        }
        set.longer.sort_unstable();
        set.longer.dedup();
        set
    }
}
