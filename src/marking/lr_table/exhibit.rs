//! The student's table in their own order, with what is wrong, missing and carried.

use rustc_hash::FxHashMap;

use super::cells::Fault;
use super::findings::Findings;
use super::grid;
use crate::marking::exhibit::{Piece, Table};
use crate::notation::answers::Column;

/// Mistake i is the charged fault i.
pub(super) fn draw(findings: &Findings) -> Table {
    let answer = findings.written.answer;
    let mut sheet = Sheet { columns: Vec::new(), places: FxHashMap::default(), rows: Vec::new() };
    answer.columns.iter().for_each(|&column| _ = sheet.place(column));
    for (state, row) in answer.rows.iter().enumerate() {
        sheet.rows.push(vec![Piece::plain(&row.label)]);
        row.cells.iter().for_each(|cell| sheet.cell(state, cell.column).text.clone_from(&cell.text));
    }
    for (mistake, (fault, _)) in findings.judgement.charged.iter().enumerate() {
        sheet.mark(findings, fault, Some(mistake));
    }
    findings.judgement.carried.iter().for_each(|fault| sheet.mark(findings, fault, None));
    sheet.rows.iter_mut().for_each(|row| row.resize(sheet.columns.len() + 1, Piece::default()));
    Table { header: grid::header(&sheet.columns, findings.grammar()), rows: sheet.rows }
}

/// Grows by the rows and columns that the student left out.
struct Sheet {
    columns: Vec<Column>,
    places: FxHashMap<Column, usize>,
    rows: Vec<Vec<Piece>>,
}

impl Sheet {
    fn place(&mut self, column: Column) -> usize {
        *self.places.entry(column).or_insert_with(|| {
            self.columns.push(column);
            self.columns.len()
        })
    }

    fn cell(&mut self, row: usize, column: Column) -> &mut Piece {
        let place = self.place(column);
        let row = &mut self.rows[row];
        row.resize(row.len().max(place + 1), Piece::default());
        &mut row[place]
    }

    /// A fault without a mistake is carried.
    fn mark(&mut self, findings: &Findings, fault: &Fault, mistake: Option<usize>) {
        let judge = |piece: &mut Piece, expected| piece.judge(mistake, expected);
        let given = findings.written.rows.len();
        match *fault {
            Fault::Entry { state, key } if state < given => {
                let wanted = findings.wanted(state, key).map(|(_, text)| text);
                judge(self.cell(state, key), Some(wanted.unwrap_or_default()));
            }
            Fault::Twice { state, .. } | Fault::Surplus(state) if state < given => {
                judge(&mut self.rows[state][0], None)
            }
            Fault::Missing(state) if mistake.is_some() => {
                let row = findings.namesakes[state].filter(|&row| row < given).unwrap_or_else(|| {
                    self.rows.push(vec![Piece::default()]);
                    judge(
                        &mut self.rows.last_mut().expect("a row was just added")[0],
                        Some(findings.label(state)),
                    );
                    self.rows.len() - 1
                });
                for entry in &findings.right.reference.states()[state] {
                    judge(self.cell(row, entry.key), Some(findings.show(entry)));
                }
            }
            _ => {}
        }
    }
}
