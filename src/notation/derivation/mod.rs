//! Reads derivations and parse trees.

mod forms;
mod remarks;
mod trees;

pub(crate) use forms::read as read_derivations;
pub(crate) use trees::{read as read_trees, show_leaf};

use super::answers::RuleRef;
use crate::grammar::{NonterminalId, Symbol};

/// No more than this many derivations or trees of one answer are looked at.
const MOST_ATTEMPTS: usize = 12;
/// The most steps in one derivation, and the most symbols in one form.
pub(crate) const LONGEST: usize = 1_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Form {
    pub symbols: Vec<Symbol>,
    pub line: usize,
}

/// A nonterminal of a tree. Its children are `None` where it was left as a leaf.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TreeNode {
    pub head: NonterminalId,
    pub children: Option<Vec<Symbol>>,
    pub line: usize,
}

/// One derivation or tree, as it was written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Attempt {
    /// The start symbol comes first, and no form follows itself.
    Forms(Vec<Form>),
    /// The rules in the order of their use, each with its line.
    Rules(Vec<(RuleRef, usize)>),
    /// In preorder, with a node for every nonterminal.
    Tree(Vec<TreeNode>),
}

/// Whether a line only names what follows: `Leftmost derivation`, `Tree 2:`, `(a)`.
fn is_caption(text: &str) -> bool {
    let lower = text.trim().to_lowercase();
    let words = ["derivation", "leftmost", "rightmost", "tree", "sentential", "step", "first", "second"];
    lower.ends_with(':')
        || words.iter().any(|word| lower.contains(word))
        || ["and", "or"].contains(&lower.as_str())
}

/// What follows `leftmost:`, `Tree 1:` or `(b)` at the start of a line.
fn after_caption(text: &str) -> Option<&str> {
    let (caption, rest) =
        text.split_once(": ").or_else(|| text.split_once(") ").filter(|(mark, _)| mark.len() <= 2))?;
    let is_plain = |c: char| c.is_alphanumeric() || " (-_#".contains(c);
    (caption.len() <= 40 && caption.chars().all(is_plain)).then_some(rest.trim())
}
