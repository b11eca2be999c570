//! Question ids as students spell them: `Q1`, `1A`, `problem_3`, `2 (b)`.

use super::Outline;
use crate::notation::glyphs;
use crate::notation::markup::labels::{self, Style};

/// Words that announce a question's number.
pub(super) const QUESTION_WORDS: [&str; 30] = [
    "question",
    "problem",
    "exercise",
    "task",
    "q",
    "ex",
    "prob",
    "qn",
    "answer",
    "ans",
    "solution",
    "aufgabe",
    "übung",
    "frage",
    "ejercicio",
    "pregunta",
    "problema",
    "exercice",
    "esercizio",
    "exercício",
    "questão",
    "oppgave",
    "uppgift",
    "opgave",
    "zadanie",
    "задача",
    "задание",
    "问题",
    "习题",
    "문제",
];
/// Words that announce a part of the question before.
pub(super) const PART_WORDS: [&str; 4] = ["part", "teil", "parte", "partie"];

/// An id as its runs of digits and of letters, in lower case and without leading zeros.
pub(super) type Path = Vec<String>;

pub(super) fn words(text: &str) -> Path {
    let chars: Vec<char> = glyphs::fold(text).chars().take(200).flat_map(char::to_lowercase).collect();
    let runs = chars
        .chunk_by(|a, b| (a.is_ascii_digit(), a.is_alphabetic()) == (b.is_ascii_digit(), b.is_alphabetic()));
    let word = |run: &[char]| {
        let zeros = run[..run.len() - 1].iter().take_while(|&&c| c == '0').count();
        run[zeros..].iter().collect()
    };
    runs.filter(|run| run[0].is_alphanumeric()).map(word).collect()
}

fn is_filler(word: &str) -> bool {
    QUESTION_WORDS.contains(&word) || PART_WORDS.contains(&word) || ["第", "题"].contains(&word)
}

pub(super) fn path(text: &str) -> Path {
    let mut path = words(text);
    if path.iter().any(|word| !is_filler(word)) {
        path.retain(|word| !is_filler(word));
    }
    if path.first().is_some_and(|word| word == "p") && path.get(1).is_some_and(|word| is_number(word)) {
        path.remove(0);
    }
    path
}

pub(super) fn is_number(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_digit())
}

/// The place of `2`, `b` or `ii` in its alphabet.
pub(super) fn ordinal(word: &str) -> Option<usize> {
    match word.as_bytes() {
        [letter @ b'a'..=b't'] if *letter != b'i' => return Some(usize::from(letter - b'a') + 1),
        bytes if !bytes.iter().all(|byte| b"ivx".contains(byte)) => return word.parse().ok(),
        _ => {}
    }
    (1..=20).find(|&count| labels::label(Style::Roman, count) == word)
}

/// A file's name without its folders and extension.
pub(super) fn stem(name: &str) -> &str {
    let name = name.rsplit('/').next().unwrap_or(name);
    let is_extension = |text: &str| text.contains(|c: char| c.is_alphabetic()) && text.len() <= 8;
    let stem = name.rsplit_once('.').filter(|(stem, end)| !stem.is_empty() && is_extension(end));
    stem.map_or(name, |(stem, _)| stem.strip_suffix(".tar").unwrap_or(stem))
}

/// The ids of an exercise, ready for comparing.
pub(super) struct Ids {
    pub paths: Vec<Path>,
}

impl Ids {
    pub fn new(outline: &Outline) -> Self {
        Self { paths: outline.questions.iter().map(|question| path(&question.id)).collect() }
    }

    pub fn only(&self, fits: impl Fn(&Path) -> bool) -> Option<usize> {
        let mut fitting = self.paths.iter().enumerate().filter(|(_, id)| !id.is_empty() && fits(id));
        fitting.next().filter(|_| fitting.next().is_none()).map(|(index, _)| index)
    }

    /// Whether `path` is what `1` is to `1a` and `1b`.
    pub fn has_parts(&self, path: &[String]) -> bool {
        !path.is_empty() && self.paths.iter().any(|id| id.len() > path.len() && id.starts_with(path))
    }

    /// The question whose id stands in `words`. Of `lr1` and `lr1-trace` in one text, the longer is meant.
    pub fn named_in(&self, words: &[String]) -> Option<usize> {
        let occurs = |id: &Path| is_name(id) && words.windows(id.len()).any(|window| window == id.as_slice());
        let longest = self.paths.iter().filter(|id| occurs(id)).map(Vec::len).max()?;
        self.only(|id| id.len() == longest && occurs(id))
    }

    /// The question of a file called `hw2_q1`, `2-goto` or `my_sets`.
    fn within(&self, name: &str) -> Option<usize> {
        let words = words(name);
        let announced = words.iter().position(|word| is_filler(word)).filter(|&at| at + 1 < words.len());
        let rest = path(&words[announced.unwrap_or(0)..].join(" "));
        // `2_3`, `1c` and `2-homework` are not questions 2, 1 and 2.
        let is_topic = |word: &String| announced.is_some() || TOPICS.contains(&word.as_str());
        let starts = |id: &Path| {
            rest.starts_with(id)
                && rest.get(id.len()).is_none_or(|next| next.len() > 1 && !is_number(next) && is_topic(next))
        };
        let ends = |id: &Path| {
            id.len() > 1 && !is_name(id) && id.iter().any(|word| !is_number(word)) && words.ends_with(id)
        };
        self.only(starts).or_else(|| self.only(ends)).or_else(|| self.named_in(&words))
    }
}

const TOPICS: [&str; 17] = [
    "action",
    "goto",
    "first",
    "follow",
    "sets",
    "table",
    "items",
    "automaton",
    "dfa",
    "trace",
    "grammar",
    "ll",
    "lr",
    "slr",
    "lalr",
    "answer",
    "solution",
];

/// Whether an id is a word such as `sets`, and not a numbering.
pub(super) fn is_name(id: &[String]) -> bool {
    id.first().is_some_and(|word| word.chars().count() > 1 && ordinal(word).is_none())
}

/// The question that a key or title names.
pub(super) fn question(text: &str, outline: &Outline) -> Option<usize> {
    outline.questions.iter().position(|question| question.id == text).or_else(|| {
        let path = path(text);
        Ids::new(outline).only(|id| *id == path)
    })
}

/// The question that a file or sheet is named after.
pub(super) fn question_of_file(stem: &str, outline: &Outline) -> Option<usize> {
    question(stem, outline).or_else(|| Ids::new(outline).within(stem))
}

/// Whether a file's name points to a question, or to the parts of one.
pub(super) fn is_named_after_question(stem: &str, outline: &Outline) -> bool {
    question_of_file(stem, outline).is_some() || Ids::new(outline).has_parts(&path(stem))
}
