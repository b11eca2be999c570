//! One file for each kind of question, joining its keys, reference, blank form, reading and marking.

mod automaton;
mod choice;
mod classify;
mod conflicts;
mod cyk;
mod derivation;
mod design;
mod given;
mod items;
mod lookaheads;
mod manual;
mod model;
mod registers;
mod regular;
mod rewrite;
mod sets;
mod subsets;
mod symbols;
mod table;
mod task;
mod texts;
mod tokens;
mod trace;

pub(crate) use manual::Criterion;
use serde::de::DeserializeOwned;
pub(crate) use task::{Flaw, Kind, Setting, Task};

/// Something done with the type of each kind's keys, such as reading them or describing them.
pub(crate) trait KindVisitor {
    fn visit<K: Kind + DeserializeOwned + schemars::JsonSchema + 'static>(&mut self, name: &'static str);
}

/// The list of kinds.
pub(crate) fn for_each_kind(visitor: &mut impl KindVisitor) {
    visitor.visit::<sets::Keys>("sets");
    visitor.visit::<table::Keys>("table");
    visitor.visit::<automaton::Keys>("automaton");
    visitor.visit::<classify::Keys>("classify");
    visitor.visit::<rewrite::Keys>("rewrite");
    visitor.visit::<design::Keys>("design");
    visitor.visit::<trace::Keys>("trace");
    visitor.visit::<regular::Keys>("regular");
    visitor.visit::<subsets::Keys>("subsets");
    visitor.visit::<tokens::Keys>("tokens");
    visitor.visit::<cyk::Keys>("cyk");
    visitor.visit::<registers::Keys>("registers");
    visitor.visit::<choice::Keys>("choice");
    visitor.visit::<derivation::Keys>("derivation");
    visitor.visit::<items::Keys>("items");
    visitor.visit::<lookaheads::Keys>("lookaheads");
    visitor.visit::<conflicts::Keys>("conflicts");
    visitor.visit::<symbols::Keys>("symbols");
    visitor.visit::<manual::Keys>("manual");
}

const TWO_READINGS: &str = "because of useless symbols, the definitions and the usual algorithm give different \
                            answers here; both are accepted, but students may be confused";

/// `a, b and c`.
fn listed(words: impl IntoIterator<Item = String>) -> String {
    let mut words: Vec<_> = words.into_iter().collect();
    let last = words.pop().unwrap_or_default();
    if words.is_empty() { last } else { format!("{} and {last}", words.join(", ")) }
}
