//! Regular expressions.

/// A set of characters, such as `a` or `[^0-9]`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Letters {
    /// Both ends are included.
    pub ranges: Vec<(char, char)>,
    pub is_negated: bool,
}

impl Letters {
    pub fn contains(&self, letter: char) -> bool {
        self.ranges.iter().any(|&(first, last)| (first..=last).contains(&letter)) != self.is_negated
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Expression {
    Letters(Letters),
    /// With no parts it is ε.
    Sequence(Vec<Self>),
    /// With no parts it is ∅.
    Union(Vec<Self>),
    Repeat {
        body: Box<Self>,
        least: usize,
        most: Option<usize>,
    },
}

impl Expression {
    pub const EPSILON: Self = Self::Sequence(Vec::new());
    pub const NOTHING: Self = Self::Union(Vec::new());

    pub fn letter(letter: char) -> Self {
        Self::Letters(Letters { ranges: vec![(letter, letter)], is_negated: false })
    }

    pub fn repeated(self, least: usize, most: Option<usize>) -> Self {
        Self::Repeat { body: Box::new(self), least, most }
    }

    fn parts(&self) -> &[Self] {
        match self {
            Self::Letters(_) => &[],
            Self::Sequence(parts) | Self::Union(parts) => parts,
            Self::Repeat { body, .. } => std::slice::from_ref(body),
        }
    }

    /// The number of nodes.
    pub fn size(&self) -> usize {
        1 + self.parts().iter().map(Self::size).sum::<usize>()
    }

    pub fn depth(&self) -> usize {
        1 + self.parts().iter().map(Self::depth).max().unwrap_or(0)
    }

    /// Every set of letters in it, from left to right.
    pub fn letter_sets(&self) -> Vec<&Letters> {
        match self {
            Self::Letters(letters) => vec![letters],
            _ => self.parts().iter().flat_map(Self::letter_sets).collect(),
        }
    }
}
