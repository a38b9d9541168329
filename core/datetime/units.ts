const SPELLINGS = {
  microsecond: 'us usec usecs usecond useconds microsecon',
  millisecond: 'ms msec msecs msecond mseconds millisecon',
  second: 's sec secs second seconds',
  minute: 'm min mins minute minutes',
  hour: 'h hr hrs hour hours',
  day: 'd day days',
  week: 'w week weeks',
  month: 'mon mons month months',
  quarter: 'qtr quarter',
  year: 'y yr yrs year years',
  decade: 'dec decs decade decades',
  century: 'c cent century centuries',
  millennium: 'mil mils millennia millennium',
} as const;

/** What intervals are written in, and what times are truncated to. */
export type Unit = keyof typeof SPELLINGS;

/** PostgreSQL looks no further into a word. */
const SIGNIFICANT_LETTERS = 10;

const UNITS = new Map(
  Object.entries(SPELLINGS).flatMap(([unit, spellings]) => spellings.split(' ').map((word) => [word, unit as Unit])),
);

/** For a word in lower case. */
export function unitNamed(word: string): Unit | undefined {
  return UNITS.get(word.slice(0, SIGNIFICANT_LETTERS));
}
