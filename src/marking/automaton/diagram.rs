//! The student's automaton as a picture, with what is wrong, missing and carried.

use rustc_hash::FxHashMap;

use super::entries::{Fault, Key};
use super::findings::{Charge, Findings};
use crate::marking::exhibit::{Diagram, Edge, Node, Piece, Standing};
use crate::marking::matching::Role;
use crate::marking::sketch::node_of;

/// Mistake i is `charges[i]`.
pub(super) fn draw(findings: &Findings, charges: &[Charge]) -> Diagram {
    let mut drawing = Drawing::of_answer(findings);
    for (index, charge) in charges.iter().enumerate() {
        drawing.mark(charge, Some(index));
    }
    for fault in &findings.judgement.carried {
        drawing.mark(&Charge { fault: fault.clone(), meant: None }, None);
    }
    drawing.diagram
}

struct Drawing<'a> {
    findings: &'a Findings<'a>,
    /// Node i is the student's state i.
    diagram: Diagram,
    /// The nodes of right states for which the student has no name.
    unnamed: FxHashMap<usize, usize>,
}

impl<'a> Drawing<'a> {
    fn of_answer(findings: &'a Findings<'a>) -> Self {
        let Findings { grammar, written, .. } = *findings;
        let mut diagram = Diagram::default();
        diagram.nodes.extend(written.stated.iter().map(|state| node_of(state, grammar)));
        let count = written.transitions.iter().flatten().map(|&(_, target)| target + 1).max().unwrap_or(0);
        let absent = (diagram.nodes.len()..count).map(|state| Piece::plain(written.labels.get(state)));
        diagram.nodes.extend(absent.map(|label| Node { label, ..Node::default() }));
        for (from, transitions) in written.transitions.iter().enumerate() {
            let edge = |&(symbol, to)| Edge { from, to, label: Piece::plain(grammar.show(symbol)) };
            diagram.edges.extend(transitions.iter().map(edge));
        }
        Self { findings, diagram, unnamed: FxHashMap::default() }
    }

    fn node_for(&mut self, right: usize) -> usize {
        self.findings.namesakes[right].unwrap_or_else(|| {
            *self.unnamed.entry(right).or_insert_with(|| {
                let expected = Some(self.findings.name(right));
                let label = Piece { standing: Standing::Missing, expected, ..Piece::default() };
                self.diagram.nodes.push(Node { label, is_start: right == 0, ..Node::default() });
                self.diagram.nodes.len() - 1
            })
        })
    }

    /// A fault without a mistake is carried. What is rightly absent from the student's own work is not drawn.
    fn mark(&mut self, charge: &Charge, mistake: Option<usize>) {
        let findings = self.findings;
        let judged = |piece: &mut Piece, expected| piece.judge(mistake, expected);
        let missing = |expected| {
            let mut piece = Piece::default();
            judged(&mut piece, Some(expected));
            piece
        };
        match charge.fault {
            Fault::Twice { state, .. } | Fault::Surplus(state) => {
                judged(&mut self.diagram.nodes[state].label, None)
            }
            Fault::Missing(_) if mistake.is_none() => {}
            Fault::Missing(right) => {
                let node = self.node_for(right);
                let node = &mut self.diagram.nodes[node];
                node.label.standing = Standing::Missing;
                node.label.mistakes.extend(mistake);
                let items =
                    findings.right.reference.states()[right].iter().filter(|entry| entry.role == Role::Item);
                node.items.extend(items.map(|entry| missing(findings.show(entry))));
            }
            Fault::Entry { state, key: key @ Key::On(symbol) } => {
                let target = findings.wanted(state, key).and_then(|entry| entry.target);
                let on = findings.grammar.show(symbol);
                if findings.written.entry(state, key).is_some() {
                    let edges = self
                        .diagram
                        .edges
                        .iter_mut()
                        .filter(|edge| edge.from == state && edge.label.text == on);
                    let expected = target.map(|target| format!("{on} to {}", findings.name(target)));
                    edges.for_each(|edge| judged(&mut edge.label, expected.clone()));
                } else if let Some(target) = target.filter(|_| mistake.is_some()) {
                    let to = self.node_for(target);
                    self.diagram.edges.push(Edge { from: state, to, label: missing(on.into_owned()) });
                }
            }
            Fault::Entry { state, key } => {
                let expected = findings
                    .wanted(state, charge.meant.map_or(key, Key::Item))
                    .map(|entry| findings.show(entry));
                // A state's entries begin with its items, in the order in which they were stated.
                let place = findings
                    .written
                    .states
                    .get(state)
                    .and_then(|entries| entries.iter().position(|entry| entry.key == key));
                let items = &mut self.diagram.nodes[state].items;
                match place {
                    Some(place) => judged(&mut items[place], expected),
                    None => items.extend(expected.filter(|_| mistake.is_some()).map(missing)),
                }
            }
        }
    }
}
