//! Random sets, written in random layouts, read back as they were meant.

use fastrand::Rng;

use super::tests::passage_of;
use super::{Asked, read};
use crate::analysis::lookahead::{Lookahead, LookaheadSet};
use crate::notation::lexicon::Lexicon;
use crate::notation::lexicon::samples::{damaged, random_lexicon, spelt};

/// A title and a line, with `N` for the nonterminal and `M` for the members. The first is the tool's own.
const LAYOUTS: [(&str, &str); 7] = [
    ("", "FOLLOW(%N) = { %M }\n"),
    ("", "Follow(%N)={%M}, "),
    ("", "- FOLLOW(%N) = FIRST(%N) ∪ {$}\n  = {%M}\n"),
    ("FOLLOW sets\n", "%N: {%M}\n"),
    ("follow:\n", "  %N: [%M]\n"),
    ("|Symbol|FOLLOW\n", "|%N|{ %M }\n"),
    ("|Symbol|FOLLOW\n", "|%N|%M\n"),
];

struct Sample {
    lexicon: Lexicon,
    asked: Asked,
    sets: Vec<LookaheadSet>,
    text: String,
    as_printed: bool,
}

fn sample(rng: &mut Rng) -> Sample {
    let lexicon = random_lexicon(rng);
    let grammar = lexicon.grammar();
    let (k, layout) = (rng.usize(1..3), rng.usize(..LAYOUTS.len()));
    let (title, line) = LAYOUTS[layout];
    let terminals: Vec<_> =
        grammar.terminals_and_end().filter(|&id| !line.starts_with('|') || grammar.name(id) != "|").collect();
    let mut text = title.to_owned();
    let mut sets = Vec::new();
    for head in grammar.nonterminals() {
        let size = rng.usize(1..4);
        let mut string =
            || Lookahead::new(&(0..k).map(|_| terminals[rng.usize(..terminals.len())]).collect::<Vec<_>>());
        let set: LookaheadSet = (0..size).map(|_| string()).collect();
        let member = |string: Lookahead| {
            string
                .terminals()
                .iter()
                .map(|&id| spelt(&lexicon, id.into(), layout == 0))
                .collect::<Vec<_>>()
                .join(" ")
        };
        text += &line
            .replace("%N", grammar.name(head))
            .replace("%M", &set.iter().map(member).collect::<Vec<_>>().join(", "));
        sets.push(set);
    }
    Sample {
        asked: Asked { k, follow: true, ..Asked::default() },
        sets,
        text,
        as_printed: layout == 0,
        lexicon,
    }
}

#[test]
fn sets_read_back_or_raise_a_doubt() {
    let (mut doubted, mut wrong) = (0, Vec::new());
    for seed in 0..250 {
        let Sample { lexicon, asked, sets, text, as_printed } = sample(&mut Rng::with_seed(seed));
        let read = read(&passage_of(&text), &lexicon, &asked);
        let found: Vec<_> = read.answer.follow.iter().map(|stated| stated.members.clone()).collect();
        let has_doubt = !read.unread.is_empty() || !read.skipped.is_empty() && found.len() < sets.len();
        doubted += usize::from(has_doubt);
        if has_doubt && as_printed || !has_doubt && found != sets {
            wrong.push(format!("seed {seed}\n{text}\n{:?}", read.unread));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    assert!(doubted < 8, "{doubted} answers were doubted");
}

#[test]
fn damaged_text_states_each_set_at_most_once() {
    for seed in 0..250 {
        let rng = &mut Rng::with_seed(seed);
        let Sample { lexicon, asked, text, .. } = sample(rng);
        let asked = Asked { first: true, nullable: true, predict: true, ..asked };
        let answer = read(&passage_of(&damaged(&text, rng)), &lexicon, &asked).answer;
        let subjects: std::collections::BTreeSet<_> =
            answer.follow.iter().map(|stated| stated.subject).collect();
        assert_eq!(subjects.len(), answer.follow.len(), "seed {seed}");
    }
}
