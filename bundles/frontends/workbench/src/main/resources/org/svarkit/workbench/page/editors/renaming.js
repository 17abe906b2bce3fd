// Carries a shock's new name to the options that refer to the shock.
import {fits, formsOf, kindOf, methodOf, optionWith} from '../forms/schema.js';
import {asStep, asTexts, get, isObject} from '../json/values.js';
import {state} from '../state/store.js';

/** @typedef {{from: string, to: string}} Renaming */

/** The steps that may name the shocks, each with its kind. @type {[string, Path][]} */
const NAMING_STEPS = [['Identification', ['identification']], ['Identification', ['model', 'identification']], ['Model', ['model']], ['Prior', ['model', 'prior']]];

/** Keys that hold shocks and cannot declare it, since they also take other labels, or shocks that the results leave out. */
const UNDECLARED = /^((model\.)?identification\.(keep|transitory)|inference\.joint\.shock|outputs\.\d+\.groups\..+|(figures|tables)\.\d+\.(shocks|(overlays\.\d+\.)?select\.shock))$/;
const TITLES = /^(figures|tables)\.\d+\.titles$/;

/** @param {JsonObject} before @param {JsonObject} after @returns {JsonObject} */
export function withRenamingCarried(before, after) {
  const renaming = NAMING_STEPS.map(([kind, path]) => renamingIn(kind, path, before, after)).find(Boolean);
  return renaming ? /** @type {JsonObject} */ (carried(after, state.registry?.schema ?? {}, [], renaming)) : after;
}

/** One name that gave way to a new one, in the same place. @param {string} kind @param {Path} path @param {JsonObject} before @param {JsonObject} after */
function renamingIn(kind, path, before, after) {
  const [old = {}, next = {}] = [before, after].map(analysis => asStep(get(analysis, path)));
  const schema = old.method === next.method && methodOf(kind, next)?.schema;
  if (!schema) return undefined;
  const key = optionWith(schema, 'shock-names') ?? ('shocks' in next ? 'shocks' : 'shock');
  const orderKey = optionWith(schema, 'order');
  // Until they are named, the shocks of an order are called after their variables.
  const oldNames = asTexts([old[key] ?? (orderKey && (old[orderKey] ?? get(before, ['model', 'variables']))) ?? []].flat());
  const names = asTexts([next[key] ?? []].flat());
  const [place, ...more] = names.flatMap((name, index) => (name === oldNames[index] ? [] : [index]));
  if (place === undefined || more.length > 0 || names.length !== oldNames.length) return undefined;
  const [from = '', to = ''] = [oldNames[place], names[place]];
  return oldNames.includes(to) || names.includes(from) ? undefined : {from, to};
}

/** @param {Json} value @param {Schema} schema @param {Path} path @param {Renaming} renaming @returns {Json} */
function carried(value, schema, path, renaming) {
  const kind = kindOf(schema);
  const form = (kind ? methodOf(kind, value)?.schema : formsOf(schema).find(own => fits(own, value))) ?? {};
  const place = path.join('.');
  const holdsShocks = (form['x-refers'] ?? schema['x-refers']) === 'shock' || UNDECLARED.test(place);
  /** @param {string} name */
  const renamed = name => (name === renaming.from ? renaming.to : name);

  if (typeof value === 'string') return holdsShocks ? renamed(value) : value;
  if (Array.isArray(value)) {
    const item = {...(holdsShocks && {'x-refers': 'shock'}), ...form.items};
    return value.map((entry, index) => carried(entry, item, [...path, index], renaming));
  }
  if (!isObject(value)) return value;
  // A title serves a variable of the same name too.
  const hasShockKeys = holdsShocks || (TITLES.test(place) && !asTexts(get(state.analysis, ['model', 'variables'])).includes(renaming.from));
  const other = typeof form.additionalProperties === 'object' ? form.additionalProperties : {};
  return Object.fromEntries(Object.entries(value).map(([key, own]) =>
    [hasShockKeys && !Object.hasOwn(value, renaming.to) ? renamed(key) : key, carried(own, form.properties?.[key] ?? other, [...path, key], renaming)]));
}
