//! An automaton: boxes of items, or circles where no state has any.

use std::fmt::Write;

use super::label::Label;
use super::layout::{self, Link, Point, Route, Shape, Size};
use super::{LINE, Links, class};
use crate::marking::exhibit::{Diagram, Node, Standing};

const PADDING: i32 = 10;
const HEADER: i32 = 24;
/// A state with more items shows its marked ones and its first ones.
const MAX_ITEMS: usize = 24;
/// Widths are rounded up to this, so that answers that differ in spelling share a layout.
const STEP: i32 = 16;
/// A start arrow comes from a node that is not drawn.
const ORIGIN: Size = (2, 2);

struct State<'a> {
    node: &'a Node,
    name: Label<'a>,
    lines: Vec<Label<'a>>,
}

struct Arrow<'a> {
    from: usize,
    to: usize,
    label: Label<'a>,
}

/// Draws all of it; see [`super::neighbourhood`].
pub(crate) fn diagram(diagram: &Diagram, title: &str, links: Links) -> String {
    let (states, arrows) = in_order_of_discovery(diagram, links);
    let is_round = diagram.nodes.iter().all(|node| node.items.is_empty());
    let nodes = states.iter().map(|state| state.size(is_round)).collect();
    let link = |arrow: &Arrow| Link { from: arrow.from, to: arrow.to, label: Some(arrow.size()) };
    let mut shape = Shape { nodes, edges: arrows.iter().map(link).collect(), is_round };
    for (to, _) in states.iter().enumerate().filter(|(_, state)| state.node.is_start) {
        shape.edges.push(Link { from: shape.nodes.len(), to, label: None });
        shape.nodes.push(ORIGIN);
    }
    let layout = layout::of(&shape);
    let mut out = super::open(layout.size.0, layout.size.1, title);
    for (index, route) in layout.edges.iter().enumerate() {
        let standing = arrows.get(index).map_or(Standing::Plain, |arrow| arrow.label.standing);
        group(&mut out, standing, |out| draw_route(out, route));
    }
    for ((state, &centre), &size) in states.iter().zip(&layout.nodes).zip(&shape.nodes) {
        match is_round {
            true => state.draw_circle(&mut out, centre, size, links),
            false => state.draw_box(&mut out, centre, size, links),
        }
    }
    arrows
        .iter()
        .zip(&layout.edges)
        .for_each(|(arrow, route)| arrow.draw_label(&mut out, route.label, links));
    out + "</svg>"
}

/// Breadth first from the start, so that the picture does not hang on how the states are numbered.
fn in_order_of_discovery<'a>(diagram: &'a Diagram, links: Links) -> (Vec<State<'a>>, Vec<Arrow<'a>>) {
    let count = diagram.nodes.len();
    let mut leaving: Vec<Vec<_>> = (0..count).map(|_| Vec::new()).collect();
    diagram.edges.iter().for_each(|edge| leaving[edge.from].push((Label::of(&edge.label, links), edge)));
    let (mut order, mut places, mut arrows) = (Vec::new(), vec![None; count], Vec::<Arrow>::new());
    let mut place = |node: usize, order: &mut Vec<usize>| {
        *places[node].get_or_insert_with(|| {
            order.push(node);
            order.len() - 1
        })
    };
    let mut roots = (0..count).filter(|&node| diagram.nodes[node].is_start).chain(0..count);
    for from in 0..count {
        if order.len() == from {
            roots.find(|&root| place(root, &mut order) == from);
        }
        let (mut edges, first) = (std::mem::take(&mut leaving[order[from]]), arrows.len());
        edges.sort_by(|a, b| a.0.text().cmp(b.0.text()));
        for (label, edge) in edges {
            let to = place(edge.to, &mut order);
            let is_plain = |label: &Label| label.standing == Standing::Plain;
            match arrows[first..]
                .iter_mut()
                .find(|twin| twin.to == to && is_plain(&twin.label) && is_plain(&label))
            {
                Some(twin) => twin.label.append(&label),
                None => arrows.push(Arrow { from, to, label }),
            }
        }
    }
    (order.into_iter().map(|node| State::of(&diagram.nodes[node], links)).collect(), arrows)
}

impl<'a> State<'a> {
    fn of(node: &'a Node, links: Links) -> Self {
        let marked = node.items.iter().filter(|item| item.standing != Standing::Plain).count();
        let mut room = [MAX_ITEMS.saturating_sub(marked), MAX_ITEMS];
        let mut lines = Vec::with_capacity(node.items.len().min(MAX_ITEMS));
        for item in &node.items {
            let room = &mut room[usize::from(item.standing != Standing::Plain)];
            if *room > 0 {
                *room -= 1;
                // One marker stands for the whole of a missing state.
                let links = if item.mistakes == node.label.mistakes { Links::default() } else { links };
                lines.push(Label::of(item, links));
                lines.extend(Label::correcting(item));
            }
        }
        if node.items.len() > MAX_ITEMS {
            lines.push(Label::plain(format!("… and {} more", node.items.len() - MAX_ITEMS)));
        }
        Self { node, name: Label::of(&node.label, links), lines }
    }

    fn size(&self, is_round: bool) -> Size {
        let text = self.lines.iter().map(Label::width).fold(self.name.width(), i32::max);
        let width = (text + 2 * PADDING + STEP - 1) / STEP * STEP;
        match self.lines.len() as i32 {
            _ if is_round => (width.max(48), 48),
            0 => (width, HEADER),
            lines => (width, HEADER + lines * LINE + 8),
        }
    }

    fn draw_circle(&self, out: &mut String, (x, y): Point, (width, height): Size, links: Links) {
        group(out, self.name.standing, |out| {
            for inset in [0, 4].into_iter().take(1 + usize::from(self.node.is_accepting)) {
                let (rx, ry) = (width / 2 - inset, height / 2 - inset);
                _ = write!(out, "<ellipse cx=\"{x}\" cy=\"{y}\" rx=\"{rx}\" ry=\"{ry}\"/>");
            }
            self.name.draw(out, (x - self.name.width() / 2, y), true, links);
        });
    }

    fn draw_box(&self, out: &mut String, (x, y): Point, (width, height): Size, links: Links) {
        let (left, top) = (x - width / 2, y - height / 2);
        group(out, self.name.standing, |out| {
            rectangle(out, "", (left, top), (width, height));
            rectangle(out, " class=\"cap\"", (left + 2, top + 2), (width - 4, HEADER - 4));
            if self.node.is_accepting {
                rectangle(out, " style=\"fill:none\"", (left + 3, top + 3), (width - 6, height - 6));
            }
            self.name.draw(out, (left + PADDING, top + HEADER / 2 + 1), true, links);
        });
        for (index, line) in (0..).zip(&self.lines) {
            let top = top + HEADER + 2 + index * LINE;
            group(out, line.standing, |out| {
                // A missing state's own outline says it of all its items.
                if line.standing != Standing::Plain && self.name.standing != Standing::Missing {
                    rectangle(out, "", (left + 5, top + 1), (width - 10, LINE - 1));
                }
                line.draw(out, (left + PADDING, top + LINE / 2 + 1), false, links);
            });
        }
    }
}

impl Arrow<'_> {
    fn size(&self) -> Size {
        (self.label.width() + 8, LINE)
    }

    fn draw_label(&self, out: &mut String, (x, y): Point, links: Links) {
        let (width, height) = self.size();
        group(out, self.label.standing, |out| {
            rectangle(out, " class=\"pad\"", (x - width / 2, y - height / 2), (width, height));
            self.label.draw(out, (x - self.label.width() / 2, y), false, links);
        });
    }
}

fn group(out: &mut String, standing: Standing, draw: impl FnOnce(&mut String)) {
    if standing == Standing::Plain {
        return draw(out);
    }
    out.extend(["<g class=\"", class(standing), "\">"]);
    draw(out);
    out.push_str("</g>");
}

fn rectangle(out: &mut String, attributes: &str, (x, y): Point, (width, height): Size) {
    _ = write!(out, "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" rx=\"4\"{attributes}/>");
}

/// The line with its corners rounded, and the arrowhead.
fn draw_route(out: &mut String, route: &Route) {
    let ([(x, y), ..], [.., before, end]) = (route.points.as_slice(), route.points.as_slice()) else {
        return;
    };
    _ = write!(out, "<path d=\"M{x} {y}");
    for corner in route.points.windows(3) {
        let ((x, y), enter, leave) =
            (corner[1], towards(corner[1], corner[0], 7.0, 0.5), towards(corner[1], corner[2], 7.0, 0.5));
        _ = write!(out, "L{} {}Q{x} {y} {} {}", enter.0, enter.1, leave.0, leave.1);
    }
    let (x, y) = towards(*end, *before, 8.0, f64::INFINITY);
    let (dx, dy) = ((end.1 - y) / 2, (x - end.0) / 2);
    _ = write!(out, "L{x} {y}\"/><path class=\"tip\" d=\"M{} {}", end.0, end.1);
    _ = write!(out, "L{} {} {} {}z\"/>", x + dx, y + dy, x - dx, y - dy);
}

/// The point at `distance` from `from`, but no more than `share` of the way to `to`.
fn towards(from: Point, to: Point, distance: f64, share: f64) -> Point {
    let (dx, dy) = (f64::from(to.0 - from.0), f64::from(to.1 - from.1));
    let part = (distance / (dx * dx + dy * dy).sqrt().max(1.0)).min(share);
    (from.0 + (dx * part).round() as i32, from.1 + (dy * part).round() as i32)
}
