//! A marker's evening: review, overrides and regrades.

use serde_json::{Value, json};

use crate::support::{EXERCISE, RIGHT, SLIP, Scratch};

const ESSAY: &str = "[[question]]\nid = '2'\nkind = 'manual'\npoints = 5\n\
                     rubric = ['Base case', { text = 'Inductive step', points = 3 }]\n";
const GRADE: [&str; 3] = ["grade", "hw.toml", "class"];
const OVERRIDES: &str = "reports/overrides.toml";

fn class() -> Scratch {
    Scratch::with(&[
        ("hw.toml", &format!("{EXERCISE}{ESSAY}")),
        ("class/a.yaml", &format!("{RIGHT}2: By <b>induction</b>.\n")),
        ("class/b.yaml", &format!("{SLIP}2:   By <b>induction</b>.\n")),
        ("class/c.yaml", SLIP),
    ])
}

/// The status and score of a student's answer, both counted from 0.
fn mark(scratch: &Scratch, student: usize, question: usize) -> Value {
    let answer = &scratch.json("reports/results.json")["students"][student]["questions"][question];
    json!([answer["status"], answer["score"]])
}

#[test]
fn a_filled_in_starter_marks_identical_answers_and_is_never_rewritten() {
    let scratch = class();
    assert_eq!(scratch.run(&[&GRADE[..], &["--fail-on-review"]].concat()).code, 1);
    let starter = scratch.read(OVERRIDES);
    assert!(starter.contains("students = [\"a\", \"b\"]"), "{starter}");
    let filled = starter
        .replace("# ticks = []", "ticks = [2]")
        .replace("comment = \"\"", "comment = \"No base case.\"");
    scratch.write(OVERRIDES, &filled);
    let summary = scratch.ok(&[&GRADE[..], &["--fail-on-review"]].concat()).stderr;
    assert!(
        summary.contains("a: 3 → 6 (question 2: 0 under review → 3)") && !summary.contains("c:"),
        "{summary}"
    );
    assert_eq!([mark(&scratch, 0, 1), mark(&scratch, 1, 1)], [json!(["partial", 3]), json!(["partial", 3])]);
    for report in ["reports/students/b.txt", "reports/students/b.html"] {
        assert!(
            ["No base case.", "Not met (0 / 2): Base case"]
                .iter()
                .all(|text| scratch.read(report).contains(text))
        );
    }
    assert_eq!(scratch.read(OVERRIDES), filled);
}

#[test]
fn a_changed_answer_goes_back_to_review_until_its_override_is_confirmed() {
    let scratch = class();
    let entry = "[[override]]\nstudent = 'c'\nquestion = '1'\nscore = 2.5\n";
    scratch.write(OVERRIDES, entry);
    scratch.ok(&GRADE);
    assert_eq!(mark(&scratch, 2, 0), json!(["partial", 2.5]));
    scratch.write("class/c.yaml", SLIP.replace("{ a }", "{ b }"));
    for _ in 0..2 {
        scratch.ok(&GRADE);
        assert_eq!(mark(&scratch, 2, 0), json!(["review", 2]));
    }
    let cause =
        scratch.json("reports/results.json")["students"][2]["questions"][0]["review"][0]["message"].clone();
    scratch.write(OVERRIDES, format!("{entry}{}", cause.as_str().unwrap().split('`').nth(1).unwrap()));
    scratch.ok(&GRADE);
    assert_eq!(mark(&scratch, 2, 0), json!(["partial", 2.5]));
}

#[test]
fn different_pictures_are_never_one_answer() {
    let scratch =
        Scratch::with(&[("hw.toml", EXERCISE), ("class/a.pdf", "%PDF-1.4 a"), ("class/b.pdf", "%PDF-1.4 b")]);
    scratch.ok(&GRADE);
    scratch.write(OVERRIDES, scratch.read(OVERRIDES).replace("# score = 0", "score = 1"));
    scratch.write("class/b.pdf", "%PDF-1.4 c");
    scratch.ok(&GRADE);
    assert_eq!([mark(&scratch, 0, 0), mark(&scratch, 1, 0)], [json!(["partial", 1]), json!(["review", 0])]);
}

#[test]
fn later_reviews_get_their_entries_in_a_file_beside_the_overrides() {
    let scratch = class();
    scratch.ok(&GRADE);
    scratch.write("class/late.yaml", "2: Obvious.");
    scratch.ok(&GRADE);
    let further = scratch.read("reports/overrides.new.toml");
    assert!(further.contains("[\"late\"]") && !further.contains("\"a\""), "{further}");
    scratch.write(OVERRIDES, scratch.read(OVERRIDES) + &further);
    scratch.ok(&GRADE);
    assert!(!scratch.path("reports/overrides.new.toml").exists());
}

#[test]
fn a_faulty_override_stops_the_run_before_anything_changes() {
    let scratch = class();
    scratch.ok(&GRADE);
    let before = scratch.read("reports/results.json");
    scratch.write("class/c.yaml", RIGHT);
    for (text, advice) in [
        ("[[override]]\nstudent = 'c'\nquestion = '1'\nscore = 30", "from 0 to 3"),
        ("[[override]]\nstudent = 'c'\nquestion = '1'\nscroe = 3", "did you mean `score`"),
        ("[[override]]\nstudent = 'a'\nquestion = '2'\nticks = [3]", "2 criteria"),
        ("exercise = 'Other'\n[[override]]\nstudent = 'c'\nquestion = '1'\nscore = 1", "another exercise"),
    ] {
        scratch.write(OVERRIDES, text);
        let run = scratch.run(&GRADE);
        assert!(run.code == 2 && run.stderr.contains(advice), "{run:?}");
    }
    assert_eq!(scratch.read("reports/results.json"), before);
}

#[test]
fn only_parsegrades_own_stale_files_are_removed() {
    let scratch = class();
    scratch.ok(&GRADE);
    scratch.write("reports/students/my-notes.txt", "mine");
    std::fs::remove_file(scratch.path("class/c.yaml")).unwrap();
    assert!(scratch.ok(&[&GRADE[..], &["--reports", "text"]].concat()).stderr.contains("c is gone"));
    let exists = |name: &str| scratch.path(&format!("reports/{name}")).exists();
    assert_eq!(["students/a.txt", "students/my-notes.txt", "overrides.toml"].map(exists), [true; 3]);
    assert_eq!(["students/c.txt", "students/a.html", "index.html"].map(exists), [false; 3]);
    scratch.write("reports/index.html", "mine");
    scratch.ok(&GRADE);
    assert_eq!(scratch.read("reports/index.html"), "mine");
}

#[test]
fn the_index_points_out_a_mistake_that_most_share_and_keeps_text_as_text() {
    let scratch = class();
    assert!(!scratch.ok(&GRADE).stderr.contains("may be at fault"));
    scratch.write("class/d.yaml", format!("name: <script>x\n{SLIP}"));
    assert!(scratch.ok(&GRADE).stderr.contains("Question 1: 3 of 4 answers make the same mistake"));
    let index = scratch.read("reports/index.html");
    assert!(index.contains("{ a, b } <b>×3</b>"), "{index}");
    assert!(!index.contains("<script>x") && !index.contains("<b>induction"));
}

#[test]
fn an_output_folder_among_the_submissions_is_no_student() {
    let scratch = class();
    for _ in 0..2 {
        assert!(
            scratch
                .ok(&[&GRADE[..], &["--out", "class/marks"]].concat())
                .stderr
                .contains("marked 3 submissions")
        );
    }
}
