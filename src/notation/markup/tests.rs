use super::*;
use crate::notation::passage::Block;

/// Lines as they are, headings after `#`, and a grid's rows as `[a¦b]`, with `↵` for a line end in a cell.
pub(crate) fn sketch(passage: &Passage) -> String {
    let of_block = |block: &Block| match block {
        Block::Line(line) => line.text.clone(),
        Block::Heading(line) => format!("#{}", line.text),
        Block::Grid(grid) => {
            let cells = |row: &crate::notation::passage::Row| row.cells.join("¦").replace('\n', "↵");
            grid.rows.iter().map(|row| format!("[{}]", cells(row).trim_end_matches('¦'))).collect()
        }
    };
    passage.blocks.iter().filter(|block| !block.is_blank()).map(of_block).collect::<Vec<_>>().join("\n")
}

fn reduced(text: &str, format: Format, symbols: &str) -> Reduced {
    let symbols: Vec<String> = symbols.split_whitespace().map(str::to_owned).collect();
    reduce(text, format, &Hints { symbols: &symbols, vocabulary: &Vocabulary::default() })
}

#[track_caller]
fn check(format: Format, symbols: &str, cases: &[(&str, &str)]) {
    let wrong: Vec<_> = cases
        .iter()
        .map(|(text, expected)| (reduced(text, format, symbols), expected))
        .map(|(reduced, expected)| (sketch(&reduced.passage), expected, reduced.doubts))
        .filter(|(found, expected, doubts)| found != *expected || !doubts.is_empty())
        .collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn bars_may_only_set_off_groups_of_aligned_columns() {
    let table = "State | a   $   | S\n------+---------+--\n0     | s2      | 1\n1     |     acc |";
    let sets = "   | FIRST\n---+------\nS  | a  $";
    check(Format::Markdown, "S a", &[(table, "[State¦a¦$¦S][0¦s2¦¦1][1¦¦acc]"), (sets, "[¦FIRST][S¦a  $]")]);
}

#[test]
fn blackboard_text_is_untouched() {
    let texts = [
        "FOLLOW(A) = {$, a}, FOLLOW(B) = {b, $}",
        "[A -> a ., $] [B -> b ., $/+] [C -> . c, $]",
        "$E      id*id*id$    E -> T",
        "$$ E    id $$",
        "# E    id #",
        "* F    * id $   match",
        "E -> a | b\n  | c | d\n  | e | f",
        "T -> T*F*G // a remark",
        "<s> -> <b> a <i> | opt_a_b",
        "E` -> + T E`",
        "FOLLOW(A) = { |, a, | }\nFOLLOW(B) = { |, a, | }",
        "E\t->\ta\nT\t->\tb",
    ];
    check(Format::Markdown, "* + id a b E", &texts.map(|text| (text, text)));
}

#[test]
fn inline_markdown_is_removed() {
    check(
        Format::Markdown,
        "* a id",
        &[
            ("> FOLLOW(S) = {\\$, \\*}", "FOLLOW(S) = {$, *}"),
            ("* first(E) = `{ a }`", "first(E) = { a }"),
            ("**FIRST:** _E_ ~~b,~~ a &rarr; &#949;", "FIRST: E  a → ε"),
            ("I<sub>0</sub>: <b>id</b><br>next", "I_0: id\nnext"),
            ("$S \\to a \\cdot$, $B$, $\\{\\$\\}$", "S → a ·, B, {$}"),
            ("### Goto($I_{10}$, a)\n```text\nA -> \\epsilon\n```", "#Goto(I_10, a)\nA -> ε"),
            ("$$\n\\begin{aligned} A &\\to a \\\\\n &\\mid b \\end{aligned}\n$$", "A → a\n| b"),
        ],
    );
}

#[test]
fn every_way_to_draw_a_table_gives_one_grid() {
    let grid = "[¦a¦$][0¦s1][1¦¦acc]";
    let markdown = [
        "| | a | $ |\n|-|:-:|--|\n| 0 | s1 | |\n| 1 | | **acc** |",
        "| | a | $ |\n| 0 | s1 | |\n| 1 | | acc |",
        "  | a  | $\n--+----+---\n0 | s1 |\n1 |    | acc",
        "┌───┬────┬─────┐\n│   │ a  │ $   │\n├───┼────┼─────┤\n│ 0 │ s1 │     │\n│ 1 │    │ acc │\n└───┴────┴─────┘",
        "\ta\t\\$\n0\ts1\n1\t\tacc",
        "==  ==  ===\n    a   $\n==  ==  ===\n0   s1\n1       acc\n==  ==  ===",
        "<table><tr><th></th><th>a</th><th>$</th></tr>\n<tr><td>0<td>s1<tr><td>1<td><td>acc\n</table>",
        "$$\\begin{array}{c|cc} & a & \\$ \\\\ \\hline 0 & s1 \\\\ 1 & & \\text{acc} \\end{array}$$",
    ];
    check(Format::Markdown, "a", &markdown.map(|text| (text, grid)));
    let delimited = [
        ",a,$\n0,s1,\n1,,acc",
        ";a;$\n0;s1;\n1;;acc",
        "sep=:\n:a:$\n0:s1\n1::acc",
        " \" \", a, \"$\"\n0, s1\n1, , acc",
    ];
    check(Format::Delimited, "a", &delimited.map(|text| (text, grid)));
    let typst = "#let e = $\\$$\n#align(center, table(columns: (auto,) * 3, // wide\n table.header[][*a*][#e], table.hline(),\n [0], $s 1$, [], \"1\", [], [acc]))";
    check(Format::Typst, "a", &[(&typst.replace("s 1", "\"s1\""), grid)]);
    let listed = ".. list-table::\n   :header-rows: 1\n\n   * -\n     - a\n     - $\n   * - 0\n     - s1\n   * - 1\n     -\n     - ``acc``";
    check(
        Format::Rst,
        "a",
        &[(listed, grid), (".. csv-table:: T\n   :header: ,a,$\n\n   0,s1,\n   1,,acc", grid)],
    );
}

#[test]
fn bars_and_breaks_inside_cells_are_kept() {
    check(
        Format::Markdown,
        "| + -",
        &[
            ("| | \\| | '|' |\n|--|--|--|\n| A | a<br>b | c |", "[¦|¦'|'][A¦a↵b¦c]"),
            ("|   | + | - |\n| A | 1 | 2 |", "[¦+¦-][A¦1¦2]"),
            ("E -> a | b\n| x | y |\n|--|--|\n| 1 | 2 |", "E -> a | b\n[x¦y][1¦2]"),
            (
                "Stack\t\tInput\tDo\n0 a 2 b 3\tc\tshift\n0\t\tb\tshift",
                "[Stack¦Input¦Do][0 a 2 b 3¦c¦shift][0¦b¦shift]",
            ),
        ],
    );
    check(
        Format::Delimited,
        "a",
        &[
            ("0,4.0,1.20E+01,3.6", "[0¦4¦12¦3.6]"),
            ("X,FIRST\nA,{a, b}\nB,{','}", "[X¦FIRST][A¦{a, b}][B¦{','}]"),
            (";,;a\nA;1,2;3", "[¦,¦a][A¦1,2¦3]"),
        ],
    );
}

#[test]
fn a_spanning_cell_is_followed_by_empty_ones() {
    let grid = "[S¦ACTION¦¦GOTO][¦a¦b¦E]";
    let latex = "\\begin{tabular}{|l|*{3}{c}|}\\multirow{2}{*}{S} & \\multicolumn{2}{c}{ACTION} & GOTO \\\\[2pt] \\cline{2-4}\n\\rowcolor{gray} & a & b & E \\\\ \\hline\\end{tabular}";
    check(Format::Latex, "", &[(latex, grid)]);
    check(
        Format::Html,
        "",
        &[("<table><tr><td rowspan=2>S<td colspan=2>ACTION<td>GOTO<tr><td>a<td>b<td>E</table>", grid)],
    );
    let typst = "#table(columns: 4, table.cell(rowspan: 2)[S], table.cell(colspan: 2)[ACTION], [GOTO], $a$, $b$, $E$)";
    check(Format::Typst, "", &[(typst, grid)]);
    check(
        Format::Markdown,
        "",
        &[("| S | ACTION | GOTO |\n+---+---+----+------+\n|   | a | b  | E    |", grid)],
    );
}

#[test]
fn latex_is_set_as_text() {
    check(
        Format::Latex,
        "id *",
        &[
            ("\\newcommand{\\set}[1]{\\{#1\\}}\\def\\e{\\varepsilon}\n$\\set{\\id, \\e}$ % why", "{id, ε}"),
            ("$E^{\\prime} \\to F^* \\sout{b}\\langle T \\rangle q_{36}$", "E' → F* ⟨T⟩ q_36"),
            ("\\{``,''\\} E\\' \\iffalse old \\fi\\tag{2}", "{\",\"} E'   (2)"),
            ("$A \\to \\mystery{b}$", "A → \\mystery{b}"),
            ("F(A) = \\{a, $\\}\\\\ F(B) = \\{$\\}", "F(A) = {a, $}\nF(B) = {$}"),
            (
                "\\[I_1\\left\\{\\begin{array}{ll} A\\to a & ,b\\\\ [B\\to c] & C\\to d\\end{array}\\right.\\]",
                "I_1{\nA→ a ,b\n[B→ c]\tC→ d\n}",
            ),
            ("\\begin{enumerate}[label=(\\alph*)]\\item x\\item y\\end{enumerate}", "(a) x\n(b) y"),
            ("\\begin{verbatim}\nF(A) = {%, $}\n\\end{verbatim}", "F(A) = {%, $}"),
            (
                "\\begin{tabular}{cc} & a\\\\ A & \\begin{tabular}{c}1\\\\2\\end{tabular}\\end{tabular}",
                "[¦a][A¦1↵2]",
            ),
        ],
    );
}

#[test]
fn rich_text_keeps_subscripts_and_loses_what_is_struck_out() {
    check(
        Format::Html,
        "",
        &[(
            "<h2>One</h2><p>I<sub>0</sub>: <S> &rarr; <del>b</del><expr></p><ol type=a><li><p>x</ol>",
            "#One\nI_0: <S> → <expr>\na. x",
        )],
    );
    check(
        Format::Typst,
        "",
        &[(
            "= One\n$I_(10): S -> a dot.c cancel(b) \\ A -> epsilon$ #strike[no]",
            "#One\nI_10: S -> a ·\nA -> ε",
        )],
    );
    check(Format::Rst, "", &[("One\n---\n:math:`I_{0}` and I\\ :sub:`1`", "#One\nI_0 and I_1")]);
}

#[test]
fn lines_keep_their_numbers() {
    let texts = [
        (Format::Markdown, "```\nx\n```\n\nhere"),
        (Format::Latex, "% c\n\\begin{center}\n\n\nhere\\end{center}"),
        (Format::Html, "<p\n>x</p>\n<table>\n\n<tr><td>here<td>b</table>"),
        (Format::Typst, "#set page(\n  a: 1,\n)\n\nhere"),
        (Format::Delimited, "a,\"b\nc\"\n\n\nhere,d"),
    ];
    for (format, text) in texts {
        let lines = reduced(text, format, "").passage.flattened();
        assert_eq!(
            lines.iter().find(|line| line.text.starts_with("here")).map(|line| line.number),
            Some(5),
            "{format:?}"
        );
    }
}

#[test]
fn each_limit_is_named() {
    let texts = [
        (Format::Markdown, "[".repeat(200_000), limits::LINE_LENGTH),
        (Format::Markdown, "| a | b |\n".repeat(3000), limits::GRID_ROWS),
        (Format::Delimited, "a,".repeat(3000), limits::GRID_COLUMNS),
        (Format::Latex, "\\def\\a{\\a\\a}\\a".to_owned(), limits::MACRO_TOKENS),
        (Format::Latex, "\\begin{x}".repeat(100) + &"\\end{x}".repeat(100), limits::NESTING),
        (Format::Html, "<I>".repeat(200_000), limits::HTML_TAGS),
        (Format::Html, "<div>".repeat(10_000), limits::NESTING),
        (Format::Typst, "#box[".repeat(100) + &"]".repeat(100), limits::NESTING),
    ];
    for (format, text, limit) in texts {
        let doubts = reduced(&text, format, "").doubts;
        assert!(
            doubts.iter().any(|doubt| doubt.message.contains(&format!("limit of {limit} "))),
            "{format:?} {doubts:?}"
        );
    }
}

#[test]
fn a_pasted_grammar_loses_its_markup_and_a_plain_one_nothing() {
    let lines = |text| {
        grammar_lines(text, &Vocabulary::default())
            .into_iter()
            .map(|line| line.text)
            .collect::<Vec<_>>()
            .join("\n")
    };
    for plain in ["S -> $ a $ | * b * | _c_ | '\\' d\n  | <b> ** `", "S -> \\ id . S | a & b % c"] {
        assert_eq!(lines(plain), plain);
    }
    let latex = "\\begin{align*}\nE &\\to E * \\textbf{id} \\\\\n &\\mid \\epsilon\n\\end{align*}";
    assert_eq!(lines(latex), "E → E * id\n| ε");
    assert_eq!(lines("- `E -> a`\n- `T -> * b`"), "E -> a\nT -> * b");
}
