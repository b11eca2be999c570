//! Tells an answer from what surrounds it in a document: titles, names and the restated question.

use super::markers::{Marker, Rank};
use super::{QuestionOutline, ids};
use crate::notation::passage::{Block, Line, Passage};
use crate::notation::vocabulary::Vocabulary;

/// From a line such as `Name: Student One` near the top.
pub(super) fn name(passage: &Passage) -> Option<String> {
    passage.lines().take(10).find_map(|line| {
        let (key, name) = line.text.split_once(':')?;
        let is_name = ["name", "student", "author", "姓名"].contains(&key.trim().to_lowercase().as_str());
        Some(name.trim().to_owned()).filter(|name| is_name && !name.is_empty() && name.len() < 100)
    })
}

fn has_arrow(text: &str) -> bool {
    text.contains('→') || text.contains("->")
}

/// The kind of question that a block looks like an answer to. Rules alone are the restated grammar.
fn kind_shown(block: &Block, vocabulary: &Vocabulary) -> Option<&'static str> {
    let text = match block {
        Block::Grid(grid) => return (grid.rows.len() > 2 && grid.width() > 2).then_some("table"),
        Block::Line(line) | Block::Heading(line) => line.text.trim(),
    };
    let is_set = [&vocabulary.first, &vocabulary.follow].iter().any(|term| term.strip_word(text).is_some());
    let verdict = text.strip_prefix("answer: ").unwrap_or(text).split([' ', ',', '.']).next().unwrap_or("");
    if is_set && text.contains(['=', '{']) {
        Some("sets")
    } else if has_arrow(text) && (text.contains('·') || text.contains(" . ")) {
        Some("automaton")
    } else {
        ["yes", "no"].iter().any(|word| verdict.eq_ignore_ascii_case(word)).then_some("classify")
    }
}

pub(super) fn looks_like_answer(passage: &Passage, vocabulary: &Vocabulary) -> bool {
    let is_aligned = |line: &&Line| !has_arrow(&line.text) && line.text.trim().contains("   ");
    passage.blocks.iter().any(|block| kind_shown(block, vocabulary).is_some())
        || passage.lines().filter(is_aligned).count() > 3
}

/// The line at which the answer to `own` may run on into one to `next`: at a heading that is no part of an
/// answer, or at something of the shape that `next` asks for.
pub(super) fn further_answer(
    passage: &Passage,
    own: &QuestionOutline,
    next: &QuestionOutline,
    vocabulary: &Vocabulary,
) -> Option<usize> {
    const PARTS: [&str; 9] =
        ["first", "follow", "nullable", "action", "goto", "state", "i", "grammar", "augmented"];
    let is_foreign = |block: &&Block| matches!(block, Block::Heading(line) if !ids::words(&line.text).iter().any(|word| PARTS.contains(&word.as_str())));
    let shape = |kind| if kind == "trace" { "table" } else { kind };
    let mut alike =
        passage.blocks.iter().filter(|block| kind_shown(block, vocabulary) == Some(shape(next.kind)));
    let surplus = match shape(own.kind) {
        kind if kind != shape(next.kind) => alike.next(),
        "table" | "classify" => alike.nth(1),
        _ => None,
    };
    passage.blocks.iter().skip(1).find(is_foreign).or(surplus).map(Block::line_number)
}

/// The line at which an answer to `own` holds what `other` asks for: a table among sets, or sets by a table.
pub(super) fn misplaced_answer(
    passage: &Passage,
    own: &QuestionOutline,
    other: &QuestionOutline,
    vocabulary: &Vocabulary,
) -> Option<usize> {
    let is_table = |block: &&Block| match block {
        // A table of sets has no column for the end marker.
        Block::Grid(grid) => {
            grid.rows.len() > 1 && grid.rows[0].cells.iter().any(|cell| vocabulary.end.is(cell))
        }
        Block::Line(line) | Block::Heading(line) => {
            ["M[", "ACTION["].iter().any(|start| line.text.trim_start().starts_with(start))
        }
    };
    let mut blocks = passage.blocks.iter();
    match (own.kind, other.kind) {
        _ if own.symbols != other.symbols => None,
        ("sets", "table") => blocks.find(is_table),
        ("table", "sets") => blocks.find(|block| kind_shown(block, vocabulary) == Some("sets")),
        _ => None,
    }
    .map(Block::line_number)
}

/// Takes `Question 2` off the top of the file for question 2.
pub(super) fn drop_own_title(passage: &mut Passage, question: &QuestionOutline) {
    let Some(block) = passage.blocks.iter_mut().find(|block| !block.is_blank()) else { return };
    let is_heading = matches!(block, Block::Heading(_));
    if let Block::Line(line) | Block::Heading(line) = block
        && let Some(marker) = Marker::parse(&line.text, is_heading)
        && (marker.rank == Rank::Worded || marker.path.len() > 1 || marker.number().is_none())
        && ids::path(&question.id).ends_with(&marker.path)
    {
        line.text = marker.rest;
    }
}

/// Takes out the restated question, and the word that announces the answer.
pub(super) fn drop_question(passage: &mut Passage, question: &QuestionOutline) {
    let prompt = letters(&question.prompt);
    drop_opening_lines(passage, &prompt);
    let text =
        |at: usize| passage.blocks.get(at).and_then(Block::as_line).map_or("", |line| line.text.trim());
    // The keys of a blank form announce nothing.
    let is_key = |at: usize| {
        let (before, after) = (&passage.blocks[..at], &passage.blocks[at + 1..]);
        let closes_form = || after.iter().all(Block::is_blank) && !before.iter().all(Block::is_blank);
        text(at) == "answer:" && (text(at + 1).ends_with(':') || closes_form())
    };
    if let Some(at) = (0..passage.blocks.len()).find(|&at| is_announcement(text(at)) && !is_key(at)) {
        // The rules before it are the given grammar, which a reader would take for part of the new one.
        let has_rules =
            passage.blocks[at..].iter().filter_map(Block::as_line).any(|line| has_arrow(&line.text));
        let start = if has_rules && matches!(question.kind, "rewrite" | "design") { 0 } else { at };
        passage.blocks.drain(start..=at);
    }
    if prompt.is_empty() {
        return;
    }
    for block in passage.blocks.iter_mut().take(50) {
        let (Block::Line(line) | Block::Heading(line)) = block else { continue };
        let own = letters(&line.text);
        let is_sentence = line.text.split_whitespace().filter(|word| word.len() > 2).count() > 3;
        if own == prompt
            || (is_sentence && !has_arrow(&line.text) && !own.is_empty() && prompt.contains(&own))
        {
            line.text.clear();
        } else if prompt.len() > 12 && own.starts_with(&prompt) {
            let mut kept = line.text.char_indices().filter(|(_, c)| c.is_ascii_alphanumeric());
            let end = kept.nth(prompt.len() - 1).map_or(0, |(at, _)| at + 1);
            line.text = line.text[end..].trim_start_matches([')', '?', '.', ':', ' ']).to_owned();
        }
    }
}

/// Takes out the first lines if together they are the whole prompt, as on a question sheet.
fn drop_opening_lines(passage: &mut Passage, prompt: &str) {
    let mut rest = prompt;
    let mut count = 0;
    for block in &passage.blocks {
        let own = match block {
            Block::Line(line) | Block::Heading(line) => letters(&line.text),
            Block::Grid(grid) => {
                grid.rows.iter().flat_map(|row| &row.cells).map(|cell| letters(cell)).collect()
            }
        };
        let Some(after) = rest.strip_prefix(&own).filter(|_| !rest.is_empty()) else { break };
        (rest, count) = (after, count + 1);
    }
    if rest.is_empty() {
        passage.blocks.drain(..count);
    }
}

fn is_announcement(text: &str) -> bool {
    let word = text.trim().trim_end_matches([':', '.']);
    ["solution", "answer", "my answer", "my solution", "lösung", "solución", "解", "答", "解答"]
        .iter()
        .any(|known| word.eq_ignore_ascii_case(known))
}

fn letters(text: &str) -> String {
    text.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_lowercase()).collect()
}
