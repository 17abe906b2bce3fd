// Gives the text of a JSON file a new value. What has not changed stays letter for letter, and no comment is lost.
import {comments, parse} from './parse.js';
import {isObject, isSame} from './values.js';

/** @import {Entry, Node} from './parse.js' */

const LONGEST_LINE = 90;

/** @param {string} text @param {Json} value */
export function rewrite(text, value) {
  const {before, root, after} = parse(text);
  const written = before + rewritten(root, value, '') + after;
  return text.includes('\r\n') ? written.replace(/\r?\n/g, '\r\n') : written;
}

/** On one line if it is short. @param {Json} value @param {string} indent @returns {string} */
export function format(value, indent = '') {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const [opening, closing] = Array.isArray(value) ? '[]' : '{}';
  const inner = indent + '  ';
  const parts = members(value).map(([key, item]) => head(value, key) + format(item, inner));
  const line = parts.join(', ');
  return (line.length <= LONGEST_LINE || !line.includes('"')) && !line.includes('\n')
    ? opening + line + closing
    : `${opening}\n${inner}${parts.join(',\n' + inner)}\n${indent}${closing}`;
}

/** @param {Json[] | JsonObject} value @returns {[string, Json][]} */
const members = value => (Array.isArray(value) ? value.map(item => ['', item]) : Object.entries(value));

/** @param {Json[] | JsonObject} parent @param {string} key */
const head = (parent, key) => (Array.isArray(parent) ? '' : JSON.stringify(key) + ': ');

/** @param {Node} node @param {Json} value @param {string} indent @returns {string} */
function rewritten(node, value, indent) {
  if (isSame(node.value, value)) return node.text;
  const isAlike = (isObject(value) && isObject(node.value)) || (Array.isArray(value) && Array.isArray(node.value));
  return isAlike && node.entries.length > 0
    ? container(node, /** @type {Json[] | JsonObject} */ (value), indent)
    : comments(node.text).map(comment => `${comment}\n${indent}`).join('') + format(value, indent);
}

/**
 * For each new member, the old entry that it continues: the one with its key, or its value, or in a list the next that is left.
 * @param {Entry[]} entries @param {Json[] | JsonObject} value
 */
function predecessors(entries, value) {
  const left = new Set(entries);
  const items = members(value);
  /** @type {(Entry | undefined)[]} */
  const found = items.map(() => undefined);
  /** @type {((entry: Entry, key: string, item: Json) => boolean)[]} */
  const rules = Array.isArray(value)
    ? [(entry, _key, item) => isSame(entry.node.value, item), () => true]
    : [(entry, key) => entry.key === key, (entry, _key, item) => isSame(entry.node.value, item)];
  for (const rule of rules) {
    items.forEach(([key, item], index) => {
      const entry = found[index] ?? [...left].find(old => rule(old, key, item));
      if (entry) left.delete(entry);
      found[index] = entry;
    });
  }
  return found;
}

/** @param {Node} node @param {Json[] | JsonObject} value @param {string} indent */
function container(node, value, indent) {
  const olds = predecessors(node.entries, value);
  const firstLead = node.entries[0]?.lead ?? '';
  const isStacked = firstLead.includes('\n');
  const inner = isStacked ? indentOf(firstLead) : indent + '  ';
  let text = node.text.charAt(0);
  let isInComment = false;

  /** @param {string} piece */
  function write(piece) {
    text += isInComment && !/^\r?\n/.test(piece) ? `\n${inner}${piece.trimStart()}` : piece;
    isInComment = false;
  }

  members(value).forEach(([key, item], index) => {
    const old = olds[index];
    const own = old?.lead.includes('\n') ? indentOf(old.lead) : isStacked ? inner : indent;
    const body = (old?.key === key ? old.head : comments(old?.head ?? '').map(comment => `${comment}\n${own}`).join('') + head(value, key))
      + (old ? rewritten(old.node, item, own) : format(item, own));
    const isLong = text.length - text.lastIndexOf('\n') + body.length > LONGEST_LINE && body.includes('"');
    const usual = isStacked || (index > 0 && !old && isLong) ? `\n${inner}` : index > 0 ? ' ' : '';
    const keepsLead = old && (old.lead.includes('//') || (index === 0) === (old === node.entries[0]));
    write((keepsLead ? old.lead : usual) + body + (index < olds.length - 1 ? ',' : '') + (old?.trail ?? ''));
    isInComment = Boolean(old?.trail);
  });
  for (const gone of node.entries.filter(entry => !olds.includes(entry))) {
    for (const comment of comments(gone.lead + gone.head + gone.node.text + gone.trail)) {
      write(`\n${inner}${comment}`);
      isInComment = true;
    }
  }
  write(node.tail + node.text.slice(-1));
  return text;
}

/** @param {string} lead */
const indentOf = lead => lead.slice(lead.lastIndexOf('\n') + 1);
