import { rescale } from '../../../core/numeric/decimal.ts';
import { formatDecimal, parseDecimal } from '../../../core/numeric/decimal-text.ts';
import type { TextSettings } from '../../../core/types/codec.ts';
import { lakehouseText } from '../../../core/types/lakehouse-text.ts';
import type { SqlType } from '../../../core/types/sql-type.ts';
import { typeCategory } from '../../../core/types/type-info.ts';
import type { Decimal, Value } from '../../../core/values.ts';
import { checkTextLength, invalidParameter } from '../errors.ts';
import { lengthOf } from '../strings/code-points.ts';
import { characterOf, left } from '../strings/editing.ts';

export interface Argument {
  readonly value: Value;
  readonly type: SqlType;
  readonly settings: TextSettings;
}

const SPECIFIER = /%(?:([1-9]\d{0,2})\$)?([-+0, ]{0,5})(\d{1,6})?(?:\.(\d{1,3}))?(.?)/gs;
const RADIXES = new Map(Object.entries({ d: 10, x: 16, o: 8 }));

export function printf(template: string, args: readonly Argument[]): string {
  let [next, length] = [0, template.length];
  return template.replace(
    SPECIFIER,
    (written, index: string | undefined, flags: string, width = 0, places: string | undefined, letter: string) => {
      if (letter === '%' || letter === 'n') return letter === 'n' ? '\n' : '%';
      if (!/[sdxocbfe]/i.test(letter)) throw invalidParameter(`unrecognized format specifier "${written}"`);
      const argument = args.at(index === undefined ? next++ : Number(index) - 1);
      if (!argument) throw invalidParameter(`no argument for format specifier "${written}"`);
      const conversion = letter.toLowerCase();
      const plain = convert(argument, conversion, places === undefined ? undefined : Number(places));
      if (plain === null) throw invalidParameter(`format specifier "${written}" does not suit its argument`);
      const text = pad(/[dfe]/.test(conversion) ? decorate(plain, flags) : plain, flags, Number(width));
      length += text.length;
      checkTextLength(length);
      return conversion === letter ? text : text.toUpperCase();
    },
  );
}

/** Null when the conversion does not take such a value. */
function convert({ value, type, settings }: Argument, conversion: string, places: number | undefined): string | null {
  if (conversion === 'b') return String(value !== null && value !== false);
  if (value === null) return 'null';
  const text = lakehouseText(type, settings)(value);
  if (conversion === 's') return places === undefined ? text : left(text, places);
  if (typeCategory(type) !== 'N') return null;
  if (conversion === 'f' || conversion === 'e') {
    if (!/\d/.test(text)) return text;
    const write = conversion === 'f' ? fixed : scientific;
    return write(parseDecimal(text), places ?? 6);
  }
  if (!/^-?\d+$/.test(text)) return null;
  if (conversion === 'c') return characterOf(Number(text));
  const radix = RADIXES.get(conversion);
  return radix === 10 ? text : BigInt.asUintN(type.kind === 'int4' ? 32 : 64, BigInt(text)).toString(radix);
}

function fixed(value: Decimal, places: number): string {
  return formatDecimal(rescale(value, places));
}

function scientific({ digits, scale }: Decimal, places: number): string {
  const shift = String(digits).replace('-', '').length - 1;
  const carries = /^-?10/.test(fixed({ digits, scale: shift }, places));
  const exponent = digits === 0 ? 0 : shift - scale + Number(carries);
  const mantissa = fixed({ digits, scale: shift + Number(carries) }, places);
  return `${mantissa}e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
}

function decorate(number: string, flags: string): string {
  const grouped = flags.includes(',') ? number.replace(/\d+/, (whole) => BigInt(whole).toLocaleString('en')) : number;
  return /^\d/.test(grouped) ? (/[+ ]/.exec(flags)?.[0] ?? '') + grouped : grouped;
}

function pad(text: string, flags: string, width: number): string {
  const missing = Math.max(width - lengthOf(text), 0);
  if (flags.includes('-')) return text + ' '.repeat(missing);
  return flags.includes('0') ? text.replace(/^[-+ ]?/, `$&${'0'.repeat(missing)}`) : ' '.repeat(missing) + text;
}
