import type { SqlType } from '../../../core/types/sql-type.ts';
import { typeName } from '../../../core/types/type-info.ts';
import type { Metric } from '../../../index/vector/distances.ts';
import type { GraphShape } from '../../../index/vector/space.ts';
import type { Properties } from '../../catalog/definitions.ts';
import { invalidParameter } from '../../functions/errors.ts';
import { cannotIndex, PropertyReader } from '../properties.ts';

/** The values of `distance.function`. */
const METRICS = {
  l2_distance: 'l2',
  cosine_distance: 'cosine',
  negative_dot_product: 'negativeDot',
  hamming_distance: 'hamming',
  jaccard_distance: 'jaccard',
} as const satisfies Record<string, Metric>;

export type DistanceFunction = keyof typeof METRICS;

/** What a vector index's properties ask for, on a column of `type`. Throws if they make no sense. */
export function graphShapeOf(properties: Properties, type: SqlType): GraphShape {
  if (type.kind !== 'vector' || type.dimensions === undefined) {
    throw cannotIndex('a vector index', typeName(type), 'Declare the column with its dimensions, as in VECTOR(384).');
  }
  const reader = new PropertyReader(properties);
  const shape: GraphShape = {
    dimensions: type.dimensions,
    metric:
      METRICS[reader.choice('distance.function', Object.keys(METRICS) as DistanceFunction[]) ?? 'cosine_distance'],
    scalar: reader.choice('scalar.type', ['f32', 'f16', 'i8', 'b1']) ?? 'f32',
    asBits: reader.choice('conversion.rule', ['default', 'as_bits']) === 'as_bits',
    neighbours: reader.integer('m', 2, 1000) ?? 16,
    buildWidth: reader.integer('ef.construction', 4, 5000) ?? 128,
  };
  readHints(reader);
  reader.finish();
  if (shape.asBits && (type.element !== 'tinyint' || shape.scalar !== 'b1')) {
    throw invalidParameter('conversion rule "as_bits" needs a vector of TINYINT and the scalar type "b1"');
  }
  return shape;
}

/** These would only trade speed for space on disk. */
function readHints(reader: PropertyReader): void {
  reader.flag('reuse.vector.column');
  reader.choice('compress.codec', ['uncompressed', 'zstd', 'lz4']);
  reader.choice('compress.level', ['fastest', 'default', 'best']);
  reader.flag('compress.byte.stream.split');
  reader.integer('compress.block.size', 2 ** 20, 2 ** 31 - 1);
}
