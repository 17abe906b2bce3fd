// Changes the text of the open analysis, and takes changes back.
import {parse} from '../json/parse.js';
import {rewrite} from '../json/rewrite.js';
import {differences, isObject} from '../json/values.js';
import {withOrderMended} from '../editors/ordering.js';
import {withRenamingCarried} from '../editors/renaming.js';
import {state, update} from './store.js';

const MOST_UNDONE = 200;
/** Keystrokes in one place that follow each other within this many milliseconds are undone together. */
const BURST = 600;

let lastEdit = {place: '', time: 0};

/** @param {string} text @returns {Partial<State>} */
export function reading(text) {
  try {
    const {value} = parse(text).root;
    return isObject(value) ? {analysis: value, syntaxFault: ''} : {syntaxFault: 'An analysis is a JSON object, in curly brackets.'};
  } catch (failure) {
    if (failure instanceof SyntaxError) return {syntaxFault: failure.message};
    throw failure;
  }
}

/** @param {string} text @param {string} place where the user is typing, if anywhere */
export function setText(text, place = '') {
  const {file, past} = state;
  if (!file || text === file.text) return;
  const goesOn = place !== '' && place === lastEdit.place && Date.now() - lastEdit.time < BURST;
  lastEdit = {place, time: Date.now()};
  update({file: {...file, text}, ...reading(text), past: goesOn ? past : [...past.slice(1 - MOST_UNDONE), file.text], future: []});
}

/** @param {JsonObject} analysis */
export function setAnalysis(analysis) {
  if (!state.file || state.syntaxFault) return;
  const [change, ...more] = differences(state.analysis, analysis);
  const place = typeof change?.second === 'number' && more.length === 0 ? change.path.join('.') : '';
  setText(rewrite(state.file.text, withOrderMended(state.analysis, withRenamingCarried(state.analysis, analysis))), place);
}

export function undo() {
  const {file, past, future} = state;
  const text = past.at(-1);
  if (file && text !== undefined) travel({...file, text}, past.slice(0, -1), [...future, file.text]);
}

export function redo() {
  const {file, past, future} = state;
  const text = future.at(-1);
  if (file && text !== undefined) travel({...file, text}, [...past, file.text], future.slice(0, -1));
}

/** @param {OpenFile} file @param {string[]} past @param {string[]} future */
function travel(file, past, future) {
  lastEdit = {place: '', time: 0};
  update({file, ...reading(file.text), past, future});
}
