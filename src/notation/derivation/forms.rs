//! Derivations as sentential forms, joined by arrows or one to a line, or as lists of rules.

use super::remarks::{self, written_rule};
use super::{Attempt, Form, LONGEST, MOST_ATTEMPTS, after_caption, is_caption};
use crate::grammar::Symbol;
use crate::notation::answers::{Doubt, Read, RuleRef};
use crate::notation::glyphs::without_remark;
use crate::notation::lexicon::{Lexicon, Unknown};
use crate::notation::numbering;
use crate::notation::passage::{Line, Passage};
use crate::notation::tables::rules::bracketed;

/// Longest first.
const STEP_ARROWS: [&str; 12] =
    ["=lm=>", "=rm=>", "=lm>", "=rm>", "=l=>", "=r=>", "==>", "=*>", "=>", "⇒", "⇐", "⊢"];
const RULE_ARROWS: [&str; 4] = ["-->", "->", "→", "—>"];

/// Whatever cannot be read is `skipped`: it matters only if the rest is not a right answer.
pub(crate) fn read(passage: &Passage, lexicon: &Lexicon) -> Read<Vec<Attempt>> {
    let lines = passage.flattened();
    let own: Vec<_> = STEP_ARROWS.into_iter().filter(|arrow| !lexicon.is_terminal(arrow)).collect();
    let has_own_arrow =
        lines.iter().any(|line| own.iter().any(|arrow| without_remark(&line.text).contains(arrow)));
    let single = RULE_ARROWS.into_iter().filter(|arrow| !lexicon.is_terminal(arrow));
    let arrows = if has_own_arrow { own } else { single.collect() };
    let mut reader =
        Reader { lexicon, arrows, has_own_arrow, chains: Vec::new(), is_open: false, read: Read::default() };
    match rule_lists(&lines, lexicon) {
        Some(lists) => reader.read.answer = lists.into_iter().map(Attempt::Rules).collect(),
        None => lines.iter().for_each(|line| reader.add_line(line)),
    }
    reader.finish()
}

fn plain(line: &Line) -> &str {
    without_remark(&line.text).trim()
}

/// An answer that holds nothing but rules or their numbers. A line of several is a list of its own.
fn rule_lists(lines: &[Line], lexicon: &Lexicon) -> Option<Vec<Vec<(RuleRef, usize)>>> {
    let one = |text: &str| {
        let written = written_rule(text, lexicon).filter(|rule| matches!(rule, RuleRef::Written(_)));
        written.or_else(|| numbering::number(text).map(RuleRef::Number))
    };
    let several = |text: &str| -> Option<Vec<RuleRef>> {
        let text = bracketed(text).unwrap_or(text);
        let cut =
            |signs: &[char]| text.split(signs).filter(|part| !part.trim().is_empty()).map(one).collect();
        one(text).map(|rule| vec![rule]).or_else(|| cut(&[',', ';'])).or_else(|| cut(&[',', ' ', '\t']))
    };
    let mut lists = vec![Vec::new()];
    for line in lines.iter().filter(|line| !plain(line).is_empty()) {
        let text = plain(line);
        let rules = several(text).or_else(|| several(text.strip_prefix("- ")?));
        let is_captioned = rules.is_none();
        let rules =
            rules.or_else(|| several(after_caption(text)?)).or_else(|| is_caption(text).then(Vec::new))?;
        if rules.is_empty() && (text.contains('>') || text.contains(['⇒', '→'])) {
            return None;
        }
        let is_whole = rules.len() > 1 && !text.ends_with(',');
        lists.extend(is_captioned.then(Vec::new));
        lists.last_mut()?.extend(rules.into_iter().map(|rule| (rule, line.number)));
        lists.extend(is_whole.then(Vec::new));
    }
    lists.retain(|list| !list.is_empty());
    Some(lists).filter(|lists| !lists.is_empty())
}

struct Reader<'a> {
    lexicon: &'a Lexicon,
    arrows: Vec<&'static str>,
    has_own_arrow: bool,
    chains: Vec<Vec<Form>>,
    /// Whether the next form may go on from the last chain.
    is_open: bool,
    read: Read<Vec<Attempt>>,
}

impl Reader<'_> {
    fn segments<'t>(&self, text: &'t str) -> Vec<&'t str> {
        // In `a ε b = a b`, the sign only tidies the form.
        let equals = (!self.lexicon.is_terminal("=")).then_some(&"=");
        let (mut segments, mut from) = (Vec::new(), 0);
        for (at, piece) in self.lexicon.pieces(text) {
            let mut arrows = self.arrows.iter().chain(equals);
            if let Some(arrow) = arrows.find(|arrow| at >= from && text[at..].starts_with(**arrow))
                && piece.len() <= arrow.len()
            {
                segments.push(&text[from..at]);
                from = at + arrow.len();
            }
        }
        segments.push(&text[from..]);
        segments
    }

    fn form(&self, text: &str, follows_arrow: bool) -> Result<Vec<Symbol>, Unknown> {
        let lexicon = self.lexicon;
        let whole = |text: &str| {
            let unpunctuated =
                || lexicon.try_symbols(text.trim_end().strip_suffix(['.', ',', ';', '✓', '∎'])?);
            lexicon.try_symbols(text).or_else(unpunctuated)
        };
        let bare = if follows_arrow {
            remarks::untagged(text)
        } else {
            let unnumbered = numbering::leading_number(text).map(|(_, rest)| rest);
            let unstepped = || text.strip_prefix("- ").or_else(|| after_caption(text));
            unnumbered.filter(|rest| whole(rest).is_some()).or_else(unstepped)
        };
        // A tag hard against its arrow is one even where its letters are symbols too.
        let is_tag = follows_arrow && ["lm ", "rm ", "* "].iter().any(|tag| text.starts_with(tag));
        let is_numbered =
            !follows_arrow && text.split_once(". ").is_some_and(|(step, _)| step.parse::<u32>().is_ok());
        let mut texts = [Some(text), bare];
        if is_tag || is_numbered && !lexicon.is_terminal(".") {
            texts.reverse();
        }
        let found = texts.into_iter().flatten().find_map(whole);
        let mut symbols = found.map_or_else(|| lexicon.symbols(text), Ok)?;
        symbols.pop_if(|last| *last == Symbol::END);
        Ok(symbols)
    }

    fn add_line(&mut self, line: &Line) {
        let text = remarks::stripped(plain(line), self.lexicon, self.has_own_arrow);
        let segments = self.segments(&text);
        let is_blank = |index: usize, text: &str| {
            let text = text.trim();
            let is_number = || numbering::number(text).is_some() || text == "-" || text.ends_with(':');
            text.is_empty()
                || index == 0 && segments.len() > 1 && is_number() && self.lexicon.try_symbols(text).is_none()
        };
        let given = segments.iter().enumerate().filter(|&(index, text)| !is_blank(index, text));
        let forms: Result<Vec<_>, _> = given.map(|(index, text)| self.form(text, index > 0)).collect();
        let goes_on = is_blank(0, segments[0]);
        match forms {
            Ok(forms) => self.add_forms(forms, goes_on, line.number),
            Err(_) if segments.len() == 1 && is_caption(&text) => self.is_open = false,
            Err(_) if segments.len() == 1 && self.has_own_arrow && self.lexicon.rule(&text).is_some() => {}
            Err(unknown) => {
                // A script's list of forms.
                let listed =
                    text.strip_prefix('[').and_then(|list| list.strip_suffix(']')).and_then(|list| {
                        list.split(", ").map(|form| self.lexicon.try_symbols(form)).collect::<Option<_>>()
                    });
                match listed {
                    Some(forms) => self.add_forms(forms, false, line.number),
                    None => self.read.skipped.push(Doubt::new(line.number, unknown.to_string())),
                }
            }
        }
    }

    fn add_forms(&mut self, mut forms: Vec<Vec<Symbol>>, goes_on: bool, line: usize) {
        let grammar = self.lexicon.grammar();
        let last = self.chains.last().and_then(|chain| chain.last()).map(|form| &form.symbols);
        let is_unfinished = last.is_some_and(|form| form.iter().any(|symbol| symbol.nonterminal().is_some()));
        let is_start =
            |form: &Vec<Symbol>| *form == [grammar.start().into()] || *form == [grammar.goal().into()];
        let restarts = !goes_on && forms.first().is_some_and(is_start) && last != forms.first();
        if restarts && self.is_open && is_unfinished && forms.len() == 2 {
            // Some write `S ⇒ form` on every line.
            forms.remove(0);
        } else if !forms.is_empty()
            && (last.is_none() || !goes_on && !self.is_open || restarts && !self.ends_reduction(&forms))
        {
            self.chains.push(Vec::new());
        }
        self.is_open |= !forms.is_empty();
        if let Some(chain) = self.chains.last_mut() {
            chain.extend(forms.into_iter().map(|symbols| Form { symbols, line }));
        }
    }

    /// Whether a lone start symbol completes a chain that was written from the word upwards.
    fn ends_reduction(&self, forms: &[Vec<Symbol>]) -> bool {
        let is_word = |form: &Form| form.symbols.iter().all(|symbol| symbol.terminal().is_some());
        let chain = self.chains.last().map_or(&[][..], Vec::as_slice);
        forms.len() == 1 && chain.first().is_some_and(is_word) && !chain.last().is_some_and(is_word)
    }

    fn finish(mut self) -> Read<Vec<Attempt>> {
        let grammar = self.lexicon.grammar();
        let (start, goal) = ([Symbol::from(grammar.start())], [Symbol::from(grammar.goal())]);
        for mut chain in self.chains {
            let is_root = |form: &Form| form.symbols == start || form.symbols == goal;
            if chain.last().is_some_and(is_root) && !chain.first().is_some_and(is_root) {
                chain.reverse();
            }
            let line = chain.first().map_or(0, |form| form.line);
            chain.retain(|form| form.symbols != goal);
            chain.insert(0, Form { symbols: start.to_vec(), line });
            chain.dedup_by(|next, before| next.symbols == before.symbols);
            if chain.len() > LONGEST || chain.iter().any(|form| form.symbols.len() > LONGEST) {
                self.read.skipped.push(Doubt::new(
                    line,
                    format!("this derivation is past the limit of {LONGEST} steps or symbols"),
                ));
            } else if chain.len() > 1 {
                self.read.answer.push(Attempt::Forms(chain));
            }
        }
        // Copied rules look like short derivations, so the longest are kept.
        if self.read.answer.len() > MOST_ATTEMPTS {
            self.read.answer.sort_by_key(|attempt| std::cmp::Reverse(attempt.length()));
            self.read.answer.truncate(MOST_ATTEMPTS);
        }
        self.read
    }
}

impl Attempt {
    fn length(&self) -> usize {
        match self {
            Self::Forms(forms) => forms.len(),
            Self::Rules(rules) => rules.len(),
            Self::Tree(nodes) => nodes.len(),
        }
    }
}
