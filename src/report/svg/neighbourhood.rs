//! The part of a large automaton that is worth drawing.

use std::borrow::Cow;

use crate::marking::exhibit::{Diagram, Edge, Piece, Standing};

/// An automaton up to this size is drawn whole.
const MAX_WHOLE: usize = 16;
const MAX_NODES: usize = 12;
const MAX_EDGES: usize = 48;

/// The states with mistakes, then other marked ones, then their neighbours; or the first states.
pub(crate) fn neighbourhood(diagram: &Diagram) -> Cow<'_, Diagram> {
    if diagram.nodes.len() <= MAX_WHOLE && diagram.edges.len() <= MAX_EDGES {
        return Cow::Borrowed(diagram);
    }
    let kept = match diagram.nodes.len() <= MAX_WHOLE {
        true => (0..diagram.nodes.len()).collect(),
        false => nearest(diagram),
    };
    let place = |node| kept.iter().position(|&other| other == node);
    let within = |edge: &Edge| Some(Edge { from: place(edge.from)?, to: place(edge.to)?, ..edge.clone() });
    let mut edges: Vec<_> = diagram.edges.iter().filter_map(within).collect();
    edges.sort_by_key(|edge| urgency(&edge.label));
    edges.truncate(MAX_EDGES);
    Cow::Owned(Diagram { nodes: kept.iter().map(|&node| diagram.nodes[node].clone()).collect(), edges })
}

const UNMARKED: usize = usize::MAX;

/// The lower, the sooner it is shown. Mistakes come in the order of their list.
fn urgency(piece: &Piece) -> usize {
    match piece.standing {
        Standing::Plain => UNMARKED,
        _ => piece.mistakes.first().copied().unwrap_or(UNMARKED - 1),
    }
}

fn nearest(diagram: &Diagram) -> Vec<usize> {
    let of_nodes = diagram.nodes.iter().enumerate().flat_map(|(index, node)| {
        node.items.iter().chain([&node.label]).map(move |piece| (urgency(piece), index))
    });
    let of_edges =
        diagram.edges.iter().flat_map(|edge| [edge.from, edge.to].map(|end| (urgency(&edge.label), end)));
    let mut marked: Vec<_> = of_nodes.chain(of_edges).filter(|&(urgency, _)| urgency != UNMARKED).collect();
    marked.sort_unstable();
    let mut kept = Vec::new();
    keep(&mut kept, marked.iter().map(|&(_, node)| node));
    if kept.is_empty() {
        return (0..MAX_NODES).collect();
    }
    // How a state is reached says more about it than where it leads.
    let core = kept.clone();
    keep(
        &mut kept,
        core.iter().filter_map(|&node| Some(diagram.edges.iter().find(|edge| edge.to == node)?.from)),
    );
    keep(&mut kept, diagram.edges.iter().filter(|edge| core.contains(&edge.from)).map(|edge| edge.to));
    kept.sort_unstable();
    kept
}

fn keep(kept: &mut Vec<usize>, candidates: impl Iterator<Item = usize>) {
    for node in candidates {
        if kept.len() < MAX_NODES && !kept.contains(&node) {
            kept.push(node);
        }
    }
}
