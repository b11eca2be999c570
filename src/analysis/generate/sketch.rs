//! A grammar in the making, with a character for each symbol, and the edits that it grows by.

use fastrand::Rng;

use crate::grammar::{Draft, DraftRule, Grammar, Word};

/// `S` is the start. No `I`, since states are named so.
const NONTERMINALS: &str = "SABCDFGHJKLMNPQRTUVWXYZ";
/// No `e`, `r` or `s`, which stand for ε, reduce and shift.
const LETTERS: &str = "abcdfghjkmnpqtuvwxyz";
const SEPARATORS: &str = "+;*=:";
const BRACKETS: [[char; 2]; 2] = [['(', ')'], ['[', ']']];
const MAX_BODY: usize = 4;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Sketch {
    rules: Vec<(char, Vec<char>)>,
    /// A start with long bodies may keep them.
    max_body: usize,
}

impl Sketch {
    /// Reads `S aA; A b; A`.
    pub fn parse(text: &str) -> Self {
        let rule = |rule: &str| {
            let mut symbols = rule.chars().filter(|c| !c.is_whitespace());
            Some((symbols.next()?, symbols.collect::<Vec<_>>()))
        };
        let rules: Vec<_> = text.split(';').filter_map(rule).collect();
        Self { max_body: rules.iter().map(|(_, body)| body.len()).fold(MAX_BODY, usize::max), rules }
    }

    pub fn size(&self) -> usize {
        self.rules.len()
    }

    pub fn build(&self) -> Option<Grammar> {
        let rule = |(head, body): &(char, Vec<char>)| DraftRule {
            head: head.to_string(),
            body: body.iter().map(|&symbol| Word::plain(symbol)).collect(),
            precedence: None,
            line: 1,
        };
        let rules = self.rules.iter().map(rule).collect();
        Draft { rules, start: Some("S".to_owned()), ..Draft::default() }.build().ok()
    }

    /// No rule twice, no long body, no rule that derives just its head, and few enough terminals for a table.
    pub fn is_tidy(&self) -> bool {
        let is_fine = |(index, rule @ (head, body)): (usize, &(char, Vec<char>))| {
            body.len() <= self.max_body && *body != [*head] && !self.rules[..index].contains(rule)
        };
        self.rules.iter().enumerate().all(is_fine)
            && self.used(|c| !c.is_uppercase()).len() <= 5 + self.size() / 3
    }

    /// Whether some nonterminal leads back to itself, so that the language is infinite.
    pub fn is_recursive(&self) -> bool {
        let mut rules: Vec<_> = self.rules.iter().collect();
        // Rules that use no remaining head are peeled off. A loop is what stays.
        loop {
            let heads: Vec<_> = rules.iter().map(|(head, _)| *head).collect();
            rules.retain(|(_, body)| body.iter().any(|symbol| heads.contains(symbol)));
            if rules.len() == heads.len() {
                return !rules.is_empty();
            }
        }
    }

    /// The distinct symbols of a sort, in the order in which they first stand.
    fn used(&self, is_wanted: impl Fn(char) -> bool) -> Vec<char> {
        let mut found = Vec::new();
        for &symbol in self.rules.iter().flat_map(|(head, body)| [head].into_iter().chain(body)) {
            found.extend(Some(symbol).filter(|symbol| is_wanted(*symbol) && !found.contains(symbol)));
        }
        found
    }

    fn unused(&self, pool: &str) -> Option<char> {
        let used = self.used(|c| pool.contains(c));
        pool.chars().find(|c| !used.contains(c))
    }

    fn letter(&self, random: &mut Rng) -> char {
        let fresh = self.unused(LETTERS).filter(|_| random.bool());
        fresh.or_else(|| random.choice(self.used(char::is_lowercase))).unwrap_or('a')
    }

    fn nonterminal(&self, random: &mut Rng) -> char {
        random.choice(self.used(char::is_uppercase)).unwrap_or('S')
    }

    /// A letter in some body, as the indices of its rule and of its place.
    fn letter_place(&self, random: &mut Rng) -> Option<(usize, usize)> {
        let places = self.rules.iter().enumerate().flat_map(|(rule, (_, body))| {
            (0..body.len()).filter(|&place| body[place].is_lowercase()).map(move |place| (rule, place))
        });
        random.choice(places.collect::<Vec<_>>())
    }

    /// With a further alternative, or with a letter turned into a list, an option, a nesting or a choice.
    pub fn grown(&self, random: &mut Rng) -> Self {
        let mut next = self.clone();
        let (letter, other) = (self.letter(random), self.nonterminal(random));
        let separator = random.choice(SEPARATORS.chars().collect::<Vec<_>>()).unwrap_or('+');
        let [open, close] = BRACKETS[random.usize(..4) / 3];
        let place = self.letter_place(random).zip(self.unused(NONTERMINALS)).filter(|_| random.u8(..5) < 3);
        let Some(((rule, place), new)) = place else {
            let head = self.nonterminal(random);
            let bodies = [
                vec![open, other, close],
                vec![letter, head],
                vec![head, separator, other],
                vec![letter, other],
                vec![letter],
            ];
            next.rules.extend(random.choice(bodies).map(|body| (head, body)));
            return next;
        };
        let old = std::mem::replace(&mut next.rules[rule].1[place], new);
        let idioms = [
            vec![vec![new, separator, old], vec![old]],
            vec![vec![old, separator, new], vec![old]],
            vec![vec![old, new], vec![]],
            vec![vec![old], vec![]],
            vec![vec![open, new, close], vec![old]],
            vec![vec![open, other, close], vec![old]],
            vec![vec![letter, new], vec![old]],
            vec![vec![old, letter]],
        ];
        next.rules.extend(random.choice(idioms).into_iter().flatten().map(|body| (new, body)));
        next
    }

    /// With one symbol added, dropped or replaced. Brackets and separators stay as their idiom has them.
    pub fn reshaped(&self, random: &mut Rng) -> Self {
        let mut next = self.clone();
        let symbol = if random.u8(..3) == 0 { self.nonterminal(random) } else { self.letter(random) };
        match (random.u8(..4), self.letter_place(random)) {
            (0, Some((rule, place))) => _ = next.rules[rule].1.remove(place),
            (1 | 2, Some((rule, place))) => next.rules[rule].1[place] = symbol,
            _ => {
                let body = &mut next.rules[random.usize(..self.size())].1;
                body.insert(random.usize(..=body.len()), symbol);
            }
        }
        next
    }

    /// With the rules grouped by head, ε last, and the symbols named in the order in which they first stand.
    pub fn tidied(mut self, random: &mut Rng) -> Self {
        random.shuffle(&mut self.rules);
        let mut heads = vec!['S'];
        let mut rules: Vec<(char, Vec<char>)> = Vec::new();
        for index in 0.. {
            let Some(&head) = heads.get(index) else { break };
            let first = rules.len();
            rules.extend(self.rules.iter().filter(|(own, _)| *own == head).cloned());
            rules[first..].sort_by_key(|(_, body)| body.is_empty());
            for &symbol in rules[first..].iter().flat_map(|(_, body)| body) {
                heads.extend(Some(symbol).filter(|symbol| symbol.is_uppercase() && !heads.contains(symbol)));
            }
        }
        self.rules = rules;
        let letters = self.used(char::is_lowercase);
        let names: Vec<_> = heads
            .into_iter()
            .zip(NONTERMINALS.chars())
            .chain(letters.into_iter().zip(LETTERS.chars()))
            .collect();
        for symbol in self.rules.iter_mut().flat_map(|(head, body)| [head].into_iter().chain(body)) {
            *symbol = names.iter().find(|(old, _)| old == symbol).map_or(*symbol, |&(_, new)| new);
        }
        self
    }
}
