//! Marks a list of all the conflicts. Each is worth two entries: its place, and its type.

use std::sync::Arc;

use super::crowded::{self, Crowded};
use super::{ClassReference, Finding, carried};
use crate::analysis::automaton::StateId;
use crate::analysis::class::{Class, Construction, Family};
use crate::analysis::lookahead::Lookahead;
use crate::analysis::{Budget, TooLarge};
use crate::grammar::{Grammar, NonterminalId, RuleId};
use crate::marking::carry::{Earlier, OwnCells, OwnTable};
use crate::marking::drills::{Tally, best, followed};
use crate::marking::numbering::Scheme;
use crate::marking::{Marked, Mistake};
use crate::notation::answers::{Doubt, ItemCore, VerdictAnswer};
use crate::notation::drills::conflicts::{ConflictType, StatedConflict};
use crate::notation::label;

/// More than anybody would be asked to list.
const MOST_CONFLICTS: usize = 500;

pub(crate) struct ConflictsReference {
    reference: ClassReference,
    /// By reading.
    lists: Vec<Vec<Crowded>>,
}

/// The rows that a stated conflict may mean.
type Rows = Result<Vec<usize>, Finding>;

impl ConflictsReference {
    /// The conflicts of LL(k) are those of its table, which is the strong one.
    pub fn new(grammar: Arc<Grammar>, class: Class, budget: &Budget) -> Result<Self, TooLarge> {
        let class = if class.is_full_ll() { Class { family: Family::StrongLl, ..class } } else { class };
        let reference = ClassReference::new(grammar, class, budget)?;
        let lists =
            reference.readings.iter().map(|reading| crowded::in_construction(&reference, reading, budget));
        Ok(Self { lists: lists.collect::<Result<_, _>>()?, reference })
    }

    pub fn class(&self) -> &ClassReference {
        &self.reference
    }

    pub fn list(&self) -> &[Crowded] {
        &self.lists[0]
    }

    pub fn mark(&self, stated: &[StatedConflict], earlier: &Earlier) -> Marked {
        let stated = &stated[..stated.len().min(4 * self.list().len() + MOST_CONFLICTS)];
        let plain = best(self.reference.readings.iter().zip(&self.lists).map(|(reading, cells)| {
            let why = |place: &VerdictAnswer| match reading {
                Construction::Ll(construction) => self.reference.ll(construction).judge(place),
                Construction::Lr(construction) => self.reference.lr(construction).judge(place, earlier),
            };
            self.against(stated, cells, |place| self.rows(reading, cells, place, earlier), why)
        }));
        if plain.credit.is_full() {
            return plain;
        }
        let from_sets = carried::table_from_sets(&self.reference, earlier);
        let tables = earlier.all::<OwnTable>().chain(from_sets.as_ref().map(|(id, own)| (*id, own)));
        let class = self.reference.class;
        // Precedence clears a table's conflicts, but has no say here.
        let is_resolved = class.lr_method().is_some() && self.reference.grammar.has_precedence();
        let is_same = |own: Class| {
            own.k == class.k && (own.lr_method() == class.lr_method() || own.k == 0 && own.is_inside(class))
        };
        match tables
            .into_iter()
            .find(|(_, own)| is_same(own.class))
            .filter(|(_, own)| !own.is_right && !is_resolved)
        {
            Some((id, own)) => {
                followed(plain, self.against_own(stated, &own.cells), id, [own.own_size, own.real_size])
            }
            None => plain,
        }
    }

    fn rules(&self, place: &VerdictAnswer) -> Vec<Option<RuleId>> {
        let of_item = place
            .items
            .iter()
            .map(|item| if let ItemCore::Known(item) = item.core { Some(item.rule) } else { None });
        place
            .rules
            .iter()
            .map(|rule| Scheme::EXERCISE.rule(rule, &self.reference.grammar))
            .chain(of_item)
            .collect()
    }

    fn ll_rows(&self, place: &VerdictAnswer) -> Vec<usize> {
        let head = || Some(self.reference.grammar.rule((*self.rules(place).first()?)?).head);
        place.nonterminal.or_else(head).map(NonterminalId::index).into_iter().collect()
    }

    fn rows(
        &self,
        reading: &Construction,
        cells: &[Crowded],
        place: &VerdictAnswer,
        earlier: &Earlier,
    ) -> Rows {
        let Construction::Lr(construction) = reading else { return Ok(self.ll_rows(place)) };
        let rules = self.rules(place);
        match self.reference.locate(construction, place, earlier) {
            Some(Err(Finding::Unverified(_))) if !rules.is_empty() => {}
            Some(located) => return located.map(|states| states.into_iter().map(StateId::index).collect()),
            None => {}
        }
        let fits = |cell: &&Crowded| {
            let in_state = || construction.automaton.items(&self.reference.grammar, StateId::new(cell.row));
            let has_items = place
                .items
                .iter()
                .all(|stated| in_state().any(|(item, _)| stated.core == ItemCore::Known(item)));
            has_items
                && rules[..place.rules.len()]
                    .iter()
                    .all(|rule| rule.is_some_and(|rule| cell.rules.contains(&rule)))
        };
        Ok(cells.iter().filter(fits).map(|cell| cell.row).collect())
    }

    fn against_own(&self, stated: &[StatedConflict], own: &OwnCells) -> Marked {
        let (table, states, start) = match (own, &self.reference.readings[0]) {
            (OwnCells::Lr { table, states, start }, _) => (table, states, start),
            (OwnCells::Ll(table), Construction::Ll(right)) => {
                let cells =
                    crowded::in_ll_table(&self.reference.grammar, &right.sets, table, &Budget::for_student());
                let Ok(mut cells) = cells else { return Marked::default() };
                // Only the student knows why a rule stands where it should not.
                for cell in cells.iter_mut().filter(|cell| {
                    self.list().iter().all(|real| (real.row, real.lookahead) != (cell.row, cell.lookahead))
                }) {
                    cell.types = vec![ConflictType::FirstFirst, ConflictType::FirstFollow];
                }
                return self.against(stated, &cells, |place| Ok(self.ll_rows(place)), |_| None);
            }
            (OwnCells::Ll(_), Construction::Lr(_)) => return Marked::default(),
        };
        let cells = crowded::in_lr_table(table, &states.labels, self.reference.class.k);
        let rows = |place: &VerdictAnswer| {
            let by_label = |written: &String| {
                states.labels.iter().position(|own| label::key(own) == label::key(written))
            };
            let by_prefix = || carried::run(table, (*start)?, place.prefix.as_ref()?).map(StateId::index);
            let rules = self.rules(place);
            let by_rules =
                cells.iter().filter(|cell| cell.rules.iter().all(|&rule| rules.contains(&Some(rule))));
            let named = place.state.as_ref().and_then(by_label).or_else(by_prefix);
            Ok(named.map_or_else(|| by_rules.map(|cell| cell.row).collect(), |row| vec![row]))
        };
        self.against(stated, &cells, rows, |_| None)
    }

    fn against(
        &self,
        stated: &[StatedConflict],
        cells: &[Crowded],
        rows: impl Fn(&VerdictAnswer) -> Rows,
        why: impl Fn(&VerdictAnswer) -> Option<Finding>,
    ) -> Marked {
        let mut claims = Vec::new();
        let mut tally = Tally::default();
        for one in stated {
            let rows = match rows(&one.place) {
                Err(Finding::Unverified(doubt)) => {
                    tally.marked.review.push(Doubt { line: one.line, ..doubt });
                    continue;
                }
                rows => rows.unwrap_or_default(),
            };
            let columns = one
                .place
                .lookaheads
                .iter()
                .filter(|_| self.reference.class.k > 0)
                .map(|&column| Some(column));
            let columns: Vec<_> =
                if columns.clone().next().is_some() { columns.collect() } else { vec![None] };
            claims.extend(columns.into_iter().map(|column| (one, rows.clone(), column)));
        }
        claims.sort_by_key(|(_, rows, column)| (column.is_none(), rows.len() > 1));
        let mut is_listed = vec![false; cells.len()];
        for (one, rows, column) in claims {
            let fits = |&index: &usize| {
                rows.contains(&cells[index].row)
                    && column.is_none_or(|column| cells[index].lookahead == Some(column))
            };
            match (0..cells.len()).filter(fits).min_by_key(|&index| is_listed[index]) {
                Some(index) if std::mem::replace(&mut is_listed[index], true) => {}
                Some(index) => self.check(one, column, &cells[index], &mut tally),
                None => {
                    let place =
                        VerdictAnswer { lookaheads: column.into_iter().collect(), ..one.place.clone() };
                    let shown = place.show_place(&self.reference.grammar);
                    let reason = if let Some(Finding::False(why)) = why(&place) {
                        Some(format!("In fact, {why}."))
                    } else {
                        None
                    };
                    let message = format!("There is no conflict at {shown}.");
                    tally.charge(
                        2,
                        Mistake::new("extra-conflict", &message, &message).at(one.line).because(reason),
                    );
                    tally.row(shown, show_types(&one.types), || None);
                }
            }
        }
        for (cell, _) in cells.iter().zip(is_listed).filter(|(_, is_listed)| !is_listed) {
            let (place, kind) = (self.place_of(cell), cell.usual_type());
            let hint = "A conflict is left out. Look for every cell of the table with more than one entry.";
            let message = format!("The {kind} conflict at {place} is left out.");
            tally.charge(2, Mistake::new("missing-conflict", message, hint).because(cell.reason()));
            tally.missing_row(place, kind);
        }
        tally.finish(2 * cells.len(), "Your conflicts", ["place", "type"])
    }

    fn place_of(&self, cell: &Crowded) -> String {
        let on = cell.lookahead.map(|column| format!(" on `{}`", column.show(&self.reference.grammar)));
        format!("`{}`{}", cell.name, on.unwrap_or_default())
    }

    fn check(&self, stated: &StatedConflict, column: Option<Lookahead>, cell: &Crowded, tally: &mut Tally) {
        let written = VerdictAnswer { lookaheads: column.into_iter().collect(), ..stated.place.clone() };
        let (shown, line) = (written.show_place(&self.reference.grammar), stated.line);
        if column.is_none() && cell.lookahead.is_some() {
            let message = format!("The conflict needs its lookahead: it is at {}.", self.place_of(cell));
            tally.charge(
                1,
                Mistake::new(
                    "missing-lookahead",
                    message,
                    format!("Give the lookahead of the conflict at {shown}."),
                )
                .at(line),
            );
        }
        let usual = cell.usual_type();
        if stated.types.is_empty() || stated.types.iter().any(|one| !cell.types.contains(one)) {
            let code = if stated.types.is_empty() { "missing-type" } else { "wrong-type" };
            let hint =
                format!("For the type of the conflict at {shown}, see why each entry is in that cell.");
            tally.charge(
                1,
                Mistake::new(code, format!("The conflict at {shown} is {usual}."), hint)
                    .at(line)
                    .because(cell.reason()),
            );
        }
        tally.row(shown, show_types(&stated.types), || Some(usual));
    }
}

pub(crate) fn show_types(types: &[ConflictType]) -> String {
    types.iter().map(ConflictType::to_string).collect::<Vec<_>>().join(" and ")
}
