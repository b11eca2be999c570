//! State labels, which students write in many ways for the same state.

use rustc_hash::FxHashMap;

use super::glyphs;
use super::vocabulary::strip_ignoring_case;

/// Words that only say that a state is meant. One that starts another comes after it.
const STATE_WORDS: &[&str] = &[
    "item set", "itemset", "state", "set", "estado", "état", "État", "etat", "stato", "zustand", "node",
    "状态",
];
/// Letters that say the same before a number or a subscript.
const STATE_LETTERS: &[&str] = &["cc", "st", "i", "q", "s", "z", "#"];
/// What joins the numbers of merged states.
const JOINTS: [char; 7] = [',', '/', '&', '-', '+', '_', '∪'];
const LONGEST: usize = 64;

/// One spelling for a label, so that `I_3`, `(3)` and `state 3` all name the same state.
///
/// The numbers of a merged state are sorted and joined by commas: `6&10` is `6,10`.
pub(crate) fn key(label: &str) -> String {
    let label = label.trim();
    if let Some(number) = plain_number(label) {
        return without_zeros(number).to_owned();
    }
    if let Some(number) = circled(label) {
        return number.to_string();
    }
    let folded = glyphs::fold(label);
    let name = bare(&folded);
    let mut parts: Vec<_> = name.split(JOINTS).map(bare).filter(|part| !part.is_empty()).collect();
    if !parts.is_empty() && parts.iter().all(|part| is_number(part)) {
        parts.iter_mut().for_each(|part| *part = without_zeros(part));
        parts.sort_by_key(|part| (part.len(), *part));
        return parts.join(",");
    }
    let name = name.replace(['_', '{', '}', '^', ' '], "");
    if name.is_empty() { label.to_owned() } else { name }
}

/// Whether `text` has the shape of a label: a number with few letters around it, or a capital or two.
pub(crate) fn looks_like(text: &str) -> bool {
    if text.len() > LONGEST || text.bytes().all(|byte| byte.is_ascii_lowercase()) {
        return false;
    }
    if plain_number(text).is_some() || matches!(text.as_bytes(), [b'A'..=b'Z']) {
        return true;
    }
    let is_part = |part: &str| {
        let part = part.trim_end_matches('\'');
        let digits = part.trim_matches(|c: char| c.is_ascii_alphabetic());
        let capitals = (1..=2).contains(&part.len()) && part.bytes().all(|byte| byte.is_ascii_uppercase());
        capitals || (is_number(digits) && part.len() - digits.len() <= 2)
    };
    !bare(text).replace(", ", ",").replace(" & ", "&").replace(" / ", "/").contains([' ', '\t', '\n'])
        && key(text).split(JOINTS).all(is_part)
}

/// Whether `text` says itself that it is a state, as `I3` and `state A` do and `3` and `A` do not.
pub(crate) fn is_explicit(text: &str) -> bool {
    looks_like(text) && bare(text).len() < unwrapped(text).len()
}

/// The number in `3` or `I3`. Nearly every label is one of these, and needs none of the slower work.
fn plain_number(label: &str) -> Option<&str> {
    Some(label.strip_prefix('I').unwrap_or(label)).filter(|number| is_number(number))
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn without_zeros(number: &str) -> &str {
    let trimmed = number.trim_start_matches('0');
    if trimmed.is_empty() { "0" } else { trimmed }
}

fn circled(label: &str) -> Option<u32> {
    match label.parse().ok()? {
        '⓪' => Some(0),
        c @ '①'..='⑳' => Some(c as u32 - '①' as u32 + 1),
        _ => None,
    }
}

fn unwrapped(text: &str) -> &str {
    text.trim_start_matches(|c| " \t([{<⟨\"`*".contains(c)).trim_end_matches(|c| " \t)]}>⟩\"`*:.".contains(c))
}

/// What follows the word for "state" that `text` starts with.
pub(crate) fn after_state_word(text: &str) -> Option<&str> {
    let rest = STATE_WORDS.iter().find_map(|word| strip_ignoring_case(text, word))?;
    (!rest.is_empty() && !rest.starts_with(char::is_lowercase))
        .then(|| rest.trim_start_matches([' ', '_', '-', ':', '#']))
}

/// A label without its brackets and without the word or letter for "state".
fn bare(label: &str) -> &str {
    let mut name = unwrapped(label);
    name = name.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\'')).unwrap_or(name);
    name = after_state_word(name).map_or(name, unwrapped);
    let after_letter = STATE_LETTERS.iter().find_map(|letter| {
        let rest = strip_ignoring_case(name, letter)?;
        let index = unwrapped(rest.trim_start_matches(['_', '-']));
        (index.starts_with(|c: char| c.is_ascii_digit()) || rest.starts_with('_') && !index.is_empty())
            .then_some(index)
    });
    after_letter.unwrap_or(name)
}

/// The states of one answer by label.
#[derive(Debug, Default)]
pub(crate) struct Index {
    by_key: FxHashMap<String, usize>,
    /// `None` where two states have the same digits.
    by_digits: FxHashMap<String, Option<usize>>,
}

fn digits_of(key: &str) -> String {
    key.trim_start_matches(char::is_alphabetic).replace(',', "")
}

impl Index {
    /// The number of the state with this label. A new label takes the next number.
    pub fn insert(&mut self, label: &str) -> usize {
        let (key, next) = (key(label), self.by_key.len());
        *self.by_key.entry(key).or_insert_with_key(|key| {
            self.by_digits.entry(digits_of(key)).and_modify(|state| *state = None).or_insert(Some(next));
            next
        })
    }

    pub fn exact(&self, label: &str) -> Option<usize> {
        self.by_key.get(&key(label)).copied()
    }

    /// Where no key agrees, `36` still finds `3/6` and `3` finds `J3`, unless that could be two states.
    pub fn find(&self, label: &str) -> Option<usize> {
        let key = key(label);
        let loosely =
            || *self.by_digits.get(&digits_of(&key)).filter(|_| is_number(&key.replace(',', "")))?;
        self.by_key.get(&key).copied().or_else(loosely)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_label_agree() {
        for label in ["3", "I_3", "I₃", "(3)", "q3", "s3", "S_{3}", "state 3", "State I3:", "03", "③", "I(3)"]
        {
            assert_eq!(key(label), "3", "{label}");
            assert!(looks_like(label), "{label}");
        }
        for label in ["6&10", "10/6", "I_{6,10}", "6-10", "I6, I10", "6_10"] {
            assert_eq!(key(label), "6,10", "{label}");
            assert!(looks_like(label), "{label}");
        }
        assert_eq!(
            ["A", "state A", "q_A", "S", "I", "B1", "I3'"].map(key),
            ["A", "A", "A", "S", "I", "B1", "3'"]
        );
    }

    #[test]
    fn words_are_not_labels() {
        for text in ["", "State", "states", "ACTION", "id", "a 3", "1 2", "-", "E → 3"] {
            assert!(!looks_like(text), "{text}");
        }
        assert_eq!(["I3", "state A", "(3)", "A"].map(is_explicit), [true, true, false, false]);
    }

    #[test]
    fn a_merged_state_is_found_by_its_digits() {
        let mut index = Index::default();
        assert_eq!(["I0", "3/6", "1/2", "12", "0"].map(|label| index.insert(label)), [0, 1, 2, 3, 0]);
        assert_eq!(
            ["36", "12", "1-2", "7"].map(|label| index.find(label)),
            [Some(1), Some(3), Some(2), None]
        );
    }
}
