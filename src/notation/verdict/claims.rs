//! What prose says of the grammar: yes or no, "it is not LL(1)", "there is a conflict".

use crate::analysis::class::{Class, Family};
use crate::analysis::lookahead::MAX_K;
use crate::notation::answers::Doubt;
use crate::notation::glyphs::without_remark;
use crate::notation::passage::Line;
use crate::notation::vocabulary::Vocabulary;

/// How many words before a class are looked at for its verb.
const REACH: usize = 8;
const VERBS: &str = "is it's its are be being belongs so hence thus therefore ist es é è est 是 ⇒ ∴ ∈";
const NEGATIONS: &str =
    "not isn't isnt aren't cannot can't never neither nor non no nicht kein keine não n'est pas ne 不是 不 ∉";
/// Words that may stand between the verb and the class.
const FILLERS: &str = "a an the in to of class also indeed even still clearly obviously actually definitely certainly \
    therefore thus hence then however already valid does belong eine ein una um uma une grammar it";
const JOINERS: &str = "and or nor hence thus therefore so also even und y e et";
/// A clause with one of these asks, supposes, or speaks of another grammar.
const SUPPOSITIONS: &str = "if whether would could might may maybe perhaps unless determine decide check show prove \
    suppose assume new modified rewritten resulting equivalent make language every resolves resolve removes avoids";
/// After one of these, the class only names a method.
const NOUNS: &str = "table tables parser parsers parsing parse item items automaton state states conflict conflicts \
    condition conditions collection construction method lookahead lookaheads language";

/// What a question asks about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Topic {
    Class(Class),
    Ambiguous,
}

impl std::fmt::Display for Topic {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Class(class) => class.fmt(f),
            Self::Ambiguous => f.write_str("ambiguous"),
        }
    }
}

fn is_among(word: &str, list: &str) -> bool {
    list.split(' ').any(|known| known == word)
}

/// A yes or a no that is all of `text`, or opens it and is set off from the rest: `No, since …`.
pub(crate) fn yes_or_no(text: &str, vocabulary: &Vocabulary) -> Option<bool> {
    let text = without_remark(text).trim_start_matches([' ', '\t', '"', '\'', '*', '_', '(', '`']);
    let opens = |rest: &str| {
        let is_letter = text.len() - rest.len() == 1;
        let rest = rest.trim_start_matches(['"', '\'', '*', '_', '`', ')']).trim_end();
        let after = rest.trim_start();
        let next = after.split([' ', ',', '\'']).next().unwrap_or("").to_ascii_lowercase();
        let is_set_off = after.starts_with([',', '.', '!', ';', ':', '—', '('])
            || after.starts_with("- ")
            || after.starts_with("--");
        let goes_on = rest.starts_with(' ') && is_among(&next, "it the this because since as there");
        after.is_empty() || after == "." || !is_letter && (is_set_off || goes_on)
    };
    let says = |term: &crate::notation::vocabulary::Term| term.rests(text).any(opens);
    [(&vocabulary.yes, true), (&vocabulary.no, false)]
        .into_iter()
        .find(|(term, _)| says(term))
        .map(|(_, verdict)| verdict)
}

#[derive(Clone, Debug, PartialEq)]
enum Token {
    Word(String),
    /// Punctuation.
    Stop(char),
    /// `holds` is false for "unambiguous". `LL(k)` itself is `is_general`.
    Mention {
        topic: Topic,
        holds: bool,
        is_general: bool,
    },
}

/// The class that `text` starts with, and the rest. With no k, it has the one that was asked about.
fn class_at(text: &str, default_k: usize) -> Option<(Token, &str)> {
    let (is_strong, text) = text
        .strip_prefix("strong")
        .map_or((false, text), |rest| (true, rest.trim_start_matches("ly").trim_start_matches([' ', '-'])));
    let text = text.strip_prefix("canonical ").unwrap_or(text);
    let rest = text.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let family: Family =
        Some(&text[..text.len() - rest.len()]).filter(|name| name.len() <= 4)?.parse().ok()?;
    let family = if is_strong && family == Family::Ll { Family::StrongLl } else { family };
    let inside = rest.trim_start().strip_prefix('(').and_then(|inside| inside.split_at_checked(2));
    let (k, rest) = match inside.and_then(|(k, rest)| Some((k.strip_suffix(')')?, rest))) {
        Some(found) => found,
        None => rest.split_at(usize::from(rest.starts_with(|c: char| c.is_ascii_digit()))),
    };
    let is_general = k == "k";
    let k = if is_general { MAX_K } else { k.parse().unwrap_or(default_k) };
    Some((Token::Mention { topic: Topic::Class(Class { family, k }), holds: true, is_general }, rest))
}

fn tokens(text: &str, default_k: usize) -> Vec<Token> {
    let lower = text.to_lowercase().replace("=>", "⇒");
    let (mut rest, mut tokens) = (lower.as_str(), Vec::new());
    while let Some(c) = rest.chars().next() {
        let in_word = |c: char| c.is_alphanumeric() && c < '\u{2E80}' || c == '\'' || c == '_';
        let after = if let Some((mention, after)) = class_at(rest, default_k) {
            tokens.push(mention);
            after
        } else if in_word(c) {
            let after = rest.trim_start_matches(in_word);
            let word = &rest[..rest.len() - after.len()];
            let mention = |holds| Token::Mention { topic: Topic::Ambiguous, holds, is_general: false };
            tokens.push(match word {
                "ambiguous" | "ambigua" | "ambígua" | "mehrdeutig" => mention(true),
                "unambiguous" | "eindeutig" => mention(false),
                _ => Token::Word(word.to_owned()),
            });
            after
        } else {
            if ",.;:!?(".contains(c) {
                tokens.push(Token::Stop(c));
            } else if !c.is_ascii() && !c.is_whitespace() {
                tokens.push(Token::Word(c.to_string()));
            }
            &rest[c.len_utf8()..]
        };
        rest = after;
    }
    tokens
}

/// Whether `text` is only the name of a class.
pub(super) fn names_topic(text: &str) -> bool {
    matches!(tokens(text, 1)[..], [Token::Mention { .. }] | [Token::Mention { .. }, Token::Stop(_)])
}

/// The topics in a text that only lists some, each with false for "unambiguous".
pub(super) fn only_topics(text: &str) -> Option<Vec<(Topic, bool)>> {
    let mut topics = Vec::new();
    for token in tokens(text, 1) {
        match token {
            Token::Mention { topic, holds, .. } => topics.push((topic, holds)),
            Token::Word(word) if !is_among(&word, "and only") => return None,
            _ => {}
        }
    }
    Some(topics).filter(|topics| !topics.is_empty())
}

pub(super) fn only_topic(text: &str) -> Option<(Topic, bool)> {
    if let [topic] = only_topics(text)?[..] { Some(topic) } else { None }
}

/// Every topic that the lines say holds, or does not, with its line.
pub(super) fn all(lines: &[Line], vocabulary: &Vocabulary) -> Vec<(Topic, bool, usize)> {
    let mut said = Said::default();
    lines.iter().for_each(|line| said.add_line(line, None, vocabulary));
    said.claims
}

/// Whether `text` names some other class, and not the one that was asked about.
pub(super) fn is_about_another(text: &str, topic: Option<Topic>) -> bool {
    let Some(Topic::Class(asked)) = topic else { return false };
    let classes = tokens(text, asked.k).into_iter().filter_map(|token| match token {
        Token::Mention { topic: Topic::Class(class), .. } => Some(class),
        _ => None,
    });
    let classes: Vec<_> = classes.collect();
    !classes.is_empty() && !classes.iter().any(|&class| is_same(class, asked))
}

/// Whether `text` says anything beyond a verdict.
pub(super) fn has_reasons(text: &str) -> bool {
    let plain = "yes true false y n this that given g but answer sure grammatik gramática die la el t f";
    let is_plain =
        |word: &str| [VERBS, NEGATIONS, FILLERS, JOINERS, plain].iter().any(|list| is_among(word, list));
    tokens(text, 1).iter().any(|token| matches!(token, Token::Word(word) if !is_plain(word)))
}

fn is_same(a: Class, b: Class) -> bool {
    a.is_inside(b) && b.is_inside(a)
}

fn word_of(token: &Token) -> Option<&str> {
    if let Token::Word(word) = token { Some(word) } else { None }
}

/// Whether the words before a class say that the grammar is in it, or is not.
/// `earlier` is what was said of the class before it in the same sentence.
fn polarity(before: &[Token], earlier: Option<bool>) -> Option<bool> {
    let (mut is_negated, mut has_verb, mut turns, mut reaches_earlier) = (false, false, false, false);
    for token in before.iter().rev().take(REACH) {
        match token {
            Token::Word(word) if is_among(word, NEGATIONS) => is_negated = true,
            Token::Word(word)
                if is_among(word, "so hence thus therefore") && earlier.is_some() && !has_verb => {}
            Token::Word(word) if is_among(word, VERBS) => has_verb = true,
            Token::Word(word) if word == "but" && !has_verb => turns = true,
            Token::Word(word) if is_among(word, FILLERS) || is_among(word, JOINERS) && !has_verb => {}
            Token::Stop(',') if !has_verb && !is_negated => {}
            Token::Mention { .. } => {
                reaches_earlier = true;
                break;
            }
            _ => break,
        }
    }
    match (is_negated, has_verb) {
        (true, _) => Some(false),
        (false, true) => Some(true),
        (false, false) => earlier
            .filter(|_| reaches_earlier)
            .and_then(|earlier| if turns { (!earlier).then_some(true) } else { Some(earlier) }),
    }
}

#[derive(Default)]
struct Said {
    /// Each with its line.
    answers: Vec<(bool, usize)>,
    claims: Vec<(Topic, bool, usize)>,
    /// True for "there is no conflict".
    conflicts: Vec<(bool, usize)>,
    names_another: bool,
}

impl Said {
    fn add_line(&mut self, line: &Line, topic: Option<Topic>, vocabulary: &Vocabulary) {
        let text = without_remark(&line.text).trim();
        let text = text.strip_prefix("- ").unwrap_or(text);
        self.names_another |= is_about_another(text, topic);
        let k = if let Some(Topic::Class(class)) = topic { class.k } else { 1 };
        let mut asked = None;
        for sentence in text.split_inclusive(['?', ':', '!']).flat_map(|part| part.split_inclusive(". ")) {
            let tokens = tokens(sentence, k);
            // `LL(1)? No.` and `LL(1): no` are about that class.
            // A lone letter after other text is likelier a symbol.
            let is_letter = sentence.trim_matches([' ', '.']).len() == 1 && sentence.len() < text.len();
            match (yes_or_no(sentence, vocabulary).filter(|_| !is_letter), asked.take()) {
                (Some(answer), Some((topic, holds))) => {
                    self.claims.push((topic, answer == holds, line.number))
                }
                (Some(answer), None) if !text.starts_with("left") => self.answers.push((answer, line.number)),
                _ => {}
            }
            let mut mentions = tokens.iter().filter_map(|token| match *token {
                Token::Mention { topic, holds, .. } => Some((topic, holds)),
                _ => None,
            });
            if sentence.ends_with('?') || names_topic(sentence) {
                asked = mentions.next_back();
            } else {
                self.add_sentence(&tokens, line.number, vocabulary);
            }
        }
    }

    fn add_sentence(&mut self, tokens: &[Token], line: usize, vocabulary: &Vocabulary) {
        let (mut earlier, mut is_supposed, mut is_denied) = (None, false, false);
        for (at, token) in tokens.iter().enumerate() {
            let next = tokens.get(at + 1).and_then(word_of);
            match token {
                Token::Word(word) if is_among(word, SUPPOSITIONS) || is_denied && word == "that" => {
                    is_supposed = true
                }
                Token::Word(word)
                    if word == "after"
                        && next.is_some_and(|next| {
                            next.ends_with("ing") && !is_among(next, "reading seeing shifting")
                                || next == "left"
                        }) =>
                {
                    is_supposed = true
                }
                Token::Word(word) if is_among(word, "so hence thus therefore") => {
                    (is_supposed, is_denied) = (false, false)
                }
                Token::Word(word) if is_among(word, "no not without none never free zero doesn't don't") => {
                    is_denied = true
                }
                Token::Word(word) if is_among(word, "conflict conflicts") && !is_supposed => {
                    let after = || tokens[at + 1..].iter().take(REACH).map_while(word_of);
                    let is_denied = is_denied
                        || after().take(3).any(|word| is_among(word, "free cannot can't never not"));
                    let is_settled = after().any(|word| {
                        ["resolv", "remov", "disappear", "avoid"].iter().any(|stem| word.starts_with(stem))
                    });
                    self.conflicts.extend((!is_settled).then_some((is_denied, line)));
                }
                Token::Word(word) if is_among(word, "because since as but") => is_denied = false,
                Token::Stop(',' | ';' | ':') => is_denied = false,
                &Token::Mention { topic, holds, is_general }
                    if !is_supposed && !next.is_some_and(|next| is_among(next, NOUNS)) =>
                {
                    let ticked =
                        next.filter(|next| !next.is_ascii()).and_then(|next| yes_or_no(next, vocabulary));
                    earlier = ticked.or_else(|| polarity(&tokens[..at], earlier));
                    let claim = earlier.filter(|&is_in| !(is_general && is_in));
                    self.claims.extend(claim.map(|is_in| (topic, is_in == holds, line)));
                }
                _ => {}
            }
        }
    }
}

/// What a claim about one thing says of another. The first is true where it says it outright.
pub(super) fn bearing(claimed: Topic, holds: bool, asked: Topic) -> Option<(bool, bool)> {
    match (claimed, asked) {
        (Topic::Ambiguous, Topic::Ambiguous) => Some((true, holds)),
        (Topic::Class(claimed), Topic::Class(asked)) if is_same(claimed, asked) => Some((true, holds)),
        (Topic::Class(claimed), Topic::Class(asked)) => {
            if holds { claimed.is_inside(asked) } else { asked.is_inside(claimed) }.then_some((false, holds))
        }
        _ => holds.then_some((false, false)),
    }
}

/// The verdict that the lines give, if they give one.
pub(super) fn verdict(
    lines: &[Line],
    topic: Option<Topic>,
    vocabulary: &Vocabulary,
) -> Result<Option<bool>, Doubt> {
    if let [line] = lines
        && vocabulary.yes.is(line.text.trim()) != vocabulary.no.is(line.text.trim())
    {
        return Ok(yes_or_no(&line.text, vocabulary));
    }
    let mut said = Said::default();
    lines.iter().for_each(|line| said.add_line(line, topic, vocabulary));
    let (mut outright, mut implied) = (said.answers, Vec::new());
    let is_mixed = said.claims.iter().any(|&(other, ..)| other != said.claims[0].0);
    for &(claimed, holds, line) in &said.claims {
        match topic.map_or(Some((!is_mixed, holds)), |asked| bearing(claimed, holds, asked)) {
            Some((true, verdict)) => outright.push((verdict, line)),
            Some((false, verdict)) => implied.push((verdict, line)),
            None => {}
        }
    }
    // "Yes, there is a conflict" may answer another question than the one that was asked.
    if said.claims.is_empty() && !said.names_another && topic != Some(Topic::Ambiguous) {
        let agree = said.conflicts.iter().all(|&(free, _)| free == said.conflicts[0].0);
        if agree { &mut outright } else { &mut implied }.extend(said.conflicts);
    }
    let deciding = if outright.is_empty() { implied } else { outright };
    let Some(&(verdict, _)) = deciding.first() else { return Ok(None) };
    match deciding.iter().find(|&&(other, _)| other != verdict) {
        Some(&(_, line)) => Err(Doubt::new(
            line,
            "the answer seems to say both yes and no; give one as `answer: yes` or `answer: no`",
        )),
        None => Ok(Some(verdict)),
    }
}
