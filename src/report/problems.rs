//! Errors and warnings about an exercise, each with its source line.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::inert;
use crate::exercise::Problem;

pub(crate) fn errors(problems: &[Problem], renderer: &Renderer) -> String {
    render(problems, &Level::ERROR, renderer)
}

pub(crate) fn warnings(problems: &[Problem], renderer: &Renderer) -> String {
    render(problems, &Level::WARNING, renderer)
}

fn render(problems: &[Problem], level: &Level, renderer: &Renderer) -> String {
    let one = |Problem { source, span, message }: &Problem| {
        let title = Group::with_title(level.clone().primary_title(inert::line(message).into_owned()));
        let group = match span.clone().filter(|span| source.text.get(span.clone()).is_some()) {
            Some(span) => title.element(
                Snippet::source(&source.text)
                    .path(&source.name)
                    .annotation(AnnotationKind::Primary.span(span)),
            ),
            None => title.element(Origin::path(&source.name)),
        };
        renderer.render(&[group])
    };
    problems.iter().map(one).collect::<Vec<_>>().join("\n\n")
}
