//! `parsegrade grade`.

use std::io;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use indicatif::{ProgressBar, ProgressStyle};
use rayon::prelude::*;

use super::output::{self, Staged};
use super::{Exit, tell};
use crate::exercise::Feedback;
use crate::files::{self, Failure};
use crate::grading::Grader;
use crate::intake::{self, Entry};
use crate::report::summary::Summary;
use crate::report::{grades, html, inert, json, text};

/// Students marked at a time, which bounds the memory whatever the class's size.
const BATCH: usize = 256;

/// Mark a whole class
#[derive(clap::Args)]
#[command(after_help = "Example:\n  parsegrade grade homework.toml submissions/ --out reports/homework")]
pub(super) struct Arguments {
    /// The exercise file
    exercise: PathBuf,
    /// A folder with a file or a folder for each student
    submissions: PathBuf,
    /// Where results.json, grades.csv and the reports go
    #[arg(long, value_name = "DIR", default_value = "reports")]
    out: PathBuf,
    /// How many threads mark [default: one for each core]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// How much the students' reports tell [default: the exercise's level]
    #[arg(long, value_name = "LEVEL")]
    feedback: Option<Feedback>,
}

impl Arguments {
    pub fn run(self) -> Result<Exit, Failure> {
        let exercise = files::load_exercise(&self.exercise)?;
        let grader = Grader::new(&exercise);
        let class = intake::class(&self.submissions, &grader.outline)?;
        let threads = rayon::ThreadPoolBuilder::new().num_threads(self.jobs.map_or(0, NonZeroUsize::get));
        let threads =
            threads.build().map_err(|error| Failure::Message(format!("{error}; try fewer `--jobs`")))?;
        let summary = threads.install(|| self.mark_all(&grader, &class.entries));
        let summary = summary.map_err(|error| output::cannot_write(&self.out, &error))?;
        class.notices.iter().for_each(|notice| tell(&format!("note: {}", inert::line(notice))));
        tell(&summary.render(&exercise));
        tell(&format!("Wrote results.json, grades.csv and students/ in {}", self.out.display()));
        Ok(Exit::Clean)
    }

    fn mark_all(&self, grader: &Grader, entries: &[Entry]) -> io::Result<Summary> {
        let exercise = grader.exercise;
        let reports = self.out.join("students");
        std::fs::create_dir_all(&reports)?;
        let mut results =
            json::Results::start(Staged::create(self.out.join("results.json"))?, &exercise.title)?;
        let mut sheet = csv::Writer::from_writer(Staged::create(self.out.join("grades.csv"))?);
        sheet.write_record(grades::header(exercise))?;
        let mut summary = Summary::default();
        let progress = progress_bar(entries.len());
        let stems = inert::file_stems(entries.iter().map(|entry| entry.id.as_str()));
        for (entries, stems) in entries.chunks(BATCH).zip(stems.chunks(BATCH)) {
            let marked = entries.par_iter().zip(stems).map(|(entry, stem)| {
                let result = grader.grade_entry(entry);
                let shown = result.disclosed(self.feedback.unwrap_or(exercise.feedback));
                output::write(
                    reports.join(format!("{stem}.txt")),
                    text::student(exercise, &shown).as_bytes(),
                )?;
                output::write(
                    reports.join(format!("{stem}.html")),
                    html::student(exercise, &shown).as_bytes(),
                )?;
                progress.inc(1);
                Ok((json::student(&result)?, result))
            });
            for (serialised, result) in marked.collect::<io::Result<Vec<_>>>()? {
                results.push(&serialised)?;
                sheet.write_record(grades::row(&result))?;
                summary.add(exercise, &result);
            }
        }
        progress.finish_and_clear();
        let sheet = sheet.into_inner().map_err(csv::IntoInnerError::into_error)?;
        results.finish()?.commit()?;
        sheet.commit()?;
        Ok(summary)
    }
}

/// It draws only where standard error is a terminal.
fn progress_bar(students: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("Marking {bar:40} {pos}/{len}");
    ProgressBar::new(students as u64).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}
