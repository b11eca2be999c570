//! Words that use each rule in context, and seeded random ones.

use fastrand::Rng;

use super::symbols::ShortestWords;
use crate::grammar::{Grammar, NonterminalId, Rule, Symbol, TerminalId};

pub(crate) type Sentence = Vec<TerminalId>;

/// Parsing a longer word would cost more than it is likely to show.
const MAX_LENGTH: usize = 200;
const MAX_COVERING: usize = 2_000;

pub(crate) struct Sampler<'a> {
    grammar: &'a Grammar,
    pub shortest: ShortestWords,
    /// By useful nonterminal, the shortest text before and after it in a sentence.
    contexts: Vec<Option<(Sentence, Sentence)>>,
    /// By nonterminal, its rules that derive a word.
    productive: Vec<Vec<&'a Rule>>,
}

impl<'a> Sampler<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let shortest = ShortestWords::new(grammar);
        let mut productive = vec![Vec::new(); grammar.nonterminal_count()];
        for (_, rule) in grammar.all_rules().filter(|(_, rule)| shortest.of(&rule.body).is_some()) {
            productive[rule.head.index()].push(rule);
        }
        let mut sampler = Self { grammar, shortest, contexts: vec![None; productive.len()], productive };
        sampler.contexts[grammar.goal().index()] = Some(Default::default());
        let mut pending = std::collections::VecDeque::from([grammar.goal()]);
        while let Some(head) = pending.pop_front() {
            for rule in sampler.productive[head.index()].clone() {
                pending.extend((0..rule.body.len()).filter_map(|place| sampler.shorten_context(rule, place)));
            }
        }
        sampler
    }

    /// The nonterminal at `place`, if this rule gives it a shorter context than it had.
    fn shorten_context(&mut self, rule: &Rule, place: usize) -> Option<NonterminalId> {
        let inner = rule.body[place].nonterminal()?;
        let (before, after) = self.context(rule.head)?;
        let before = [before, &self.shortest.of(&rule.body[..place])?].concat();
        let after = [&self.shortest.of(&rule.body[place + 1..])?[..], after].concat();
        let known = self.context(inner).map_or(MAX_LENGTH, |(before, after)| before.len() + after.len());
        (before.len() + after.len() < known).then(|| {
            self.contexts[inner.index()] = Some((before, after));
            inner
        })
    }

    pub fn context(&self, id: NonterminalId) -> Option<(&[TerminalId], &[TerminalId])> {
        self.contexts[id.index()].as_ref().map(|(before, after)| (&before[..], &after[..]))
    }

    fn in_context(&self, id: NonterminalId, part: &[TerminalId]) -> Option<Sentence> {
        let (before, after) = self.context(id)?;
        Some([before, part, after].concat()).filter(|word| word.len() <= MAX_LENGTH)
    }

    /// A shortest word for each rule, and for each rule at each place in another. The shortest come first.
    pub fn covering(&self) -> Vec<Sentence> {
        let rules = || self.productive.iter().flatten();
        let nested = rules().flat_map(|rule| {
            let places = rule.body.iter().enumerate();
            places.flat_map(move |(place, symbol)| {
                let inner = symbol.nonterminal().map_or(&[][..], |id| &self.productive[id.index()]);
                inner.iter().map(move |inner| {
                    (rule.head, [&rule.body[..place], &inner.body, &rule.body[place + 1..]].concat())
                })
            })
        });
        let forms = rules().map(|rule| (rule.head, rule.body.clone())).chain(nested).take(MAX_COVERING);
        shortest_first(
            forms.filter_map(|(head, form)| self.in_context(head, &self.shortest.of(&form)?)).collect(),
        )
    }

    /// Up to `count` words, each rule in turn with random derivations below it. The shortest come first.
    pub fn random(&self, count: usize) -> Vec<Sentence> {
        let mut random = Rng::with_seed(self.grammar.rule_count() as u64);
        let rules = self.productive.iter().flatten().cycle().take(count);
        let words = rules.filter_map(|rule| {
            let steps = random.usize(2..=24);
            self.in_context(rule.head, &self.derive(&rule.body, steps, &mut random)?)
        });
        shortest_first(words.collect())
    }

    /// Applies random rules at random places, and finishes in the shortest way.
    fn derive(&self, from: &[Symbol], steps: usize, random: &mut Rng) -> Option<Sentence> {
        let mut form = from.to_vec();
        for _ in 0..steps {
            let open =
                form.iter().enumerate().filter_map(|(place, symbol)| Some((place, symbol.nonterminal()?)));
            let open: Vec<_> = open.collect();
            let Some(&(place, id)) = random.choice(&open) else { break };
            // Of two draws the longer is kept for the last nonterminal, or most derivations would end at once.
            let draws = (0..if open.len() == 1 { 2 } else { 1 })
                .filter_map(|_| random.choice(&self.productive[id.index()]));
            let rule =
                draws.max_by_key(|rule| rule.body.iter().any(|symbol| symbol.nonterminal().is_some()))?;
            form.splice(place..=place, rule.body.iter().copied());
        }
        self.shortest.of(&form)
    }
}

fn shortest_first(mut words: Vec<Sentence>) -> Vec<Sentence> {
    words.sort_unstable_by(|one, other| (one.len(), one).cmp(&(other.len(), other)));
    words.dedup();
    words
}
