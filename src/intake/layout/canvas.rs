//! Canvas: `NAME_[LATE_]USER_ATTACHMENT_FILE`, `NAME_[LATE_]USER_text.html` and `[LATE_]anon_ID_ATTACHMENT_FILE`.

use std::collections::{BTreeMap, BTreeSet};

use super::{Item, Label, Outline, Receipt, Role, is_number};
use crate::intake::ids;

const LINK: &str = "a link was handed in, which is not followed; a person must open it";

pub(super) fn labels(items: &[&Item], roster: &[&str]) -> Vec<Option<Label>> {
    items.iter().map(|item| if item.is_folder() { None } else { label(&item.name, roster) }).collect()
}

fn label(name: &str, roster: &[&str]) -> Option<Label> {
    let words: Vec<_> = name.split('_').collect();
    let is_late = |word: &str| word.eq_ignore_ascii_case("late");
    let is_key = |word: &str| is_number(word) && !word.starts_with('0');
    let follows_id = |rest: &[&str]| match rest {
        ["text.html" | "link.html"] => true,
        [attachment, _, ..] => is_key(attachment),
        _ => false,
    };
    let anonymous = match words.as_slice() {
        ["anon", _, rest @ ..] if follows_id(rest) => Some(1),
        [late, "anon", _, rest @ ..] if is_late(late) && follows_id(rest) => Some(2),
        _ => None,
    };
    // A group's name or a file's may hold numbers too: `team_1_1001_5001_2_goto.csv`.
    let places: Vec<_> =
        (1..words.len()).filter(|&at| is_key(words[at]) && follows_id(&words[at + 1..])).collect();
    let enrolled: Vec<_> = places.iter().copied().filter(|&at| roster.contains(&words[at])).collect();
    let settled = anonymous
        .or_else(|| places.iter().copied().find(|&at| is_late(words[at - 1])))
        .or_else(|| enrolled.first().copied().filter(|_| enrolled.len() == 1));
    let is_likely = |at: &usize| words[*at].len() > 2 && words[at + 1].len() > 2;
    let at = settled.or_else(|| places.iter().copied().find(is_likely)).or(places.first().copied())?;
    let rival = places
        .iter()
        .find(|&other| *other != at && (is_likely(other) || !is_likely(&at) || enrolled.contains(other)));

    let late = words[..at].contains(&"LATE") || (at > 1 && is_late(words[at - 1]));
    let owner = words[..at - usize::from(late)].join("_");
    let mut label = Label {
        id: words[at].to_owned(),
        name: anonymous.is_none().then_some(owner),
        receipt: Receipt { anonymous: anonymous.is_some(), late: Some(late), ..Receipt::default() },
        other_id: rival.filter(|_| settled.is_none()).map(|&other| words[other].to_owned()),
        ..Label::default()
    };
    match &words[at + 1..] {
        [attachment, file @ ..] if !file.is_empty() => {
            label.receipt.attachment = Some((*attachment).to_owned());
            label.file = file.join("_");
        }
        ["text.html"] => (label.file, label.role) = ("text.html".to_owned(), Role::TextBox),
        _ => (label.file, label.refusal) = ("link.html".to_owned(), Some(LINK)),
    }
    Some(label)
}

/// People name files `sample_2025_3_hw.md` too, so the numbers must also behave as Canvas's do.
pub(super) fn is_convincing(labelled: &[(Label, &Item)], outline: &Outline) -> bool {
    let labels = || labelled.iter().map(|(label, _)| label);
    if labels().all(|label| label.receipt.anonymous) {
        return true;
    }
    let mut names = BTreeMap::new();
    for label in labels() {
        let name = label.name.as_deref().unwrap_or_default();
        let is_canvas_style = !name.contains(|c: char| c.is_ascii_uppercase() || c == ' ');
        if !is_canvas_style || *names.entry(&label.id).or_insert(name) != name {
            return false;
        }
    }
    let attachments: Vec<_> = labels().filter_map(|label| label.receipt.attachment.as_ref()).collect();
    let is_varied = |count: usize, distinct: usize| count < 2 || distinct > 1;
    if labels().any(|label| label.receipt.late == Some(true) || label.role == Role::TextBox) {
        true
    } else if names.len() == 1 && labelled.len() > 1 {
        labels().any(|label| ids::is_named_after_question(ids::stem(&label.file), outline))
    } else {
        attachments.iter().any(|attachment| attachment.len() > 2)
            && is_varied(attachments.len(), attachments.iter().collect::<BTreeSet<_>>().len())
            && is_varied(names.len(), names.values().collect::<BTreeSet<_>>().len())
    }
}

/// Canvas adds `-1` to `-7`, and then a UUID, to a name that the student has uploaded before. That hides
/// the question of `2.md`, and makes `solution.md` look like the answer to question 1.
pub(super) fn restore_names(labelled: &mut [(Label, &Item)], outline: &Outline) {
    let is_alone = labelled.len() == 1;
    for (label, _) in labelled {
        let stem = ids::stem(&label.file);
        let Some(original) = without_count(stem) else { continue };
        let is_named = |stem| ids::is_named_after_question(stem, outline);
        let is_misleading = if is_named(stem) {
            is_alone && !original.contains(|c: char| c.is_ascii_digit())
        } else {
            is_named(original)
        };
        if is_misleading {
            label.file = label.file.replacen(stem, original, 1);
        }
    }
}

fn without_count(stem: &str) -> Option<&str> {
    let is_uuid = |text: &str| text.bytes().all(|byte| byte.is_ascii_hexdigit() || byte == b'-');
    let before_uuid = stem.len().checked_sub(37).and_then(|at| stem.split_at_checked(at));
    match before_uuid {
        Some((original, uuid)) if uuid.starts_with('-') && is_uuid(uuid) => Some(original),
        _ => stem.strip_suffix(|c| ('1'..='7').contains(&c))?.strip_suffix('-'),
    }
}

#[cfg(test)]
mod tests {
    use super::label;

    #[test]
    fn a_name_that_fits_two_enrolled_students_is_settled_for_neither() {
        let ids = |roster| {
            label("team_1_1005_5006_hw.yaml", roster).map(|label| (label.id, label.other_id)).unwrap()
        };
        assert_eq!(ids(&["1"]), ("1".to_owned(), None));
        assert_eq!(ids(&["1", "1005"]), ("1005".to_owned(), Some("1".to_owned())));
    }
}
