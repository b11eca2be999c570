use super::*;

fn names(text: &str) -> Vec<String> {
    text.split_whitespace().map(str::to_owned).collect()
}

/// The rules on one line with quoted words marked, or the first error.
fn shown(draft: Result<Draft, Vec<DraftError>>) -> String {
    let rule = |rule: &DraftRule| {
        let words =
            rule.body.iter().map(|word| format!(" {}{}", if word.quoted { "q" } else { "" }, word.name));
        let precedence = rule.precedence.iter().map(|name| format!(" %{name}"));
        format!("{}:{}", rule.head, words.chain(precedence).collect::<String>())
    };
    match draft {
        Ok(draft) => draft.rules.iter().map(rule).collect::<Vec<_>>().join(" / "),
        Err(errors) => format!("line {}: {}", errors[0].line.unwrap_or(0), errors[0].message),
    }
}

fn read(text: &str, terminals: Option<&str>) -> String {
    let terminals = terminals.map(names);
    let known = Known { terminals: terminals.as_deref(), ..Known::default() };
    shown(read_rules(&Line::all_of(text), &known, &Vocabulary::default()))
}

fn assert_reads(terminals: Option<&str>, cases: &[(&str, &str)]) {
    let read = cases.iter().map(|&(text, expected)| (text, expected, read(text, terminals)));
    let wrong: Vec<_> = read.filter(|(_, expected, found)| expected != found).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn rules_are_found_in_any_layout() {
    assert_reads(
        None,
        &[
            ("S → a S // why\n\n  | b\n  |", "S: a S / S: b / S:"),
            ("1. S ::= a A\n(2) A => λ", "S: a A / A:"),
            ("S -> a A   (1)\nA -> b   (2)", "S: a A / A: b"),
            ("S -> a |\n  b c\n  -> d", "S: a / S: b c / S: d"),
            ("S\n : a S\n |\n ;\nA : b ';' ;", "S: a S / S: / A: b q;"),
            ("S -> x ;\nS -> y := z ;", "S: x ; / S: y := z ;"),
            ("S -> a A;\nA -> b;", "S: a A / A: b"),
            ("S -> a A, A -> b; B -> c\tC -> d", "S: a A / A: b / B: c / C: d"),
            ("E -> - E %prec NEG | E || E", "E: - E %NEG / E: E || E"),
            ("S’ ⟶ S $\nS -> '|' S' \"ε\" ''' # '//'", "S': S $ / S: q| S' qε q' # q//"),
            ("<if> ::= if <a b>\n<a b> ::= <id>\"+\"<if> | <empty>", "if: qif a_b / a_b: id q+ if / a_b:"),
            ("⟨A⟩ → a⟨A⟩b | ε", "A: a A b / A:"),
            ("E -> lambda x E | lambda | empty | ε", "E: lambda x E / E: lambda / E: empty / E:"),
        ],
    );
}

#[test]
fn words_of_a_spaced_grammar_stay_whole() {
    assert_reads(
        None,
        &[
            ("E -> E + id | num | EOF | Else | <=", "E: E + id / E: num / E: EOF / E: Else / E: <="),
            ("S -> (* S *) | x] ( | end-if | <b>", "S: (* S *) / S: x] ( / S: end-if / S: <b>"),
            ("S -> print (id) | read id; | x", "S: print ( id ) / S: read id ; / S: x"),
            ("s -> s a | as | list", "s: s a / s: as / s: list"),
            ("L -> L , intLit | strLit", "L: L , intLit / L: strLit"),
            ("S -> if (S) S | aSb | ()", "S: if ( S ) S / S: a S b / S: ( )"),
        ],
    );
}

#[test]
fn unspaced_bodies_split_where_one_reading_makes_sense() {
    assert_reads(
        None,
        &[
            ("S->aSb|ab|ε", "S: a S b / S: a b / S:"),
            ("E->E+T|T\nT->(E)|id", "E: E + T / E: T / T: ( E ) / T: id"),
            ("S->iEtSS'|a\nS'->eS|ε\nE->b", "S: i E t S S' / S: a / S': e S / S': / E: b"),
            ("S->AB$\nA->0A1|01\nB->aaB|()", "S: A B $ / A: 0 A 1 / A: 0 1 / B: a a B / B: ( )"),
            ("E->'('E')'|x", "E: q( E q) / E: x"),
            ("C -> red | green", "C: red / C: green"),
        ],
    );
    for text in
        ["S->fooS|x", "S->ab|ba", "E->E*-E|x", "S->idS|i|d", "S -> aS b", "S -> aSb | ab | c d", "S->aS'|b"]
    {
        assert!(read(text, None).contains("one symbol or several"), "{text}: {}", read(text, None));
    }
}

#[test]
fn a_list_of_terminals_splits_any_body() {
    assert_reads(
        Some("or id ( ) * ,"),
        &[
            ("S->QS'\nS'->orQS’|eps\nQ->id(S,S).", "S: Q S' / S': or Q S' / S': / Q: id ( S , S )"),
            ("Type -> id Type'  (4)\nType' -> *Type'", "Type: id Type' / Type': * Type'"),
        ],
    );
    assert_reads(Some("a ;"), &[("S -> A ;\nA -> a ;\nA -> S ;", "S: A ; / A: a ; / A: S ;")]);
    assert!(read("S -> a**a", Some("a * **")).contains("`a ** a` or as `a * * a`"));
    assert!(read("S -> a\nS -> a B", Some("a")).starts_with("line 2: `B` is not made of"));
    assert!(read("R -> R | R | a", Some("a |")).contains("write the terminal as '|'"));
}

#[test]
fn slips_are_errors_with_their_line() {
    assert!(read("S -> a\nA b c", None).starts_with("line 2: `A b c` is not a rule"));
    assert!(read("S -> a A A -> b", None).contains("a second `->`"));
    assert!(read("S -> 'a b", None).contains("never closed"));
    assert!(read("S -> a %prec", None).contains("takes one name"));
    assert!(read(&"S -> a\n".repeat(60_000), None).contains("past the limit"));
    assert!(read(" // nothing", None).contains("no rules"));
}

#[test]
fn written_numbers_set_the_first_number() {
    let first = |text| grammar_of(text).conventions().first_number;
    assert_eq!(first("0. S -> a A\n1. A -> b\n2.   | c"), 0);
    assert_eq!(first("5. S -> a A | b\n6. A -> b"), 1);
}

#[test]
fn precedence_levels_are_read() {
    let level = read_precedence("%right '|' ^").unwrap();
    assert_eq!(level, PrecedenceLevel { associativity: Associativity::Right, names: names("| ^") });
    assert!(read_precedence("+ -").is_err() && read_precedence("left").is_err());
}

const CALCULATOR: &str = r#"%{
  char *s = "%}"; /* %% */
%}
%union { struct { int a; } b; }
%define api.value.type {union}
%code requires { #include "x.h" }
%name-prefix="calc"
%token <std::vector<int>> NUM 300 "number" a
%token LE _("<=")
%type <b> e
%left '+' "<="
%precedence NEG
%start all
%%
e[out] : e[left] '+' e { if (c == '}') { puts("}\""); } // }
  }
  | e "<=" e | '-' e { x; } %prec NEG
  | "number" { one(); } a 'a' '\'' { two(); }
all : %empty | all e '\n' ; | error ;;
%%
int main() { ' "#;

#[test]
fn a_bison_file_is_read_without_its_code() {
    assert!(looks_like_yacc(CALCULATOR) && !looks_like_yacc("E -> E %% E"));
    assert_eq!(
        shown(read_yacc(CALCULATOR)),
        "e: e q+ e / e: e LE e / e: q- e %NEG / $@1: / e: NUM $@1 a q'a' q' / all: / all: all e q\\n / all: error"
    );
    let draft = read_yacc(CALCULATOR).unwrap();
    assert_eq!((draft.start.as_deref(), &draft.precedence[0].names), (Some("all"), &names("+ LE")));
    assert!(shown(read_yacc("%token A\n%%\ns : A b ;")).starts_with("line 3: `b` heads no rule"));
    assert!(shown(read_yacc("%%\ns : 'a' {\n")).starts_with("line 2: this `{` is never closed"));
}

#[test]
fn shuffled_fragments_never_panic_and_errors_name_a_real_line() {
    let fragments: Vec<_> =
        "S,A',->,→,|,\n,\n, , ,',\",<,>,⟨,ε,é,a,(1),1.,;,:,%prec,%%,%{,{,},/*,\\,$,%token,[,\t"
            .split(',')
            .collect();
    let terminals = names("a é ' ;");
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..5_000 {
        let tail: String =
            (0..random.usize(..12)).map(|_| fragments[random.usize(..fragments.len())]).collect();
        let text = format!("{}{tail}", ["", "S -> ", "%%\ns : "][random.usize(..3)]);
        let known = Known { terminals: random.bool().then_some(&terminals), ..Known::default() };
        for read in [read_rules(&Line::all_of(&text), &known, &Vocabulary::default()), read_yacc(&text)] {
            let errors = read.map_or_else(|errors| errors, |draft| draft.build().err().into_iter().collect());
            assert!(errors.iter().all(|error| error.line <= Some(text.lines().count())), "{text:?}");
        }
    }
}
