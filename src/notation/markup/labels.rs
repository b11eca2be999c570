//! The labels that numbered lists print.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Style {
    Number,
    Letter,
    Roman,
}

/// The label of the `count`th entry, from 1.
pub(crate) fn label(style: Style, count: usize) -> String {
    const UNITS: [&str; 10] = ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"];
    match (style, u8::try_from(count)) {
        (Style::Letter, Ok(count @ 1..=26)) => char::from(b'a' + count - 1).to_string(),
        (Style::Roman, Ok(1..40)) => "x".repeat(count / 10) + UNITS[count % 10],
        _ => count.to_string(),
    }
}

impl Style {
    /// From a sample label such as `(a)`, or a name such as `lower-roman` or `upperLetter`.
    pub fn shown_by(sample: &str) -> Self {
        let sample = sample.to_lowercase();
        let sign = sample.trim_matches(|c: char| !c.is_alphanumeric());
        if sign == "i" || sample.contains("roman") {
            Self::Roman
        } else if sign == "a" || ["alph", "latin", "letter"].iter().any(|name| sample.contains(name)) {
            Self::Letter
        } else {
            Self::Number
        }
    }
}
