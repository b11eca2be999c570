//! The order of the classes, and the grammars that tell them apart.

use super::{listing, random};
use crate::analysis::Budget;
use crate::analysis::class::{Class, Construction};
use crate::analysis::sets::Reading;
use crate::grammar::{Draft, Grammar};
use crate::notation::grammar::{grammar_of, read_yacc};

fn is_member(grammar: &Grammar, class: Class) -> bool {
    Construction::new(grammar, class, Reading::AllRules, &Budget::for_author()).unwrap().is_member()
}

fn class(name: &str) -> Class {
    name.parse().unwrap()
}

#[test]
fn a_member_of_a_class_is_in_every_class_around_it() {
    let families = ["strong LL", "LL", "SLR", "LALR", "LR"];
    let classes: Vec<_> =
        (0..=3).flat_map(|k| families.map(|family| class(&format!("{family}({k})")))).collect();
    for grammar in (0..200).map(random::reduced_grammar).filter(|grammar| grammar.rule_count() < 9) {
        let (inside, outside): (Vec<Class>, Vec<Class>) =
            classes.iter().partition(|&&class| is_member(&grammar, class));
        for inner in inside {
            let missed = outside.iter().find(|&&outer| inner.is_inside(outer));
            assert_eq!(missed, None, "{inner} holds {}", listing(&grammar));
        }
    }
}

#[test]
fn each_class_has_a_grammar_that_its_neighbour_lacks() {
    for (rules, inside, outside) in [
        ("S -> x | x y", "SLR(1)", "LR(0)"),
        ("S -> L = R | R\nL -> * R | id\nR -> L", "LALR(1)", "SLR(1)"),
        ("S -> p A x | q B x | p B y | q A y\nA -> z\nB -> z", "LR(1)", "LALR(1)"),
        ("S -> A y x | B y y\nA -> z\nB -> z", "SLR(2)", "LR(1)"),
        ("S -> x A x x | y A y x\nA -> y | ε", "LL(2)", "strong LL(2)"),
        ("S -> x x y | x x z", "strong LL(3)", "LL(2)"),
        ("S -> S x | y", "LR(0)", "LL(3)"),
        ("S -> p T | A x | B y\nT -> A y | B x\nA -> C\nB -> C\nC -> ε", "LL(1)", "LALR(1)"),
    ] {
        let (grammar, inside, outside) = (grammar_of(rules), class(inside), class(outside));
        assert!(is_member(&grammar, inside) && !is_member(&grammar, outside), "{rules}");
        assert!(!inside.is_inside(outside), "{inside} in {outside}");
    }
}

#[test]
fn accept_beside_a_shift_spoils_only_strict_lr0() {
    let mut draft: Draft = read_yacc("%%\ns : s x | y ;").unwrap();
    assert!(is_member(&draft.build().unwrap(), Class::LR0));
    draft.conventions.strict_lr0 = true;
    assert!(!is_member(&draft.build().unwrap(), Class::LR0));
    assert!(is_member(&draft.build().unwrap(), class("SLR(1)")));
}

#[test]
fn a_construction_stops_at_its_limit() {
    let grammar = grammar_of("E -> E + E | ( E ) | id");
    let limit =
        |budget| Construction::new(&grammar, class("LR(2)"), Reading::AllRules, &budget).unwrap_err().unit;
    assert_eq!((limit(Budget::new(1_000_000, 5)), limit(Budget::new(50, 1_000))), ("states", "steps"));
}
