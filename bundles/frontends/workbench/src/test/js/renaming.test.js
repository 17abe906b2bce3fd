import assert from 'node:assert/strict';
import {test} from 'node:test';

// The state reads the window's width as it loads.
globalThis.innerWidth = 1024;
const {state} = await import('../page/state/store.js');
const {withRenamingCarried} = await import('../page/editors/renaming.js');

const words = {type: 'array', items: {type: 'string'}};
const step = kind => ({allOf: [{$ref: `#/definitions/${kind}`}]});
const only = (name, properties) => ({anyOf: [{}, {allOf: [{if: {properties: {method: {const: name}}}, then: {properties}}]}]});
state.registry = {
  methods: [],
  schema: {
    type: 'object',
    properties: {identification: step('Identification'), outputs: {type: 'array', items: step('Output')}},
    definitions: {
      Identification: only('ordered', {order: {...words, 'x-editor': 'order'}, shocks: {...words, 'x-editor': 'shock-names'}, keep: words}),
      Output: only('shown', {
        adjust: {...words, 'x-refers': 'shock'}, variables: {...words, 'x-refers': 'variable'}, scale: {type: 'object', 'x-refers': 'shock'},
        target: {type: 'object', properties: {shock: {type: 'string', 'x-refers': 'shock'}}},
      }),
    },
  },
};

const analysis = (shocks, name) => ({
  model: {variables: ['y', 'rate']},
  identification: {method: 'ordered', keep: [name], ...(shocks && {shocks})},
  outputs: [{method: 'shown', adjust: ['y', name], variables: ['rate'], scale: {[name]: {variable: 'rate'}}, target: {shock: name}, groups: {all: [name]}}],
  figures: [{name: 'rate', shocks: [name], select: {shock: name, variable: 'rate'}}],
});

test('a new name reaches all that refers to the shock, and no variable of the old name', () => {
  for (const shocks of [['y', 'rate'], undefined]) {
    assert.deepEqual(withRenamingCarried(analysis(shocks, 'rate'), analysis(['y', 'policy'], 'rate')), analysis(['y', 'policy'], 'policy'));
  }
});

test('to move, add, drop or repeat a name is no renaming', () => {
  for (const shocks of [['rate', 'y'], ['y', 'policy', 'rate'], ['y'], ['y', 'y']]) {
    assert.deepEqual(withRenamingCarried(analysis(['y', 'rate'], 'rate'), analysis(shocks, 'rate')), analysis(shocks, 'rate'));
  }
});
