//! Marks nullable, FIRST, FOLLOW and predict sets, element by element.

pub(crate) mod flaws;
mod own;
pub(crate) mod slot;
pub(crate) mod wording;

use std::rc::Rc;
use std::sync::{Arc, OnceLock};

use self::own::Given;
use self::slot::Slot;
use self::wording::Wording;
use super::carry::{Earlier, OwnSets};
use super::credit::Credit;
use super::diagnosis::{self, Evidence, Misconception};
use super::exhibit::{Exhibit, Figure, Piece, Standing, Table};
use super::numbering::Scheme;
use super::{Diagnosis, Marked, Mistake, Note};
use crate::analysis::lookahead::{Lookahead, LookaheadSet};
use crate::analysis::sets::{Reading, Sets};
use crate::analysis::{Budget, TooLarge};
use crate::grammar::{Grammar, Symbol};
use crate::notation::answers::SetsAnswer;

/// Finding a reason takes a search, and nobody reads more than this many.
pub(crate) const MAX_REASONS: usize = 40;

/// The sets of a grammar, and the value that they give each slot.
struct Values {
    sets: Sets,
    slots: Vec<LookaheadSet>,
}

pub(crate) struct SetsReference {
    grammar: Arc<Grammar>,
    pub slots: Vec<Slot>,
    /// Whether FIRST holds ε, and does not leave it to nullability.
    epsilon: bool,
    /// The usual reading first. A second is kept only if it differs.
    readings: Vec<Values>,
    flawed: OnceLock<Vec<(Misconception, Values)>>,
}

/// An element that the student has and should not, or lacks.
struct Fault {
    slot: usize,
    member: Lookahead,
    is_carried: bool,
}

/// An answer under one reading of the grammar and one numbering of its rules.
struct Attempt<'a> {
    right: &'a Values,
    scheme: Scheme<'a>,
    given: Vec<Option<Given>>,
    faults: Vec<Fault>,
}

impl SetsReference {
    pub fn new(
        grammar: Arc<Grammar>,
        slots: Vec<Slot>,
        k: usize,
        epsilon: bool,
        budget: &Budget,
    ) -> Result<Self, TooLarge> {
        let mut readings = Vec::new();
        for &reading in Reading::all_for(&grammar) {
            readings.push(values(&grammar, &slots, Sets::new(&grammar, k, reading, budget)?, budget)?);
        }
        readings.dedup_by(|one, other| one.slots == other.slots);
        Ok(Self { grammar, slots, epsilon, readings, flawed: OnceLock::new() })
    }

    pub fn has_two_readings(&self) -> bool {
        self.readings.len() > 1
    }

    /// Each slot's name and right value, as they are written.
    pub fn solution(&self) -> impl Iterator<Item = [String; 2]> {
        (0..self.slots.len()).map(|slot| [self.name(slot), self.show_right(slot, &self.readings[0])])
    }

    /// Each slot that the answer states, with the value that it gives.
    pub fn stated(&self, answer: &SetsAnswer) -> Vec<[String; 2]> {
        let given = self.best_attempt(answer).given;
        let stated = |(slot, given): (usize, &Option<Given>)| {
            Some([self.name(slot), self.show_given(slot, given.as_ref()?)])
        };
        given.iter().enumerate().filter_map(stated).collect()
    }

    pub fn mark(&self, answer: &SetsAnswer, earlier: &Earlier) -> Marked {
        let k = self.readings[0].sets.k;
        let completed = own::with_end_marker(answer, &self.grammar, k);
        let answer = completed.as_ref().unwrap_or(answer);
        let mut attempt = self.best_attempt(answer);
        if attempt.given.iter().all(Option::is_none) {
            let example = self.name(0);
            return Marked::for_review(
                0,
                format!("none of the sets asked for was found; write each as `{example} = …`"),
            );
        }
        let mut marked = Marked::right();
        marked.notes.extend(attempt.scheme.note(&self.grammar));
        if completed.is_some() {
            marked.notes.push(Note::new("own-end-marker", "In FOLLOW, ε was read as the end of the input."));
        }
        if attempt.cost() == 0 {
            return marked;
        }
        let size =
            (0..self.slots.len()).map(|slot| self.required(slot, &attempt.right.slots[slot]).len()).sum();
        marked.credit = Credit::of(attempt.cost(), size);
        self.carry(answer, &mut attempt, earlier, size, &mut marked);
        self.list_mistakes(&attempt, &mut marked);
        marked.diagnoses = self.diagnose(&attempt, marked.mistakes.len());
        marked
    }

    fn best_attempt<'a>(&'a self, answer: &'a SetsAnswer) -> Attempt<'a> {
        let mut best = self.attempt(answer, &self.readings[0], Scheme::EXERCISE);
        let schemes = Scheme::candidates(&answer.numbering, &self.grammar);
        let schemes = if answer.predict.is_empty() { &[Scheme::EXERCISE] } else { schemes.as_slice() };
        for right in &self.readings {
            for &scheme in schemes.iter().take_while(|_| best.cost() > 0).collect::<Vec<_>>() {
                best = std::cmp::min_by_key(best, self.attempt(answer, right, scheme), Attempt::cost);
            }
        }
        best
    }

    fn attempt<'a>(&self, answer: &SetsAnswer, right: &'a Values, scheme: Scheme<'a>) -> Attempt<'a> {
        let given: Vec<_> =
            self.slots.iter().map(|slot| own::given(slot, answer, scheme, &self.grammar)).collect();
        let nothing = LookaheadSet::default();
        let mut faults = Vec::new();
        for (slot, (given, value)) in given.iter().zip(&right.slots).enumerate() {
            let members = given.as_ref().map_or(&nothing, |given| &given.members);
            let may_lack_epsilon = match &self.slots[slot] {
                Slot::First(string) => {
                    (given.is_some() || !self.epsilon) && self.omits_epsilon(answer, string)
                }
                _ => false,
            };
            let excused =
                |member| member == Lookahead::EMPTY && may_lack_epsilon && !members.contains(member);
            let wrong = differences(members, value).into_iter().filter(|&member| !excused(member));
            faults.extend(wrong.map(|member| Fault { slot, member, is_carried: false }));
        }
        Attempt { right, scheme, given, faults }
    }

    /// Where nullability is a slot of its own, a slip in it is charged there and not again in FIRST.
    fn omits_epsilon(&self, answer: &SetsAnswer, string: &[Symbol]) -> bool {
        let is_charged =
            || self.slots.iter().any(|slot| matches!(slot, Slot::Nullable(other) if other == string));
        !self.epsilon
            || (!answer.nullable.is_empty() && (is_charged() || own::calls_nullable(answer, string)))
    }

    /// Excuses the faults that follow from the student's earlier sets, in this answer or before it.
    fn carry(
        &self,
        answer: &SetsAnswer,
        attempt: &mut Attempt,
        earlier: &Earlier,
        size: usize,
        marked: &mut Marked,
    ) {
        let before = OwnSets::merged(earlier, &attempt.right.sets);
        let source = before
            .as_ref()
            .map_or("your other sets".to_owned(), |(id, _)| format!("your answer to question {id}"));
        let base = before.map_or_else(|| OwnSets::right(&attempt.right.sets, &self.grammar), |(_, own)| own);
        let stated: Vec<_> = self.slots.iter().zip(attempt.given.iter().map(Option::as_ref)).collect();
        let omits_epsilon = |string: &[Symbol]| self.omits_epsilon(answer, string);
        let Ok(followed) = own::follow_through(&self.grammar, &base, &stated, omits_epsilon) else { return };
        let mut names = Vec::new();
        for fault in &mut attempt.faults {
            let follows = followed.values[fault.slot].contains(fault.member);
            fault.is_carried = attempt.given[fault.slot]
                .as_ref()
                .is_some_and(|given| given.members.contains(fault.member) == follows);
            names.extend(fault.is_carried.then(|| self.name(fault.slot)));
        }
        names.dedup();
        if !names.is_empty() {
            let own_size = followed
                .values
                .iter()
                .enumerate()
                .map(|(slot, value)| self.required(slot, value).len())
                .sum();
            marked.credit = Credit::carried(marked.credit, Credit::of(attempt.cost(), size), own_size, size);
            marked.notes.push(Note::carried(&names.join(", "), &source, marked.credit));
        }
        marked.carries.push(Rc::new(followed.own));
    }

    fn list_mistakes(&self, attempt: &Attempt, marked: &mut Marked) {
        let wording = Wording { grammar: &self.grammar, sets: &attempt.right.sets };
        let mut rows = Vec::new();
        for (index, (slot, given)) in self.slots.iter().zip(&attempt.given).enumerate() {
            let first = marked.mistakes.len();
            let faults = || attempt.faults.iter().filter(|fault| fault.slot == index);
            let place = |mistake: Mistake| Mistake {
                spot: Some((index + 1, 1)),
                ..mistake.at(given.as_ref().map_or(0, |given| given.line))
            };
            for &Fault { member, .. } in faults().filter(|fault| !fault.is_carried) {
                let explain = marked.mistakes.len() < MAX_REASONS;
                marked.mistakes.push(place(if attempt.right.slots[index].contains(member) {
                    wording
                        .missing(slot, member, given.is_some())
                        .because(explain.then(|| wording.why_in(slot, member)).flatten())
                } else {
                    wording
                        .extra(slot, &member.show(&self.grammar))
                        .because(explain.then(|| wording.why_not_in(slot, member)))
                }));
            }
            for text in given.iter().flat_map(|given| &given.impossible) {
                marked.mistakes.push(place(
                    wording.extra(slot, text).because("These sets hold terminals only.".to_owned()),
                ));
            }
            let mistakes: Vec<_> = (first..marked.mistakes.len()).collect();
            let standing = match (mistakes.is_empty(), given) {
                (true, _) if faults().next().is_some() => Standing::Carried,
                (true, _) => Standing::Plain,
                (false, None) => Standing::Missing,
                (false, Some(_)) => Standing::Wrong,
            };
            let text = given.as_ref().map(|given| self.show_given(index, given)).unwrap_or_default();
            let expected = (standing != Standing::Plain).then(|| self.show_right(index, attempt.right));
            rows.push(vec![Piece::plain(self.name(index)), Piece { text, standing, expected, mistakes }]);
        }
        let table = Table { header: vec!["Set".to_owned(), "Value".to_owned()], rows };
        marked.exhibits.push(Exhibit::own("Your sets", Figure::Table(table)));
    }

    fn diagnose(&self, attempt: &Attempt, mistakes: usize) -> Vec<Diagnosis> {
        let flawed = self.flawed.get_or_init(|| {
            let all = flaws::all(&self.grammar, &self.readings[0].sets).into_iter();
            let budget = Budget::for_student();
            all.filter_map(|(flaw, sets)| {
                Some((flaw, values(&self.grammar, &self.slots, sets, &budget).ok()?))
            })
            .collect()
        });
        let faults = attempt.faults.iter().filter(|fault| attempt.given[fault.slot].is_some());
        let weigh = |(misconception, values): &(Misconception, Values)| {
            let differs = |fault: &&Fault| {
                values.slots[fault.slot].contains(fault.member)
                    != attempt.right.slots[fault.slot].contains(fault.member)
            };
            let explains: Vec<_> =
                faults.clone().filter(differs).map(|fault| (fault.slot, fault.member)).collect();
            let stated = (0..self.slots.len()).filter(|&slot| attempt.given[slot].is_some());
            let changes: usize =
                stated.map(|slot| differences(&values.slots[slot], &attempt.right.slots[slot]).len()).sum();
            Evidence { misconception: *misconception, contradicts: changes - explains.len(), explains }
        };
        let mut evidence: Vec<_> = flawed.iter().map(weigh).collect();
        let stray = faults.filter(|fault| {
            fault.member == Lookahead::EMPTY && matches!(self.slots[fault.slot], Slot::Follow(_))
        });
        let explains =
            stray.filter(|_| attempt.right.sets.k > 0).map(|fault| (fault.slot, fault.member)).collect();
        evidence.insert(0, Evidence { misconception: flaws::EPSILON_IN_FOLLOW, explains, contradicts: 0 });
        if mistakes == 0 { Vec::new() } else { diagnosis::choose(evidence, mistakes) }
    }

    fn name(&self, slot: usize) -> String {
        self.slots[slot].name(&self.grammar, self.readings[0].sets.k)
    }

    /// A value without the ε that this question does not ask for.
    fn required(&self, slot: usize, value: &LookaheadSet) -> LookaheadSet {
        match self.slots[slot] {
            Slot::First(_) if !self.epsilon => value.without(Lookahead::EMPTY),
            _ => value.clone(),
        }
    }

    fn show_right(&self, slot: usize, right: &Values) -> String {
        self.slots[slot].show(&self.required(slot, &right.slots[slot]), &self.grammar)
    }

    fn show_given(&self, slot: usize, given: &Given) -> String {
        if given.impossible.is_empty() {
            return self.slots[slot].show(&given.members, &self.grammar);
        }
        let members = given.members.sorted().into_iter().map(|member| member.show(&self.grammar));
        format!("{{ {} }}", members.chain(given.impossible.iter().cloned()).collect::<Vec<_>>().join(", "))
    }
}

impl Attempt<'_> {
    fn cost(&self) -> usize {
        let impossible: usize = self.given.iter().flatten().map(|given| given.impossible.len()).sum();
        impossible + self.faults.iter().filter(|fault| !fault.is_carried).count()
    }
}

fn values(grammar: &Grammar, slots: &[Slot], sets: Sets, budget: &Budget) -> Result<Values, TooLarge> {
    let slots = slots.iter().map(|slot| slot.value(grammar, &sets, budget)).collect::<Result<_, _>>()?;
    Ok(Values { sets, slots })
}

/// The members of one set and not of the other, in the order in which they are printed.
fn differences(one: &LookaheadSet, other: &LookaheadSet) -> Vec<Lookahead> {
    if one == other {
        return Vec::new();
    }
    let mut members: Vec<_> = one
        .iter()
        .chain(other.iter())
        .filter(|&member| one.contains(member) != other.contains(member))
        .collect();
    members.sort_by_key(Lookahead::display_order);
    members
}
