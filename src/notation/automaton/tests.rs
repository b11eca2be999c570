use super::*;
use crate::notation::answers::{ItemCore, StatedItem, StatedState, Target};
use crate::notation::label;
use crate::notation::lexicon::tests::lexicon_of;
use crate::notation::sets::tests::passage_of;

const RULES: &str = "S -> - S | id";
/// The first two states of the automaton for [`RULES`].
const TWO_STATES: &str =
    "0: S' → · S, S → · - S, S → · id; - to 1, id to ?2 / 1: S → - · S, S → · id; - to 1";

fn shown(rules: &str, text: &str, k: usize) -> String {
    let lexicon = lexicon_of(rules);
    let grammar = lexicon.grammar();
    let Read { answer, unread, skipped } = read(&passage_of(text), &lexicon, k);
    let item = |item: &StatedItem| match item.core {
        ItemCore::Known(core) => core.show_with(&item.lookaheads.clone().unwrap_or_default(), grammar),
        other => format!("{other:?}"),
    };
    let name = |label: &str| {
        label::key(label).replace('X', "").replace('A', "0").replace('B', "1").replace('C', "2")
    };
    let state = |state: &StatedState| {
        let mut transitions: Vec<_> = (state.transitions.iter())
            .map(|transition| match &transition.target {
                Target::Given(to) => {
                    format!("{} to {}", grammar.name(transition.symbol), name(&answer.states[*to].label))
                }
                Target::Absent(key) => format!("{} to ?{}", grammar.name(transition.symbol), name(key)),
            })
            .collect();
        transitions.sort();
        let items: Vec<_> = state.items.iter().map(item).collect();
        format!("{}: {}; {}", name(&state.label), items.join(", "), transitions.join(", "))
    };
    let mut parts: Vec<_> = answer.states.iter().map(state).collect();
    parts.extend(unread.iter().map(|doubt| format!("unread {}", doubt.line)));
    parts.extend(skipped.iter().map(|doubt| format!("skipped {}", doubt.line)));
    parts.join(" / ")
}

/// `@0` and `@1` stand for the items of a state, joined by what follows up to the next `@`.
fn filled(layout: &str) -> String {
    let states = [&["S' -> .S", "S -> .-S", "S -> .id"][..], &["S -> -.S", "S -> .id"]];
    let fill = |(index, part): (usize, &str)| match index % 2 {
        0 => part.to_owned(),
        _ => states[usize::from(part.starts_with('1'))].join(&part[1..]),
    };
    layout.split('@').enumerate().map(fill).collect()
}

fn assert_all(k: usize, expected: &str, layouts: &[&str]) {
    let readings = layouts.iter().map(|layout| (filled(layout), shown(RULES, &filled(layout), k)));
    let wrong: Vec<_> = readings
        .filter(|(_, found)| found != expected)
        .map(|(text, found)| format!("{text}\n  => {found}"))
        .collect();
    assert!(wrong.is_empty(), "expected {expected}\n{}", wrong.join("\n\n"));
}

#[test]
fn states_stand_under_headings() {
    assert_all(
        0,
        TWO_STATES,
        &[
            "I0:\n @0\n @\n on - goto I1\n on id goto I2\nI1:\n @1\n @\n on - goto I1",
            "The grammar:\n0. S' -> S\n1. S -> - S\n(2) S -> id\n\nState 0 (initial)\n- @0\n- @\n- - -> 1\n- id -> 2\n\nState 1\nKernel: @1\nClosure: @\nTransitions: - → 1",
            "0: @0, @\n  ----> 1\n  --id--> 2\n1: @1; @\n  --'-'--> 1",
            "(0) @0 @\t(1) @1 @\n\n(0) --id--> (2)\n0, -, 1\n1 -> 1 on -",
            "A:\n@0\n@\n- → B, id → C\nB = {@1, @}\ngo to B on -",
            "I_0 {\n@0\n@\n}\nI_1 {@1, @}\nFrom I0:\n -: I1\n id: I2\nI1 --> I1 : -",
            "State 0\n\n 0 $accept: . S $end\n 1 S: . '-' S\n 2  | . id\n\n '-'  shift, and go to state 1\n id  shift, and go to state 2\n\n\
         State 1\n\n 1 S: '-' . S\n 2  | . id\n\n '-'  shift, and go to state 1\n $default  reduce using rule 2 (S)",
            "I0:\nS' -> .S (kernel)\nS -> .-S   goto I1\nS -> .id → I2\nI1:\nS -> -.S\nS -> .id\nGOTO(I1, -) = I1",
            "I0:\nS' -> .S\nS -> .-S   GOTO(I0, -) = I1\nS -> .id   on id goto I2\nI1:\nS -> -.S\nS -> .id\nI1 -[-]-> I1",
            "I0:          I1:\nS' -> .S     S -> -.S\nS -> .-S     S -> .id\nS -> .id     - -> I1\n- -> I1\nid -> I2",
        ],
    );
}

#[test]
fn states_stand_in_equations() {
    assert_all(
        0,
        TWO_STATES,
        &[
            "I0 = closure({S' -> .S}) = {@0, @}\nI1 = GOTO(I0, -)\n = {@1,\n @,\n }\nI2 = GOTO(I0, id)\nI1 = GOTO(I1, -) = {S -> -.S}\nGOTO(I1, $) = accept",
            "CLOSURE([S'->.S]) = [@0] [@] = <X0>\n>>> From X0\nGOTO(X0,'-') = CLOSURE([S->.-S])\n = [@1]\n [@] = <X1>\nGOTO(X0, id) = X2\nGOTO(X1, -) = CLOSURE([S->-.S]) = <X1>",
            "I0:\n@0\n@\nGoto(I0, \"-\") -> I1:\n\n@1\n@\ngoto(I0, id) = I2, goto(I1, -) = I1",
            "I0 = c({S' = .S}) = {S'=.S, S=.'-'S, S=.'id'}\nT1 | I1 = goto(I0, '-') = {S='-'.S, S=.'id'}\nE2 | I2 = goto(I0. 'id')\nT1 | I1 = goto(I1, '-')",
            "I0: @0, @\nI1 (goto(I0, -)):\n@1\n@\nδ(I0, id) = I2\ngoto(I1, -) = {@1, @}",
            "I0 = {@0, @}\nI0 --id--> I2\nI0 -- - --> I1\n@1\n@\nI5 = goto(I1, -) = {@1, @} (same as I1)",
        ],
    );
}

#[test]
fn states_stand_in_grids() {
    assert_all(
        0,
        TWO_STATES,
        &[
            "|State|Items|Transitions\n|I0|@0<br>@|- → I1, id → I2\n|I1|@1, @|goto(I1, -) = I1",
            "|State|Item|Next\n|0|S' -> .S|\n||S -> .-S|1\n||S -> .id|2\n|1|S -> -.S|\n||S -> .id|- → 1",
            "|I0|S' -> .S|S -> .-S\n||S -> .id|\n|I1|@1|@\n\n|From|Symbol|To\n|0|-|1\n||id|2\n|1|-|1",
            "|I0|I1\n|@0<br>@|@1<br>@\n\n||ACTION|||GOTO\n|State|-|id|$|S\n|0|s1|s2||\n|1|s1/r2|-|acc|",
            "|I0:<br>@0<br>@|I1:<br>@1<br>@\n\n||0|1\n|-|1|1\n|id|2|",
            "|Goto|Kernel|State|Closure\n||{S' -> .S}|0|{@0; @}\n|goto(0, -)|{S -> -.S}|1|{@1; @}\n|goto(0, id)||2|\n|goto(1, -)|{S -> -.S}|1|",
            "I0: @0, @\nI1: @1, @\n\nState  id   -    S\nI0     I2   I1\nI1          I1",
            "I0: @0, @\nI1: @1, @\n\n|I0|-|I1\n|I0|id|I2\n|I1|-|I1",
        ],
    );
}

#[test]
fn scripts_write_outlines() {
    assert_all(
        0,
        TWO_STATES,
        &[
            "I0:\n  items: [@0, @]\n  transitions:\n    '-': I1\n    id: I2\nI1:\n  items:\n    - @1\n    - @\n  goto: {'-': I1}",
            "states:\n  - id: 0\n    items: [\"@0\", \"@\"]\n  - id: 1\n    items: ['@1', '@']\ntransitions:\n  - from: 0\n    symbol: id\n    to: 2\n  - [0, '-', 1]\n  - {from: 1, on: '-', to: 1}",
            "states:\n  0: [@0, @]\n  1: [@1, @]\ntransitions:\n  0:\n    -: 1\n    id: 2\n  1: {-: 1}",
        ],
    );
}

#[test]
fn lookaheads_of_one_core_are_gathered() {
    assert_all(
        1,
        "3: [S → · id, -/$]; ",
        &[
            "I3: [S -> .id, -], [S -> .id, $]",
            "I3 {\nS -> .id\t,-/$",
            "|State|Item|Lookahead\n|3|S -> .id|-, $",
            "|I3|S -> .id|,-/$",
            "I3:\n  - item: S -> .id\n    lookahead: ['-', $]",
            "I3: [S -> .id, -/ε]",
        ],
    );
}

#[test]
fn a_bracket_that_closes_a_set_is_no_transition() {
    assert_eq!(shown("S -> ( S ) | ε", "closure([S -> (S).]) = I4", 0), "4: S → ( S ) ·; ");
}

#[test]
fn a_line_of_endless_phrases_is_given_up() {
    assert_eq!(shown(RULES, &"I1 = ".repeat(100), 0), "unread 1");
    assert_eq!(shown(RULES, &"?".repeat(1100), 0), "unread 1");
}

#[test]
fn sets_need_no_labels() {
    let expected = "unlabelledset1: S → · id, S → - · S;  / unlabelledset2: S → id ·; ";
    assert_all(0, expected, &["{S -> .id, S -> -.S}\n{S -> id.}", "S -> .id\nS -> -.S\n\nS -> id."]);
}

#[test]
fn nothing_like_an_answer_is_lost_in_silence() {
    let after = |rest: &str| shown(RULES, &format!("I2:\nS -> id.\n{rest}"), 0).replace("2: S → id ·; ", "…");
    assert_eq!(after("There are no conflicts, so the grammar is LR(0)."), "…");
    assert_eq!(after("S -> - S"), "2: S → id ·, Impossible; ");
    for rest in ["S -> .idd", "[S -> .idd]", "I2: S -> -S."] {
        assert_eq!(after(rest), "… / unread 3", "{rest}");
    }
    for rest in ["on idd goto I3", "GOTO(I2, idd) = I3", "GOTO(I2, id)", "0  1  2", "I2 -> I3", "- . S"] {
        assert_eq!(after(rest), "… / skipped 3", "{rest}");
    }
    assert_eq!(after("The reduce items are:\nS -> .id"), "… / skipped 4");
    assert!(after("I5: S -> id.\nI25: S -> id.").ends_with("unread 4"));
}

#[test]
fn words_may_stand_around_the_equations() {
    assert_all(
        0,
        TWO_STATES,
        &[
            "I0: @0, @\nI1: @1, @\nThe edges: GOTO(I0, -) = I1, GOTO(I0, id) = I2, GOTO(I1, -) = I1",
            "Here they are. I0 = {@0, @}; I1 = {@1, @}. That is all\nGOTO(I0, -) = I1\nGOTO(I0, id) = I2\nGOTO(I1, -) = I1",
            "I0: @0, @\non id goto I2\nI1 = GOTO(I0, -): @1, @ (also GOTO(I1, -))",
            "I0: @0, @\non id goto I2\nI1: @1, @ (from I0 and I1 on -)",
        ],
    );
}

#[test]
fn a_sentence_about_one_state_does_not_name_the_goto_below_it() {
    let text =
        "I0: S' -> .S\nI1: S -> -.S\nI2: S -> id.\nI2 leads nowhere.\nGOTO(I1, -) = closure({S -> -.S}) = I1";
    assert_eq!(shown(RULES, text, 0), "0: S' → · S;  / 1: S → - · S; - to 1 / 2: S → id ·; ");
}

#[test]
fn a_label_beside_the_middle_of_its_state_is_a_doubt() {
    let text = "I2: S -> id.\n\n    S -> -.S\nI1: S -> .-S\n    S -> .id";
    assert!(shown(RULES, text, 0).ends_with("unread 4"));
}
