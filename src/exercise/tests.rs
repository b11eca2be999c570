use std::sync::Arc;

use super::{Exercise, Problem, Source};

fn parse(toml: &str) -> Result<Exercise, Vec<Problem>> {
    let read_file = |name: &str| match name {
        "sums.y" => Ok(Source::new(name, "%token N\n%%\nsum: sum '+' N | N;")),
        _ => Err(format!("{name}: no such file")),
    };
    Exercise::parse(&Source::new("homework.toml", toml), &read_file)
}

/// Each error as the text that it points at, and its message.
fn errors(toml: &str) -> Vec<(String, String)> {
    let shown =
        |Problem { source, span, message }| (source.text[span.unwrap_or_default()].to_owned(), message);
    parse(toml).err().unwrap_or_default().into_iter().map(shown).collect()
}

const GRAMMAR: &str = "[grammar.G]\nrules = 'S -> a S | b'\n";

#[test]
fn all_errors_are_found_at_once_and_point_at_their_cause() {
    let found = errors(
        "titel = 'x'\n[grammar.G]\nrules = '''\nS -> a\n  b c\n'''\n\
         [[question]]\nid = 1.10\nkind = 'table'\nmethod = 'XLR(1)'\ngoto = 'no'\n\
         [[question]]\nid = 'b'\nkind = 'tabel'\n\
         [[question]]\nid = 'c'\nkind = 'table'\nmehtod = 'LL(1)'\nbuilds_on = ['z']",
    );
    let places: Vec<_> = found.iter().map(|(place, _)| place.as_str()).collect();
    assert_eq!(
        places,
        ["titel", "b c", "1.10", "'XLR(1)'", "'no'", "'tabel'", "[[question]]", "mehtod", "['z']"]
    );
    assert!(found[0].1.ends_with("did you mean `title`?") && found[7].1.ends_with("did you mean `method`?"));
}

#[test]
fn a_later_format_asks_for_an_upgrade_and_nothing_else() {
    let found = errors("format = 2\nnew_key = 1");
    assert!(found.len() == 1 && found[0].1.contains("upgrade"), "{found:?}");
}

#[test]
fn ids_are_distinct_and_not_reserved() {
    let question = |id| format!("[[question]]\nid = '{id}'\nkind = 'sets'\n");
    let found = errors(&format!("{GRAMMAR}{}", ["1.1", "1.10", "1.1", "name"].map(question).concat()));
    assert_eq!(found.iter().map(|(place, _)| place.as_str()).collect::<Vec<_>>(), ["'1.1'", "'name'"]);
}

#[test]
fn a_question_takes_the_grammar_of_the_one_it_builds_on() {
    let toml = format!(
        "{GRAMMAR}[grammar.H]\nfile = 'sums.y'\n[[question]]\nid = '1'\nkind = 'sets'\ngrammar = 'H'\n\
         [[question]]\nid = '2'\nkind = 'table'\nmethod = 'SLR(1)'\n"
    );
    assert!(errors(&toml)[0].1.contains("several grammars"));
    assert!(errors(&format!("{toml}builds_on = ['1']\ngrammar = 'G'"))[0].1.contains("another grammar"));
    let exercise = parse(&format!("{toml}builds_on = ['1']")).unwrap();
    assert!(Arc::ptr_eq(
        &exercise.grammar_of(&exercise.questions[1]).unwrap(),
        &exercise.grammars[1].grammar
    ));
    assert_eq!(exercise.title, "homework");
}

#[test]
fn lint_warns_where_a_verdict_hangs_on_the_textbook() {
    let warnings = |rules| {
        let toml = format!(
            "[grammar.G]\nrules = '{rules}'\n[[question]]\nid = '1'\nkind = 'classify'\nclass = 'LR(0)'"
        );
        parse(&toml).unwrap().warnings().len()
    };
    assert_eq!([warnings("S -> S a | b"), warnings("S -> a S | b")], [1, 0]);
}

#[test]
fn lint_warns_of_a_terminal_that_looks_like_a_body_without_spaces() {
    let warnings = |rules| {
        let toml = format!("[grammar.G]\nrules = '{rules}'\n[[question]]\nid = '1'\nkind = 'sets'");
        parse(&toml).unwrap().warnings().len()
    };
    assert_eq!([warnings("S -> a S b | ab"), warnings("S -> a S = | == | id")], [1, 0]);
}
