//! Grammars, the steps by which students rewrite them, and slips. A symbol is one letter, a nonterminal a capital.

use fastrand::Rng;

pub const START: u8 = b'S';
const MAX_RULES: usize = 40;

/// Each word is a head and its body: expressions, statements, nested data, declarations, and long sentences.
const COURSE_GRAMMARS: [&str; 7] = [
    "SSpT SSmT ST TTtF TF FlSr Fi Fn",
    "SSpS SStS SlSr Si",
    "SicS SicSeS SwcS SbLd Sa LLsS LS",
    "SoMc SlEr Sv M MP PkdS PPskdS E EL LS LSsL",
    "STilAr Ti TTs A AL LTicL LTi",
    "SpisDbLed DDviktm Dviktm LLmA LA AigE EEaF EF Fi FlEr",
    "SSbT ST TTF TF FFs FlSr Fa",
];

type Body = Vec<u8>;

#[derive(Clone, PartialEq)]
pub struct Grammar(pub Vec<(u8, Body)>);

pub fn is_nonterminal(symbol: u8) -> bool {
    symbol.is_ascii_uppercase()
}

impl Grammar {
    /// A third are from a course, and the rest are random.
    pub fn given(random: &mut Rng) -> Self {
        if random.usize(..3) == 0 {
            let rules = COURSE_GRAMMARS[random.usize(..COURSE_GRAMMARS.len())].split(' ').map(str::as_bytes);
            return Self(rules.map(|rule| (rule[0], rule[1..].to_vec())).collect());
        }
        loop {
            let (heads, terminals) = (&b"SABCD"[..random.usize(2..=5)], &b"abcde"[..random.usize(2..=5)]);
            let mut grammar = Self(Vec::new());
            for &head in heads {
                for _ in 0..random.usize(1..=3) {
                    let length = [0, 1, 1, 2, 2, 3, 3, 4][random.usize(..8)];
                    let symbol = |_| {
                        let pool = if random.usize(..5) < 3 { terminals } else { heads };
                        pool[random.usize(..pool.len())]
                    };
                    let mut body: Body = (0..length).map(symbol).collect();
                    if length > 1 && random.usize(..5) == 0 {
                        body[0] = head;
                    }
                    grammar.0.push((head, body));
                }
            }
            if grammar.0.len() > 3 && grammar.reduced() == grammar {
                return grammar;
            }
        }
    }

    pub fn text(&self) -> String {
        let line = |(head, body): &(u8, Body)| {
            let symbols: String = body.iter().flat_map(|&symbol| [' ', symbol.into()]).collect();
            format!("  {} ->{}\n", char::from(*head), if body.is_empty() { " ε" } else { &symbols })
        };
        self.0.iter().map(line).collect()
    }

    pub fn bodies(&self, head: u8) -> Vec<Body> {
        self.0.iter().filter(|rule| rule.0 == head).map(|rule| rule.1.clone()).collect()
    }

    /// Without useless or repeated rules, the start symbol's first.
    fn reduced(&self) -> Self {
        let (mut productive, mut reached) = (Vec::new(), vec![START]);
        let is_whole = |body: &Body, known: &[u8]| {
            body.iter().all(|symbol| !is_nonterminal(*symbol) || known.contains(symbol))
        };
        while let Some((head, _)) =
            self.0.iter().find(|(head, body)| !productive.contains(head) && is_whole(body, &productive))
        {
            productive.push(*head);
        }
        let mut rules = Vec::new();
        while let Some(rule) = self.0.iter().find(|rule| {
            reached.contains(&rule.0) && is_whole(&rule.1, &productive) && !rules.contains(*rule)
        }) {
            reached.extend(&rule.1);
            rules.push(rule.clone());
        }
        rules.sort_by_key(|rule| (rule.0 != START, rule.0));
        Self(rules)
    }

    /// After two to six steps that each change the rules and keep the language.
    pub fn rewritten(&self, random: &mut Rng) -> Self {
        let mut grammar = self.clone();
        let mut steps = random.usize(2..=6);
        for _ in 0..1_000 {
            let next = grammar.step(random).map(|next| next.reduced());
            if let Some(next) = next.filter(|next| steps > 0 && *next != grammar && next.0.len() <= MAX_RULES)
            {
                (grammar, steps) = (next, steps - 1);
            }
        }
        grammar
    }

    fn step(&self, random: &mut Rng) -> Option<Self> {
        let (head, body) = random.choice(&self.0)?.clone();
        let fresh = (b'A'..=b'Z').find(|&name| self.bodies(name).is_empty())?;
        let place = random.usize(..body.len().max(1));
        let mut rules = self.0.clone();
        let mut replace = |old: &[Body], new: Vec<Body>, fresh_bodies: Vec<Body>| {
            rules.retain(|rule| rule.0 != head || !old.contains(&rule.1));
            rules.extend(
                new.into_iter()
                    .map(|body| (head, body))
                    .chain(fresh_bodies.into_iter().map(|body| (fresh, body))),
            );
        };
        let all = self.bodies(head);
        let then_fresh = |body: &[u8]| [body, &[fresh]].concat();
        match random.usize(..12) {
            // Left-recursion removal, with an ε-rule or without.
            choice @ 0..4 => {
                let (loops, exits): (Vec<_>, Vec<_>) =
                    all.iter().partition(|body| body.first() == Some(&head));
                loops.first()?;
                let mut new: Vec<_> = exits.iter().map(|body| then_fresh(body)).collect();
                let mut tails: Vec<_> = loops.iter().map(|body| then_fresh(&body[1..])).collect();
                if choice == 0 {
                    new.extend(exits.into_iter().cloned());
                    tails.extend(loops.iter().map(|body| body[1..].to_vec()));
                } else {
                    tails.push(Vec::new());
                }
                replace(&all, new, tails);
            }
            // Left factoring.
            4..7 => {
                let prefix = body.get(..=place)?;
                let group: Vec<_> = all.into_iter().filter(|other| other.starts_with(prefix)).collect();
                group.get(1)?;
                replace(
                    &group,
                    vec![then_fresh(prefix)],
                    group.iter().map(|body| body[prefix.len()..].to_vec()).collect(),
                );
            }
            // Substitution, which also removes a unit rule.
            7..9 => {
                let inner = self.bodies(*body.get(place).filter(|&&symbol| is_nonterminal(symbol))?);
                let new = inner.iter().map(|inner| [&body[..place], inner, &body[place + 1..]].concat());
                replace(std::slice::from_ref(&body), new.collect(), Vec::new());
            }
            // A new nonterminal for part of a body, as on the way to Chomsky normal form.
            9 => {
                let end = (place + random.usize(1..=2)).min(body.len());
                let new = [&body[..place], &[fresh], &body[end..]].concat();
                replace(std::slice::from_ref(&body), vec![new], vec![body[place..end].to_vec()]);
            }
            // `A → A x b | b` turned round, to `A → b x A | b`.
            10 => {
                let exit = all.iter().find(|other| **other != body).filter(|_| all.len() == 2)?;
                let between = body.strip_prefix(&[head])?.strip_suffix(&exit[..])?;
                replace(std::slice::from_ref(&body), vec![[exit, between, &[head]].concat()], Vec::new());
            }
            _ => return (body.is_empty() && head != START).then(|| self.without_epsilon_rule(head)),
        }
        Some(Self(rules))
    }

    /// Each use of `head` becomes optional. An ε-rule that comes back for `head` itself is not needed.
    fn without_epsilon_rule(&self, head: u8) -> Self {
        let mut rules = self.0.clone();
        let mut done = 0;
        while let Some((owner, body)) = rules.get(done).cloned() {
            for place in (0..body.len()).filter(|&place| body[place] == head) {
                let shorter = (owner, [&body[..place], &body[place + 1..]].concat());
                if !rules.contains(&shorter) {
                    rules.push(shorter);
                }
            }
            done += 1;
        }
        rules.retain(|rule| *rule != (head, Vec::new()));
        Self(rules)
    }

    /// With one rule lost, or one symbol of one rule lost, added, changed or moved.
    pub fn spoiled(&self, random: &mut Rng) -> Self {
        let symbols: Vec<_> = self.0.iter().flat_map(|rule| rule.1.iter().copied().chain([rule.0])).collect();
        loop {
            let mut rules = self.0.clone();
            let (index, symbol) = (random.usize(..rules.len()), symbols[random.usize(..symbols.len())]);
            let body = &mut rules[index].1;
            let place = random.usize(..=body.len());
            match random.usize(..5) {
                0 if place < body.len() => _ = body.remove(place),
                1 if place < body.len() => body[place] = symbol,
                2 if place + 1 < body.len() => body.swap(place, place + 1),
                3 => body.insert(place, symbol),
                4 => _ = rules.remove(index),
                _ => {}
            }
            let spoiled = Self(rules).reduced();
            if spoiled != *self && !spoiled.0.is_empty() {
                return spoiled;
            }
        }
    }
}
