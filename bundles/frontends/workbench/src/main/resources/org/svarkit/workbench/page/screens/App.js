// The frame of the page: its bar, its notices, and the screen in view.
import {Fragment, h} from 'preact';
import {useEffect, useLayoutEffect, useState} from 'preact/hooks';
import {button, Dialog} from '../controls.js';
import {DataView} from '../data/DataView.js';
import {useWindowEvent} from '../hooks.js';
import {offer} from '../results/downloads.js';
import {Results} from '../results/Results.js';
import {redo, undo} from '../state/document.js';
import {addFiles, close, reload, save} from '../state/files.js';
import {asksSomething} from '../state/runs.js';
import {attempt, fileStem, state, subfolder, subscribe, update} from '../state/store.js';
import {FileText} from './FileText.js';
import {QuestionForm} from './Question.js';
import {Start} from './Start.js';
import {showStep, stepOf, Steps} from './Steps.js';

const NOTICE_TIME = 4000;

/** @param {KeyboardEvent} event */
function shortcut(event) {
  if (!(event.ctrlKey || event.metaKey) || !state.file) return;
  const key = event.key.toLowerCase();
  const box = event.target instanceof HTMLInputElement ? event.target : undefined;
  const isTyping = box?.type === 'search' || box?.hasAttribute('data-typing') || Boolean(box?.form);
  if (key === 's') {
    commitTyping();
    void attempt(() => save());
  } else if ((key === 'z' || key === 'y') && !isTyping) {
    (key === 'y' || event.shiftKey ? redo : undo)();
  } else {
    return;
  }
  event.preventDefault();
}

/** @param {DragEvent} event */
function acceptFiles(event) {
  if (!event.dataTransfer?.types.includes('Files')) return;
  event.preventDefault();
  const files = [...event.dataTransfer.files];
  if (event.type === 'drop') void attempt(() => addFiles(files));
}

/** What is being typed counts when its box is left. */
function commitTyping() {
  const box = document.activeElement;
  if (box?.hasAttribute('data-typing')) box.dispatchEvent(new FocusEvent('blur'));
}

export function App() {
  const [, setChanges] = useState(0);
  useLayoutEffect(() => subscribe(() => setChanges(count => count + 1)), []);
  useWindowEvent('keydown', shortcut);
  useWindowEvent('pagehide', commitTyping);
  useWindowEvent('dragover', acceptFiles);
  useWindowEvent('drop', acceptFiles);
  const {file, notice, isReady} = state;
  useEffect(() => {
    document.title = `${file ? file.name + ' · ' : ''}SvarKit workbench`;
  }, [file?.name]);
  useEffect(() => {
    const timer = notice && !notice.isFault ? setTimeout(() => update({notice: undefined}), NOTICE_TIME) : undefined;
    return () => clearTimeout(timer);
  }, [notice]);

  return h(Fragment, null,
    h('header', null,
      h('div', {class: 'row top'}, h('h1', null, h('img', {src: 'icon.svg', alt: ''}), 'SvarKit'), file && h(FileBar, {file})),
      h(Banners, null),
      h('div', {class: 'notices', role: 'status'}, notice && h('p', {class: `row notice${notice.isFault ? ' bad' : ''}`},
        notice.text, notice.isFault && button('Dismiss', () => update({notice: undefined}))))),
    !isReady ? h('main', {class: 'welcome'}, 'Starting…') : file ? h(Desk, {key: file.name, file}) : h(Start, null));
}

/** @param {{file: OpenFile}} props */
function Desk({file}) {
  const {data, step, showsFile} = state;
  const isAsked = asksSomething();
  return h('main', {class: `desk${showsFile ? ' with-file' : ''}`},
    h(Steps, null),
    isAsked && step !== 'data'
      ? h(Results, {onFault: path => showStep(stepOf(path))})
      : h('div', {class: 'pane view'}, data
        ? [!isAsked && h(QuestionForm, {data}), h(DataView, {data})]
        : h('p', {class: 'empty'}, state.dataFault ? 'The data cannot be read yet. The form says why.' : 'Begin with your data: drop a file anywhere on this page, or pick one.')),
    showsFile && h(FileText, {file}));
}

/** @param {{file: OpenFile}} props */
function FileBar({file}) {
  const [asksName, setAsksName] = useState(false);

  /** @param {SubmitEvent} event */
  function saveAs(event) {
    event.preventDefault();
    const name = String(new FormData(/** @type {HTMLFormElement} */ (event.target)).get('name')).trim();
    setAsksName(false);
    void attempt(() => save(`${subfolder()}${name.replace(/\.json$/i, '')}.json`));
  }

  return h(Fragment, null,
    button('New or open', close),
    h('span', {class: 'file-name'}, h('b', null, file.name), h('small', null, file.text === file.saved ? 'saved' : 'unsaved changes')),
    button('Undo', undo, {disabled: state.past.length === 0, title: 'Ctrl+Z'}),
    button('Redo', redo, {disabled: state.future.length === 0, title: 'Ctrl+Y'}),
    button('Show the file', () => update({showsFile: !state.showsFile}), {'aria-pressed': state.showsFile}),
    button('Save as…', () => setAsksName(true)),
    button('Save', () => attempt(() => save()), {class: 'primary', title: 'Ctrl+S'}),
    asksName && h(Dialog, {title: 'Save as', onClose: () => setAsksName(false)},
      h('form', {class: 'row', onSubmit: saveAs},
        h('input', {name: 'name', 'aria-label': 'Name of the file', defaultValue: fileStem(), required: true, pattern: '[^\\/\\\\]+'}), '.json',
        h('button', {type: 'submit', class: 'primary'}, 'Save'))));
}

function Banners() {
  const {file, outage, conflict} = state;
  return h('div', {role: 'alert'},
    outage && h('p', {class: 'row banner'},
      outage === 'unauthorised'
        ? 'The server has started anew. Open the address that it printed, and this page goes on. Your work is kept.'
        : 'The server does not answer. Your work is kept: start “svar workbench” on this folder again.',
      file && button('Download the file', () => offer(`${fileStem()}.json`, new Blob([file.text])))),
    file && conflict && h('p', {class: 'row banner'},
      `${file.name} was changed elsewhere, and has unsaved changes here.`,
      button('Load that version', () => attempt(() => reload(true))),
      button('Overwrite it with mine', () => attempt(() => save(file.name, conflict)))));
}
