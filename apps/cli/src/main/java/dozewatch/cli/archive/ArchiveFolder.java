package dozewatch.cli.archive;

import static dozewatch.detection.BadInputException.require;

import dozewatch.cli.output.Console;
import dozewatch.detection.BadInputException;
import dozewatch.detection.Session;
import dozewatch.fleet.SessionKey;
import dozewatch.recordings.mat.ArchiveOrigin;
import dozewatch.recordings.mat.ArchiveWriter;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.apache.flink.util.FileUtils;

/** A folder with a file for each session. A file gives way only to one that holds all of it. */
public final class ArchiveFolder implements AutoCloseable {
  private static final DateTimeFormatter START =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss.SSS'Z'").withZone(ZoneOffset.UTC);
  private static final int NAME_CHARS = 60;

  private final Path path;
  private final Path scratch;
  private final Set<String> taken = new HashSet<>();

  public ArchiveFolder(Path path) {
    this.path = path;
    try {
      // Beside the files, since a night's samples may not fit the temporary folder.
      scratch = Files.createTempDirectory(Files.createDirectories(path), ".export");
    } catch (IOException e) {
      throw failure(e);
    }
  }

  BadInputException failure(IOException cause) {
    return new BadInputException(
        "cannot write to %s (%s).".formatted(path, cause.getMessage()), cause);
  }

  Path spool(int number) {
    return scratch.resolve(number + ".spool");
  }

  void store(SessionSpool spool, List<ArchiveWriter.Annotation> dozes, Console console) {
    ArchiveOrigin origin = spool.origin();
    Path file = path.resolve(nameOf(origin));
    try {
      if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
        Optional<ArchiveOrigin> old =
            ArchiveOrigin.of(file).filter(it -> it.session().key().equals(origin.session().key()));
        require(
            old.isPresent(), "it is no export of this session, so it is left alone. Move it away.");
        if (!origin.covers(old.get())) {
          console.warn(file + " holds samples that this export lacks, so it is kept as it is.");
          return;
        }
      }
      Path draft = Files.createTempFile(scratch, "draft", ".set");
      spool.writeTo(draft, dozes);
      try (var channel = FileChannel.open(draft, StandardOpenOption.WRITE)) {
        channel.force(true);
      }
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
      console.result(file.toString());
    } catch (BadInputException e) {
      console.error(file + ": " + e.getMessage());
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** A session that lacks its start has in its name the second at which it begins. */
  private String nameOf(ArchiveOrigin origin) {
    Session session = origin.session();
    String stem =
        String.join(
            "_", safe(session.subject()), safe(session.name()), START.format(session.utc(0)));
    long fromS = (long) (origin.firstSample() / session.rateHz());
    stem += fromS > 0 ? "_from" + fromS : "";
    String name = stem;
    for (int copy = 2; !taken.add(name.toLowerCase(Locale.ROOT)); copy++) {
      name = stem + "_" + copy;
    }
    return name + ".set";
  }

  /** Names come from vehicles. One that had to change gets a hash, so that it stays its own. */
  private static String safe(String name) {
    String plain = name.replaceAll("[^A-Za-z0-9-]|^-", "+");
    plain = plain.substring(0, Math.min(plain.length(), NAME_CHARS));
    return plain.equals(name) && !name.contains("+")
        ? name
        : plain + "+" + HexFormat.of().toHexDigits((int) SessionKey.hash(name));
  }

  @Override
  public void close() {
    FileUtils.deleteDirectoryQuietly(scratch.toFile());
  }
}
