//! Marks a class in parallel. Each student's reports are written as they are made.

use std::io;

use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;

use crate::cli::output::{self, Ledger, OutputFolder};
use crate::exercise::Feedback;
use crate::grading::Grader;
use crate::grading::overrides::{Overrides, Pin};
use crate::grading::results::StudentResult;
use crate::intake::Entry;
use crate::report::class::Overview;
use crate::report::{grades, html, inert, json, text};

pub(super) const GRADES: &str = "grades.csv";

/// Students marked at a time, which bounds the memory whatever the class's size.
const BATCH: usize = 256;

pub(super) struct Marking<'a, 'e> {
    pub grader: &'a Grader<'e>,
    pub overrides: &'a Overrides,
    pub folder: &'a OutputFolder,
    pub feedback: Feedback,
    pub writes_text: bool,
    pub writes_html: bool,
}

/// One student, with all done that can be done on any thread.
struct Done {
    result: StudentResult,
    serialised: Vec<u8>,
    pins: Vec<Pin>,
    files: Vec<String>,
}

impl<'e> Marking<'_, 'e> {
    pub fn run(&self, entries: &[Entry]) -> io::Result<(Overview<'e>, Ledger)> {
        let exercise = self.grader.exercise;
        let mut results = json::Results::start(self.folder.create(output::RESULTS)?, &exercise.title)?;
        let mut sheet = csv::Writer::from_writer(self.folder.create(GRADES)?);
        sheet.write_record(grades::header(exercise))?;
        let mut overview = Overview::new(exercise);
        let mut ledger =
            Ledger { files: [output::RESULTS, GRADES].map(str::to_owned).into(), pins: Vec::new() };
        let progress = progress_bar(entries.len());
        let stems = inert::file_stems(entries.iter().map(|entry| entry.id.as_str()));
        for (entries, stems) in entries.chunks(BATCH).zip(stems.chunks(BATCH)) {
            let batch = entries
                .par_iter()
                .zip(stems)
                .map(|(entry, stem)| self.student(entry, stem).inspect(|_| progress.inc(1)));
            for (done, stem) in batch.collect::<io::Result<Vec<_>>>()?.into_iter().zip(stems) {
                results.push(&done.serialised)?;
                sheet.write_record(grades::row(&done.result))?;
                overview.add(&done.result, stem);
                ledger.files.extend(done.files);
                ledger.pins.extend(done.pins);
            }
        }
        progress.finish_and_clear();
        output::close(sheet.into_inner().map_err(csv::IntoInnerError::into_error)?)?;
        output::close(results.finish()?)?;
        Ok((overview, ledger))
    }

    fn student(&self, entry: &Entry, stem: &str) -> io::Result<Done> {
        let exercise = self.grader.exercise;
        let mut result = self.grader.grade_entry(entry);
        let pins = self.overrides.apply(exercise, &mut result);
        let shown = result.disclosed(self.feedback);
        let mut files = Vec::new();
        let mut write = |extension, report: String| {
            let name = format!("{}/{stem}.{extension}", output::STUDENTS);
            self.folder.write(&name, &report).map(|()| files.push(name))
        };
        if self.writes_text {
            write("txt", text::student(exercise, &shown))?;
        }
        if self.writes_html {
            write("html", html::student(exercise, &shown))?;
        }
        // They are the bulk of a result, and are freed faster here than on the one thread that gathers.
        result.questions.iter_mut().for_each(|answer| answer.exhibits = Vec::new());
        Ok(Done { serialised: json::student(&result)?, result, pins, files })
    }
}

/// It draws only where standard error is a terminal.
fn progress_bar(students: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("Marking {bar:40} {pos}/{len}");
    ProgressBar::new(students as u64).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}
