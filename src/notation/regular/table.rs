//! An automaton as a table, with a row or a column for each state.

use rustc_hash::FxHashMap;

use super::draft::{Draft, Move};
use super::mention::{ACCEPT_WORDS, Mention, START_WORDS, is_in, letters, split};
use super::{Context, mentions, words_of};
use crate::notation::aligned::{self, Cut};
use crate::notation::answers::Doubt;
use crate::notation::lexicon::excerpt;
use crate::notation::passage::{Grid, Line, Row};

const CORNERS: &str = "state states δ delta q dfa nfa input symbol subset name";
const SUBSET_WORDS: &str = "subset subsets set nfa dfa name state states";
const REMARK_WORDS: &str = "closure eclose meaning comment comments note notes remark description marked";

#[derive(Clone, Debug, PartialEq, Eq)]
enum Column {
    /// The state's name, its subset or its marks.
    Label,
    Letters(Vec<Option<char>>),
    Start,
    Accepting,
    Remark,
}

/// `a`, `on a` or `δ(q, a)`.
fn heading_letters(heading: &str, context: Context) -> Option<Vec<Option<char>>> {
    letters(heading, context).or_else(|| {
        let is_led = mentions(heading, "on input δ delta move dtran next") && !mentions(heading, "state");
        let last = heading.trim_end_matches([')', ']']).rsplit([' ', ',', '(', '=']).next()?;
        letters(last, context).filter(|_| is_led)
    })
}

/// `None` if the row is no header. `width` is that of the rows below, which have a label where it has none.
fn columns(header: &Row, width: usize, context: Context) -> Option<Vec<Column>> {
    let lacks_corner = header.cells.len() + 1 == width && heading_letters(header.cell(0), context).is_some();
    let mut columns = vec![Column::Label];
    for heading in header.cells.iter().skip(usize::from(!lacks_corner)) {
        let is_before_letters = !columns.iter().any(|column| matches!(column, Column::Letters(_)));
        columns.push(match heading_letters(heading, context) {
            Some(letters) if columns.contains(&Column::Letters(letters.clone())) => return None,
            Some(letters) => Column::Letters(letters),
            None if mentions(heading, ACCEPT_WORDS) || heading == "F" => Column::Accepting,
            None if mentions(heading, START_WORDS) => Column::Start,
            None if mentions(heading, REMARK_WORDS)
                && !(is_before_letters && mentions(heading, "subset set")) =>
            {
                Column::Remark
            }
            None if heading.is_empty() || mentions(heading, SUBSET_WORDS) => Column::Label,
            None => return None,
        });
    }
    columns.iter().any(|column| matches!(column, Column::Letters(_))).then_some(columns)
}

/// What a grid says about an automaton, or `None` if it has the shape of no table of one.
pub(super) fn read(grid: &Grid, context: Context, unread: &mut Vec<Doubt>) -> Option<Draft> {
    let is_titled = |row: &Row| row.cells.iter().any(|cell| words_of(cell).any(|word| word.len() > 3));
    let by_rows = |grid: &Grid, unread: &mut Vec<Doubt>| {
        // A title such as "Input" may span the letters, in a row above them.
        let (at, columns) = grid.rows.iter().take(2).enumerate().find_map(|(at, row)| {
            let width = grid.rows.get(at + 1).map_or(0, |below| below.cells.len());
            Some((at, columns(row, width, context).filter(|_| at == 0 || is_titled(&grid.rows[0]))?))
        })?;
        let mut draft = Draft::default();
        let mut seen = FxHashMap::default();
        for row in grid.rows[at + 1..].iter().filter(|row| !row.is_blank()) {
            let label: Vec<_> = row
                .cells
                .iter()
                .zip(&columns)
                .filter(|(_, column)| **column == Column::Label)
                .map(|(cell, _)| cell)
                .collect();
            if seen.insert(label, &row.cells).is_some_and(|earlier| *earlier != row.cells) {
                unread.push(Doubt::new(row.line, "this state has two different rows; join them"));
            }
            unread.extend(add_row(&mut draft, row, &columns).err().map(|cell| {
                let cause =
                    format!("`{}` could not be read in this table; write a state or a set", excerpt(&cell));
                Doubt::new(row.line, cause)
            }));
        }
        Some(draft)
    };
    // With states and letters both named 0 and 1, only the marks tell which way the table lies.
    let is_marked = |cell: &String| Mention::parse(cell).is_some_and(|own| own.is_start && !own.is_nothing());
    let lies_across = grid.rows.first()?.cells.iter().skip(1).any(is_marked);
    let upright = if lies_across { None } else { triples(grid, context).or_else(|| by_rows(grid, unread)) };
    upright.or_else(|| definitions(grid)).or_else(|| by_rows(&grid.transposed(), unread))
}

/// The error is the text that could not be read.
fn add_row(draft: &mut Draft, row: &Row, columns: &[Column]) -> Result<(), String> {
    if let Some(stray) = row.cells.iter().skip(columns.len()).find(|cell| !cell.is_empty()) {
        return Err(stray.clone());
    }
    let cells = || columns.iter().enumerate().map(|(at, column)| (column, row.cell(at)));
    let label: Vec<_> =
        cells().filter(|(column, _)| **column == Column::Label).map(|(_, cell)| cell).collect();
    // A subset in a column of its own needs no braces.
    let braced = |cell: &&str| match Mention::parse(cell) {
        Some(Mention { name: None, set: Some(set), .. })
            if set.len() > 1 && !cell.contains(['{', '[']) && label.len() > 1 =>
        {
            format!("{{{cell}}}")
        }
        _ => (*cell).to_owned(),
    };
    let label = label.iter().map(braced).collect::<Vec<_>>().join(" = ");
    let mut state = Mention::parse(&label).ok_or(label)?;
    for (column, cell) in cells() {
        let is_ticked = || match cell {
            _ if is_in(cell, "yes y true t x 1 * ✓ ✔ → ->")
                || mentions(cell, "accept accepting final start") =>
            {
                Ok(!mentions(cell, "not non"))
            }
            _ if cell.is_empty() || is_in(cell, "no n false 0 - — ✗ reject") => Ok(false),
            _ => Err(cell.to_owned()),
        };
        match column {
            Column::Start => state.is_start |= is_ticked()?,
            Column::Accepting => state.is_accepting |= is_ticked()?,
            Column::Label | Column::Letters(_) | Column::Remark => {}
        }
    }
    for (column, cell) in cells() {
        let Column::Letters(letters) = column else { continue };
        // An arrow in a cell points at the target, and marks nothing.
        let to = Mention { is_start: false, ..Mention::parse(cell).ok_or(cell)? };
        draft.moves.push(Move {
            from: state.clone(),
            letters: letters.clone(),
            to,
            line: row.line,
            is_working: false,
        });
    }
    draft.rows.push((state, row.line));
    Ok(())
}

/// A row for each move, under headings such as `from`, `symbol` and `to`.
fn triples(grid: &Grid, context: Context) -> Option<Draft> {
    let (header, rows) = grid.rows.split_first().filter(|_| grid.width() == 3)?;
    let is_symbols =
        |at: &usize| mentions(header.cell(*at), "symbol input letter on read label char character");
    let label = (1..3).find(is_symbols).filter(|_| heading_letters(header.cell(1), context).is_none())?;
    let step = |row: &Row| {
        let (from, to) = (Mention::parse(row.cell(0))?, Mention::parse(row.cell(3 - label))?);
        let letters = letters(row.cell(label), context).filter(|_| !from.is_nothing())?;
        Some(Move { from, letters, to, line: row.line, is_working: false })
    };
    Some(Draft { moves: rows.iter().map(step).collect::<Option<_>>()?, ..Draft::default() })
}

/// A row for each state, with its name and its subset.
fn definitions(grid: &Grid) -> Option<Draft> {
    let (header, rows) = grid.rows.split_first().filter(|_| grid.width() == 2)?;
    let definition = |row: &Row| {
        let mention = Mention::parse(&row.cells.join(" = "))?;
        (mention.name.is_some() && mention.set.is_some()).then_some((mention, row.line))
    };
    let is_headed = header.cells.iter().all(|cell| mentions(cell, SUBSET_WORDS));
    let definitions = rows.iter().map(definition).collect::<Option<_>>().filter(|_| is_headed)?;
    Some(Draft { definitions, ..Draft::default() })
}

/// The words of a row, with each mark and `= {…}` joined to its state.
fn cells(text: &str) -> Vec<String> {
    let (mut cells, mut is_open) = (Vec::<String>::new(), false);
    for word in split(text, char::is_whitespace) {
        let is_mark = word.chars().all(|c| "->→⇒*=".contains(c)) && !word.chars().all(|c| c == '-');
        match cells.last_mut().filter(|_| is_open || word == "=") {
            Some(last) => last.push_str(word),
            None => cells.push(word.to_owned()),
        }
        is_open = is_mark || word.ends_with(',');
    }
    cells
}

/// The table that spaces hold together at the top of `lines`, and how many lines it takes.
pub(super) fn spaced(lines: &[&Line], context: Context) -> Option<(Result<Grid, Doubt>, usize)> {
    let (header, below) = lines.split_first()?;
    let mut headings = cells(&header.text);
    if headings.iter().filter(|heading| heading_letters(heading, context).is_none()).count() > 1 {
        headings =
            aligned::spans(&header.text, Cut::Phrases).iter().map(|span| span.text.to_owned()).collect();
    }
    let has_corner = mentions(headings.first()?, CORNERS) && headings.len() > 1;
    if header.text.contains(": ") || !(has_corner || heading_letters(&headings[0], context).is_some()) {
        return None;
    }
    if !has_corner {
        let indent = |line: &Line| line.text.len() - line.text.trim_start().len();
        let first = below.first()?;
        if cells(&first.text).len() != headings.len() + 1 && indent(header) <= indent(first) + 2 {
            return None;
        }
        headings.insert(0, String::new());
    }
    let width = headings.len();
    let mut grid = Grid { rows: vec![Row { line: header.number, cells: headings }] };
    columns(&grid.rows[0], width, context)?;
    let is_row = |line: &&&Line| {
        let cells = cells(&line.text);
        (1..=width + 1).contains(&cells.len())
            && !line.text.contains(':')
            && !mentions(&line.text, "is are")
            && (cells.len() > 1 || !line.text.contains('='))
            && cells.iter().all(|cell| Mention::parse(cell).is_some())
    };
    let rows: Vec<_> = below.iter().take_while(is_row).copied().collect();
    grid.rows.extend(rows.iter().map(|line| Row { line: line.number, cells: cells(&line.text) }));
    if grid.rows.iter().all(|row| row.cells.len() == width) {
        return (!rows.is_empty()).then_some((Ok(grid), 1 + rows.len()));
    }
    // Only their places tell which cells are blank.
    Some((aligned::under(header, &rows, Cut::Phrases), 1 + rows.len()))
}
