// Keeps an order of the variables, and the shocks' names that go with it, in step with the model.
import {methodOf, optionWith} from '../forms/schema.js';
import {asStep, asTexts, freeName, get, isSame} from '../json/values.js';

/** @param {JsonObject} before @param {JsonObject} after @returns {JsonObject} */
export function withOrderMended(before, after) {
  const [old = [], variables = []] = [before, after].map(analysis => asTexts(get(analysis, ['model', 'variables'])));
  const schema = methodOf('Identification', after.identification)?.schema ?? {};
  const [orderKey, namesKey] = [optionWith(schema, 'order'), optionWith(schema, 'shock-names')];
  if (!orderKey || isSame(old, variables) || variables.length === 0 || !isSame(before.identification, after.identification)) return after;

  const scheme = {...asStep(after.identification)};
  const oldOrder = orderKey in scheme ? asTexts(scheme[orderKey]) : old;
  const order = orderKey in scheme
    ? [...oldOrder.filter(name => variables.includes(name)), ...variables.filter(name => !oldOrder.includes(name))]
    : variables;
  if (orderKey in scheme) scheme[orderKey] = order;
  if (namesKey && namesKey in scheme) {
    const names = asTexts(scheme[namesKey]);
    scheme[namesKey] = order.map(variable => names[oldOrder.indexOf(variable)] ?? freeName(variable, names));
  }
  return isSame(scheme, asStep(after.identification)) ? after : {...after, identification: scheme};
}
