import psycopg
from psycopg import errors
from psycopg.types import TypeInfo
from psycopg.types.enum import EnumInfo, register_enum
from psycopg.types.json import Json, Jsonb

from report import COUNT_SAMPLES, raises, show

connection = psycopg.connect(autocommit=True)
mood = EnumInfo.fetch(connection, "mood")
register_enum(mood, connection)
print(mood.labels, TypeInfo.fetch(connection, "int4").array_oid)

for binary, placeholder in [(False, "%t"), (True, "%b")]:
    sample = list(connection.execute("SELECT * FROM samples WHERE flag ORDER BY document::text LIMIT 1", binary=binary).fetchone())
    show("sample", [sample])
    sample[18:20] = Json(sample[18]), Jsonb(sample[19])
    placeholders = [placeholder] * len(sample)
    placeholders[21] += "::text[]"
    connection.execute(f"INSERT INTO samples VALUES ({', '.join(placeholders)})", sample)

cursor = connection.cursor()
with cursor.copy("COPY samples TO STDOUT (FORMAT binary)") as copy:
    exported = b"".join(copy)
with cursor.copy("COPY samples FROM STDIN (FORMAT binary)") as copy:
    copy.write(exported)
show("written back", connection.execute(COUNT_SAMPLES))

cursor.executemany("INSERT INTO customers (name, credit) VALUES (%s, %s)", [(f"c{n}", n) for n in range(8)])
print(cursor.rowcount)

with connection.transaction():
    connection.execute("DELETE FROM customers WHERE id = ANY(%s)", [[2, 3]])
    with raises(errors.UniqueViolation), connection.transaction():
        connection.execute("UPDATE customers SET name = %s WHERE id = %s", ["Ada", 4])
    with connection.cursor("pages") as pages:
        pages.execute("SELECT id, name FROM customers WHERE id > %s ORDER BY id", [0])
        pages.scroll(2)
        show("server cursor", pages.fetchmany(3))

with raises(errors.DivisionByZero), connection.pipeline():
    connection.execute("DELETE FROM orders")
    connection.execute("SELECT 1 / %s", [0]).fetchall()
show("undone with its pipeline", connection.execute("SELECT * FROM orders ORDER BY line", prepare=True))

connection.execute("ALTER TABLE orders ADD COLUMN paid bool DEFAULT false")
show("migrated", connection.execute("SELECT line, paid FROM orders ORDER BY line"))
connection.execute("SET statement_timeout = 200")
with raises(errors.QueryCanceled):
    connection.execute("SELECT pg_sleep(60)")
