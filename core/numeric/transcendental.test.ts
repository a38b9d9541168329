import { expect, test } from 'vitest';
import { formatDecimal, parseDecimal } from './decimal-text.ts';
import { exp, ln, log, power, sqrt } from './transcendental.ts';

const functions = { exp, ln, log, power, sqrt };
const call = (name, ...args) => formatDecimal(functions[name](...args.map((text) => parseDecimal(text))));

// The results are those of PostgreSQL 15.
test.each([
  ['sqrt', ['0.0002'], '0.01414213562373095'],
  ['sqrt', ['123456789012345678901234567890123456789'], '11111111061111110994'],
  ['ln', ['1.000000001'], '0.0000000009999999995000000'],
  ['ln', ['1e100'], '230.25850929940457'],
  ['exp', ['-30.5'], '0.00000000000005675685232632722'],
  ['exp', ['50'], '5184705528587072464087'],
  ['log', ['1.0001', '2'], '6931.818373413795'],
  ['log', ['10', '0.001'], '-3.0000000000000000'],
  ['power', ['1.000000001', '2000000000'], '7.3890560915415941'],
  ['power', ['-2', '-3'], '-0.1250000000000000'],
  ['power', ['0.5', '17'], '0.0000076293945313'],
  ['power', ['2', '0.5'], '1.4142135623730950'],
  ['power', ['-1', '3000000001'], '-1.0000000000000000'],
  ['power', ['0.5', '-Infinity'], 'Infinity'],
])('%s of %j', (name, args, result) => {
  expect(call(name, ...args)).toBe(result);
});

test('a result too large for the type is refused before it is computed', () => {
  expect(() => call('power', '10', '2000000000')).toThrow('value overflows numeric format');
  expect(() => call('power', '10', '1e20')).toThrow('value overflows numeric format');
  expect(() => call('exp', '6000')).toThrow('value overflows numeric format');
});

test('a series that would take too long is refused', () => {
  expect(() => call('log', `1.${'0'.repeat(9000)}1`, '2')).toThrow('more than 5000 digits');
});
