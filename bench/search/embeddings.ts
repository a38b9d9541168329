import { readFileSync } from 'node:fs';
import { Random } from '../../compat-tests/rig/random.ts';

export interface Embeddings {
  readonly description: string;
  readonly vectors: readonly Float32Array[];
  /** None of these is among `vectors`. */
  readonly queries: readonly Float32Array[];
}

/** GloVe's commonest words, with the queries held out evenly among them. Past its size, each is a blend of two words. */
export function loadEmbeddings(file: string, count: number, queryCount: number): Embeddings {
  const glove: { dimensions: number; words: string[]; vectors: object } = JSON.parse(readFileSync(file, 'utf8'));
  const byWord = new Map<string, number[]>(Object.entries(glove.vectors));
  const words = glove.words
    .slice(0, count + queryCount)
    .map((word) => Float32Array.from(byWord.get(word)?.slice(0, glove.dimensions) ?? []))
    .filter((vector) => vector.length === glove.dimensions);
  const spacing = Math.floor(words.length / queryCount);
  const isQuery = (index: number) => index % spacing === spacing - 1 && index < spacing * queryCount;
  const real = words.filter((_, index) => !isQuery(index));
  const random = new Random('blends');
  const blends = Array.from({ length: count - real.length }, () => {
    const other = random.pick(real);
    return random.pick(real).map((element, at) => (element + other[at]) / 2);
  });
  return {
    description: `${real.length} GloVe vectors of ${glove.dimensions} dimensions${blends.length > 0 ? ` and ${blends.length} blends of two` : ''}`,
    vectors: [...real, ...blends],
    queries: words.filter((_, index) => isQuery(index)),
  };
}
