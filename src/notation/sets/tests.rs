use super::*;
use crate::notation::answers::{RuleRef, StatedSet};
use crate::notation::lexicon::tests::lexicon_of;
use crate::notation::passage::{Grid, Line, Row};

const RULES: &str = "S -> A b | ( S )\nA -> a A | ε";
const BOTH: Asked = Asked { k: 1, nullable: false, first: true, follow: true, predict: false };
const FIRST: Asked = Asked { follow: false, ..BOTH };
const NULLABLE: Asked = Asked { nullable: true, first: false, ..FIRST };
const PREDICT: Asked = Asked { predict: true, first: false, ..FIRST };
const RIGHT: &str = "first S: b ( a; first A: a ε; follow S: ) $; follow A: b";

/// Lines that start with a bar are the rows of a grid.
pub(crate) fn passage_of(text: &str) -> Passage {
    let mut passage = Passage::default();
    for line in Line::all_of(text) {
        let Some(cells) = line.text.strip_prefix('|') else {
            passage.blocks.push(Block::Line(line));
            continue;
        };
        let cells = cells.split('|').map(|cell| cell.trim().replace("<br>", "\n")).collect();
        let row = Row { line: line.number, cells };
        match passage.blocks.last_mut() {
            Some(Block::Grid(grid)) => grid.rows.push(row),
            _ => passage.blocks.push(Block::Grid(Grid { rows: vec![row] })),
        }
    }
    passage
}

fn shown(rules: &str, text: &str, asked: Asked) -> String {
    let lexicon = lexicon_of(rules);
    let grammar = lexicon.grammar();
    let Read { mut answer, unread, skipped } = read(&passage_of(text), &lexicon, &asked);
    answer.nullable.sort_by_key(|stated| stated.subject.clone());
    answer.first.sort_by_key(|stated| stated.subject.clone());
    answer.follow.sort_by_key(|stated| stated.subject);
    fn set<S>(name: String, stated: &StatedSet<S>, lexicon: &Lexicon) -> String {
        format!("{name}: {}{}", stated.members.join(lexicon.grammar(), " "), stated.impossible.concat())
    }
    let rule = |rule: &RuleRef| match rule {
        RuleRef::Written(rule) => grammar.show_rule(*rule),
        other => format!("{other:?}"),
    };
    let mut parts = Vec::new();
    parts.extend(
        answer.nullable.iter().map(|one| format!("{}: {}", grammar.show_string(&one.subject), one.nullable)),
    );
    parts.extend(
        answer
            .first
            .iter()
            .map(|one| set(format!("first {}", grammar.show_string(&one.subject)), one, &lexicon)),
    );
    parts.extend(
        answer.follow.iter().map(|one| set(format!("follow {}", grammar.name(one.subject)), one, &lexicon)),
    );
    parts.extend(answer.predict.iter().map(|one| set(rule(&one.subject), one, &lexicon)));
    parts.extend(
        answer.numbering.iter().map(|&(number, rule)| format!("{number} is {}", grammar.show_rule(rule))),
    );
    parts.extend(unread.iter().map(|doubt| format!("unread {}", doubt.line)));
    parts.extend(skipped.iter().map(|doubt| format!("skipped {}", doubt.line)));
    parts.join("; ")
}

/// Reports every layout that reads otherwise, not only the first.
fn assert_all(rules: &str, asked: Asked, expected: &str, texts: &[&str]) {
    let readings = texts.iter().map(|text| (text, shown(rules, text, asked)));
    let wrong: Vec<_> = readings
        .filter(|(_, found)| found != expected)
        .map(|(text, found)| format!("{text}\n  => {found}"))
        .collect();
    assert!(wrong.is_empty(), "expected {expected}\n{}", wrong.join("\n"));
}

#[test]
fn equations_come_in_many_forms() {
    assert_all(
        RULES,
        BOTH,
        RIGHT,
        &[
            "FIRST(S) = { a, b, ( }\nFIRST(A) = {a, ε}\nFOLLOW(S) = {$, )} // why\nFOLLOW(A) = {b}\nFOLLOW(S') = {$?}",
            "First(S)={a b (}, First(A)={a λ} and Follow(S)={# )}; Follow(A)={b}.",
            "- FIRST(S): a, b, (   FOLLOW(S): ), $\n- FIRST(A): a, eps   FOLLOW(A): b",
            "1. FIRST_1[S] = [a, b, '(']\n2. First of A is {a, ε}\nFOLLOW S = )$\nFollowSet(<A>) -> {b} (from rule 1)",
            "FIRST(S) =\n{ a,\n  b, ( }\nFIRST(A)\n = {a} ∪ {ε}\nFOLLOW(S) = $,\n )\nFOLLOW(A) = {b, ε} - {ε}",
            "FIRST(S) = (FIRST(A) \\ {ε}) U {b} ∪ {(} = {a, b, (}\nFIRST(A) = {a, ε}\n\
         FOLLOW(S) = $ + FIRST()) = {$, )}\nFOLLOW(A) = FIRST(b) = {b}",
            "Pass 1\nFIRST(S) = {(}\nFIRST(A) = {a, ε}\nPass 2\nFIRST(S) = {a, b, (}\nFOLLOW(S) = {$, )}\nFOLLOW(A) = {b}",
        ],
    );
}

#[test]
fn titles_say_what_the_lines_below_are() {
    assert_all(
        RULES,
        BOTH,
        RIGHT,
        &[
            "S -> A b | ( S )\nA -> a A | ε\nFIRST sets are as follows:\nS: {a, b, (}\nA = {a, ε}\nFirst, FOLLOW:\nS → {$, )}\nA   b",
            "So FIRST sets:\tS:{a,b,(}\tA:{a,ε},  FOLLOW sets: S:{$,)}  A:{b}",
            "first:\n  S: [a, b, '(']\n  A:\n    - a\n    - ε\nfollow:\n  S: [$, ')']\n  A: [b]",
            "first: {S: [a, b, (], A: [a, '']}\nfollow: {S: [$, )], A: [b]}",
            "S:\n  first: [a, b, (]\n  follow: [$, )]\nA: FIRST = {a, ε}, FOLLOW = {b}",
            "     FIRST(X)    FOLLOW(X)\nS    a, b, (     $, )\nA {a, ε} {b}",
        ],
    );
}

#[test]
fn grids_may_face_either_way() {
    assert_all(
        RULES,
        BOTH,
        RIGHT,
        &[
            "|Symbol|FIRST(A)|FOLLOW(A)|Why\n|S|ab(|{$, )}|start\n|A|a<br>ε|b|\n|||",
            "||S|A\n|First|a b (|a ε\n|Follow|$ )|b",
            "          S        A\nFIRST     a b (    a ε\nFOLLOW    $ )      b",
            "|X|FIRST|X|FOLLOW\n|S|a,b,(|A|b\n|A|a,ε|S|$,)",
            "||FIRST\n|S|a,b,(\n|A|a,ε\n||FOLLOW\n|S|$,)\n|A|b",
            "|FIRST(S)|=|{a,b,(}|FOLLOW(S)|{$,)}\n|FIRST(A) = {a,ε}|||FOLLOW(A)|b",
            "|FIRST|FOLLOW\n|FIRST(S) = {a,b,(}|FOLLOW(S) = {$,)}\n|FIRST(A) = {a,ε}|FOLLOW(A) = {b}",
            "FIRST\n||1|2\n|S|(|a,b,(\n|A|a,ε|\nFOLLOW\n|Name|Set\n|S|$,)\n|A|b",
            "|Rule|FIRST|FOLLOW\n|S → A b ¦ ( S )|a,b,(|$,)\n|A → a A ¦ ε|a,ε|b",
        ],
    );
}

#[test]
fn nullability_is_a_list_a_sentence_or_a_column() {
    assert_all(
        RULES,
        NULLABLE,
        "S: false; A: true",
        &[
            "nullable = {A}",
            "Nullable nonterminals: A",
            "NULLABLE(G) = {A}",
            "The nullable symbols are A.",
            "Only A is nullable.",
            "A is nullable, but S is not nullable",
            "Not nullable: S",
            "nullable:\n  - A",
            "Nullable\nA",
            "nullable:\n  S: false\n  A: true",
            "null(A) = null(aA) ∨ null(ε) = true\nnull(S) = no",
            "||nullable?\n|S|\n|A|✓",
            "||nullable\n|S|\n|A|X",
            "||nullable\n|S|x\n|A|yes",
        ],
    );
    assert_all(
        RULES,
        NULLABLE,
        "S: false; A: false",
        &["nullable = {}", "nullable: none", "No nonterminal is nullable"],
    );
}

#[test]
fn predict_sets_go_by_rule_or_number() {
    assert_all(
        RULES,
        PREDICT,
        "S → ( S ): (; A → ε: b",
        &[
            "PREDICT(S → ( S )) = {(}\nSELECT(A -> ε) = FOLLOW(A) = {b}",
            "S -> (S) : {(}\nA -> ε    b",
            "S -> (S)\n  FIRST((S)) = {(}\n  PREDICT = {(}\nA → ε  FIRST+ = {b}",
            "|Rule|FIRST|Predict\n|S → (S)|(|(\n|A → ε|ε|b",
        ],
    );
    assert_all(
        RULES,
        PREDICT,
        "Number(7): b; 7 is A → ε",
        &["(7) A → ε\nPREDICT(7) = {b}", "7: A → ε\npredict:\n  7: [b]"],
    );
}

#[test]
fn strings_and_longer_lookaheads() {
    assert_eq!(
        shown(RULES, "FIRST((S)) = {(}\nFIRST(A b) = {a, b}", FIRST),
        "first ( S ): (; first A b: b a"
    );
    let text = "FIRST_1(A) = {a, ε}\n- FIRST_2(A):\n- ={aa, a, ε}\nFOLLOW2(S) = {$$, )$, ))}";
    assert_eq!(
        shown(RULES, text, Asked { k: 2, ..BOTH }),
        "first A: a a a ε; follow S: ) ) ) $ $; skipped 1"
    );
}

#[test]
fn brackets_and_commas_may_be_members() {
    let rules = "B -> { L } | [ ]\nL -> B , L | =";
    assert_all(
        rules,
        Asked { first: false, ..BOTH },
        "follow B: ',' $; follow L: '}'",
        &[
            "FOLLOW(B) = {,, $}, FOLLOW(L) = {}}",
            "FOLLOW(B) = { ',', $ }\nFOLLOW(L) = { } }",
            "||FOLLOW\n|B|$ ,\n|L|}",
        ],
    );
    assert_all(
        rules,
        FIRST,
        "first B: '{' [; first L: '{' [ =",
        &[
            "FIRST(B) = { {, [ }\nFIRST(L) = { =, {, [ }",
            "FIRST(B) = [ {\nFIRST(L) = { = [",
            "||FIRST\n|B|{ [\n|L|= [ {",
        ],
    );
}

#[test]
fn a_chain_names_several_sets_but_yields_to_their_own_lines() {
    assert_eq!(shown(RULES, "FIRST(S) = FIRST(A) = {a}", FIRST), "first S: a; first A: a");
    assert_eq!(shown(RULES, "FIRST(S) = FIRST(A) = {a}\nFIRST(A) = {ε}", FIRST), "first S: a; first A: ε");
    assert_eq!(shown(RULES, "FIRST(S) = FIRST(A)\nFIRST(A) = {a, S}", FIRST), "first S: aS; first A: aS");
}

#[test]
fn nothing_like_an_answer_is_lost_in_silence() {
    assert_all(
        RULES,
        BOTH,
        "",
        &["FIRST(S) =\nFOLLOW(S) =", "FIRST(S) =     FOLLOW(S) =", "I ran out of time."],
    );
    assert_all(
        RULES,
        BOTH,
        "unread 1",
        &[
            "FIRST(S) = {a, bx}",
            "FIRST(S) = {a}, b",
            "FIRST(S) = {a, b",
            "FIRST(S) = {a} FIRST(S) = {b}",
            "FOLLOW(A) = {b} ∪ FOLLOW(S)",
            "FOLLOW(A) = b, FOLLOW(S)",
            "FOLLOW(A) = {b, FOLLOW(S)}",
        ],
    );
    assert_all(
        RULES,
        BOTH,
        "skipped 1",
        &["FIRST(Q) = {a}", "S: {a}", "S a b", "FOLLOW(A) ⊇ {b}", "FOLLOW(A) contains b"],
    );
    assert_eq!(shown(RULES, "FIRST(S) = {a, b}\nSo FIRST(S) = {a}", FIRST), "unread 2");
    assert_eq!(shown(RULES, &"FIRST(S) = {a} ".repeat(500), FIRST), "first S: a; unread 1");
    assert_eq!(shown(RULES, "EPS(A) = true", NULLABLE), "skipped 1");
    assert_eq!(shown(RULES, "||FIRST\n|S||a", FIRST), "unread 2");
}

#[test]
fn working_gives_way_to_the_value_after_it() {
    let follow = Asked { first: false, ..BOTH };
    let reasoned = "FOLLOW(S): it starts the grammar. Hence FOLLOW(S) = {$, )}\nFOLLOW(A) = {b}";
    assert_eq!(shown(RULES, reasoned, follow), "follow S: ) $; follow A: b; skipped 1");
    let grown = "the start symbol ⇒ FOLLOW(S) = {$}\nFOLLOW(S) = {$, )}\nFOLLOW(A) = {b}";
    assert!(shown(RULES, grown, follow).starts_with("follow S: ) $; follow A: b"));
    for doubtful in
        ["FOLLOW(S) = {$}\nFOLLOW(S) = {$, oops}", "the start symbol ⇒ FOLLOW(S) = {$}\nFOLLOW(S) = {b}"]
    {
        assert!(shown(RULES, doubtful, follow).contains("unread 2"), "{doubtful}");
    }
}
