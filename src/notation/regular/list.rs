//! An automaton as a list: `q0 -a-> q1`, `δ(q0, a) = q1` or `q0 a q1`, with `start:` and `accept:`.

use super::draft::Move;
use super::mention::{ACCEPT_WORDS, Mention, START_WORDS, inside, is_in, letters, split};
use super::{Context, mentions, words_of};

const ARROWS: [&str; 4] = ["->", "→", "=>", "⇒"];
const FILLERS: &str = "on with input reading goes go goto to";

#[derive(Debug)]
pub(super) enum Statement {
    Move(Move),
    /// A list of the start states, the accepting ones, or both.
    Role {
        is_start: bool,
        is_accepting: bool,
        list: String,
    },
    Definition(Mention),
    /// `q0:`, over that state's moves.
    Source(Mention),
    /// The alphabet, the list of all states, a closure and the like.
    Aside,
}

pub(super) fn has_arrow(text: &str) -> bool {
    around_arrow(text).is_some()
}

fn around_arrow(text: &str) -> Option<(&str, &str)> {
    ARROWS.iter().filter_map(|arrow| text.split_once(arrow)).min_by_key(|(before, _)| before.len())
}

/// All the statements of a line, or `None` if one cannot be read. `source` is the state last spoken of.
pub(super) fn read(
    text: &str,
    line: usize,
    source: Option<&Mention>,
    context: Context,
) -> Option<Vec<Statement>> {
    let mut reader = Reader { context, line, source: source.cloned(), found: Vec::new() };
    let text = text.trim().trim_end_matches(['.', ',']);
    let text = inside(text).filter(|inner| text.starts_with('[') && has_arrow(inner)).unwrap_or(text);
    for sentence in split(text, |c| c == ';') {
        clauses(sentence).iter().try_for_each(|clause| reader.statement(clause))?;
    }
    Some(reader.found)
}

/// Cuts at the commas that stand between two statements.
fn clauses(text: &str) -> Vec<String> {
    let is_whole = |text: &str| has_arrow(text) || text.contains(['=', ':']);
    let is_tuple = |text: &str| text.starts_with('(') && text.matches(',').count() > 1;
    let (mut clauses, mut is_complete) = (Vec::<String>::new(), false);
    for piece in split(text, |c| c == ',') {
        let opens = is_whole(piece) || is_tuple(piece) || piece.contains(" -");
        match clauses.last_mut().filter(|_| !(is_complete && opens)) {
            Some(last) => last.extend([",", piece]),
            None => {
                clauses.push(piece.to_owned());
                is_complete = false;
            }
        }
        is_complete |= is_whole(piece) || is_tuple(piece);
    }
    clauses
}

/// Whether the text says "start" and "accepting", if it says nothing else.
fn role(text: &str) -> Option<(bool, bool)> {
    let lists = [START_WORDS, ACCEPT_WORDS, "the a an is are only both and state states s set of dfa nfa f"];
    let role = (mentions(text, START_WORDS), mentions(text, ACCEPT_WORDS));
    let is_pure = words_of(text).all(|word| lists.iter().any(|list| is_in(&word, list)));
    (is_pure && (role.0 || role.1) && !text.contains(',')).then_some(role)
}

struct Reader<'a> {
    context: Context<'a>,
    line: usize,
    source: Option<Mention>,
    found: Vec<Statement>,
}

impl Reader<'_> {
    fn statement(&mut self, text: &str) -> Option<()> {
        if let Some(statement) = self.declaration(text) {
            self.found.push(statement);
            return Some(());
        }
        // An arrow that opens the line marks the start state.
        let unmarked = ARROWS.iter().find_map(|arrow| text.strip_prefix(arrow)).unwrap_or(text);
        match around_arrow(unmarked) {
            Some((left, right)) => self.arrow(&text[..text.len() - unmarked.len() + left.len()], right),
            None if text.contains('=') => self.equation(text),
            None => self.words(text),
        }
    }

    fn declaration(&self, text: &str) -> Option<Statement> {
        let stated = |(is_start, is_accepting), list: &str| Statement::Role {
            is_start,
            is_accepting,
            list: list.trim().to_owned(),
        };
        let (left, right) =
            [":", "=", " is ", " are ", "->", "→"].iter().find_map(|sign| text.split_once(sign))?;
        let is_aside =
            |word: String| is_in(&word, "the states alphabet input inputs symbols σ sigma type transitions");
        if let Some(role) = role(left).filter(|_| !has_arrow(right) && !left.contains('-')) {
            Some(stated(role, right))
        } else if let Some(role) = role(right).filter(|_| !has_arrow(text) && !left.contains(['(', '['])) {
            Some(stated(role, left))
        } else if left.trim() == "F" && text.contains(':') && !right.trim().is_empty() && !has_arrow(right) {
            Some(stated((false, true), right))
        } else {
            let is_tuple = left.trim().len() == 1 && right.contains('Σ');
            let is_aside =
                words_of(left).next().is_some() && words_of(left).all(is_aside) && !has_arrow(right);
            (is_tuple || is_aside).then_some(Statement::Aside)
        }
    }

    fn push(
        &mut self,
        from: Mention,
        letters: Vec<Option<char>>,
        to: Mention,
        is_working: bool,
    ) -> Option<()> {
        self.source = Some(from.clone());
        self.found.push(Statement::Move(Move { from, letters, to, line: self.line, is_working }));
        Some(())
    }

    /// A state and then letters: `(q0, a)`, `δ(q0, a)`, `q0 on a`, `q0: a`.
    fn pair(&self, text: &str) -> Option<(Mention, Vec<Option<char>>)> {
        let mut text = text.trim();
        // Twice, for `closure(move(A, a))`.
        for _ in 0..2 {
            let call = text.find(['(', '[']).filter(|&at| !text[..at].contains([',', '{', ':']));
            let arguments = call.and_then(|at| {
                inside(&text[at..]).filter(|_| !text[..at].ends_with(' ') || text[at..].contains(','))
            });
            text = arguments.filter(|inner| inner.contains([',', ' '])).unwrap_or(text).trim();
        }
        let mut words = split(text, |c| c == ',' || c == ':' || c.is_whitespace());
        words.retain(|word| !is_in(word, FILLERS));
        let state =
            words.iter().position(|word| Mention::parse(word).is_some_and(|own| !own.is_nothing()))?;
        let from = Mention::parse(&words[..=state].join(" "))?;
        Some((from, letters(&words[state + 1..].join(" "), self.context)?))
    }

    /// `q0 -a` of `q0 -a-> q1`.
    fn shaft(&self, left: &str) -> Option<(Mention, Vec<Option<char>>)> {
        const STROKES: [char; 3] = ['-', '—', '─'];
        let at = left.match_indices(STROKES).map(|(at, _)| at).find(|&at| at > 0)?;
        let label = letters(left[at..].trim().trim_matches(STROKES), self.context)?;
        Some((Mention::parse(&left[..at]).filter(|from| !from.is_nothing())?, label))
    }

    fn arrow<'t>(&mut self, mut left: &'t str, mut right: &'t str) -> Option<()> {
        // In a chain, each target is the source of the next move.
        while let Some((middle, rest)) = around_arrow(right) {
            let ((from, label), (to, _)) = (self.shaft(left)?, self.shaft(middle)?);
            self.push(from, label, to, false);
            (left, right) = (middle, rest);
        }
        let bare = left.trim_end_matches('-');
        if let Some((from, label)) = self.shaft(left).or_else(|| self.pair(bare)) {
            return self.push(from, label, Mention::parse(right)?, false);
        }
        let is_labelled = right.contains([':', '(']) || mentions(right, FILLERS);
        if let Some((to, label)) = self.pair(right).filter(|_| is_labelled) {
            return self.push(Mention::parse(bare)?, label, to, false);
        }
        self.push(self.source.clone()?, letters(bare, self.context)?, Mention::parse(right)?, false)
    }

    /// `δ(A, a) = B`, `A = {0, 1}`, or a chain such as `ε-closure(move(A, a)) = {1, 2} = B`.
    fn equation(&mut self, text: &str) -> Option<()> {
        let sides = split(text, |c| c == '=');
        let is_closure = |side: &str| mentions(side, "closure eclose eclosure cl") || side.starts_with("E(");
        let is_call = |side: &&str| {
            side.find(['(', '[']).is_some_and(|at| at > 0 || *side == sides[0] && side.starts_with('('))
        };
        let (calls, values): (Vec<&str>, Vec<&str>) =
            sides.iter().partition(|side| is_call(side) && !side.starts_with('{'));
        let mut result = Mention::default();
        for value in values {
            let own = Mention::parse(value)?;
            if own.name.is_some() && result.name.is_some() {
                return None;
            }
            result = Mention {
                name: own.name.or(result.name),
                set: own.set.or(result.set),
                is_start: own.is_start || result.is_start,
                is_accepting: own.is_accepting || result.is_accepting,
            };
        }
        let is_move = |call: &&&str| !is_closure(call) || call.matches(['(', '[']).count() > 1;
        if let Some((from, label)) = calls.iter().filter(is_move).find_map(|call| self.pair(call)) {
            let is_working = calls.iter().all(|call| call.starts_with("move")) && result.name.is_none();
            return self.push(from, label, result, is_working);
        }
        let statement = match (&result.name, &result.set) {
            _ if !calls.iter().all(|call| is_closure(call)) => return None,
            (Some(_), Some(_)) => Statement::Definition(result),
            _ if calls.is_empty() => return None,
            _ => Statement::Aside,
        };
        self.found.push(statement);
        Some(())
    }

    fn words(&mut self, text: &str) -> Option<()> {
        if let Some((left, right)) = text.split_once(':') {
            let (state, target) = (Mention::parse(left), Mention::parse(right));
            let label = letters(left, self.context).zip(self.source.clone());
            return match (state, target, label) {
                (Some(state), _, _) if right.trim().is_empty() => {
                    self.source = Some(state.clone());
                    self.found.push(Statement::Source(state));
                    Some(())
                }
                (_, Some(to), Some((label, from))) => self.push(from, label, to, false),
                (Some(_), Some(_), None) if right.contains('{') => self.equation(&text.replacen(':', "=", 1)),
                _ => None,
            };
        }
        let text = inside(text).filter(|inner| split(inner, |c| c == ',').len() == 3).unwrap_or(text);
        let mut words = split(text, |c| c == ',');
        if words.len() != 3 || words.iter().any(|word| split(word, char::is_whitespace).len() > 1) {
            words = split(text, char::is_whitespace);
            words.retain(|word| !is_in(word, FILLERS));
        }
        if let [from, label, to] = words[..]
            && let Some(label) = letters(label, self.context)
        {
            return self.push(Mention::parse(from)?, label, Mention::parse(to)?, false);
        }
        let (first, list) = text.split_once(' ').filter(|(_, list)| !mentions(list, "state states"))?;
        let (is_start, is_accepting) = role(first)?;
        self.found.push(Statement::Role { is_start, is_accepting, list: list.to_owned() });
        Some(())
    }
}
