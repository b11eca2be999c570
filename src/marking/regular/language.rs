//! An expression or an automaton against the language that it should describe.

use super::diagram::{self, Place};
use super::form::{self, Form};
use super::too_large;
use crate::analysis::regular::{Dfa, Expression, Nfa, Repair, Word};
use crate::analysis::{Budget, TooLarge};
use crate::marking::credit::Credit;
use crate::marking::{Diagnosis, Marked, Mistake};
use crate::notation::answers::Doubt;
use crate::notation::regular::{Automaton, Formula, Plus, show};

/// The most that a wrong language earns by being close to the right one.
const CLOSE: f64 = 0.75;
/// Closeness worth less than this is chance.
const LEAST: f64 = 0.1;
/// The most that an automaton earns which one change would mend.
const ONE_SLIP: f64 = 0.85;
/// What is left of the marks for the language where the form is wrong.
const NOT_DETERMINISTIC: f64 = 0.5;
const NOT_MINIMAL: f64 = 0.75;

pub(crate) struct LanguageReference {
    pub alphabet: Vec<char>,
    pub minimal: Dfa,
    pub form: Form,
    pub plus: Option<Plus>,
    /// The moves and accepting states of the minimal DFA without its dead state.
    size: usize,
    /// Where students see an automaton: its choices, and if it has none, its spare states.
    shown: Option<(usize, Option<usize>)>,
}

/// How a language differs from the right one.
struct Difference {
    share: f64,
    missing: Option<Word>,
    extra: Option<Word>,
}

impl LanguageReference {
    /// `is_shown` says that students see `given` itself, so that copying it is no work.
    pub fn new(
        given: &Nfa,
        is_shown: bool,
        alphabet: Vec<char>,
        form: Form,
        plus: Option<Plus>,
    ) -> Result<Self, TooLarge> {
        let minimal = Dfa::minimal(given, &Budget::for_student())?;
        let (trimmed, _) = minimal.trimmed();
        let size = trimmed.accepting.len() + trimmed.moves.iter().map(|moves| moves.len()).sum::<usize>();
        let choices = given.choices().len();
        let spare = (choices == 0).then(|| form::spare_states(given, &Budget::for_student())).transpose()?;
        let shown = is_shown.then_some((choices, spare.map(|spare| spare.len())));
        Ok(Self { alphabet, minimal, form, plus, size, shown })
    }

    fn difference(&self, own: &Dfa, budget: &Budget) -> Result<Difference, TooLarge> {
        if *own == self.minimal {
            return Ok(Difference { share: 1.0, missing: None, extra: None });
        }
        let product = self.minimal.product(own, budget)?;
        let share = CLOSE * product.correlation(budget)?.clamp(0.0, 1.0).powi(2);
        Ok(Difference {
            share: if share < LEAST { 0.0 } else { share },
            missing: product.shortest((true, false)),
            extra: product.shortest((false, true)),
        })
    }

    fn wrong_form(&self, line: usize, found: &str) -> Marked {
        let message = format!("The question asks for {}, and this is {found}.", self.form.phrase());
        Marked::faulted(0.0, Mistake::new("wrong-form", &message, &message).at(line))
    }

    pub fn mark_formula(&self, own: &Formula) -> Marked {
        if !matches!(self.form, Form::Expression | Form::Any) {
            return self.wrong_form(own.line, Form::Expression.phrase());
        }
        self.formula(own).unwrap_or_else(|limit| too_large(own.line, &limit))
    }

    fn formula(&self, own: &Formula) -> Result<Marked, TooLarge> {
        let budget = &Budget::for_student();
        let language =
            |reading: &Expression| Dfa::minimal(&Nfa::of(reading, &self.alphabet, budget)?, budget);
        let mut best = self.difference(&language(&own.readings[0])?, budget)?;
        for reading in &own.readings[1..] {
            let other = self.difference(&language(reading)?, budget)?;
            best = if other.share > best.share { other } else { best };
        }
        let mut marked = Marked { credit: Credit::share(best.share), ..Marked::default() };
        if marked.credit.is_full() {
            return Ok(marked);
        }
        let mistakes = self.witnesses(&best, "expression", ["does not match", "matches"]);
        marked.mistakes = mistakes.into_iter().map(|(mistake, _)| mistake.at(own.line)).collect();
        if own.misreadings.iter().any(|reading| language(reading).is_ok_and(|own| own == self.minimal)) {
            if self.plus == Some(Plus::Union) {
                let cause =
                    "the mark depends on whether a `+` was meant as a raised one; write repetition as `^+`";
                marked.review.push(Doubt::new(own.line, cause));
            } else {
                let message = "You seem to use `+` for union. Here it means one or more, and union is `|`.";
                marked.diagnoses.push(Diagnosis { code: "plus-for-union", message: message.to_owned() });
            }
        }
        Ok(marked)
    }

    fn witnesses<'d>(
        &self,
        difference: &'d Difference,
        noun: &str,
        [rejects, accepts]: [&str; 2],
    ) -> Vec<(Mistake, &'d Word)> {
        let mistake = |code, word: &Word, verb, place| {
            let word = show::word(word, &self.alphabet);
            let hint =
                format!("Your {noun} {verb} a word that is {place} the language. Try it on short words.");
            Mistake::new(code, format!("Your {noun} {verb} {word}, which is {place} the language."), hint)
        };
        let missing =
            difference.missing.iter().map(|word| (mistake("missing-word", word, rejects, "in"), word));
        missing
            .chain(difference.extra.iter().map(|word| (mistake("extra-word", word, accepts, "not in"), word)))
            .collect()
    }

    pub fn mark_automaton(&self, own: &Automaton) -> Marked {
        if self.form == Form::Expression {
            return self.wrong_form(own.line, "an automaton");
        }
        self.automaton(own).unwrap_or_else(|limit| too_large(own.line, &limit))
    }

    fn automaton(&self, own: &Automaton) -> Result<Marked, TooLarge> {
        let budget = &Budget::for_student();
        let language = Dfa::minimal(&own.nfa, budget)?;
        let difference = self.difference(&language, budget)?;
        let witnesses = self.witnesses(&difference, "automaton", ["rejects", "accepts"]);
        // A search that runs out of steps has only failed to find a repair.
        let repair = witnesses
            .first()
            .and_then(|(_, word)| own.nfa.repair(&self.minimal, word, &Budget::new(200_000, 2_000)).ok()?);
        let mut share = difference.share;
        if repair.is_some() && !language.is_trivial() {
            share = share.max(Credit::of(1, self.size).share.min(ONE_SLIP));
        }
        let (mut mistakes, mut places) = (Vec::new(), Vec::new());
        for (mistake, word) in witnesses {
            let (advice, place) =
                repair.map_or((String::new(), Place::Nowhere), |repair| advice(own, repair));
            mistakes.push(
                mistake.because(run(own, word, budget)? + if places.is_empty() { &advice } else { "" }),
            );
            places.push(place);
        }
        let review = Vec::from_iter(own.doubt_about_start().filter(|_| !mistakes.is_empty()));
        if let Some((kept, (mistake, place))) = self.flaw_of_form(own, budget)? {
            share *= kept;
            mistakes.push(mistake);
            places.push(place);
        }
        let exhibits = vec![diagram::exhibit(own, &places, &[])];
        Ok(Marked { credit: Credit::share(share), mistakes, exhibits, review, ..Marked::default() })
    }

    /// With the share that it leaves. Where an automaton was shown, only progress from that one counts.
    fn flaw_of_form(&self, own: &Automaton, budget: &Budget) -> Result<Option<FlawOfForm>, TooLarge> {
        if !matches!(self.form, Form::Dfa | Form::MinimalDfa) {
            return Ok(None);
        }
        let progress =
            |left: usize, given: Option<usize>| given.map_or(1.0, |given| Credit::of(left, given).share);
        let choices = own.nfa.choices();
        if let Some(&choice) = choices.first() {
            let kept = NOT_DETERMINISTIC * progress(choices.len(), self.shown.map(|(choices, _)| choices));
            return Ok(Some((kept, form::not_deterministic(own, choice))));
        }
        let spare =
            if self.form == Form::MinimalDfa { form::spare_states(&own.nfa, budget)? } else { Vec::new() };
        let kept = NOT_MINIMAL * progress(spare.len(), self.shown.and_then(|(_, spare)| spare));
        Ok(spare.first().map(|&spare| (kept, form::not_minimal(own, spare))))
    }
}

/// The share that is left, and the mistake with its place.
type FlawOfForm = (f64, (Mistake, Place));

/// Where a word takes the student's automaton.
fn run(own: &Automaton, word: &[usize], budget: &Budget) -> Result<String, TooLarge> {
    let end = own.nfa.after(word, budget)?;
    Ok(match (end.first(), end.len()) {
        (None, _) => "It runs out of moves on that word.".to_owned(),
        (Some(&only), 1) => format!("That word ends in state {}.", own.label(only)),
        _ => format!("That word can end in the states {}.", own.set(&end)),
    })
}

fn advice(own: &Automaton, repair: Repair) -> (String, Place) {
    let (change, place) = match repair {
        Repair::Accepting(state) => {
            let not = if own.nfa.accepting.contains(&state) { "not " } else { "" };
            (format!("make state {} {not}accepting", own.label(state)), Place::State(state))
        }
        Repair::Start(state) => (format!("start in state {}", own.label(state)), Place::State(state)),
        Repair::Move { state, letter, old, new } => {
            let shown =
                |to: usize| format!("`{} -{}-> {}`", own.label(state), own.letter(letter), own.label(to));
            match (old.map(shown), new.map(shown)) {
                (Some(old), Some(new)) => (format!("replace {old} by {new}"), Place::Move(state, letter)),
                (Some(old), None) => (format!("remove {old}"), Place::Move(state, letter)),
                (None, new) => (format!("add {}", new.unwrap_or_default()), Place::State(state)),
            }
        }
    };
    (format!(" One change would mend it: {change}."), place)
}
