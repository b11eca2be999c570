//! A student's automaton as a picture, with its mistakes in place.

use std::collections::BTreeMap;

use crate::marking::exhibit::{Diagram, Edge, Exhibit, Figure, Node, Piece, Standing};
use crate::notation::regular::Automaton;

/// What a mistake is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    State(usize),
    Subset(usize),
    /// The moves of a state on a letter.
    Move(usize, Option<usize>),
    Nowhere,
}

/// `places` has an entry for each mistake, and `carried` lists the states whose subsets follow from a slip.
pub(super) fn exhibit(own: &Automaton, places: &[Place], carried: &[usize]) -> Exhibit {
    Exhibit::own("Your automaton", Figure::Diagram(marked(own, places, carried)))
}

/// With no marks on it.
pub(crate) fn sketch(own: &Automaton) -> Diagram {
    marked(own, &[], &[])
}

fn marked(own: &Automaton, places: &[Place], carried: &[usize]) -> Diagram {
    let at = |place: Place| (0..places.len()).filter(|&index| places[index] == place).collect::<Vec<_>>();
    let piece = |text: String, mistakes: Vec<usize>, is_carried: bool| {
        let unfaulted = if is_carried { Standing::Carried } else { Standing::Plain };
        let standing = if mistakes.is_empty() { unfaulted } else { Standing::Wrong };
        Piece { text, standing, expected: None, mistakes }
    };
    let mut diagram = Diagram::default();
    for (index, state) in own.states.iter().enumerate() {
        let subset = state.subset.as_ref().filter(|_| !state.label.starts_with('{'));
        let (mut of_label, of_subset) = (at(Place::State(index)), at(Place::Subset(index)));
        of_label.extend(of_subset.iter().filter(|_| subset.is_none()));
        let is_carried = carried.contains(&index);
        diagram.nodes.push(Node {
            label: piece(state.label.clone(), of_label, is_carried && subset.is_none()),
            items: Vec::from_iter(
                subset.map(|set| piece(format!("{{{}}}", set.join(", ")), of_subset, is_carried)),
            ),
            is_start: own.nfa.starts.contains(&index),
            is_accepting: own.nfa.accepting.contains(&index),
        });
        // Moves between the same states share an edge, unless their marks differ.
        let mut edges = BTreeMap::<_, Vec<_>>::new();
        for &(letter, to) in &own.nfa.moves[index] {
            edges.entry((to, at(Place::Move(index, letter)))).or_default().push(own.letter(letter));
        }
        diagram.edges.extend(edges.into_iter().map(|((to, mistakes), letters)| Edge {
            from: index,
            to,
            label: piece(letters.join(", "), mistakes, false),
        }));
    }
    diagram
}
