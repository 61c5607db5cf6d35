// Builds elements. Text only ever goes in as text, so no name can become markup.

/** @typedef {Record<string, string|number>} Attributes */

/**
 * @template {Element} Made
 * @param {Made} element
 * @param {Attributes} attributes
 * @param {(Node|string)[]} children
 */
function filled(element, attributes, children) {
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, String(value));
  element.append(...children);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {(Node|string)[]} children
 */
function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {(Node|string)[]} children
 */
function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

/** @param {string} selector Of an element that every page has. */
function part(selector) {
  const found = document.querySelector(selector);
  if (!(found instanceof HTMLElement)) throw new Error(`The page lacks ${selector}`);
  return found;
}

/**
 * @param {string} text
 * @param {() => void} action
 * @param {string} [name] For a button whose text is only a sign.
 */
function button(text, action, name) {
  const made = html('button', name ? {'aria-label': name, title: name} : {}, text);
  made.addEventListener('click', action);
  return made;
}

/** A row of options of which one is chosen. As radio buttons, they obey the arrow keys. */
class Switch {
  /**
   * @param {string} name
   * @param {string[]} options
   * @param {(index: number) => void} choose
   */
  constructor(name, options, choose) {
    this.inputs = options.map((_, index) => {
      const input = html('input', {type: 'radio', name});
      input.addEventListener('change', () => choose(index));
      return input;
    });
    const labels = options.map((text, index) => html('label', {}, this.inputs[index], text));
    this.element =
        html('div', {class: 'switch', role: 'radiogroup', 'aria-label': name}, ...labels);
  }

  /** @param {number} index */
  show(index) {
    this.inputs[index].checked = true;
  }
}

/** @param {string} text */
function capitalised(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
