--@ script rows
CREATE TABLE t (n INT);
INSERT INTO t VALUES (1);
CREATE VCLUSTER IF NOT EXISTS reports VCLUSTER_TYPE = ANALYTICS VCLUSTER_SIZE = XSMALL MAX_CONCURRENCY = 1 AUTO_RESUME = FALSE COMMENT 'one at a time';
SELECT name, vcluster_size, vcluster_type, max_concurrency, state FROM (SHOW VCLUSTERS);
--> default | 1 | GENERAL | NULL | RUNNING
--> reports | XSMALL | ANALYTICS | 1 | RUNNING

SELECT info_value FROM (DESC VCLUSTER EXTENDED reports) WHERE info_name = 'comment';
--> one at a time

CREATE VCLUSTER reports;
--! 42710

CREATE VCLUSTER bad MAX_CONCURRENCY = 2;
--! 22023 MAX_CONCURRENCY is only for a virtual cluster of type ANALYTICS

CREATE VCLUSTER bad AUTO_SUSPEND_IN_SECOND = 14;
--! 22023

CREATE VCLUSTER bad COLOUR = red;
--! 22023

USE VCLUSTER bad;
--! 42704

USE VCLUSTER reports;
ALTER VCLUSTER reports SUSPEND;
SELECT current_vcluster();
--> reports

SELECT n FROM t;
--! 55000 virtual cluster "reports" is suspended

ALTER VCLUSTER reports RESUME;

-- One statement runs, and the next waits its turn.
--@ blocks
SELECT pg_sleep(60) FROM t;
--! 57014

--@ connection b
USE VCLUSTER reports;
--@ blocks
SELECT n FROM t;
--> 1

--@ connection c
SELECT running_jobs, queued_jobs FROM (SHOW VCLUSTERS LIKE 'reports');
--> 1 | 1

DROP VCLUSTER reports;
--! 55006

SELECT pg_cancel_backend(pid) FROM pg_stat_activity WHERE query LIKE 'SELECT pg_sleep%';
--> t

--@ connection b
--@ blocks
SELECT pg_sleep(60) FROM t;
--! 57014

--@ connection c
ALTER VCLUSTER reports CANCEL ALL JOBS;
ALTER VCLUSTER reports SET QUERY_RUNTIME_LIMIT_IN_SECOND = 1;

--@ connection a
SELECT pg_sleep(60) FROM t;
--! 57014 canceling statement due to the run-time limit of virtual cluster "reports"

DROP VCLUSTER reports FORCE;
SELECT n FROM t;
--! 42704 virtual cluster "reports" does not exist

USE VCLUSTER default;
DROP VCLUSTER default;
--! 55006

DROP VCLUSTER IF EXISTS reports;
