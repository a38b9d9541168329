import { notSupported } from '../../../core/errors.ts';
import type { Properties } from '../../catalog/definitions.ts';
import { LIFECYCLE, LIFECYCLE_DROPS, VALUE_LIMITS } from '../../catalog/table-properties.ts';
import { invalidParameter } from '../../functions/errors.ts';
import { INGEST_ONLY } from '../../ingestion/ingest-only.ts';
import type * as Ast from '../../parser/ast.ts';

/** Properties that promise a behaviour which tables do not have, each with the value that asks for nothing. */
const UNHONOURED = new Map([
  ['data_retention_days', '0'],
  ['change_tracking', 'false'],
]);

/** Any other property is the user's own note, and is kept as it was given. */
export function withProperties(properties: Properties, options: readonly Ast.Option[]): Properties {
  for (const { name, value, position } of options) {
    if (UNHONOURED.has(name) && UNHONOURED.get(name) !== value)
      throw notSupported(`table property "${name}"`, { position });
    if (name === LIFECYCLE && !/^(-1|[1-9]\d{0,8})$/.test(value ?? '')) {
      throw invalidParameter(`table property "${name}" must be a positive number of days, or -1`).with({ position });
    }
    if (VALUE_LIMITS.has(name) && !/^[1-9]\d{0,14}$/.test(value ?? '')) {
      throw invalidParameter(`table property "${name}" must be a positive number of bytes`).with({ position });
    }
    if ((name === INGEST_ONLY || name === LIFECYCLE_DROPS) && value !== 'true' && value !== 'false') {
      throw invalidParameter(`table property "${name}" must be 'true' or 'false'`).with({ position });
    }
  }
  return withOptions(properties, options);
}

const HINTS = /^(fillfactor|parallel_workers|deduplicate_items|vacuum_\w+|(toast\.)?autovacuum_\w+)$/;

/** PostgreSQL's storage parameters. They tune machinery that is not here, and cannot change a result. */
export function withStorageParameters(
  parameters: Properties | undefined,
  options: readonly Ast.Option[],
): Properties | undefined {
  for (const { name, value } of options) {
    if (!HINTS.test(name)) throw invalidParameter(`unrecognized parameter "${name}"`);
    if (name === 'fillfactor' && !(Number(value) >= 10 && Number(value) <= 100)) {
      throw invalidParameter(`value ${value} out of bounds for option "fillfactor"`).with({
        detail: 'Valid values are between "10" and "100".',
      });
    }
  }
  return options.length === 0 ? parameters : withOptions(parameters ?? [], options);
}

export function withoutOptions(properties: Properties, options: readonly Ast.Option[]): Properties {
  return properties.filter(([key]) => !options.some(({ name }) => name === key));
}

export function withOptions(properties: Properties, options: readonly Ast.Option[]): Properties {
  return [...new Map([...properties, ...options.map(({ name, value }) => [name, value ?? 'true'] as const)])];
}
