import { assert } from '../../../core/errors.ts';
import { INT4, isReference, OID, type SqlType, TEXT } from '../../../core/types/sql-type.ts';
import { typeName, typeOid, withoutModifiers } from '../../../core/types/type-info.ts';
import type { ObjectReference, Present, SqlArray } from '../../../core/values.ts';
import type { CallSite, Family } from '../declaration.ts';
import { nullableAt, STABLE, strictAt } from '../define.ts';
import { connectionOf, READS_CONNECTION } from './connected.ts';

export const LOOK_UP_OBJECTS = 'look_up_objects(anyelement)';

function lookUp(site: CallSite, type: SqlType): (value: Present) => Present {
  if (type.kind === 'array') {
    const each = lookUp(site, type.element);
    return (value) => {
      const { dimensions, elements } = value as SqlArray;
      return { dimensions, elements: elements.map((element) => element && each(element)) };
    };
  }
  assert(isReference(type), `values of type ${type.kind} name no object`);
  return (value) => connectionOf(site).lookUp(type.kind, value as ObjectReference);
}

export const objectFunctions: Family = {
  title: 'Types and objects',
  functions: [
    {
      name: 'look_up_objects',
      internal: true,
      summary: 'Gives each `regclass` or the like in a value both its OID and its name.',
      examples: [],
      overloads: [strictAt(['anyelement'], 'anyelement', (site) => lookUp(site, site.resultType), READS_CONNECTION)],
    },
    {
      name: 'pg_typeof',
      summary: 'The type of a value.',
      examples: [{ sql: 'pg_typeof(1.5)', result: 'numeric' }],
      overloads: [
        nullableAt(
          ['any'],
          { kind: 'regtype' },
          ({ argTypes: [type] }) => {
            const reference = [typeOid(type), typeName(withoutModifiers(type))] as const;
            return () => reference;
          },
          STABLE,
        ),
      ],
    },
    {
      name: 'format_type',
      summary: 'The SQL name of the type with an OID and a type modifier, which may be NULL.',
      examples: [{ sql: 'format_type(1043, 14)', result: 'character varying(10)' }],
      overloads: [
        nullableAt(
          [OID, INT4],
          TEXT,
          (site) => (oid, modifier) => {
            if (oid === null) return null;
            return oid === 0 ? '-' : (connectionOf(site).formatType(oid, modifier) ?? '???');
          },
          READS_CONNECTION,
        ),
      ],
    },
  ],
};
