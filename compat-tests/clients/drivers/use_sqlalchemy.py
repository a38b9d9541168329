import pandas
import sqlalchemy as sa
from sqlalchemy import orm
from sqlalchemy.dialects import postgresql

from report import COUNT_SAMPLES, raises, show

engine = sa.create_engine("postgresql+psycopg2://")
Base = orm.declarative_base()


class Author(Base):
    __tablename__ = "authors"
    id = sa.Column(sa.Integer, primary_key=True)
    name = sa.Column(sa.String(30), nullable=False, unique=True, comment="In full")
    books = orm.relationship("Book", cascade="all, delete-orphan", order_by="Book.id")


class Book(Base):
    __tablename__ = "books"
    id = sa.Column(sa.BigInteger, sa.Identity(start=10), primary_key=True)
    author_id = sa.Column(sa.ForeignKey("authors.id", ondelete="CASCADE"), index=True)
    binding = sa.Column(sa.Enum("paper", "cloth", name="binding"), server_default="paper")
    details = sa.Column(postgresql.JSONB)


Base.metadata.create_all(engine)
Base.metadata.create_all(engine)

inspector = sa.inspect(engine)
print(inspector.get_schema_names(), inspector.get_view_names(), sorted(inspector.get_sequence_names()))
print(inspector.get_enums(), inspector.get_view_definition("debtors"))
for table in sorted(inspector.get_table_names()):
    show(table, (column.items() for column in inspector.get_columns(table)))
    for part in ["pk_constraint", "foreign_keys", "indexes", "unique_constraints", "check_constraints", "table_comment"]:
        print(part, getattr(inspector, f"get_{part}")(table))

samples = sa.Table("samples", sa.MetaData(), autoload_with=engine)
with engine.begin() as connection:
    sample = connection.execute(samples.select().where(samples.c.flag)).one()
    connection.execute(samples.insert(), dict(sample._mapping))
    show("written back", connection.exec_driver_sql(COUNT_SAMPLES))

with orm.Session(engine) as session:
    session.add(Author(name="Eliot", books=[Book(details={"pages": 880}), Book(binding="cloth")]))
    session.commit()
    with raises(sa.exc.IntegrityError), session.begin_nested():
        session.add(Author(name="Eliot"))
    author = session.query(Author).options(orm.joinedload(Author.books)).first()
    show("books", ((book.id, book.binding, book.details) for book in author.books))
    print(session.query(Book).filter(Book.details["pages"].as_integer() > 100).count())
    upsert = postgresql.insert(Author).values(name="Eliot")
    upsert = upsert.on_conflict_do_update(index_elements=["name"], set_={"name": "George " + upsert.excluded.name})
    show("upsert", session.execute(upsert.returning(Author.id, Author.name)))
    session.commit()

frame = pandas.DataFrame({
    "n": [1, 2, 3],
    "x": [0.5, None, 2.5],
    "s": ["a", None, "ü"],
    "at": pandas.date_range("2024-01-01", periods=3, tz="UTC"),
})
for method in [None, "multi"]:
    frame.to_sql("frame", engine, if_exists="replace", method=method)
    pandas.testing.assert_frame_equal(pandas.read_sql("SELECT n, x, s, at FROM frame ORDER BY n", engine), frame)
print(pandas.read_sql_table("frame", engine).dtypes)
Base.metadata.drop_all(engine)
print(sorted(sa.inspect(engine).get_table_names()))
