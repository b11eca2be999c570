use super::{check_all, lexicon, outcome, passage};
use crate::notation::answers::RuleRef;
use crate::notation::ll_table;

const RULES: &str = "S -> a S b | A\nA -> c | ε";
const TABLE: &str = "A,$=4 A,b=4 A,c=3 S,$=2 S,a=1 S,c=2";

pub(super) fn reading(rules: &str, k: usize, text: &str) -> String {
    let lexicon = lexicon(rules);
    let grammar = lexicon.grammar();
    let read = ll_table::read(&passage(text), &lexicon, k);
    let rule = |rule: &RuleRef| match rule {
        RuleRef::Number(number) => number.to_string(),
        RuleRef::Written(rule) => grammar.rule_number(*rule).to_string(),
        RuleRef::Impossible(_) => "?".to_owned(),
    };
    let mut cells = Vec::new();
    for cell in &read.answer.cells {
        let mut rules: Vec<_> = cell.rules.iter().map(rule).collect();
        rules.sort();
        cells.push(format!("{},{}={}", grammar.name(cell.row), cell.column.show(grammar), rules.join("+")));
    }
    cells.sort();
    outcome(&read, cells.join(" "))
}

fn all_read_as(expected: &str, texts: &[&str]) {
    check_all(texts.iter().map(|&text| (text, expected)), |text| reading(RULES, 1, text));
}

#[test]
fn grids_are_read_in_every_layout() {
    all_read_as(
        TABLE,
        &[
            "| | a | b | c | $ |\n| S | 1 | | 2 | 2 |\n| A | | 4 | 3 | 4 |",
            "| a | b | c | $ |\n| S | 1 | | 2 | 2 |\n| A | | 4 | 3 | 4 |",
            "| M | a | b | c | ε |\n| S | 1 | - | 2 | 2 |\n| | | | | |\n| A | error | 4 | 3 | 4 |",
            "| My table | | | | |\n| Non-terminal | Input | | | |\n| | a | b | c | # |\n| S | 1 | synch | 2 | 2 |\n| A | | 4 | 3 | 4 |",
            "| Non-terminal | Input symbol | | | |\n| a | b | c | $ |\n| S | 1 | | 2 | 2 |\n| A | | 4 | 3 | 4 |",
            "| FIRST | FOLLOW | Nonterminal | a | b | c | $ |\n| a | b | S | 1 | | 2 | 2 |\n| c | b | A | | 4 | 3 | 4 |",
            "| | a | b | c | $ | Notes |\n| S | 1 | | 2 | 2 | 2 |\n| A | | 4 | 3 | 4 | A -> ε is nullable |",
            "| | a | b | c | $ (end of input) |\n| S | (aSb, 1) | | A, 2 | S -> A $ |\n| Note | see the first set | | | |\n| A | | 4 | 3 | 4 |",
            "| | S | A |\n| a | 1 | |\n| b | | 4 |\n| c | 2 | 3 |\n| $ | 2 | 4 |",
            "| | S | A |\n| a | aSb | |\n| b | | ε |\n| c | A | c |\n| $ | A | ε |",
            "| | a | b |\n| S | 1 | |\n| A | | 4 |\n\n| | c | $ |\n| S | 2 | 2 |\n| A | 3 | 4 |",
            "| | a | b |\n| S | 1 | |\n| A | | 4 |\n| | c | $ |\n| S | 2 | 2 |\n| A | 3 | 4 |",
            "| | a | b | c | $ |\n| S | 1 | | 2 | 2 |\n| | a | b | c | $ |\n| A | | 4 | 3 | 4 |",
            "| | a | b | c | $ |\n| S | 1 | | 2 | 2 |\n| A | | 4 | | 4 |\n| | | | A -> c | |",
            "| | a | b | c | $ |\n| S' | S' -> S | | | |\n| S | 1 | | 2 | 2 |\n| A | | 4 | 3 | 4 |\n| a | pop | | | |\n| $ | | | | acc |",
            "| | FIRST | FOLLOW |\n| S | a | $ |\n| A | c | b |\n\n| | a | b | c | $ |\n| S | 1 | | 2 | 2 |\n| A | | 4 | 3 | 4 |\n\n\
         | Stack | Input | Action |\n| S $ | c $ | S -> A |\n| A $ | c $ | A -> c |\n| $ | $ | accept |",
            "| | S | A |\n| FIRST | a | c |\n| FOLLOW | $ | b |\n\n| | a | b | c | $ |\n| S | 1 | | 2 | 2 |\n| A | | 4 | 3 | 4 |",
            "S -> a S b | A\nA -> c | ε\nFIRST(S) = {a, c}\n| | a | b | c | $ |\n| S | 1 | | 2 | 2 |\n| A | | 4 | 3 | 4 |\nSo it is LL(1).",
        ],
    );
}

#[test]
fn spaces_alone_may_hold_the_columns() {
    all_read_as(
        TABLE,
        &[
            "     a           b        c        $\nS    S -> a S b           S -> A   S -> A\nA                A -> ε   A -> c   A -> ε",
            "The table:\n\n    a  b  c  $\n    ----------\nS   1     2  2\n\nA      4  3  4\nA is nullable.",
            "  a b c $\nS 1   2 2\nA   4 3 4",
            "a b c $\nS 1 - 2 2\nA - 4 3 4",
            "    S   A\na   1\nb       4\nc   2   3\n$   2   4",
        ],
    );
}

#[test]
fn lists_and_outlines_are_tables_too() {
    all_read_as(
        TABLE,
        &[
            "M[S, a] = S → a S b\nM[S,c] = M[S,$] = S -> A\nM[A, b] = 4, M[A, c] = 3; M[A][$]: ε",
            "- T(S, a) = 1\n- T(S, {c, $}) = 2\n- T(A, b/$) = 4\n- T(A, c) = 3",
            "S:\n  a: [S -> a S b]\n  c: 2\n  $: 2\nA:\n  a:\n  b: [4]\n  c:\n    - A -> c\n  $: ε",
            "FIRST(S) = {a}    FOLLOW(S) = {$}\nM[S, a] = 1\nM[S, c/$] = 2\nM[A, b/$] = 4\nM[A, c] = 3",
            "| Nonterminal | Lookahead | Rule |\n| S | a | S -> a S b |\n| | c, $ | A |\n| A | {b, $} | ε |\n| A | c | 3 |",
            "| M[S, a] | 1 |\n| M[S, c/$] | 2 |\n| (A, b/$) | 4 |\n| (A, c) | 3 |",
            "S: {a: 1, c: 2, $: 2}\nA: {b: 4, c: 3, $: 4}",
            "M[S, a] = 1\n| | a | b | c | $ |\n| S | 1 | | 2 | 2 |\n| A | | 4 | 3 | 4 |",
        ],
    );
}

#[test]
fn what_cannot_be_placed_is_never_dropped() {
    all_read_as(
        "unread",
        &[
            "I did it on paper.",
            "| | a | bc | $ |\n| S | 1 | | 2 | 2 |\n| A | | 4 | 3 | 4 |",
            "| | a | b | d | $ |\n| S | 1 | | 2 | 2 |",
            "| | a | b | c | $ |\n| S | 1 | | 2 | 2 | 1 |",
            "| | a | a | c | $ |\n| S | 1 | 2 | 2 | 2 |",
            "| | a | b | c | $ |\n| S | 1 | | 2 | 2 |\n| S | | 4 | 3 | 4 |",
            "| | a | b | c | $ |\n| S | 1 | | 2 | 2 |\n| B | | 4 | 3 | 4 |",
            "| | a | b | c | $ |\n| S | 1 | | 2 | 2 |\n| | | 4 | 3 | 4 |",
            "| | a | b | c | $ |\n| S | S -> a Z b | | 2 | 2 |",
            "| a | b | c | $ |\n| S | 1 | | 2 |",
            "| | a | b | c | $ |\n| S | 1 | | 2 | 2 |\n| a | | 4 | 3 | 4 |",
            "| | a | b | c | $ |\n| A | | A -> # | 3 | 4 |",
            "     a        b        c\nS         1",
            "M[S, a] = 1\nM[S, z] = 2",
            "S:\n  a: 1\n  z: 2",
        ],
    );
    all_read_as(
        "skipped",
        &[
            "| | a | b | c | $ |\n| S | 1 | | 2 | 2 |\n\n| A | | 4 | 3 | 4 |",
            "| | a | b | c | $ |\n| S | 1 | | 2 | 2 |\n| S' | | 4 | 3 | 4 |",
            "| | a | b | z | $ |\n| S | 1 | | z S | 2 |",
            "| | a | b | c | $ |\n| S | 1 | | 2 | 2 |\nA   4   3   4",
            "| | a | b | c | $ |\n| S | 1 | | 2 | 2 |\nAlso put A -> c under c.",
            "| | a | b | c | $ |\n| S | 1 | | 2 | 2 |\nM[S, b] = 2",
        ],
    );
}

#[test]
fn a_table_with_no_filled_cell_is_empty() {
    all_read_as("", &["| | a | b |\n| S | | |\n| A | - | |", "| | a | b |"]);
}

fn cells_read_as(rules: &str, cases: &[(&str, &str)]) {
    check_all(cases.iter().copied(), |cell| {
        reading(rules, 1, &format!("| | a | $ |\n| S | {cell} | S -> a |"))
            .replace("S,$=1", "")
            .replace(" S,a=", "")
    });
}

#[test]
fn rules_in_a_cell_may_be_joined_by_anything() {
    let both = [
        "1, 2",
        "1 2",
        "①②",
        "S -> a ❌ S -> b S",
        "(1)(2)",
        "1/2",
        "r1 or r2",
        "S->a S->bS",
        "S->aS->bS",
        "S → a¶S → b S",
        "S -> a ¦ b S",
        "a / bS",
        "a¶b S",
        "S -> a,¶S -> b¶S",
        "{S -> a; S -> b S} (conflict!)",
        "1: S -> a, S -> b S (2)",
        "S = a¶S = b S",
        "conflict: 1 & 2",
    ];
    let mut cases: Vec<_> = both.map(|cell| (cell, "1+2")).to_vec();
    cases.extend([
        ("S -> a b", "?"),
        ("a a", "?"),
        ("ε", "?"),
        ("S -> a, S -> b", "1+?"),
        ("→ b S", "2"),
        ("2 // by FIRST", "2"),
    ]);
    cases.extend([("S -> a z", "unread"), ("conflict", "unread"), ("1 ?? what", "unread")]);
    cells_read_as("S -> a | b S", &cases);
}

#[test]
fn terminals_that_look_like_punctuation_stay_terminals() {
    cells_read_as(
        "S -> a | , S | S / S | S '|' a | ε",
        &[
            (", S", "2"),
            ("S -> a, S -> , S", "1+2"),
            ("S -> S / S / S -> a", "1+3"),
            ("S ¦ a", "4"),
            ("S -> a ,", "?"),
            ("S -> a , a", "?"),
            ("1, 3", "1+3"),
        ],
    );
    assert_eq!(reading("S -> 'ε' | a", 1, "| | ε | a | $ |\n| S | ε | a | |"), "S,'ε'=1 S,a=2");
    let dashes = "| | + | - | $ |\n| S | + | - | - |";
    assert_eq!(reading("S -> + | -", 1, dashes), "S,+=1 S,-=2");
}

#[test]
fn the_other_cells_decide_whether_a_digit_is_a_number() {
    let rules = "S -> 0 S | 1 | 2";
    assert_eq!(reading(rules, 1, "| | 0 | 1 | 2 |\n| S | 0 S | 1 | 2 |"), "S,0=1 S,1=2 S,2=3");
    assert_eq!(reading(rules, 1, "| | 0 | 1 | 2 |\n| S | 0S | 1 | 2 |"), "S,0=1 S,1=2 S,2=3");
    assert_eq!(reading(rules, 1, "| | 0 | 1 | 2 |\n| S | 1 | 2 | 3 |"), "S,0=1 S,1=2 S,2=3");
}

#[test]
fn longer_lookaheads_are_spelt_in_several_ways() {
    let texts = ["| | a b | a ',' | c $ |", "| | ab | a, | c$$ |", "| | (a, b) | a ',' | c |"];
    for header in texts {
        let found = reading("S -> a b | a , | c", 2, &format!("{header}\n| S | 1 | 2 | 3 |"));
        assert_eq!(found, "S,a ','=2 S,a b=1 S,c $=3", "{header}");
    }
}
