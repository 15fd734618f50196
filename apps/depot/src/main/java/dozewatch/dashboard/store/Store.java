package dozewatch.dashboard.store;

import static dozewatch.detection.BadInputException.require;

import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import dozewatch.detection.BadInputException;
import java.sql.SQLException;
import java.sql.SQLTransientException;
import java.sql.Types;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.MigrationInfo;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.argument.AbstractArgumentFactory;
import org.jdbi.v3.core.argument.Argument;
import org.jdbi.v3.core.config.ConfigRegistry;
import org.jspecify.annotations.Nullable;

/**
 * The history's database, brought to this version's layout. Any number of threads and processes may
 * share one.
 */
public final class Store implements AutoCloseable {
  private static final int CONNECTIONS = 6;
  private static final int OPENING_S = 8;

  private final Location location;
  private final HikariDataSource pool;
  private final Jdbi jdbi;

  /** SQLite's own lock is not fair: a click would wait until the recorder has caught up. */
  private final ReentrantLock turn = new ReentrantLock(true);

  private final boolean create;
  private volatile boolean isMigrated;

  public static Store openOrCreate(Location location) {
    return new Store(location, true, false).opened();
  }

  public static Store open(Location location) {
    return new Store(location, false, false).opened();
  }

  /**
   * For the desk, whose alarms must not wait for a database. One that is down or hangs is opened by
   * the first use after it is back. One that answers and refuses is an error now.
   */
  public static Store openOrWait(Location location) throws InterruptedException {
    var store = new Store(location, true, true);
    try {
      CompletableFuture.runAsync(store::migrateOnce).get(OPENING_S, TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      if (!isOutage(e)) {
        store.close();
        throw store.refusal(Objects.requireNonNullElse(e.getCause(), e));
      }
    } catch (TimeoutException e) {
      return store;
    }
    return store;
  }

  /** SQL's classes 08 and 57 are a failed connection, and a server that starts or stops. */
  private static boolean isOutage(Throwable error) {
    return told(error) instanceof SQLException sql
        && (sql instanceof SQLTransientException
            || String.valueOf(sql.getSQLState()).matches("(08|57).*"));
  }

  private Store opened() {
    try {
      migrateOnce();
      return this;
    } catch (RuntimeException e) {
      close();
      throw refusal(e);
    }
  }

  private Store(Location location, boolean create, boolean mayBeDown) {
    this.location = location;
    this.create = create;
    HikariConfig config = location.connections(create);
    config.setMaximumPoolSize(CONNECTIONS);
    config.setMinimumIdle(1);
    config.setConnectionTimeout(5000);
    config.setInitializationFailTimeout(mayBeDown ? -1 : 1);
    try {
      pool = new HikariDataSource(config);
    } catch (RuntimeException e) {
      throw refusal(e);
    }
    jdbi =
        Jdbi.create(pool)
            .registerArgument(new EscapedText())
            .registerColumnMapper(
                String.class, (row, column, context) -> unescaped(row.getString(column)));
  }

  private void migrateOnce() {
    if (!isMigrated) {
      synchronized (this) {
        if (!isMigrated) {
          migrate();
          isMigrated = true;
        }
      }
    }
  }

  private void migrate() {
    Flyway flyway =
        Flyway.configure()
            .dataSource(pool)
            .locations("classpath:dozewatch/migrations")
            .table("dozewatch_migrations")
            .load();
    MigrationInfo current = flyway.info().current();
    require(
        current != null || create,
        "there is no store at " + location + ". `dozewatch dashboard --store` makes one.");
    require(
        current == null || current.getState().isResolved(),
        "the store " + location + " is from a later version of dozewatch. Upgrade to open it.");
    try {
      flyway.migrate();
    } catch (RuntimeException e) {
      require(
          !String.valueOf(e.getMessage()).contains("non-empty schema"),
          location + " holds other tables. Give dozewatch a file, database or schema of its own.");
      throw e;
    }
    // Only now, so that a database that is not ours is left as it was.
    pragma("journal_mode = WAL");
  }

  /** The cause is left off: its message may quote a password. */
  private BadInputException refusal(Throwable error) {
    return error instanceof BadInputException plain
        ? plain
        : new BadInputException("cannot open the store %s: %s".formatted(location, reason(error)));
  }

  /** The database's own first line, without Jdbi's copy of the statement and its names. */
  public String reason(Throwable error) {
    return location.redact(String.valueOf(told(error).getMessage()).lines().findFirst().orElse(""));
  }

  private static Throwable told(Throwable error) {
    Throwable told = error;
    for (Throwable cause = error; cause != null; cause = cause.getCause()) {
      told = cause instanceof SQLException ? cause : told;
    }
    return told;
  }

  <T> T read(Function<Handle, T> query) {
    migrateOnce();
    return jdbi.withHandle(query::apply);
  }

  <T> List<T> list(Class<T> type, String sql, Object... values) {
    return read(db -> Rows.of(type, db, sql, values).list());
  }

  <T> T one(Class<T> type, String sql, Object... values) {
    return read(db -> Rows.of(type, db, sql, values).one());
  }

  /** One transaction, and no other writer meanwhile. */
  <T> T write(Function<Handle, T> change) {
    migrateOnce();
    turn.lock();
    try {
      return jdbi.inTransaction(
          db -> {
            db.execute("UPDATE writer SET turn = 0");
            return change.apply(db);
          });
    } finally {
      turn.unlock();
    }
  }

  /** Empties SQLite's log, which still holds what was deleted. */
  void scrub() {
    pragma("wal_checkpoint(TRUNCATE)");
  }

  private void pragma(String setting) {
    if (location instanceof Location.Sqlite) {
      jdbi.withHandle(db -> db.createQuery("PRAGMA " + setting).mapToMap().list());
    }
  }

  /** PostgreSQL refuses a NUL in text, and one such name would stop the recorder for good. */
  private static final class EscapedText extends AbstractArgumentFactory<String> {
    EscapedText() {
      super(Types.VARCHAR);
    }

    @Override
    protected Argument build(String text, ConfigRegistry config) {
      return (position, statement, context) ->
          statement.setString(position, text.replace("\1", "\1b").replace("\0", "\1a"));
    }
  }

  private static @Nullable String unescaped(@Nullable String text) {
    return text == null ? null : text.replace("\1a", "\0").replace("\1b", "\1");
  }

  @Override
  public void close() {
    pool.close();
  }
}
