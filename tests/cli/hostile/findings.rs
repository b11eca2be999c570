//! Damaged and oversized files that were once misread, left unexplained or slow.

use crate::support::{EXERCISE, RIGHT, Scratch};

fn refusal(exercise: &str) -> String {
    let run = Scratch::with(&[("hw.toml", exercise)]).run(&["lint", "hw.toml"]);
    assert_eq!(run.code, 2);
    run.stderr
}

#[test]
fn damage_by_a_word_processor_is_named() {
    let cases = [
        ("title = “A”", "curly quotes"),
        ("title = \"A”", "curly quotes"),
        ("title = \"“A” \\q\"", "backslashes"),
        ("title =\u{A0}'A'", "non-breaking space"),
        ("\u{A0}\u{A0}title = 'A'", "non-breaking space"),
        ("\u{200B}title = 'A'", "invisible character"),
        ("```toml", "Markdown"),
    ];
    for (line, cause) in cases {
        let message = refusal(&format!("format = 1\n{line}\n"));
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn accents_survive_a_code_page_and_a_stray_byte() {
    let title = "Noël à Genève, première année";
    let exercise = EXERCISE.replace("Test", title);
    let latin = exercise.chars().map(|letter| u8::try_from(letter).unwrap()).collect();
    let scratch = Scratch::with(&[("1.yaml", RIGHT)]);
    for bytes in [latin, [exercise.as_bytes(), b"# \xFF\n"].concat()] {
        scratch.write("hw.toml", bytes);
        assert_eq!(scratch.ok(&["check", "hw.toml", "1.yaml", "--format", "json"]).json()["exercise"], title);
    }
}

#[test]
fn a_table_too_large_to_write_out_is_refused() {
    let rules: String = (0..1500).map(|n| format!("N{n} -> t{n} N{}\\n", n + 1)).collect();
    for method in ["LL(1)", "SLR(1)"] {
        let question = format!("[[question]]\nid = '1'\nkind = 'table'\nmethod = '{method}'");
        let message = refusal(&format!("[grammar.G]\nrules = \"{rules}\"\n{question}"));
        assert!(message.contains("limit of 2000000 cells"), "{message}");
    }
}

/// Had the parser been given these, it would have reached the words before the nesting was refused.
#[test]
fn tags_that_only_seem_closed_are_refused_before_they_are_parsed() {
    for tags in ["<b x></i>", "<div/>"] {
        let page = format!("<p>FIRST(S) = {{ a, b }}</p>{}", tags.repeat(600));
        let scratch = Scratch::with(&[("hw.toml", EXERCISE), ("work/1.html", &page)]);
        let results = scratch.run(&["check", "hw.toml", "work", "--format", "json"]).json();
        let answer = &results["students"][0]["questions"][0];
        assert!(answer["review"].to_string().contains("limit of 64 ") && answer["score"] == 0, "{answer}");
    }
}
