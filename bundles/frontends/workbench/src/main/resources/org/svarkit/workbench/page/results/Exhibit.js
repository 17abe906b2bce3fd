// One array of the results, as panels or numbers, with the pinned runs over it.
import {h} from 'preact';
import {useEffect, useState} from 'preact/hooks';
import {button, faultNote, searchBox, Select} from '../controls.js';
import {useAnswer, useWidth} from '../hooks.js';
import {asList, entryName, freeName} from '../json/values.js';
import {setAnalysis} from '../state/document.js';
import {asOverlay, shownPins} from '../state/pins.js';
import {isSettled} from '../state/runs.js';
import {attempt, state, update} from '../state/store.js';
import {heading} from '../words.js';
import {downloadTable} from './downloads.js';
import {NumberTable, Panels} from './drawings.js';
import {PUBLICATION} from './outline.js';

/** @typedef {{title: string, figures: PanelGrid[], table?: Table, variables?: string[], found: number, gaps: string[], overlaid: string[]}} Drawn */
/** @typedef {{run: Run, path: string, array: LabelledArray}} Props */

const SERIES_AT_ONCE = 12;
const SHOCKS_AT_ONCE = 6;

/** @param {Props & {isOpenAtFirst: boolean}} props */
export function Exhibit({isOpenAtFirst, ...props}) {
  const [isOpen, setOpen] = useState(isOpenAtFirst);
  const [title, setTitle] = useState('');
  const {path, array} = props;
  const inner = path.split('/').slice(path.startsWith('outputs/') ? 2 : 1, -1);
  const name = (inner.length > 0 ? `${heading(inner.join(', '))}: ` : '') + ((isOpen && title) || array.title || heading(path.replace(/.*\//, '')));
  return h('section', {class: 'exhibit', 'data-path': path},
    h('h2', null, button(name, () => setOpen(!isOpen), {class: 'fold', 'aria-expanded': isOpen})),
    isOpen && h(Contents, {...props, onTitle: setTitle}));
}

/** @param {Props & {onTitle: (title: string) => void}} props */
function Contents({run, path, array, onTitle}) {
  const [ref, width] = useWidth();
  const [view, setView] = useState({shock: '', find: '', skip: 0, numbers: false});
  const shocks = array.axes.slice(1, -1).find(axis => axis.name === 'shock')?.labels.map(String) ?? [];
  const isLarge = (array.axes[0]?.labels.length ?? 0) > SERIES_AT_ONCE;
  const isCrowded = shocks.length > SHOCKS_AT_ONCE || (isLarge && shocks.length > 1);
  const shock = shocks.includes(view.shock) ? view.shock : isCrowded ? shocks.at(-1) : undefined;
  const pins = shownPins();
  /** @type {{answer?: Drawn, problem?: string, isCurrent: boolean}} */
  const {answer, problem, isCurrent} = useAnswer('workbench-exhibit', width > 0
    ? {...view, ...(!isLarge && {find: '', skip: 0}), id: run.id, array: path, width, shock, pins: Object.fromEntries(pins.map(pin => [pin.label, pin.id]))}
    : undefined);
  useEffect(() => onTitle(answer?.title ?? ''), [answer?.title]);

  const name = path.replace(/^outputs\/|\/estimate$/g, '');
  const entry = {
    name: name.replace(/[^\p{L}\p{N}_-]+/gu, '-'), array: name,
    ...(answer?.variables && {variables: answer.variables}), ...(shock !== undefined && shocks.length > 1 && {shocks: [shock]}),
  };

  /** @param {string} key @param {JsonObject} more */
  function publish(key, more) {
    const entries = asList(state.analysis[key]);
    setAnalysis({...state.analysis, [key]: [...entries, {...entry, name: freeName(entry.name, entries.map(entryName)), ...more}]});
    update({step: 'figures', tab: PUBLICATION});
  }

  async function makeFigure() {
    const overlays = await Promise.all(pins.filter(pin => answer?.overlaid.includes(pin.label)).map(asOverlay));
    publish('figures', overlays.length > 0 ? {overlays} : {});
  }

  const isChart = array.chart !== 'table';
  const isPaged = Boolean(answer?.variables) || view.find !== '';
  return h('div', {ref, class: isCurrent ? 'drawn' : 'drawn behind', 'data-run': isCurrent ? run.id : undefined},
    h('div', {class: 'row wrap tools'},
      shocks.length > 1 && h(Select, {label: 'Shock shown', value: shock ?? '', none: isCrowded ? undefined : 'All shocks', choices: shocks, onChange: own => setView({...view, shock: own})}),
      isLarge && isPaged && [
        searchBox('Find a series', view.find, find => setView({...view, find, skip: 0})),
        button('‹', () => setView({...view, skip: view.skip - SERIES_AT_ONCE}), {'aria-label': 'Earlier series', disabled: view.skip === 0}),
        h('small', null, answer?.found ? `${view.skip + 1}–${Math.min(answer.found, view.skip + SERIES_AT_ONCE)} of ${answer.found}` : 'none'),
        button('›', () => setView({...view, skip: view.skip + SERIES_AT_ONCE}), {'aria-label': 'Further series', disabled: view.skip + SERIES_AT_ONCE >= (answer?.found ?? 0)}),
      ],
      h('span', {class: 'grow'}),
      isChart && button('Numbers', () => setView({...view, numbers: !view.numbers}), {'aria-pressed': view.numbers}),
      isChart && !view.numbers
        ? button('Style and download', () => attempt(makeFigure))
        : [button('Style as a table', () => publish('tables', {})),
          button('Excel', () => attempt(() => downloadTable(run, {...entry, decimals: 4, bands: 'bands' in array}, 'xlsx')), {disabled: !isSettled()})]),
    faultNote(problem),
    answer?.figures.map(grid => h(Panels, {key: grid.part, grid, isOneOfMany: answer.figures.length > 1})),
    answer?.table && h(NumberTable, {table: answer.table, title: answer.title}),
    answer?.gaps.map(gap => h('p', {class: 'help gap'}, gap)));
}
