package dozewatch.dashboard.store;

import static dozewatch.detection.BadInputException.require;

import com.zaxxer.hikari.HikariConfig;
import dozewatch.detection.BadInputException;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;

/** Where a store is. Its text never holds a password. */
public sealed interface Location {
  String PASSWORD_VARIABLE = "DOZEWATCH_STORE_PASSWORD";

  static Location of(String text) {
    if (text.startsWith("jdbc:postgresql:")) {
      return new Postgres(text);
    }
    String file = text.replaceFirst("^jdbc:sqlite:", "");
    require(
        !file.isBlank() && !file.startsWith(":") && !file.matches("(?s)(jdbc:|\\w\\w+://).*"),
        "--store takes a file, or jdbc:postgresql://HOST/DATABASE?user=NAME.");
    return new Sqlite(Path.of(file));
  }

  HikariConfig connections(boolean create);

  /** The message, less any secret of the location. */
  String redact(String message);

  record Sqlite(Path file) implements Location {
    @Override
    public HikariConfig connections(boolean create) {
      if (create) {
        createPrivately();
      }
      require(
          Files.isRegularFile(file),
          "there is no store at " + file + ". `dozewatch dashboard --store` makes one.");
      var config = new HikariConfig();
      config.setJdbcUrl("jdbc:sqlite:" + file.toAbsolutePath().toUri());
      config.addDataSourceProperty("busy_timeout", "30000");
      config.addDataSourceProperty("cache_size", "-32000");
      // Otherwise what was erased stays in the file's free pages.
      config.addDataSourceProperty("secure_delete", "true");
      return config;
    }

    private void createPrivately() {
      try {
        Files.createDirectories(file.toAbsolutePath().resolveSibling("").toAbsolutePath());
        if (!Files.exists(file)) {
          Files.createFile(file);
          if (FileSystems.getDefault().supportedFileAttributeViews().contains("posix")) {
            Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
          }
        }
      } catch (IOException e) {
        throw new BadInputException(
            "the store " + file + " cannot be created. Check its folder.", e);
      }
    }

    @Override
    public String redact(String message) {
      return message;
    }

    @Override
    public String toString() {
      return file.toString();
    }
  }

  record Postgres(String url) implements Location {
    public Postgres {
      require(
          !url.matches("(?s)[^?]*@.*"),
          "--store takes the login after the database: ?user=NAME, with the password in $"
              + PASSWORD_VARIABLE
              + ".");
    }

    @Override
    public HikariConfig connections(boolean create) {
      var config = new HikariConfig();
      config.setDriverClassName("org.postgresql.Driver");
      config.setJdbcUrl(url);
      config.setPassword(System.getenv(PASSWORD_VARIABLE));
      // A server that vanishes must not hold the recorder for ever.
      config.addDataSourceProperty("socketTimeout", "300");
      return config;
    }

    @Override
    public String redact(String message) {
      return message.replace(url, toString()).replaceAll("(?i)password=[^&\\s]*", "password=***");
    }

    @Override
    public String toString() {
      return url.replaceFirst("(?s)\\?.*", "");
    }
  }
}
