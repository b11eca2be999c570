//! Whether the grammar is in one class, with a witness.

use std::sync::{Arc, OnceLock};

use crate::analysis::Budget;
use crate::analysis::class::{Class, Construction, Family, LrMethod};
use crate::analysis::sets::Reading;
use crate::grammar::Grammar;
use crate::marking::Marked;
use crate::marking::carry::{Earlier, OwnNumbering};
use crate::marking::verdict::{ClassReference, Finding, GivenTable, Terms, other_readings};
use crate::notation::answers::VerdictAnswer;
use crate::notation::lexicon::Lexicon;
use crate::notation::passage::Passage;
use crate::notation::verdict;
use crate::notation::vocabulary::Vocabulary;
use crate::question::table::{Options, TableTask};
use crate::question::{Flaw, Setting, TWO_READINGS, Task, listed};

pub(super) struct MemberTask {
    grammar: Arc<Grammar>,
    vocabulary: Arc<Vocabulary>,
    lexicon: Lexicon,
    terms: Terms,
    reference: ClassReference,
    /// The classes whose table may be the witness, this one first. Most are never needed.
    tables: Vec<(Class, OnceLock<Option<TableTask>>)>,
}

impl MemberTask {
    pub fn new(class: Class, terms: Terms, lexicon: Lexicon, setting: &Setting) -> Result<Self, Flaw> {
        let grammar = setting.grammar()?;
        let reference = ClassReference::new(Arc::clone(grammar), class, setting.budget)?;
        let inner = classes_inside(class).filter(|_| reference.is_member());
        Ok(Self {
            grammar: Arc::clone(grammar),
            vocabulary: Arc::clone(setting.vocabulary),
            lexicon,
            terms,
            tables: [class].into_iter().chain(inner).map(|class| (class, OnceLock::new())).collect(),
            reference,
        })
    }
}

/// One class for each distinct table, the largest first.
fn classes_inside(outer: Class) -> impl Iterator<Item = Class> {
    let families = [LrMethod::Canonical, LrMethod::Lalr, LrMethod::Slr]
        .map(Family::Lr)
        .into_iter()
        .chain([Family::StrongLl]);
    let all = (1..=outer.k).rev().flat_map(move |k| families.clone().map(move |family| Class { family, k }));
    all.chain([Class::LR0]).filter(move |&class| class != outer && class.is_inside(outer))
}

impl MemberTask {
    /// `None` for an inner class that the grammar is not in, whose table therefore proves nothing.
    fn table(&self, index: usize) -> Option<&TableTask> {
        let (class, task) = &self.tables[index];
        let build = || {
            let budget = &Budget::for_author();
            let is_member = || {
                Construction::new(&self.grammar, *class, Reading::AllRules, budget)
                    .is_ok_and(|built| built.is_member())
            };
            let options = Options { with_goto: true, use_precedence: false };
            (index == 0 || is_member())
                .then(|| TableTask::new(&self.grammar, &self.vocabulary, *class, options, budget).ok())?
        };
        task.get_or_init(build).as_ref()
    }

    /// Marks a table as that of each class in turn, and keeps the best fit.
    fn judge_table(&self, table: &Passage, earlier: &Earlier) -> Option<GivenTable> {
        // A witness must be right, so only the student's rule numbers carry into it.
        let numberings =
            Earlier(earlier.0.iter().filter(|(_, carry)| carry.is::<OwnNumbering>()).cloned().collect());
        let mut best: Option<(Class, Marked)> = None;
        for (index, (class, _)) in self.tables.iter().enumerate() {
            let Some(marked) = self.table(index).map(|task| task.mark(table, &numberings)) else {
                continue;
            };
            if marked.credit.is_full() && marked.review.is_empty() {
                return Some(GivenTable { finding: Finding::True, marked });
            }
            if best.as_ref().is_none_or(|(_, best)| marked.credit.share > best.credit.share) {
                best = Some((*class, marked));
            }
        }
        let (class, marked) = best?;
        let finding = match (marked.review.first(), marked.mistakes.as_slice()) {
            (Some(doubt), _) => Finding::Unverified(doubt.clone()),
            (None, []) => Finding::False(format!("this is not the {class} table")),
            (None, [first, others @ ..]) => {
                let count = if others.is_empty() {
                    "a mistake".to_owned()
                } else {
                    format!("{} mistakes", others.len() + 1)
                };
                Finding::False(format!(
                    "as an {class} table it has {count}. {}",
                    first.message.trim_end_matches('.')
                ))
            }
        };
        Some(GivenTable { finding, marked })
    }
}

impl Task for MemberTask {
    fn prompt(&self) -> String {
        let mut prompt = format!("Is the grammar {}?", self.reference.class);
        if self.terms.witness_for_no {
            let keys = listed(self.reference.keys_for_no().iter().map(|key| format!("the {key}")));
            prompt.push_str(&format!(" If not, give {keys} of a conflict."));
        }
        if self.terms.witness_for_yes {
            let unless =
                if self.reference.class.is_full_ll() { ", unless the strong one has a conflict" } else { "" };
            prompt.push_str(&format!(" If so, give its table{unless}."));
        }
        prompt
    }

    fn blank(&self) -> Passage {
        let for_no = self.reference.keys_for_no().iter().filter(|_| self.terms.witness_for_no);
        let for_yes = self.terms.witness_for_yes.then_some(&"table");
        Passage::of_lines([&"answer"].into_iter().chain(for_no).chain(for_yes).map(|key| format!("{key}:")))
    }

    fn solution(&self) -> Passage {
        if !self.reference.is_member() {
            let lines = [("answer", "no".to_owned())].into_iter().chain(self.reference.witness());
            return Passage::of_lines(lines.map(|(key, value)| format!("{key}: {value}")));
        }
        let mut passage = Passage::of_lines(["answer: yes".to_owned()]);
        if self.terms.witness_for_yes && self.reference.has_clean_table() {
            passage.push_line("table:");
            passage.blocks.extend(self.table(0).into_iter().flat_map(|table| table.solution().blocks));
        }
        passage
    }

    fn mark(&self, answer: &Passage, earlier: &Earlier) -> Marked {
        let mut read = verdict::read_about(answer, &self.lexicon, self.reference.class);
        let needs_witness = if read.answer.verdict == Some(true) {
            self.terms.witness_for_yes
        } else {
            self.terms.witness_for_no
        };
        let table = read
            .answer
            .table
            .take()
            .filter(|_| needs_witness)
            .and_then(|table| self.judge_table(&table, earlier));
        let mut marked = Marked::of(read, |verdict| {
            let mut plain = self.reference.mark(verdict, table, earlier, self.terms);
            let mut others =
                other_readings(verdict, &self.grammar, self.reference.class.k, earlier).into_iter();
            while let Some(other) = others.next().filter(|_| !plain.credit.is_full()) {
                let marked = self.reference.mark(&other, None, earlier, self.terms);
                plain = if marked.credit.is_full() { marked } else { plain };
            }
            plain
        });
        marked.mistakes.iter_mut().for_each(|mistake| mistake.line = answer.first_line());
        marked
    }

    fn as_read(&self, answer: &Passage) -> Passage {
        let read = verdict::read_about(answer, &self.lexicon, self.reference.class).answer;
        let mut passage = Passage::of_lines(
            fields(&read, &self.grammar).into_iter().map(|(key, value)| format!("{key}: {value}")),
        );
        if let Some(table) = read.table {
            passage.push_line("table:");
            passage.blocks.extend(table.blocks);
        }
        passage
    }

    fn warnings(&self) -> Vec<String> {
        warnings(&self.reference)
    }
}

pub(in crate::question) fn warnings(reference: &ClassReference) -> Vec<String> {
    let mut warnings = Vec::new();
    warnings.extend(reference.has_two_readings().then(|| TWO_READINGS.to_owned()));
    if reference.hangs_on_strict_lr0() {
        let here = if reference.is_member() { "not a conflict" } else { "a conflict" };
        warnings.push(format!(
            "the verdict hangs on whether `S' → S ·` beside a shift spoils LR(0), on which textbooks differ; \
                 here it is {here}, and the grammar's `strict_lr0` decides"
        ));
    }
    warnings
}

/// The parts of a verdict that were given, as keys and values.
fn fields(answer: &VerdictAnswer, grammar: &Grammar) -> Vec<(&'static str, String)> {
    let all: [(_, Vec<String>); 9] = [
        ("answer", answer.verdict.iter().map(|&yes| if yes { "yes" } else { "no" }.to_owned()).collect()),
        ("prefix", answer.prefix.iter().map(|prefix| grammar.show_string(prefix)).collect()),
        ("state", answer.state.iter().cloned().collect()),
        ("nonterminal", answer.nonterminal.iter().map(|&id| grammar.name(id).to_owned()).collect()),
        ("lookahead", answer.lookaheads.iter().map(|lookahead| lookahead.show(grammar)).collect()),
        ("items", answer.items.iter().map(|item| item.text.clone()).collect()),
        ("rules", answer.rules.iter().map(|rule| rule.show(grammar)).collect()),
        ("left-recursive", answer.left_recursive.iter().map(|&id| grammar.name(id).to_owned()).collect()),
        ("ambiguous", answer.ambiguous.iter().map(|word| grammar.show_string(word)).collect()),
    ];
    all.into_iter()
        .filter(|(_, values)| !values.is_empty())
        .map(|(key, values)| (key, values.join(", ")))
        .collect()
}
