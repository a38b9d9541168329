import { expect, test } from 'vitest';
import { ByteWriter } from '../../core/byte-writer.ts';
import { codecOf } from '../../core/types/codecs.ts';
import { batchOf } from '../../core/vectors/builder.ts';
import { cellWriter } from './cell-writer.ts';

const SETTINGS = { timeZone: 'UTC', extraFloatDigits: 1, intervalStyle: 'postgres', transactionTime: 0 };

test.each([
  [{ kind: 'int4' }, '0|9|10|-1|-2147483648|2147483647'],
  [{ kind: 'int8' }, '9007199254740991|9007199254740989|-9007199254740991|999999999999999|1000000000000000'],
  [{ kind: 'int8' }, '9223372036854775807|1'],
  [{ kind: 'numeric', precision: 16, scale: 2 }, '0.00|-0.07|0.10|1.00|90071992547409.91|NaN'],
  [{ kind: 'numeric', precision: 30, scale: 30 }, '-0.000000000000000000000000000001'],
  // The first two share a slot of the cache.
  [{ kind: 'date' }, '1970-01-01|2014-11-10|1970-01-01|1970-01-01|0044-03-15 BC|0044-03-15 BC|10000-01-01|infinity'],
])('%j prints %s as it was read', (type, list) => {
  const texts = list.split('|');
  const batch = batchOf(
    [type],
    texts.map((text) => [codecOf(type).parse(text, SETTINGS)]),
  );
  const out = new ByteWriter(1);
  const write = cellWriter(out, batch.vectors[0], { type, binary: false }, SETTINGS);
  for (const row of texts.keys()) {
    write(row);
    out.text('|');
  }
  expect(out.view().toString()).toBe(`${list}|`);
});
