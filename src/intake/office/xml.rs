//! XML as a tree of bounded depth and size, without its namespace prefixes.

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion, escape};

use super::package::damaged;
use crate::intake::limits::XML_ELEMENTS;
use crate::notation::markup::limits::NESTING;

/// Text is an element with no name.
#[derive(Debug, Default)]
pub(in crate::intake) struct Element {
    pub name: String,
    pub text: String,
    attributes: Vec<(String, String)>,
    pub children: Vec<Element>,
}

fn local(name: &str) -> String {
    name.rsplit(':').next().unwrap_or(name).to_owned()
}

impl Element {
    /// The result holds the root element.
    pub fn parse(text: &str) -> Result<Self, String> {
        let mut reader = Reader::from_str(text);
        let (mut outer, mut current) = (Vec::new(), Self::default());
        for _ in 0..XML_ELEMENTS {
            match reader.read_event().map_err(damaged)? {
                Event::Start(_) if outer.len() > NESTING => {
                    return Err(format!("this is nested past the limit of {NESTING} levels; flatten it"));
                }
                Event::Start(tag) => outer.push(std::mem::replace(&mut current, Self::of(&tag))),
                Event::Empty(tag) => current.children.push(Self::of(&tag)),
                Event::End(_) => {
                    let closed = std::mem::replace(&mut current, outer.pop().unwrap_or_default());
                    current.children.push(closed);
                }
                Event::Text(text) => current.add_text(&text.xml10_content()),
                Event::CData(text) => current.add_text(&text.xml10_content()),
                Event::GeneralRef(name) => {
                    current.add_text(
                        &escape::unescape(&format!("&{};", name.xml10_content())).map_err(damaged)?,
                    );
                }
                Event::Eof if outer.is_empty() => return Ok(current),
                Event::Eof => return Err(damaged("it ends too early")),
                _ => {}
            }
        }
        Err(format!("this file is past the limit of {XML_ELEMENTS} XML tags; hand in only the answers"))
    }

    fn of(tag: &BytesStart) -> Self {
        let mut attributes = tag.attributes();
        let attributes =
            attributes.with_checks(false).map_while(Result::ok).take(64).filter_map(|attribute| {
                Some((
                    local(attribute.key.0),
                    attribute.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned(),
                ))
            });
        Self { name: local(tag.name().0), attributes: attributes.collect(), ..Self::default() }
    }

    fn add_text(&mut self, text: &str) {
        match self.children.last_mut().filter(|last| last.name.is_empty()) {
            Some(last) => last.text.push_str(text),
            None => self.children.push(Self { text: text.to_owned(), ..Self::default() }),
        }
    }

    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(own, _)| own == name).map(|(_, value)| value.as_str())
    }

    pub fn number(&self, attribute: &str) -> Option<usize> {
        self.attribute(attribute)?.parse().ok()
    }

    pub fn all<'e>(&'e self, name: &'e str) -> impl Iterator<Item = &'e Self> {
        self.children.iter().filter(move |child| child.name == name)
    }

    /// The first element along a path of names.
    pub fn at(&self, path: &[&str]) -> Option<&Self> {
        path.iter().try_fold(self, |element, name| element.children.iter().find(|child| child.name == *name))
    }

    /// Word's `val` attribute of the element along a path.
    pub fn value(&self, path: &[&str]) -> Option<&str> {
        self.at(path)?.attribute("val")
    }

    /// The outermost elements of this name, at any depth.
    pub fn find(&self, name: &str) -> Vec<&Self> {
        self.children
            .iter()
            .flat_map(|child| if child.name == name { vec![child] } else { child.find(name) })
            .collect()
    }

    pub fn all_text(&self) -> String {
        self.children.iter().fold(self.text.clone(), |text, child| text + &child.all_text())
    }
}
