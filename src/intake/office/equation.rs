//! Equations as plain text: Word's own, and the MathML that LibreOffice embeds.

use super::xml::Element;

/// Rows are set on lines of their own.
pub(super) fn text(element: &Element) -> String {
    let parts =
        || element.children.iter().filter(|child| !child.name.is_empty() && !child.name.ends_with("Pr"));
    let joined = |between: &str| parts().map(text).collect::<Vec<_>>().join(between);
    match element.name.as_str() {
        "t" | "mo" | "mn" => {
            element.all_text().replace('&', if element.all_text() == "&" { "&" } else { " " })
        }
        "mi" | "mtext" | "ms" => element.all_text(),
        "del" | "annotation" => String::new(),
        "r" if element.all("rPr").any(super::docx::is_struck) => String::new(),
        "sSub" | "msub" => joined("_"),
        "f" | "mfrac" => joined("/"),
        "eqArr" | "m" | "mtable" | "oMathPara" => joined("\n"),
        "mr" | "mtr" => joined(" "),
        "mspace" => " ".to_owned(),
        "br" => "\n".to_owned(),
        "d" => {
            let sign = |name, usual| element.value(&["dPr", name]).unwrap_or(usual);
            let open = sign("begChr", "(");
            // One tall brace means both.
            let close =
                Some(sign("endChr", ")")).filter(|close| !close.is_empty() || open != "{").unwrap_or("}");
            format!("{open}{}{close}", joined(sign("sepChr", "|")))
        }
        "acc" => joined("") + element.value(&["accPr", "chr"]).unwrap_or("^"),
        "groupChr" | "box" if element.value(&["groupChrPr", "chr"]) == Some("→") => match joined("").trim()
        {
            "" => "→".to_owned(),
            label => format!(" --{label}--> "),
        },
        _ => joined(""),
    }
}
