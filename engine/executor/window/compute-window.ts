/**
 * Window functions over sorted rows. The rows are cut into partitions and groups of peers once, and then a cursor
 * walks them for each call. Both ends of a frame only move forward, which keeps every step linear.
 *
 * The generators here yield now and then, so that the thread can serve others or notice a cancellation.
 */
import { assert } from '../../../core/errors.ts';
import { VectorBuilder } from '../../../core/vectors/builder.ts';
import { readerOf, type ValueReader } from '../../../core/vectors/read.ts';
import type { Batch, Vector } from '../../../core/vectors/vector.ts';
import type { CallSettings } from '../../functions/declaration.ts';
import { overloadById } from '../../functions/registry.ts';
import type { Expr } from '../../plan/expr.ts';
import type { Window, WindowCall } from '../../plan/plan.ts';
import { aggregateOverFrames } from './aggregate-over-frames.ts';
import { Cursor } from './cursor.ts';
import { frameEdges, type ReaderFor } from './frame-edges.ts';
import { findPeerGroups, isTimeToYield, type PeerGroups } from './peer-groups.ts';

/** What must be evaluated for each row before `computeWindow`. */
export function windowInputs(node: Window): Expr[] {
  const ofCalls = node.calls.flatMap(({ args, filter, frame }) => [
    ...args,
    ...(filter ? [filter] : []),
    ...[frame.start, frame.end].flatMap((bound) => ('offset' in bound ? [bound.offset] : [])),
  ]);
  return [...node.partitionBy, ...node.orderBy.map((key) => key.expr), ...ofCalls];
}

/** `batch` holds whole partitions in order, with a vector for each of `windowInputs`. Gives a vector for each call. */
export function* computeWindow(node: Window, batch: Batch, settings: CallSettings): Generator<undefined, Vector[]> {
  const inputs = windowInputs(node);
  const readerFor = (expr: Expr): ValueReader => readerOf(batch.vectors[inputs.indexOf(expr)], expr.type);
  const groups = yield* findPeerGroups(node, batch.length, readerFor);
  const vectors: Vector[] = [];
  for (const call of node.calls) vectors.push(yield* computeCall(node, call, groups, readerFor, settings));
  return vectors;
}

function* computeCall(
  node: Window,
  call: WindowCall,
  groups: PeerGroups,
  readerFor: ReaderFor,
  settings: CallSettings,
): Generator<undefined, Vector> {
  const overload = overloadById(call.overload);
  const site = { argTypes: call.args.map((arg) => arg.type), resultType: call.column.type, settings, connection: null };
  const args = call.args.map(readerFor);
  const edges = frameEdges(call.frame, node.orderBy, readerFor, settings);
  const cursor = new Cursor(groups, edges, call.frame.exclude, args);
  const out = new VectorBuilder(call.column.type, groups.rows);

  if (overload.kind === 'aggregate') {
    const filter = call.filter && readerFor(call.filter);
    yield* aggregateOverFrames({ create: overload.prepare(site), strict: overload.strict, args, filter }, cursor, out);
  } else {
    assert(overload.kind === 'window', `${call.overload} cannot be used in a window`);
    const kernel = overload.prepare(site);
    while (cursor.next()) {
      out.append(kernel(cursor));
      if (isTimeToYield(cursor.row)) yield;
    }
  }
  return out.finish();
}
