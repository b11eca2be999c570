//! What a grammar may be required to be, and the witness where it is not.

use std::collections::BTreeSet;
use std::fmt;
use std::str::FromStr;

use super::ambiguity::{self, Ambiguity, TwoTrees};
use super::class::{Class, Construction};
use super::general::{Chart, ParseTree};
use super::grouping::{Probe, Shape};
use super::ll_contexts::LlConflict;
use super::lr_table::Conflict;
use super::sets::Reading;
use super::transform::Rules;
use super::{Budget, TooLarge, symbols};
use crate::grammar::{Grammar, NonterminalId, Rule, RuleId, Symbol};

/// How many trees of one word are inspected for their grouping.
const MAX_TREES: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize, schemars::JsonSchema)]
#[serde(try_from = "String")]
#[schemars(with = "String")]
pub(crate) enum Requirement {
    In(Class),
    NotIn(Class),
    NoLeftRecursion,
    LeftFactored,
    NoUselessSymbols,
    NoEpsilonRules,
    NoUnitRules,
    Chomsky,
    Unambiguous,
    Ambiguous,
    Precedence,
}

/// The first name of each is the one that is shown.
const NAMES: [(&str, Requirement); 11] = [
    ("no left recursion", Requirement::NoLeftRecursion),
    ("left factored", Requirement::LeftFactored),
    ("no useless symbols", Requirement::NoUselessSymbols),
    ("no epsilon rules", Requirement::NoEpsilonRules),
    ("no unit rules", Requirement::NoUnitRules),
    ("CNF", Requirement::Chomsky),
    ("unambiguous", Requirement::Unambiguous),
    ("ambiguous", Requirement::Ambiguous),
    ("precedence", Requirement::Precedence),
    ("not ambiguous", Requirement::Unambiguous),
    ("Chomsky normal form", Requirement::Chomsky),
];

impl fmt::Display for Requirement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::In(class) => write!(f, "{class}"),
            Self::NotIn(class) => write!(f, "not {class}"),
            _ => f.write_str(NAMES.iter().find(|(_, named)| named == self).map_or("", |(name, _)| name)),
        }
    }
}

impl FromStr for Requirement {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let plain = text.trim().to_lowercase().replace(['-', '_'], " ").replace('ε', "epsilon");
        if let Some((_, named)) = NAMES.iter().find(|(name, _)| name.eq_ignore_ascii_case(&plain)) {
            return Ok(*named);
        }
        if plain.contains(|c: char| c == '(' || c.is_ascii_digit()) {
            return match text.trim().split_at_checked(4).filter(|_| plain.starts_with("not ")) {
                Some((_, class)) => class.parse().map(Self::NotIn),
                None => text.parse().map(Self::In),
            };
        }
        let likeness = |name: &str| strsim::normalized_damerau_levenshtein(&plain, &name.to_lowercase());
        let names = NAMES.map(|(name, _)| name);
        let advice = match names.iter().max_by(|one, other| likeness(one).total_cmp(&likeness(other))) {
            Some(nearest) if likeness(nearest) >= 0.5 => format!("did you mean `{nearest}`?"),
            _ => {
                format!("use a class such as `LL(1)`, `not` and a class, or one of `{}`", names.join("`, `"))
            }
        };
        Err(format!("`{text}` is not a requirement; {advice}"))
    }
}

impl TryFrom<String> for Requirement {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Finding {
    Met,
    /// `faults` counts the rules, nonterminals or words at fault, and the witness is the first.
    Failed {
        witness: Witness,
        faults: usize,
    },
    /// No word up to this length has two trees, but nothing proves that none has.
    NoTwoTreesUpTo(usize),
    /// The operators of this word form a list, which groups neither way.
    Ungrouped(Probe),
    /// The class is missed only because of rules that no derivation uses.
    OnlyByUselessRules,
}

#[derive(Clone, Debug)]
pub(crate) enum Witness {
    LlConflict(LlConflict),
    /// With a viable prefix that reaches it.
    LrConflict(Conflict, Vec<Symbol>),
    /// The table of this class has no conflict.
    NoConflict(Class),
    LeftRecursion(Vec<RuleId>),
    CommonPrefix(RuleId, RuleId),
    Unproductive(NonterminalId),
    Unreachable(NonterminalId),
    /// A rule of a forbidden form.
    Rule(RuleId),
    TwoTrees(TwoTrees),
    Misgrouped(Probe, Shape, ParseTree),
}

impl Finding {
    fn of(mut witnesses: impl Iterator<Item = Witness>) -> Self {
        witnesses.next().map_or(Self::Met, |witness| Self::Failed { witness, faults: 1 + witnesses.count() })
    }
}

impl Requirement {
    /// Whether it is about what a parser can do, and not just the form of the rules.
    pub fn is_class(self) -> bool {
        matches!(self, Self::In(_) | Self::NotIn(_) | Self::Unambiguous | Self::Ambiguous)
    }

    /// `probes` are for [`Self::Precedence`].
    pub fn check(self, grammar: &Grammar, probes: &[Probe], budget: &Budget) -> Result<Finding, TooLarge> {
        Ok(match self {
            Self::In(class) => inside(grammar, class, budget)?,
            Self::NotIn(class) => outside(grammar, class, budget)?,
            Self::NoLeftRecursion => Finding::of(left_recursions(grammar).map(Witness::LeftRecursion)),
            Self::LeftFactored => {
                Finding::of(grammar.nonterminals().filter_map(|id| common_prefix(grammar, id)))
            }
            Self::NoUselessSymbols => {
                let productive = symbols::productive(grammar);
                let (unreached, barren): (Vec<_>, Vec<_>) =
                    symbols::useless(grammar).into_iter().partition(|&id| productive.contains(id));
                let barren = barren.into_iter().map(Witness::Unproductive);
                Finding::of(barren.chain(unreached.into_iter().map(Witness::Unreachable)))
            }
            Self::NoEpsilonRules => forbid(grammar, |body| body.is_empty()),
            Self::NoUnitRules => forbid(grammar, |body| matches!(body, [Symbol::Nonterminal(_)])),
            Self::Chomsky => forbid(grammar, |body| {
                !matches!(body, [Symbol::Terminal(_)] | [Symbol::Nonterminal(_), Symbol::Nonterminal(_)])
            }),
            Self::Unambiguous | Self::Ambiguous => match (ambiguity::decide(grammar, budget), self) {
                (Ambiguity::Ambiguous(found), Self::Unambiguous) => {
                    Finding::of([Witness::TwoTrees(found)].into_iter())
                }
                (Ambiguity::Unambiguous(class), Self::Ambiguous) => {
                    Finding::of([Witness::NoConflict(class)].into_iter())
                }
                (Ambiguity::Undecided { length }, _) => Finding::NoTwoTreesUpTo(length),
                _ => Finding::Met,
            },
            Self::Precedence => groups(grammar, probes, budget)?,
        })
    }
}

fn left_recursions(grammar: &Grammar) -> impl Iterator<Item = Vec<RuleId>> {
    grammar.nonterminals().filter_map(|id| symbols::left_recursion(grammar, id))
}

/// With useless symbols textbooks differ, and either reading will do.
fn inside(grammar: &Grammar, class: Class, budget: &Budget) -> Result<Finding, TooLarge> {
    let mut finding = Finding::Met;
    for &reading in Reading::all_for(grammar) {
        finding = match Construction::new(grammar, class, reading, budget)? {
            Construction::Ll(built) => {
                let Some(first) = built.conflicts.first() else { return Ok(Finding::Met) };
                let rows: BTreeSet<_> = built.conflicts.iter().map(|conflict| conflict.nonterminal).collect();
                let faults = rows.len() + left_recursions(grammar).count();
                Finding::Failed { witness: Witness::LlConflict(first.clone()), faults }
            }
            Construction::Lr(built) => {
                let Some(conflict) = built.first_conflict else { return Ok(Finding::Met) };
                let prefix = built.automaton.shortest_prefixes().of(conflict.state);
                Finding::Failed { witness: Witness::LrConflict(conflict, prefix), faults: 1 }
            }
        };
    }
    Ok(finding)
}

fn outside(grammar: &Grammar, class: Class, budget: &Budget) -> Result<Finding, TooLarge> {
    let is_member = |grammar| Ok(Construction::new(grammar, class, Reading::AllRules, budget)?.is_member());
    if is_member(grammar)? {
        return Ok(Finding::Failed { witness: Witness::NoConflict(class), faults: 1 });
    }
    if symbols::useless(grammar).is_empty() {
        return Ok(Finding::Met);
    }
    let mut rules = Rules::of(grammar);
    rules.remove_useless(budget)?;
    let reduced = rules.to_grammar(grammar);
    Ok(if reduced.as_ref().map_or(Ok(true), is_member)? { Finding::OnlyByUselessRules } else { Finding::Met })
}

fn common_prefix(grammar: &Grammar, id: NonterminalId) -> Option<Witness> {
    let mut firsts = std::collections::BTreeMap::new();
    grammar.rules_of(id).iter().find_map(|&rule| {
        let earlier = firsts.insert(grammar.rule(rule).body.first()?, rule)?;
        Some(Witness::CommonPrefix(earlier, rule))
    })
}

/// An augmented `S' → S` is exempt, and so is `S → ε` for a start symbol that stands in no other body.
fn forbid(grammar: &Grammar, is_forbidden: impl Fn(&[Symbol]) -> bool) -> Finding {
    let (added, start) = match grammar.rule(grammar.start_rule()).body[..] {
        [Symbol::Nonterminal(start)] => (Some(grammar.start_rule()), start),
        _ => (None, grammar.start()),
    };
    let rules = || grammar.all_rules().filter(|&(id, _)| Some(id) != added);
    let is_used = rules().any(|(_, rule)| rule.body.contains(&start.into()));
    let is_exempt = |rule: &Rule| rule.head == start && rule.body.is_empty() && !is_used;
    Finding::of(
        rules()
            .filter(|(_, rule)| is_forbidden(&rule.body) && !is_exempt(rule))
            .map(|(id, _)| Witness::Rule(id)),
    )
}

/// A word that the grammar lacks is a fault of its language, and none of its grouping.
fn groups(grammar: &Grammar, probes: &[Probe], budget: &Budget) -> Result<Finding, TooLarge> {
    let mut chart = Chart::new(grammar, MAX_TREES, budget)?;
    let (mut witnesses, mut ungrouped) = (Vec::new(), None);
    for probe in probes {
        let trees = if chart.accepts(&probe.word, budget)? { chart.trees(budget)? } else { Vec::new() };
        for tree in trees {
            match probe.shape(&tree, grammar) {
                Shape::Due => {}
                Shape::Flat if probe.is_tie => ungrouped = ungrouped.or(Some(probe)),
                shape => {
                    witnesses.push(Witness::Misgrouped(probe.clone(), shape, tree));
                    break;
                }
            }
        }
    }
    Ok(match ungrouped.filter(|_| witnesses.is_empty()) {
        Some(probe) => Finding::Ungrouped(probe.clone()),
        None => Finding::of(witnesses.into_iter()),
    })
}
