//! FIRST and FOLLOW as they come out when the algorithm is misunderstood.

use crate::analysis::lookahead::{Lookahead, LookaheadSet};
use crate::analysis::sets::Sets;
use crate::analysis::{Budget, TooLarge};
use crate::grammar::{Grammar, NonterminalId, Symbol};
use crate::marking::diagnosis::Misconception;

pub(crate) const END_MARKER_FORGOTTEN: Misconception = Misconception {
    code: "end-marker-forgotten",
    message: "The end marker is left out. It follows the start symbol, and is passed on like any terminal.",
};
pub(crate) const EPSILON_IN_FOLLOW: Misconception = Misconception {
    code: "epsilon-in-follow",
    message: "ε is never in a FOLLOW set. Where the rest of a body can vanish, add FOLLOW of the rule's head instead.",
};
pub(crate) const NULLABLE_IGNORED: Misconception = Misconception {
    code: "nullable-ignored",
    message: "Nullable symbols are not looked past. Where a symbol can derive ε, what comes after it counts too.",
};
const FOLLOW_NOT_INHERITED: Misconception = Misconception {
    code: "follow-not-inherited",
    message: "FOLLOW of a rule's head is not passed on. In A → α B, all that follows A follows B too.",
};
const ONE_PASS: Misconception = Misconception {
    code: "one-pass",
    message: "The iteration stopped after one pass over the rules. Repeat it until no set grows.",
};

/// One misunderstanding may give several results, since students apply it to FIRST, FOLLOW or both.
pub(crate) fn all(grammar: &Grammar, right: &Sets) -> Vec<(Misconception, Sets)> {
    let flawed = Flawed { grammar, right, budget: &Budget::for_student() };
    let results = [
        (END_MARKER_FORGOTTEN, Ok(flawed.without_end_marker())),
        (NULLABLE_IGNORED, flawed.never_looking_past(true, true)),
        (NULLABLE_IGNORED, flawed.never_looking_past(true, false)),
        (NULLABLE_IGNORED, flawed.never_looking_past(false, true)),
        (NULLABLE_IGNORED, flawed.nullable_only_by_empty_rules()),
        (FOLLOW_NOT_INHERITED, flawed.follow_not_inherited()),
        (ONE_PASS, flawed.one_pass(true, true)),
        (ONE_PASS, flawed.one_pass(true, false)),
        (ONE_PASS, flawed.one_pass(false, true)),
    ];
    let finished = results.into_iter().filter_map(|(misconception, sets)| Some((misconception, sets.ok()?)));
    finished.filter(|(_, sets)| sets != right).collect()
}

/// FIRST as it comes out if exactly these nonterminals are taken to derive ε. FOLLOW is left empty.
pub(super) fn first_given_nullable(
    grammar: &Grammar,
    like: &Sets,
    nullable: impl Fn(NonterminalId) -> bool,
    budget: &Budget,
) -> Result<Sets, TooLarge> {
    let mut sets = Sets::empty(grammar, like.k, like.reading);
    for id in grammar.nonterminals().filter(|&id| nullable(id)) {
        sets.first[id.index()].insert(Lookahead::EMPTY);
    }
    let mut grew = true;
    while std::mem::take(&mut grew) {
        budget.spend(grammar.rule_count())?;
        for (_, rule) in grammar.all_rules() {
            let first = sets.first_of(&rule.body, budget)?.without(Lookahead::EMPTY);
            grew |= sets.first[rule.head.index()].union_with(&first);
        }
    }
    Ok(sets)
}

struct Flawed<'a> {
    grammar: &'a Grammar,
    right: &'a Sets,
    budget: &'a Budget,
}

impl Flawed<'_> {
    fn without_end_marker(&self) -> Sets {
        let unmarked = |set: &LookaheadSet| set.iter().filter(|member| !member.ends_input()).collect();
        Sets { follow: self.right.follow.iter().map(unmarked).collect(), ..self.right.clone() }
    }

    /// ε stays in FIRST, but no symbol is looked past.
    fn never_looking_past(&self, in_first: bool, in_follow: bool) -> Result<Sets, TooLarge> {
        let mut sets = self.right.clone();
        if in_first {
            sets = first_given_nullable(self.grammar, self.right, |_| false, self.budget)?;
        } else {
            sets.first.iter_mut().for_each(|set| *set = set.without(Lookahead::EMPTY));
        }
        let blind = sets.clone().with_follow_from_first(self.grammar, self.budget)?;
        for (set, right) in sets.first.iter_mut().zip(&self.right.first) {
            if right.contains(Lookahead::EMPTY) {
                set.insert(Lookahead::EMPTY);
            }
        }
        if in_follow {
            Ok(Sets { follow: blind.follow, ..sets })
        } else {
            sets.with_follow_from_first(self.grammar, self.budget)
        }
    }

    fn nullable_only_by_empty_rules(&self) -> Result<Sets, TooLarge> {
        let mut sets = self.never_looking_past(true, true)?;
        for id in self.grammar.nonterminals().filter(|&id| self.grammar.find_rule(id, &[]).is_none()) {
            sets.first[id.index()] = sets.first(id).without(Lookahead::EMPTY);
        }
        Ok(sets)
    }

    fn follow_not_inherited(&self) -> Result<Sets, TooLarge> {
        let mut follow = vec![LookaheadSet::default(); self.grammar.nonterminal_count()];
        follow[self.grammar.goal().index()].insert(Lookahead::end(self.right.k));
        for (id, rule) in self.grammar.all_rules() {
            let end = if id == self.grammar.start_rule() { &[Symbol::END][..] } else { &[] };
            for (place, symbol) in rule.body.iter().enumerate() {
                let Some(inner) = symbol.nonterminal() else { continue };
                let rest = self.right.first_of(&[&rule.body[place + 1..], end].concat(), self.budget)?;
                follow[inner.index()]
                    .union_with(&rest.iter().filter(|member| member.is_full(self.right.k)).collect());
            }
        }
        Ok(Sets { follow, ..self.right.clone() })
    }

    fn one_pass(&self, in_first: bool, in_follow: bool) -> Result<Sets, TooLarge> {
        let mut sets = Sets::empty(self.grammar, self.right.k, self.right.reading);
        if in_first {
            sets.grow_first(self.grammar, self.budget)?;
        } else {
            sets.first.clone_from(&self.right.first);
        }
        if !in_follow {
            return sets.with_follow_from_first(self.grammar, self.budget);
        }
        sets.follow[self.grammar.goal().index()].insert(Lookahead::end(sets.k));
        sets.grow_follow(self.grammar, self.budget)?;
        Ok(sets)
    }
}
