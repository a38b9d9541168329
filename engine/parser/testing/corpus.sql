-- One statement to a line. All are valid in PostgreSQL 15, and Lakewire parses them.
select
select 1, -1.5e3, .5, 5., 'a''b', E'a\n\'', $$x$$, $t$ $$ $t$, U&'\0041', N'n', true, null, $1
select a-1, a<-1, a*-1, 2^-1, a=-b, @ -5, |/ 4, ~ 1, a !~* b, a operator(pg_catalog.~) '^t$' collate pg_catalog.default
select 1 /* a /* nested */ comment */ + 2 -- the end
select 1 as select, 2 as "Two", 3 three, 4 as default, 5 table, 6 at, t.order, t.*, * from t
select distinct on (a, b) a from t order by a desc nulls last, b using >, c asc
select all a from only t, only (u), s.v * as w (x, y), d.s.t
select (r).a, (r).*, (f(x)).n, a[1], a[1:2][:3][4:], a[:], (a)[1].b, $1[2], (select a)[1], indkey[attnum-1]
select array[1, 2], array[[1], [2]], array[]::int[], array(select 1), row(), row(1), (1, 2), (a, b) < (1, 2)
select case when a then 1 when b then 2 else 3 end, case a when 1 then 2 end
select coalesce(a, b), nullif(a, b), greatest(a, b), least(a), grouping(a, b)
select a is null, a is not null, a isnull, a notnull, a is true, a is not unknown, a is not distinct from b, a is nfc normalized
select a between 1 and 2, a not between symmetric b + 1 and c, a in (1), a not in (1, 2), a in (select 1), a in ((select 1), 2)
select a like b, a not ilike b escape '!', a similar to b, a not similar to b escape '#', a like any (b), a not like all (b)
select a = any (b), a <> all (select 1), a < some (values (1)), a operator(pg_catalog.=) any (array[1]), a = any ((select b)::int[])
select exists (select from t), not exists ((select 1) union (select 2)), ((select 1) + 2), ((select 1) limit 1), (((select 1)))
select cast(a as int), a::text::varchar(3), a::pg_catalog.text[], a::double precision, a::numeric(10, -2), a::"char", a::int array[3]
select a::timestamp(3) with time zone, a::time without time zone, a::character varying(3)[][], a::national char(2), a::float(10)
select a::interval day to second(3), a::interval(2), a::bit varying(3), a::dec, a::boolean
select date '2020-01-01', timestamp with time zone 'now', time(2) '1:00', interval '1' year to month, interval(2) '1 s', int '1'
select double precision '1', numeric(3, 1) '1', pg_catalog.int4 '1', char 'a', varchar(2) 'a', bpchar(3) 'a'
select time, timestamp, interval, int, "double", row, values, exists, position, trim, coalesce from t
select extract(year from d), extract('epoch' from d), position('a' in b), overlay(a placing b from 1 for 2), normalize(a, nfd)
select substring(a from 1 for 2), substring(a for 2 from 1), substring(a for 2), substring(a, 1), substring(a similar b escape c)
select trim(a), trim(both '"' from a), trim(leading from a), trim(trailing ';' from a), trim(a, b), trim(from a, b)
select d at time zone 'UTC' at time zone z, (a, b) overlaps (c, d), left(a, 1), right(a, 1), f(a => 1, b := 2), f(variadic a)
select current_date, current_time, current_timestamp(3), localtime, localtimestamp, current_user, user, current_schema, current_schema()
select count(*), count(distinct a), sum(all a) filter (where b), array_agg(a order by b desc), mode() within group (order by a)
select rank() over (), sum(a) over w, sum(a) over (w order by b rows unbounded preceding) from t window w as (partition by a), v as (w)
select sum(a) over (order by b range between 1 preceding and 2 following exclude ties), sum(a) over (groups current row exclude no others)
select a from t where a group by a, (b, c), (), rollup (a, (b, c)), cube (a), grouping sets (a, (), rollup (b)) having a
select a from t group by distinct 1, 2
select * from a join b on x left join c using (k) as j right outer join d on y full join e on z cross join f natural left join g
select * from a join b join c on x on y, (a cross join b) j (p), ((a join b on x) join c on y), ((select 1) s join b on x)
select * from (select 1) s, lateral (select 2) as u (x), ((select 1) union select 2) v, (values (1), (2)) w
select * from f(), s.f(1) g, lateral unnest(a) with ordinality cols(c, i), f() as (a int), f() t(a int, b text), current_schema(), current_date
select * from rows from (f(), g() as (a int)) with ordinality t, coalesce(1, 2) c, cast(1 as int) d
select 1 union select 2 intersect all select 3 except distinct (select 4 order by 1 limit 1) union all values (5) order by 1
(select 1) order by 1 limit all offset 2
select 1 offset 1 rows fetch next 2 rows only
select 1 order by 1 fetch first row with ties
select 1 from t for update of t, u nowait for key share skip locked limit 1
select 1 from t limit $1 for no key update
table t
values (1, default), (2, 3) order by 1
with recursive r (n) as (select 1 union all select n + 1 from r), m as materialized (table t), n as not materialized (values (1)) table r
with gone as (delete from t returning *) insert into u select * from gone
select a into temp table u from t
insert into t default values
insert into s.t as x (a, b[1]) overriding system value values (1, 2), (default, 3) returning *, a + 1 as b
insert into t (select 1)
insert into t (a) (select 1) on conflict do nothing
insert into t values (1) on conflict (a, lower(b) collate "C" text_ops) where c do update set a = excluded.a where t.a > 0
insert into t select 1 on conflict on constraint k do nothing
update only t x set a = 1, (b, c) = (2, default), (d) = row(1), (e, f) = (select 1, 2), g[1] = 2 from u where x.a = u.a returning x.*
delete from t as x using u, v where a returning a
merge into t using (select 1) s on a when matched and b then update set a = 1 when matched then delete when not matched then insert (a) values (1)
merge into t x using u join v on c on a when not matched and b then insert default values when matched then do nothing
create table t ()
create temp table if not exists t (a int not null default 1 primary key, b text collate "C" null unique check (b <> '')) on commit drop
create unlogged table t (a serial constraint k primary key, index int, comment text, key varchar(3), exclude int) with (fillfactor = 100)
create table t (index varchar(10), a int references u (b) match full on delete set null on update cascade deferrable initially deferred not null)
create table t (a int generated always as identity (start with 5 increment by 2), b int generated always as (a + 1) stored)
create table t (a int, constraint k primary key (a) include (b), unique nulls not distinct (a, b), check (a > 0) no inherit, foreign key (a) references u)
create table t (a, b) as select 1, 2 with no data
create table t as table u
create unique index concurrently if not exists i on only t using btree (a desc nulls first, (a + 1), lower(b) varchar_pattern_ops) include (c) where a > 0
create index on t (a) with (fillfactor = 70)
create or replace temp view v (a) as select 1
create recursive view v (n) as select 1 union all select n + 1 from v
create sequence if not exists s as integer start with 1 increment by -1 no minvalue maxvalue 9223372036854775807 cache 1 no cycle owned by t.a
create type mood as enum ('a', 'b')
create schema if not exists s authorization current_user
create database d with template = template0 encoding 'UTF8' connection limit -1
create extension if not exists "uuid-ossp" with schema public
drop table if exists a, s.b cascade
drop index concurrently i restrict
drop database if exists d with (force)
drop type t
comment on column s.t.a is 'x'
comment on constraint k on t is null
comment on schema s is 'x'
alter table if exists only t add column if not exists a int default 1, add b text, drop column if exists c cascade, drop d, owner to me
alter table t alter column a type bigint using a + 1, alter b set data type text collate "C", alter c set default 1, alter d drop default
alter table t alter a set not null, alter b drop not null, alter c add generated by default as identity (sequence name s.q), alter d drop identity if exists
alter table t alter a set generated always set increment by 2 restart with 5
alter table t add constraint k foreign key (a) references u (b) not valid, validate constraint k, alter constraint k deferrable, drop constraint k
alter table t set (fillfactor = 50, toast.autovacuum_enabled = off), reset (fillfactor)
alter table t rename to u
alter table t rename a to b
alter table t rename constraint a to b
alter view v set schema s
alter index i rename to j
alter sequence s restart owned by none
alter type mood add value if not exists 'c' after 'a'
alter type mood rename value 'a' to 'b'
alter schema s owner to me
truncate table only a, b restart identity cascade
begin
begin work isolation level repeatable read, read only not deferrable
start transaction read write
commit and chain
end transaction
abort
rollback work to savepoint s
savepoint s
release s
set transaction isolation level serializable
set session characteristics as transaction read only
set constraints all deferred
lock table a, b in share row exclusive mode nowait
set search_path to a, "$user", 'b'
set local my.option = -1.5
set session datestyle = default
set time zone interval '+00:00' hour to minute
set time zone local
set names 'utf8'
set session authorization default
set role none
set enable_seqscan = on
show all
show transaction isolation level
reset time zone
discard temporary
prepare p (int, text[]) as update t set a = $1
execute p (1, '{}')
deallocate prepare all
declare c binary no scroll cursor with hold for select 1
fetch c
fetch forward 10 from c
fetch all in c
move absolute -1 c
close all
listen c
unlisten *
notify c, 'x'
copy t from stdin
copy t (a, b) from stdin with delimiter as '|' null as '' csv header quote '"' force not null a, b where a > 1
copy binary t to stdout
copy (select 1) to stdout (format csv, header true, force_quote *, force_null (a, b), freeze on)
explain analyze verbose select 1
explain (analyze, format json, costs off) delete from t
explain (select 1)
vacuum
vacuum full analyze t (a), u
analyze (verbose) t
checkpoint
