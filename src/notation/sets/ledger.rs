//! Collects statements about sets, and settles on one value for each.

use std::collections::BTreeMap;

use super::Asked;
use super::calls::{Call, Function};
use super::subjects::rule_named;
use crate::grammar::{NonterminalId, Symbol};
use crate::notation::answers::{Doubt, Read, RuleRef, SetsAnswer, StatedNullable, StatedSet};
use crate::notation::lexicon::{Lexicon, excerpt};
use crate::notation::members::Members;

#[derive(Clone, Debug)]
pub(super) enum Value {
    Set(Members),
    Truth(bool),
}

impl Value {
    /// A further pass of a fixpoint only ever adds.
    fn grows_from(&self, earlier: &Self) -> bool {
        match (self, earlier) {
            (Self::Set(now), Self::Set(earlier)) => earlier.set.iter().all(|member| now.set.contains(member)),
            (Self::Truth(now), Self::Truth(earlier)) => now >= earlier,
            _ => false,
        }
    }

    fn agrees_with(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Set(one), Self::Set(other)) => {
                one.set == other.set && one.impossible.len() == other.impossible.len()
            }
            (Self::Truth(one), Self::Truth(other)) => one == other,
            _ => false,
        }
    }
}

/// A weightier statement overrides a lighter one without contradicting it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Weight {
    /// What follows from silence: the nonterminals not called nullable are not.
    Implied,
    /// Said in passing, in the middle of a chain or in a sentence.
    Aside,
    Stated,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Subject {
    Nullable(Vec<Symbol>),
    First(Vec<Symbol>),
    Follow(NonterminalId),
    Predict(RuleRef),
}

struct Entry {
    value: Value,
    /// The weight, whether the subscript is the k asked for, and the round of working.
    rank: (Weight, bool, usize),
    line: usize,
    contradiction: Option<Doubt>,
}

/// An equation with no literal. It matters only if nothing else gives the set.
struct Open {
    subject: Subject,
    same_as: Option<Subject>,
    doubt: Doubt,
}

pub(super) struct Ledger<'a> {
    lexicon: &'a Lexicon,
    asked: &'a Asked,
    entries: BTreeMap<Subject, Entry>,
    open: Vec<Open>,
    /// Values that could not be read, and that no later statement has replaced.
    unreadable: BTreeMap<Subject, Vec<Doubt>>,
    round: usize,
    read: Read<SetsAnswer>,
}

fn shown(call: Call) -> String {
    format!("{}({})", call.title.function.name(), excerpt(call.argument))
}

impl<'a> Ledger<'a> {
    pub fn new(lexicon: &'a Lexicon, asked: &'a Asked) -> Self {
        Self {
            lexicon,
            asked,
            entries: BTreeMap::new(),
            open: Vec::new(),
            unreadable: BTreeMap::new(),
            round: 0,
            read: Read::default(),
        }
    }

    /// Starts a further pass of a fixpoint, whose values replace the earlier ones.
    pub fn next_round(&mut self) {
        self.round += 1;
    }

    pub fn state(&mut self, call: Call, weight: Weight, value: &Value, line: usize) {
        let rank = (weight, self.asked.k > 1 && call.title.k.is_some(), self.round);
        for subject in self.subjects(call, line) {
            if weight == Weight::Stated {
                self.read.skipped.extend(self.unreadable.remove(&subject).into_iter().flatten());
            }
            match self.entries.get_mut(&subject) {
                Some(known) if known.rank > rank || known.rank == rank && known.value.agrees_with(value) => {}
                Some(known)
                    if known.rank == rank
                        || (known.rank.0, known.rank.1) == (rank.0, rank.1)
                            && !value.grows_from(&known.value) =>
                {
                    let message =
                        format!("{} differs from line {}; keep only the final one", shown(call), known.line);
                    known.contradiction.get_or_insert(Doubt::new(line, message));
                }
                _ => {
                    _ = self
                        .entries
                        .insert(subject, Entry { value: value.clone(), rank, line, contradiction: None })
                }
            }
        }
    }

    pub fn unreadable(&mut self, call: Call, why: String, line: usize) {
        if let Some(subject) = self.subjects(call, line).into_iter().next() {
            let doubt = Doubt::new(line, format!("in {}, {why}", shown(call)));
            self.unreadable.entry(subject).or_default().push(doubt);
        }
    }

    pub fn unsolved(&mut self, call: Call, same_as: Option<Call>, line: usize) {
        let same_as = same_as.and_then(|other| self.subject(other.title.function, other.argument).ok());
        let doubt =
            Doubt::new(line, format!("{} is left as an equation; write out its members", shown(call)));
        for subject in self.subjects(call, line) {
            self.open.push(Open { subject, same_as: same_as.clone(), doubt: doubt.clone() });
        }
    }

    pub fn skip(&mut self, text: &str, line: usize) {
        let message =
            format!("`{}` was not read as a set; write one as `FIRST(A) = {{ a, b }}`", excerpt(text));
        self.read.skipped.push(Doubt::new(line, message));
    }

    pub fn misfit(&mut self, doubt: Doubt, asked: bool) {
        if asked { &mut self.read.unread } else { &mut self.read.skipped }.push(doubt);
    }

    /// The sets that a call names and that the question has a use for: `E, T: {…}` names two.
    fn subjects(&mut self, call: Call, line: usize) -> Vec<Subject> {
        let function = call.title.function;
        if !(self.asked.includes(function) || function == Function::Nullable && self.asked.first) {
            return Vec::new();
        }
        let subjects = match self.subject(function, call.argument) {
            _ if call.title.k.is_some_and(|k| k != self.asked.k) => {
                Err(format!("the subscript is not {}", self.asked.k))
            }
            Ok(subject) => Ok(vec![subject]),
            Err(why) => {
                let one = |name| self.lexicon.nonterminal(name).and(self.subject(function, name).ok());
                call.argument.split(',').map(one).collect::<Option<_>>().ok_or(why)
            }
        };
        let mut subjects = subjects.unwrap_or_else(|why| {
            if !self.is_extra(call.argument) {
                self.read.skipped.push(Doubt::new(line, format!("{} was passed over: {why}", shown(call))));
            }
            Vec::new()
        });
        let grammar = self.lexicon.grammar();
        subjects
            .retain(|subject| grammar.conventions().augmented || self.owner(subject) != Some(grammar.goal()));
        subjects
    }

    /// Whether `argument` is a terminal or an added start symbol, whose sets nobody asks for.
    fn is_extra(&self, argument: &str) -> bool {
        let grammar = self.lexicon.grammar();
        self.lexicon.symbol(argument).is_some_and(|symbol| symbol.terminal().is_some())
            || argument.strip_suffix('\'') == Some(grammar.name(grammar.start()))
    }

    fn subject(&self, function: Function, argument: &str) -> Result<Subject, String> {
        let string = || self.lexicon.symbols(argument).map_err(|unknown| unknown.to_string());
        match function {
            Function::Nullable => string().map(Subject::Nullable),
            Function::First => string().map(Subject::First),
            Function::Follow => match string()?[..] {
                [Symbol::Nonterminal(id)] => Ok(Subject::Follow(id)),
                _ => Err("it is not the set of one nonterminal".to_owned()),
            },
            Function::Predict => rule_named(argument, self.lexicon).map(Subject::Predict),
        }
    }

    /// The one nonterminal that a set belongs to.
    fn owner(&self, subject: &Subject) -> Option<NonterminalId> {
        match subject {
            Subject::Nullable(string) | Subject::First(string) if string.len() == 1 => {
                string[0].nonterminal()
            }
            Subject::Follow(id) => Some(*id),
            Subject::Predict(RuleRef::Written(rule)) => Some(self.lexicon.grammar().rule(*rule).head),
            _ => None,
        }
    }

    /// A set that may be mere working matters only if the answer turns out to lack something.
    fn doubt(&mut self, subject: &Subject, doubt: Doubt) {
        let owned = self.owner(subject).is_some_and(|owner| owner != self.lexicon.grammar().goal());
        let asked = match subject {
            Subject::Nullable(_) => self.asked.nullable && owned,
            Subject::First(_) | Subject::Follow(_) => owned,
            Subject::Predict(_) => true,
        };
        self.misfit(doubt, asked);
    }

    /// `FOLLOW(A) = FOLLOW(B)` takes the student's own FOLLOW(B), wherever that stands.
    fn close_equations(&mut self) {
        let open = std::mem::take(&mut self.open);
        for equation in open.iter().chain(open.iter().rev()) {
            let known = equation.same_as.as_ref().and_then(|other| self.entries.get(other));
            if let Some(known) = known.filter(|_| !self.entries.contains_key(&equation.subject)) {
                let (value, line) = (known.value.clone(), equation.doubt.line);
                let entry =
                    Entry { value, line, rank: known.rank, contradiction: known.contradiction.clone() };
                self.entries.insert(equation.subject.clone(), entry);
            }
        }
        for Open { subject, doubt, .. } in open {
            match self.entries.get(&subject) {
                None => self.doubt(&subject, doubt),
                // The equation may add to what an earlier line gave.
                Some(known) if known.line < doubt.line => self.read.skipped.push(doubt),
                Some(_) => {}
            }
        }
    }

    pub fn finish(mut self) -> Read<SetsAnswer> {
        self.close_equations();
        for (subject, doubts) in std::mem::take(&mut self.unreadable) {
            doubts.into_iter().for_each(|doubt| self.doubt(&subject, doubt));
        }
        let mut entries: Vec<_> = std::mem::take(&mut self.entries).into_iter().collect();
        entries.sort_by_key(|(_, entry)| entry.line);
        for (subject, Entry { value, line, contradiction, .. }) in entries {
            if let Some(doubt) = contradiction {
                self.doubt(&subject, doubt);
                continue;
            }
            let answer = &mut self.read.answer;
            match (subject, value) {
                (Subject::Nullable(subject), Value::Truth(nullable)) => {
                    answer.nullable.push(StatedNullable { subject, nullable, line });
                }
                (Subject::First(string), Value::Set(members)) => {
                    answer.first.push(stated(string, members, line))
                }
                (Subject::Follow(id), Value::Set(members)) => answer.follow.push(stated(id, members, line)),
                (Subject::Predict(rule), Value::Set(members)) => {
                    answer.predict.push(stated(rule, members, line))
                }
                _ => {}
            }
        }
        self.read.unread.sort_by_key(|doubt| doubt.line);
        self.read.skipped.sort_by_key(|doubt| doubt.line);
        self.read.skipped.dedup();
        self.read
    }
}

fn stated<Subject>(subject: Subject, members: Members, line: usize) -> StatedSet<Subject> {
    StatedSet { subject, members: members.set, impossible: members.impossible, line }
}
