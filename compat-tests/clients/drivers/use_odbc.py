import os

import pyodbc

from report import COUNT_SAMPLES, raises, show

connection = pyodbc.connect(
    "Driver={{PostgreSQL Unicode}};Server={PGHOST};Port={PGPORT};Database={PGDATABASE};Uid={PGUSER};"
    "BoolsAsChar=0;UseDeclareFetch=1;Fetch=2".format(**os.environ)
)
cursor = connection.cursor()

print(connection.getinfo(pyodbc.SQL_DBMS_NAME))
show("tables", cursor.tables(schema="public"))
for table in ["customers", "orders", "samples"]:
    # Past ODBC's 18 columns, the driver adds some of its own, which hold OIDs.
    show(table, (row[:18] for row in cursor.columns(table, schema="public")))
show("primary keys", cursor.primaryKeys("orders", schema="public"))
show("imported keys", cursor.foreignKeys(foreignTable="orders", foreignSchema="public"))
show("exported keys", cursor.foreignKeys(table="customers", schema="public"))
show("indexes", cursor.statistics("orders", schema="public"))
show("row identifier", cursor.rowIdColumns("customers", schema="public"))
show("procedures", cursor.procedures(schema="public"))

sample = cursor.execute("SELECT * FROM samples WHERE flag").fetchone()
show("description", cursor.description)
show("sample", [sample])
cursor.execute(f"INSERT INTO samples VALUES ({', '.join('?' * len(sample))})", *sample)
show("written back", cursor.execute(COUNT_SAMPLES))
connection.commit()

cursor.executemany("INSERT INTO customers (name, credit) VALUES (?, ?)", [("Cy", 1), ("Di", None), ("Ed", 2.5)])
# The driver keeps a savepoint before each statement, so the transaction outlives an error.
with raises(pyodbc.IntegrityError):
    cursor.execute("INSERT INTO customers (name) VALUES (?)", "Ada")
connection.commit()
print(cursor.execute("DELETE FROM customers WHERE id > ?", 1).rowcount)
connection.rollback()
show("customers", cursor.execute("SELECT id, {fn UCASE(name)}, credit FROM customers ORDER BY id"))
