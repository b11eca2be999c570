//! Marks an ACTION and GOTO table, under any state names, rule numbers and augmentation convention.

mod cells;
mod diagnoses;
mod driver;
mod exhibit;
mod findings;
mod follow;
mod grid;
mod mishandled;
mod reasons;
#[cfg(test)]
mod tests;

use std::rc::Rc;
use std::sync::{Arc, OnceLock};

use cells::{Cell, Fault, Reference, Row, Written};
use findings::Findings;
use follow::Judgement;
pub(crate) use grid::as_grid;
use rustc_hash::FxHashMap;

use super::Marked;
use super::automaton::construction::Construction;
use super::automaton::has_split_states;
use super::carry::{Carry, Earlier, OwnCells, OwnStates, OwnTable};
use super::credit::Credit;
use super::exhibit::{Exhibit, Figure};
use super::matching::{Cheapest, Cost, Effort, Matching, Suspect, wording};
use super::numbering::Scheme;
use crate::analysis::automaton::{ShortestPrefixes, StateId};
use crate::analysis::class::Class;
use crate::analysis::{Budget, TooLarge};
use crate::grammar::Grammar;
use crate::notation::answers::{Column, LrAnswer, LrAnswerRow};
use crate::notation::label;
use crate::notation::passage::Grid;

/// The right table under one reading of the sets.
struct Right {
    construction: Construction,
    prefixes: ShortestPrefixes,
    reference: Reference,
    suspects: OnceLock<Vec<Suspect<Column, Cell>>>,
}

pub(crate) struct LrTableReference {
    grammar: Arc<Grammar>,
    class: Class,
    with_goto: bool,
    use_precedence: bool,
    /// The usual reading comes first, and is the one that is printed.
    readings: Vec<Right>,
    columns: Vec<Column>,
}

impl LrTableReference {
    pub fn new(
        grammar: Arc<Grammar>,
        class: Class,
        with_goto: bool,
        use_precedence: bool,
        budget: &Budget,
    ) -> Result<Self, TooLarge> {
        let mut table =
            Self { grammar, class, with_goto, use_precedence, readings: Vec::new(), columns: Vec::new() };
        for construction in Construction::all(&table.grammar, class, budget)? {
            let rows = table.rows_of(&construction, budget)?;
            if table.readings.iter().all(|known| known.reference.states() != rows) {
                let (prefixes, reference) =
                    (construction.automaton.shortest_prefixes(), Reference::new(rows));
                table.readings.push(Right { construction, prefixes, reference, suspects: OnceLock::new() });
            }
        }
        table.columns =
            grid::columns(&table.grammar, class.k, with_goto, table.readings[0].reference.states());
        Ok(table)
    }

    fn rows_of(&self, construction: &Construction, budget: &Budget) -> Result<Vec<Row>, TooLarge> {
        let table = construction.table(&self.grammar, budget)?;
        let table = if self.use_precedence { table.resolved(&self.grammar) } else { table };
        Ok(cells::of_table(&table, self.with_goto))
    }

    pub fn has_two_readings(&self) -> bool {
        self.readings.len() > 1
    }

    pub fn cell_count(&self) -> usize {
        self.readings[0].reference.states().len().saturating_mul(self.columns.len())
    }

    /// The solution, which the spots of mistakes point into.
    pub fn grid(&self) -> Grid {
        grid::solution(self.readings[0].reference.states(), &self.columns, &self.grammar)
    }

    /// A header and one empty row. For k ≥ 2, which lookaheads occur is part of the answer.
    pub fn blank(&self) -> Grid {
        let header =
            grid::header(&grid::columns(&self.grammar, self.class.k, self.with_goto, &[]), &self.grammar);
        let empty = vec![String::new(); header.len()];
        Grid::of([header, empty])
    }

    pub fn mark(&self, answer: &LrAnswer, earlier: &Earlier) -> Marked {
        let Cheapest { best, floor } = self.cheapest_reading(answer);
        let Some(((written, right), matching)) = best else {
            return Marked::for_review(0, wording::too_large(answer.rows.len()));
        };
        let mut marked = match matching.cost {
            Cost::ZERO => Marked::right(),
            _ => self.mark_faults(&written, right, &matching, floor, earlier),
        };
        marked.notes.extend(written.scheme.note(&self.grammar));
        marked.carries = self.hand_on(&written, right, &matching);
        marked.carries.extend(written.scheme.carry(&self.grammar));
        marked
    }

    /// Tries each numbering of the rules, each way to accept and each reading of the sets.
    fn cheapest_reading<'a>(&self, answer: &'a LrAnswer) -> Cheapest<(Rc<Written<'a>>, &Right)> {
        let mut cheapest = Cheapest::new();
        let mut tried: Vec<Rc<Written>> = Vec::new();
        for scheme in Scheme::candidates(&answer.numbering, &self.grammar) {
            let literal = Written::new(answer, scheme, &self.grammar, self.class.k, self.with_goto);
            for written in literal.with_end_state_folded().into_iter().chain([literal]).map(Rc::new) {
                if tried.iter().any(|known| known.rows == written.rows) {
                    continue;
                }
                for right in &self.readings {
                    let effort = Effort::FULL.beating(cheapest.cost());
                    cheapest.offer(
                        (Rc::clone(&written), right),
                        right.reference.match_states(&written.rows, effort),
                    );
                    if cheapest.is_faultless() {
                        return cheapest;
                    }
                }
                tried.push(written);
            }
        }
        cheapest
    }

    /// An equally cheap matching that agrees with the labels of an earlier answer with the same states.
    fn by_labels(&self, written: &Written, right: &Right, cost: Cost, earlier: &Earlier) -> Option<Matching> {
        let shares_states =
            |class| class == self.class || !has_split_states(class) && !has_split_states(self.class);
        let (_, own) = earlier.all::<OwnStates>().find(|(_, own)| shares_states(own.class))?;
        let places: FxHashMap<_, _> =
            own.labels.iter().map(|text| label::key(text)).zip(&own.matched).collect();
        let image = |row: &LrAnswerRow| places.get(&label::key(&row.label))?.map(StateId::index);
        let hint: Vec<_> = written.answer.rows.iter().map(image).collect();
        let outcome =
            right.reference.match_states(&written.rows, Effort { hint: Some(&hint), ..Effort::LIGHT });
        outcome.best.filter(|matching| matching.cost == cost)
    }

    fn mark_faults(
        &self,
        written: &Written,
        right: &Right,
        matching: &Matching,
        floor: usize,
        earlier: &Earlier,
    ) -> Marked {
        let (cost, size) = (matching.cost.entries(), right.reference.size());
        let mut judgement = self.judge(written, right, matching, earlier);
        // Labels may choose the wording but never the score, which a tie could move where work is carried.
        let by_labels = judgement
            .bases
            .is_empty()
            .then(|| self.by_labels(written, right, matching.cost, earlier))
            .flatten();
        let matching = by_labels.as_ref().unwrap_or(matching);
        if by_labels.is_some() {
            judgement = self.judge(written, right, matching, &Earlier::default());
        }
        let mut marked = Marked { credit: Credit::of(cost, size), ..Marked::default() };
        credit_what_is_carried(&mut marked, written, &judgement, size);

        let namesakes = right.reference.namesakes(&written.rows, &matching.images);
        let findings = Findings {
            question: self,
            right,
            written,
            images: &matching.images,
            namesakes,
            judgement: &judgement,
        };
        marked.mistakes = findings.mistakes();
        marked.exhibits.push(Exhibit::own("Your table", Figure::Table(exhibit::draw(&findings))));
        if marked.mistakes.is_empty() {
            return marked;
        }
        let own_doubts = judgement
            .bases
            .iter()
            .map(|basis| wording::doubt(basis.matching.cost.entries(), basis.floor, basis.reference.size()));
        marked.review.extend(own_doubts.fold(wording::doubt(cost, floor, size), Option::or));
        marked.diagnoses = self.diagnose(written, right, matching, &judgement);
        if let Some((note, run)) = self.with_goto.then(|| mishandled::find(&findings)).flatten() {
            marked.notes.push(note);
            marked.exhibits.push(run);
        }
        marked
    }

    fn hand_on(&self, written: &Written, right: &Right, matching: &Matching) -> Vec<Carry> {
        let images = &matching.images[..written.rows.len()];
        let states = OwnStates {
            class: self.class,
            labels: written.answer.rows.iter().map(|row| row.label.clone()).collect(),
            matched: images.iter().map(|image| image.map(StateId::new)).collect(),
        };
        let start = images.iter().position(|&image| image == Some(0)).map(StateId::new);
        let table = OwnTable {
            class: self.class,
            cells: OwnCells::Lr { table: cells::to_table(&written.rows), states: states.clone(), start },
            is_right: matching.cost == Cost::ZERO,
            own_size: written.size(),
            real_size: right.reference.size(),
        };
        vec![Rc::new(states), Rc::new(table)]
    }
}

fn credit_what_is_carried(marked: &mut Marked, written: &Written, judgement: &Judgement, size: usize) {
    let Some(own_size) = judgement.bases.iter().map(|basis| basis.reference.size()).min() else { return };
    let spoilt = judgement.charged.iter().map(|(fault, cost)| match *fault {
        Fault::Entry { state, key } => usize::from(written.cell(state, key).is_some()),
        Fault::Surplus(_) => *cost,
        Fault::Twice { .. } | Fault::Missing(_) => 0,
    });
    // Cells that are excused for being blank earn nothing, or a blank table would.
    let sound = written.size().saturating_sub(spoilt.sum());
    let followed = if sound == 0 {
        Credit::default()
    } else {
        Credit::of(judgement.cost(), size.min(sound + judgement.cost()))
    };
    marked.credit = Credit::carried(marked.credit, followed, own_size, size);

    let sources: Vec<_> = judgement.bases.iter().map(|basis| basis.source.as_str()).collect();
    let what = wording::carried_places(&judgement.carried, &written.labels);
    let what = format!("{what} that differ from the right table only because of {}", sources.join(" and "));
    marked.notes.extend(wording::carried_notes(&what, marked.credit, own_size));
}
