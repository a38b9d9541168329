/**
 * PostgreSQL changes case one character at a time, so `ß` has no capital and a final `Σ` is not special.
 * JavaScript's own methods agree with that on ASCII only.
 */
import { lengthOf } from './code-points.ts';
import { mapCharacters } from './text-builder.ts';

const BEYOND_ASCII = /[\u0080-\uffff]/;
const ALPHANUMERIC = /[\p{Alphabetic}\p{Nd}]/u;

function upperCharacter(character: string): string {
  const capital = character.toUpperCase();
  if (lengthOf(capital) === 1) return capital;
  // A Greek vowel with a subscript iota keeps the iota: its capital is eight or nine code points further on.
  const code = character.charCodeAt(0);
  if (code >= 0x1f80 && code <= 0x1faf) return String.fromCharCode(code | 8);
  return 'ᾳῃῳ'.includes(character) ? String.fromCharCode(code + 9) : character;
}

function lowerCharacter(character: string): string {
  return character === 'İ' ? 'i' : character.toLowerCase();
}

export function upper(text: string): string {
  return BEYOND_ASCII.test(text) ? mapCharacters(text, upperCharacter) : text.toUpperCase();
}

export function lower(text: string): string {
  return /[İΣ]/.test(text) ? mapCharacters(text, lowerCharacter) : text.toLowerCase();
}

export function initcap(text: string): string {
  let inWord = false;
  return mapCharacters(text, (character) => {
    const mapped = inWord ? lowerCharacter(character) : upperCharacter(character);
    inWord = ALPHANUMERIC.test(character);
    return mapped;
  });
}
