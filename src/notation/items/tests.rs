use super::*;
use crate::notation::lexicon::tests::lexicon_of;

const SUMS: &str = "E -> E + T | T\nT -> ( E ) | id | ε";
const SIGNS: &str = "L -> L , S | S\nS -> a . b | [ L ] | a '|' b | a / b | a := b | a";

fn shown(rules: &str, text: &str, k: usize) -> String {
    let lexicon = lexicon_of(rules);
    let show = |item: &StatedItem| match item.core {
        ItemCore::Known(core) => {
            core.show_with(&item.lookaheads.clone().unwrap_or_default(), lexicon.grammar())
        }
        other => format!("{other:?}"),
    };
    match read(text, 1, &lexicon, k) {
        Ok(items) => items.iter().map(show).collect::<Vec<_>>().join("  "),
        Err(doubt) => doubt.message,
    }
}

#[test]
fn lists_of_items_come_in_any_brackets() {
    for text in [
        "E -> E.+T, T -> (E.)",
        "{[E→E·+T], [T→(E·)], }",
        "[E ::= E . + T] [T ::= ( E . )]",
        "(E → E · + T), (T → (E ·))",
        "[\"E -> E . + T\", 'T -> ( E . )']",
        "{E=E.'+'T, T='('E.')'}",
        "<E> → <E> · + <T>; ⟨T⟩ → ( ⟨E⟩ · )",
        "E→E·+TT→(E·)",
    ] {
        assert_eq!(shown(SUMS, text, 0), "E → E · + T  T → ( E · )", "{text}");
    }
}

#[test]
fn lookaheads_are_joined_in_any_way() {
    for tail in [
        ", +/)/$",
        ", + | ) | #",
        ", +, ), $",
        ", {+, ), $}",
        "  [+, ), $end]",
        "\t+ ) $",
        "; +)$",
        " | +/)/$",
    ] {
        assert_eq!(shown(SUMS, &format!("T → id ·{tail}"), 1), "[T → id ·, +/)/$]", "{tail}");
    }
    assert_eq!(shown(SUMS, "[T → ·id, + id/$$]", 2), "[T → · id, + id/$]");
    assert_eq!(shown(SUMS, "T → ·id | ·(E), +|$", 1), "[T → · id, +/$]  [T → · ( E ), +/$]");
}

#[test]
fn empty_bodies_and_start_rules_have_several_forms() {
    for text in ["T → ·", "T → · ε", "T → ε ·", "T -> .", "T → ε"] {
        assert_eq!(shown(SUMS, text, 0), "T → ·", "{text}");
    }
    assert_eq!(shown(SUMS, "Goal → ·E, S' → E·$, Z → E$·", 0), "E' → · E  E' → E ·  PastEnd");
    assert_eq!(shown(SUMS, "$accept: . E $end", 0), "E' → · E");
}

#[test]
fn punctuation_may_be_terminals() {
    assert_eq!(shown(SIGNS, "L → L ·, S, L → L, ·S", 0), "L → L · ',' S  L → L ',' · S");
    assert_eq!(
        shown(SIGNS, "[L → L ·, S, ,/]] [S → [L·], ]]", 1),
        "[L → L · ',' S, ','/]]  [S → [ L · ], ]]"
    );
    assert_eq!(shown(SIGNS, "S → . a . b", 0), "S → · a '.' b");
    assert_eq!(shown(SIGNS, "S → a ·| b, S → a := ·b", 0), "S → a · '|' b  S → a := · b");
    assert_eq!(shown("S -> , a | ε", "[S → ·, a/$]", 1), "[S → ·, a/$]");
    assert!(shown(SIGNS, "S → a . . b", 0).contains("either stop"));
}

#[test]
fn a_wrong_item_is_read_and_a_misspelt_one_is_not() {
    for text in ["E → T · + E", "E → E + T", "E → · E · + T"] {
        assert_eq!(shown(SUMS, text, 0), "Impossible", "{text}");
    }
    assert!(shown(SUMS, "T → · idd", 0).contains("did you mean `id`"));
    assert!(shown(SUMS, "Q → · id", 0).contains("`Q`"));
    assert!(shown(SUMS, "see T → · id", 0).contains("not an item"));
}
