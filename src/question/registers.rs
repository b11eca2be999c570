//! `registers`: how many an expression needs, or an expression that needs so many.

use schemars::JsonSchema;
use serde::Deserialize;

use super::{Flaw, Kind, Setting, Task};
use crate::analysis::registers::Expression;
use crate::marking::Marked;
use crate::marking::carry::Earlier;
use crate::marking::registers::{mark_expression, mark_number};
use crate::notation::answers::Doubt;
use crate::notation::arithmetic::{self, stated_expression, stated_number};
use crate::notation::glyphs::fold;
use crate::notation::passage::Passage;

/// An expression that needs this many has at least 128 operands.
const MAX_NEEDS: usize = 8;

#[derive(Deserialize, JsonSchema)]
pub(crate) struct Keys {
    /// Asks how many registers this expression needs.
    expression: Option<String>,
    /// Asks for an expression that needs exactly this many registers.
    needs: Option<usize>,
    /// Whether a right operand that is a leaf needs a register. The default is true.
    right_leaf: Option<bool>,
}

struct RegistersTask {
    asked: Asked,
    right_leaf: bool,
}

enum Asked {
    Number { text: String, tree: Expression },
    Expression { needs: usize },
}

impl Kind for Keys {
    fn prepare(&self, _: &Setting) -> Result<Box<dyn Task>, Flaw> {
        let asked = match (&self.expression, self.needs) {
            (Some(text), None) => {
                let tree =
                    arithmetic::expression(&fold(text)).map_err(|cause| Flaw::at("expression", cause))?;
                Asked::Number { text: text.trim().to_owned(), tree }
            }
            (None, Some(needs @ 1..=MAX_NEEDS)) => Asked::Expression { needs },
            (None, Some(_)) => {
                return Err(Flaw::at("needs", format!("write a number from 1 to {MAX_NEEDS}")));
            }
            _ => return Err(Flaw::at("kind", "give either `expression` or `needs`")),
        };
        Ok(Box::new(RegistersTask { asked, right_leaf: self.right_leaf.unwrap_or(true) }))
    }

    fn needs_grammar(&self) -> bool {
        false
    }
}

impl Task for RegistersTask {
    fn prompt(&self) -> String {
        let question = match &self.asked {
            Asked::Number { text, .. } => {
                format!("How many registers does `{text}` need, with no spills and no regrouping?")
            }
            Asked::Expression { needs } => {
                format!("Give an expression that needs exactly {needs} registers.")
            }
        };
        let leaves = if self.right_leaf {
            "Every leaf is loaded into a register."
        } else {
            "A right leaf is used straight from memory."
        };
        format!("{question} {leaves}")
    }

    fn blank(&self) -> Passage {
        Passage::default()
    }

    fn solution(&self) -> Passage {
        Passage::of_lines([match &self.asked {
            Asked::Number { tree, .. } => tree.need(self.right_leaf).to_string(),
            Asked::Expression { needs } => Expression::needing(*needs, self.right_leaf).show(),
        }])
    }

    fn mark(&self, answer: &Passage, _: &Earlier) -> Marked {
        let marked = match &self.asked {
            Asked::Number { tree, .. } => {
                stated_number(answer).map(|number| mark_number(tree, number, self.right_leaf))
            }
            Asked::Expression { needs } => {
                stated_expression(answer).map(|tree| mark_expression(&tree, *needs, self.right_leaf))
            }
        };
        marked.unwrap_or_else(|Doubt { line, message }| Marked::for_review(line, message))
    }

    fn as_read(&self, answer: &Passage) -> Passage {
        Passage::of_lines(match self.asked {
            Asked::Number { .. } => stated_number(answer).map(|number| number.to_string()),
            Asked::Expression { .. } => stated_expression(answer).map(|tree| tree.show()),
        })
    }
}
