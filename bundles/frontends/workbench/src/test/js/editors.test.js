import assert from 'node:assert/strict';
import {test} from 'node:test';
import {readNarrative, readSign, withShockRenamed, writeNarrative, writeSign} from '../page/editors/lines.js';
import {asPython, asR} from '../page/json/code.js';
import {readNumbers} from '../page/words.js';

test('the grid and the narratives write the lines that they read', () => {
  for (const line of ["response('real GDP, bn', demand, 0..3) > 0", 'long_run(growth, demand) = 0']) assert.equal(writeSign(readSign(line)), line);
  for (const line of ['shock(policy, 1979-10) < 0', "dominant(rate, 'oil supply', 1979Q4..1980Q1)"]) assert.equal(writeNarrative(readNarrative(line)), line);
  assert.equal(writeSign({variable: 'y', shock: 'd', horizons: '0-4', sign: '<'}), 'response(y, d, 0..4) < 0');
});

test('other lines stay text', () => {
  for (const line of ['response(y, d, 0) > 0.5', 'response(y, d, 0) / response(p, d, 0) < 0', 'cumulated(y, d, 4) > 0']) assert.equal(readSign(line), undefined);
});

test('renaming a shock leaves a variable of the same name alone', () => {
  assert.equal(withShockRenamed('response(rate, rate, 0) > structural(rate, rate)', 'rate', 'my shock'), "response(rate, 'my shock', 0) > structural('my shock', rate)");
});

test('numbers are read as typed, and from a row or a column of a spreadsheet', () => {
  assert.deepEqual(readNumbers('0.68, 0.9'), [0.68, 0.9]);
  assert.deepEqual(readNumbers('3,5\t\t−1\t4%\t1,234.5\r\n'), [3.5, null, -1, 4, 1234.5]);
  assert.deepEqual(readNumbers('1\n1,234\nn/a\n'), [1, NaN, NaN]);
});

test('an analysis is written in Python and R', () => {
  const text = '{"format": 1, "model": {"a b": [true, null], "in": "x\\"y"}, "seed": 9007199254740993}';
  assert.ok(asPython(text).includes('"model": {"a b": [True, None], "in": "x\\"y"},\n    "seed": 9007199254740993\n})'));
  assert.match(asR(text), /model = list\("a b" = list\(TRUE, NA\), "in" = "x\\"y"\)/);
});
