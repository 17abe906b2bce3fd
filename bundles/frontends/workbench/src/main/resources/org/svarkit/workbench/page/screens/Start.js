// The first screen: a question, an example, or an analysis of the folder.
import {h} from 'preact';
import {button} from '../controls.js';
import {FilePicker} from '../data/DataForm.js';
import {isUnsaved} from '../state/drafts.js';
import {create, discard, isAnalysis, open, openExample} from '../state/files.js';
import {attempt, state, update} from '../state/store.js';
import {questions} from './Question.js';

/** @param {string} title @param {string} text @param {() => void} onClick */
const card = (title, text, onClick) => h('li', null, h('button', {type: 'button', class: 'start', onClick}, h('b', null, title), h('small', null, text)));

export function Start() {
  const unsaved = state.drafts.filter(isUnsaved);
  const names = [...new Set([...unsaved, ...state.folder?.files ?? []].map(file => file.name).filter(isAnalysis))];
  return h('main', {class: 'welcome'},
    names.length > 0 && [
      h('h2', null, 'Your analyses', h('small', null, state.folder?.path)),
      h('ul', {class: 'files'}, names.map(name => {
        const draft = unsaved.find(own => own.name === name);
        return h('li', {key: name, class: 'row'},
          button(name, () => attempt(() => open(name)), {class: 'link'}),
          draft && [h('small', {class: 'badge'}, 'unsaved changes'),
            button('Discard them', () => confirm(`Discard the unsaved changes to ${name}?`) && discard(draft), {class: 'link quiet', 'aria-label': `Discard them in ${name}`})]);
      })),
    ],
    h('h2', null, 'What would you like to know?'),
    h('ul', {class: 'cards questions'}, questions().map(({question, about}, index) => card(question, about, () => {
      create();
      update({question: index});
    }))),
    h(FilePicker, null),
    h('h2', null, 'Examples', h('small', null, 'on US data, which are copied into your folder')),
    h('ul', {class: 'cards'}, state.starts?.examples.map(({name, title, question}) => card(title, question, () => void attempt(() => openExample(name))))));
}
