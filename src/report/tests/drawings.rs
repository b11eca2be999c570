//! Automata and trees as SVG.

use crate::marking::exhibit::{Diagram, Edge, Node, Piece, Standing, Tree};
use crate::report::svg::{self, Links};

fn diagram(nodes: usize, edges: &[(usize, &str, usize)]) -> Diagram {
    let node =
        |index| Node { label: Piece::plain(format!("q{index}")), is_start: index == 0, ..Node::default() };
    let edge = |&(from, label, to)| Edge { from, to, label: Piece::plain(label) };
    Diagram { nodes: (0..nodes).map(node).collect(), edges: edges.iter().map(edge).collect() }
}

fn drawn(diagram: &Diagram) -> String {
    svg::diagram(diagram, "Sample", Links::default())
}

#[test]
fn a_finite_automaton_looks_as_it_did() {
    let mut automaton = diagram(2, &[(0, "a", 0), (0, "b", 1), (0, "c", 1), (0, "d", 1), (1, "<", 0)]);
    automaton.nodes[1].is_accepting = true;
    automaton.edges[3].label.standing = Standing::Wrong;
    let drawing = drawn(&automaton);
    assert!(drawing.contains(">b, c<") && drawing.matches("<ellipse").count() == 3);
    insta::assert_snapshot!(drawing.replace("><", ">\n<"));
}

#[test]
fn the_order_of_the_states_does_not_change_the_picture() {
    let automaton = diagram(3, &[(0, "a", 1), (0, "b", 2), (1, "a", 2), (2, "b", 2)]);
    let mut reversed = automaton.clone();
    reversed.nodes.reverse();
    reversed.edges.reverse();
    reversed.edges.iter_mut().for_each(|edge| (edge.from, edge.to) = (2 - edge.from, 2 - edge.to));
    assert_eq!(drawn(&automaton), drawn(&reversed));
}

#[test]
fn a_large_automaton_shows_the_neighbourhood_of_its_mistake() {
    let mut chain = diagram(100, &(0..99).map(|from| (from, "a", from + 1)).collect::<Vec<_>>());
    chain.nodes[70].label = Piece { standing: Standing::Wrong, mistakes: vec![0], ..Piece::plain("q70") };
    let near = svg::neighbourhood(&chain);
    let names: Vec<_> = near.nodes.iter().map(|node| node.label.text.as_str()).collect();
    assert_eq!((names, near.edges.len()), (vec!["q69", "q70", "q71"], 2));
}

#[test]
fn trees_look_as_they_did() {
    let tree = |label: &str, children| Tree { label: label.to_owned(), children };
    let leaf = |label| tree(label, Vec::new());
    let sum = tree("Expression", vec![tree("T", vec![leaf("n")]), leaf("<"), leaf("n")]);
    insta::assert_snapshot!(svg::trees(&[sum, tree("S", vec![leaf("ε")])], "Sample").replace("><", ">\n<"));
}
