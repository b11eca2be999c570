//! The students' reports, in a zip named so that Canvas or Moodle hands each to its student.

use std::io::{self, Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::results::Outcome;
use super::roll::{Pairing, Roll};
use crate::intake::Lms;

/// Where one student's report goes.
pub(crate) struct Address {
    /// An index into the results.
    pub author: usize,
    /// In the zip, less the extension. `None` where the system has nothing to attach a report to.
    pub path: Option<String>,
}

/// There are none for a system that takes no such zip.
pub(crate) fn addresses(outcomes: &[Outcome], roll: &Roll, pairing: &Pairing) -> Vec<Address> {
    match roll.lms {
        Some(Lms::Canvas) => outcomes
            .iter()
            .enumerate()
            .map(|(author, outcome)| Address { author, path: canvas(outcome) })
            .collect(),
        // Moodle reads every number as a participant's, so a group's report goes to each member.
        Some(Lms::Moodle) => {
            let paired = roll.members.iter().zip(&pairing.authors).filter_map(|(member, author)| {
                let name = letters(&member.name, " ");
                let path = format!("{name}_{}_assignsubmission_file_/feedback", member.id());
                Some(Address { author: (*author)?, path: Some(path) })
            });
            paired.collect()
        }
        _ => Vec::new(),
    }
}

/// Canvas takes the first two numbers for the user and the attachment, so the name may hold none.
fn canvas(outcome: &Outcome) -> Option<String> {
    let (id, attachment) = (&outcome.id, outcome.receipt.attachment.as_ref()?);
    let name = match outcome.name.as_deref() {
        _ if outcome.receipt.anonymous => "anon".to_owned(),
        name => letters(name.unwrap_or_default(), "").to_lowercase(),
    };
    let is_plain = id.chars().chain(attachment.chars()).all(|c| c.is_ascii_alphanumeric());
    is_plain.then(|| format!("{name}_{id}_{attachment}_feedback"))
}

fn letters(name: &str, gap: &str) -> String {
    let words: Vec<_> = name.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).collect();
    match words.join(gap) {
        name if name.is_empty() || name.eq_ignore_ascii_case("anon") => "Participant".to_owned(),
        name => name.chars().take(60).collect(),
    }
}

/// The extensions of the reports to send, best first. Canvas renames a report as the student's own file,
/// under which name only plain text can still be read.
pub(crate) fn formats(lms: Lms) -> [&'static str; 2] {
    if lms == Lms::Canvas { ["txt", "html"] } else { ["html", "txt"] }
}

pub(crate) fn zip(files: &[(String, Vec<u8>)]) -> io::Result<Vec<u8>> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(name, SimpleFileOptions::default())?;
        zip.write_all(bytes)?;
    }
    Ok(zip.finish()?.into_inner())
}
