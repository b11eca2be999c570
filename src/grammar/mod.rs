//! Symbols and rules, with typed indices.
//!
//! Every grammar has a start rule, either its own (`augmented`) or an added `S' → S`,
//! so that no construction needs two cases.

mod display;
mod draft;
mod symbol;

pub(crate) use draft::{Conventions, Draft, DraftError, DraftRule, PrecedenceLevel, Word};
pub(crate) use symbol::{NonterminalId, RuleId, Symbol, TerminalId, index_type};

/// How operators of one precedence level group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Associativity {
    Left,
    Right,
    /// `nonassoc`: two in a row are an error.
    None,
    /// Bison's `%precedence`: a level, but a tie stays a conflict.
    Undeclared,
}

/// A higher level binds tighter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Precedence {
    pub level: usize,
    pub associativity: Associativity,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Rule {
    pub head: NonterminalId,
    pub body: Vec<Symbol>,
    /// From `%prec`, or else from the body's last terminal.
    pub precedence: Option<Precedence>,
}

/// A context-free grammar, made by [`Draft::build`].
#[derive(Clone, Debug)]
pub(crate) struct Grammar {
    /// The end marker comes first.
    terminal_names: Vec<String>,
    terminal_precedence: Vec<Option<Precedence>>,
    /// As declared, lowest first.
    precedence_levels: Vec<PrecedenceLevel>,
    /// An added start symbol comes last.
    nonterminal_names: Vec<String>,
    /// An added start rule comes last.
    rules: Vec<Rule>,
    rules_by_head: Vec<Vec<RuleId>>,
    start: NonterminalId,
    start_rule: RuleId,
    conventions: Conventions,
}

impl Grammar {
    /// The number of terminals, the end marker included.
    pub fn terminal_count(&self) -> usize {
        self.terminal_names.len()
    }

    /// The number of nonterminals, an added start symbol included.
    pub fn nonterminal_count(&self) -> usize {
        self.nonterminal_names.len()
    }

    /// The number of rules, an added start rule included.
    pub fn rule_count(&self) -> usize {
        self.rules.len()
    }

    /// The grammar's own terminals, without the end marker.
    pub fn terminals(&self) -> impl Iterator<Item = TerminalId> + Clone + use<> {
        (1..self.terminal_count()).map(TerminalId::new)
    }

    /// The terminals and then the end marker, as a table's columns run.
    pub fn terminals_and_end(&self) -> impl Iterator<Item = TerminalId> + Clone + use<> {
        self.terminals().chain([TerminalId::END])
    }

    /// The nonterminals that the author listed.
    pub fn nonterminals(&self) -> impl Iterator<Item = NonterminalId> + Clone + use<> {
        (0..self.nonterminal_count() - self.added()).map(NonterminalId::new)
    }

    /// The rules that the author listed, in order.
    pub fn listed_rules(&self) -> impl Iterator<Item = RuleId> + Clone + use<> {
        (0..self.rule_count() - self.added()).map(RuleId::new)
    }

    /// Every rule, an added start rule included.
    pub fn all_rules(&self) -> impl Iterator<Item = (RuleId, &Rule)> + Clone {
        let rules = self.rules.iter().enumerate();
        rules.map(|(index, rule)| (RuleId::new(index), rule))
    }

    pub fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[id.index()]
    }

    pub fn rules_of(&self, head: NonterminalId) -> &[RuleId] {
        &self.rules_by_head[head.index()]
    }

    pub fn find_rule(&self, head: NonterminalId, body: &[Symbol]) -> Option<RuleId> {
        let mut rules = self.rules_of(head).iter().copied();
        rules.find(|&id| self.rule(id).body == body)
    }

    /// The start symbol that the author named.
    pub fn start(&self) -> NonterminalId {
        self.start
    }

    /// The rule whose completion accepts.
    pub fn start_rule(&self) -> RuleId {
        self.start_rule
    }

    /// The head of the start rule, which stands in no body.
    pub fn goal(&self) -> NonterminalId {
        self.rule(self.start_rule).head
    }

    pub fn conventions(&self) -> &Conventions {
        &self.conventions
    }

    pub fn precedence_of(&self, terminal: TerminalId) -> Option<Precedence> {
        self.terminal_precedence[terminal.index()]
    }

    pub fn precedence_levels(&self) -> &[PrecedenceLevel] {
        &self.precedence_levels
    }

    pub fn has_precedence(&self) -> bool {
        self.terminal_precedence.iter().any(Option::is_some)
    }

    /// The number that students know a rule by. An added start rule stands just before the first.
    pub fn rule_number(&self, id: RuleId) -> i64 {
        if let Some(&own) = self.conventions.numbers.get(id.index()) {
            return own.into();
        }
        let first = i64::from(self.conventions.first_number);
        if id == self.start_rule && self.added() == 1 { first - 1 } else { first + id.index() as i64 }
    }

    /// The inverse of [`Self::rule_number`].
    pub fn numbered_rule(&self, number: i64) -> Option<RuleId> {
        match number.checked_sub(i64::from(self.conventions.first_number))? {
            -1 if self.added() == 1 => Some(self.start_rule),
            _ if !self.conventions.numbers.is_empty() => {
                self.listed_rules().find(|&id| self.rule_number(id) == number)
            }
            index => self.listed_rules().nth(usize::try_from(index).ok()?),
        }
    }

    fn added(&self) -> usize {
        usize::from(!self.conventions.augmented)
    }
}
