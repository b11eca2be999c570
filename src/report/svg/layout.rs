//! Where the states and edges of a drawing go. Most of a class draws the same shape, so layouts are kept.

use std::sync::{Arc, LazyLock, PoisonError, RwLock};

use rustc_hash::FxHashMap;

use super::layered;

/// The cache only saves time: a layout depends on nothing but its shape.
const MAX_KEPT: usize = 4096;
/// Room for strokes, and for the labels at the rim.
const MARGIN: i32 = 6;

static KEPT: LazyLock<RwLock<FxHashMap<Shape, Arc<Layout>>>> = LazyLock::new(RwLock::default);

pub(super) type Point = (i32, i32);
pub(super) type Size = (i32, i32);

/// A graph with its texts reduced to their sizes.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Shape {
    pub nodes: Vec<Size>,
    pub edges: Vec<Link>,
    pub is_round: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Link {
    pub from: usize,
    pub to: usize,
    /// A start arrow has none.
    pub label: Option<Size>,
}

#[derive(Debug, Default)]
pub(super) struct Layout {
    pub size: Size,
    /// The centres.
    pub nodes: Vec<Point>,
    pub edges: Vec<Route>,
}

#[derive(Debug)]
pub(super) struct Route {
    /// At least two, from border to border.
    pub points: Vec<Point>,
    /// The label's centre.
    pub label: Point,
}

pub(super) fn of(shape: &Shape) -> Arc<Layout> {
    if let Some(layout) = KEPT.read().unwrap_or_else(PoisonError::into_inner).get(shape) {
        return Arc::clone(layout);
    }
    let layout = Arc::new(layered::layout(shape).unwrap_or_else(|| column(shape)).framed(shape));
    let mut kept = KEPT.write().unwrap_or_else(PoisonError::into_inner);
    if kept.len() < MAX_KEPT {
        kept.insert(shape.clone(), Arc::clone(&layout));
    }
    layout
}

/// The last resort: the states one under another, and each edge in a lane of its own to their right.
fn column(shape: &Shape) -> Layout {
    let mut ends = vec![0; shape.nodes.len()];
    shape.edges.iter().flat_map(|edge| [edge.from, edge.to]).for_each(|node| ends[node] += 1);
    let mut bottom = 0;
    let centre = |&(width, height): &Size| {
        bottom += height + 30;
        (-width / 2, bottom - height / 2)
    };
    let nodes: Vec<_> = shape.nodes.iter().map(centre).collect();
    let mut used = vec![0; nodes.len()];
    let mut port = |node: usize| {
        used[node] += 1;
        let height = shape.nodes[node].1;
        nodes[node].1 - height / 2 + height * used[node] / (ends[node] + 1)
    };
    let mut right = 10;
    let route = |edge: &Link| {
        let (from, to, width) = (port(edge.from), port(edge.to), edge.label.map_or(0, |size| size.0) + 8);
        right += width;
        let lane = right - width / 2;
        Route { points: vec![(0, from), (lane, from), (lane, to), (0, to)], label: (lane, from.midpoint(to)) }
    };
    let edges = shape.edges.iter().map(route).collect();
    Layout { nodes, edges, ..Layout::default() }
}

impl Layout {
    /// Moves everything into view, and sets the size.
    fn framed(mut self, shape: &Shape) -> Self {
        let nodes = self.nodes.iter().copied().zip(shape.nodes.iter().copied());
        let labels =
            self.edges.iter().zip(&shape.edges).filter_map(|(route, edge)| Some((route.label, edge.label?)));
        let points = self.edges.iter().flat_map(|route| &route.points).map(|&point| (point, (0, 0)));
        let boxes = nodes.chain(labels).chain(points);
        let boxes = boxes.map(|((x, y), (width, height))| {
            (x - width / 2 - MARGIN, y - height / 2 - MARGIN, x + width / 2 + MARGIN, y + height / 2 + MARGIN)
        });
        let (left, top, right, bottom) =
            boxes.reduce(|a, b| (a.0.min(b.0), a.1.min(b.1), a.2.max(b.2), a.3.max(b.3))).unwrap_or_default();
        let routes =
            self.edges.iter_mut().flat_map(|route| route.points.iter_mut().chain([&mut route.label]));
        self.nodes.iter_mut().chain(routes).for_each(|point| *point = (point.0 - left, point.1 - top));
        Self { size: (right - left, bottom - top), ..self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn random_shape(seed: u64) -> Shape {
        let mut random = fastrand::Rng::with_seed(seed);
        let count = random.usize(1..9);
        let nodes = (0..count).map(|_| (2 * random.i32(24..90), 2 * random.i32(12..60))).collect();
        let edges = (0..random.usize(..16)).map(|_| Link {
            from: random.usize(..count),
            to: random.usize(..count),
            label: Some((16, 19)),
        });
        Shape { nodes, edges: edges.collect(), is_round: seed.is_multiple_of(2) }
    }

    #[test]
    fn in_both_layouts_states_stay_apart_and_edges_join_their_own() {
        for shape in (0..40).map(random_shape) {
            for layout in [layered::layout(&shape).unwrap(), column(&shape)] {
                let layout = layout.framed(&shape);
                let reaches = |node: usize, (x, y): Point, (width, height): Size| {
                    let (centre, size) = (layout.nodes[node], shape.nodes[node]);
                    2 * (x - centre.0).abs() <= size.0 + width && 2 * (y - centre.1).abs() <= size.1 + height
                };
                for (node, (&centre, &size)) in layout.nodes.iter().zip(&shape.nodes).enumerate() {
                    assert!((0..node).all(|other| !reaches(other, centre, size)), "{shape:?}");
                    assert!(2 * centre.0 >= size.0 && centre.1 + size.1 / 2 <= layout.size.1, "{shape:?}");
                }
                for (edge, Route { points, .. }) in shape.edges.iter().zip(&layout.edges) {
                    let ends = [(edge.from, points[0]), (edge.to, points[points.len() - 1])];
                    assert!(ends.iter().all(|&(node, point)| reaches(node, point, (4, 4))), "{shape:?}");
                }
            }
        }
    }
}
