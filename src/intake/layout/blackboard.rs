//! Blackboard: `ASSIGNMENT_USERNAME_attempt_TIME_FILE`, and a slip `ASSIGNMENT_USERNAME_attempt_TIME.txt`.

use super::{Item, Label, Receipt, Role, timestamp};
use crate::intake::decode;

/// Slips that are looked into for the assignment's title, and the bytes read of each.
const SLIPS: usize = 20;
const SLIP_START: usize = 1024;

pub(super) fn labels(items: &[&Item]) -> Vec<Option<Label>> {
    let mut labels: Vec<_> = items.iter().map(|item| label(&item.name)).collect();
    // Titles and usernames may both hold underscores, so a slip is asked where the one ends.
    let slips = labels.iter().zip(items).filter_map(|(label, item)| Some((label.as_ref()?, item)));
    let mut slips = slips.filter(|(label, _)| label.role == Role::Slip).take(SLIPS);
    let title = slips.find_map(|(label, item)| title_from_slip(&label.id, item));
    let title = title.unwrap_or_else(|| shared_title(labels.iter().flatten().map(|label| label.id.as_str())));
    for slot in &mut labels {
        *slot = slot.take().and_then(|label| {
            let id = label.id.strip_prefix(&title).filter(|id| !id.is_empty())?.to_owned();
            Some(Label { id, ..label })
        });
    }
    labels
}

/// The id still starts with the assignment's title.
fn label(name: &str) -> Option<Label> {
    name.match_indices("_attempt_").find_map(|(at, word)| {
        let (time, rest) = name[at + word.len()..].split_at_checked("2025-03-01-23-59-00".len())?;
        let numbers: Vec<u32> = time.split('-').map(|number| number.parse().ok()).collect::<Option<_>>()?;
        let submitted = Some(timestamp(numbers.try_into().ok()?)?);
        let (file, role) = match rest {
            ".txt" => ("attempt.txt", Role::Slip),
            _ => (rest.strip_prefix('_').unwrap_or(""), Role::Upload),
        };
        let receipt = Receipt { submitted, ..Receipt::default() };
        Some(Label { id: name[..at].to_owned(), file: file.to_owned(), role, receipt, ..Label::default() })
    })
}

fn title_from_slip(title_and_user: &str, slip: &Item) -> Option<String> {
    let mut start = Vec::new();
    slip.place.read(SLIP_START, &mut start, |_| Ok(())).ok()?;
    let text = decode(&start).ok()?;
    let title = title_and_user.strip_suffix(Slip::read(&text).username?)?;
    title.ends_with('_').then(|| title.to_owned())
}

/// The longest start that ends in an underscore and that all have.
fn shared_title<'a>(mut names: impl Iterator<Item = &'a str>) -> String {
    let shorten = |title: &'a str| title.rfind('_').map_or("", |at| &title[..=at]);
    let mut title = shorten(names.next().unwrap_or_default());
    for name in names {
        while !name.starts_with(title) {
            title = shorten(&title[..title.len() - 1]);
        }
    }
    title.to_owned()
}

/// Blackboard's record of one attempt.
pub(in crate::intake) struct Slip<'t> {
    pub name: Option<&'t str>,
    username: Option<&'t str>,
    /// What was typed into the browser.
    pub typed: Option<&'t str>,
    pub comment: Option<&'t str>,
}

impl<'t> Slip<'t> {
    pub fn read(text: &'t str) -> Self {
        let who =
            text.lines().next().and_then(|line| line.split_once([':', '：'])).map(|(_, who)| who.trim());
        let named = who.and_then(|who| who.strip_suffix(')')?.rsplit_once('('));
        let fields = text.rsplit_once("\nFiles:").map_or(text, |(fields, _)| fields);
        let (fields, comment) = fields.rsplit_once("\nComments:").unwrap_or((fields, ""));
        let typed = match fields.split_once("\nSubmission Field:") {
            Some((_, typed)) => Some(typed),
            // In another language, it is known by its markup.
            None => fields.find("\n<").and_then(|start| fields.get(start..=fields.rfind('>')?)),
        };
        let filled = |field: &'t str, placeholder: &str| {
            Some(field.trim()).filter(|field| !field.is_empty() && !field.starts_with(placeholder))
        };
        Self {
            name: named.map(|(name, _)| name.trim()).or(who),
            username: named.map(|(_, username)| username),
            typed: typed.and_then(|typed| filled(typed, "There is no student submission text")),
            comment: filled(comment, "There are no student comments"),
        }
    }
}
