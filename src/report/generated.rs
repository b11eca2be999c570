//! An exercise file for a generated grammar, with the questions that suit its class.

use std::fmt::Write;

use crate::analysis::class::{Class, Family, LrMethod};
use crate::analysis::generate::Request;
use crate::exercise::keys::FORMAT;
use crate::grammar::Grammar;

/// Neither the title nor a comment names the classes, since the questions ask for them.
pub(crate) fn exercise(grammar: &Grammar, request: Request) -> String {
    let mut out =
        format!("format = {FORMAT}\ntitle = \"Practice {}\"\n\n[grammar.G]\nrules = '''\n", request.seed);
    for head in grammar.nonterminals() {
        let bodies: Vec<_> = grammar
            .rules_of(head)
            .iter()
            .map(|&rule| grammar.show_string(&grammar.rule(rule).body))
            .collect();
        _ = writeln!(out, "{} -> {}", grammar.name(head), bodies.join(" | "));
    }
    out.push_str("'''\n");

    let mut count = 0;
    let mut ask = |kind: &str, key: String, points: u32, builds_on: &[usize]| {
        count += 1;
        _ = write!(out, "\n[[question]]\nid = \"{count}\"\nkind = \"{kind}\"\n{key}\npoints = {points}\n");
        if !builds_on.is_empty() {
            let ids: Vec<_> = builds_on.iter().map(usize::to_string).collect();
            _ = writeln!(out, "builds_on = {ids:?}");
        }
        count
    };
    let class = request.inside;
    let (method, verdict) =
        (|class: Class| format!("method = \"{class}\""), |class: Class| format!("class = \"{class}\""));
    let mut bases = Vec::new();
    if class.k > 0 {
        bases.push(ask("sets", format!("k = {}", class.k), 4, &[]));
    }
    match class.family {
        Family::Lr(LrMethod::Slr) => bases.push(ask("automaton", method(Class::LR0), 6, &[])),
        Family::Lr(_) => bases = vec![ask("automaton", method(class), 6, &bases)],
        Family::Ll | Family::StrongLl => {}
    }
    let table = ask("table", method(class), 6, &bases);
    ask("classify", verdict(class), 2, &[table]);
    if let Some(outside) = request.outside {
        ask("classify", verdict(outside), 2, &[]);
    }
    out
}
