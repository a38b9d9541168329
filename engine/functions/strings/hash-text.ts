const BLOCK_BYTES = 12;
const INITIAL = 0x9e37_79b9 + 3_923_095;
const MIX_ROTATIONS = [4, 6, 8, 16, 19, 4];
const FINAL_ROTATIONS = [14, 11, 25, 16, 4, 14, 24];

const rotate = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

/** Bob Jenkins' lookup3 as PostgreSQL varies it, so that keys derived from text are the same on both servers. */
export function hashText(text: string): number {
  const length = Buffer.byteLength(text);
  const whole = length - (length % BLOCK_BYTES);
  const bytes = Buffer.alloc(whole + BLOCK_BYTES);
  bytes.write(text);
  const state = new Int32Array(3).fill(INITIAL + length);
  for (let start = 0; start < whole; start += BLOCK_BYTES) {
    for (let word = 0; word < 3; word++) state[word] += bytes.readInt32LE(start + 4 * word);
    for (let step = 0; step < MIX_ROTATIONS.length; step++) {
      const own = step % 3;
      const previous = (step + 2) % 3;
      state[own] = (state[own] - state[previous]) ^ rotate(state[previous], MIX_ROTATIONS[step]);
      state[previous] += state[(step + 1) % 3];
    }
  }
  state[0] += bytes.readInt32LE(whole);
  state[1] += bytes.readInt32LE(whole + 4);
  state[2] += bytes.readInt32LE(whole + 8) << 8;
  for (let step = 0; step < FINAL_ROTATIONS.length; step++) {
    const own = (step + 2) % 3;
    const previous = state[(step + 1) % 3];
    state[own] = (state[own] ^ previous) - rotate(previous, FINAL_ROTATIONS[step]);
  }
  return state[2];
}
