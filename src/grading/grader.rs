//! Marks the answers of one submission.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::results::{Cause, QuestionResult, Status, StudentResult};
use crate::analysis::Budget;
use crate::exercise::{Exercise, Question, Subject};
use crate::grammar::{Grammar, Symbol};
use crate::intake::{Answer, Entry, Outline, QuestionOutline, Submission};
use crate::marking::carry::{Carry, Earlier, OwnGrammar, OwnNumbering};
use crate::marking::credit::Credit;
use crate::marking::exhibit::Diagram;
use crate::marking::grammar::UNCHANGED;
use crate::marking::{Marked, Note};
use crate::notation::answers::Doubt;
use crate::notation::glyphs;
use crate::notation::passage::{Block, Passage};
use crate::question::{Setting, Task};

/// The most causes listed for one answer. A file of noise has one on every line.
const MAX_CAUSES: usize = 10;
const EMPHASIS: [&str; 8] = ["**", "__", "~~", "<b>", "<u>", "\\textbf", "\\underline", "\\boxed"];
const CRASH: &str = "parsegrade failed on this answer; mark it by hand, and please report the fault";

/// An exercise, and what is worked out from it once for the whole class.
pub(crate) struct Grader<'a> {
    pub exercise: &'a Exercise,
    pub outline: Outline,
    /// By question: the characters of its blank form.
    blanks: Vec<String>,
    /// The same on a question sheet, where what the question gives, such as its options, comes first.
    sheets: Vec<Option<String>>,
}

/// What an answer leaves for the later ones.
#[derive(Default)]
struct Legacy {
    carries: Vec<Carry>,
    /// It could not be read whole, so what follows from it is unknown.
    in_doubt: bool,
}

impl Legacy {
    fn grammar(&self) -> Option<&OwnGrammar> {
        self.carries.iter().find_map(|carry| carry.downcast_ref())
    }
}

impl<'a> Grader<'a> {
    pub fn new(exercise: &'a Exercise) -> Self {
        let outline = |question: &Question| QuestionOutline {
            id: question.id.clone(),
            kind: question.kind_name,
            // An option that a student quotes is their answer, and not the question restated.
            prompt: exercise.wording(question),
            symbols: [
                exercise.grammar_of(question).as_deref().map_or_else(|| vec!["*".to_owned()], symbol_names),
                question.task.signs(),
            ]
            .concat(),
        };
        let questions = exercise.questions.iter().map(outline).collect();
        let blank =
            |question: &Question| glyphs::fold(&content(&question.blank()).collect::<String>()).into();
        Self {
            exercise,
            outline: Outline { questions, vocabulary: exercise.vocabulary.as_ref().clone() },
            sheets: exercise.questions.iter().map(sheet).collect(),
            blanks: exercise.questions.iter().map(blank).collect(),
        }
    }

    pub fn grade_entry(&self, entry: &Entry) -> StudentResult {
        self.grade(self.load(entry))
    }

    pub fn load(&self, entry: &Entry) -> Submission {
        catch_unwind(AssertUnwindSafe(|| entry.load(&self.outline))).unwrap_or_else(|_| Submission {
            name: entry.name.clone(),
            receipt: entry.receipt.clone(),
            ..Submission::unreadable(&entry.id, CRASH)
        })
    }

    pub fn grade(&self, submission: Submission) -> StudentResult {
        self.grade_with(submission, |_, _, _| {})
    }

    /// The marks, and for each question the answer as its reader understood it.
    pub fn as_read(&self, submission: Submission) -> (StudentResult, Vec<Passage>) {
        let mut read = vec![Passage::default(); self.exercise.questions.len()];
        let result = self.grade_with(submission, |index, task, passage| read[index] = task.as_read(passage));
        (result, read)
    }

    /// The marks, and for each question the automaton that its answer describes.
    pub fn sketched(&self, submission: Submission) -> (StudentResult, Vec<Option<Diagram>>) {
        let mut drawn = vec![None; self.exercise.questions.len()];
        let result = self.grade_with(submission, |index, task, passage| drawn[index] = task.sketch(passage));
        (result, drawn)
    }

    /// `inspect` sees each answer together with the task that marks it.
    fn grade_with(
        &self,
        mut submission: Submission,
        mut inspect: impl FnMut(usize, &dyn Task, &Passage),
    ) -> StudentResult {
        let unplaced = submission.unplaced.iter().flat_map(|stray| causes(&stray.file, &stray.doubts));
        let unplaced: Vec<_> = unplaced.take(MAX_CAUSES).collect();
        let mut legacies = Vec::new();
        let rule_lists = super::rule_list::listed(self.exercise, &submission);
        let mut questions = Vec::new();
        for (index, question) in self.exercise.questions.iter().enumerate() {
            let answer = submission.answers.remove(&question.id).unwrap_or_default();
            let is_blank = self.is_blank(index, &answer);
            let mut marked = Marked::default();
            if !is_blank {
                let mut inspect = |task: &dyn Task| inspect(index, task, &answer.passage);
                let mark = || self.mark(question, &answer.passage, (&legacies, &rule_lists), &mut inspect);
                marked =
                    catch_unwind(AssertUnwindSafe(mark)).unwrap_or_else(|_| Marked::for_review(0, CRASH));
            }
            let carries = std::mem::take(&mut marked.carries);
            let is_doubted = !answer.doubts.is_empty() || (is_blank && !unplaced.is_empty());
            let mut result = result_of(question, answer, marked);
            result.unseen = submission.files.filter(|_| is_doubted);
            if is_blank && result.review.is_empty() {
                result.status = if unplaced.is_empty() { Status::Missing } else { Status::Review };
                result.review.clone_from(&unplaced);
                result.source = submission.unplaced.iter().map(|stray| stray.source.as_str()).collect();
            }
            legacies
                .push(Legacy { carries, in_doubt: result.status == Status::Review && !question.is_manual() });
            questions.push(result);
        }
        let mut result = StudentResult {
            id: submission.id,
            name: submission.name,
            receipt: submission.receipt,
            unplaced,
            questions,
            ..Default::default()
        };
        result.add_up();
        result
    }

    fn is_blank(&self, index: usize, answer: &Answer) -> bool {
        let passage = &answer.passage;
        // Emphasis on the sheet may be how an option was chosen, and the passage no longer shows it.
        let is_unmarked = || !EMPHASIS.iter().any(|mark| answer.source.contains(mark));
        content(passage).next().is_none()
            || content(passage).eq(self.blanks[index].chars())
            || self.sheets[index]
                .as_ref()
                .is_some_and(|sheet| content(passage).filter(is_wording).eq(sheet.chars()) && is_unmarked())
    }

    fn mark(
        &self,
        question: &Question,
        passage: &Passage,
        (legacies, rule_lists): (&[Legacy], &[(usize, Carry)]),
        inspect: &mut dyn FnMut(&dyn Task),
    ) -> Marked {
        let questions = &self.exercise.questions;
        // A carry means something only in the grammar that it was made in.
        let bases =
            question.builds_on.iter().copied().filter(|&base| questions[base].subject == question.subject);
        let carries = bases.clone().flat_map(|base| {
            legacies[base].carries.iter().map(move |carry| (questions[base].id.as_str(), carry.clone()))
        });
        // A student's rule numbers hold in all their answers, whatever those build on.
        let listed = rule_lists.iter().filter(|(index, _)| question.subject == Subject::Given(*index));
        let alike = legacies.iter().zip(questions).filter(|(_, other)| other.subject == question.subject);
        let used = alike.flat_map(|(legacy, _)| &legacy.carries).filter(|carry| carry.is::<OwnNumbering>());
        let numberings = listed.map(|(_, carry)| carry).chain(used).map(|carry| ("", carry.clone()));
        let earlier = Earlier(carries.chain(numberings).collect());
        let mut marked = match question.subject {
            Subject::AnswerTo(base) if !question.is_manual() => {
                let own = legacies[base].grammar();
                self.mark_on_own_grammar(question, passage, (&questions[base].id, own), &earlier, inspect)
            }
            _ => {
                inspect(question.task.as_ref());
                question.task.mark(passage, &earlier)
            }
        };
        if let Some(base) = bases.clone().find(|&base| legacies[base].in_doubt)
            && !marked.mistakes.is_empty()
        {
            let id = &questions[base].id;
            let cause = format!(
                "its mistakes may follow from question {id}, which needs review; mend that answer, or mark both"
            );
            marked.review.push(Doubt::new(passage.first_line(), cause));
        }
        marked
    }

    fn mark_on_own_grammar(
        &self,
        question: &Question,
        passage: &Passage,
        (base, own): (&str, Option<&OwnGrammar>),
        earlier: &Earlier,
        inspect: &mut dyn FnMut(&dyn Task),
    ) -> Marked {
        // A further rewrite of a right grammar is right whatever the student wrote before.
        let simply_right = question.kind.asks_for_grammar().then(|| question.task.mark(passage, earlier));
        let task =
            own.ok_or_else(|| "that answer holds no grammar that could be read".to_owned()).and_then(|own| {
                let setting = Setting {
                    grammar: Some(&own.grammar),
                    hidden: false,
                    is_students: true,
                    vocabulary: &self.exercise.vocabulary,
                    verdict_share: question.verdict_share,
                    budget: &Budget::for_student(),
                };
                Ok((own, question.kind.prepare(&setting).map_err(|flaw| flaw.message)?))
            });
        let (own, task) = match task {
            Ok(prepared) => prepared,
            Err(cause) => {
                let cause = format!("it is marked against the grammar from question {base}, but {cause}");
                return simply_right.unwrap_or_else(|| Marked::for_review(passage.first_line(), cause));
            }
        };
        inspect(task.as_ref());
        let mut marked = task.mark(passage, earlier);
        let rules = own.size();
        let followed = marked.credit;
        marked.credit = Credit::carried(Credit::default(), followed, rules, own.real_size);
        // The reference grid is that of another grammar.
        marked.mistakes.iter_mut().for_each(|mistake| mistake.spot = None);
        let mut note = format!("Marked against your own grammar from question {base}.");
        if marked.credit != followed {
            note.push_str(" It has under half the rules of a right one, so the marks shrink in proportion.");
        }
        marked.notes.insert(0, Note::new("carried", note));
        let is_a_copy = marked.mistakes.iter().any(|mistake| mistake.code == UNCHANGED);
        simply_right.filter(|plain| !is_a_copy && plain.credit.share >= marked.credit.share).unwrap_or(marked)
    }
}

fn result_of(question: &Question, answer: Answer, mut marked: Marked) -> QuestionResult {
    let score = question.policy.score(question.points, marked.credit, marked.mistakes.len());
    let review = causes(&answer.file, &answer.doubts).chain(causes(&answer.file, &marked.review));
    let pictures = causes(&answer.file, &answer.pictures).filter(|_| score < question.points);
    let review: Vec<_> = review.chain(pictures).take(MAX_CAUSES).collect();
    if !review.is_empty() && !marked.mistakes.is_empty() {
        let message = "These mistakes are provisional, since they rest on the part that could be read.";
        marked.notes.insert(0, Note::new("provisional", message));
    }
    QuestionResult {
        id: question.id.clone(),
        status: if review.is_empty() { Status::of_score(score, question.points) } else { Status::Review },
        score,
        max: question.points,
        mistakes: marked.mistakes,
        diagnoses: marked.diagnoses,
        notes: marked.notes,
        review,
        overridden: None,
        exhibits: marked.exhibits,
        unseen: None,
        file: answer.file,
        source: answer.source,
    }
}

fn causes<'a>(file: &'a str, doubts: &'a [Doubt]) -> impl Iterator<Item = Cause> + 'a {
    doubts.iter().map(move |doubt| Cause {
        file: file.to_owned(),
        line: Some(doubt.line).filter(|&line| line > 0),
        message: doubt.message.clone(),
    })
}

fn sheet(question: &Question) -> Option<String> {
    let (given, blank) = (question.task.given(), question.blank());
    let text: String = content(&given).chain(content(&blank)).collect();
    (!given.is_blank()).then(|| glyphs::fold(&text).chars().filter(is_wording).collect())
}

/// A sheet puts a dash before each option, and sets what is in backticks as code.
fn is_wording(c: &char) -> bool {
    !matches!(c, '-' | '–' | '`')
}

/// The characters of a passage, without spacing and remarks.
fn content(passage: &Passage) -> impl Iterator<Item = char> + '_ {
    let texts = passage.blocks.iter().flat_map(|block| {
        let rows = if let Block::Grid(grid) = block { grid.rows.as_slice() } else { &[] };
        let cells = rows.iter().flat_map(|row| row.cells.iter().map(String::as_str));
        block.as_line().map(|line| glyphs::without_remark(&line.text)).into_iter().chain(cells)
    });
    texts.flat_map(str::chars).filter(|c| !c.is_whitespace())
}

fn symbol_names(grammar: &Grammar) -> Vec<String> {
    let symbols = grammar.terminals().map(Symbol::from).chain(grammar.nonterminals().map(Symbol::from));
    symbols.map(|symbol| grammar.name(symbol).to_owned()).collect()
}
