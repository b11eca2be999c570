//! Tells the rules in an answer from the prose and the working around them.

use crate::notation::glyphs;
use crate::notation::grammar::layout;
use crate::notation::passage::{Block, Grid, Line, Passage, Row};
use crate::notation::vocabulary::Vocabulary;

/// In bytes. A longer line is left whole, for the reader of rules to take or refuse.
const MAX_SCANNED: usize = 2_000;
/// What textbooks call the parts of a rule when they speak of any rule.
const SCHEMATIC: [char; 3] = ['α', 'β', 'γ'];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Rule,
    Prose,
    Blank,
}

pub(super) struct Sorter<'a> {
    vocabulary: &'a Vocabulary,
    /// The terminals and nonterminals that the question gives.
    symbols: Vec<&'a str>,
    lines: Vec<(Role, Line)>,
    /// The arrow that rules are written with, where there is a choice.
    style: Style,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    /// `→`, so that `⇒` is a derivation.
    Single,
    Double,
    /// `:` or `=`.
    Plain(char),
}

fn is_double(arrow: &str) -> bool {
    matches!(arrow, "⇒" | "=>" | "==>")
}

impl<'a> Sorter<'a> {
    /// Every line of the passage, with its role. A label before a rule becomes a line of its own.
    pub fn sort(passage: &Passage, symbols: Vec<&'a str>, vocabulary: &'a Vocabulary) -> Vec<(Role, Line)> {
        let mut sorter = Self { vocabulary, symbols, lines: Vec::new(), style: Style::Single };
        let mut lines: Vec<_> = passage.blocks.iter().flat_map(|block| sorter.lines_of(block)).collect();
        sorter.respell(&mut lines);
        for style in [Style::Single, Style::Double, Style::Plain('='), Style::Plain(':')] {
            (sorter.style, sorter.lines) = (style, Vec::new());
            for (index, line) in lines.iter().enumerate() {
                sorter.add(line, lines.get(index + 1));
            }
            if sorter.lines.iter().any(|(role, _)| *role == Role::Rule) {
                break;
            }
        }
        sorter.lines
    }

    fn lines_of(&self, block: &Block) -> Vec<Line> {
        let mut lines = match block {
            Block::Line(line) | Block::Heading(line) => vec![line.clone()],
            Block::Grid(grid) => self.lines_in(grid),
        };
        lines.iter_mut().for_each(|line| line.text = glyphs::fold(line.text.trim()).into_owned());
        lines
    }

    /// Typists put a slash for the bar and a backquote for the prime, which is clear where neither is a terminal.
    fn respell(&self, lines: &mut [Line]) {
        let is_free =
            |sign| !self.symbols.is_empty() && !self.symbols.iter().any(|symbol| symbol.contains(sign));
        let slash_is_bar = is_free('/') && is_free('|') && lines.iter().all(|line| !line.text.contains('|'));
        for line in lines.iter_mut().filter(|line| line.text.contains(['`', '/'])) {
            let text = &line.text;
            let is_prime =
                |(at, _): (usize, &str)| text[..at].ends_with(|c: char| c.is_uppercase() || c == '`');
            if is_free('`') && text.match_indices('`').all(is_prime) {
                line.text = text.replace('`', "'");
            }
            if slash_is_bar && !line.text.contains("/*") && self.opening(&line.text).is_some() {
                line.text = glyphs::without_remark(&line.text).replace('/', "|");
            }
        }
    }

    fn lines_in(&self, grid: &Grid) -> Vec<Line> {
        let is_rule = |cell: &str| self.opening(&glyphs::fold(cell)).is_some();
        let (head, rest) =
            grid.rows.split_first().map_or((&[][..], &[][..]), |(head, rest)| (&head.cells[..], rest));
        let is_parse_table = head.len() > 2
            && head[1..]
                .iter()
                .all(|cell| self.symbols.contains(&cell.trim()) || self.vocabulary.end.is(cell.trim()));
        if is_parse_table && rest.iter().all(|row| !is_rule(&row.cells.join(" "))) {
            return Vec::new();
        }
        let mut columns: Vec<_> = grid
            .rows
            .iter()
            .flat_map(|row| (0..row.cells.len()).filter(|&column| is_rule(row.cell(column))))
            .collect();
        columns.sort_unstable();
        columns.dedup();
        let has_titles = !head.iter().any(|cell| is_rule(cell));
        if columns.len() > 1 && has_titles {
            // "Before" and "after" stand side by side.
            let cells = columns
                .iter()
                .flat_map(|&column| grid.rows.iter().map(move |row| (row.line, row.cell(column))));
            let lines =
                cells.flat_map(|(number, cell)| cell.lines().map(move |text| Line::new(number, text)));
            return lines.collect();
        }
        let texts = grid.rows.iter().map(|row| (row.line, self.joined(row)));
        texts
            .flat_map(|(number, text)| text.lines().map(|text| Line::new(number, text)).collect::<Vec<_>>())
            .collect()
    }

    /// A rule may be spread over cells. Cells after a whole rule are alternatives that a bar cut off.
    fn joined(&self, row: &Row) -> String {
        let mut text = String::new();
        for cell in row.cells.iter().take(MAX_SCANNED).map(|cell| cell.trim()).filter(|cell| !cell.is_empty())
        {
            let has_body =
                self.opening(&text).is_some_and(|(_, body)| !body.is_empty() && !body.ends_with('|'));
            let is_apart = self.opening(cell).is_some() || cell.starts_with('|') || self.is_number(cell);
            text.push_str(match (has_body, is_apart) {
                (true, false) if self.is_remark(cell, 1) => " // ",
                (true, false) => " | ",
                _ => "  ",
            });
            text.push_str(cell);
        }
        text
    }

    fn is_number(&self, cell: &str) -> bool {
        cell.starts_with('(') && cell.trim_matches(['(', ')']).parse::<u32>().is_ok()
    }

    /// The head and the body of the rule that `text` opens in the style at hand.
    fn opening(&self, text: &str) -> Option<(String, String)> {
        let is_plain = matches!(self.style, Style::Plain(_));
        let mut production = layout::opening(text.trim(), is_plain, self.vocabulary)?;
        let fits = match self.style {
            Style::Single => !is_double(&production.arrow),
            Style::Double => true,
            // `Answer: …` and `Note: …` are labels.
            Style::Plain(arrow) => {
                production.arrow.starts_with(arrow)
                    && (!is_label(&production.head) || self.symbols.contains(&production.head.as_str()))
            }
        };
        fits.then(|| (production.head, production.stretches.swap_remove(0).text))
    }

    fn add(&mut self, line: &Line, next: Option<&Line>) {
        let mut text = glyphs::without_remark(&line.text);
        if text.is_empty() {
            let role = if line.text.is_empty() { Role::Blank } else { Role::Prose };
            return self.lines.push((role, line.clone()));
        }
        let mut opened = self.opening(text);
        if opened.is_none()
            && let Some((at, _)) =
                text.match_indices(':').take(3).find(|&(at, _)| self.opening(&text[at + 1..]).is_some())
        {
            self.lines.push((Role::Prose, Line::new(line.number, &text[..at])));
            text = text[at + 1..].trim();
            opened = self.opening(text);
        }
        if let Some((head, bodies)) =
            opened.as_ref().and_then(|(head, body)| Some((head, self.listed(body)?)))
        {
            return self.lines.push((Role::Rule, Line::new(line.number, format!("{head}: {bodies}"))));
        }
        let is_rule = match opened {
            Some((head, body)) => {
                !self.is_working(self.without_aside(&body)) && !self.is_sentence(&head, &body)
            }
            None => self.continues(text) || next.is_some_and(|next| self.heads(text, &next.text)),
        };
        self.lines.push(match is_rule {
            true => (Role::Rule, Line::new(line.number, self.without_aside(text))),
            false => (Role::Prose, Line::new(line.number, text)),
        });
    }

    /// The alternatives of a script's `S: [a S, b]`, where the list's signs are no terminals.
    fn listed(&self, body: &str) -> Option<String> {
        let is_clear =
            !self.symbols.is_empty() && !self.symbols.iter().any(|symbol| symbol.contains(['[', ']', ',']));
        let inner = body
            .strip_prefix('[')?
            .strip_suffix(']')
            .filter(|_| is_clear && self.style == Style::Plain(':'))?;
        Some(inner.split(',').map(|body| body.trim().trim_matches('"')).collect::<Vec<_>>().join(" | "))
    }

    /// Whether `text` is a head that stands alone above its arrow.
    fn heads(&self, text: &str, next: &str) -> bool {
        self.opening(&format!("{text} {next}")).is_some() && self.opening(next).is_none()
    }

    fn continues(&self, text: &str) -> bool {
        let mut earlier = self.lines.iter().rev().take(3).filter(|(role, _)| *role != Role::Blank);
        let Some((Role::Rule, before)) = earlier.next() else { return false };
        let unnumbered = text.trim_start_matches(|c: char| c.is_ascii_digit() || "(). ".contains(c));
        let starts_with_arrow = self.vocabulary.arrow.strip_word(unnumbered).is_some()
            && (self.style == Style::Double || !unnumbered.starts_with(['⇒', '=']));
        let is_open =
            before.text.ends_with('|') || self.opening(&before.text).is_some_and(|(_, body)| body.is_empty());
        unnumbered.starts_with('|')
            || text == ";"
            || starts_with_arrow
            || matches!(self.style, Style::Plain(arrow) if text.starts_with(arrow))
            || is_open && !text.ends_with(':') && !self.is_remark(text, 2)
    }

    /// The general scheme `A → Aα | β`, or a sentence that starts with a rule.
    fn is_working(&self, body: &str) -> bool {
        let is_foreign = |letter| !self.symbols.iter().any(|symbol| symbol.contains(letter));
        let is_schematic = body.chars().any(|letter| SCHEMATIC.contains(&letter) && is_foreign(letter));
        let mut words = body.split(|c: char| !c.is_alphanumeric());
        let is_verb = |word: &str| {
            ["becomes", "is", "has", "gives", "was", "contains"].contains(&word)
                && !self.symbols.contains(&word)
        };
        !self.symbols.is_empty() && (is_schematic || words.any(is_verb))
    }

    /// A note on how ε is spelt, or a rule quoted in a script that has no spaces between its words.
    fn is_sentence(&self, head: &str, body: &str) -> bool {
        let has_words = |text: &str| {
            text.chars()
                .any(|c| ('一'..='鿿').contains(&c) && !self.symbols.iter().any(|symbol| symbol.contains(c)))
        };
        let is_legend = self.vocabulary.epsilon.is(head) && !head.starts_with(char::is_uppercase);
        !self.symbols.is_empty()
            && !self.symbols.contains(&head)
            && (is_legend && self.is_remark(body, 1)
                || has_words(head) && head.ends_with(|c: char| c.is_ascii()) && has_words(body))
    }

    /// Whether the text has at least `count` words of plain language.
    fn is_remark(&self, text: &str, count: usize) -> bool {
        let is_plain = |word: &&str| {
            word.len() > 2
                && word.chars().all(char::is_lowercase)
                && !self.vocabulary.epsilon.is(word)
                && !self
                    .symbols
                    .iter()
                    .any(|symbol| word.starts_with(symbol) && word.ends_with(symbol) || symbol.contains(word))
                && !word.chars().all(|letter| self.symbols.iter().any(|symbol| symbol.chars().eq([letter])))
        };
        text.split(|c: char| !c.is_alphanumeric()).filter(is_plain).count() >= count
    }

    /// The text before an aside such as `(new)` or `# the tail`, whose sign is no terminal.
    fn without_aside<'t>(&self, text: &'t str) -> &'t str {
        if text.len() > MAX_SCANNED || self.symbols.is_empty() {
            return text;
        }
        let starts_aside = |&(at, _): &(usize, &str)| {
            let aside = &text[at + 1..];
            let signs = ["(", "[", "#", "--", "/*", "<-", "←", "%", "—"];
            signs.iter().find(|sign| aside.starts_with(**sign)).is_some_and(|sign| {
                let is_terminal = sign.chars().all(|c| self.symbols.iter().any(|symbol| symbol.contains(c)));
                let is_whole = !matches!(*sign, "(" | "[") || aside.find([')', ']']) == Some(aside.len() - 1);
                is_whole
                    && !aside.contains('|')
                    && !aside.starts_with("%prec")
                    && self.is_remark(aside, 1 + usize::from(is_terminal))
            })
        };
        text.match_indices([' ', '\t']).find(starts_aside).map_or(text, |(at, _)| text[..at].trim_end())
    }
}

fn is_label(head: &str) -> bool {
    ["answer", "note", "grammar", "rules", "solution", "result", "start"]
        .contains(&head.to_lowercase().as_str())
}
