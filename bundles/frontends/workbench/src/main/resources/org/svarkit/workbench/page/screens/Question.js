// Turns a question and the user's series into a first analysis.
import {h} from 'preact';
import {useState} from 'preact/hooks';
import {button, Select} from '../controls.js';
import {changesNothing, withTransformed, withUnit} from '../data/formulas.js';
import {sampleOf} from '../data/SampleChart.js';
import {comments, parse} from '../json/parse.js';
import {rewrite} from '../json/rewrite.js';
import {asObject, asText} from '../json/values.js';
import {seasons} from '../state/dataset.js';
import {setText} from '../state/document.js';
import {state, update} from '../state/store.js';
import {quoted, rounded} from '../words.js';

/** @typedef {{question: string, about: string, roles: Role[], template: string}} Question */
/** @typedef {{series: string, as: string}} Casting */

const RECENT_YEARS = 10;

/** @returns {Question[]} */
export const questions = () => (state.starts?.questions ?? []).map(text => {
  const {root} = parse(text);
  const template = root.entries.find(entry => entry.key === 'analysis')?.node.text.replaceAll('\n  ', '\n') + '\n';
  return {.../** @type {Omit<Question, 'template'>} */ (/** @type {unknown} */ (root.value)), template};
});

/** For each role a series whose name suggests it. A role that any series can play gets one that is left. @param {Role[]} roles @param {Dataset} data @returns {Casting[]} */
function guess(roles, data) {
  const left = new Set(data.series);
  const asItIs = state.starts?.transformations.find(changesNothing)?.id ?? '';
  const named = roles.map(role => {
    for (const [pattern, as] of role.guesses) {
      const series = [...left].find(one => new RegExp(pattern, 'i').test(one.name));
      if (series && left.delete(series)) return {series: series.name, as: series.values.some(value => value !== null && value <= 0) ? asItIs : as};
    }
    return undefined;
  });
  const rest = [...left];
  return named.map((found, index) => found ?? {series: (roles[index]?.guesses.length === 0 && rest.shift()?.name) || '', as: asItIs});
}

/** @param {Question} question @param {Casting[]} cast @param {Dataset} data */
function answer({roles, template}, cast, data) {
  let {analysis} = state;
  const year = seasons();
  const last = sampleOf(data)[1];
  /** @type {Record<string, Json>} */
  const values = {
    lags: Math.max(2, year), horizon: year === 12 ? 48 : 20, ahead: Math.max(4, 2 * year),
    recent: data.dates[Math.max(Math.floor(last / 2), last + 1 - RECENT_YEARS * Math.max(2, year))] ?? null,
  };
  roles.forEach((role, index) => {
    const {series = '', as} = cast[index] ?? {};
    const transformation = state.starts?.transformations.find(own => own.id === as);
    let name = series;
    if (transformation && !changesNothing(transformation)) {
      ({analysis, name} = withTransformed(analysis, series, transformation, role.guesses.length > 0 ? role.name : `${series.replace(/\W+/g, '_')}_${as}`));
    } else if (role.unit) {
      analysis = withUnit(analysis, name, role.unit);
    }
    const latest = name === series ? data.series.find(one => one.name === series)?.values.slice(0, last + 1).findLast(Number.isFinite) : 0;
    values[role.name] = name;
    values[`${role.name} held`] = Array(year).fill(rounded(latest ?? 0));
  });
  const filled = template.replace(/"\{([\w ]+)\}"|\{(\w+)\}/g, (_, whole, part) =>
    (whole ? JSON.stringify(values[whole]).replaceAll(',', whole.endsWith(' held') ? ', ' : ',') : JSON.stringify(quoted(asText(values[part]))).slice(1, -1)));
  const kept = comments(state.file?.text ?? '').map(comment => comment + '\n').join('');
  setText(kept + rewrite(filled, {...asObject(parse(filled).root.value), ...analysis}));
  update({step: 'model', tab: ''});
}

/** @param {{data: Dataset}} props */
export function QuestionForm({data}) {
  const all = questions();
  const question = all[state.question];
  const [chosen, setChosen] = useState(/** @type {Record<string, Casting>} */ ({}));
  if (!question) return null;
  const names = data.series.map(series => series.name);
  const cast = guess(question.roles, data).map((guessed, index) => {
    const own = chosen[question.roles[index]?.name ?? ''];
    return own && [...names, ''].includes(own.series) ? own : guessed;
  });
  const isShort = cast.some(({series}) => !series);
  const advice = names.length < cast.length
    ? `This question needs ${cast.length} series. Add another file, or ask another.`
    : isShort ? 'Say which series is which.' : 'Check these series, and how they enter. You can change all of it later.';
  return h('section', {class: 'exhibit question', 'aria-label': 'Your question'},
    h('h2', null, 'Your question'),
    h(Select, {label: 'Question', value: String(state.question), choices: all.map((own, index) => [String(index), own.question]), onChange: index => update({question: Number(index)})}),
    h('div', {class: 'roles'}, question.roles.map((role, index) => {
      const now = cast[index] ?? {series: '', as: ''};
      /** @param {Partial<Casting>} changes */
      const set = changes => setChosen({...chosen, [role.name]: {...now, ...changes}});
      return [
        h('span', {class: 'name'}, role.ask),
        h(Select, {label: role.ask, value: now.series, none: now.series ? undefined : 'Choose a series', choices: names, onChange: series => set({series})}),
        h(Select, {label: `${role.ask}: how it enters`, value: now.as, choices: state.starts?.transformations.map(own => [own.id, own.label]) ?? [], onChange: as => set({as})}),
      ];
    })),
    h('div', {class: 'row'},
      button('Show the answer', () => answer(question, cast, data), {class: 'primary', disabled: isShort}),
      h('span', {class: 'help'}, advice)));
}
