//! The mistakes of a path in words, and the student's trace with its cells marked.

use super::compare::visible;
use super::path::{Event, Fault, Path, Situation, Trail};
use super::search::Search;
use crate::analysis::automaton::StateId;
use crate::analysis::run::{Configuration, Step};
use crate::grammar::Symbol;
use crate::marking::Mistake;
use crate::marking::exhibit::{Piece, Standing, Table};
use crate::notation::lexicon::excerpt;
use crate::notation::trace::{Shape, TraceRow};

impl Search<'_> {
    /// `off_run` tells the rows that follow from the student's own table and not from the right one.
    pub fn report(&self, path: &Path, off_run: impl Fn(&Configuration) -> bool) -> (Vec<Mistake>, Table) {
        let pieces = |(index, row): (usize, &TraceRow)| {
            let cells = row.cells.iter().map(Piece::plain);
            [Piece::plain((index + 1).to_string())].into_iter().chain(cells).collect::<Vec<_>>()
        };
        let mut rows: Vec<_> = self.answer.rows.iter().enumerate().map(pieces).collect();
        let (mut mistakes, mut gaps) = (Vec::new(), Vec::new());
        for trail in path.events() {
            let row = &mut rows[trail.row];
            let Event::Fault { fault, column, previous } = &trail.event else {
                if matches!(trail.event, Event::Carried) || off_run(&trail.situation.at) {
                    let plain = row.iter_mut().skip(1).filter(|piece| piece.standing == Standing::Plain);
                    plain
                        .filter(|piece| !piece.text.is_empty())
                        .for_each(|piece| piece.standing = Standing::Carried);
                }
                continue;
            };
            let mut mark = |column: usize, standing, expected| {
                let piece = &mut row[column];
                (piece.standing, piece.expected) = (standing, expected);
                piece.mistakes.push(mistakes.len());
            };
            let (situation, column) = (&trail.situation, column.unwrap_or(0) + 1);
            match fault {
                Fault::Cells(columns) => columns.iter().for_each(|&column| {
                    mark(column + 1, Standing::Wrong, Some(self.expected(situation, column)));
                }),
                Fault::Action => mark(column, Standing::Wrong, Some(self.allowed(&situation.at))),
                Fault::Goto => mark(column, Standing::Wrong, Some(self.top(&situation.at))),
                Fault::NoAction => mark(column, Standing::Missing, Some(self.allowed(&situation.at))),
                Fault::Surplus => mark(0, Standing::Wrong, None),
                Fault::Gap(_) => gaps.push((trail.row, mistakes.len(), trail)),
                Fault::Unfinished(_) => gaps.push((trail.row + 1, mistakes.len(), trail)),
            }
            mistakes
                .push(self.mistake(trail, fault, column - 1, *previous).at(self.answer.rows[trail.row].line));
        }
        for (row, mistake, trail) in gaps.into_iter().rev() {
            rows.insert(row, self.missing_row(&trail.situation, mistake));
        }
        let header = ["Row"].iter().chain(&self.answer.header).map(|&title| title.to_owned()).collect();
        (mistakes, Table { header, rows })
    }

    fn missing_row(&self, situation: &Situation, mistake: usize) -> Vec<Piece> {
        let missing = |expected| Piece { standing: Standing::Missing, expected, ..Piece::default() };
        let mut row = vec![Piece::default(); self.answer.header.len() + 1];
        row[0] = Piece { mistakes: vec![mistake], ..missing(None) };
        let shown = self.convention.stacks.iter().map(|&(column, _)| column).chain(self.answer.input);
        for column in shown.filter(|_| !self.convention.action_after) {
            row[column + 1] = missing(Some(self.expected(situation, column)));
        }
        if let Some(column) = self.answer.action {
            row[column + 1] = missing(Some(self.allowed(&situation.at)));
        }
        row
    }

    fn mistake(&self, trail: &Trail, fault: &Fault, column: usize, previous: Option<Step>) -> Mistake {
        let (at, step) = (&trail.situation.at, trail.row + 1);
        let written = |column: usize| excerpt(&self.answer.rows[trail.row].cells[column]);
        let (allowed, reason) = (self.allowed(at), self.reason(at));
        let steps = |count: usize| if count == 1 { "1 step".to_owned() } else { format!("{count} steps") };
        let look_up = match self.machine.is_lr() {
            true => "look up the state on top of the stack under the next input",
            false => {
                "a terminal on top of the stack is matched, and a nonterminal is looked up under the next input"
            }
        };
        match *fault {
            Fault::Cells(ref columns) => self.wrong_cells(trail, columns, previous),
            Fault::Action => Mistake::new(
                "wrong-action",
                format!("Row {step} has `{}`, but the parser's step there is {allowed}.", written(column)),
                format!("Check the action in row {step}: {look_up}."),
            )
            .because(reason),
            Fault::Goto => Mistake::new(
                "wrong-goto",
                format!("Row {step} has `{}`, but the parser goes to {}.", written(column), self.state(at.states.last())),
                format!("Check the goto in row {step}: look it up in the state that the reduction uncovers."),
            )
            .because(previous.map(|step| self.effect(step, at))),
            Fault::NoAction => Mistake::new(
                "missing-action",
                format!("Row {step} gives no action. The parser's step there is {allowed}."),
                format!("Row {step} gives no action: {look_up}."),
            )
            .because(reason),
            Fault::Gap(count) => Mistake::new(
                "missing-step",
                format!("The trace skips {} before row {step}, starting with {allowed}.", steps(count)),
                format!("Something is left out before row {step}: each row takes one step."),
            )
            .because(reason),
            Fault::Surplus => Mistake::new(
                "extra-step",
                format!("Row {step} is not a step of the parser: the run is complete without it."),
                format!("Check whether the parser takes the step in row {step}."),
            ),
            Fault::Unfinished(_) => Mistake::new(
                "missing-end",
                format!("The trace stops at row {step}, before the parser has accepted or rejected. Its next step is {allowed}."),
                format!("The trace stops at row {step}. Go on until the parser accepts or rejects."),
            )
            .because(reason),
        }
    }

    fn wrong_cells(&self, trail: &Trail, columns: &[usize], previous: Option<Step>) -> Mistake {
        let (answer, step) = (self.answer, trail.row + 1);
        let name = |column: usize| match answer.header[column] {
            "Matched" => "matched input".to_owned(),
            title => title.to_lowercase(),
        };
        let part = |&column: &usize| {
            let (written, expected) =
                (excerpt(&answer.rows[trail.row].cells[column]), self.expected(&trail.situation, column));
            format!("the {} should be `{expected}`, not `{written}`", name(column))
        };
        let parts: Vec<_> = columns.iter().map(part).collect();
        let mut message = format!("In row {step}, {}.", parts.join(", and "));
        if trail.situation.at.states.iter().any(|&state| self.names.of(state).is_none())
            && message.contains('?')
        {
            message += " `?` is a state that needs a name of its own.";
        }
        let code = match Some(columns[0]) {
            column if column == answer.output => "wrong-output",
            column if column == answer.input || column == answer.matched => "wrong-input",
            _ => "wrong-stack",
        };
        let hint = format!(
            "Check the {} in row {step}: it must be what the steps before it leave.",
            name(columns[0])
        );
        let start = "The parser starts with the whole input, and with only its start on the stack.";
        let reason = previous.map_or(start.to_owned(), |step| self.effect(step, &trail.situation.at));
        Mistake::new(code, message, hint).because(reason)
    }

    /// What a column should show, in the student's names and facing their way.
    fn expected(&self, situation: &Situation, column: usize) -> String {
        let (grammar, at) = (self.machine.grammar, &situation.at);
        match self.convention.stacks.iter().find(|(own, _)| *own == column) {
            Some((_, reading)) => self.stack(at, reading.shape),
            None if Some(column) == self.answer.matched => grammar.show_string(&situation.matched),
            None if Some(column) == self.answer.output => situation.output.clone(),
            None => {
                let input = at.input.iter().map(|&terminal| terminal.into()).chain([Symbol::END]);
                grammar.show_string(&input.take(self.answer.window.unwrap_or(usize::MAX)).collect::<Vec<_>>())
            }
        }
    }

    fn stack(&self, at: &Configuration, shape: Shape) -> String {
        let symbols = visible(&at.symbols, shape, false).iter().filter(|_| shape.symbols);
        let mut symbols = symbols.map(|&symbol| self.machine.grammar.show(symbol).into_owned());
        let states = visible(&at.states, shape, shape.bottomless).iter().filter(|_| shape.states);
        let mut words = Vec::new();
        words.extend((!shape.states && !shape.top_only).then(|| "$".to_owned()));
        for (depth, &state) in states.enumerate() {
            words.extend((depth > 0 || shape.bottomless).then(|| symbols.next()).flatten());
            words.push(self.names.of(state).unwrap_or("?").to_owned());
        }
        words.extend(symbols);
        if shape.top_first {
            words.reverse();
        }
        words.join(" ")
    }

    fn top(&self, at: &Configuration) -> String {
        at.states.last().and_then(|&state| self.names.of(state)).unwrap_or("?").to_owned()
    }

    fn state(&self, state: Option<&StateId>) -> String {
        let name = state.and_then(|&state| self.names.of(state));
        name.map_or("a state that the trace gives no name of its own".to_owned(), |name| {
            format!("state {}", excerpt(name))
        })
    }

    fn allowed(&self, at: &Configuration) -> String {
        let show =
            |step| super::show_step(step, self.machine.grammar, |state| self.names.of(state).map(excerpt));
        self.machine.steps(at).into_iter().map(show).collect::<Vec<_>>().join(" or ")
    }

    /// Why the parser does what it does here.
    fn reason(&self, at: &Configuration) -> String {
        let grammar = self.machine.grammar;
        let next = self.machine.lookahead(at).show(grammar);
        let is_stuck = self.machine.steps(at)[0] == Step::Error;
        let holds = if is_stuck { "is blank".to_owned() } else { format!("holds {}", self.allowed(at)) };
        match at.symbols.last() {
            _ if self.machine.is_lr() => {
                let row = match at.states.last().and_then(|&state| self.names.of(state)) {
                    Some(name) => format!("state {}", excerpt(name)),
                    None if at.symbols.is_empty() => "the start state".to_owned(),
                    None => format!("the state after `{}`", grammar.show_string(&at.symbols)),
                };
                format!("The table's cell for {row} under `{next}` {holds}.")
            }
            Some(&top @ Symbol::Nonterminal(_)) => {
                format!(
                    "`{}` is on top of the stack, and its cell under `{next}` {holds}.",
                    grammar.show(top)
                )
            }
            top => {
                let top = grammar.show(top.copied().unwrap_or(Symbol::END));
                format!("`{top}` is on top of the stack, and the input goes on with `{next}`.")
            }
        }
    }

    /// What the step that led to `at` does.
    fn effect(&self, step: Step, at: &Configuration) -> String {
        let grammar = self.machine.grammar;
        match step {
            Step::Match(terminal) => {
                format!("Matching `{}` takes it off both the stack and the input.", grammar.show(terminal))
            }
            Step::Shift(terminal, _) => {
                format!("Shifting `{}` moves it from the input onto the stack.", grammar.show(terminal))
            }
            Step::Expand(rule) => format!(
                "Expanding by {} replaces its head by its right side, first symbol on top, and reads no input.",
                grammar.show_rule(rule)
            ),
            Step::Reduce(rule) => format!(
                "Reducing by {} pops {} and reads no input. Then the goto on `{}` from the state below pushes {}.",
                grammar.show_rule(rule),
                match grammar.rule(rule).body.len() {
                    0 => "nothing".to_owned(),
                    1 => "1 entry".to_owned(),
                    count => format!("{count} entries"),
                },
                grammar.show(grammar.rule(rule).head),
                self.names
                    .of(at.states.last().copied().unwrap_or_default())
                    .map_or("the next state".to_owned(), |name| format!("state {}", excerpt(name))),
            ),
            Step::Accept | Step::Error => "The parser has stopped.".to_owned(),
        }
    }
}
