package dozewatch.cli.options;

import static dozewatch.detection.BadInputException.require;

import dozewatch.cli.output.Console;
import dozewatch.cli.runner.EmbeddedPipeline;
import dozewatch.dashboard.Access;
import dozewatch.replay.Playback;
import java.util.Optional;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How a command with an embedded pipeline is watched: at what pace, and whether on the page. */
public final class WatchOptions {
  @Mixin PaceOptions pace;

  @Option(
      names = "--serve",
      description = "Play in real time, and serve the fleet page until Ctrl-C.")
  boolean serve;

  @Mixin ServeOptions where;

  public Playback playback(double defaultSpeed) {
    return pace.playback(serve ? 1 : defaultSpeed);
  }

  public Optional<Access> page() {
    require(serve || where.port.isEmpty(), "--port needs --serve.");
    return serve ? Optional.of(where.access(0)) : Optional.empty();
  }

  public void linger(EmbeddedPipeline pipeline, Console console) throws Exception {
    if (serve) {
      console.out().flush();
      console.progress("The drives have ended. The page stays up until Ctrl-C.");
      pipeline.await();
    }
  }
}
