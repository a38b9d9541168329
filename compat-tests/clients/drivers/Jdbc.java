import java.io.*;
import java.sql.*;
import java.util.*;
import org.postgresql.PGConnection;

public class Jdbc {
  public static void main(String[] arguments) throws Exception {
    var env = System.getenv();
    var url = "jdbc:postgresql://127.0.0.1:" + env.get("PGPORT") + "/" + env.get("PGDATABASE");
    try (var connection = DriverManager.getConnection(url, "postgres", "")) {
      browse(connection.getMetaData());
      describe(connection);
      copySamples(connection);
      write(connection);
      transact(connection);
    }
  }

  static void show(String title, ResultSet rows) throws SQLException {
    System.out.println("# " + title);
    var columns = rows.getMetaData();
    while (rows.next()) {
      var line = new StringJoiner(", ");
      for (int i = 1; i <= columns.getColumnCount(); i++) {
        var value = rows.getObject(i);
        line.add(columns.getColumnLabel(i) + "=" + (value instanceof byte[] bytes ? Arrays.toString(bytes) : value));
      }
      System.out.println(line);
    }
  }

  static void query(Connection connection, String sql) throws SQLException {
    show(sql, connection.createStatement().executeQuery(sql));
  }

  static void browse(DatabaseMetaData meta) throws SQLException {
    System.out.println(meta.getDatabaseProductName() + " " + meta.getDatabaseMajorVersion());
    System.out.println(meta.getDefaultTransactionIsolation() + " " + meta.getMaxColumnsInIndex());
    System.out.println(meta.getSQLKeywords().contains("ilike"));
    show("catalogs", meta.getCatalogs());
    show("schemas", meta.getSchemas(null, "p%c"));
    show("tables", meta.getTables(null, "public", "%", null));
    show("columns", meta.getColumns(null, "public", "%s", "%"));
    show("primary keys", meta.getPrimaryKeys(null, "public", "orders"));
    show("imported keys", meta.getImportedKeys(null, "public", "orders"));
    show("exported keys", meta.getExportedKeys(null, "public", "customers"));
    show("row identifier", meta.getBestRowIdentifier(null, "public", "orders", 0, true));
    show("version columns", meta.getVersionColumns(null, "public", "orders"));
    show("table privileges", meta.getTablePrivileges(null, "public", "orders"));
    show("column privileges", meta.getColumnPrivileges(null, "public", "orders", "note"));
    show("domains", meta.getUDTs(null, "public", "%", new int[] {Types.DISTINCT}));
    show("procedures", meta.getProcedures(null, "public", "%"));
    show("functions", meta.getFunctions(null, "public", "%"));
    for (var rows = meta.getFunctionColumns(null, "pg_catalog", "repeat", "%"); rows.next(); ) {
      System.out.println(rows.getString("COLUMN_NAME") + " " + rows.getString("TYPE_NAME"));
    }
    for (var rows = meta.getIndexInfo(null, "public", "orders", false, false); rows.next(); ) {
      for (var name : List.of("INDEX_NAME", "NON_UNIQUE", "ORDINAL_POSITION", "COLUMN_NAME", "ASC_OR_DESC")) {
        System.out.println(name + "=" + rows.getString(name));
      }
    }
    var types = new TreeMap<String, Integer>();
    for (var rows = meta.getTypeInfo(); rows.next(); ) types.put(rows.getString(1), rows.getInt(2));
    types.keySet().retainAll(List.of("int4", "_int4", "numeric", "varchar", "jsonb", "mood", "serial"));
    System.out.println(types);
  }

  static void describe(Connection connection) throws SQLException {
    var statement = connection.prepareStatement("SELECT * FROM samples, customers WHERE id = ? AND name LIKE ? LIMIT ?");
    var parameters = statement.getParameterMetaData();
    for (int i = 1; i <= parameters.getParameterCount(); i++) System.out.println(parameters.getParameterTypeName(i));
    var columns = statement.getMetaData();
    for (int i = 1; i <= columns.getColumnCount(); i++) {
      System.out.println(List.of(columns.getTableName(i), columns.getColumnName(i), columns.getColumnTypeName(i),
          columns.getPrecision(i), columns.getScale(i), columns.isNullable(i), columns.isAutoIncrement(i)));
    }
  }

  /** After five runs the driver names a statement and moves to binary formats. */
  static void copySamples(Connection connection) throws SQLException {
    var select = connection.prepareStatement("SELECT * FROM samples WHERE flag = ? LIMIT 1");
    var insert = connection.prepareStatement("INSERT INTO samples VALUES (?" + ", ?".repeat(21) + ", ?::mood)");
    select.setBoolean(1, true);
    for (int run = 0; run < 7; run++) {
      var row = select.executeQuery();
      row.next();
      for (int i = 1; i <= 23; i++) insert.setObject(i, row.getObject(i));
      insert.executeUpdate();
    }
    show("binary", select.executeQuery());
    query(connection, "SELECT s::text, count(*) FROM samples s GROUP BY 1 ORDER BY 1");
  }

  static void write(Connection connection) throws SQLException, IOException {
    var insert = connection.prepareStatement("INSERT INTO customers (name) VALUES (?)", new String[] {"id", "credit"});
    for (var name : List.of("Cy", "Di", "Ed")) {
      insert.setString(1, name);
      insert.addBatch();
    }
    System.out.println(Arrays.toString(insert.executeBatch()));
    show("generated keys", insert.getGeneratedKeys());

    var copy = connection.unwrap(PGConnection.class).getCopyAPI();
    System.out.println(copy.copyIn("COPY customers (name) FROM STDIN (FORMAT csv)", new StringReader("Flo\nGus\n")));

    var editable = connection.createStatement(ResultSet.TYPE_SCROLL_INSENSITIVE, ResultSet.CONCUR_UPDATABLE)
        .executeQuery("SELECT id, name FROM customers WHERE id = 2");
    editable.next();
    editable.updateString("name", "Bob");
    editable.updateRow();

    var call = connection.prepareCall("{? = call upper(?)}");
    call.registerOutParameter(1, Types.VARCHAR);
    call.setString(2, "loud");
    call.execute();
    System.out.println(call.getString(1));
  }

  static void transact(Connection connection) throws SQLException {
    connection.setAutoCommit(false);
    connection.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
    System.out.println(connection.getTransactionIsolation() + " " + connection.getSchema() + " " + connection.isValid(9));
    var statement = connection.createStatement();
    statement.execute("DELETE FROM customers WHERE id = 1");
    var savepoint = connection.setSavepoint();
    expectError(statement, "INSERT INTO customers (name) VALUES ('Cy')", "23505");
    expectError(statement, "SELECT 1", "25P02");
    connection.rollback(savepoint);
    statement.setFetchSize(2);
    show("two at a time", statement.executeQuery("SELECT id, name FROM customers ORDER BY id"));
    connection.commit();
    connection.setReadOnly(true);
    expectError(statement, "DELETE FROM orders", "25006");
    connection.rollback();
    query(connection, "SELECT * FROM orders");
    statement.setQueryTimeout(1);
    expectError(statement, "SELECT pg_sleep(60)", "57014");
  }

  static void expectError(Statement statement, String sql, String state) throws SQLException {
    try {
      statement.execute(sql);
    } catch (SQLException error) {
      if (!error.getSQLState().equals(state)) throw error;
      System.out.println(error.getMessage());
      return;
    }
    throw new AssertionError("no error from " + sql);
  }
}
