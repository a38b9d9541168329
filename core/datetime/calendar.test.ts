import { expect, test } from 'vitest';
import { DAYS_PER_CYCLE, toCivil, toDays, weekday } from './calendar.ts';

test('agrees with the calendar of Date over many cycles, before and after year 0', () => {
  for (let days = -17 * DAYS_PER_CYCLE; days < 20 * DAYS_PER_CYCLE; days += 997) {
    const date = new Date(days * 86_400_000);
    const civil = { year: date.getUTCFullYear(), month: date.getUTCMonth() + 1, day: date.getUTCDate() };
    expect([toCivil(days), toDays(civil.year, civil.month, civil.day), weekday(days)]).toEqual([
      civil,
      days,
      date.getUTCDay(),
    ]);
  }
});
