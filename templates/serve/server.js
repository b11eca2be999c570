// The requests that the page makes, and the shape of their replies.

/**
 * @typedef {object} Exercise
 * @property {string} key Tells its saved work from that of other exercises.
 * @property {string} version Changes with anything that the page shows of it.
 * @property {string} title
 * @property {number} max
 * @property {string} heading The comments that open the answer file.
 * @property {Grammar[]} grammars
 * @property {Question[]} questions
 * @property {boolean} offersAnswers
 * @property {number} largestAnswers In bytes.
 * @property {number} largestFile In bytes.
 */
/** @typedef {{name: string, firstNumber: number, rules: string[], remarks: string[]}} Grammar */
/**
 * @typedef {object} Question
 * @property {string} id
 * @property {string} prompt
 * @property {number} points
 * @property {boolean} isManual
 * @property {string} opening What stands before its answer in the answer file.
 * @property {string} blank
 * @property {boolean} wantsTable
 * @property {boolean} givesColumns
 */
/** @typedef {{message: string, reason?: string, line?: number}} Remark */
/** @typedef {{text: string, mark: string, right: string | null, mistakes: number[]}} MarkedCell */
/** @typedef {{header: string[], rows: MarkedCell[][]}} MarkedTable */
/**
 * @typedef {object} Mark
 * @property {"correct" | "partial" | "wrong" | "missing" | "review"} status
 * @property {number} score
 * @property {Remark[]} review
 * @property {Remark[]} diagnoses
 * @property {Remark[]} mistakes
 * @property {number} unlisted
 * @property {(Remark & {code: string})[]} notes
 * @property {{html: string, table: MarkedTable | null}[]} figures
 */
/** @typedef {{score: number, unplaced: Remark[], questions: Mark[]}} Marks */
/** @typedef {{name: string | null, answers: Record<string, string>, warnings: string[], leftOut: string}} Loaded */

const LONGEST_WAIT_MS = 35_000;

export class Refusal extends Error {
  /**
   * @param {string} message
   * @param {boolean} isPassing Whether the same request may succeed later.
   */
  constructor(message, isPassing) {
    super(message);
    this.isPassing = isPassing;
  }
}

/**
 * Routes are relative, so that a proxy can serve the page under any path.
 * @param {string} route
 * @param {RequestInit} options
 */
async function request(route, options = {}) {
  try {
    const reply = await fetch(route, { ...options, signal: AbortSignal.timeout(LONGEST_WAIT_MS) });
    if (reply.ok) {
      return await reply.json();
    }
    const isOwn = reply.headers.get("content-type")?.startsWith("text/plain");
    const message = isOwn ? await reply.text() : `The server answered with status ${reply.status}.`;
    throw new Refusal(message, reply.status === 408 || reply.status > 500);
  } catch (error) {
    throw error instanceof Refusal ? error : new Refusal("The server does not answer.", true);
  }
}

/**
 * @param {string} route
 * @param {Blob} body
 * @param {number} limit
 */
async function post(route, body, limit) {
  if (body.size > limit) {
    throw new Refusal(`The page takes at most ${limit / 1024} KB. Use \`parsegrade check\`.`, false);
  }
  return request(route, { method: "POST", body });
}

/** @returns {Promise<Exercise>} */
export function fetchExercise() {
  return request("exercise");
}

/**
 * @param {Exercise} exercise
 * @param {string} file
 * @param {number[]} full The indices of the questions whose right values are wanted.
 * @returns {Promise<Marks>}
 */
export function fetchMarks(exercise, file, full) {
  return post(`mark?version=${exercise.version}&full=${full.join(",")}`, new Blob([file]), exercise.largestAnswers);
}

/**
 * @param {Exercise} exercise
 * @param {File} file
 * @returns {Promise<Loaded>}
 */
export function fetchLoaded(exercise, file) {
  return post(
    `load?version=${exercise.version}&name=${file.name.replace(/[^\w.-]/g, "_")}`,
    file,
    exercise.largestFile,
  );
}
