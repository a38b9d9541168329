import type { Value } from '../../../core/values.ts';
import type { ValueReader } from '../../../core/vectors/read.ts';
import type { WindowRow } from '../../functions/declaration.ts';
import type { Frame } from '../../plan/plan.ts';
import type { FrameEdges, Place } from './frame-edges.ts';
import type { PeerGroups } from './peer-groups.ts';

/** The rows from `start` up to but not including `end`. */
export interface Run {
  start: number;
  end: number;
}

/** Walks the rows. Its own fields count from the start of the batch, and those of `WindowRow` from the partition's. */
export class Cursor implements Place, WindowRow {
  readonly groups: PeerGroups;
  row = -1;
  group = -1;
  firstGroup = 0;
  endGroup = 0;
  partitionStart = 0;
  partitionEnd = 0;
  /** The frame, in order. An exclusion makes three runs of it: before the gap, the row itself, and after the gap. */
  readonly frame: readonly Run[];

  readonly #edges: FrameEdges;
  readonly #exclude: Frame['exclude'];
  readonly #args: readonly ValueReader[];
  #partition = -1;

  constructor(groups: PeerGroups, edges: FrameEdges, exclude: Frame['exclude'], args: readonly ValueReader[]) {
    this.groups = groups;
    this.#edges = edges;
    this.#exclude = exclude;
    this.#args = args;
    this.frame = Array.from({ length: exclude === 'none' ? 1 : 3 }, () => ({ start: 0, end: 0 }));
  }

  next(): boolean {
    const { rows, groupStarts, partitionStarts } = this.groups;
    if (++this.row === rows) return false;
    if (this.row === groupStarts[this.group + 1]) this.group++;
    if (this.row === this.partitionEnd) {
      this.firstGroup = this.group;
      this.endGroup = partitionStarts[++this.#partition + 1];
      this.partitionStart = this.row;
      this.partitionEnd = groupStarts[this.endGroup];
    }
    this.#moveFrame();
    return true;
  }

  #moveFrame(): void {
    const { row, frame } = this;
    const start = this.#edges.start(this);
    const end = Math.max(this.#edges.end(this), start);
    frame[0].start = start;
    frame[0].end = end;
    if (this.#exclude === 'none') return;

    const withinFrame = (edge: number) => Math.min(Math.max(edge, start), end);
    const excludesPeers = this.#exclude !== 'currentRow';
    frame[0].end = withinFrame(excludesPeers ? this.groups.groupStarts[this.group] : row);
    frame[1].start = withinFrame(row);
    frame[1].end = withinFrame(this.#exclude === 'ties' ? row + 1 : row);
    frame[2].start = withinFrame(excludesPeers ? this.groups.groupStarts[this.group + 1] : row + 1);
    frame[2].end = end;
  }

  get position(): number {
    return this.row - this.partitionStart;
  }

  get partitionSize(): number {
    return this.partitionEnd - this.partitionStart;
  }

  get peerStart(): number {
    return this.groups.groupStarts[this.group] - this.partitionStart;
  }

  get peerEnd(): number {
    return this.groups.groupStarts[this.group + 1] - this.partitionStart;
  }

  get peerGroup(): number {
    return this.group - this.firstGroup;
  }

  argument(index: number, position: number): Value {
    return this.#args[index](this.partitionStart + position);
  }

  inFrame(n: number): number {
    let left = n;
    if (n < 0) for (const { start, end } of this.frame) left += end - start;
    if (left < 0) return -1;
    for (const { start, end } of this.frame) {
      if (left < end - start) return start + left - this.partitionStart;
      left -= end - start;
    }
    return -1;
  }
}
