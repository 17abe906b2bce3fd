// Writes an analysis as a call of the Python or the R package.
import {isObject} from './values.js';
import {parse} from './parse.js';

/** @import {Node} from './parse.js' */
/** @typedef {{words: Record<string, string>, list: string, object: string, key: (name: string) => string}} Language */

/** @type {Language} */
const PYTHON = {words: {true: 'True', false: 'False', null: 'None'}, list: '[]', object: '{}', key: name => `${JSON.stringify(name)}: `};
/** @type {Language} */
const R = {
  words: {true: 'TRUE', false: 'FALSE', null: 'NA'}, list: 'list()', object: 'list()',
  key: name => `${/^[a-z]\w*$/i.test(name) && !/^(if|else|in|for|while|repeat|function|next|break|TRUE|FALSE|NULL|NA|NaN|Inf)$/.test(name) ? name : JSON.stringify(name)} = `,
};

/** Numbers keep the digits of the file. @param {Node} node @param {Language} language @param {string} indent @returns {string} */
function literal(node, language, indent) {
  const {value} = node;
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value !== 'object' || value === null) return language.words[node.text] ?? node.text;
  if (language === R && isObject(value) && node.entries.length === 0) return 'setNames(list(), character())';
  const brackets = isObject(value) ? language.object : language.list;
  const inner = indent + '    ';
  const parts = node.entries.map(entry => (isObject(value) ? language.key(entry.key) : '') + literal(entry.node, language, inner));
  const line = parts.join(', ');
  return brackets.slice(0, -1) + (line.length < 80 ? line : `\n${inner}${parts.join(',\n' + inner)}\n${indent}`) + brackets.slice(-1);
}

/** @param {string} text of an analysis file */
export const asPython = text =>
  `# Run this in the folder of the analysis.\nimport svarkit\n\nresults = svarkit.run(analysis=${literal(parse(text).root, PYTHON, '')})\n`;

/** @param {string} text of an analysis file */
export const asR = text => `# Run this in the folder of the analysis.\nresults <- svarkit::svar_run(analysis = ${literal(parse(text).root, R, '')})\n`;
