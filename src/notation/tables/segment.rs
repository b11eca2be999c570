//! Cuts a cell into its actions or rules, which may be joined by anything or by nothing.
//!
//! The cut with the fewest unsound parts wins, and then the one with the fewest parts.

use smallvec::{SmallVec, smallvec};

use crate::analysis::Budget;
use crate::notation::lexicon::{Lexicon, excerpt};
use crate::notation::vocabulary::strip_ignoring_case;

const SOUND: usize = 2;
const UNSOUND: usize = 1000;
/// More than a further part, so that a line break ends a part wherever it can.
const WRAPPED: usize = 3;
/// These join parts even where they are terminals.
const JOINERS: [char; 5] = [',', ';', '/', '|', '\n'];
const MARKS: &str = "\\&+-!?*.:()[]{}\"`⚠⚡❗❌✗";
const JOINING_WORDS: [&str; 7] = ["or", "and", "vs", "oder", "ou", "o", "或"];

/// One action or rule, or a few that share a verb or a head.
pub(in crate::notation) struct Part<V> {
    pub values: SmallVec<[V; 2]>,
    cost: usize,
}

impl<V> Part<V> {
    pub fn sound(value: V) -> Self {
        Self { values: smallvec![value], cost: SOUND }
    }

    /// It can be read, but names a rule or a state that does not exist.
    pub fn unsound(value: V, text: &str) -> Self {
        Self { values: smallvec![value], cost: UNSOUND + text.len() }
    }

    pub fn is_sound(&self) -> bool {
        self.cost < UNSOUND
    }

    pub fn map<W>(self, change: impl FnMut(V) -> W) -> Part<W> {
        Part { values: self.values.into_iter().map(change).collect(), cost: self.cost }
    }

    /// Parts that are written as one.
    pub fn together(parts: impl Iterator<Item = Option<Self>>) -> Option<Self> {
        let mut all = Self { values: SmallVec::new(), cost: SOUND + 1 };
        for part in parts {
            let part = part?;
            all.cost += if part.is_sound() { 0 } else { part.cost };
            all.values.extend(part.values);
        }
        Some(all).filter(|all| !all.values.is_empty())
    }
}

/// Whether a part is set off from its neighbours by more than a space.
/// A bare number or right side needs that, or any string of symbols would fall apart into them.
#[derive(Clone, Copy)]
pub(in crate::notation) struct Apart {
    pub before: bool,
    pub after: bool,
}

impl Apart {
    pub const ALONE: Self = Self { before: true, after: true };
}

#[derive(Clone)]
struct Cut<V> {
    cost: usize,
    values: Vec<V>,
    tied: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::notation) enum Failure {
    NoReading,
    TwoReadings,
}

impl Failure {
    /// `advice` says what a cell of this table holds.
    pub fn explain(self, cell: &str, lexicon: &Lexicon, advice: &str) -> String {
        let shown = excerpt(&cell.replace('\n', " "));
        let one_rule = |line: &&str| {
            let parts = lexicon.vocabulary().arrow.split_once(line);
            parts.is_some_and(|(head, body)| {
                !head.trim().contains(' ') && !super::rules::has_arrow(lexicon, body)
            })
        };
        let misspelt = cell.lines().filter(one_rule).find_map(|line| lexicon.rule(line)?.err());
        match (self, misspelt) {
            (Self::TwoReadings, _) => {
                format!("the cell `{shown}` can be read in two ways; {advice}, one to a line")
            }
            (Self::NoReading, Some(unknown)) => format!("in the cell `{shown}`, {unknown}"),
            (Self::NoReading, None) => format!("the cell `{shown}` could not be read; {advice}"),
        }
    }
}

/// Cuts the cells of one table.
pub(in crate::notation) struct Cutter<'a> {
    lexicon: &'a Lexicon,
    /// In bytes tried as a part. Only a cell with something odd in it spends any.
    budget: Budget,
}

impl<'a> Cutter<'a> {
    pub fn new(lexicon: &'a Lexicon) -> Self {
        Self { lexicon, budget: Budget::new(4_000_000, 0) }
    }

    /// The values in a cell, sorted and each once.
    pub fn cut<V: Clone + Ord>(
        &self,
        cell: &str,
        part: impl Fn(&str, Apart) -> Option<Part<V>>,
    ) -> Result<Vec<V>, Failure> {
        let sound = |text: &str| part(text.trim(), Apart::ALONE).filter(Part::is_sound);
        let starts_word = |text: &&str| text.trim_start().starts_with(char::is_alphabetic);
        let line = |line: &str| {
            let by_slash =
                || Part::together(line.split('/').map(|text| sound(Some(text).filter(starts_word)?)));
            let has_slash = || line.contains('/') && !self.lexicon.is_terminal("/");
            sound(line).or_else(|| has_slash().then(by_slash)?)
        };
        match Part::together(cell.lines().filter(|line| !line.trim().is_empty()).map(line)) {
            Some(all) => Ok(sorted(all.values.into_vec())),
            None => self.search(&without_conflict_note(cell, self.lexicon), part),
        }
    }

    fn search<V: Clone + Ord>(
        &self,
        cell: &str,
        part: impl Fn(&str, Apart) -> Option<Part<V>>,
    ) -> Result<Vec<V>, Failure> {
        let splits_number = |at: usize| {
            cell[..at].ends_with(|c: char| c.is_ascii_digit())
                && cell[at..].starts_with(|c: char| c.is_ascii_digit())
        };
        let ends = cell.char_indices().filter(|(_, c)| !c.is_whitespace()).map(|(at, c)| at + c.len_utf8());
        let ends: Vec<_> = [0].into_iter().chain(ends.filter(|&end| !splits_number(end))).collect();
        let mut best: Vec<Option<Cut<V>>> = vec![None; ends.len()];
        best[0] = Some(Cut { cost: 0, values: Vec::new(), tied: false });
        let mut whole = None;
        for (index, &from) in ends.iter().enumerate() {
            let Some(so_far) = best[index].take() else { continue };
            self.budget.spend(cell.len()).map_err(|_| Failure::NoReading)?;
            if index > 0 && cell[from..].chars().all(|c| c.is_whitespace() || self.is_mark(c)) {
                offer(&mut whole, so_far.clone());
            }
            for (start, before) in self.starts(cell, from) {
                for (index, &end) in ends.iter().enumerate().skip(index + 1).filter(|&(_, &end)| end > start)
                {
                    let text = &cell[start..end];
                    self.budget.spend(text.len() + so_far.values.len()).map_err(|_| Failure::NoReading)?;
                    let Some(part) = part(text, Apart { before, after: self.is_apart(&cell[end..]) }) else {
                        continue;
                    };
                    let cost = so_far.cost + part.cost + WRAPPED * text.matches('\n').count();
                    let values = sorted(so_far.values.iter().cloned().chain(part.values).collect());
                    offer(&mut best[index], Cut { cost, values, tied: so_far.tied });
                }
            }
        }
        let whole = whole.ok_or(Failure::NoReading)?;
        if whole.tied { Err(Failure::TwoReadings) } else { Ok(whole.values) }
    }

    /// Punctuation that cannot be part of a rule.
    fn is_mark(&self, c: char) -> bool {
        (JOINERS.contains(&c) || MARKS.contains(c)) && !self.lexicon.is_terminal(c.encode_utf8(&mut [0; 4]))
    }

    /// What is left after the sign or word that `text` starts with, if that joins two parts.
    fn after_joiner<'t>(&self, text: &'t str) -> Option<&'t str> {
        let word = |word: &&str| {
            let rest = strip_ignoring_case(text, word)?;
            ((rest.starts_with([' ', '.']) || !word.is_ascii()) && self.lexicon.symbol(word).is_none())
                .then_some(rest)
        };
        text.strip_prefix(|c| JOINERS.contains(&c) || self.is_mark(c))
            .or_else(|| JOINING_WORDS.iter().find_map(word))
    }

    fn is_apart(&self, after: &str) -> bool {
        let after = after.trim_start_matches([' ', '\t']);
        after.is_empty() || self.after_joiner(after).is_some()
    }

    /// Where the next part may start, and whether it is then set apart.
    fn starts(&self, cell: &str, from: usize) -> Vec<(usize, bool)> {
        let mut starts = Vec::new();
        let (mut rest, mut apart) = (&cell[from..], from == 0);
        loop {
            rest = rest.trim_start_matches([' ', '\t']);
            if !rest.starts_with(char::is_whitespace) {
                starts.push((cell.len() - rest.len(), apart));
            }
            let may_lead = rest.starts_with(|c| c != '-' && self.is_mark(c));
            match self.after_joiner(rest).filter(|_| from > 0 || may_lead) {
                Some(after) => (rest, apart) = (after, true),
                None => return starts,
            }
        }
    }
}

fn sorted<V: Ord>(mut values: Vec<V>) -> Vec<V> {
    values.sort();
    values.dedup();
    values
}

fn offer<V: PartialEq>(slot: &mut Option<Cut<V>>, cut: Cut<V>) {
    match slot {
        Some(known) if known.cost < cut.cost => {}
        Some(known) if known.cost == cut.cost => known.tied |= cut.tied || known.values != cut.values,
        _ => *slot = Some(cut),
    }
}

/// A cell without the words that only point out its conflict.
fn without_conflict_note(cell: &str, lexicon: &Lexicon) -> String {
    let lower = cell.to_ascii_lowercase();
    let found = ["confli", "konflikt", "冲突"].iter().find_map(|stem| lower.find(stem));
    let Some(mut start) = found.filter(|_| lexicon.symbol("conflict").is_none()) else {
        return cell.to_owned();
    };
    let mut end = cell.len()
        - cell[start..].trim_start_matches(char::is_alphabetic).trim_start_matches(['!', ':']).len();
    let before = lower[..start].trim_end().replace('-', "/");
    let kinds = ["shift/reduce", "reduce/reduce", "s/r", "r/r", "first/first", "first/follow"];
    start = kinds.iter().find_map(|kind| before.strip_suffix(kind)).map_or(start, str::len);
    let outside = |open, close| {
        Some((cell[..start].trim_end().strip_suffix(open)?, cell[end..].trim_start().strip_prefix(close)?))
    };
    if let Some((before, after)) = outside('(', ')').or_else(|| outside('[', ']')) {
        (start, end) = (before.len(), cell.len() - after.len());
    }
    format!("{} {}", cell[..start].trim_end_matches([' ', '←', '<', '-']), &cell[end..]).trim().to_owned()
}
