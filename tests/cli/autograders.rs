//! `check` for Gradescope, PrairieLearn and Autolab, the Gradescope package, and the schemas.

use serde_json::{Value, json};

use crate::support::{EXERCISE, SLIP, Scratch, shipped};

fn check(scratch: &Scratch, submission: &str, format: &str) -> String {
    let run = scratch.run(&["check", "hw.toml", submission, "--format", format]);
    assert_eq!(run.code, 1, "{run:?}");
    run.stdout
}

fn parsed(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

#[test]
fn each_system_gets_the_score_in_its_own_terms() {
    let scratch = Scratch::with(&[
        ("hw.toml", &EXERCISE.replace("id = \"1\"", "id = \"a:1\"")),
        ("mine.yaml", &SLIP.replacen('1', "\"a:1\"", 1)),
    ]);
    let gradescope = parsed(&check(&scratch, "mine.yaml", "gradescope"));
    assert_eq!([&gradescope["score"], &gradescope["tests"][0]["max_score"]], [2.0, 3.0]);
    assert_eq!(gradescope["output_format"], "text");
    assert_eq!(parsed(&check(&scratch, "mine.yaml", "prairielearn"))["score"], 2.0 / 3.0);
    let autolab = check(&scratch, "mine.yaml", "autolab");
    let last = autolab.lines().last().unwrap();
    assert!(parsed(last) == json!({ "scores": { "a:1": 2 } }) && !last.contains("a:"), "{last}");
}

#[test]
fn the_exercises_feedback_level_holds() {
    for (level, tells) in [("full", true), ("hints", false), ("score", false)] {
        let scratch =
            Scratch::with(&[("hw.toml", &format!("feedback = '{level}'{EXERCISE}")), ("mine.yaml", SLIP)]);
        for format in ["gradescope", "prairielearn", "autolab"] {
            let output = check(&scratch, "mine.yaml", format);
            assert_eq!(output.contains("`b`") || output.contains("a, b"), tells, "{level}: {output}");
        }
    }
}

#[test]
fn an_unreadable_or_absent_submission_gives_a_result_that_says_what_to_fix() {
    let scratch = Scratch::with(&[("hw.toml", EXERCISE), ("scan.pdf", "%PDF-1.4"), ("empty/.DS_Store", "")]);
    for (submission, advice) in
        [("scan.pdf", "scan.pdf"), ("absent.yaml", "absent.yaml"), ("empty", "No answer was found")]
    {
        let gradescope = parsed(&check(&scratch, submission, "gradescope"));
        assert!(
            gradescope["score"] == 0.0 && gradescope["output"].as_str().unwrap().contains(advice),
            "{gradescope}"
        );
        let prairielearn = parsed(&check(&scratch, submission, "prairielearn"));
        assert!(
            prairielearn["gradable"] == false
                && prairielearn["format_errors"][0].as_str().unwrap().contains(advice)
        );
        assert!(check(&scratch, submission, "autolab").ends_with("{\"scores\":{\"1\":0}}\n"));
    }
}

#[test]
fn the_published_schemas_are_those_of_the_types() {
    for document in ["exercise", "results"] {
        let file = format!("schemas/{document}.schema.json");
        let published = std::fs::read_to_string(shipped(&file)).unwrap();
        let generated = Scratch::with(&[]).ok(&["schema", document]).stdout;
        assert!(published == generated, "run `cargo run -- schema {document} > {file}`");
    }
}

#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
mod package {
    use std::process::Command;

    use super::*;

    /// Packages an exercise whose grammar lies in another folder, and lays the zip out as Gradescope does.
    fn unpacked(flags: &[&str]) -> Scratch {
        let exercise = EXERCISE.replace("rules = \"S -> a S | b\"", "file = \"../grammars/g.txt\"");
        let scratch =
            Scratch::with(&[("course/it's hw.toml", &exercise), ("grammars/g.txt", "S -> a S | b")]);
        scratch.ok(&[&["package", "course/it's hw.toml"], flags].concat());
        let mut zip =
            zip::ZipArchive::new(std::fs::File::open(scratch.path("autograder.zip")).unwrap()).unwrap();
        zip.extract(scratch.path("autograder/source")).unwrap();
        std::fs::remove_dir_all(scratch.path("grammars")).unwrap();
        std::fs::copy(
            scratch.path("autograder/source/run_autograder"),
            scratch.path("autograder/run_autograder"),
        )
        .unwrap();
        scratch
    }

    fn score(scratch: &Scratch) -> Value {
        scratch.write("autograder/submission/answers.yaml", SLIP);
        for script in ["source/setup.sh", "run_autograder"] {
            let mut command = Command::new("bash");
            // A build from source need only work here, and optimising it would take far longer.
            command
                .arg(script)
                .current_dir(scratch.path("autograder"))
                .env("CARGO_PROFILE_RELEASE_OPT_LEVEL", "0");
            let output = command.output().unwrap();
            assert!(output.status.success(), "{script}: {}", String::from_utf8_lossy(&output.stderr));
        }
        scratch.json("autograder/results/results.json")["score"].clone()
    }

    #[test]
    fn the_package_sets_up_and_grades_by_its_own_libraries() {
        let scratch = unpacked(&[]);
        assert_eq!(score(&scratch), 2.0);
        if cfg!(all(target_env = "gnu", not(target_feature = "crt-static"))) {
            let mut traced = Command::new("bash");
            traced
                .arg(scratch.path("autograder/source/parsegrade.sh"))
                .arg("--version")
                .env("LD_DEBUG", "libs");
            let trace = String::from_utf8(traced.output().unwrap().stderr).unwrap();
            assert!(
                trace
                    .lines()
                    .any(|line| line.contains("calling init") && line.ends_with("source/lib/libc.so.6"))
            );
        }
    }

    #[test]
    #[ignore = "builds parsegrade again, which takes minutes"]
    fn the_package_builds_from_source() {
        assert_eq!(score(&unpacked(&["--source", &shipped("")])), 2.0);
    }
}
