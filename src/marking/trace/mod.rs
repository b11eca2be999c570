//! Marks a trace by running the parser beside it.

mod account;
mod compare;
mod names;
mod path;
mod script;
mod search;
mod wording;

use std::sync::Arc;

use self::account::{Account, exhibit};
use self::names::Names;
use self::script::Convention;
use self::search::Search;
use super::automaton::construction::Construction;
use super::automaton::has_split_states;
use super::carry::{Earlier, OwnCells, OwnNumbering, OwnStates, OwnTable};
use super::credit::Credit;
use super::{Marked, Note};
use crate::analysis::automaton::StateId;
use crate::analysis::class::Class;
use crate::analysis::ll_table::LlTable;
use crate::analysis::lr_table::LrTable;
use crate::analysis::run::{Configuration, Machine, ParseTable, Run, Step};
use crate::analysis::sets::{Reading, Sets};
use crate::analysis::{Budget, TooLarge};
use crate::grammar::{Grammar, Symbol, TerminalId};
use crate::notation::answers::Numbering;
use crate::notation::label;
use crate::notation::passage::Grid;
use crate::notation::trace::TraceAnswer;

/// How many configurations the search for a run may look at.
const MOST_CONFIGURATIONS: usize = 3_000;
/// Most traces have few mistakes, and a low bound ends a wrong convention within a row or two.
const BOUNDS: [usize; 5] = [0, 1, 3, 9, usize::MAX];

/// The student's name for each state, as a [`label::key`].
type StateNames = Vec<(StateId, String)>;

pub(crate) struct TraceReference {
    grammar: Arc<Grammar>,
    class: Class,
    input: Vec<TerminalId>,
    /// A table and its run for each reading of the sets, the usual one first.
    readings: Vec<(ParseTable, Run)>,
}

impl TraceReference {
    /// `None` if the parser does not stop on the input.
    pub fn new(
        grammar: Arc<Grammar>,
        class: Class,
        input: Vec<TerminalId>,
        budget: &Budget,
    ) -> Result<Option<Self>, TooLarge> {
        let mut tables = Vec::new();
        if class.lr_method().is_some() {
            for construction in Construction::all(&grammar, class, budget)? {
                let table = construction.table(&grammar, budget)?.resolved(&grammar);
                tables.push(ParseTable::Lr { table, start: StateId::START });
            }
        } else {
            for &reading in Reading::all_for(&grammar) {
                let sets = Sets::new(&grammar, class.k, reading, budget)?;
                tables.push(ParseTable::Ll(LlTable::new(&grammar, &sets, budget)?));
            }
        }
        let mut reference = Self { grammar, class, input, readings: Vec::new() };
        for table in tables {
            let Some(run) = reference.run(&table) else { return Ok(None) };
            if reference.readings.iter().all(|(_, known)| *known != run) {
                reference.readings.push((table, run));
            }
        }
        Ok(Some(reference))
    }

    fn machine<'a>(&'a self, table: &'a ParseTable) -> Machine<'a> {
        Machine { grammar: &self.grammar, table, k: self.class.k }
    }

    fn run(&self, table: &ParseTable) -> Option<Run> {
        let machine = self.machine(table);
        machine.run(machine.start(&self.input), MOST_CONFIGURATIONS)
    }

    pub fn has_two_readings(&self) -> bool {
        self.readings.len() > 1
    }

    /// The first step, from 1, at which the table allows more than one thing.
    pub fn first_conflict(&self) -> Option<usize> {
        let (table, run) = &self.readings[0];
        run.iter().position(|(at, _)| self.machine(table).steps(at).len() > 1).map(|index| index + 1)
    }

    pub fn blank() -> Grid {
        Grid::of([["Stack", "Input", "Action"], [""; 3]].map(|row| row.map(str::to_owned).into()))
    }

    pub fn grid(&self) -> Grid {
        let grammar = &self.grammar;
        let row = |(at, step): &(Configuration, Step)| {
            let mut symbols = at.symbols.iter().map(|&symbol| grammar.show(symbol).into_owned());
            let mut stack = Vec::new();
            for state in &at.states {
                stack.extend([state.index().to_string()].into_iter().chain(symbols.next()));
            }
            if at.states.is_empty() {
                stack.extend(symbols.rev().chain(["$".to_owned()]));
            }
            let input: Vec<_> =
                at.input.iter().map(|&terminal| terminal.into()).chain([Symbol::END]).collect();
            let action = show_step(*step, grammar, |state| Some(state.index().to_string()));
            vec![stack.join(" "), grammar.show_string(&input), action]
        };
        let header = Self::blank().rows.swap_remove(0).cells;
        Grid::of([header].into_iter().chain(self.readings[0].1.iter().map(row)))
    }

    pub fn mark(&self, answer: &TraceAnswer, earlier: &Earlier) -> Marked {
        let size = self.readings[0].1.len();
        if answer.rows.is_empty() {
            return Marked::default();
        }
        if answer.rows.len().max(answer.moves().count()) > 6 * size + 50 {
            return Marked::for_review(
                answer.rows[0].line,
                "the trace is many times longer than the run; mark it by hand",
            );
        }
        let inherited = earlier.find::<OwnNumbering>().map(|(_, own)| &own.0);
        let listed = inherited.filter(|_| answer.numbering.is_empty()).unwrap_or(&answer.numbering);
        let names = self.names_in_table(earlier);
        let accounts =
            self.readings.iter().filter_map(|(table, run)| self.account(table, run, answer, listed, &names));
        let Some(plain) = accounts.min_by_key(|account| account.path.rank()) else {
            return Marked::for_review(
                answer.rows[0].line,
                "the trace could not be followed; mark it by hand",
            );
        };
        if let Some((id, table, names)) = (plain.path.cost > 0).then(|| self.own_table(earlier)).flatten() {
            let run = self.run(&table).unwrap_or_else(|| self.readings[0].1.clone());
            let followed = self.account(&table, &run, answer, listed, &names);
            if let Some(followed) = followed.filter(|followed| followed.path.cost < plain.path.cost) {
                return self.carry(&plain, &followed, id, run.len());
            }
        }
        plain.marked(|_| false)
    }

    fn account<'a>(
        &'a self,
        table: &'a ParseTable,
        run: &Run,
        answer: &'a TraceAnswer,
        listed: &'a Numbering,
        in_table: &'a [(StateId, String)],
    ) -> Option<Account<'a>> {
        let machine = self.machine(table);
        let conventions = Convention::all(answer, listed, &self.grammar, machine.is_lr());
        BOUNDS.into_iter().find_map(|mut bound| {
            let mut best: Option<Account> = None;
            for convention in conventions.iter().cloned() {
                let (input, names) = (&self.input, Names::default());
                let mut search =
                    Search { machine, input, answer, convention, names, checks_names: false, size: 0 };
                search.size = search.count(run.iter().map(|&(_, step)| step)).max(1);
                let Some(path) = search.best(bound, in_table) else { continue };
                let account = Account { search, path };
                bound = account.path.cost;
                if best.as_ref().is_none_or(|best| account.beats(best)) {
                    best = Some(account);
                }
                if bound == 0 {
                    break;
                }
            }
            best
        })
    }

    fn carry(&self, plain: &Account, followed: &Account, id: &str, own_size: usize) -> Marked {
        let is_right = |at: &Configuration| {
            self.readings[0].1.iter().any(|(right, _)| right.symbols == at.symbols && right.input == at.input)
        };
        let mut marked = followed.marked(|at| !is_right(at));
        marked.credit = Credit::carried(plain.credit(), marked.credit, own_size, self.readings[0].1.len());
        marked.notes.push(Note::carried("the trace", &format!("your table in question {id}"), marked.credit));
        if marked.exhibits.is_empty() {
            marked.exhibits.push(exhibit(followed.search.report(&followed.path, |at| !is_right(at)).1));
        }
        marked
    }

    /// The student's names for the right states, from the table or automaton that the question builds on.
    fn names_in_table(&self, earlier: &Earlier) -> StateNames {
        let shares_states =
            |class| class == self.class || !has_split_states(class) && !has_split_states(self.class);
        let own = earlier.all::<OwnStates>().find(|(_, own)| shares_states(own.class));
        let pairs = own.into_iter().flat_map(|(_, own)| own.matched.iter().zip(&own.labels));
        pairs.filter_map(|(state, name)| Some(((*state)?, label::key(name)))).collect()
    }

    /// The student's table for this method, if it is not the right one, and the names of its states.
    fn own_table<'a>(&self, earlier: &'a Earlier) -> Option<(&'a str, ParseTable, StateNames)> {
        let fits = |class: Class| class.k == self.class.k && class.lr_method() == self.class.lr_method();
        let (id, own) = earlier.all::<OwnTable>().find(|(_, own)| fits(own.class))?;
        match &own.cells {
            OwnCells::Ll(table) => Some((id, ParseTable::Ll(table.clone()), Vec::new())),
            OwnCells::Lr { table, states, start } => {
                let table =
                    ParseTable::Lr { table: self.with_gotos(table.clone(), states), start: (*start)? };
                let names =
                    states.labels.iter().enumerate().map(|(row, name)| (StateId::new(row), label::key(name)));
                Some((id, table, names.collect()))
            }
        }
    }

    /// Lends the right gotos to a table that was not asked for any.
    fn with_gotos(&self, mut own: LrTable, states: &OwnStates) -> LrTable {
        let ParseTable::Lr { table: right, .. } = &self.readings[0].0 else { return own };
        if own.rows.iter().all(|row| row.gotos.is_empty()) {
            let own_state =
                |state| states.matched.iter().position(|&own| own == Some(state)).map(StateId::new);
            for (row, state) in own.rows.iter_mut().zip(&states.matched) {
                let gotos = state
                    .and_then(|state| right.rows.get(state.index()))
                    .into_iter()
                    .flat_map(|row| &row.gotos);
                row.gotos = gotos.filter_map(|&(head, target)| Some((head, own_state(target)?))).collect();
            }
        }
        own
    }
}

fn show_step(step: Step, grammar: &Grammar, name: impl Fn(StateId) -> Option<String>) -> String {
    match step {
        Step::Match(terminal) => format!("match {}", grammar.show(terminal)),
        Step::Expand(rule) => grammar.show_rule(rule),
        Step::Shift(_, target) => name(target).map_or("shift".to_owned(), |name| format!("shift {name}")),
        Step::Reduce(rule) => format!("reduce {}", grammar.show_rule(rule)),
        Step::Accept => "accept".to_owned(),
        Step::Error => "error".to_owned(),
    }
}
