import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Store } from '../dist/storage/store.js';
import { temporaryDirectory } from './testing/support.ts';

async function openStore(directory) {
  const store = await Store.open(directory);
  onTestFinished(() => store.close());
  return store;
}

const put = (key, text) => ({ kind: 'put', key, value: new TextEncoder().encode(text) });
const keysIn = (store) => Array.from(store.reader.records({ start: 'a', end: 'z' }), ([key]) => key);

test('a batch that fails leaves nothing, and the store goes on', async () => {
  const store = await openStore(temporaryDirectory());
  await expect(store.commit([put('a', '1'), put('b'.repeat(5000), '2')])).rejects.toMatchObject({ code: '58030' });
  await store.commit([put('c', '3')]);
  expect(keysIn(store)).toEqual(['c']);
});

test('a blob is readable once staged, and outlives a restart only if it is referred to', async () => {
  const directory = temporaryDirectory();
  const first = await Store.open(directory);
  const content = Uint8Array.from({ length: 3_000_000 }, (_, index) => index % 251);
  const kept = await first.stage(content);
  const blocks = first.reader.countBlocks();
  await first.stage(content);
  await first.commit([{ kind: 'retain', blob: kept }]);
  await first.free([kept]);
  await first.close();
  const second = await openStore(directory);
  const piece = new Uint8Array(2_500_000);
  second.reader.read(kept, 12_345, piece);
  expect(Buffer.compare(piece, content.subarray(12_345, 2_512_345))).toBe(0);
  expect(second.reader.countBlocks()).toBe(blocks);
});

test('a damaged block is an error, and not an answer', async () => {
  const directory = temporaryDirectory();
  const first = await Store.open(directory);
  const blob = await first.stage(Buffer.from('precious rows'.repeat(100)));
  await first.commit([{ kind: 'retain', blob }]);
  await first.close();
  const file = join(directory, 'data.mdb');
  writeFileSync(file, readFileSync(file, 'latin1').replaceAll('precious', 'previous'), 'latin1');
  const second = await openStore(directory);
  expect(() => second.reader.read(blob, 0, new Uint8Array(8))).toThrow(expect.objectContaining({ code: 'XX001' }));
});

test('a second server is refused, in this process and in another', async () => {
  const directory = temporaryDirectory();
  await openStore(directory);
  await expect(Store.open(`${directory}/.`)).rejects.toThrow('is in use by another server');
  const script = `const { Store } = await import(process.argv[1]);
    await Store.open(process.argv[2]).then((store) => store.close(), (error) => console.log(error.code));`;
  const module = new URL('../dist/storage/store.js', import.meta.url).href;
  const other = spawnSync(process.execPath, ['--input-type=module', '-e', script, module, directory]);
  expect(other.stdout.toString()).toBe('55006\n');
});

test('a directory that cannot be used is refused in plain words', async () => {
  const directory = temporaryDirectory();
  writeFileSync(join(directory, 'format'), 'lakewire 99\n');
  await expect(Store.open(directory)).rejects.toThrow('has format version 99, but this server reads version 1');
  await expect(Store.open(join(directory, 'format'))).rejects.toThrow('it is not a directory');
  const foreign = temporaryDirectory();
  writeFileSync(join(foreign, 'data.mdb'), 'something else');
  await expect(Store.open(foreign)).rejects.toThrow('is not a Lakewire data directory');
});
