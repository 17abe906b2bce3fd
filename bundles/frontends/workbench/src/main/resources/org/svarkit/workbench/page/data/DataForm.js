// The key `data`: its files, how they are read, new series and the sample.
import {h} from 'preact';
import {button, faultNote, removeButton, Select, TextInput} from '../controls.js';
import {Field, Options} from '../forms/Field.js';
import {formsOf, methodsOf, topSchema} from '../forms/schema.js';
import {useAnswer} from '../hooks.js';
import {asList, asObject, asStep, asText, withItem, withKey} from '../json/values.js';
import {setAnalysis} from '../state/document.js';
import {faults} from '../state/faults.js';
import {addFiles, dataFiles, isAnalysis, pathOf, setDataFiles, useDataFile} from '../state/files.js';
import {attempt, state, subfolder} from '../state/store.js';
import {heading} from '../words.js';
import {sampleOf} from './SampleChart.js';

/** Files may be dropped anywhere on the page; this says so, and serves those who would rather pick. */
export function FilePicker() {
  const used = dataFiles().map(entry => subfolder() + pathOf(entry));
  const others = state.folder?.files.map(file => file.name).filter(name => !isAnalysis(name) && !used.includes(name)) ?? [];
  return h('div', {class: 'drop'},
    h('p', null, 'Drop a spreadsheet or another data file here'),
    h('label', {class: 'button'}, 'Choose files…', h('input', {
      type: 'file', multiple: true, class: 'unseen',
      onChange: ({currentTarget: input}) => {
        const files = [...input.files ?? []];
        input.value = '';
        void attempt(() => addFiles(files));
      },
    })),
    others.length > 0 && h(Select, {label: 'A data file of the folder', value: '', none: 'From the folder…', choices: others, onChange: useDataFile}));
}

/** The keys that a warning or a refusal tells the user to set. @param {Schema} schema */
function keysAskedFor(schema) {
  const told = [...state.data?.warnings.map(warning => warning.message) ?? [], state.dataFault?.problem ?? ''].join(' ');
  return Object.keys(schema.properties ?? {}).filter(key => new RegExp(`["'.]${key}\\b(?! )|\\bset ${key}\\b`).test(told));
}

/** The options of the reader that is named, or that read the files, or else of the one that has most. @param {Json | undefined} reader @returns {Schema} */
function readerSchema(reader) {
  const readers = methodsOf('DataReader');
  const size = (/** @type {{schema: Schema}} */ one) => Object.keys(one.schema.properties ?? {}).length;
  const chosen = readers.find(one => one.name === asStep(reader).method)
    ?? readers.filter(one => state.data?.methods.includes(one.name) ?? true).sort((first, second) => size(second) - size(first))[0];
  return chosen?.schema ?? {};
}

/** The sheets of the one workbook among these files, if there is just one. @param {Json[]} files */
function useSheets(files) {
  const [name, ...others] = files.map(pathOf).filter(path => /\.xls[xm]?$/i.test(path));
  /** @type {{answer?: {sheets: string[]}, isCurrent: boolean}} */
  const {answer, isCurrent} = useAnswer('workbench-sheets', name && others.length === 0 ? {name: subfolder() + name} : undefined);
  return (isCurrent && answer?.sheets) || [];
}

/** @param {{owner: JsonObject, files: Json[], onChange: (owner: JsonObject) => void, path: Path}} props the object that holds the key `reader`, and the files that it reads */
function ReaderOptions({owner, files, onChange, path}) {
  const schema = readerSchema(owner.reader);
  const sheets = useSheets(files);
  const offered = sheets.length > 1 && schema.properties?.sheet && {sheet: {enum: sheets, description: 'The sheet that is read. Default: the first that holds a table.'}};
  return h(Options, {
    schema: {...schema, properties: {...schema.properties, ...offered}}, options: asStep(owner.reader), path: [...path, 'reader'],
    shown: [...(offered ? ['sheet'] : []), ...keysAskedFor(schema)],
    onChange: options => onChange(withKey(owner, 'reader', Object.keys(options).length > 0 ? options : undefined)),
  });
}

/** @param {{entry: Json, index: number}} props */
function FileEntry({entry, index}) {
  const entries = dataFiles();
  const schema = formsOf(formsOf(topSchema('data').properties?.file ?? {}).at(-1)?.items ?? {}).at(-1) ?? {};
  const path = ['data', 'file', index];
  /** @param {Json | undefined} next */
  const onChange = next => setDataFiles(withItem(entries, index, next));
  return h('li', {class: 'card'},
    removeButton(pathOf(entry), () => onChange(undefined)),
    h('b', null, pathOf(entry)),
    typeof entry === 'string'
      ? entries.length > 1 && h('div', null, button('Settings for this file alone', () => onChange({path: entry}), {class: 'link'}))
      : [h(Options, {schema, options: asObject(entry), onChange, path, shown: ['keep', 'prefix'], omitted: ['path', 'reader']}),
        h('span', {class: 'name'}, 'Reading'), h(ReaderOptions, {owner: asObject(entry), files: [entry], onChange, path})]);
}

export function DataForm() {
  const {data} = state;
  const keys = asObject(state.analysis.data);
  const schema = topSchema('data');
  /** @param {JsonObject} next */
  const onChange = next => setAnalysis({...state.analysis, data: next});
  const unplaced = faults().find(({path: [first, second]}) => (first === 'data' && (second === undefined || second === 'file' || (second === 'reader' && !data))) || (state.dataFault && first !== 'data'));
  const ends = data ? sampleOf(data).map(place => data.dates[place] ?? '') : [];
  const given = asList(keys.sample);
  const isUndated = data?.frequency === 'undated';
  const asked = [...keysAskedFor(schema), ...Object.keys(keys), ...(isUndated ? ['start'] : []), ...('frequency' in keys ? ['aggregate'] : [])];
  const dating = ['start', 'frequency', 'aggregate'].filter(key => asked.includes(key));

  return [
    h('ul', {class: 'entries'}, dataFiles().map((entry, index) => h(FileEntry, {key: index, entry, index}))),
    h(FilePicker, null),
    dataFiles().length > 0 && [
      h('h3', null, 'How it is read'),
      data && h('p', {class: 'reading'}, `${data.series.length} ${data.frequency} series, ${data.dates[0]} to ${data.dates.at(-1)}. Methods: ${data.methods.join(', ')}.`),
      unplaced?.path[2] === undefined || unplaced.path[1] !== 'reader' ? faultNote(unplaced?.problem) : null,
      data?.warnings.map(warning => h('p', {class: 'warning'}, warning.message.replace(/^[a-z]+: /, '').replace(/ with "reader": \{"sheet": .*\}/, ' under “Sheet”'))),
      isUndated && h('p', {class: 'warning'}, 'The rows have no dates. Give the first one, such as 1973-02 or 1960Q1.'),
      dating.map(key => h(Field, {
        key, schema: schema.properties?.[key] ?? {}, value: keys[key], path: ['data', key], label: heading(key), onChange: value => onChange(withKey(keys, key, value)),
      })),
      h(ReaderOptions, {owner: keys, files: dataFiles(), onChange, path: ['data']}),
      h('h3', null, 'Series and sample'),
      h(Field, {schema: schema.properties?.sample ?? {}, value: keys.sample, onChange: () => undefined, path: ['data', 'sample'], label: 'Sample'},
        h('div', {class: 'row'},
          ['First date', 'Last date'].map((label, end) => h(TextInput, {
            label, value: asText(given[end]), placeholder: asText(ends[end]),
            onChange: date => onChange({...keys, sample: withItem(given.length === 2 ? given : ends, end, date.trim() || ends[end])}),
          })),
          'sample' in keys && removeButton('the sample', () => onChange(withKey(keys, 'sample', undefined))))),
      h(Options, {
        schema: {...schema, properties: {...schema.properties, labels: {...schema.properties?.labels, 'x-refers': 'series'}}},
        options: keys, onChange, path: ['data'], omitted: ['file', 'reader', 'sample', ...dating], shown: ['series'],
      }),
      h('details', null, h('summary', null, 'Functions for formulas'), h('dl', {class: 'functions'},
        state.registry?.methods.filter(info => info.kind === 'transform').map(info => [h('dt', {class: 'code'}, info.example), h('dd', null, info.summary)]))),
    ],
  ];
}
