// What a run's results hold, from their outline.
import {asObject, get, isObject} from '../json/values.js';

/** The tab of the analysis's own figures and tables. */
export const PUBLICATION = 'figures';

const STEPS = ['sweep', 'outputs', 'model', 'identification', 'inference'];

/** @param {Json | undefined} value */
const isArray = value => isObject(value) && Array.isArray(value.axes);

/** @param {Json | undefined} value @param {string} path @returns {{path: string, value: Json}[]} */
function leaves(value, path) {
  if (value === undefined) return [];
  return isObject(value) && !isArray(value) ? Object.entries(value).flatMap(([key, inner]) => leaves(inner, `${path}/${key}`)) : [{path, value}];
}

/** @param {JsonObject | undefined} results @param {string} group */
function shownLeaves(results, group) {
  const isSet = get(results, ['inference', 'admissible']) !== undefined;
  return leaves(get(results, group.split('/')), group).filter(({path}) => isSet || !path.includes('median_target'));
}

/** The arrays that are shown, each group's estimate first. @param {JsonObject | undefined} results @param {string[]} groups */
export const arraysOf = (results, groups = STEPS) => groups.flatMap(group => shownLeaves(results, group)
  .filter(({value}) => isArray(value))
  .map(({path, value}) => ({path, array: /** @type {LabelledArray} */ (/** @type {unknown} */ (value))}))
  .filter(({array}) => array.chart !== 'none' && array.axes.every(axis => axis.labels.length > 0))
  .sort((first, second) => Number(second.path.endsWith('/estimate')) - Number(first.path.endsWith('/estimate'))));

/** A group's single numbers and words. @param {JsonObject} results @param {string} group */
export const factsOf = (results, group) => shownLeaves(results, group).filter(({value}) => !isArray(value));

/** The groups that get a tab. @param {JsonObject} results */
export const groupsOf = results => STEPS.flatMap(step => {
  if (step === 'outputs') return Object.keys(asObject(results.outputs)).map(name => `outputs/${name}`);
  return step in results ? [step] : [];
});
