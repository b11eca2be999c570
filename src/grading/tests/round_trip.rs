//! What `solve` and `template` print, handed in again, on random grammars.

use crate::analysis::symbols;
use crate::analysis::tests::random;
use crate::exercise::Exercise;
use crate::grading::results::Status;
use crate::grading::testing::{exercise, grade};
use crate::grammar::Grammar;
use crate::report::answer_file;

fn random_exercise(seed: u64) -> Exercise {
    // Useless symbols are welcome, but an empty language has no table to hand in.
    let has_words = |grammar: &Grammar| symbols::productive(grammar).contains(grammar.start());
    let untidy = seed.is_multiple_of(4).then(|| random::grammar(seed)).filter(has_words);
    let grammar = untidy.unwrap_or_else(|| random::reduced_grammar(seed));
    let rules: Vec<_> = grammar.listed_rules().map(|rule| grammar.show_rule(rule)).collect();
    let k = [1, 1, 2, 0, 1, 2, 3][seed as usize % 7];
    let mut questions = vec![format!("kind = 'sets'; k = {k}; ask = ['first', 'follow', 'predict']")];
    questions.push("kind = 'sets'; ask = ['nullable']".to_owned());
    for family in ["LL", "strong LL", "SLR", "LALR", "LR"] {
        let k = if family == "LR" { k.min(2) } else { k };
        questions.push(format!("kind = 'classify'; class = '{family}({k})'"));
        questions.push(format!("kind = 'table'; method = '{family}({k})'"));
        questions
            .extend(family.ends_with('R').then(|| format!("kind = 'automaton'; method = '{family}({k})'")));
    }
    exercise(&rules.join("\n"), &questions.iter().map(String::as_str).collect::<Vec<_>>())
}

/// Gives every state another number, and shuffles the rows of every table.
fn renumbered(solution: &str, seed: u64) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut names: Vec<_> = (0..5_000).collect();
    random.shuffle(&mut names);
    let rename = |word: &str| {
        let (prefix, digits) = word.split_at(usize::from(word.starts_with(['s', 'I'])));
        digits.parse().map_or(word.to_owned(), |number: usize| format!("{prefix}{}", names[number]))
    };
    let renamed = |line: &str| {
        let pieces = line
            .split_inclusive([' ', '/', ':', '\n'])
            .map(|piece| piece.split_at(piece.trim_end_matches([' ', '/', ':', '\n']).len()));
        pieces.map(|(word, gap)| rename(word) + gap).collect()
    };
    let mut lines: Vec<String> = solution
        .lines()
        .map(|line| if line.starts_with(' ') { renamed(line) } else { line.to_owned() })
        .collect();
    for table in lines.chunk_by_mut(|one, next| one.starts_with("  |") && next.starts_with("  |")) {
        random.shuffle(table.get_mut(2..).unwrap_or_default());
    }
    lines.join("\n")
}

#[test]
fn a_solution_earns_full_marks_under_any_numbering() {
    for seed in 0..40 {
        let exercise = random_exercise(seed);
        let solution = answer_file::solution(&exercise);
        let shuffled = renumbered(&solution, seed);
        assert_ne!(solution.trim(), shuffled.trim());
        for answers in [solution, shuffled] {
            for result in grade(&exercise, &answers).questions {
                assert_eq!(
                    result.status,
                    Status::Correct,
                    "seed {seed}: {result:?}\n{}",
                    exercise.source.text
                );
            }
        }
    }
}

#[test]
fn a_template_is_missing_throughout() {
    for seed in 0..40 {
        let exercise = random_exercise(seed);
        for result in grade(&exercise, &answer_file::template(&exercise)).questions {
            assert_eq!(result.status, Status::Missing, "seed {seed}: {result:?}");
        }
    }
}
