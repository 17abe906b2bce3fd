// The pinned runs, each with the keys in which it differs from the analysis as it is now.
import {h} from 'preact';
import {button, checkbox, removeButton, TextInput} from '../controls.js';
import {parse} from '../json/parse.js';
import {asList, asObject, asText, differences, without} from '../json/values.js';
import {setText} from '../state/document.js';
import {pins, setPin} from '../state/pins.js';
import {state} from '../state/store.js';

/** @param {Json | undefined} value @returns {string} */
const inWords = value => (Array.isArray(value) ? value.map(inWords).join(', ') || 'none' : asText(value) || 'not set');

/** @param {ReturnType<typeof differences>[number]} change */
function changeInWords({first, second, isPart}) {
  if (!isPart) return `${inWords(first)} → now ${inWords(second)}`;
  return [asList(second).length > 0 && `now has ${inWords(second)}`, asList(first).length > 0 && `no longer has ${inWords(first)}`].filter(Boolean).join('; ');
}

/** @param {Json} analysis */
const compared = analysis => without(asObject(analysis), ['figures', 'tables']);

export function Pins() {
  return pins().length > 0 && h('section', {class: 'pins', 'aria-label': 'Pinned runs'}, pins().map((pin, index) => {
    const changes = differences(compared(parse(pin.text).root.value), compared(state.analysis));
    return h('div', {key: index, class: 'pin'},
      h('div', {class: 'row'},
        h(TextInput, {
          label: `Name of pinned run ${index + 1}`, value: pin.label,
          onChange: label => label && pins().every(other => other.label !== label) && setPin(index, {...pin, label}),
        }),
        checkbox('Overlay', pin.isShown, isShown => setPin(index, {...pin, isShown})),
        h('span', {class: 'grow'}),
        button('Go back to it', () => setText(pin.text), {class: 'link', disabled: changes.length === 0}),
        removeButton(pin.label, () => setPin(index, undefined))),
      changes.length === 0
        ? h('p', {class: 'help'}, 'The same analysis as now. Change an assumption to compare.')
        : h('ul', null, changes.map(change => h('li', null, h('code', null, change.path.join('.')), ' ', changeInWords(change)))));
  }));
}
