// Reads and changes JSON values. None of these functions changes its arguments.

/** @param {Json | undefined} value @returns {value is JsonObject} */
export const isObject = value => typeof value === 'object' && value !== null && !Array.isArray(value);

/** @param {Json | undefined} value @returns {JsonObject} */
export const asObject = value => (isObject(value) ? value : {});

/** @param {Json | undefined} value @returns {Json[]} */
export const asList = value => (Array.isArray(value) ? value : []);

/** @param {Json | undefined} value */
export const asTexts = value => asList(value).filter(item => typeof item === 'string');

/** Words as they are, and anything else as JSON. @param {Json | undefined} value */
export const asText = value => (typeof value === 'string' ? value : value === undefined ? '' : JSON.stringify(value));

/** A step may be written as its method's bare name. @param {Json | undefined} step @returns {JsonObject} */
export const asStep = step => (typeof step === 'string' ? {method: step} : asObject(step));

/** @param {Json | undefined} first @param {Json | undefined} second */
export const isSame = (first, second) => JSON.stringify(first) === JSON.stringify(second);

/** @param {Json | undefined} value @param {Path} path @returns {Json | undefined} */
export function get(value, path) {
  return path.reduce((inner, key) => {
    if (Array.isArray(inner)) return inner[Number(key)];
    return isObject(inner) && Object.hasOwn(inner, key) ? inner[key] : undefined;
  }, value);
}

/** Undefined removes the key. @param {JsonObject} object @param {string} key @param {Json | undefined} value @returns {JsonObject} */
export function withKey(object, key, value) {
  return value === undefined ? without(object, [key]) : {...object, [key]: value};
}

/** @param {JsonObject} object @param {string[]} keys @returns {JsonObject} */
export const without = (object, keys) => Object.fromEntries(Object.entries(object).filter(([key]) => !keys.includes(key)));

/** Undefined removes the entry. @template T @param {T[]} list @param {number} index @param {T | undefined} value @returns {T[]} */
export const withItem = (list, index, value) => [...list.slice(0, index), ...(value === undefined ? [] : [value]), ...list.slice(index + 1)];

/** @template T @param {T[]} list @param {number} from @param {number} to @returns {T[]} */
export function moved(list, from, to) {
  const copy = [...list];
  copy.splice(to, 0, ...copy.splice(from, 1));
  return copy;
}

/** The name, or else the first numbered one that is free. @param {string} name @param {string[]} taken */
export function freeName(name, taken, joint = '_') {
  let free = name;
  for (let copy = 2; taken.includes(free); copy++) free = name + joint + copy;
  return free;
}

/**
 * The keys at which two values differ.
 * @param {Json | undefined} first @param {Json | undefined} second @param {Path} path
 * @returns {{path: Path, first: Json | undefined, second: Json | undefined, isPart?: boolean}[]} of a long list, only the entries that the other lacks
 */
export function differences(first, second, path = []) {
  if (isSame(first, second)) return [];
  if (isObject(first) && isObject(second)) {
    return Object.keys({...first, ...second}).flatMap(key => differences(get(first, [key]), get(second, [key]), [...path, key]));
  }
  if (Array.isArray(first) && Array.isArray(second)) {
    if (first.length === second.length && first.some(isObject)) {
      return first.flatMap((item, index) => differences(item, second[index], [...path, entryName(item) || index + 1]));
    }
    const [dropped, added] = [lacking(first, second), lacking(second, first)];
    if (dropped.length + added.length > 0 && JSON.stringify(first).length > 80) return [{path, first: dropped, second: added, isPart: true}];
  }
  return [{path, first, second}];
}

/** @param {Json[]} list @param {Json[]} other */
const lacking = (list, other) => list.filter(item => !other.some(theirs => isSame(item, theirs)));

/** What messages and results call an output, a figure or a table. @param {Json | undefined} entry */
export const entryName = entry => asText(asStep(entry).name ?? asStep(entry).method);
