//! How many generated rewrites are proved, refuted or left undecided, and how fast.
//!
//! The ground truth shares no code with the product: a rewrite is right by construction, and a spoiled
//! one is different if the recogniser in `oracle` tells the two grammars apart on some word.

#[path = "rewrites/generate.rs"]
mod generate;
#[path = "rewrites/oracle.rs"]
mod oracle;

use std::collections::BTreeMap;
use std::error::Error;
use std::path::Path;
use std::time::{Duration, Instant};

use fastrand::Rng;
use generate::Grammar;

const REWRITES: u64 = 300;
const OUTCOMES: [&str; 4] = ["proved", "refuted", "undecided", "review"];

struct Marked {
    outcome: &'static str,
    witnesses: Vec<Vec<u8>>,
    time: Duration,
}

/// An argument that is a number is the first seed.
fn main() -> Result<(), Box<dyn Error>> {
    let first = std::env::args().find_map(|argument| argument.parse().ok()).unwrap_or(0);
    let folder = tempfile::tempdir()?;
    let mut groups: BTreeMap<&str, Vec<Marked>> = BTreeMap::new();
    for seed in first..first + REWRITES {
        let random = &mut Rng::with_seed(seed);
        let given = Grammar::given(random);
        let is_spoiled = seed % 2 == 1;
        let rewritten = given.rewritten(random);
        let answer = if is_spoiled { rewritten.spoiled(random) } else { rewritten };
        let marked = mark(&given, &answer, folder.path())?;
        let parts = |word: &Vec<u8>| oracle::accepts(&given, word) != oracle::accepts(&answer, word);
        let differs =
            marked.witnesses.iter().any(parts) || is_spoiled && oracle::differ(&given, &answer, random);
        let pair = format!("seed {seed}:\n{}\n{}", given.text(), answer.text());
        assert!(is_spoiled || !differs, "the generator changed a language, at {pair}");
        assert!(marked.witnesses.iter().all(parts), "a false witness, at {pair}");
        assert!(marked.outcome != "proved" || !differs, "a false proof, at {pair}");
        if !["proved", "refuted"].contains(&marked.outcome) {
            eprintln!("{}, {pair}", marked.outcome);
        }
        let group = match (is_spoiled, differs) {
            (false, _) => "right",
            (true, true) => "spoiled, different",
            (true, false) => "spoiled, no difference known",
        };
        groups.entry(group).or_default().push(marked);
    }
    println!("| rewrites | count | {} | median | slowest |", OUTCOMES.join(" | "));
    for (name, group) in &groups {
        report(name, &group.iter().collect::<Vec<_>>());
    }
    report("all", &groups.values().flatten().collect::<Vec<_>>());
    Ok(())
}

/// Times all that `check` does: loading the exercise, reading the answer, and marking it.
fn mark(given: &Grammar, answer: &Grammar, folder: &Path) -> Result<Marked, Box<dyn Error>> {
    let (exercise, submission) = (folder.join("exercise.toml"), folder.join("sample.yaml"));
    let question = "[[question]]\nid = \"1\"\nkind = \"rewrite\"\nrequire = [\"no left recursion\"]";
    std::fs::write(&exercise, format!("[grammar.G]\nrules = '''\n{}'''\n{question}\n", given.text()))?;
    std::fs::write(&submission, format!("1: |\n{}", answer.text()))?;
    let start = Instant::now();
    let student = parsegrade::Exercise::load(&exercise)?.check(&submission)?;
    let time = start.elapsed();
    let mark = student.marks().next().ok_or("the question has no mark")?;
    let words = mark.mistakes().filter(|(code, _)| code.ends_with("-word"));
    let letters = |message: &str| message.split('`').nth(1).unwrap_or("").replace(' ', "").into_bytes();
    let witnesses: Vec<_> = words.map(|(_, message)| letters(message)).collect();
    let has_note = |wanted| mark.notes().any(|(code, _)| code == wanted);
    let shown = [has_note("proved"), !witnesses.is_empty(), has_note("tested")];
    Ok(Marked { outcome: OUTCOMES[shown.iter().position(|&is| is).unwrap_or(3)], witnesses, time })
}

fn report(name: &str, group: &[&Marked]) {
    let share = |outcome| {
        let count = group.iter().filter(|marked| marked.outcome == outcome).count();
        format!("{count} ({:.1}%)", 100.0 * count as f64 / group.len() as f64)
    };
    let mut times: Vec<_> = group.iter().map(|marked| marked.time).collect();
    times.sort_unstable();
    let (median, slowest) = (times[times.len() / 2], times[times.len() - 1]);
    println!(
        "| {name} | {} | {} | {median:.1?} | {slowest:.1?} |",
        group.len(),
        OUTCOMES.map(share).join(" | ")
    );
}
