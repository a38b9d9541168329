/** `to_number`, which is lenient: each place of the template takes one character, and keeps it if it is a digit. */
import { notSupported } from '../../../core/errors.ts';
import { fitTo, multiply, rescale } from '../../../core/numeric/decimal.ts';
import { parseDecimal } from '../../../core/numeric/decimal-text.ts';
import type { Decimal } from '../../../core/values.ts';
import { keywordOf, type NumberTemplate } from './number-template.ts';

/** The scale that PostgreSQL gives to the power of ten by which `V` divides. */
const SHIFT_SCALE = 16;

export class NumberReader {
  readonly #characters: readonly string[];
  readonly #template: NumberTemplate;
  #position = 0;
  #sign = ' ';
  #whole = '';
  #fraction: string | null = null;

  constructor(text: string, template: NumberTemplate) {
    // No piece takes more than three characters.
    this.#characters = [...text.slice(0, 6 * template.pieces.length)];
    this.#template = template;
  }

  read(): Decimal {
    const { pieces, keywords, whole, shift } = this.#template;
    for (const keyword of ['RN', 'EEEE']) if (keywords.has(keyword)) throw notSupported(`"${keyword}" for input`);
    for (const piece of pieces) if (this.#next !== undefined) this.#piece(keywordOf(piece));
    const fraction = this.#fraction ?? '';
    const value = parseDecimal(this.#sign + this.#whole + (fraction === '' ? '' : `.${fraction}`));
    const fitted = fitTo(value, whole + shift + fraction.length, fraction.length);
    return shift === 0 ? fitted : multiply(fitted, rescale({ digits: 1, scale: shift }, SHIFT_SCALE));
  }

  get #next(): string | undefined {
    return this.#characters[this.#position];
  }

  get #hasDigits(): boolean {
    return this.#whole !== '' || Boolean(this.#fraction);
  }

  #piece(keyword: string | null): void {
    if (keyword === null) this.#position++;
    else if (keyword === '0' || keyword === '9' || keyword === '.') this.#place(keyword);
    else if (keyword === ',') this.#position += Number(this.#next === ',' && !this.#template.keywords.has('FM'));
    else if (keyword === 'L') this.#skipDecoration(1);
    else if (keyword === 'TH') this.#skipDecoration(this.#sign === '-' || this.#template.keywords.has('.') ? 0 : 2);
    else if (keyword === 'MI' || keyword === 'PL' || keyword === 'SG') {
      if (!this.#takeSign({ MI: '-', PL: '+', SG: '+-' }[keyword])) this.#skipDecoration(1);
    }
  }

  /** Never skips what could be part of the number. */
  #skipDecoration(count: number): void {
    for (let left = count; left > 0 && !/[\d.,+-]/.test(this.#next ?? '.'); left--) this.#position++;
  }

  #takeSign(signs: string): boolean {
    const next = this.#next;
    if (next === undefined || !signs.includes(next)) return false;
    this.#sign = next === '+' ? '+' : '-';
    this.#position++;
    return true;
  }

  #place(keyword: string): void {
    const { keywords } = this.#template;
    if (this.#next === ' ') this.#position++;
    if (keyword !== '.' && this.#sign === ' ' && !this.#hasDigits) this.#takeSign(keywords.has('PR') ? '+-<' : '+-');
    const taken = this.#take(this.#next ?? '');
    const maySign = this.#sign === ' ' && this.#hasDigits;
    if (!taken && maySign && ['MI', 'PL', 'SG'].some((sign) => keywords.has(sign)) && this.#takeSign('+-')) return;
    this.#position++;
    if (taken && maySign && keywords.has('S')) this.#takeSign('+-');
  }

  #take(character: string): boolean {
    if (character === '.' && this.#fraction === null && this.#template.keywords.has('.')) this.#fraction = '';
    else if (!/\d/.test(character)) return false;
    else if (this.#fraction === null) this.#whole += character;
    else if (this.#fraction.length < this.#template.places) this.#fraction += character;
    else return false;
    return true;
  }
}
