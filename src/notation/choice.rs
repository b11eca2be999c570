//! Reads which options a student chose: by letter, number or text, or by ticking a list.

use std::collections::BTreeSet;

use super::answers::Doubt;
use super::glyphs::fold;
use super::passage::Passage;
use super::short_answer::statements;

/// `a` for the first option.
pub(crate) fn letter(index: usize) -> char {
    char::from(b'a' + index as u8)
}

/// Without case, spacing, hyphens, quotes or a closing full stop.
pub(crate) fn plain(text: &str) -> String {
    let text = fold(text).to_lowercase();
    let text = text.trim().trim_end_matches('.');
    let is_noise = |&(at, c): &(usize, char)| c.is_whitespace() || "`\"'".contains(c) || (c == '-' && at > 0);
    text.char_indices().filter(|place| !is_noise(place)).map(|(_, c)| c).collect()
}

/// The option that a text names. An option's own text comes before a number, since options may be numbers.
pub(crate) fn option(text: &str, options: &[String]) -> Option<usize> {
    let text = plain(text);
    let by_text = options.iter().position(|option| plain(option) == text);
    let label = text.trim_start_matches("option").trim_matches(['(', ')', '[', ']', ':']);
    let by_letter = (0..options.len()).find(|&index| label.chars().eq([letter(index)]));
    let has_numbers = options.iter().any(|option| plain(option).parse::<f64>().is_ok());
    let by_number =
        label.parse::<usize>().ok().filter(|number| !has_numbers && (1..=options.len()).contains(number));
    match (by_text, by_letter) {
        (Some(one), Some(other)) if one != other => None,
        _ => by_text.or(by_letter).or(by_number.map(|number| number - 1)),
    }
}

pub(crate) fn chosen(passage: &Passage, options: &[String]) -> Result<BTreeSet<usize>, Doubt> {
    let lines = statements(passage);
    let has_boxes = lines.iter().any(|line| tick(&line.text).is_some());
    let mut chosen = BTreeSet::new();
    for line in &lines {
        let text = match tick(&line.text) {
            Some((true, text)) => text,
            _ if has_boxes => continue,
            _ => line.text.trim_start_matches("- "),
        };
        let unclear = || {
            let message = format!(
                "this names no option clearly; write letters from a to {}, and reasons after ` // `",
                letter(options.len() - 1)
            );
            Doubt::new(line.number, message)
        };
        chosen.extend(in_line(text, options).ok_or_else(unclear)?);
    }
    Ok(chosen)
}

/// Whether a line's box is ticked, and what follows it.
fn tick(text: &str) -> Option<(bool, &str)> {
    let text = text.trim_start_matches(['-', '*', ' ']);
    let boxes = [("[x]", true), ("[X]", true), ("☑", true), ("☒", true), ("[ ]", false), ("☐", false)];
    boxes.into_iter().find_map(|(mark, is_ticked)| Some((is_ticked, text.strip_prefix(mark)?)))
}

fn in_line(text: &str, options: &[String]) -> Option<Vec<usize>> {
    let one = |text: &str| {
        // `b) its text` must agree with itself.
        let labelled = || {
            let (label, rest) = text.trim().split_once([')', '.', ':'])?;
            option(label, options).filter(|&index| plain(rest) == plain(&options[index]))
        };
        option(text, options).or_else(labelled)
    };
    if let Some(index) = one(text) {
        return Some(vec![index]);
    }
    let text =
        [" because ", " since "].iter().fold(text, |text, word| text.split(word).next().unwrap_or(text));
    let list = text.trim().trim_matches(['[', ']', '{', '}']).replace(" and ", ",");
    if ["none", "∅", ""].contains(&plain(&list).as_str()) {
        return Some(Vec::new());
    }
    let each = |separators: &[char]| -> Option<Vec<_>> {
        list.split(separators).filter(|part| !part.trim().is_empty()).map(one).collect()
    };
    // Spaces separate labels only, or `a) green` would choose two options.
    let has_words = list.split(|c: char| !c.is_alphabetic()).any(|word| word.chars().count() > 1);
    each(&[',', ';']).or_else(|| each(&[',', ';', ' ', '&', '+', '/']).filter(|_| !has_words))
}
