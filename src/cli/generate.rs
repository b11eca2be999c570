//! `parsegrade generate`.

use super::{Exit, print};
use crate::analysis::class::Class;
use crate::analysis::generate::{self, MAX_SIZE, Request};
use crate::files::Failure;
use crate::report::generated;

/// Print a fresh exercise on a grammar of a given class
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  parsegrade generate --class \"LALR(1)\" --not \"SLR(1)\" > practice.toml"
)]
pub(super) struct Arguments {
    /// The grammar is in this class: LL(k), strong LL(k), LR(k), SLR(k) or LALR(k)
    #[arg(long)]
    class: Class,
    /// The grammar is not in this class
    #[arg(long, value_name = "CLASS")]
    not: Option<Class>,
    /// The same seed gives the same exercise [default: a random one, which the title shows]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// The number of rules [default: about 7]
    #[arg(long, value_name = "RULES", value_parser = clap::builder::RangedU64ValueParser::<usize>::new().range(1..=MAX_SIZE as u64))]
    size: Option<usize>,
}

impl Arguments {
    pub fn run(self) -> Result<Exit, Failure> {
        let seed = self.seed.unwrap_or_else(|| fastrand::u64(..1_000_000));
        let request = Request { inside: self.class, outside: self.not, size: self.size, seed };
        let grammar = generate::grammar(request).map_err(|refusal| Failure::Message(refusal.to_string()))?;
        print(&generated::exercise(&grammar, request))?;
        Ok(Exit::Clean)
    }
}
