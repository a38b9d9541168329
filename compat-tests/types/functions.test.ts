/** Arithmetic, and the functions of times, templates and JSON, against PostgreSQL. */
import { test } from 'vitest';
import { Comparison, quoted, SAMPLES, seeded } from './comparison.ts';
import { anyOf, between, joined, oneOf, repeated, ZONES } from './samples.ts';

const both = new Comparison();

const UNITS = 'microseconds|ms|second|minute|hour|day|week|month|quarter|year|decade|century|millennium';
const TIME_KEYWORDS =
  'YYYY|YYY|YY|Y|Y,YYY|IYYY|IY|CC|BC|a.d.|Q|MM|Month|MON|mon|RM|WW|IW|W|DDD|IDDD|DD|D|ID|Day|dy|J|' +
  'HH24|HH12|HH|AM|p.m.|MI|SS|SSSS|MS|US|FF2|TZH|TZM|OF';

const numberTemplate = joined(
  oneOf('||FM'),
  oneOf('||||S|MI|SG|PL|L|"x"'),
  oneOf('|9|0|99|990|099|9,999|9G999G990|99999999999999999999'),
  // PostgreSQL loses the rest of the template when it runs out of digits, so nothing follows where it may.
  anyOf(joined(oneOf('||.9|.0|.99|D90|.000'), oneOf('|||S|MI|PR|th| %')), oneOf('|.|.99|.99999999999999999999')),
);

const step = oneOf('a|b|aa|0|1|-1|5|-5');
const plainJson = oneOf('1|1.0|"a"|null|[]|{}|[1]|["a"]|[[1]]|{"a": 1}|{"a": {}}|{"b": []}');

/** The holes of an expression that are not named after a type. Each is filled with a quoted literal. */
const HOLES = new Map([
  ['unit', oneOf(`${UNITS}|fortnight`)],
  ['field', oneOf(`${UNITS}|dow|isodow|doy|isoyear|julian|epoch|timezone|timezone_hour|timezone_minute|fortnight`)],
  ['zone', oneOf(`${ZONES.join('|')}|PST|cet|UTC+3|-05:30|Etc/GMT+2|Mars/Base`)],
  ['small', between(-3, 32)],
  ['factor', oneOf('0|1|-1|2|3|7|0.5|1.5|-0.3|0.001|1e10|NaN')],
  [
    'span',
    joined(
      between(-14, 14),
      ' months ',
      between(-40, 40),
      ' days ',
      between(-30, 30),
      ' hours ',
      oneOf('0|0.25|-61.5'),
      ' s',
    ),
  ],
  [
    'moment',
    joined('2018-', oneOf('03-11|11-04|03-25|01-31|12-31|02-28'), ' ', between(0, 3), ':30', oneOf('|:07.125')),
  ],
  ['timeTemplate', repeated(1, 4, joined(oneOf('|||FM'), oneOf(TIME_KEYWORDS), oneOf('||||th')), ' ')],
  [
    'spanTemplate',
    repeated(1, 4, joined(oneOf('|||FM'), oneOf('YYYY|YY|MM|DD|DDD|HH24|HH12|MI|SS|MS|US|SSSS|Mon')), ':'),
  ],
  ['numberTemplate', anyOf(numberTemplate, numberTemplate, numberTemplate, oneOf('9.99EEEE|9EEEE|99V99|FM0V9|9S9'))],
  ['amount', joined(oneOf('|-'), oneOf('0|0|1|12|485|1234|9999|1234567'), oneOf('||.5|.05|.125|.995|.001'))],
  ['amountText', joined(oneOf('|| |-|+|<|$'), oneOf('0|12|485|1,234|1234'), oneOf('||.5|.125'), oneOf('|||-|>|th'))],
  [
    'readTemplate',
    oneOf(
      'YYYY-MM-DD|YYYYMMDD|DD/MM/YY|DD Mon YYYY|Month DD, YYYY|FMDDth FMMonth YYYY|YYYY-DDD|IYYY-IW-ID|IYYY-IDDD|J|' +
        'YYYY-MM-DD HH24:MI:SS.US|YYYY-MM-DD"T"HH24:MI:SS.MSTZH:TZM|YYYY MM DD HH12:MI AM|YYYYMMDDHH24MISS|YYYY BC|' +
        'FXYYYY MM  DD|Dy, DD RM Y,YYY|YYYY WW|CC YY|YYYY SSSS|HH24:MI:SS.FF3|MM/DD/YYYY|YYYY IW',
    ),
  ],
  ['key', oneOf('a|b|aa|é|0|')],
  ['index', between(-3, 3)],
  ['path', joined('{', repeated(0, 3, step, ','), '}')],
  ['plainJson', plainJson],
]);

const NUMBERS = ['+', '-', '*', '/', '%'].map((operator) => `<numeric> ${operator} <numeric>`);

const TIMES = [
  ...['date', 'time', 'timestamp', 'timestamptz', 'interval'].flatMap((type) => [
    `<${type}> + <span>::interval`,
    `<${type}> - <span>::interval`,
    `pg_catalog.extract(<field>, <${type}>)`,
    `date_part(<field>, <${type}>)::real`,
  ]),
  ...['timestamp', 'timestamptz'].flatMap((type) => [
    `<moment>::${type} - <${type}>`,
    `<moment>::${type} + <span>::interval`,
    `age(<moment>::${type}, <moment>::${type})`,
    `date_trunc(<unit>, <${type}>)`,
    `date_trunc(<unit>, <moment>::${type})`,
    `<${type}> AT TIME ZONE <zone>`,
    `date_bin('90 minutes', <moment>::${type}, <moment>)`,
    `generate_series(<moment>::${type}, <moment>, '40 days 1 hour')`,
    `(<moment>::${type}, <moment>::${type}) OVERLAPS (<moment>::${type}, <span>::interval)`,
    `to_char(<${type}>, <timeTemplate>)`,
  ]),
  '<date> - <date>, <date> + <small>::int',
  '<date> + <time>, <time> - <time>',
  '<interval> + <interval>, -<interval>',
  '<span>::interval * <factor>, <span>::interval / <factor>',
  'justify_hours(<interval>), justify_days(<span>), justify_interval(<span>)',
  'date_trunc(<unit>, <interval>)',
  'date_trunc(<unit>, <moment>::timestamptz, <zone>)',
  'make_date(<small>, <small>, <small>)',
  'make_time(<small>, <small>, <factor>)',
  'make_timestamptz(2018, 3, 11, <small>, 30, 1.5, <zone>)',
  'make_interval(<small>, <small>, <small>, <small>, <small>, <small>, <amount>)',
  'to_timestamp(<float8>)',
  'to_char(<span>::interval, <spanTemplate>)',
];

const TEMPLATES = [
  ...['numeric', 'float8', 'numeric::int'].map((type) => `to_char(<amount>::${type}, <numberTemplate>)`),
  "to_char(<small>::int * 130, 'RN'), to_char(<small>::int, 'FMrn')",
  'to_number(<amountText>, <numberTemplate>)',
  'to_timestamp(to_char(<moment>::timestamptz, t), t) FROM (SELECT <readTemplate>::text) s(t)',
  'to_date(to_char(<moment>::timestamptz, <readTemplate>), <readTemplate>)',
];

const JSON_CALLS = [
  ...['json', 'jsonb'].flatMap((type) => [
    ...['->', '->>'].flatMap((operator) => [`<${type}> ${operator} <key>`, `<${type}> ${operator} <index>::int`]),
    ...['#>', '#>>'].map((operator) => `<${type}> ${operator} <path>`),
    ...['typeof', 'array_length', 'strip_nulls', 'object_keys', 'array_elements', 'each'].map(
      (name) => `${type}_${name}(<${type}>)`,
    ),
    ...['array_elements_text', 'each_text'].map((name) => `* FROM ${type}_${name}(<${type}>)`),
    `${type}_object(<text[]>)`,
    `${type}_build_object(<text>, <float8>, <int4>, <timestamptz>, <bool>, <json>)`,
    `${type}_build_array(<numeric>, <date>, <timestamp>, <interval>, <bytea>, <text[]>, ROW(<oid>, <jsonb>), NULL)`,
    `${type}_agg(t), ${type}_agg(a), ${type}_object_agg(b, a) FROM (VALUES (<int4[]>, <text>), (<int4[]>, <text>)) t(a, b)`,
    `* FROM ${type}_to_record(<${type}>) t(a text, b jsonb, aa numeric)`,
  ]),
  '<jsonb> @> <plainJson>, <jsonb> <@ <jsonb>',
  '<jsonb> ? <key>, <jsonb> ?| <path>, <jsonb> ?& <path>',
  '<jsonb> || <jsonb>',
  ...['<key>', '<index>::int', '<path>::text[]'].map((operand) => `<jsonb> - ${operand}`),
  '<jsonb> #- <path>',
  'jsonb_set(<jsonb>, <path>, <plainJson>, <bool>)',
  'jsonb_insert(<jsonb>, <path>, <plainJson>, <bool>)',
  'jsonb_pretty(<jsonb>)',
  'array_to_json(<text[]>, <bool>), row_to_json(ROW(<text>, <int4[]>), <bool>), ROW(<text>, <text[]>, NULL)',
];

const HOLE = /<(\w+(?:\[\])?)>/g;

test.each([...NUMBERS, ...TIMES, ...TEMPLATES, ...JSON_CALLS])('%s', async (expression) => {
  const random = seeded(expression);
  await both.set('timezone', 'America/New_York');
  const literals = new Map();
  for (const [, name] of expression.matchAll(HOLE)) {
    if (!HOLES.has(name) && !literals.has(name))
      literals.set(name, await both.validTexts(name === 'json' ? 'jsonb' : name, random, SAMPLES / 2));
  }
  const fill = (_, name) =>
    HOLES.has(name) ? quoted(HOLES.get(name)(random)) : `(${quoted(random.pick(literals.get(name)))}::${name})`;
  await both.expectAgreement(random.list(SAMPLES, SAMPLES, () => `SELECT ${expression.replace(HOLE, fill)}`));
});
