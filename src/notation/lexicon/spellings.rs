//! Every way to write each symbol of a grammar, in a trie.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::grammar::{Grammar, Symbol};
use crate::notation::glyphs;
use crate::notation::vocabulary::{Term, Vocabulary};

/// What one token costs. A variant costs one more, so that a symbol's own name wins a tie.
const TOKEN: u32 = 16;
/// About what the trie of a homework's grammar grows to.
const USUAL_NODES: usize = 800;

/// One thing that a spelling may stand for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Meaning {
    /// `None` is ε.
    pub symbol: Option<Symbol>,
    pub cost: u32,
    /// It must not touch a letter or a digit, or `E''` would be `E` and then `''`.
    stands_alone: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Spellings {
    edges: FxHashMap<(u32, u8), u32>,
    /// For each node, the likeliest first.
    meanings: Vec<SmallVec<[Meaning; 1]>>,
}

impl Spellings {
    pub fn new(grammar: &Grammar, vocabulary: &Vocabulary) -> Self {
        let edges = FxHashMap::with_capacity_and_hasher(USUAL_NODES, Default::default());
        let mut trie = Self { edges, meanings: vec![SmallVec::new()] };
        let own = grammar.nonterminals().map(Symbol::from).chain(grammar.terminals().map(Symbol::from));
        let symbols: Vec<_> = own.chain([grammar.goal().into()]).collect();
        // These two are how the tool itself prints ε and the end, so nothing outranks them.
        trie.add("ε", None, TOKEN, false);
        trie.add("$", Some(Symbol::END), TOKEN, false);
        for &symbol in &symbols {
            trie.add(&grammar.show(symbol), Some(symbol), TOKEN, false);
        }
        for &symbol in &symbols {
            let name = glyphs::fold(grammar.name(symbol));
            let cost = if name.contains(' ') { TOKEN * name.split(' ').count() as u32 + 1 } else { TOKEN };
            trie.add(&name, Some(symbol), cost, false);
        }
        trie.add_term(&vocabulary.epsilon, None);
        trie.add_term(&vocabulary.end, Some(Symbol::END));
        // Quotes mark a terminal, so the terminals claim them first.
        let terminals_first = grammar.terminals().map(Symbol::from).chain(symbols.iter().copied());
        for symbol in terminals_first.chain([Symbol::END]) {
            trie.add_quoted(&glyphs::fold(grammar.name(symbol)), Some(symbol));
        }
        trie.add_quoted("ε", None);
        let angles_are_free = !["<", ">"].iter().all(|sign| trie.whole(sign).is_some());
        for &symbol in &symbols {
            for variant in variants(&glyphs::fold(grammar.name(symbol)), angles_are_free) {
                trie.add(&variant, Some(symbol), TOKEN + 1, false);
            }
        }
        trie
    }

    fn add(&mut self, spelling: &str, symbol: Option<Symbol>, cost: u32, stands_alone: bool) {
        let mut node = 0;
        for byte in spelling.bytes() {
            node = *self.edges.entry((node, byte)).or_insert_with(|| {
                self.meanings.push(SmallVec::new());
                self.meanings.len() as u32 - 1
            });
        }
        let meanings = &mut self.meanings[node as usize];
        if node != 0 && meanings.iter().all(|known| known.symbol != symbol) {
            meanings.push(Meaning { symbol, cost, stands_alone });
        }
    }

    fn add_term(&mut self, term: &Term, symbol: Option<Symbol>) {
        for word in term.spellings() {
            let stands_alone = symbol.is_none() && word.is_ascii();
            let lower = word.to_ascii_lowercase();
            let mut capitalized = lower.clone();
            if let Some(initial) = capitalized.get_mut(..1) {
                initial.make_ascii_uppercase();
            }
            for spelling in [word, &lower, &capitalized, &word.to_ascii_uppercase()] {
                self.add(spelling, symbol, TOKEN + 1, stands_alone);
            }
        }
    }

    fn add_quoted(&mut self, name: &str, symbol: Option<Symbol>) {
        for (open, close) in [('\'', '\''), ('"', '"'), ('`', '`'), ('`', '\'')] {
            self.add(&format!("{open}{name}{close}"), symbol, TOKEN + 1, false);
        }
        // Typeset quotes often come out with spaces inside.
        self.add(&format!("\" {name} \""), symbol, TOKEN + 1, false);
    }

    /// The likeliest meaning of `text` as one token.
    pub fn whole(&self, text: &str) -> Option<Meaning> {
        let node = text.bytes().try_fold(0, |node, byte| self.edges.get(&(node, byte)).copied())?;
        self.meanings[node as usize].first().copied()
    }

    /// Each token that starts at byte `start`, shortest first: where it ends, and what it may mean.
    pub fn tokens_at(
        &self,
        text: &str,
        start: usize,
    ) -> impl Iterator<Item = (usize, impl Iterator<Item = Meaning>)> {
        let bytes = text.as_bytes();
        let joins = move |at: Option<usize>| {
            at.and_then(|at| bytes.get(at)).is_some_and(|&byte| byte.is_ascii_alphanumeric() || byte == b'\'')
        };
        let nodes = bytes[start..].iter().scan(0, |node, &byte| {
            *node = *self.edges.get(&(*node, byte))?;
            Some(*node)
        });
        nodes.zip(start + 1..).map(move |(node, end)| {
            let fits = move |meaning: &Meaning| {
                !(meaning.stands_alone && (joins(start.checked_sub(1)) || joins(Some(end))))
            };
            (end, self.meanings[node as usize].iter().copied().filter(fits))
        })
    }
}

/// A name with its angle brackets, subscript and primes written in each usual way.
fn variants(name: &str, angles_are_free: bool) -> Vec<String> {
    let inside = |open: char, close: char| name.strip_prefix(open)?.strip_suffix(close);
    let bare = inside('<', '>').or_else(|| inside('⟨', '⟩')).unwrap_or(name);
    if !bare.starts_with(char::is_alphabetic) {
        return signs(name).split_whitespace().map(str::to_owned).collect();
    }
    let stem = bare.trim_end_matches('\'');
    let mut variants = Vec::new();
    for primes in prime_spellings(bare.len() - stem.len()) {
        let mut names = vec![format!("{stem}{primes}")];
        if let Some((base, index)) = split_subscript(stem) {
            let numeric = index.starts_with(|c: char| c.is_ascii_digit());
            let subscripts = [format!("_{index}"), format!("_{{{index}}}"), format!("_({index})")];
            for subscript in subscripts.into_iter().chain(numeric.then(|| index.to_owned())) {
                names.push(format!("{base}{subscript}{primes}"));
                names.push(format!("{base}{primes}{subscript}"));
            }
        }
        if stem.contains(['_', '-', ' ']) {
            names.extend(["_", "-"].map(|joint| stem.replace(['_', '-', ' '], joint) + &primes));
        }
        for name in names {
            variants.push(format!("⟨{name}⟩"));
            variants.push(format!("⟨ {name} ⟩"));
            if angles_are_free {
                variants.extend([format!("<{name}>"), format!("< {name} >"), format!("<{stem}>{primes}")]);
            }
            variants.push(name);
        }
    }
    variants
}

fn prime_spellings(count: usize) -> Vec<String> {
    let primes = "'".repeat(count);
    let mut spellings = vec![primes.clone()];
    if count > 0 {
        spellings.extend([format!("^{primes}"), format!("^{{{primes}}}"), format!(" {primes}")]);
        spellings.push("`".repeat(count));
    }
    if count == 2 {
        spellings.push("\"".to_owned());
    }
    spellings
}

fn split_subscript(stem: &str) -> Option<(&str, &str)> {
    if let Some((base, index)) = stem.rsplit_once('_') {
        let index = index.trim_matches(['{', '}']);
        return (!index.is_empty()).then_some((base, index));
    }
    let base = stem.trim_end_matches(|c: char| c.is_ascii_digit());
    (base.len() < stem.len()).then(|| (base, &stem[base.len()..]))
}

/// The typeset and the typed forms of an operator.
fn signs(name: &str) -> &'static str {
    match name {
        "*" => "⋆ ★",
        "×" => "✕ ⨯",
        "<=" => "≤ ⩽",
        ">=" => "≥ ⩾",
        "!=" => "≠",
        "≤" => "<=",
        "≥" => ">=",
        "≠" => "!=",
        "->" => "→",
        "→" => "->",
        "=>" => "⇒",
        ":=" => "≔",
        "^" => "ˆ",
        "~" => "∼ ˜",
        "|" => "\\|",
        _ => "",
    }
}
