//! The cheapest account of a trace, by a beam search over its beats.
//!
//! A row that disagrees with the parser may be miswritten, the start of a run of its own, one too many, or
//! the row after a gap. Each is tried, and the later rows decide.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::compare::visible;
use super::names::{COPIED, Names, PUSHED};
use super::path::{Event, Fault, Path, Phase, Situation};
use super::script::{Beat, Convention};
use crate::analysis::automaton::StateId;
use crate::analysis::run::{Configuration, Machine, Step};
use crate::grammar::TerminalId;
use crate::notation::trace::{Move, TraceAnswer};

const BEAM: usize = 12;
/// How many configurations are looked at for the far side of a gap, and for the end of a run.
const WIDEST_GAP: usize = 100;
const LONGEST_REST: usize = 1_000;

#[derive(Clone)]
pub(super) struct Search<'a> {
    pub machine: Machine<'a>,
    pub input: &'a [TerminalId],
    pub answer: &'a TraceAnswer,
    pub convention: Convention<'a>,
    pub names: Names<'a>,
    pub checks_names: bool,
    /// The steps of the machine's own run, as the convention counts them.
    pub size: usize,
}

impl<'a> Search<'a> {
    /// The best path that costs at most `bound`. A first pass that ignores the states' names finds out what they are.
    pub fn best(&mut self, bound: usize, in_table: &'a [(StateId, String)]) -> Option<Path<'a>> {
        let beats = self.convention.beats(self.answer);
        let unnamed = self.pass(&beats, bound)?;
        if !self.machine.is_lr() {
            return Some(unnamed);
        }
        self.names = Names::elect(self.votes(&unnamed), in_table);
        self.checks_names = true;
        self.pass(&beats, bound)
    }

    fn votes(&mut self, path: &Path<'a>) -> BTreeMap<(StateId, &'a str), usize> {
        let mut votes = BTreeMap::new();
        for trail in path.events() {
            let all = &trail.situation.at.states;
            let mut pairs = Vec::new();
            match trail.event {
                Event::Named(label) => pairs.extend(all.last().map(|&top| (top, label, PUSHED))),
                Event::Shown => {
                    for (_, shape, stack) in self.stacks(trail.row).filter(|(_, shape, _)| shape.states) {
                        let states = visible(all, shape, shape.bottomless);
                        let weight = |depth: usize| if depth + 1 == states.len() { PUSHED } else { COPIED };
                        let named = states.iter().zip(self.labels(stack, shape, states)).enumerate();
                        pairs.extend(named.map(|(depth, (&state, label))| (state, label, weight(depth))));
                    }
                }
                _ => {}
            }
            for (state, label, weight) in pairs {
                self.names.suggest(state, label);
                *votes.entry((state, label)).or_default() += weight;
            }
        }
        votes
    }

    fn pass(&self, beats: &[Beat<'a>], bound: usize) -> Option<Path<'a>> {
        let mut paths = self.starts();
        for beat in beats {
            let mut next = Vec::new();
            paths.into_iter().for_each(|path| self.observe(path, beat, bound, &mut next));
            next.retain(|path| path.cost <= bound);
            next.sort_by_key(Path::rank);
            paths = Vec::new();
            for path in next {
                if paths.len() < BEAM && !paths.iter().any(|known| path.is_like(known)) {
                    paths.push(path);
                }
            }
        }
        paths
            .into_iter()
            .map(|path| self.finish(path))
            .filter(|path| path.cost <= bound)
            .min_by_key(Path::rank)
    }

    /// An LL parser may start before the start rule's step or after it.
    fn starts(&self) -> Vec<Path<'a>> {
        let (grammar, start) = (self.machine.grammar, self.machine.start(self.input));
        let other = match grammar.start() == grammar.goal() {
            _ if self.machine.is_lr() => None,
            true => Some(self.machine.after(&start, Step::Expand(grammar.start_rule()))),
            false => Some(Configuration { symbols: vec![grammar.goal().into()], ..start.clone() }),
        };
        [start].into_iter().chain(other).map(Path::new).collect()
    }

    pub fn moved(&self, situation: &Situation, step: Step) -> Situation {
        let (mut matched, mut output) = (situation.matched.clone(), situation.output.clone());
        match step {
            Step::Match(terminal) | Step::Shift(terminal, _) if self.answer.matched.is_some() => {
                matched.push(terminal.into())
            }
            Step::Expand(rule) | Step::Reduce(rule) if self.answer.output.is_some() => {
                let number = self.convention.scheme.number(rule, self.machine.grammar);
                output.extend(number.map(|number| number.to_string()));
            }
            _ => {}
        }
        Situation { at: self.machine.after(&situation.at, step), matched, output }
    }

    /// Takes a step, and then those that go without saying.
    fn take(&self, mut path: Path<'a>, mut step: Step) -> Path<'a> {
        path.steps += usize::from(step != Step::Accept);
        (path.seen, path.excused) = (false, false);
        loop {
            path.previous = Some(step);
            match step {
                Step::Accept => return path.in_phase(Phase::Accepted),
                Step::Error => return path.in_phase(Phase::Stopped),
                _ => path.situation = Rc::new(self.moved(&path.situation, step)),
            }
            step = self.machine.steps(path.at())[0];
            if !self.convention.matches.hides(path.previous, step, self.machine.grammar) {
                return path;
            }
        }
    }

    fn take_rightly(&self, mut path: Path<'a>, step: Step) -> Path<'a> {
        path.sound += usize::from(!path.astray && step != Step::Accept);
        self.take(path, step)
    }

    fn observe(&self, mut path: Path<'a>, beat: &Beat<'a>, bound: usize, out: &mut Vec<Path<'a>>) {
        let stated = beat.stated.map(|(_, stated)| stated);
        let is_setup = stated == Some(&Move::Start) && path.steps == 0;
        match (path.phase, beat.shown) {
            (Phase::Stopped, _) => return out.push(path),
            (Phase::Accepted, shown) => {
                let fits = shown.is_none_or(|row| self.shows_the_end(row))
                    && stated.is_none_or(|stated| self.ends(stated) || matches!(stated, Move::Goto(_)));
                return out.push(if fits { path } else { path.charged(beat.row, None, Fault::Surplus, 1) });
            }
            (Phase::Running, None) => return self.act(path, beat, bound, out),
            _ if is_setup => return self.act(path, beat, bound, out),
            _ => {}
        }
        let row = beat.shown.unwrap_or(beat.row);
        let wrong = self.wrong_columns(&path, row, false);
        if wrong.is_empty() {
            return self.act(self.shown(path, row), beat, bound, out);
        }
        if matches!(path.previous, Some(Step::Reduce(_))) && self.wrong_columns(&path, row, true).is_empty() {
            let is_pending =
                self.answer.rows[row].input.iter().flatten().any(|symbol| symbol.nonterminal().is_some());
            match stated {
                None => return out.push(path),
                Some(Move::Goto(label)) => return self.go_to(path, beat, label, out),
                Some(Move::Advance { state: Some(label), .. }) if is_pending => {
                    return self.go_to(path, beat, label, out);
                }
                Some(Move::Advance { .. }) if is_pending => return out.push(path),
                _ => {}
            }
        }
        let is_excused = std::mem::take(&mut path.excused);
        if !is_excused && path.cost >= bound {
            return;
        }
        let gap = self.gap(&path, row, |later| self.wrong_columns(later, row, false).is_empty());
        let slip = if is_excused { path.clone() } else { path.charged(row, None, Fault::Cells(wrong), 1) };
        let slip = slip.having_seen();
        // Steps that are left out must not pass for one slip.
        let onward = gap.map_or_else(|| self.adopting(&slip, row), |later| self.shown(later, row));
        let renamed = self.with_aliases(slip, row);
        if !is_excused || self.wrong_columns(&renamed, row, false).is_empty() {
            self.act(renamed, beat, bound, out);
        }
        self.act(onward, beat, bound, out);
        out.push(
            path.charged(row, None, Fault::Surplus, 1).excusing(stated.is_some() && self.has_goto(beat)),
        );
    }

    fn has_goto(&self, beat: &Beat) -> bool {
        self.answer.rows[beat.row].moves.iter().skip(1).any(|(_, own)| matches!(own, Move::Goto(_)))
    }

    fn shown(&self, path: Path<'a>, row: usize) -> Path<'a> {
        let event = if path.astray { Event::Carried } else { Event::Shown };
        path.having_seen().noting(row, event)
    }

    /// The nearest later point of the run that fits, charged with the steps up to it.
    fn gap(&self, path: &Path<'a>, row: usize, fits: impl Fn(&Path<'a>) -> bool) -> Option<Path<'a>> {
        let mut pending = std::collections::VecDeque::from([path.clone()]);
        for _ in 0..WIDEST_GAP {
            let from = pending.pop_front()?;
            for step in self.machine.steps(from.at()) {
                let later = self.take(from.clone(), step);
                if later.phase == Phase::Running && fits(&later) {
                    let count = later.steps - path.steps;
                    let mut charged = path.charged(row, None, Fault::Gap(count), count);
                    (charged.situation, charged.previous, charged.steps) =
                        (later.situation, later.previous, later.steps);
                    return Some(charged);
                }
                pending.extend(Some(later).filter(|later| later.phase == Phase::Running));
            }
        }
        None
    }

    fn act(&self, path: Path<'a>, beat: &Beat<'a>, bound: usize, out: &mut Vec<Path<'a>>) {
        let steps = self.machine.steps(path.at());
        let Some((column, stated)) = beat.stated else {
            // A column of rules is blank where the parser only reads on.
            for &step in &steps {
                let is_unsaid =
                    self.answer.action.is_some() && matches!(step, Step::Expand(_) | Step::Reduce(_));
                match step {
                    Step::Error => {}
                    _ if is_unsaid => out.push(
                        self.take(path.charged(beat.row, self.answer.action, Fault::NoAction, 1), step),
                    ),
                    _ => out.push(self.take_rightly(path.clone(), step)),
                }
            }
            let may_rest =
                path.steps == 0 || beat.row + 1 == self.answer.rows.len() || steps[0] == Step::Error;
            return out.extend(may_rest.then_some(path));
        };
        match stated {
            Move::Start if path.steps == 0 => return out.push(path),
            Move::Goto(label) => return self.go_to(path, beat, label, out),
            _ => {}
        }
        let known = out.len();
        self.follow(&path, beat, stated, out);
        let is_told = out.len() > known;
        // No configuration comes before the move on its row, so the row may be one too many, or follow a gap.
        let opens_row = beat.shown.is_none() || self.convention.action_after;
        if path.cost < bound && opens_row && (!is_told || self.convention.action_after) {
            out.push(path.charged(beat.row, None, Fault::Surplus, 1));
        }
        if is_told || path.cost >= bound {
            return;
        }
        let slip = path.charged(beat.row, Some(*column), Fault::Action, 1);
        if stated.stops() {
            let mut stopped = slip.clone().in_phase(Phase::Stopped);
            let left = self.steps_left(&path).max(1);
            (stopped.cost, stopped.steps) = (path.cost + left, path.steps + left);
            out.push(stopped);
        }
        for &step in steps.iter().filter(|&&step| step != Step::Error) {
            let mut next = self.take(slip.clone(), step).excusing(true);
            if let (Move::Advance { state: Some(label), .. }, Step::Shift(_, target)) = (stated, step) {
                next.aliases.push((target, label));
            }
            out.push(next);
        }
        let mut own = match self.own_step(path.at(), stated) {
            Some(step) => self.take(slip, step),
            None => slip,
        };
        own.astray = true;
        out.push(own.excusing(true));

        let fits = |later: &Path<'a>| {
            self.machine.steps(later.at()).iter().any(|&step| self.tells(later, stated, step))
        };
        if let Some(later) = opens_row.then(|| self.gap(&path, beat.row, fits)).flatten() {
            self.follow(&later, beat, stated, out);
        }
    }

    /// Takes each step that the table allows and the move tells of.
    fn follow(&self, path: &Path<'a>, beat: &Beat, stated: &'a Move, out: &mut Vec<Path<'a>>) {
        for step in self.machine.steps(path.at()).into_iter().filter(|&step| self.tells(path, stated, step)) {
            let next = self.take_rightly(path.clone(), step);
            out.push(match (stated, step) {
                _ if path.astray => next.noting(beat.row, Event::Carried),
                // Where digits are terminals, `shift 0` may name the terminal.
                (Move::Advance { state: Some(label), .. }, Step::Shift(terminal, _))
                    if label != self.machine.grammar.name(terminal) =>
                {
                    next.noting(beat.row, Event::Named(label))
                }
                _ => next,
            });
        }
    }

    /// A goto names the state that the step before has pushed.
    fn go_to(&self, path: Path<'a>, beat: &Beat, label: &'a str, out: &mut Vec<Path<'a>>) {
        let Some(&top) = path.at().states.last() else { return out.push(path) };
        if self.is_named(&path, top, label) {
            return out.push(if path.astray { path } else { path.noting(beat.row, Event::Named(label)) });
        }
        let column = beat.stated.map(|(column, _)| *column);
        let mut slip = if path.excused { path } else { path.charged(beat.row, column, Fault::Goto, 1) };
        if let Some(named) = self.names.state(label) {
            let mut situation = slip.situation.as_ref().clone();
            situation.at.states.pop();
            situation.at.states.push(named);
            out.push(slip.clone().placed(situation, true));
        }
        slip.aliases.push((top, label));
        out.push(slip);
    }

    /// How many steps a run has under the convention. The accepting one may be left out, so it does not count.
    pub fn count(&self, steps: impl Iterator<Item = Step>) -> usize {
        let mut previous = None;
        let hides = |previous, step| self.convention.matches.hides(previous, step, self.machine.grammar);
        steps.filter(|&step| !hides(previous.replace(step), step) && step != Step::Accept).count()
    }

    /// A path that a slip has led into a dead end still owes what the right run has left.
    fn steps_left(&self, path: &Path) -> usize {
        let run = self.machine.run(path.at().clone(), LONGEST_REST);
        let left = run.map_or(1, |run| self.count(run.iter().map(|&(_, step)| step)));
        if path.astray { left.max(self.size.saturating_sub(path.steps)) } else { left }
    }

    fn finish(&self, mut path: Path<'a>) -> Path<'a> {
        let steps = self.machine.steps(path.at());
        if path.phase != Phase::Running || steps.contains(&Step::Accept) {
            return path;
        }
        // Showing the configuration in which the parser is stuck is a way to reject.
        if steps[0] == Step::Error && path.seen && !(path.astray && self.answer.moves().next().is_some()) {
            return self.take_rightly(path, Step::Error);
        }
        let left = self.steps_left(&path).max(1);
        path.steps += left;
        path.charged(self.answer.rows.len().saturating_sub(1), None, Fault::Unfinished(left), left)
    }
}
