//! Grids as Markdown tables that also line up in a terminal.

use unicode_width::UnicodeWidthStr;

use crate::notation::passage::Grid;

/// A pipe table whose header is the grid's first row. Every line ends in a newline.
pub(crate) fn markdown(grid: &Grid) -> String {
    let columns = grid.width();
    let escape = |cell: &str| cell.replace('|', "\\|").replace("\r\n", "\n").replace(['\n', '\r'], "<br>");
    let rows: Vec<Vec<_>> =
        grid.rows.iter().map(|row| (0..columns).map(|column| escape(row.cell(column))).collect()).collect();
    let widths: Vec<_> =
        (0..columns).map(|column| rows.iter().map(|row| row[column].width()).fold(1, usize::max)).collect();
    let mut table = String::new();
    for (index, row) in rows.iter().enumerate() {
        for (cell, width) in row.iter().zip(&widths) {
            table.extend(["| ", cell, &" ".repeat(width - cell.width() + 1)]);
        }
        table.push_str("|\n");
        if index == 0 {
            table.extend(widths.iter().map(|width| format!("|{}", "-".repeat(width + 2))));
            table.push_str("|\n");
        }
    }
    table
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_are_escaped_and_aligned_by_display_width() {
        let rows = [vec!["", "|", "移入"], vec!["a\nb", "ε"]];
        let grid = Grid::of(rows.map(|row| row.into_iter().map(str::to_owned).collect()));
        assert_eq!(
            markdown(&grid),
            "|        | \\| | 移入 |\n|--------|----|------|\n| a<br>b | ε  |      |\n"
        );
    }
}
