//! Marks "is the grammar in this class?". A witness is verified, never compared.

mod ambiguity;
mod carried;
pub(crate) mod conflicts;
mod conventions;
mod crowded;
mod ll;
mod lr;
mod smallest;

use std::sync::{Arc, OnceLock};

pub(crate) use ambiguity::AmbiguityReference;
pub(crate) use smallest::SmallestReference;

pub(crate) use conventions::other_readings;

use super::carry::Earlier;
use super::credit::Credit;
use super::exhibit::Exhibit;
use super::{Marked, Mistake, Note};
use crate::analysis::class::{Class, Construction, LrConstruction};
use crate::analysis::sets::Reading;
use crate::analysis::{Budget, TooLarge, symbols};
use crate::grammar::{Grammar, NonterminalId};
use crate::notation::answers::{Doubt, VerdictAnswer};

/// What became of a witness.
#[derive(Clone, Debug)]
pub(crate) enum Finding {
    True,
    /// It needs more, as the text says.
    Lacking(String),
    /// The text says why, and may give the right answer away.
    False(String),
    /// Only a person can tell.
    Unverified(Doubt),
}

impl Finding {
    /// The mark for a right verdict with this witness. `advice` is for a false one.
    fn scored(self, terms: Terms, advice: &str) -> Marked {
        match self {
            Self::True => Marked::right(),
            Self::Lacking(wanted) => {
                let message = format!("The verdict needs a witness: {wanted}.");
                Marked::faulted(terms.share, Mistake::new("missing-witness", &message, &message))
            }
            Self::False(why) => {
                let message = format!("The verdict is right, but the witness is not: {why}.");
                let hint = format!("The witness does not show it. {advice}");
                Marked::faulted(terms.share, Mistake::new("false-witness", message, hint))
            }
            Self::Unverified(doubt) => {
                Marked { credit: Credit::share(terms.share), review: vec![doubt], ..Marked::default() }
            }
        }
    }

    /// The most favourable, since one true witness is enough.
    fn best(findings: impl IntoIterator<Item = Self>) -> Option<Self> {
        findings.into_iter().min_by_key(|finding| match finding {
            Self::True => 0,
            Self::Unverified(_) => 1,
            Self::False(_) => 2,
            Self::Lacking(_) => 3,
        })
    }
}

/// What the question demands besides the verdict.
#[derive(Clone, Copy)]
pub(crate) struct Terms {
    pub witness_for_yes: bool,
    pub witness_for_no: bool,
    /// What a right verdict earns without a true witness.
    pub share: f64,
}

/// What the question made of a table that came with the verdict.
pub(crate) struct GivenTable {
    /// True if it is the right table: of a class inside this one for "yes", and of this one for "no".
    pub finding: Finding,
    /// Its states, so that a witness can name one.
    pub marked: Marked,
}

pub(crate) struct ClassReference {
    grammar: Arc<Grammar>,
    pub class: Class,
    /// The usual reading first.
    readings: Vec<Construction>,
    /// The LR methods below this one, strongest first, to tell where a supposed conflict does exist.
    weaker: OnceLock<Vec<(Class, LrConstruction)>>,
}

impl ClassReference {
    pub fn new(grammar: Arc<Grammar>, class: Class, budget: &Budget) -> Result<Self, TooLarge> {
        let readings = Reading::all_for(&grammar)
            .iter()
            .map(|&reading| Construction::new(&grammar, class, reading, budget));
        Ok(Self { readings: readings.collect::<Result<_, _>>()?, grammar, class, weaker: OnceLock::new() })
    }

    pub fn is_member(&self) -> bool {
        self.readings[0].is_member()
    }

    pub fn has_two_readings(&self) -> bool {
        self.readings.iter().any(|reading| reading.is_member() != self.is_member())
    }

    /// Whether textbooks differ on the verdict, by whether `S' → S ·` beside a shift is a conflict.
    pub fn hangs_on_strict_lr0(&self) -> bool {
        let Construction::Lr(construction) = &self.readings[0] else { return false };
        let is_clean = |strict| {
            construction
                .parser(&self.grammar)
                .conflicts(strict, 1, &Budget::for_author())
                .map(|found| found.is_empty())
        };
        self.class.k == 0 && is_clean(true) != is_clean(false)
    }

    /// A grammar can be LL(k) though its strong table has a conflict, and then no table is asked for.
    pub fn has_clean_table(&self) -> bool {
        match &self.readings[0] {
            Construction::Ll(construction) => construction.table.conflicts().next().is_none(),
            Construction::Lr(_) => self.is_member(),
        }
    }

    /// The keys and values of one true witness for "no".
    pub fn witness(&self) -> Vec<(&'static str, String)> {
        match &self.readings[0] {
            Construction::Ll(construction) => self.ll(construction).witness(),
            Construction::Lr(construction) => self.lr(construction).witness(),
        }
    }

    pub fn mark(
        &self,
        answer: &VerdictAnswer,
        table: Option<GivenTable>,
        earlier: &Earlier,
        terms: Terms,
    ) -> Marked {
        let Some(says_yes) = answer.verdict else {
            return Marked::for_review(0, "there is no verdict; write `answer: yes` or `answer: no`");
        };
        let needs_witness = if says_yes { terms.witness_for_yes } else { terms.witness_for_no };
        let is_right = self.readings.iter().any(|reading| reading.is_member() == says_yes);
        let word = answer.ambiguous.as_ref().filter(|_| is_right && !says_yes);
        let by_word = match word.map(|word| ambiguity::judge_word(&self.grammar, word)) {
            Some(Ok(two)) => {
                return Marked { exhibits: vec![Exhibit::two_trees(&self.grammar, &two)], ..Marked::right() };
            }
            other => other.and_then(Result::err),
        };
        let mut marked = match (is_right, says_yes) {
            (false, _) => self.wrong_verdict(),
            _ if !needs_witness => Marked::right(),
            (true, true) => self.scored(self.judge_yes(table.as_ref(), earlier), terms),
            (true, false) => self.scored(self.judge_no(answer, by_word, table.as_ref(), earlier), terms),
        };
        if marked.credit.is_full() {
            return marked;
        }
        if let Some(support) = carried::support(self, answer, says_yes, earlier) {
            let finding = if support.is_witnessed || !needs_witness {
                Finding::True
            } else {
                Finding::Lacking(self.wanted_for_no())
            };
            if !is_right || matches!(finding, Finding::True) {
                let plain = marked.credit;
                marked = self.scored(finding, terms);
                marked.credit = Credit::carried(plain, marked.credit, support.own_size, support.real_size);
                let place = if is_right { "the witness" } else { "the verdict" };
                marked.notes.push(Note::carried(
                    place,
                    &format!("your answer to question {}", support.id),
                    marked.credit,
                ));
            }
        } else if let Some(table) = table.filter(|_| is_right) {
            // The table's own mistakes are not this answer's, so its pieces must not point at them.
            marked.exhibits.extend(table.marked.exhibits.into_iter().map(Exhibit::without_mistakes));
        }
        marked
    }

    fn scored(&self, finding: Finding, terms: Terms) -> Marked {
        finding.scored(terms, &format!("Check it against the {} construction.", self.class))
    }

    fn wrong_verdict(&self) -> Marked {
        let class = self.class;
        let hint = match class.is_full_ll() {
            true => {
                "Compare a nonterminal's rules in each context in which it stands, and not by all of FOLLOW."
                    .to_owned()
            }
            false => format!("Build the {class} table, and look for a cell with more than one entry."),
        };
        let (reason, exhibit) = match &self.readings[0] {
            _ if self.is_member() && self.has_clean_table() => {
                (Some(format!("No cell of its {class} table has two entries.")), None)
            }
            _ if self.is_member() => {
                (Some("Its strong table has a conflict, but no one context has.".to_owned()), None)
            }
            Construction::Ll(construction) => (self.ll(construction).describe_conflict(), None),
            Construction::Lr(construction) => {
                (self.lr(construction).describe_conflict(), self.lr(construction).path_to_conflict())
            }
        };
        let message = format!("The grammar is {}{class}.", if self.is_member() { "" } else { "not " });
        Marked {
            exhibits: exhibit.into_iter().collect(),
            ..Marked::faulted(0.0, Mistake::new("wrong-verdict", message, hint).because(reason))
        }
    }

    fn judge_yes(&self, table: Option<&GivenTable>, earlier: &Earlier) -> Finding {
        if !self.has_clean_table() || carried::has_right_clean_table(self, earlier) {
            return Finding::True;
        }
        let lacking = || {
            Finding::Lacking(format!("give the {} table, which has no conflict, under `table:`", self.class))
        };
        table.map_or_else(lacking, |table| table.finding.clone())
    }

    fn judge_no(
        &self,
        answer: &VerdictAnswer,
        by_word: Option<Finding>,
        table: Option<&GivenTable>,
        earlier: &Earlier,
    ) -> Finding {
        let in_place = table.iter().flat_map(|table| &table.marked.carries).map(|carry| ("", carry.clone()));
        let earlier = Earlier(in_place.chain(earlier.0.iter().cloned()).collect());
        let conflicts =
            self.readings.iter().filter(|reading| !reading.is_member()).filter_map(|reading| match reading {
                Construction::Ll(construction) => self.ll(construction).judge(answer),
                Construction::Lr(construction) => self.lr(construction).judge(answer, &earlier),
            });
        let recursion = answer.left_recursive.iter().map(|&id| self.judge_left_recursion(id));
        // A right table shows its conflicts, but a strong table's do not count against full LL(k).
        let shown = table.map(|table| table.finding.clone()).filter(|_| !self.class.is_full_ll());
        let findings = conflicts.chain(recursion).chain(by_word).chain(shown);
        Finding::best(findings).unwrap_or_else(|| Finding::Lacking(self.wanted_for_no()))
    }

    fn judge_left_recursion(&self, id: NonterminalId) -> Finding {
        let name = self.grammar.name(id);
        match symbols::left_recursion(&self.grammar, id) {
            _ if self.class.lr_method().is_some() => {
                Finding::False("left recursion is no obstacle to an LR parser".to_owned())
            }
            None => Finding::False(format!(
                "{name} is not left-recursive, since nothing that it derives starts with {name}"
            )),
            Some(_) if symbols::useless(&self.grammar).contains(&id) => {
                Finding::False(format!("{name} is useless, so its left recursion shows nothing"))
            }
            Some(_) => Finding::True,
        }
    }

    /// The keys that a witness for "no" is usually given by.
    pub fn keys_for_no(&self) -> &'static [&'static str] {
        match (self.class.lr_method(), self.class.k) {
            (Some(_), 0) => &["prefix"],
            (Some(_), _) => &["prefix", "lookahead"],
            (None, 0) => &["nonterminal"],
            (None, 1..) if self.class.is_full_ll() => &["prefix", "nonterminal", "lookahead"],
            (None, _) => &["nonterminal", "lookahead"],
        }
    }

    fn wanted_for_no(&self) -> String {
        format!("point at a conflict with `{}:`", self.keys_for_no().join(":` and `"))
    }
}
