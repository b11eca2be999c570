//! Whether two grammars have the same rules but for their names, their order and duplicates.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::analysis::transform::{Body, Rules};
use crate::analysis::{Budget, TooLarge};
use crate::grammar::{NonterminalId, Symbol};

/// Partition refinement: nonterminals stay together while their bodies agree class by class.
pub(super) fn holds(one: &Rules, other: &Rules, budget: &Budget) -> Result<bool, TooLarge> {
    let (both, other_start) = one.clone().beside(other, budget)?;
    let mut classes = vec![NonterminalId::new(0); both.count()];
    loop {
        budget.spend(both.size())?;
        let mut first_with = FxHashMap::default();
        let refined = both.ids().map(|id| {
            *first_with.entry((classes[id.index()], renamed(both.bodies(id), &classes))).or_insert(id)
        });
        let refined: Vec<_> = refined.collect();
        let together = refined[both.start.index()] == refined[other_start.index()];
        if !together || refined == classes {
            return Ok(together);
        }
        classes = refined;
    }
}

/// The bodies, with each nonterminal replaced by the one that stands for its class.
pub(super) fn renamed(bodies: &[Body], classes: &[NonterminalId]) -> BTreeSet<Body> {
    let rename = |symbol: &Symbol| symbol.nonterminal().map_or(*symbol, |id| classes[id.index()].into());
    bodies.iter().map(|body| body.iter().map(rename).collect()).collect()
}
