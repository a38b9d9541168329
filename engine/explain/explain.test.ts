import { expect, test } from 'vitest';
import { planOf } from '../optimizer/testing/library.ts';
import { explain } from './explain.ts';

const plan = planOf("SELECT town_id FROM towns WHERE town = 'King''s Lynn'").input;
const profile = new Map([
  [plan, { rows: 2, milliseconds: 0.12345 }],
  [plan.input, { rows: 50 }],
]);

test('prints a line for each operator, with its figures', () => {
  expect(explain(plan, profile, 'text', { executionTime: 1.5 })).toEqual([
    "PhysicalFilter(town = 'King''s Lynn')  (rows=1, actual rows=2, time=0.123 ms)",
    "  PhysicalTableScan(towns, columns=[town_id, town], bounds=[town = 'King''s Lynn'])  (rows=50, actual rows=50)",
    'Execution Time: 1.5 ms',
  ]);
});

test('leaves out estimates and times when asked', () => {
  const [line] = explain(plan, profile, 'text', { costs: false, timing: false });
  expect(line).toBe("PhysicalFilter(town = 'King''s Lynn')  (actual rows=2)");
});

test('prints one JSON document', () => {
  const scan = { 'Node Type': 'PhysicalTableScan', Subject: 'towns', Columns: ['town_id', 'town'], 'Plan Rows': 50 };
  expect(explain(plan, profile, 'json').map((row) => JSON.parse(row))).toMatchObject([
    [{ Plan: { 'Node Type': 'PhysicalFilter', 'Plan Rows': 1, 'Actual Rows': 2, Plans: [scan] } }],
  ]);
});

test('tells apart columns of one name', () => {
  const [line] = explain(planOf('SELECT FROM towns a JOIN towns b ON a.town_id = b.town_id'), null, 'text');
  expect(line).toContain('keys=[town_id = town_id#2]');
});
