//! The misunderstandings that spoil an automaton or the table made from it, each with what it leads to.

use super::construction::{Construction, FaultyClosure, method_of};
use crate::analysis::class::{Class, LrMethod};
use crate::analysis::lookahead::{Lookahead, LookaheadSet};
use crate::analysis::sets::Sets;
use crate::analysis::{Budget, TooLarge};
use crate::grammar::{Grammar, Symbol};
use crate::marking::Diagnosis;

/// The likeliest come first. One whose construction is too large is left out.
pub(crate) fn all(grammar: &Grammar, class: Class, right: &Construction) -> Vec<(Diagnosis, Construction)> {
    let mut list = List { grammar, method: method_of(class), right, found: Vec::new() };
    list.other_methods(class);
    if class.k > 0 {
        list.faulty_sets();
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

    fn add_sets(&mut self, code: &'static str, message: &str, sets: Result<Sets, TooLarge>) {
        if sets.as_ref() != Ok(&self.right.sets) {
            self.add(
                code,
                message,
                sets.and_then(|sets| Construction::from_sets(self.grammar, self.method, sets)),
            );
        }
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

    fn faulty_sets(&mut self) {
        let (grammar, sets) = (self.grammar, &self.right.sets);
        let message = "The lookaheads are what you get if no nonterminal can derive ε. \
                       Where one can, look past it to what follows.";
        self.add_sets("nullable-ignored", message, without_nullable(grammar, sets.clone()));
        self.add_sets("nullable-ignored", message, never_nullable(grammar, sets));
        if self.method != LrMethod::Slr {
            let message = "Closure items take the lookahead of the item that adds them. \
                           From [A → α · B β, a], the items of B get FIRST(β a), not a itself.";
            let copied = Construction::from_closure(grammar, self.method, sets, FaultyClosure::Copying);
            return self.add("lookahead-copied", message, copied);
        }
        let message = "Reductions lack the columns that a nonterminal inherits. \
                       Where B ends a rule of A, all of FOLLOW(A) is in FOLLOW(B).";
        self.add_sets("follow-not-inherited", message, follow_not_inherited(grammar, sets));
        let message = "The reductions fit FOLLOW sets after one pass over the rules. \
                       Repeat the pass until no set grows.";
        self.add_sets("one-pass", message, follow_after_one_pass(grammar, sets));
        let message = "Reductions stand under FIRST of the rule's head. They belong under its FOLLOW.";
        let follow = sets.first.iter().map(|first| first.without(Lookahead::EMPTY)).collect();
        self.add_sets("first-for-follow", message, Ok(Sets { follow, ..sets.clone() }));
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

/// These FIRST sets less ε, and FOLLOW from them.
fn without_nullable(grammar: &Grammar, mut sets: Sets) -> Result<Sets, TooLarge> {
    sets.first.iter_mut().for_each(|first| *first = first.without(Lookahead::EMPTY));
    sets.with_follow_from_first(grammar, &Budget::for_student())
}

/// FIRST itself never looks past a nullable symbol either.
fn never_nullable(grammar: &Grammar, right: &Sets) -> Result<Sets, TooLarge> {
    let (mut sets, budget) = (Sets::empty(grammar, right.k, right.reading), Budget::for_student());
    loop {
        let before = sets.first.clone();
        for (_, rule) in grammar.all_rules() {
            budget.spend(1)?;
            let first = sets.first_of(&rule.body, &budget)?.without(Lookahead::EMPTY);
            sets.first[rule.head.index()].union_with(&first);
        }
        if sets.first == before {
            return sets.with_follow_from_first(grammar, &budget);
        }
    }
}

/// FOLLOW where the fixpoint starts: `$` after the start symbol, and nothing else.
fn with_initial_follow(grammar: &Grammar, right: &Sets) -> Sets {
    let mut sets = Sets { follow: vec![LookaheadSet::default(); right.follow.len()], ..right.clone() };
    for start in [grammar.goal(), grammar.start()] {
        sets.follow[start.index()].insert(Lookahead::END);
    }
    sets
}

fn follow_after_one_pass(grammar: &Grammar, right: &Sets) -> Result<Sets, TooLarge> {
    let mut sets = with_initial_follow(grammar, right);
    sets.grow_follow(grammar, &Budget::for_student())?;
    Ok(sets)
}

fn follow_not_inherited(grammar: &Grammar, right: &Sets) -> Result<Sets, TooLarge> {
    let (mut sets, budget) = (with_initial_follow(grammar, right), Budget::for_student());
    for (id, rule) in grammar.all_rules() {
        let after = if id == grammar.start_rule() {
            LookaheadSet::of(Lookahead::END)
        } else {
            LookaheadSet::default()
        };
        for (place, symbol) in rule.body.iter().enumerate() {
            if let Symbol::Nonterminal(inner) = symbol {
                let rest = right.first_of(&rule.body[place + 1..], &budget)?;
                sets.follow[inner.index()].union_with(&rest.concat(&after, right.k, &budget)?);
            }
        }
    }
    Ok(sets)
}
