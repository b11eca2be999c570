//! Lagrange multipliers, by which the bound sees the targets of rows that are still open.
//!
//! An entry that should point at the column `right` is wrong if its row is matched to a column that asks
//! for that (z), `right` is taken (y), and its own target does not stand for `right` (not x). So for any
//! price from nothing to a whole slip, it costs at least price × (z + y − 1 − x), which is a sum over rows
//! and columns. The subgradient method looks for the prices that give the highest bound.

use super::problem::{Problem, SLIP};

/// Prices are whole multiples of this, so that all arithmetic is exact.
const UNIT: i64 = SLIP / 1024;

#[derive(Clone, Debug)]
pub(super) struct Link {
    value: u32,
    pub target: usize,
    pub right: usize,
    pub price: i64,
    /// The columns that ask for it.
    askers: Vec<usize>,
    slope: i64,
}

pub(super) struct Prices {
    width: usize,
    /// By row.
    links: Vec<Vec<Link>>,
    /// By row and column: the prices of the links that the pair asks for. Empty until a price is set.
    surcharges: Vec<i64>,
}

impl Prices {
    pub fn new(rows: usize, columns: usize) -> Self {
        Self { width: columns, links: vec![Vec::new(); rows], surcharges: Vec::new() }
    }

    pub fn of(&self, row: usize) -> &[Link] {
        &self.links[row]
    }

    pub fn surcharge(&self, row: usize, column: usize) -> i64 {
        self.surcharges.get(row * self.width + column).copied().unwrap_or(0)
    }

    /// One step of Polyak's rule from the relaxation's solution. Gives the steps that it took.
    pub fn adjust(
        &mut self,
        problem: &Problem,
        images: &[Option<usize>],
        is_taken: &[bool],
        rise: i64,
    ) -> usize {
        self.surcharges.resize(self.links.len() * self.width, 0);
        let mut steps = self.add_broken_links(problem, images, is_taken);
        let mut norm = 0;
        for (links, image) in self.links.iter_mut().zip(images) {
            for link in links {
                let is_asked = image.is_some_and(|column| link.askers.contains(&column));
                let is_met = images[link.target] == Some(link.right);
                let slope = i64::from(is_asked) + i64::from(is_taken[link.right]) - 1 - i64::from(is_met);
                link.slope = if link.price == if slope > 0 { SLIP } else { 0 } { 0 } else { slope };
                norm += link.slope * link.slope;
                steps += 6 + link.askers.len();
            }
        }
        let stride = (rise / norm.max(1) / UNIT).clamp(1, SLIP / UNIT) * UNIT;
        for (row, links) in self.links.iter_mut().enumerate() {
            for link in links.iter_mut().filter(|link| link.slope != 0) {
                let change = (link.price + stride * link.slope).clamp(0, SLIP) - link.price;
                link.price += change;
                link.askers.iter().for_each(|&column| self.surcharges[row * self.width + column] += change);
            }
        }
        steps
    }

    fn add_broken_links(&mut self, problem: &Problem, images: &[Option<usize>], is_taken: &[bool]) -> usize {
        let mut steps = 0;
        for (row, (links, image)) in self.links.iter_mut().zip(images).enumerate() {
            let asked_by = |column: usize| problem.rows[row].valued_links(&problem.columns[column]);
            for (value, target, right) in image.iter().flat_map(|&column| asked_by(column)) {
                let is_broken = is_taken[right] && images[target] != Some(right);
                if is_broken && !links.iter().any(|link| (link.value, link.right) == (value, right)) {
                    let asks = |&column: &usize| asked_by(column).any(|link| link == (value, target, right));
                    let askers = (0..self.width).filter(asks).collect();
                    links.push(Link { value, target, right, price: 0, askers, slope: 0 });
                    steps += self.width * problem.rows[row].weight;
                }
            }
        }
        steps
    }
}
