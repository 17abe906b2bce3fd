// The geometry of the small charts on which the user chooses or drags. Charts of results come from the service.
import {rounded} from '../words.js';

/** @typedef {((value: number) => number) & {inverse: (place: number) => number}} Scale */

/** @param {number} least @param {number} most @param {number} from @param {number} to @returns {Scale} */
export function scale(least, most, from, to) {
  const slope = (to - from) / (most - least || 1);
  return Object.assign((/** @type {number} */ value) => from + slope * (value - least), {inverse: (/** @type {number} */ place) => least + (place - from) / slope});
}

/** Round values between the ends. @param {number} least @param {number} most @param {number} count at most */
export function ticks(least, most, count) {
  if (!(most > least)) return [least];
  const power = 10 ** Math.floor(Math.log10((most - least) / count));
  const step = power * ([1, 2, 5].find(factor => (most - least) / (factor * power) < count) ?? 10);
  const first = Math.ceil(least / step);
  return Array.from({length: Math.floor(most / step) - first + 1}, (_, k) => rounded((first + k) * step, 12));
}

/** @param {(number | null)[]} values @returns {[least: number, most: number]} */
export function extent(values) {
  const known = values.filter(value => value !== null).filter(Number.isFinite);
  return known.length === 0 ? [0, 1] : [known.reduce((a, b) => Math.min(a, b)), known.reduce((a, b) => Math.max(a, b))];
}

/** An SVG path that breaks at missing values; one that stands alone is a dot. @param {(number | null)[]} values @param {Scale} x @param {Scale} y */
export const linePath = (values, x, y) => values
  .map((value, t) => {
    if (value === null || !Number.isFinite(value)) return '';
    const point = `${x(t).toFixed(1)} ${y(value).toFixed(1)}`;
    return Number.isFinite(values[t - 1]) ? `L${point}` : `M${point}h0`;
  })
  .join('');
