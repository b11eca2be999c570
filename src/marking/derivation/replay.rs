//! Follows the steps of one attempt: their order, where they lead, and the tree that they build.

use super::steps::{self, Move, Step};
use super::{DerivationReference, Order};
use crate::analysis::Budget;
use crate::analysis::general::{self, ParseTree};
use crate::grammar::{RuleId, Symbol};
use crate::marking::credit::Credit;
use crate::marking::numbering::Scheme;
use crate::marking::{Mistake, Note};
use crate::notation::answers::{Doubt, RuleRef};
use crate::notation::derivation::{Attempt, TreeNode};
use crate::notation::lexicon::excerpt;

#[derive(Default)]
pub(super) struct Replay {
    /// The start symbol, and then the form after each step.
    pub forms: Vec<Vec<Symbol>>,
    /// By step, where it is legal.
    pub rules: Vec<Option<RuleId>>,
    /// Each with the index of its form.
    pub faults: Vec<(usize, Mistake)>,
    pub share: f64,
    /// Where the steps are legal and end in the word.
    pub tree: Option<ParseTree>,
    /// Whether the steps could also be read as building another tree.
    pub is_unclear: bool,
    /// Whether it keeps the opposite order throughout.
    pub is_mirrored: bool,
    pub line: usize,
    pub note: Option<Note>,
    pub doubt: Option<Doubt>,
}

impl DerivationReference {
    pub(super) fn best_replay(&self, attempt: &Attempt) -> Replay {
        let grammar = &*self.grammar;
        match attempt {
            Attempt::Forms(forms) => self.replay(&steps::of_forms(grammar, self.order, forms), false),
            Attempt::Rules(rules) => self.replay_rules(rules),
            Attempt::Tree(nodes) => {
                let is_added = |node: &&TreeNode| node.head == grammar.goal() && node.head != grammar.start();
                let nodes = &nodes[usize::from(nodes.first().filter(is_added).is_some())..];
                self.replay(&steps::of_tree(grammar, nodes), true)
            }
        }
    }

    /// Another numbering, or a parser's order of reductions, counts only if it makes the whole list right.
    fn replay_rules(&self, rules: &[(RuleRef, usize)]) -> Replay {
        let grammar = &*self.grammar;
        let ways: &[_] = match self.order {
            Order::Leftmost => &[(Order::Leftmost, false)],
            Order::Rightmost => &[(Order::Rightmost, false), (Order::Rightmost, true)],
            Order::Any => &[(Order::Leftmost, false), (Order::Rightmost, false), (Order::Rightmost, true)],
        };
        let replay = |scheme: Scheme, (order, is_reversed): (Order, bool)| {
            let steps = match is_reversed {
                true => steps::of_rules(grammar, order, scheme, rules.iter().rev()),
                false => steps::of_rules(grammar, order, scheme, rules.iter()),
            };
            Replay { note: scheme.note(grammar), ..self.replay(&steps, false) }
        };
        let schemes = [0, -1, 1].map(Scheme::Shifted).into_iter();
        let mut all = schemes.flat_map(|scheme| ways.iter().map(move |&way| replay(scheme, way)));
        all.find(|replay| replay.faults.is_empty()).unwrap_or_else(|| replay(Scheme::EXERCISE, ways[0]))
    }

    fn replay(&self, steps: &[Step], is_tree: bool) -> Replay {
        let start = vec![Symbol::from(self.grammar.start())];
        let froms: Vec<_> = [&start].into_iter().chain(steps.iter().map(|step| &step.from_here)).collect();
        let in_turn = |order: Order, index: usize| {
            steps[index].moves.iter().copied().find(|&(place, _)| Some(place) == order.turn(froms[index]))
        };
        let keeps = |order| (0..steps.len()).all(|index| in_turn(order, index).is_some());
        let kept = [self.order, Order::Leftmost, Order::Rightmost]
            .into_iter()
            .find(|&order| order != Order::Any && keeps(order));
        let chosen =
            |index: usize| in_turn(kept.unwrap_or(self.order), index).or(steps[index].moves.first().copied());
        let moves: Vec<_> = (0..steps.len()).map(chosen).collect();
        let mut replay = Replay {
            forms: [&start].into_iter().chain(steps.iter().map(|step| &step.form)).cloned().collect(),
            rules: moves.iter().map(|one| one.map(|(_, rule)| rule)).collect(),
            is_unclear: self.order == Order::Any && steps.iter().any(|step| step.moves.len() > 1),
            is_mirrored: self.order != Order::Any && kept.is_some_and(|order| order != self.order),
            line: steps.first().map_or(0, |step| step.line),
            ..Replay::default()
        };
        for (index, step) in steps.iter().enumerate() {
            let is_out_of_turn = self.order != Order::Any && in_turn(self.order, index).is_none();
            let out_of_turn =
                || is_out_of_turn.then(|| self.out_of_turn(index + 1, froms[index]).at(step.line));
            replay.faults.extend(step.fault.clone().or_else(out_of_turn).map(|fault| (index + 1, fault)));
        }
        let sound = self.check_end(steps, is_tree, &mut replay);
        let is_sound = |index: &usize| {
            replay.faults.iter().all(|&(form, ref fault)| form != index + 1 || fault.code == "unfinished")
        };
        let earned: Vec<_> = (0..sound).filter(is_sound).filter_map(|index| replay.rules[index]).collect();
        replay.share = self.share(&earned, steps.len(), replay.faults.len());
        if steps.last().is_some_and(|step| self.is_word(&step.form)) {
            replay.tree = moves.into_iter().collect::<Option<Vec<_>>>().map(|moves| self.tree_of(&moves));
        }
        replay
    }

    fn is_word(&self, form: &[Symbol]) -> bool {
        form.iter().copied().eq(self.word.iter().map(|&terminal| Symbol::from(terminal)))
    }

    fn out_of_turn(&self, number: usize, from: &[Symbol]) -> Mistake {
        let side = self.order.name();
        let due = self.order.turn(from).map_or("", |place| self.grammar.name(from[place]));
        let hint = format!(
            "Step {number} does not replace the {side} nonterminal of `{}`.",
            excerpt(&self.grammar.show_string(from))
        );
        Mistake::new("wrong-order", format!("{hint} That is {due}."), hint)
    }

    /// Charges a wrong end, unless it follows from an illegal step. Gives the number of steps that may earn.
    fn check_end(&self, steps: &[Step], is_tree: bool, replay: &mut Replay) -> usize {
        let last = replay.forms.last().cloned().unwrap_or_default();
        if self.is_word(&last) {
            return steps.len();
        }
        let (grammar, budget) = (&*self.grammar, Budget::for_student());
        let legal = steps.iter().take_while(|step| step.fault.is_none()).count();
        // Once a form cannot reach the word, no later one can.
        let on_track = steps[..legal].partition_point(|step| {
            general::derives(grammar, &step.form, &self.word, &budget).unwrap_or_else(|limit| {
                replay.doubt = Some(Doubt::new(step.line, format!("this is too long to follow: {limit}")));
                true
            })
        });
        let (word, reached) = (grammar.show_string(&self.word), excerpt(&grammar.show_string(&last)));
        if let Some(step) = steps[..legal].get(on_track) {
            let rule = replay.rules[on_track].map(|rule| grammar.show_rule(rule)).unwrap_or_default();
            let place = if is_tree {
                format!("The node for {rule}")
            } else {
                format!("Step {}, by {rule},", on_track + 1)
            };
            let form = excerpt(&grammar.show_string(&step.form));
            let message =
                format!("{place} is legal, but gives `{form}`, from which `{word}` cannot be derived.");
            let hint = format!(
                "This yields `{reached}`, and not `{word}`. Find the first choice of rule that rules the word out."
            );
            replay.faults.push((on_track + 1, Mistake::new("wrong-word", message, hint).at(step.line)));
            replay.faults.sort_by_key(|&(form, _)| form);
            return on_track;
        }
        if legal == steps.len() {
            let message = format!("It stops at `{reached}`, before it reaches `{word}`.");
            let line = steps.last().map_or(0, |step| step.line);
            replay.faults.push((steps.len(), Mistake::new("unfinished", &message, &message).at(line)));
        }
        steps.len()
    }

    /// A sound step earns only if the word needs its rule, so neither a leap nor padding pays.
    fn share(&self, earned: &[RuleId], written: usize, faults: usize) -> f64 {
        if faults == 0 {
            return 1.0;
        }
        let against = |tree: &ParseTree| {
            let mut needed = tree.leftmost().to_vec();
            let size = needed.len().max(written);
            let mut uses = |rule: &&RuleId| {
                needed.iter().position(|other| other == *rule).map(|at| needed.swap_remove(at)).is_some()
            };
            let good = earned.iter().filter(|rule| uses(rule)).count();
            Credit::of((size - good).max(faults), size).share
        };
        self.trees.iter().map(against).fold(0.0, f64::max)
    }

    /// Sorts the steps of a complete derivation into leftmost order.
    fn tree_of(&self, moves: &[Move]) -> ParseTree {
        // For each symbol of the form: the step that made it, and its place in that step's body.
        let mut form: Vec<Option<(usize, usize)>> = vec![None];
        let mut children = vec![Vec::new(); moves.len()];
        for (step, &(place, rule)) in moves.iter().enumerate() {
            if let Some((parent, offset)) = form[place] {
                children[parent].push((offset, step));
            }
            form.splice(
                place..=place,
                (0..self.grammar.rule(rule).body.len()).map(|offset| Some((step, offset))),
            );
        }
        let (mut rules, mut pending) = (Vec::new(), vec![0]);
        while let Some(step) = pending.pop() {
            rules.push(moves[step].1);
            children[step].sort_unstable();
            pending.extend(children[step].iter().rev().map(|&(_, child)| child));
        }
        ParseTree::from_leftmost(rules)
    }
}
