import * as fs from 'node:fs';
import { join } from 'node:path';
import { open } from 'lmdb';
import { SqlError } from '../core/errors.ts';
import { SqlState } from '../core/sql-state.ts';

const FORMAT_VERSION = 1;
const FORMAT_FILE = 'format';
const DATA_FILE = 'data.mdb';
const GUARD_FILE = 'guard.mdb';

/** A data directory that no other server can open until it is released. */
export interface DirectoryClaim {
  readonly dataFile: string;
  /** Makes the names of newly created files durable. */
  sync(): void;
  release(): Promise<void>;
}

/** Checked before the guard is opened, since closing a second handle on a file would drop the first one's locks. */
const claimedHere = new Set<string>();

export async function claimDirectory(directory: string): Promise<DirectoryClaim> {
  const path = usingFiles(directory, () => {
    fs.mkdirSync(directory, { recursive: true, mode: 0o700 });
    fs.accessSync(directory, fs.constants.R_OK | fs.constants.W_OK | fs.constants.X_OK);
    checkFormat(directory);
    for (const name of fs.readdirSync(directory)) {
      if (name.includes('.mdb')) fs.accessSync(join(directory, name), fs.constants.R_OK | fs.constants.W_OK);
    }
    return fs.realpathSync(directory);
  });
  if (claimedHere.has(path)) throw inUse(directory);
  const guard = usingFiles(directory, () => holdGuard(join(path, GUARD_FILE)));
  claimedHere.add(path);
  const release = async () => {
    await guard.release();
    claimedHere.delete(path);
  };
  if (guard.holders > 1) {
    await release();
    throw inUse(directory);
  }
  return { dataFile: join(path, DATA_FILE), sync: () => syncDirectory(path), release };
}

/** A reader's slot in a tiny environment is a lock that the system takes back however its process ends. */
function holdGuard(path: string): { holders: number; release(): Promise<void> } {
  const guard = open({ path, noSubdir: true, overlappingSync: false });
  const slot = guard.useReadTransaction();
  guard.readerCheck();
  return {
    holders: guard.readerList().match(/^\s*\d+\s/gm)?.length ?? 0,
    release() {
      slot.done();
      return guard.close();
    },
  };
}

function checkFormat(directory: string): void {
  const file = join(directory, FORMAT_FILE);
  if (!fs.existsSync(file) && !fs.existsSync(join(directory, DATA_FILE))) {
    const draft = `${file}.${process.pid}`;
    fs.writeFileSync(draft, `lakewire ${FORMAT_VERSION}\n`, { flush: true });
    fs.renameSync(draft, file);
    return;
  }
  const version = fs.existsSync(file) ? /^lakewire (\d+)\s*$/.exec(fs.readFileSync(file, 'utf8'))?.[1] : undefined;
  if (version === undefined) {
    throw new SqlError(SqlState.ObjectNotInPrerequisiteState, `"${directory}" is not a Lakewire data directory`, {
      detail: `Its file "${FORMAT_FILE}" is missing or damaged.`,
    });
  }
  if (Number(version) !== FORMAT_VERSION) {
    throw new SqlError(
      SqlState.ObjectNotInPrerequisiteState,
      `data directory "${directory}" has format version ${version}, but this server reads version ${FORMAT_VERSION}`,
      { hint: 'Upgrade Lakewire.' },
    );
  }
}

function syncDirectory(path: string): void {
  if (process.platform === 'win32') return;
  const handle = fs.openSync(path, 'r');
  try {
    fs.fsyncSync(handle);
  } finally {
    fs.closeSync(handle);
  }
}

function inUse(directory: string): SqlError {
  return new SqlError(SqlState.ObjectInUse, `data directory "${directory}" is in use by another server`, {
    hint: 'Stop that server, or choose another directory.',
  });
}

const REASONS = new Map([
  ['EACCES', 'permission denied'],
  ['EPERM', 'permission denied'],
  ['EROFS', 'the file system is read-only'],
  ['ENOSPC', 'no space left on device'],
  ['ENOENT', 'it cannot be created there'],
  ['EEXIST', 'it is not a directory'],
  ['ENOTDIR', 'part of its path is not a directory'],
]);

/** Words a failure of the file system for the person who started the server. */
export function usingFiles<T>(directory: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof SqlError || !(error instanceof Error)) throw error;
    const reason = ('code' in error && REASONS.get(String(error.code))) || error.message;
    throw new SqlError(SqlState.IoError, `could not use data directory "${directory}": ${reason}`);
  }
}
