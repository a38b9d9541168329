import type { ByteWriter } from '../../byte-writer.ts';
import { formatDate, formatTime, formatTimestamp } from '../../datetime/format.ts';
import { parseDate, parseTime, parseTimestamp } from '../../datetime/parse.ts';
import {
  checkDate,
  checkTimestamp,
  DAY,
  datetimeOverflow,
  isFiniteDate,
  isFiniteTimestamp,
  MAX_PRECISION,
  POSTGRES_EPOCH,
  POSTGRES_EPOCH_DAYS,
  roundMicros,
  roundTimestamp,
} from '../../datetime/timestamp.ts';
import { sessionZone } from '../../datetime/zone.ts';
import { addExact, subtractExact } from '../../numeric/exact.ts';
import type { Exact } from '../../values.ts';
import type { Codec } from '../codec.ts';
import { invalidModifier, type Modifiers, type TypeDefinition } from '../definition.ts';
import { exactly, readInt64 } from '../input.ts';
import { INT4_FORMS, INT8_FORMS, INT8_MAX, INT8_MIN, integerForms } from './integer.ts';

/** More places than a value can have mean all of them. */
export function precisionModifier(modifiers: readonly number[], keyword: string): number {
  if (modifiers.length !== 1) throw invalidModifier();
  if (modifiers[0] < 0) throw invalidModifier(`${keyword}(${modifiers[0]}) precision must not be negative`);
  return Math.min(modifiers[0], MAX_PRECISION);
}

type PreciseKind = 'time' | 'timestamp' | 'timestamptz';

function precisionModifiers(kind: PreciseKind, sqlName: string): Modifiers<PreciseKind> {
  const [keyword] = sqlName.split(' ');
  return {
    declare: (modifiers) => ({ kind, precision: precisionModifier(modifiers, keyword.toUpperCase()) }),
    pack: ({ precision }) => precision ?? -1,
    unpack: (precision) => ({ kind, precision }),
    name: ({ precision }) => sqlName.replace(' ', `(${precision}) `),
    fit: (value, { precision }) => (kind === 'time' ? roundMicros(value, precision) : roundTimestamp(value, precision)),
  };
}

export const date: TypeDefinition<'date'> = {
  sqlName: 'date',
  oid: 1082,
  arrayOid: 1182,
  length: 4,
  category: 'D',
  stableText: true,
  codec: () => ({
    ...INT4_FORMS,
    parse: parseDate,
    format: formatDate,
    receive(bytes) {
      const days = INT4_FORMS.receive(bytes);
      return isFiniteDate(days) ? checkDate(days + POSTGRES_EPOCH_DAYS) : days;
    },
    send: (days, out) => out.int32(isFiniteDate(days) ? days - POSTGRES_EPOCH_DAYS : days),
  }),
};

export const time: TypeDefinition<PreciseKind> = {
  sqlName: 'time without time zone',
  oid: 1083,
  arrayOid: 1183,
  length: 8,
  category: 'D',
  stableText: true,
  modifiers: precisionModifiers('time', 'time without time zone'),
  codec: ({ precision }) => ({
    ...INT8_FORMS,
    parse: (text, settings) => roundMicros(parseTime(text, settings), precision),
    format: formatTime,
    receive(bytes) {
      const micros = INT8_FORMS.receive(bytes);
      if (micros < 0 || micros > DAY) throw datetimeOverflow('time out of range');
      return roundMicros(micros, precision);
    },
  }),
};

/** Counted from 2000 on the wire and in storage, since the last timestamp would not fit in 64 bits from 1970. */
function writeTimestamp(value: Exact, out: ByteWriter): void {
  if (isFiniteTimestamp(value)) out.int64(subtractExact(value, POSTGRES_EPOCH));
  else out.int64(value > 0 ? INT8_MAX : INT8_MIN);
}

function readTimestamp(bytes: Buffer, offset: number): Exact {
  const micros = readInt64(bytes, offset);
  if (micros === INT8_MAX || micros === INT8_MIN) return Number(micros) * Infinity;
  return checkTimestamp(addExact(micros, POSTGRES_EPOCH));
}

function timestampCodec(zoned: boolean, precision: number | undefined): Codec<Exact> {
  return {
    ...integerForms(8, readTimestamp, writeTimestamp),
    parse: (text, settings) => roundTimestamp(parseTimestamp(text, zoned, settings), precision),
    format: (value, settings) => formatTimestamp(value, zoned ? sessionZone(settings) : null),
    receive: (bytes) => roundTimestamp(readTimestamp(exactly(8, bytes), 0), precision),
  };
}

export const timestamp: TypeDefinition<PreciseKind> = {
  sqlName: 'timestamp without time zone',
  aliases: ['datetime', 'timestamp_ntz'],
  oid: 1114,
  arrayOid: 1115,
  length: 8,
  category: 'D',
  stableText: true,
  modifiers: precisionModifiers('timestamp', 'timestamp without time zone'),
  codec: ({ precision }) => timestampCodec(false, precision),
};

export const timestamptz: TypeDefinition<PreciseKind> = {
  sqlName: 'timestamp with time zone',
  aliases: ['timestamp_ltz'],
  oid: 1184,
  arrayOid: 1185,
  length: 8,
  category: 'D',
  preferred: true,
  stableText: true,
  modifiers: precisionModifiers('timestamptz', 'timestamp with time zone'),
  codec: ({ precision }) => timestampCodec(true, precision),
};
