-- The words of input errors. compat-tests/types compares their codes on generated text.

SELECT '12x'::int;
--! 22P02 invalid input syntax for type integer: "12x"

SELECT '40000'::smallint;
--! 22003 value "40000" is out of range for type smallint

SELECT '1e999'::float8;
--! 22003 "1e999" is out of range for type double precision

SELECT 'maybe'::bool;
--! 22P02 invalid input syntax for type boolean: "maybe"

SELECT '1e131072'::numeric;
--! 22003 value overflows numeric format

SELECT 123.456::numeric(4, 2);
--! 22003 numeric field overflow
--! detail: A field with precision 4, scale 2 must round to an absolute value less than 10^2.

SELECT 'Infinity'::numeric(4, 2);
--! 22003 numeric field overflow
--! detail: A field with precision 4, scale 2 cannot hold an infinite value.

SELECT 'NaN'::numeric::int;
--! 0A000 cannot convert NaN to integer

SELECT 1::numeric(1001);
--! 22023 NUMERIC precision 1001 must be between 1 and 1000

SELECT 'a'::varchar(0);
--! 22023 length for type varchar must be at least 1

SELECT 1::text(3);
--! 42601 type modifier is not allowed for type "text"

SELECT '\xabc'::bytea;
--! 22023 invalid hexadecimal data: odd number of digits

SELECT '\xaz'::bytea;
--! 22023 invalid hexadecimal digit: "z"

SELECT 'a0eebc99'::uuid;
--! 22P02 invalid input syntax for type uuid: "a0eebc99"

SELECT '2023-02-29'::date;
--! 22008 date/time field value out of range: "2023-02-29"

SELECT '25/12/2023'::date;
--! 22008 date/time field value out of range: "25/12/2023"
--! hint: Perhaps you need a different "datestyle" setting.

SELECT '5874898-01-01'::date;
--! 22008 date out of range: "5874898-01-01"

SELECT 'soon'::timestamptz;
--! 22007 invalid input syntax for type timestamp with time zone: "soon"

SELECT '2024-01-01 00:00 +16'::timestamptz;
--! 22009 time zone displacement out of range: "2024-01-01 00:00 +16"

SELECT '2024-01-01 00:00 Mars/Base'::timestamptz;
--! 22023 time zone "mars/base" not recognized

SELECT '294277-01-01'::timestamp;
--! 22008 timestamp out of range: "294277-01-01"

SELECT '1 fortnight'::interval;
--! 22007 invalid input syntax for type interval: "1 fortnight"

SELECT '3000000000 days'::interval;
--! 22015 interval field value out of range: "3000000000 days"

SELECT '{"a": 1,}'::json;
--! 22P02 invalid input syntax for type json
--! detail: Expected string, but found "}".

SELECT '[1 2]'::json;
--! 22P02 invalid input syntax for type json
--! detail: Expected "," or "]", but found "2".

SELECT '{"a": tru}'::jsonb;
--! 22P02 invalid input syntax for type json
--! detail: Token "tru" is invalid.

SELECT '[1'::jsonb;
--! 22P02 invalid input syntax for type json
--! detail: The input string ended unexpectedly.

SELECT '"\u0000"'::jsonb;
--! 22P05 unsupported Unicode escape sequence
--! detail: \u0000 cannot be converted to text.

SELECT '"a"'::jsonb::int;
--! 22023 cannot cast jsonb string to type integer

SELECT '{{1},{2,3}}'::int[];
--! 22P02 malformed array literal: "{{1},{2,3}}"
--! detail: Multidimensional arrays must have sub-arrays with matching dimensions.

SELECT '{1,2'::int[];
--! 22P02 malformed array literal: "{1,2"
--! detail: Unexpected end of input.

SELECT '{{{{{{{1}}}}}}}'::int[];
--! 54000 number of array dimensions (7) exceeds the maximum allowed (6)

SELECT extract(hour FROM DATE '2024-01-01');
--! 0A000 unit "hour" not supported for type date

SELECT date_trunc('fortnight', TIMESTAMP '2024-01-01');
--! 22023 unit "fortnight" not recognized for type timestamp without time zone

SELECT make_date(2023, 2, 29);
--! 22008 date field value out of range: 2023-02-29

SELECT make_time(10, 61, 0.5);
--! 22008 time field value out of range: 10:61:0.5

SELECT to_date('2024-Foo-01', 'YYYY-Mon-DD');
--! 22007 invalid value "Foo-01" for "Mon"
--! detail: The given value did not match any of the allowed values for this field.

SELECT to_char(1, '9.9.9');
--! 42601 multiple decimal points

SELECT jsonb_array_elements('{}');
--! 22023 cannot extract elements from an object

SELECT json_build_object('a');
--! 22023 argument list must have even number of elements

SELECT json_build_object(NULL, 1);
--! 22023 argument 1 cannot be null

SELECT jsonb_build_object(NULL, 1);
--! 22023 argument 1: key must not be null

SELECT json_object_agg(NULL::text, 1);
--! 22023 field name must not be null

SELECT jsonb_object_agg(NULL::text, 1);
--! 22023 field name must not be null
