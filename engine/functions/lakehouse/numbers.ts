import * as decimal from '../../../core/numeric/decimal.ts';
import { parseDecimal } from '../../../core/numeric/decimal-text.ts';
import { addExact, powerOfTen, type Rounding, remainderExact } from '../../../core/numeric/exact.ts';
import { DOUBLE, formatFloat, SINGLE } from '../../../core/numeric/float-text.ts';
import { checkInt8 } from '../../../core/types/scalars/integer.ts';
import { BOOL, FLOAT4, FLOAT8, INT4, INT8, NUMERIC, TEXT } from '../../../core/types/sql-type.ts';
import { type Decimal, type Exact, toExact } from '../../../core/values.ts';
import { internal, strict, strictAt, VOLATILE, withOptional } from '../define.ts';
import { absolute, INTEGERS, quotient, remainder } from '../numbers/integers.ts';
import { largestScale } from '../numbers/result-types.ts';
import { declared, lakehouseFamily } from './family.ts';

type Round = (value: Decimal, places: number) => Decimal;

function toward(rounding: Rounding): Round {
  return (value, places) => decimal.rescale(value, Math.min(places, value.scale), rounding);
}

const halfUp = toward('nearest');

const halfEven: Round = (value, places) => {
  const away = halfUp(value, places);
  if (places >= value.scale || !decimal.isFiniteDecimal(value) || away.digits === 0) return away;
  const cut = decimal.rescale(value, places, 'truncate');
  const isTie = decimal.compare(decimal.subtract(away, value), decimal.subtract(value, cut)) === 0;
  const twoSteps = addExact(powerOfTen(Math.max(-places, 0)), powerOfTen(Math.max(-places, 0)));
  return isTie && remainderExact(cut.digits, twoSteps) === 0 ? cut : away;
};

/** A float is rounded as the digits that it prints as, so 2.675 goes up though its binary value is a little less. */
function rounding(round: Round) {
  const floats = [[FLOAT4, SINGLE, Math.fround] as const, [FLOAT8, DOUBLE, Number] as const];
  return [
    ...INTEGERS.map(({ type, check }) =>
      strict([type, INT4], type, (x, places = 0) => check(round(decimal.decimalOf(x), places).digits)),
    ),
    ...floats.map(([type, width, fit]) =>
      strict([type, INT4], type, (x, places = 0) =>
        Number.isFinite(x) ? fit(decimal.toFloat(round(parseDecimal(formatFloat(x, width)), places))) : x,
      ),
    ),
    strict([NUMERIC, INT4], NUMERIC, (x, places = 0) => round(x, places)),
  ].flatMap((overload) => withOptional(1, overload));
}

function logarithm(compute: (x: number) => number, bound = 0) {
  return strict([FLOAT8], FLOAT8, (x) => (x <= bound ? null : compute(x)));
}

function floatRemainder(a: number, b: number): number {
  if (b === 0) throw decimal.divisionByZero();
  return a % b;
}

function positiveRemainder(a: Exact, b: Exact): Exact {
  const rest = remainder(a, b);
  return rest < 0 ? addExact(rest, absolute(b)) : rest;
}

function shifts(int4: (x: number, count: number) => number, int8: (x: bigint, count: bigint) => bigint) {
  return [
    strict([INT4, INT4], INT4, int4),
    strict([INT8, INT4], INT8, (x, count) => toExact(BigInt.asIntN(64, int8(BigInt(x), BigInt(count & 63))))),
  ];
}

const UNSIGNED_MAX = 2n ** 64n - 1n;

/** Reads as many digits as it can, as an unsigned 64-bit number. A negative `to` shows the result with a sign. */
function convertBase(text: string, from: number, to: number): string | null {
  const trimmed = text.trim();
  if (trimmed === '' || [from, Math.abs(to)].some((base) => base < 2 || base > 36)) return null;
  const negative = trimmed.startsWith('-');
  let value = 0n;
  for (const character of trimmed.slice(Number(negative))) {
    const digit = Number.parseInt(character, from);
    if (Number.isNaN(digit) || value > UNSIGNED_MAX) break;
    value = value * BigInt(from) + BigInt(digit);
  }
  const bits = value > UNSIGNED_MAX ? UNSIGNED_MAX : negative ? -value : value;
  return (to < 0 ? BigInt.asIntN(64, bits) : BigInt.asUintN(64, bits)).toString(Math.abs(to)).toUpperCase();
}

export const lakehouseNumbers = lakehouseFamily(
  'Lakehouse numbers',
  'A name that PostgreSQL also has means this under `dialect = lakehouse`, and for a call that fits none of ' +
    "PostgreSQL's signatures. The examples of the Lakehouse chapters run under that dialect: see [dialects.md](dialects.md).",
  [
    declared(
      'round',
      'Rounds to a number of places, halves away from zero.',
      ['round(1250, -2)', '1300'],
      ...rounding(halfUp),
    ),
    declared(
      'bround',
      'Rounds to a number of places, halves to even.',
      ['bround(1250, -2)', '1200'],
      ...rounding(halfEven),
    ),
    declared(
      'ceil ceiling',
      'Rounds up to a number of places.',
      ['ceil(3.141, 2)', '3.15'],
      ...rounding(toward('ceiling')),
    ),
    declared('floor', 'Rounds down to a number of places.', ['floor(-3.141, 1)', '-3.2'], ...rounding(toward('floor'))),
    declared(
      'DIV',
      'The operator that divides and cuts toward zero.',
      ['-7 DIV 2', '-3'],
      strict([INT8, INT8], INT8, (a, b) => checkInt8(quotient(a, b)), { inline: '/' }),
      strict([NUMERIC, NUMERIC], INT8, (a, b) => checkInt8(decimal.divide(a, b, 0, 'truncate').digits)),
      strict([FLOAT8, FLOAT8], INT8, (a, b) => {
        const whole = Math.round((a - floatRemainder(a, b)) / b) + 0;
        return checkInt8(Number.isFinite(whole) ? toExact(BigInt(whole)) : whole);
      }),
    ),
    declared(
      '%',
      'Gives the remainder of floats.',
      ['7.5D % 2', '1.5'],
      strict([FLOAT8, FLOAT8], FLOAT8, floatRemainder),
    ),
    declared(
      'pmod',
      'Gives the remainder that is not negative.',
      ['pmod(-7, 4)', '1'],
      ...INTEGERS.map(({ type }) => strict([type, type], type, positiveRemainder)),
      strict([NUMERIC, NUMERIC], largestScale, (a, b) => {
        const rest = decimal.modulo(a, b);
        return rest.digits < 0 ? decimal.add(rest, decimal.abs(b)) : rest;
      }),
      strict([FLOAT8, FLOAT8], FLOAT8, (a, b) => {
        const rest = floatRemainder(a, b);
        return rest < 0 ? rest + Math.abs(b) : rest + 0;
      }),
    ),
    internal(
      'decimal_divide',
      'Divides to the scale of the result type.',
      strictAt([NUMERIC, NUMERIC], NUMERIC, ({ resultType }) => {
        const scale = resultType.kind === 'numeric' ? resultType.scale : undefined;
        return (a, b) => decimal.divide(a, b, scale);
      }),
    ),
    declared('ln', 'Gives the natural logarithm, or NULL where there is none.', ['ln(0)', null], logarithm(Math.log)),
    declared(
      'log',
      'As `ln`, or to the base that comes first.',
      ['log(e())', '1'],
      logarithm(Math.log),
      strict([FLOAT8, FLOAT8], FLOAT8, (base, x) =>
        base <= 0 || base === 1 || x <= 0 ? null : Math.log(x) / Math.log(base),
      ),
    ),
    declared('log2', 'Gives the logarithm to base 2.', ['log2(8)', '3'], logarithm(Math.log2)),
    declared('log10', 'Gives the logarithm to base 10.', ['log10(-1)', null], logarithm(Math.log10)),
    declared(
      'log1p',
      'Gives `ln(1 + x)`, precise for a small x.',
      ['log1p(1e-20)', '1e-20'],
      logarithm(Math.log1p, -1),
    ),
    declared(
      'expm1',
      'Gives `exp(x) - 1`, precise for a small x.',
      ['expm1(1e-20)', '1e-20'],
      strict([FLOAT8], FLOAT8, Math.expm1),
    ),
    declared(
      'hypot',
      'Gives the length of the hypotenuse.',
      ['hypot(3, 4)', '5'],
      strict([FLOAT8, FLOAT8], FLOAT8, Math.hypot),
    ),
    declared(
      'e',
      'Gives the base of natural logarithms.',
      ['e()', '2.718281828459045'],
      strict([], FLOAT8, () => Math.E),
    ),
    declared(
      'isnan',
      'Tells whether a value is NaN.',
      ["isnan(double('NaN'))", 't'],
      strict([FLOAT8], BOOL, Number.isNaN),
    ),
    declared('rand', 'As `random`.', ['rand() < 1', 't'], strict([], FLOAT8, Math.random, VOLATILE)),
    declared(
      'randn',
      'Draws from the standard normal distribution.',
      ['abs(randn()) < 10', 't'],
      strict(
        [],
        FLOAT8,
        () => Math.sqrt(-2 * Math.log(1 - Math.random())) * Math.cos(2 * Math.PI * Math.random()),
        VOLATILE,
      ),
    ),
    declared(
      'shiftleft',
      'Shifts left.',
      ['shiftleft(3, 2)', '12'],
      ...shifts(
        (x, n) => x << n,
        (x, n) => x << n,
      ),
    ),
    declared(
      'shiftright',
      'Shifts right, keeping the sign.',
      ['shiftright(-8, 1)', '-4'],
      ...shifts(
        (x, n) => x >> n,
        (x, n) => x >> n,
      ),
    ),
    declared(
      'shiftrightunsigned',
      'Shifts right, filling with zeros.',
      ['shiftrightunsigned(-8, 28)', '15'],
      ...shifts(
        (x, n) => (x >>> n) | 0,
        (x, n) => BigInt.asUintN(64, x) >> n,
      ),
    ),
    declared(
      'bit_count',
      'Counts the bits that are set among 64.',
      ['bit_count(11)', '3'],
      strict([INT8], INT4, (x) => BigInt.asUintN(64, BigInt(x)).toString(2).replaceAll('0', '').length),
    ),
    declared(
      'conv',
      'Rewrites a 64-bit number from one base in another, each from 2 to 36.',
      ["conv('ff', 16, 2)", '11111111'],
      strict([TEXT, INT4, INT4], TEXT, convertBase),
    ),
  ],
);
