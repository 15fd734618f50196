package dozewatch.embedded;

import dozewatch.detection.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExternalizedCheckpointRetention;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.core.execution.RecoveryClaimMode;
import org.apache.flink.util.FileUtils;

/** A folder in which a job in this process keeps its state between runs. */
public record Checkpoints(Path folder) {
  public static final String METADATA = "_metadata";

  /** Returns the checkpoint that the job will resume from. */
  public Optional<Path> keepAndResume(Configuration config) {
    config.set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, "file:" + folder.toAbsolutePath());
    config.set(
        CheckpointingOptions.EXTERNALIZED_CHECKPOINT_RETENTION,
        ExternalizedCheckpointRetention.RETAIN_ON_CANCELLATION);
    Optional<Path> newest = newest();
    newest.ifPresent(
        path -> {
          // Flink then deletes it once a newer one is complete.
          config.set(StateRecoveryOptions.RESTORE_MODE, RecoveryClaimMode.CLAIM);
          config.set(StateRecoveryOptions.SAVEPOINT_PATH, "file:" + path.toAbsolutePath());
        });
    return newest;
  }

  /** Each run leaves a folder. Only for one that holds nothing else. */
  public void deleteAllButNewest() throws IOException {
    Optional<Path> newest = newest();
    try (var runs = Files.newDirectoryStream(folder)) {
      for (Path run : runs) {
        if (newest.filter(path -> path.startsWith(run)).isEmpty()) {
          FileUtils.deleteFileOrDirectory(run.toFile());
        }
      }
    }
  }

  /** Flink lays them out as JOB/chk-N, and goes on counting across runs. */
  private Optional<Path> newest() {
    try (Stream<Path> found =
        Files.find(
            Files.createDirectories(folder),
            2,
            (path, attributes) ->
                name(path).matches("chk-\\d+") && Files.exists(path.resolve(METADATA)))) {
      return found.max(Comparator.comparingLong(path -> Long.parseLong(name(path).substring(4))));
    } catch (IOException e) {
      throw new BadInputException(folder + " is not a writable folder.", e);
    }
  }

  private static String name(Path path) {
    return String.valueOf(path.getFileName());
  }
}
