package dozewatch.embedded;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.apache.flink.util.FileUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The folder that the launcher gives each run, since native libraries litter theirs. A run locks
 * its own, so one whose lock is free belongs to a run that was killed.
 */
public final class TemporaryFolder {
  private static final String LOCK = "in-use";

  private final Path folder;
  private @Nullable FileChannel held;

  public TemporaryFolder(Path folder) {
    this.folder = folder;
  }

  /** Takes this one, and deletes those that killed runs left beside it. */
  public void claim() {
    try {
      // Named only once it is locked, or a run that starts at this moment could take it for free.
      Path unnamed = folder.resolve(LOCK + ".new");
      held = FileChannel.open(unnamed, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      held.lock();
      Files.move(unnamed, folder.resolve(LOCK));
      try (var siblings = Files.newDirectoryStream(folder.resolve(".."), "dozewatch.????????")) {
        for (Path other : siblings) {
          if (isAbandoned(other)) {
            FileUtils.deleteDirectoryQuietly(other.toFile());
          }
        }
      }
    } catch (IOException e) {
      LoggerFactory.getLogger(TemporaryFolder.class).warn("Cannot clear old temporary folders", e);
    }
  }

  private boolean isAbandoned(Path other) {
    try {
      if (!Files.isDirectory(other, LinkOption.NOFOLLOW_LINKS)
          || Files.isSameFile(other, folder)
          || !Files.getOwner(other).equals(Files.getOwner(folder))) {
        return false;
      }
      try (var lock = FileChannel.open(other.resolve(LOCK), StandardOpenOption.WRITE)) {
        return lock.tryLock() != null;
      }
    } catch (IOException e) {
      return false;
    }
  }

  public void delete() {
    FileUtils.deleteDirectoryQuietly(folder.toFile());
  }
}
