//! An answer with its markup gone: lines and grids that remember where they stood.

/// One line of plain text. Its spacing is kept, since columns may be aligned by it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Line {
    /// In the source file, from 1.
    pub number: usize,
    pub text: String,
}

/// One row of a grid. A cell may hold several lines, and a spanning cell is followed by empty ones.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Row {
    /// In the source file, from 1.
    pub line: usize,
    pub cells: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Grid {
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Block {
    Line(Line),
    /// A line that its markup set as a heading.
    Heading(Line),
    Grid(Grid),
}

/// What every file format is reduced to, and what every reader starts from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Passage {
    pub blocks: Vec<Block>,
}

impl Line {
    pub fn new(number: usize, text: impl Into<String>) -> Self {
        Self { number, text: text.into() }
    }

    /// The lines of a text that has no markup.
    pub fn all_of(text: &str) -> Vec<Self> {
        text.lines().enumerate().map(|(index, line)| Self::new(index + 1, line)).collect()
    }
}

impl Row {
    /// Empty past the end of the row.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub fn is_blank(&self) -> bool {
        self.cells.iter().all(String::is_empty)
    }
}

impl Grid {
    /// A grid that comes from no file.
    pub fn of(rows: impl IntoIterator<Item = Vec<String>>) -> Self {
        Self { rows: rows.into_iter().map(|cells| Row { line: 0, cells }).collect() }
    }

    pub fn width(&self) -> usize {
        self.rows.iter().map(|row| row.cells.len()).max().unwrap_or(0)
    }

    pub fn first_line(&self) -> usize {
        self.rows.first().map_or(0, |row| row.line)
    }

    /// Every row of the result is placed at the grid's first line.
    pub fn transposed(&self) -> Self {
        let column = |index| Row {
            line: self.first_line(),
            cells: self.rows.iter().map(|row| row.cell(index).to_owned()).collect(),
        };
        Self { rows: (0..self.width()).map(column).collect() }
    }
}

impl Block {
    /// As lines, with a tab between the cells of a row.
    pub fn flattened(&self) -> Vec<Line> {
        let joined = |row: &Row| Line::new(row.line, row.cells.join("\t").replace('\n', "\t"));
        match self {
            Self::Line(line) | Self::Heading(line) => vec![line.clone()],
            Self::Grid(grid) => grid.rows.iter().map(joined).collect(),
        }
    }

    pub fn line_number(&self) -> usize {
        match self {
            Self::Line(line) | Self::Heading(line) => line.number,
            Self::Grid(grid) => grid.first_line(),
        }
    }

    pub fn as_line(&self) -> Option<&Line> {
        match self {
            Self::Line(line) | Self::Heading(line) => Some(line),
            Self::Grid(_) => None,
        }
    }

    pub fn is_blank(&self) -> bool {
        match self {
            Self::Line(line) | Self::Heading(line) => line.text.trim().is_empty(),
            Self::Grid(grid) => grid.rows.iter().all(Row::is_blank),
        }
    }
}

impl Passage {
    pub fn push_line(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Line(Line::new(0, text)));
    }

    pub fn of_lines(lines: impl IntoIterator<Item = String>) -> Self {
        Self { blocks: lines.into_iter().map(|text| Block::Line(Line::new(0, text))).collect() }
    }

    pub fn of_grid(grid: Grid) -> Self {
        Self { blocks: vec![Block::Grid(grid)] }
    }

    pub fn is_blank(&self) -> bool {
        self.blocks.iter().all(Block::is_blank)
    }

    /// The line on which its content starts.
    pub fn first_line(&self) -> usize {
        self.blocks.iter().find(|block| !block.is_blank()).map_or(0, Block::line_number)
    }

    /// The lines outside grids.
    pub fn lines(&self) -> impl Iterator<Item = &Line> {
        self.blocks.iter().filter_map(Block::as_line)
    }

    pub fn grids(&self) -> impl Iterator<Item = &Grid> {
        self.blocks.iter().filter_map(|block| match block {
            Block::Grid(grid) => Some(grid),
            Block::Line(_) | Block::Heading(_) => None,
        })
    }

    /// Everything as lines, with a tab between the cells of a row.
    pub fn flattened(&self) -> Vec<Line> {
        self.blocks.iter().flat_map(Block::flattened).collect()
    }
}
