//! What was said about one automaton, and the states that its mentions come to.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::mention::{self, Mention};
use super::{Automaton, Context, State};
use crate::analysis::regular::Nfa;
use crate::notation::answers::{Doubt, Read};
use crate::notation::label;
use crate::notation::lexicon::excerpt;

const MOST_STATES: usize = 500;

#[derive(Clone, Debug)]
pub(super) struct Move {
    pub from: Mention,
    pub letters: Vec<Option<char>>,
    pub to: Mention,
    pub line: usize,
    /// Written `move(A, a)`, which is only working where the same move is also given otherwise.
    pub is_working: bool,
}

/// Each part comes with its line.
#[derive(Debug, Default)]
pub(super) struct Draft {
    pub rows: Vec<(Mention, usize)>,
    pub moves: Vec<Move>,
    /// Such as `A = {0, 1}`.
    pub definitions: Vec<(Mention, usize)>,
    /// Lists of states, which can be cut only once the states are known.
    pub starts: Vec<(String, usize)>,
    pub accepting: Vec<(String, usize)>,
}

impl Draft {
    pub fn has_body(&self) -> bool {
        !self.rows.is_empty() || !self.moves.is_empty()
    }

    /// `None` past the limit on states.
    pub fn finish(mut self, context: Context) -> Read<Option<Automaton>> {
        let mut states = States::default();
        let sources = self.moves.iter().map(|step| (&step.from, step.line));
        let sources: Vec<_> = self.rows.iter().map(|(row, line)| (row, *line)).chain(sources).collect();
        let mentioned =
            sources.iter().map(|(source, _)| *source).chain(self.moves.iter().map(|step| &step.to));
        let names: BTreeSet<_> = mentioned.filter_map(|mention| mention.name.as_deref()).collect();
        for (definition, line) in &self.definitions {
            let (name, set) =
                (definition.name.as_deref().unwrap_or(""), definition.set.as_deref().unwrap_or(&[]));
            // The parts of a five-tuple have names that states may have too.
            let is_part = !names.contains(name) || set.iter().all(|member| names.contains(member.as_str()));
            match name {
                "F" if is_part && self.accepting.is_empty() => self.accepting.push((set.join(","), *line)),
                "Q" | "Σ" if !names.contains(name) => {}
                _ => states.declare(definition, *line),
            }
        }
        let line = sources.first().map_or(0, |(_, line)| *line);
        sources.iter().for_each(|(source, line)| states.declare(source, *line));
        let first = sources.iter().find_map(|(source, _)| states.find(source));
        let edges = states.edges(&self.moves);
        let starts: Vec<_> = self.starts.iter().flat_map(|(list, line)| states.listed(list, *line)).collect();
        let accepting: Vec<_> =
            self.accepting.iter().flat_map(|(list, line)| states.listed(list, *line)).collect();

        let States { all, mut nfa, mut unread, .. } = states;
        if all.len() >= MOST_STATES {
            let cause = format!("the automaton is past the limit of {MOST_STATES} states; make it smaller");
            return Read { answer: None, unread: vec![Doubt::new(line, cause)], skipped: Vec::new() };
        }
        let used = || edges.iter().filter_map(|edge| edge.1).collect::<BTreeSet<_>>().into_iter().collect();
        let alphabet: Vec<char> = context.alphabet.map_or_else(used, <[char]>::to_vec);
        nfa.letters = alphabet.len();
        nfa.moves = vec![BTreeSet::new(); all.len()];
        for (from, letter, to) in edges {
            nfa.moves[from].insert((letter.and_then(|letter| alphabet.binary_search(&letter).ok()), to));
        }
        nfa.starts.extend(starts);
        nfa.accepting.extend(accepting);
        let is_start_assumed = nfa.starts.is_empty();
        nfa.starts.extend(first.filter(|_| is_start_assumed));
        // Bold type or a circle may have marked them, and neither is left in the text.
        let unmarked =
            "no accepting state is marked; put `*` before each, or add a line such as `accept: q2`";
        let is_unmarked = nfa.accepting.is_empty() && self.accepting.is_empty();
        let mut skipped = Vec::from_iter(is_unmarked.then(|| Doubt::new(line, unmarked)));
        let twice =
            "the start is given twice; if these are two automata, put a title such as `DFA:` between them";
        skipped.extend(self.starts.get(1).map(|(_, line)| Doubt::new(*line, twice)));
        unread.dedup();
        let answer = first.map(|_| Automaton { nfa, alphabet, states: all, is_start_assumed, line });
        Read { answer, unread, skipped }
    }
}

#[derive(Default)]
struct States {
    all: Vec<State>,
    /// Only its start and accepting states are filled in here.
    nfa: Nfa,
    by_name: FxHashMap<String, usize>,
    by_set: FxHashMap<Vec<String>, usize>,
    unread: Vec<Doubt>,
}

impl States {
    fn find(&self, mention: &Mention) -> Option<usize> {
        let by_name = |name: &String| self.by_name.get(name).copied();
        match (&mention.name, &mention.set) {
            (Some(name), None) => {
                by_name(name).or_else(|| self.by_set.get(std::slice::from_ref(name)).copied())
            }
            (Some(name), Some(_)) => by_name(name),
            (None, Some(set)) => self.by_set.get(set).copied().or_else(|| match set.as_slice() {
                [only] => by_name(only).filter(|&state| self.all[state].subset.is_none()),
                _ => None,
            }),
            (None, None) => None,
        }
    }

    /// Also `Q1` or `1` for `q1`, unless that could be two states. `p1` is another state.
    fn find_loosely(&self, mention: &Mention) -> Option<usize> {
        self.find(mention).or_else(|| {
            let name = mention.name.as_ref()?;
            let (key, is_alike) = (label::key(name), |own: &str| own.eq_ignore_ascii_case(name));
            let is_alike = |own: &str| is_alike(own) || own == key || label::key(own) == *name;
            let mut alike =
                (0..self.all.len()).filter(|&at| self.all[at].is_given && is_alike(&self.all[at].label));
            alike.next().filter(|_| alike.next().is_none())
        })
    }

    fn declare(&mut self, mention: &Mention, line: usize) {
        if !mention.is_nothing() {
            let state = self.find(mention).unwrap_or_else(|| self.add(mention, line));
            self.all[state].is_given = true;
            self.note(state, mention, line);
        }
    }

    fn add(&mut self, mention: &Mention, line: usize) -> usize {
        if self.all.len() < MOST_STATES {
            let braced = || format!("{{{}}}", mention.set.as_deref().unwrap_or(&[]).join(", "));
            let label = mention.name.clone().unwrap_or_else(braced);
            self.all.push(State { label, line, subset: None, is_given: false });
        }
        self.all.len() - 1
    }

    /// Takes in what a mention says about its state.
    fn note(&mut self, state: usize, mention: &Mention, line: usize) {
        self.nfa.starts.extend(mention.is_start.then_some(state));
        self.nfa.accepting.extend(mention.is_accepting.then_some(state));
        self.by_name.extend(mention.name.clone().map(|name| (name, state)));
        let Some(set) = &mention.set else { return };
        self.by_set.entry(set.clone()).or_insert(state);
        if self.all[state].subset.get_or_insert_with(|| set.clone()) != set {
            let label = excerpt(&self.all[state].label);
            self.unread
                .push(Doubt::new(line, format!("state {label} is given two different sets; keep one")));
        }
    }

    fn edges(&mut self, moves: &[Move]) -> Vec<(usize, Option<char>, usize)> {
        // Where sets are states, one in a cell is a state too. Elsewhere it lists an NFA's targets.
        let sets_are_states = !self.by_set.is_empty();
        let (mut edges, mut settled) = (Vec::new(), BTreeSet::new());
        let (working, stated): (Vec<_>, Vec<_>) = moves.iter().partition(|step| step.is_working);
        for step in stated.into_iter().chain(working) {
            let Some(from) = self.find(&step.from) else {
                let cause = "a move starts from no state; name the state";
                self.unread.extend((!step.to.is_nothing()).then(|| Doubt::new(step.line, cause)));
                continue;
            };
            let is_new = settled.insert((from, step.letters.clone()));
            if step.to.is_nothing() || (step.is_working && !is_new) || self.all.len() >= MOST_STATES {
                continue;
            }
            let targets = match &step.to.set {
                Some(set) if step.to.name.is_none() && !sets_are_states => {
                    set.iter().map(|member| Mention::named(member)).collect()
                }
                _ => vec![step.to.clone()],
            };
            for target in targets {
                let to = self.find_loosely(&target).unwrap_or_else(|| self.add(&target, step.line));
                self.note(to, &target, step.line);
                edges.extend(step.letters.iter().map(|&letter| (from, letter, to)));
            }
        }
        edges
    }

    /// The states of a list. `{A, B}` is one state if there is one of that name, and otherwise two.
    fn listed(&mut self, list: &str, line: usize) -> Vec<usize> {
        fn items(text: &str) -> Vec<&str> {
            mention::split(text, |c| c == ',' || c.is_whitespace())
        }
        let find = |text: &str| {
            let mention = Mention::parse(text)?;
            if mention.is_nothing() { Some(None) } else { self.find_loosely(&mention).map(Some) }
        };
        let mut found = Vec::new();
        for item in
            items(list).into_iter().filter(|item| !matches!(*item, "and" | "&" | "=")).take(MOST_STATES)
        {
            let inner = || items(mention::inside(item)?).into_iter().take(MOST_STATES).map(find).collect();
            found.push(find(item).map(|state| vec![state]).or_else(inner).ok_or(item));
        }
        let unknown = found.iter().filter_map(|states| states.as_ref().err()).take(1);
        let cause = |item| format!("`{}` is no state of the automaton; correct its name", excerpt(item));
        self.unread.extend(unknown.map(|item| Doubt::new(line, cause(item))));
        found.into_iter().flatten().flatten().flatten().collect()
    }
}
