// The entry of a worker thread. It runs many tasks by turns, so a long one never makes a short one wait.
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { type PortableError, toPortableError } from '../../core/errors.ts';
import { StoreReader } from '../../storage/store-reader.ts';
import { MemoryPool } from './memory-pool.ts';
import { OUTPUTS_AHEAD, type Reply, type Request, type WorkerSetup } from './messages.ts';
import { jobNamed } from './registry.ts';
import { runHere } from './run-here.ts';

interface Task {
  readonly stopper: AbortController;
  untaken: number;
  wake?: () => void;
}

const port = parentPort as MessagePort;
const setup = workerData as WorkerSetup;
const thread = { store: StoreReader.open(setup.store), memory: new MemoryPool(setup.memory) };
const tasks = new Map<number, Task>();
let closing = false;

function reply(message: Reply): void {
  port.postMessage(message);
}

async function perform({ task: id, job, input }: Extract<Request, { kind: 'start' }>): Promise<void> {
  const task: Task = { stopper: new AbortController(), untaken: 0 };
  tasks.set(id, task);
  let error: PortableError | null = null;
  try {
    for await (const output of runHere(
      jobNamed(job).run(input as never, { ...thread, scratch: id }),
      task.stopper.signal,
    )) {
      reply({ kind: 'output', task: id, output });
      if (++task.untaken < OUTPUTS_AHEAD) continue;
      await new Promise<void>((resolve) => {
        task.wake = resolve;
      });
    }
  } catch (thrown) {
    error = toPortableError(thrown);
  }
  tasks.delete(id);
  reply({ kind: 'end', task: id, error });
  await exitIfDone();
}

function stop(task: Task): void {
  task.stopper.abort('stopped');
  task.wake?.();
}

async function exitIfDone(): Promise<void> {
  if (!closing || tasks.size > 0) return;
  await thread.store.close();
  port.close();
}

port.on('message', (request: Request) => {
  if (request.kind === 'start') {
    void perform(request);
  } else if (request.kind === 'close') {
    closing = true;
    for (const task of tasks.values()) stop(task);
    void exitIfDone();
  } else {
    const task = tasks.get(request.task);
    if (task === undefined) return;
    if (request.kind === 'stop') return stop(task);
    task.untaken--;
    task.wake?.();
  }
});
reply({ kind: 'ready' });
