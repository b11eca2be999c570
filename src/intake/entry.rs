//! One student of a class, whose files are read only when their turn comes.

use super::gather::{self, File};
use super::item::Item;
use super::layout::blackboard::Slip;
use super::load::Loader;
use super::{Outline, Receipt, Submission, decode, limits, text_box};

#[derive(Clone, Debug, Default)]
pub(crate) struct Entry {
    pub id: String,
    /// As the LMS has it, which counts for more than a name in a file.
    pub name: Option<String>,
    pub receipt: Receipt,
    pub(super) parts: Vec<(Item, Role)>,
}

/// What an LMS put in a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Role {
    /// The student's own file or folder.
    #[default]
    Upload,
    /// A page round what was typed into the browser.
    TextBox,
    /// Blackboard's record of an attempt.
    Slip,
}

impl Entry {
    pub(super) fn plain(id: String, items: Vec<Item>) -> Self {
        Self { id, parts: items.into_iter().map(|item| (item, Role::Upload)).collect(), ..Self::default() }
    }

    /// Whatever goes wrong becomes a doubt in the submission.
    pub fn load(&self, outline: &Outline) -> Submission {
        let (mut name, mut receipt) = (self.name.clone(), self.receipt.clone());
        let mut loader = Loader::default();
        for (item, role) in &self.parts {
            let start = loader.files.len();
            loader.add(item);
            if *role == Role::Upload {
                continue;
            }
            for file in loader.files.split_off(start) {
                let text =
                    (file.bytes.len() <= limits::TEXT_SIZE).then(|| decode(&file.bytes).ok()).flatten();
                let typed = match (role, text) {
                    (Role::Slip, Some(text)) => {
                        let slip = Slip::read(&text);
                        name = slip.name.map(str::to_owned);
                        receipt.comment = slip.comment.map(str::to_owned);
                        slip.typed.map(|typed| self.typed(typed, outline))
                    }
                    (_, Some(text)) if file.name.ends_with(".html") => Some(self.typed(&text, outline)),
                    _ => Some(file),
                };
                loader.files.extend(typed.filter(|file| !file.bytes.is_empty()));
            }
        }
        if receipt.lms.is_some() && loader.files.is_empty() && loader.refused.is_empty() {
            let cause = "something was handed in, but the download holds no answer; look at it in the LMS";
            loader.refuse(&self.id, cause);
        }
        let mut submission = gather::submission(&self.id, &loader.files, loader.refused, outline);
        submission.name = name.or(submission.name).filter(|_| !receipt.anonymous);
        submission.receipt = receipt;
        submission
    }

    fn typed(&self, page: &str, outline: &Outline) -> File {
        let (text, extension) = text_box::unwrap(page, outline);
        File { name: format!("{}/online-text.{extension}", self.id), bytes: text.into_bytes() }
    }
}
