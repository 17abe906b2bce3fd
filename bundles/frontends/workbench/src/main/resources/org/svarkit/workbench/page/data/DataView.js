// How the data were read: a chart of one series, and a list of all.
import {h} from 'preact';
import {useMemo, useState} from 'preact/hooks';
import {button, searchBox} from '../controls.js';
import {asStep, asTexts, get} from '../json/values.js';
import {setAnalysis} from '../state/document.js';
import {state} from '../state/store.js';
import {changesNothing, withTransformed} from './formulas.js';
import {SampleChart} from './SampleChart.js';
import {extent, linePath, scale} from './scales.js';

const ROWS_AT_ONCE = 30;

/** @param {{data: Dataset}} props */
export function DataView({data}) {
  const variables = asTexts(get(state.analysis, ['model', 'variables']));
  const [chosen, setChosen] = useState('');
  const [search, setSearch] = useState('');
  const [rows, setRows] = useState(ROWS_AT_ONCE);
  // Series that the user made come first. The order does not follow the ticks, so that rows stay under the pointer.
  const ordered = useMemo(() => {
    const rank = (/** @type {Series} */ one) => Number(!variables.includes(one.name) && get(state.analysis, ['data', 'series', one.name]) === undefined);
    return [...data.series].sort((first, second) => rank(first) - rank(second));
  }, [data]);
  const series = data.series.find(one => one.name === chosen) ?? ordered[0];
  const found = ordered.filter(one => `${one.name} ${one.label ?? ''}`.toLowerCase().includes(search.trim().toLowerCase()));
  const hasVariables = Array.isArray(get(state.analysis, ['model', 'variables']));

  /** @param {string} source @param {Transformation} transformation */
  function transform(source, transformation) {
    const {analysis, name} = withTransformed(state.analysis, source, transformation, `${source.replace(/\W+/g, '_')}_${transformation.id}`);
    setAnalysis(analysis);
    setChosen(name);
  }

  /** @param {string} name @param {boolean} isIn */
  const include = (name, isIn) => setAnalysis({
    ...state.analysis, model: {...asStep(state.analysis.model), variables: isIn ? [...variables, name] : variables.filter(own => own !== name)},
  });

  return h('section', {class: 'data', 'aria-label': 'The data'},
    series && h('div', {class: 'exhibit'},
      h('h2', null, series.name, series.label && h('small', null, series.label)),
      h(SampleChart, {data, series}),
      h('div', {class: 'row wrap'}, h('span', {class: 'help'}, 'Make a series from it:'),
        state.starts?.transformations.filter(own => !changesNothing(own)).map(own => button(own.label, () => transform(series.name, own))))),
    h('div', {class: 'exhibit'},
      h('div', {class: 'row spread wrap'},
        h('h2', null, `${data.series.length} ${data.frequency} series`, h('small', null, `${data.dates[0]} to ${data.dates.at(-1)}`)),
        searchBox('Find a series', search, setSearch)),
      h('div', {class: 'scroll'}, h('table', {class: 'numbers series'},
        h('thead', null, h('tr', null, [...(hasVariables ? ['In model'] : []), 'Series', 'Shape', 'From', 'To', 'Gaps'].map(name => h('th', {scope: 'col'}, name)))),
        h('tbody', null, found.slice(0, rows).map(one => h('tr', {key: one.name, class: one === series ? 'chosen' : ''},
          hasVariables && h('td', null, h('input', {
            type: 'checkbox', 'aria-label': `${one.name} is in the model`, checked: variables.includes(one.name),
            onChange: event => include(one.name, event.currentTarget.checked),
          })),
          h('th', {scope: 'row'}, button(one.name, () => setChosen(one.name), {class: 'link', 'aria-pressed': one === series}), h('small', null, one.label)),
          h(Overview, {series: one, dates: data.dates})))))),
      found.length > rows && button(`Show more of the other ${found.length - rows}`, () => setRows(rows + 2 * ROWS_AT_ONCE), {class: 'link'})));
}

/** @param {{series: Series, dates: Dataset['dates']}} props */
function Overview({series: {values}, dates}) {
  return useMemo(() => {
    const [first, last] = [values.findIndex(Number.isFinite), values.findLastIndex(Number.isFinite)];
    const gaps = values.slice(first, last).filter(value => value === null).length;
    const path = linePath(values, scale(0, values.length - 1, 1, 109), scale(...extent(values), 23, 1));
    return [
      h('td', null, h('svg', {class: 'sketch spark', width: 110, height: 24, 'aria-hidden': true}, h('path', {class: 'line', d: path}))),
      h('td', null, dates[first] ?? 'no values'), h('td', null, dates[last]), h('td', null, gaps || 'none'),
    ];
  }, [values, dates]);
}
