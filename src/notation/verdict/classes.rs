//! Answers about more than one class: a verdict for each of several, or the smallest k.

use super::claims::{self, Topic, yes_or_no};
use super::fields::{self, Key};
use super::without_bullet;
use crate::analysis::class::Family;
use crate::notation::answers::{Doubt, Read};
use crate::notation::lexicon::{Lexicon, excerpt};
use crate::notation::passage::{Block, Grid, Line, Passage, Row};
use crate::notation::vocabulary::Vocabulary;

/// By topic: whether it is said to hold, and on which line.
pub(crate) type Verdicts = Vec<Option<(bool, usize)>>;

/// A line without its bullet, and without a key that only says that the answer follows.
fn content(line: &Line) -> &str {
    let text = fields::without_comment(without_bullet(&line.text));
    let is_wrapper = |key: &str| {
        Key::named(key) == Some(Key::Answer)
            || ["class", "classes"].contains(&key.trim().to_lowercase().as_str())
    };
    let text = text.split_once(':').filter(|(key, _)| is_wrapper(key)).map_or(text, |(_, value)| value);
    text.trim_matches([' ', '[', ']', '{', '}', '.', '"'])
}

fn says_none(text: &str) -> bool {
    let text = text.to_lowercase();
    let opens = |phrase: &str| {
        text.strip_prefix(phrase)
            .is_some_and(|rest| !rest.starts_with(|c: char| c.is_alphanumeric() || c == '-'))
    };
    ["none", "neither", "∅", "no k", "no such k", "there is no k", "there is no such k", "never"]
        .into_iter()
        .any(opens)
}

/// A grid as lines of `class: verdict`, whichever way it is turned.
fn grid_lines(grid: &Grid) -> Vec<Line> {
    let has_class = |row: &&Row| row.cells.iter().any(|cell| claims::names_topic(cell));
    let is_across = grid.rows.iter().filter(has_class).count() == 1 && grid.rows.len() == 2;
    let turned = is_across.then(|| grid.transposed());
    let rows = turned.as_ref().unwrap_or(grid).rows.iter().filter(has_class);
    let line = |row: &Row| {
        let mut cells = row.cells.iter().skip_while(|cell| !claims::names_topic(cell));
        let mut next = || cells.next().map_or("", String::as_str);
        Line::new(row.line, format!("{}: {}", next().trim_end_matches([':', '?']), next()))
    };
    rows.map(line).collect()
}

/// `LL(1): yes`, `LL(1) no` or, left blank, `LL(1):`.
fn pair(text: &str, vocabulary: &Vocabulary) -> Option<(Topic, Option<bool>)> {
    let cuts = text.match_indices([':', '=', '?', ' ', '\t']).take(6);
    cuts.map(|(at, _)| text.split_at(at)).find_map(|(name, rest)| {
        let (topic, holds) = claims::only_topic(name)?;
        let value = rest.trim_start_matches([':', '=', '?', ' ', '\t', '-', '—', '→', '>']);
        let verdict = yes_or_no(value, vocabulary).map(|yes| yes == holds);
        (verdict.is_some() || value.is_empty()).then_some((topic, verdict))
    })
}

/// Each of `topics` gets a verdict. Those that a list of classes leaves out are said not to hold.
pub(crate) fn read_several(passage: &Passage, lexicon: &Lexicon, topics: &[Topic]) -> Read<Verdicts> {
    let vocabulary = lexicon.vocabulary();
    let mut read = Read { answer: vec![None; topics.len()], ..Read::default() };
    let (mut keyed, mut prose, mut listed, mut list_line) = (Vec::new(), Vec::new(), Vec::new(), None);
    let lines = passage.lines().cloned().chain(passage.grids().flat_map(grid_lines));
    for line in lines.filter(|line| !content(line).is_empty() || line.text.trim() == "[]") {
        let text = content(&line);
        let parts = || text.split([',', ';']).map(str::trim).filter(|part| !part.is_empty());
        let pairs: Option<Vec<_>> = parts().map(|part| pair(part, vocabulary)).collect();
        let list = match text.to_lowercase().as_str() {
            "all" | "all of them" => Some(topics.iter().map(|&topic| (topic, true)).collect()),
            "" | "none" | "none of them" | "neither" | "∅" => Some(Vec::new()),
            _ => claims::only_topics(text).filter(|_| !text.ends_with([':', '?'])),
        };
        if let Some(list) = list {
            listed.extend(list.into_iter().map(|(topic, holds)| (topic, holds, line.number)));
            list_line = Some(line.number);
        } else if let Some(pairs) = pairs.or_else(|| Some(vec![pair(text, vocabulary)?])) {
            keyed.extend(pairs.into_iter().filter_map(|(topic, holds)| Some((topic, holds?, line.number))));
        } else {
            let message = format!("`{}` may give a verdict; write each as `LL(1): yes`", excerpt(text));
            read.skipped.push(Doubt::new(line.number, message));
            prose.push(line.clone());
        }
    }
    read.skipped.extend(passage.grids().filter(|grid| grid_lines(grid).is_empty()).map(|grid| {
        Doubt::new(grid.first_line(), "this table names no class; write each verdict as `LL(1): yes`")
    }));
    let claimed = claims::all(&prose, vocabulary);
    // Beside other verdicts, a class alone on its line is a heading.
    if !keyed.is_empty() || !prose.is_empty() {
        let message = "it is not clear whether this lists the classes that hold; write each as `LL(1): yes`";
        read.skipped.extend(list_line.take().map(|line| Doubt::new(line, message)));
        listed.clear();
    }
    for (verdict, &asked) in read.answer.iter_mut().zip(topics) {
        let bearing = |said: &[(Topic, bool, usize)], outright: bool| -> Vec<(bool, usize)> {
            let bears = |&(topic, holds, line): &(Topic, bool, usize)| {
                claims::bearing(topic, holds, asked)
                    .filter(|found| found.0 == outright)
                    .map(|found| (found.1, line))
            };
            said.iter().filter_map(bears).collect()
        };
        let sources = [
            bearing(&keyed, true),
            bearing(&listed, true),
            bearing(&claimed, true),
            bearing(&claimed, false),
        ];
        let said = sources.into_iter().find(|said| !said.is_empty()).unwrap_or_default();
        if let Some(&(_, line)) = said.iter().find(|one| one.0 != said[0].0) {
            read.unread
                .push(Doubt::new(line, format!("the answer says both yes and no of {asked}; keep one")));
            continue;
        }
        if said.is_empty()
            && listed.len() == 1
            && let Some(&(true, line)) = bearing(&listed, false).first()
        {
            let message =
                "one class may mean only that one, or the smallest that holds; write each as `LL(1): yes`";
            read.unread = vec![Doubt::new(line, message)];
        }
        *verdict = said.first().copied().or(list_line.map(|line| (false, line)));
    }
    read
}

/// An answer to "what is the smallest k?".
#[derive(Clone, Debug, Default)]
pub(crate) struct Smallest {
    /// `None` says that there is none.
    pub k: Option<usize>,
    pub line: usize,
    /// All else, in which a witness may stand.
    pub rest: Passage,
}

/// `2`, `k = 2`, `LL(2)` or `none`, with nothing after it but a reason.
fn outright(text: &str, family: Family) -> Option<Option<usize>> {
    let lower = text.to_lowercase();
    let openers = ["the ", "smallest ", "minimal ", "minimum ", "least "];
    let rest = openers.iter().fold(lower.as_str(), |rest, word| rest.strip_prefix(word).unwrap_or(rest));
    let keyed = rest.strip_prefix('k').map(str::trim_start);
    let value = keyed
        .and_then(|rest| rest.strip_prefix([':', '=']).or(rest.strip_prefix("is ")))
        .unwrap_or(rest)
        .trim();
    let first =
        value.split([',', ';']).next()?.split(" (").next()?.split(" because").next()?.split(". ").next()?;
    let is_whole = keyed.is_some() || first.len() == value.len() || !value[first.len()..].starts_with('.');
    match claims::only_topic(first) {
        _ if says_none(value) || value == "no" => Some(None),
        Some((Topic::Class(class), _)) if class.family == family && !value.ends_with([':', '?']) => {
            first.contains(|c: char| c.is_ascii_digit()).then_some(Some(class.k))
        }
        _ => first.trim().parse().ok().filter(|_| is_whole).map(Some),
    }
}

pub(crate) fn read_smallest(
    passage: &Passage,
    lexicon: &Lexicon,
    family: Family,
    bound: usize,
) -> Read<Option<Smallest>> {
    let (mut stated, mut rest) = (Vec::new(), Passage::default());
    for block in &passage.blocks {
        match block.as_line().and_then(|line| Some((outright(content(line), family)?, line.number))) {
            Some(found) => stated.push(found),
            None => rest.blocks.push(block.clone()),
        }
    }
    if stated.is_empty() {
        let lines: Vec<_> = rest.blocks.iter().filter_map(Block::as_line).cloned().collect();
        let claimed = claims::all(&lines, lexicon.vocabulary());
        let of_family = claimed.iter().filter_map(|&(topic, holds, line)| match topic {
            Topic::Class(class) if class.family == family => Some((class.k, holds, line)),
            _ => None,
        });
        let least = of_family.clone().filter(|claim| claim.1).min();
        let denied = of_family.filter(|claim| !claim.1).max();
        stated.extend(match (least, denied) {
            (Some((k, _, line)), _) => denied.is_none_or(|denied| denied.0 < k).then_some((Some(k), line)),
            (None, denied) => denied.filter(|denied| denied.0 >= bound).map(|denied| (None, denied.2)),
        });
    }
    match stated.first() {
        Some(&(k, line)) if stated.iter().all(|other| other.0 == k) => {
            Read { answer: Some(Smallest { k, line, rest }), ..Read::default() }
        }
        _ => {
            let message = "it is not clear which k is meant; write one line such as `k: 2` or `k: none`";
            Read { unread: vec![Doubt::new(passage.first_line(), message)], ..Read::default() }
        }
    }
}
