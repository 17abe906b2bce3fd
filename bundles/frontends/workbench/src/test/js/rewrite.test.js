import assert from 'node:assert/strict';
import {test} from 'node:test';
import {comments, parse} from '../page/json/parse.js';
import {rewrite} from '../page/json/rewrite.js';

/** Park and Miller's generator. */
function generator(seed) {
  return count => (seed = seed * 48271 % 2147483647) % count;
}

const SCALARS = [0, -1.5, 1e-7, true, null, '', 'a // b', 'say "so"\\', '</script>'];
const KEYS = ['a', 'b', 'c', '__proto__', 'd.e', '//'];

function randomValue(below, depth) {
  const kind = depth === 0 ? 0 : below(3);
  if (kind === 0) return SCALARS[below(SCALARS.length)];
  const items = Array.from({length: below(4)}, () => randomValue(below, depth - 1));
  return kind === 1 ? items : Object.fromEntries(items.map(item => [KEYS[below(KEYS.length)], item]));
}

/** With a numbered comment, or none, between any two tokens. */
function commented(value, below) {
  let count = 0;
  const gap = () => ['', ' ', '\n  ', ` // note ${count++}, "x\n`][below(4)];
  return gap() + JSON.stringify(value).replace(/"(?:[^"\\]|\\.)*"|[^"[\]{},:]+|./g, token => token + gap());
}

function changed(value, below) {
  if (typeof value !== 'object' || value === null || below(5) === 0) return below(2) ? value : randomValue(below, 2);
  const entries = Object.entries(value).filter(() => below(4)).map(([key, item]) => [below(6) ? key : 'renamed', changed(item, below)]);
  if (below(3) === 0) entries.reverse();
  if (below(3) === 0) entries.push(['added', randomValue(below, 1)]);
  return Array.isArray(value) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
}

test('any change gives the new value and keeps every comment', () => {
  const below = generator(1);
  for (let round = 0; round < 3000; round++) {
    const value = {root: randomValue(below, 3)};
    const text = commented(value, below);
    assert.deepEqual(parse(text).root.value, value, text);
    assert.equal(rewrite(text, value), text);
    const next = changed(value, below);
    const written = rewrite(text, next);
    assert.deepEqual(parse(written).root.value, next, written);
    assert.deepEqual(comments(written).sort(), comments(text).sort(), written);
  }
});

test('what has not changed stays letter for letter', () => {
  const text = '// Why.\r\n{\r\n  "seed": 9007199254740993, // odd\r\n  "model": {"lags": 4, "scale": 1.50}\r\n}\r\n';
  const {value} = parse(text).root;
  assert.equal(rewrite(text, {...value, model: {...value.model, lags: 2}}), text.replace('"lags": 4', '"lags": 2'));
});

test('a comment moves with its entry', () => {
  assert.equal(rewrite('[\n  "a", // first\n  // second\n  "b"\n]', ['b', 'a']), '[\n  // second\n  "b",\n  "a" // first\n]');
});

test('a fault names its line', () => {
  assert.throws(() => parse('{\n"a": 1,\n}'), /Line 3: expected a key/);
  assert.throws(() => parse('{"a": 1,\n"a": 2}'), /Line 2: the key "a" is given twice/);
});
