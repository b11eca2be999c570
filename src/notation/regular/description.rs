//! A whole answer that describes a regular language, where expressions and automata may stand side by side.

use super::automaton::{Automata, read_automata};
use super::formulas::read_formulas;
use super::{Automaton, Context, Definitions, Formula, Plus};
use crate::notation::answers::Read;
use crate::notation::passage::Passage;

#[derive(Clone, Debug)]
pub(crate) enum Description {
    Formula(Formula),
    Automaton(Automaton),
}

impl Description {
    pub fn line(&self) -> usize {
        match self {
            Self::Formula(formula) => formula.line,
            Self::Automaton(automaton) => automaton.line,
        }
    }
}

/// In the order written. Those of a sort that is not wanted are working, unless there is nothing else.
pub(crate) fn read_descriptions(
    passage: &Passage,
    context: Context,
    definitions: &Definitions,
    plus: Option<Plus>,
    (wants_formula, wants_automaton): (bool, bool),
) -> Read<Vec<Description>> {
    let mut automata = read_automata(passage, context);
    let formulas = read_formulas(&automata.answer.other_lines, context, definitions, plus);
    let keeps_automata = !automata.answer.all.is_empty() && (wants_automaton || formulas.answer.is_empty());
    let keeps_formulas = !keeps_automata || (wants_formula && !formulas.answer.is_empty());
    automata
        .answer
        .other_lines
        .retain(|line| formulas.answer.iter().all(|formula| formula.line != line.number));
    let mut automata = with_doubts(automata);
    let mut read = Read::<Vec<Description>>::default();
    if keeps_automata || (formulas.answer.is_empty() && !wants_formula) {
        read.answer.extend(automata.answer.into_iter().map(Description::Automaton));
        (read.unread, read.skipped) = (automata.unread, automata.skipped);
    } else if automata.answer.is_empty() {
        // An automaton that could not be read at all may be the real answer.
        read.skipped.append(&mut automata.unread);
    }
    if keeps_formulas {
        read.answer.extend(formulas.answer.into_iter().map(Description::Formula));
        read.unread.extend(formulas.unread);
        read.skipped.extend(formulas.skipped);
    }
    read.answer.sort_by_key(Description::line);
    read
}

/// For an answer in which every line should be part of an automaton.
pub(crate) fn read_only_automata(passage: &Passage, context: Context) -> Read<Vec<Automaton>> {
    with_doubts(read_automata(passage, context))
}

fn with_doubts(read: Read<Automata>) -> Read<Vec<Automaton>> {
    let (unread, skipped) = Automata::doubts(&read.answer.other_lines);
    Read {
        answer: read.answer.all,
        unread: [read.unread, unread].concat(),
        skipped: [skipped, read.skipped].concat(),
    }
}
