//! A chain of equalities, such as `FOLLOW(A) = FIRST(B) ∪ {c} = {b, c}`. Its last literal counts.

use super::Reader;
use super::calls::{self, Call, Function};
use super::ledger::{Value, Weight};
use super::nullable::truth;
use crate::notation::lexicon::excerpt;

/// The deepest that working may nest its parentheses.
const DEEPEST: usize = 4;
const UNIONS: [&str; 6] = ["∪", "+", "U", "u", "union", "cup"];
const DIFFERENCES: [&str; 6] = ["\\\\", "\\", "-", "/", "∖", "without"];
const OTHER_OPERATORS: [&str; 11] = ["∩", "∧", "∨", "⊕", "⊙", "·", "∘", "&&", "||", "|", "×"];

/// What stands between two equals signs.
enum Term<'t> {
    Call(Call<'t>),
    Literal(Result<Value, String>),
    /// Working that still names another set.
    Unsolved,
}

#[derive(Clone, Copy, PartialEq)]
enum Operator {
    Union,
    Difference,
    Other,
}

impl Reader<'_> {
    /// Records what `text`, which follows the link, says of `head`. Returns the text that is left.
    pub(super) fn chain<'t>(&mut self, head: Call, weight: Weight, text: &'t str) -> &'t str {
        let function = head.title.function;
        let (mut equals, mut value, mut unsolved) = (Vec::new(), None, false);
        let mut rest = text;
        // On a blank form with two columns, the next call is no part of this chain.
        let next_column = text.starts_with('\t') || text.starts_with("   ");
        if next_column
            && calls::call(text.trim_start(), self.lexicon).is_some_and(|(call, _)| call.title != head.title)
        {
            return text;
        }
        while let Some((term, after)) = self.term(function, rest, 0) {
            match term {
                Term::Call(call) if call.title.function == function => equals.push(call),
                Term::Literal(literal) => value = Some(literal),
                Term::Call(_) | Term::Unsolved => unsolved = true,
            }
            rest = after;
            let Some(next) = after.trim_start().strip_prefix('=').filter(|next| !next.starts_with('>'))
            else {
                break;
            };
            rest = next;
        }
        match value.map(|value| value.and_then(|value| self.check_ending(rest).map(|()| value))) {
            Some(Ok(value)) => {
                equals.iter().for_each(|&call| self.ledger.state(call, Weight::Aside, &value, self.line));
                self.ledger.state(head, weight, &value, self.line);
            }
            Some(Err(why)) => {
                self.ledger.unreadable(head, why, self.line);
                let rest = rest.trim_start();
                return if calls::call(rest, self.lexicon).is_some() { rest } else { self.bare(rest).1 };
            }
            None if unsolved || !equals.is_empty() => {
                let same = equals.last().filter(|_| !unsolved && self.ends_statement(rest));
                self.ledger.unsolved(head, same.copied(), self.line);
            }
            None => {}
        }
        rest
    }

    fn ends_statement(&self, text: &str) -> bool {
        let text = text.trim_start_matches([',', ';', '.', ' ', '\t']);
        text.is_empty() || calls::starts_statement(text, self.lexicon)
    }

    /// Members that trail a closed set, as in `{a}, b`, must not be lost.
    fn check_ending(&self, text: &str) -> Result<(), String> {
        let text = text.trim_matches([',', ';', '.', ' ', '\t']);
        let trailing = text.trim_start_matches(['∪', '+', ' ']);
        let bare = || trailing.trim_matches([')', '}', ']']).split(',');
        let is_member = |word: &str| !word.trim().is_empty() && self.lexicon.terminals(word).is_ok();
        if text.starts_with('∪')
            || trailing.starts_with('{')
            || text.len() < calls::LONGEST_SUBJECT && bare().all(is_member)
        {
            return Err(format!(
                "`{}` stands after the set; put every member inside the braces",
                excerpt(text)
            ));
        }
        Ok(())
    }

    fn term<'t>(&mut self, function: Function, text: &'t str, depth: usize) -> Option<(Term<'t>, &'t str)> {
        let (mut term, mut rest) = self.operand(function, text, depth)?;
        while let Some((operator, after)) = self.operator(rest, !matches!(term, Term::Literal(_))) {
            let (right, after) = match self.lexicon.prefixes(after).last() {
                Some((None, after)) => (Term::Literal(self.members("ε").map(Value::Set)), after),
                _ => match self.operand(function, after, depth) {
                    Some(found) => found,
                    None => break,
                },
            };
            (term, rest) = (combine(term, operator, right), after);
        }
        Some((term, rest))
    }

    /// After a literal, `and`, `|` or `-` before a call only leads to the next statement.
    fn operator<'t>(&self, text: &'t str, in_working: bool) -> Option<(Operator, &'t str)> {
        let text = text.trim_start();
        let after =
            |signs: &[&str]| signs.iter().find_map(|sign| text.strip_prefix(sign)).map(str::trim_start);
        let is_literal = |rest: &str| {
            rest.starts_with('{') || matches!(self.lexicon.prefixes(rest).last(), Some((None, _)))
        };
        let is_working =
            |rest: &str| calls::call(rest.trim_start_matches(['(', ' ']), self.lexicon).is_some();
        let mut unions = UNIONS.iter().filter_map(|&sign| after(&[sign]));
        if let Some(rest) = unions.find(|rest| text.starts_with('∪') || is_literal(rest) || is_working(rest))
        {
            return Some((Operator::Union, rest));
        }
        if let Some(rest) =
            after(&DIFFERENCES).filter(|rest| is_literal(rest) || in_working && is_working(rest))
        {
            return Some((Operator::Difference, rest));
        }
        let rest = after(&OTHER_OPERATORS).or_else(|| after(&["and ", "or "]).filter(|_| in_working))?;
        let rest = rest.strip_prefix('_').map_or(rest, |index| {
            index.trim_start_matches(|c: char| c.is_ascii_digit() || c == 'k' || c == ' ')
        });
        let only_separates = text.starts_with('|') && !in_working;
        (!only_separates).then_some((Operator::Other, rest))
    }

    fn operand<'t>(
        &mut self,
        function: Function,
        text: &'t str,
        depth: usize,
    ) -> Option<(Term<'t>, &'t str)> {
        let text = text.trim_start();
        self.budget.spend(text.len()).ok()?;
        if let Some((call, rest)) = calls::call(text, self.lexicon) {
            return Some((Term::Call(call), rest));
        }
        if let Some(inside) = text.strip_prefix('(').filter(|_| depth < DEEPEST) {
            let next = inside.trim_start_matches('(').trim_start_matches(' ');
            if next.starts_with('{') && !self.lexicon.is_terminal("{")
                || calls::call(next, self.lexicon).is_some()
            {
                let (term, rest) = self.term(function, inside, depth + 1)?;
                return Some((term, rest.trim_start().strip_prefix(')').unwrap_or(rest)));
            }
        }
        let literal = self.literal(text);
        let (list, rest) = literal.unwrap_or_else(|| self.bare(text));
        if literal.is_none()
            && (list.is_empty() || matches!(list, "?" | "..." | "…") && !self.lexicon.is_terminal(list))
        {
            return None;
        }
        let names_a_set = |at| calls::call(&list[at..], self.lexicon).is_some();
        let term = match self.value(function, list) {
            Err(_) if calls::word_starts(list).any(names_a_set) => Term::Unsolved,
            _ if literal.is_none() && self.runs_into_working(list, rest) => {
                return calls::call(rest, self.lexicon).map(|(_, rest)| (Term::Unsolved, rest));
            }
            value => Term::Literal(value),
        };
        Some((term, rest))
    }

    /// Whether an unbracketed list goes on into another set, as in `$, FOLLOW(B)` or `$ + FOLLOW(B) = {…}`.
    fn runs_into_working(&self, list: &str, rest: &str) -> bool {
        calls::call(rest, self.lexicon).is_some_and(|(_, after)| match calls::link(after, self.lexicon) {
            Some(value) => {
                value.trim_start().starts_with('{') && UNIONS.iter().any(|sign| list.ends_with(sign))
            }
            None => true,
        })
    }

    pub(super) fn value(&mut self, function: Function, list: &str) -> Result<Value, String> {
        if function == Function::Nullable {
            let why = || format!("`{}` is neither yes nor no; write one of them", excerpt(list));
            return truth(list, self.lexicon).map(Value::Truth).ok_or_else(why);
        }
        self.members(list).map(Value::Set)
    }

    /// What stands inside the brackets that `text` starts with, and what follows them.
    pub(super) fn literal<'t>(&self, text: &'t str) -> Option<(&'t str, &'t str)> {
        let (opener, closer) =
            [("{", "}"), ("[", "]"), ("(", ")")].into_iter().find(|pair| text.starts_with(pair.0))?;
        let may_be_members = self.lexicon.is_terminal(opener);
        if opener == "(" && (may_be_members || self.asked.k > 1) {
            return None;
        }
        let inside = &text[1..];
        let mut found = None;
        for (at, _) in self.lexicon.pieces(inside).filter(|&(_, piece)| piece == closer) {
            let rest = &inside[at + 1..];
            found = Some((inside[..at].trim(), rest));
            let goes_on =
                || rest.trim_start().starts_with(['=', '\t']) || self.operator(rest, false).is_some();
            if !self.lexicon.is_terminal(closer)
                || self.ends_statement(rest)
                || goes_on() && rest.contains(opener)
            {
                break;
            }
        }
        let are_members = |list: &str| {
            let is_spaced =
                list.is_empty() || inside.starts_with(' ') && (self.asked.k > 1 || !list.contains(','));
            list.starts_with(',') && !self.lexicon.is_terminal(",") || opener == "[" && is_spaced
        };
        found.filter(|(list, _)| !(may_be_members && are_members(list)))
    }

    /// A list without brackets runs to the next statement or operator.
    fn bare<'t>(&self, text: &'t str) -> (&'t str, &'t str) {
        let ends_here = |&(at, piece): &(usize, &str)| match piece {
            "=" if self.lexicon.is_terminal("=") => {
                at > 0 && text[at + 1..].trim_start().starts_with('{') && !self.lexicon.is_terminal("{")
            }
            "=" | "∪" | "∧" | "∨" => !self.lexicon.is_terminal(piece),
            _ => {
                let inside_word = text[..at].ends_with(char::is_alphanumeric);
                at > 0 && !inside_word && calls::starts_statement(&text[at..], self.lexicon)
            }
        };
        let end = self.lexicon.pieces(text).find(ends_here).map_or(text.len(), |(at, _)| at);
        let (list, rest) = text.split_at(end);
        let list = list.trim_end();
        let is_stop = |rest: &&str| !self.lexicon.is_terminal(&list[rest.len()..]) && !rest.ends_with('.');
        (list.strip_suffix(['.', ';']).filter(is_stop).unwrap_or(list), rest)
    }
}

fn combine<'t>(left: Term, operator: Operator, right: Term) -> Term<'t> {
    let (Term::Literal(left), Term::Literal(right)) = (left, right) else { return Term::Unsolved };
    match (left, right) {
        (Err(why), _) | (_, Err(why)) => Term::Literal(Err(why)),
        (Ok(Value::Set(mut left)), Ok(Value::Set(right))) if operator != Operator::Other => {
            if operator == Operator::Union {
                left.set.union_with(&right.set);
                left.impossible.extend(right.impossible);
            } else {
                left.set = left.set.iter().filter(|&member| !right.set.contains(member)).collect();
            }
            Term::Literal(Ok(Value::Set(left)))
        }
        _ => Term::Unsolved,
    }
}
