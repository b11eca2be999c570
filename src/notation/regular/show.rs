//! Expressions, words and automata in the notation that the readers take.

use super::{Automaton, State};
use crate::analysis::regular::{Expression, Nfa, Subset};
use crate::notation::passage::{Grid, Passage};

/// In quotes, unless it can be nothing but a letter.
pub(crate) fn letter(letter: char) -> String {
    match letter {
        _ if letter.is_alphanumeric() => letter.to_string(),
        '\'' => "\"'\"".to_owned(),
        '\\' => "'\\\\'".to_owned(),
        _ => format!("'{letter}'"),
    }
}

/// It uses no `+` that could be taken for union.
pub(crate) fn expression(shown: &Expression, alphabet: &[char]) -> String {
    bound(shown, alphabet, 0)
}

/// `context` is 0 in a union, 1 in a sequence and 2 under a repetition.
fn bound(shown: &Expression, alphabet: &[char], context: u8) -> String {
    let all =
        |parts: &[Expression], own| parts.iter().map(|part| bound(part, alphabet, own)).collect::<Vec<_>>();
    let (text, own) = match shown {
        Expression::Letters(set) => {
            let members: Vec<_> = alphabet.iter().copied().filter(|&own| set.contains(own)).collect();
            match members[..] {
                [only] => (letter(only), 2),
                [_, ..] if members.iter().all(|own| own.is_alphanumeric()) => {
                    (format!("[{}]", String::from_iter(members)), 2)
                }
                _ => {
                    return bound(
                        &Expression::Union(members.into_iter().map(Expression::letter).collect()),
                        alphabet,
                        context,
                    );
                }
            }
        }
        Expression::Sequence(parts) if parts.is_empty() => ("ε".to_owned(), 2),
        Expression::Union(parts) if parts.is_empty() => ("∅".to_owned(), 2),
        Expression::Sequence(parts) => (all(parts, 1).concat(), 1),
        Expression::Union(parts) => (all(parts, 0).join("|"), 0),
        Expression::Repeat { body, least, most } => {
            let sign = match (least, most) {
                (0, None) => "*".to_owned(),
                (1, None) => "^+".to_owned(),
                (0, Some(1)) => "?".to_owned(),
                (_, None) => format!("{{{least},}}"),
                (_, Some(most)) => format!("{{{least},{most}}}"),
            };
            (bound(body, alphabet, 2) + &sign, 1)
        }
    };
    if own < context { format!("({text})") } else { text }
}

pub(crate) fn word(word: &[usize], alphabet: &[char]) -> String {
    match word {
        [] => "the empty word".to_owned(),
        _ => format!("`{}`", word.iter().map(|&at| alphabet[at]).collect::<String>()),
    }
}

/// The header of an automaton's table, without a column for ε.
pub(crate) fn header(alphabet: &[char]) -> Vec<String> {
    ["state".to_owned()].into_iter().chain(alphabet.iter().copied().map(letter)).collect()
}

impl Automaton {
    pub fn labelled(nfa: Nfa, alphabet: &[char], label: impl Fn(usize) -> String) -> Self {
        let state = |at| State { label: label(at), line: 0, subset: None, is_given: true };
        let states = (0..nfa.moves.len()).map(state).collect();
        Self { nfa, alphabet: alphabet.to_vec(), states, is_start_assumed: false, line: 0 }
    }

    pub fn label(&self, state: usize) -> &str {
        &self.states[state].label
    }

    pub fn letter(&self, own: Option<usize>) -> String {
        own.map_or_else(|| "ε".to_owned(), |at| letter(self.alphabet[at]))
    }

    /// The shorter ones first, so that 2 comes before 10.
    pub fn names(&self, subset: &Subset) -> Vec<&str> {
        let mut names: Vec<_> = subset.iter().map(|&state| self.label(state)).collect();
        names.sort_by_key(|name| (name.len(), *name));
        names
    }

    pub fn set(&self, subset: &Subset) -> String {
        if subset.is_empty() { "∅".to_owned() } else { format!("{{{}}}", self.names(subset).join(", ")) }
    }

    /// `start:`, `accept:`, and a line for the moves of each state.
    pub fn list(&self) -> Vec<String> {
        let accepting = self.names(&self.nfa.accepting).join(", ");
        let mut lines = vec![
            format!("start: {}", self.names(&self.nfa.starts).join(", ")),
            format!("accept: {}", if accepting.is_empty() { "none" } else { &accepting }),
        ];
        for (state, moves) in self.nfa.moves.iter().enumerate().filter(|(_, moves)| !moves.is_empty()) {
            let shown = |&(own, to): &(Option<usize>, usize)| {
                format!("{} -{}-> {}", self.label(state), self.letter(own), self.label(to))
            };
            lines.push(moves.iter().map(shown).collect::<Vec<_>>().join("; "));
        }
        lines
    }

    /// A table, which also says so where no state accepts.
    pub fn as_answer(&self) -> Passage {
        let mut answer = Passage::of_grid(self.table());
        if self.nfa.accepting.is_empty() {
            answer.push_line("accept: none");
        }
        answer
    }

    fn table(&self) -> Grid {
        let has_epsilon = self.nfa.moves.iter().flatten().any(|(own, _)| own.is_none());
        let columns: Vec<_> = (0..self.alphabet.len()).map(Some).chain(has_epsilon.then_some(None)).collect();
        let header = header(&self.alphabet).into_iter().chain(has_epsilon.then(|| "ε".to_owned())).collect();
        let row = |(at, state): (usize, &State)| {
            let start = if self.nfa.starts.contains(&at) { "→ " } else { "" };
            let star = if self.nfa.accepting.contains(&at) { "*" } else { "" };
            let subset = state.subset.as_ref().filter(|_| !state.label.starts_with('{'));
            let subset = subset.map(|members| format!(" = {{{}}}", members.join(", "))).unwrap_or_default();
            let cell = |&own: &Option<usize>| match self.nfa.targets(at, own).collect::<Vec<_>>()[..] {
                [] => "-".to_owned(),
                [only] => self.label(only).to_owned(),
                _ => self.set(&self.nfa.targets(at, own).collect()),
            };
            [format!("{start}{star}{}{subset}", state.label)]
                .into_iter()
                .chain(columns.iter().map(cell))
                .collect()
        };
        Grid::of([header].into_iter().chain(self.states.iter().enumerate().map(row)))
    }
}
