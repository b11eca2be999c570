//! A column of stacks: symbols, states or both, spaced or run together, facing either way.

use super::Reader;
use crate::grammar::Symbol;
use crate::notation::label;
use crate::notation::tables::rules::bracketed;

const LONGEST_STACK: usize = 2_000;
/// Signs for the bottom of a stack, besides those for the end of the input.
const BOTTOMS: [&str; 10] = ["Z_{0}", "Z_0", "Z0", "z0", "Z", "⊢", "∇", "▽", "△", "∅"];
/// What may stand between the entries of a stack, unless it is a terminal.
const PUNCTUATION: &str = ",;:|()[]{}<>⟨⟩_^·./-";

/// From the bottom up, without a bottom marker.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Stack {
    pub symbols: Vec<Symbol>,
    /// As [`label::key`]s, or as one string of digits where the shape is `joined`.
    pub labels: Vec<String>,
}

/// What the cells of a column show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Shape {
    pub symbols: bool,
    pub states: bool,
    /// The start state is left out.
    pub bottomless: bool,
    /// The states are run together, as in `0245`.
    pub joined: bool,
    pub top_only: bool,
    pub top_first: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct StackReading {
    pub shape: Shape,
    /// By row. `None` is a cell that says nothing, or cannot be read.
    pub(super) cells: Vec<Option<Stack>>,
}

impl StackReading {
    fn new(cells: Vec<Option<Stack>>) -> Self {
        let stacks = || cells.iter().flatten();
        let most = |holds: &dyn Fn(&Stack) -> bool| {
            2 * stacks().filter(|stack| holds(stack)).count() > stacks().count()
        };
        let states = most(&|stack| !stack.labels.is_empty());
        let symbols = !states || stacks().any(|stack| !stack.symbols.is_empty());
        let bottomless = match symbols {
            true => most(&|stack| stack.labels.len() == stack.symbols.len()),
            false => stacks().next().is_some_and(|stack| stack.labels.is_empty()),
        };
        // A stray state among symbols would otherwise go unmarked.
        let fits = |stack: &Stack| states || stack.labels.is_empty();
        let shape = Shape { symbols, states, bottomless, ..Shape::default() };
        Self { shape, cells: cells.into_iter().map(|cell| cell.filter(fits)).collect() }
    }

    pub fn stack(&self, row: usize) -> Option<&Stack> {
        self.cells.get(row)?.as_ref()
    }

    pub(super) fn readable(&self) -> usize {
        self.cells.iter().flatten().count()
    }

    fn turned(&self) -> Self {
        let mut turned = self.clone();
        turned.shape.top_first = true;
        for stack in turned.cells.iter_mut().flatten() {
            stack.symbols.reverse();
            stack.labels.reverse();
            if self.shape.joined {
                stack.labels.iter_mut().for_each(|digits| *digits = digits.chars().rev().collect());
            }
        }
        turned
    }
}

impl Reader<'_> {
    /// The readings that make sense of the most cells.
    pub(super) fn stack_readings(self, cells: &[&str]) -> Vec<StackReading> {
        let by = |read: &dyn Fn(&str) -> Option<Stack>| {
            let cell =
                |text: &&str| Some(text.trim()).filter(|text| text.len() <= LONGEST_STACK).and_then(read);
            StackReading::new(cells.iter().map(cell).collect())
        };
        let mut plain = vec![by(&|text| Some(Stack { symbols: self.string(text)?, labels: Vec::new() }))];
        if self.is_lr {
            let letter = cells.first().and_then(|first| state_letter(first));
            plain.push(by(&|text| self.states(text)));
            plain.push(by(&|text| self.pairs(text).or_else(|| self.mixed(text, letter))));
            plain.push(by(&|text| self.alternating(text)));
            let mut joined = by(&|text| self.digits(text));
            joined.shape.joined = true;
            plain.push(joined);
        }
        let most = plain.iter().map(StackReading::readable).max().unwrap_or(0);
        let mut readings: Vec<StackReading> = Vec::new();
        for mut reading in plain.into_iter().filter(|reading| reading.readable() == most) {
            let is_short = |stack: &Stack| stack.symbols.len() + stack.labels.len() <= 1;
            reading.shape.top_only = !reading.shape.joined && reading.cells.iter().flatten().all(is_short);
            if !readings.contains(&reading) {
                let turned = (!reading.shape.top_only).then(|| reading.turned());
                readings.extend([reading].into_iter().chain(turned));
            }
        }
        readings
    }

    /// A string of symbols without its markers, which may be written as a list: `[a, B, $]`.
    pub(super) fn string(self, text: &str) -> Option<Vec<Symbol>> {
        let lexicon = self.lexicon;
        let listed = || {
            let text = BOTTOMS
                .iter()
                .find_map(|sign| text.strip_prefix(sign).or(text.strip_suffix(sign)))
                .unwrap_or(text);
            let inside = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(text);
            let is_free = |c: char| ",;|·-—".contains(c) && !lexicon.is_terminal(c.encode_utf8(&mut [0; 4]));
            lexicon.try_symbols(&inside.replace(is_free, " "))
        };
        let mut symbols = lexicon.try_symbols(text).or_else(listed)?;
        symbols.retain(|&symbol| symbol != Symbol::END);
        Some(symbols)
    }

    fn is_marker(self, word: &str) -> bool {
        self.lexicon.symbol(word) == Some(Symbol::END) || self.lexicon.is_epsilon(word)
    }

    /// `0 3 12`, `[0, 3, 12]`, `I0 I3` or `0-3-12`.
    fn states(self, text: &str) -> Option<Stack> {
        let text = text.trim_matches(['$', '#', '⊥', ' ']);
        let text = bracketed(text).unwrap_or(text);
        let is_gap =
            |c: char| c.is_whitespace() || c == ',' || !text.contains([' ', ',']) && "-.|".contains(c);
        let words = text.split(is_gap).filter(|word| !word.is_empty() && !self.is_marker(word));
        let is_label = |word: &str| {
            let name = word.trim_start_matches(char::is_alphabetic);
            let is_plain = !name.contains(|c: char| c.is_alphabetic() || "()+*".contains(c));
            // `024` is three states, and no label starts with a zero.
            is_plain && label::looks_like(word) && !(word.starts_with('0') && word.len() > 1)
        };
        let labels = words.map(|word| is_label(word).then(|| label::key(word))).collect::<Option<_>>()?;
        Some(Stack { symbols: Vec::new(), labels })
    }

    /// `0245`, or with brackets around a state of two digits.
    fn digits(self, text: &str) -> Option<Stack> {
        let text = text.trim_matches(['$', '#', '⊥', ' ']);
        let has_brackets = text.matches('(').count() == text.matches(')').count() && !text.ends_with('(');
        let digits = text.replace(|c| has_brackets && "()".contains(c), "");
        let labels = Some(digits).into_iter().filter(|digits| !digits.is_empty()).collect::<Vec<_>>();
        labels
            .iter()
            .all(|digits| digits.bytes().all(|byte| byte.is_ascii_digit()))
            .then_some(Stack { symbols: Vec::new(), labels })
    }

    /// `0 a 3 B 12`, `0a3B12` or `$_0 a_3`. A state is a number, after `letter` if the column has one.
    fn mixed(self, mut text: &str, letter: Option<char>) -> Option<Stack> {
        let mut stack = Stack::default();
        while let Some(first) = text.chars().next() {
            let digits = letter
                .and_then(|letter| text.strip_prefix(letter))
                .map_or(text, |rest| rest.trim_start_matches(['_', '{']));
            let symbol = self.lexicon.prefixes(text).last();
            text = if digits.starts_with(|c: char| c.is_ascii_digit()) {
                let is_joint =
                    |c: char| "&/".contains(c) && !self.lexicon.is_terminal(c.encode_utf8(&mut [0; 4]));
                let rest = digits.trim_start_matches(|c: char| c.is_ascii_digit() || is_joint(c));
                stack.labels.push(label::key(&digits[..digits.len() - rest.len()]));
                rest
            } else if let Some((symbol, rest)) = symbol {
                stack.symbols.extend(symbol.filter(|&symbol| symbol != Symbol::END));
                rest
            } else if first.is_whitespace() || PUNCTUATION.contains(first) {
                &text[first.len_utf8()..]
            } else {
                return None;
            };
        }
        Some(stack)
    }

    /// `($, 0) (a, 3)`, where the brackets and the comma may also be terminals.
    fn pairs(self, text: &str) -> Option<Stack> {
        let (open, close) = [('(', ')'), ('[', ']'), ('<', '>'), ('⟨', '⟩')]
            .into_iter()
            .find(|pair| text.starts_with(pair.0))?;
        let (mut stack, mut rest) = (Stack::default(), text);
        while !rest.is_empty() {
            let inside = rest.strip_prefix(open)?;
            let pair = |(end, _): (usize, &str)| {
                let (one, other) = inside[..end].split_once(',').unwrap_or(("", &inside[..end]));
                let (one, other) = (one.trim(), other.trim());
                let (symbol, state) =
                    if other.ends_with(|c: char| c.is_ascii_digit()) { (one, other) } else { (other, one) };
                let symbols = self.string(symbol).filter(|_| label::looks_like(state))?;
                let after = inside[end + close.len_utf8()..].trim_start_matches([' ', ',']);
                (after.is_empty() || after.starts_with(open)).then(|| (symbols, label::key(state), after))
            };
            let (symbols, state, after) = inside.match_indices(close).take(2).find_map(pair)?;
            stack.symbols.extend(symbols);
            stack.labels.push(state);
            rest = after;
        }
        Some(stack)
    }

    /// States and symbols by turns, for states that are spelt like symbols: `0 1 3 0 4`, `A a C`.
    fn alternating(self, text: &str) -> Option<Stack> {
        let text = text.trim_matches(['$', '#', '⊥', ' ']);
        let words: Vec<_> = match text.contains(' ') {
            true => text.split_whitespace().collect(),
            false => self.lexicon.pieces(text).map(|(_, piece)| piece).collect(),
        };
        let labels = words.iter().step_by(2).map(|word| label::looks_like(word).then(|| label::key(word)));
        let symbols = words.iter().skip(1).step_by(2).map(|word| self.lexicon.symbol(word));
        let mut stack =
            Stack { symbols: symbols.collect::<Option<_>>()?, labels: labels.collect::<Option<_>>()? };
        stack.symbols.retain(|&symbol| symbol != Symbol::END);
        Some(stack)
    }
}

/// The letter of the start state in `I0` or `$ s_0`, which the other states then share.
fn state_letter(first: &str) -> Option<char> {
    let mut rest = first.trim_start_matches(['$', '#', '⊥', ' ', '[', '(']).chars();
    let letter = rest.next().filter(char::is_ascii_alphabetic)?;
    rest.as_str().trim_start_matches(['_', '{']).starts_with(['0', '1']).then_some(letter)
}
