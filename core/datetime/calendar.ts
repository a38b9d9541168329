/** The Gregorian calendar, extended to all time. Days count from 1970-01-01, and year 0 is 1 BC. */

export interface CivilDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

/** The Julian day number of day 0. */
export const JULIAN_EPOCH = 2_440_588;
/** The calendar repeats every 400 years, weekdays included. */
export const DAYS_PER_CYCLE = 146_097;

export const MONTH_NAMES =
  'January February March April May June July August September October November December'.split(' ');
export const WEEKDAY_NAMES = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

/** Days from 0000-03-01 to day 0. A year that starts in March has its leap day last, which makes the sums regular. */
const MARCH_EPOCH = 719_468;

export function floorModulo(value: number, divisor: number): number {
  return value - Math.floor(value / divisor) * divisor;
}

function daysBeforeMarchYear(year: number): number {
  return 365 * year + Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400);
}

export function toDays(year: number, month: number, day: number): number {
  const sinceMarch = month > 2 ? month - 3 : month + 9;
  const dayOfYear = Math.floor((153 * sinceMarch + 2) / 5) + day - 1;
  return daysBeforeMarchYear(month > 2 ? year : year - 1) + dayOfYear - MARCH_EPOCH;
}

export function toCivil(days: number): CivilDate {
  const cycle = Math.floor((days + MARCH_EPOCH) / DAYS_PER_CYCLE);
  const dayOfCycle = (days + MARCH_EPOCH - cycle * DAYS_PER_CYCLE) | 0;
  const leapDays = ((dayOfCycle / 1460) | 0) - ((dayOfCycle / 36_524) | 0) + ((dayOfCycle / 146_096) | 0);
  const yearOfCycle = ((dayOfCycle - leapDays) / 365) | 0;
  const dayOfYear = dayOfCycle - (365 * yearOfCycle + (yearOfCycle >> 2) - ((yearOfCycle / 100) | 0));
  const sinceMarch = ((5 * dayOfYear + 2) / 153) | 0;
  return {
    year: cycle * 400 + yearOfCycle + (sinceMarch < 10 ? 0 : 1),
    month: sinceMarch < 10 ? sinceMarch + 3 : sinceMarch - 9,
    day: dayOfYear - (((153 * sinceMarch + 2) / 5) | 0) + 1,
  };
}

export function daysInMonth(year: number, month: number): number {
  if (month === 2) return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
  return month === 4 || month === 6 || month === 9 || month === 11 ? 30 : 31;
}

export function isValidDate(year: number, month: number, day: number): boolean {
  return month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
}

/** A day past the end of the new month becomes its last. */
export function addMonths(days: number, months: number): number {
  const start = toCivil(days);
  const total = start.year * 12 + start.month - 1 + months;
  const year = Math.floor(total / 12);
  const month = total - year * 12 + 1;
  return toDays(year, month, Math.min(start.day, daysInMonth(year, month)));
}

/** Sunday is 0. */
export function weekday(days: number): number {
  return floorModulo(days + 4, 7);
}

/** Monday is 1, and Sunday 7. */
export function isoWeekday(days: number): number {
  return weekday(days) || 7;
}

export function dayOfYear(days: number): number {
  return days - toDays(toCivil(days).year, 1, 1) + 1;
}

export function mondayOf(days: number): number {
  return days - isoWeekday(days) + 1;
}

/** A week belongs to the year of its Thursday. */
export function isoYear(days: number): number {
  return toCivil(mondayOf(days) + 3).year;
}

export function isoWeek(days: number): number {
  return Math.ceil(dayOfYear(mondayOf(days) + 3) / 7);
}

/** The Monday of week 1. */
export function isoYearStart(year: number): number {
  return mondayOf(toDays(year, 1, 4));
}

/** The year as people count it, where -1 is 1 BC and there is no 0. */
export function signedYear(year: number): number {
  return year > 0 ? year : year - 1;
}
