//! Reads an arithmetic expression, and a number of registers.

use super::answers::Doubt;
use super::passage::{Line, Passage};
use super::short_answer::statements;
use crate::analysis::registers::{Expression, Node};

const MAX_CHARACTERS: usize = 20_000;
const UNARY: u8 = 3;
const NUMBERS: [&str; 9] = ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight"];

/// How tightly a binary operator binds. Only `^` groups to the right.
fn level(operator: char) -> Option<u8> {
    match operator {
        '+' | '-' => Some(1),
        '*' | '/' | '%' | '×' | '·' | '÷' => Some(2),
        '^' => Some(4),
        _ => None,
    }
}

/// Dijkstra's shunting yard, so that no depth of brackets can overflow the stack.
#[derive(Default)]
struct Yard {
    expression: Expression,
    operands: Vec<usize>,
    /// Each with its level, which for an opening bracket is 0.
    operators: Vec<(char, u8)>,
}

impl Yard {
    fn push(&mut self, text: String, arity: usize) {
        let operands = self.operands.split_off(self.operands.len().saturating_sub(arity));
        self.operands.push(self.expression.nodes.len());
        self.expression.nodes.push(Node { text, operands });
    }

    fn apply_down_to(&mut self, lowest: u8) {
        while let Some((operator, level)) = self.operators.pop_if(|(_, level)| *level >= lowest) {
            self.push(operator.to_string(), if level == UNARY { 1 } else { 2 });
        }
    }
}

pub(crate) fn expression(text: &str) -> Result<Expression, String> {
    if text.len() > MAX_CHARACTERS {
        return Err(format!(
            "the expression is past the limit of {MAX_CHARACTERS} characters; give a shorter one"
        ));
    }
    let is_in_name = |c: char| c.is_alphanumeric() || matches!(c, '_' | '.' | '\'');
    let (mut yard, mut wants_operand, mut rest) = (Yard::default(), true, text.trim());
    while let Some(next) = rest.chars().next() {
        let length = if is_in_name(next) {
            rest.find(|c| !is_in_name(c)).unwrap_or(rest.len())
        } else {
            next.len_utf8()
        };
        let (token, after) = rest.split_at(length);
        match (next, wants_operand, level(next)) {
            ('(' | '[', true, _) => yard.operators.push((next, 0)),
            ('-', true, _) => yard.operators.push((next, UNARY)),
            (_, true, _) if is_in_name(next) => {
                yard.push(token.to_owned(), 0);
                wants_operand = false;
            }
            (')' | ']', false, _) => {
                yard.apply_down_to(1);
                yard.operators.pop().ok_or("a bracket closes that was never opened; check the brackets")?;
            }
            (_, false, Some(level)) => {
                yard.apply_down_to(level + u8::from(next == '^'));
                yard.operators.push((next, level));
                wants_operand = true;
            }
            _ => {
                let (token, wanted): (String, _) = (
                    token.chars().take(20).collect(),
                    if wants_operand { "an operand" } else { "an operator" },
                );
                return Err(format!(
                    "`{token}` stands where {wanted} should; write an expression such as `(a + b) * c`"
                ));
            }
        }
        rest = after.trim_start();
    }
    yard.apply_down_to(1);
    if wants_operand || !yard.operators.is_empty() {
        return Err("the expression is not finished; check its end and its brackets".to_owned());
    }
    Ok(yard.expression)
}

/// The one expression in an answer, among remarks in words.
pub(crate) fn stated_expression(passage: &Passage) -> Result<Expression, Doubt> {
    let read = |line: &Line| {
        let text = line.text.rsplit(['=', ':']).next().unwrap_or_default().trim_end_matches(['.', ';']);
        expression(text).map_err(|cause| Doubt::new(line.number, cause))
    };
    let all: Vec<_> = statements(passage).iter().map(read).collect();
    // Beside other lines, a lone word is a heading and not a leaf.
    let mut trees = all.iter().flatten().filter(|tree| all.len() == 1 || tree.nodes.len() > 1);
    match (trees.next(), all.iter().find_map(|read| read.as_ref().err())) {
        (Some(tree), _) if trees.all(|other| other == tree) => Ok(tree.clone()),
        (None, Some(doubt)) => Err(doubt.clone()),
        _ => Err(Doubt::new(
            passage.first_line(),
            "it is not clear which expression is meant; write `answer:` before it",
        )),
    }
}

/// The number that an answer gives: its only one, or the only one that counts registers.
pub(crate) fn stated_number(passage: &Passage) -> Result<usize, Doubt> {
    let text = statements(passage).iter().map(|line| line.text.to_lowercase()).collect::<Vec<_>>().join(" ");
    let words: Vec<_> = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let number = |word: &&str| word.parse().ok().or_else(|| NUMBERS.iter().position(|name| name == word));
    let counts_registers =
        words.windows(2).filter(|pair| pair[1].starts_with("register")).map(|pair| &pair[0]);
    let only = |mut numbers: Vec<usize>| {
        numbers.dedup();
        (numbers.len() == 1).then(|| numbers[0])
    };
    only(words.iter().filter_map(number).collect())
        .or_else(|| only(counts_registers.filter_map(number).collect()))
        .ok_or_else(|| {
            Doubt::new(passage.first_line(), "it is not clear which number is meant; write it as `answer: 3`")
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn operators_group_as_in_school() {
        let grouped = |text| expression(text).unwrap().show();
        assert_eq!(grouped("a-b-c*[d+1]"), "(a - b) - (c * (d + 1))");
        assert_eq!(grouped("-a^b^c × d"), "(-(a ^ (b ^ c))) × d");
    }

    #[test]
    fn random_text_is_refused_or_reads_back_as_shown() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut read = 0;
        for _ in 0..20_000 {
            let text: String = (0..random.usize(..9))
                .map(|_| ['a', 'é', '(', ')', '+', '-', '^', ' '][random.usize(..8)])
                .collect();
            if let Ok(tree) = expression(&text) {
                assert_eq!(expression(&tree.show()), Ok(tree), "{text}");
                read += 1;
            }
        }
        assert!(read > 500);
    }
}
