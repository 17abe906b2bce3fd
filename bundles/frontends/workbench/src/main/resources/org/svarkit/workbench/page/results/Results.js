// The results of the latest run, and how far they can be trusted to be those of the file.
import {h} from 'preact';
import {button, problemText} from '../controls.js';
import {useAnswer} from '../hooks.js';
import {asList, asObject, asText, get} from '../json/values.js';
import {faults} from '../state/faults.js';
import {pinRun} from '../state/pins.js';
import {isSettled, isStale, start, stop} from '../state/runs.js';
import {attempt, state, update} from '../state/store.js';
import {heading, rounded, sentence} from '../words.js';
import {downloadReport, writeResults} from './downloads.js';
import {Exhibit} from './Exhibit.js';
import {arraysOf, factsOf, groupsOf, PUBLICATION} from './outline.js';
import {Pins} from './Pins.js';
import {Publication} from './Publication.js';

/** @typedef {{outputs: Record<string, {lead: string, sentences: string[]}[]>}} Words */

const TABLES_OPEN = 3;

/** @param {{onFault: (path: Path) => void}} props */
export function Results({onFault}) {
  const {run} = state;
  const hasEntries = ['figures', 'tables'].some(key => asList(state.analysis[key]).length > 0);
  const tabs = run ? [...(hasEntries ? [PUBLICATION] : []), ...groupsOf(run.results)] : [];
  const tab = tabs.includes(state.tab) ? state.tab : tabs[0];
  const status = isStale() ? 'stale' : !run ? 'none' : run.isFinal ? 'final' : 'estimate';
  return h('section', {class: 'results', 'aria-label': 'Results', 'data-status': status},
    h(StatusBar, null),
    run && h('nav', {class: 'tabs', 'aria-label': 'Parts of the results'}, tabs.map(own =>
      button(own === PUBLICATION ? 'Your figures' : heading(own.replace('outputs/', '')), () => showTab(own), {key: own, 'aria-current': own === tab}))),
    h('div', {class: 'pane view'},
      faults().map(({key, problem, path}) => h('div', {class: 'row refusal'},
        h('p', {class: 'grow'}, key && h('code', null, key), ' ', problemText(problem)),
        key && button('Show the field', () => {
          onFault(path);
          setTimeout(focusFault);
        }))),
      tab !== PUBLICATION && h(Pins, null),
      run && tab && h('div', {class: 'findings'},
        asList(run.results.warnings).map(warning => h('p', {class: 'warning'}, sentence(asText(asObject(warning).message).replace(/^[a-z]+: /, '')))),
        tab === PUBLICATION ? h(Publication, {run}) : h(Findings, {key: tab, run, group: tab}))));
}

function focusFault() {
  const place = document.querySelector('.forms .pane .fault')?.parentElement;
  place?.scrollIntoView({block: 'center'});
  /** @type {HTMLElement | null | undefined} */ (place?.querySelector('input, select, button'))?.focus();
}

function statusText() {
  const {run, phase} = state;
  const mark = isStale() ? 'Out of date. ' : '';
  if (state.syntaxFault) return `${mark}The file is not valid JSON.`;
  if (phase === 'failed') return mark ? 'Out of date: these results are from before the fault.' : 'The analysis has a fault.';
  if (phase === 'stopped') return run && !mark && !run.isFinal ? 'Stopped. This is the estimate, without its bands.' : `${mark}Stopped.`;
  if (!isSettled()) return run && !mark ? 'The estimate. Bands are coming…' : `${mark}Computing…`;
  const draws = get(run?.results, ['inference', 'draws']);
  return `Up to date${typeof draws === 'number' ? `, ${draws.toLocaleString('en')} draws` : ''}.`;
}

/** The user's own figures show only what the file says, so a pin is shown over the results. */
function pin() {
  pinRun();
  const groups = groupsOf(state.run?.results ?? {});
  if (!groups.includes(state.tab)) update({tab: groups[0]});
}

/** The form follows the output that is looked at. @param {string} tab */
function showTab(tab) {
  update({tab});
  [...document.querySelectorAll('.output')].find(form => form.getAttribute('data-tab') === tab)?.scrollIntoView();
}

function StatusBar() {
  const {run, phase, progress} = state;
  const disabled = !isSettled();
  return h('div', {class: 'row bar status'},
    h('div', {class: 'row course'},
      h('span', {role: 'status', class: 'state', title: statusText()}, statusText()),
      phase === 'running' && [
        h('progress', {'aria-label': progress?.task ?? 'Progress', title: progress?.task, value: progress?.done ?? 0, max: progress?.total ?? 1}),
        button('Stop', stop),
      ],
      phase === 'stopped' && button('Run again', start)),
    h('div', {class: 'row actions'},
      button('Pin', pin, {disabled, title: 'Keep this run, to compare later ones with it'}),
      button('Report', () => run && attempt(() => downloadReport(run)), {disabled, title: 'Download the report'}),
      button('Write files', () => run && attempt(() => writeResults(run)), {disabled, title: 'Write the report, charts and tables into the folder'})));
}

/** @param {{run: Run, group: string}} props */
function Findings({run, group}) {
  /** @type {{answer?: Words, isCurrent: boolean}} */
  const {answer, isCurrent} = useAnswer('workbench-words', {id: run.id});
  const name = group.replace('outputs/', '');
  const passages = group.startsWith('outputs/') && answer && Object.hasOwn(answer.outputs, name) ? answer.outputs[name] ?? [] : [];
  const arrays = arraysOf(run.results, [group]);
  const openAtFirst = arrays[0]?.array.chart === 'table' ? TABLES_OPEN : 1;
  const exhibits = arrays.map(({path, array}, index) => h(Exhibit, {key: path, run, path, array, isOpenAtFirst: index < openAtFirst}));
  const facts = factsOf(run.results, group);
  const isSentence = (/** @type {{value: Json}} */ {value}) => typeof value === 'string' && / .*\.$/.test(value);
  return [
    facts.filter(isSentence).map(({value}) => h('p', {class: 'verdict'}, asText(value))),
    exhibits[0],
    passages.length > 0 && h('div', {class: `exhibit answers drawn${isCurrent ? '' : ' behind'}`},
      passages.map(({lead, sentences}) => [h('p', null, h('b', null, lead)), h('ul', null, sentences.map(text => h('li', null, text)))])),
    !facts.every(isSentence) && h('dl', {class: 'exhibit facts'}, facts.filter(fact => !isSentence(fact)).map(({path, value}) => h('div', null,
      h('dt', null, heading(path.slice(group.length + 1).replaceAll('/', ': '))),
      h('dd', null, typeof value === 'number' && !Number.isInteger(value) ? rounded(value, 5) : typeof value === 'boolean' ? (value ? 'yes' : 'no') : asText(value ?? '–'))))),
    exhibits.slice(1),
  ];
}
