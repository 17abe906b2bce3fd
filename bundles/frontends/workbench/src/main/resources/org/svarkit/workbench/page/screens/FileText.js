// The analysis file, to read and to edit.
import {h} from 'preact';
import {button, faultNote} from '../controls.js';
import {asPython, asR} from '../json/code.js';
import {setText} from '../state/document.js';
import {attempt, state} from '../state/store.js';

/** @param {{file: OpenFile}} props */
export function FileText({file}) {
  /** @param {string} language @param {(text: string) => string} write */
  const copy = (language, write) => button(`Copy as ${language}`, () => attempt(async () => {
    await navigator.clipboard.writeText(write(file.text));
    return `Copied as ${language}.`;
  }), {disabled: state.syntaxFault !== ''});

  return h('section', {class: 'source-text', 'aria-label': 'The analysis file'},
    h('div', {class: 'row bar'}, copy('Python', asPython), copy('R', asR)),
    h('textarea', {
      class: 'code', 'aria-label': 'Text of the analysis file', 'aria-invalid': state.syntaxFault !== '', spellcheck: false, value: file.text,
      onInput: (/** @type {Event} */ event) => setText(/** @type {HTMLTextAreaElement} */ (event.target).value, 'the file'),
    }),
    faultNote(state.syntaxFault),
    h('p', {class: 'help'}, 'Once saved, ', h('code', null, `svar run ${/^[\w./-]+$/.test(file.name) ? file.name : `"${file.name}"`} --out out`), ' gives the same numbers.'));
}
