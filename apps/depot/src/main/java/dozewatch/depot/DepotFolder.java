package dozewatch.depot;

import static dozewatch.detection.BadInputException.require;

import dozewatch.detection.BadInputException;
import dozewatch.recordings.channels.FileErrors;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.Stream;

/** All that a depot keeps. docs/depot.md describes each entry. */
public record DepotFolder(Path path) {
  private static final int VERSION = 1;
  private static final String FORMAT = "format";
  private static final String FORMAT_NAME = "dozewatch depot ";
  private static final String LOCK = "lock";

  public static DepotFolder openOrCreate(Path path) {
    try {
      if (isUnused(Files.createDirectories(path))) {
        PrivateFiles.restrictFolder(path);
        PrivateFiles.write(path.resolve(FORMAT), FORMAT_NAME + VERSION + "\n");
      }
    } catch (IOException e) {
      throw new BadInputException(path + " is not a writable folder.", e);
    }
    require(
        Files.exists(path.resolve(FORMAT)),
        path + " holds other files. Give the depot a new or empty folder.");
    return open(path);
  }

  public static DepotFolder open(Path path) {
    Path file = path.resolve(FORMAT);
    String notOurs = path + " is no depot's folder. `dozewatch serve DIR` makes one.";
    require(!Files.notExists(file) && !Files.isRegularFile(path), notOurs);
    String format = FileErrors.reading(file.toString(), () -> Files.readString(file)).strip();
    require(format.matches(FORMAT_NAME + "\\d{1,9}"), notOurs);
    require(
        Integer.parseInt(format.substring(FORMAT_NAME.length())) <= VERSION,
        path + " is from a later version of dozewatch. Upgrade to open it.");
    return new DepotFolder(path);
  }

  /** A disk of its own is not quite empty. */
  private static boolean isUnused(Path path) throws IOException {
    try (Stream<Path> entries = Files.list(path)) {
      return entries.allMatch(entry -> entry.endsWith("lost+found"));
    }
  }

  /** The system frees it when the process ends, however that happens. */
  public Closeable lock() throws IOException {
    FileChannel channel =
        FileErrors.reading(
            path.toString(),
            () ->
                FileChannel.open(
                    path.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE));
    String taken = "another `dozewatch serve` is running on " + path + ". Stop it first.";
    try {
      require(channel.tryLock() != null, taken);
      return channel;
    } catch (BadInputException | OverlappingFileLockException e) {
      channel.close();
      throw new BadInputException(taken, e);
    }
  }

  public Path kafka() {
    return path.resolve("kafka");
  }

  public Path checkpoints() {
    return path.resolve("checkpoints");
  }

  public Path store() {
    return path.resolve("fleet.db");
  }

  public Path tokenFile() {
    return path.resolve("token");
  }

  Path officeFile() {
    return path.resolve("office.properties");
  }

  /** Each host has files of its own, so that a mistyped name loses nothing. */
  Path tls(Host host, String ending) throws IOException {
    return Files.createDirectories(path.resolve("tls"))
        .resolve(host.name().replace(':', '_') + ending);
  }

  public Logins logins() {
    return new Logins(path.resolve("logins"));
  }

  /** Made once, so that the desk's open page and bookmark outlast a restart. */
  public String token() throws IOException {
    if (!Files.exists(tokenFile())) {
      PrivateFiles.write(tokenFile(), PrivateFiles.newSecret() + "\n");
    }
    return Secrets.fromFile(tokenFile());
  }
}
