import { FLOAT8 } from '../../../core/types/sql-type.ts';
import type { Family, FunctionDeclaration } from '../declaration.ts';
import { strict } from '../define.ts';
import { outOfRange } from '../errors.ts';
import { float8 } from './floats.ts';

const RADIANS_PER_DEGREE = Math.PI / 180;

function unary(
  name: string,
  what: string,
  compute: (x: number) => number,
  at: string,
  result: string,
): FunctionDeclaration {
  const withinDomain = (x: number): number => {
    const y = compute(x);
    if (Number.isNaN(y) && !Number.isNaN(x)) throw outOfRange('input is out of range');
    return y;
  };
  return {
    name,
    summary: `Gives the ${what}.`,
    examples: [{ sql: `${name}(${at})`, result }],
    overloads: [strict([FLOAT8], FLOAT8, withinDomain)],
  };
}

/** The functions in degrees are scaled from known points, so that 30, 45, 60 and 90 degrees come out exactly. */
function firstQuadrantSine(degrees: number): number {
  if (degrees <= 30) return Math.sin(degrees * RADIANS_PER_DEGREE) / Math.sin(30 * RADIANS_PER_DEGREE) / 2;
  return 1 - (1 - Math.cos((90 - degrees) * RADIANS_PER_DEGREE)) / (1 - Math.cos(60 * RADIANS_PER_DEGREE)) / 2;
}

function sind(degrees: number): number {
  const turn = degrees % 360;
  if (turn < 0) return -sind(-turn);
  if (turn > 180) return -sind(360 - turn);
  return firstQuadrantSine(turn > 90 ? 180 - turn : turn);
}

function cosd(degrees: number): number {
  const turn = Math.abs(degrees % 360);
  return sind(90 - (turn > 180 ? 360 - turn : turn));
}

function asind(x: number): number {
  if (x < 0) return -asind(-x);
  return x <= 0.5 ? (Math.asin(x) / Math.asin(0.5)) * 30 : 90 - (Math.acos(x) / Math.acos(0.5)) * 60;
}

function acosd(x: number): number {
  return x > 0.5 ? (Math.acos(x) / Math.acos(0.5)) * 60 : 90 - asind(x);
}

function inDegrees(radians: number): number {
  return (radians / Math.atan(1)) * 45;
}

export const trigonometry: Family = {
  title: 'Trigonometry',
  notes: "A result may differ from PostgreSQL's in its last binary digit, as the two use different maths libraries.",
  functions: [
    {
      name: 'pi',
      summary: 'Gives π.',
      examples: [{ sql: 'pi()', result: '3.141592653589793' }],
      overloads: [strict([], FLOAT8, () => Math.PI)],
    },
    unary('degrees', 'degrees in an angle of radians', (x) => float8.divide(x, RADIANS_PER_DEGREE), 'pi()', '180'),
    unary(
      'radians',
      'radians in an angle of degrees',
      (x) => float8.multiply(x, RADIANS_PER_DEGREE),
      '180',
      '3.141592653589793',
    ),
    unary('sin', 'sine', Math.sin, 'pi() / 2', '1'),
    unary('cos', 'cosine', Math.cos, 'pi()', '-1'),
    unary('tan', 'tangent', Math.tan, '0', '0'),
    unary('cot', 'cotangent', (x) => 1 / Math.tan(x), '0', 'Infinity'),
    unary('asin', 'inverse sine', Math.asin, '1', '1.5707963267948966'),
    unary('acos', 'inverse cosine', Math.acos, '1', '0'),
    unary('atan', 'inverse tangent', Math.atan, '1', '0.7853981633974483'),
    {
      name: 'atan2',
      summary: 'Gives the angle of the point with coordinates y and x, in that order.',
      examples: [{ sql: 'atan2(0, -1)', result: '3.141592653589793' }],
      overloads: [strict([FLOAT8, FLOAT8], FLOAT8, Math.atan2)],
    },
    unary('sind', 'sine of an angle in degrees', sind, '30', '0.5'),
    unary('cosd', 'cosine of an angle in degrees', cosd, '60', '0.5'),
    unary('tand', 'tangent of an angle in degrees', (x) => sind(x) / cosd(x) + 0, '45', '1'),
    unary('cotd', 'cotangent of an angle in degrees', (x) => cosd(x) / sind(x) + 0, '45', '1'),
    unary('asind', 'inverse sine in degrees', asind, '0.5', '30'),
    unary('acosd', 'inverse cosine in degrees', acosd, '0.5', '60'),
    unary('atand', 'inverse tangent in degrees', (x) => inDegrees(Math.atan(x)), '1', '45'),
    {
      name: 'atan2d',
      summary: 'As `atan2`, in degrees.',
      examples: [{ sql: 'atan2d(1, 0)', result: '90' }],
      overloads: [strict([FLOAT8, FLOAT8], FLOAT8, (y, x) => inDegrees(Math.atan2(y, x)))],
    },
    unary('sinh', 'hyperbolic sine', Math.sinh, '0', '0'),
    unary('cosh', 'hyperbolic cosine', Math.cosh, '0', '1'),
    unary('tanh', 'hyperbolic tangent', Math.tanh, '100', '1'),
    unary('asinh', 'inverse hyperbolic sine', Math.asinh, '0', '0'),
    unary('acosh', 'inverse hyperbolic cosine', Math.acosh, '1', '0'),
    unary('atanh', 'inverse hyperbolic tangent', Math.atanh, '1', 'Infinity'),
  ],
};
