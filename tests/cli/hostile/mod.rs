//! Bad input and faults: no submission harms another, and no fault harms the earlier results.

mod class;
mod findings;
mod fuzz;

use crate::support::Scratch;

#[test]
fn hostile_submissions_are_flagged_and_the_others_untouched() {
    let scratch = Scratch::with(&[]);
    class::write(&scratch.path(""));
    scratch.ok(&["grade", "hw.toml", "class"]);
    let results = scratch.json("reports/results.json");
    assert!(results["students"].as_array().unwrap().len() >= 10);
    for student in results["students"].as_array().unwrap() {
        let is_fine = student["id"].as_str().unwrap().starts_with("fine");
        assert_eq!(student["needs_review"], !is_fine, "{}", student["id"]);
        assert!(!student.to_string().contains("parsegrade failed"), "{}", student["id"]);
        if is_fine || student["id"] == "links" {
            assert_eq!(student["score"], u8::from(is_fine), "{}", student["id"]);
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn many_threads_do_not_exhaust_a_cap_on_memory() {
    let scratch = Scratch::with(&[]);
    class::write(&scratch.path(""));
    let script = "ulimit -v 524288; exec \"$0\" grade hw.toml class --jobs 32";
    let mut command = std::process::Command::new("sh");
    let run = command
        .args(["-c", script, env!("CARGO_BIN_EXE_parsegrade")])
        .current_dir(scratch.path(""))
        .output()
        .unwrap();
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
}

#[cfg(unix)]
mod faults {
    use std::collections::BTreeMap;
    use std::path::PathBuf;
    use std::process::{Command, Stdio};

    use crate::support::{EXERCISE, RIGHT, SLIP, Scratch};

    const PARSEGRADE: &str = env!("CARGO_BIN_EXE_parsegrade");

    /// Every file that a user sees in the output folder.
    fn output(scratch: &Scratch) -> BTreeMap<PathBuf, Vec<u8>> {
        let entries = walkdir::WalkDir::new(scratch.path("reports")).into_iter();
        let files = entries.filter_entry(|entry| entry.file_name() != ".parsegrade").map(Result::unwrap);
        files
            .filter(|entry| entry.file_type().is_file())
            .map(|file| (file.path().to_owned(), std::fs::read(file.path()).unwrap()))
            .collect()
    }

    /// A graded class with an override, which has since changed and grown.
    fn due_for_a_regrade(students: usize) -> Scratch {
        let overrides = "[[override]]\nstudent = '1'\nquestion = '1'\nscore = 1\n";
        let scratch = Scratch::with(&[
            ("hw.toml", EXERCISE),
            ("class/1.yaml", RIGHT),
            ("reports/overrides.toml", overrides),
        ]);
        scratch.ok(&["grade", "hw.toml", "class"]);
        (0..students).for_each(|id| scratch.write(&format!("class/{id}.yaml"), SLIP));
        scratch
    }

    #[test]
    fn a_kill_leaves_the_earlier_results_whole() {
        let scratch = due_for_a_regrade(3_000);
        let before = output(&scratch);
        let mut command = Command::new(PARSEGRADE);
        command
            .args(["grade", "hw.toml", "class", "--jobs", "1"])
            .current_dir(scratch.path(""))
            .stderr(Stdio::null());
        let mut child = command.spawn().unwrap();
        while !scratch.path("reports/.parsegrade/staging/students/1.txt").exists() {
            assert!(child.try_wait().unwrap().is_none(), "it ended before it could be killed");
            std::thread::yield_now();
        }
        child.kill().unwrap();
        child.wait().unwrap();
        assert!(output(&scratch) == before);
        assert!(
            scratch.ok(&["grade", "hw.toml", "class", "--reports", "none"]).stderr.contains("marked 3000")
        );
    }

    /// A limit on file size fails a write part-way just as a full disk does, and needs no privileges.
    #[test]
    fn a_full_disk_leaves_the_earlier_results_whole() {
        let scratch = due_for_a_regrade(300);
        let before = output(&scratch);
        // The first limit is met in a student's report, and the second in results.json.
        for blocks in ["1", "64"] {
            let script = "trap '' XFSZ; ulimit -f $1; exec \"$0\" grade hw.toml class";
            let run = Command::new("sh")
                .args(["-c", script, PARSEGRADE, blocks])
                .current_dir(scratch.path(""))
                .output()
                .unwrap();
            assert_eq!(run.status.code(), Some(2));
            assert!(String::from_utf8_lossy(&run.stderr).contains("free some space"));
            assert!(output(&scratch) == before && !scratch.path("reports/.parsegrade/staging").exists());
        }
    }
}
