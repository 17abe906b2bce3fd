// A variable's future path: typed, pasted from a spreadsheet, or dragged against the baseline.
import {h} from 'preact';
import {useState} from 'preact/hooks';
import {faultNote, Select, TextInput} from '../controls.js';
import {linePath, scale, ticks} from '../data/scales.js';
import {useAnswer} from '../hooks.js';
import {asList, asText, entryName, get, without} from '../json/values.js';
import {asRun, seriesNames} from '../state/names.js';
import {state} from '../state/store.js';
import {readNumber, readNumbers, rounded} from '../words.js';

/** @typedef {(number | null)[]} Values */

const [WIDTH, HEIGHT, LEFT, MARGIN] = [320, 130, 36, 10];
const USUAL_STEPS = 8;

/** @param {Json | undefined} list @returns {Values} */
const numbers = list => asList(list).map(item => (typeof item === 'number' ? item : null));

/** The dates of the output that holds the path, and the variable's baseline there. @param {Path} path @param {string} variable */
function useBaseline(path, variable) {
  const output = entryName(get(state.analysis, path.slice(0, 2)));
  const isKnown = state.run && get(state.run.results, ['outputs', output, 'baseline', 'axes']) !== undefined;
  /** @type {{answer?: {array: LabelledArray}}} */
  const {answer} = useAnswer('array', isKnown ? {id: state.run?.id, array: `outputs/${output}/baseline`} : undefined);
  const [variables, dates] = answer?.array.axes ?? [];
  const steps = Number(get(state.analysis, [...path.slice(0, 2), 'horizon']) ?? asRun([...path.slice(0, 2), 'horizon'])) || USUAL_STEPS;
  // An output that shows years, or a window, has other dates than its steps.
  const isByStep = dates?.labels.length === steps;
  return {
    labels: Array.from({length: Math.min(steps, 200)}, (_, step) => (isByStep ? String(dates.labels[step]) : `Step ${step + 1}`)),
    baseline: isByStep ? numbers(answer?.array.values?.[variables?.labels.indexOf(variable) ?? -1]) : [],
  };
}

/** @param {Editor} props */
export function PathEditor({options, onChange, option, path}) {
  const [problem, setProblem] = useState('');
  const variable = asText(options.variable);
  const {labels: allLabels, baseline} = useBaseline(path, variable);
  const given = options[option];
  const skipped = Math.max(0, Number(options.from ?? 1) - 1) || 0;
  const labels = allLabels.slice(skipped);
  const last = Number(options.to ?? Infinity) - skipped;
  const values = labels.map((_, step) => (typeof given === 'number' ? (step < last ? given : null) : numbers(given)[step] ?? null));
  const isInOwnUnits = !('units' in options || 'relative_to' in options);

  /** @param {number} step @param {Values} run */
  function put(step, run) {
    if (run.some(Number.isNaN)) return setProblem('Some of this is not a number. Give numbers only, and leave a cell empty where the path is free.');
    if (step + run.length > labels.length) return setProblem(`That makes ${step + run.length} values, for ${labels.length} dates. Raise the horizon first.`);
    const next = [...values.slice(0, step), ...run, ...values.slice(step + run.length)];
    while (next.at(-1) === null) next.pop();
    setProblem('');
    onChange({...without(options, ['to']), [option]: next});
  }

  return h('div', {class: 'path'},
    typeof given !== 'string' && [
      h(PathChart, {values, labels, baseline: isInOwnUnits ? baseline.slice(skipped) : [], onChange: (step, value) => put(step, [value])}),
      h('div', {class: 'cells'}, labels.map((label, step) => h('label', {key: step}, label, h(TextInput, {
        label: `${variable} in ${label}`, value: asText(values[step] ?? undefined), placeholder: 'free',
        onChange: text => put(step, [readNumber(text)]),
        onPaste: text => /[\t\n;]/.test(text) && (put(step, readNumbers(text)), true),
      })))),
    ],
    faultNote(problem),
    h(Select, {
      label: 'A series that holds the path', value: typeof given === 'string' ? given : '', none: typeof given === 'string' ? 'Type the values instead' : 'Or follow a series…',
      choices: seriesNames(), onChange: name => onChange({...options, [option]: name || []}),
    }));
}

/** The cells do by keyboard what this does by pointer. @param {{values: Values, baseline: Values, labels: string[], onChange: (step: number, value: number) => void}} props */
function PathChart({values, baseline, labels, onChange}) {
  const [drag, setDrag] = useState(/** @type {{step: number, value: number} | undefined} */ (undefined));
  const known = [...values, ...baseline].filter(value => value !== null);
  const [least, most] = known.length > 0 ? [Math.min(...known), Math.max(...known)] : [-1, 1];
  const room = Math.max(0.4 * (most - least), 0.1 * Math.abs(most), 0.01);
  const x = scale(-0.5, values.length - 0.5, LEFT, WIDTH - MARGIN);
  const y = scale(least - room, most + room, HEIGHT - 2 * MARGIN, MARGIN);
  const shown = values.map((value, step) => (step === drag?.step ? drag.value : value));

  /** @param {PointerEvent} event */
  function pointed(event) {
    const box = /** @type {Element} */ (event.currentTarget).getBoundingClientRect();
    const step = Math.round(x.inverse((event.clientX - box.left) * WIDTH / box.width));
    const grain = 10 ** Math.floor(Math.log10(room / 5));
    return {step: Math.max(0, Math.min(values.length - 1, step)), value: rounded(grain * Math.round(y.inverse((event.clientY - box.top) * HEIGHT / box.height) / grain), 12)};
  }

  return h('svg', {
    viewBox: `0 0 ${WIDTH} ${HEIGHT}`, class: 'sketch', role: 'img', 'aria-label': 'The path and the baseline. Drag a point, or type its value below',
    onPointerDown: (/** @type {PointerEvent} */ event) => {
      /** @type {Element} */ (event.currentTarget).setPointerCapture(event.pointerId);
      setDrag(pointed(event));
    },
    onPointerMove: (/** @type {PointerEvent} */ event) => drag && setDrag({...pointed(event), step: drag.step}),
    onPointerUp: () => {
      if (drag) onChange(drag.step, drag.value);
      setDrag(undefined);
    },
    onPointerCancel: () => setDrag(undefined),
  },
  ticks(least - room, most + room, 4).map(tick => [
    h('path', {class: 'grid', d: `M${LEFT} ${y(tick)}H${WIDTH - MARGIN}`}), h('text', {x: LEFT - 4, y: y(tick) + 3, 'text-anchor': 'end'}, tick)]),
  h('text', {x: LEFT, y: HEIGHT - 4}, labels[0]),
  h('text', {x: (LEFT + WIDTH) / 2, y: HEIGHT - 4, 'text-anchor': 'middle'}, drag ? `${labels[drag.step]}: ${drag.value}` : baseline.length > 0 ? 'dashed: baseline' : ''),
  h('text', {x: WIDTH - MARGIN, y: HEIGHT - 4, 'text-anchor': 'end'}, labels.at(-1)),
  h('path', {class: 'baseline', d: linePath(baseline, x, y)}),
  h('path', {class: 'line', d: linePath(shown, x, y)}),
  shown.map((value, step) => h('circle', {class: value === null ? 'free' : '', cx: x(step), cy: y(value ?? baseline[step] ?? (least + most) / 2), r: values.length > 24 ? 2.5 : 4.5})));
}
