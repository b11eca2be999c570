//! The misunderstandings that spoil an automaton or the table made from it, each with what it leads to.

use super::construction::{Construction, FaultyClosure, method_of};
use crate::analysis::class::{Class, LrMethod};
use crate::analysis::lookahead::Lookahead;
use crate::analysis::sets::Sets;
use crate::analysis::{Budget, TooLarge};
use crate::grammar::Grammar;
use crate::marking::Diagnosis;
use crate::marking::diagnosis::Misconception;
use crate::marking::sets::flaws::{self, NULLABLE_IGNORED};

/// The likeliest come first. One whose construction is too large is left out.
pub(crate) fn all(grammar: &Grammar, class: Class, right: &Construction) -> Vec<(Diagnosis, Construction)> {
    let mut list = List { grammar, method: method_of(class), right, found: Vec::new() };
    list.other_methods(class);
    match list.method {
        _ if class.k == 0 => {}
        LrMethod::Slr => list.faulty_follow(),
        LrMethod::Lalr | LrMethod::Canonical => list.faulty_lookaheads(),
    }
    list.faulty_states();
    list.found
}

struct List<'a> {
    grammar: &'a Grammar,
    method: LrMethod,
    right: &'a Construction,
    found: Vec<(Diagnosis, Construction)>,
}

impl List<'_> {
    fn add(&mut self, code: &'static str, message: &str, construction: Result<Construction, TooLarge>) {
        let diagnosis = Diagnosis { code, message: message.to_owned() };
        self.found.extend(construction.ok().map(|construction| (diagnosis, construction)));
    }

    fn add_sets(&mut self, code: &'static str, message: &str, sets: Sets) {
        self.add(code, message, Construction::from_sets(self.grammar, self.method, sets));
    }

    fn other_methods(&mut self, asked: Class) {
        let with = |method| Class::lr(method, asked.k.max(1));
        let (slr, lalr, lr) = (with(LrMethod::Slr), with(LrMethod::Lalr), with(LrMethod::Canonical));
        let others = match self.method {
            _ if asked.k == 0 => [("slr-for-lr0", slr), ("lalr-for-lr0", lalr), ("lr-for-lr0", lr)],
            LrMethod::Slr => [("lr0-for-slr", Class::LR0), ("lalr-for-slr", lalr), ("lr-for-slr", lr)],
            LrMethod::Lalr => [("slr-for-lalr", slr), ("lr-for-lalr", lr), ("lr0-for-lalr", Class::LR0)],
            LrMethod::Canonical => [("lalr-for-lr", lalr), ("slr-for-lr", slr), ("lr0-for-lr", Class::LR0)],
        };
        for (code, used) in others {
            let message = format!(
                "This follows the {used} method, which {}. The question asks for {asked}, which {}.",
                hallmark(used),
                hallmark(asked)
            );
            let budget = Budget::for_student();
            self.add(code, &message, Construction::new(self.grammar, used, self.right.sets.reading, &budget));
        }
    }

    /// SLR takes its lookaheads from FOLLOW.
    fn faulty_follow(&mut self) {
        let right = &self.right.sets;
        for (Misconception { code, message }, sets) in flaws::all(self.grammar, right) {
            self.add_sets(code, message, sets);
        }
        let message = "Reductions stand under FIRST of the rule's head. They belong under its FOLLOW.";
        let follow = right.first.iter().map(|first| first.without(Lookahead::EMPTY)).collect();
        self.add_sets("first-for-follow", message, Sets { follow, ..right.clone() });
    }

    /// LALR and LR take their lookaheads from FIRST, in each closure.
    fn faulty_lookaheads(&mut self) {
        let (grammar, right) = (self.grammar, &self.right.sets);
        let flawed = flaws::all(grammar, right).into_iter();
        let mut firsts: Vec<Vec<_>> = flawed
            .filter(|(misconception, _)| *misconception == NULLABLE_IGNORED)
            .map(|(_, sets)| sets.first.iter().map(|first| first.without(Lookahead::EMPTY)).collect())
            .collect();
        firsts.sort();
        firsts.dedup();
        for first in firsts {
            self.add_sets(NULLABLE_IGNORED.code, NULLABLE_IGNORED.message, Sets { first, ..right.clone() });
        }
        let message = "Closure items take the lookahead of the item that adds them. \
                       From [A → α · B β, a], the items of B get FIRST(β a), not a itself.";
        let copied = Construction::from_closure(grammar, self.method, right, FaultyClosure::Copying);
        self.add("lookahead-copied", message, copied);
    }

    fn faulty_states(&mut self) {
        let (grammar, right) = (self.grammar, self.right);
        let message = "The closure stops after one level. An item that it adds may itself have a nonterminal \
                       after the dot: go on until nothing is new.";
        let shallow = Construction::from_closure(grammar, self.method, &right.sets, FaultyClosure::OneLevel);
        self.add("closure-one-level", message, shallow);

        let mut is_reached = vec![false; right.automaton.state_count()];
        let tree = right.edited(grammar, |state| {
            state.transitions.retain(|(_, target)| !std::mem::replace(&mut is_reached[target.index()], true));
        });
        let message = "Transitions to states that were already listed are left out. \
                       GOTO needs an entry also where it gives no new state.";
        self.add("repeated-targets-forgotten", message, Ok(tree));
    }
}

fn hallmark(class: Class) -> &'static str {
    match method_of(class) {
        _ if class.k == 0 => "uses no lookahead, so that a complete item reduces in every column",
        LrMethod::Slr => "takes the lookaheads of an item from FOLLOW of its head, whatever the state",
        LrMethod::Lalr => "has one state for each core, with the lookaheads that can occur in that state",
        LrMethod::Canonical => "keeps states apart where only their lookaheads differ",
    }
}
