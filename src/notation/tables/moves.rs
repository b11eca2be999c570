//! The shifts, reduces and gotos in a cell of an LR table.

use super::Piece;
use super::rules::{self, bracketed};
use super::segment::{Apart, Cutter, Failure, Part};
use crate::notation::answers::{Move, RuleRef, Target};
use crate::notation::label::{self, Index};
use crate::notation::lexicon::Lexicon;
use crate::notation::numbering;
use crate::notation::vocabulary::strip_ignoring_case;

/// Words between a verb and what it acts on. One that starts another comes after it.
const FILLERS: [&str; 14] =
    ["and", "goto", "go", "to", "by", "using", "with", "via", "rule", "production", ",", ":", "->", "→"];
/// The verbs of other languages, where the course has not listed them.
const FOREIGN_SHIFTS: [&str; 7] =
    ["desplazar", "décaler", "décalage", "deslocar", "empilha", "empilhar", "d"];
const FOREIGN_REDUCES: [&str; 6] = ["reduction", "réduction", "reducir", "réduire", "reduzir", "reduz"];

/// Where a cell stands, which decides what a bare number or letter means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::notation) enum Place {
    Goto,
    Action {
        at_end: bool,
    },
    /// An action whose state, if it needs one, is in the GOTO part. A number is then a rule.
    Stateless {
        at_end: bool,
    },
}

/// Reads the cells of one table, in the light of its labels and its habits.
pub(in crate::notation) struct Moves<'a> {
    lexicon: &'a Lexicon,
    states: &'a Index,
    cutter: Cutter<'a>,
    /// Some label is more than a number, so a state left out may be too.
    has_names: bool,
    /// Some cell says `acc`, so a lone `a` does not.
    spells_accept: bool,
    /// Some cell says `s5`, so the 4 of `r2/4` is a rule.
    spells_shift: bool,
    /// Some cell is a right side alone, so a digit that is a terminal may be one.
    has_bodies: bool,
}

impl<'a> Moves<'a> {
    pub fn new(lexicon: &'a Lexicon, states: &'a Index, pieces: &[Piece]) -> Self {
        let words = lexicon.vocabulary();
        let cells = || pieces.iter().flat_map(Piece::entries).map(|entry| entry.text.as_str());
        let mut labels = pieces.iter().flat_map(|piece| &piece.rows).map(|row| row.label.as_str());
        let is_numeric = |text: &str| text.chars().all(|c| c.is_ascii_digit() || c == ',');
        let grammar = lexicon.grammar();
        let has_digits = grammar
            .terminals()
            .any(|terminal| is_numeric(grammar.name(terminal)) && grammar.name(terminal) != ",");
        let mut moves = Self {
            lexicon,
            states,
            cutter: Cutter::new(lexicon),
            has_names: labels.any(|label| !is_numeric(label) && !is_numeric(&label::key(label))),
            spells_accept: cells().any(|cell| cell.len() > 1 && words.accept.is(cell)),
            spells_shift: cells()
                .any(|cell| words.shift.rests(cell).any(|rest| label::looks_like(rest.trim()))),
            has_bodies: false,
        };
        moves.has_bodies = has_digits
            && cells()
                .any(|cell| !label::looks_like(cell) && !words.accept.is(cell) && moves.body(cell).is_some());
        moves
    }

    pub fn read(&self, cell: &str, place: Place) -> Result<Vec<Move>, Failure> {
        if let Some(plain) = self.plain(cell, place) {
            return Ok(vec![plain]);
        }
        let is_dash = self.lexicon.vocabulary().error.is(cell);
        if is_dash && self.states.find(cell).is_none() {
            return Ok(Vec::new());
        }
        if self.has_bodies
            && place != Place::Goto
            && label::looks_like(cell)
            && self.body(cell).is_some()
            && self.states.find(cell).is_some()
        {
            return Err(Failure::TwoReadings);
        }
        match self.cutter.cut(cell, |text, apart| self.part(text, place, apart)) {
            Err(Failure::NoReading) if is_error_entry(cell, self.lexicon) => Ok(Vec::new()),
            read => read,
        }
    }

    /// Nearly every cell: `s5`, `r2`, or a goto's number.
    fn plain(&self, cell: &str, place: Place) -> Option<Move> {
        let (verb, digits) = cell.split_at(cell.find(|c: char| c.is_ascii_digit())?);
        let number = digits.parse().ok()?;
        let words = self.lexicon.vocabulary();
        if verb.is_empty() && place == Place::Goto || words.shift.is(verb) {
            return self.states.find(digits).map(|state| Move::Go(Target::Given(state)));
        }
        (place != Place::Goto && words.reduce.is(verb)).then_some(Move::Reduce(RuleRef::Number(number)))
    }

    fn part(&self, text: &str, place: Place, apart: Apart) -> Option<Part<Move>> {
        let words = self.lexicon.vocabulary();
        let is_alone = apart.before && apart.after;
        if let Some(plain) = self.plain(text, place) {
            return Some(Part::sound(plain));
        }
        if place == Place::Goto
            && is_alone
            && let Some(go) = self.go(text).filter(Part::is_sound)
        {
            return Some(go);
        }
        if let Some(rule) = rules::written(self.lexicon, text) {
            return Some(rule.map(Move::Reduce));
        }
        let at_end = matches!(place, Place::Action { at_end: true } | Place::Stateless { at_end: true });
        let is_short = text.len() <= 2;
        let accepts = (words.accept.is(text) || is_foreign_accept(text)) && (is_alone || !is_short);
        if accepts && (self.lexicon.symbol(text).is_none() && !is_short || at_end && !self.spells_accept) {
            return Some(Part::sound(Move::Accept));
        }
        let shifts = words.shift.is(text) && (is_alone || !is_short);
        if shifts && (matches!(place, Place::Stateless { .. }) || !is_short) {
            return Some(Part::sound(Move::Shift));
        }
        let is_number = text.starts_with(|c: char| c.is_ascii_digit()) && label::looks_like(text);
        let body = || self.body(text).filter(|_| is_alone && !is_number);
        let word = || {
            [(accepts, Move::Accept), (shifts, Move::Shift)]
                .into_iter()
                .find(|(is, _)| *is)
                .map(|(_, word)| Part::sound(word))
        };
        let inside =
            || self.part(bracketed(text).filter(|inside| bracketed(inside).is_none())?, place, apart);
        let bare = || self.bare(text, place).filter(|_| apart.before);
        let readings: [&dyn Fn() -> Option<Part<Move>>; 5] = [
            &|| body().map(|rule| Part::sound(Move::Reduce(rule))),
            &|| self.with_verb(text),
            &bare,
            &word,
            &inside,
        ];
        let mut unsound = None;
        for reading in readings.iter().filter_map(|reading| reading()) {
            if reading.is_sound() {
                return Some(reading);
            }
            unsound = unsound.or(Some(reading));
        }
        unsound
    }

    fn with_verb(&self, text: &str) -> Option<Part<Move>> {
        let words = self.lexicon.vocabulary();
        let foreign = FOREIGN_SHIFTS.iter().filter_map(|verb| strip_ignoring_case(text, verb));
        let pointed = words.arrow.strip(text);
        let mut after_go =
            words.shift.rests(text).chain(words.goto.rests(text)).chain(foreign).chain(pointed);
        let go = after_go.find_map(|rest| {
            self.go(rest.trim_start_matches([' ', '_', '-', '.'])).or_else(|| self.go(without_fillers(rest)))
        });
        go.or_else(|| Some(self.reduce(text)?.map(Move::Reduce)))
    }

    fn reduce(&self, text: &str) -> Option<Part<RuleRef>> {
        let foreign = FOREIGN_REDUCES.iter().filter_map(|verb| strip_ignoring_case(text, verb));
        // Chinese puts the verb last: 用 A → b 归约.
        let verb_last = ['用', '按']
            .into_iter()
            .filter_map(|by| text.strip_prefix(by)?.strip_suffix('约')?.strip_suffix(['归', '规']));
        self.lexicon.vocabulary().reduce.rests(text).chain(foreign).chain(verb_last).find_map(|after_verb| {
            let rule = |rest: &str| {
                let listed = || {
                    Part::together(rest.split([',', '/']).map(|number| rules::numbers(number.trim())))
                        .filter(|_| self.spells_shift)
                };
                let is_word = after_verb.starts_with([' ', '(', '[']) && !rest.is_empty();
                let impossible = || {
                    let symbols = self.lexicon.try_symbols(rest).filter(|_| is_word)?;
                    let is_body = self.lexicon.grammar().all_rules().any(|(_, rule)| rule.body == symbols);
                    (!is_body).then(|| Part::unsound(RuleRef::Impossible(rest.to_owned()), rest))
                };
                let number = numbering::number(rest).map(|number| Part::sound(RuleRef::Number(number)));
                number
                    .or_else(|| rules::written(self.lexicon, rest))
                    .or_else(|| self.body(rest).map(Part::sound))
                    .or_else(listed)
                    .or_else(impossible)
            };
            let rest = after_verb.trim_start_matches([' ', '_', '.']);
            let texts = [Some(rest), bracketed(rest), Some(without_fillers(rest)), rest.strip_prefix('-')];
            texts.into_iter().flatten().filter_map(rule).min_by_key(|part| !part.is_sound())
        })
    }

    /// A label or a number with no verb.
    fn bare(&self, text: &str, place: Place) -> Option<Part<Move>> {
        let number = |text: &str| Some(Part::sound(Move::Reduce(RuleRef::Number(numbering::number(text)?))));
        match (text.strip_prefix('-'), place) {
            (Some(rest), Place::Action { .. }) if rest.starts_with(|c: char| c.is_ascii_digit()) => {
                number(rest)
            }
            (Some(_), _) => None,
            (None, Place::Stateless { .. }) => number(text),
            (None, _) => self.go(text),
        }
    }

    fn go(&self, text: &str) -> Option<Part<Move>> {
        let is_edge = |c: char| c.is_alphanumeric() || "()[]{}'\"#".contains(c);
        if !text.starts_with(is_edge) || !text.ends_with(is_edge) {
            return None;
        }
        if let Some(state) = self.states.find(text) {
            return Some(Part::sound(Move::Go(Target::Given(state))));
        }
        let key = Some(text).filter(|text| label::looks_like(text)).map(label::key)?;
        let is_numeric = key.chars().all(|c| c.is_ascii_digit() || c == ',');
        let is_name = self.has_names
            && key.chars().all(|c| c.is_alphanumeric() || c == '\'')
            && !key.starts_with(char::is_lowercase);
        (is_numeric || is_name).then(|| Part::unsound(Move::Go(Target::Absent(key)), text))
    }

    /// The rule that has this right side, if only one has.
    fn body(&self, text: &str) -> Option<RuleRef> {
        let symbols = self.lexicon.try_symbols(text).filter(|_| !text.is_empty())?;
        let grammar = self.lexicon.grammar();
        let mut rules = grammar.listed_rules().filter(|&rule| grammar.rule(rule).body == symbols);
        rules.next().filter(|_| rules.next().is_none()).map(RuleRef::Written)
    }
}

/// Aceptar, accetta, akzeptiere and their like.
fn is_foreign_accept(text: &str) -> bool {
    let stems = ["accep", "accet", "acept", "aceit", "akzep"];
    stems
        .iter()
        .filter_map(|stem| strip_ignoring_case(text, stem))
        .any(|ending| ending.chars().all(char::is_alphabetic))
}

fn without_fillers(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let is_whole = |filler: &str, rest: &str| {
            !filler.starts_with(char::is_alphabetic) || !rest.starts_with(char::is_alphabetic)
        };
        match FILLERS
            .iter()
            .find_map(|filler| strip_ignoring_case(text, filler).filter(|rest| is_whole(filler, rest)))
        {
            Some(rest) => text = rest,
            None => return text,
        }
    }
}

/// What textbooks put in a cell that has no action: a cross, a way to recover, or a routine such as `e2`.
pub(in crate::notation) fn is_error_entry(cell: &str, lexicon: &Lexicon) -> bool {
    let word = cell.trim_end_matches(|c: char| c.is_ascii_digit()).trim_end_matches([' ', '_']);
    let is_routine =
        word.len() < cell.len() && (word == "e" || lexicon.vocabulary().error.is(word) && word.len() > 2);
    let words = [
        "synch", "sync", "sinc", "pop", "scan", "skip", "erro", "errore", "erreur", "fehler", "x", ".", "·",
        "/", "\\", "nil", "null", "blank",
    ];
    is_routine || words.iter().any(|word| word.eq_ignore_ascii_case(cell))
}
