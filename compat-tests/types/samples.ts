/** Seeded input text for each type: mostly valid, often extreme, and sometimes damaged. */
import type { Random } from '../rig/random.ts';

type Sampler = (random: Random) => string;

export const ZONES = [
  'UTC',
  'America/New_York',
  'Europe/London',
  'Asia/Kolkata',
  'Australia/Lord_Howe',
  'America/Sao_Paulo',
];

/** One of some choices, which are separated by bars. */
export function oneOf(choices: string): Sampler {
  return (random) => random.pick(choices.split('|'));
}

export function anyOf(...samplers: readonly Sampler[]): Sampler {
  return (random) => random.pick(samplers)(random);
}

export function joined(...parts: readonly (Sampler | string)[]): Sampler {
  return (random) => parts.map((part) => (typeof part === 'string' ? part : part(random))).join('');
}

export function repeated(least: number, most: number, part: Sampler, separator = ''): Sampler {
  return (random) => random.list(least, most, () => part(random)).join(separator);
}

export function between(least: number, most: number, width = 0): Sampler {
  return (random) => String(random.between(least, most)).padStart(width, '0');
}

function maybe(part: Sampler): Sampler {
  return (random) => (random.chance(0.5) ? part(random) : '');
}

/** Now and then drops a character, or adds one. */
function damaged(sampler: Sampler, additions: string): Sampler {
  return (random) => {
    const characters = [...sampler(random)];
    if (random.chance(0.2)) {
      characters.splice(random.between(0, characters.length), random.between(0, 1), random.pick(['', ...additions]));
    }
    return characters.join('');
  };
}

const sign = oneOf('||-');
const digits = (most: number) => repeated(1, most, oneOf('0|0|1|2|3|4|5|5|6|7|8|9|9'));

const integer = anyOf(
  joined(sign, digits(4)),
  joined(sign, digits(20)),
  joined(
    sign,
    oneOf('32767|32768|2147483647|2147483648|4294967295|9007199254740992|9223372036854775807|9223372036854775808'),
  ),
);

const decimal = anyOf(
  integer,
  joined(sign, digits(4), '.', digits(3)),
  joined(sign, digits(18), '.', digits(18)),
  joined(sign, '0.000', digits(12)),
  joined(sign, digits(5), 'e', between(-30, 30)),
  oneOf('0|-0|0.00|.5|5.|2.5|-3.5|NaN|inf|-Infinity| 1 |+1'),
);

const floatBits: Sampler = (random) => {
  const bits = Uint32Array.from({ length: 2 }, () => random.between(0, 2 ** 32 - 1));
  return String(random.chance(0.5) ? new Float32Array(bits.buffer)[0] : new Float64Array(bits.buffer)[0]);
};

const float = anyOf(
  decimal,
  floatBits,
  (random) => String(Math.fround(10 ** (11 * random.fraction() - 5))),
  oneOf('1e23|5e-324|1e-400|1e309|1e-45|3.4028235e38|7.038531e-26|2097152.25|1e15|1e6|0.0001'),
);

const text = repeated(0, 5, oneOf('a|b|A| | |é|\uffee|😀|\x01|,|"|\\|\'|{|null'));

const year = anyOf(between(1990, 2030), between(1990, 2030), between(1, 9999, 4));
const month = between(1, 12, 2);
const day = between(1, 31, 2);
const monthName = oneOf('Jan|feb|March|MAY|Sept|December');
const isoDate = joined(year, '-', month, '-', day);
/** Days on which the clocks of some of the zones change. */
const changeDate = oneOf('2018-03-11|2018-11-04|2018-03-25|2018-10-28|2018-04-01|2018-10-07|2018-02-17');

const date = anyOf(
  isoDate,
  isoDate,
  changeDate,
  joined(between(1, 13), '/', between(1, 31), '/', anyOf(year, between(0, 99, 2))),
  joined(year, oneOf('/|.'), month, oneOf('/|.'), day),
  joined(year, month, day),
  joined(oneOf('|Mon |friday, '), monthName, ' ', day, oneOf(' |, '), year),
  joined(day, oneOf(' |-'), monthName, oneOf(' |-'), year),
  joined(year, '-', monthName, '-', day),
  joined(year, '.', between(1, 366, 3)),
  oneOf('J2451187|0001-01-01|2024-02-29|1900-02-29|9999-12-31|12345-06-07|294276-12-31|5874897-12-31|0000-01-01'),
);

const fraction = maybe(joined('.', digits(7)));
const clock = joined(
  anyOf(between(0, 3, 2), between(0, 23, 2)),
  ':',
  between(0, 59, 2),
  maybe(joined(':', between(0, 59, 2), fraction)),
);
const time = anyOf(
  clock,
  clock,
  joined(between(0, 13), ':', between(0, 59, 2), oneOf(' am|PM')),
  oneOf('24:00|24:00:01|23:59:60|040506|0405|12:60'),
);
const zone = oneOf(
  '||||Z|+00|-08| +05:30|+0545|-03:30:15|+16| PST| cest| UTC| Europe/Oslo| america/chicago| UTC+3| Mars/Base',
);

const timestamp = anyOf(
  joined(isoDate, oneOf(' |T'), clock, zone),
  joined(changeDate, ' ', clock),
  joined(date, ' ', time, zone, oneOf('|||| BC')),
  date,
  joined('Tue ', monthName, ' ', day, ' ', clock, ' ', year, oneOf('| PST| GMT')),
  oneOf('infinity|-infinity|epoch|4714-11-24 BC|4714-11-23 BC|1999-12-31 23:59:59.9999995|20240229T101112Z||2024|junk'),
);

const quantity = joined(sign, anyOf(between(0, 3), between(0, 100), digits(10)), oneOf('||||.5|.25|.001'));
const unit = oneOf(
  'us|milliseconds|s|second|mins|minute|h|hours|d|days|week|mon|months|y|years|decade|century|millennium',
);
const designated = (letters: string) => joined(...[...letters].map((letter) => maybe(joined(quantity, letter))));

const interval = anyOf(
  joined(oneOf('|||@ '), repeated(1, 3, joined(quantity, oneOf(' | |'), unit), ' '), oneOf('||| ago')),
  joined(sign, between(0, 30), ' months ', sign, between(0, 70), ' days ', sign, clock),
  joined(
    maybe(joined(sign, between(0, 9), '-', between(0, 12), ' ')),
    maybe(joined(sign, between(0, 40), ' ')),
    sign,
    clock,
  ),
  quantity,
  joined('P', designated('YMWD'), maybe(joined('T', designated('HMS')))),
  oneOf('P0001-02-03T04:05:06|P00010203T040506|1 day|24 hours|1 mon|30 days|178956970 years|2562047788:00:54|1 2|day|'),
);

const jsonKey = oneOf('"a"|"b"|"aa"|"é"|"0"|""');
const jsonScalar = oneOf(
  String.raw`null|true|false|0|1|1.0|-2.50|1e2|12345678901234567890.5|"a"|"b"|"x y"|"\u00e9\n\"\\\/"|"\ud83d\ude00"|"[,]"`,
);

function json(depth: number): Sampler {
  if (depth === 0) return jsonScalar;
  const inner = anyOf(jsonScalar, json(depth - 1));
  const member = joined(jsonKey, oneOf(':| : '), inner);
  return anyOf(
    jsonScalar,
    joined('[', repeated(0, 3, inner, ','), oneOf(']| ]')),
    joined('{', repeated(0, 3, member, ', '), '}'),
    joined(' {', repeated(1, 4, member, ','), '}'),
  );
}

function array(element: Sampler): Sampler {
  const item = anyOf(element, element, oneOf('NULL|null '));
  const pair = joined('{', item, ',', item, '}');
  return anyOf(
    joined('{', repeated(0, 3, item, ','), '}'),
    joined(oneOf('|[0:1]=|[2]=|[1:3]= '), pair),
    joined('{', repeated(1, 2, pair, ', '), '}'),
  );
}

const hex = (count: number) => repeated(count, count, oneOf('0|0|1|9|a|F'));

export const SAMPLERS: ReadonlyMap<string, Sampler> = new Map([
  ['bool', oneOf('t|TRUE| yes |on|1|f|fa|No|of|off|0|o|2|')],
  ...['int2', 'int4', 'int8', 'oid'].map((type) => [type, damaged(integer, ' +.')] as const),
  ['numeric', damaged(decimal, '+.')],
  ['float4', damaged(float, ' +.')],
  ['float8', damaged(float, ' +.')],
  ...['text', 'varchar', 'bpchar', 'name'].map((type) => [type, text] as const),
  [
    'bytea',
    damaged(anyOf(joined('\\x', repeated(0, 3, hex(2))), repeated(0, 3, oneOf('a|é|\\\\|\\000|\\001|\\377'))), ' g\\'),
  ],
  ['uuid', damaged(anyOf(hex(32), joined('{', repeated(8, 8, hex(4), '-'), '}')), '-g')],
  ['date', anyOf(date, date, timestamp)],
  ['time', anyOf(joined(time, zone), joined(isoDate, ' ', time), oneOf('allballs|T0405|noon'))],
  ['timestamp', timestamp],
  ['timestamptz', timestamp],
  ['interval', interval],
  ['json', damaged(json(3), ',:"]}.e0\\')],
  ['jsonb', damaged(json(3), ',:"]}.e0\\')],
  ['int4[]', damaged(array(between(-2, 2)), ' ,"')],
  ['text[]', damaged(array(oneOf(String.raw`a|b c| é |""|"NULL"|"{,}"|"\""|\,|\\`)), ' ,"\\')],
]);
