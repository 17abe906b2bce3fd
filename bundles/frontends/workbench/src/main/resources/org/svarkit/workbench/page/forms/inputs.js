// The controls of options that hold one value, or a list that fits in a line.
import {h} from 'preact';
import {useState} from 'preact/hooks';
import {button, faultNote, removeButton, Select, TextInput} from '../controls.js';
import {format} from '../json/rewrite.js';
import {asList, asText, asTexts, withItem} from '../json/values.js';
import {asRun, namesOf} from '../state/names.js';
import {readNumber, readNumbers} from '../words.js';
import {typesOf} from './schema.js';

/** @param {Json | undefined} value @returns {string} */
const inWords = value => (Array.isArray(value) ? value.map(inWords).join(', ') : asText(value));

/** What holds if the key is left out. @param {Control} control */
function usual({schema, value, path}) {
  const filled = inWords(schema.default ?? (value === undefined ? asRun(path) : undefined));
  return filled.startsWith('{') ? '' : filled;
}

/** @param {Control} control */
export function ChoiceInput(control) {
  const {schema, value, onChange, id, label} = control;
  const choices = schema.enum ?? namesOf(schema['x-refers']);
  return h(Select, {id, label, choices, value: asText(value), none: usual(control) ? `${usual(control)} (default)` : '–', onChange: text => onChange(text || undefined)});
}

/** @param {Control} control */
export function TruthInput({schema, value, onChange, id, label}) {
  if (schema.default === undefined) {
    return h(Select, {id, label, value: asText(value), none: 'default', choices: [['true', 'yes'], ['false', 'no']], onChange: text => onChange(text ? text === 'true' : undefined)});
  }
  return h('input', {
    type: 'checkbox', id, 'aria-label': id ? undefined : label, checked: (value ?? schema.default) === true,
    onChange: ({currentTarget: {checked}}) => onChange(checked === schema.default ? undefined : checked),
  });
}

/** What is no number goes into the file as text, so that the service says what is wrong with it. @param {Control} control */
export function NumberInput(control) {
  const {schema, value, onChange, id, label} = control;
  const now = Number(value ?? usual(control));
  return h(TextInput, {
    id, label, class: 'number', value: asText(value), placeholder: usual(control),
    isReady: text => /^-?\d+(\.\d+)?$/.test(text),
    onChange: text => onChange(Number.isNaN(readNumber(text)) ? text : readNumber(text) ?? undefined),
    onStep: schema.type === 'integer' && Number.isFinite(now) ? by => onChange(Math.max(schema.minimum ?? -Infinity, now + by)) : undefined,
  });
}

/** @param {Control} control */
export function WordInput(control) {
  const {schema, value, onChange, id, label} = control;
  const takesNumber = typesOf(schema).includes('integer');
  return h(TextInput, {
    id, label, value: asText(value), placeholder: usual(control),
    onChange: text => onChange(takesNumber && /^\d+$/.test(text) ? Number(text) : text || undefined),
  });
}

/** @param {Control} control */
export function NumbersInput(control) {
  const {value, onChange, id, label} = control;
  /** @param {string} text */
  const set = text => onChange(text.trim() === '' ? undefined : readNumbers(text).some(Number.isNaN) ? text : readNumbers(text));
  return h(TextInput, {
    id, label, value: inWords(value), placeholder: usual(control) || 'numbers, with commas between', onChange: set,
    onPaste: text => /[\t\n]/.test(text) && (set(text), true),
  });
}

/** For an option that takes any JSON. @param {Control} control */
export function JsonInput({value, onChange, id, label}) {
  const [problem, setProblem] = useState('');
  /** @param {string} text */
  function set(text) {
    setProblem('');
    try {
      onChange(text.trim() === '' ? undefined : JSON.parse(text));
    } catch {
      if (/^\s*[[{"]/.test(text)) setProblem(`${text} is not valid JSON. Look for a missing comma, bracket or quote.`);
      else onChange(text);
    }
  }
  return [h(TextInput, {id, label, value: typeof value === 'object' ? format(value).replace(/\n */g, ' ') : asText(value), onChange: set}), faultNote(problem)];
}

/** A list of words, chosen from known ones if there are any. @param {Control} control */
export function WordsInput({schema, value, onChange, id, label}) {
  const words = asTexts(value ?? schema.default);
  const known = schema.items?.enum ?? namesOf(schema['x-refers'] ?? schema.items?.['x-refers']);
  /** @param {string[]} list */
  const set = list => onChange(list.length > 0 || asList(schema.default).length > 0 ? list : undefined);
  /** @param {string} word */
  const add = word => void (word && set([...words, word]));
  return h('div', {class: 'chips'},
    words.map((word, index) => h('span', {class: 'chip', key: word + index},
      h('span', null, word),
      index > 0 && !schema.items?.enum && button('‹', () => set(withItem(withItem(words, index - 1, word), index, words[index - 1])),
        {class: 'icon', 'aria-label': `Move ${word} forward`, title: 'Move forward'}),
      removeButton(word, () => set(withItem(words, index, undefined))))),
    known.length > 0
      ? h(Select, {id, label, value: '', none: 'Add…', choices: known.filter(word => !words.includes(word)), onChange: add})
      : h(TextInput, {id, label, value: '', placeholder: 'Add…', onChange: add}));
}
