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
