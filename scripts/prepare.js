// Installs the dependencies and compiles dist/, each only when it is out of date. Needs nothing but Node and npm.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, lstatSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const STAMP = 'dist/.source-hash';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

function run(command, args, options) {
  // Standard output is left to whatever runs next, such as the server or `npm pack --json`.
  const { status, error } = spawnSync(command, args, { stdio: ['ignore', 2, 2], ...options });
  if (error) console.error(`Could not run ${command}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

function missingPackages() {
  const { dependencies, devDependencies } = readJson('package.json');
  return Object.keys({ ...dependencies, ...devDependencies }).filter(
    (name) => !existsSync(join('node_modules', name, 'package.json')),
  );
}

function install() {
  const missing = missingPackages();
  if (missing.length === 0) return;
  if (lstatSync('node_modules', { throwIfNoEntry: false })?.isSymbolicLink()) {
    console.error(`node_modules is a link, and its target lacks ${missing.join(', ')}. Install them there.`);
    process.exit(1);
  }
  console.error('Installing dependencies...');
  // The flags undo what an enclosing `npm install --global` or `npm pack --dry-run` leaves in the environment.
  const flags = ['--include=dev', '--global=false', '--dry-run=false', '--no-audit', '--no-fund'];
  run('npm', ['ci', ...flags], { shell: process.platform === 'win32' });
}

function sourceHash() {
  const sources = readJson('tsconfig.json')
    .include.filter((directory) => existsSync(directory))
    .flatMap((directory) => readdirSync(directory, { recursive: true }).map((name) => join(directory, name)))
    .filter((path) => path.endsWith('.ts') && !/\.test\.ts$|[\\/]testing[\\/]/.test(path));
  const hash = createHash('sha256');
  for (const path of ['package.json', 'tsconfig.json', ...sources.sort()]) hash.update(path).update(readFileSync(path));
  return hash.digest('hex');
}

function build() {
  const hash = sourceHash();
  if (existsSync(STAMP) && readFileSync(STAMP, 'utf8') === hash) return;
  console.error('Building...');
  rmSync('dist', { recursive: true, force: true });
  run(process.execPath, [join('node_modules/typescript', readJson('node_modules/typescript/package.json').bin.tsc)]);
  chmodSync(readJson('package.json').bin.lakewire, 0o755);
  writeFileSync(STAMP, hash);
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
install();
build();
