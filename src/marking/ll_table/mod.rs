//! Marks an LL table, cell by cell.

mod flaws;
mod run;

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use std::sync::{Arc, OnceLock};

use self::flaws::FlawedTable;
use super::carry::{Earlier, OwnCells, OwnSets, OwnTable};
use super::credit::Credit;
use super::exhibit::{Exhibit, Figure, Piece, Standing, Table};
use super::numbering::Scheme;
use super::sets::MAX_REASONS;
use super::sets::wording::Wording;
use super::{Marked, Mistake, Note};
use crate::analysis::class::Class;
use crate::analysis::ll_table::LlTable;
use crate::analysis::lookahead::Lookahead;
use crate::analysis::sets::{Reading, Sets};
use crate::analysis::{Budget, TooLarge};
use crate::grammar::{Grammar, NonterminalId, RuleId};
use crate::notation::answers::{LlAnswer, LlCell, RuleRef};
use crate::notation::passage::Grid;

type Place = (NonterminalId, Lookahead);

pub(crate) struct LlTableReference {
    grammar: Arc<Grammar>,
    class: Class,
    /// The usual reading first. A second is kept only if it differs.
    readings: Vec<(Sets, LlTable)>,
    columns: Vec<Lookahead>,
    flawed: OnceLock<Vec<FlawedTable>>,
}

/// An answer under one reading of the grammar and one numbering of its rules.
struct Attempt<'a> {
    sets: &'a Sets,
    right: &'a LlTable,
    scheme: Scheme<'a>,
    own: LlTable,
    wrong: BTreeSet<Place>,
    carried: BTreeSet<Place>,
}

impl LlTableReference {
    pub fn new(grammar: Arc<Grammar>, class: Class, budget: &Budget) -> Result<Self, TooLarge> {
        let mut readings = Vec::new();
        for &reading in Reading::all_for(&grammar) {
            let sets = Sets::new(&grammar, class.k, reading, budget)?;
            let table = LlTable::new(&grammar, &sets, budget)?;
            readings.push((sets, table));
        }
        readings.dedup_by(|one, other| one.1 == other.1);
        let mut columns: Vec<_> = match class.k {
            1 => grammar.terminals_and_end().map(Lookahead::single).collect(),
            _ => readings[0].1.cells.keys().map(|&(_, column)| column).collect(),
        };
        columns.sort_by_key(Lookahead::display_order);
        columns.dedup();
        Ok(Self { grammar, class, readings, columns, flawed: OnceLock::new() })
    }

    pub fn has_two_readings(&self) -> bool {
        self.readings.len() > 1
    }

    pub fn cell_count(&self) -> usize {
        self.grammar.nonterminal_count().saturating_mul(self.columns.len())
    }

    pub fn grid(&self) -> Grid {
        let rows: Vec<_> = self.grammar.nonterminals().collect();
        self.laid_out(&rows, &self.columns, |(row, column)| {
            self.show_rules(self.readings[0].1.cell(row, column), "\n")
        })
    }

    /// For k ≥ 2, the columns that are needed are part of the answer.
    pub fn blank(&self) -> Grid {
        let rows: Vec<_> = self.grammar.nonterminals().collect();
        let unnamed = |mut grid: Grid| {
            grid.rows.iter_mut().for_each(|row| row.cells.resize(3, String::new()));
            grid
        };
        match self.class.k {
            0 | 1 => self.laid_out(&rows, &self.columns, |_| String::new()),
            _ => unnamed(self.laid_out(&rows, &[], |_| String::new())),
        }
    }

    pub fn as_grid(&self, answer: &LlAnswer) -> Grid {
        let scheme = self.best_attempt(answer, None).scheme;
        let show = |rule: &RuleRef| match scheme.rule(rule, &self.grammar) {
            Some(id) => self.grammar.show_rule(id),
            None => rule.show(&self.grammar),
        };
        let cells = by_place(answer);
        let text =
            |place| cells.get(&place).map(|cell| cell.rules.iter().map(show).collect::<Vec<_>>().join("\n"));
        self.laid_out(&answer.rows, &answer.columns, |place| text(place).unwrap_or_default())
    }

    pub fn mark(&self, answer: &LlAnswer, earlier: &Earlier) -> Marked {
        let own_sets = OwnSets::merged(earlier, &self.readings[0].0);
        let followed = own_sets.as_ref().and_then(|(_, own)| own.ll_table(&self.grammar));
        let attempt = self.best_attempt(answer, followed.as_ref());
        let size = attempt.right.cells.len();
        let plain = Credit::of(attempt.wrong.len() + attempt.carried.len(), size);
        let mut marked = Marked { credit: plain, ..Marked::default() };
        marked.notes.extend(attempt.scheme.note(&self.grammar));
        marked.carries.extend(attempt.scheme.carry(&self.grammar));
        if let (Some((id, _)), Some(followed), 1..) = (&own_sets, &followed, attempt.carried.len()) {
            marked.credit =
                Credit::carried(plain, Credit::of(attempt.wrong.len(), size), followed.cells.len(), size);
            let cells = if attempt.carried.len() == 1 {
                "one cell".to_owned()
            } else {
                format!("{} cells", attempt.carried.len())
            };
            marked.notes.push(Note::carried(&cells, &format!("your sets in question {id}"), marked.credit));
        }
        if !plain.is_full() {
            self.list_mistakes(answer, &attempt, &mut marked);
        }
        if !attempt.wrong.is_empty() {
            let flawed = self.flawed.get_or_init(|| flaws::tables(&self.grammar, &self.readings[0].0));
            marked.diagnoses = flaws::diagnose(flawed, attempt.right, &attempt.own, &attempt.wrong);
            run::add_mishandled_input(&self.grammar, attempt.sets, attempt.right, &attempt.own, &mut marked);
        }
        marked.carries.push(Rc::new(OwnTable {
            class: self.class,
            is_right: plain.is_full(),
            own_size: attempt.own.cells.len(),
            real_size: size,
            cells: OwnCells::Ll(attempt.own),
        }));
        marked
    }

    fn best_attempt<'a>(&'a self, answer: &'a LlAnswer, followed: Option<&LlTable>) -> Attempt<'a> {
        let schemes = Scheme::candidates(&answer.numbering, &self.grammar);
        let mut best = self.attempt(answer, &self.readings[0], schemes[0], followed);
        let others =
            self.readings.iter().flat_map(|reading| schemes.iter().map(move |&scheme| (reading, scheme)));
        for (reading, scheme) in others.skip(1) {
            let cost = |attempt: &Attempt| (attempt.wrong.len(), attempt.carried.len());
            if cost(&best) > (0, 0) {
                best = std::cmp::min_by_key(best, self.attempt(answer, reading, scheme, followed), cost);
            }
        }
        best
    }

    fn attempt<'a>(
        &self,
        answer: &LlAnswer,
        (sets, right): &'a (Sets, LlTable),
        scheme: Scheme<'a>,
        followed: Option<&LlTable>,
    ) -> Attempt<'a> {
        let goal = self.grammar.goal();
        let mut own = LlTable::default();
        let mut wrong = BTreeSet::new();
        for cell in
            answer.cells.iter().filter(|cell| cell.row != goal || self.grammar.conventions().augmented)
        {
            let mut rules: Vec<_> =
                cell.rules.iter().filter_map(|rule| scheme.rule(rule, &self.grammar)).collect();
            if rules.len() < cell.rules.len() {
                wrong.insert((cell.row, cell.column));
            }
            rules.sort_unstable();
            rules.dedup();
            own.cells.insert((cell.row, cell.column), rules);
        }
        // The start rule's own row is optional, unless it is the whole table.
        if !own.cells.is_empty() && own.cells.keys().all(|&(row, _)| row != goal) {
            own.cells.extend(
                right
                    .cells
                    .iter()
                    .filter(|((row, _), _)| *row == goal)
                    .map(|(&place, rules)| (place, rules.clone())),
            );
        }
        let mut carried = BTreeSet::new();
        for &(row, column) in own.cells.keys().chain(right.cells.keys()) {
            let rules = own.cell(row, column);
            if rules != right.cell(row, column) && !wrong.contains(&(row, column)) {
                let follows =
                    !own.cells.is_empty() && followed.is_some_and(|table| table.cell(row, column) == rules);
                if follows { &mut carried } else { &mut wrong }.insert((row, column));
            }
        }
        Attempt { sets, right, scheme, own, wrong, carried }
    }

    /// In the student's own order of rows and columns, with those that they lack at the end.
    fn list_mistakes(&self, answer: &LlAnswer, attempt: &Attempt, marked: &mut Marked) {
        let (mut rows, mut columns) = (answer.rows.clone(), answer.columns.clone());
        for (row, column) in attempt.wrong.iter().chain(&attempt.carried) {
            rows.extend(Some(row).filter(|row| !rows.contains(row)));
            columns.extend(Some(column).filter(|column| !columns.contains(column)));
        }
        let cells = by_place(answer);
        let by_number =
            answer.cells.iter().flat_map(|cell| &cell.rules).any(|rule| matches!(rule, RuleRef::Number(_)));
        let mut table = Table { header: self.header(&columns), rows: Vec::new() };
        for &row in &rows {
            let mut pieces = vec![Piece::plain(self.grammar.name(row))];
            for &column in &columns {
                let cell = cells.get(&(row, column)).copied();
                let mut piece =
                    Piece::plain(cell.map(|cell| cell.text.replace('\n', ", ")).unwrap_or_default());
                if attempt.wrong.contains(&(row, column)) {
                    piece.standing = if cell.is_some() { Standing::Wrong } else { Standing::Missing };
                    piece.mistakes.push(marked.mistakes.len());
                    let line = cell
                        .or_else(|| answer.cells.iter().find(|cell| cell.row == row))
                        .map_or(0, |cell| cell.line);
                    let explain = marked.mistakes.len() < MAX_REASONS;
                    marked.mistakes.push(
                        self.mistake(attempt, (row, column), cell.map(|_| &piece.text), explain).at(line),
                    );
                } else if attempt.carried.contains(&(row, column)) {
                    piece.standing = Standing::Carried;
                }
                if piece.standing != Standing::Plain {
                    let rules = attempt.right.cell(row, column);
                    let number = |&rule| {
                        Some(attempt.scheme.number(rule, &self.grammar).filter(|_| by_number)?.to_string())
                    };
                    let numbers: Option<Vec<_>> = rules.iter().map(number).collect();
                    piece.expected = Some(
                        numbers.map_or_else(|| self.show_rules(rules, ", "), |numbers| numbers.join(", ")),
                    );
                }
                pieces.push(piece);
            }
            table.rows.push(pieces);
        }
        // For k ≥ 2, a column that the student lacks is itself part of the answer.
        let reveals = self.class.k > 1 && columns.len() > answer.columns.len();
        marked.exhibits.push(Exhibit { reveals, ..Exhibit::own("Your table", Figure::Table(table)) });
    }

    fn mistake(
        &self,
        attempt: &Attempt,
        (row, column): Place,
        written: Option<&String>,
        explain: bool,
    ) -> Mistake {
        let (own, right) = (attempt.own.cell(row, column), attempt.right.cell(row, column));
        let place = format!("Row {}, column `{}`", self.grammar.name(row), column.show(&self.grammar));
        let wanted = self.show_rules(right, " and ");
        let lacking = right.iter().find(|rule| !own.contains(rule));
        let surplus = own.iter().find(|rule| !right.contains(rule));
        let (code, message) = match written {
            None => ("missing-rule", format!("{place} is blank, but should hold {wanted}.")),
            Some(text) if right.is_empty() => {
                ("extra-rule", format!("{place} holds `{text}`, but should be blank."))
            }
            Some(text) => ("wrong-rule", format!("{place} holds `{text}`, but should hold {wanted}.")),
        };
        let vague = if self.class.k > 1 && written.is_none() {
            format!("Row {}", self.grammar.name(row))
        } else {
            place
        };
        let hint = format!(
            "{vague}: a rule A → α stands under each lookahead in FIRST(α FOLLOW(A)), and nowhere else."
        );
        let wording = Wording { grammar: &self.grammar, sets: attempt.sets };
        let reason = match (lacking, surplus) {
            _ if !explain => None,
            (Some(&rule), _) => wording.why_predicted(rule, column),
            (None, Some(&rule)) if self.grammar.rule(rule).head != row => {
                Some(format!("{} is not a rule of {}.", self.grammar.show_rule(rule), self.grammar.name(row)))
            }
            (None, Some(&rule)) => Some(wording.why_not_predicted(rule, column)),
            (None, None) => Some("The grammar has no such rule.".to_owned()),
        };
        let spot =
            self.columns.iter().position(|&known| known == column).map(|index| (row.index() + 1, index + 1));
        Mistake { spot, ..Mistake::new(code, message, hint).because(reason) }
    }

    fn show_rules(&self, rules: &[RuleId], separator: &str) -> String {
        rules.iter().map(|&rule| self.grammar.show_rule(rule)).collect::<Vec<_>>().join(separator)
    }

    fn header(&self, columns: &[Lookahead]) -> Vec<String> {
        [String::new()].into_iter().chain(columns.iter().map(|column| column.show(&self.grammar))).collect()
    }

    fn laid_out(
        &self,
        rows: &[NonterminalId],
        columns: &[Lookahead],
        text: impl Fn(Place) -> String,
    ) -> Grid {
        let row = |&row: &NonterminalId| {
            [self.grammar.name(row).to_owned()]
                .into_iter()
                .chain(columns.iter().map(|&column| text((row, column))))
                .collect()
        };
        Grid::of([self.header(columns)].into_iter().chain(rows.iter().map(row)))
    }
}

fn by_place(answer: &LlAnswer) -> BTreeMap<Place, &LlCell> {
    answer.cells.iter().map(|cell| ((cell.row, cell.column), cell)).collect()
}
