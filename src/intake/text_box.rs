//! Answers typed or pasted into an LMS's editor, which wraps them in HTML.

use scraper::Html;

use super::Outline;

/// Tags that end a line.
const BLOCKS: [&str; 4] = ["p", "div", "pre", "blockquote"];
/// Tags that say nothing about an answer.
const IDLE: [&str; 16] = [
    "html", "head", "body", "meta", "title", "link", "span", "code", "tt", "font", "a", "b", "strong", "i",
    "em", "u",
];

/// The student's text, and the extension of its format. A page with tables, lists or pictures stays HTML.
pub(super) fn unwrap(page: &str, outline: &Outline) -> (String, &'static str) {
    let is_html = page.trim_start().starts_with('<') || page.contains("</") || page.contains("<br");
    let page = without_title(page);
    let Some(text) = (if is_html { pasted(page) } else { Some(page.to_owned()) }) else {
        return (page.to_owned(), "html");
    };
    let extension = if is_yaml(&text, outline) { "yaml" } else { "txt" };
    (text.trim_end().to_owned(), extension)
}

/// Canvas heads the page with "Assignment: Student", which could pass for a question's heading.
fn without_title(page: &str) -> &str {
    let body = page.split_once("</head>").map_or(page, |(_, body)| body);
    let start = body.trim_start();
    let heading = start.strip_prefix("<body>").unwrap_or(start).trim_start().strip_prefix("<h1>");
    match heading.and_then(|heading| heading.split_once("</h1>")) {
        Some((title, rest))
            if page.contains(&format!("<title>{title}</title>"))
                || (title.contains(": ") && rest.trim_start().starts_with("<div")) =>
        {
            rest
        }
        _ => body,
    }
}

/// The lines with their spacing, which YAML and aligned tables need. `None` if the markup means something.
fn pasted(page: &str) -> Option<String> {
    let mut parts = page.split('<');
    let mut text = parts.next()?.trim_start().to_owned();
    let mut is_preformatted = false;
    for part in parts {
        let (tag, mut after) = part.split_once('>')?;
        let name = tag.trim_start_matches('/').split([' ', '\n', '/']).next()?.to_ascii_lowercase();
        let is_block = BLOCKS.contains(&name.as_str());
        let is_known =
            is_block || name == "br" || name.starts_with(['!', '?']) || IDLE.contains(&name.as_str());
        if !is_known || tag.contains("line-through") {
            return None;
        }
        if name == "pre" {
            is_preformatted = !tag.starts_with('/');
        }
        if name == "br" || (is_block && !text.is_empty() && !text.ends_with('\n')) {
            text.push('\n');
        }
        // A line break beside a tag that breaks the line is only the page's own layout.
        if is_block && !is_preformatted && after.contains('\n') && after.trim_ascii().is_empty() {
            continue;
        } else if is_block || name == "br" {
            after = after.strip_prefix('\n').unwrap_or(after);
        }
        text.push_str(after);
    }
    // No tag is left, so the parser has only the entities to read.
    let parsed = Html::parse_fragment(&format!("<pre>\n{}</pre>", text.trim_start_matches('\n')));
    Some(parsed.root_element().text().collect::<String>().replace('\u{A0}', " "))
}

/// Whether it opens as an answer file does: with a question's id as a key.
fn is_yaml(text: &str, outline: &Outline) -> bool {
    let is_preamble = |line: &&str| {
        line.trim().is_empty() || ["#", "---", "name:", "format:"].iter().any(|start| line.starts_with(start))
    };
    text.lines().find(|line| !is_preamble(line)).is_some_and(|line| {
        let key = line.split_once(':').map(|(key, _)| key.trim().trim_matches(['"', '\'']));
        line.trim() == "{"
            || line.starts_with("{\"")
            || outline.questions.iter().any(|question| Some(question.id.as_str()) == key)
    })
}
