// Keeps runs to compare with. A pin is the text of its analysis, so that it can be run again when the server has lost its results.
import {withItem} from '../json/values.js';
import {asRefusal, call} from '../service.js';
import {runText, start} from './runs.js';
import {attempt, fileStem, state, subfolder, update} from './store.js';

/** Results that are too large to be kept together must not be computed over and over. */
const LEAST_PAUSE = 3000;

let recovered = 0;
let isRecovering = false;

export const pins = () => state.file?.pins ?? [];

export const shownPins = () => pins().filter(pin => pin.isShown);

/** @param {Pin[]} list */
function setPins(list) {
  if (state.file) update({file: {...state.file, pins: list}});
}

export function pinRun() {
  if (!state.run) return;
  let number = 1;
  while (pins().some(pin => pin.label === `Run ${number}`)) number++;
  setPins([...pins(), {label: `Run ${number}`, text: state.run.text, id: state.run.id, isShown: true}]);
}

/** Undefined removes it. @param {number} index @param {Pin | undefined} pin */
export const setPin = (index, pin) => setPins(withItem(pins(), index, pin));

/** @param {string} id */
const isGone = id => call('workbench-words', {id}).then(() => false, failure => asRefusal(failure).kind === 'results-gone');

/** Runs again whatever the server has dropped. Returns false if it has just done so. */
export function recover() {
  if (isRecovering) return true;
  if (Date.now() - recovered < LEAST_PAUSE) return false;
  isRecovering = true;
  void attempt(async () => {
    try {
      for (const {id, text} of shownPins()) {
        if (!await isGone(id)) continue;
        const again = await runText(text, 'pinned').catch(failure => {
          setPins(pins().map(pin => (pin.id === id ? {...pin, isShown: false} : pin)));
          throw failure;
        });
        setPins(pins().map(pin => (pin.id === id ? {...pin, id: again.id} : pin)));
      }
      if (state.run && await isGone(state.run.id)) await start();
    } finally {
      [recovered, isRecovering] = [Date.now(), false];
    }
  });
  return true;
}

/** Writes a pinned run to a folder of its own, where a figure of the analysis file can overlay it. @param {Pin} pin */
export async function asOverlay(pin) {
  const results = `pinned/${fileStem()}-${pin.id}`;
  await call('export', {id: pin.id, folder: subfolder() + results, set: {figures: [], tables: [], exports: [], default_exports: true}});
  return {results, label: pin.label};
}
