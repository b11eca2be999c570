//! The tables and pictures of a report, as data that any renderer can draw.

/// How a piece of the student's answer fared.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Standing {
    /// Right, or not marked at all, like a header.
    #[default]
    Plain,
    Wrong,
    Missing,
    /// Not the right value, but it follows from the student's earlier work.
    Carried,
    /// Pointed out for another reason, like the edges on the path to a conflict.
    Highlighted,
}

/// A cell, an item or an edge's label.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Piece {
    /// What the student wrote, so it is empty where something is missing.
    pub text: String,
    pub standing: Standing,
    /// The right value, in the student's own names, where it differs.
    pub expected: Option<String>,
    /// Indices into the answer's mistakes.
    pub mistakes: Vec<usize>,
}

impl Piece {
    /// Marks a piece that differs from the right value. Without a mistake, it is carried.
    pub fn judge(&mut self, mistake: Option<usize>, expected: Option<String>) {
        self.standing = match mistake {
            None => Standing::Carried,
            Some(_) if self.text.is_empty() => Standing::Missing,
            Some(_) => Standing::Wrong,
        };
        self.expected = expected;
        self.mistakes.extend(mistake);
    }

    pub fn plain(text: impl Into<String>) -> Self {
        Self { text: text.into(), ..Self::default() }
    }

    /// The right value of what is wrong or missing. It is empty where nothing should stand.
    pub fn correction(&self) -> Option<&str> {
        self.expected.as_deref().filter(|_| matches!(self.standing, Standing::Wrong | Standing::Missing))
    }
}

/// The first piece of each row labels it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Table {
    pub header: Vec<String>,
    pub rows: Vec<Vec<Piece>>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Node {
    pub label: Piece,
    pub items: Vec<Piece>,
    pub is_start: bool,
    pub is_accepting: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Edge {
    pub from: usize,
    pub to: usize,
    pub label: Piece,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Diagram {
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tree {
    pub label: String,
    pub children: Vec<Tree>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Figure {
    Table(Table),
    Diagram(Diagram),
    /// Side by side.
    Trees(Vec<Tree>),
}

impl Figure {
    pub fn pieces(&self) -> Box<dyn Iterator<Item = &Piece> + '_> {
        match self {
            Self::Table(table) => Box::new(table.rows.iter().flatten()),
            Self::Diagram(Diagram { nodes, edges }) => {
                let of_nodes = nodes.iter().flat_map(|node| [&node.label].into_iter().chain(&node.items));
                Box::new(of_nodes.chain(edges.iter().map(|edge| &edge.label)))
            }
            Self::Trees(_) => Box::new(std::iter::empty()),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Exhibit {
    pub caption: String,
    pub figure: Figure,
    /// Whether it gives away the right answer even without its `expected` values and missing parts.
    pub reveals: bool,
}

impl Exhibit {
    /// The student's own work, marked.
    pub fn own(caption: impl Into<String>, figure: Figure) -> Self {
        Self { caption: caption.into(), figure, reveals: false }
    }

    /// The same figure for an answer that does not list the mistakes in it.
    pub fn without_mistakes(mut self) -> Self {
        if let Figure::Table(table) = &mut self.figure {
            table.rows.iter_mut().flatten().for_each(|piece| piece.mistakes.clear());
        }
        self
    }

    pub fn revealing(caption: impl Into<String>, figure: Figure) -> Self {
        Self { reveals: true, ..Self::own(caption, figure) }
    }
}
