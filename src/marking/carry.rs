//! What an answer hands on to the answers that build on it.

use std::any::Any;
use std::rc::Rc;
use std::sync::Arc;

use crate::analysis::automaton::StateId;
use crate::analysis::class::Class;
use crate::analysis::ll_table::LlTable;
use crate::analysis::lookahead::LookaheadSet;
use crate::analysis::lr_table::LrTable;
use crate::analysis::sets::Sets;
use crate::grammar::Grammar;

/// Any type may be carried, so that a new kind needs no change here.
pub(crate) type Carry = Rc<dyn Any>;

/// The carries of the answers that a question builds on, each with its question's id.
#[derive(Clone, Debug, Default)]
pub(crate) struct Earlier<'a>(pub Vec<(&'a str, Carry)>);

impl Earlier<'_> {
    /// The nearest question comes first.
    pub fn all<T: Any>(&self) -> impl Iterator<Item = (&str, &T)> {
        self.0.iter().filter_map(|(id, carry)| Some((*id, carry.downcast_ref()?)))
    }

    pub fn find<T: Any>(&self) -> Option<(&str, &T)> {
        self.all().next()
    }
}

/// The student's sets. It is carried only if some set is wrong.
#[derive(Clone, Debug)]
pub(crate) struct OwnSets {
    /// As stated, and the right set where none was stated.
    pub sets: Sets,
    /// By rule, where stated.
    pub predict: Vec<Option<LookaheadSet>>,
}

/// The states of the student's automaton or LR table.
#[derive(Clone, Debug)]
pub(crate) struct OwnStates {
    pub class: Class,
    /// As written.
    pub labels: Vec<String>,
    /// For each label, the state of the right automaton for `class` that it was matched to.
    pub matched: Vec<Option<StateId>>,
}

/// The student's table, or the one that their automaton's items call for.
#[derive(Clone, Debug)]
pub(crate) struct OwnTable {
    pub class: Class,
    pub cells: OwnCells,
    /// Whether it has no mistakes, carried ones included.
    pub is_right: bool,
    /// Whether it has no mistakes of its own, carried ones aside.
    pub follows: bool,
    pub own_size: usize,
    pub real_size: usize,
}

#[derive(Clone, Debug)]
pub(crate) enum OwnCells {
    Ll(LlTable),
    /// Row i has the label `states.labels[i]`. A target past the last row is a state that was not given.
    Lr {
        table: LrTable,
        states: OwnStates,
        start: Option<StateId>,
    },
}

/// The student's grammar, against which the later answers are marked.
#[derive(Clone, Debug)]
pub(crate) struct OwnGrammar {
    pub grammar: Arc<Grammar>,
    /// The number of rules in a right answer. A right grammar gives its own.
    pub real_size: usize,
}
