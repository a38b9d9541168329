import type { Family } from './schema.ts';

/**
 * Templates by the family of their result. A hole is a family, or `$number` (an int or a numeric), `$small` (a small
 * literal), `$pattern`, `$compare` (an operator), or `$any` (a family that is the same throughout the template).
 */
export type Templates = Readonly<Record<Family, readonly string[]>>;

const lines = (text: string): string[] => text.trim().split(/\s*[;\n]\s*/);

/** These seldom raise an error, and give equal results for equal arguments, so they can be nested and put anywhere. */
export const NESTABLE: Templates = {
  int: lines(`
    ($int + $int); ($int - $int); ($int * $int); (- $int); abs($int); ($int / nullif($int, 0)); ($int % 3)
    ($int & $int); length($text); strpos($text, $text); ($bool)::int4; ($int)::int8; ($numeric)::int8; ($date - $date)`),
  numeric: lines(`
    ($numeric + $number); ($number - $numeric); ($numeric * $number); ($numeric / nullif($number, 0)); (- $numeric)
    abs($numeric); round($numeric, $small); trunc($numeric); floor($numeric); ($int)::numeric; ($numeric % 2)
    ($numeric)::numeric(30,1); extract(year FROM $date); extract(second FROM $timestamp); ($int * 0.5)`),
  float: lines(`($float + $float); ($float - $int); abs($float); (($int % 100))::float8; ($float * 2); ($float / 4)`),
  text: lines(`
    ($text || $text); lower($text); upper($text); substr($text, $small); substring($text FROM $small FOR 2); trim($text)
    replace($text, 'a', $text); left($text, $small); ($int)::text; ($text)::varchar(2); concat($text, $int); ($date)::text`),
  bool: lines(`
    ($any $compare $any); ($any $compare $any); ($int $compare $int); ($number $compare $number); ($any IS NULL)
    ($bool AND $bool); ($bool OR $bool); ($bool AND $bool); ($bool OR $bool); (NOT $bool); ($any IS NOT NULL)
    ($any IS DISTINCT FROM $any); ($any IS NOT DISTINCT FROM $any); ($any BETWEEN $any AND $any); ($bool IS NOT TRUE)
    ($any IN ($any, $any, $any)); ($any NOT IN ($any, $any)); ($int IN ($small, $small, $small)); ($bool IS FALSE)
    ($text LIKE $pattern); ($text NOT ILIKE $pattern); ($date $compare $timestamp); ($float $compare $number)
    (($any, $int) $compare ($any, $int)); ($int = ANY (ARRAY[$int, $int]))`),
  date: lines('($date + $small); ($date - $small); ($timestamp)::date'),
  timestamp: lines(
    `($timestamp + $interval); ($date - $interval); date_trunc('month', $timestamp); ($date)::timestamp`,
  ),
  interval: lines('(- $interval); ($interval * 2); ($interval + $interval)'),
};

/** For a result of any family, which `$any` then stands for. */
export const CONDITIONAL = lines(`
  CASE WHEN $bool THEN $any ELSE $any END; CASE WHEN $bool THEN $any WHEN $bool THEN $any END
  CASE $int WHEN $int THEN $any ELSE $any END; coalesce($any, $any); nullif($any, $any); greatest($any, $any)
  least($any, $any, $any)`);

/**
 * Applied once, directly to columns or literals, where an error cannot depend on the order of evaluation.
 * `age` gets finite arguments: for infinite ones PostgreSQL 15 gives a meaningless interval, and Lakewire an error.
 */
export const SINGLE = lines(`
  $number + $number; $number - $number; $number * $number; $number / $number; $number % $number; - $number
  abs($number); $float * $float; $float / $number; $float + $number; sqrt($numeric); sqrt($float); ln($numeric)
  power($float, $small); power($numeric, $small); sign($numeric); ceil($number); round($float); round($numeric)
  $number::int2; $number::int4; $number::int8; $float::int4; $float::numeric; $number::float8; $number::float4
  $number::numeric(10,3); $number::numeric(25,0); $any::text; $text::int4; $text::bool; $text::char(2); $int::bool
  $any $compare $any; $number $compare $float; $int << $small; $int | $int; $int # $int; gcd($int, $int)
  $text || $any; lpad($text, $small, $text); repeat($text, $small); reverse($text); initcap($text); md5($text)
  split_part($text, $text, $small); right($text, $small); substr($text, $small, $small); octet_length($text)
  translate($text, $text, $text); ascii($text); quote_literal($text); starts_with($text, $text); $text ~ 'a.?$'
  $timestamp - $timestamp; $timestamp + $interval; $date - $date; $date + $interval; $interval * $float
  $interval / $small; extract(epoch FROM $timestamp); extract(doy FROM $date)
  extract(week FROM $timestamp); extract(epoch FROM $interval); date_trunc('week', $timestamp); justify_days($interval)
  to_char($timestamp, 'YYYY-MM-DD HH24:MI:SS.US Dy'); $timestamp AT TIME ZONE 'America/New_York'
  age(least(greatest($timestamp, '0001-01-01'), '9999-12-31'), '2024-01-31 12:00')
  ARRAY[$any, $any]; ROW($any, $text); to_jsonb($any); json_build_array($any, $text)`);

export const AGGREGATES: Templates = {
  int: lines('count(*); count(*); count($any); count(DISTINCT $any); sum(($int % 1000)::int4); min($int); max($int)'),
  numeric: lines('sum($numeric); avg($number); sum(DISTINCT $numeric); min($numeric); max($numeric)'),
  float: lines('sum($float); min($float); max($float)'),
  text: lines('min($text); max($text)'),
  bool: lines('bool_and($bool); bool_or($bool)'),
  date: lines('min($date); max($date)'),
  timestamp: lines('min($timestamp); max($timestamp)'),
  interval: lines('max($interval); sum($interval)'),
};

export const COMPARISONS = ['=', '=', '<>', '<', '<=', '>', '>='];
export const PATTERNS = ["'a%'", "'%b'", "'%a%'", "'_'", "'a_c'", "'%'", "''", "'%a%b%'", "'ab'", "'\\%'"];
