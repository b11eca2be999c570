//! Parse trees side by side, each with its leaves in the order of the word.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::COLUMN;
use crate::marking::exhibit::Tree;
use crate::report::escape::Text;

const LEVEL: i32 = 44;
const LEAF_GAP: i32 = 18;
const TREE_GAP: i32 = 48;

#[derive(Default)]
struct Canvas {
    branches: String,
    labels: String,
    /// Where the next leaf goes.
    right: i32,
    bottom: i32,
}

pub(crate) fn trees(trees: &[Tree], title: &str) -> String {
    let mut canvas = Canvas::default();
    for (index, tree) in trees.iter().enumerate() {
        canvas.right += if index > 0 { TREE_GAP } else { 0 };
        canvas.draw(tree, 16, 0);
    }
    let Canvas { branches, labels, right, bottom } = canvas;
    format!(
        "{}<path d=\"{branches}\"/><g class=\"mid\">{labels}</g></svg>",
        super::open(right, bottom + 10, title)
    )
}

impl Canvas {
    /// Returns where the root stands. `room` is the width that the labels straight above it need.
    fn draw(&mut self, tree: &Tree, y: i32, room: i32) -> i32 {
        let room = room.max(tree.label.width() as i32 * COLUMN + LEAF_GAP);
        let start = self.right;
        let share = room / tree.children.len().max(1) as i32;
        let below: Vec<_> = tree.children.iter().map(|child| self.draw(child, y + LEVEL, share)).collect();
        self.right = self.right.max(start + room);
        self.bottom = self.bottom.max(y);
        let middle = below.first().zip(below.last()).map_or(start, |(first, last)| first.midpoint(*last));
        let x = middle.max(start + room / 2).min(self.right - room / 2);
        below.iter().for_each(|child| _ = write!(self.branches, "M{x} {}L{child} {}", y + 6, y + LEVEL - 15));
        let class = if below.is_empty() { " class=\"name\"" } else { "" };
        _ = write!(self.labels, "<text x=\"{x}\" y=\"{y}\"{class}>{}</text>", Text(&tree.label));
        x
    }
}
