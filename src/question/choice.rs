//! `choice`: true or false, one of many, several of many, or a short text. The key stands in the exercise.

use std::collections::BTreeSet;
use std::sync::Arc;

use schemars::JsonSchema;
use serde::Deserialize;

use super::{Flaw, Kind, Setting, Task};
use crate::marking::carry::Earlier;
use crate::marking::credit::Credit;
use crate::marking::{Marked, Mistake};
use crate::notation::answers::Doubt;
use crate::notation::choice::{self, letter, plain};
use crate::notation::passage::Passage;
use crate::notation::short_answer::statements;
use crate::notation::verdict::yes_or_no;
use crate::notation::vocabulary::Vocabulary;

const MAX_OPTIONS: usize = 26;
const HINT: &str = "This is not right. Go over the question again.";

#[derive(Deserialize, JsonSchema)]
pub(crate) struct Keys {
    /// What to choose from. They are shown with the letters a, b, c and so on.
    options: Option<Vec<String>>,
    /// True or false; an option's letter or text, or a list of them; without options, the accepted spellings.
    answer: Key,
    /// Why, for the full report.
    explanation: Option<String>,
    /// What becomes of a short text that is none of the accepted spellings. The default is review.
    #[serde(default)]
    unlisted: Unlisted,
}

#[derive(Deserialize, JsonSchema)]
#[serde(untagged, expecting = "expected true, false, a text in quotes, or a list of texts")]
enum Key {
    Truth(bool),
    One(String),
    Several(Vec<String>),
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Unlisted {
    #[default]
    Review,
    Wrong,
}

enum Form {
    Truth(bool),
    Options { options: Vec<String>, right: BTreeSet<usize>, is_single: bool },
    Text { spellings: Vec<String>, unlisted: Unlisted },
}

struct ChoiceTask {
    form: Form,
    explanation: Option<String>,
    vocabulary: Arc<Vocabulary>,
}

impl Kind for Keys {
    fn prepare(&self, setting: &Setting) -> Result<Box<dyn Task>, Flaw> {
        let texts = match &self.answer {
            Key::Truth(_) => &[],
            Key::One(text) => std::slice::from_ref(text),
            Key::Several(texts) => texts.as_slice(),
        };
        let form = match (&self.answer, &self.options) {
            (Key::Truth(truth), None) => Form::Truth(*truth),
            (Key::Truth(_), Some(_)) => {
                return Err(Flaw::at("answer", "with `options`, give the right one's letter in quotes"));
            }
            (_, Some(options)) if !(2..=MAX_OPTIONS).contains(&options.len()) => {
                return Err(Flaw::at("options", format!("give 2 to {MAX_OPTIONS} options")));
            }
            (key, Some(options)) => {
                let unknown = |text| {
                    Flaw::at("answer", format!("`{text}` names no one option; write its letter or its text"))
                };
                let right =
                    texts.iter().map(|text| choice::option(text, options).ok_or_else(|| unknown(text)));
                Form::Options {
                    right: right.collect::<Result<_, _>>()?,
                    options: options.clone(),
                    is_single: matches!(key, Key::One(_)),
                }
            }
            (_, None) if texts.is_empty() => return Err(Flaw::at("answer", "list at least one spelling")),
            (_, None) => Form::Text { spellings: texts.to_vec(), unlisted: self.unlisted },
        };
        Ok(Box::new(ChoiceTask {
            form,
            explanation: self.explanation.clone(),
            vocabulary: Arc::clone(setting.vocabulary),
        }))
    }

    fn needs_grammar(&self) -> bool {
        false
    }

    fn works_without_secrets(&self) -> bool {
        false
    }
}

impl ChoiceTask {
    fn truth(&self, answer: &Passage) -> Result<bool, Doubt> {
        let mut said =
            statements(answer).into_iter().filter_map(|line| yes_or_no(&line.text, &self.vocabulary));
        let unclear = || {
            Doubt::new(answer.first_line(), "it is not clear which is meant; start with `true` or `false`")
        };
        said.next().filter(|&first| said.all(|other| other == first)).ok_or_else(unclear)
    }

    fn wrong(&self, message: String) -> Marked {
        Marked::faulted(0.0, Mistake::new("wrong-choice", message, HINT).because(self.explanation.clone()))
    }

    fn judge(&self, answer: &Passage) -> Result<Marked, Doubt> {
        Ok(match &self.form {
            Form::Truth(truth) if self.truth(answer)? == *truth => Marked::right(),
            Form::Truth(truth) => self.wrong(format!("It is {truth}.")),
            Form::Options { options, right, is_single } => match choice::chosen(answer, options)? {
                chosen if chosen == *right => Marked::right(),
                _ if *is_single => {
                    self.wrong(format!("The right option is {}.", shown(options, right).join("")))
                }
                chosen => self.several(options, right, &chosen),
            },
            Form::Text { spellings, .. }
                if spellings.iter().any(|spelling| plain(spelling) == plain(&text(answer))) =>
            {
                Marked::right()
            }
            Form::Text { spellings, unlisted: Unlisted::Wrong } => {
                self.wrong(format!("The answer is `{}`.", spellings[0]))
            }
            Form::Text { .. } => Marked::for_review(
                answer.first_line(),
                "this is none of the listed spellings, so a person decides",
            ),
        })
    }

    /// The share of the right options that were chosen, less that of the wrong ones, so choosing all earns nothing.
    fn several(&self, options: &[String], right: &BTreeSet<usize>, chosen: &BTreeSet<usize>) -> Marked {
        let part = |count: usize, of: usize| count as f64 / of.max(1) as f64;
        let (missed, false_ones) = (right.difference(chosen).count(), chosen.difference(right).count());
        let share = 1.0 - part(missed, right.len()) - part(false_ones, options.len() - right.len());
        let mistake = |&index: &usize| {
            let option = format!("{}) {}", letter(index), options[index]);
            Mistake::new(
                "wrong-choice",
                format!(
                    "Option {option} is {}.",
                    if right.contains(&index) { "right too" } else { "not right" }
                ),
                HINT,
            )
        };
        let mut mistakes: Vec<_> = right.symmetric_difference(chosen).map(mistake).collect();
        mistakes.iter_mut().take(1).for_each(|first| first.reason.clone_from(&self.explanation));
        Marked { credit: Credit::share(share.max(0.0)), mistakes, ..Marked::default() }
    }
}

fn shown(options: &[String], indices: &BTreeSet<usize>) -> Vec<String> {
    indices.iter().map(|&index| format!("{}) {}", letter(index), options[index])).collect()
}

fn letters(indices: &BTreeSet<usize>) -> String {
    let letters: Vec<_> = indices.iter().map(|&index| format!("({})", letter(index))).collect();
    if letters.is_empty() { "none".to_owned() } else { letters.join(", ") }
}

fn text(answer: &Passage) -> String {
    statements(answer).into_iter().map(|line| line.text).collect::<Vec<_>>().join(" ")
}

impl Task for ChoiceTask {
    fn prompt(&self) -> String {
        "Answer as the handout asks.".to_owned()
    }

    fn given(&self) -> Passage {
        Passage::of_lines(match &self.form {
            Form::Truth(_) => vec!["True or false?".to_owned()],
            Form::Text { .. } => Vec::new(),
            Form::Options { options, is_single, .. } => {
                let instruction =
                    if *is_single { "Choose one:" } else { "Choose all that apply, or write none:" };
                [vec![instruction.to_owned()], shown(options, &(0..options.len()).collect())].concat()
            }
        })
    }

    fn blank(&self) -> Passage {
        Passage::default()
    }

    fn solution(&self) -> Passage {
        let key = match &self.form {
            Form::Truth(truth) => truth.to_string(),
            Form::Options { right, .. } => letters(right),
            Form::Text { spellings, .. } => spellings[0].clone(),
        };
        Passage::of_lines([format!("answer: {key}")])
    }

    fn mark(&self, answer: &Passage, _: &Earlier) -> Marked {
        self.judge(answer).unwrap_or_else(|Doubt { line, message }| Marked::for_review(line, message))
    }

    fn as_read(&self, answer: &Passage) -> Passage {
        Passage::of_lines(match &self.form {
            Form::Truth(_) => self.truth(answer).map(|truth| truth.to_string()),
            Form::Options { options, .. } => choice::chosen(answer, options).map(|chosen| letters(&chosen)),
            Form::Text { .. } => Ok(text(answer)),
        })
    }
}
