//! Random tables in random styles, whole and damaged.

use fastrand::Rng;

use super::{lexicon, ll, lr, passage};
use crate::notation::{ll_table, lr_table, verdict};

const ROUNDS: usize = 50;
const RULES: &str = "E -> E + T | T\nT -> ( L ) | id | ε\nL -> L , E | E";
const BODIES: [(&str, &str); 7] =
    [("E", "E + T"), ("E", "T"), ("T", "( L )"), ("T", "id"), ("T", "ε"), ("L", "L , E"), ("L", "E")];
const TERMINALS: [&str; 6] = ["+", "(", ")", "id", ",", "$"];
const NONTERMINALS: [&str; 3] = ["E", "T", "L"];

/// A table as text, with the reading that the tests' notation gives it.
struct Sample {
    grid: Vec<Vec<String>>,
    reading: String,
}

fn pick<'a>(random: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[random.usize(..choices.len())]
}

fn spell_rule(form: &str, rule: usize) -> String {
    let (head, body) = BODIES[rule];
    form.replace('%', &(rule + 1).to_string())
        .replace('@', head)
        .replace('&', body)
        .replace('~', &body.replace(' ', ""))
}

fn header(random: &mut Rng, corner: &[&str], symbols: &[&str]) -> Vec<String> {
    let mut header: Vec<_> = symbols.iter().map(|&symbol| symbol.to_owned()).collect();
    random.shuffle(&mut header);
    header.insert(0, pick(random, corner).to_owned());
    header
}

fn ll_sample(random: &mut Rng) -> Sample {
    let (form, joiner) = (
        pick(random, &["%", "(%)", "@ -> &", "@→~", "%: @ ::= &"]),
        pick(random, &[", ", " / ", "; ", " or "]),
    );
    let (blank, mut cells) = (pick(random, &["", "", "-", "error"]), Vec::new());
    let mut grid = vec![header(random, &["", "M", "Nonterminal"], &TERMINALS)];
    for head in NONTERMINALS {
        let mut row = vec![head.to_owned()];
        for (at, column) in grid[0][1..].iter().enumerate() {
            let own = (0..BODIES.len()).filter(|&rule| BODIES[rule].0 == head);
            let rules: Vec<_> = own.filter(|_| at == 0 || random.u8(..4) == 0).collect();
            let spell = |form, joiner| {
                rules.iter().map(|&rule| spell_rule(form, rule)).collect::<Vec<_>>().join(joiner)
            };
            row.push(if rules.is_empty() { blank.to_owned() } else { spell(form, joiner) });
            cells.extend(
                (!rules.is_empty())
                    .then(|| format!("{head},{}={}", column.replace(',', "','"), spell("%", "+"))),
            );
        }
        grid.push(row);
    }
    cells.sort();
    Sample { grid, reading: cells.join(" ") }
}

fn lr_sample(random: &mut Rng) -> Sample {
    let mut names: Vec<_> = (0..random.usize(3..13)).collect();
    random.shuffle(&mut names);
    let [label, shift, goto, reduce, joiner, blank] = [
        &["%", "I%", "(%)", "q_%"][..],
        &["s%", "S%", "shift %", "s_%", "s(%)"],
        &["%", "g%", "I%", "goto %"],
        &["r%", "R(%)", "reduce %", "@ -> &", "reduce @→~", "r% (@ -> &)"],
        &["/", ", ", " ; ", " or "],
        &["", "", "-"],
    ]
    .map(|choices| pick(random, choices));
    let state = |form: &str, state: usize| form.replace('%', &names[state].to_string());
    let mut grid = vec![header(random, &["", "State"], &[&TERMINALS[..], &NONTERMINALS].concat())];
    let mut rows = Vec::new();
    for own in 0..names.len() {
        let (mut row, mut cells) = (vec![state(label, own)], Vec::new());
        for column in &grid[0][1..] {
            let (is_goto, mut moves) = (NONTERMINALS.contains(&column.as_str()), Vec::new());
            let (target, rule) = (random.usize(..names.len()), random.usize(..BODIES.len()));
            if !is_goto && random.u8(..4) == 0 {
                moves.push((spell_rule(reduce, rule), format!("r{}", rule + 1)));
            }
            if random.u8(..4) == 0 || column == "id" {
                moves.push((state(if is_goto { goto } else { shift }, target), format!("s{target}")));
            }
            let (written, read): (Vec<_>, Vec<_>) = moves.into_iter().unzip();
            row.push(if read.is_empty() { blank.to_owned() } else { written.join(joiner) });
            cells.extend(
                (!read.is_empty()).then(|| format!("{}={}", column.replace(',', "','"), read.join("+"))),
            );
        }
        cells.sort();
        rows.push(cells.join(" "));
        grid.push(row);
    }
    Sample { grid, reading: rows.join("; ") }
}

fn piped(grid: &[Vec<String>]) -> String {
    grid.iter().map(|row| format!("| {} |\n", row.join(" | "))).collect()
}

fn laid_out(grid: &[Vec<String>], random: &mut Rng) -> String {
    let width = grid[0].len();
    let columns = |range: std::ops::Range<usize>| -> Vec<_> {
        grid.iter().map(|row| [&row[..1], &row[range.clone()]].concat()).collect()
    };
    let cells = |row: &'_ Vec<String>| -> Vec<_> {
        grid[0].iter().cloned().zip(row.clone()).skip(1).filter(|(_, cell)| !cell.is_empty()).collect()
    };
    let each_row = |line: &dyn Fn(&str, &str, &str) -> String, title: &dyn Fn(&str) -> String| {
        let lines = |row: &Vec<String>| {
            title(&row[0])
                + &cells(row).iter().map(|(column, cell)| line(&row[0], column, cell)).collect::<String>()
        };
        grid[1..].iter().map(lines).collect()
    };
    match random.u8(..6) {
        0 => piped(grid),
        1 => piped(
            &(0..width)
                .map(|column| grid.iter().map(|row| row[column].clone()).collect())
                .collect::<Vec<_>>(),
        ),
        2 => format!("{}\n{}", piped(&columns(1..4)), piped(&columns(4..width))),
        3 => {
            let pad = |(column, cell): (usize, &String)| {
                format!("{cell:0$}", grid.iter().map(|row| row[column].chars().count() + 2).max().unwrap())
            };
            grid.iter().map(|row| row.iter().enumerate().map(pad).collect::<String>() + "\n").collect()
        }
        4 => each_row(&|row, column, cell| format!("M[{row}, {column}] = {cell}\n"), &|_| String::new()),
        _ => each_row(&|_, column, cell| format!("  {column}: {cell}\n"), &|row| format!("{row}:\n")),
    }
}

#[test]
fn a_table_reads_the_same_in_any_style_and_layout() {
    let mut random = Rng::with_seed(11);
    for _ in 0..ROUNDS {
        let sample = ll_sample(&mut random);
        let text = laid_out(&sample.grid, &mut random);
        assert_eq!(ll::reading(RULES, 1, &text), sample.reading, "\n{text}");
        let sample = lr_sample(&mut random);
        let text = laid_out(&sample.grid, &mut random);
        assert_eq!(lr::reading(RULES, 1, &text), sample.reading, "\n{text}");
    }
}

#[test]
fn a_misspelt_heading_over_a_filled_cell_always_raises_a_doubt() {
    let mut random = Rng::with_seed(12);
    for round in 0..ROUNDS {
        let (mut sample, reading) = match round % 2 {
            0 => (ll_sample(&mut random), ll::reading as fn(&str, usize, &str) -> String),
            _ => (lr_sample(&mut random), lr::reading as _),
        };
        let column = random.usize(1..sample.grid[0].len());
        sample.grid[0][column] = pick(&mut random, &["num", "+(", "?"]).to_owned();
        let is_filled =
            sample.grid[1..].iter().any(|row| !["", "-", "error"].contains(&row[column].as_str()));
        let text = laid_out(&sample.grid, &mut random);
        let found = reading(RULES, 1, &text);
        assert!(!is_filled || found == "unread" || found == "skipped", "\n{text}");
    }
}

#[test]
fn damaged_text_gives_well_formed_answers() {
    let (mut random, lexicon) = (Rng::with_seed(13), lexicon(RULES));
    let noise = [
        "|",
        "\n",
        " ",
        "  ",
        ":",
        "[",
        "(",
        ")",
        "é",
        "→",
        "①",
        "//",
        "-",
        ",",
        "'",
        "9",
        "answer: no\n",
        "table:\n",
        " is not LL(",
        "状",
    ];
    for round in 0..ROUNDS {
        let sample = if round % 2 == 0 { ll_sample(&mut random) } else { lr_sample(&mut random) };
        let mut text = laid_out(&sample.grid[..4], &mut random);
        for _ in 0..random.usize(1..12) {
            let start = text.floor_char_boundary(random.usize(..text.len()));
            text.replace_range(
                start..text.floor_char_boundary(start + random.usize(..3)),
                pick(&mut random, &noise),
            );
        }
        let (passage, k) = (passage(&text), random.usize(..3));
        let cells = ll_table::read(&passage, &lexicon, k).answer.cells;
        assert!(is_distinct(cells.iter().map(|cell| (cell.row, cell.column))), "\n{text}");
        let rows = lr_table::read(&passage, &lexicon, k).answer.rows;
        assert!(is_distinct(rows.iter().map(|row| crate::notation::label::key(&row.label))), "\n{text}");
        assert!(rows.iter().all(|row| is_distinct(row.cells.iter().map(|cell| cell.column))), "\n{text}");
        let read = verdict::read(&passage, &lexicon, k);
        assert!(read.answer.verdict.is_some() || !read.unread.is_empty(), "\n{text}");
    }
}

fn is_distinct<T: Ord>(mut values: impl Iterator<Item = T>) -> bool {
    let mut seen = std::collections::BTreeSet::new();
    values.all(|value| seen.insert(value))
}
