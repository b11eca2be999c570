//! What a student reads, as text and as a page.

use scraper::{Html, Selector};

use crate::exercise::{Exercise, Feedback};
use crate::grading::results::StudentResult;
use crate::grading::testing::{exercise, grade};
use crate::marking::exhibit::{Exhibit, Figure, Piece, Standing, Table};
use crate::marking::{Diagnosis, Mistake, Note};
use crate::report::{html, text};

fn homework() -> Exercise {
    exercise("S -> a S | b", &["kind = 'sets'", "kind = 'manual'", "kind = 'manual'"])
}

/// Made by hand, so that the snapshots change with the renderers and not with the wording of mistakes.
fn marked(exercise: &Exercise) -> StudentResult {
    let mut result =
        grade(exercise, "name: Sample\n1: |\n  FIRST(S) = { a }\n  FOLLOW(S) = { $ }\n2: By induction.\n");
    let piece = |text: &str, standing, right: &str, mistakes: &[usize]| Piece {
        standing,
        expected: Some(right.to_owned()),
        mistakes: mistakes.to_vec(),
        ..Piece::plain(text)
    };
    let rows = vec![
        vec![
            Piece::plain("0"),
            piece("s2", Standing::Wrong, "s1", &[0]),
            piece("r1", Standing::Carried, "", &[]),
        ],
        vec![Piece::plain("1"), Piece::default(), piece("", Standing::Missing, "acc", &[1])],
    ];
    let table = Table { header: ["State", "a", "$"].map(String::from).to_vec(), rows };
    let question = &mut result.questions[0];
    question.exhibits = vec![Exhibit::own("Your table", Figure::Table(table))];
    question.mistakes = vec![
        Mistake::new("wrong-shift", "It should be `s1`.", "Look at state 0.")
            .at(3)
            .because("A reason.".to_owned()),
        Mistake::new("missing-accept", "It lacks `acc`.", "Look at state 1."),
    ];
    question.diagnoses = vec![Diagnosis { code: "sample", message: "A misunderstanding.".to_owned() }];
    question.notes = vec![
        Note::new("carried", "Something was carried."),
        Note::new("comment", "See me."),
        Note::revealing("rubric", "A criterion."),
    ];
    result
}

fn count(page: &Html, selector: &str) -> usize {
    page.select(&Selector::parse(selector).unwrap()).count()
}

#[test]
fn reports_look_as_they_did() {
    let exercise = homework();
    for (name, level) in [("full", Feedback::Full), ("hints", Feedback::Hints), ("score", Feedback::Score)] {
        let result = marked(&exercise);
        let shown = result.disclosed(level);
        insta::assert_snapshot!(format!("text-{name}"), text::student(&exercise, &shown));
        let page = html::student(&exercise, &shown);
        insta::assert_snapshot!(format!("html-{name}"), page.split_once("<body>").unwrap().1);
    }
}

#[test]
fn student_text_opens_no_tag() {
    let markup = "\"><img src=x>`<img>`</pre></svg>";
    let exercise =
        exercise("S -> '<img>' S | b", &["kind = 'automaton'; method = 'LR(0)'", "kind = 'manual'"]);
    let answers =
        format!("name: x{markup}\n1: |\n  I0:\n  S' -> . S\n  S -> '<img>' . S\n2: |\n  {markup}\n");
    let mut result = grade(&exercise, &answers);
    result.id = markup.to_owned();
    result.questions[0].mistakes[0].message = markup.to_owned();
    let page = Html::parse_document(&html::student(&exercise, &result));
    assert_eq!((count(&page, "img, script, link, [src]"), count(&page, "svg")), (0, 1));
}

#[test]
fn a_hopeless_answer_makes_a_short_page_whose_links_all_lead_somewhere() {
    let exercise = exercise("S -> a S | b", &["kind = 'table'; method = 'SLR(1)'"]);
    let rows: String =
        (0..400).map(|state| format!("  | {state} | s{} | r1 | r2 | 0 |\n", state / 2)).collect();
    let result = grade(&exercise, &format!("1: |\n  | | a | b | $ | S |\n  |-|-|-|-|-|\n{rows}"));
    assert!(result.questions[0].mistakes.len() > 300);
    let source = html::student(&exercise, &result);
    let page = Html::parse_document(&source);
    assert_eq!(count(&page, ".mistakes > ol > li"), 10);
    assert!(source.len() < 80_000, "{}", source.len());
    for link in page.select(&Selector::parse("a").unwrap()) {
        assert!(source.contains(&format!("id=\"{}\"", &link.attr("href").unwrap()[1..])), "{link:?}");
    }
}
