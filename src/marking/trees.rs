//! Parse trees as pictures.

use super::exhibit::{Exhibit, Figure, Tree};
use crate::analysis::ambiguity::TwoTrees;
use crate::analysis::general::ParseTree;
use crate::grammar::Grammar;

/// Renderers recurse, and nobody reads a deeper picture.
const MAX_DEPTH: usize = 200;

impl Tree {
    pub fn of(grammar: &Grammar, tree: &ParseTree) -> Self {
        let leaf = |label: &str| Self { label: label.to_owned(), children: Vec::new() };
        let node = |rule, below: Vec<(Self, usize)>| {
            let (children, depth) = match below.iter().map(|(_, depth)| *depth).max() {
                None => (vec![leaf("ε")], 0),
                Some(MAX_DEPTH..) => (vec![leaf("…")], 0),
                Some(depth) => (below.into_iter().map(|(child, _)| child).collect(), depth),
            };
            (Self { children, ..leaf(grammar.name(grammar.rule(rule).head)) }, depth + 1)
        };
        tree.fold(grammar, |terminal| (leaf(grammar.name(terminal)), 0), node).0
    }
}

impl Exhibit {
    /// It gives away that the grammar is ambiguous.
    pub fn two_trees(grammar: &Grammar, two: &TwoTrees) -> Self {
        let trees = two.trees.iter().map(|tree| Tree::of(grammar, tree)).collect();
        Self::revealing(
            format!("Two parse trees of {}", grammar.show_string(&two.word)),
            Figure::Trees(trees),
        )
    }
}
