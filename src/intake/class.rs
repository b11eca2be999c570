//! A folder or archive of submissions to its students.

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};

use super::archive::{self, Sort};
use super::item::{Item, Place};
use super::layout::{self, Layout};
use super::litter::is_litter;
use super::{Entry, Outline, ids, limits, office};

/// Folders round a class that are looked through.
const WRAPPERS: usize = 3;

#[derive(Debug, thiserror::Error)]
pub(crate) enum IntakeError {
    #[error("cannot read {}: {cause}; check the path", path.display())]
    Unreadable { path: PathBuf, cause: io::Error },
    #[error("{} is one file; give a folder, zip or tar.gz with a file or folder for each student, or mark one with `check`", .0.display())]
    NotAClass(PathBuf),
    #[error("{}: {cause}", path.display())]
    Archive { path: PathBuf, cause: String },
}

#[derive(Default)]
pub(crate) struct Class {
    /// Sorted by id.
    pub entries: Vec<Entry>,
    /// What the TA should know about the folder itself.
    pub notices: Vec<String>,
}

/// What the TA knows of a class beforehand.
#[derive(Default)]
pub(crate) struct Known<'a> {
    pub layout: Option<Layout>,
    /// The ids on the roster, which settle a file name that reads two ways.
    pub ids: Vec<&'a str>,
    /// Names in the class's folder that are no student's.
    pub others: Vec<String>,
}

pub(crate) fn class(path: &Path, outline: &Outline, known: &Known) -> Result<Class, IntakeError> {
    let unreadable = |cause| IntakeError::Unreadable { path: path.to_owned(), cause };
    let root = open(path)?;
    let is_archive = matches!(root.place, Place::Packed(_));
    let mut items = root.children().map_err(unreadable)?;
    items.retain(|item| !known.others.contains(&item.name));
    let mut notices = Vec::new();
    for _ in 0..WRAPPERS {
        let mut visible = items.iter().filter(|item| !is_litter(&item.name) && !is_handout(item));
        let (Some(only), None) = (visible.next(), visible.next()) else { break };
        let Ok(inner) = only.children() else { break };
        let is_download = |items: &[Item]| layout::is_download(items, outline, known);
        if is_download(&items)
            || !(is_download(&inner) || is_archive && is_wrapper(only, &inner, &root, outline))
        {
            break;
        }
        notices.extend(items.iter().filter(|item| is_handout(item)).map(passed_over));
        notices.push(format!("the students are taken from the folder {}", only.name));
        items = inner;
    }
    notices.extend(items.iter().filter(|item| is_handout(item)).map(passed_over));
    items.retain(|item| !is_handout(item));
    let mut class = layout::students(&items, outline, known, &mut notices)
        .map_or_else(|| plain(items, outline), |entries| Class { entries, notices: Vec::new() });
    class.notices.splice(..0, notices);
    Ok(class)
}

fn open(path: &Path) -> Result<Item, IntakeError> {
    let unreadable = |cause| IntakeError::Unreadable { path: path.to_owned(), cause };
    let name = ids::stem(&path.file_name().unwrap_or_default().to_string_lossy()).to_owned();
    if fs::metadata(path).map_err(unreadable)?.is_dir() {
        return Ok(Item { name, place: Place::Folder(path.to_owned()) });
    }
    let mut file = fs::File::open(path).map_err(unreadable)?;
    let mut head = Vec::new();
    (&file)
        .take(archive::HEAD as u64)
        .read_to_end(&mut head)
        .and_then(|_| file.rewind())
        .map_err(unreadable)?;
    let mut budget = limits::CLASS_TAR_SIZE;
    let members = match Sort::of(&head) {
        Some(Sort::Zip) => archive::zip(file),
        Some(Sort::Unsupported) => Err(archive::UNSUPPORTED.to_owned()),
        Some(sort) => archive::stream(io::BufReader::new(file), sort, &name, &mut budget),
        None => return Err(IntakeError::NotAClass(path.to_owned())),
    };
    match members {
        Ok(members) if members.iter().any(|member| office::MAIN_PARTS.contains(&member.name.as_str())) => {
            Err(IntakeError::NotAClass(path.to_owned()))
        }
        Ok(members) => Ok(Item { name, place: Place::Packed(members) }),
        Err(cause) => Err(IntakeError::Archive { path: path.to_owned(), cause }),
    }
}

/// Whether the one folder in an archive is the class, and not its one student.
fn is_wrapper(folder: &Item, inner: &[Item], archive: &Item, outline: &Outline) -> bool {
    let inner: Vec<_> = inner.iter().filter(|item| !is_litter(&item.name)).collect();
    let is_id = |name: &str| name.bytes().all(|byte| byte.is_ascii_digit());
    let is_question = |item: &&Item| ids::is_named_after_question(item.stem(), outline);
    match inner.as_slice() {
        [] => false,
        _ if is_id(&folder.name) && !inner.iter().all(|item| is_id(item.stem())) => false,
        _ if folder.name == archive.name && !is_id(&folder.name) => true,
        _ if inner.iter().all(is_question) => false,
        [only] => only.is_folder() || is_id(only.stem()),
        _ => true,
    }
}

fn is_handout(item: &Item) -> bool {
    !item.is_folder()
        && !is_litter(&item.name)
        && ((item.name.ends_with(".toml") && !layout::is_labelled(&item.name))
            || item.stem().eq_ignore_ascii_case("readme"))
}

fn passed_over(item: &Item) -> String {
    format!("{} is passed over, since it is no student's work", item.name)
}

fn plain(items: Vec<Item>, outline: &Outline) -> Class {
    let mut students = BTreeMap::<String, Vec<Item>>::new();
    for item in items.into_iter().filter(|item| !is_litter(&item.name)) {
        students.entry(item.stem().to_owned()).or_default().push(item);
    }
    let mut notices = Vec::new();
    let is_question = |id: &String| outline.questions.iter().any(|question| question.id == *id);
    if students.keys().all(is_question) && students.keys().any(|id| id.parse::<u64>().is_err()) {
        notices.push(
            "every entry is named after a question; to mark one student's folder, use `check`".to_owned(),
        );
    }
    Class { entries: students.into_iter().map(|(id, items)| Entry::plain(id, items)).collect(), notices }
}

/// The path is the user's own choice, so it may be a link or a pipe.
pub(crate) fn single(path: &Path) -> Result<Entry, IntakeError> {
    let unreadable = |cause| IntakeError::Unreadable { path: path.to_owned(), cause };
    let is_folder = fs::metadata(path).map_err(unreadable)?.is_dir();
    let name = match path.file_name() {
        Some(name) => name.to_owned(),
        None => path.canonicalize().map_err(unreadable)?.file_name().unwrap_or_default().to_owned(),
    };
    let place = if is_folder { Place::Folder(path.to_owned()) } else { Place::File(path.to_owned()) };
    let item = Item { name: name.to_string_lossy().into_owned(), place };
    Ok(Entry::plain(item.stem().to_owned(), vec![item]))
}
