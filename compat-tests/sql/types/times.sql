SET timezone = 'America/New_York';

-- A day keeps the time on the clock, and 24 hours do not.
SELECT t + INTERVAL '1 day', t + INTERVAL '24 hours' FROM (SELECT TIMESTAMPTZ '2024-03-09 12:00') s(t);
--> 2024-03-10 12:00:00-04 | 2024-03-10 13:00:00-04

-- A skipped time, a repeated one, local mean time and the far future.
SELECT '2024-03-10 02:30'::timestamptz, '2024-11-03 01:30'::timestamptz, '1800-01-01 00:00Z'::timestamptz, '9999-07-01 00:00Z'::timestamptz;
--> 2024-03-10 03:30:00-04 | 2024-11-03 01:30:00-05 | 1799-12-31 19:03:58-04:56:02 | 9999-06-30 20:00:00-04

SELECT to_char(TIMESTAMPTZ '2024-07-01', 'TZ OF'), to_char(TIMESTAMPTZ '2024-01-01', 'tz');
--> EDT -04 | est

SELECT 'today'::date = current_date, 'tomorrow'::date - 'yesterday'::date, 'now'::timestamptz = now();
--> t | 2 | t

SET TIME ZONE -3.5;

SHOW timezone;
--> <-03:30>+03:30

SELECT TIMESTAMPTZ '2024-01-01 00:00Z';
--> 2023-12-31 20:30:00-03:30

SET timezone = 'europe/oslo';

SHOW timezone;
--> Europe/Oslo

SET timezone = 'Mars/Base';
--! 22023 invalid value for parameter "TimeZone": "Mars/Base"

SET timezone = 'UTC';

SELECT DATE '1998-12-01' - INTERVAL '90' DAY, INTERVAL '1-6' YEAR TO MONTH, INTERVAL '1:30' MINUTE TO SECOND, INTERVAL '1.5' HOUR;
--: ?column? timestamp | interval interval(458751) | interval interval(402718719) | interval interval(67174399)
--> 1998-09-02 00:00:00 | 1 year 6 mons | 00:01:30 | 01:00:00

SELECT d::date FROM generate_series(DATE '2024-01-31', DATE '2024-04-01', '1 month') d ORDER BY 1;
--> 2024-01-31
--> 2024-02-29
--> 2024-03-29

SELECT make_interval(days => 3), make_interval(), make_interval(1, secs => 0.5);
--> 3 days | 00:00:00 | 1 year 00:00:00.5

SELECT (DATE '2024-01-01', NULL::date) OVERLAPS (DATE '2023-01-01', DATE '2025-01-01'),
  (TIME '10:00', NULL::time) OVERLAPS (TIME '11:00', TIME '12:00');
--> t | NULL

--@ only lakewire
SELECT current_time;
--! 0A000
