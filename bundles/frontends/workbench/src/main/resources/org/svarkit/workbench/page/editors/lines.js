// Reads and writes the lines of the restriction language that the grid and the narratives stand for. Any other line stays text.
import {quoted, unquoted} from '../words.js';

/** @typedef {{variable: string, shock: string, horizons: string, sign: string}} Sign the sign is >, < or = */
/** @typedef {{claim: string, shock: string, variable: string, dates: string}} Narrative the claim is >, <, dominant or overwhelming */

export const LONG_RUN = 'long run';

const NAME = String.raw`\s*('[^']*'|[^\s,()']+)\s*`;
const SPAN = String.raw`\s*([\w.-]+)\s*`;
const RESPONSE = new RegExp(String.raw`^\s*(?:response\(${NAME},${NAME},${SPAN}|long_run\(${NAME},${NAME})\)\s*([<>=])\s*0\s*$`);
const SHOCK = new RegExp(String.raw`^\s*shock\(${NAME},${SPAN}\)\s*([<>])\s*0\s*$`);
const CONTRIBUTION = new RegExp(String.raw`^\s*(dominant|overwhelming)\(${NAME},${NAME},${SPAN}\)\s*$`);

/** @param {string} line @returns {Sign | undefined} */
export function readSign(line) {
  const [, variable, shock, horizons = LONG_RUN, lastingVariable = '', lastingShock = '', sign] = RESPONSE.exec(line) ?? [];
  return sign ? {variable: unquoted(variable ?? lastingVariable), shock: unquoted(shock ?? lastingShock), horizons, sign} : undefined;
}

/** Horizons may be typed as 0-3. @param {Sign} sign */
export function writeSign({variable, shock, horizons, sign}) {
  const pair = `${quoted(variable)}, ${quoted(shock)}`;
  return /^(l|∞|inf)/i.test(horizons.trim())
    ? `long_run(${pair}) ${sign} 0`
    : `response(${pair}, ${horizons.trim().replace(/\s*(?:-|–|\.\.|to)\s*/, '..') || 0}) ${sign} 0`;
}

/** @param {string} line @returns {Narrative | undefined} */
export function readNarrative(line) {
  const [, shock = '', dates = '', sign] = SHOCK.exec(line) ?? [];
  if (sign) return {claim: sign, shock: unquoted(shock), variable: '', dates};
  const [, claim, variable = '', cause = '', span = ''] = CONTRIBUTION.exec(line) ?? [];
  return claim ? {claim, shock: unquoted(cause), variable: unquoted(variable), dates: span} : undefined;
}

/** @param {Narrative} narrative */
export function writeNarrative({claim, shock, variable, dates}) {
  const span = dates.trim().replace(/\s*(?:\.\.| to )\s*/, '..');
  return claim.length === 1 ? `shock(${quoted(shock)}, ${span}) ${claim} 0` : `${claim}(${quoted(variable)}, ${quoted(shock)}, ${span})`;
}

/** Where each function takes its shock: a variable may have the same name. */
const SHOCK_ARGUMENT = new RegExp(String.raw`(\b(?:shock|structural|correlation)\(|\b\w+\((?:'[^']*'|[^,()'])*,)(\s*)('[^']*'|[^\s,()']+)`, 'g');

/** @param {string} line */
export const shocksIn = line => [...line.matchAll(SHOCK_ARGUMENT)].map(found => unquoted(found[3] ?? ''));

/** @param {string} line @param {string} from @param {string} to */
export const withShockRenamed = (line, from, to) =>
  line.replace(SHOCK_ARGUMENT, (all, before, space, name) => (unquoted(name) === from ? before + space + quoted(to) : all));
