//! Expression trees, and the registers that they need: Ershov's numbers, as used by Sethi and Ullman.

/// Operands come before their operator, so the root is last and nothing needs recursion.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Expression {
    pub nodes: Vec<Node>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Node {
    pub text: String,
    /// None, one or two indices.
    pub operands: Vec<usize>,
}

impl Expression {
    /// What each node needs. Without `right_leaf`, an operator takes its right operand straight from memory.
    pub fn needs(&self, right_leaf: bool) -> Vec<usize> {
        let mut needs: Vec<usize> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            let need = match node.operands[..] {
                [left, right] => {
                    if !right_leaf && self.nodes[right].operands.is_empty() {
                        needs[right] = 0;
                    }
                    needs[left].max(needs[right]) + usize::from(needs[left] == needs[right])
                }
                [only] => needs[only],
                _ => 1,
            };
            needs.push(need);
        }
        needs
    }

    pub fn need(&self, right_leaf: bool) -> usize {
        self.needs(right_leaf).pop().unwrap_or(0)
    }

    /// What it takes if the left operand always goes first, even where the right one needs more.
    pub fn need_from_left_to_right(&self) -> usize {
        self.fold(|operands| operands.iter().zip(0..).map(|(need, held)| need + held).max().unwrap_or(1))
    }

    /// The number of levels, that of the leaves included.
    pub fn height(&self) -> usize {
        self.fold(|operands| 1 + operands.iter().max().unwrap_or(&0))
    }

    pub fn leaves(&self) -> usize {
        self.nodes.iter().filter(|node| node.operands.is_empty()).count()
    }

    /// Whether every operator has a leaf for an operand, as in `((a+b)+c)+d`.
    pub fn is_chain(&self) -> bool {
        let is_leaf = |&index: &usize| self.nodes[index].operands.is_empty();
        self.nodes.iter().all(|node| node.operands.len() < 2 || node.operands.iter().any(is_leaf))
    }

    fn fold(&self, value: impl Fn(&[usize]) -> usize) -> usize {
        let mut values = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            let operands: Vec<_> = node.operands.iter().map(|&index| values[index]).collect();
            values.push(value(&operands));
        }
        values.pop().unwrap_or(0)
    }

    /// With brackets round every inner operation.
    pub fn show(&self) -> String {
        let mut shown: Vec<String> = Vec::new();
        for node in &self.nodes {
            let mut operand = |index: usize| match std::mem::take(&mut shown[index]) {
                text if self.nodes[index].operands.is_empty() => text,
                text => format!("({text})"),
            };
            let text = match node.operands[..] {
                [left, right] => format!("{} {} {}", operand(left), node.text, operand(right)),
                [only] => format!("{}{}", node.text, operand(only)),
                _ => node.text.clone(),
            };
            shown.push(text);
        }
        shown.pop().unwrap_or_default()
    }

    /// A full tree that needs exactly `registers`.
    pub fn needing(registers: usize, right_leaf: bool) -> Self {
        let leaves: usize = 1 << (registers - usize::from(right_leaf));
        let leaf = |number| Node { text: format!("x{number}"), operands: Vec::new() };
        let sum = |pair: usize| Node { text: "+".to_owned(), operands: vec![2 * pair, 2 * pair + 1] };
        Self { nodes: (1..=leaves).map(leaf).chain((0..leaves - 1).map(sum)).collect() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether some order of evaluation, however interleaved, holds no more than `registers` values at once.
    fn can_evaluate(
        tree: &Expression,
        right_leaf: bool,
        registers: usize,
        done: &mut Vec<bool>,
        held: usize,
    ) -> bool {
        let in_memory = |index: usize| {
            !right_leaf
                && tree.nodes[index].operands.is_empty()
                && tree.nodes.iter().any(|node| node.operands.get(1) == Some(&index))
        };
        done[tree.nodes.len() - 1]
            || (0..tree.nodes.len()).any(|index| {
                let operands = || tree.nodes[index].operands.iter().filter(|&&operand| !in_memory(operand));
                if done[index] || in_memory(index) || operands().any(|&operand| !done[operand]) {
                    return false;
                }
                let held = held + 1 - operands().count();
                done[index] = true;
                let succeeds = held <= registers && can_evaluate(tree, right_leaf, registers, done, held);
                done[index] = false;
                succeeds
            })
    }

    #[test]
    fn the_number_is_the_least_that_any_order_manages_with() {
        let mut random = fastrand::Rng::with_seed(1);
        for round in 0..200 {
            let leaves = random.usize(1..=8);
            let mut tree =
                Expression { nodes: vec![Node { text: "x".to_owned(), operands: Vec::new() }; leaves] };
            let mut roots: Vec<_> = (0..leaves).collect();
            while roots.len() > 1 {
                let operands = (0..2).map(|_| roots.swap_remove(random.usize(..roots.len()))).collect();
                roots.push(tree.nodes.len());
                tree.nodes.push(Node { text: "+".to_owned(), operands });
            }
            let right_leaf = round % 2 == 0;
            let least = (1..).find(|&registers| {
                can_evaluate(&tree, right_leaf, registers, &mut vec![false; tree.nodes.len()], 0)
            });
            assert_eq!(Some(tree.need(right_leaf)), least, "{}", tree.show());
        }
    }

    #[test]
    fn a_full_tree_needs_what_was_asked() {
        for (registers, right_leaf) in (1..=6).flat_map(|registers| [(registers, true), (registers, false)]) {
            assert_eq!(Expression::needing(registers, right_leaf).need(right_leaf), registers);
        }
    }
}
