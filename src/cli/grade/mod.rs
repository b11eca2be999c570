//! `parsegrade grade`.

mod marking;
mod threads;

use std::io;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use annotate_snippets::Renderer;

use self::marking::Marking;
use super::output::{self, Ledger, OutputFolder};
use super::{Exit, tell};
use crate::exercise::{Exercise, Feedback};
use crate::files::{self, Failure};
use crate::grading::Grader;
use crate::grading::overrides::Overrides;
use crate::intake::{self, Class, Known, Layout};
use crate::lms::results::Author;
use crate::lms::roll::{Member, Roll};
use crate::report::class::{Overview, index};
use crate::report::{inert, problems};

const INDEX: &str = "index.html";
/// Entries for the reviews that came up after the overrides file was started.
const FURTHER_ENTRIES: &str = "overrides.new.toml";

/// Mark a whole class
#[derive(clap::Args)]
#[command(after_help = "Example:\n  parsegrade grade homework.toml submissions/ --out reports/homework")]
pub(super) struct Arguments {
    /// The exercise file
    exercise: PathBuf,
    /// A folder or archive with a file or a folder for each student, or an LMS's download as it comes
    submissions: PathBuf,
    /// How the submissions are named [default: told from the names]
    #[arg(long)]
    layout: Option<Layout>,
    /// The LMS's gradebook or a list of ids, to see who handed in nothing and whose work matches nobody
    #[arg(long, value_name = "FILE")]
    roster: Option<PathBuf>,
    /// Where results.json, grades.csv and the reports go
    #[arg(long, value_name = "DIR", default_value = "reports")]
    out: PathBuf,
    /// How many threads mark [default: one for each core]
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// How much the students' reports tell [default: the exercise's level]
    #[arg(long, value_name = "LEVEL")]
    feedback: Option<Feedback>,
    /// Which reports to write besides results.json and grades.csv
    #[arg(long, value_name = "LIST", value_delimiter = ',', default_value = "text,html,index")]
    reports: Vec<Report>,
    /// Your own marks and comments [default: overrides.toml in the output folder]
    #[arg(long, value_name = "FILE")]
    overrides: Option<PathBuf>,
    /// Exit with 1 while any answer needs review
    #[arg(long)]
    fail_on_review: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Report {
    /// A text file for each student
    Text,
    /// A page for each student
    Html,
    /// The marker's page for the class
    Index,
    /// None of them
    None,
}

impl clap::ValueEnum for Layout {
    fn value_variants<'a>() -> &'a [Self] {
        use crate::intake::Lms::{Blackboard, Brightspace, Canvas, Moodle};
        &[
            Self::Plain,
            Self::Download(Canvas),
            Self::Download(Moodle),
            Self::Download(Blackboard),
            Self::Download(Brightspace),
        ]
    }

    fn to_possible_value(&self) -> Option<clap::builder::PossibleValue> {
        Some(match self {
            Self::Plain => "plain".into(),
            Self::Download(lms) => lms.key().into(),
        })
    }
}

impl Arguments {
    pub fn run(self) -> Result<Exit, Failure> {
        let exercise = files::load_exercise(&self.exercise)?;
        let grader = Grader::new(&exercise);
        let class = self.class(&grader)?;
        let overrides = self.load_overrides(&exercise, &class)?;
        let threads = rayon::ThreadPoolBuilder::new().num_threads(threads::count(self.jobs));
        let threads =
            threads.build().map_err(|error| Failure::Message(format!("{error}; try fewer `--jobs`")))?;
        let is_settled = threads.install(|| self.grade(&grader, class, overrides));
        let is_settled = is_settled.map_err(|error| output::cannot_write(&self.out, &error))?;
        Ok(Exit::clean_if(is_settled || !self.fail_on_review))
    }

    fn class(&self, grader: &Grader) -> Result<Class, Failure> {
        let roll = self.roster.as_deref().map(files::read_sheet).transpose()?.map(Roll::read);
        let ids = roll.iter().flat_map(|roll| &roll.members).map(Member::id).collect();
        let known = Known { layout: self.layout, ids, others: self.own_files()? };
        let mut class = intake::class(&self.submissions, &grader.outline, &known)?;
        if let Some(roll) = &roll {
            let authors: Vec<_> = class.entries.iter().map(Author::from).collect();
            class.notices.extend(roll.notices(&authors));
        }
        if class.entries.is_empty() {
            class
                .notices
                .push(format!("{} holds no submissions; check the path", self.submissions.display()));
        }
        Ok(class)
    }

    /// The output folder and the roster are no students, should they lie among them.
    fn own_files(&self) -> Result<Vec<String>, Failure> {
        let Ok(folder) = self.submissions.canonicalize() else { return Ok(Vec::new()) };
        if self.out.canonicalize().is_ok_and(|out| out == folder) {
            return Err(Failure::at(&self.out, "this holds the submissions; choose another `--out`"));
        }
        let name_in_folder = |path: &PathBuf| {
            let path = path.canonicalize().ok()?;
            Some(path.strip_prefix(&folder).ok()?.iter().next()?.to_string_lossy().into_owned())
        };
        // A roster deeper down is in some student's folder, which must stay.
        let roster = self.roster.iter().filter_map(name_in_folder).filter(|name| folder.join(name).is_file());
        Ok(name_in_folder(&self.out).into_iter().chain(roster).collect())
    }

    fn overrides_path(&self) -> PathBuf {
        self.overrides.clone().unwrap_or_else(|| self.out.join("overrides.toml"))
    }

    /// `None` while there is no such file.
    fn load_overrides(&self, exercise: &Exercise, class: &Class) -> Result<Option<Overrides>, Failure> {
        let path = self.overrides_path();
        if path.symlink_metadata().is_err() {
            return Ok(None);
        }
        let source = files::read_source(&path, files::OVERRIDES_MEGABYTES).map_err(Failure::Message)?;
        let overrides = Overrides::parse(&source, exercise).map_err(Failure::Problems)?;
        let strangers = overrides.strangers(|id| class.entries.iter().any(|entry| entry.id == id));
        if !strangers.is_empty() {
            tell(&problems::warnings(&strangers, &Renderer::styled()));
        }
        Ok(Some(overrides))
    }

    /// Says whether nobody needs review.
    fn grade(&self, grader: &Grader, mut class: Class, overrides: Option<Overrides>) -> io::Result<bool> {
        let folder = OutputFolder::open(&self.out)?;
        let has_overrides = overrides.is_some();
        let mut overrides = overrides.unwrap_or_default();
        overrides.restore(grader.exercise, &folder.earlier.pins);
        let marking = Marking {
            grader,
            overrides: &overrides,
            folder: &folder,
            feedback: self.feedback.unwrap_or(grader.exercise.feedback),
            writes_text: self.reports.contains(&Report::Text),
            writes_html: self.reports.contains(&Report::Html),
        };
        let (earlier, marked) = rayon::join(
            || output::read_json(&self.out.join(output::RESULTS)),
            || marking.run(&class.entries),
        );
        let (overview, mut ledger) = marked?;
        let changes = earlier.and_then(|earlier| overview.changes(&earlier));
        let overrides_path = self.overrides_path().display().to_string();

        if self.reports.contains(&Report::Index) && folder.is_foreign(INDEX) {
            class
                .notices
                .push(format!("{INDEX} is not parsegrade's, so it is kept; move it to get the class's page"));
        } else if self.reports.contains(&Report::Index) {
            let extension = [(marking.writes_html, "html"), (marking.writes_text, "txt")];
            let extension =
                extension.into_iter().find_map(|(is_written, extension)| is_written.then_some(extension));
            let context = index::Context {
                changes: changes.as_deref(),
                notices: &class.notices,
                overrides: &overrides_path,
                extension,
            };
            folder.write(INDEX, &overview.index(&context))?;
            ledger.files.insert(INDEX.to_owned());
        }
        let next_step =
            self.prepare_review(&overview, has_overrides.then_some(&overrides), &folder, &mut ledger)?;
        folder.commit(&ledger)?;

        class.notices.iter().for_each(|notice| tell(&format!("note: {}", inert::line(notice))));
        tell(&overview.summary(changes.as_deref()));
        let first = if ledger.files.contains(INDEX) { INDEX } else { marking::GRADES };
        tell(&format!(
            "The results are in {}; start with {}.",
            self.out.display(),
            self.out.join(first).display()
        ));
        next_step.iter().for_each(|step| tell(step));
        Ok(next_step.is_none())
    }

    /// Gives the marker an entry to fill in for each open review. Returns what to tell them, if any is open.
    fn prepare_review(
        &self,
        overview: &Overview,
        existing: Option<&Overrides>,
        folder: &OutputFolder,
        ledger: &mut Ledger,
    ) -> io::Result<Option<String>> {
        if overview.rows.iter().all(|row| !row.needs_review()) {
            return Ok(None);
        }
        let path = self.overrides_path();
        let mut step = format!("Write your marks in {}, and grade again.", path.display());
        match existing.map(|existing| overview.entries(existing)) {
            None => output::write_whole(&path, overview.starter().unwrap_or_default().as_bytes(), false)?,
            Some(Some(entries)) => {
                let heading = "# Rewritten at every grading. Copy these entries to the overrides file, and fill them in there.";
                folder.write(FURTHER_ENTRIES, &format!("{heading}\n{entries}"))?;
                ledger.files.insert(FURTHER_ENTRIES.to_owned());
                step += &format!(
                    " The entries that it lacks are in {}.",
                    self.out.join(FURTHER_ENTRIES).display()
                );
            }
            Some(None) => {}
        }
        Ok(Some(step))
    }
}
