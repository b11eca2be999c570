//! The textbook transformations, on rules that can be edited. Each keeps the language unless it says otherwise.

mod factoring;
mod left_recursion;
mod normal_forms;
mod operators;
pub(crate) mod search;

use rustc_hash::FxHashSet;

use super::{Budget, TooLarge};
use crate::grammar::{Conventions, Draft, DraftRule, Grammar, NonterminalId, Symbol, Word};

pub(crate) type Body = Vec<Symbol>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Head {
    /// Not yet unique.
    name: String,
    /// The listed nonterminal that it was made for, after which it is printed.
    origin: NonterminalId,
    bodies: Vec<Body>,
}

/// A grammar's listed rules. A nonterminal keeps its id for good, and a removed one has no bodies.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Rules {
    pub start: NonterminalId,
    heads: Vec<Head>,
}

pub(crate) fn nonterminals_in(body: &[Symbol]) -> impl Iterator<Item = NonterminalId> {
    body.iter().filter_map(|symbol| symbol.nonterminal())
}

/// The length of a body's shortest word, given that of each nonterminal.
pub(crate) fn shortest_length(body: &[Symbol], lengths: &[Option<usize>]) -> Option<usize> {
    body.iter().try_fold(0_usize, |sum, symbol| {
        Some(sum.saturating_add(symbol.nonterminal().map_or(Some(1), |id| lengths[id.index()])?))
    })
}

impl Rules {
    pub fn of(grammar: &Grammar) -> Self {
        let head = |id| Head {
            name: grammar.name(id).to_owned(),
            origin: id,
            bodies: distinct(
                grammar.rules_of(id).iter().map(|&rule| grammar.rule(rule).body.clone()).collect(),
            ),
        };
        Self { start: grammar.start(), heads: grammar.nonterminals().map(head).collect() }
    }

    /// A grammar with the terminals and conventions of `like`, unless no rule is left or a limit is passed.
    pub fn to_grammar(&self, like: &Grammar) -> Option<Grammar> {
        let terminals: Vec<_> = like.terminals().map(|id| like.name(id).to_owned()).collect();
        let names = self.unique_names(&terminals);
        let word = |symbol: &Symbol| match *symbol {
            Symbol::Terminal(id) => Word::quoted(like.name(id)),
            Symbol::Nonterminal(id) => Word::plain(&names[id.index()]),
        };
        let mut order: Vec<_> = self.ids().collect();
        order.sort_by_key(|&id| (id != self.start, self.heads[id.index()].origin));
        let rules = order.iter().flat_map(|&id| self.bodies(id).iter().map(move |body| (id, body)));
        let rules = rules.map(|(id, body)| DraftRule {
            head: names[id.index()].clone(),
            body: body.iter().map(word).collect(),
            precedence: None,
            line: 0,
        });
        let mut conventions = Conventions { numbers: Vec::new(), ..like.conventions().clone() };
        if self.bodies(self.start).len() != 1 || self.is_used(self.start) {
            (conventions.augmented, conventions.spells_end) = (false, false);
        }
        let start = Some(names[self.start.index()].clone());
        Draft { rules: rules.collect(), start, terminals, conventions, precedence: Vec::new() }.build().ok()
    }

    fn unique_names(&self, terminals: &[String]) -> Vec<String> {
        let mut taken: FxHashSet<_> = terminals.iter().cloned().collect();
        let name = |head: &Head| {
            let stem = head.name.trim_end_matches('\'');
            let numbered = (1..).map(|number| format!("{stem}{number}"));
            let mut names = [head.name.clone()].into_iter().chain(numbered);
            names.find(|name| head.bodies.is_empty() || taken.insert(name.clone())).unwrap_or_default()
        };
        self.heads.iter().map(name).collect()
    }

    /// Both sets of rules side by side, and what the start symbol of `other` has become.
    pub fn beside(mut self, other: &Self, budget: &Budget) -> Result<(Self, NonterminalId), TooLarge> {
        let offset = self.count();
        budget.allow_states(offset + other.count())?;
        let moved = |id: NonterminalId| NonterminalId::new(id.index() + offset);
        self.heads.extend(other.heads.iter().cloned());
        for symbol in self.heads[offset..].iter_mut().flat_map(|head| &mut head.bodies).flatten() {
            *symbol = symbol.nonterminal().map_or(*symbol, |id| moved(id).into());
        }
        Ok((self, moved(other.start)))
    }

    /// The number of nonterminals, removed ones included.
    pub fn count(&self) -> usize {
        self.heads.len()
    }

    pub fn ids(&self) -> impl Iterator<Item = NonterminalId> + use<> {
        (0..self.count()).map(NonterminalId::new)
    }

    pub fn bodies(&self, id: NonterminalId) -> &[Body] {
        &self.heads[id.index()].bodies
    }

    pub fn all(&self) -> impl Iterator<Item = (NonterminalId, &Body)> {
        self.ids().flat_map(|id| self.bodies(id).iter().map(move |body| (id, body)))
    }

    /// The number of symbols, heads included.
    pub fn size(&self) -> usize {
        self.all().map(|(_, body)| body.len() + 1).sum()
    }

    fn is_used(&self, id: NonterminalId) -> bool {
        self.all().any(|(_, body)| body.contains(&id.into()))
    }

    fn take(&mut self, id: NonterminalId) -> Vec<Body> {
        std::mem::take(&mut self.heads[id.index()].bodies)
    }

    fn set(&mut self, id: NonterminalId, bodies: Vec<Body>) {
        self.heads[id.index()].bodies = distinct(bodies);
    }

    /// A new nonterminal with no bodies, named after `parent`.
    fn add(
        &mut self,
        parent: NonterminalId,
        suffix: &str,
        budget: &Budget,
    ) -> Result<NonterminalId, TooLarge> {
        budget.allow_states(self.count() + 1)?;
        let origin = self.heads[parent.index()].origin;
        let name = format!("{}{suffix}", self.heads[origin.index()].name.trim_end_matches('\''));
        self.heads.push(Head { name, origin, bodies: Vec::new() });
        Ok(NonterminalId::new(self.count() - 1))
    }

    /// By nonterminal, the length of a shortest word: 0 if it is nullable, and none if it is unproductive.
    pub fn shortest_lengths(&self, budget: &Budget) -> Result<Vec<Option<usize>>, TooLarge> {
        let mut lengths = vec![None; self.count()];
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (head, body) in self.all() {
                budget.spend(1)?;
                let length = shortest_length(body, &lengths);
                if length.is_some_and(|new| lengths[head.index()].is_none_or(|old| new < old)) {
                    (lengths[head.index()], changed) = (length, true);
                }
            }
        }
        Ok(lengths)
    }

    /// The nonterminals that `from` leads to, itself first, where `next` says what a body leads to.
    fn closure<'a, I: IntoIterator<Item = NonterminalId>>(
        &'a self,
        from: NonterminalId,
        next: impl Fn(&'a Body) -> I,
    ) -> Vec<NonterminalId> {
        let mut seen = FxHashSet::from_iter([from]);
        let (mut found, mut done) = (vec![from], 0);
        while let Some(&id) = found.get(done) {
            found.extend(self.bodies(id).iter().flat_map(&next).filter(|&id| seen.insert(id)));
            done += 1;
        }
        found
    }

    /// By nonterminal, the longest chain that `next` leads along, unless some chain is a loop.
    pub fn heights<'a, I: IntoIterator<Item = NonterminalId>>(
        &'a self,
        next: impl Fn(&'a Body) -> I,
    ) -> Option<Vec<usize>> {
        let mut waiting = vec![0_usize; self.count()];
        let mut above = vec![Vec::new(); self.count()];
        for (head, body) in self.all() {
            for below in next(body) {
                waiting[head.index()] += 1;
                above[below.index()].push(head.index());
            }
        }
        let mut heights = vec![0; self.count()];
        let mut ready: Vec<_> = (0..self.count()).filter(|&index| waiting[index] == 0).collect();
        while let Some(below) = ready.pop() {
            for &head in &above[below] {
                heights[head] = heights[head].max(heights[below] + 1);
                waiting[head] -= 1;
                ready.extend((waiting[head] == 0).then_some(head));
            }
        }
        waiting.iter().all(|&count| count == 0).then_some(heights)
    }

    /// `body` with each body of the nonterminal at `place` in its stead.
    fn substituted(&self, body: &[Symbol], place: usize, budget: &Budget) -> Result<Vec<Body>, TooLarge> {
        let Some(id) = body[place].nonterminal() else { return Ok(vec![body.to_vec()]) };
        let splice = |inner: &Body| {
            budget.spend(body.len() + inner.len())?;
            Ok([&body[..place], inner, &body[place + 1..]].concat())
        };
        self.bodies(id).iter().map(splice).collect()
    }
}

fn distinct(mut bodies: Vec<Body>) -> Vec<Body> {
    if bodies.len() > 1 {
        let mut seen = FxHashSet::default();
        let is_new: Vec<_> = bodies.iter().map(|body| seen.insert(body)).collect();
        let mut is_new = is_new.into_iter();
        bodies.retain(|_| is_new.next() == Some(true));
    }
    bodies
}

/// The nonterminal that a body starts with.
pub(crate) fn leading(body: &Body) -> Option<NonterminalId> {
    body.first()?.nonterminal()
}

fn followed_by(body: &[Symbol], last: NonterminalId) -> Body {
    [body, &[last.into()]].concat()
}
