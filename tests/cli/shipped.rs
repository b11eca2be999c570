//! The exercises and the sample classes in the repository.

use crate::support::{Scratch, shipped};

fn exercises() -> Vec<String> {
    let files = std::fs::read_dir(shipped("exercises")).unwrap().map(|entry| entry.unwrap().path());
    let exercises = files.filter(|path| path.extension().is_some_and(|extension| extension == "toml"));
    let exercises: Vec<_> = exercises.map(|path| path.to_str().unwrap().to_owned()).collect();
    assert!(exercises.len() >= 4);
    exercises
}

#[test]
fn each_exercise_is_clean_and_its_solution_earns_every_automatic_mark() {
    let scratch = Scratch::with(&[]);
    for exercise in exercises() {
        // Lint hands in the solution, and warns of each mark that it fails to earn.
        scratch.ok(&["lint", &exercise]);
    }
}

#[test]
fn each_template_is_missing_throughout() {
    let scratch = Scratch::with(&[]);
    for exercise in exercises() {
        scratch.write("blank.yaml", scratch.ok(&["template", &exercise]).stdout);
        let results = scratch.run(&["check", &exercise, "blank.yaml", "--format", "json"]).json();
        for question in results["students"][0]["questions"].as_array().unwrap() {
            assert_eq!(question["status"], "missing", "{exercise}: {question}");
        }
    }
}

#[test]
fn the_exercises_use_every_kind() {
    let schema = Scratch::with(&[]).ok(&["schema", "exercise"]).json();
    let kinds = schema["properties"]["question"]["items"]["properties"]["kind"]["enum"].as_array().unwrap();
    let all: String = exercises().iter().map(|path| std::fs::read_to_string(path).unwrap()).collect();
    assert!(kinds.len() > 10);
    for kind in kinds {
        assert!(all.contains(&format!("kind = {kind}")), "{kind}");
    }
}

#[test]
fn each_students_copy_loads_and_has_no_secret_key() {
    let scratch = Scratch::with(&[]);
    for exercise in exercises() {
        let copy = scratch.ok(&["student-copy", &exercise]).stdout;
        let is_secret = |line: &str| {
            ["solution =", "rubric =", "answer =", "hidden = true"].iter().any(|key| line.starts_with(key))
        };
        assert!(!copy.lines().any(is_secret), "{copy}");
        scratch.write("copy.toml", copy);
        scratch.ok(&["template", "copy.toml"]);
    }
}
