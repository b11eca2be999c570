//! A grammar's LR automaton as a picture, with its conflicts marked.

use std::fmt::Write;

use super::inert;
use crate::analysis::class::{LrConstruction, LrMethod};
use crate::analysis::sets::Reading;
use crate::analysis::{Budget, TooLarge};
use crate::grammar::Grammar;
use crate::marking::exhibit::{Diagram, Edge, Node, Piece, Standing};

/// A conflict's state names at most this many of its lookaheads.
const MAX_LOOKAHEADS: usize = 5;

/// The states are numbered as in the answer key. Precedence plays no part.
pub(crate) fn diagram(grammar: &Grammar, method: LrMethod, k: usize) -> Result<Diagram, TooLarge> {
    let budget = Budget::for_author();
    let built = LrConstruction::new(grammar, method, k, Reading::AllRules, &budget)?;
    let mut diagram = Diagram::default();
    for (from, state) in built.automaton.state_ids().enumerate() {
        let conflicts =
            built.parser(grammar).conflicts_in(state, grammar.conventions().strict_lr0, &budget)?;
        let clashing = || conflicts.iter().flat_map(|conflict| &conflict.items).map(|&(item, _)| item);
        let mut node =
            Node { label: Piece::plain(format!("I{from}")), is_start: from == 0, ..Node::default() };
        for (item, lookaheads) in built.automaton.items(grammar, state) {
            let clashes = clashing().any(|other| other == item);
            let standing = if clashes { Standing::Highlighted } else { Standing::Plain };
            node.items.push(Piece { standing, ..Piece::plain(item.show_with(lookaheads, grammar)) });
            node.is_accepting |= item.rule == grammar.start_rule() && item.next(grammar).is_none();
        }
        if !conflicts.is_empty() {
            let columns =
                conflicts.iter().take(MAX_LOOKAHEADS).map(|conflict| conflict.lookahead.show(grammar));
            let more = (conflicts.len() > MAX_LOOKAHEADS).then(|| "…".to_owned());
            _ = write!(
                node.label.text,
                ": conflict on {}",
                columns.chain(more).collect::<Vec<_>>().join(", ")
            );
            node.label.standing = Standing::Highlighted;
        }
        diagram.nodes.push(node);
        diagram.edges.extend(built.automaton.transitions(state).iter().map(|&(symbol, to)| Edge {
            from,
            to: to.index(),
            label: Piece::plain(grammar.show(symbol)),
        }));
    }
    Ok(diagram)
}

/// For Graphviz, which can lay out an automaton of any size.
pub(crate) fn dot(diagram: &Diagram) -> String {
    let escaped =
        |text: &str| inert::line(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    let mut out = "digraph automaton {\n  rankdir=LR;\n  node [shape=box, fontname=\"monospace\"];\n  \
                   edge [fontname=\"monospace\"];\n  start [shape=none, label=\"\"];\n"
        .to_owned();
    for (index, node) in diagram.nodes.iter().enumerate() {
        _ = write!(out, "  {index} [label=\"{}\\n", escaped(&node.label.text));
        for item in &node.items {
            let sign = if item.standing == Standing::Plain { "" } else { "! " };
            _ = write!(out, "{sign}{}\\l", escaped(&item.text));
        }
        let conflict = if node.label.standing == Standing::Plain { "" } else { ", color=red, penwidth=3" };
        _ = writeln!(out, "\"{conflict}{}];", if node.is_accepting { ", peripheries=2" } else { "" });
        if node.is_start {
            _ = writeln!(out, "  start -> {index};");
        }
    }
    for Edge { from, to, label } in &diagram.edges {
        _ = writeln!(out, "  {from} -> {to} [label=\"{}\"];", escaped(&label.text));
    }
    out + "}\n"
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grading::testing::exercise;

    fn drawn(rules: &str, method: LrMethod, k: usize) -> Diagram {
        diagram(&exercise(rules, &["kind = 'sets'"]).grammars[0].grammar, method, k).unwrap()
    }

    #[test]
    fn only_a_class_with_a_conflict_marks_one() {
        let marked = |diagram: Diagram| -> Vec<String> {
            let pieces = diagram.nodes.into_iter().flat_map(|node| node.items);
            pieces.filter(|item| item.standing != Standing::Plain).map(|item| item.text).collect()
        };
        assert_eq!(marked(drawn("S -> a S | a", LrMethod::Canonical, 0)).len(), 3);
        assert_eq!(marked(drawn("S -> a S | a", LrMethod::Canonical, 1)), [""; 0]);
    }

    #[test]
    fn dot_quotes_awkward_terminals() {
        insta::assert_snapshot!(dot(&drawn("S -> '\"' S | '\"' | '\\'", LrMethod::Canonical, 0)));
    }
}
