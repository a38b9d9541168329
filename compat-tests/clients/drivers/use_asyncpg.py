import asyncio

import asyncpg

from report import COUNT_SAMPLES, raises, show


async def copy_samples(connection):
    samples = await connection.fetch("SELECT * FROM samples ORDER BY flag")
    show("samples", samples)
    insert = await connection.prepare(f"INSERT INTO samples VALUES ({', '.join(f'${n}' for n in range(1, 24))})")
    print([parameter.name for parameter in insert.get_parameters()])
    await insert.executemany(samples)
    print(await connection.copy_records_to_table("samples", records=samples))
    show("written back", await connection.fetch(COUNT_SAMPLES))
    show("containers", await connection.fetch("SELECT ROW(1, 'a'::text), $1::mood[], $2::int8[]", ["sad"], [[1], [2]]))


async def transact(connection):
    async with connection.transaction(isolation="serializable"):
        print(await connection.execute("UPDATE customers SET credit = credit + $1", 2))
        with raises(asyncpg.ForeignKeyViolationError):
            async with connection.transaction():
                await connection.execute("INSERT INTO orders (customer_id) VALUES ($1)", 99)
        async for row in connection.cursor("SELECT id, credit FROM customers ORDER BY id", prefetch=1):
            print(row, await connection.fetchval("SELECT count(*) FROM orders WHERE customer_id = $1", row["id"]))
    with raises(asyncio.TimeoutError):
        await connection.execute("SELECT pg_sleep(60)", timeout=0.2)


async def migrate(connection):
    """The driver prepares a cached statement again when the server says that its columns have changed."""
    select = "SELECT * FROM orders ORDER BY line"
    show("before", await connection.fetch(select))
    await connection.execute("ALTER TABLE orders ADD COLUMN paid bool")
    show("after", await connection.fetch(select))


async def main():
    async with asyncpg.create_pool(min_size=1, max_size=2) as pool:
        for step in [copy_samples, transact, migrate]:
            async with pool.acquire() as connection:
                await step(connection)


asyncio.run(main())
