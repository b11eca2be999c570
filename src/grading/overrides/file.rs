//! The overrides file, which people edit and parsegrade only reads.

use std::sync::Arc;

use serde::Deserialize;
use toml::de::DeValue;

use super::{Override, Overrides, rubric};
use crate::exercise::keys::Id;
use crate::exercise::{Exercise, Problem, Section, Source, parse_toml, suggestion};

/// The version of the overrides format.
pub(crate) const FORMAT: u32 = 1;

#[derive(Deserialize)]
struct FileKeys {
    format: Option<u32>,
    /// The exercise's title, so that marks never land on another exercise.
    exercise: Option<String>,
}

#[derive(Deserialize)]
struct EntryKeys {
    question: Id,
    student: Option<Id>,
    #[serde(default)]
    students: Vec<Id>,
    answer: Option<String>,
    score: Option<f64>,
    ticks: Option<Vec<usize>>,
    comment: Option<String>,
}

impl EntryKeys {
    fn comment(&self) -> Option<String> {
        self.comment.as_deref().map(str::trim).filter(|comment| !comment.is_empty()).map(str::to_owned)
    }

    fn is_filled(&self) -> bool {
        self.score.is_some() || self.ticks.is_some() || self.comment().is_some()
    }

    fn students(&self) -> impl Iterator<Item = String> {
        self.student.iter().chain(&self.students).map(Id::text)
    }
}

impl Overrides {
    pub fn parse(source: &Arc<Source>, exercise: &Exercise) -> Result<Self, Vec<Problem>> {
        let document = parse_toml(source)?;
        let mut top = Section::new(source, &document, source.line_span(0, 1).unwrap_or_default());
        let mut problems = Vec::new();
        let keys: Option<FileKeys> = top.read(&mut problems);
        let entries = read_entries(&mut top, &mut problems);
        top.finish(&mut problems);
        let (format, title) = keys.map_or((None, None), |keys| (keys.format, keys.exercise));
        if format.is_some_and(|format| format != FORMAT) {
            return Err(vec![
                top.problem("format", format!("this release reads format {FORMAT}; upgrade parsegrade")),
            ]);
        }
        let mut overrides = Self::default();
        if title.is_none_or(|title| title == exercise.title) {
            for (section, keys) in &entries {
                problems.extend(overrides.add(section, keys, exercise).err());
            }
        } else if entries.iter().any(|(_, keys)| keys.is_filled()) {
            let message = format!(
                "these marks are for another exercise than \"{}\"; give each exercise its own `--out`, \
                 or change the title here if it was only renamed",
                exercise.title
            );
            problems.push(top.problem("exercise", message));
        }
        if problems.is_empty() { Ok(overrides) } else { Err(problems) }
    }

    fn add(&mut self, section: &Section, keys: &EntryKeys, exercise: &Exercise) -> Result<(), Problem> {
        let id = keys.question.text();
        let ids: Vec<_> = exercise.questions.iter().map(|question| question.id.as_str()).collect();
        let index = ids.iter().position(|known| *known == id);
        if !keys.is_filled() {
            for (student, listing) in keys.students().zip(std::iter::repeat(index.zip(keys.answer.clone()))) {
                self.listed.entry(student).or_default().extend(listing);
            }
            return Ok(());
        }
        let unknown = || {
            section.problem(
                "question",
                format!("the exercise has no question `{id}`; {}", suggestion(&id, &ids)),
            )
        };
        let index = index.ok_or_else(unknown)?;
        let question = &exercise.questions[index];
        if keys.score.is_some_and(|score| !(0.0..=question.points).contains(&score)) {
            return Err(section.problem("score", format!("write a score from 0 to {}", question.points)));
        }
        let criteria = 1..=rubric(question).len();
        if keys
            .ticks
            .as_ref()
            .is_some_and(|ticks| criteria.is_empty() || !ticks.iter().all(|tick| criteria.contains(tick)))
        {
            let message = format!(
                "the rubric has {} criteria, counted from 1; tick those, or give a `score`",
                criteria.end()
            );
            return Err(section.problem("ticks", message));
        }
        let key = if keys.student.is_some() { "student" } else { "students" };
        let entry = Override {
            score: keys.score,
            ticks: keys.ticks.as_ref().map(|ticks| criteria.map(|number| ticks.contains(&number)).collect()),
            comment: keys.comment(),
            answer: keys.answer.clone(),
            names_answer: keys.answer.is_some(),
            place: section.problem(key, ""),
        };
        if keys.students().next().is_none() {
            return Err(section.problem(key, "say whose answer this marks: `student = \"1001\"`"));
        }
        for student in keys.students() {
            if self.entries.entry(student.clone()).or_default().insert(index, entry.clone()).is_some() {
                return Err(section.problem(
                    key,
                    format!("`{student}` already has an override for question {id}; keep one"),
                ));
            }
        }
        Ok(())
    }
}

fn read_entries<'a>(top: &mut Section<'a>, problems: &mut Vec<Problem>) -> Vec<(Section<'a>, EntryKeys)> {
    let tables = match top.take("override").map(|value| value.get_ref()) {
        None => return Vec::new(),
        Some(DeValue::Array(tables)) => tables,
        Some(_) => {
            problems.push(top.problem("override", "start each entry with `[[override]]`"));
            return Vec::new();
        }
    };
    let read = |table| {
        let mut section = top.inner(table, "[[override]]").map_err(|problem| problems.push(problem)).ok()?;
        let keys = section.read(problems);
        section.finish(problems);
        Some((section, keys?))
    };
    tables.iter().filter_map(read).collect()
}
