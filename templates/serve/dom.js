// Builds elements. Every string becomes a text node, so nothing that a student writes can become markup.

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {...Child} children
 */
export function element(tag, attributes, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    made.setAttribute(name, value);
  }
  fill(made, ...children);
  return made;
}

/**
 * @param {Element} parent
 * @param {...Child} children
 */
export function fill(parent, ...children) {
  parent.replaceChildren(...children.flatMap((child) => (child ? [child] : [])));
}

/**
 * @param {string} text
 * @param {() => void} action
 * @param {Record<string, string>} attributes
 */
export function button(text, action, attributes = {}) {
  const made = element("button", { type: "button", ...attributes }, text);
  made.addEventListener("click", action);
  // The caret stays where it is, and a phone's keyboard stays open.
  made.addEventListener("mousedown", (event) => event.preventDefault());
  return made;
}

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * Sentences in which backticks set off the grammar's notation. Backticks that do not pair up are text.
 * @param {string} text
 * @returns {Child[]}
 */
export function prose(text) {
  return text.split(/(?<=\n)/).flatMap((line) => {
    const parts = line.split("`");
    return parts.length % 2 ? parts.map((part, index) => (index % 2 ? element("code", {}, part) : part)) : [line];
  });
}

/**
 * @param {string} tone A class of style.css.
 * @param {string} title
 * @param {...Child} children
 */
export function callout(tone, title, ...children) {
  return element("div", { class: `callout ${tone}` }, title && element("b", {}, `${title} `), ...children);
}

/** For fields that hold notation, which a phone must not correct. */
export const VERBATIM = { autocapitalize: "off", autocomplete: "off", autocorrect: "off", spellcheck: "false" };
