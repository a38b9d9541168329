import assert from 'node:assert/strict';
import { DataTypes, Op, Sequelize } from 'sequelize';
import { DATABASE_URL, show } from './report.js';

const sequelize = new Sequelize(DATABASE_URL, { logging: false, define: { timestamps: false } });
const Author = sequelize.define('author', { name: { type: DataTypes.STRING(30), allowNull: false, unique: true } });
const Book = sequelize.define(
  'book',
  {
    binding: { type: DataTypes.STRING(5), defaultValue: 'paper' },
    price: DataTypes.DECIMAL(8, 2),
    copies: DataTypes.BIGINT,
    weight: DataTypes.DOUBLE,
    inPrint: DataTypes.BOOLEAN,
    token: DataTypes.UUID,
    published: DataTypes.DATEONLY,
    sold: DataTypes.DATE,
    cover: DataTypes.BLOB,
    details: DataTypes.JSONB,
    topics: DataTypes.ARRAY(DataTypes.TEXT),
  },
  { indexes: [{ fields: ['published'] }] },
);
Author.hasMany(Book, { onDelete: 'CASCADE' });

await sequelize.sync();
await sequelize.sync();
const schema = sequelize.getQueryInterface();
show('tables', (await schema.showAllTables()).sort());
for (const table of ['books', 'customers', 'samples']) {
  show(table, Object.entries(await schema.describeTable(table)).sort());
  show('indexes', await schema.showIndex(table));
  show('references', await schema.getForeignKeyReferencesForTable(table));
}

const book = {
  price: '9.99',
  copies: '9007199254740993',
  weight: 0.25,
  inPrint: true,
  token: 'a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11',
  published: '1871-12-01',
  sold: new Date('2024-02-29T12:00:00.5Z'),
  cover: Buffer.from([0, 255]),
  details: { pages: 880 },
  topics: ['town', "it's"],
};
await sequelize.transaction(async (transaction) => {
  await Author.create({ name: 'Eliot', books: [book] }, { include: Book, transaction });
  const twin = sequelize.transaction({ transaction }, (inner) =>
    Author.create({ name: 'Eliot' }, { transaction: inner }),
  );
  await assert.rejects(twin, { name: 'SequelizeUniqueConstraintError', fields: { name: 'Eliot' } });
});
await sequelize.sync({ alter: true });
assert.deepEqual(await Book.findOne({ attributes: Object.keys(book), raw: true }), book);
await assert.rejects(Book.create({ authorId: 99 }), { name: 'SequelizeForeignKeyConstraintError' });
await Book.upsert({ id: 1, binding: 'cloth' });
assert.equal((await Author.findCreateFind({ where: { name: 'Woolf' } }))[1], true);
const where = { 'details.pages': { [Op.gt]: 100 }, topics: { [Op.contains]: ['town'] } };
show('found', JSON.stringify(await Author.findAndCountAll({ include: { model: Book, where }, limit: 5 })));
await sequelize.drop({ cascade: true });
await sequelize.close();
