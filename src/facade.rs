//! The library's public face: load an exercise, grade, read the marks.

use std::fmt;
use std::path::Path;

use annotate_snippets::Renderer;
use rayon::prelude::*;

use crate::files::{self, Failure};
use crate::grading::Grader;
use crate::grading::results::{QuestionResult, Status, StudentResult};
use crate::report::{problems, text};
use crate::{exercise, intake};

/// An exercise with its reference answers computed. Threads may share it.
pub struct Exercise(exercise::Exercise);

/// Why an exercise or a submission could not be opened. It displays as the command line would put it.
pub struct Error(Failure);

/// One student's marks.
#[derive(Clone, Debug)]
pub struct Student(StudentResult);

/// The mark for one question.
#[derive(Clone, Copy, Debug)]
pub struct Mark<'a>(&'a QuestionResult);

impl Exercise {
    /// Reads an exercise file. The error lists every fault in it.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        files::load_exercise(path.as_ref()).map(Self).map_err(Error)
    }

    /// Marks one student's file, folder or archive. What cannot be read is [`Status::Review`], not an error.
    pub fn check(&self, submission: impl AsRef<Path>) -> Result<Student, Error> {
        let entry = intake::single(submission.as_ref()).map_err(|error| Error(error.into()))?;
        Ok(Student(Grader::new(&self.0).grade_entry(&entry)))
    }

    /// Marks a whole class in parallel, and writes nothing. It may be a folder, an archive or an LMS's download.
    /// Students come in the order of their ids.
    pub fn grade(&self, submissions: impl AsRef<Path>) -> Result<Vec<Student>, Error> {
        let grader = Grader::new(&self.0);
        let class = intake::class(submissions.as_ref(), &grader.outline, &intake::Known::default())
            .map_err(|error| Error(error.into()))?;
        Ok(class.entries.par_iter().map(|entry| Student(grader.grade_entry(entry))).collect())
    }

    /// A student's text report, at the exercise's feedback level.
    pub fn report(&self, student: &Student) -> String {
        text::student(&self.0, &student.0.disclosed(self.0.feedback))
    }
}

impl Student {
    /// The name of the student's file or folder, less an extension. In an LMS's download, the LMS's id.
    pub fn id(&self) -> &str {
        &self.0.id
    }

    /// The points verified so far.
    pub fn score(&self) -> f64 {
        self.0.score
    }

    /// The points of the whole exercise.
    pub fn max(&self) -> f64 {
        self.0.max
    }

    /// Whether a person must look before the score is final.
    pub fn needs_review(&self) -> bool {
        self.0.needs_review
    }

    /// In the exercise's order.
    pub fn marks(&self) -> impl Iterator<Item = Mark<'_>> {
        self.0.questions.iter().map(Mark)
    }
}

impl<'a> Mark<'a> {
    /// The question's id.
    pub fn id(self) -> &'a str {
        &self.0.id
    }

    /// How the answer fared.
    pub fn status(self) -> Status {
        self.0.status
    }

    /// The points verified so far.
    pub fn score(self) -> f64 {
        self.0.score
    }

    /// The question's points.
    pub fn max(self) -> f64 {
        self.0.max
    }

    /// The code and message of each note, such as whether a rewrite was `proved` or only `tested`.
    pub fn notes(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.0.notes.iter().map(|note| (note.code, note.message.as_str()))
    }

    /// The code and message of each mistake.
    pub fn mistakes(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.0.mistakes.iter().map(|mistake| (mistake.code, mistake.message.as_str()))
    }
}

impl fmt::Debug for Exercise {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Exercise").field(&self.0.title).finish()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Failure::Problems(found) => f.write_str(&problems::errors(found, &Renderer::plain())),
            Failure::Message(message) => f.write_str(message),
        }
    }
}

/// As it displays, since that is what `main` prints when it returns one.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}
