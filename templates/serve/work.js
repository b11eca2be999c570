// The student's work, which only their browser keeps.

/** @import { Exercise } from "./server.js" */

/**
 * @typedef {object} Work
 * @property {string} name
 * @property {Map<string, string>} answers By question id. One that is not here is the blank form.
 */

/** @param {Exercise} exercise */
export function storageKey(exercise) {
  return `parsegrade:${exercise.key}`;
}

/** @returns {Work} */
export function noWork() {
  return { name: "", answers: new Map() };
}

/**
 * @param {Exercise} exercise
 * @returns {Work}
 */
export function savedWork(exercise) {
  try {
    const { name, answers } = JSON.parse(localStorage.getItem(storageKey(exercise)) ?? "");
    return { name: String(name), answers: new Map(Object.entries(answers).map(([id, text]) => [id, String(text)])) };
  } catch {
    return noWork();
  }
}

/**
 * False where the browser's storage is switched off or full.
 * @param {Exercise} exercise
 * @param {Work} work
 */
export function save(exercise, { name, answers }) {
  try {
    localStorage.setItem(storageKey(exercise), JSON.stringify({ name, answers: Object.fromEntries(answers) }));
    return true;
  } catch {
    return false;
  }
}
