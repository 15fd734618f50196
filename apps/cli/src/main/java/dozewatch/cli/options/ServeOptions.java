package dozewatch.cli.options;

import dozewatch.dashboard.Access;
import dozewatch.depot.Secrets;
import java.nio.file.Path;
import java.util.Optional;
import picocli.CommandLine.Option;

/** Where the fleet page is served. */
public final class ServeOptions {
  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description = "Default: 127.0.0.1. Any beyond loopback needs a token.")
  String host = "127.0.0.1";

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "Default: 8470 for dashboard, else any free one.")
  Optional<Integer> port = Optional.empty();

  @Option(
      names = "--token-file",
      paramLabel = "FILE",
      description = "Holds the page's token. Default: $DOZEWATCH_TOKEN.")
  Optional<Path> tokenFile = Optional.empty();

  public Access access(int defaultPort) {
    return new Access(host, port.orElse(defaultPort), Secrets.read(tokenFile, "DOZEWATCH_TOKEN"));
  }
}
