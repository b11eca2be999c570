//! Finds a witness in sentences: "M[A, b] holds two rules", "a conflict in state 4 on =".
//!
//! A sentence that gives reasons and yields no whole witness is `skipped`, so a miss costs nothing.

use super::claims::{self, Topic};
use crate::analysis::lookahead::Lookahead;
use crate::grammar::{NonterminalId, Symbol};
use crate::notation::answers::{Doubt, Read, RuleRef, VerdictAnswer};
use crate::notation::glyphs::without_remark;
use crate::notation::lexicon::{Lexicon, excerpt};
use crate::notation::passage::Line;
use crate::notation::tables::rules;
use crate::notation::vocabulary::Term;
use crate::notation::{items, label};

/// No more than this of a line is searched.
const LONGEST_LINE: usize = 2000;
/// The most words in a prefix, a right side or a string.
const LONGEST_RUN: usize = 40;
const BEFORE_LOOKAHEAD: &str = "on under upon lookahead column token terminal symbol input seeing sees";
const BEFORE_PREFIX: &str = "after prefix reading stack";
/// An `a` before any other word is the article.
const AFTER_TERMINAL: &str =
    "and or because between since in so as with the we it there at has holds contains for of when is";

fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|known| known.eq_ignore_ascii_case(word.trim_end_matches([':', ','])))
}

fn is_whole(answer: &VerdictAnswer, k: usize) -> bool {
    let has_place = answer.prefix.is_some() || answer.state.is_some() || answer.nonterminal.is_some();
    has_place && (k == 0 || !answer.lookaheads.is_empty())
        || answer.rules.len() > 1
        || answer.items.len() > 1
        || !answer.left_recursive.is_empty()
        || answer.ambiguous.is_some()
}

pub(super) fn find_witness(
    lines: &[Line],
    lexicon: &Lexicon,
    k: usize,
    topic: Option<Topic>,
    read: &mut Read<VerdictAnswer>,
) {
    let is_against = read.answer.verdict == Some(topic == Some(Topic::Ambiguous)) || topic.is_none();
    let mut listed = Vec::new();
    for line in lines.iter().filter(|line| claims::has_reasons(without_remark(&line.text))) {
        let text = super::without_bullet(&line.text);
        let mut is_used = false;
        if is_against && text.len() <= LONGEST_LINE && !is_whole(&read.answer, k) {
            let stated =
                items::read(text, line.number, lexicon, k).ok().filter(|stated| items::all_known(stated));
            listed.extend(stated.into_iter().flatten());
            let sentences: Vec<_> =
                text.split_inclusive(". ").filter(|sentence| claims::has_reasons(sentence)).collect();
            is_used = sentences.len() == 1;
            for sentence in
                sentences.into_iter().filter(|sentence| !claims::is_about_another(sentence, topic))
            {
                if !is_whole(&read.answer, k) {
                    is_used &= Sentence::new(sentence, lexicon, k).add_to(&mut read.answer, topic);
                }
            }
            is_used &= is_whole(&read.answer, k);
        }
        if !is_used {
            let message = format!(
                "`{}` may give a witness that could not be picked out; use the keys of the blank form",
                excerpt(text)
            );
            read.skipped.push(Doubt::new(line.number, message));
        }
    }
    if read.answer.items.is_empty() && !is_whole(&read.answer, k) && listed.len() > 1 {
        read.answer.items = listed;
    }
}

struct Sentence<'a> {
    text: &'a str,
    words: Vec<&'a str>,
    lexicon: &'a Lexicon,
    k: usize,
}

impl<'a> Sentence<'a> {
    fn new(text: &'a str, lexicon: &'a Lexicon, k: usize) -> Self {
        Self { text, words: text.split_whitespace().collect(), lexicon, k }
    }

    /// Says whether the sentence had only one witness to give.
    fn add_to(&self, answer: &mut VerdictAnswer, topic: Option<Topic>) -> bool {
        let lower = self.text.to_ascii_lowercase();
        let is_lr = matches!(topic, Some(Topic::Class(class)) if class.lr_method().is_some());
        let has_two = ["trees", "derivations", "ambig"].iter().any(|word| lower.contains(word));
        if has_two
            && let Some(string) = self
                .after("string sentence word input for e.g. example", |text| self.sentence(text))
                .or_else(|| self.before("has can", |text| self.sentence(text)))
        {
            answer.ambiguous = Some(string);
            return true;
        }
        if topic == Some(Topic::Ambiguous) {
            return false;
        }
        let rules = self.rules();
        let is_recursive = lower.replace('-', " ").contains("left recurs")
            && !lower.contains("no left")
            && !lower.contains("not left");
        if is_recursive && !is_lr {
            let head = |rule: &RuleRef| {
                if let RuleRef::Written(rule) = rule {
                    Some(self.lexicon.grammar().rule(*rule).head)
                } else {
                    None
                }
            };
            let named = || {
                self.before("is has", |text| self.nonterminal(text))
                    .or_else(|| self.after("in on of for at", |text| self.nonterminal(text)))
            };
            answer.left_recursive.extend(rules.first().and_then(head).or_else(named));
            return true;
        }
        if !is_lr && let Some((nonterminal, lookahead)) = self.overlap() {
            (answer.nonterminal, answer.lookaheads) = (Some(nonterminal), vec![lookahead]);
            return true;
        }
        let mut cells = self.cells(is_lr);
        if let Some((row, lookahead)) = cells.next() {
            match self.lexicon.nonterminal(row).filter(|_| !is_lr) {
                Some(nonterminal) => answer.nonterminal = Some(nonterminal),
                None => answer.state = Some(row.to_owned()),
            }
            answer.lookaheads = vec![lookahead];
            return cells.next().is_none();
        }
        self.add_place(answer, is_lr, topic.is_none());
        if !is_whole(answer, self.k) && rules.len() == 2 && !is_lr {
            answer.rules = rules;
        }
        !self.text.contains(" and ") || !answer.rules.is_empty()
    }

    fn add_place(&self, answer: &mut VerdictAnswer, is_lr: bool, is_unknown: bool) {
        if is_lr || is_unknown {
            let label = |text: &str| {
                Some(text.trim_end_matches([',', '.', ':', ';', ')']))
                    .filter(|text| label::looks_like(text))
                    .map(str::to_owned)
            };
            let explicit = || {
                self.words
                    .iter()
                    .filter(|word| word.starts_with(['I', 'q']))
                    .filter_map(|word| label(word))
                    .find(|word| label::is_explicit(word))
            };
            answer.state = answer.state.take().or_else(|| self.after("state", label)).or_else(explicit);
            answer.prefix =
                answer.prefix.take().or_else(|| self.after(BEFORE_PREFIX, |text| self.symbols(text)));
        }
        if !is_lr && answer.state.is_none() {
            let named =
                || self.after("row nonterminal non-terminal for of in at", |text| self.nonterminal(text));
            answer.nonterminal = answer
                .nonterminal
                .or_else(named)
                .or_else(|| self.before("has", |text| self.nonterminal(text)));
        }
        if answer.lookaheads.is_empty() {
            answer.lookaheads.extend(self.after(BEFORE_LOOKAHEAD, |text| self.lookahead(text)));
        }
    }

    /// The longest run of words after one of `cues` that `read` takes.
    fn after<T>(&self, cues: &str, read: impl Fn(&str) -> Option<T>) -> Option<T> {
        let starts = (1..self.words.len()).filter(|&start| is_among(self.words[start - 1], cues));
        starts.take(LONGEST_RUN).find_map(|start| self.run_from(start, &read))
    }

    fn run_from<T>(&self, start: usize, read: &impl Fn(&str) -> Option<T>) -> Option<T> {
        let words = &self.words[start..];
        let run = words
            .iter()
            .take(LONGEST_RUN)
            .take_while(|word| !is_among(word, "on and is has as at") || self.lexicon.symbol(word).is_some())
            .count();
        let is_article = |end: usize| {
            words[end - 1] == "a"
                && words.get(end).is_some_and(|next| {
                    next.len() > 1
                        && next.starts_with(char::is_alphabetic)
                        && !is_among(next, AFTER_TERMINAL)
                        && *next != "on"
                })
        };
        (1..=run).rev().filter(|&end| !is_article(end)).find_map(|end| read(&words[..end].join(" ")))
    }

    /// The longest run of words before one of `cues` that `read` takes.
    fn before<T>(&self, cues: &str, read: impl Fn(&str) -> Option<T>) -> Option<T> {
        let ends = (1..self.words.len()).filter(|&end| is_among(self.words[end], cues));
        ends.take(LONGEST_RUN).find_map(|end| {
            (end.saturating_sub(LONGEST_RUN)..end).find_map(|start| read(&self.words[start..end].join(" ")))
        })
    }

    /// Punctuation that clings to the last word is the sentence's, even where it could be a terminal.
    fn symbols(&self, text: &str) -> Option<Vec<Symbol>> {
        let clinging =
            text.strip_suffix([',', '.', ';', ':']).filter(|rest| !rest.is_empty() && !rest.ends_with(' '));
        let text = clinging.unwrap_or(text);
        self.lexicon
            .try_symbols(text)
            .or_else(|| self.lexicon.try_symbols(text.strip_suffix(')').filter(|rest| !rest.is_empty())?))
    }

    fn nonterminal(&self, text: &str) -> Option<NonterminalId> {
        if let [Symbol::Nonterminal(id)] = self.symbols(text)?[..] { Some(id) } else { None }
    }

    fn sentence(&self, text: &str) -> Option<Vec<crate::grammar::TerminalId>> {
        self.symbols(text)?.into_iter().map(Symbol::terminal).collect()
    }

    fn lookahead(&self, text: &str) -> Option<Lookahead> {
        let terminals = self.sentence(text)?;
        (1..=self.k.max(1)).contains(&terminals.len()).then(|| Lookahead::new(&terminals))
    }

    /// `FIRST(a B) ∩ FIRST(a) = {a}` or `FIRST(A) ∩ FOLLOW(A) = {a}`, where only one nonterminal can be meant.
    fn overlap(&self) -> Option<(NonterminalId, Lookahead)> {
        let (left, rest) = self.text.split_once('∩')?;
        let (right, shared) = rest.split_once('{')?;
        let words = self.lexicon.vocabulary();
        let argument = |set: &'a str, term: &Term| {
            let mut starts = set
                .char_indices()
                .filter_map(|(at, _)| term.strip_word(&set[at..])?.trim_start().strip_prefix('('));
            starts.next_back()?.trim_end_matches([' ', '=']).strip_suffix(')')
        };
        let followed =
            [left, right].into_iter().find_map(|set| self.lexicon.nonterminal(argument(set, &words.follow)?));
        let head = followed.or_else(|| {
            let bodies = [argument(left, &words.first)?, argument(right, &words.first)?];
            let has_both = |&head: &NonterminalId| {
                bodies.iter().all(|body| rules::find(self.lexicon, head, body).is_some())
            };
            let mut heads = self.lexicon.grammar().nonterminals().filter(has_both);
            heads.next().filter(|_| heads.next().is_none())
        })?;
        Some((head, self.lookahead(shared.split(['}', ',']).next()?.trim())?))
    }

    /// Each `[row, lookahead]`.
    fn cells(&self, is_lr: bool) -> impl Iterator<Item = (&'a str, Lookahead)> {
        self.text.match_indices(['[', '(']).filter_map(move |(open, _)| {
            let (row, rest) = self.text[open + 1..].split_once(',')?;
            let row = row.trim();
            let is_row = !is_lr && self.lexicon.nonterminal(row).is_some()
                || label::looks_like(row) && self.lexicon.nonterminal(row).is_none();
            let is_goto = self.text[..open].trim_end().to_ascii_lowercase().ends_with("goto");
            let mut closes = rest.match_indices([']', ')']).take(if is_row && !is_goto { 4 } else { 0 });
            Some((row, closes.find_map(|(close, _)| self.lookahead(rest[..close].trim()))?))
        })
    }

    /// The grammar's rules that the sentence writes out.
    fn rules(&self) -> Vec<RuleRef> {
        let arrow = &self.lexicon.vocabulary().arrow;
        let rule = |text: &str| {
            let text = text.trim_start_matches('(');
            let mut texts = [
                text,
                text.trim_end_matches([',', '.', ';', ':']),
                text.trim_end_matches([',', '.', ';', ':', ')']),
            ]
            .into_iter();
            texts.find_map(|text| self.lexicon.rule(text)?.ok())
        };
        let has_head = |&at: &usize| {
            let is_glued = arrow.split_once(self.words[at]).is_some_and(|(head, _)| !head.is_empty());
            is_glued || self.words.get(at + 1).is_some_and(|next| arrow.strip(next).is_some())
        };
        let found = (0..self.words.len())
            .filter(has_head)
            .take(LONGEST_RUN)
            .filter_map(|start| self.run_from(start, &rule));
        found.filter(|rule| matches!(rule, RuleRef::Written(_))).collect()
    }
}
