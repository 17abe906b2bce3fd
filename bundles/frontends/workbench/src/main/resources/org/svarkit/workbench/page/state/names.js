// The names that an analysis defines, as far as the file or the last run tells.
import {asList, asObject, asText, asTexts, get} from '../json/values.js';
import {state} from './store.js';

/** @param {Path} path in the results */
const labels = (path, axis = 0) => asTexts(get(state.run?.results, [...path, 'axes', axis, 'labels']));

/** @param {string[][]} lists */
const firstKnown = (...lists) => lists.find(list => list.length > 0) ?? [];

/** The value with which the last run filled in a key. @param {Path} path */
export const asRun = path => get(state.run?.results.analysis, path);

export const seriesNames = () => state.data?.series.map(series => series.name) ?? [];

export const variableNames = () => firstKnown(asTexts(get(state.analysis, ['model', 'variables'])), labels(['model', 'data']));

export const shockNames = () => firstKnown(
  labels(['identification', 'impact'], 1).filter(() => state.phase !== 'failed'),
  asTexts(get(state.analysis, ['identification', 'shocks'])),
  asTexts(asRun(['identification', 'shocks'])),
  asTexts(asRun(['model', 'identification', 'shocks'])));

/** A model that lists no variables takes a whole panel. */
const observedNames = () => [...variableNames(), ...(asList(get(state.analysis, ['model', 'variables'])).length > 0 ? [] : seriesNames())];

/** @param {string | undefined} kind what an option refers to */
export function namesOf(kind) {
  /** @type {Record<string, () => string[]>} */
  const kinds = {
    series: seriesNames, variable: variableNames, shock: shockNames, observed: observedNames,
    shown: () => [...observedNames(), ...Object.keys(asObject(state.analysis.derived))],
  };
  return [...new Set(kinds[asText(kind)]?.())];
}
