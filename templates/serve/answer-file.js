// Writes the one YAML text that is both marked and downloaded.

/** @import { Exercise } from "./server.js" */
/** @import { Work } from "./work.js" */

/**
 * @typedef {object} AnswerFile
 * @property {string} text
 * @property {number[]} offsets For each question, the number of lines before its answer.
 */

/**
 * @param {Exercise} exercise
 * @param {Work} work
 * @returns {AnswerFile}
 */
export function answerFile(exercise, work) {
  const name = work.name.trim();
  let text = `${exercise.heading}\nname:${name && ` ${JSON.stringify(name)}`}\n`;
  const offsets = exercise.questions.map((question) => {
    const answer = (work.answers.get(question.id) ?? question.blank).trimEnd();
    // YAML takes a block's indentation from its first line, unless it is told.
    text += /^\s/.test(answer) ? question.opening.replace(/\n$/, "2\n") : question.opening;
    const offset = text.split("\n").length - 1;
    text +=
      answer &&
      answer
        .split(/\r\n?|\n/)
        .map((line) => `${line && `  ${line}`}\n`)
        .join("");
    return offset;
  });
  return { text, offsets };
}
