// Builds the page, and joins the student's work to its marks.

import { answerFile } from "./answer-file.js";
import { byId, element, fill, prose } from "./dom.js";
import { wireFiles } from "./files.js";
import { Marker } from "./marker.js";
import { Section } from "./question.js";
import { fetchExercise, fetchMarks } from "./server.js";
import { save, savedWork, storageKey } from "./work.js";

/** @import { Exercise, Grammar, Marks, Refusal } from "./server.js" */
/** @import { Work } from "./work.js" */

const UNSAVED = "This browser does not let the page save your work. Download it before you leave.";

class Page {
  #name = /** @type {HTMLInputElement} */ (byId("name"));
  #sections;
  #marker;
  /** The index of the question last worked on, whose marks are read aloud. */
  #current = -1;

  /** @param {Exercise} exercise */
  constructor(exercise) {
    this.exercise = exercise;
    this.work = savedWork(exercise);
    this.#marker = new Marker(
      () => this.#ask(),
      (reply) => this.#showMarks(reply),
      showRefusal,
    );
    this.#sections = exercise.questions.map((question, index) => {
      const onEdit = (/** @type {string} */ text) => {
        this.work.answers.set(question.id, text);
        this.#save();
        this.#mark(index);
      };
      return new Section(question, index, {
        offersAnswers: exercise.offersAnswers,
        onEdit,
        onAsk: () => this.#mark(index, 0),
      });
    });
    fill(byId("questions"), ...this.#sections.map((section) => section.root));
    fill(byId("marks"), ...this.#sections.map((section) => section.link));
    this.#name.addEventListener("input", () => {
      this.work.name = this.#name.value;
      this.#save();
    });
    // Otherwise an old tab would overwrite the work of a newer one.
    addEventListener("storage", ({ key, newValue }) => {
      if (key === storageKey(exercise) && newValue) {
        this.#showWork(savedWork(exercise));
      }
    });
    this.#showWork(this.work);
    this.#marker.schedule(0);
  }

  /** @param {Work} work */
  replaceWork(work) {
    this.#showWork(work);
    this.#save();
  }

  /** @param {Work} work */
  #showWork(work) {
    this.work = work;
    this.#name.value = work.name;
    for (const section of this.#sections) {
      section.showAnswer(work.answers.get(section.question.id) ?? section.question.blank);
    }
    this.#mark(-1);
  }

  #save() {
    say("unsaved", save(this.exercise, this.work) ? "" : UNSAVED);
  }

  /**
   * @param {number} current
   * @param {number} [delay]
   */
  #mark(current, delay) {
    this.#current = current;
    byId("questions").ariaBusy = "true";
    this.#marker.schedule(delay);
  }

  async #ask() {
    const { text, offsets } = answerFile(this.exercise, this.work);
    const full = this.#sections.flatMap((section, index) => (section.wantsAnswers ? [index] : []));
    return { marks: await fetchMarks(this.exercise, text, full), offsets };
  }

  /** @param {{marks: Marks, offsets: number[]}} reply */
  #showMarks({ marks, offsets }) {
    const gists = keepingPlace(() =>
      this.#sections.map((section, index) => section.showMark(marks.questions[index], offsets[index])),
    );
    byId("total").textContent = `${marks.score} / ${this.exercise.max}`;
    byId("questions").ariaBusy = "false";
    document.body.classList.remove("stale");
    say(
      "unmarked",
      marks.unplaced.map(({ message }) => `Part of the answer file is not marked: ${message}.`).join(" "),
    );
    say("spoken", gists[this.#current] ?? "");
  }
}

/**
 * Keeps the field with the caret where it is on the screen, while the marks above it change height.
 * @template Result
 * @param {() => Result} change
 */
function keepingPlace(change) {
  const field = document.activeElement;
  const top = field?.getBoundingClientRect().top ?? 0;
  const result = change();
  if (field?.matches("main input, main textarea") && top < innerHeight && field.getBoundingClientRect().bottom > 0) {
    scrollBy(0, field.getBoundingClientRect().top - top);
  }
  return result;
}

/**
 * A live region is read out at each change, so the same text is not set twice.
 * @param {string} id
 * @param {string} text
 */
function say(id, text) {
  if (byId(id).dataset.said !== text) {
    byId(id).dataset.said = text;
    fill(byId(id), ...prose(text));
  }
}

/** @param {Refusal} refusal */
function showRefusal({ message, isPassing }) {
  document.body.classList.add("stale");
  byId("questions").ariaBusy = "false";
  say(
    "unmarked",
    `The marks are out of date. ${message} ${isPassing ? "Trying again. " : ""}You can go on working, and download.`,
  );
}

/** @param {Grammar} grammar */
function listing({ name, firstNumber, rules, remarks }) {
  return element(
    "figure",
    {},
    element("figcaption", {}, `Grammar ${name}`),
    element("ol", { class: "rules", start: String(firstNumber) }, ...rules.map((rule) => element("li", {}, rule))),
    ...remarks.map((remark) => element("p", { class: "soft" }, ...prose(remark))),
  );
}

try {
  const exercise = await fetchExercise();
  document.title = byId("title").textContent = exercise.title;
  fill(byId("listings"), ...exercise.grammars.map(listing));
  byId("grammars").hidden = exercise.grammars.length === 0;
  wireFiles(new Page(exercise));
  byId("actions").hidden = false;
} catch (error) {
  say("unmarked", `The exercise could not be shown. ${error instanceof Error ? error.message : ""} Reload the page.`);
}
