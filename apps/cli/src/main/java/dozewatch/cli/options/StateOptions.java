package dozewatch.cli.options;

import static dozewatch.detection.BadInputException.require;
import static dozewatch.embedded.Checkpoints.METADATA;

import dozewatch.cli.output.Console;
import dozewatch.embedded.Checkpoints;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.StateRecoveryOptions;
import picocli.CommandLine.Option;

/** Where a job in this process keeps its state between runs. */
public final class StateOptions {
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
        "stored state needs --bootstrap-servers, since the embedded broker keeps nothing."
            + " `dozewatch serve` keeps both.");
    savepoint.ifPresent(
        path ->
            require(
                Files.exists(path.resolve(METADATA)),
                "--from-savepoint " + path + " is no savepoint: it has no " + METADATA + "."));
  }

  public void apply(Configuration config, Console console) {
    Optional<Path> checkpoint = folder.flatMap(path -> new Checkpoints(path).keepAndResume(config));
    if (checkpoint.isEmpty()) {
      savepoint.ifPresent(
          path -> config.set(StateRecoveryOptions.SAVEPOINT_PATH, "file:" + path.toAbsolutePath()));
    }
    checkpoint.or(() -> savepoint).ifPresent(path -> console.progress("Resuming from " + path));
  }
}
