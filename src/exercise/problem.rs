//! An error or warning about an exercise, with its place in the source.

use std::ops::Range;
use std::sync::Arc;

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Source {
    /// The file's name, as the user would type it.
    pub name: String,
    pub text: String,
}

impl Source {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Arc<Self> {
        Arc::new(Self { name: name.into(), text: text.into() })
    }

    /// The text of a line, counted from 1 at the byte `from`, without its indent.
    pub fn line_span(&self, from: usize, line: usize) -> Option<Range<usize>> {
        let mut lines = self.text.get(from..)?.split_inclusive('\n');
        let start = from + lines.by_ref().take(line.checked_sub(1)?).map(str::len).sum::<usize>();
        let text = lines.next()?.trim_end();
        Some(start + text.len() - text.trim_start().len()..start + text.len())
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Problem {
    pub source: Arc<Source>,
    /// In bytes, unless the file as a whole is at fault.
    pub span: Option<Range<usize>>,
    pub message: String,
}

impl Problem {
    pub fn new(
        source: &Arc<Source>,
        span: impl Into<Option<Range<usize>>>,
        message: impl Into<String>,
    ) -> Self {
        Self { source: Arc::clone(source), span: span.into(), message: message.into() }
    }
}

/// "did you mean `x`?" where one of `known` is close, and otherwise the whole list.
pub(crate) fn suggestion(word: &str, known: &[&str]) -> String {
    let word = word.to_lowercase();
    let likeness = |other: &str| {
        let other = other.to_lowercase();
        let contained = word.len() > 3 && other.len() > 3 && (other.contains(&word) || word.contains(&other));
        strsim::normalized_damerau_levenshtein(&word, &other).max(if contained { 0.6 } else { 0.0 })
    };
    match known.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))) {
        Some(nearest) if likeness(nearest) >= 0.5 => format!("did you mean `{nearest}`?"),
        Some(_) => format!("use one of `{}`", known.join("`, `")),
        None => "remove it".to_owned(),
    }
}
