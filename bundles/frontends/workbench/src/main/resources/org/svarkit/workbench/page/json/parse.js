// Parses JSON with // comments, and keeps where each value and comment stands.

/**
 * @typedef {object} Node
 * @property {Json} value
 * @property {string} text
 * @property {Entry[]} entries of an object or a list
 * @property {string} tail the space and comments before the closing bracket
 */
/**
 * @typedef {object} Entry
 * @property {string} lead the space and comments before it
 * @property {string} key
 * @property {string} head the key as it is written, up to the value
 * @property {Node} node
 * @property {string} trail a comment that follows on its line
 */

const GAP = /(?:[ \t\r\n]|\/\/[^\n]*)*/y;
const SCALAR = /"(?:[^"\\]|\\.)*"|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?|true|false|null/y;
const STRING_OR_COMMENT = /"(?:[^"\\]|\\.)*"|\/\/[^\r\n]*/g;
const DEEPEST = 64;

/** @param {string} text */
export const comments = text => (text.match(STRING_OR_COMMENT) ?? []).filter(found => found.startsWith('/'));

/** Without comments and spaces, but with every digit. @param {string} text */
export const compact = text => text.replace(/("(?:[^"\\]|\\.)*")|\/\/[^\n]*|\s+/g, '$1');

/** @param {string} text @returns {{before: string, root: Node, after: string}} @throws {SyntaxError} */
export function parse(text) {
  let at = 0;

  /** @param {RegExp} pattern */
  function take(pattern) {
    pattern.lastIndex = at;
    const found = pattern.exec(text)?.[0] ?? '';
    at += found.length;
    return found;
  }

  /** @param {string} problem */
  const fault = problem => new SyntaxError(`Line ${text.slice(0, at).split('\n').length}: ${problem}.`);

  /** @param {string} expected @returns {Json} */
  function scalar(expected) {
    try {
      return JSON.parse(take(SCALAR));
    } catch {
      throw fault(`expected ${expected}`);
    }
  }

  /** @param {Entry[]} earlier */
  function key(earlier) {
    const name = scalar('a key in double quotes');
    if (typeof name !== 'string') throw fault('expected a key in double quotes');
    if (earlier.some(entry => entry.key === name)) throw fault(`the key "${name}" is given twice`);
    take(GAP);
    if (!take(/:/y)) throw fault('expected a colon');
    take(GAP);
    return name;
  }

  /** @param {number} depth @returns {Node} */
  function node(depth) {
    const start = at;
    const opening = take(/[[{]/y);
    if (!opening) return {value: scalar('a value'), text: text.slice(start, at), entries: [], tail: ''};
    if (depth > DEEPEST) throw fault('the brackets are nested too deep');
    const closing = opening === '{' ? '}' : ']';
    /** @type {Entry[]} */
    const entries = [];
    let gap = take(GAP);
    for (let goesOn = text[at] !== closing; goesOn;) {
      const from = at;
      const name = opening === '{' ? key(entries) : '';
      const entry = {lead: gap, key: name, head: text.slice(from, at), node: node(depth + 1), trail: ''};
      gap = take(GAP);
      goesOn = take(/,/y) !== '';
      gap += take(GAP);
      entry.trail = /^[ \t]*\/\/[^\r\n]*/.exec(gap)?.[0] ?? '';
      gap = gap.slice(entry.trail.length);
      entries.push(entry);
    }
    if (text[at] !== closing) throw fault(`expected a comma or ${closing}`);
    at++;
    const value = opening === '{'
      ? Object.fromEntries(entries.map(entry => [entry.key, entry.node.value]))
      : entries.map(entry => entry.node.value);
    return {value, text: text.slice(start, at), entries, tail: gap};
  }

  const parsed = {before: take(GAP), root: node(0), after: take(GAP)};
  if (at < text.length) throw fault('expected the end of the file');
  return parsed;
}
