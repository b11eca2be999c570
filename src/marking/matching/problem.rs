//! The cost of a matching. The student's states are rows here, and the reference's are columns.

use super::Role;
use super::shape::Shape;

/// Entries, then mistakes, then unmatched states, packed so that they add and compare as one number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Cost(pub(super) i64);

const ENTRY: i64 = 1 << 40;
const MISTAKE: i64 = 1 << 20;

/// One wrong entry, or one more copy of a state.
pub(super) const SLIP: i64 = ENTRY + MISTAKE;

/// Above every real cost, with room to add a few.
pub(super) const NEVER: i64 = 1 << 60;

impl Cost {
    pub const ZERO: Self = Self(0);
    pub(super) const UNBOUNDED: Self = Self(NEVER);

    /// No matching that costs this many entries is cheaper.
    pub fn floor(entries: usize) -> Self {
        Self(entries as i64 * ENTRY)
    }

    pub fn entries(self) -> usize {
        (self.0.max(0) / ENTRY) as usize
    }

    #[cfg(test)]
    pub fn mistakes(self) -> usize {
        (self.0 % ENTRY / MISTAKE) as usize
    }
}

/// A cost that every matching of fewer entries is under, whatever its mistakes.
pub(super) fn under_entries(entries: usize) -> i64 {
    (entries as i64 - 1) * SLIP + MISTAKE
}

/// The fewest entries that a matching can cost if it costs at least `bound`.
pub(super) fn fewest_entries(bound: i64) -> usize {
    if bound < MISTAKE { 0 } else { ((bound - MISTAKE) / SLIP) as usize + 1 }
}

/// What a state costs that is left out, or is one too many.
pub(super) fn unmatched(state: &Shape) -> i64 {
    if state.weight == 0 { 0 } else { state.weight as i64 * ENTRY + MISTAKE + 1 }
}

/// A column that has a given key.
#[derive(Clone, Copy, Debug)]
pub(super) struct Holder {
    pub state: usize,
    pub value: u32,
    pub role: Role,
}

/// What a row and a column have in common.
#[derive(Clone, Copy, Default)]
struct Overlap {
    saved: u32,
    items: u32,
    required_items: u32,
}

pub(super) struct Problem<'a> {
    pub rows: Vec<Shape>,
    pub columns: &'a [Shape],
    /// By row and column: the entries that are wrong wherever their targets are matched.
    differences: Vec<u32>,
}

impl<'a> Problem<'a> {
    pub fn new(rows: Vec<Shape>, columns: &'a [Shape], holders: &[Vec<Holder>]) -> Self {
        let mut differences = Vec::with_capacity(rows.len() * columns.len());
        let mut overlaps = vec![Overlap::default(); columns.len()];
        for row in &rows {
            overlaps.fill(Overlap::default());
            for slot in &row.slots {
                for holder in holders.get(slot.key as usize).into_iter().flatten() {
                    let overlap = &mut overlaps[holder.state];
                    overlap.saved +=
                        u32::from(holder.role != Role::Optional) + u32::from(holder.value == slot.value);
                    overlap.items += u32::from(slot.role == Role::Item);
                    overlap.required_items += u32::from(holder.role == Role::Item);
                }
            }
            differences.extend(columns.iter().zip(&overlaps).map(|(column, overlap)| {
                let miswritten =
                    (row.items as u32 - overlap.items).min(column.items as u32 - overlap.required_items);
                (row.weight + column.weight) as u32 - overlap.saved - miswritten
            }));
        }
        Self { rows, columns, differences }
    }

    pub fn differences(&self, row: usize) -> &[u32] {
        &self.differences[row * self.columns.len()..][..self.columns.len()]
    }

    /// A blank row says nothing, so it can stand only for a state that has nothing to say.
    pub fn allows(&self, row: usize, column: usize) -> bool {
        self.rows[row].weight > 0 || self.columns[column].weight == 0
    }

    /// What a row costs by itself.
    pub fn local(&self, row: usize, image: Option<usize>) -> i64 {
        match image {
            Some(column) => i64::from(self.differences[row * self.columns.len() + column]) * SLIP,
            None => unmatched(&self.rows[row]),
        }
    }

    pub fn links(&self, row: usize, column: usize) -> impl Iterator<Item = (usize, usize)> {
        self.rows[row].links(&self.columns[column])
    }

    /// The cost of a whole matching. `wrong_target` hears of each row once for each such entry.
    pub fn evaluate(&self, images: &[Option<usize>], mut wrong_target: impl FnMut(usize)) -> i64 {
        let mut copies = vec![0_i64; self.columns.len()];
        images.iter().flatten().for_each(|&column| copies[column] += 1);
        let of_column = |(column, &copies)| if copies == 0 { unmatched(column) } else { (copies - 1) * SLIP };
        let mut cost: i64 = self.columns.iter().zip(&copies).map(of_column).sum();
        for (row, &image) in images.iter().enumerate() {
            cost += self.local(row, image);
            for (target, right) in image.into_iter().flat_map(|column| self.links(row, column)) {
                if images[target] != Some(right) && (copies[right] > 0 || self.columns[right].weight == 0) {
                    cost += SLIP;
                    wrong_target(row);
                }
            }
        }
        cost
    }
}
