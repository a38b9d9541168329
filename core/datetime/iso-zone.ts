const OFFSET = /^(?:UTC|GMT|UT)?([+-])(\d\d?)(?::?(\d\d))?$/i;

/** The Lakehouse dialect counts an offset such as `UTC+08` eastward, where POSIX and PostgreSQL count it westward. */
export function fromIsoZone(name: string): string {
  const match = OFFSET.exec(name);
  if (!match) return name === 'Z' ? 'UTC' : name;
  const [, sign, hours, minutes = '00'] = match;
  const offset = hours.padStart(2, '0') + (minutes === '00' ? '' : `:${minutes}`);
  return `<${sign}${offset}>${sign === '+' ? '-' : '+'}${offset}`;
}
