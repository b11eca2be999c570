//! Marks the route to LALR by SLR: the split grammar and its FOLLOW sets, in the student's own state names.

use std::sync::Arc;

use super::{Tally, followed};
use crate::analysis::automaton::StateId;
use crate::analysis::class::{Class, LrMethod};
use crate::analysis::lookahead::LookaheadSet;
use crate::analysis::sets::{Reading, Sets};
use crate::analysis::split::{Span, SplitGrammar, SplitRule};
use crate::analysis::{Budget, TooLarge, collection};
use crate::grammar::Grammar;
use crate::marking::carry::{Earlier, OwnCells, OwnStates, OwnTable};
use crate::marking::{Marked, Mistake};
use crate::notation::answers::Doubt;
use crate::notation::drills::split::{Spanning, SplitAnswer};
use crate::notation::label;

pub(crate) struct SplitReference {
    grammar: Arc<Grammar>,
    sets: Sets,
    split: SplitGrammar,
}

pub(crate) fn show_symbol(grammar: &Grammar, spanning: &Spanning) -> String {
    match &spanning.states {
        Some([from, to]) => format!("{}_{{{from}-{to}}}", grammar.show(spanning.symbol)),
        None => grammar.show(spanning.symbol).into_owned(),
    }
}

/// The head comes first.
pub(crate) fn show_rule(grammar: &Grammar, rule: &[Spanning]) -> String {
    let mut words: Vec<_> = rule.iter().map(|symbol| show_symbol(grammar, symbol)).collect();
    words.extend((words.len() == 1).then(|| "ε".to_owned()));
    words.insert(words.len().min(1), "→".to_owned());
    words.join(" ")
}

fn has_lr0_states(class: Class) -> bool {
    class.k == 0 || class.lr_method() != Some(LrMethod::Canonical)
}

fn size(answer: &SplitAnswer) -> usize {
    answer.rules.len() + answer.follow.iter().map(|(_, set, _)| set.len().max(1)).sum::<usize>()
}

impl SplitReference {
    pub fn new(grammar: Arc<Grammar>, k: usize, budget: &Budget) -> Result<Self, TooLarge> {
        let (sets, automaton) =
            (Sets::new(&grammar, k, Reading::AllRules, budget)?, collection::lr0(&grammar, budget)?);
        let states = (StateId::START, automaton.state_count());
        let split = SplitGrammar::new(&grammar, &sets, states, |from, on| automaton.goto(from, on), budget)?;
        Ok(Self { grammar, sets, split })
    }

    /// With the states numbered as in the solution's automaton.
    pub fn solution(&self) -> SplitAnswer {
        self.named(&self.split, |state| state.index().to_string())
    }

    fn named(&self, split: &SplitGrammar, name: impl Fn(StateId) -> String) -> SplitAnswer {
        let spanning = |span: Span| Spanning {
            symbol: span.nonterminal.into(),
            states: Some([span.from, span.to].map(&name)),
        };
        let rule = |rule: &SplitRule| {
            let body = self.grammar.rule(rule.rule).body.iter().enumerate();
            let body = body.map(|(place, &symbol)| {
                rule.span_at(&self.grammar, place).map_or(Spanning { symbol, states: None }, spanning)
            });
            ([spanning(rule.head)].into_iter().chain(body).collect(), 0)
        };
        SplitAnswer {
            rules: split.rules.iter().map(rule).collect(),
            follow: split.follow.iter().map(|(&span, set)| (spanning(span), set.clone(), 0)).collect(),
        }
    }

    pub fn mark(&self, answer: &SplitAnswer, earlier: &Earlier) -> Marked {
        let Some((_, own)) = earlier.all::<OwnStates>().find(|(_, own)| has_lr0_states(own.class)) else {
            let mut marked = self.against(answer, &self.solution());
            let cause = "this answer builds on no LR(0) automaton that names its states, so check the numbers by hand";
            marked.review.extend((!marked.credit.is_full()).then(|| Doubt::new(0, cause)));
            return marked;
        };
        let name = |state| {
            let row = own.matched.iter().position(|&matched| matched == Some(state));
            row.map_or("?".to_owned(), |row| label::key(&own.labels[row]))
        };
        let right = self.named(&self.split, name);
        let plain = self.against(answer, &right);
        match (!plain.credit.is_full()).then(|| self.own_split(earlier)).flatten() {
            Some((id, own)) => followed(plain, self.against(answer, &own), id, [size(&own), size(&right)]),
            None => plain,
        }
    }

    /// What the student's own, wrong transitions give.
    fn own_split<'e>(&self, earlier: &'e Earlier) -> Option<(&'e str, SplitAnswer)> {
        let (id, own) =
            earlier.all::<OwnTable>().find(|(_, own)| has_lr0_states(own.class) && !own.is_right)?;
        let OwnCells::Lr { table, states, start } = &own.cells else { return None };
        let size = ((*start)?, table.rows.len());
        let split = SplitGrammar::new(
            &self.grammar,
            &self.sets,
            size,
            |from, on| table.goto(from, on),
            &Budget::for_student(),
        );
        let name = |state: StateId| {
            states.labels.get(state.index()).map_or("?".to_owned(), |label| label::key(label))
        };
        Some((id, self.named(&split.ok()?, name)))
    }

    fn against(&self, answer: &SplitAnswer, right: &SplitAnswer) -> Marked {
        let mut tally = Tally::default();
        self.compare_rules(answer, right, &mut tally);
        let grammar = &*self.grammar;
        let name = |subject| format!("FOLLOW({})", show_symbol(grammar, subject));
        for (subject, set, _) in &right.follow {
            let stated = answer.follow.iter().filter(|stated| stated.0 == *subject);
            let written: LookaheadSet = stated.clone().flat_map(|stated| stated.1.iter()).collect();
            if let Some(&(_, _, line)) = stated.clone().next() {
                tally.compare(grammar, (&name(subject), line), [&written, set], |_, _| None);
            } else {
                let message = format!("{} = {} is left out.", name(subject), set.show(grammar));
                let hint = "A FOLLOW set is left out. Each transition on a nonterminal has one.";
                tally.charge(set.len().max(1), Mistake::new("missing-set", message, hint));
                tally.missing_row(name(subject), set.show(grammar));
            }
        }
        for (subject, set, line) in
            answer.follow.iter().filter(|stated| right.follow.iter().all(|one| one.0 != stated.0))
        {
            let message =
                format!("{} stands for no transition of the automaton.", show_symbol(grammar, subject));
            tally.charge(1, Mistake::new("extra-set", &message, &message).at(*line));
            tally.row(name(subject), set.show(grammar), || None);
        }
        tally.finish(size(right), "Your split grammar", ["", "as written"])
    }

    fn compare_rules(&self, answer: &SplitAnswer, right: &SplitAnswer, tally: &mut Tally) {
        let grammar = &*self.grammar;
        let is_in = |rule: &[Spanning], all: &SplitAnswer| all.rules.iter().any(|one| one.0 == rule);
        // A start rule may be given states of its own.
        let is_stray = |stated: &&(Vec<Spanning>, usize)| {
            !is_in(&stated.0, right) && stated.0[0].symbol != grammar.goal().into()
        };
        let mut strays: Vec<_> = answer.rules.iter().filter(is_stray).collect();
        strays.dedup_by_key(|stray| &stray.0);
        let advice = "Follow the body through the automaton, from the state in which its head starts.";
        for (rule, _) in &right.rules {
            let shown = show_rule(grammar, rule);
            if is_in(rule, answer) {
                tally.row("rule", shown, || None);
                continue;
            }
            let is_alike =
                |stray: &[Spanning]| stray.iter().map(|one| one.symbol).eq(rule.iter().map(|one| one.symbol));
            let alike = strays.iter().enumerate().filter(|(_, stray)| is_alike(&stray.0));
            if let Some(at) = alike.min_by_key(|(_, stray)| stray.0[0] != rule[0]).map(|(at, _)| at) {
                let (stray, line) = strays.remove(at);
                let written = show_rule(grammar, stray);
                let hint = format!("Check the states in {written}. {advice}");
                tally.charge(
                    1,
                    Mistake::new("wrong-rule", format!("{written} should be {shown}."), hint).at(*line),
                );
                tally.row("rule", written, || Some(shown));
            } else {
                let hint = "A rule is missing. Each transition on a nonterminal gets all of its rules.";
                tally.charge(1, Mistake::new("missing-rule", format!("{shown} is missing."), hint));
                tally.missing_row("rule".to_owned(), shown);
            }
        }
        for (stray, line) in strays {
            let written = show_rule(grammar, stray);
            let message = format!("{written} is no rule of the split grammar. {advice}");
            tally.charge(1, Mistake::new("extra-rule", &message, &message).at(*line));
            tally.row("rule", written, || None);
        }
    }
}
