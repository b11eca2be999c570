//! Decides which labels in a document open which answers, and which are only entries of a list.

use super::Outline;
use super::ids::{self, Ids, Path};
use super::markers::{Marker, Rank};
use crate::notation::passage::Block;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Opens {
    Question(usize),
    /// The text between `Problem 1` and `(a)`.
    Stem,
    /// A question that the exercise lacks.
    Unknown,
}

/// Where a section starts.
#[derive(Clone, Debug)]
pub(super) struct Opening {
    pub block: usize,
    pub opens: Opens,
    pub rank: Rank,
    /// The numbering in force from here on.
    pub path: Path,
    /// What is left of its first line.
    pub rest: String,
}

#[derive(Default)]
pub(super) struct Headings {
    pub openings: Vec<Opening>,
    /// Blocks whose label was taken for a list's, each with the question that it would have opened.
    pub passed_over: Vec<(usize, usize)>,
}

pub(super) struct Search<'a> {
    pub outline: &'a Outline,
    pub ids: &'a Ids,
    /// What the file's name says of the numbering.
    pub prefix: &'a [String],
    /// Whether `(ii)` or `(2)` may stand for `b`.
    pub loose: bool,
}

/// A numbered list inside an answer: the number, style and shape that would continue it.
type List = (usize, (bool, Option<char>), Shape);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Bare,
    Rule,
    Columns,
    Prose,
}

impl Shape {
    fn of(text: &str) -> Self {
        let head = ["→", "->", "::="].iter().filter_map(|arrow| text.split_once(arrow)).next();
        match head {
            Some((head, _)) if head.split_whitespace().count() <= 2 => Self::Rule,
            _ if text.is_empty() => Self::Bare,
            _ if text.contains("  ") || text.contains('\t') => Self::Columns,
            _ => Self::Prose,
        }
    }
}

#[derive(Default)]
struct Place {
    path: Path,
    /// Of the label that opened the current top-level question.
    style: Option<(bool, Option<char>)>,
    list: Option<List>,
    found: Headings,
}

impl Search<'_> {
    pub fn run(&self, blocks: &[Block]) -> Headings {
        let markers = markers(blocks);
        let numbered = markers.iter().flatten().filter(|marker| marker.number().is_some());
        let top =
            numbered.filter(|marker| self.opens(&marker.path).is_some()).map(|marker| marker.rank).max();
        let worded: Vec<&Path> =
            markers.iter().flatten().filter(|m| m.rank == Rank::Worded).map(|m| &m.path).take(500).collect();
        let has_headings = blocks
            .iter()
            .any(|block| matches!(block, Block::Heading(line) if self.titled(&line.text).is_some()));
        let mut place = Place { path: self.prefix.to_vec(), ..Place::default() };
        for (index, (block, marker)) in blocks.iter().zip(&markers).enumerate() {
            if place.found.openings.len() > 1000 {
                break;
            }
            let outranked = |marker: &Marker| match marker.rank {
                Rank::Plain => top > Some(Rank::Plain) || !self.prefix.is_empty(),
                Rank::Heading => worded.iter().any(|path| path.first() == marker.path.first()),
                Rank::Worded => false,
            };
            let named = self
                .named(block, has_headings, &place)
                .map(|(question, rank, rest)| (Opens::Question(question), rank, rest));
            let opening = named.or_else(|| {
                let marker = marker.as_ref()?;
                let is_listed = Shape::of(&marker.rest) == Shape::Rule
                    || (outranked(marker)
                        && place.list.is_some_and(|(next, ..)| marker.number() == Some(next)));
                let opens =
                    self.follow(marker, outranked(marker), top.is_some(), &markers[index + 1..], &mut place);
                if let (None, Some(Opens::Question(question))) = (opens, self.opens(&marker.path))
                    && !is_listed
                {
                    place.found.passed_over.push((index, question));
                }
                Some((opens?, marker.rank, marker.rest.clone()))
            });
            place.found.openings.extend(opening.map(|(opens, rank, rest)| Opening {
                block: index,
                opens,
                rank,
                path: place.path.clone(),
                rest,
            }));
        }
        place.found
    }

    fn titled(&self, text: &str) -> Option<usize> {
        let path = ids::path(text);
        self.ids.only(|id| ids::is_name(id) && *id == path)
    }

    /// A title that is, or has in it, an id such as `sets`.
    fn named(&self, block: &Block, has_headings: bool, place: &Place) -> Option<(usize, Rank, String)> {
        if !self.ids.paths.iter().any(|id| ids::is_name(id)) {
            return None;
        }
        let text = block.as_line()?.text.trim();
        let is_heading = matches!(block, Block::Heading(_));
        let is_new =
            |question: &usize| place.found.openings.iter().all(|o| o.opens != Opens::Question(*question));
        let is_announced =
            ids::words(text).first().is_some_and(|word| ids::QUESTION_WORDS[..4].contains(&word.as_str()));
        if is_heading || is_announced {
            let (title, rest) = text.split_once(':').unwrap_or((text, ""));
            if let Some(question) = self.titled(title) {
                // A title such as "FIRST" may also tell a reader what follows.
                return Some((question, Rank::Heading, rest.trim().to_owned()));
            }
            let question =
                self.ids.named_in(&ids::words(text)).filter(|q| is_heading && !has_headings && is_new(q))?;
            return Some((question, Rank::Heading, text.to_owned()));
        }
        let (title, rest) = text.split_once(':').unwrap_or((text, ""));
        let is_flush = !block.as_line()?.text.starts_with(char::is_whitespace);
        let question = self.titled(title).filter(|question| is_flush && !has_headings && is_new(question))?;
        Some((question, Rank::Plain, rest.trim().to_owned()))
    }

    fn opens(&self, path: &[String]) -> Option<Opens> {
        let same = |a: &String, b: &String| {
            a == b || (self.loose && ids::ordinal(a).is_some() && ids::ordinal(a) == ids::ordinal(b))
        };
        let starts = |id: &Path| id.len() >= path.len() && id.iter().zip(path).all(|(a, b)| same(a, b));
        let question = self.ids.only(|id| id.len() == path.len() && starts(id));
        question.map(Opens::Question).or_else(|| self.ids.paths.iter().any(starts).then_some(Opens::Stem))
    }

    /// What `marker` opens, given the labels before it.
    fn follow(
        &self,
        marker: &Marker,
        outranked: bool,
        has_numbers: bool,
        later: &[Option<Marker>],
        place: &mut Place,
    ) -> Option<Opens> {
        let number = marker.number();
        let shape = Shape::of(&marker.rest);
        let is_sure = marker.rank == Rank::Worded || (marker.path.len() > 1 && number.is_some());
        let continues_list =
            !is_sure && number.is_some_and(|number| place.list == Some((number, marker.style, shape)));
        let is_listed =
            continues_list || (!is_sure && number.is_some() && self.is_listed_rule(marker, later));
        let advances = place
            .path
            .first()
            .and_then(|word| word.parse().ok())
            .is_none_or(|current: usize| number > Some(current));
        let same_style = marker.rank > Rank::Plain || place.style.is_none_or(|style| style == marker.style);
        let may_be_top = is_sure || (number.is_some() && !is_listed && !outranked && advances && same_style);
        let absolute = may_be_top.then(|| self.absolute(marker, place)).flatten();
        let relative = || {
            let lowest = usize::from(number.is_some() || (self.loose && has_numbers));
            let under = |depth| [&place.path[..depth], &marker.path].concat();
            let is_new = |opens| {
                opens == Opens::Stem
                    || marker.rank > Rank::Plain
                    || place.found.openings.iter().all(|o| o.opens != opens)
            };
            (lowest..=place.path.len())
                .rev()
                .map(under)
                .find_map(|path| Some((self.opens(&path).filter(|&opens| is_new(opens))?, path)))
        };
        let Some((opens, path)) = absolute.clone().or_else(|| if is_listed { None } else { relative() })
        else {
            let is_unknown =
                marker.rank == Rank::Worded && number.is_some() && !place.path.starts_with(&marker.path[..1]);
            if is_unknown {
                place.path.clone_from(&marker.path);
            } else if let Some(number) = number {
                place.list = Some((number.saturating_add(1), marker.style, shape));
            }
            return is_unknown.then_some(Opens::Unknown);
        };
        if absolute.is_some() && marker.path.len() == 1 {
            place.style = Some(marker.style);
        }
        (place.path, place.list) = (path, None);
        Some(opens)
    }

    /// `2 (a)` also opens question 2 if the exercise does not divide it.
    fn absolute(&self, marker: &Marker, place: &Place) -> Option<(Opens, Path)> {
        let whole = self.opens(&marker.path).map(|opens| (opens, marker.path.clone()));
        whole.or_else(|| {
            let top = &marker.path[..1];
            let is_question = |opens: &Opens| *opens != Opens::Stem && !place.path.starts_with(top);
            let is_part = marker.rank > Rank::Plain
                || marker.path.get(1).is_some_and(|part| part == "a" || part == "i");
            self.opens(top).filter(|opens| is_part && is_question(opens)).map(|opens| (opens, top.to_vec()))
        })
    }

    /// `2. A → b` is a numbered rule, unless question 2 asks for a grammar and no rule 3 follows.
    fn is_listed_rule(&self, marker: &Marker, later: &[Option<Marker>]) -> bool {
        let wants_grammar = matches!(self.opens(&marker.path), Some(Opens::Question(index)) if matches!(self.outline.questions[index].kind, "rewrite" | "design"));
        let next_is_rule =
            later.first().and_then(Option::as_ref).is_some_and(|next| Shape::of(&next.rest) == Shape::Rule);
        Shape::of(&marker.rest) == Shape::Rule && (!wants_grammar || next_is_rule)
    }
}

fn markers(blocks: &[Block]) -> Vec<Option<Marker>> {
    let parse = |block: &Block| Marker::parse(&block.as_line()?.text, matches!(block, Block::Heading(_)));
    let mut markers: Vec<Option<Marker>> = blocks.iter().map(parse).collect();
    // Where there is a `Q0`, `Q1` is a state.
    let is_q = |block: &Block| {
        block
            .as_line()
            .is_some_and(|line| line.text.trim_start().strip_prefix('Q').is_some_and(ids::is_number))
    };
    if blocks
        .iter()
        .zip(&markers)
        .any(|(block, marker)| is_q(block) && marker.as_ref().is_some_and(|m| m.number() == Some(0)))
    {
        let is_state = |block: &Block| is_q(block) && matches!(block, Block::Line(_));
        blocks
            .iter()
            .zip(&mut markers)
            .filter(|(block, _)| is_state(block))
            .for_each(|(_, marker)| *marker = None);
    }
    markers
}
