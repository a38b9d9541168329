import io
import select

import psycopg2
from psycopg2 import errors, extras

from report import COUNT_SAMPLES, raises, show

extras.register_uuid()
psycopg2.extensions.register_adapter(dict, extras.Json)
connection = psycopg2.connect("")
cursor = connection.cursor()

cursor.execute("""SELECT table_name, column_name, data_type, is_nullable, column_default FROM information_schema.columns
                  WHERE table_schema = %s ORDER BY table_name, ordinal_position""", ["public"])
show("columns", cursor)

cursor.execute("SELECT * FROM samples ORDER BY flag")
show("description", cursor.description[:-1])  # The last is an enum, whose OID is the server's choice.
samples = cursor.fetchall()
show("samples", samples)
extras.execute_values(cursor, "INSERT INTO samples VALUES %s", samples)
cursor.execute(COUNT_SAMPLES)
show("written back", cursor)

cursor.copy_from(io.StringIO("Cy\t1.25\nDi\t\\N\n"), "customers", columns=["name", "credit"])
exported = io.StringIO()
cursor.copy_expert("COPY (SELECT id, name, credit FROM customers ORDER BY id) TO STDOUT CSV HEADER", exported)
print(exported.getvalue())
connection.commit()

for kind, sql in [
    (errors.UniqueViolation, "INSERT INTO customers (name) VALUES ('Ada')"),
    (errors.ForeignKeyViolation, "INSERT INTO orders (customer_id) VALUES (99)"),
    (errors.CheckViolation, "UPDATE customers SET credit = -1 WHERE id = 1"),
    (errors.UndefinedTable, "SELECT * FROM nowhere"),
    (errors.SyntaxError, "SELECT FROM WHERE"),
    (errors.InvalidTextRepresentation, "SELECT 'x'::int"),
]:
    with raises(kind), connection:
        cursor.execute("DELETE FROM orders")
        cursor.execute(sql)

with connection, connection.cursor("pages") as pages:
    pages.itersize = 2
    pages.execute("SELECT * FROM orders WHERE line > %s ORDER BY line", [0])
    show("server cursor", pages)

connection.autocommit = True
cursor.execute("LISTEN news")
with psycopg2.connect("") as other:
    other.cursor().execute("SELECT pg_notify('news', %s)", ["hello"])
assert select.select([connection], [], [], 30)[0]
connection.poll()
assert [notice.payload for notice in connection.notifies] == ["hello"]
