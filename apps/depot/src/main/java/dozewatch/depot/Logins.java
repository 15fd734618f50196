package dozewatch.depot;

import static dozewatch.detection.BadInputException.require;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.NoSuchAlgorithmException;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.kafka.common.security.scram.ScramCredential;
import org.apache.kafka.common.security.scram.internals.ScramCredentialUtils;
import org.apache.kafka.common.security.scram.internals.ScramFormatter;
import org.apache.kafka.common.security.scram.internals.ScramMechanism;

/**
 * Who may connect: a file for each, with SCRAM's hashes and not the password. Files, unlike Kafka's
 * own list, can be changed whether or not the broker runs.
 */
public record Logins(Path folder) {
  static final ScramMechanism MECHANISM = ScramMechanism.SCRAM_SHA_512;
  static final String OFFICE = "office";

  /** A setting of ours, by which the broker tells its plug-ins the folder, as a URI. */
  static final String FOLDER_SETTING = "dozewatch.logins";

  private static final String VEHICLE = "vehicle-";
  private static final String DESTINATION = "destination";
  private static final String NAME = "[A-Za-z0-9][A-Za-z0-9._-]{0,63}";

  static Logins of(Map<String, ?> brokerConfig) {
    return new Logins(Path.of(URI.create(String.valueOf(brokerConfig.get(FOLDER_SETTING)))));
  }

  /** The name that a vehicle logs in with. */
  public static String ofVehicle(String name) {
    require(
        name.matches(NAME),
        "a vehicle's name takes up to 64 of A to Z, a to z, digits, '.', '_' and '-', and starts"
            + " with a letter or a digit.");
    return VEHICLE + name;
  }

  public boolean has(String user) {
    return Files.exists(folder.resolve(user));
  }

  void add(String user, String password) throws IOException, NoSuchAlgorithmException {
    ScramCredential hashes =
        new ScramFormatter(MECHANISM).generateCredential(password, MECHANISM.minIterations());
    write(user, ScramCredentialUtils.credentialToString(hashes));
  }

  /** Where the newest vehicle's file leads. */
  Optional<String> lastDestination() throws IOException {
    return read(DESTINATION);
  }

  void noteDestination(String destination) throws IOException {
    write(DESTINATION, destination);
  }

  private void write(String name, String text) throws IOException {
    Path file = Files.createDirectories(folder).resolve(name);
    PrivateFiles.write(file, text);
    // What root adds, the depot's own user must be able to read.
    Files.setOwner(file, Files.getOwner(folder));
  }

  public boolean remove(String user) throws IOException {
    return Files.deleteIfExists(folder.resolve(user));
  }

  /** With when each was added. */
  public SortedMap<String, Instant> vehicles() throws IOException {
    SortedMap<String, Instant> vehicles = new TreeMap<>();
    all()
        .forEach(
            (user, added) -> {
              if (user.startsWith(VEHICLE)) {
                vehicles.put(user.substring(VEHICLE.length()), added);
              }
            });
    return vehicles;
  }

  /** Every user, with when it was added. */
  Map<String, Instant> all() throws IOException {
    Map<String, Instant> all = new HashMap<>();
    if (Files.exists(folder)) {
      try (var files = Files.newDirectoryStream(folder, "{%s,%s*}".formatted(OFFICE, VEHICLE))) {
        for (Path file : files) {
          String user = String.valueOf(file.getFileName());
          added(user).ifPresent(time -> all.put(user, time));
        }
      }
    }
    return all;
  }

  Optional<Instant> added(String user) throws IOException {
    try {
      return Optional.of(Files.getLastModifiedTime(folder.resolve(user)).toInstant());
    } catch (NoSuchFileException e) {
      return Optional.empty();
    }
  }

  /** The name is whatever a stranger sent. */
  Optional<ScramCredential> find(String user) throws IOException {
    if (!user.equals(OFFICE) && !user.matches(VEHICLE + NAME)) {
      return Optional.empty();
    }
    return read(user).map(ScramCredentialUtils::credentialFromString);
  }

  private Optional<String> read(String name) throws IOException {
    try {
      return Optional.of(Files.readString(folder.resolve(name)));
    } catch (NoSuchFileException e) {
      return Optional.empty();
    }
  }
}
