//! The finite automata in an answer, from its tables and its lists.

use super::draft::Draft;
use super::list::{self, Statement};
use super::mention::Mention;
use super::{Context, SIGNS, mentions, table};
use crate::analysis::regular::Nfa;
use crate::notation::answers::{Doubt, Read};
use crate::notation::glyphs::{fold, without_remark};
use crate::notation::lexicon::excerpt;
use crate::notation::markup::{self, Format, Hints};
use crate::notation::passage::{Block, Grid, Line, Passage, Row};
use crate::notation::vocabulary::Vocabulary;
use crate::notation::{aligned, label};

const MOST_CHARACTERS: usize = 60_000;
const MOST_LINES: usize = 2_000;
const MOST_AUTOMATA: usize = 10;
const TITLES: &str = "dfa nfa automaton minimal minimised minimized answer result solution";
const CAPTIONS: &str = "transition transitions table δ delta closure closures subsets working";

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct State {
    pub label: String,
    pub line: usize,
    /// The names of the states that it is said to be made of.
    pub subset: Option<Vec<String>>,
    /// Whether it has a row, a move or a definition, and is not only pointed at.
    pub is_given: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Automaton {
    pub nfa: Nfa,
    pub alphabet: Vec<char>,
    pub states: Vec<State>,
    /// No start state was marked, so the first state was taken.
    pub is_start_assumed: bool,
    pub line: usize,
}

impl Automaton {
    /// Asks which state is the start, unless it was marked or has a name that says so.
    pub fn doubt_about_start(&self) -> Option<Doubt> {
        let first = &self.states[*self.nfa.starts.first()?].label;
        let is_usual = ["0", "A", "S", "start"].contains(&label::key(first).as_str());
        let cause = "no start state is marked; put `->` before it, or add a line such as `start: q0`";
        (self.is_start_assumed && !is_usual).then(|| Doubt::new(self.line, cause))
    }
}

/// The automata in the order written, and the lines that are part of none.
#[derive(Clone, Debug, Default)]
pub(crate) struct Automata {
    pub all: Vec<Automaton>,
    pub other_lines: Vec<Line>,
}

impl Automata {
    /// Doubts about the other lines, for an answer that should be an automaton: the unread and the skipped.
    pub fn doubts(lines: &[Line]) -> (Vec<Doubt>, Vec<Doubt>) {
        let doubt = |line: &Line| {
            let cause = "could not be read; write a move as `q0 -a-> q1`, or give a table";
            Doubt::new(line.number, format!("`{}` {cause}", excerpt(&line.text)))
        };
        let is_move = |line: &&Line| list::has_arrow(&line.text) && line.text.split_whitespace().count() < 7;
        let lines = lines.iter().filter(|line| !super::formulas::is_plain_prose(&line.text));
        (
            lines.clone().filter(is_move).map(doubt).collect(),
            lines.filter(|line| !is_move(line)).map(doubt).collect(),
        )
    }
}

/// Where there is no automaton, every line is another line. The doubts about marks are the last automaton's.
pub(crate) fn read_automata(passage: &Passage, context: Context) -> Read<Automata> {
    let lines = passage.flattened();
    if lines.len() > MOST_LINES || lines.iter().map(|line| line.text.len()).sum::<usize>() > MOST_CHARACTERS {
        let cause =
            format!("this is past the limit of {MOST_LINES} lines or {MOST_CHARACTERS} bytes; shorten it");
        return Read { unread: vec![Doubt::new(passage.first_line(), cause)], ..Read::default() };
    }
    let parts = parts(passage);
    let mut reader =
        Reader { context, drafts: Vec::new(), draft: Draft::default(), source: None, read: Read::default() };
    for run in parts.chunk_by(|one, next| matches!((one, next), (Part::Line(_), Part::Line(_)))) {
        match run {
            [Part::Grid(grid)] => reader.grid(grid),
            _ => reader.lines(&run.iter().filter_map(Part::line).collect::<Vec<_>>()),
        }
    }
    let mut read = reader.finish();
    if read.answer.all.is_empty() {
        let is_header = |grid: &Grid| {
            table::read(grid, context, &mut Vec::new()).is_some() && grid.rows[0].cell(0) == "state"
        };
        let all = parts.iter().flat_map(|part| match part {
            Part::Grid(grid) if is_header(grid) => Vec::new(),
            Part::Grid(grid) => grid.rows.iter().map(as_line).collect(),
            _ => Vec::from_iter(part.line().cloned()),
        });
        read.answer.other_lines = all.collect();
    }
    read
}

/// An author's automaton. The error says what is wrong and what to do.
pub(crate) fn read_given(
    text: &str,
    alphabet: Option<&[char]>,
    vocabulary: &Vocabulary,
) -> Result<Automaton, String> {
    let symbols = SIGNS.map(str::to_owned);
    let reduced = markup::reduce(text, Format::Markdown, &Hints { symbols: &symbols, vocabulary });
    let mut read = read_automata(&reduced.passage, Context { alphabet, epsilon: &vocabulary.epsilon });
    let (unread, skipped) = Automata::doubts(&read.answer.other_lines);
    let automaton = read.answer.all.pop().filter(|_| read.answer.all.is_empty());
    let start = automaton.as_ref().and_then(Automaton::doubt_about_start);
    let doubts = [reduced.doubts, read.unread, unread, skipped, read.skipped];
    match doubts.into_iter().flatten().chain(start).next() {
        Some(doubt) => Err(format!("line {} of the automaton: {}", doubt.line, doubt.message)),
        None => automaton
            .ok_or_else(|| "give one automaton, as a table or as moves such as `q0 -a-> q1`".to_owned()),
    }
}

enum Part {
    Line(Line),
    Grid(Grid),
    Gap,
}

impl Part {
    fn line(&self) -> Option<&Line> {
        if let Self::Line(line) = self { Some(line) } else { None }
    }
}

/// The bars between the cells may have been an expression's.
fn as_line(row: &Row) -> Line {
    Line::new(row.line, row.cells.join("|"))
}

/// Folded lines and grids. Markup ends a table at a row that opens with an arrow, so such rows are put back.
fn parts(passage: &Passage) -> Vec<Part> {
    let mut parts = Vec::new();
    for block in &passage.blocks {
        let rows = match block {
            Block::Grid(grid) => grid.rows.clone(),
            Block::Line(line) | Block::Heading(line) => {
                let line = Line::new(line.number, without_remark(&fold(&line.text)));
                let is_row = line.text.contains(" | ")
                    && (line.text.contains("  ")
                        || matches!(parts.last(), Some(Part::Grid(_)))
                        || mentions(&line.text, "state δ"));
                if aligned::is_rule(&line) {
                    continue;
                } else if !is_row || line.text.contains(['(', ':']) {
                    parts.push(if line.text.trim().is_empty() { Part::Gap } else { Part::Line(line) });
                    continue;
                }
                let cells = line.text.trim().trim_matches('|').split('|');
                vec![Row { line: line.number, cells: cells.map(str::to_owned).collect() }]
            }
        };
        let plain = |cell: &String| without_remark(&fold(cell)).trim().to_owned();
        let rows =
            rows.iter().map(|row| Row { line: row.line, cells: row.cells.iter().map(plain).collect() });
        match parts.last_mut() {
            Some(Part::Grid(above)) if continues(above, block) => above.rows.extend(rows),
            _ => parts.push(Part::Grid(Grid { rows: rows.collect() })),
        }
    }
    parts
}

fn continues(above: &Grid, block: &Block) -> bool {
    let most = if above.rows.len() == 1 { 2 } else { 1 };
    let gap = above.rows.last().and_then(|row| block.line_number().checked_sub(row.line));
    gap.is_some_and(|gap| (1..=most).contains(&gap))
}

struct Reader<'a> {
    context: Context<'a>,
    /// Those before the one being read.
    drafts: Vec<Draft>,
    draft: Draft,
    source: Option<Mention>,
    read: Read<Automata>,
}

impl Reader<'_> {
    fn next_automaton(&mut self) {
        if self.draft.has_body() {
            self.drafts.push(std::mem::take(&mut self.draft));
        }
    }

    fn grid(&mut self, grid: &Grid) {
        let Some(mut table) = table::read(grid, self.context, &mut self.read.unread) else {
            let line = |row: &Row| Line::new(row.line, row.cells.join("  "));
            for row in grid.rows.iter().filter(|row| !row.is_blank()) {
                if !self.statements(&line(row), None) {
                    self.read.answer.other_lines.push(as_line(row));
                }
            }
            return;
        };
        // Moves that come with definitions are the working for this table.
        if table.has_body() && (!self.draft.rows.is_empty() || self.draft.definitions.is_empty()) {
            self.next_automaton();
        }
        self.draft.rows.append(&mut table.rows);
        self.draft.moves.append(&mut table.moves);
        self.draft.definitions.append(&mut table.definitions);
    }

    fn lines(&mut self, mut lines: &[&Line]) {
        while let Some(line) = lines.first() {
            let mut length = 1;
            let text = line.text.trim();
            let is_caption = text.split_whitespace().count() < 8
                && !text.trim_end_matches(':').contains([':', '=', '>', '→', '*', '|']);
            let is_role =
                mentions(text, "start initial accept accepting final") && mentions(text, "state states");
            if let Some((grid, taken)) = table::spaced(lines, self.context) {
                length = taken;
                match grid {
                    Ok(grid) => self.grid(&grid),
                    Err(doubt) => self.read.unread.push(doubt),
                }
            } else if is_caption && !is_role && mentions(text, TITLES) && is_title(text) {
                self.next_automaton();
            } else if is_caption && mentions(text, CAPTIONS) && is_title(text) {
                self.source = None;
            } else if text.ends_with(':')
                && lines.get(1).is_some_and(|next| self.statements(line, Some(next)))
            {
                length = 2;
            } else if !self.statements(line, None) {
                self.read.answer.other_lines.push((*line).clone());
            }
            lines = &lines[length..];
        }
    }

    /// Takes in a line if it can be read. With `value`, only a line such as `accept:` whose list stands there.
    fn statements(&mut self, line: &Line, value: Option<&Line>) -> bool {
        let read = |text: &str| list::read(text, line.number, self.source.as_ref(), self.context);
        let text = format!("{} {}", line.text, value.map_or("", |value| &value.text));
        let Some(statements) = read(&text) else { return false };
        let is_list = |value: &Line| {
            !value.text.contains(':') && !value.text.trim().contains("  ") && read(&value.text).is_none()
        };
        if value.is_some_and(|value| !matches!(statements[..], [Statement::Role { .. }]) || !is_list(value)) {
            return false;
        }
        for statement in statements {
            match statement {
                Statement::Move(step) => {
                    self.source = Some(step.from.clone());
                    self.draft.moves.push(step);
                }
                Statement::Role { list, .. } if list.is_empty() => {}
                Statement::Role { is_start, is_accepting, list } => {
                    if is_start && !self.draft.starts.is_empty() {
                        self.next_automaton();
                    }
                    self.draft.starts.extend(is_start.then(|| (list.clone(), line.number)));
                    self.draft.accepting.extend(is_accepting.then_some((list, line.number)));
                }
                Statement::Definition(state) => self.draft.definitions.push((state, line.number)),
                Statement::Source(state) => self.source = Some(state),
                Statement::Aside => {}
            }
        }
        true
    }

    fn finish(mut self) -> Read<Automata> {
        let mut last = std::mem::take(&mut self.draft);
        if !last.has_body() {
            match self.drafts.last_mut() {
                Some(earlier) => {
                    earlier.starts.append(&mut last.starts);
                    earlier.accepting.append(&mut last.accepting);
                    earlier.definitions.append(&mut last.definitions);
                }
                // An automaton may have no move at all.
                None => last.rows.extend(
                    last.starts.iter().filter_map(|(name, line)| Some((Mention::parse(name)?, *line))),
                ),
            }
        }
        // `a b a` by itself is an expression.
        let is_real = |draft: &Draft| {
            !draft.rows.is_empty() || draft.moves.len() + draft.starts.len() + draft.accepting.len() > 1
        };
        self.drafts.extend(last.has_body().then_some(last));
        let surplus = self.drafts.len().saturating_sub(MOST_AUTOMATA);
        let mut doubts = (Vec::new(), Vec::new());
        for draft in self.drafts.into_iter().skip(surplus).filter(is_real) {
            let own = draft.finish(self.context);
            self.read.answer.all.extend(own.answer);
            self.read.skipped.append(&mut doubts.0);
            doubts = (own.unread, own.skipped);
        }
        self.read.unread.append(&mut doubts.0);
        self.read.skipped.append(&mut doubts.1);
        self.read
    }
}

/// Only words, so that it states nothing about a state.
fn is_title(text: &str) -> bool {
    text.ends_with(':')
        || text.split_whitespace().all(|word| word.len() > 1 && !word.contains(char::is_numeric))
}
