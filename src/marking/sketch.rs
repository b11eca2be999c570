//! The automaton that an answer describes, drawn from the answer alone, so that it gives nothing away.

use rustc_hash::{FxHashMap, FxHashSet};

use super::exhibit::{Diagram, Edge, Node, Piece};
use crate::grammar::{Grammar, Symbol};
use crate::notation::answers::{
    AutomatonAnswer, Column, ItemCore, LrAnswer, LrAnswerRow, Move, StatedState, Target,
};

pub(crate) fn of_automaton(answer: &AutomatonAnswer, grammar: &Grammar) -> Diagram {
    let nodes = answer.states.iter().map(|state| node_of(state, grammar)).collect();
    let transitions = answer.states.iter().enumerate().flat_map(|(from, state)| {
        state.transitions.iter().map(move |transition| (from, transition.symbol, &transition.target))
    });
    joined(nodes, transitions, grammar)
}

/// The shifts and gotos of a table. It starts in the first row to which none leads.
pub(crate) fn of_table(answer: &LrAnswer, grammar: &Grammar) -> Diagram {
    let node = |row: &LrAnswerRow| Node {
        label: Piece::plain(&row.label),
        is_accepting: row.cells.iter().any(|cell| cell.moves.contains(&Move::Accept)),
        ..Node::default()
    };
    let rows = answer.rows.iter().enumerate();
    let cells = rows.flat_map(|(from, row)| row.cells.iter().map(move |cell| (from, cell)));
    let transitions = cells.flat_map(|(from, cell)| {
        cell.moves.iter().filter_map(move |step| match (step, cell.column) {
            (Move::Go(target), Column::Action(lookahead)) => Some((from, lookahead.first()?.into(), target)),
            (Move::Go(target), Column::Goto(head)) => Some((from, head.into(), target)),
            _ => None,
        })
    });
    let mut diagram = joined(answer.rows.iter().map(node).collect(), transitions, grammar);
    let entered: FxHashSet<_> = diagram.edges.iter().map(|edge| edge.to).collect();
    if let Some(start) = (0..answer.rows.len()).find(|row| !entered.contains(row)) {
        diagram.nodes[start].is_start = true;
    }
    diagram
}

pub(super) fn node_of(state: &StatedState, grammar: &Grammar) -> Node {
    let start_items = || {
        state.items.iter().filter_map(|item| match item.core {
            ItemCore::Known(item) if item.rule == grammar.start_rule() => Some(item),
            _ => None,
        })
    };
    Node {
        label: Piece::plain(&state.label),
        items: state.items.iter().map(|item| Piece::plain(&item.text)).collect(),
        is_start: start_items().any(|item| item.dot() == 0),
        is_accepting: start_items().any(|item| item.next(grammar).is_none()),
    }
}

/// A state that is named but not yet written gets an empty node.
fn joined<'a>(
    mut nodes: Vec<Node>,
    transitions: impl Iterator<Item = (usize, Symbol, &'a Target)>,
    grammar: &Grammar,
) -> Diagram {
    let (mut unwritten, mut drawn, mut edges) = (FxHashMap::default(), FxHashSet::default(), Vec::new());
    for (from, symbol, target) in transitions {
        let to = match target {
            Target::Given(index) => *index,
            Target::Absent(label) => *unwritten.entry(label).or_insert_with(|| {
                nodes.push(Node { label: Piece::plain(label), ..Node::default() });
                nodes.len() - 1
            }),
        };
        // With more lookahead, several columns shift the same terminal.
        if drawn.insert((from, symbol, to)) {
            edges.push(Edge { from, to, label: Piece::plain(grammar.show(symbol)) });
        }
    }
    Diagram { nodes, edges }
}
