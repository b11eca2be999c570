//! An order of the student's states that depends on what they hold, never on their labels or places.
//!
//! The search sees the states only in this order, so even one that runs out of steps gives every
//! renumbering of an answer the same mark.

use super::shape::Shape;

/// Bounds the work on an answer that is one long chain, or many copies of one thing.
const MAX_ROUNDS: usize = 200;

/// The rows by their colours under colour refinement (the one-dimensional Weisfeiler–Leman algorithm).
pub(super) fn order(rows: &[Shape]) -> Vec<usize> {
    let content = |row: &Shape| {
        let slots =
            row.slots.iter().map(|slot| mix(mix(slot.key.into(), slot.value.into()), slot.role as u64));
        slots.fold(0, u64::wrapping_add)
    };
    let mut colours: Vec<u64> = rows.iter().map(content).collect();
    let mut is_linked = vec![false; rows.len()];
    for (row, shape) in rows.iter().enumerate() {
        for target in shape.targets() {
            (is_linked[row], is_linked[target]) = (true, true);
        }
    }
    let mut order: Vec<usize> = (0..rows.len()).collect();
    let mut previous_ties = usize::MAX;
    for _ in 0..MAX_ROUNDS {
        colours = refined(rows, &colours);
        order.sort_unstable_by_key(|&row| (colours[row], row));
        let ties = order.windows(2).filter(|pair| is_linked[pair[0]] && colours[pair[0]] == colours[pair[1]]);
        let Some(first) = ties.clone().next() else { break };
        let count = ties.count();
        // Rows that refinement cannot tell apart are all but always symmetric, so any one may go first.
        if count == previous_ties {
            colours[first[0]] = mix(colours[first[0]], 1);
        }
        previous_ties = count;
    }
    order
}

/// The rows in the given order, with their targets renumbered.
pub(super) fn reordered(mut rows: Vec<Shape>, order: &[usize]) -> Vec<Shape> {
    let mut places = vec![0; order.len()];
    order.iter().enumerate().for_each(|(place, &row)| places[row] = place);
    for slot in rows.iter_mut().flat_map(|row| &mut row.slots) {
        slot.target = slot.target.map(|target| places[target]);
    }
    order.iter().map(|&row| std::mem::take(&mut rows[row])).collect()
}

fn refined(rows: &[Shape], colours: &[u64]) -> Vec<u64> {
    let mut next: Vec<u64> = colours.iter().map(|&colour| mix(colour, 0)).collect();
    for (row, shape) in rows.iter().enumerate() {
        for slot in &shape.slots {
            let Some(target) = slot.target else { continue };
            let key = u64::from(slot.key) << 1;
            next[row] = next[row].wrapping_add(mix(colours[target], key + 2));
            next[target] = next[target].wrapping_add(mix(colours[row], key + 3));
        }
    }
    next
}

/// The finaliser of SplitMix64, which gives the same colours on every platform.
fn mix(left: u64, right: u64) -> u64 {
    let mut bits = left.wrapping_add(right.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15));
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}
