// Runs the analysis whenever it changes: without inference, which is quick, and beside that whole.
import {compact} from '../json/parse.js';
import {rewrite} from '../json/rewrite.js';
import {asList, asObject, without} from '../json/values.js';
import {asRefusal, call} from '../service.js';
import {surroundings} from './dataset.js';
import {state, subfolder, update, watch} from './store.js';

const PRESENTATION = ['title', 'figures', 'tables', 'theme', 'units', 'default_exports'];

let running = new AbortController();
let known = {text: '', key: ''};

/** Tells what a run now would be of. Comments and spaces do not count. */
function currentKey() {
  const text = state.file?.text ?? '';
  if (text !== known.text) known = {text, key: compact(text)};
  return known.key + surroundings();
}

export const isStale = () => state.run !== undefined && state.run.key !== currentKey();

/** Whether the results in view are those that `svar run` gives for the file. */
export const isSettled = () => state.run?.isFinal === true && !isStale();

export const asksSomething = () => 'model' in state.analysis || asList(state.analysis.outputs).length > 0;

/**
 * @param {string} text @param {string} cache the series of runs whose steps are reused
 * @param {Parameters<typeof call>[2]} options
 * @returns {Promise<{id: string, seconds: number, results: JsonObject}>}
 */
export const runText = (text, cache, options = {}) =>
  call('run', {analysis: text, folder: subfolder(), cache, arrays: ['inference/rejections']}, options);

export async function start() {
  running.abort();
  const own = running = new AbortController();
  const {signal} = own;
  const {file, analysis} = state;
  if (!file || state.syntaxFault || !asksSomething()) return update({phase: 'idle', fault: undefined, progress: undefined});
  const numbers = {...without(analysis, PRESENTATION), data: without(asObject(analysis.data), ['labels'])};
  const origin = {key: currentKey(), numbersKey: JSON.stringify(numbers) + surroundings(), text: file.text};
  const hasBands = state.run?.isFinal && state.run.numbersKey === origin.numbersKey;
  update({phase: 'running', progress: undefined});
  if ('inference' in analysis && !hasBands) {
    void runText(rewrite(file.text, without(analysis, ['inference', 'exports'])), 'estimate', {signal}).then(
      answer => !signal.aborted && update({run: {...answer, ...origin, isFinal: false}, fault: undefined}),
      // Some analyses have no answer without inference. Any other fault shows in the whole run too.
      () => undefined);
  }
  try {
    const answer = await runText(file.text, 'whole', {signal, onProgress: progress => !signal.aborted && update({progress, fault: undefined})});
    // An estimate that is still on its way must not replace this.
    own.abort();
    update({run: {...answer, ...origin, isFinal: true}, phase: 'done', fault: undefined, progress: undefined});
  } catch (failure) {
    if (signal.aborted) return;
    own.abort();
    const refusal = asRefusal(failure);
    update(refusal.isOutage ? {phase: 'stopped', outage: refusal.kind} : {phase: 'failed', fault: refusal});
  }
}

export function stop() {
  running.abort();
  update({phase: 'stopped', progress: undefined});
}

export function followAnalysis() {
  watch(() => state.file?.name + currentKey(), start);
  watch(() => state.outage, () => !state.outage && start());
}
