// Finds the field that a refusal is about.
import {entryName, get, isObject} from '../json/values.js';
import {state} from './store.js';

/**
 * A key such as outputs.forecast.horizon names an entry of a list, and a series' name may itself have points.
 * @param {Json | undefined} value @param {string[]} parts @returns {Path}
 */
function locate(value, parts) {
  const [first, ...rest] = parts;
  if (!first) return [];
  for (let length = parts.length; length > 0; length--) {
    const name = parts.slice(0, length).join('.');
    const key = Array.isArray(value) ? value.findIndex(entry => entryName(entry) === name) : name;
    if ((Array.isArray(value) || isObject(value)) && get(value, [key]) !== undefined) return [key, ...locate(get(value, [key]), parts.slice(length))];
  }
  const key = Array.isArray(value) && /^\d+$/.test(first) ? Number(first) : first;
  return [key, ...locate(get(value, [key]), rest)];
}

/** @returns {(Fault & {path: Path})[]} */
export function faults() {
  const first = state.dataFault ?? state.fault;
  return [...(first ? [first] : []), ...state.presentationFaults]
    .map(({key, problem}) => ({key, problem, path: locate(state.analysis, key.split('.'))}));
}

/** The first fault at or under a key, with the rest of its path. @param {Path} path */
export function faultUnder(path) {
  const fault = faults().find(found => path.every((key, depth) => found.path[depth] === key));
  return fault && {problem: fault.problem, rest: fault.path.slice(path.length)};
}
