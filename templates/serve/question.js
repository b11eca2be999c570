// One question's section: its prompt, its editor and its marks.

import { button, element, fill, prose } from "./dom.js";
import { Editor } from "./editor.js";
import { figure, remarks } from "./feedback.js";

/** @import { Mark, Question, Remark } from "./server.js" */

const VERDICTS = {
  correct: ["✓", "Correct"],
  partial: ["◐", "Partly right"],
  wrong: ["✗", "Not right yet"],
  missing: ["○", "Not answered"],
  review: ["?", "Needs a look"],
};

export class Section {
  /** Whether the student has asked for the right values. */
  wantsAnswers = false;
  #anchor;
  #status = element("span", { class: "status" });
  #points = element("b", { class: "points" });
  #remarks = element("div", {});
  #figures = element("div", { class: "figures" });
  #reveal;
  /** The marks on show, as JSON. Drawing them again would lose the focus and what is unfolded. */
  #shown = "";

  /**
   * @param {Question} question
   * @param {number} index
   * @param {{offersAnswers: boolean, onEdit: (text: string) => void, onAsk: () => void}} page
   */
  constructor(question, index, { offersAnswers, onEdit, onAsk }) {
    this.question = question;
    this.#anchor = `q${index + 1}`;
    this.editor = new Editor(question, (text) => {
      this.#shown = "";
      onEdit(text);
    });
    const ask = () => {
      this.wantsAnswers = !this.wantsAnswers;
      onAsk();
    };
    this.#reveal = offersAnswers ? button("", ask, { hidden: "" }) : null;
    this.link = element("a", { href: `#${this.#anchor}` });
    const title = element("h2", { id: `${this.#anchor}-title` }, `Question ${question.id}`);
    const feedback = element("div", { class: "feedback" }, this.#remarks, this.#reveal);
    this.root = element(
      "section",
      { id: this.#anchor, "aria-labelledby": title.id },
      element("div", { class: "bar" }, title, this.#status, this.#points),
      element("p", { class: "prompt" }, ...prose(question.prompt.trim())),
      element("div", { class: "desk" }, this.editor.root, feedback, this.#figures),
    );
  }

  /** @param {string} text */
  showAnswer(text) {
    this.#shown = "";
    this.editor.show(text);
  }

  /**
   * @param {Mark} inFile
   * @param {number} offset The lines of the file before this answer.
   * @returns {string} The gist, for a screen reader.
   */
  showMark(inFile, offset) {
    const { id, points, isManual } = this.question;
    /** @param {Remark} remark */
    const moved = (remark) => ({ ...remark, line: Math.max(0, (remark.line ?? 0) - offset) });
    const mark = { ...inFile, review: isManual ? [] : inFile.review.map(moved), mistakes: inFile.mistakes.map(moved) };
    const [sign, verdict] = isManual && mark.status === "review" ? ["?", "A person marks this"] : VERDICTS[mark.status];
    this.wantsAnswers &&= mark.status !== "correct" && mark.status !== "missing";
    if (this.#reveal) {
      this.#reveal.hidden = mark.mistakes.length === 0;
      this.#reveal.textContent = this.wantsAnswers ? "Back to hints" : "Show the right answers";
    }
    if (this.#shown !== JSON.stringify(mark)) {
      this.#shown = JSON.stringify(mark);
      this.#status.className = this.link.className = `status ${mark.status}`;
      this.#status.textContent = `${sign} ${verdict}`;
      this.#points.textContent = `${mark.score} / ${points}`;
      this.link.textContent = `${sign} ${id}: ${mark.score} / ${points}`;
      this.#explain(mark);
    }
    const first = [...mark.review, ...mark.mistakes].at(0)?.message.replaceAll("`", "") ?? "";
    return `Question ${id}: ${verdict}, ${mark.score} of ${points}. ${first}`;
  }

  /** @param {Mark} mark */
  #explain(mark) {
    const own = mark.figures.find(({ table }) => table);
    const isInGrid = this.editor.mark(own?.table ?? null, this.#anchor);
    const wasUnfolded = this.#remarks.querySelector("details")?.open ?? false;
    const scrolled = [...this.#figures.querySelectorAll(".scroll")].map((box) => box.scrollLeft);
    fill(this.#remarks, ...remarks(mark, this.editor, this.#anchor));
    fill(this.#figures, ...mark.figures.map((one) => !(one === own && isInGrid) && figure(one.html)));
    this.#remarks.querySelector("details")?.toggleAttribute("open", wasUnfolded);
    this.#figures.querySelectorAll(".scroll").forEach((box, index) => (box.scrollLeft = scrolled[index] ?? 0));
  }
}
