/** The states behind variances and regressions. */
import * as decimal from '../../../core/numeric/decimal.ts';
import type { Decimal, Exact } from '../../../core/values.ts';
import { checkOverflow } from '../numbers/floats.ts';

/** Sums, and sums of products of deviations from the means. */
export interface Moments {
  readonly n: number;
  readonly sumX: number;
  readonly sumY: number;
  readonly xx: number;
  readonly yy: number;
  readonly xy: number;
}

/** NaN once there has been an infinity. */
function deviation(value: number, n: number, sum: number): number {
  return Number.isFinite(sum) ? value * n - sum : Number.NaN;
}

/** The update is that of Youngs and Cramer, which loses no precision to a large mean, and rounds as PostgreSQL does. */
export class FloatMoments implements Moments {
  n = 0;
  sumX = 0;
  sumY = 0;
  xx = 0;
  yy = 0;
  xy = 0;
  readonly #finish: (moments: Moments) => number | null;

  constructor(finish: (moments: Moments) => number | null) {
    this.#finish = finish;
  }

  add(y: number, x = y): void {
    const n = ++this.n;
    this.sumX = checkOverflow(this.sumX + x, this.sumX, x);
    this.sumY = checkOverflow(this.sumY + y, this.sumY, y);
    this.#spread(deviation(x, n, this.sumX), deviation(y, n, this.sumY), n === 1 ? 0 : 1 / (n * (n - 1)));
  }

  merge(later: this): void {
    if (later.n === 0) return;
    const [dx, dy] =
      this.n === 0 ? [0, 0] : [this.sumX / this.n - later.sumX / later.n, this.sumY / this.n - later.sumY / later.n];
    this.#spread(dx, dy, (this.n * later.n) / (this.n + later.n));
    for (const field of ['n', 'sumX', 'sumY', 'xx', 'yy', 'xy'] as const) this[field] += later[field];
  }

  #spread(dx: number, dy: number, weight: number): void {
    this.xx = checkOverflow(this.xx + dx * dx * weight, dx);
    this.yy = checkOverflow(this.yy + dy * dy * weight, dy);
    this.xy += dx * dy * weight;
  }

  result(): number | null {
    return this.n === 0 ? null : this.#finish(this);
  }
}

/** `lost` is the degrees of freedom that the mean takes: 1 for a sample, and 0 for a population. */
export class ExactVariance {
  readonly #lost: number;
  readonly #finish: (variance: Decimal) => Decimal;
  #n = 0;
  #sum = decimal.ZERO;
  #squares = decimal.ZERO;

  constructor(lost: number, finish: (variance: Decimal) => Decimal) {
    this.#lost = lost;
    this.#finish = finish;
  }

  add(value: Decimal | Exact): void {
    const x = typeof value === 'object' ? value : decimal.decimalOf(value);
    this.#take(1, x, decimal.multiply(x, x));
  }

  merge(later: this): void {
    this.#take(later.#n, later.#sum, later.#squares);
  }

  #take(n: number, sum: Decimal, squares: Decimal): void {
    this.#n += n;
    this.#sum = decimal.add(this.#sum, sum);
    this.#squares = decimal.add(this.#squares, squares);
  }

  result(): Decimal | null {
    if (this.#n <= this.#lost) return null;
    if (!decimal.isFiniteDecimal(this.#sum)) return decimal.NAN;
    const n = decimal.decimalOf(this.#n);
    const spread = decimal.subtract(decimal.multiply(n, this.#squares), decimal.multiply(this.#sum, this.#sum));
    if (spread.digits <= 0) return decimal.ZERO;
    return this.#finish(decimal.divide(spread, decimal.multiply(n, decimal.decimalOf(this.#n - this.#lost))));
  }
}
