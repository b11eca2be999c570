//! One file to the answers in it, by its format.

use super::gather::File;
use super::limits::{self, MEGABYTE};
use super::piece::{Contents, Piece};
use super::{Outline, decode, ids, jflap, office, sections, sheets, yaml};
use crate::notation::answers::Doubt;
use crate::notation::markup::{self, Format, Hints, Reduced};

/// What a file's name says that it holds.
#[derive(Clone)]
pub(super) enum Scope {
    Question(usize),
    /// The parts of one question, as `1.md` holds `1a` and `1b`.
    Parts(ids::Path),
    /// Any answers. If it has no headings, it answers `fallback`: the question that its name hints at, or the only one.
    Whole {
        fallback: Option<usize>,
    },
}

impl Scope {
    /// The question that the file answers if it cannot be looked into.
    pub fn question(&self) -> Option<usize> {
        match self {
            Self::Question(question) => Some(*question),
            Self::Parts(_) => None,
            Self::Whole { fallback } => *fallback,
        }
    }
}

const PICTURES: [&str; 14] =
    ["png", "jpg", "jpeg", "gif", "bmp", "tif", "tiff", "webp", "heic", "svg", "eps", "dot", "gv", "drawio"];

pub(super) fn read(file: &File, scope: &Scope, outline: &Outline) -> Contents {
    let extension = file.name.rsplit_once('.').map_or("", |(_, extension)| extension).to_ascii_lowercase();
    let is_pdf = file.bytes.starts_with(b"%PDF");
    if is_pdf || extension == "pdf" || PICTURES.contains(&extension.as_str()) {
        let what = if is_pdf { "a PDF" } else { "a picture" };
        let doubt =
            Doubt::new(0, format!("{} is {what}, which a person must read; or hand in its text", file.name));
        let content = Reduced { pictures: vec![doubt], ..Reduced::default() };
        return Contents::of(Piece { question: scope.question(), source: String::new(), content });
    }
    let contents = if file.bytes.starts_with(b"PK\x03\x04") {
        read_office(file, scope, outline)
    } else if file.bytes.starts_with(&[0xD0, 0xCF, 0x11, 0xE0]) || file.bytes.starts_with(b"{\\rtf") {
        Err("this is an old or protected Office format; save it as .docx or .xlsx, with no password"
            .to_owned())
    } else {
        read_text(file, &extension, scope, outline)
    };
    contents.unwrap_or_else(|cause| Contents::of(Piece::unreadable(scope.question(), 0, cause)))
}

fn read_office(file: &File, scope: &Scope, outline: &Outline) -> Result<Contents, String> {
    let symbols = symbols(scope, outline);
    let mut parts = office::read(&file.bytes, &Hints { symbols: &symbols, vocabulary: &outline.vocabulary })?;
    Ok(match parts.pop_if(|part| part.name.is_none()) {
        Some(document) => sections::split(document.content, None, scope, outline),
        None => sheets::read_workbook(parts, scope, outline),
    })
}

fn read_text(file: &File, extension: &str, scope: &Scope, outline: &Outline) -> Result<Contents, String> {
    if file.bytes.len() > limits::TEXT_SIZE {
        let limit = limits::TEXT_SIZE / MEGABYTE;
        return Err(format!("this file is past the limit of {limit} MB of text; hand in only the answers"));
    }
    let text = decode(&file.bytes).map_err(|cause| cause.to_string())?;
    if extension == "jff" {
        let content = jflap::read(&text)?;
        let source = content.passage.lines().map(|line| format!("{}\n", line.text)).collect();
        let mut piece = Piece { question: scope.question(), source, content };
        if piece.question.is_none() {
            piece.unplace(0, "this JFLAP file is for no known question; name it after one".to_owned());
        }
        return Ok(Contents::of(piece));
    }
    let may_be_yaml = matches!(extension, "yaml" | "yml" | "json")
        || (format(extension, &text) != Format::Html && yaml::has_block_entry(&text, outline));
    if let Some(contents) = may_be_yaml.then(|| yaml::read(&text, scope, outline)).flatten() {
        return Ok(contents);
    }
    let symbols = symbols(scope, outline);
    let hints = Hints { symbols: &symbols, vocabulary: &outline.vocabulary };
    let format = format(extension, &text);
    let content = markup::reduce(&text, format, &hints);
    let content = if format == Format::Delimited { sheets::unfolded(content, outline) } else { content };
    Ok(sections::split(content, Some(&text), scope, outline))
}

/// The symbols that the file may use.
fn symbols(scope: &Scope, outline: &Outline) -> Vec<String> {
    if let Scope::Question(question) = scope {
        return outline.questions[*question].symbols.clone();
    }
    let mut symbols: Vec<&String> = outline.questions.iter().flat_map(|question| &question.symbols).collect();
    symbols.sort();
    symbols.dedup();
    symbols.into_iter().cloned().collect()
}

fn format(extension: &str, text: &str) -> Format {
    match extension {
        "tex" | "latex" | "ltx" => Format::Latex,
        "typ" => Format::Typst,
        "html" | "htm" | "xhtml" => Format::Html,
        "rst" => Format::Rst,
        "csv" | "tsv" => Format::Delimited,
        _ if text.contains("\\begin{document}") => Format::Latex,
        _ => Format::Markdown,
    }
}
