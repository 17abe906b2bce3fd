// Restrictions as a grid of signs, as dated narratives and as free text, each with the share of the candidates that it rejects.
import {h} from 'preact';
import {button, removeButton, Select, TextInput} from '../controls.js';
import {asList, asText, asTexts, freeName, get, withItem} from '../json/values.js';
import {asRun, variableNames} from '../state/names.js';
import {isStale} from '../state/runs.js';
import {state} from '../state/store.js';
import {rounded} from '../words.js';
import {readNarrative, readSign, shocksIn, withShockRenamed, writeNarrative, writeSign} from './lines.js';

/** @typedef {{lines: string[], shocks: string[], setLine: (index: number, line: string | undefined) => void}} Lines */

/** @type {[string, string][]} */
const SIGNS = [['>', '+'], ['<', '−'], ['=', '0']];
/** @type {[string, string][]} */
const CLAIMS = [['>', 'was positive'], ['<', 'was negative'], ['dominant', 'mattered most for'], ['overwhelming', 'outweighed all others for']];

/** Empty unless the results in view come from a search with this line. An equality is imposed, and rejects nothing. @param {string} line */
function share(line) {
  const search = state.run?.results.inference;
  if (isStale() || get(search, ['admissible']) === undefined || !/[<>]|^[^=]*$/.test(line)) return null;
  const place = asTexts(get(search, ['rejections', 'axes', 0, 'labels'])).indexOf(line.trim());
  const percent = 100 * Number(asList(get(search, ['rejections', 'values']))[place] ?? 0);
  return h('small', {class: 'share', title: 'The share of the candidates that this was the first to reject'}, `${rounded(percent, 2)}%`);
}

/** @param {Editor} props */
export function RestrictionsEditor({options, onChange, option, namesOption, path}) {
  const lines = asTexts(options[option]);
  const shocks = asTexts(namesOption ? options[namesOption] ?? asRun([...path.slice(0, -1), namesOption]) : []);
  const variables = variableNames();
  /** @type {Lines['setLine']} */
  const setLine = (index, line) => onChange({...options, [option]: withItem(lines, index, line)});
  /** @param {string[]} names @param {string[]} next */
  const setShocks = (names, next) => onChange({...options, [namesOption ?? '']: names, [option]: next});

  const signs = lines.map(readSign);
  const cells = variables.map(variable => shocks.map(shock => signs.findIndex(sign => sign?.variable === variable && sign.shock === shock)));
  const free = lines.flatMap((line, index) => (cells.flat().includes(index) || readNarrative(line) ? [] : [index]));
  const tried = isStale() ? undefined : get(state.run?.results, ['inference', 'acceptance_rate']);

  /** @param {string} shock @param {number} column */
  const shockHead = (shock, column) => h('th', {key: column, scope: 'col'}, h('div', {class: 'row'},
    h(TextInput, {
      label: `The name of shock ${column + 1}`, value: shock,
      onChange: name => name && !shocks.includes(name) && setShocks(withItem(shocks, column, name), lines.map(line => withShockRenamed(line, shock, name))),
    }),
    removeButton(`the shock ${shock}`, () => setShocks(withItem(shocks, column, undefined), lines.filter(line => !shocksIn(line).includes(shock))))),
  h('span', {class: 'unseen'}, shock));

  return h('div', {class: 'restrictions'},
    shocks.length > 0 && h('div', {class: 'scroll'}, h('table', {class: 'signs'},
      h('thead', null, h('tr', null, h('th', {scope: 'col'}, h('span', {class: 'unseen'}, 'Variable')), shocks.map(shockHead))),
      h('tbody', null, variables.map((variable, row) => h('tr', {key: variable},
        h('th', {scope: 'row'}, variable),
        shocks.map((shock, column) => h(SignCell, {key: column, variable, shock, index: cells[row]?.[column] ?? -1, lines, shocks, setLine}))))))),
    h('p', {class: 'help'}, 'Each sign holds at the horizons beside it: 0 is impact, 0..3 a span, and “long” the long run.'),
    namesOption && shocks.length < variables.length && button('Add a shock', () => setShocks([...shocks, freeName(`shock${shocks.length + 1}`, shocks)], lines), {class: 'add'}),
    h(Narratives, {lines, shocks, setLine}),
    h('span', {class: 'name'}, 'Other restrictions'),
    [...free, lines.length].map((index, place) => h('div', {class: 'row', key: place},
      h(TextInput, {
        class: 'code', label: index < lines.length ? `Restriction ${index + 1}` : 'Another restriction', value: lines[index] ?? '',
        placeholder: `share(${variables[0] ?? 'output'}, ${shocks[0] ?? 'demand'}, 8) > 0.3`, onChange: line => setLine(index, line.trim() || undefined),
      }),
      index < lines.length && [share(lines[index] ?? ''), removeButton(`restriction ${index + 1}`, () => setLine(index, undefined))])),
    typeof tried === 'number' && h('p', {class: 'help'},
      `${rounded(100 * tried, 2)}% of the candidates pass. Beside each restriction stands the share that it was the first to reject.`));
}

/** @param {Lines & {variable: string, shock: string, index: number}} props the index of the cell's line, or -1 */
function SignCell({variable, shock, index, lines, setLine}) {
  const line = lines[index];
  const now = readSign(line ?? '') ?? {variable, shock, horizons: '0', sign: ''};
  const place = `${variable} to ${shock}`;
  return h('td', {'data-sign': now.sign},
    h('div', {class: 'row'},
      h(Select, {
        label: `Sign of the response of ${place}`, value: now.sign, none: '·', choices: SIGNS,
        onChange: sign => setLine(line ? index : lines.length, sign ? writeSign({...now, sign}) : undefined),
      }),
      line && h(TextInput, {label: `Horizons of the response of ${place}`, value: now.horizons, onChange: horizons => setLine(index, writeSign({...now, horizons}))})),
    line && share(line));
}

/** @param {Lines} props */
function Narratives({lines, shocks, setLine}) {
  const variables = variableNames();
  const lastDate = asText(get(state.run?.results, ['model', 'last_fitted_date']) ?? state.data?.dates.at(-1));
  return [
    h('span', {class: 'name'}, 'Narratives'),
    lines.map((line, index) => {
      const now = readNarrative(line);
      if (!now) return null;
      /** @param {Partial<import('./lines.js').Narrative>} changes */
      const set = changes => setLine(index, writeNarrative({...now, variable: now.variable || (variables[0] ?? ''), ...changes}));
      return h('div', {class: 'row wrap narrative', key: index},
        'In', h(TextInput, {label: 'Date, or first..last', value: now.dates, onChange: dates => dates.trim() && set({dates})}),
        h(Select, {label: 'Shock', value: now.shock, choices: shocks, onChange: shock => set({shock})}),
        h(Select, {label: 'Claim', value: now.claim, choices: CLAIMS, onChange: claim => set({claim})}),
        now.variable && h(Select, {label: 'Variable', value: now.variable, choices: variables, onChange: variable => set({variable})}),
        share(line), removeButton(`the narrative of ${now.dates}`, () => setLine(index, undefined)));
    }),
    button('Add a narrative', () => setLine(lines.length, writeNarrative({claim: '>', shock: shocks.at(-1) ?? '', variable: '', dates: lastDate})),
      {class: 'add', disabled: shocks.length === 0}),
  ];
}
