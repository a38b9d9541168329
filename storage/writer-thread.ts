/** The one thread that writes. The batches that arrive while it syncs share the next transaction, and so one sync. */
import { type MessagePort, parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { assert } from '../core/errors.ts';
import { applyChange, type Change } from './changes.ts';
import { openEnvironment } from './environment.ts';

export interface WriteRequest {
  readonly id: number;
  readonly changes: readonly Change[];
  /** Urgent batches are applied in order, and ahead of the others. */
  readonly urgent: boolean;
}

export interface WriteReply {
  readonly ids: readonly number[];
  readonly failure: { readonly message: string; readonly code: unknown } | null;
}

assert(parentPort !== null, 'the writer was not started as a thread');
const port: MessagePort = parentPort;
const environment = openEnvironment(workerData, 'write');
const urgent: WriteRequest[] = [];
const patient: WriteRequest[] = [];

function accept(message: WriteRequest | 'close'): void {
  if (message === 'close') void environment.root.close().then(() => port.close());
  else (message.urgent ? urgent : patient).push(message);
}

function acceptWaiting(): void {
  for (let next = receiveMessageOnPort(port); next !== undefined; next = receiveMessageOnPort(port)) {
    accept(next.message);
  }
}

function write(group: readonly WriteRequest[]): void {
  let failure: WriteReply['failure'] = null;
  try {
    environment.root.transactionSync(() => {
      for (const { changes } of group) for (const change of changes) applyChange(environment, change);
    });
  } catch (error) {
    assert(error instanceof Error, 'LMDB threw something other than an error');
    failure = { message: error.message, code: 'code' in error ? error.code : null };
  }
  port.postMessage({ ids: group.map((request) => request.id), failure } satisfies WriteReply);
}

port.on('message', (message: WriteRequest | 'close') => {
  accept(message);
  // The two kinds take turns, so a commit waits for one piece of bulk work at most, and neither starves.
  do {
    acceptWaiting();
    if (urgent.length > 0) write(urgent.splice(0));
    if (patient.length > 0) write(patient.splice(0, 1));
  } while (patient.length > 0);
});
port.postMessage({ ids: [], failure: null } satisfies WriteReply);
