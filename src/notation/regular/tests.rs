//! The readers on many spellings of one thing, and on damaged text.

use fastrand::Rng;

use super::tokens::TokenReader;
use super::*;
use crate::analysis::Budget;
use crate::analysis::regular::tests::{ALPHABET, language, random_expression, random_nfa};
use crate::analysis::regular::{Dfa, Expression, Nfa};
use crate::notation::markup::{self, Format, Hints};
use crate::notation::passage::Passage;
use crate::notation::vocabulary::Vocabulary;

fn passage(text: &str) -> Passage {
    let symbols = SIGNS.map(str::to_owned);
    markup::reduce(text, Format::Markdown, &Hints { symbols: &symbols, vocabulary: &Vocabulary::default() })
        .passage
}

fn parse(text: &str, plus: Plus) -> Result<Expression, String> {
    let vocabulary = Vocabulary::default();
    Syntax::new(Context { alphabet: Some(&ALPHABET), epsilon: &vocabulary.epsilon }, &[], plus).parse(text)
}

fn minimal(nfa: &Nfa) -> Dfa {
    Dfa::minimal(nfa, &Budget::for_author()).unwrap()
}

/// The language of the one automaton in a text, or the doubts.
fn automaton(passage: &Passage, alphabet: &[char]) -> Result<Dfa, String> {
    let vocabulary = Vocabulary::default();
    let read =
        read_only_automata(passage, Context { alphabet: Some(alphabet), epsilon: &vocabulary.epsilon });
    match (&read.answer[..], [read.unread, read.skipped].concat()) {
        ([only], doubts) if doubts.is_empty() => Ok(minimal(&only.nfa)),
        (all, doubts) => Err(format!("{} automata, {doubts:?}", all.len())),
    }
}

#[test]
fn spellings_of_an_expression_agree() {
    let groups: [(Plus, &[&str]); 5] = [
        (
            Plus::Union,
            &[
                "(a|b)*ab",
                "(a + b)^* · a · b",
                "(a ∪ b)^{*} a b",
                "[ab]*ab",
                "{a, b}*ab",
                "Σ*'ab'",
                "(a U b)*ab",
            ],
        ),
        (Plus::Union, &["aa*", "a+", "a^+", "a⁺", "(a+)", "a{1,}", "[^b]+", "a+|∅"]),
        (Plus::Repetition, &["aa*b", "a+b", "a + b"]),
        (Plus::Union, &["a|ε", "a?", "a + λ", "eps|a", "(a|())", "a{0,1}", "a|epsilon"]),
        (Plus::Union, &["aab", "a^2b", "a²b", "a{2}b", "a^{2} b"]),
    ];
    for (plus, texts) in groups {
        for text in texts {
            assert_eq!(
                language(&parse(text, plus).unwrap()),
                language(&parse(texts[0], plus).unwrap()),
                "{text}"
            );
        }
    }
}

#[test]
fn a_broken_expression_names_its_cause() {
    let deep = format!("{}a{}", "(".repeat(5_000), ")".repeat(5_000));
    let cases = [
        ("(a|b", "`)` is missing"),
        ("ab)", "closes nothing"),
        ("a||b", "operand is missing"),
        ("abc", "`c` is not in the alphabet"),
        ("*a", "follows no expression"),
        ("a{3,2}", "smaller one first"),
        ("[b-a]", "out of order"),
        (&deep, "nested past the limit"),
    ];
    for (text, cause) in cases {
        assert!(parse(text, Plus::Union).unwrap_err().contains(cause), "{cause}");
    }
}

#[test]
fn what_is_shown_reads_back() {
    for seed in 0..200 {
        let random = &mut Rng::with_seed(seed);
        let expression = random_expression(random, 3);
        let text = show::expression(&expression, &ALPHABET);
        assert_eq!(language(&parse(&text, Plus::Union).unwrap()), language(&expression), "{text}");
        let shown = Automaton::labelled(random_nfa(random), &ALPHABET, |state| format!("q{state}"));
        for written in [shown.as_answer(), passage(&shown.list().join("\n"))] {
            assert_eq!(automaton(&written, &ALPHABET), Ok(minimal(&shown.nfa)), "{written:?}");
        }
    }
}

/// Each accepts `a*b`.
const AUTOMATA: &[&str] = &[
    "start: q0\naccept: q1\nq0 -a-> q0\nq0 --b--> q1",
    "Start state: q_0\nFinal states: {q₁}\nδ(q0, a) = q0\nδ(q0, b) = q1\nδ(q1, a) = ∅",
    "Q = {p, r}\nΣ = {a, b}\nstart = p\nF = {r}\n(p, a) -> p, (p, b) -> r",
    "start 1\naccept 2\n1 a 1\n1 b 2",
    "The start state is A.\nB is accepting.\n(A, a, A), (A, b, B)",
    "start: A, accept: B\nA: a -> A, b -> B",
    "start: A\naccept: [B]\ntransitions:\n  A:\n    a: A\n    b: B",
    "-> A -a-> A -b-> *B",
    "A -> A on a\nA -> B : b\nAccepting states:\nB",
    "start: A\naccept: B\nA on a goto A\nA, b, B\nB -a,b-> dead\ndead -a|b-> dead",
    "| state | a | b |\n|---|---|---|\n| → q0 | q0 | q1 |\n| *q1 | - | ∅ |",
    "|   |   | a | b |\n|---|---|---|---|\n| -> | 0 | 0 | 1 |\n| * | 1 | | |",
    "| δ | a | b | ε |\n|---|---|---|---|\n| →0 | {0} | {} | {1, 2} |\n| 1 | | 3 | |\n| 2 | | | |\n| 3* | | | |",
    "| | →p | *r |\n|---|---|---|\n| a | p | - |\n| b | r | - |",
    "| State | on a | on b | Accepting? |\n|---|---|---|---|\n| A (start) | A | B | no |\n| B | | | yes |",
    "| from | symbol | to |\n|---|---|---|\n| A | a | A |\n| A | b | B |\n\naccept: B",
    "      a    b\n-> q0  q0   q1\n * q1  -    -",
    "state a b\n→A A B\n*B - -",
    "state    a     b\n->A      A     B\n*B",
    "     | a  | b\n-----+----+---\n->q0 | q0 | q1\n*q1  | -  | -",
    "δ | a | b\n→q0 | q0 | q1\n*q1 | q2 | q2\nq2 | q2 | q2",
    "state\ta\tb\n->A\tA\tB\n*B\t-\t-",
    "DFA:\n\n| | a | b |\n|---|---|---|\n| →{0,1} | {1, 0} | {2} |\n| *{2} | ∅ | ∅ |\n| ∅ | ∅ | ∅ |",
    "| NFA states | DFA state | a | b |\n|---|---|---|---|\n| 0, 1 | A | A | B |\n| {2} | B | | |\n\nF = {B}",
    "A = ε-closure(0) = {0,1}\nmove(A, a) = {0}\nε-closure(move(A, a)) = {0,1} = A\nDtran[A, b] = {2} = B\naccept: B",
    "start: (p,r)\naccept: (r,p)\n(p,r) -a-> (p,r)\n(p,r) -b-> (r,p)",
];

#[test]
fn layouts_of_an_automaton_agree() {
    let right = Ok(language(&parse("a*b", Plus::Union).unwrap()));
    let read = AUTOMATA.iter().map(|text| (text, automaton(&passage(text), &ALPHABET)));
    let failures: Vec<_> = read.filter(|(_, read)| *read != right).collect();
    assert!(failures.is_empty(), "{failures:#?}");
}

#[test]
fn states_may_be_named_like_the_letters() {
    let texts = [
        "start: 0\naccept: 1\n0 0 0\n0 1 1\n1 0 0\n1 1 1",
        "    0  1\n->0  0  1\n*1   0  1",
        "| | 0 | 1 |\n|---|---|---|\n| →0 | 0 | 1 |\n| *1 | 0 | 1 |",
        "| | *1 | →0 |\n|---|---|---|\n| 0 | 0 | 0 |\n| 1 | 1 | 1 |",
        "δ(0, 0) = 0\nδ(0, 1) = 1\nδ(1, 0) = 0\nδ(1, 1) = 1\nF = {1}",
    ];
    for text in texts {
        assert_eq!(
            automaton(&passage(text), &['0', '1']),
            Ok(language(&parse("(a|b)*b", Plus::Union).unwrap())),
            "{text}"
        );
    }
}

#[test]
fn what_cannot_be_read_in_an_automaton_is_a_doubt() {
    let cases = [
        ("A -a-> B\nA -c-> B\naccept: B", "`A -c-> B` could not be read"),
        ("A -a-> B\nB -b-> B\naccept: C", "`C` is no state"),
        ("A -a-> B\nB -b-> B", "no accepting state is marked"),
        ("A -a-> B\naccept: B\nAll other moves loop in their state.", "could not be read"),
        ("| | a | b |\n|---|---|---|\n| →*A | A? | A |", "`A?` could not be read"),
        ("state a b\n->*A A B\nB A A\nB B A", "two different rows"),
        ("start: 0\n0 -a-> 0\nA -b-> A\nstart: A\naccept: A", "start is given twice"),
        ("A = {0}\nA = {1}\nA -a-> A\naccept: A", "two different sets"),
    ];
    for (text, cause) in cases {
        let doubts = automaton(&passage(text), &ALPHABET).unwrap_err();
        assert!(doubts.contains(cause), "{text}: {doubts}");
    }
}

/// Each gives the same four tokens.
const SEQUENCES: &[&str] = &[
    "IF(if) ID(x) GE(>=) RP())",
    "<IF, if> <ID, x> <GE, >=> <RP, )>",
    "(IF, \"if\"), (ID, \"x\"), (GE, \">=\"), (RP, \")\")",
    "Tokens: [IF('if'), id('x'), GE('>='), RP(')')]",
    "⟨if, IF⟩⟨x, ID⟩⟨>=, GE⟩⟨), RP⟩ EOF",
    "IF if\nID x\nGE >=\nRP )",
    "if -> IF\nx -> ID\n>= -> GE\n) -> RP",
    "1. IF: if\n2. ID: x // a name\n3. GE: >=\n4. RP: )",
    "Lexeme  Token\nif      IF\nx       ID\n>=      GE\n)       RP",
    "IF \"if\" ID \"x\" GE \">=\" RP \")\"",
    "| # | lexeme | token |\n|---|---|---|\n| 1 | `if` | IF |\n| 2 | x | ID |\n| 3 | >= | GE |\n| 4 | ) | RP |",
    "| token | IF | ID | GE | RP |\n|---|---|---|---|---|\n| lexeme | if | x | >= | ) |",
];

#[test]
fn layouts_of_a_token_sequence_agree() {
    let names = ["IF", "ID", "GE", "RP"].map(str::to_owned);
    let differs = |text: &&&str| {
        let read = TokenReader { names: &names, input: "if x>=)" }.read(&passage(text));
        let mut tokens = read.answer.iter().zip(["if", "x", ">=", ")"]).enumerate();
        (read.answer.len(), read.unread.len(), read.skipped.len()) != (4, 0, 0)
            || tokens.any(|(rule, (own, lexeme))| {
                own.rule != Some(rule) || !own.spellings().contains(&lexeme.chars().collect())
            })
    };
    assert_eq!(SEQUENCES.iter().filter(differs).collect::<Vec<_>>(), Vec::<&&str>::new());
}

#[test]
fn damaged_text_is_read_or_doubted_and_never_breaks_a_reader() {
    let noise: Vec<char> = "(){}[]<>|*+-=:;,.'\"\\^_ \n\tε→δ∅⟨é²0a".chars().collect();
    let samples = [AUTOMATA, SEQUENCES, &["R = (a+b)^{2}[a-b]'a'\\d{1,2}", "x = a|b\nx* |\nε"]].concat();
    let (vocabulary, names) = (Vocabulary::default(), ["IF", "ID", "GE", "RP"].map(str::to_owned));
    for seed in 0..3_000 {
        let random = &mut Rng::with_seed(seed);
        let mut text: Vec<char> = samples[random.usize(..samples.len())].chars().collect();
        for _ in 0..random.usize(1..6) {
            let at = random.usize(..text.len());
            let inserted = random.bool().then(|| noise[random.usize(..noise.len())]);
            text.splice(at..at + random.usize(..2), inserted);
        }
        let text = String::from_iter(text);
        let context =
            Context { alphabet: (seed % 4 > 0).then_some(&ALPHABET[..]), epsilon: &vocabulary.epsilon };
        let read = read_descriptions(&passage(&text), context, &Vec::new(), Some(Plus::Union), (true, true));
        assert!(read.answer.len() + read.unread.len() + read.skipped.len() > 0, "{text}");
        for description in read.answer {
            let Description::Automaton(own) = description else { continue };
            assert!(!minimal(&own.nfa).next.is_empty() && !own.as_answer().is_blank(), "{text}");
        }
        let tokens = TokenReader { names: &names, input: "if x>=)" }.read(&passage(&text));
        assert!(tokens.answer.len() <= text.len(), "{text}");
    }
}
