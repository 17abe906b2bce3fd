// One series over all its dates. Dragging over it, or moving its two handles, chooses the sample.
import {h} from 'preact';
import {useState} from 'preact/hooks';
import {useWidth} from '../hooks.js';
import {asList, asObject, get} from '../json/values.js';
import {seasons} from '../state/dataset.js';
import {setAnalysis} from '../state/document.js';
import {asRun} from '../state/names.js';
import {state} from '../state/store.js';
import {rounded} from '../words.js';
import {extent, linePath, scale, ticks} from './scales.js';

const [HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [250, 62, 16, 22, 226];

/** The places of the sample's ends among the dates. A year stands for all its periods. @param {Dataset} data @returns {[number, number]} */
export function sampleOf({dates}) {
  const [first, last] = asList(get(state.analysis, ['data', 'sample']) ?? asRun(['data', 'sample'])).map(String);
  /** @param {string | undefined} end */
  const holds = end => (/** @type {string | number} */ date) => String(date) === end || (/^\d{4}$/.test(end ?? '') && String(date).match(/^\d{4}(?=\D)/)?.[0] === end);
  const to = dates.findLastIndex(holds(last));
  return [Math.max(0, dates.findIndex(holds(first))), to < 0 ? dates.length - 1 : to];
}

/** @param {{data: Dataset, series: Series}} props */
export function SampleChart({data, series}) {
  const [ref, width] = useWidth(1);
  const [drag, setDrag] = useState(/** @type {{anchor: number, end: number} | undefined} */ (undefined));
  const [pointed, setPointed] = useState(-1);
  const {dates} = data;
  const [least, most] = extent(series.values);
  const x = scale(0, dates.length - 1, LEFT, width - RIGHT);
  const y = scale(least, most, BOTTOM - 6, TOP + 6);
  const [from, to] = drag ? [Math.min(drag.anchor, drag.end), Math.max(drag.anchor, drag.end)] : sampleOf(data);

  /** @param {number} first @param {number} last */
  function choose(first, last) {
    if (first >= 0 && first < last && last < dates.length) {
      setAnalysis({...state.analysis, data: {...asObject(state.analysis.data), sample: [dates[first] ?? null, dates[last] ?? null]}});
    }
  }

  /** @param {PointerEvent} event */
  const placeOf = event => Math.max(0, Math.min(dates.length - 1, Math.round(x.inverse(event.clientX - (ref.current?.getBoundingClientRect().left ?? 0)))));

  /** @param {string} label @param {number} place @param {(place: number) => void} move @param {string} anchor */
  const handle = (label, place, move, anchor) => h('g', {
    class: 'handle', role: 'slider', tabindex: 0, 'aria-label': label, 'aria-valuemin': 0, 'aria-valuemax': dates.length - 1,
    'aria-valuenow': place, 'aria-valuetext': String(dates[place]),
    onKeyDown: (/** @type {KeyboardEvent} */ event) => {
      const by = {ArrowLeft: -1, ArrowRight: 1, PageDown: -seasons(), PageUp: seasons()}[event.key];
      if (!by) return;
      event.preventDefault();
      move(place + by);
    },
  }, h('rect', {x: x(place) - 3, y: TOP, width: 6, height: BOTTOM - TOP, rx: 3}), h('text', {x: x(place), y: TOP - 7, 'text-anchor': anchor}, dates[place]));

  const isWide = x(to) - x(from) > 130;
  const value = series.values[pointed];
  const year = seasons();
  const firstYear = dates.findIndex(date => year === 1 || /(Q1|H1|-01)$/.test(String(date)));
  const stride = year * (ticks(0, dates.length / year, Math.max(2, width / 90))[1] ?? 1);
  const marked = dates.flatMap((date, t) => (data.frequency === 'daily' || data.frequency === 'undated'
    ? t % Math.ceil(stride) === 0
    : (t - firstYear) % year === 0 && parseInt(String(date)) % Math.max(1, stride / year) === 0) ? [t] : []);

  return h('div', {ref, class: 'sample'},
    width > 0 && h('svg', {
      width, height: HEIGHT, class: 'sketch', role: 'group', 'aria-label': `${series.name}, with the sample`,
      onPointerDown: (/** @type {PointerEvent} */ event) => {
        /** @type {Element} */ (event.currentTarget).setPointerCapture(event.pointerId);
        const place = placeOf(event);
        const isNear = (/** @type {number} */ end) => Math.abs(x(end) - x(place)) < 9;
        setDrag({anchor: isNear(from) ? to : isNear(to) ? from : place, end: isNear(from) ? from : isNear(to) ? to : place});
      },
      onPointerMove: (/** @type {PointerEvent} */ event) => (drag ? setDrag({...drag, end: placeOf(event)}) : setPointed(placeOf(event))),
      onPointerUp: () => {
        if (drag) choose(from, to);
        setDrag(undefined);
      },
      onPointerCancel: () => setDrag(undefined),
      onPointerLeave: () => setPointed(-1),
    },
    h('rect', {class: 'inside', x: x(from), y: TOP, width: Math.max(0, x(to) - x(from)), height: BOTTOM - TOP}),
    ticks(least, most, 6).map(tick => [
      h('path', {class: 'grid', d: `M${LEFT} ${y(tick)}H${width - RIGHT}`}), h('text', {x: LEFT - 8, y: y(tick) + 4, 'text-anchor': 'end'}, tick)]),
    marked.map(t => h('text', {x: x(t), y: HEIGHT - 6, 'text-anchor': 'middle'}, year > 1 ? parseInt(String(dates[t])) : dates[t])),
    h('path', {class: 'line', d: linePath(series.values, x, y)}),
    typeof value === 'number' && h('circle', {cx: x(pointed), cy: y(value), r: 3.5}),
    handle('First date of the sample', from, place => choose(place, to), isWide ? 'start' : 'end'),
    handle('Last date of the sample', to, place => choose(from, place), isWide ? 'end' : 'start')),
    h('p', {class: 'help'}, typeof value === 'number'
      ? `${dates[pointed]}: ${rounded(value, 6)}`
      : `Drag over the chart to choose the sample. It has ${to - from + 1} dates, including the initial lags.`));
}
