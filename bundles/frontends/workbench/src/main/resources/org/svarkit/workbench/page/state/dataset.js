// Reads the data whenever their files or formulas change.
import {asObject, asText, without} from '../json/values.js';
import {asRefusal, call} from '../service.js';
import {dataFiles, pathOf} from './files.js';
import {state, subfolder, update, watch} from './store.js';

/** Changes when a data file, the theme's file or a plugin does. Other files may be those that the run itself writes. */
export function surroundings() {
  const last = (/** @type {string} */ path) => path.replace(/^.*[/\\]/, '');
  const names = [...dataFiles().map(pathOf), asText(state.analysis.theme)].map(last);
  const named = state.folder?.files.filter(file => names.includes(last(file.name)));
  return JSON.stringify([subfolder(), named, state.folder?.plugins]);
}

/** The sample is chosen on the whole data, so it is left out here. */
const request = () => without(asObject(state.analysis.data), ['sample', 'labels']);

export function followData() {
  let reading = new AbortController();
  watch(() => JSON.stringify([state.file?.name, request(), state.outage]) + surroundings(), async () => {
    reading.abort();
    reading = new AbortController();
    const {signal} = reading;
    if (dataFiles().length === 0) return update({data: undefined, dataFault: undefined});
    try {
      update({data: await call('data', {analysis: {data: request()}, folder: subfolder()}, {signal}), dataFault: undefined});
    } catch (failure) {
      const refusal = asRefusal(failure);
      if (signal.aborted || refusal.isOutage) return;
      // A slip in a formula leaves the files' series in view.
      update({dataFault: refusal, data: refusal.key.startsWith('data.series') ? state.data : undefined});
    }
  });
}

/** The periods in a year; 1 where the dates have no seasons. */
export const seasons = () => ({'half-yearly': 2, quarterly: 4, monthly: 12})[state.data?.frequency ?? ''] ?? 1;
