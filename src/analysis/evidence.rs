//! Short derivations that show why a string is in FIRST or FOLLOW.

use rustc_hash::FxHashSet;

use super::Budget;
use super::lookahead::{Lookahead, LookaheadSet};
use super::sets::Sets;
use crate::grammar::{Grammar, NonterminalId, Symbol};

/// A derivation with more forms than this to search is too long to teach anything.
const MAX_FORMS: usize = 2_000;

/// Sentential forms, each one step from the one before.
pub(crate) type Forms = Vec<Vec<Symbol>>;

/// Forms in breadth-first order, each with the index of the form that it came from.
struct Search(Vec<(Vec<Symbol>, Option<usize>)>);

impl Search {
    fn path_to(&self, last: usize) -> Forms {
        let indices = std::iter::successors(Some(last), |&index| self.0[index].1);
        let mut forms: Forms = indices.map(|index| self.0[index].0.clone()).collect();
        forms.reverse();
        forms
    }
}

/// A shortest leftmost derivation from `string` to a form that starts with `member`, or is it.
pub(crate) fn of_first(
    grammar: &Grammar,
    sets: &Sets,
    string: &[Symbol],
    member: Lookahead,
) -> Option<Forms> {
    let budget = Budget::for_student();
    let mut search = Search(vec![(string.to_vec(), None)]);
    let mut seen = FxHashSet::default();
    for current in 0..MAX_FORMS {
        let form = search.0.get(current)?.0.clone();
        let terminals: Vec<_> = form.iter().map_while(|symbol| symbol.terminal()).collect();
        let start = Lookahead::EMPTY.extended(&terminals, sets.k);
        let next = form.get(terminals.len()).and_then(|symbol| symbol.nonterminal());
        let Some(next) = next.filter(|_| !start.is_full(sets.k)) else {
            return (start == member).then(|| search.path_to(current));
        };
        for &rule in grammar.rules_of(next) {
            let derived =
                [&form[..terminals.len()], &grammar.rule(rule).body, &form[terminals.len() + 1..]].concat();
            if sets.first_of(&derived, &budget).ok()?.contains(member) && seen.insert(derived.clone()) {
                search.0.push((derived, Some(current)));
            }
        }
    }
    None
}

/// A derivation from the start symbol to a form in which `member` stands right after `subject`.
pub(crate) fn of_follow(
    grammar: &Grammar,
    sets: &Sets,
    subject: NonterminalId,
    member: Lookahead,
) -> Option<Forms> {
    let budget = Budget::for_student();
    let end = LookaheadSet::of(Lookahead::end(sets.k));
    let mut search = Search(vec![(vec![grammar.start().into()], None)]);
    // For each form: the place of the nonterminal that it was made for, and FIRST of what follows that.
    let mut foci = vec![(0, end.clone())];
    let mut seen = FxHashSet::default();
    for current in 0..MAX_FORMS {
        let ((form, _), (place, right)) = (search.0.get(current)?.clone(), foci[current].clone());
        let focus = form[place].nonterminal()?;
        if focus == subject && right.contains(member) {
            let rest = [&form[place + 1..], &[Symbol::END]].concat();
            let later = of_first(grammar, sets, &rest, member)?;
            let whole = later.iter().skip(1).map(|rest| [&form[..=place], &rest[..rest.len() - 1]].concat());
            return Some(search.path_to(current).into_iter().chain(whole).collect());
        }
        for &rule in grammar.rules_of(focus) {
            let body = &grammar.rule(rule).body;
            for (offset, symbol) in
                body.iter().enumerate().filter(|(_, symbol)| symbol.nonterminal().is_some())
            {
                let after =
                    sets.concat(&sets.first_of(&body[offset + 1..], &budget).ok()?, &right, &budget).ok()?;
                if seen.insert((*symbol, after.clone())) {
                    search.0.push(([&form[..place], body, &form[place + 1..]].concat(), Some(current)));
                    foci.push((place + offset, after));
                }
            }
        }
    }
    None
}

/// `E ⇒ T ⇒ ( E )`, with the middle of a long one left out.
pub(crate) fn show(grammar: &Grammar, forms: &Forms) -> String {
    let shown = |forms: &[Vec<Symbol>]| {
        forms.iter().map(|form| grammar.show_string(form)).collect::<Vec<_>>().join(" ⇒ ")
    };
    match forms.len() {
        0..=8 => shown(forms),
        length => format!("{} ⇒* {}", shown(&forms[..2]), shown(&forms[length - 5..])),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::sets::Reading;
    use crate::analysis::tests::random;

    fn is_derivation(grammar: &Grammar, forms: &Forms) -> bool {
        forms.windows(2).all(|step| {
            let (from, to) = (&step[0], &step[1]);
            (0..from.len()).any(|place| {
                let rules = from[place].nonterminal().map_or(&[][..], |head| grammar.rules_of(head));
                rules.iter().any(|&rule| {
                    [&from[..place], &grammar.rule(rule).body, &from[place + 1..]].concat() == *to
                })
            })
        })
    }

    fn starts_with(symbols: &[Symbol], member: Lookahead, k: usize) -> bool {
        let wanted: Vec<Symbol> = member.terminals().iter().map(|&terminal| terminal.into()).collect();
        if member.is_full(k) { symbols.starts_with(&wanted) } else { symbols == wanted }
    }

    #[test]
    fn every_member_has_a_derivation_that_shows_it() {
        for (seed, k) in (0..120).zip([1, 2].into_iter().cycle()) {
            let grammar = random::reduced_grammar(seed);
            let sets = Sets::new(&grammar, k, Reading::AllRules, &Budget::for_author()).unwrap();
            for id in grammar.nonterminals() {
                for member in sets.first(id).iter() {
                    let forms = of_first(&grammar, &sets, &[id.into()], member).unwrap();
                    assert!(forms[0] == [id.into()] && is_derivation(&grammar, &forms), "seed {seed}");
                    assert!(starts_with(forms.last().unwrap(), member, k), "seed {seed}");
                }
                for member in sets.follow(id).iter() {
                    let forms = of_follow(&grammar, &sets, id, member).unwrap();
                    assert!(
                        forms[0] == [grammar.start().into()] && is_derivation(&grammar, &forms),
                        "seed {seed}"
                    );
                    let last = [forms.last().unwrap().as_slice(), &[Symbol::END]].concat();
                    let shows =
                        |place: usize| last[place] == id.into() && starts_with(&last[place + 1..], member, k);
                    assert!((0..last.len()).any(shows), "seed {seed}");
                }
            }
        }
    }
}
