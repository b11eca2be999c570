//! What an answer hands on to the answers that build on it.

use std::any::Any;
use std::rc::Rc;
use std::sync::Arc;

use crate::analysis::Budget;
use crate::analysis::automaton::StateId;
use crate::analysis::class::Class;
use crate::analysis::ll_table::LlTable;
use crate::analysis::lookahead::LookaheadSet;
use crate::analysis::lr_table::LrTable;
use crate::analysis::sets::Sets;
use crate::analysis::symbols;
use crate::grammar::{Grammar, RuleId};
use crate::notation::answers::Numbering;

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
    /// As stated. Where a set was not stated, what follows from those that were.
    pub sets: Sets,
    /// By rule, where stated.
    pub predict: Vec<Option<LookaheadSet>>,
}

impl OwnSets {
    pub fn right(sets: &Sets, grammar: &Grammar) -> Self {
        Self { sets: sets.clone(), predict: vec![None; grammar.rule_count()] }
    }

    /// All the earlier sets for the k of `right` as one, since FIRST and FOLLOW may be two questions.
    pub fn merged<'a>(earlier: &'a Earlier, right: &Sets) -> Option<(&'a str, Self)> {
        let mut all = earlier.all::<Self>().filter(|(_, own)| own.sets.k == right.k);
        let (id, nearest) = all.next()?;
        let mut merged = nearest.clone();
        for (_, own) in all {
            let first = merged.sets.first.iter_mut().zip(&own.sets.first).zip(&right.first);
            let follow = merged.sets.follow.iter_mut().zip(&own.sets.follow).zip(&right.follow);
            for ((kept, other), _) in first.chain(follow).filter(|((kept, _), right)| **kept == **right) {
                kept.clone_from(other);
            }
            for (kept, other) in merged.predict.iter_mut().zip(&own.predict) {
                *kept = kept.take().or_else(|| other.clone());
            }
        }
        Some((id, merged))
    }

    pub fn ll_table(&self, grammar: &Grammar) -> Option<LlTable> {
        let budget = Budget::for_student();
        let stated = |rule: RuleId| self.predict[rule.index()].clone();
        LlTable::from_predict(grammar, |rule| {
            stated(rule).map_or_else(|| self.sets.predict(grammar, rule, &budget), Ok)
        })
        .ok()
    }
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

/// The student's own numbers for the rules, as they listed them or as a table showed them.
#[derive(Clone, Debug)]
pub(crate) struct OwnNumbering(pub Numbering);

/// The student's grammar, against which the later answers are marked.
#[derive(Clone, Debug)]
pub(crate) struct OwnGrammar {
    pub grammar: Arc<Grammar>,
    /// The number of rules in a right answer. A right grammar gives its own.
    pub real_size: usize,
}

impl OwnGrammar {
    /// Its useful rules, so that padding a trivial grammar does not pay.
    pub fn size(&self) -> usize {
        let useless = symbols::useless(&self.grammar);
        let is_useful = |&id: &RuleId| {
            let rule = self.grammar.rule(id);
            let used = rule.body.iter().filter_map(|symbol| symbol.nonterminal());
            used.chain([rule.head]).all(|nonterminal| !useless.contains(&nonterminal))
        };
        self.grammar.listed_rules().filter(is_useful).count()
    }
}

impl Earlier<'_> {
    /// Gives an answer that lists no rule numbers those that the student used elsewhere.
    pub fn lend_numbering(&self, numbering: &mut Numbering) {
        if let Some((_, own)) = self.find::<OwnNumbering>().filter(|_| numbering.is_empty()) {
            numbering.clone_from(&own.0);
        }
    }
}
