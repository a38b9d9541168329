import { PassThrough } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { serialize } from 'pg-protocol';
import { expect, test } from 'vitest';
import { readBind, readString } from './frontend.ts';
import { Inbox } from './inbox.ts';

function inboxOf(chunks) {
  const source = new PassThrough({ autoDestroy: false });
  const inbox = new Inbox(source);
  for (const chunk of chunks) source.write(chunk);
  source.end();
  return inbox;
}

async function next(inbox) {
  const frame = await inbox.peek();
  inbox.advance();
  return frame;
}

test.each([1, 2, 3, 5, 7, 64, 10_000])('messages survive being cut every %i bytes', async (size) => {
  const queries = ['select 1', '', 'é'.repeat(300), 'end'];
  const bytes = Buffer.concat(queries.map((sql) => serialize.query(sql)));
  const chunks = [];
  for (let start = 0; start < bytes.length; start += size) chunks.push(bytes.subarray(start, start + size));
  const inbox = inboxOf(chunks);
  for (const sql of queries) expect(readString((await next(inbox)).body)).toBe(sql);
  expect(await next(inbox)).toBeNull();
});

test('half a message is never delivered', async () => {
  expect(await inboxOf([serialize.query('delete from t where a = 1').subarray(0, 18)]).peek()).toBeNull();
});

test.each([
  ['5100000003', '08P01'],
  ['517fffffff', '54000'],
  ['5300100000', '54000'],
  ['7a00000004', '08P01'],
])('the header %s is refused before its body arrives', async (hex, code) => {
  await expect(inboxOf([Buffer.from(hex, 'hex')]).peek()).rejects.toMatchObject({ code });
});

test('a client that runs ahead is paused', async () => {
  const source = new PassThrough();
  const inbox = new Inbox(source);
  for (let count = 0; count < 20; count++) source.write(serialize.copyData(Buffer.alloc(65_536)));
  await setImmediate();
  expect(source.isPaused()).toBe(true);
  for (let count = 0; count < 20; count++) expect((await next(inbox)).body).toHaveLength(65_536);
});

test('a Bind of any other length is a protocol violation', () => {
  const body = serialize.bind({ portal: 'p', statement: 's', values: ['1', null] }).subarray(5);
  expect(readBind(body).parameters).toEqual([Buffer.from('1'), null]);
  const wrong = [...body.keys()].map((end) => body.subarray(0, end));
  for (const bytes of [...wrong, Buffer.concat([body, Buffer.of(0)])]) {
    expect(() => readBind(bytes)).toThrow(expect.objectContaining({ code: '08P01' }));
  }
});
