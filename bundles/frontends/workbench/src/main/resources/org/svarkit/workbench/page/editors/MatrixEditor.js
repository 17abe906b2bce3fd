// A matrix whose empty cells are free. A block from a spreadsheet can be pasted into it.
import {h} from 'preact';
import {button, TextInput} from '../controls.js';
import {asList, asText, withItem} from '../json/values.js';
import {variableNames} from '../state/names.js';
import {readNumber, readNumbers} from '../words.js';

/** @param {Control} control */
export function MatrixEditor({value, onChange, label}) {
  const rows = asList(value).map(asList);
  const width = rows[0]?.length ?? 0;
  /** @param {number} height @param {number} columns */
  const resize = (height, columns) => onChange(Array.from({length: height}, (_, i) => Array.from({length: columns}, (_, j) => rows[i]?.[j] ?? null)));
  if (rows.length === 0) return button(`Set ${label}`, () => resize(variableNames().length || 2, variableNames().length || 2), {class: 'add'});

  /** @param {string} text */
  function paste(text) {
    const block = text.replace(/\r?\n$/, '').split(/\r?\n/).map(line => readNumbers(line + '\n'));
    const isBlock = /[\t\n]/.test(text.trim()) && !block.flat().some(Number.isNaN);
    if (isBlock) onChange(block);
    return isBlock;
  }

  return h('div', null,
    h('div', {class: 'scroll'}, rows.map((row, i) => h('div', {class: 'row matrix', key: i}, row.map((cell, j) => h(TextInput, {
      key: j, label: `${label}, row ${i + 1}, column ${j + 1}`, value: cell === null ? '' : asText(cell), placeholder: 'free', onPaste: paste,
      onChange: text => onChange(withItem(rows, i, withItem(row, j, Number.isNaN(readNumber(text)) ? text : readNumber(text)))),
    }))))),
    h('div', {class: 'row wrap'},
      button('Add a row', () => resize(rows.length + 1, width), {class: 'link'}),
      button('Drop a row', () => resize(rows.length - 1, width), {class: 'link', disabled: rows.length < 2}),
      button('Add a column', () => resize(rows.length, width + 1), {class: 'link'}),
      button('Drop a column', () => resize(rows.length, width - 1), {class: 'link', disabled: width < 2}),
      button('Clear', () => onChange(undefined), {class: 'link'})));
}
