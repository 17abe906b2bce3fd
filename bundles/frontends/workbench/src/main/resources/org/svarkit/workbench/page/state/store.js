// The page's state. The text of the analysis file is all that is the user's; the rest follows from it, or says what is in view.
import {asRefusal} from '../service.js';

/** @type {State} */
export const state = {
  isReady: false, drafts: [], outage: '',
  analysis: {}, syntaxFault: '', past: [], future: [], conflict: '',
  phase: 'idle', presentationFaults: [],
  step: 'data', tab: '', question: 0, showsFile: innerWidth >= 1600,
};

/** @type {Set<() => void>} */
const listeners = new Set();

/** @param {Partial<State>} changes */
export function update(changes) {
  Object.assign(state, changes);
  listeners.forEach(listener => listener());
}

/** @param {() => void} listener */
export function subscribe(listener) {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

/** Calls the listener when the key has changed. @param {() => unknown} key @param {() => unknown} listener */
export function watch(key, listener) {
  let last = key();
  subscribe(() => {
    if (key() !== last) {
      last = key();
      listener();
    }
  });
}

/** Does what the user asked for, and shows the sentence that it returns or why it failed. @param {() => Promise<string | void>} action */
export async function attempt(action) {
  try {
    const text = await action();
    update({notice: text ? {text, isFault: false} : undefined});
  } catch (failure) {
    update({notice: {text: asRefusal(failure).message, isFault: true}});
  }
}

/** The subfolder of the open file, with its closing slash. */
export const subfolder = () => state.file?.name.replace(/[^/]*$/, '') ?? '';

/** The open file's name without its folder and ending. */
export const fileStem = () => state.file?.name.replace(/^.*\/|\.json$/gi, '') ?? '';
