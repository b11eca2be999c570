//! Whether a grammar's trees group operators as another grammar's precedence declares.

use std::cmp::Ordering;
use std::ops::Range;

use super::general::ParseTree;
use super::samples::{Sampler, Sentence};
use crate::grammar::{Associativity, Grammar, NonterminalId, Precedence, Rule, Symbol};

const MAX_PROBES: usize = 2_500;

/// Which of two operators takes the operand between them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Grouping {
    Left,
    Right,
    /// `nonassoc`.
    Neither,
}

/// As yacc decides between a rule that could be reduced and the operator after it.
pub(crate) fn grouping(rule: Option<Precedence>, operator: Option<Precedence>) -> Option<Grouping> {
    let (rule, operator) = rule.zip(operator)?;
    match (rule.level.cmp(&operator.level), operator.associativity) {
        (Ordering::Greater, _) | (Ordering::Equal, Associativity::Left) => Some(Grouping::Left),
        (Ordering::Less, _) | (Ordering::Equal, Associativity::Right) => Some(Grouping::Right),
        (Ordering::Equal, Associativity::None) => Some(Grouping::Neither),
        (Ordering::Equal, Associativity::Undeclared) => None,
    }
}

/// The precedence of the terminal that follows an operand.
pub(crate) fn operator_of(grammar: &Grammar, after_operand: &[Symbol]) -> Option<Precedence> {
    grammar.precedence_of(after_operand.first()?.terminal()?)
}

/// A word with two operators that compete for one operand.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Probe {
    pub word: Sentence,
    /// The part that must be a subtree.
    pub due: Range<usize>,
    /// The part that is one if the other operator wins.
    pub rival: Range<usize>,
    /// Associativity decides, since the two have one level.
    pub is_tie: bool,
}

/// How one tree groups a probe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Due,
    Rival,
    /// Neither part is a subtree, as in the list `E → T E'`, `E' → + T E' | ε`.
    Flat,
}

impl Probe {
    pub fn shape(&self, tree: &ParseTree, grammar: &Grammar) -> Shape {
        let node = |_, children: Vec<(usize, Vec<Range<usize>>)>| {
            let (mut length, mut spans) = (0, Vec::new());
            for (width, inner) in children {
                spans.extend(inner.iter().map(|span| span.start + length..span.end + length));
                length += width;
            }
            spans.push(0..length);
            (length, spans)
        };
        let (_, spans) = tree.fold(grammar, |_| (1, Vec::new()), node);
        match (spans.contains(&self.due), spans.contains(&self.rival)) {
            (true, _) => Shape::Due,
            (_, true) => Shape::Rival,
            _ => Shape::Flat,
        }
    }
}

/// One probe for each pair of rules whose grouping the precedence decides.
pub(crate) fn probes(grammar: &Grammar) -> Vec<Probe> {
    let sampler = Sampler::new(grammar);
    let rules = || grammar.all_rules().map(|(_, rule)| rule);
    let pairs = rules()
        .filter(|first| first.precedence.is_some())
        .flat_map(|first| rules().map(move |second| (first, second)));
    pairs.filter_map(|(first, second)| probe(grammar, &sampler, first, second)).take(MAX_PROBES).collect()
}

/// For `E → α E` and `E → E β` the word is `α x β`. Where the second is `E → α E β`, a dangling else, it is `α α x β`.
fn probe(grammar: &Grammar, sampler: &Sampler, first: &Rule, second: &Rule) -> Option<Probe> {
    let (operand, before) = first.body.split_last()?;
    let operand = operand.nonterminal()?;
    let dangling = second.body.strip_prefix(&first.body[..]).filter(|rest| !rest.is_empty());
    let after = dangling.or(second.body.get(1..))?;
    let operator = operator_of(grammar, after);
    let wanted = grouping(first.precedence, operator)?;
    let holder = if dangling.is_some() { operand } else { second.body[0].nonterminal()? };
    if !derives_alone(grammar, operand, second.head) || !derives_alone(grammar, holder, first.head) {
        return None;
    }
    let (outside, end) = sampler.context(operand)?;
    let [before, middle, after] = [before, &[operand.into()], after].map(|part| sampler.shortest.of(part));
    let (before, middle, after) = (before?, middle?, after?);
    let again = if dangling.is_some() { &before[..] } else { &[] };
    let start = outside.len() + again.len();
    let left = start..start + before.len() + middle.len();
    let right = outside.len() + before.len()..left.end + after.len();
    let (due, rival) = match wanted {
        Grouping::Left => (left, right),
        Grouping::Right => (right, left),
        Grouping::Neither => return None,
    };
    let word = [outside, again, &before, &middle, &after, end].concat();
    Some(Probe { word, due, rival, is_tie: first.precedence == operator })
}

/// Whether unit rules lead from one nonterminal to the other.
fn derives_alone(grammar: &Grammar, from: NonterminalId, to: NonterminalId) -> bool {
    let mut found = vec![from];
    let mut done = 0;
    while let Some(&id) = found.get(done).filter(|&&id| id != to) {
        for &rule in grammar.rules_of(id) {
            if let [Symbol::Nonterminal(next)] = grammar.rule(rule).body[..]
                && !found.contains(&next)
            {
                found.push(next);
            }
        }
        done += 1;
    }
    done < found.len()
}
