//! The findings about a student's grammar, in words. They name only its own rules and the terminals.

use std::ops::Range;

use crate::analysis::equivalence::{Difference, Extent, Proof};
use crate::analysis::general::ParseTree;
use crate::analysis::grouping::{Probe, Shape};
use crate::analysis::lr_table::Action;
use crate::analysis::requirement::{Requirement, Witness};
use crate::analysis::symbols;
use crate::grammar::{Grammar, RuleId, TerminalId};
use crate::marking::exhibit::{Exhibit, Figure, Tree};
use crate::marking::{Mistake, Note};
use crate::notation::grammar::Candidate;

/// The code of the mistake, and the rule that applies.
fn code_and_hint(requirement: Requirement) -> (&'static str, String) {
    let (code, hint) = match requirement {
        Requirement::In(class) => {
            return (
                "conflict",
                format!("Your grammar is not {class}. Build its table, and look for a conflict."),
            );
        }
        Requirement::NotIn(class) => {
            return (
                "no-conflict",
                format!("Your grammar is {class}, and must not be. Its table needs a conflict."),
            );
        }
        Requirement::NoLeftRecursion => (
            "left-recursion",
            "Left recursion is left. It may run through other nonterminals, or behind one that derives ε.",
        ),
        Requirement::LeftFactored => {
            ("common-prefix", "Two alternatives of one nonterminal still begin with the same symbol.")
        }
        Requirement::NoUselessSymbols => (
            "useless-symbol",
            "Remove the nonterminals that derive no word, and then those that cannot be reached.",
        ),
        Requirement::NoEpsilonRules => {
            ("epsilon-rule", "Only a start symbol that stands in no body may keep an ε-rule.")
        }
        Requirement::NoUnitRules => ("unit-rule", "No body may be one nonterminal alone."),
        Requirement::Chomsky => (
            "not-cnf",
            "A body is two nonterminals or one terminal. Only a start symbol that stands in no body may have ε.",
        ),
        Requirement::Unambiguous => ("ambiguous", "Some word has two parse trees in your grammar."),
        Requirement::Ambiguous => {
            ("not-ambiguous", "No word has two parse trees in your grammar, and one must.")
        }
        Requirement::Precedence => (
            "wrong-grouping",
            "Draw your tree for a word with two operators, and compare it with the declared precedence.",
        ),
    };
    (code, hint.to_owned())
}

pub(super) fn failure(
    requirement: Requirement,
    witness: &Witness,
    own: &Candidate,
) -> (Mistake, Option<Exhibit>) {
    let grammar = own.grammar.as_ref();
    let (code, hint) = code_and_hint(requirement);
    let (message, rule) = describe(requirement, witness, grammar);
    let line = rule.and_then(|rule| own.lines.get(rule.index())).copied().unwrap_or(0);
    let trees = |caption: &str, word: &[TerminalId], trees: &[ParseTree]| {
        let figure = Figure::Trees(trees.iter().map(|tree| Tree::of(grammar, tree)).collect());
        Exhibit::revealing(format!("{caption} for `{}`", grammar.show_string(word)), figure)
    };
    let (reason, exhibit) = match witness {
        Witness::TwoTrees(found) => (None, Some(trees("Two trees", &found.word, &found.trees))),
        Witness::Misgrouped(probe, _, tree) => {
            (None, Some(trees("Your tree", &probe.word, std::slice::from_ref(tree))))
        }
        Witness::LlConflict(conflict) => {
            let rules = symbols::left_recursion(grammar, conflict.nonterminal);
            (rules.map(|rules| left_recursion(&rules, grammar)), None)
        }
        Witness::Rule(_) => (Some(hint.clone()), None),
        _ => (None, None),
    };
    (Mistake::new(code, message, hint).at(line).because(reason), exhibit)
}

fn show_rules(rules: &[RuleId], separator: &str, grammar: &Grammar) -> String {
    rules.iter().map(|&rule| format!("`{}`", grammar.show_rule(rule))).collect::<Vec<_>>().join(separator)
}

fn left_recursion(rules: &[RuleId], grammar: &Grammar) -> String {
    let head = rules.first().map_or("", |&rule| grammar.name(grammar.rule(rule).head));
    format!("{head} is left-recursive, by {}.", show_rules(rules, " and then ", grammar))
}

/// The message, and the rule that it points at.
fn describe(requirement: Requirement, witness: &Witness, grammar: &Grammar) -> (String, Option<RuleId>) {
    let after = |prefix: &[_]| {
        if prefix.is_empty() { String::new() } else { format!(" after `{}`", grammar.show_string(prefix)) }
    };
    let first_rule = |id| grammar.rules_of(id).first().copied();
    match witness {
        Witness::LlConflict(conflict) => {
            let (lookahead, rules) =
                (conflict.lookahead.show(grammar), show_rules(&conflict.rules, " and ", grammar));
            let place = after(&conflict.prefix);
            let message = format!(
                "Your grammar is not {requirement}: on `{lookahead}`{place}, the parser cannot choose between {rules}."
            );
            (message, conflict.rules.first().copied())
        }
        Witness::LrConflict(conflict, prefix) => {
            let items = conflict.items.iter().map(|(item, action)| {
                let verb = match action {
                    Action::Shift(_) => "shift",
                    Action::Reduce(_) => "reduce",
                    Action::Accept => "accept",
                };
                format!("`{}` ({verb})", item.show(grammar))
            });
            let (lookahead, items) =
                (conflict.lookahead.show(grammar), items.collect::<Vec<_>>().join(" and "));
            let message = format!(
                "Your grammar is not {requirement}: on `{lookahead}`{}, the items {items} clash.",
                after(prefix)
            );
            (message, conflict.items.first().map(|(item, _)| item.rule))
        }
        Witness::NoConflict(class) => (
            format!("Your grammar must be {requirement}, but it is {class}: that parser has no conflict."),
            None,
        ),
        Witness::LeftRecursion(rules) => (left_recursion(rules, grammar), rules.first().copied()),
        Witness::CommonPrefix(one, other) => (
            format!("{} begin with the same symbol.", show_rules(&[*one, *other], " and ", grammar)),
            Some(*other),
        ),
        Witness::Unproductive(id) => {
            (format!("{} is useless: it derives no word.", grammar.name(*id)), first_rule(*id))
        }
        Witness::Unreachable(id) => (
            format!("{} is useless: no derivation of a word reaches it.", grammar.name(*id)),
            first_rule(*id),
        ),
        Witness::Rule(rule) => {
            let fault = match requirement {
                Requirement::NoEpsilonRules => "an ε-rule",
                Requirement::NoUnitRules => "a unit rule",
                _ => "not in Chomsky normal form",
            };
            (format!("`{}` is {fault}.", grammar.show_rule(*rule)), Some(*rule))
        }
        Witness::TwoTrees(found) => (
            format!("Your grammar is ambiguous: `{}` has two parse trees.", grammar.show_string(&found.word)),
            None,
        ),
        Witness::Misgrouped(probe, shape, _) => (misgrouped(probe, *shape, grammar), None),
    }
}

fn misgrouped(probe: &Probe, shape: Shape, grammar: &Grammar) -> String {
    let bracketed = |span: &Range<usize>| {
        let mut names: Vec<_> =
            probe.word.iter().map(|&terminal| grammar.show(terminal).into_owned()).collect();
        names[span.start].insert(0, '⟦');
        names[span.end - 1].push('⟧');
        names.join(" ")
    };
    let own = match shape {
        Shape::Rival => format!("has a tree that groups it as `{}`", bracketed(&probe.rival)),
        Shape::Due | Shape::Flat => "has a tree that puts both operators on one level".to_owned(),
    };
    format!("The precedence calls for `{}`, but your grammar {own}.", bracketed(&probe.due))
}

pub(super) fn differences(difference: &Difference, grammar: &Grammar) -> Vec<Mistake> {
    let show = |word: &[TerminalId]| match word {
        [] => "the empty word".to_owned(),
        _ => format!("`{}`", grammar.show_string(word)),
    };
    let missing = difference.missing.iter().map(|word| {
        let message = format!("Your grammar cannot derive {}, which is in the language.", show(word));
        Mistake::new(
            "missing-word",
            message,
            "Your grammar misses some words of the language. Try to derive a few short ones.",
        )
    });
    let extra = difference.extra.iter().map(|word| {
        let message = format!("Your grammar derives {}, which is not in the language.", show(word));
        Mistake::new(
            "extra-word",
            message,
            "Your grammar derives words outside the language. Derive a short word with each rule.",
        )
    });
    let reason = difference.is_shortest.then(|| "The two languages agree on all shorter words.".to_owned());
    missing.chain(extra).map(|mistake| mistake.because(reason.clone())).collect()
}

pub(super) fn proved(proof: Proof) -> Note {
    let how = match proof {
        Proof::Renaming => "the rules differ only in their names and order",
        Proof::Bisimulation => "inlining, removing left recursion and factoring make the two grammars meet",
        Proof::Induction => {
            "by induction on the length of words, each grammar derives all that the other does"
        }
    };
    Note::new("proved", format!("The language was proved to be the right one: {how}."))
}

pub(super) fn tested(extent: Extent) -> String {
    let searched = match extent.length {
        Some(length) => format!("no difference up to length {length}"),
        None => "no search of all short words was possible".to_owned(),
    };
    let sampled = match extent.samples {
        0 => String::new(),
        count => {
            format!(", and no difference in {count} sampled words of up to {} tokens", extent.longest_sample)
        }
    };
    format!("the language was tested but not proved: {searched}{sampled}")
}
