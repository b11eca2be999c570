//! The `[[question]]` tables: their keys, what each builds on, and its reference.

use std::sync::Arc;

use serde::de::DeserializeOwned;

use super::grammars::Grammars;
use super::keys::{QuestionKeys, Scoring, ScoringKeys};
use super::problem::suggestion;
use super::section::Section;
use super::{Problem, Question, Subject};
use crate::analysis::Budget;
use crate::marking::credit::{Policy, rounded};
use crate::notation::vocabulary::Vocabulary;
use crate::question::{self, Flaw, Kind, KindVisitor, Setting};

/// Top-level keys of an answer file that are not question ids.
const RESERVED_IDS: [&str; 2] = ["name", "format"];
const MAX_POINTS: f64 = 1e6;

/// The scoring that holds unless a question says otherwise.
#[derive(Clone, Copy)]
pub(super) struct Defaults {
    policy: Policy,
    verdict_share: f64,
}

impl Default for Defaults {
    fn default() -> Self {
        Self { policy: Policy::Proportional, verdict_share: 0.25 }
    }
}

impl Defaults {
    pub fn overridden(self, section: &mut Section, problems: &mut Vec<Problem>) -> Self {
        let keys: ScoringKeys = section.read(problems).unwrap_or_default();
        let mut refuse = |key, message| {
            problems.push(section.problem(key, message));
            self.policy
        };
        let policy = match (keys.scoring, keys.deduction) {
            (None, None) => self.policy,
            (None | Some(Scoring::Deduction), Some(each)) if each > 0.0 => Policy::Deduction(each),
            (None | Some(Scoring::Deduction), Some(_)) => refuse("deduction", "write a number above 0"),
            (Some(_), Some(_)) => {
                refuse("deduction", "this needs `scoring = \"deduction\"`; remove one of them")
            }
            (Some(Scoring::Deduction), None) if matches!(self.policy, Policy::Deduction(_)) => self.policy,
            (Some(Scoring::Deduction), None) => {
                refuse("scoring", "add the points per mistake: `deduction = 0.5`")
            }
            (Some(Scoring::Proportional), None) => Policy::Proportional,
            (Some(Scoring::AllOrNothing), None) => Policy::AllOrNothing,
        };
        if keys.verdict_share.is_some_and(|share| !(0.0..=1.0).contains(&share)) {
            refuse("verdict_share", "write a share from 0 to 1, such as 0.25");
        }
        Self { policy, verdict_share: keys.verdict_share.unwrap_or(self.verdict_share) }
    }
}

/// The questions so far. A faulty one keeps its id, so that building on it raises no further error.
pub(super) struct Questions<'a> {
    grammars: &'a Grammars,
    vocabulary: &'a Arc<Vocabulary>,
    defaults: Defaults,
    read: Vec<(String, Option<Question>)>,
}

/// `None` where the cause has been reported elsewhere.
type Outcome<T> = Result<T, Option<Flaw>>;

impl<'a> Questions<'a> {
    pub fn new(grammars: &'a Grammars, vocabulary: &'a Arc<Vocabulary>, defaults: Defaults) -> Self {
        Self { grammars, vocabulary, defaults, read: Vec::new() }
    }

    pub fn finish(self) -> Option<Vec<Question>> {
        self.read.into_iter().map(|(_, question)| question).collect()
    }

    pub fn add(&mut self, mut section: Section, problems: &mut Vec<Problem>) {
        let keys: Option<QuestionKeys> = section.read(problems);
        let scoring = self.defaults.overridden(&mut section, problems);
        let kind = read_kind(&mut section, problems);
        let Some(keys) = keys else { return };
        let mut report = |flaw: Flaw| problems.push(section.problem(flaw.key, flaw.message));
        let id = keys.id.text();
        self.check_id(&id).unwrap_or_else(&mut report);
        let points = keys.points.unwrap_or(1.0);
        if !(0.01..=MAX_POINTS).contains(&points) {
            report(Flaw::at("points", format!("write a number from 0.01 to {MAX_POINTS}")));
        }
        let question = self.ancestors(&keys).and_then(|builds_on| {
            let (kind_name, kind) = kind.ok_or(None)?;
            if kind.needs_prompt() && keys.prompt.is_none() {
                return Err(Some(Flaw::at(
                    "kind",
                    "students cannot see what is hidden; describe it in a `prompt`",
                )));
            }
            let subject = self.subject(&keys, kind.as_ref(), &builds_on)?;
            Ok(Question {
                task: self.prepare(kind.as_ref(), subject, scoring.verdict_share)?,
                id: id.clone(),
                kind_name,
                points: rounded(points),
                policy: scoring.policy,
                verdict_share: scoring.verdict_share,
                subject,
                builds_on,
                kind,
                own_prompt: keys.prompt.map(|prompt| prompt.trim().to_owned()),
                span: section.span_of("id"),
            })
        });
        self.read.push((id, question.map_err(|flaw| flaw.map(report)).ok()));
    }

    fn check_id(&self, id: &str) -> Result<(), Flaw> {
        let fault = if id.is_empty() || id.contains(|c: char| c.is_control() || c == '/' || c == '\\') {
            "cannot name a file"
        } else if RESERVED_IDS.iter().any(|reserved| reserved.eq_ignore_ascii_case(id)) {
            "is reserved in answer files"
        } else if self.read.iter().any(|(earlier, _)| earlier == id) {
            "is already taken"
        } else {
            return Ok(());
        };
        Err(Flaw::at("id", format!("the id `{id}` {fault}; choose another")))
    }

    fn earlier(&self, index: usize) -> Outcome<&Question> {
        self.read[index].1.as_ref().ok_or(None)
    }

    fn ancestors(&self, keys: &QuestionKeys) -> Outcome<Vec<usize>> {
        let ids: Vec<_> = self.read.iter().map(|(id, _)| id.as_str()).collect();
        let mut ancestors = Vec::new();
        for id in keys.builds_on.iter().map(|id| id.text()) {
            let unknown = || {
                Flaw::at(
                    "builds_on",
                    format!("no earlier question has the id `{id}`; {}", suggestion(&id, &ids)),
                )
            };
            let index = ids.iter().position(|earlier| *earlier == id).ok_or_else(unknown)?;
            ancestors.push(index);
            ancestors.extend(&self.earlier(index)?.builds_on);
        }
        ancestors.sort_unstable_by(|a, b| b.cmp(a));
        ancestors.dedup();
        Ok(ancestors)
    }

    fn subject(&self, keys: &QuestionKeys, kind: &dyn Kind, builds_on: &[usize]) -> Outcome<Subject> {
        let names: Vec<_> = self.grammars.iter().map(|(name, _)| name.as_str()).collect();
        let named = keys.grammar.as_ref().map(|name| {
            let index = names.iter().position(|known| known == name);
            let unknown = || format!("there is no grammar `{name}`; {}", suggestion(name, &names));
            index.map(Subject::Given).ok_or_else(|| Flaw::at("grammar", unknown()))
        });
        let named = named.transpose()?;
        if !kind.needs_grammar() {
            return Ok(named.unwrap_or(Subject::None));
        }
        let mut inherited = None;
        for &index in builds_on {
            let earlier = self.earlier(index)?;
            if earlier.kind.asks_for_grammar() {
                return Ok(Subject::AnswerTo(index));
            }
            inherited = inherited.or(Some(earlier.subject).filter(|&subject| subject != Subject::None));
        }
        match (named.or(inherited), names.len()) {
            (Some(subject), _) if inherited.is_some_and(|other| other != subject) => Err(Some(Flaw::at(
                "builds_on",
                "that question is about another grammar, so nothing can be carried",
            ))),
            (Some(subject), _) => Ok(subject),
            (None, 0) => Ok(Subject::None),
            (None, 1) => Ok(Subject::Given(0)),
            (None, _) => {
                let message =
                    format!("there are several grammars; add `grammar = \"{}\"` or another", names[0]);
                Err(Some(Flaw::at("id", message)))
            }
        }
    }

    fn prepare(
        &self,
        kind: &dyn Kind,
        subject: Subject,
        verdict_share: f64,
    ) -> Outcome<Box<dyn question::Task>> {
        let (grammar, hidden) = match subject {
            Subject::None => (None, false),
            Subject::Given(index) => {
                let named = self.grammars[index].1.as_ref().ok_or(None)?;
                (Some(Arc::clone(&named.grammar)), named.hidden)
            }
            Subject::AnswerTo(index) => {
                let earlier = self.earlier(index)?;
                let unsolved = || {
                    let message =
                        format!("question {} has no known answer; give it a `solution`", earlier.id);
                    Flaw::at("builds_on", message)
                };
                // Students have not seen the reference's answer.
                (Some(earlier.task.solution_grammar().ok_or_else(unsolved)?), kind.asks_for_grammar())
            }
        };
        if hidden && kind.needs_grammar() && !kind.asks_for_grammar() {
            let message =
                "students cannot see this hidden grammar; build on the question that asks them for one";
            return Err(Some(Flaw::at("kind", message)));
        }
        let budget = &Budget::for_author();
        let vocabulary = self.vocabulary;
        Ok(kind.prepare(&Setting {
            grammar: grammar.as_ref(),
            hidden,
            is_students: false,
            vocabulary,
            verdict_share,
            budget,
        })?)
    }
}

/// Reads `kind` and that kind's keys, and then knows which keys are unknown.
fn read_kind(section: &mut Section, problems: &mut Vec<Problem>) -> Option<(&'static str, Box<dyn Kind>)> {
    let wanted = section.take("kind").and_then(|value| value.get_ref().as_str());
    let mut reader = KindReader { wanted, section, problems, names: Vec::new(), kind: None };
    question::for_each_kind(&mut reader);
    let KindReader { names, kind, .. } = reader;
    match wanted {
        Some(name) if names.contains(&name) => section.finish(problems),
        Some(name) => {
            problems.push(
                section.problem("kind", format!("unknown kind `{name}`; {}", suggestion(name, &names))),
            );
        }
        None => problems.push(section.problem("kind", format!("add a `kind`: \"{}\"", names.join("\", \"")))),
    }
    kind
}

struct KindReader<'r, 'a> {
    wanted: Option<&'a str>,
    section: &'r mut Section<'a>,
    problems: &'r mut Vec<Problem>,
    names: Vec<&'static str>,
    kind: Option<(&'static str, Box<dyn Kind>)>,
}

impl KindVisitor for KindReader<'_, '_> {
    fn visit<K: Kind + DeserializeOwned + 'static>(&mut self, name: &'static str) {
        self.names.push(name);
        if self.wanted == Some(name) {
            self.kind = self.section.read::<K>(self.problems).map(|keys| (name, Box::new(keys) as _));
        }
    }
}
