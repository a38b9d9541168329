import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const MAY_IMPORT = new Map([
  ['core', ['core']],
  ['storage', ['storage', 'core']],
  ['index', ['index', 'storage', 'core']],
  ['engine', ['engine', 'index', 'storage', 'core']],
  ['server', ['server', 'engine', 'index', 'storage', 'core']],
  ['client', ['client', 'core']],
]);
const SOLE_USERS = new Map([
  ['lmdb', 'storage'],
  ['usearch', 'index'],
  ['pg-protocol', 'server'],
]);
const { dependencies } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

const isTestCode = (path) => path.endsWith('.test.ts') || path.split(sep).includes('testing');
const layerOf = (path) => path.split(sep)[0];

const imports = [...MAY_IMPORT.keys()]
  .filter((layer) => existsSync(join(ROOT, layer)))
  .flatMap((layer) => readdirSync(join(ROOT, layer), { recursive: true }).map((name) => join(layer, name)))
  .filter((file) => file.endsWith('.ts') && !isTestCode(file))
  .flatMap((file) => {
    const text = readFileSync(join(ROOT, file), 'utf8');
    const found = text.matchAll(/(?:^(?:import|export|\})[^'\n]* from |^import |\bimport\()'([^']+)'/gm);
    return [...found].map(([, specifier]) => ({ file, specifier }));
  });

test('layers import only the layers beneath them', () => {
  const local = imports.filter(({ specifier }) => specifier.startsWith('.'));
  const wrong = local.filter(({ file, specifier }) => {
    const target = relative(ROOT, join(ROOT, dirname(file), specifier));
    if (file === join('server', 'main.ts') && layerOf(target) === 'client') return false;
    return isTestCode(target) || !MAY_IMPORT.get(layerOf(file)).includes(layerOf(target));
  });
  expect(local).not.toEqual([]);
  expect(wrong).toEqual([]);
});

test('packages are runtime dependencies, and each native one belongs to a single layer', () => {
  const wrong = imports.filter(({ file, specifier }) => {
    if (specifier.startsWith('.') || specifier.startsWith('node:')) return false;
    const name = specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
    return !Object.hasOwn(dependencies, name) || (SOLE_USERS.get(name) ?? layerOf(file)) !== layerOf(file);
  });
  expect(wrong).toEqual([]);
});
