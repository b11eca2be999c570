//! Lists of the nonterminals with some property: by key, in a sentence, or ticked in a grid.

use crate::analysis::property::Property;
use crate::grammar::{NonterminalId, Symbol};
use crate::notation::answers::{Doubt, Read};
use crate::notation::lexicon::{Lexicon, excerpt};
use crate::notation::passage::{Block, Grid, Line, Passage};
use crate::notation::verdict::yes_or_no;

/// Each name, with its property and whether it names those that have it.
const NAMES: [(&str, Property, bool); 14] = [
    ("productive", Property::Unproductive, false),
    ("generating", Property::Unproductive, false),
    ("terminating", Property::Unproductive, false),
    ("realizable", Property::Unproductive, false),
    ("reachable", Property::Unreachable, false),
    ("accessible", Property::Unreachable, false),
    ("useless", Property::Useless, true),
    ("useful", Property::Useless, false),
    ("left-recursive", Property::LeftRecursive, true),
    ("left recursive", Property::LeftRecursive, true),
    ("left_recursive", Property::LeftRecursive, true),
    ("left recursion", Property::LeftRecursive, true),
    ("left-recursion", Property::LeftRecursive, true),
    ("nullable", Property::Nullable, true),
];
const NEGATIONS: [&str; 7] = ["non-", "non ", "not ", "non", "un", "in", "n't "];
const FILLERS: &str = "the and is are only both also there nonterminal nonterminals non-terminal non-terminals \
    symbol symbols variable variables set direct directly indirect indirectly answer has have";
const NONE: &str = "none no nothing ∅ - — ø φ empty";

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct StatedList {
    pub members: Vec<NonterminalId>,
    pub line: usize,
}

/// The property that `text` names, whether it is affirmed, and the text before and after its name.
pub(crate) fn property_in(text: &str) -> Option<(Property, bool, [&str; 2])> {
    let lower = text.to_ascii_lowercase();
    let found =
        NAMES.iter().filter_map(|&(name, property, holds)| Some((lower.find(name)?, name, property, holds)));
    let (at, name, property, holds) = found.min_by_key(|found| found.0)?;
    let negation = NEGATIONS.iter().find(|word| lower[..at].ends_with(**word)).map_or(0, |word| word.len());
    Some((property, holds == (negation == 0), [&text[..at - negation], &text[at + name.len()..]]))
}

/// `None` where some word is neither a symbol nor filler. Terminals are passed over.
fn members(text: &str, lexicon: &Lexicon) -> Option<(Vec<NonterminalId>, bool)> {
    let (mut found, mut is_stated) = (Vec::new(), text.contains(['{', '[']));
    let is_among = |word: &str, list: &str| list.split(' ').any(|known| known.eq_ignore_ascii_case(word));
    // A reason may follow in brackets, or after a word such as "because".
    let text = [" because ", " since ", " via "]
        .iter()
        .fold(text, |text, word| text.split(word).next().unwrap_or(text));
    let outside = text
        .split('(')
        .enumerate()
        .map(|(index, part)| part.rsplit_once(')').filter(|_| index > 0).map_or(part, |parts| parts.1));
    for word in outside.flat_map(|part| part.split(|c| " \t,;:={}[]".contains(c))) {
        let word = word.trim_end_matches('.');
        match lexicon.symbol(word) {
            Some(Symbol::Nonterminal(id)) => found.push(id),
            _ if is_among(word, NONE) => is_stated = true,
            _ if word.is_empty() || is_among(word, FILLERS) => {}
            _ => found.extend(lexicon.try_symbols(word)?.into_iter().filter_map(Symbol::nonterminal)),
        }
    }
    is_stated |= !found.is_empty();
    Some((found, is_stated))
}

struct Reader<'a> {
    lexicon: &'a Lexicon,
    /// What a list without a name is about.
    topic: Option<(Property, bool)>,
    /// The one property that is asked for, if there is only one.
    sole: Option<(Property, bool)>,
    lists: Vec<(Property, bool, StatedList)>,
    doubts: Vec<(Option<Property>, Doubt)>,
}

/// A list for each of `asked`, where one is given. A list of the opposite property gives it too.
pub(crate) fn read(
    passage: &Passage,
    lexicon: &Lexicon,
    asked: &[Property],
) -> Read<Vec<Option<StatedList>>> {
    let topic = if let [property] = *asked { Some((property, true)) } else { None };
    let mut reader = Reader { lexicon, topic, sole: topic, lists: Vec::new(), doubts: Vec::new() };
    for block in &passage.blocks {
        match block {
            Block::Grid(grid) if reader.add_ticks(grid) || reader.add_ticks(&grid.transposed()) => {}
            block => block.flattened().iter().for_each(|line| reader.add_line(line)),
        }
    }
    let grammar = lexicon.grammar();
    let list = |&property: &Property| {
        let side = |wanted: bool| {
            let lists = reader.lists.iter().filter(move |list| (list.0, list.1) == (property, wanted));
            let line = lists.clone().next()?.2.line;
            let mut is_named = vec![false; grammar.nonterminal_count()];
            lists.flat_map(|list| &list.2.members).for_each(|id| is_named[id.index()] = true);
            let members = grammar.nonterminals().filter(|id| is_named[id.index()] == wanted).collect();
            Some(StatedList { members, line })
        };
        side(true).or_else(|| side(false))
    };
    let mut read = Read { answer: asked.iter().map(list).collect(), ..Read::default() };
    for (property, doubt) in reader.doubts {
        if property.is_none_or(|property| asked.contains(&property)) {
            read.skipped.push(doubt);
        }
    }
    read
}

impl Reader<'_> {
    fn add_line(&mut self, line: &Line) {
        let text = super::plain(line);
        for sentence in
            text.split(". ").flat_map(|part| part.split("; ")).filter(|part| !part.trim().is_empty())
        {
            let named = property_in(sentence);
            if sentence.to_ascii_lowercase().starts_with("answer") {
                self.topic = self.sole;
            }
            let rest = named.map_or(sentence.to_owned(), |(.., around)| around.join(" "));
            let about = named.map(|(property, holds, _)| (property, holds)).or(self.topic);
            match about.zip(members(&rest, self.lexicon)) {
                Some(((property, holds), (members, true))) => {
                    if named.is_some() {
                        self.topic = if sentence.ends_with(',') { about } else { self.sole };
                    }
                    self.lists.push((property, holds, StatedList { members, line: line.number }));
                }
                Some((about, _)) => self.topic = Some(about),
                None => {
                    let message = format!(
                        "`{}` could not be read; write a list such as `unreachable: A, B`",
                        excerpt(sentence)
                    );
                    self.doubts.push((named.map(|named| named.0), Doubt::new(line.number, message)));
                }
            }
        }
    }

    /// A grid with a column for each property and a row for each nonterminal.
    fn add_ticks(&mut self, grid: &Grid) -> bool {
        let Some((header, rows)) = grid.rows.split_first() else { return false };
        let columns = header.cells.iter().enumerate().skip(1).take(16);
        let columns: Vec<_> =
            columns.filter_map(|(column, cell)| Some((column, property_in(cell)?))).collect();
        let ids: Option<Vec<_>> = rows.iter().map(|row| self.lexicon.nonterminal(row.cell(0))).collect();
        let Some(ids) = ids.filter(|_| !columns.is_empty()) else { return false };
        let tick = |cell: &str| yes_or_no(cell, self.lexicon.vocabulary());
        // A cross is a tick only where nothing else is.
        let has_yes =
            rows.iter().flat_map(|row| row.cells.iter().skip(1)).any(|cell| tick(cell) == Some(true));
        for (column, (property, holds, _)) in columns {
            let mut members = Vec::new();
            for (row, &id) in rows.iter().zip(&ids) {
                match (row.cell(column), tick(row.cell(column))) {
                    (_, Some(true)) => members.push(id),
                    ("x" | "X", _) if !has_yes => members.push(id),
                    ("" | "-" | "x" | "X", _) | (_, Some(false)) => {}
                    (cell, None) => {
                        let doubt =
                            Doubt::new(row.line, format!("`{}` is neither yes nor no", excerpt(cell)));
                        self.doubts.push((Some(property), doubt));
                    }
                }
            }
            self.lists.push((property, holds, StatedList { members, line: header.line }));
        }
        true
    }
}
