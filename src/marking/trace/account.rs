//! From the cheapest account of a trace to its marks.

use super::path::{Event, Fault, Path};
use super::search::Search;
use crate::analysis::run::Configuration;
use crate::marking::credit::Credit;
use crate::marking::exhibit::{Exhibit, Figure, Table};
use crate::marking::numbering::Scheme;
use crate::marking::{Marked, Note};
use crate::notation::answers::Doubt;

/// The cheapest account of an answer on one table.
pub(super) struct Account<'a> {
    pub search: Search<'a>,
    pub path: Path<'a>,
}

impl Account<'_> {
    pub fn beats(&self, other: &Self) -> bool {
        self.path.rank() < other.path.rank()
    }

    /// Steps that follow from a slip are paid in full unless the slip made the run under half as long.
    pub fn credit(&self) -> Credit {
        let (path, size) = (&self.path, self.search.size);
        if !path.astray || path.cost == 0 {
            return Credit::of(path.cost, size);
        }
        let followed = Credit::of(path.cost, size.min(path.steps));
        let plain = Credit::of(size.saturating_sub(path.sound).max(path.cost), size);
        Credit::carried(plain, followed, path.steps, size)
    }

    /// With one rule number, another numbering cannot be told from a wrong rule.
    fn numbering_doubt(&self) -> Option<Doubt> {
        let answer = self.search.answer;
        let mut numbers = answer.moves().filter(|own| own.has_number());
        let first = numbers.next()?;
        let is_shifted = matches!(self.search.convention.scheme, Scheme::Shifted(by) if by != 0);
        let cause =
            "the one rule number is right only if the rules are numbered otherwise; write the rule out";
        (is_shifted && numbers.all(|own| own == first)).then(|| Doubt::new(answer.rows[0].line, cause))
    }

    /// A column that is wrong nearly throughout more likely shows something else than so many slips.
    fn column_doubt(&self) -> Option<Doubt> {
        let answer = self.search.answer;
        let mut counts = vec![0; answer.header.len()];
        for trail in self.path.events() {
            if let Event::Fault { fault: Fault::Cells(columns), .. } = &trail.event {
                columns.iter().for_each(|&column| counts[column] += 1);
            }
        }
        let column = counts.iter().position(|&count| count > 3 && 2 * count > answer.rows.len())?;
        let title = answer.header[column].to_lowercase();
        let cause = format!(
            "column {}, read as the {title}, disagrees with the parser in most rows; check what it is meant to show",
            column + 1
        );
        Some(Doubt::new(answer.rows[0].line, cause))
    }

    pub fn marked(&self, off_run: impl Fn(&Configuration) -> bool) -> Marked {
        let mut marked = Marked { credit: self.credit(), ..Marked::default() };
        marked.notes.extend(self.search.convention.scheme.note(self.search.machine.grammar));
        marked.review.extend(self.numbering_doubt().into_iter().chain(self.column_doubt()));
        if self.path.cost > 0 {
            let (mistakes, table) = self.search.report(&self.path, off_run);
            marked.mistakes = mistakes;
            marked.exhibits.push(exhibit(table));
        }
        if self.path.events().iter().any(|trail| matches!(trail.event, Event::Carried)) {
            marked.notes.push(Note::carried("the later rows", "an earlier slip in the trace", marked.credit));
        }
        marked
    }
}

pub(super) fn exhibit(table: Table) -> Exhibit {
    Exhibit::own("Your trace", Figure::Table(table))
}
