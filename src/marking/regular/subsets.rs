//! A subset construction against the right one, with states matched at least cost.

use super::diagram::{self, Place};
use super::findings::Findings;
use super::followed::{self, Own};
use super::form;
use crate::analysis::regular::{Dfa, Subset};
use crate::analysis::{Budget, TooLarge};
use crate::marking::credit::Credit;
use crate::marking::matching::{Cheapest, Effort, Entry, Fault, Reference, Role, State, wording};
use crate::marking::{Marked, Note};
use crate::notation::answers::Doubt;
use crate::notation::label;
use crate::notation::lexicon::excerpt;
use crate::notation::regular::{self, Automaton};

/// How many states that look dead are each tried as an accepting one that lacks its mark.
const MOST_DOUBTFUL: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Key {
    Subset,
    Start,
    Accepting,
    Move(usize),
}

pub(crate) struct SubsetsReference {
    pub given: Automaton,
    /// Without dead states, which may be written or left out.
    pub right: Automaton,
    pub(super) subsets: Vec<Subset>,
    /// The states of `given` from which it can accept.
    live: Subset,
    reference: Reference<Key, Subset>,
}

/// A, B, …, Z, A1, B1, …
fn letter_name(state: usize) -> String {
    let letter = char::from(b'A' + (state % 26) as u8);
    if state < 26 { letter.to_string() } else { format!("{letter}{}", state / 26) }
}

fn entries(own: &Own, subset_role: Role) -> Vec<State<Key, Subset>> {
    let nfa = &own.automaton.nfa;
    let cell = |key, target| Entry { key, value: Subset::new(), target, role: Role::Cell };
    let state = |at: usize| {
        let marks = [(Key::Start, &nfa.starts), (Key::Accepting, &nfa.accepting)];
        let mut entries: Vec<_> =
            marks.iter().filter(|(_, set)| set.contains(&at)).map(|&(key, _)| cell(key, None)).collect();
        entries.extend(
            (0..nfa.letters)
                .filter_map(|letter| Some(cell(Key::Move(letter), Some(own.target(at, letter)?)))),
        );
        let subset = own.subsets[at].clone().filter(|_| own.is_written(at));
        entries.extend(subset.map(|value| Entry {
            key: Key::Subset,
            value,
            target: None,
            role: subset_role,
        }));
        entries
    };
    (0..nfa.moves.len()).map(|at| if own.is_dead[at] { Vec::new() } else { state(at) }).collect()
}

impl SubsetsReference {
    pub fn new(given: Automaton) -> Result<Self, TooLarge> {
        let (dfa, all) = Dfa::with_subsets(&given.nfa, &Budget::new(3_000_000, 200))?;
        let (trimmed, kept) = dfa.trimmed();
        let subsets: Vec<_> = kept.iter().map(|&state| all[state].clone()).collect();
        let mut right = Automaton::labelled(trimmed, &given.alphabet, letter_name);
        for (state, subset) in right.states.iter_mut().zip(&subsets) {
            state.subset = Some(given.names(subset).into_iter().map(str::to_owned).collect());
        }
        let stated: Vec<_> = subsets.iter().cloned().map(Some).collect();
        let own = Own { automaton: &right, subsets: &stated, is_dead: vec![false; subsets.len()] };
        let reference = Reference::new(entries(&own, Role::Optional));
        Ok(Self { live: given.nfa.live(), given, right, subsets, reference })
    }

    pub(super) fn is_dead(&self, subset: &Subset) -> bool {
        subset.is_disjoint(&self.live)
    }

    pub fn mark(&self, automaton: &Automaton) -> Marked {
        let choices = automaton.nfa.choices();
        if let Some(&choice) = choices.first() {
            let (mistake, place) = form::not_deterministic(automaton, choice);
            let mut marked = Marked::faulted(0.0, mistake);
            marked.exhibits.push(diagram::exhibit(automaton, &[place], &[]));
            // Anything else than the given NFA is a construction that contradicts itself, or has working in it.
            let is_copy = choices.len() == self.given.nfa.choices().len()
                && automaton.states.len() == self.given.states.len();
            let cause =
                "a state has two moves on one letter, or there are two starts; keep one, or name the subset";
            marked.review.extend((!is_copy).then(|| Doubt::new(automaton.line, cause)));
            return marked;
        }
        match self.stated_subsets(automaton) {
            Ok(subsets) => self.matched(automaton, &subsets),
            Err(doubt) => Marked { review: vec![doubt], ..Marked::default() },
        }
    }

    /// The state of the given NFA that has this name, or failing that, this number.
    fn member(&self, name: &str) -> Option<usize> {
        let labels = || self.given.states.iter().map(|state| state.label.as_str());
        labels().position(|own| own == name).or_else(|| {
            let key = label::key(name);
            let mut alike = labels().enumerate().filter(|(_, own)| label::key(own) == key);
            Some(alike.next().filter(|_| alike.next().is_none())?.0)
        })
    }

    /// `q0q1` or `012` as the states that it runs together.
    fn spelled_subset(&self, mut name: &str) -> Option<Subset> {
        let mut subset = Subset::new();
        while !name.is_empty() {
            let fitting =
                self.given.states.iter().enumerate().filter(|(_, state)| name.starts_with(&state.label));
            let (member, state) = fitting.max_by_key(|(_, state)| state.label.len())?;
            name = &name[state.label.len()..];
            subset.insert(member);
        }
        Some(subset)
    }

    fn stated_subsets(&self, own: &Automaton) -> Result<Vec<Option<Subset>>, Doubt> {
        let stated = |state: &regular::State| {
            let member = |name: &String| {
                let cause = format!("`{}` is no state of the given NFA; correct it", excerpt(name));
                self.member(name)
                    .map(|only| Subset::from([only]))
                    .or_else(|| self.spelled_subset(name))
                    .ok_or_else(|| Doubt::new(state.line, cause))
            };
            let members =
                state.subset.as_ref().map(|names| names.iter().map(member).collect::<Result<Vec<_>, _>>());
            Ok(members.transpose()?.map(|members| members.into_iter().flatten().collect()))
        };
        let stated: Vec<Option<Subset>> = own.states.iter().map(stated).collect::<Result<_, Doubt>>()?;
        // Beside `{q0, q1}` or `q0q1`, the name `q0` is a subset too. States that are only numbered have none.
        let spelled = stated
            .iter()
            .zip(&own.states)
            .map(|(subset, state)| subset.clone().or_else(|| self.spelled_subset(&state.label)));
        let is_counted = own.states.iter().all(|state| {
            label::key(&state.label).parse::<usize>().is_ok_and(|number| number <= own.states.len())
        });
        let has_own_names =
            own.states.iter().any(|state| state.subset.is_some() && !state.label.starts_with('{'));
        let is_spelled =
            |all: &Vec<Subset>| all.iter().any(|subset| subset.len() > 1) && !is_counted && !has_own_names;
        let spelled = spelled.collect::<Option<Vec<_>>>().filter(is_spelled);
        Ok(spelled.map_or(stated, |all| all.into_iter().map(Some).collect()))
    }

    /// A state without a subset from which nothing is accepted may be the dead one, or lack its mark or row.
    fn readings<'a>(&self, automaton: &'a Automaton, subsets: &'a [Option<Subset>]) -> Vec<Own<'a>> {
        let reading = |live: &Subset, (with_rows, without_rows): (bool, bool)| {
            let is_dead = |(at, subset): (usize, &Option<Subset>)| {
                let is_taken = if automaton.states[at].is_given { with_rows } else { without_rows };
                !live.contains(&at)
                    && !automaton.nfa.starts.contains(&at)
                    && subset.as_ref().map_or(is_taken, |subset| self.is_dead(subset))
            };
            Own { automaton, subsets, is_dead: subsets.iter().enumerate().map(is_dead).collect() }
        };
        let live = automaton.nfa.live();
        let mut readings =
            Vec::from([(true, true), (true, false), (false, false)].map(|taken| reading(&live, taken)));
        let doubtful = (0..subsets.len()).filter(|at| !live.contains(at) && subsets[*at].is_none());
        for unmarked in doubtful.take(MOST_DOUBTFUL) {
            let mut marked = automaton.nfa.clone();
            marked.accepting.insert(unmarked);
            readings.push(reading(&marked.live(), (true, true)));
        }
        readings.dedup_by(|one, other| one.is_dead == other.is_dead);
        readings
    }

    fn matched(&self, automaton: &Automaton, subsets: &[Option<Subset>]) -> Marked {
        let mut cheapest = Cheapest::new();
        for own in self.readings(automaton, subsets) {
            let states = entries(&own, Role::Cell);
            let outcome = self.reference.match_states(&states, Effort::FULL.beating(cheapest.cost()));
            cheapest.offer((own, states), outcome);
        }
        let Some(((own, states), matching)) = cheapest.best else {
            return Marked::for_review(automaton.line, wording::too_large(automaton.states.len()));
        };
        let size = self.reference.size();
        let mut findings = self.findings(&own, &states, &matching.images);
        findings.cost = matching.cost.entries();
        let mut marked = Marked { credit: Credit::of(findings.cost, size), ..Marked::default() };
        let mut carried = Vec::new();
        if let Some(followed) = (findings.cost > 0).then(|| followed::check(self, &own)).flatten() {
            marked.diagnoses = followed.diagnoses;
            if followed.findings.cost < findings.cost && !followed.unreal.is_empty() {
                let own_size = states.iter().flatten().filter(|entry| entry.key != Key::Subset).count();
                marked.credit =
                    Credit::carried(marked.credit, Credit::of(followed.findings.cost, size), own_size, size);
                marked.notes.push(Note::carried("your table", "a wrong subset", marked.credit));
                (findings, carried) = (followed.findings, followed.unreal);
            }
        }
        marked.review.extend(wording::doubt(findings.cost, cheapest.floor, size));
        let is_start_wrong = findings.mistakes.iter().any(|mistake| mistake.code == "wrong-start");
        marked.review.extend(automaton.doubt_about_start().filter(|_| is_start_wrong));
        marked.exhibits.push(diagram::exhibit(automaton, &findings.places, &carried));
        Marked { mistakes: findings.mistakes, ..marked }
    }

    fn findings(&self, own: &Own, states: &[State<Key, Subset>], images: &[Option<usize>]) -> Findings {
        let owners = self.reference.owners(images);
        let automaton = own.automaton;
        let mut findings = Findings::default();
        for fault in self.reference.faults(states, images) {
            match fault {
                Fault::Twice { state, first } => {
                    let mistake = wording::state_twice(automaton.label(state), automaton.label(first));
                    findings.add(mistake, own, Place::State(state));
                }
                Fault::Surplus(state) => {
                    let mistake = wording::surplus_state(automaton.label(state), states[state].len());
                    findings.add(mistake, own, Place::State(state));
                }
                Fault::Missing(state) => {
                    findings.missing_state(self, &self.subsets[state], self.reference.weight(state))
                }
                Fault::Entry { state, key } => {
                    let Some(image) = images[state] else { continue };
                    let subset = &self.subsets[image];
                    match key {
                        Key::Start => findings.wrong_start(own, state, image == 0),
                        Key::Accepting => findings.wrong_accepting(self, own, state, subset),
                        Key::Subset => findings.wrong_subset(self, own, state, subset, self.origin(image)),
                        Key::Move(letter) => {
                            let target = self.right.nfa.targets(image, Some(letter)).next();
                            let name = target.map(|target| match owners[target] {
                                Some(owner) => automaton.label(owner).to_owned(),
                                None => self.given.set(&self.subsets[target]),
                            });
                            findings.wrong_move(self, own, (state, letter), subset, name);
                        }
                    }
                }
            }
        }
        findings
    }

    /// The subset and the letter by which a right state is first reached. The start has none.
    fn origin(&self, state: usize) -> Option<(&Subset, usize)> {
        self.right.nfa.moves[..state].iter().zip(&self.subsets).find_map(|(moves, subset)| {
            Some((subset, moves.iter().find(|&&(_, target)| target == state)?.0?))
        })
    }
}
