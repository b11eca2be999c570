//! Automata and parse trees as SVG. `drawing.css` gives them their look.

mod diagram;
mod label;
mod layered;
mod layout;
mod neighbourhood;
mod tree;

use std::borrow::Cow;
use std::fmt::Write;

pub(crate) use diagram::diagram;
pub(crate) use neighbourhood::neighbourhood;
pub(crate) use tree::trees;

use super::escape::Text;
use crate::marking::Mistake;
use crate::marking::exhibit::{Diagram, Piece, Standing};

/// The width of a character and the height of a line, in pixels.
const COLUMN: i32 = 8;
const LINE: i32 = 19;

/// The most states and edges in a drawing that has a file to itself.
const MAX_DOCUMENT: (usize, usize) = (120, 400);

/// The mistakes that a figure's markers can link to.
#[derive(Clone, Copy, Default)]
pub(crate) struct Links<'a> {
    /// Mistake i has the anchor `q{question}-{i + 1}`.
    pub question: usize,
    pub mistakes: &'a [Mistake],
}

impl Links<'_> {
    /// Those of the piece's mistakes that the page lists.
    pub fn listed(&self, piece: &Piece) -> impl Iterator<Item = usize> {
        piece.mistakes.iter().copied().filter(|&index| index < self.mistakes.len())
    }
}

/// The CSS class of a mark.
pub(crate) fn class(standing: Standing) -> &'static str {
    match standing {
        Standing::Plain => "",
        Standing::Wrong => "wrong",
        Standing::Missing => "absent",
        Standing::Carried => "carried",
        Standing::Highlighted => "pointed",
    }
}

/// A file of its own, and the number of states in it.
pub(crate) fn document(whole: &Diagram, title: &str) -> (String, usize) {
    let fits = whole.nodes.len() <= MAX_DOCUMENT.0 && whole.edges.len() <= MAX_DOCUMENT.1;
    let shown = if fits { Cow::Borrowed(whole) } else { neighbourhood(whole) };
    let page = include_str!("../../../templates/style.css").lines();
    let colours: String = page.filter(|rule| rule.contains(":root{") || rule.contains("{--tone")).collect();
    let look = include_str!("../../../templates/drawing.css");
    let end = format!("<style>{colours}\n{look}svg{{background:var(--page)}}</style></svg>");
    (diagram(&shown, title, Links::default()).replace("</svg>", &end), shown.nodes.len())
}

/// A drawing shrinks to fit the page, but only so far: past that it scrolls.
fn open(width: i32, height: i32, title: &str) -> String {
    let mut out = String::with_capacity(4096);
    _ = write!(
        out,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" style=\"min-width:{}px\" aria-label=\"{}\">",
        width * 7 / 10,
        Text(title)
    );
    out
}
