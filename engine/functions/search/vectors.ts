import { SqlError } from '../../../core/errors.ts';
import { SqlState } from '../../../core/sql-state.ts';
import { checkVector, fitVector } from '../../../core/types/scalars/vector.ts';
import { FLOAT8, INT2, INT4, type SqlType, sameType, TEXT, TINYINT, VECTOR } from '../../../core/types/sql-type.ts';
import {
  DISTANCES,
  type Distance,
  dot,
  l1,
  type Metric,
  norm,
  requireSameLength,
} from '../../../index/vector/distances.ts';
import type { CallSite, Family, FunctionDeclaration, ScalarOverload } from '../declaration.ts';
import { aggregate, nullableAt, strict, strictAt, variadic } from '../define.ts';
import { outOfRange } from '../errors.ts';

/** The functions and operators that a vector index can order by. */
export const METRIC_OF: ReadonlyMap<string, Metric> = new Map([
  ['l2_distance', 'l2'],
  ['<->', 'l2'],
  ['cosine_distance', 'cosine'],
  ['<=>', 'cosine'],
  ['<#>', 'negativeDot'],
  ['hamming_distance', 'hamming'],
  ['jaccard_distance', 'jaccard'],
]);

const BYTES = { kind: 'vector', element: 'tinyint' } as const;

type VectorType = SqlType & { readonly kind: 'vector' };

function measure(name: string, summary: string, distance: Distance, result: string): FunctionDeclaration {
  const [a, b] = ["'[3,0]'::vector", "'[3,4]'"];
  const sql = /^\w/.test(name) ? `${name}(${a}, ${b})` : `${a} ${name} ${b}`;
  return { name, summary, examples: [{ sql, result }], overloads: [strict([VECTOR, VECTOR], FLOAT8, distance)] };
}

function finite(vector: Float32Array): Float32Array {
  if (vector.every(Number.isFinite)) return vector;
  throw outOfRange('value out of range: overflow');
}

function elementwise(name: string, combine: (a: number, b: number) => number, result: string): FunctionDeclaration {
  const kernel = (a: Float32Array, b: Float32Array) => {
    requireSameLength(a, b);
    return finite(a.map((element, at) => combine(element, b[at])));
  };
  return {
    name,
    summary: 'Element by element.',
    examples: [{ sql: `vector(1, 2) ${name} vector(3, 4)`, result }],
    overloads: [strict([VECTOR, VECTOR], VECTOR, kernel)],
  };
}

function likeFirst([type]: readonly SqlType[]): VectorType {
  return type.kind === 'vector' ? type : VECTOR;
}

/** Makes a result one of the call's type, so a vector of integers stays one. */
function fitter({ resultType }: CallSite): (vector: Float32Array) => Float32Array {
  const type = likeFirst([resultType]);
  return (vector) => fitVector(finite(vector), type);
}

function constructorOf(param: SqlType, elementOf: (args: readonly SqlType[]) => VectorType['element']): ScalarOverload {
  const returns = (args: readonly SqlType[]): VectorType => ({
    kind: 'vector',
    dimensions: args.length,
    element: elementOf(args),
  });
  return nullableAt([variadic(param)], returns, (site) => {
    const type = likeFirst([site.resultType]);
    return (...elements) => {
      if (elements.includes(null)) throw new SqlError(SqlState.NullValueNotAllowed, 'vector must not contain nulls');
      return fitVector(checkVector(Float32Array.from(elements, Number)), type);
    };
  });
}

function quantize(vector: Float32Array): Float32Array {
  const bytes = new Int8Array(Math.ceil(vector.length / 8));
  for (const [at, element] of vector.entries()) if (element > 0) bytes[at >> 3] |= 128 >> (at & 7);
  return Float32Array.from(bytes);
}

function printBits(vector: Float32Array): string {
  return Array.from(fitVector(vector, BYTES), (byte) => (byte & 255).toString(2).padStart(8, '0')).join('');
}

function subvector(vector: Float32Array, start: number, count: number): Float32Array {
  return checkVector(vector.slice(Math.max(start - 1, 0), Math.max(start - 1 + count, 0)));
}

function total(finish: (sum: number, count: number) => number) {
  return aggregate([VECTOR], VECTOR, () => () => {
    let first: Float32Array | null = null;
    let sums = new Float64Array(0);
    let count = 0;
    return {
      add(vector) {
        if (first === null) [first, sums] = [vector, new Float64Array(vector.length)];
        requireSameLength(first, vector);
        for (let at = 0; at < vector.length; at++) sums[at] += vector[at];
        count++;
      },
      result: () => first && finite(Float32Array.from(sums, (sum) => finish(sum, count))),
    };
  });
}

export const vectorFunctions: Family = {
  title: 'Vectors',
  notes: 'The named functions also take arrays of numbers. [search.md](search.md) describes the vector index.',
  functions: [
    {
      name: 'vector',
      summary: 'Makes a vector, whose elements are integers if all the arguments are.',
      examples: [{ sql: 'vector(1.5, 2, 3)', result: '[1.5,2,3]' }],
      overloads: [
        constructorOf(INT2, (args) => (args.every((type) => sameType(type, TINYINT)) ? 'tinyint' : 'int')),
        constructorOf(INT4, () => 'int'),
        constructorOf(FLOAT8, () => undefined),
      ],
    },
    measure('l2_distance', 'The Euclidean distance.', DISTANCES.l2, '4'),
    measure('<->', '`l2_distance`.', DISTANCES.l2, '4'),
    measure('cosine_distance', '1 minus the cosine of the angle. NULL for a vector of zeros.', DISTANCES.cosine, '0.4'),
    measure('<=>', '`cosine_distance`.', DISTANCES.cosine, '0.4'),
    { ...measure('dot_product', 'The sum of the products.', dot, '9'), aliases: ['inner_product'] },
    measure('<#>', 'The negative of `dot_product`, so that the nearest comes first.', DISTANCES.negativeDot, '-9'),
    measure('l1_distance', 'The sum of the differences.', l1, '4'),
    measure('<+>', '`l1_distance`.', l1, '4'),
    measure('hamming_distance', 'How many elements differ.', DISTANCES.hamming, '1'),
    measure('jaccard_distance', '1 minus the share of non-zero places that both have.', DISTANCES.jaccard, '0.5'),
    {
      name: 'l2_norm',
      aliases: ['vector_norm'],
      summary: 'The Euclidean length.',
      examples: [{ sql: 'l2_norm(vector(3, 4))', result: '5' }],
      overloads: [strict([VECTOR], FLOAT8, norm)],
    },
    {
      name: 'l2_normalize',
      summary: 'The vector of length 1 in the same direction. Integer elements are cut to integers.',
      examples: [{ sql: 'l2_normalize(vector(3.0, 4.0))', result: '[0.6,0.8]' }],
      overloads: [
        strictAt([VECTOR], likeFirst, ({ argTypes }) => (vector) => {
          const length = norm(vector) || 1;
          const unit = vector.map((element) => element / length);
          return likeFirst(argTypes).element ? unit.map((element) => Math.trunc(element) + 0) : unit;
        }),
      ],
    },
    {
      name: 'vector_dims',
      summary: 'The number of elements.',
      examples: [{ sql: 'vector_dims(vector(3, 4))', result: '2' }],
      overloads: [strict([VECTOR], INT4, (vector) => vector.length)],
    },
    {
      name: 'subvector',
      summary: 'So many elements, from a place that counts from 1.',
      examples: [{ sql: 'subvector(vector(1, 2, 3, 4), 2, 2)', result: '[2,3]' }],
      overloads: [strict([VECTOR, INT4, INT4], VECTOR, subvector)],
    },
    {
      name: 'vector_add_scalar',
      summary: 'Adds an integer to each element.',
      examples: [{ sql: 'vector_add_scalar(vector(1, 2), 10)', result: '[11,12]' }],
      overloads: [
        strictAt([VECTOR, INT4], likeFirst, (site) => {
          const fit = fitter(site);
          return (vector, amount) => fit(vector.map((element) => element + amount));
        }),
      ],
    },
    {
      name: 'binary_quantize',
      summary: 'A bit for each element, set if it is positive, packed into `TINYINT` elements from the high bit down.',
      examples: [{ sql: 'binary_quantize(vector(-1, 2, 0, 3))', result: '[80]' }],
      overloads: [strict([VECTOR], bytesFor, quantize)],
    },
    {
      name: 'print_vector_bits',
      summary: 'The eight bits of each `TINYINT` element.',
      examples: [{ sql: 'print_vector_bits(vector(80, -1))', result: '0101000011111111' }],
      overloads: [strict([VECTOR], TEXT, printBits)],
    },
    elementwise('+', (a, b) => a + b, '[4,6]'),
    elementwise('-', (a, b) => a - b, '[-2,-2]'),
    elementwise('*', (a, b) => a * b, '[3,8]'),
    {
      name: '||',
      summary: 'The elements of one vector, then those of the other.',
      examples: [{ sql: 'vector(1, 2) || vector(3)', result: '[1,2,3]' }],
      overloads: [strict([VECTOR, VECTOR], VECTOR, (a, b) => checkVector(Float32Array.from([...a, ...b])))],
    },
    {
      name: 'sum',
      summary: 'An aggregate: the sum of each element.',
      examples: [{ sql: 'sum(v) FROM (VALUES (vector(1, 2)), (vector(2, 4))) AS t (v)', result: '[3,6]' }],
      overloads: [total((sum) => sum)],
    },
    {
      name: 'avg',
      summary: 'An aggregate: the mean of each element.',
      examples: [{ sql: 'avg(v) FROM (VALUES (vector(1, 2)), (vector(2, 4))) AS t (v)', result: '[1.5,3]' }],
      overloads: [total((sum, count) => sum / count)],
    },
  ],
};

function bytesFor(argTypes: readonly SqlType[]): VectorType {
  const { dimensions } = likeFirst(argTypes);
  return dimensions === undefined ? VECTOR : { ...BYTES, dimensions: Math.ceil(dimensions / 8) };
}
