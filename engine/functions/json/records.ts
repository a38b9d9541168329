/** JSON as SQL rows. */
import { SqlError } from '../../../core/errors.ts';
import { asText, elementsOf, kindOf, membersOf } from '../../../core/json/scan.ts';
import { SqlState } from '../../../core/sql-state.ts';
import type { TextSettings } from '../../../core/types/codec.ts';
import { codecOf } from '../../../core/types/codecs.ts';
import { checkDimensionCount } from '../../../core/types/containers/array-text.ts';
import type { ArrayType, RecordType, SqlType } from '../../../core/types/sql-type.ts';
import type { SqlArray, Value } from '../../../core/values.ts';
import type { CallSite, Family } from '../declaration.ts';
import { nullableAt, nullableSetOf, STABLE, setOf } from '../define.ts';
import { invalidParameter } from '../errors.ts';
import { inBothFlavors } from './flavors.ts';

type Row = readonly Value[];

/** A string is always read as the type's own text. */
function valueReader(type: SqlType, settings: TextSettings): (json: string) => Value {
  const codec = codecOf(type);
  const nested =
    type.kind === 'array' ? arrayReader(type, settings) : type.kind === 'record' ? rowReader(type, settings) : null;
  return (json) => {
    const text = asText(json);
    if (text === null) return null;
    if (nested !== null && kindOf(json) !== 'string') return nested(json);
    return codec.parse(type.kind === 'json' || type.kind === 'jsonb' ? json : text, settings);
  };
}

function arrayReader({ element }: ArrayType, settings: TextSettings): (json: string) => SqlArray {
  const read = valueReader(element, settings);
  const malformed = (message: string, detail?: string) =>
    new SqlError(SqlState.InvalidTextRepresentation, message, { detail });
  return (json) => {
    const dimensions = [];
    let items = [json];
    do {
      if (items.some((item) => kindOf(item) !== 'array')) throw malformed('expected JSON array');
      const rows = items.map(elementsOf);
      const { length } = rows[0];
      if (rows.some((row) => row.length !== length)) {
        throw malformed(
          'malformed JSON array',
          'Multidimensional arrays must have sub-arrays with matching dimensions.',
        );
      }
      checkDimensionCount(dimensions.push({ lower: 1, length }));
      items = rows.flat();
    } while (items.length > 0 && kindOf(items[0]) === 'array');
    return { dimensions: items.length === 0 ? [] : dimensions, elements: items.map(read) };
  };
}

/** A field with no member keeps the value that it has in `base`. */
function rowReader({ fields }: RecordType, settings: TextSettings): (json: string, base?: Row | null) => Row {
  const readers = fields.map(({ type }) => valueReader(type, settings));
  return (json, base) => {
    const kind = kindOf(json);
    if (kind !== 'object')
      throw invalidParameter(`cannot call populate_composite on ${kind === 'array' ? 'an array' : 'a scalar'}`);
    const members = new Map(membersOf(json));
    return fields.map(({ name }, index) => {
      const member = members.get(name);
      return member === undefined ? (base?.[index] ?? null) : readers[index](member);
    });
  };
}

function resultReader({ resultType, settings }: CallSite, name: string): (json: string, base?: Value) => Row {
  if (resultType.kind !== 'record')
    throw new SqlError(SqlState.DatatypeMismatch, `first argument of ${name} must be a row type`);
  if (resultType.fields.length === 0) {
    throw new SqlError(SqlState.FeatureNotSupported, `could not determine row type for result of ${name}`, {
      hint: 'Call the function in the FROM clause, with a column definition list.',
    });
  }
  const read = rowReader(resultType, settings);
  return (json, base) => read(json, Array.isArray(base) ? base : null);
}

function resultsReader(site: CallSite, name: string): (json: string, base?: Value) => Row[] {
  const read = resultReader(site, name);
  return (json, base) => {
    if (kindOf(json) !== 'array') throw invalidParameter(`cannot call ${name} on a non-array`);
    const objects = elementsOf(json);
    if (objects.some((object) => kindOf(object) !== 'object'))
      throw invalidParameter(`argument of ${name} must be an array of objects`);
    return objects.map((object) => read(object, base));
  };
}

/** The column definition list after the call gives the fields. */
const DEFINED_BY_CALLER: RecordType = { kind: 'record', fields: [] };

export const jsonRecords: Family = {
  title: 'JSON as rows',
  functions: [
    ...inBothFlavors(
      'jsonb_to_record',
      'Reads an object as a row with the columns that are listed after the call.',
      { sql: `a + 1 FROM jsonb_to_record('{"a": 1}') AS t(a int)`, result: '2' },
      ({ type }, name) => [
        setOf([type], DEFINED_BY_CALLER, (site) => {
          const read = resultReader(site, name);
          return (json) => [read(json)];
        }),
      ],
    ),
    ...inBothFlavors(
      'jsonb_to_recordset',
      'The same for each object of an array.',
      { sql: `a FROM jsonb_to_recordset('[{"a": 1}, {"a": 2}]') AS t(a int)`, result: '1\n2' },
      ({ type }, name) => [setOf([type], DEFINED_BY_CALLER, (site) => resultsReader(site, name))],
    ),
    ...inBothFlavors(
      'jsonb_populate_record',
      'Gives a row with those fields replaced that an object has members for.',
      { sql: `jsonb_populate_record(ROW(1, 2), '{"f2": 5}')`, result: '(1,5)' },
      ({ type }, name) => [
        nullableAt(
          ['anyelement', type],
          'anyelement',
          (site) => {
            const read = resultReader(site, name);
            return (base, json) => (json === null ? base : read(json, base));
          },
          STABLE,
        ),
      ],
    ),
    ...inBothFlavors(
      'jsonb_populate_recordset',
      'The same for each object of an array.',
      { sql: `f2 FROM jsonb_populate_recordset(ROW(1, 2), '[{"f2": 5}, {}]')`, result: '5\n2' },
      ({ type }, name) => [
        nullableSetOf(['anyelement', type], 'anyelement', (site) => {
          const read = resultsReader(site, name);
          return (base, json) => (json === null ? [] : read(json, base));
        }),
      ],
    ),
  ],
};
