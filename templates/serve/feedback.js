// What is said about one answer, and its figures.

import { button, callout, element, prose } from "./dom.js";

/** @import { Child } from "./dom.js" */
/** @import { Editor } from "./editor.js" */
/** @import { Mark, Remark } from "./server.js" */

/** An unfinished answer has many mistakes, and the first are the ones to mend. */
const OPEN_MISTAKES = 4;

/**
 * @param {Mark} mark Its lines are counted from the start of the answer.
 * @param {Editor} editor
 * @param {string} anchor
 * @returns {Child[]}
 */
export function remarks(mark, editor, anchor) {
  const unread = mark.review.map((cause) => element("div", {}, ...said(cause, editor)));
  return [
    unread.length > 0 && callout("review", "As it stands, a person would have to look at this.", ...unread),
    ...mark.diagnoses.map((diagnosis) => callout("partial", "Likely cause.", ...prose(diagnosis.message))),
    mark.mistakes.length > 0 && mistakes(mark, editor, anchor),
    ...mark.notes.map((note) => callout(note.code === "carried" ? "carried" : "note", "", ...prose(note.message))),
  ];
}

/**
 * @param {Remark} remark
 * @param {Editor} editor
 * @param {number} [mistake]
 * @returns {Child[]}
 */
function said({ message, reason, line }, editor, mistake) {
  const place = editor.place(line, mistake);
  return [
    ...prose(`${message} `),
    place && button(place.name, place.go, { class: "link" }),
    reason && element("span", { class: "why" }, ...prose(reason)),
  ];
}

/**
 * @param {Mark} mark
 * @param {Editor} editor
 * @param {string} anchor
 */
function mistakes(mark, editor, anchor) {
  // Hints hold no values, so several mistakes in a row often have the same one, which is said once.
  /** @type {number[][]} */
  const runs = [];
  const gist = (/** @type {number} */ index) => JSON.stringify({ ...mark.mistakes[index], code: "" });
  for (const index of mark.mistakes.keys()) {
    if (index === 0 || gist(index) !== gist(index - 1)) {
      runs.push([]);
    }
    runs[runs.length - 1].push(index);
  }
  const items = runs.map(([first, ...rest]) => {
    const others = rest.map((index) =>
      element("span", { id: `${anchor}-${index + 1}`, hidden: "" }, mark.mistakes[index].message),
    );
    const count = rest.length > 0 && element("small", { class: "soft" }, ` (${rest.length + 1} times)`);
    const text = said(mark.mistakes[first], editor, first);
    return element(
      "li",
      { id: `${anchor}-${first + 1}` },
      element("a", {}, String(first + 1)),
      ...text,
      count,
      ...others,
    );
  });
  const folded = items.splice(items.length > OPEN_MISTAKES + 1 ? OPEN_MISTAKES : items.length);
  const more = element("summary", {}, `${runs.slice(items.length).flat().length} more`);
  const unlisted = mark.unlisted > 0 && element("p", { class: "soft" }, `Another ${mark.unlisted} are not listed.`);
  return element(
    "div",
    { class: "mistakes" },
    element("h3", {}, `${mark.mistakes.length + mark.unlisted} to mend`),
    element("ol", {}, ...items),
    folded.length > 0 && element("details", {}, more, element("ol", {}, ...folded)),
    unlisted,
  );
}

/**
 * The only markup that the page takes from the server, which has escaped the student's text in it.
 * @param {string} html
 */
export function figure(html) {
  const template = element("template", {});
  template.innerHTML = html;
  for (const styled of template.content.querySelectorAll("[data-style]")) {
    if (styled instanceof SVGElement) {
      styled.style.cssText = styled.dataset.style ?? "";
    }
  }
  return template.content;
}
