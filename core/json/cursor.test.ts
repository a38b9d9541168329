import { expect, test } from 'vitest';
import { compactJson, readJson } from './cursor.ts';

const SAMPLE = ' {"a": [1, -0.5e+3, true, false, null, {}], "b\\"\\u00e9": {"c": [[], "x \\\\"]}, "d": 10E2}\n';
const STRAYS = [...'{}[],:"\\-+.0 1eEtu\t\u0001é', ''];

function byRuntime(text) {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

test('accepts what JSON.parse does, after any one change to a document', () => {
  const verdicts = new Set();
  for (let at = 0; at < SAMPLE.length; at++) {
    const [before, after] = [SAMPLE.slice(0, at), SAMPLE.slice(at)];
    const changed = STRAYS.flatMap((stray) => [before + stray + after, before + stray + after.slice(1)]);
    for (const text of [before, ...changed]) {
      const read = readJson(text, (cursor) => JSON.parse(compactJson(cursor.value())));
      expect(read, text).toEqual(byRuntime(text));
      verdicts.add(read === undefined);
    }
  }
  expect(verdicts.size).toBe(2);
});
