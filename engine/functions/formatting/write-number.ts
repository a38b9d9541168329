/** `to_char` of numbers, in the C locale. */
import { abs, decimalOf, isFiniteDecimal, multiply, rescale, toInteger } from '../../../core/numeric/decimal.ts';
import { formatDecimal, parseDecimal } from '../../../core/numeric/decimal-text.ts';
import { digitCount, powerOfTen } from '../../../core/numeric/exact.ts';
import { type FloatWidth, roundHalfEven, toSignificant } from '../../../core/numeric/float-text.ts';
import type { Decimal } from '../../../core/values.ts';
import { keywordOf, type NumberTemplate } from './number-template.ts';
import { inCaseOf, ordinalSuffix, romanNumeral } from './template.ts';

const ROMAN_WIDTH = 15;

export function writeDecimal(value: Decimal, template: NumberTemplate): string {
  if (template.keywords.has('EEEE')) return scientific(value, value.digits < 0, template);
  if (template.keywords.has('RN')) return roman(Number(toInteger(value)), template);
  const rounded = rescale(multiply(value, decimalOf(powerOfTen(template.shift))), template.places);
  return new NumberWriter(formatDecimal(abs(rounded)), rounded.digits < 0, template).write();
}

/** A float shows no more digits than it is sure of, and its ties round to even. */
export function writeFloat(value: number, width: FloatWidth, template: NumberTemplate): string {
  if (!Number.isFinite(value)) return writeDecimal(decimalOf(value), template);
  if (template.keywords.has('RN')) return roman(roundHalfEven(value), template);
  const negative = value < 0 || Object.is(value, -0);
  if (template.keywords.has('EEEE')) {
    return scientific(parseDecimal(toSignificant(value, Math.min(template.places + 1, 99))), negative, template);
  }
  const size = Math.abs(width.round(value * 10 ** template.shift));
  const places = Math.max(Math.min(template.places, width.digits - roundFloat(size, 0).length), 0);
  return new NumberWriter(roundFloat(size, places), negative, { ...template, places }).write();
}

function roundFloat(size: number, places: number): string {
  if (size === Infinity) return String(size);
  const exact = parseDecimal(size.toExponential(100));
  const down = rescale(exact, places, 'truncate');
  const isTie = formatDecimal(exact).replace(/0+$/, '') === `${formatDecimal(down)}${places === 0 ? '.' : ''}5`;
  return formatDecimal(isTie && BigInt(down.digits) % 2n === 0n ? down : rescale(exact, places));
}

function roman(value: number, { pieces, keywords }: NumberTemplate): string {
  const numeral = value >= 1 && value <= 3999 ? romanNumeral(value) : '#'.repeat(ROMAN_WIDTH);
  const padded = numeral.padStart(keywords.has('FM') ? 0 : ROMAN_WIDTH);
  return pieces
    .map((piece) =>
      keywordOf(piece) === 'RN' ? inCaseOf(piece.text, padded) : piece.kind === 'keyword' ? '' : piece.text,
    )
    .join('');
}

function scientific(value: Decimal, negative: boolean, { whole, places }: NumberTemplate): string {
  if (!isFiniteDecimal(value)) return ` ${'#'.repeat(whole)}.${'#'.repeat(places + 4)}`;
  const scale = digitCount(value.digits) - 1;
  const exponent = value.digits === 0 ? 0 : scale - value.scale;
  const mantissa = formatDecimal(abs(rescale({ digits: value.digits, scale }, places)));
  return `${negative ? '-' : ' '}${mantissa}e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
}

class NumberWriter {
  readonly #template: NumberTemplate;
  readonly #negative: boolean;
  /** What stands for a blank: nothing, under `FM`. */
  readonly #blank: string;
  /** A character for each digit place and the point. Places before the number's first digit have a space. */
  readonly #cells: string;
  /** The cells from here on are zeros that `FM` drops. */
  readonly #relevant: number;
  #place = 0;
  #signWritten: boolean;
  #inNumber = false;

  /** `digits` is the number without its sign, rounded to the template's places. */
  constructor(digits: string, negative: boolean, template: NumberTemplate) {
    const { keywords, places, lastZero } = template;
    const whole = template.whole + template.shift;
    const length = digits.split('.')[0].length;
    this.#template = template;
    this.#negative = negative;
    this.#blank = keywords.has('FM') ? '' : ' ';
    this.#cells = length > whole ? `${'#'.repeat(whole)}.${'#'.repeat(places)}` : ' '.repeat(whole - length) + digits;
    const trims = keywords.has('FM') && this.#cells.includes('.');
    this.#relevant = trims ? Math.max(this.#cells.replace(/0+$/, '').length, lastZero + 2) : Infinity;
    this.#signWritten = keywords.has('MI') || keywords.has('SG');
  }

  write(): string {
    return this.#template.pieces
      .map((piece) => (piece.kind === 'keyword' ? this.#keyword(keywordOf(piece), piece.text) : piece.text))
      .join('');
  }

  #keyword(keyword: string | null, written: string): string {
    switch (keyword) {
      case '0':
      case '9':
      case '.':
        return this.#cell();
      case ',':
        return this.#inNumber ? ',' : this.#blank;
      case 'L':
        return ' ';
      case 'MI':
        return this.#negative ? '-' : this.#blank;
      case 'PL':
        return this.#negative ? this.#blank : '+';
      case 'SG':
        return this.#sign;
      case 'TH':
        return this.#negative || this.#template.keywords.has('.') || !/\d$/.test(this.#cells)
          ? ''
          : inCaseOf(written, ordinalSuffix(this.#cells));
      default:
        return '';
    }
  }

  get #sign(): string {
    return this.#negative ? '-' : '+';
  }

  #cell(): string {
    const { keywords, whole, shift, places } = this.#template;
    const place = this.#place++;
    const shown = this.#shownAt(place);
    const opening = shown === null || this.#signWritten ? '' : this.#opening();
    if (shown !== null) this.#signWritten = true;
    if (shown !== null && shown !== '.') this.#inNumber = true;
    const isLast = place === whole + shift + places - (keywords.has('.') ? 0 : 1);
    return opening + (shown ?? this.#blank) + (isLast ? this.#closing() : '');
  }

  /** Null for a blank before the number. */
  #shownAt(place: number): string | null {
    const { firstZero, places } = this.#template;
    const cell = place < this.#relevant ? (this.#cells[place] ?? '') : '';
    if (cell === ' ') return firstZero >= 0 && place >= firstZero ? '0' : null;
    // The zero of 0.5 is left out, unless nothing else would show.
    const isLoneZero = cell === '0' && places > 0 && firstZero < 0 && this.#cells.slice(0, place).trim() === '';
    return isLoneZero && this.#relevant !== place + 2 ? null : cell;
  }

  #opening(): string {
    const { keywords, signLeads } = this.#template;
    if (keywords.has('S')) return signLeads ? this.#sign : '';
    if (!this.#negative) return this.#blank;
    return keywords.has('PR') ? '<' : '-';
  }

  #closing(): string {
    const { keywords, signLeads } = this.#template;
    if (keywords.has('PR')) return this.#negative ? '>' : this.#blank;
    return keywords.has('S') && !signLeads ? this.#sign : '';
  }
}
