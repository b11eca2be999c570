//! Files that operating systems, editors and typesetters leave behind, which no student meant to hand in.

const NAMES: [&str; 5] = ["__macosx", "thumbs.db", "desktop.ini", "icon\r", "__pycache__"];
const ENDINGS: [&str; 17] = [
    "~",
    ".bak",
    ".swp",
    ".tmp",
    ".orig",
    ".aux",
    ".log",
    ".toc",
    ".fls",
    ".fdb_latexmk",
    ".synctex.gz",
    ".sty",
    ".cls",
    ".bib",
    ".bbl",
    ".blg",
    ":zone.identifier",
];

/// `name` is one part of a path.
pub(crate) fn is_litter(name: &str) -> bool {
    let name = name.to_lowercase();
    name.starts_with('.')
        || name.starts_with("~$")
        || (name.starts_with('#') && name.ends_with('#'))
        || NAMES.contains(&name.as_str())
        || ENDINGS.iter().any(|ending| name.ends_with(ending))
}
