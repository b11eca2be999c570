//! The page's files. They are part of the binary, so no request reaches the disk.

const HTML: &str = "text/html; charset=utf-8";
const CSS: &str = "text/css; charset=utf-8";
const SCRIPT: &str = "text/javascript; charset=utf-8";

macro_rules! script {
    ($name:literal) => {
        (concat!("/", $name), SCRIPT, include_str!(concat!("../../../templates/serve/", $name)))
    };
}

/// The route, the media type and the text of each.
pub(super) const ALL: &[(&str, &str, &str)] = &[
    ("/", HTML, include_str!("../../../templates/serve/page.html")),
    ("/icon.svg", "image/svg+xml", include_str!("../../../templates/serve/icon.svg")),
    ("/style.css", CSS, include_str!("../../../templates/style.css")),
    ("/drawing.css", CSS, include_str!("../../../templates/drawing.css")),
    ("/page.css", CSS, include_str!("../../../templates/serve/page.css")),
    script!("answer-file.js"),
    script!("dom.js"),
    script!("editor.js"),
    script!("feedback.js"),
    script!("files.js"),
    script!("fit.js"),
    script!("grid.js"),
    script!("main.js"),
    script!("marker.js"),
    script!("question.js"),
    script!("server.js"),
    script!("table.js"),
    script!("work.js"),
];
