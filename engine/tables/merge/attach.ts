import type { Change } from '../../../storage/changes.ts';
import type { TableDefinition } from '../../catalog/definitions.ts';
import { attachmentsOf } from '../attachments.ts';
import { attachmentChanges } from '../commit-log.ts';
import type { Attachment, Part } from '../rows/part.ts';
import type { Shared } from '../shared.ts';
import type { StoredTable } from '../stored-table.ts';
import { PrivatePart } from '../write-set.ts';

/** Builds what `definition` asks for and the segments among `parts` lack. The caller pins their blobs. */
export async function completeAttachments(
  shared: Shared,
  table: StoredTable,
  definition: TableDefinition,
  parts: readonly Part[],
  signal: AbortSignal,
): Promise<void> {
  const wanted = attachmentsOf(definition).map(({ name }) => name);
  const queue = parts.filter((part) => part.segment !== null && part.liveRows > 0).values();
  const work = async () => {
    for (const part of queue) {
      const missing = wanted.filter((name) => !part.attachments.has(name));
      if (missing.length === 0) continue;
      const built = await shared.workshop.stageAttachments(definition, part, missing, signal);
      try {
        await (part instanceof PrivatePart ? attachPrivately(part, built) : attach(shared, table, part, built));
      } finally {
        const unused = [...built].filter(([name, attachment]) => part.attachments.get(name) !== attachment);
        shared.pins.retire(unused.map(([, { blob }]) => blob));
      }
    }
  };
  const results = await Promise.allSettled(Array.from({ length: shared.workshop.jobs.threads }, work));
  for (const result of results) if (result.status === 'rejected') throw result.reason;
}

function attachPrivately(part: PrivatePart, built: ReadonlyMap<string, Attachment>): void {
  if (!part.discarded) for (const [name, attachment] of built) part.attach(name, attachment);
}

/** Outside any transaction, since an attachment changes no answer. */
function attach({ store }: Shared, table: StoredTable, part: Part, built: ReadonlyMap<string, Attachment>) {
  return table.inTurn(async () => {
    if (table.dropped || part.segment === null || !table.parts.includes(part)) return;
    const missing = new Map([...built].filter(([name]) => !part.attachments.has(name)));
    await store.commit(attachmentChanges(table, part.segment.blob, missing));
    for (const [name, attachment] of missing) part.attach(name, attachment);
  });
}

/** Frees the attachments of indexes that are gone. */
export function dropStaleAttachments({ store, pins }: Shared, table: StoredTable, definition: TableDefinition) {
  const wanted = new Set(attachmentsOf(definition).map(({ name }) => name));
  return table.inTurn(async () => {
    const stale = table.parts.flatMap((part) => {
      for (const name of part.recentKeys.keys()) if (!wanted.has(name)) part.recentKeys.delete(name);
      const { segment } = part;
      if (segment === null) return [];
      return [...part.attachments]
        .filter(([name]) => !wanted.has(name))
        .map(([name, { blob }]) => ({ part, name, blob, key: table.keys.attachment(segment.blob, name) }));
    });
    if (table.dropped || stale.length === 0) return;
    await store.commit(
      stale.flatMap(({ key, blob }): Change[] => [
        { kind: 'remove', key },
        { kind: 'release', blob },
      ]),
    );
    for (const { part, name } of stale) part.attachments.delete(name);
    pins.retire(stale.map(({ blob }) => blob));
  });
}
