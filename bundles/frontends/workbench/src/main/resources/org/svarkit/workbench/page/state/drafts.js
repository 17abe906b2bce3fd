// Keeps unsaved work twice: at once in the browser, which outlasts the server, and soon in the folder, which outlasts the browser.
import {call} from '../service.js';
import {state, update, watch} from './store.js';

export const BLANK = '{\n  "format": 1\n}\n';
const DELAY = 250;

/** @type {Map<string, Draft>} */
const unsent = new Map();

const storageKey = () => `drafts of ${state.folder?.path}`;

/** @param {Draft} draft */
export const isUnsaved = draft => draft.text !== draft.saved && draft.text !== BLANK;

/** @param {Draft} draft */
export const holdsWork = draft => isUnsaved(draft) || draft.pins.length > 0;

/** @param {string | null} text @returns {Draft[]} */
function readDrafts(text) {
  try {
    return [JSON.parse(text ?? '[]')].flat().filter(draft => typeof draft.text === 'string' && Array.isArray(draft.pins));
  } catch {
    return [];
  }
}

/** The latest of each file's, newest first. @param {Draft[]} drafts */
const latest = drafts => drafts.sort((a, b) => b.time - a.time).filter((draft, index) => drafts.findIndex(other => other.name === draft.name) === index);

export async function loadDrafts() {
  /** @type {{drafts: string[]}} */
  const {drafts} = await call('workbench-drafts');
  update({drafts: latest([...readDrafts(localStorage.getItem(storageKey())), ...drafts.flatMap(readDrafts)])});
}

/** @param {OpenFile} file */
export function keepDraft(file) {
  const draft = {...file, time: Date.now()};
  try {
    localStorage.setItem(storageKey(), JSON.stringify(latest([draft, ...readDrafts(localStorage.getItem(storageKey()))])));
  } catch {
    // The browser's storage is full or switched off; the folder's copy remains.
  }
  if (unsent.size === 0) setTimeout(send, DELAY);
  unsent.set(file.name, draft);
  update({drafts: latest([draft, ...state.drafts])});
}

async function send() {
  for (const [name, draft] of unsent) {
    try {
      await call('workbench-draft', {name, draft: holdsWork(draft) ? JSON.stringify(draft) : null});
      if (unsent.get(name) === draft) unsent.delete(name);
    } catch {
      // It is tried again below.
    }
  }
  if (unsent.size > 0) setTimeout(send, 4 * DELAY);
}

export function followDrafts() {
  watch(() => state.file, () => state.file && keepDraft(state.file));
}
