//! The names in an LMS's download to its students. Each system's naming has its own file.

pub(super) mod blackboard;
mod brightspace;
mod canvas;
mod moodle;

use std::collections::{BTreeMap, BTreeSet};

use super::entry::Role;
use super::item::{Item, Place};
use super::litter::is_litter;
use super::{Entry, Known, Lms, Outline, Receipt};

/// How the entries of a class are named.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layout {
    /// Each is named after its student.
    Plain,
    Download(Lms),
}

/// What an LMS's name for a file or folder says.
#[derive(Debug, Default)]
struct Label {
    id: String,
    name: Option<String>,
    /// The student's own name for the file. Empty for a folder.
    file: String,
    role: Role,
    receipt: Receipt,
    /// Why the file will not be read.
    refusal: Option<&'static str>,
    /// Where the name reads two ways, the other id.
    other_id: Option<String>,
}

/// A class's items, as one system would have named them.
struct Reading<'a> {
    lms: Lms,
    labelled: Vec<(Label, &'a Item)>,
    strays: Vec<&'a Item>,
}

impl<'a> Reading<'a> {
    fn of(lms: Lms, items: &'a [Item], known: &Known) -> Self {
        // `._NAME` is litter about NAME. Other litter is told once the LMS's prefix is off.
        let items: Vec<_> = items.iter().filter(|item| !item.name.starts_with('.')).collect();
        let labels = match lms {
            Lms::Canvas => canvas::labels(&items, &known.ids),
            Lms::Moodle => moodle::labels(&items),
            Lms::Blackboard => blackboard::labels(&items),
            Lms::Brightspace => items.iter().map(|item| brightspace::label(&item.name)).collect(),
        };
        let mut reading = Self { lms, labelled: Vec::new(), strays: Vec::new() };
        for (label, item) in labels.into_iter().zip(items) {
            match label {
                Some(label) => reading.labelled.push((label, item)),
                None if is_litter(&item.name)
                    || (lms == Lms::Brightspace && item.name == brightspace::INDEX) => {}
                None => reading.strays.push(item),
            }
        }
        reading
    }

    /// The reading that the TA asked for, or else the one that fits most names.
    fn best(items: &'a [Item], known: &Known) -> Option<Self> {
        match known.layout {
            Some(Layout::Plain) => None,
            Some(Layout::Download(lms)) => Some(Self::of(lms, items, known)),
            // Canvas's names are the least telling, so it loses a tie.
            None => Lms::ALL
                .map(|lms| Self::of(lms, items, known))
                .into_iter()
                .max_by_key(|own| own.labelled.len()),
        }
    }

    fn is_convincing(&self, outline: &Outline) -> bool {
        self.labelled.len() > self.strays.len()
            && (self.lms != Lms::Canvas || canvas::is_convincing(&self.labelled, outline))
    }
}

pub(super) fn is_download(items: &[Item], outline: &Outline, known: &Known) -> bool {
    Reading::best(items, known).is_some_and(|reading| match known.layout {
        Some(_) => !reading.labelled.is_empty(),
        None => reading.is_convincing(outline),
    })
}

/// Whether any system could have given this name.
pub(super) fn is_labelled(name: &str) -> bool {
    let item = [Item { name: name.to_owned(), place: Place::link() }];
    Reading::best(&item, &Known::default()).is_some_and(|reading| !reading.labelled.is_empty())
}

/// `None` for a plain class.
pub(super) fn students(
    items: &[Item],
    outline: &Outline,
    known: &Known,
    notices: &mut Vec<String>,
) -> Option<Vec<Entry>> {
    let reading = Reading::best(items, known)?;
    let lms = reading.lms;
    if known.layout.is_none() {
        let (_, example) = reading.labelled.first()?;
        if !reading.is_convincing(outline) {
            notices.push(format!(
                "each entry is taken for one student, though {} is named as {lms} would; if this is its download, add `--layout {}`",
                example.name,
                lms.key()
            ));
            return None;
        }
        notices.push(format!("this is read as a download from {lms}; if it is not, add `--layout plain`"));
    }
    let mut by_id = BTreeMap::<String, Vec<(Label, &Item)>>::new();
    for (label, item) in reading.labelled {
        if let Some(other) = &label.other_id {
            let (name, id) = (&item.name, &label.id);
            notices.push(format!(
                "{name} is taken for student {id}, but may be {other}'s; settle it with `--roster`, or rename the file"
            ));
        }
        by_id.entry(label.id.clone()).or_default().push((label, item));
    }
    let mut added = BTreeMap::<&str, Vec<Item>>::new();
    for stray in reading.strays {
        let (name, id) = (&stray.name, stray.stem());
        if (is_number(id) || known.ids.contains(&id)) && !by_id.contains_key(id) {
            notices.push(format!("{name} is not named as {lms} would, and is marked as student {id}"));
            added.entry(id).or_default().push(stray.clone());
        } else {
            notices
                .push(format!("{name} is not marked, since it is not named as {lms} names a student's work"));
        }
    }
    let mut entries: Vec<_> =
        by_id.into_iter().map(|(id, own)| student(lms, id, own, outline, notices)).collect();
    entries.extend(added.into_iter().map(|(id, items)| Entry::plain(id.to_owned(), items)));
    entries.sort_by(|a, b| a.id.cmp(&b.id));
    Some(entries)
}

fn student(
    lms: Lms,
    id: String,
    mut labelled: Vec<(Label, &Item)>,
    outline: &Outline,
    notices: &mut Vec<String>,
) -> Entry {
    let earlier_attempts = keep_latest(&id, &mut labelled, notices);
    if lms == Lms::Canvas {
        canvas::restore_names(&mut labelled, outline);
    }
    // Canvas shows feedback under the name of the file that it is attached to, and the report is text.
    let is_text =
        |label: &&Label| [".txt", ".md", ".yaml", ".yml"].iter().any(|end| label.file.ends_with(end));
    let labels = || labelled.iter().map(|(label, _)| label);
    let main = labels().find(is_text).or_else(|| labels().next());
    let receipt = main.map(|label| label.receipt.clone()).unwrap_or_default();
    let name =
        main.and_then(|label| label.name.clone()).filter(|name| !name.is_empty() && !receipt.anonymous);
    let part = |(label, item): (Label, &Item)| {
        let name = match label.file.as_str() {
            "" if item.is_folder() => id.clone(),
            "" => format!("{id}/{}", item.name),
            file => format!("{id}/{file}"),
        };
        let place =
            label.refusal.map_or_else(|| item.place.clone(), |cause| Place::Refused(cause.to_owned()));
        (Item { name, place }, label.role)
    };
    let wanted =
        labelled.into_iter().filter(|(label, _)| label.role != Role::Upload || !is_litter(&label.file));
    let parts = wanted.map(part).collect();
    Entry { id, name, receipt: Receipt { lms: Some(lms), earlier_attempts, ..receipt }, parts }
}

/// Drops all attempts but the latest, and returns their times.
fn keep_latest(id: &str, labelled: &mut Vec<(Label, &Item)>, notices: &mut Vec<String>) -> Vec<String> {
    let mut times: BTreeSet<_> =
        labelled.iter().filter_map(|(label, _)| label.receipt.submitted.clone()).collect();
    if times.len() < 2 {
        return Vec::new();
    }
    if !times.iter().all(|time| is_timestamp(time)) {
        notices.push(format!(
            "{id} has {} attempts whose dates cannot be read, so all are marked together; remove the earlier ones",
            times.len()
        ));
        return Vec::new();
    }
    let latest = times.pop_last();
    let earlier: Vec<_> = labelled.extract_if(.., |(label, _)| label.receipt.submitted != latest).collect();
    let names: Vec<_> = earlier.iter().map(|(_, item)| item.name.as_str()).collect();
    notices.push(format!(
        "{id} has {} attempts, and the latest ({}) is marked. Not marked: {}",
        times.len() + 1,
        latest.unwrap_or_default(),
        names.join("; ")
    ));
    times.into_iter().collect()
}

/// Such times sort as text.
fn timestamp([year, month, day, hour, minute, second]: [u32; 6]) -> Option<String> {
    let is_real =
        (1..=12).contains(&month) && (1..=31).contains(&day) && hour < 24 && minute < 60 && second < 61;
    is_real.then(|| format!("{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}"))
}

fn is_timestamp(time: &str) -> bool {
    matches!(time.as_bytes(), [_, _, _, _, b'-', _, _, b'-', _, _, b'T', ..])
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
