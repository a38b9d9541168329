import { randomUUID } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import type { Batch } from './batch.ts';
import { isRefusal } from './connection.ts';
import { type Failure, failureOf, isUnreachable, statusOf } from './errors.ts';
import type { Settings } from './options.ts';
import type { Target, Ticket } from './target.ts';

/** Losing a deadlock to another writer, or meeting new columns, is no fault of a batch. It is sent again at once. */
const MOST_RESENDS = 20;
const CONFLICTS = ['40001', '40P01'];
const GAP = '55000';

/** Writes batches one after another, each exactly once. */
export class Sender {
  readonly #target: Target;
  readonly #settings: Settings;
  #ticket = firstTicket();
  /** Whether the current batch was sent and never answered. */
  #isInDoubt = false;
  /** A first batch that may still be on its way would be taken again if the writer's position were removed. */
  #keepsPosition = false;

  constructor(target: Target, settings: Settings) {
    this.#target = target;
    this.#settings = settings;
  }

  /** Resolves to null once the batch is durable. It never rejects. */
  async send(batch: Batch): Promise<Failure | null> {
    this.#isInDoubt = false;
    const failure = await this.#sendWithRetries(batch);
    if (failure === null) return this.#advance();
    if (this.#isInDoubt) return this.#settleDoubt(failure);
    if (failure.code === GAP) this.#startAgain();
    return { ...failure, row: failure.row ?? (await this.#target.findRow(batch, failure).catch(() => undefined)) };
  }

  async close(): Promise<void> {
    const { writer, sequence } = this.#ticket;
    // A position that is left behind costs a few bytes and harms nothing.
    if (sequence > 1 && !this.#keepsPosition) await this.#target.removeWriter(writer).catch(() => {});
    await this.#target.disconnect();
  }

  async #sendWithRetries(batch: Batch): Promise<Failure | null> {
    const { requestFailedRetryTimes: most, requestFailedRetryInternalMs: pause } = this.#settings;
    for (let retry = 1; ; retry++) {
      const failure = await this.#sendWithResends(batch).catch(failureOf);
      if (failure === null) return null;
      if (isUnreachable(failure)) await this.#target.disconnect();
      if (retry > most || !this.#isRetried(failure)) return failure;
      if (this.#settings.requestFailedRetryLogDebugEnable) {
        const { writer, sequence } = this.#ticket;
        console.error(
          `lakewire: retry ${retry} of ${most} for batch ${sequence} of writer ${writer} in ${pause} ms, after ${statusOf(failure)}: ${failure.message}`,
        );
      }
      await delay(pause);
    }
  }

  #isRetried(failure: Failure): boolean {
    const { requestFailedRetryEnable, requestFailedRetryStatus } = this.#settings;
    return requestFailedRetryEnable && (isUnreachable(failure) || requestFailedRetryStatus.includes(statusOf(failure)));
  }

  async #sendWithResends(batch: Batch): Promise<Failure | null> {
    for (let resends = 0; ; resends++) {
      const failure = await this.#sendOnce(batch);
      if (failure === null || resends === MOST_RESENDS) return failure;
      if (CONFLICTS.includes(failure.code)) continue;
      if (statusOf(failure) !== 'PRECHECK_FAILED' || !(await this.#target.describe())) return failure;
    }
  }

  async #sendOnce(batch: Batch): Promise<Failure | null> {
    const target = this.#target;
    const runs = batch.encode(target.types);
    if (!Array.isArray(runs)) return runs;
    const { error, completed } = await (await target.connection()).copy(target.copies(runs, this.#ticket));
    if (error === null) return null;
    if (!isRefusal(error)) {
      this.#isInDoubt = true;
      this.#keepsPosition ||= this.#ticket.sequence === 1;
      await target.disconnect();
    }
    return target.locate(error, runs.at(completed));
  }

  /** An empty batch under the same number finds out whether the batch arrived, and keeps it from arriving later. */
  async #settleDoubt(failure: Failure): Promise<Failure | null> {
    try {
      const { isRepeat } = await this.#target.sendNothing(this.#ticket);
      this.#advance();
      return isRepeat ? null : failure;
    } catch {
      await this.#target.disconnect();
      this.#startAgain();
      return { ...failure, isUncertain: true };
    }
  }

  #advance(): null {
    this.#ticket = { writer: this.#ticket.writer, sequence: this.#ticket.sequence + 1 };
    return null;
  }

  /** For when the position is no longer known. */
  #startAgain(): void {
    this.#ticket = firstTicket();
    this.#keepsPosition = false;
  }
}

function firstTicket(): Ticket {
  return { writer: randomUUID(), sequence: 1 };
}
