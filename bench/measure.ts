import { existsSync, readFileSync } from 'node:fs';

export async function millisecondsOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export function quantile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))];
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export function formatNumber(value: number): string {
  return value.toFixed(value < 10 ? 2 : value < 100 ? 1 : 0);
}

/** What all the threads of a process have used so far. NaN except on Linux, which counts in ticks of 10 ms. */
export function cpuMilliseconds(pid: number): number {
  const file = `/proc/${pid}/stat`;
  if (!existsSync(file)) return Number.NaN;
  const [user, system] = readFileSync(file, 'utf8')
    .replace(/^.*\) /s, '')
    .split(' ')
    .slice(11, 13);
  return 10 * (Number(user) + Number(system));
}

/** Samples a process's resident memory apart from mapped files, which only Linux reports. */
export class MemoryWatch {
  readonly #statusFile: string;
  readonly #timer: NodeJS.Timeout;
  #peakKilobytes = 0;

  constructor(pid: number) {
    this.#statusFile = `/proc/${pid}/status`;
    this.#timer = setInterval(() => this.#sample(), 20).unref();
  }

  /** The peak since the last call. */
  takePeakMegabytes(): number {
    this.#sample();
    const peak = this.#peakKilobytes;
    this.#peakKilobytes = 0;
    return peak / 1024;
  }

  takePeak(): string {
    const peak = this.takePeakMegabytes();
    return peak === 0 ? 'unknown' : `${Math.round(peak)} MB`;
  }

  stop(): void {
    clearInterval(this.#timer);
  }

  #sample(): void {
    if (!existsSync(this.#statusFile)) return;
    const sizes = readFileSync(this.#statusFile, 'utf8').matchAll(/^Rss(?:Anon|Shmem):\s+(\d+)/gm);
    const kilobytes = [...sizes].reduce((sum, [, size]) => sum + Number(size), 0);
    this.#peakKilobytes = Math.max(this.#peakKilobytes, kilobytes);
  }
}
