// Offers the methods of one kind, the common ones first, and says which cannot go with the rest of the analysis.
import {Fragment, h} from 'preact';
import {useState} from 'preact/hooks';
import {Dialog, searchBox} from '../controls.js';
import {useAnswer} from '../hooks.js';
import {asText, without} from '../json/values.js';
import {faults} from '../state/faults.js';
import {state, subfolder, update} from '../state/store.js';
import {sentence} from '../words.js';
import {methodOf, methodsOf, switched} from './schema.js';

/** @typedef {{kind: string, step: JsonObject, path: Path, label: string, onChoose: (step: JsonObject) => void}} Props */

/** @param {Props & {prompt?: string}} props */
export function MethodChooser({prompt = 'Choose a method…', ...props}) {
  const [isOpen, setOpen] = useState(false);
  const name = asText(props.step.method);
  return h(Fragment, null,
    h('button', {type: 'button', class: name ? 'method' : 'add', 'aria-haspopup': 'dialog', onClick: () => setOpen(true)},
      name ? [h('b', null, name), h('span', {class: 'change'}, 'Change'), h('small', null, methodOf(props.kind, props.step)?.summary)] : prompt),
    isOpen && h(MethodList, {...props, onClose: () => setOpen(false)}));
}

/**
 * Why a method cannot stand here, if that is so. An option that is still to be filled in is no such reason, nor is a fault that was there before.
 * @param {Fault | undefined} fault @param {Schema} schema the method's @param {Path} path
 */
function reason(fault, schema, path) {
  if (!fault?.problem || faults().some(known => known.problem === fault.problem && known.path[0] !== path[0])) return '';
  const parts = fault.key.split('.');
  const isHere = parts[0] === path[0];
  const option = isHere ? parts[path.length] : undefined;
  const asksForOption = isHere && Object.keys(schema.properties ?? {}).some(key => fault.problem.includes(`give '${key}'`));
  if ((option && option !== 'method') || asksForOption) return '';
  return isHere ? sentence(fault.problem) : `With ${parts.filter(part => part !== 'method').join(' ')}: ${fault.problem}`;
}

/** @param {Props & {onClose: () => void}} props */
function MethodList({kind, step, path, label, onChoose, onClose}) {
  const [search, setSearch] = useState('');
  const methods = methodsOf(kind);
  const isOutput = path[0] === 'outputs' && path.length === 2;
  const request = {
    // An output is tried alone, since its name may be taken.
    analysis: without(state.analysis, ['figures', 'tables', 'sweep']), folder: subfolder(), path: isOutput ? 'outputs' : path.join('.'),
    steps: methods.map(method => (isOutput ? [switched(step, method)] : switched(step, method))),
  };
  /** @type {{answer?: {faults: Fault[]}, isCurrent: boolean}} */
  const checked = useAnswer('workbench-conflicts', request);
  /** @type {typeof checked} */
  const tried = useAnswer('workbench-conflicts', checked.isCurrent ? {...request, trial: true} : undefined);
  const isTried = checked.isCurrent && tried.isCurrent;
  const {answer, isCurrent} = isTried ? tried : checked;
  const words = search.toLowerCase().split(/\s+/);
  const found = methods
    .map((method, index) => ({method, why: isCurrent ? reason(answer?.faults[index], method.schema, path) : ''}))
    .filter(({method}) => words.every(word => `${method.name} ${method.summary}`.toLowerCase().includes(word)));

  /** @param {JsonObject} next */
  function choose(next) {
    const dropped = Object.keys(step).filter(key => !(key in next));
    onChoose(next);
    if (dropped.length > 0) update({notice: {text: `${next.method} does not take ${dropped.join(', ')}. Undo brings back what was dropped.`, isFault: false}});
  }

  /** @param {string} title @param {typeof found} entries */
  const section = (title, entries) => entries.length > 0 && [
    h('h3', null, title),
    h('ul', null, entries.map(({method, why}) => h('li', {key: method.name},
      h('button', {
        type: 'button', class: 'method', 'data-method': method.name, 'aria-current': method.name === step.method,
        onClick: () => {
          onClose();
          if (method.name !== step.method) choose(switched(step, method));
        },
      }, h('b', null, method.name), h('small', null, method.summary), why && h('small', {class: 'conflict'}, why))))),
  ];

  return h(Dialog, {title: label, onClose},
    searchBox('Search the methods', search, setSearch),
    h('div', {class: 'methods', 'aria-busy': !isTried},
      section('Common', found.filter(({method}) => method.isCommon)),
      section('More', found.filter(({method}) => !method.isCommon)),
      found.length === 0 && h('p', null, 'No method has these words.')));
}
