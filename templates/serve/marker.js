// Asks for marks once typing pauses, one request at a time, and drops a reply that an edit has overtaken.

import { Refusal } from "./server.js";

const PAUSE_MS = 450;
const RETRY_MS = 4000;

/** @template Reply */
export class Marker {
  #ask;
  #show;
  #fail;
  #edits = 0;
  #timer = 0;
  #isAsking = false;

  /**
   * @param {() => Promise<Reply>} ask
   * @param {(reply: Reply) => void} show
   * @param {(refusal: Refusal) => void} fail
   */
  constructor(ask, show, fail) {
    this.#ask = ask;
    this.#show = show;
    this.#fail = fail;
  }

  /** @param {number} delay In milliseconds. */
  schedule(delay = PAUSE_MS) {
    this.#edits += 1;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#run(), delay);
  }

  async #run() {
    if (this.#isAsking) {
      this.schedule();
      return;
    }
    const edits = this.#edits;
    this.#isAsking = true;
    try {
      const reply = await this.#ask();
      if (edits === this.#edits) {
        this.#show(reply);
      }
    } catch (error) {
      const refusal = error instanceof Refusal ? error : new Refusal("Reload the page.", false);
      this.#fail(refusal);
      if (refusal.isPassing && edits === this.#edits) {
        this.schedule(RETRY_MS);
      }
    } finally {
      this.#isAsking = false;
    }
  }
}
