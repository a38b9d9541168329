require 'active_record'

ActiveRecord::Base.establish_connection(ENV.fetch('DATABASE_URL'))
ActiveRecord::Migration.verbose = false

class CreateLibrary < ActiveRecord::Migration[6.1]
  def change
    create_table(:authors) { |t| t.string :name, null: false, limit: 30, index: { unique: true }, comment: 'In full' }
    create_table :books do |t|
      t.references :author, foreign_key: { on_delete: :cascade }
      t.decimal :price, precision: 8, scale: 2, default: 1.5
      t.jsonb :details, default: {}
      t.string :tags, array: true, default: []
      t.timestamps
    end
    add_column :books, :lock_version, :integer, default: 0, null: false
    add_check_constraint :books, 'price > 0', name: 'priced'
    rename_column :books, :tags, :topics
  end
end

class Author < ActiveRecord::Base
  has_many :books
end

class Book < ActiveRecord::Base
  belongs_to :author
end

class Sample < ActiveRecord::Base; end

def migrate(direction)
  migrations = [CreateLibrary.new('CreateLibrary', 1)]
  ActiveRecord::Migrator.new(direction, migrations, ActiveRecord::SchemaMigration).migrate
end

def expect_error(kind)
  yield
  abort "expected #{kind}"
rescue kind => error
  puts error.message
end

migrate(:up)
abort 'migrated twice' unless migrate(:up).empty?
# Only PostgreSQL has the extension plpgsql, which the dump names before its tables.
puts ActiveRecord::SchemaDumper.dump(ActiveRecord::Base.connection, StringIO.new).string[/  create_table.*/m]

sample = Sample.find_by(flag: true)
p sample.attributes
Sample.create!(sample.attributes)
p Sample.connection.select_rows('SELECT s::text, count(*) FROM samples s GROUP BY 1 ORDER BY 1')

author = Author.create!(name: 'Eliot', books: [Book.new(details: { pages: 880 }, topics: ['town']), Book.new])
Author.transaction do
  author.books.lock.first.update!(price: 9.99)
  expect_error(ActiveRecord::RecordNotUnique) { Author.transaction(requires_new: true) { Author.create!(name: 'Eliot') } }
end
expect_error(ActiveRecord::InvalidForeignKey) { Book.create!(author_id: 99) }
p Author.upsert_all([{ name: 'Eliot' }, { name: 'Woolf' }], unique_by: :name).rows
p Book.order(:id).pluck(:price, :details, :topics, :lock_version)
p Author.left_joins(:books).group(:name).order(:name).sum(:price)
p Author.eager_load(:books).order(:name).limit(1).map { |each| each.books.size }
p Author.connection.reset_pk_sequence!('authors')

migrate(:down)
p Author.connection.tables.sort
