//! Earley's parser ("An efficient context-free parsing algorithm", 1970).
//!
//! It departs from the paper in keeping an item once for each way of deriving it, up to a cap.
//! Each copy points only at older ones, so a cycle in the grammar gives finite trees.

use super::ParseTree;
use crate::analysis::{Budget, TooLarge};
use crate::grammar::{Grammar, NonterminalId, RuleId, Symbol, TerminalId};

const NONE: u32 = u32::MAX;

/// The rules of one tree. Trees of ε can be exponentially large.
const MAX_TREE: usize = 5_000;

/// A rule with a dot in it.
#[derive(Clone, Copy, Debug)]
struct Dotted {
    rule: RuleId,
    head: NonterminalId,
    next: Option<Symbol>,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    dotted: u32,
    origin: u32,
    /// The entry with the dot one place to the left.
    before: u32,
    /// The completed entry that the dot moved over.
    child: u32,
    /// The next entry in the same list of `waiting` or `vanished`.
    link: u32,
}

/// The item sets of a string, which can grow and shrink at its end.
#[derive(Debug)]
pub(crate) struct Chart<'a> {
    grammar: &'a Grammar,
    most: u32,
    dotted: Vec<Dotted>,
    /// By rule, its first place in `dotted`.
    first_dotted: Vec<u32>,
    entries: Vec<Entry>,
    /// By set, its first entry.
    starts: Vec<usize>,
    word: Vec<TerminalId>,
    /// By set and nonterminal, the list of entries whose dot stands before it.
    waiting: Vec<u32>,
    /// By nonterminal, the list of its empty completions in the newest set.
    vanished: Vec<u32>,
    /// By origin and dotted rule or nonterminal: the stamp of the set last counted, and its copies there.
    copies: Vec<(u64, u32)>,
    stamp: u64,
}

impl<'a> Chart<'a> {
    /// The chart of the empty string. It tells apart up to `most` trees.
    pub fn new(grammar: &'a Grammar, most: usize, budget: &Budget) -> Result<Self, TooLarge> {
        Self::starting_from(grammar, &grammar.rule(grammar.start_rule()).body, most, budget)
    }

    /// Parses as if `form` were the body of the start rule.
    pub(super) fn starting_from(
        grammar: &'a Grammar,
        form: &[Symbol],
        most: usize,
        budget: &Budget,
    ) -> Result<Self, TooLarge> {
        let mut dotted = Vec::new();
        let mut first_dotted = Vec::with_capacity(grammar.rule_count());
        for (id, rule) in grammar.all_rules() {
            first_dotted.push(dotted.len() as u32);
            let body = if id == grammar.start_rule() { form } else { &rule.body };
            let nexts = body.iter().copied().map(Some).chain([None]);
            dotted.extend(nexts.map(|next| Dotted { rule: id, head: rule.head, next }));
        }
        let mut chart = Self {
            grammar,
            most: most.clamp(1, 1 << 16) as u32,
            dotted,
            first_dotted,
            entries: Vec::with_capacity(256),
            starts: Vec::new(),
            word: Vec::new(),
            waiting: Vec::new(),
            vanished: vec![NONE; grammar.nonterminal_count()],
            copies: Vec::new(),
            stamp: 0,
        };
        chart.open_set(budget)?;
        chart.predict(grammar.goal());
        chart.close_set(budget)?;
        Ok(chart)
    }

    /// The string read so far.
    pub fn word(&self) -> &[TerminalId] {
        &self.word
    }

    /// Whether the grammar derives `word`. The work for what it shares with the last word is kept,
    /// and the chart is left at the longest start of `word` that a sentential form begins with.
    pub fn accepts(&mut self, word: &[TerminalId], budget: &Budget) -> Result<bool, TooLarge> {
        let shared = self.word.iter().zip(word).take_while(|(old, new)| old == new).count();
        self.truncate(shared);
        for &terminal in &word[shared..] {
            if !self.push(terminal, budget)? {
                return Ok(false);
            }
        }
        Ok(self.tree_count() > 0)
    }

    /// Reads one more terminal, unless no sentential form goes on with it.
    pub fn push(&mut self, terminal: TerminalId, budget: &Budget) -> Result<bool, TooLarge> {
        let length = self.word.len();
        let grown = self.scan(terminal, budget);
        if grown != Ok(true) {
            self.truncate(length);
        }
        grown
    }

    /// Forgets all but the first `length` terminals.
    pub fn truncate(&mut self, length: usize) {
        if let Some(&end) = self.starts.get(length + 1) {
            self.entries.truncate(end);
            self.starts.truncate(length + 1);
            self.waiting.truncate((length + 1) * self.vanished.len());
            self.word.truncate(length);
        }
    }

    /// How many trees the string read so far has, up to the cap.
    pub fn tree_count(&self) -> usize {
        self.roots().count()
    }

    /// The trees of the string read so far, up to the cap.
    pub fn trees(&self, budget: &Budget) -> Result<Vec<ParseTree>, TooLarge> {
        self.roots().map(|root| self.unfold(root, budget)).collect()
    }

    fn newest(&self) -> std::ops::Range<usize> {
        self.starts.last().copied().unwrap_or(0)..self.entries.len()
    }

    fn roots(&self) -> impl Iterator<Item = usize> {
        self.newest().filter(|&index| {
            let dotted = self.dotted[self.entries[index].dotted as usize];
            dotted.next.is_none() && dotted.rule == self.grammar.start_rule()
        })
    }

    fn unfold(&self, root: usize, budget: &Budget) -> Result<ParseTree, TooLarge> {
        let mut rules = Vec::new();
        let mut pending = vec![root as u32];
        while let Some(mut index) = pending.pop() {
            budget.spend(1)?;
            if rules.len() > MAX_TREE {
                return Err(TooLarge { limit: MAX_TREE, unit: "nodes in a tree" });
            }
            let dotted = self.dotted[self.entries[index as usize].dotted as usize];
            if dotted.head != self.grammar.goal() || dotted.head == self.grammar.start() {
                rules.push(dotted.rule);
            }
            while let Some(entry) = self.entries.get(index as usize) {
                pending.extend(Some(entry.child).filter(|&child| child != NONE));
                index = entry.before;
            }
        }
        Ok(ParseTree::from_leftmost(rules))
    }

    fn scan(&mut self, terminal: TerminalId, budget: &Budget) -> Result<bool, TooLarge> {
        let previous = self.newest();
        budget.spend(previous.len() / 4 + 1)?;
        self.open_set(budget)?;
        self.word.push(terminal);
        for index in previous {
            if self.dotted[self.entries[index].dotted as usize].next == Some(terminal.into()) {
                self.advance(index as u32, NONE);
            }
        }
        self.close_set(budget)?;
        Ok(!self.newest().is_empty())
    }

    fn slots(&self) -> usize {
        self.dotted.len() + self.vanished.len()
    }

    fn open_set(&mut self, budget: &Budget) -> Result<(), TooLarge> {
        let needed = (self.starts.len() + 1) * self.slots();
        if needed > self.copies.len() {
            budget.spend(self.slots() / 4)?;
            self.copies.resize(needed, (0, 0));
        }
        self.starts.push(self.entries.len());
        self.waiting.resize(self.starts.len() * self.vanished.len(), NONE);
        self.vanished.fill(NONE);
        self.stamp += 1;
        Ok(())
    }

    /// A waiting entry and a completed one meet exactly once: when the later of them has its turn.
    fn close_set(&mut self, budget: &Budget) -> Result<(), TooLarge> {
        let (here, width) = (self.word.len(), self.vanished.len());
        let mut index = self.newest().start as u32;
        while let Some(&entry) = self.entries.get(index as usize) {
            let Dotted { head, next, .. } = self.dotted[entry.dotted as usize];
            let mut steps = 1;
            match next {
                Some(Symbol::Nonterminal(awaited)) => {
                    let link = std::mem::replace(&mut self.waiting[here * width + awaited.index()], index);
                    self.entries[index as usize].link = link;
                    if link == NONE {
                        self.predict(awaited);
                    }
                    steps +=
                        self.each(self.vanished[awaited.index()], |chart, done| chart.advance(index, done));
                }
                None if self.admit(entry.origin, self.dotted.len() + head.index()) => {
                    if entry.origin as usize == here {
                        let link = std::mem::replace(&mut self.vanished[head.index()], index);
                        self.entries[index as usize].link = link;
                    }
                    let list = self.waiting[entry.origin as usize * width + head.index()];
                    steps += self.each(list, |chart, waiter| chart.advance(waiter, index));
                }
                _ => {}
            }
            budget.spend(steps)?;
            index += 1;
        }
        Ok(())
    }

    /// Visits a list, and gives its length.
    fn each(&mut self, mut index: u32, mut visit: impl FnMut(&mut Self, u32)) -> usize {
        let mut length = 0;
        while index != NONE {
            visit(self, index);
            index = self.entries[index as usize].link;
            length += 1;
        }
        length
    }

    fn predict(&mut self, head: NonterminalId) {
        let origin = self.word.len() as u32;
        for rule in self.grammar.rules_of(head) {
            let dotted = self.first_dotted[rule.index()];
            self.entries.push(Entry { dotted, origin, before: NONE, child: NONE, link: NONE });
        }
    }

    fn advance(&mut self, before: u32, child: u32) {
        let Entry { dotted, origin, .. } = self.entries[before as usize];
        if self.admit(origin, dotted as usize + 1) {
            self.entries.push(Entry { dotted: dotted + 1, origin, before, child, link: NONE });
        }
    }

    /// Counts one more copy in the newest set, unless it has enough.
    fn admit(&mut self, origin: u32, slot: usize) -> bool {
        let place = origin as usize * self.slots() + slot;
        let (stamp, count) = self.copies[place];
        let count = if stamp == self.stamp { count } else { 0 };
        self.copies[place] = (self.stamp, self.most.min(count + 1));
        count < self.most
    }
}
