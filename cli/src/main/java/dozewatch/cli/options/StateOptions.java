package dozewatch.cli.options;

import static dozewatch.detection.BadInputException.require;

import dozewatch.cli.output.Console;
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
import picocli.CommandLine.Option;

/** Where a job in this process keeps its state between runs. */
public final class StateOptions {
  private static final String METADATA = "_metadata";

  @Option(
      names = "--state-dir",
      paramLabel = "DIR",
      description = "Keep checkpoints here, and resume from the newest.")
  Optional<Path> folder = Optional.empty();

  @Option(
      names = "--from-savepoint",
      paramLabel = "DIR",
      description = "Resume from this savepoint, unless --state-dir has a checkpoint.")
  Optional<Path> savepoint = Optional.empty();

  public void check(boolean ownBrokers) {
    require(
        ownBrokers || (folder.isEmpty() && savepoint.isEmpty()),
        "stored state needs --bootstrap-servers, since the embedded broker keeps nothing.");
    savepoint.ifPresent(
        path ->
            require(
                Files.exists(path.resolve(METADATA)),
                "--from-savepoint " + path + " is no savepoint: it has no " + METADATA + "."));
  }

  public void apply(Configuration config, Console console) {
    folder.ifPresent(
        path -> {
          config.set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, "file:" + path.toAbsolutePath());
          config.set(
              CheckpointingOptions.EXTERNALIZED_CHECKPOINT_RETENTION,
              ExternalizedCheckpointRetention.RETAIN_ON_CANCELLATION);
        });
    Optional<Path> checkpoint = folder.flatMap(StateOptions::newestCheckpoint);
    if (checkpoint.isPresent()) {
      // Flink then deletes it once a newer one is complete.
      config.set(StateRecoveryOptions.RESTORE_MODE, RecoveryClaimMode.CLAIM);
    }
    checkpoint
        .or(() -> savepoint)
        .ifPresent(
            path -> {
              console.progress("Resuming from " + path);
              config.set(StateRecoveryOptions.SAVEPOINT_PATH, "file:" + path.toAbsolutePath());
            });
  }

  /** Flink lays them out as JOB/chk-N, and goes on counting across runs. */
  private static Optional<Path> newestCheckpoint(Path folder) {
    try (Stream<Path> found =
        Files.find(
            Files.createDirectories(folder),
            2,
            (path, attributes) ->
                name(path).matches("chk-\\d+") && Files.exists(path.resolve(METADATA)))) {
      return found.max(Comparator.comparingLong(path -> Long.parseLong(name(path).substring(4))));
    } catch (IOException e) {
      throw new BadInputException("--state-dir " + folder + " is not a writable folder.", e);
    }
  }

  private static String name(Path path) {
    return String.valueOf(path.getFileName());
  }
}
