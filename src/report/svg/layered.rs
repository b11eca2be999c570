//! The layered layout. No other module knows of `graphlay`.

use std::panic::catch_unwind;

use graphlay::{CycleStrategy, Direction, Effort, Graph, LayoutOptions, NodeId, RankConstraint};

use super::layout::{Layout, Link, Route, Shape, Size};

/// The waypoints of long edges, which are what makes a layout slow.
const MAX_WAYPOINTS: usize = 4000;

/// Nothing where the graph is too tangled, or the layout fails.
pub(super) fn layout(shape: &Shape) -> Option<Layout> {
    let drawn = catch_unwind(|| graphlay::layout(&graph(shape), &options(shape))).ok()?.ok()?;
    let point = |point: &graphlay::Point| (point.x.round() as i32, point.y.round() as i32);
    let route = |route: &graphlay::EdgeRoute| {
        let label = point(route.label_anchor.as_ref().unwrap_or(route.points.get(1)?));
        Some(Route { points: route.points.iter().map(point).collect(), label })
    };
    Some(Layout {
        nodes: drawn.nodes.iter().map(|node| point(&node.center)).collect(),
        edges: drawn.edges.iter().map(route).collect::<Option<_>>()?,
        ..Layout::default()
    })
}

fn graph(shape: &Shape) -> Graph {
    let size = |(width, height): Size| graphlay::Size::new(width.into(), height.into());
    let outline = if shape.is_round { graphlay::Shape::Ellipse } else { graphlay::Shape::default() };
    let node = |&own: &Size| graphlay::Node { size: size(own), shape: outline, ..Default::default() };
    let edge = |link: &Link| graphlay::Edge {
        label_size: link.label.map(size),
        ..graphlay::Edge::new(NodeId(link.from as u32), NodeId(link.to as u32))
    };
    let mut graph = Graph::new();
    graph.nodes.extend(shape.nodes.iter().map(node));
    graph.edges.extend(shape.edges.iter().map(edge));
    for start in shape.edges.iter().filter(|link| link.label.is_none()) {
        graph.nodes[start.from].rank = RankConstraint::First;
    }
    graph
}

fn options(shape: &Shape) -> LayoutOptions {
    let mut options = LayoutOptions::layered_default();
    // Boxes of items are wide, so only a short chain of them fits across a page.
    let is_short_chain = shape.edges.len() < shape.nodes.len() && shape.nodes.len() <= 5;
    options.direction =
        if shape.is_round || is_short_chain { Direction::LeftRight } else { Direction::TopBottom };
    options.cycles.strategy = CycleStrategy::FollowFlow;
    options.effort = Effort::Fast;
    options.routing.bundle_parallel = false;
    options.spacing.layer_gap = 36.0;
    options.spacing.node_gap = 24.0;
    // Further from its line, a label would seem to belong to another.
    options.tuning.labels.side_steps = [1.0; 4];
    options.limits.max_dummies = Some(MAX_WAYPOINTS);
    options
}
