use super::*;
use crate::grammar::{Draft, DraftRule, Word};
use crate::notation::answers::RuleRef;

/// A lexicon for spaced rules, one head to a line.
pub(crate) fn lexicon_of(rules: &str) -> Lexicon {
    let mut draft = Draft::default();
    for line in rules.lines() {
        let (head, bodies) = line.split_once(" -> ").unwrap();
        for body in bodies.split(" | ") {
            let word = |word: &str| unquoted(word).map_or_else(|| Word::plain(word), Word::quoted);
            let body = body.split_whitespace().filter(|&word| word != "ε").map(word).collect();
            draft.rules.push(DraftRule { head: head.trim().to_owned(), body, precedence: None, line: 1 });
        }
    }
    Lexicon::new(Arc::new(draft.build().unwrap()), Arc::default())
}

fn split(lexicon: &Lexicon, text: &str) -> String {
    lexicon
        .symbols(text)
        .map_or_else(|unknown| unknown.to_string(), |found| lexicon.grammar().show_string(&found))
}

#[test]
fn unspaced_text_splits_into_the_fewest_symbols() {
    let lexicon = lexicon_of("S -> i E t S S' | id\nS' -> e S | ε\nE -> d | A_1\nA_1 -> o");
    assert_eq!(split(&lexicon, "iEtSS'"), "i E t S S'");
    assert_eq!(split(&lexicon, "idd"), "id d");
    assert_eq!(split(&lexicon, "<S> ⟨S'⟩ S^{'} 'i' `t` A1 A_{1} EOF"), "S S' S' i t A_1 A_1 $");
    assert_eq!(split(&lexicon, "Epsilon"), "ε");
}

#[test]
fn what_is_no_symbol_is_named_with_the_nearest() {
    let lexicon = lexicon_of("E -> E + num | ab c | a bc");
    assert_eq!(split(&lexicon, "E + nun"), "`nun` is not a symbol of the grammar; did you mean `num`?");
    assert!(split(&lexicon, "E'''").contains("not a symbol"));
    assert!(split(&lexicon, "abc").contains("two ways"));
    assert_eq!(lexicon.terminals("E").unwrap_err().cause, Cause::Nonterminal);
}

#[test]
fn shown_names_read_back() {
    let lexicon = lexicon_of("S -> ',' '|' 'ε' '$' 'S' # λ \"'\" '\"' < S > '->' eps . '//' S'\nS' -> ε");
    let grammar = lexicon.grammar();
    let terminals = grammar.terminals_and_end().map(Symbol::from);
    let symbols: Vec<_> = terminals.chain(grammar.nonterminals().map(Symbol::from)).collect();
    for &symbol in &symbols {
        assert_eq!(lexicon.symbol(&grammar.show(symbol)), Some(symbol));
    }
    assert_eq!(lexicon.symbols(&grammar.show_string(&symbols)), Ok(symbols));
    for (rule, _) in grammar.all_rules() {
        assert_eq!(lexicon.rule(&grammar.show_rule(rule)), Some(Ok(RuleRef::Written(rule))));
    }
}

#[test]
fn rules_are_found_by_their_place() {
    let lexicon = lexicon_of("R -> 'ε' | id := R | a b | ab R");
    let rule = |index| Some(Ok(RuleRef::Written(crate::grammar::RuleId::new(index))));
    assert_eq!(lexicon.rule("R -> ε"), rule(0));
    assert_eq!(lexicon.rule("R ::= id:=R"), rule(1));
    assert_eq!(lexicon.rule("R→ab"), rule(2));
    assert_eq!(lexicon.rule("Start -> R $"), rule(4));
    assert_eq!(lexicon.rule("id := R"), None);
    assert_eq!(lexicon.rule("R -> b a"), Some(Ok(RuleRef::Impossible("R -> b a".to_owned()))));
    assert!(matches!(lexicon.rule("Q -> a b"), Some(Err(_))));
}

#[test]
fn lookaheads_may_be_padded_or_tuples() {
    let lexicon = lexicon_of("S -> a b");
    let shown = |text, k| lexicon.lookahead(text, k).map(|found| found.show(lexicon.grammar())).ok();
    assert_eq!(shown("a$$", 3).as_deref(), Some("a $"));
    assert_eq!(shown("(a, b)", 2).as_deref(), Some("a b"));
    assert_eq!(shown("a, b", 1), None);
}
