// Downloading the answer file, loading one, and starting over.

import { answerFile } from "./answer-file.js";
import { button, byId, callout, element, fill, prose } from "./dom.js";
import { fetchLoaded } from "./server.js";
import { noWork } from "./work.js";

/** @import { Child } from "./dom.js" */
/** @import { Exercise, Loaded } from "./server.js" */
/** @import { Work } from "./work.js" */

/** @typedef {{exercise: Exercise, work: Work, replaceWork: (work: Work) => void}} Page */

/** @param {Page} page */
export function wireFiles(page) {
  const chooser = /** @type {HTMLInputElement} */ (byId("file"));
  byId("download").addEventListener("click", () => download(page));
  byId("load").addEventListener("click", () => chooser.click());
  byId("clear").addEventListener("click", () => {
    notify(callout("note", "Your answers were cleared.", replace(page, noWork())));
  });
  chooser.addEventListener("change", async () => {
    const [file] = chooser.files ?? [];
    if (file) {
      await load(page, file);
    }
    // So that the same file can be chosen again.
    chooser.value = "";
  });
}

/** @param {Child} notice */
function notify(notice) {
  fill(byId("notice"), notice);
}

/** @param {Page} page */
function download({ exercise, work }) {
  const href = URL.createObjectURL(new Blob([answerFile(exercise, work).text], { type: "application/yaml" }));
  element("a", { href, download: "answers.yaml" }).click();
}

/**
 * Replaces the work, and gives a button that brings it back.
 * @param {Page} page
 * @param {Work} work
 * @returns {HTMLButtonElement}
 */
function replace(page, work) {
  const before = page.work;
  page.replaceWork(work);
  return button("Undo", () => {
    const redo = replace(page, before);
    notify(callout("note", "Your earlier answers are back.", redo));
    redo.focus();
  });
}

/**
 * @param {Page} page
 * @param {File} file
 */
async function load(page, file) {
  try {
    const loaded = await fetchLoaded(page.exercise, file);
    const answers = new Map(Object.entries(loaded.answers));
    const losses = account(loaded);
    if (answers.size === 0) {
      notify(callout("wrong", `No answer was found in ${file.name}, so nothing was changed.`, ...losses));
      return;
    }
    const undo = replace(page, { name: loaded.name ?? page.work.name, answers });
    const title = `Loaded ${file.name} in place of your earlier answers.`;
    notify(callout(losses.some(Boolean) ? "partial" : "correct", title, undo, ...losses));
  } catch (error) {
    notify(callout("wrong", `${file.name} was not loaded.`, ...prose(error instanceof Error ? error.message : "")));
  }
}

/**
 * All that the file holds and the page does not.
 * @param {Loaded} loaded
 * @returns {Child[]}
 */
function account({ warnings, leftOut }) {
  const lost = "These parts of the file are not on the page, and will not be in a download. Copy what you still need.";
  return [
    warnings.length > 0 && element("ul", {}, ...warnings.map((warning) => element("li", {}, ...prose(warning)))),
    leftOut && element("p", {}, lost),
    leftOut && element("pre", { tabindex: "0" }, leftOut),
  ];
}
