// How the page writes keys, names and numbers.

/** "burn_in" becomes "Burn in". @param {string} key */
export const heading = key => key.charAt(0).toUpperCase() + key.slice(1).replace(/[_-]/g, ' ');

/** The service's problems follow a key, and so begin in lower case. @param {string} problem */
export const sentence = problem => problem.replace(/^[a-z]+ /, word => word.charAt(0).toUpperCase() + word.slice(1));

/** @param {number} value */
export const rounded = (value, digits = 4) => Number(value.toPrecision(digits));

/** A name as formulas and restrictions write it. @param {string} name */
export const quoted = name => (/^[A-Za-z_]\w*$/.test(name) ? name : `'${name}'`);

/** @param {string} name */
export const unquoted = name => name.trim().replace(/^'(.*)'$/, '$1');

/**
 * Numbers as they are typed, or pasted from a row or column of a spreadsheet. An empty cell is null, and text is NaN.
 * @param {string} text @returns {(number | null)[]}
 */
export function readNumbers(text) {
  const isPasted = /[\t\n;]/.test(text);
  const cells = isPasted ? text.replace(/\r?\n$/, '').split(/\t|\r?\n|;/) : text.trim().split(/\s*,\s*|\s+/);
  return cells.map(readNumber);
}

/** Takes a decimal comma, a typeset minus and a per cent sign. "1,234" could mean two things, and is NaN. @param {string} cell */
export function readNumber(cell) {
  const text = cell.trim().replace('−', '-').replace(/\s*%$/, '');
  if (text === '' || text === 'null') return null;
  if (/^-?[1-9]\d{0,2},\d{3}$/.test(text)) return NaN;
  const number = Number(/^-?\d{1,3}(,\d{3})+\.\d*$/.test(text) ? text.replaceAll(',', '') : text.replace(',', '.'));
  return Number.isFinite(number) ? number : NaN;
}
