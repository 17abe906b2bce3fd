// The forms of an analysis, one step at a time.
import {h} from 'preact';
import {button, faultNote} from '../controls.js';
import {DataForm} from '../data/DataForm.js';
import {Field, Options, StepForm} from '../forms/Field.js';
import {MethodChooser} from '../forms/MethodChooser.js';
import {topSchema} from '../forms/schema.js';
import {asList, asStep, entryName, freeName, withItem, withKey} from '../json/values.js';
import {arraysOf, PUBLICATION} from '../results/outline.js';
import {setAnalysis} from '../state/document.js';
import {faults} from '../state/faults.js';
import {isAnalysis} from '../state/files.js';
import {state, subfolder, update} from '../state/store.js';
import {heading} from '../words.js';

/** @typedef {{id: string, title: string, keys: string[], form: import('preact').FunctionComponent}} Step */

/** @param {string} key @param {Json | undefined} value */
const set = (key, value) => setAnalysis(withKey(state.analysis, key, value));

/** @param {string} key @param {string} advice for an analysis without the step */
const stepForm = (key, advice) => () => [
  !(key in state.analysis) && h('p', {class: 'help'}, advice),
  h(StepForm, {
    schema: topSchema(key), value: state.analysis[key], path: [key], label: heading(key), onChange: value => set(key, value),
    onRemove: key in state.analysis && key !== 'model' ? () => set(key, undefined) : undefined,
  }),
];

/** @param {string} key @param {Schema} schema */
const topField = (key, schema = topSchema(key)) => h(Field, {key, schema, value: state.analysis[key], path: [key], label: heading(key), onChange: value => set(key, value)});

function OutputsForm() {
  const outputs = asList(state.analysis.outputs);
  const schema = topSchema('outputs').items ?? {};

  /** @param {JsonObject} step */
  function add(step) {
    const name = freeName(entryName(step), outputs.map(entryName));
    set('outputs', [...outputs, name === step.method ? step : {...step, name}]);
    update({tab: `outputs/${name}`});
  }

  return [
    !('outputs' in state.analysis) && h('p', {class: 'help'}, 'Until you add an output, the usual ones are computed.'),
    faultNote(faults().find(({path}) => path[0] === 'outputs' && typeof path[1] !== 'number')?.problem),
    outputs.map((output, index) => h('section', {
      key: index, class: 'output', 'data-tab': `outputs/${entryName(output)}`, 'aria-label': `Output ${entryName(output)}`,
      // The results follow the output that is being edited.
      onFocusIn: () => state.tab !== `outputs/${entryName(output)}` && update({tab: `outputs/${entryName(output)}`}),
    }, 'name' in asStep(output) && h('h3', null, entryName(output)), h(StepForm, {
      schema, value: asStep(output), path: ['outputs', index], label: `Output ${entryName(output)}`,
      onChange: step => set('outputs', withItem(outputs, index, step)), onRemove: () => set('outputs', withItem(outputs, index, undefined)),
    }))),
    h(MethodChooser, {kind: 'Output', step: {}, path: ['outputs', outputs.length], label: 'Add an output', prompt: 'Add an output…', onChoose: add}),
    h('hr', null),
    h(Options, {schema: state.registry?.schema ?? {}, options: state.analysis, onChange: setAnalysis, path: [], shown: ['derived'], omitted: STEPS.flatMap(step => step.keys).concat('$schema', 'format')}),
  ];
}

/** The schema of figures or tables, with what this analysis can offer them. @param {string} key @returns {Schema} */
function entriesSchema(key) {
  const schema = topSchema(key);
  const own = schema.items?.properties ?? {};
  const arrays = arraysOf(state.run?.results).map(({path}) => path.replace(/^outputs\/|\/estimate$/g, ''));
  /** @type {Record<string, Schema>} */
  const hints = {
    name: {default: freeName(key.slice(0, -1), asList(state.analysis[key]).map(entryName))}, array: arrays.length > 0 ? {enum: arrays} : {},
    variables: {'x-refers': 'shown'}, shocks: {'x-refers': 'shock'}, units: {'x-refers': 'shown'}, ranges: {'x-refers': 'shown'},
  };
  return {...schema, items: {...schema.items, properties: Object.fromEntries(Object.entries(own).map(([name, option]) => [name, {...option, ...hints[name]}]))}};
}

function FiguresForm() {
  const {theme} = state.analysis;
  const files = (state.folder?.files ?? [])
    .filter(({name}) => isAnalysis(name) && name !== state.file?.name && name.startsWith(subfolder()))
    .map(({name}) => name.slice(subfolder().length));
  return [
    topField('title'),
    topField('theme', typeof theme === 'object' ? topSchema('theme') : {
      ...topSchema('theme'), default: 'screen', enum: ['journal', 'slides', ...files],
    }),
    topField('figures', entriesSchema('figures')),
    topField('tables', entriesSchema('tables')),
    topField('units', {...topSchema('units'), 'x-refers': 'shown'}),
  ];
}

/** @type {Step[]} */
const STEPS = [
  {id: 'data', title: 'Data', keys: ['data'], form: DataForm},
  {id: 'model', title: 'Model', keys: ['model'], form: stepForm('model', 'Answer a question under Data, or choose a model here.')},
  {id: 'identification', title: 'Shocks', keys: ['identification'], form: stepForm('identification', 'Responses and decompositions need assumptions that identify the shocks. Forecasts need none.')},
  {id: 'inference', title: 'Bands', keys: ['inference'], form: stepForm('inference', 'Choose how uncertainty is measured, to get bands around the results.')},
  {id: 'outputs', title: 'Outputs', keys: ['outputs'], form: OutputsForm},
  {id: 'figures', title: 'Figures', keys: ['title', 'theme', 'figures', 'tables', 'units'], form: FiguresForm},
];

/** The step whose form shows a key. @param {Path} path */
export const stepOf = ([key]) => STEPS.find(step => step.keys.includes(String(key)))?.id ?? (state.dataFault ? 'data' : 'outputs');

/** @param {string} step */
export function showStep(step) {
  const hasEntries = [state.analysis.figures, state.analysis.tables].some(entries => asList(entries).length > 0);
  update(step === 'figures' && hasEntries ? {step, tab: PUBLICATION} : {step});
}

export function Steps() {
  const faulty = faults().filter(fault => fault.key || state.dataFault).map(fault => stepOf(fault.path));
  const step = STEPS.find(own => own.id === state.step);
  return h('section', {class: 'forms', 'aria-label': 'The analysis'},
    h('nav', {class: 'tabs', 'aria-label': 'Steps'}, STEPS.map(({id, title}) => button(title, () => showStep(id), {
      'aria-current': id === state.step, class: faulty.includes(id) ? 'faulty' : '', 'aria-label': faulty.includes(id) ? `${title}, has a fault` : undefined,
    }))),
    step && h('div', {class: 'pane', key: step.id, tabindex: state.syntaxFault ? 0 : undefined},
      h('h2', {class: 'unseen'}, step.title),
      state.syntaxFault && h('p', {class: 'warning'}, 'The forms wait until the file is valid again. Mend it, or undo.'),
      h('div', {inert: state.syntaxFault !== ''}, h(step.form, null))));
}
