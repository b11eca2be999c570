//! Marks a count of registers, and an expression that should need a given count.

use super::exhibit::{Exhibit, Figure, Tree};
use super::{Diagnosis, Marked, Mistake};
use crate::analysis::registers::Expression;

/// A larger tree is not drawn.
const MAX_DRAWN: usize = 80;
const RULE: &str =
    "A node needs as many registers as its needier operand, and one more only if both need the same.";

const CHAIN: (&str, &str) = (
    "chain-counted",
    "Length or depth was taken for need. A chain such as ((a+b)+c)+d needs no more than two registers however \
     long it is, since each result reuses one.",
);
const RIGHT_LEAF: (&str, &str) = (
    "right-leaf-convention",
    "This fits the other convention. Check whether a right leaf needs a register in this question.",
);
const LEFT_FIRST: (&str, &str) = (
    "left-operand-first",
    "The left operand was always evaluated first. Starting with the needier one saves a register.",
);

pub(crate) fn mark_number(tree: &Expression, number: usize, right_leaf: bool) -> Marked {
    let need = tree.need(right_leaf);
    if number == need {
        return Marked::right();
    }
    let mistake = Mistake::new("wrong-count", format!("The expression needs {need}, not {number}."), RULE);
    let counts_size = number > need && [tree.leaves(), tree.height(), tree.height() - 1].contains(&number);
    let causes = [
        (number == tree.need(!right_leaf), RIGHT_LEAF),
        (number == tree.need_from_left_to_right(), LEFT_FIRST),
        (counts_size, CHAIN),
    ];
    faulted(tree, right_leaf, mistake, &causes)
}

pub(crate) fn mark_expression(tree: &Expression, wanted: usize, right_leaf: bool) -> Marked {
    let need = tree.need(right_leaf);
    if need == wanted {
        return Marked::right();
    }
    let mistake = Mistake::new("wrong-need", format!("Your expression needs {need}, not {wanted}."), RULE);
    let is_long_chain = need < wanted && tree.is_chain() && tree.leaves() >= wanted.max(3);
    faulted(
        tree,
        right_leaf,
        mistake,
        &[(is_long_chain, CHAIN), (tree.need(!right_leaf) == wanted, RIGHT_LEAF)],
    )
}

fn faulted(
    tree: &Expression,
    right_leaf: bool,
    mistake: Mistake,
    causes: &[(bool, (&'static str, &str))],
) -> Marked {
    let mut marked = Marked::faulted(0.0, mistake.because(RULE.to_owned()));
    let cause = causes.iter().find(|(fits, _)| *fits);
    marked
        .diagnoses
        .extend(cause.map(|&(_, (code, message))| Diagnosis { code, message: message.to_owned() }));
    if tree.nodes.len() <= MAX_DRAWN {
        let drawn = labelled(tree, &tree.needs(right_leaf), tree.nodes.len() - 1);
        marked
            .exhibits
            .push(Exhibit::revealing("The registers that each node needs", Figure::Trees(vec![drawn])));
    }
    marked
}

fn labelled(tree: &Expression, needs: &[usize], index: usize) -> Tree {
    let node = &tree.nodes[index];
    let children = node.operands.iter().map(|&operand| labelled(tree, needs, operand)).collect();
    Tree { label: format!("{}:{}", node.text, needs[index]), children }
}
