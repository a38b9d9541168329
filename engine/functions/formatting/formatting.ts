import { isFiniteTimestamp } from '../../../core/datetime/timestamp.ts';
import { sessionZone } from '../../../core/datetime/zone.ts';
import { decimalOf } from '../../../core/numeric/decimal.ts';
import { DOUBLE, SINGLE } from '../../../core/numeric/float-text.ts';
import {
  DATE,
  FLOAT4,
  FLOAT8,
  INT4,
  INT8,
  INTERVAL,
  NUMERIC,
  type SqlType,
  TEXT,
  TIMESTAMP,
  TIMESTAMPTZ,
} from '../../../core/types/sql-type.ts';
import type { Present } from '../../../core/values.ts';
import type { CallSettings, Family, ScalarOverload } from '../declaration.ts';
import { type Arg, STABLE, strictAt } from '../define.ts';
import { rememberLast } from '../remember-last.ts';
import { parseNumberTemplate } from './number-template.ts';
import { NumberReader } from './read-number.ts';
import { readDate, readInstant } from './read-time.ts';
import { parseTimeTemplate } from './time-template.ts';
import { writeDecimal, writeFloat } from './write-number.ts';
import { intervalParts, timestampParts, writeTime } from './write-time.ts';

/** A function of a value and a template, which is parsed once. */
function templated<const Input extends SqlType, Template>(
  input: Input,
  returns: SqlType,
  parse: (text: string) => Template,
  apply: (value: Arg<Input>, template: Template, settings: CallSettings) => Present | null,
): ScalarOverload {
  const prepare = ({ settings }: { settings: CallSettings }) => {
    const templateOf = rememberLast(parse);
    return (value: Present, text: string) => apply(value as Arg<Input>, templateOf(text), settings);
  };
  return strictAt<[SqlType, typeof TEXT], SqlType>([input, TEXT], returns, prepare, STABLE);
}

const NOTES = `Templates are PostgreSQL's, in its C locale. Text in double quotes is copied as it is.

| For times | |
|---|---|
| \`YYYY\` \`YYY\` \`YY\` \`Y\` \`Y,YYY\` \`CC\` \`AD\` \`BC\` | year, century, era |
| \`Q\` \`MM\` \`Month\` \`Mon\` \`RM\` | quarter, month |
| \`WW\` \`W\` \`DDD\` \`DD\` \`D\` \`Day\` \`Dy\` \`J\` | week, day, Julian day |
| \`IYYY\` \`IYY\` \`IY\` \`I\` \`IW\` \`IDDD\` \`ID\` | the ISO week calendar |
| \`HH24\` \`HH12\` \`AM\` \`MI\` \`SS\` \`SSSS\` \`MS\` \`US\` \`FF1\` to \`FF6\` | time of day |
| \`TZH\` \`TZM\`; in output also \`TZ\` \`OF\` | zone |
| \`FM\` before a field; \`TH\` after one; \`FX\` first | no padding; an ordinal; exact spacing in input |

| For numbers | |
|---|---|
| \`9\` \`0\` | a digit, which \`0\` shows even when it is a leading zero |
| \`.\` \`D\` \`,\` \`G\` \`V\` | point, group separator, shift by a power of ten |
| \`S\` \`MI\` \`PL\` \`SG\` \`PR\` | where and how the sign shows |
| \`FM\` \`TH\`; in output also \`RN\` \`EEEE\` | no padding, ordinal; Roman numeral, exponent |`;

export const formatting: Family = {
  title: 'Formatting by a template',
  notes: NOTES,
  functions: [
    {
      name: 'to_char',
      summary: 'Writes a time, an interval or a number.',
      examples: [
        {
          sql: "to_char(TIMESTAMP '2024-03-02 15:04', 'Dy, FMDDth FMMonth YYYY HH12:MI am')",
          result: 'Sat, 2nd March 2024 03:04 pm',
        },
        { sql: "to_char(-1234.5, 'FM999,990.00')", result: '-1,234.50' },
      ],
      overloads: [
        ...[TIMESTAMP, TIMESTAMPTZ].map((type) =>
          templated(type, TEXT, parseTimeTemplate, (value, nodes, settings) => {
            if (nodes.length === 0 || !isFiniteTimestamp(value)) return null;
            return writeTime(timestampParts(value, type === TIMESTAMP ? null : sessionZone(settings)), nodes);
          }),
        ),
        templated(INTERVAL, TEXT, parseTimeTemplate, (value, nodes) =>
          nodes.length === 0 ? null : writeTime(intervalParts(value), nodes),
        ),
        ...[INT4, INT8].map((type) =>
          templated(type, TEXT, parseNumberTemplate, (value, template) => writeDecimal(decimalOf(value), template)),
        ),
        templated(NUMERIC, TEXT, parseNumberTemplate, writeDecimal),
        templated(FLOAT4, TEXT, parseNumberTemplate, (value, template) => writeFloat(value, SINGLE, template)),
        templated(FLOAT8, TEXT, parseNumberTemplate, (value, template) => writeFloat(value, DOUBLE, template)),
      ],
    },
    {
      name: 'to_date',
      summary: 'Reads a date.',
      examples: [{ sql: "to_date('02 Mar 2024', 'DD Mon YYYY')", result: '2024-03-02' }],
      overloads: [templated(TEXT, DATE, parseTimeTemplate, readDate)],
    },
    {
      name: 'to_timestamp',
      summary: 'Reads a time, in the connection’s zone unless the text has an offset.',
      examples: [
        { sql: "to_timestamp('20240302 3:04 PM +01', 'YYYYMMDD HH:MI AM TZH')", result: '2024-03-02 14:04:00+00' },
      ],
      overloads: [
        templated(TEXT, TIMESTAMPTZ, parseTimeTemplate, (text, nodes, settings) =>
          readInstant(text, nodes, sessionZone(settings)),
        ),
      ],
    },
    {
      name: 'to_number',
      summary: 'Reads a number.',
      examples: [{ sql: "to_number('1,234.50-', '9,999.99S')", result: '-1234.50' }],
      overloads: [
        templated(TEXT, NUMERIC, parseNumberTemplate, (text, template) =>
          template.pieces.length === 0 ? null : new NumberReader(text, template).read(),
        ),
      ],
    },
  ],
};
