//! `parsegrade export`.

use std::fs;
use std::path::{Path, PathBuf};

use super::output::{self, cannot_write};
use super::{Exit, tell};
use crate::files::{self, Failure};
use crate::grading::results::FORMAT;
use crate::intake::Lms;
use crate::lms::feedback::{self, Address};
use crate::lms::fill::{Filled, Filling, Scale};
use crate::lms::gradebook::{self, Gradebook};
use crate::lms::results::{Author, Results, who};
use crate::report::inert;

/// Fill in the gradebook of Canvas, Moodle, Blackboard or Brightspace
#[derive(clap::Args)]
#[command(after_help = "Example:\n  parsegrade export reports gradebook.csv --column \"Homework 2\" --scale")]
pub(super) struct Arguments {
    /// The output folder of `grade`, or its results.json
    results: PathBuf,
    /// The gradebook or grading worksheet, as you downloaded it
    gradebook: PathBuf,
    /// Whose gradebook it is [default: told from its header]
    #[arg(long)]
    lms: Option<Lms>,
    /// The column to fill in [default: the only one of grades, or the one titled as the exercise is]
    #[arg(long, value_name = "TITLE")]
    column: Option<String>,
    /// The file to upload. A feedback zip goes beside it [default: LMS-upload.csv beside the results]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// Also write the points verified so far for students who need review
    #[arg(long)]
    provisional: bool,
    /// Scale the scores to the column's maximum
    #[arg(long, conflicts_with = "max")]
    scale: bool,
    /// Scale the scores so that full marks are this many points
    #[arg(long, value_name = "POINTS", value_parser = points)]
    max: Option<f64>,
}

fn points(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|points| (0.01..=1e6).contains(points))
        .ok_or("give a number from 0.01 to 1000000")
}

impl clap::ValueEnum for Lms {
    fn value_variants<'a>() -> &'a [Self] {
        &Self::ALL
    }

    fn to_possible_value(&self) -> Option<clap::builder::PossibleValue> {
        Some(self.key().into())
    }
}

impl Arguments {
    pub fn run(self) -> Result<Exit, Failure> {
        let path =
            if self.results.is_dir() { self.results.join(output::RESULTS) } else { self.results.clone() };
        let folder = path.parent().unwrap_or(Path::new(""));
        let results = read_results(&path)?;
        let gradebook = self.read_gradebook()?;
        let lms = gradebook.lms;
        let at_gradebook = |cause: String| Failure::at(&self.gradebook, cause);

        let roll = gradebook.roll();
        let authors: Vec<_> = results.students.iter().map(Author::from).collect();
        if let Some(other) = roll.foreign_system(&authors) {
            return Err(at_gradebook(format!(
                "this is from {lms}, but the submissions from {other}; download {other}'s"
            )));
        }
        let pairing = roll.pair(&authors);
        let column = gradebook.column(self.column.as_deref(), &results.exercise).map_err(at_gradebook)?;
        let scale = self.max.map_or(if self.scale { Scale::ToColumn } else { Scale::Unscaled }, Scale::To);
        let filling = Filling { gradebook: &gradebook, column, scale, is_provisional: self.provisional };
        let filled = filling.fill(&results.students, &roll, &pairing).map_err(at_gradebook)?;

        let out = self.out(lms, &path)?;
        output::write_whole(&out, &filled.bytes, true).map_err(|error| cannot_write(&out, &error))?;
        let (count, rows, header) = (filled.count, roll.members.len(), gradebook.sheet.text(0, column));
        say(&format!(
            "Filled in {count} of {rows} rows under `{header}`. Upload {} to {lms}.",
            out.display()
        ));
        self.list_exceptions(&filled);
        if pairing.is_assumed {
            say(
                "The gradebook has no names, so the numbers in the download were taken for its ids. Check a few, or download it with names.",
            );
        } else if lms == Lms::Brightspace
            && roll.members.iter().all(|member| member.name.is_empty())
            && !filled.without_row.is_empty()
        {
            say("Download the gradebook with first and last names, by which the students can be matched.");
        }
        let zip = out.with_file_name(format!("{}-feedback.zip", lms.key()));
        self.write_feedback(
            &results,
            feedback::addresses(&results.students, &roll, &pairing),
            lms,
            folder,
            &zip,
        )?;
        Ok(Exit::Clean)
    }

    fn read_gradebook(&self) -> Result<Gradebook, Failure> {
        let sheet = files::read_sheet(&self.gradebook)?;
        let cause = "its header is not that of Canvas, Moodle, Blackboard or Brightspace; \
                     give the file as you downloaded it, or name the system with `--lms`";
        let lms = self.lms.or_else(|| gradebook::recognise(&sheet));
        Ok(Gradebook { lms: lms.ok_or_else(|| Failure::at(&self.gradebook, cause))?, sheet })
    }

    /// The gradebook is replaced only where `--out` names it, and the results never are.
    fn out(&self, lms: Lms, results: &Path) -> Result<PathBuf, Failure> {
        let extension = self.gradebook.extension().unwrap_or("csv".as_ref());
        let usual = || results.with_file_name(format!("{}-upload", lms.key())).with_extension(extension);
        let out = self.out.clone().unwrap_or_else(usual);
        let is = |input: &Path| {
            out.canonicalize().is_ok_and(|out| input.canonicalize().is_ok_and(|input| input == out))
        };
        if is(results) || (self.out.is_none() && is(&self.gradebook)) {
            return Err(Failure::at(&out, "this is read by the export; name the file to write with `--out`"));
        }
        Ok(out)
    }

    fn list_exceptions(&self, filled: &Filled) {
        let review = if self.provisional {
            "Provisional, since they still need review"
        } else {
            "Left unchanged, since they still need review"
        };
        list(review, &filled.in_review);
        list("Left unchanged", &filled.refused);
        list("Earlier grades that are replaced", &filled.replaced);
        list("Results that match no row, or not one alone", &filled.without_row);
        list("Rows with no result, left unchanged", &filled.without_result);
    }

    fn write_feedback(
        &self,
        results: &Results,
        addresses: Vec<Address>,
        lms: Lms,
        folder: &Path,
        zip: &Path,
    ) -> Result<(), Failure> {
        let stems = inert::file_stems(results.students.iter().map(|outcome| outcome.id.as_str()));
        let (mut reports, mut unattached, mut unwritten) = (Vec::new(), Vec::new(), Vec::new());
        for Address { author, path } in addresses {
            let outcome = &results.students[author];
            let read = |extension| {
                let report = folder.join(output::STUDENTS).join(format!("{}.{extension}", stems[author]));
                Some((extension, fs::read(report).ok()?))
            };
            let student = who(&outcome.id, outcome.name.as_deref());
            match (path, feedback::formats(lms).into_iter().find_map(read)) {
                _ if outcome.needs_review && !self.provisional => {}
                (None, _) => unattached.push(student),
                (_, None) => unwritten.push(student),
                (Some(path), Some((extension, bytes))) => {
                    reports.push((format!("{path}.{extension}"), bytes))
                }
            }
        }
        list("No feedback, since Canvas attaches it only to a file in its download", &unattached);
        list("No feedback, since `grade` left no report in students/", &unwritten);
        if !reports.is_empty() {
            feedback::zip(&reports)
                .and_then(|bytes| output::write_whole(zip, &bytes, true))
                .map_err(|error| cannot_write(zip, &error))?;
            say(&format!("Then upload {}, which holds the reports ({}).", zip.display(), reports.len()));
        } else if zip.exists() {
            say(&format!("Do not upload {}, which is from an earlier export.", zip.display()));
        }
        Ok(())
    }
}

fn read_results(path: &Path) -> Result<Results, Failure> {
    let file = fs::File::open(path)
        .map_err(|error| Failure::at(path, format!("cannot read it: {error}; run `grade` first")))?;
    match serde_json::from_reader::<_, Results>(std::io::BufReader::new(file)) {
        Ok(results) if results.format != FORMAT => {
            Err(Failure::at(path, "another version of parsegrade wrote this; grade again"))
        }
        Ok(results) if results.students.is_empty() => {
            Err(Failure::at(path, "it holds no student; grade a class first"))
        }
        Ok(results) => Ok(results),
        Err(error) => Err(Failure::at(
            path,
            format!("these are not results ({error}); give the output folder of `grade`"),
        )),
    }
}

fn say(message: &str) {
    tell(&inert::line(message));
}

fn list(heading: &str, entries: &[String]) {
    if !entries.is_empty() {
        say(&format!("{heading} ({}):", entries.len()));
        entries.iter().for_each(|entry| say(&format!("  {entry}")));
    }
}
