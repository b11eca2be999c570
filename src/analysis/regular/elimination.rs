//! From an automaton to an expression, by eliminating its states one by one.

use std::collections::BTreeMap;

use super::{Expression, Nfa};
use crate::analysis::{Budget, TooLarge};

/// The most nodes of an expression. A larger one is of no use to a reader.
const LARGEST: usize = 1_000;

/// The expression on the edge between two states.
type Edges = BTreeMap<(usize, usize), Expression>;

impl Nfa {
    pub fn expression(&self, alphabet: &[char], budget: &Budget) -> Result<Expression, TooLarge> {
        let (source, sink) = (self.moves.len(), self.moves.len() + 1);
        let mut edges = Edges::new();
        self.starts.iter().for_each(|&start| add(&mut edges, (source, start), Expression::EPSILON));
        self.accepting.iter().for_each(|&state| add(&mut edges, (state, sink), Expression::EPSILON));
        for (state, moves) in self.moves.iter().enumerate() {
            for &(letter, target) in moves {
                let label = letter.map_or(Expression::EPSILON, |letter| Expression::letter(alphabet[letter]));
                add(&mut edges, (state, target), label);
            }
        }
        let mut left: Vec<_> = (0..source).collect();
        // The state with the fewest paths through it goes first, which keeps the result short.
        while let Some(at) = (0..left.len()).min_by_key(|&at| paths_through(&edges, left[at])) {
            budget.spend(left.len() * edges.len())?;
            eliminate(&mut edges, left.remove(at), budget)?;
        }
        Ok(edges.remove(&(source, sink)).unwrap_or(Expression::NOTHING))
    }
}

fn paths_through(edges: &Edges, state: usize) -> usize {
    let others = || edges.keys().filter(|(from, to)| from != to);
    others().filter(|edge| edge.1 == state).count() * others().filter(|edge| edge.0 == state).count()
}

fn eliminate(edges: &mut Edges, state: usize, budget: &Budget) -> Result<(), TooLarge> {
    let turns = edges.remove(&(state, state)).filter(|body| *body != Expression::EPSILON);
    let turns = turns.map_or(Expression::EPSILON, |body| body.repeated(0, None));
    let entering: Vec<_> = edges.extract_if(.., |edge, _| edge.1 == state).collect();
    let leaving: Vec<_> = edges.extract_if(.., |edge, _| edge.0 == state).collect();
    for ((from, _), first) in &entering {
        for ((_, to), last) in &leaving {
            add(edges, (*from, *to), sequence([first, &turns, last]));
            let size = edges[&(*from, *to)].size();
            budget.spend(size)?;
            if size > LARGEST {
                return Err(TooLarge { limit: LARGEST, unit: "symbols in an expression" });
            }
        }
    }
    Ok(())
}

fn sequence(parts: [&Expression; 3]) -> Expression {
    let flat = parts.into_iter().flat_map(|part| match part {
        Expression::Sequence(inner) => inner.as_slice(),
        _ => std::slice::from_ref(part),
    });
    match <[_; 1]>::try_from(flat.cloned().collect::<Vec<_>>()) {
        Ok([only]) => only,
        Err(parts) => Expression::Sequence(parts),
    }
}

fn add(edges: &mut Edges, edge: (usize, usize), label: Expression) {
    let union = match edges.remove(&edge) {
        Some(Expression::Union(mut parts)) => {
            parts.extend((!parts.contains(&label)).then_some(label));
            Expression::Union(parts)
        }
        Some(old) if old != label => Expression::Union(vec![old, label]),
        _ => label,
    };
    edges.insert(edge, union);
}
