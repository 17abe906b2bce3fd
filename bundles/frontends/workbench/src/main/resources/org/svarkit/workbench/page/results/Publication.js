// The analysis's own figures and tables, as they will be written.
import {h} from 'preact';
import {useEffect} from 'preact/hooks';
import {button, faultNote} from '../controls.js';
import {useAnswer} from '../hooks.js';
import {asList, asObject, entryName} from '../json/values.js';
import {asRun} from '../state/names.js';
import {isSettled} from '../state/runs.js';
import {attempt, update} from '../state/store.js';
import {downloadFigure, downloadTable} from './downloads.js';
import {Marks, NumberTable} from './drawings.js';

/** @typedef {{name: string, title: string, width: number, height: number, scale: number, font: string, marks: string}} Picture */
/** @typedef {{figures: Picture[], tables: {name: string, title: string, table: Table}[], faults: Fault[]}} Published */

/** @param {{run: Run}} props */
export function Publication({run}) {
  /** @type {{answer?: Published, problem?: string, isCurrent: boolean}} */
  const {answer, problem, isCurrent} = useAnswer('workbench-publication', {id: run.id});
  // Before the bands have come, an entry that asks for them is not at fault.
  const faults = isCurrent && isSettled() ? answer?.faults ?? [] : [];
  useEffect(() => {
    update({presentationFaults: faults});
    return () => update({presentationFaults: []});
  }, [JSON.stringify(faults)]);

  /** @param {string} key @param {string} name @param {Record<string, string>} formats @param {typeof downloadFigure} download */
  const bar = (key, name, formats, download) => h('div', {class: 'row wrap tools'}, h('h2', null, name),
    h('div', {class: 'row'}, h('small', null, 'Download'), Object.entries(formats).map(([format, text]) => button(text,
      () => attempt(() => download(run, asObject(asList(asRun([key])).find(entry => entryName(entry) === name)), format)),
      {disabled: !isSettled(), 'aria-label': `Download ${name} as ${text}`}))));

  return h('div', {class: isCurrent ? 'drawn' : 'drawn behind', 'data-run': isCurrent ? run.id : undefined},
    faultNote(problem),
    answer?.figures.map(({name, title, width, height, scale, font, marks}) => h('section', {key: name, class: 'exhibit', 'data-path': `figures/${name}`},
      bar('figures', name, {svg: 'SVG', pdf: 'PDF', png: 'PNG'}, downloadFigure),
      h('svg', {class: 'picture', viewBox: `0 0 ${width} ${height}`, width: 1.25 * width * scale, role: 'img', 'aria-label': title || name}, h(Marks, {marks, font})))),
    answer?.tables.map(({name, title, table}) => h('section', {key: name, class: 'exhibit', 'data-path': `tables/${name}`},
      bar('tables', name, {xlsx: 'Excel', csv: 'CSV', latex: 'LaTeX'}, downloadTable),
      h('p', null, h('b', null, title)), h(NumberTable, {table, title: title || name}))));
}
