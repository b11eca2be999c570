use super::*;
use crate::notation::answers::RuleRef;
use crate::notation::tables::tests::{check_all, lexicon, passage};

const RULES: &str = "S -> L = R | R | S ',' a\nL -> * R | id\nR -> L";

fn show(read: &Read<VerdictAnswer>, lexicon: &Lexicon) -> String {
    if !read.unread.is_empty() {
        return "unread".to_owned();
    }
    let (answer, grammar) = (&read.answer, lexicon.grammar());
    let mut parts = vec![answer.verdict.map_or("none", |yes| if yes { "yes" } else { "no" }).to_owned()];
    parts.extend(answer.prefix.iter().map(|prefix| format!("after {}", grammar.show_string(prefix))));
    parts.extend(answer.nonterminal.map(|id| format!("row {}", grammar.name(id))));
    parts.extend(answer.state.iter().map(|state| format!("state {state}")));
    parts.extend(answer.lookaheads.iter().map(|lookahead| format!("on {}", lookahead.show(grammar))));
    parts.extend((!answer.items.is_empty()).then(|| format!("{} items", answer.items.len())));
    parts.extend(answer.rules.iter().map(|rule| match rule {
        RuleRef::Written(rule) => format!("rule {}", grammar.rule_number(*rule)),
        RuleRef::Number(number) => format!("rule {number}"),
        RuleRef::Impossible(_) => "rule ?".to_owned(),
    }));
    parts.extend(answer.left_recursive.iter().map(|&id| format!("recursive {}", grammar.name(id))));
    parts.extend(answer.ambiguous.iter().map(|string| format!("string {}", grammar.show_string(string))));
    parts.extend(answer.table.as_ref().map(|_| "table".to_owned()));
    parts.extend((!read.skipped.is_empty()).then(|| "skipped".to_owned()));
    parts.join("; ")
}

fn check(class: &str, cases: &[(&str, &str)]) {
    let lexicon = lexicon(RULES);
    check_all(cases.iter().copied(), |text| {
        let read = match class {
            "ambiguous" => read_ambiguity(&passage(text), &lexicon),
            "" => read(&passage(text), &lexicon, 1),
            _ => read_about(&passage(text), &lexicon, class.parse().unwrap()),
        };
        show(&read, &lexicon)
    });
}

#[test]
fn a_plain_yes_or_no_is_set_off_from_what_follows() {
    let cases = [
        ("Yes.", "Some(true)"),
        ("**NO**", "Some(false)"),
        ("true", "Some(true)"),
        ("No, since", "Some(false)"),
        ("no it isn't", "Some(false)"),
    ];
    let none =
        ["No conflicts", "yes/no", "yes or no", "not sure", "T: a", "", "nothing"].map(|text| (text, "None"));
    check_all(cases.into_iter().chain(none), |text| format!("{:?}", yes_or_no(text, &Default::default())));
}

#[test]
fn keys_give_the_witness() {
    check(
        "SLR(1)",
        &[
            ("answer: no\nprefix: L\nlookahead: =", "no; after L; on ="),
            ("Verdict = false\nviable prefix: [L, =]\nlook-ahead: [a, $]", "no; after L =; on a; on $"),
            ("answer: no\nprefix: ε\nlookahead: ','", "no; after ε; on ','"),
            ("answer: no  # yes or no\nprefix: \"\"\nlookahead:\n  - a\n  - id", "no; after ε; on a; on id"),
            ("answer: no\nwitness:\n  state: I2\n  on: = # here", "no; state I2; on ="),
            ("answer: no\nitems:\n  - S -> L . = R\n  - R -> L .", "no; 2 items"),
            ("answer: no\nitems: [S -> L . = R, R -> L .]", "no; 2 items"),
            ("answer: no\nrules: [S -> R, 1]", "no; rule 1; rule 2"),
            ("answer: no\nleft-recursive: S, L", "no; recursive S; recursive L"),
            ("answer: no\nambiguous: id = id", "no; string id = id"),
            ("| answer | no |\n| prefix | L |\n| lookahead | = |", "no; after L; on ="),
            ("answer:\nprefix:\nlookahead:  // one terminal\ntable:", "none"),
            ("answer: no\nprefix:\nlookahead:", "no"),
            ("answer: no\nprefix: Z", "unread"),
            ("answer: no\nprefix: L\nprefix: R", "unread"),
            ("answer: perhaps", "unread"),
            ("prefix: L\nlookahead: =", "unread"),
        ],
    );
}

#[test]
fn a_table_is_found_with_or_without_its_key() {
    check(
        "SLR(1)",
        &[
            ("answer: yes\ntable:\n| | id | S |\n| 0 | s1 | 2 |", "yes; table"),
            ("table:\n  0:\n    id: s1\nanswer: yes", "yes; table"),
            ("Yes, as this shows:\n| | id | S |\n| 0 | s1 | 2 |", "yes; table"),
            ("Yes.\n    id   S\n0   s1   2", "yes; table"),
            ("answer: yes\ntable: see above", "yes; skipped"),
        ],
    );
}

#[test]
fn prose_may_speak_of_several_classes() {
    let yes = [
        "Yes.",
        "The grammar is LALR(1).",
        "It is not SLR(1), but it is LALR(1).",
        "It is not SLR(1) but LALR(1)",
        "LALR(1) but not SLR(1): yes it is LALR(1)",
        "It is LR(1) and LALR(1), not LR(0).",
        "It is SLR(1).",
        "SLR(1): no\nLALR(1): yes",
        "Is it LALR(1)? Yes.",
        "There are no conflicts.",
        "No conflicts, so LALR(1).",
        "该文法是LALR(1)文法",
    ];
    let no = [
        "no",
        "Not LALR(1)",
        "It isn't LALR.",
        "It is neither SLR(1) nor LALR(1).",
        "It is not LR(1), hence not LALR(1).",
        "It is LR(1) but not an LALR(1) grammar",
        "It is not LR(k) for any k.",
        "The grammar is ambiguous.",
        "No. After left factoring it is LALR(1).",
        "It cannot be LALR(1)",
        "该文法不是LALR(1)文法",
        "Show whether it is LALR(1).\nThe LALR(1) table has a conflict.",
        "La gramática no es LALR(1)",
        "Die Grammatik ist nicht LALR(1).",
    ];
    let unclear = [
        "It is LR(1).",
        "It is not SLR(1).",
        "Yes, it is not LALR(1).",
        "yes\nno",
        "Is it LALR(1)?",
        "The conflict is resolved by the lookaheads.",
        "See row: T",
        "It may be LALR(1).",
        "Yes, there is a conflict.",
        "The SLR(1) table has a conflict.",
        "LALR(1)",
        "I do not think that it is LALR(1).",
        "It is not true that the grammar is LALR(1).",
    ];
    let lexicon = lexicon(RULES);
    let cases = yes
        .map(|text| (text, "yes"))
        .into_iter()
        .chain(no.map(|text| (text, "no")))
        .chain(unclear.map(|text| (text, "unread")));
    check_all(cases, |text| {
        let shown = show(&read_about(&passage(text), &lexicon, "LALR(1)".parse().unwrap()), &lexicon);
        shown.split(';').next().unwrap().to_owned()
    });
    check("", &[("It is not LL(1).", "no"), ("It is SLR(1) but not LL(1).", "unread")]);
}

#[test]
fn prose_may_hold_the_witness() {
    check(
        "LL(1)",
        &[
            ("No, the grammar is not LL(1): M[S, id] holds two rules", "no; row S; on id"),
            ("No, there is a conflict in row S, column *.", "no; row S; on *"),
            ("No, because S is left-recursive.", "no; recursive S"),
            ("Not LL(1), as S -> S ',' a is left recursive", "no; recursive S"),
            ("No: S -> L = R and S -> R start alike.", "no; rule 1; rule 2"),
            ("No: FIRST(L = R) ∩ FIRST(R) = {id, *}.", "no; row S; on id"),
            ("No, as FIRST(R) ∩ FOLLOW(R) = {a}", "no; row R; on a"),
            ("No, two rules start alike.", "no; skipped"),
            ("No. See M[S, a] or M[S, id].", "no; row S; on a; skipped"),
            ("Yes, since all the sets are disjoint.", "yes; skipped"),
        ],
    );
    check(
        "SLR(1)",
        &[
            ("shift/reduce conflict in state 4 on =", "no; state 4; on ="),
            ("No, I2 has a conflict on a lookahead =.", "no; state I2; on ="),
            ("No: ACTION[2, =] has two entries.", "no; state 2; on ="),
            ("Not SLR(1): after * L, on a, it can shift or reduce", "no; after * L; on a"),
            ("No.\nS -> L . = R\nR -> L .", "no; 2 items; skipped"),
            ("No. In LR(0), state 7 has a conflict on a.", "no; skipped"),
        ],
    );
    check(
        "ambiguous",
        &[
            ("Yes, the string id = id has two parse trees.", "yes; string id = id"),
            ("It is ambiguous, so it is not LL(1).", "yes"),
            ("ambiguous: yes\nstring: * id", "yes; string * id"),
            ("The grammar is unambiguous.", "no"),
        ],
    );
}
