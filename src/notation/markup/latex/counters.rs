//! LaTeX's counters, with which a document numbers its own problems.

use super::render::{Renderer, Span};
use crate::notation::markup::labels::{self, Style};

impl Renderer<'_> {
    /// Adds one to a counter, and gives its new value.
    pub(super) fn step(&mut self, counter: &str) -> usize {
        let value = self.counters.entry(counter.to_owned()).or_default();
        *value = value.saturating_add(1);
        *value
    }

    /// False if the command has nothing to do with counters.
    pub(super) fn counter_command(&mut self, name: &str, line: usize, span: &mut Span) -> bool {
        if let Some(value) = name.strip_prefix("the").and_then(|counter| self.counters.get(counter)) {
            self.page.write(line, &value.to_string());
            return true;
        }
        let prints = matches!(name, "arabic" | "alph" | "Alph" | "roman" | "Roman");
        if !prints && !matches!(name, "stepcounter" | "refstepcounter" | "setcounter" | "addtocounter") {
            return false;
        }
        let counter = self.source(self.argument(span));
        let value = self.counters.get(&counter).copied().unwrap_or(0);
        if prints {
            self.page.write(line, &labels::label(Style::shown_by(name), value));
        } else if name.ends_with("stepcounter") {
            self.step(&counter);
        } else {
            let amount = self.source(self.argument(span)).parse().unwrap_or(0);
            let base = if name == "setcounter" { 0 } else { value };
            self.counters.insert(counter, base.saturating_add_signed(amount));
        }
        true
    }
}
