//! A seeded mutation fuzzer for the readers. `FUZZ_ROUNDS` lengthens a run, and `FUZZ_SEED` varies it.

use fastrand::Rng;

use crate::support::{EXERCISE, SLIP, Scratch, shipped};

/// What readers trip on: wide characters, numbers at and past the integers' ends, and unbalanced marks.
const AWKWARD: &str = "é → · ε 𝑆 \u{301} \u{A0} İ ′ ₀ ² “ ’ （ 0 -1 4294967295 18446744073709551615 \
                       99999999999999999999999 ( ) [ ] { } < > \" ' ` $ | \\ & # * + ? _ ^ . , : ; / = % -> // \t \n";
const RULES: &str = "E → E '+' T | T  // sums\nT ::= ( E ) | id\n  | ε\n";
const YACC: &str = "%{ int n; %}\n%union { int n; }\n%token <n> ID 300 \"id\"\n%left '+'\n%start e\n%%\n\
                    e : e '+' e { f(\"}\"); } | '-' e %prec '+' /* sign */ | ID | %empty ;\n%%\n";
const OVERRIDES: &str = "exercise = 'Test'\n[[override]]\nquestion = '1'\nstudents = ['1']\nscore = 1.5\n\
                         comment = \"Look again.\"\n";

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |value| value.parse().unwrap())
}

fn rounds() -> u64 {
    setting("FUZZ_ROUNDS", 2)
}

struct Mutator(Rng);

impl Mutator {
    fn new() -> Self {
        Self(Rng::with_seed(setting("FUZZ_SEED", 1)))
    }

    fn mutant(&mut self, text: &str) -> String {
        (0..1 << self.0.u8(..4)).fold(text.to_owned(), |text, _| self.edited(&text))
    }

    /// One edit of lines, of words or of characters.
    fn edited(&mut self, text: &str) -> String {
        let random = &mut self.0;
        let mut parts: Vec<&str> = match random.u8(..4) {
            0 => text.split_inclusive('\n').collect(),
            1 => text.split_inclusive(|_| true).collect(),
            _ => text.split_inclusive(|c: char| !c.is_alphanumeric()).collect(),
        };
        parts.push("");
        let (here, there) = (random.usize(..parts.len()), random.usize(..parts.len()));
        let awkward = random.choice(AWKWARD.split(' ').collect::<Vec<_>>()).unwrap();
        let run = there..parts.len().min(there + random.usize(1..6));
        match random.u8(..6) {
            0 => drop(parts.drain(run)),
            1 => parts.swap(here, there),
            2 => parts.insert(here, parts[here]),
            3 => parts = [&parts[..here], &parts[run], &parts[here..]].concat(),
            4 => parts.insert(here, awkward),
            _ => parts[here] = awkward,
        }
        parts.concat()
    }
}

fn exercises() -> Vec<String> {
    let files = std::fs::read_dir(shipped("exercises")).unwrap().map(|entry| entry.unwrap().path());
    let mut paths: Vec<_> = files.map(|path| path.to_str().unwrap().to_owned()).collect();
    paths.retain(|path| path.ends_with(".toml"));
    paths.sort();
    paths
}

/// Runs a command on mutants of an author's file. It must do its job, or refuse and name the file.
fn survives(scratch: &Scratch, mutator: &mut Mutator, (name, seed): (&str, &str), command: &[&str]) {
    for _ in 0..rounds() {
        let mutant = mutator.mutant(seed);
        scratch.write(name, &mutant);
        let run = scratch.run(command);
        let is_explained = run.code == 2 && run.stderr.contains(name);
        assert!(run.code == 0 || is_explained, "{}\n{mutant}", run.stderr);
    }
}

#[test]
fn mutated_answers_are_marked_without_a_panic() {
    let mut mutator = Mutator::new();
    for exercise in exercises() {
        let scratch = Scratch::with(&[]);
        for (format, extension) in [("yaml", "yaml"), ("markdown", "md"), ("latex", "tex"), ("html", "html")]
        {
            let solution = scratch.ok(&["solve", &exercise, "--format", format]).stdout;
            for round in 0..rounds() {
                scratch.write(&format!("class/{format}{round}.{extension}"), mutator.mutant(&solution));
            }
        }
        let run = scratch.run(&["grade", &exercise, "class", "--layout", "plain"]);
        assert!(run.code == 0 && !run.stderr.contains("panicked"), "{exercise}: {}", run.stderr);
        let results = scratch.json("reports/results.json");
        assert_eq!(results["students"].as_array().unwrap().len() as u64, 4 * rounds());
    }
}

#[test]
fn mutated_exercises_load_or_are_explained() {
    let (scratch, mut mutator) = (Scratch::with(&[]), Mutator::new());
    for exercise in exercises() {
        let text = std::fs::read_to_string(exercise).unwrap();
        survives(&scratch, &mut mutator, ("hw.toml", &text), &["solve", "hw.toml"]);
    }
}

#[test]
fn mutated_grammars_and_overrides_load_or_are_explained() {
    let scratch = Scratch::with(&[("hw.toml", EXERCISE), ("class/1.yaml", SLIP)]);
    let mut mutator = Mutator::new();
    let grade = ["grade", "hw.toml", "class", "--overrides", "marks.toml"];
    for _ in 0..5 {
        survives(&scratch, &mut mutator, ("rules.txt", RULES), &["analyze", "rules.txt"]);
        survives(&scratch, &mut mutator, ("rules.y", YACC), &["analyze", "rules.y"]);
        survives(&scratch, &mut mutator, ("marks.toml", OVERRIDES), &grade);
    }
}
