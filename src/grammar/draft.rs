//! Rules by name, as a reader finds them, and their interning into a [`Grammar`].

use rustc_hash::FxHashMap;

use super::{Associativity, Grammar, NonterminalId, Precedence, Rule, RuleId, TerminalId};

/// The most rules, and the most symbols, in one grammar. Indices are 16 bits wide.
const MAX_RULES: usize = 10_000;
const MAX_BODY: usize = 200;

/// The choices on which textbooks differ.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Conventions {
    /// The number of the first listed rule.
    pub first_number: u32,
    /// The number of each listed rule, where a student's do not count up from the first.
    pub numbers: Vec<u32>,
    /// The start symbol's one rule is the start rule.
    pub augmented: bool,
    /// The start rule was written with the end marker, which is not kept in its body.
    pub spells_end: bool,
    /// `S' → S ·` beside a shift is an LR(0) conflict.
    pub strict_lr0: bool,
}

impl Default for Conventions {
    fn default() -> Self {
        Self { first_number: 1, numbers: Vec::new(), augmented: false, spells_end: false, strict_lr0: false }
    }
}

/// A symbol in a body. It is a nonterminal if it is unquoted and heads a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Word {
    pub name: String,
    pub quoted: bool,
}

impl Word {
    pub fn plain(name: impl Into<String>) -> Self {
        Self { name: name.into(), quoted: false }
    }

    pub fn quoted(name: impl Into<String>) -> Self {
        Self { name: name.into(), quoted: true }
    }

    fn is_end_marker(&self) -> bool {
        !self.quoted && self.name == "$"
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct DraftRule {
    pub head: String,
    pub body: Vec<Word>,
    /// The name after `%prec`.
    pub precedence: Option<String>,
    /// Where the rule stands in its source, from 1.
    pub line: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct PrecedenceLevel {
    pub associativity: Associativity,
    /// Terminals, and names that only `%prec` uses.
    pub names: Vec<String>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Draft {
    pub rules: Vec<DraftRule>,
    /// The first head, unless given.
    pub start: Option<String>,
    /// Terminals to intern first and in this order, whether or not a rule uses them.
    pub terminals: Vec<String>,
    /// Lowest first.
    pub precedence: Vec<PrecedenceLevel>,
    pub conventions: Conventions,
}

/// Why rules do not make a grammar.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub(crate) struct DraftError {
    /// From 1, where one line is at fault.
    pub line: Option<usize>,
    pub message: String,
}

impl DraftError {
    pub fn at(line: usize, message: impl Into<String>) -> Self {
        Self { line: Some(line), message: message.into() }
    }

    pub fn whole(message: impl Into<String>) -> Self {
        Self { line: None, message: message.into() }
    }
}

#[derive(Default)]
struct Interner<'a> {
    names: Vec<String>,
    indices: FxHashMap<&'a str, usize>,
}

impl<'a> Interner<'a> {
    fn intern(&mut self, name: &'a str) -> usize {
        *self.indices.entry(name).or_insert_with(|| {
            self.names.push(name.to_owned());
            self.names.len() - 1
        })
    }
}

impl Draft {
    pub fn build(&self) -> Result<Grammar, DraftError> {
        let mut nonterminals = Interner::default();
        for rule in &self.rules {
            nonterminals.intern(&rule.head);
        }
        let start = self.start_symbol(&nonterminals)?;
        // The end marker gets no key, so a quoted '$' is a terminal of its own.
        let mut terminals = Interner { names: vec!["$".to_owned()], ..Interner::default() };
        for name in &self.terminals {
            terminals.intern(name);
        }
        let levels = self.precedence_by_name();
        let mut conventions = self.conventions.clone();
        let mut rules = Vec::with_capacity(self.rules.len() + 1);
        for rule in &self.rules {
            let head = NonterminalId::new(nonterminals.indices[rule.head.as_str()]);
            let mut words = rule.body.as_slice();
            if head == start && words.last().is_some_and(Word::is_end_marker) {
                words = &words[..words.len() - 1];
                (conventions.spells_end, conventions.augmented) = (true, true);
            }
            check_body(words, rule.line)?;
            let mut precedence = None;
            let mut body = Vec::with_capacity(words.len());
            for word in words {
                body.push(match nonterminals.indices.get(word.name.as_str()) {
                    Some(&index) if !word.quoted => NonterminalId::new(index).into(),
                    _ => {
                        precedence = levels.get(word.name.as_str()).copied();
                        TerminalId::new(terminals.intern(&word.name)).into()
                    }
                });
            }
            if let Some(name) = &rule.precedence {
                precedence = levels.get(name.as_str()).copied();
            }
            rules.push(Rule { head, body, precedence });
        }
        if rules.len().max(terminals.names.len()) > MAX_RULES {
            return Err(DraftError::whole(format!(
                "the grammar is past the limit of {MAX_RULES} rules or terminals"
            )));
        }

        let mut nonterminal_names = nonterminals.names;
        let start_rule = if conventions.augmented {
            own_start_rule(&rules, start, &nonterminal_names[start.index()])?
        } else {
            let mut name = format!("{}'", nonterminal_names[start.index()]);
            while nonterminal_names.contains(&name) || terminals.names.contains(&name) {
                name.push('\'');
            }
            let head = NonterminalId::new(nonterminal_names.len());
            nonterminal_names.push(name);
            rules.push(Rule { head, body: vec![start.into()], precedence: None });
            RuleId::new(rules.len() - 1)
        };
        let mut rules_by_head = vec![Vec::new(); nonterminal_names.len()];
        for (index, rule) in rules.iter().enumerate() {
            rules_by_head[rule.head.index()].push(RuleId::new(index));
        }
        let declared = terminals.names[1..].iter().map(|name| levels.get(name.as_str()).copied());
        Ok(Grammar {
            terminal_precedence: [None].into_iter().chain(declared).collect(),
            terminal_names: terminals.names,
            precedence_levels: self.precedence.clone(),
            nonterminal_names,
            rules,
            rules_by_head,
            start,
            start_rule,
            conventions,
        })
    }

    fn start_symbol(&self, nonterminals: &Interner) -> Result<NonterminalId, DraftError> {
        if self.rules.is_empty() {
            return Err(DraftError::whole("there are no rules; write one such as `S -> a S | b`"));
        }
        let name = self.start.as_ref().unwrap_or(&self.rules[0].head);
        match nonterminals.indices.get(name.as_str()) {
            Some(&index) => Ok(NonterminalId::new(index)),
            None => Err(DraftError::whole(format!(
                "the start symbol `{name}` heads no rule; name one of the nonterminals"
            ))),
        }
    }

    fn precedence_by_name(&self) -> FxHashMap<&str, Precedence> {
        let mut by_name = FxHashMap::default();
        for (level, declared) in self.precedence.iter().enumerate() {
            let precedence = Precedence { level, associativity: declared.associativity };
            by_name.extend(declared.names.iter().map(|name| (name.as_str(), precedence)));
        }
        by_name
    }
}

fn check_body(words: &[Word], line: usize) -> Result<(), DraftError> {
    if words.iter().any(Word::is_end_marker) {
        let message = "`$` is the end marker and can only end the start rule; write '$' for a terminal";
        return Err(DraftError::at(line, message));
    }
    if words.len() > MAX_BODY {
        return Err(DraftError::at(line, format!("the rule is past the limit of {MAX_BODY} symbols")));
    }
    Ok(())
}

fn own_start_rule(rules: &[Rule], start: NonterminalId, name: &str) -> Result<RuleId, DraftError> {
    let mut own = (0..rules.len()).filter(|&index| rules[index].head == start);
    let recursive = rules.iter().any(|rule| rule.body.contains(&start.into()));
    match (own.next(), own.next()) {
        (Some(index), None) if !recursive => Ok(RuleId::new(index)),
        _ => Err(DraftError::whole(format!(
            "in an augmented grammar the start symbol `{name}` has one rule and stands in no body; \
             add a new start rule, or leave out `augmented` and the `$`"
        ))),
    }
}
