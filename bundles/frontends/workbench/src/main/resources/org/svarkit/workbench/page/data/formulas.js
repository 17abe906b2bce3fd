// Makes new series from the usual transformations.
import {asObject, asText, freeName, withKey} from '../json/values.js';
import {seasons} from '../state/dataset.js';
import {seriesNames} from '../state/names.js';
import {quoted} from '../words.js';

/** @param {Transformation} transformation */
export const changesNothing = transformation => transformation.formula === '{x}';

/**
 * The analysis with a transformed series, and that series' name. One that it already has is used again.
 * @param {JsonObject} analysis @param {string} source @param {Transformation} transformation @param {string} wanted
 */
export function withTransformed(analysis, source, transformation, wanted) {
  const formula = transformation.formula
    .replaceAll('{year}', String(seasons())).replaceAll('{annual}', String(100 * seasons())).replaceAll('{x}', () => quoted(source));
  const data = asObject(analysis.data);
  const series = asObject(data.series);
  const name = Object.keys(series).find(own => asText(series[own]) === formula) ?? freeName(wanted, [...seriesNames(), ...Object.keys(series)]);
  const made = {...analysis, data: {...data, series: {...series, [name]: formula}}};
  return {name, analysis: transformation.unit ? withUnit(made, name, transformation.unit) : made};
}

/** @param {JsonObject} analysis @param {string} name @param {string} unit */
export const withUnit = (analysis, name, unit) => withKey(analysis, 'units', {...asObject(analysis.units), [name]: unit});
