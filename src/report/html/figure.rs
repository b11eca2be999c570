//! An exhibit as a `<figure>`: a marked table or a drawing, with the key to its marks.

use std::borrow::Cow;

use askama::Template;

use crate::marking::exhibit::{Exhibit, Figure, Piece, Standing, Table};
use crate::report::escape;
use crate::report::svg::{self, Links};

/// A larger table shows only its marked rows.
const MAX_ROWS: usize = 60;

#[derive(Template)]
#[template(path = "figure.html")]
pub(in crate::report) struct Shown<'a> {
    pub caption: &'a str,
    is_captioned: bool,
    body: Body<'a>,
    links: Links<'a>,
    key: Key,
    /// What was left out.
    abridged: Option<String>,
}

enum Body<'a> {
    Table { header: &'a [String], rows: Vec<&'a [Piece]> },
    Drawing(String),
}

/// The marks that occur in a figure.
#[derive(Default)]
struct Key {
    wrong: bool,
    missing: bool,
    carried: bool,
    corrected: bool,
}

impl<'a> Shown<'a> {
    pub fn new(exhibit: &'a Exhibit, links: Links<'a>) -> Self {
        Self::with_room((0, 0), exhibit, links)
    }

    /// An automaton within so many states and edges is drawn whole, even where a report would abridge it.
    pub fn with_room((states, edges): (usize, usize), exhibit: &'a Exhibit, links: Links<'a>) -> Self {
        let (body, abridged) = match &exhibit.figure {
            Figure::Table(table) => {
                let rows = rows_to_show(table);
                let abridged = part(rows.len(), table.rows.len(), "rows");
                (Body::Table { header: &table.header, rows }, abridged)
            }
            Figure::Diagram(diagram) => {
                let fits = diagram.nodes.len() <= states && diagram.edges.len() <= edges;
                let near = if fits { Cow::Borrowed(diagram) } else { svg::neighbourhood(diagram) };
                let abridged = part(near.nodes.len(), diagram.nodes.len(), "states")
                    .or_else(|| part(near.edges.len(), diagram.edges.len(), "transitions"));
                (Body::Drawing(svg::diagram(&near, &exhibit.caption, links)), abridged)
            }
            Figure::Trees(trees) => (Body::Drawing(svg::trees(trees, &exhibit.caption)), None),
        };
        let caption = exhibit.caption.trim_end_matches('.');
        Self { caption, is_captioned: true, body, links, key: Key::of(&exhibit.figure), abridged }
    }

    pub fn without_caption(self) -> Self {
        Self { is_captioned: false, ..self }
    }

    pub fn is_drawing(&self) -> bool {
        matches!(self.body, Body::Drawing(_))
    }
}

impl Key {
    fn of(figure: &Figure) -> Self {
        let mut key = Self::default();
        for piece in figure.pieces() {
            key.wrong |= piece.standing == Standing::Wrong;
            key.missing |= piece.standing == Standing::Missing;
            key.carried |= piece.standing == Standing::Carried;
            key.corrected |= piece.correction().is_some_and(|right| !right.is_empty());
        }
        key
    }
}

fn rows_to_show(table: &Table) -> Vec<&[Piece]> {
    let is_marked = |row: &[Piece]| row.iter().any(|piece| piece.standing != Standing::Plain);
    let rows = table.rows.iter().map(Vec::as_slice);
    let shows_all = table.rows.len() <= MAX_ROWS || !rows.clone().any(is_marked);
    rows.filter(|row| shows_all || is_marked(row)).take(MAX_ROWS).collect()
}

fn part(shown: usize, all: usize, things: &str) -> Option<String> {
    (shown < all).then(|| format!("{shown} of the {all} {things} are shown, marked ones before others."))
}

/// One marker, on its label, stands for the whole of a missing row.
fn repeats_label(row: &[Piece], piece: &Piece) -> bool {
    row.first().is_some_and(|label| label.mistakes == piece.mistakes)
}
