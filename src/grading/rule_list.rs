//! A student's own numbering of the rules, which holds for all their answers wherever they listed it.

use std::rc::Rc;
use std::sync::Arc;

use crate::exercise::{Exercise, Subject};
use crate::intake::Submission;
use crate::marking::carry::{Carry, OwnNumbering};
use crate::notation::lexicon::Lexicon;
use crate::notation::numbering;
use crate::notation::passage::{Block, Line, Passage};

/// For each grammar whose rules the student listed in full, its index and an [`OwnNumbering`].
pub(super) fn listed(exercise: &Exercise, submission: &Submission) -> Vec<(usize, Carry)> {
    let is_entry = |line: &&Line| {
        numbering::leading_number(&line.text)
            .is_some_and(|(_, rest)| exercise.vocabulary.arrow.split_once(rest).is_some())
    };
    let of_grammar = |index: usize| {
        let grammar = &exercise.grammars[index].grammar;
        // The list in a rewrite numbers another grammar.
        let questions = exercise.questions.iter();
        let questions = questions.filter(|question| {
            question.subject == Subject::Given(index) && !question.kind.asks_for_grammar()
        });
        let answers = questions.filter_map(|question| Some(&submission.answers.get(&question.id)?.passage));
        let rules = grammar.listed_rules().count();
        [&submission.preamble].into_iter().chain(answers).find_map(|passage| {
            let blocks: Vec<_> = passage.lines().filter(is_entry).cloned().map(Block::Line).collect();
            let lexicon = (!blocks.is_empty())
                .then(|| Lexicon::new(Arc::clone(grammar), Arc::clone(&exercise.vocabulary)))?;
            let list = numbering::read(&Passage { blocks }, &lexicon);
            let is_whole = list.len() >= rules
                && grammar.listed_rules().all(|rule| list.iter().any(|&(_, own)| own == rule));
            is_whole.then(|| (index, Rc::new(OwnNumbering(list)) as Carry))
        })
    };
    (0..exercise.grammars.len()).filter_map(of_grammar).collect()
}
