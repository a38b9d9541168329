import { fixedScale, type SqlType } from '../../core/types/sql-type.ts';
import { toExact, type Value } from '../../core/values.ts';
import { layoutOf } from '../../core/vectors/vector.ts';
import { estimateDistinct, type Summary, summarize } from '../../storage/columns/summary.ts';
import type { ColumnDefinition, StoredColumnId, TableDefinition } from '../catalog/definitions.ts';
import type { ColumnStatistics, TableStatistics } from '../optimizer/context.ts';
import { sumOf } from './rows/arrays.ts';
import type { Part } from './rows/part.ts';
import type { StoredTable } from './stored-table.ts';
import type { WriteSet } from './write-set.ts';

/** Figures are worked out again once this share of the rows has changed. */
const STALE_SHARE = 0.1;

interface Survey {
  readonly changedRows: number;
  readonly columns: Map<StoredColumnId, ColumnStatistics | null>;
}

const surveys = new WeakMap<StoredTable | WriteSet, Survey>();

/** Comes from the summaries that segments are born with, so there is nothing to sample and nothing to run. */
export function statisticsOf(
  definition: TableDefinition,
  table: StoredTable,
  writes: WriteSet | null,
): TableStatistics {
  const rows = writes?.liveRows ?? table.liveRows;
  const ownRows = sumOf(writes?.parts ?? [], (part) => part.rows);
  const own = writes !== null && (writes.prelude !== 'nothing' || ownRows > STALE_SHARE * rows) ? writes : null;
  return {
    rows,
    column(id) {
      const { columns } = currentSurvey(own ?? table, own === null ? table.changedRows : ownRows, rows);
      if (!columns.has(id)) {
        const column = definition.columns.find((candidate) => candidate.id === id);
        const parts = own === null ? table.parts : [...own.committedParts, ...own.parts];
        columns.set(id, column === undefined ? null : surveyColumn(column, parts, rows));
      }
      return columns.get(id) ?? null;
    },
  };
}

function currentSurvey(subject: StoredTable | WriteSet, changedRows: number, rows: number): Survey {
  const last = surveys.get(subject);
  if (last !== undefined && Math.abs(changedRows - last.changedRows) <= STALE_SHARE * rows) return last;
  const survey = { changedRows, columns: new Map() };
  surveys.set(subject, survey);
  return survey;
}

function surveyColumn({ id, type }: ColumnDefinition, all: readonly Part[], rows: number): ColumnStatistics | null {
  const parts = all.filter((part) => part.liveRows > 0);
  const summaries = parts.flatMap((part) => summaryOf(part, id) ?? []);
  if (summaries.length === 0) return null;
  const nullShare = sumOf(summaries, ({ nulls }) => nulls) / sumOf(parts, (part) => part.rows);
  let min = Infinity;
  let max = -Infinity;
  for (const { bounds } of summaries) {
    if (typeof bounds?.min === 'number') min = Math.min(min, bounds.min);
    if (typeof bounds?.max === 'number') max = Math.max(max, bounds.max);
  }
  const integers = layoutOf(type) !== 'float' && min <= max ? max - min + 1 : Infinity;
  const distinct = Math.min(estimateDistinct(summaries), Math.ceil(rows * (1 - nullShare)), integers || Infinity);
  return { distinct, nullShare, min: asValue(min, type), max: asValue(max, type) };
}

function summaryOf({ segment, page }: Part, id: StoredColumnId): Summary | undefined {
  const vector = page?.vectors[page.columns.indexOf(id)];
  return vector === undefined ? segment?.chunks.get(id) : summarize(vector);
}

function asValue(bound: number, type: SqlType): Value {
  if (!Number.isFinite(bound)) return null;
  if (type.kind === 'bool') return bound !== 0;
  if (layoutOf(type) !== 'exact') return bound;
  const digits = toExact(BigInt(bound));
  const scale = fixedScale(type);
  return scale === undefined ? digits : { digits, scale };
}
