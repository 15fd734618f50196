package dozewatch.cli.options;

import dozewatch.dashboard.store.Location;
import dozewatch.dashboard.store.Store;
import picocli.CommandLine.Option;

/** The store that a command reads. */
public final class StoreOption {
  @Option(
      names = "--store",
      required = true,
      paramLabel = "FILE|JDBC-URL",
      description = "As given to dashboard.")
  String location = "";

  public Store open() {
    return Store.open(Location.of(location));
  }
}
