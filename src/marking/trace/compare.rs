//! Holds the cells of one row against the parser, and takes over what they show after a slip.

use std::rc::Rc;

use super::path::Path;
use super::search::Search;
use crate::analysis::automaton::StateId;
use crate::analysis::run::{Configuration, Step};
use crate::grammar::{RuleId, Symbol};
use crate::notation::trace::{Move, Shape, Stack};

/// The part of a stack that a column of this shape shows.
pub(super) fn visible<T>(stack: &[T], shape: Shape, skips_bottom: bool) -> &[T] {
    let from = if shape.top_only { stack.len().saturating_sub(1) } else { usize::from(skips_bottom) };
    stack.get(from..).unwrap_or_default()
}

impl<'a> Search<'a> {
    pub fn stacks(&self, row: usize) -> impl Iterator<Item = (usize, Shape, &'a Stack)> {
        let stacks = self.convention.stacks.iter();
        stacks.filter_map(move |&(column, reading)| Some((column, reading.shape, reading.stack(row)?)))
    }

    pub fn labels(&self, stack: &'a Stack, shape: Shape, states: &[StateId]) -> Vec<&'a str> {
        match stack.labels.first() {
            Some(digits) if shape.joined => self.names.split(digits, states),
            _ => stack.labels.iter().map(String::as_str).collect(),
        }
    }

    pub fn is_named(&self, path: &Path, state: StateId, label: &str) -> bool {
        !self.checks_names || self.names.of(state) == Some(label) || path.aliases.contains(&(state, label))
    }

    fn shows(
        &self,
        path: &Path,
        stack: &'a Stack,
        shape: Shape,
        symbols: &[Symbol],
        states: &[StateId],
    ) -> bool {
        let states = visible(states, shape, shape.bottomless);
        let shows_states = || {
            let labels = self.labels(stack, shape, states);
            labels.len() == states.len()
                && states.iter().zip(labels).all(|(&state, label)| self.is_named(path, state, label))
        };
        (!shape.symbols || stack.symbols == visible(symbols, shape, false))
            && (!shape.states || shows_states())
    }

    /// The columns of a row that disagree with the parser. `midway` also allows a reduction that awaits its goto.
    pub fn wrong_columns(&self, path: &Path, row: usize, midway: bool) -> Vec<usize> {
        let (answer, own, at) = (self.answer, &self.answer.rows[row], path.at());
        let below = |length: usize| length.saturating_sub(1);
        let agrees = |shape, stack| {
            let shows = |symbols, states| {
                self.shows(path, stack, shape, &at.symbols[..symbols], &at.states[..states])
            };
            let (symbols, states) = (at.symbols.len(), at.states.len());
            shows(symbols, states)
                || midway && (shows(symbols, below(states)) || shows(below(symbols), below(states)))
        };
        let stacks = self.stacks(row).filter(|&(_, shape, stack)| !agrees(shape, stack));
        let mut wrong: Vec<_> = stacks.map(|(column, ..)| column).collect();
        if let Some(input) = &own.input {
            let is_pending = midway && !input.is_empty() && input.first() == at.symbols.last();
            let rest = at.input.iter().map(|&terminal| Symbol::from(terminal));
            let rest = at.symbols.last().copied().filter(|_| is_pending).into_iter().chain(rest);
            wrong.extend(
                answer
                    .input
                    .filter(|_| !rest.take(answer.window.unwrap_or(usize::MAX)).eq(input.iter().copied())),
            );
        }
        // Beside an action, these two may already count that action.
        let ahead = || self.machine.steps(at).into_iter().map(|step| self.moved(&path.situation, step));
        let counts_ahead = !self.convention.action_after && answer.action.is_some();
        if own.matched.as_ref().is_some_and(|own| {
            *own != path.situation.matched && !(counts_ahead && ahead().any(|next| next.matched == *own))
        }) {
            wrong.extend(answer.matched);
        }
        if own.output.as_ref().is_some_and(|own| {
            *own != path.situation.output && !(counts_ahead && ahead().any(|next| next.output == *own))
        }) {
            wrong.extend(answer.output);
        }
        wrong
    }

    /// Whether a row past acceptance shows no more than the start rule.
    pub fn shows_the_end(&self, row: usize) -> bool {
        let rule = self.machine.grammar.rule(self.machine.grammar.start_rule());
        let belongs = |symbol: &Symbol| {
            self.machine.is_lr() && (*symbol == rule.head.into() || rule.body.contains(symbol))
        };
        self.answer.rows[row].input.iter().flatten().all(belongs)
            && self.stacks(row).all(|(.., stack)| stack.symbols.iter().all(belongs))
    }

    /// Lets the row's names for the states stand from here on, so that a wrong name is charged once.
    pub fn with_aliases(&self, mut path: Path<'a>, row: usize) -> Path<'a> {
        let situation = Rc::clone(&path.situation);
        for (_, shape, stack) in self.stacks(row) {
            let states = visible(&situation.at.states, shape, shape.bottomless);
            let labels = self.labels(stack, shape, states);
            for (&state, &label) in states.iter().zip(&labels).filter(|_| labels.len() == states.len()) {
                if !self.is_named(&path, state, label) {
                    path.aliases.push((state, label));
                }
            }
        }
        path
    }

    /// The path that goes on from what the row shows.
    pub fn adopting(&self, path: &Path<'a>, row: usize) -> Path<'a> {
        let (own, mut situation) = (&self.answer.rows[row], path.situation.as_ref().clone());
        let whole = || self.stacks(row).filter(|(_, shape, _)| !shape.top_only);
        let symbols = whole().find(|(_, shape, _)| shape.symbols).map(|(.., stack)| &stack.symbols);
        let at = &mut situation.at;
        if let Some(symbols) = symbols {
            at.symbols.clone_from(symbols);
        }
        if let Some((_, shape, stack)) = whole().find(|(_, shape, _)| shape.states) {
            let labels = match stack.labels.first() {
                Some(digits) if shape.joined => digits.split_inclusive(|_| true).collect(),
                _ => self.labels(stack, shape, &[]),
            };
            at.states = self.states_for(
                &at.symbols,
                labels.get(usize::from(!shape.bottomless)..).unwrap_or_default(),
                path,
            );
        } else if self.machine.is_lr() && at.symbols != path.at().symbols {
            at.states = self.states_for(&at.symbols, &vec![""; at.symbols.len()], path);
        }
        if let Some(input) = own.input.as_ref().filter(|_| self.answer.window.is_none()) {
            at.input = input.iter().filter_map(|symbol| symbol.terminal()).collect();
        }
        situation.matched = own.matched.clone().unwrap_or(situation.matched);
        situation.output = own.output.clone().unwrap_or(situation.output);
        let astray = path.astray || situation.at != *path.at();
        self.with_aliases(path.clone().placed(situation, astray), row)
    }

    /// The states of a stack: by their names where those are known, or else by the symbols.
    fn states_for(&self, symbols: &[Symbol], labels: &[&str], path: &Path) -> Vec<StateId> {
        let mut states = self.machine.start(&[]).states;
        for (depth, label) in labels.iter().enumerate() {
            let alias = || path.aliases.iter().find(|(_, own)| own == label).map(|&(state, _)| state);
            let by_symbol =
                || self.entered(states.last().copied(), symbols.get(depth).copied().unwrap_or(Symbol::END));
            states.push(self.names.state(label).or_else(alias).unwrap_or_else(by_symbol));
        }
        states
    }

    /// Where `symbol` leads from a state, or failing that from any state.
    fn entered(&self, from: Option<StateId>, symbol: Symbol) -> StateId {
        let count = self.machine.state_count();
        let sources = [from].into_iter().chain((0..count).map(|state| Some(StateId::new(state))));
        let mut targets = sources.map(|source| self.machine.goto(source, symbol));
        targets.find(|target| target.index() < count).unwrap_or(StateId::new(count))
    }

    /// Whether a move tells of this step.
    pub fn tells(&self, path: &Path, stated: &Move, step: Step) -> bool {
        let grammar = self.machine.grammar;
        match (stated, step) {
            (Move::Advance { symbol, .. }, Step::Match(terminal)) => {
                symbol.is_none_or(|own| own == terminal.into())
            }
            (Move::Advance { symbol, state }, Step::Shift(terminal, target)) => {
                symbol.is_none_or(|own| own == terminal.into())
                    && state.as_ref().is_none_or(|label| {
                        self.is_named(path, target, label) || label == grammar.name(terminal)
                    })
            }
            (Move::Apply { rule: Some(own), .. }, Step::Expand(rule) | Step::Reduce(rule)) => {
                self.convention.scheme.rule(own, grammar) == Some(rule)
            }
            (Move::Apply { rule: None, mentions }, Step::Expand(rule) | Step::Reduce(rule)) => {
                self.describes(mentions, rule)
            }
            (Move::Bare(symbols), Step::Expand(rule)) => *symbols == grammar.rule(rule).body,
            (Move::Bare(symbols), Step::Match(terminal)) => *symbols == [terminal.into()],
            (Move::Pop, Step::Expand(rule)) => grammar.rule(rule).body.is_empty(),
            (Move::Pop, Step::Match(_)) | (Move::Error, Step::Error) => true,
            (_, Step::Accept) => self.ends(stated),
            _ => false,
        }
    }

    /// Whether a move is one of the ways to accept.
    pub fn ends(&self, stated: &Move) -> bool {
        let grammar = self.machine.grammar;
        match stated {
            Move::Accept | Move::Pop => true,
            Move::Advance { symbol, .. } => symbol.is_none_or(|symbol| symbol == Symbol::END),
            Move::Bare(symbols) => *symbols == [Symbol::END] || grammar.show_string(symbols) == "a",
            Move::Apply { rule: Some(rule), .. } => {
                self.machine.is_lr()
                    && self.convention.scheme.rule(rule, grammar) == Some(grammar.start_rule())
            }
            _ => false,
        }
    }

    /// The head, the right side or both, in the order of reading or of pushing.
    fn describes(&self, mentions: &[Symbol], rule: RuleId) -> bool {
        let rule = self.machine.grammar.rule(rule);
        let head = [Symbol::from(rule.head)];
        let rests = [Some(mentions), mentions.strip_prefix(&head), mentions.strip_suffix(&head)];
        rests
            .into_iter()
            .flatten()
            .any(|rest| rest.is_empty() || rest == rule.body || rest.iter().rev().eq(&rule.body))
    }

    /// The step that a wrong move stands for, if it can be taken at all.
    pub fn own_step(&self, at: &Configuration, stated: &Move) -> Option<Step> {
        let (grammar, is_lr) = (self.machine.grammar, self.machine.is_lr());
        match stated {
            Move::Advance { state, .. } if is_lr => {
                let next = *at.input.first()?;
                let named = state.as_ref().and_then(|label| self.names.state(label));
                Some(Step::Shift(
                    next,
                    named.unwrap_or_else(|| self.entered(at.states.last().copied(), next.into())),
                ))
            }
            Move::Advance { .. } => at.input.first().map(|&next| Step::Match(next)),
            Move::Apply { rule: Some(rule), .. } => {
                let id = self.convention.scheme.rule(rule, grammar)?;
                let rule = grammar.rule(id);
                match is_lr {
                    true => at.symbols.ends_with(&rule.body).then_some(Step::Reduce(id)),
                    false => (at.symbols.last() == Some(&rule.head.into())).then_some(Step::Expand(id)),
                }
            }
            _ => None,
        }
    }
}
