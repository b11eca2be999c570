use std::fs;
use std::io::{Cursor, Write};

use super::*;
use crate::notation::markup::tests::sketch;

fn outline(ids: &str) -> Outline {
    let question = |id: &str| QuestionOutline {
        id: id.to_owned(),
        kind: if id == "rewrite" { "rewrite" } else { "table" },
        prompt: "Is the grammar LL(1), yes or no?".to_owned(),
        symbols: ["S", "a", "b", "*", ","].map(str::to_owned).into(),
    };
    Outline { questions: ids.split(' ').map(question).collect(), ..Outline::default() }
}

fn read(ids: &str, files: &[(&str, &[u8])]) -> Submission {
    let files = files.iter().map(|(name, bytes)| File { name: (*name).to_owned(), bytes: bytes.to_vec() });
    from_files("7", files.collect(), &outline(ids))
}

/// Each answer as `id=text`, with `?` after a doubtful one, and a `?` for each unplaced piece.
fn summary(submission: &Submission) -> String {
    let doubt =
        |answer: &Answer| if answer.doubts.is_empty() && answer.pictures.is_empty() { "" } else { "?" };
    let answers = submission
        .answers
        .iter()
        .map(|(id, answer)| format!("{id}={}{}", sketch(&answer.passage), doubt(answer)));
    answers
        .chain(submission.unplaced.iter().map(|answer| doubt(answer).to_owned()))
        .collect::<Vec<_>>()
        .join(" ; ")
}

#[track_caller]
fn check(name: &str, ids: &str, cases: &[(&str, &str)]) {
    let found = |(text, expected): &(&str, &str)| {
        (summary(&read(ids, &[(name, text.as_bytes())])), expected.to_string())
    };
    let wrong: Vec<_> = cases.iter().map(found).filter(|(found, expected)| found != expected).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn yaml_keys_are_text() {
    check(
        "7.yaml",
        "1.1 1.10 2a 2b",
        &[
            ("name: A\nformat: 1\n1.10: x\n\"1.1\": y\nQ2A: z\n2b:", "1.1=y ; 1.10=x ; 2a=z"),
            ("2:\n  a: x\n  b: |\n    y", "2a=x ; 2b=y"),
            ("2a: x\n2a: x\n2b: x\n2b: y", "2a=x ; 2b=x\ny?"),
            ("2a: x\n9: y", "2a=x ; ?"),
            ("2a: |\n  x\n  2b: |\n  y\n1.1 |\n  z", "1.1=z ; 2a=x ; 2b=y"),
            ("2a: |\n  x\ntable: y", "2a=  x\ntable: y ; ?"),
            ("# a template\n2a: |\n  # write here\n\n# next\n2b:  # or here\n", ""),
        ],
    );
}

#[test]
fn a_bad_yaml_entry_is_text_and_spares_its_neighbours() {
    check(
        "7.yaml",
        "1 2",
        &[
            (
                "1:\n  E: [a, $, *]\n  F: [!, a]\n  G: {a, #} # why\n2: yes # sure",
                "1=E: [a, $, *]\nF: [!, a]\nG: {a, #} ; 2=yes",
            ),
            ("1: \"open\n2: [[(\n", "1=\"open ; 2=[[("),
            ("1:\n\t| | a |\n\t| 0 | s1 |\n2: >\n  A -> a\n  B -> b", "1=[¦a][0¦s1] ; 2=A -> a\nB -> b"),
            (
                "1: |\nI0:\nS -> . a\nI1:\n2:\nanswer: no\nlookahead: #",
                "1=I0:\nS -> . a\nI1: ; 2=answer: no\nlookahead: #",
            ),
            ("1: \"S \\to a\"\n2: 'it''s'", "1=S → a ; 2=it's"),
        ],
    );
}

#[test]
fn structure_becomes_an_outline() {
    check(
        "7.yaml",
        "1 2",
        &[
            ("1:\n  first: {E: [id, \",\"], T: []}", "1=first:\n  E: [id, ',']\n  T: []"),
            ("1:\n  lookahead: \"','\"\n  E:\n  - a\n  - '$'", "1=lookahead: ','\nE: [a, $]"),
            (
                "1:\n  answer: yes\n  table: |\n    | | a |\n    |-|-|\n    | S | 1 |",
                "1=answer: yes\ntable:\n[¦a][S¦1]",
            ),
            (
                "1:\n  - [\"\", a]\n  - [S, 1]\n2:\n  - - x\n    - y\n  - - 0\n    - 1",
                "1=[¦a][S¦1] ; 2=[x¦y][0¦1]",
            ),
            (
                "1:\n  I0:\n    - [S -> . a, $]\n    - [S -> . b, ',']",
                "1=I0:\n  [S -> . a, $]\n  [S -> . b, ',']",
            ),
            ("1:\n  - stack: 0\n    do: s1\n  - stack: 0 1\n    do: acc", "1=[stack¦do][0¦s1][0 1¦acc]"),
            ("1: &same\n  E: [a]\n2: *same", "1=E: [a] ; 2=E: [a]"),
        ],
    );
    let json = "{\"name\": \"A\",\n\"1\": {\"first\": {\"E\": [\"\\u03b5\"]}}, \"2\": \"A -> a\\nB -> b\"}";
    check("7.json", "1 2", &[(json, "1=first:\n  E: [ε] ; 2=A -> a\nB -> b"), ("{\"1\": [", "?")]);
}

#[test]
fn structure_keeps_its_lines() {
    let submission = read("1", &[("7.yaml", b"name: A\n1:\n  # why\n  first: {\n    E: [a]}\n  x: y\n")]);
    assert_eq!(submission.name.as_deref(), Some("A"));
    assert_eq!(
        submission.answers["1"].passage.lines().map(|line| line.number).collect::<Vec<_>>(),
        [4, 5, 6]
    );
}

#[test]
fn aliases_expand_only_so_far() {
    let level = |n: usize| format!("x{n}: &a{n} [{}]\n", vec![format!("*a{}", n - 1); 9].join(", "));
    let text = format!("x0: &a0 [a, \"b\"]\n{}1: *a11\n2: yes\n", (1..12).map(level).collect::<String>());
    let submission = read("1 2", &[("7.yaml", text.as_bytes())]);
    assert!(submission.answers["1"].doubts[0].message.contains("aliases expand past the limit"));
    assert!(submission.answers["2"].doubts.is_empty());
}

#[test]
fn a_file_has_only_so_many_keys() {
    let submission = read("1 2", &[("7.yaml", "x: y\n".repeat(5000).as_bytes())]);
    assert!(submission.unplaced[0].doubts[0].message.contains("limit of 1000 keys"));
}

#[test]
fn files_are_placed_by_name() {
    let files: [(&str, &[u8]); 7] = [
        ("7/1A.md", b"# Question 1a\nw"),
        ("7/1/b.txt", b"x"),
        ("7/hw2_q3.txt", b"y"),
        ("7/problem_4.csv", b"a,b\nc,d"),
        ("7/5.png", b"\x89PNG"),
        ("7/hw2.md", b"z"),
        ("7/notes.pdf", b"%PDF"),
    ];
    let submission = read("1a 1b 2 3 4 5", &files);
    assert_eq!(summary(&submission), "1a=w ; 1b=x ; 3=y ; 4=[a¦b][c¦d] ; 5=? ; ? ; ?");
    assert!(submission.unplaced[1].doubts[0].message.contains("7/notes.pdf"));
    check("7.md", "6 7", &[("x", "?")]);
    check("7.md", "6", &[("1. x\n6. y", "6=1. x\n6. y")]);
}

#[test]
fn answers_are_found_under_headings() {
    check(
        "7.md",
        "1a 1b 2",
        &[
            (
                "Homework 2\n## Problem 1\nS -> a\n(a) x\n(b) y\n## Problem 2 (5 points)\nz",
                "1a=x ; 1b=y ; 2=z",
            ),
            ("1a. x\n**1(b)** y\nQ2: z", "1a=x ; 1b=y ; 2=z"),
            ("1.\n(i) x\n(ii) y\n2. z", "1a=x ; 1b=y ; 2=z"),
            ("1a) x\n1. S -> a\n2. S -> b\n1b) y\n2) z", "1a=x\n1. S -> a\n2. S -> b ; 1b=y ; 2=z"),
            (
                "Problem 1a\n0:\nx\n1:\ny\n2:\nz\nProblem 2 shows why",
                "1a=0:\nx\n1:\ny\n2:\nz\nProblem 2 shows why",
            ),
            ("2. Is the grammar LL(1), yes or no? No.", "2=No."),
            (
                "# Problem 1\nFIRST(S) = {a}\n# Problem 2\n(a) x\n(b) y\n# Problem 9\nz",
                "2=(a) x\n(b) y ; ? ; ?",
            ),
            ("# 1b\ny\n# The last one\nz", "1b=y\n#The last one\nz ; ?"),
            ("Problem 1b\ny\n2. z", "1b=y\n2. z ; ?"),
            ("**1**\n(a) x\n**2**\nz", "1a=x ; 2=z"),
            ("# 2\n![table](table.png)", "2=?"),
            ("# 2\n![automaton](dfa.png)\n| | a |\n| 0 | s1 |", "2=[¦a][0¦s1]"),
        ],
    );
    check("7.txt", "1 2 3", &[("1. x\n0. u\n1. v\n2. w", "1=x\n0. u\n1. v\n2. w ; ?")]);
    check(
        "7.md",
        "sets rewrite",
        &[("# Sets\nx\n# Rewrite\nS -> a\nSolution:\nS -> b", "rewrite=S -> b ; sets=x")],
    );
    let sections = "\\section{Sets}\\subsection{First}\nx\n\\subsection{Follow}\ny\n\\section{Table}\nz";
    let nested = "\\begin{enumerate}\n\\item\n\\begin{enumerate}\n\\item x\n\\item y\n\\end{enumerate}\n\\item z\\end{enumerate}";
    let counted = "\\def\\next{\\stepcounter{n}\\section*{Task \\arabic{n}}}\\setcounter{n}{1}\n\\next\nz";
    check("7.tex", "1 2", &[(counted, "2=z")]);
    let sections = sections.replace("}\\s", "}\n\\s");
    check(
        "7.tex",
        "1a 1b 2",
        &[(&sections, "1a=#First\nx ; 1b=#Follow\ny ; 2=#Table\nz"), (nested, "1a=x ; 1b=y ; 2=z")],
    );
    check("7.csv", "1 2", &[("Problem 1,,\nx,,\n,,\nProblem 2,,\n,,a\n,0,s1", "1=x ; 2=[¦a][0¦s1]")]);
}

const TABLE: &str = "[State¦ACTION¦¦GOTO][¦a¦$¦S][0¦s2¦¦1][1¦¦acc][2¦¦r1]";

#[test]
fn files_saved_by_libreoffice_are_read() {
    let fixture = |extension| {
        let bytes =
            fs::read(format!("{}/tests/fixtures/office/answers.{extension}", env!("CARGO_MANIFEST_DIR")))
                .unwrap();
        summary(&read("1a 1b 2", &[(&format!("7.{extension}"), &bytes)]))
    };
    let workbook = format!("1a=FIRST(S) = {{ a, ε }} ; 2={TABLE}");
    let document = format!("1a=FIRST(S) = {{ a, ε }} ; 1b=I_0: S → · a\nI_1=S→a ; 2={TABLE}");
    assert_eq!(
        ["xlsx", "ods", "docx", "odt"].map(fixture),
        [&workbook, &workbook, &document, &document].map(String::clone)
    );
}

fn docx(body: &str) -> Submission {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    zip.start_file("word/document.xml", zip::write::SimpleFileOptions::default()).unwrap();
    zip.write_all(format!("<w:document><w:body>{body}</w:body></w:document>").as_bytes()).unwrap();
    read("1", &[("7.docx", &zip.finish().unwrap().into_inner())])
}

#[test]
fn symbol_fonts_show_their_own_characters() {
    let runs = r#"<w:r><w:t>A</w:t><w:sym w:font="Wingdings" w:char="F0E0"/></w:r>
        <w:r><w:rPr><w:rFonts w:ascii="Symbol"/></w:rPr><w:t>e</w:t></w:r>"#;
    assert_eq!(summary(&docx(&format!("<w:p>{runs}</w:p>"))), "1=A→ε");
}

#[test]
fn a_word_file_nests_only_so_deep() {
    assert!(docx(&"<w:p>".repeat(500)).answers["1"].doubts[0].message.contains("nested past the limit"));
}

#[test]
fn a_class_is_its_entries_without_litter() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("8/2.md", "y"),
        ("8/2.md~", "old"),
        ("7.yaml", "1: x"),
        ("7.md", "Q2: y"),
        ("__MACOSX/a", ""),
        ("~$7.docx", ""),
    ] {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    fs::File::create(folder.path().join("9.yaml")).unwrap().set_len(limits::FILE_SIZE as u64 + 1).unwrap();
    let outline = outline("1 2");
    let submissions: Vec<_> = class(folder.path(), &outline, &super::Known::default())
        .unwrap()
        .entries
        .iter()
        .map(|entry| entry.load(&outline))
        .collect();
    assert_eq!(
        submissions.iter().map(|own| format!("{} {}", own.id, summary(own))).collect::<Vec<_>>(),
        ["7 1=x ; 2=y", "8 2=y", "9 ?"]
    );
    assert!(submissions[2].unplaced[0].doubts[0].message.contains("limit of 20 MB"));
}

#[cfg(unix)]
#[test]
fn links_are_not_followed() {
    let folder = tempfile::tempdir().unwrap();
    let student = folder.path().join("7");
    fs::create_dir(&student).unwrap();
    fs::write(folder.path().join("8.md"), "another student's").unwrap();
    std::os::unix::fs::symlink("../8.md", student.join("1.md")).unwrap();
    std::os::unix::fs::symlink(".", student.join("loop")).unwrap();
    assert_eq!(summary(&single(&student).unwrap().load(&outline("1 2"))), "1=? ; ?");
}

#[test]
fn random_markup_never_panics_or_invents_a_line() {
    let parts: Vec<&str> = "\n~\n~\n  ~ ~\t~1: ~2: |\n~- ~|~---~==  ==~$~$$~\\~\\\\~{~}~[~]~(~)~\"~'~`~```~*~**~_~^~#~# ~&~&a ~*a~,~;~:~<~>~<table>~</table>~<td colspan=3>~\
        <ol><li>~<sub>~ε~→~：~│~“~一~a~1~Problem 2~(a)~\\begin{tabular}~\\end{tabular}~\\begin{enumerate}~\\end{enumerate}~\\item~\\def\\x~\\x~\\multicolumn~\\section~\\verb~\\u~\
        #table(columns: 2,~#let x = ~#x~.. math::~.. list-table::~* - ~![a](b.png)~sep=~//"
        .split('~')
        .collect();
    let mut random = fastrand::Rng::with_seed(5);
    let rounds = std::env::var("FUZZ_ROUNDS").map_or(200, |rounds| rounds.parse().unwrap());
    for _ in 0..rounds {
        let text: String = (0..random.usize(1..40)).map(|_| parts[random.usize(..parts.len())]).collect();
        for extension in ["yaml", "md", "tex", "typ", "html", "rst", "csv"] {
            let attempt =
                std::panic::catch_unwind(|| read("1 2", &[(&format!("7.{extension}"), text.as_bytes())]));
            let submission = attempt.unwrap_or_else(|_| panic!("{extension} {text:?}"));
            let mut lines = submission
                .answers
                .values()
                .chain(&submission.unplaced)
                .flat_map(|answer| answer.passage.flattened());
            assert!(
                lines.all(|line| (1..=text.lines().count() + 1).contains(&line.number)),
                "{extension} {text:?}"
            );
        }
    }
}
