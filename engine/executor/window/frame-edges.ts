import { SqlError, unreachable } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { castFunction } from '../../../core/types/casts.ts';
import { codecOf } from '../../../core/types/codecs.ts';
import { withoutModifiers } from '../../../core/types/type-info.ts';
import type { ValueReader } from '../../../core/vectors/read.ts';
import type { CallSettings } from '../../functions/declaration.ts';
import type { Expr } from '../../plan/expr.ts';
import type { Frame, FrameBound, SortKey } from '../../plan/plan.ts';
import type { PeerGroups } from './peer-groups.ts';

export type ReaderFor = (expr: Expr) => ValueReader;

/** A row, its group of peers, and the rows and groups of its partition. */
export interface Place {
  readonly groups: PeerGroups;
  readonly row: number;
  readonly group: number;
  readonly firstGroup: number;
  readonly endGroup: number;
  readonly partitionStart: number;
  readonly partitionEnd: number;
}

/** Asked about each row in turn, it gives a row of the partition or its end, and never moves back. */
type Edge = (place: Place) => number;

/** `end` is the first row past the frame. */
export interface FrameEdges {
  readonly start: Edge;
  readonly end: Edge;
}

/** What to add to a bound's own row or group, to reach the edge. */
const START = 0;
const END = 1;
type Side = typeof START | typeof END;

export function frameEdges(
  frame: Frame,
  orderBy: readonly SortKey[],
  readerFor: ReaderFor,
  settings: CallSettings,
): FrameEdges {
  const edgeOf = (bound: FrameBound, side: Side): Edge => {
    switch (bound.kind) {
      case 'unboundedPreceding':
        return (place) => place.partitionStart;
      case 'unboundedFollowing':
        return (place) => place.partitionEnd;
      case 'currentRow':
        return frame.unit === 'rows' ? (place) => place.row + side : (place) => peerEdge(place, side);
      case 'preceding':
      case 'following':
        if (frame.unit === 'range') return rangeEdge(orderBy[0], bound.offset, side, readerFor, settings);
        return countedEdge(frame.unit, readerFor(bound.offset), bound.kind === 'preceding' ? -1 : 1, side);
      default:
        return unreachable(bound);
    }
  };
  return { start: edgeOf(frame.start, START), end: edgeOf(frame.end, END) };
}

function peerEdge(place: Place, side: Side): number {
  return place.groups.groupStarts[place.group + side];
}

function offsetError(code: SqlState, side: Side, fault: string): SqlError {
  return new SqlError(code, `frame ${side === START ? 'starting' : 'ending'} offset must not be ${fault}`);
}

function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}

function countedEdge(unit: 'rows' | 'groups', readOffset: ValueReader, direction: number, side: Side): Edge {
  const step = (row: number): number => {
    const offset = readOffset(row);
    if (offset === null) throw offsetError(SqlState.NullValueNotAllowed, side, 'null');
    if (Number(offset) < 0) throw offsetError(SqlState.InvalidPrecedingOrFollowingSize, side, 'negative');
    return Number(offset) * direction + side;
  };
  if (unit === 'rows') return (at) => clamp(at.row + step(at.row), at.partitionStart, at.partitionEnd);
  return (at) => at.groups.groupStarts[clamp(at.group + step(at.row), at.firstGroup, at.endGroup)];
}

/** `limit` is the sort key moved by the offset. Its type may be wider than the key's, so that it cannot overflow. */
function rangeEdge(key: SortKey, limit: Expr, side: Side, readerFor: ReaderFor, settings: CallSettings): Edge {
  const [readKey, readLimit] = [readerFor(key.expr), readerFor(limit)];
  const widen = castFunction(key.expr.type, withoutModifiers(limit.type), true, settings);
  const codec = codecOf(limit.type);
  const order = key.descending ? -1 : 1;
  let edge = 0;

  return (place) => {
    const bound = readLimit(place.row);
    if (bound === null) return peerEdge(place, side);
    for (edge = Math.max(edge, place.partitionStart); edge < place.partitionEnd; edge++) {
      const other = widen(readKey(edge));
      const isPast = other === null ? !key.nullsFirst : Math.sign(codec.compare(other, bound) * order) >= side;
      if (isPast) break;
    }
    return edge;
  };
}
