//! The students of a course, and which submission is whose.

use std::collections::{BTreeMap, BTreeSet};

use super::gradebook::{self, Gradebook};
use super::results::{Author, who};
use super::sheet::Sheet;
use crate::intake::Lms;

/// Headers that the first column of a plain list may have.
const HEADERS: [&str; 8] =
    ["id", "student", "student id", "student_id", "username", "login", "name", "email"];

pub(crate) struct Roll {
    /// `None` for a plain list.
    pub lms: Option<Lms>,
    pub members: Vec<Member>,
    /// A number in the download may then be a group's, and only by chance some student's too.
    pub(super) may_have_groups: bool,
}

pub(crate) struct Member {
    /// In the sheet.
    pub row: usize,
    /// The system's own first, then such as a login. Some may be empty.
    pub ids: Vec<String>,
    pub name: String,
    pub(super) group: String,
}

impl Member {
    pub fn id(&self) -> &str {
        self.ids.iter().find(|id| !id.is_empty()).map_or("", String::as_str)
    }

    pub fn who(&self) -> String {
        who(self.id(), Some(&self.name))
    }
}

pub(crate) struct Pairing {
    /// By member, an index into the authors.
    pub authors: Vec<Option<usize>>,
    /// The authors who fit no member, or not one alone.
    pub strangers: Vec<usize>,
    /// Brightspace's numbers were taken for the institution's, for want of names.
    pub is_assumed: bool,
}

/// The same for "One, Student" and "Student One".
fn words(name: &str) -> Vec<String> {
    let name = name.to_lowercase().replace(['\'', '’'], "");
    let mut words: Vec<_> = name
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .map(str::to_owned)
        .collect();
    words.sort();
    words
}

/// Members by what they are known as.
#[derive(Default)]
struct Index {
    own_id: BTreeMap<String, BTreeSet<usize>>,
    any_id: BTreeMap<String, BTreeSet<usize>>,
    name: BTreeMap<Vec<String>, BTreeSet<usize>>,
    group: BTreeMap<Vec<String>, BTreeSet<usize>>,
}

impl Index {
    fn of(members: &[Member]) -> Self {
        let mut index = Self::default();
        for (place, member) in members.iter().enumerate() {
            index.own_id.entry(member.id().to_lowercase()).or_default().insert(place);
            for id in &member.ids {
                index.any_id.entry(id.to_lowercase()).or_default().insert(place);
            }
            index.name.entry(words(&member.name)).or_default().insert(place);
            index.group.entry(words(&member.group)).or_default().insert(place);
        }
        index.any_id.remove("");
        index.name.remove(&Vec::new());
        index.group.remove(&Vec::new());
        index
    }
}

fn only(members: Option<&BTreeSet<usize>>) -> Option<usize> {
    members.filter(|members| members.len() == 1)?.first().copied()
}

impl Roll {
    /// An LMS's gradebook, or a list with an id and perhaps a name on each line.
    pub fn read(sheet: Sheet) -> Self {
        if let Some(lms) = gradebook::recognise(&sheet) {
            return Gradebook { lms, sheet }.roll();
        }
        let start = usize::from(HEADERS.contains(&sheet.text(0, 0).to_lowercase().as_str()));
        let member = |row: usize| {
            let ids: Vec<_> = sheet.rows[row].iter().map(|cell| cell.text.clone()).collect();
            Member { row, name: ids.get(1).unwrap_or(&ids[0]).clone(), ids, group: String::new() }
        };
        Self { lms: None, members: (start..sheet.rows.len()).map(member).collect(), may_have_groups: false }
    }

    /// The system that the submissions came from, if it is another. Its ids would fit only by accident.
    pub fn foreign_system(&self, authors: &[Author]) -> Option<Lms> {
        authors
            .iter()
            .filter_map(|author| author.receipt.lms)
            .find(|&lms| self.lms.is_some_and(|own| own != lms))
    }

    pub fn pair(&self, authors: &[Author]) -> Pairing {
        let index = Index::of(&self.members);
        // Brightspace's number may be an internal one. That most of them fit is then no accident.
        let fitting = authors.iter().filter(|author| index.own_id.contains_key(author.id)).count();
        let is_assumed = self.lms == Some(Lms::Brightspace)
            && index.name.is_empty()
            && authors
                .iter()
                .any(|author| author.receipt.lms.is_some() && author.receipt.student_number.is_none())
            && fitting * 2 > authors.len();
        let mut claims = vec![Vec::new(); self.members.len()];
        for (place, author) in authors.iter().enumerate() {
            self.members_of(author, &index, is_assumed)
                .into_iter()
                .for_each(|member| claims[member].push(place));
        }
        let paired: Vec<_> =
            claims.iter().map(|claims| claims.first().copied().filter(|_| claims.len() == 1)).collect();
        let placed: BTreeSet<_> = paired.iter().flatten().copied().collect();
        let strangers = (0..authors.len()).filter(|author| !placed.contains(author)).collect();
        Pairing { authors: paired, strangers, is_assumed }
    }

    fn members_of(&self, author: &Author, index: &Index, is_assumed: bool) -> Vec<usize> {
        let id = author.id.to_lowercase();
        let by_own_id = only(index.own_id.get(&id));
        let name = words(author.name.unwrap_or_default());
        // Older Moodles put the group's name before the member's.
        let is_named_so = |&member: &usize| {
            let own = words(&self.members[member].name);
            !own.is_empty() && own.iter().all(|word| name.contains(word))
        };
        let member = match (author.receipt.lms, self.lms) {
            (Some(Lms::Brightspace), system) => {
                let number = author.receipt.student_number.as_ref().map(|number| number.to_lowercase());
                number
                    .and_then(|number| only(index.any_id.get(&number)))
                    .or(by_own_id.filter(|member| is_assumed || system.is_none() || is_named_so(member)))
                    .or_else(|| only(index.name.get(&name)))
            }
            (Some(Lms::Canvas), Some(_)) if author.receipt.anonymous => None,
            (Some(Lms::Moodle), _) if self.may_have_groups && !author.receipt.anonymous => {
                if let Some(group) = index.group.get(&name) {
                    return group.iter().copied().collect();
                }
                by_own_id.filter(is_named_so)
            }
            (Some(_), Some(_)) => by_own_id,
            (Some(_), None) => only(index.any_id.get(&id)).or_else(|| only(index.name.get(&name))),
            // A name in a plain submission is only what the student typed, so it decides nothing.
            (None, _) => only(index.any_id.get(&id)),
        };
        member.into_iter().collect()
    }

    /// Who handed in nothing, and whose work fits nobody.
    pub fn notices(&self, authors: &[Author]) -> Vec<String> {
        if let Some(lms) = self.foreign_system(authors) {
            return vec![format!("the roster is not used, since the download is from {lms} and it is not")];
        }
        let pairing = self.pair(authors);
        let absent = self.members.iter().zip(&pairing.authors).filter(|(_, author)| author.is_none());
        let strangers = pairing.strangers.iter().map(|&author| who(authors[author].id, authors[author].name));
        let list = |what: &str, names: Vec<String>| {
            (!names.is_empty()).then(|| format!("{what} ({}): {}", names.len(), names.join("; ")))
        };
        let absent =
            list("on the roster, but handed in nothing", absent.map(|(member, _)| member.who()).collect());
        absent
            .into_iter()
            .chain(list("marked, but matching nobody on the roster", strangers.collect()))
            .collect()
    }
}
