import { messageOf } from '../server/logger.ts';
import { type Answer, differenceBetween } from './answers.ts';
import type { Engine } from './engines.ts';
import { formatNumber, geometricMean, millisecondsOf, quantile } from './measure.ts';
import type { Query, Table } from './workload.ts';

function printLine(label: string, cells: readonly string[]): void {
  console.log(label.padEnd(16) + cells.map((cell) => cell.padStart(15)).join(''));
}

function printHeading(label: string, engines: readonly Engine[]): void {
  console.log();
  printLine(label, [...engines.map(({ name }) => name), ...engines.slice(1).map(({ name }) => `vs ${name}`)]);
}

/** Lakewire's time comes first. */
function printTimes(label: string, times: readonly number[]): void {
  const [ours, ...theirs] = times;
  const ratio = (time: number): string =>
    time >= ours ? `${formatNumber(time / ours)}x faster` : `${formatNumber(ours / time)}x slower`;
  printLine(label, [...times.map(formatNumber), ...theirs.map(ratio)]);
}

export async function compareLoads(engines: readonly Engine[], files: ReadonlyMap<Table, string>): Promise<void> {
  printHeading('Load, ms', engines);
  const totals = engines.map(() => 0);
  for (const [table, file] of files) {
    const times: number[] = [];
    for (const [index, engine] of engines.entries()) {
      times.push(await millisecondsOf(() => engine.load(table, file)));
      totals[index] += times[index];
    }
    printTimes(table.name, times);
  }
  printTimes('total', totals);
}

/** This first run also warms each engine up. */
async function checkAnswers(engines: readonly Engine[], { sql, spellings }: Query): Promise<string | null> {
  let ours: Answer | undefined;
  for (const engine of engines) {
    try {
      const answer = await engine.run(spellings?.[engine.name] ?? sql);
      const difference = ours && differenceBetween(sql, ours, answer, engine.strictness);
      if (difference) return `Lakewire and ${engine.name} differ: ${difference}`;
      ours ??= answer;
    } catch (error) {
      return `${engine.name} failed: ${messageOf(error)}`;
    }
  }
  return null;
}

async function medianTime(engine: Engine, { sql, spellings }: Query, runs: number): Promise<number> {
  const times: number[] = [];
  while (times.length < runs) times.push(await millisecondsOf(() => engine.run(spellings?.[engine.name] ?? sql)));
  return quantile(times, 0.5);
}

/** Times only the queries on which all engines agree, and returns whether that was all of them. */
export async function compareQueries(
  engines: readonly Engine[],
  queries: readonly Query[],
  runs: number,
): Promise<boolean> {
  printHeading('Query, ms', engines);
  const timed: number[][] = [];
  for (const query of queries) {
    const problem = await checkAnswers(engines, query);
    if (problem) {
      console.log(query.name.padEnd(16) + problem);
      continue;
    }
    const times: number[] = [];
    for (const engine of engines) times.push(await medianTime(engine, query, runs));
    printTimes(query.name, times);
    timed.push(times);
  }
  if (timed.length < queries.length) {
    console.log(`No mean, because ${queries.length - timed.length} of ${queries.length} queries went wrong.`);
    return false;
  }
  printTimes(
    'geometric mean',
    engines.map((_, index) => geometricMean(timed.map((times) => times[index]))),
  );
  const checked =
    engines.length > 1 ? 'All engines gave the same answers.' : 'With no peer, the answers are unchecked.';
  console.log(`\n${checked} Each time is the median of ${runs}, after one run to warm up.`);
  return true;
}
