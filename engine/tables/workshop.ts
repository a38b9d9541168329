import { assert } from '../../core/errors.ts';
import type { Segment } from '../../storage/columns/segment.ts';
import type { BlobId } from '../../storage/environment.ts';
import type { Store } from '../../storage/store.ts';
import type { TableDefinition } from '../catalog/definitions.ts';
import type { JobRunner, Placement } from '../workers/job.ts';
import type { AttachmentContent } from './attachments.ts';
import { buildAttachmentsJob, encodeSegmentJob, type SegmentOrder } from './jobs.ts';
import type { Pins } from './pins.ts';
import type { Capacity } from './rows/page.ts';
import type { Attachment, Part } from './rows/part.ts';

/** A segment and its attachments, on disk, with nothing referring to them yet. */
export interface StagedSegment {
  readonly segment: Segment;
  readonly attachments: ReadonlyMap<string, Attachment>;
}

/** Work on fewer bytes than this is not worth a message to a worker. */
const SMALL_BYTES = 16 << 10;

/** Has jobs encode segments and attachments, and stages what they make. */
export class Workshop {
  readonly segmentSize: Capacity;
  readonly #store: Store;
  readonly #pins: Pins;
  #jobs: JobRunner | null = null;

  constructor(store: Store, pins: Pins, segmentSize: Capacity) {
    this.#store = store;
    this.#pins = pins;
    this.segmentSize = segmentSize;
  }

  get jobs(): JobRunner {
    assert(this.#jobs !== null, 'the table store was used before it was started');
    return this.#jobs;
  }

  start(jobs: JobRunner): void {
    this.#jobs = jobs;
  }

  /** `bytes` is about how much the job has to read. */
  async stageSegment(order: SegmentOrder, bytes: number, signal?: AbortSignal): Promise<StagedSegment> {
    const { layout, content, attachments } = await this.jobs.run(encodeSegmentJob, order, placementFor(bytes), signal);
    const [blob, ...attached] = await this.#stageAll([content, ...contentsOf(attachments)]);
    return { segment: { ...layout, blob }, attachments: described(attachments, attached) };
  }

  async stageAttachments(
    table: TableDefinition,
    part: Part,
    names: readonly string[],
    signal: AbortSignal,
  ): Promise<Map<string, Attachment>> {
    const order = { table, segment: part.morselOf(null), names };
    const built = await this.jobs.run(buildAttachmentsJob, order, placementFor(8 * part.rows + part.bytes), signal);
    return described(built, await this.#stageAll(contentsOf(built)));
  }

  async #stageAll(contents: readonly Uint8Array[]): Promise<BlobId[]> {
    const blobs: BlobId[] = [];
    try {
      for (const content of contents) blobs.push(await this.#store.stage(content));
      return blobs;
    } catch (error) {
      this.#pins.retire(blobs);
      throw error;
    }
  }
}

function placementFor(bytes: number): Placement {
  return bytes < SMALL_BYTES ? 'here' : 'worker';
}

function contentsOf(attachments: ReadonlyMap<string, AttachmentContent>): Uint8Array[] {
  return Array.from(attachments.values(), ({ content }) => content);
}

function described(built: ReadonlyMap<string, AttachmentContent>, blobs: readonly BlobId[]): Map<string, Attachment> {
  return new Map(Array.from(built, ([name, { bounds }], index) => [name, { blob: blobs[index], bounds }]));
}
