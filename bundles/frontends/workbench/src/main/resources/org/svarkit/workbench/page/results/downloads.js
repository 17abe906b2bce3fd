// Fetches files from the service's exporters, and hands them to the browser.
import {call} from '../service.js';
import {fileStem, subfolder} from '../state/store.js';

/** @typedef {{files: {name: string, content: string}[]}} Files */

/** @param {string} name @param {Blob} content */
export function offer(name, content) {
  const link = Object.assign(document.createElement('a'), {href: URL.createObjectURL(content), download: name});
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** @param {Files} answer */
function offerFirst({files: [file]}, name = file?.name ?? '') {
  if (!file) throw new Error('No installed exporter writes this file.');
  offer(name, new Blob([Uint8Array.from(atob(file.content), letter => letter.charCodeAt(0))]));
}

/** @param {Run} run @param {JsonObject} figure an entry of `figures` @param {string} format */
export async function downloadFigure(run, figure, format) {
  offerFirst(await call('figure', {id: run.id, figure: {...figure, formats: [format]}}));
}

/** @param {Run} run @param {JsonObject} table an entry of `tables` @param {string} format */
export async function downloadTable(run, table, format) {
  offerFirst(await call('export', {id: run.id, set: {tables: [{...table, formats: [format]}], figures: [], exports: [], default_exports: false}}));
}

/** @param {Run} run */
export async function downloadReport(run) {
  offerFirst(await call('export', {id: run.id, files: ['report.html'], set: {exports: [], default_exports: true}}), `${fileStem()}.html`);
}

/** Writes what `svar run` would. @param {Run} run */
export async function writeResults(run) {
  const folder = `${subfolder()}${fileStem()}-results`;
  /** @type {Files} */
  const {files} = await call('export', {id: run.id, folder});
  return `Wrote ${files.length} files to ${folder}.`;
}
