// Looks at the folder every second: for new files and plugins, for changes made elsewhere, and for whether the server is there.
import {isSame} from '../json/values.js';
import {asRefusal, call} from '../service.js';
import {reload, saves} from './files.js';
import {attempt, state, update} from './store.js';

const PAUSE = 1000;

/** @param {() => Promise<void>} whenReady */
export async function followFolder(whenReady) {
  for (; ; await new Promise(resolve => setTimeout(resolve, PAUSE))) {
    try {
      await look();
      if (!state.isReady) await attempt(whenReady).then(() => update({isReady: true}));
    } catch (failure) {
      const refusal = asRefusal(failure);
      if (!refusal.isOutage) update({notice: {text: refusal.message, isFault: true}});
      else if (state.outage !== refusal.kind) update({outage: refusal.kind});
    }
  }
}

async function look() {
  const [name, count] = [state.file?.name, saves.count];
  /** @type {Folder} */
  const folder = await call('workbench-folder', {name});
  if (!isSame(folder.plugins, state.folder?.plugins)) await loadRegistry();
  if (state.outage || JSON.stringify(folder) !== JSON.stringify(state.folder)) update({folder, outage: ''});
  const {file} = state;
  if (!file || file.name !== name || saves.isBusy || saves.count !== count) return;
  const conflict = folder.version === file.version ? '' : folder.version;
  if (conflict && file.text === file.saved) await reload(false);
  else if (conflict !== state.conflict) update({conflict});
  // A file that was deleted elsewhere is now unsaved work.
  else if (file.version && !folder.version) update({file: {...file, saved: '', version: ''}});
}

async function loadRegistry() {
  /** @type {[Schema, {methods: MethodInfo[]}, Starts]} */
  const [schema, {methods}, starts] = await Promise.all([call('schema'), call('methods'), call('workbench-starts')]);
  update({registry: {schema, methods}, starts});
}
