//! One set of items, with or without the `CLOSURE(…) =` before it.

use crate::notation::answers::{Doubt, Read, StatedItem};
use crate::notation::items::{self, Owed};
use crate::notation::label;
use crate::notation::lexicon::Lexicon;
use crate::notation::passage::Passage;

/// What a line's start calls the set.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Title {
    Name,
    Closure,
    Goto,
}

fn function(text: &str, lexicon: &Lexicon) -> Option<Title> {
    let vocabulary = lexicon.vocabulary();
    let opens = |rest: &str| {
        let rest = rest.trim_start_matches(|c: char| c.is_ascii_digit() || "_ ".contains(c));
        rest.starts_with('(') || rest.is_empty()
    };
    let calls = [(Title::Goto, &vocabulary.goto), (Title::Closure, &vocabulary.closure)];
    calls.into_iter().find(|(_, term)| term.rests(text).any(opens)).map(|(title, _)| title)
}

/// The title of `GOTO(I, a) = CLOSURE({…}) = {…}`, `I3:` or `items:`, and what follows its last sign.
fn titled<'t>(text: &'t str, lexicon: &Lexicon) -> (Option<Title>, &'t str) {
    let (mut title, mut rest) = (None, text);
    for _ in 0..4 {
        let call = function(rest, lexicon);
        let ends_title = |&(at, _): &(usize, &str)| {
            let name = rest[..at].trim();
            let is_word = ["items", "answer", "result", "kernel", "closure", "goto"]
                .contains(&name.to_lowercase().as_str());
            let is_label = label::looks_like(name)
                && (lexicon.nonterminal(name).is_none() || rest[at + 1..].trim().is_empty());
            !rest[at..].starts_with("::=")
                && (call.is_some() && name.ends_with(')') || is_word || is_label || name.is_empty())
        };
        let Some((at, _)) = rest.match_indices(['=', ':']).take(64).find(ends_title) else { break };
        let name = rest[..at].trim();
        let is_part = name.eq_ignore_ascii_case("kernel") || name.eq_ignore_ascii_case("closure");
        title = title.max((!is_part).then(|| function(name, lexicon).unwrap_or(Title::Name)));
        rest = rest[at + 1..].trim();
    }
    (title, rest)
}

/// Of several titled sets, the last that is called a GOTO or else a CLOSURE is the answer.
/// The others are working, and are `skipped`.
pub(crate) fn read(passage: &Passage, lexicon: &Lexicon, k: usize) -> Read<Vec<StatedItem>> {
    let mut read = Read::default();
    let mut sets = vec![(Title::Name, Vec::new(), 0)];
    let mut owed = Owed::new();
    for line in passage.flattened() {
        let (title, text) = titled(super::plain(&line), lexicon);
        if let Some(title) = title {
            let inherited = sets.pop_if(|set| set.1.is_empty()).map_or(title, |set| set.0);
            sets.push((title.max(inherited), Vec::new(), line.number));
            owed.clear();
        }
        let inside = text.trim_matches(|c| "{}[],. \t".contains(c));
        if inside.is_empty() || lexicon.vocabulary().empty_set.is(inside) {
            owed.extend(text.chars().next().filter(|_| text.len() == 1).and_then(items::closer_of));
            continue;
        }
        match items::read_within(text, line.number, lexicon, k, &mut owed) {
            Ok(found) => sets.last_mut().into_iter().for_each(|set| set.1.extend(found.iter().cloned())),
            Err(doubt) if items::starts_with_rule(text, lexicon) => read.unread.push(doubt),
            Err(doubt) => read.skipped.push(doubt),
        }
    }
    sets.retain(|set| !set.1.is_empty());
    sets.sort_by_key(|set| set.0);
    read.answer = sets.pop().map(|set| set.1).unwrap_or_default();
    let message = "there are several sets of items, and this one was taken for working; give only the result";
    read.skipped.extend(sets.iter().map(|set| Doubt::new(set.2, message)));
    read
}
