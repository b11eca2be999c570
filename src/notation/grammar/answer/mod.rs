//! A student's grammar, among prose, restated rules and intermediate steps.
//!
//! `lines` finds the rules, `versions` says which of them are final, and this file makes grammars of those.

mod lines;
mod versions;

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Known, excerpt, read_numbered_rules};
use crate::grammar::{Conventions, Draft, DraftError, DraftRule, Grammar, Symbol, Word};
use crate::notation::answers::{Doubt, Read};
use crate::notation::passage::{Line, Passage};
use crate::notation::vocabulary::Vocabulary;
use lines::{Role, Sorter};
use versions::{Cue, Versions, is_same};

/// The most rules in one answer, working included, and the most symbols in them.
const MAX_RULES: usize = 600;
const MAX_SYMBOLS: usize = 4_000;
const MAX_CANDIDATES: usize = 6;
const KEEPS_THE_REST: [&str; 9] =
    ["unchanged", "same", "as before", "as given", "remain", "stay", "the rest", "other rules", "untouched"];

/// One way to read the answer.
#[derive(Clone, Debug)]
pub(crate) struct Candidate {
    pub grammar: Arc<Grammar>,
    /// By listed rule, its line, or 0 for one taken from the given grammar.
    pub lines: Vec<usize>,
    /// The nonterminals that have no rule in the answer, and were given their original ones.
    pub borrowed: Vec<String>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct GrammarAnswer {
    /// The likeliest comes last.
    pub candidates: Vec<Candidate>,
    /// The answer says that the rules that it leaves out are as given.
    pub keeps_the_rest: bool,
}

/// What students know before they write their grammar.
pub(crate) struct GrammarReader {
    vocabulary: Arc<Vocabulary>,
    terminals: Option<Vec<String>>,
    /// The rules that they see, and their heads.
    given: Vec<DraftRule>,
    nonterminals: Vec<String>,
    start: Option<String>,
    conventions: Conventions,
}

impl GrammarReader {
    /// For a grammar over any terminals.
    pub fn free(vocabulary: &Arc<Vocabulary>) -> Self {
        Self {
            vocabulary: Arc::clone(vocabulary),
            terminals: None,
            given: Vec::new(),
            nonterminals: Vec::new(),
            start: None,
            conventions: Conventions::default(),
        }
    }

    /// For a grammar over the terminals of `grammar`, which it numbers alike.
    pub fn over(grammar: &Grammar, vocabulary: &Arc<Vocabulary>) -> Self {
        let Conventions { first_number, strict_lr0, .. } = *grammar.conventions();
        Self {
            terminals: Some(grammar.terminals().map(|id| grammar.name(id).to_owned()).collect()),
            conventions: Conventions { first_number, strict_lr0, ..Conventions::default() },
            ..Self::free(vocabulary)
        }
    }

    /// For a rewrite of rules that students see.
    pub fn rewriting(grammar: &Grammar, vocabulary: &Arc<Vocabulary>) -> Self {
        let word = |&symbol: &Symbol| Word {
            name: grammar.name(symbol).to_owned(),
            quoted: symbol.terminal().is_some(),
        };
        let rule = |id| {
            let rule = grammar.rule(id);
            let end =
                (id == grammar.start_rule() && grammar.conventions().spells_end).then(|| Word::plain("$"));
            let body = rule.body.iter().map(word).chain(end).collect();
            DraftRule { head: grammar.name(rule.head).to_owned(), body, precedence: None, line: 0 }
        };
        let mut reader = Self {
            given: grammar.listed_rules().map(rule).collect(),
            nonterminals: grammar.nonterminals().map(|id| grammar.name(id).to_owned()).collect(),
            start: Some(grammar.name(grammar.start()).to_owned()),
            ..Self::over(grammar, vocabulary)
        };
        reader.conventions.augmented = grammar.conventions().augmented;
        reader
    }

    pub fn read(&self, passage: &Passage) -> Read<GrammarAnswer> {
        let symbols = self.terminals.iter().flatten().chain(&self.nonterminals).map(String::as_str);
        let lines = Sorter::sort(passage, symbols.collect(), &self.vocabulary);
        let prose = || lines.iter().filter(|(role, _)| *role == Role::Prose).map(|(_, line)| line);
        let is_final =
            |(role, line): &(Role, Line)| *role == Role::Prose && Cue::of(&line.text) == Cue::Final;
        // Working that cannot be read does no harm before a grammar that is called final and is complete.
        let found = self.candidates(&lines).or_else(|doubts| {
            let last = lines.iter().rposition(is_final).and_then(|from| self.candidates(&lines[from..]).ok());
            last.filter(|found| found.iter().all(|one| one.borrowed.is_empty())).ok_or(doubts)
        });
        let (candidates, unread) =
            found.map_or_else(|doubts| (Vec::new(), doubts), |found| (found, Vec::new()));
        let says = |line: &Line| KEEPS_THE_REST.iter().any(|words| line.text.to_lowercase().contains(words));
        let keeps_the_rest = passage.flattened().iter().any(says);
        let first_rule =
            candidates.last().and_then(|last| last.lines.iter().copied().filter(|&line| line > 0).min());
        let skipped = prose()
            .filter(|line| Some(line.number) >= first_rule && self.may_hold_rule(&line.text))
            .map(|line| {
                let text = excerpt(&line.text);
                Doubt::new(
                    line.number,
                    format!(
                        "`{text}` was taken for prose but may hold a rule; give each rule a line of its own"
                    ),
                )
            });
        Read { skipped: skipped.collect(), answer: GrammarAnswer { candidates, keeps_the_rest }, unread }
    }

    /// It has an arrow, or it is little but symbols, like a body on a line of its own.
    fn may_hold_rule(&self, text: &str) -> bool {
        let is_symbol = |word: &str| {
            let mut symbols = self.terminals.iter().flatten().chain(&self.nonterminals);
            word == "|" || word == "ε" || symbols.any(|symbol| symbol == word.trim_end_matches('\''))
        };
        let symbols = text.split_whitespace().filter(|word| is_symbol(word)).count();
        !text.starts_with("//")
            && (["->", "→", "::="].iter().any(|arrow| text.contains(arrow))
                || 2 * symbols > text.split_whitespace().count())
    }

    fn candidates(&self, lines: &[(Role, Line)]) -> Result<Vec<Candidate>, Vec<Doubt>> {
        let line_of = |index: usize| lines.get(index).map_or(0, |(_, line)| line.number);
        let whole = |message: String| vec![Doubt::new(line_of(0), message)];
        let doubt = |error: DraftError| Doubt::new(line_of(error.line.unwrap_or(0)), error.message);
        // Rules may share a line of the file, so they go by their index here.
        let rules = lines.iter().enumerate().filter(|(_, (role, _))| *role == Role::Rule);
        let rules: Vec<_> = rules.map(|(index, (_, line))| Line::new(index, &line.text)).collect();
        let known = Known { terminals: self.terminals.as_deref(), nonterminals: &self.nonterminals };
        let (draft, numbers) = read_numbered_rules(&rules, &known, &self.vocabulary)
            .map_err(|errors| errors.into_iter().map(doubt).collect::<Vec<_>>())?;
        if draft.rules.len() > MAX_RULES
            || draft.rules.iter().map(|rule| rule.body.len()).sum::<usize>() > MAX_SYMBOLS
        {
            return Err(whole(format!(
                "the answer is past the limit of {MAX_RULES} rules or {MAX_SYMBOLS} symbols; give only the final grammar"
            )));
        }
        let versions = Versions { rules: &draft.rules, lines, given: &self.given }.candidates();
        if versions.len() > MAX_CANDIDATES {
            return Err(whole(
                "the answer holds many grammars; write `Final grammar:` above the one that counts".to_owned(),
            ));
        }
        let candidate = |version: &Vec<usize>| {
            let rules = version.iter().map(|&index| (numbers[index], draft.rules[index].clone()));
            let mut candidate = self.build(rules.collect()).map_err(|error| vec![doubt(error)])?;
            candidate.lines.iter_mut().for_each(|index| *index = line_of(*index));
            Ok(candidate)
        };
        versions.iter().map(candidate).collect()
    }

    fn build(&self, written: Vec<(Option<u32>, DraftRule)>) -> Result<Candidate, DraftError> {
        let mut draft = Draft { conventions: self.conventions.clone(), ..Draft::default() };
        draft.terminals = self.terminals.clone().unwrap_or_default();
        let mut numbers = Vec::new();
        for (number, rule) in written {
            if self.start.is_some()
                && draft.terminals.contains(&rule.head)
                && !self.nonterminals.contains(&rule.head)
            {
                let message = format!(
                    "`{}` is a terminal, and also heads a rule; give the nonterminal another name",
                    rule.head
                );
                return Err(DraftError::at(rule.line, message));
            }
            if !draft.rules.iter().any(|earlier| is_same(earlier, &rule)) {
                numbers.push(number);
                draft.rules.push(rule);
            }
        }
        let start = self.start_of(&draft.rules);
        let borrowed = self.borrow_rules(&mut draft.rules, &start);
        number(&mut draft.conventions, numbers, draft.rules.len());
        // Only a start symbol that has one rule and stands in no body can keep its `$`.
        let starts = draft.rules.iter().filter(|rule| rule.head == start).count();
        if starts > 1 || is_used(&draft.rules, &start) {
            draft.conventions.augmented = false;
            for rule in draft.rules.iter_mut().filter(|rule| rule.head == start) {
                rule.body.pop_if(|last| *last == Word::plain("$"));
            }
        }
        draft.start = Some(start);
        let lines = draft.rules.iter().map(|rule| rule.line).collect();
        Ok(Candidate { grammar: Arc::new(draft.build()?), lines, borrowed })
    }

    /// A head that ends in `$`, or else the given start symbol, unless a new one stands above it.
    fn start_of(&self, rules: &[DraftRule]) -> String {
        let first = &rules[0].head;
        if let Some(rule) = rules.iter().find(|rule| rule.body.last() == Some(&Word::plain("$"))) {
            return rule.head.clone();
        }
        let heads = || rules.iter().map(|rule| &rule.head);
        let count = heads().collect::<FxHashSet<_>>().len();
        let Some(given) = &self.start else {
            // The first head, unless it leaves rules out that another reaches.
            let whole = heads().find(|head| reached(rules, head).len() == count);
            return whole
                .filter(|head| head.as_str() == "S" || !is_used(rules, head))
                .unwrap_or(first)
                .clone();
        };
        let is_above = |head: &&String| {
            !self.nonterminals.contains(head) && !is_used(rules, head) && reached(rules, head).len() == count
        };
        match heads().find(is_above) {
            Some(above) => above.clone(),
            None if heads().any(|head| head == given) => given.clone(),
            // Only the rules that changed are there, or else everything has a new name.
            None if self.nonterminals.contains(first) && !self.is_renamed(rules) => given.clone(),
            None => first.clone(),
        }
    }

    /// Whether the rules use every terminal of the start symbol's own rules, which were then not left out.
    fn is_renamed(&self, rules: &[DraftRule]) -> bool {
        let starts = self.given.iter().filter(|rule| Some(&rule.head) == self.start.as_ref());
        let mut terminals = starts.flat_map(|rule| &rule.body).filter(|word| word.quoted);
        terminals
            .all(|terminal| rules.iter().flat_map(|rule| &rule.body).any(|word| word.name == terminal.name))
    }

    /// Adds the given rules of each nonterminal that is used and has none. Otherwise it would become a terminal.
    fn borrow_rules(&self, rules: &mut Vec<DraftRule>, start: &str) -> Vec<String> {
        let mut borrowed = Vec::new();
        let lacks = |rules: &[DraftRule], name: &str| {
            rules.iter().all(|rule| rule.head != name) && (name == start || is_used(rules, name))
        };
        while let Some(name) = self.nonterminals.iter().find(|name| lacks(rules, name)) {
            let given = self.given.iter().filter(|rule| rule.head == *name);
            rules.extend(given.map(|rule| DraftRule { line: usize::MAX, ..rule.clone() }));
            borrowed.push(name.clone());
        }
        borrowed
    }
}

/// Keeps the student's numbers where each rule has one of its own, or where those given count in order.
fn number(conventions: &mut Conventions, numbers: Vec<Option<u32>>, count: usize) {
    let in_order = |first: &u32| {
        numbers.iter().zip(*first..=u32::MAX).all(|(given, due)| given.is_none_or(|given| given == due))
    };
    if let Some(first) = numbers[0].filter(in_order) {
        conventions.first_number = first;
    } else if numbers.iter().flatten().collect::<FxHashSet<_>>().len() == count {
        conventions.numbers = numbers.into_iter().flatten().collect();
        conventions.first_number = conventions.numbers.iter().copied().min().unwrap_or(1);
    }
}

fn is_used(rules: &[DraftRule], name: &str) -> bool {
    rules.iter().flat_map(|rule| &rule.body).any(|word| !word.quoted && word.name == name)
}

/// The heads that `from` leads to, itself included.
fn reached<'a>(rules: &'a [DraftRule], from: &'a str) -> FxHashSet<&'a str> {
    let heads: FxHashSet<_> = rules.iter().map(|rule| rule.head.as_str()).collect();
    let (mut found, mut pending) = (FxHashSet::from_iter([from]), vec![from]);
    while let Some(head) = pending.pop() {
        let names = rules
            .iter()
            .filter(|rule| rule.head == head)
            .flat_map(|rule| &rule.body)
            .map(|word| word.name.as_str());
        pending.extend(names.filter(|name| heads.contains(name) && found.insert(name)));
    }
    found
}
