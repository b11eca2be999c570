//! What a marked automaton hands on to the table or verdict that builds on it.

use std::rc::Rc;

use super::construction::method_of;
use super::entries::Written;
use super::own::{OwnAutomaton, OwnItems};
use super::{AutomatonReference, Right};
use crate::analysis::Budget;
use crate::analysis::automaton::{Automaton, StateId};
use crate::analysis::class::LrMethod;
use crate::analysis::lr_table::Parser;
use crate::marking::carry::{Carry, OwnCells, OwnStates, OwnTable};
use crate::marking::matching::{Cost, Matching};

impl AutomatonReference {
    pub(super) fn hand_on(
        &self,
        written: &Written,
        own: &OwnItems,
        right: &Right,
        matching: &Matching,
    ) -> Vec<Carry> {
        let (grammar, class) = (&*self.grammar, self.demands.class);
        let images = &matching.images[..written.states.len()];
        let states = OwnStates {
            class,
            labels: written.stated.iter().map(|state| state.label.clone()).collect(),
            matched: images.iter().map(|image| image.map(StateId::new)).collect(),
        };
        let is_right = matching.cost == Cost::ZERO;
        let mut carries: Vec<Carry> = vec![Rc::new(states.clone())];
        if !is_right {
            let item_sets = own.item_sets(self.demands.transitions.then_some(written));
            carries.push(Rc::new(OwnAutomaton { states: states.clone(), item_sets }));
        }

        let mut automaton = Automaton::from_item_sets(self.demands.k(), own.item_sets(None));
        if method_of(class) == LrMethod::Slr {
            automaton = automaton.with_follow(grammar, &self.sets);
        }
        let budget = if is_right { Budget::for_author() } else { Budget::for_student() };
        if let Ok(table) = (Parser { grammar, automaton: &automaton, sets: &self.sets }).table(&budget) {
            let start = images.iter().position(|&image| image == Some(0)).map(StateId::new);
            let (own_size, real_size) = (written.size(), right.reference.size());
            let cells = OwnCells::Lr { table, states, start };
            carries.push(Rc::new(OwnTable { class, cells, is_right, own_size, real_size }));
        }
        carries
    }
}
