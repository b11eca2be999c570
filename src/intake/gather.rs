//! A student's files to their answers.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use super::document::{self, Scope};
use super::piece::{Contents, Piece};
use super::{Outline, Receipt, Submission, ids, limits, tidy};
use crate::fingerprint::Fingerprint;
use crate::notation::answers::Doubt;
use crate::notation::markup::Reduced;
use crate::notation::passage::Passage;

#[derive(Clone, Debug)]
pub(crate) struct File {
    /// With `/` between its parts. It may start with the student's own folder.
    pub name: String,
    pub bytes: Vec<u8>,
}

/// A file that was not read.
pub(super) struct Refused {
    pub name: String,
    pub cause: String,
}

pub(crate) fn from_files(id: &str, mut files: Vec<File>, outline: &Outline) -> Submission {
    files.sort_by(|a, b| a.name.cmp(&b.name));
    let mut refused = Vec::new();
    if let Some(first) = files.get(limits::FILES) {
        let cause =
            format!("this and later files are past the limit of {}; hand in only the answers", limits::FILES);
        refused.push(Refused { name: first.name.clone(), cause });
        files.truncate(limits::FILES);
    }
    submission(id, &files, refused, outline)
}

pub(super) fn submission(id: &str, files: &[File], refused: Vec<Refused>, outline: &Outline) -> Submission {
    let mut gathered = Gathered::default();
    for file in files.iter().filter(|file| !is_printout(file, files)) {
        gathered.add(&file.name, document::read(file, &scope(id, &file.name, outline), outline));
    }
    for Refused { name, cause } in refused {
        gathered.add(&name, Contents::of(Piece::unreadable(scope(id, &name, outline).question(), 0, cause)));
    }
    gathered.doubt_absences(outline);

    let answer = |(index, (file, piece)): (usize, (String, Piece))| {
        let question = &outline.questions[index];
        (question.id.clone(), piece.into_answer(&file, Some(question)))
    };
    let mut submission = Submission {
        id: id.to_owned(),
        files: None,
        preamble: gathered.preamble,
        name: gathered.name,
        receipt: Receipt::default(),
        answers: gathered.answers.into_iter().map(answer).collect(),
        unplaced: gathered.unplaced.into_iter().map(|(file, piece)| piece.into_answer(&file, None)).collect(),
    };
    if !submission.unplaced.is_empty() || submission.answers.values().any(|answer| !answer.doubts.is_empty())
    {
        submission.files = Some(files.iter().fold(Fingerprint::of(id), |all, file| all.and(&file.bytes)));
    }
    submission
}

/// A PDF beside the source that it was typeset from holds nothing more.
fn is_printout(file: &File, files: &[File]) -> bool {
    let is_source = |stem, other: &File| {
        other
            .name
            .strip_prefix(stem)
            .is_some_and(|end| [".tex", ".typ", ".md", ".docx", ".odt"].contains(&end))
    };
    file.name.strip_suffix(".pdf").is_some_and(|stem| files.iter().any(|other| is_source(stem, other)))
}

/// What a file's name says that it holds. Student 7's `7.md` is not their answer to question 7.
fn scope(id: &str, name: &str, outline: &Outline) -> Scope {
    let stem = ids::stem(name);
    let only = (outline.questions.len() == 1).then_some(0);
    if stem == id && !name.contains('/') {
        let question =
            outline.questions.iter().position(|question| question.id == id && id.parse::<f64>().is_err());
        return Scope::Whole { fallback: question.or(only) };
    }
    let inside = name.strip_prefix(id).and_then(|rest| rest.strip_prefix('/')).unwrap_or(name);
    let folder = inside.rsplit('/').nth(1);
    let in_folder = || ids::question(&format!("{} {stem}", folder?), outline);
    let named =
        in_folder().or_else(|| ids::question(stem, outline)).or_else(|| ids::question(folder?, outline));
    let path = ids::path(stem);
    match named {
        Some(question) => Scope::Question(question),
        None if ids::Ids::new(outline).has_parts(&path) => Scope::Parts(path),
        None => Scope::Whole { fallback: ids::question_of_file(stem, outline).or(only) },
    }
}

#[derive(Default)]
struct Gathered {
    preamble: Passage,
    name: Option<String>,
    /// By question, each with its file.
    answers: BTreeMap<usize, (String, Piece)>,
    unplaced: Vec<(String, Piece)>,
}

impl Gathered {
    /// A question with no answer is not missing if its neighbour's answer holds one of its shape.
    fn doubt_absences(&mut self, outline: &Outline) {
        let questions = &outline.questions;
        let misplaced = |absent: usize| {
            [absent.wrapping_sub(1), absent + 1].into_iter().find_map(|neighbour| {
                let (file, piece) = self.answers.get(&neighbour)?;
                let (own, other) = (&questions[neighbour], &questions[absent]);
                let line = tidy::misplaced_answer(&piece.content.passage, own, other, &outline.vocabulary)?;
                let cause = format!(
                    "this stands under question {}, but may answer {}; move it if so",
                    own.id, other.id
                );
                let doubted =
                    Piece { source: piece.source.clone(), ..Piece::unreadable(Some(absent), line, cause) };
                Some((absent, (file.clone(), doubted)))
            })
        };
        let absent = (0..questions.len()).filter(|index| !self.answers.contains_key(index));
        let doubted: Vec<_> = absent.filter_map(misplaced).collect();
        self.answers.extend(doubted);
    }

    fn add(&mut self, file: &str, contents: Contents) {
        self.name = self.name.take().or(contents.name);
        self.preamble.blocks.extend(contents.preamble.blocks);
        for piece in contents.pieces.into_iter().filter(|piece| !piece.is_blank()) {
            match piece.question.map(|question| self.answers.entry(question)) {
                None if self.unplaced.len() < limits::FILES => self.unplaced.push((file.to_owned(), piece)),
                None => {}
                Some(Entry::Vacant(entry)) => drop(entry.insert((file.to_owned(), piece))),
                Some(Entry::Occupied(entry)) => merge(entry.into_mut(), file, piece),
            }
        }
    }
}

fn merge((first_file, first): &mut (String, Piece), file: &str, mut second: Piece) {
    let texts = |content: &Reduced| -> Vec<String> {
        let lines = content.passage.flattened().into_iter().map(|line| line.text.trim().to_owned());
        lines.filter(|text| !text.is_empty()).collect()
    };
    // One second answer is enough for a person to see, and more would only take time.
    if first.content.doubts.len() > 4 {
        return;
    }
    if first.content.passage.is_blank() && first.content.doubts.is_empty() {
        *first_file = file.to_owned();
    } else if !second.content.passage.is_blank() && texts(&first.content) == texts(&second.content) {
        return first.content.doubts.append(&mut second.content.doubts);
    } else if !second.content.passage.is_blank() && !are_halves(first_file, file) {
        let line = second.content.passage.first_line();
        let message = format!("the question is answered again in {file}, line {line}; keep one answer");
        first.content.doubts.push(Doubt::new(first.content.passage.first_line(), message));
    }
    first.append(second);
}

/// As `2-action.csv` and `2-goto.csv` are.
fn are_halves(first: &str, second: &str) -> bool {
    let has = |name, word: &str| ids::words(ids::stem(name)).iter().any(|own| own == word);
    first != second
        && [("action", "goto"), ("first", "follow")].iter().any(|(a, b)| has(first, a) && has(second, b))
}
