//! What `analyze` prints: a grammar's symbols, sets, tables, classes and conflicts.
//!
//! The findings are gathered once as data. JSON is that data, and text is worded from it.

mod overview;
mod tables;
#[cfg(test)]
mod tests;
mod verdict;
mod wording;

use serde::Serialize;

use crate::analysis::TooLarge;
use crate::analysis::class::Class;
use crate::grammar::Grammar;
use overview::Overview;
use verdict::Verdict;

/// How much of one class is spelt out.
#[derive(Clone, Copy)]
struct Detail {
    conflicts: usize,
    /// The largest table that is given, as rows and columns.
    table: (usize, usize),
}

impl Detail {
    const ONE_CLASS: Self = Self { conflicts: 50, table: (0, 0) };
    const TEXT: Self = Self { conflicts: 10, table: (60, 40) };
    const JSON: Self = Self { conflicts: 50, table: (3_000, 1_000) };
}

/// Everything about a grammar, or with a class that verdict alone.
pub(crate) fn text(grammar: &Grammar, class: Option<Class>) -> Result<String, TooLarge> {
    Ok(match class {
        Some(class) => wording::verdict(&Verdict::new(grammar, class, Detail::ONE_CLASS)?),
        None => wording::overview(&Overview::new(grammar, Detail::TEXT)?),
    })
}

/// Like [`text`], as one JSON object.
pub(crate) fn json(grammar: &Grammar, class: Option<Class>) -> Result<String, TooLarge> {
    Ok(match class {
        Some(class) => pretty(&Verdict::new(grammar, class, Detail::ONE_CLASS)?),
        None => pretty(&Overview::new(grammar, Detail::JSON)?),
    })
}

fn pretty(findings: &impl Serialize) -> String {
    serde_json::to_string_pretty(findings).expect("findings hold only text, numbers and lists") + "\n"
}
