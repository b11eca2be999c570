//! A class in which every submission but two is at or past some limit. The benchmark times it too.

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

const EXERCISE: &str = "[grammar.G]\nrules = 'S -> S a | b'\n\
    [[question]]\nid = '1'\nkind = 'sets'\n\
    [[question]]\nid = '2'\nkind = 'table'\nmethod = 'SLR(1)'\n\
    [[question]]\nid = '3'\nkind = 'rewrite'\nrequire = ['no left recursion']\n\
    [[question]]\nid = '4'\nkind = 'table'\nmethod = 'LR(1)'\nbuilds_on = ['3']\n";
const SETS: &str = "1: |\n  FIRST(S) = { b }\n  FOLLOW(S) = { a, $ }\n";

/// Writes `hw.toml` and `class/`. The ids of the harmless students start with `fine`.
pub fn write(folder: &Path) {
    let class = folder.join("class");
    fs::create_dir_all(&class).unwrap();
    fs::write(folder.join("hw.toml"), EXERCISE).unwrap();
    let mut random = fastrand::Rng::with_seed(1);
    let alias =
        |level: usize| format!("x{}: &x{0} [{}]\n", level + 1, vec![format!("*x{level}"); 9].join(", "));
    let row = |state| {
        format!(
            "  | {state} | s{} | r{} | r1 | {} |\n",
            random.usize(..3_000),
            random.usize(1..3),
            random.usize(..3_000)
        )
    };
    let noise: String = (0..3_000).map(row).collect();
    for (name, text) in [
        ("fine-1", SETS.to_owned()),
        ("fine-2", SETS.to_owned()),
        ("brackets", format!("1: {}{}\n", "[".repeat(200_000), "]".repeat(200_000))),
        ("aliases", format!("x0: &x0 [a, a]\n{}1: *x12\n", (0..12).map(alias).collect::<String>())),
        ("twice", format!("{SETS}{}", SETS.replace('b', "a"))),
        ("noise", format!("2: |\n  | | a | b | $ | S |\n  |-|-|-|-|-|\n{noise}")),
        (
            "explosion",
            format!(
                "3: |\n{}4: |\n  | | a | b | $ | S |\n  |-|-|-|-|-|\n  | 0 | s1 | | | |\n",
                exploding_grammar()
            ),
        ),
    ] {
        fs::write(class.join(format!("{name}.yaml")), text).unwrap();
    }
    fs::write(class.join("junk.yaml"), (0..100_000).map(|_| random.u8(..)).collect::<Vec<_>>()).unwrap();
    File::create(class.join("huge.yaml")).unwrap().set_len(200 << 20).unwrap();
    fs::write(class.join("bomb.tar.gz"), bomb()).unwrap();
    #[cfg(unix)]
    {
        fs::create_dir(class.join("links")).unwrap();
        std::os::unix::fs::symlink(".", class.join("links/loop")).unwrap();
        std::os::unix::fs::symlink("../fine-1.yaml", class.join("links/answers.yaml")).unwrap();
    }
}

/// "The 24th symbol from the end is an a", whose automaton has 2^24 states.
fn exploding_grammar() -> String {
    let chain: String = (1..24).map(|step| format!("  A{step} -> a A{0} | b A{0}\n", step + 1)).collect();
    format!("  S -> a S | b S | a A1\n{chain}  A24 -> ε\n")
}

/// One file of 4 GB. A gzip file may hold many members, so one megabyte is compressed just once.
fn bomb() -> Vec<u8> {
    let compressed = |bytes: &[u8]| {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
        encoder.write_all(bytes).unwrap();
        encoder.finish().unwrap()
    };
    let mut header = tar::Header::new_gnu();
    header.set_path("answers.yaml").unwrap();
    header.set_size(4 << 30);
    header.set_cksum();
    [compressed(header.as_bytes()), compressed(&vec![b' '; 1 << 20]).repeat(4 << 10)].concat()
}
