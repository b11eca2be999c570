//! `check --watch`: marks again at each save.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::{Duration, SystemTime};

use notify::{RecursiveMode, Watcher};
use walkdir::WalkDir;

use super::Arguments;
use crate::cli::{Exit, complain};
use crate::files::{self, Failure};
use crate::intake::limits;
use crate::report::progress;

/// An editor saves in several steps, such as a write and a rename. They come closer together than this.
const SETTLING: Duration = Duration::from_millis(60);
/// Network drives and shared folders send no events, so the files are also looked at this often.
const POLLING: Duration = Duration::from_secs(1);
const CLEAR_SCREEN: &str = "\x1b[H\x1b[2J";

pub(super) fn run(arguments: &Arguments) -> Result<Exit, Failure> {
    if !arguments.submission.exists() {
        let start = format!(
            "parsegrade template {} > {}",
            arguments.exercise.display(),
            arguments.submission.display()
        );
        return Err(Failure::at(
            &arguments.submission,
            format!("there is no such file; start one with `{start}`"),
        ));
    }
    let watched = [arguments.exercise.as_path(), arguments.submission.as_path()];
    let (sender, events) = mpsc::channel();
    let _watcher = watch(&watched, sender.clone());
    let mut seen = stamps(&watched);
    let mut outcome = Ok(screen(arguments)?);
    // A closed pipe means that nobody is watching any more.
    while show(outcome.as_deref().unwrap_or_default()).is_ok() {
        if let Err(failure) = &outcome {
            complain(failure);
        }
        loop {
            if events.recv_timeout(POLLING).is_ok() {
                std::thread::sleep(SETTLING);
                events.try_iter().for_each(drop);
            }
            let now = stamps(&watched);
            if now != seen {
                seen = now;
                break;
            }
        }
        outcome = screen(arguments);
    }
    Ok(Exit::Clean)
}

/// Watches each file's folder, since a save through a rename replaces the file. Polling covers for a failure.
fn watch(paths: &[&Path], sender: mpsc::Sender<()>) -> Option<impl Watcher + use<>> {
    let wake = move |event: notify::Result<notify::Event>| {
        if event.is_ok_and(|event| !event.kind.is_access()) {
            _ = sender.send(());
        }
    };
    let mut watcher = notify::recommended_watcher(wake).ok()?;
    for path in paths.iter().filter_map(|path| path.canonicalize().ok()) {
        _ = match path.parent().filter(|_| !path.is_dir()) {
            Some(folder) => watcher.watch(folder, RecursiveMode::NonRecursive),
            None => watcher.watch(&path, RecursiveMode::Recursive),
        };
    }
    Some(watcher)
}

/// What changes when one of the files is saved. Editors' hidden swap files do not count.
fn stamps(paths: &[&Path]) -> Vec<(PathBuf, Option<(SystemTime, u64)>)> {
    let is_visible = |entry: &walkdir::DirEntry| {
        entry.depth() == 0 || !entry.file_name().as_encoded_bytes().starts_with(b".")
    };
    let entries = paths
        .iter()
        .flat_map(|path| WalkDir::new(path).sort_by_file_name().into_iter().filter_entry(is_visible));
    let stamp = |entry: walkdir::DirEntry| {
        let about = entry.path().metadata().ok().filter(|about| !about.is_dir())?;
        Some((entry.into_path(), about.modified().ok().map(|time| (time, about.len()))))
    };
    entries.flatten().take(limits::FILES + 2).filter_map(stamp).collect()
}

fn screen(arguments: &Arguments) -> Result<String, Failure> {
    let exercise = files::load_exercise(&arguments.exercise)?;
    let result = arguments.mark(&exercise)?;
    Ok(format!(
        "{}{}\nWatching {}. Save it to mark again, or press Ctrl-C to stop.\n",
        progress::first_to_fix(&exercise, &result),
        arguments.advice(&exercise, &result),
        arguments.submission.display()
    ))
}

fn show(report: &str) -> io::Result<()> {
    let mut out = anstream::AutoStream::always(io::stdout());
    write!(out, "{}{report}", if io::stdout().is_terminal() { CLEAR_SCREEN } else { "\n" })?;
    out.flush()
}
