/**
 * A Bloom filter of 32-bit words, with the count of its blocks in front. A value sets one bit in each word of one block,
 * so a test reads 32 bytes.
 */
import { mix } from '../../storage/hash.ts';

const BLOCK_WORDS = 8;
/** About one value in a thousand that is absent then seems to be there. */
const BITS_PER_VALUE = 16;

function bitOf(hash: number, word: number): number {
  return 1 << (mix(hash + Math.imul(word + 1, 0x9e3779b9)) & 31);
}

function firstWord(hash: number, blocks: number): number {
  return 1 + ((hash >>> 0) % blocks) * BLOCK_WORDS;
}

export function buildBloomFilter(hashes: ReadonlySet<number>): Uint8Array {
  const blocks = Math.max(1, Math.ceil((hashes.size * BITS_PER_VALUE) / (32 * BLOCK_WORDS)));
  const words = new Int32Array(1 + blocks * BLOCK_WORDS);
  words[0] = blocks;
  for (const hash of hashes) {
    const first = firstWord(hash, blocks);
    for (let word = 0; word < BLOCK_WORDS; word++) words[first + word] |= bitOf(hash, word);
  }
  return new Uint8Array(words.buffer);
}

export function mayContain(filter: { int32(offset: number): number }, hash: number): boolean {
  const first = firstWord(hash, filter.int32(0));
  for (let word = 0; word < BLOCK_WORDS; word++) {
    if ((filter.int32(4 * (first + word)) & bitOf(hash, word)) === 0) return false;
  }
  return true;
}

/** Hashes every run of `size` characters. Text that holds another has all of the other's hashes. */
export function addGrams(text: string, size: number, hashes: Set<number>): void {
  const characters = Array.from(text, (character) => character.codePointAt(0) ?? 0);
  for (let start = 0; start + size <= characters.length; start++) {
    let hash = 0;
    for (let at = start; at < start + size; at++) hash = mix(hash + characters[at] + 1);
    hashes.add(hash);
  }
}
