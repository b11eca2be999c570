//! From the words of an action to its moves. Several clauses may tell of one move: `r2 (A → b), pop 1, goto 3`.

use super::Reader;
use super::action::{Move, Verb, Word};
use crate::grammar::Symbol;
use crate::notation::answers::RuleRef;

/// A verb, if there is one, and the words up to the next.
#[derive(Default)]
struct Clause {
    verb: Option<Verb>,
    rule: Option<RuleRef>,
    numbers: Vec<String>,
    symbols: Vec<Symbol>,
    has_prose: bool,
    /// It explains the clause before it.
    glosses: bool,
}

fn clauses(words: Vec<Word>) -> Vec<Clause> {
    let mut clauses = Vec::new();
    let mut open = Clause::default();
    let mut glosses = false;
    for word in words {
        let is_bare = open.rule.is_none() && open.numbers.is_empty();
        // The nonterminal may stand before its verb: `A popped`.
        let is_subject = open.verb.is_none() && matches!(open.symbols[..], [Symbol::Nonterminal(_)]);
        let takes_rule = open.rule.is_none() && matches!(open.verb, None | Some(Verb::Apply));
        let opens = match word {
            Word::Verb(verb) => !(verb == Verb::Pop && is_subject && is_bare),
            Word::Rule(_) => !takes_rule,
            _ => false,
        };
        if opens {
            let glosses = std::mem::take(&mut glosses) || open.glosses && is_bare && open.symbols.is_empty();
            clauses.push(std::mem::replace(&mut open, Clause { glosses, ..Clause::default() }));
        }
        match word {
            Word::Verb(verb) => open.verb = Some(verb),
            Word::Rule(rule) => open.rule = Some(rule),
            // After a rule's number, prose may go on to count what is popped.
            Word::Number(_) if open.verb == Some(Verb::Apply) && open.has_prose && !is_bare => {}
            Word::Number(number) => open.numbers.push(number),
            Word::Symbols(symbols) => open.symbols.extend(symbols),
            Word::Gloss => glosses = true,
            Word::Other => open.has_prose = true,
        }
    }
    clauses.push(open);
    clauses
}

/// Adds a move, unless it only says more about the one before: `r2` and then `A → b`.
pub(super) fn merge(last: Option<&mut Move>, next: Move) -> Option<Move> {
    match (last, next) {
        (Some(Move::Apply { .. }), Move::Apply { rule: None, .. }) => None,
        (
            Some(last @ Move::Apply { rule: None | Some(RuleRef::Number(_)), .. }),
            next @ Move::Apply { .. },
        ) if !(last.has_number() && next.has_number()) => {
            *last = next;
            None
        }
        (Some(Move::Apply { rule: Some(RuleRef::Written(_)), .. }), next) if next.has_number() => None,
        (Some(Move::Advance { symbol, state }), Move::Advance { symbol: named, state: again })
            if agree(symbol.as_ref(), named.as_ref())
                && agree(state.as_ref(), again.as_ref())
                && (*symbol != named || *state != again) =>
        {
            (*symbol, *state) = (symbol.or(named), state.take().or(again));
            None
        }
        (Some(Move::Advance { .. }), Move::Pop | Move::Advance { symbol: None, state: None }) => None,
        (Some(last @ Move::Pop), next @ Move::Advance { .. }) => {
            *last = next;
            None
        }
        (_, next) => Some(next),
    }
}

fn agree<T: PartialEq>(one: Option<T>, other: Option<T>) -> bool {
    one.zip(other).is_none_or(|(one, other)| one == other)
}

/// Whether a verb that comes twice may tell of one move: `reduce by rule 2`, `s3 shift a`, `match terminal a`.
fn restates(last: &Move, next: &Move) -> bool {
    match (last, next) {
        (Move::Apply { rule: last, .. }, Move::Apply { rule: next, .. }) => last.is_some() || next.is_some(),
        (Move::Advance { symbol: None, .. }, Move::Advance { symbol: Some(_), .. })
        | (Move::Advance { symbol: Some(_), state: None }, Move::Advance { symbol: None, state: Some(_) }) => {
            true
        }
        _ => false,
    }
}

impl Reader<'_> {
    pub(super) fn assemble(self, words: Vec<Word>, numbers_are_rules: bool) -> Option<Vec<Move>> {
        let mut moves: Vec<Move> = Vec::new();
        let mut previous = None;
        let clauses = clauses(words);
        let has_rule = clauses.iter().any(|clause| clause.rule.is_some());
        for clause in clauses {
            let verb = clause.verb;
            // "Shift, shift" is two moves, and "pop, advance" is one.
            let repeats = verb == previous
                && verb.is_some()
                && !clause.glosses
                && (self.is_lr || !clause.symbols.is_empty());
            let echoes = clause.glosses
                || previous == Some(Verb::Pop) && verb == Some(Verb::Advance)
                || previous == Some(Verb::Advance) && verb == Some(Verb::Pop);
            previous = verb;
            let own = self.clause(clause, &mut moves, numbers_are_rules, has_rule)?;
            for (index, next) in own.into_iter().enumerate() {
                let is_new = index > 0 || repeats && !moves.last().is_some_and(|last| restates(last, &next));
                if !(echoes && moves.last() == Some(&next)) {
                    let next = merge(moves.last_mut().filter(|_| !is_new), next);
                    moves.extend(next);
                }
            }
        }
        Some(moves)
    }

    fn clause(
        self,
        clause: Clause,
        moves: &mut Vec<Move>,
        numbers_are_rules: bool,
        has_rule: bool,
    ) -> Option<Vec<Move>> {
        let Clause { verb, rule, mut numbers, symbols, has_prose, .. } = clause;
        let by_number = |number: &String| Some(Move::by(RuleRef::Number(number.parse().ok()?)));
        let is_applying = matches!(moves.last(), Some(Move::Apply { .. }));
        Some(match (verb, rule) {
            (Some(Verb::Accept), _) => vec![Move::Accept],
            (Some(Verb::Error), _) => vec![Move::Error],
            (Some(Verb::Start), _) => vec![Move::Start],
            (_, Some(rule)) => vec![Move::by(rule)],
            (None, _) if has_prose || !symbols.is_empty() => Vec::new(),
            (None, _) if numbers_are_rules => numbers.iter().map(by_number).collect::<Option<_>>()?,
            (None, _) => numbers.into_iter().map(Move::Goto).collect(),
            (Some(Verb::Goto), _) => vec![Move::Goto(numbers.pop().filter(|_| self.is_lr)?)],
            (Some(Verb::Apply), _) => match &numbers[..] {
                [] => vec![Move::Apply { rule: None, mentions: symbols }],
                [number] => vec![by_number(number)?],
                // The usual way to write a reduction with its goto: `r2 5`.
                [number, state] if self.is_lr => vec![by_number(number)?, Move::Goto(state.clone())],
                _ => return None,
            },
            (Some(Verb::Pop), _) if self.is_lr => Vec::new(),
            (Some(Verb::Push), _) if self.is_lr && (!moves.is_empty() || has_rule) => Vec::new(),
            (Some(Verb::Advance | Verb::Push), _) if self.is_lr => {
                let symbol = symbols.first().copied().filter(|_| !has_prose);
                vec![Move::Advance { symbol, state: numbers.pop() }]
            }
            (Some(Verb::Push), _) => self.push(symbols, moves),
            (Some(Verb::Pop), _) if symbols.is_empty() => {
                if is_applying {
                    Vec::new()
                } else {
                    vec![Move::Pop]
                }
            }
            (Some(_), _) if symbols.iter().any(|symbol| symbol.nonterminal().is_some()) => {
                vec![Move::Apply { rule: None, mentions: symbols }]
            }
            (Some(_), _) if symbols.is_empty() || has_prose => {
                vec![Move::Advance { symbol: None, state: None }]
            }
            (Some(_), _) => symbols
                .into_iter()
                .map(|symbol| Move::Advance { symbol: Some(symbol), state: None })
                .collect(),
        })
    }

    /// An LL parser pushes a right side, or at the outset its start symbol.
    fn push(self, symbols: Vec<Symbol>, moves: &mut Vec<Move>) -> Vec<Move> {
        let start = Symbol::from(self.lexicon.grammar().start());
        match moves.last_mut() {
            Some(Move::Apply { rule, mentions }) => {
                mentions.extend(symbols.into_iter().filter(|_| rule.is_none()));
                return Vec::new();
            }
            Some(Move::Pop) => _ = moves.pop(),
            _ if !symbols.is_empty()
                && symbols.iter().all(|symbol| [start, Symbol::END].contains(symbol)) =>
            {
                return vec![Move::Start];
            }
            _ => {}
        }
        vec![Move::Apply { rule: None, mentions: symbols }]
    }
}
