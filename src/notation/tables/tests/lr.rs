use super::{check_all, lexicon, outcome, passage};
use crate::notation::answers::{Column, Move, RuleRef, Target};
use crate::notation::lr_table;

const RULES: &str = "S -> a S | b";
const SLR: &str = "S=s1 a=s2 b=s3; $=acc; S=s4 a=s2 b=s3; $=r2; $=r1";
const LR0: &str = "S=s1 a=s2 b=s3; $=acc; S=s4 a=s2 b=s3; $=r2 a=r2 b=r2; $=r1 a=r1 b=r1";
const GRID: &str = "| | a | b | $ | S |\n| 0 | s2 | s3 | | 1 |\n| 1 | | | acc | |\n| 2 | s2 | s3 | | 4 |\n| 3 | | | r2 | |\n| 4 | | | r1 | |";

/// The rows in order, with states by their place among them.
pub(super) fn reading(rules: &str, k: usize, text: &str) -> String {
    let lexicon = lexicon(rules);
    let grammar = lexicon.grammar();
    let read = lr_table::read(&passage(text), &lexicon, k);
    let step = |step: &Move| match step {
        Move::Go(Target::Given(state)) => format!("s{state}"),
        Move::Go(Target::Absent(label)) => format!("s?{label}"),
        Move::Shift => "s".to_owned(),
        Move::Accept => "acc".to_owned(),
        Move::Reduce(RuleRef::Number(number)) => format!("r{number}"),
        Move::Reduce(RuleRef::Written(rule)) => format!("r{}", grammar.rule_number(*rule)),
        Move::Reduce(RuleRef::Impossible(_)) => "r?".to_owned(),
    };
    let mut rows = Vec::new();
    for row in &read.answer.rows {
        let mut cells = Vec::new();
        for cell in &row.cells {
            let column = match cell.column {
                Column::Action(lookahead) => lookahead.show(grammar),
                Column::Goto(id) => grammar.name(id).to_owned(),
            };
            let mut steps: Vec<_> = cell.moves.iter().map(step).collect();
            steps.sort();
            cells.push(format!("{column}={}", steps.join("+")));
        }
        cells.sort();
        rows.push(cells.join(" "));
    }
    outcome(&read, rows.join("; "))
}

fn all_read_as(k: usize, expected: &str, texts: &[&str]) {
    check_all(texts.iter().map(|&text| (text, expected)), |text| reading(RULES, k, text));
}

#[test]
fn grids_are_read_in_every_layout() {
    let body = GRID.split_once('\n').unwrap().1;
    let under = |header: &str| format!("{header}\n{body}");
    all_read_as(
        1,
        SLR,
        &[
            GRID,
            &under("| a | b | $ | S |"),
            &under("| State | a (shift) | b (shift) | $ | S (goto) |"),
            "| State | Symbol | Action |\n| 0 | a | s2 |\n| 0 | b | desplazar 3 |\n| 0 | S | 1 |\n| 1 | $ | aceptar |\n| 2 | a | s2 |\n| | b | s3 |\n| | S | 4 |\n| 3 | $ | reducir 2 |\n| 4 | $ | red. 1 |",
            &under("| a | b | $ | S | |"),
            &under("| S | a | b | EOF | S |"),
            &under("| # | a | b | $ | S |"),
            &under("| State | ACTION | | | GOTO |\n| | a | b | ε | S |"),
            &under("| Zustand | Aktion | | | Sprung |\n| a | b | $ | S |"),
            &under("| State | ACTION[a] | action b | Action: $ | GOTO(S) |"),
            &GRID.replace("\n|", "\n| | |").replacen('|', "| | |", 1),
            &format!(
                "1. S -> a S\n2. S -> b\nI0:\n  S' -> . S\n  S -> . a S\n  on a goto I2\nGOTO(I0, S) = I1\n{GRID}\nThere is no conflict such as s2/r1."
            ),
            &format!(
                "| | FIRST | FOLLOW |\n| S | a | $ |\n\n{GRID}\n| | | | | |\n| Step | Stack | Input | Action | |\n| 1 | 0 | b $ | s3 | |\n| 2 | 0 b 3 | $ | r2 | |"
            ),
            &format!("{GRID}\n\n| Passo | P | E | A |\n| 1 | 0 | b $ | s3 |\n| 2 | 0 b 3 | $ | r2 |"),
            "| | a | b | $ |\n| I0 | s2 | s3 | |\n| I1 | | | acc |\n| I2 | s2 | s3 | |\n| I3 | | | r2 |\n| I4 | | | r1 |\nGOTO\n| | S |\n| 0 | q_1 |\n| 2 | g4 |",
            "| | a | b | $ |\n| 0 | s2 | s3 | |\n| 1 | | | acc |\n| 2 | s2 | s3 | |\n| 3 | | | r2 |\n| 4 | | | r1 |\nGOTO[0, S] = 1\nGOTO[2, S] = 4",
            "| | a | b | $ | | State | S |\n| 0 | s2 | s3 | | | 0 | 1 |\n| 1 | | | acc | | 1 | |\n| 2 | s2 | s3 | | | 2 | 4 |\n| 3 | | | r2 |\n| 4 | | | r1 |",
            "| | 0 | 1 | 2 | 3 | 4 |\n| a | s2 | | s2 | | |\n| b | s3 | | s3 | | |\n| $ | | acc | | r2 | r1 |\n| S | 1 | | 4 | | |",
            "| State | Items | a | b | $ | S |\n| 0 | S' -> . S | s2 | s3 | | 1 |\n| | S -> . b | | | | |\n| 1 | S' -> S . | | | acc | |\n| 2 | | s2 | s3 | | 4 |\n| 3 | | | | r2 | |\n| 4 | | | | r1 | |",
            "| | a | b | $ | S |\n| start | shift C | sD | | B |\n| B | | | accept | |\n| C | s C | s D | | goto E |\n| D | | | b | |\n| E | | | reduce by S → a S | |",
            "| | a | b | $ | S | a | b |\n| 0 | S | shift | X | 1 | 2 | 3 |\n| 1 | | | A | | | |\n| 2 | S | S | | 4 | 2 | 3 |\n| 3 | | | 2 | | | |\n| 4 | X | | 1 | | | |",
            "| | a | b | $ | S |\n| 0 | 2 | +3 | e1 | 1 |\n| 1 | | | a | |\n| 2 | d2 | 3 | error | 4 |\n| 3 | | | -2 | |\n| 4 | | | R(1) | |",
        ],
    );
}

#[test]
fn spaces_lists_and_outlines_hold_tables_too() {
    all_read_as(
        1,
        SLR,
        &[
            "        ACTION          GOTO\nState   a    b    $     S\n-------------------------\n0       s2   s3         1\n1                 acc\n2       s2   s3         4\n3                 r2\n4                 r1",
            "   a  b  $   S\n0  s2 s3     1\n1        acc\n2  s2 s3     4\n3        r2\n4        r1",
            "     a   b   $        S\n(0)  s2  s3           1\n(1)          acc\n(2)  s2  s3           4\n(3)          S -> b\n(4)          S -> aS",
            "State a b $ S\n0 s2 s3 - 1\n1 - - acc -\n2 s2 s3 - 4\n3 - - r2 -\n4 - - r1 -",
            "ACTION[0, a] = s2, ACTION[0, b] = s3\nGOTO[0, S] = 1\naction(1, $) = accept\nACTION[2,a] = shift 2\nACTION[2,b] = s3\nGOTO[I2, S] = I4\nACTION[3, $] = reduce S -> b\nACTION[4, $] = r1",
            "0:\n  a: s2\n  b: s3\n  S: 1\n1:\n  $: acc\n2: {a: s2, b: s3, S: 4}\n3:\n  $: [r2]\n4:\n  action:\n    $: r1",
            "action:\n  0:\n    a: s2\n    b: s3\n  1:\n    $: acc\n  2:\n    a: s2\n    b: s3\n  3:\n    $: r2\n  4:\n    $: r1\ngoto:\n  0:\n    S: 1\n  2:\n    S: 4",
            "State 0\n\n  a  shift, and go to state 2\n  b  shift, and go to state 3\n  S  go to state 1\nState 1\n  $  accept\nState 2: on a shift 2, on b shift 3, on S goto 4\nState 3\n  $  reduce using rule 2\nState 4:\n  on $ reduce 1",
        ],
    );
}

#[test]
fn a_table_with_no_lookahead_is_expanded() {
    all_read_as(
        0,
        LR0,
        &[
            "| | a | b | $ | S |\n| 0 | s2 | s3 | | 1 |\n| 1 | | | acc | |\n| 2 | s2 | s3 | | 4 |\n| 3 | r2 | | | |\n| 4 | r1 | | | |",
            "| | Action | a | b | S |\n| 0 | shift | 2 | 3 | 1 |\n| 1 | accept | | | |\n| 2 | s | 2 | 3 | 4 |\n| 3 | S -> b | | | |\n| 4 | 1 | | | |",
            "| State | ACTION | GOTO | | |\n| | | a | b | S |\n| 0 | shift | 2 | 3 | 1 |\n| 1 | acc | | | |\n| 2 | shift | 2 | 3 | 4 |\n| 3 | r2 | | | |\n| 4 | r1 | | | |",
            "   a   b   $    S\n0  s2  s3       1\n1          acc\n2  s2  s3       4\n3      r2\n4      r1",
            "| | a | b | $ | ε | S |\n| 0 | s2 | s3 | | | 1 |\n| 1 | | | acc | | |\n| 2 | s2 | s3 | | | 4 |\n| 3 | | | | r2 | |\n| 4 | | | | r1 | |",
            "| State | Action |\n| 0 | shift |\n| 1 | acc |\n| 2 | shift |\n| 3 | r2 |\n| 4 | r1 |\n\n| | a | b | S |\n| 0 | 2 | 3 | 1 |\n| 2 | 2 | 3 | 4 |",
        ],
    );
    all_read_as(0, SLR, &[GRID]);
}

#[test]
fn a_reduce_missing_from_other_columns_is_not_taken_for_a_span() {
    let slip = "| | a | b | $ |\n| 3 | r2 | | |\n| 4 | r1 | r1 | r1 |";
    assert_eq!(reading(RULES, 0, slip), "a=r2; $=r1 a=r1 b=r1");
    assert_eq!(reading(RULES, 0, "| | $ | a | b |\n| 3 | r2 | | |\n| 4 | r1 | | |"), "$=r2; $=r1");
}

#[test]
fn a_bare_shift_on_two_terminals_takes_its_state_from_the_first() {
    let text =
        "| | a a | a b | b $ | a | b | S |\n| 0 | shift | shift | shift | 1 | 0 | 1 |\n| 1 | | | 2 | | | |";
    assert_eq!(reading(RULES, 2, text), "S=s1 a a=s1 a b=s1 b $=s0; b $=r2");
}

#[test]
fn actions_in_a_cell_may_be_joined_by_anything() {
    let both = [
        "s1/r2",
        "s1, r2",
        "S1 R2",
        "s1r2",
        "r2¶s1",
        "s_1 ; r_2",
        "s1 ¦ r2",
        "{s1, r2}",
        "s1 (r2)",
        "shift 1 or reduce 2",
        "s1 & r2",
        "1/r2",
        "s1 / S -> b",
        "reduce S → b, shift 1",
        "r(S → b) s(1)",
        "s1/r2 (shift/reduce conflict)",
        "s1-r2 ⚠",
        "r2 (S -> b) / s1",
        "s1 / b",
        "→1, r2",
        "移进1/用S→b归约",
    ];
    let mut cases: Vec<_> = both.map(|cell| (cell, "r2+s1")).to_vec();
    cases.extend([
        ("s(3/6)", "s2"),
        ("s3/6/r1", "r1+s2"),
        ("s36", "s2"),
        ("s6&10,r1", "r1+s3"),
        ("s10/6", "s3"),
        ("r1/2", "r1+r2"),
    ]);
    cases.extend([
        ("s9", "s?9"),
        ("s9/r1", "r1+s?9"),
        ("S -> a", "r?"),
        ("reduce a b", "r?"),
        ("a S", "r1"),
        ("shift", "s"),
    ]);
    cases.extend([
        ("r", "unread"),
        ("k1", "unread"),
        ("S -> z", "unread"),
        ("s1 maybe", "unread"),
        ("conflict", "unread"),
    ]);
    check_all(cases, |cell| {
        let text = format!("| | a | $ |\n| 0 | {cell} | |\n| 1 | s1 | acc |\n| 3/6 | | |\n| 6&10 | | |");
        reading(RULES, 1, &text).split(';').next().unwrap().replace("a=", "")
    });
}

#[test]
fn a_comma_in_an_outlined_rule_starts_no_further_cell() {
    assert_eq!(reading("L -> L , E | E\nE -> a", 1, "0:\n  a: L -> L , E, s0"), "a=r1+s0");
}

#[test]
fn digits_may_be_terminals() {
    let text = "| | 0 | 1 | $ | S |\n| 0 | s1 | 1 | | 1 |\n| 1 | | | r2 | |";
    assert_eq!(reading("S -> 0 S | 1", 1, text), "0=s1 1=s1 S=s1; $=r2");
    assert_eq!(reading("S -> 0 S | 1", 1, &text.replace("r2", "0 S")), "unread");
}

#[test]
fn what_cannot_be_placed_is_never_dropped() {
    let with = |more: &str| format!("{GRID}\n{more}");
    all_read_as(
        1,
        "unread",
        &[
            "See the picture.",
            &GRID.replacen("a | b", "ab", 1),
            &GRID.replacen("| b |", "| z |", 1),
            &with("| 4 | r1 | | r1 | |"),
            &with("| | r1 | | | |"),
            &with("| 5 | | | | | r1 |"),
            "| State | Action | S |\n| 0 | s1 | 1 |",
        ],
    );
    all_read_as(
        1,
        "skipped",
        &[
            &with("\n| 5 | | | r1 | |"),
            &with("5   r1"),
            &with("Sorry, row 4 also has r1 under a."),
            &with("ACTION[4, a] = r1"),
            &with("ACTION[5, a] = r1"),
            &with("1. S -> a S\n2. S -> c"),
        ],
    );
    all_read_as(1, SLR, &[&with("| 4 | | | r1 | |"), &with("| All other cells are errors | | | | |")]);
}
