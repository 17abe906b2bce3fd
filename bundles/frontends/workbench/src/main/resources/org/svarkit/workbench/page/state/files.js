// Opens, makes and saves analysis files, and adds data files to the folder.
import {asObject, asText, freeName, get} from '../json/values.js';
import {asRefusal, call, Refusal} from '../service.js';
import {reading, setAnalysis, setText} from './document.js';
import {BLANK, holdsWork, keepDraft, loadDrafts} from './drafts.js';
import {state, subfolder, update} from './store.js';

/** @typedef {{text: string, version: string}} Stored */

/** Counts the saves that began or ended, so that a look at the folder from before or during one is not taken for a change elsewhere. */
export const saves = {count: 0, isBusy: false};

/** @param {OpenFile | undefined} file */
function show(file) {
  history.replaceState(null, '', file ? `/#${encodeURIComponent(file.name)}` : '/');
  const read = {analysis: {}, syntaxFault: '', ...(file && reading(file.text))};
  update({
    file, ...read, past: [], future: [], conflict: '', data: undefined, dataFault: undefined, run: undefined, fault: undefined,
    presentationFaults: [], tab: '', step: 'model' in read.analysis ? 'model' : 'data',
  });
}

export const close = () => show(undefined);

/** Unsaved work on the file comes back with it. @param {string} name */
export async function open(name) {
  await loadDrafts();
  const draft = state.drafts.find(kept => kept.name === name);
  if (draft && draft.text !== draft.saved) return show(draft);
  /** @type {Stored} */
  const {text, version} = await call('workbench-open', {name});
  show({name, text, saved: text, version, pins: draft?.pins ?? []});
}

/** Opens the file in the address. */
export async function resume() {
  const name = decodeURIComponent(location.hash.slice(1));
  if (name) return open(name);
  await loadDrafts();
  close();
}

/** A new analysis is written to the folder only when it is saved. @param {string} stem */
export function create(stem = 'analysis', text = BLANK) {
  const taken = [...state.folder?.files ?? [], ...state.drafts.filter(holdsWork)].map(file => file.name.replace(/\.json$/, ''));
  show({name: `${freeName(stem, taken, '-')}.json`, text, saved: '', version: '', pins: []});
}

/** @param {string} name */
export async function openExample(name) {
  /** @type {{text: string}} */
  const {text} = await call('workbench-example', {name});
  await listFiles();
  create(name.replace(/\.json$/, ''), text);
}

/** A new file must be known before it is used, or its appearance would count as a change and start the run again. */
async function listFiles() {
  /** @type {Folder} */
  const {files} = await call('workbench-folder');
  if (state.folder) update({folder: {...state.folder, files}});
}

/** @param {Draft} draft */
export function discard(draft) {
  keepDraft({...draft, text: draft.saved, pins: []});
}

/** @param {string} version the one on disk that may be replaced */
export async function save(name = state.file?.name ?? '', version = state.file?.version ?? '') {
  const before = state.file;
  if (!before || saves.isBusy) return '';
  const isCopy = name !== before.name;
  Object.assign(saves, {count: saves.count + 1, isBusy: true});
  try {
    /** @type {{saved: boolean, version: string}} */
    const answer = await call('workbench-save', {name, text: before.text, version: isCopy ? '' : version});
    if (!answer.saved && isCopy) throw new Refusal('input', '', `${name} exists already. Choose another name.`);
    if (state.file?.name !== before.name) return '';
    if (!answer.saved) {
      update({conflict: answer.version});
      return '';
    }
    if (isCopy) keepDraft({...before, text: before.saved, pins: []});
    history.replaceState(null, '', `/#${encodeURIComponent(name)}`);
    update({file: {...state.file, name, saved: before.text, version: answer.version}, conflict: ''});
    return `Saved ${name}.`;
  } finally {
    Object.assign(saves, {count: saves.count + 1, isBusy: false});
  }
}

/** Takes the text that is on disk. Undo brings back what was here. @param {boolean} isAsked if not, unsaved changes stay */
export async function reload(isAsked) {
  const name = state.file?.name;
  /** @type {Stored} */
  const {text, version} = await call('workbench-open', {name});
  if (!state.file || state.file.name !== name || (!isAsked && state.file.text !== state.file.saved)) return;
  setText(text);
  update({file: {...state.file, saved: text, version}, conflict: ''});
}

/** The entries of data.file: paths, or objects with a path. */
export const dataFiles = () => [get(state.analysis, ['data', 'file']) ?? []].flat();

/** @param {Json} entry */
export const pathOf = entry => asText(asObject(entry).path ?? entry);

/** @param {Json[]} entries */
export function setDataFiles(entries) {
  const [only] = entries;
  setAnalysis({...state.analysis, data: {...asObject(state.analysis.data), file: entries.length === 1 && typeof only === 'string' ? only : entries}});
}

/** @param {string} name its path in the folder */
export function useDataFile(name) {
  if (!state.file) create();
  const path = name.startsWith(subfolder()) ? name.slice(subfolder().length) : subfolder().replace(/[^/]+/g, '..') + name;
  if (!dataFiles().map(pathOf).includes(path)) setDataFiles([...dataFiles(), path]);
  update({step: 'data'});
}

/** Copies files into the folder. An analysis is opened, and any other file is taken for data. @param {File[]} files */
export async function addFiles(files) {
  const names = [];
  for (const file of files) {
    /** @type {{name: string}} */
    const {name} = await call('workbench-add', {name: subfolder() + file.name, content: await base64(file)});
    names.push(name);
  }
  await listFiles();
  const analysis = names.find(isAnalysis);
  if (analysis) await open(analysis);
  else names.forEach(useDataFile);
  return `Copied to the folder: ${names.join(', ')}.`;
}

/** @param {string} name */
export const isAnalysis = name => /\.json$/i.test(name);

/** @param {File} file @returns {Promise<string>} */
const base64 = file => new Promise((resolve, reject) => {
  const reader = new FileReader();
  reader.onload = () => resolve(String(reader.result).replace(/^[^,]*,?/, ''));
  reader.onerror = () => reject(asRefusal(`${file.name} cannot be read.`));
  reader.readAsDataURL(file);
});
