// Reads the registry's JSON Schema for what a form needs to know.
import {asObject, asStep, asText, get, isObject} from '../json/values.js';
import {namesOf} from '../state/names.js';
import {state} from '../state/store.js';

/** @typedef {{name: string, summary: string, isCommon: boolean, schema: Schema}} Method */

const SHOWN_UNMARKED = 3;
/** Every output takes these beside its own options. */
const VIEW_KEYS = ['aggregate', 'frequency', 'from', 'groups', 'name'];

/** The kind of step that a schema stands for, such as Model. @param {Schema | undefined} schema */
export const kindOf = schema => schema?.allOf?.[0]?.$ref?.replace('#/definitions/', '');

/** @param {string} key of the analysis @returns {Schema} */
export const topSchema = key => state.registry?.schema.properties?.[key] ?? {};

/** The common ones first. @param {string} kind @returns {Method[]} */
export function methodsOf(kind) {
  return (state.registry?.schema.definitions?.[kind]?.anyOf?.[1]?.allOf ?? [])
    .map(entry => {
      const schema = entry.then?.anyOf?.[0] ?? entry.then ?? {};
      return {name: entry.if?.properties.method.const ?? '', summary: schema.properties?.method?.description ?? '', isCommon: schema['x-common'] === true, schema};
    })
    .sort((first, second) => Number(second.isCommon) - Number(first.isCommon));
}

/** @param {string} kind @param {Json | undefined} step */
export const methodOf = (kind, step) => methodsOf(kind).find(method => method.name === asStep(step).method);

/** @param {Method} method */
export const infoOf = method => state.registry?.methods.find(info => info.method === method.name && info.summary === method.summary);

/** @param {Schema} schema @param {Schema['x-editor']} editor */
export const optionWith = (schema, editor) => Object.entries(schema.properties ?? {}).find(([, option]) => option['x-editor'] === editor)?.[0];

/** The keys that a form shows at once. @param {Schema} schema */
export function commonKeys(schema) {
  const options = Object.entries(schema.properties ?? {}).filter(([key]) => key !== 'method' && key !== 'provider');
  const marked = options.filter(([, option]) => option['x-common']);
  const own = options.slice(0, SHOWN_UNMARKED).filter(([key, option]) => !option.properties && !('method' in (schema.properties ?? {}) && VIEW_KEYS.includes(key)));
  return [...schema.required ?? [], ...(marked.length > 0 ? marked : own).map(([key]) => key)];
}

/** The alternatives of an option with several forms. @param {Schema} schema @returns {Schema[]} */
export function formsOf(schema) {
  const forms = schema.anyOf?.flatMap(formsOf).map(form => ({'x-refers': schema['x-refers'], ...form})) ?? [schema];
  // One box takes a word or a whole number.
  return forms.map(form => form.type).sort().join() === 'integer,string' ? [{type: ['string', 'integer']}] : forms;
}

/** @param {Schema} schema */
export const typesOf = schema => [schema.type ?? []].flat();

/** @param {Schema} schema */
export const isNumeric = schema => !typesOf(schema).includes('string') && typesOf(schema).some(type => type === 'number' || type === 'integer');

/** @param {Schema} schema @param {Json | undefined} value */
export function fits(schema, value) {
  if (kindOf(schema)) return typeof value === 'string' || isObject(value);
  if (schema.enum) return typeof value === 'string' && schema.enum.includes(value);
  const type = Array.isArray(value) ? 'array' : value === null ? 'null' : typeof value;
  return typesOf(schema).some(own => own === type || (own === 'integer' && type === 'number'));
}

/** @param {Schema} schema */
export function formName(schema) {
  if (kindOf(schema)) return 'a method';
  if (schema.enum) return 'a choice';
  if (isNumeric(schema)) return 'a number';
  if (schema.type === 'array') return 'a list';
  if (schema.properties) return `by ${Object.keys(schema.properties).slice(0, 3).join(', ').replaceAll('_', ' ')}`;
  if (schema.type === 'object') return 'for each name';
  return schema['x-refers'] ? 'a name' : schema.type === 'boolean' ? 'yes or no' : 'text';
}

/** The value with which a new entry or form starts. @param {Schema} schema @returns {Json} */
export function blank(schema) {
  const [form = schema] = formsOf(schema);
  const kind = kindOf(form);
  if (schema.default !== undefined) return schema.default;
  if (kind) return {method: methodsOf(kind)[0]?.name ?? ''};
  if (form.enum) return form.enum[0] ?? '';
  if (isNumeric(form)) return Math.min(Math.max(1, form.minimum ?? 1), form.maximum ?? 1e9);
  if (form.type === 'array') return [];
  if (form.type === 'boolean') return false;
  if (form.type !== 'object') return namesOf(form['x-refers'])[0] ?? '';
  return Object.fromEntries((form.required ?? []).map(key => [key, blank(form.properties?.[key] ?? {})]));
}

/**
 * A step with another method. It keeps the options that the method shares, and takes required numbers from the method's example.
 * @param {Json | undefined} step @param {Method} method @returns {JsonObject}
 */
export function switched(step, method) {
  const options = method.schema.properties ?? {};
  const kept = Object.entries(asStep(step)).filter(([key, value]) =>
    key !== 'method' && key !== 'provider' && Object.hasOwn(options, key) && formsOf(options[key] ?? {}).some(form => fits(form, value)));
  const example = exampleOf(method);
  /** @type {JsonObject} */
  const next = {method: method.name, ...Object.fromEntries(kept)};
  for (const key of method.schema.required ?? []) {
    const value = get(example, [key]);
    if (typeof value === 'number') next[key] ??= value;
    else if (options[key]?.['x-editor'] === 'restrictions') next[key] ??= [];
  }
  return next;
}

/** @param {Method} method */
function exampleOf(method) {
  try {
    return asObject(JSON.parse(asText(infoOf(method)?.example)));
  } catch {
    return {};
  }
}
