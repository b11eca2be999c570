//! Properties of nonterminals: nullable, productive, reachable, left-recursive, cyclic.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;

use crate::grammar::{Grammar, NonterminalId, Rule, RuleId, Symbol, TerminalId};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct NonterminalSet(FixedBitSet);

impl NonterminalSet {
    pub fn empty(grammar: &Grammar) -> Self {
        Self(FixedBitSet::with_capacity(grammar.nonterminal_count()))
    }

    pub fn contains(&self, id: NonterminalId) -> bool {
        self.0.contains(id.index())
    }

    /// Says whether it was new.
    pub fn insert(&mut self, id: NonterminalId) -> bool {
        !self.0.put(id.index())
    }

    /// Whether every symbol of a string is a nonterminal in this set.
    pub fn covers(&self, symbols: &[Symbol]) -> bool {
        symbols.iter().all(|symbol| symbol.nonterminal().is_some_and(|id| self.contains(id)))
    }

    fn has_nonterminals_of(&self, rule: &Rule) -> bool {
        rule.body.iter().filter_map(|symbol| symbol.nonterminal()).all(|id| self.contains(id))
    }
}

/// The least set that holds the head of every `usable` rule whose nonterminals are all in it.
fn heads_where(grammar: &Grammar, usable: impl Fn(&Rule) -> bool) -> NonterminalSet {
    let mut set = NonterminalSet::empty(grammar);
    // Each rule waits at the first of its nonterminals that is not yet in the set.
    let mut waiting: Vec<Vec<(&Rule, usize)>> = vec![Vec::new(); grammar.nonterminal_count()];
    let mut ready: Vec<_> =
        grammar.all_rules().map(|(_, rule)| (rule, 0)).filter(|(rule, _)| usable(rule)).collect();
    while let Some((rule, from)) = ready.pop() {
        let lacking =
            |place: usize| Some((place, rule.body[place].nonterminal().filter(|&id| !set.contains(id))?));
        match (from..rule.body.len()).find_map(lacking) {
            Some((place, id)) => waiting[id.index()].push((rule, place)),
            None if set.insert(rule.head) => ready.append(&mut waiting[rule.head.index()]),
            None => {}
        }
    }
    set
}

/// The nonterminals that derive ε.
pub(crate) fn nullable(grammar: &Grammar) -> NonterminalSet {
    heads_where(grammar, |rule| rule.body.iter().all(|symbol| symbol.nonterminal().is_some()))
}

/// The nonterminals that derive some word.
pub(crate) fn productive(grammar: &Grammar) -> NonterminalSet {
    heads_where(grammar, |_| true)
}

/// The nonterminals in some sentential form.
pub(crate) fn reachable(grammar: &Grammar) -> NonterminalSet {
    reachable_by(grammar, |_| true)
}

fn reachable_by(grammar: &Grammar, usable: impl Fn(&Rule) -> bool) -> NonterminalSet {
    let mut set = NonterminalSet::empty(grammar);
    set.insert(grammar.goal());
    let mut pending = vec![grammar.goal()];
    while let Some(head) = pending.pop() {
        let rules = grammar.rules_of(head).iter().map(|&id| grammar.rule(id));
        for symbol in rules.filter(|rule| usable(rule)).flat_map(|rule| &rule.body) {
            pending.extend(symbol.nonterminal().filter(|&id| set.insert(id)));
        }
    }
    set
}

/// The listed nonterminals that take part in deriving no word.
pub(crate) fn useless(grammar: &Grammar) -> Vec<NonterminalId> {
    let productive = productive(grammar);
    let used = reachable_by(grammar, |rule| productive.has_nonterminals_of(rule));
    grammar.nonterminals().filter(|&id| !productive.contains(id) || !used.contains(id)).collect()
}

/// The fewest rules by which `A ⇒+ A α`, if A is left-recursive.
pub(crate) fn left_recursion(grammar: &Grammar, from: NonterminalId) -> Option<Vec<RuleId>> {
    let nullable = nullable(grammar);
    shortest_loop(grammar, from, |body, place| nullable.covers(&body[..place]))
}

/// The fewest rules by which `A ⇒+ A`, if there is such a cycle.
pub(crate) fn cycle(grammar: &Grammar, from: NonterminalId) -> Option<Vec<RuleId>> {
    let nullable = nullable(grammar);
    shortest_loop(grammar, from, |body, place| {
        nullable.covers(&body[..place]) && nullable.covers(&body[place + 1..])
    })
}

fn shortest_loop(
    grammar: &Grammar,
    from: NonterminalId,
    leads_to: impl Fn(&[Symbol], usize) -> bool,
) -> Option<Vec<RuleId>> {
    let mut reached_by: Vec<Option<RuleId>> = vec![None; grammar.nonterminal_count()];
    let mut queue = VecDeque::from([from]);
    while reached_by[from.index()].is_none() {
        for &id in grammar.rules_of(queue.pop_front()?) {
            let body = &grammar.rule(id).body;
            for (place, symbol) in body.iter().enumerate() {
                if let Some(next) = symbol.nonterminal()
                    && reached_by[next.index()].is_none()
                    && leads_to(body, place)
                {
                    reached_by[next.index()] = Some(id);
                    queue.push_back(next);
                }
            }
        }
    }
    let mut rules: Vec<_> = std::iter::successors(reached_by[from.index()], |&id| {
        let head = grammar.rule(id).head;
        reached_by[head.index()].filter(|_| head != from)
    })
    .collect();
    rules.reverse();
    Some(rules)
}

/// A shortest word of each nonterminal.
#[derive(Debug)]
pub(crate) struct ShortestWords(Vec<Option<Vec<TerminalId>>>);

impl ShortestWords {
    /// Shortest words can be exponentially long. Past this length they count as absent.
    const MAX_LENGTH: usize = 1_000;

    pub fn new(grammar: &Grammar) -> Self {
        let mut words = Self(vec![None; grammar.nonterminal_count()]);
        let mut changed = true;
        while changed {
            changed = false;
            for (_, rule) in grammar.all_rules() {
                let Some(word) = words.of(&rule.body) else { continue };
                let best = &mut words.0[rule.head.index()];
                if word.len() < best.as_ref().map_or(Self::MAX_LENGTH, Vec::len) {
                    *best = Some(word);
                    changed = true;
                }
            }
        }
        words
    }

    /// A shortest word that a string of symbols derives.
    pub fn of(&self, symbols: &[Symbol]) -> Option<Vec<TerminalId>> {
        let mut word = Vec::new();
        for symbol in symbols {
            match symbol {
                Symbol::Terminal(id) => word.push(*id),
                Symbol::Nonterminal(id) => word.extend(self.0[id.index()].as_ref()?),
            }
        }
        Some(word)
    }
}
