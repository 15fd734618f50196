package dozewatch.bench;

import dozewatch.embedded.EmbeddedKafka;
import dozewatch.embedded.Lifetime;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The broker as a {@link Child}. It greets with its address, and reports its collections. One that
 * is to keep its data takes a folder, and settings as KEY=VALUE.
 */
final class BrokerProcess {
  private BrokerProcess() {}

  public static void main(String[] args) throws Exception {
    Child.endOnFailure();
    Map<String, String> settings =
        Stream.of(args)
            .skip(1)
            .map(setting -> setting.split("=", 2))
            .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
    EmbeddedKafka broker =
        args.length == 0
            ? EmbeddedKafka.temporary(new Lifetime())
            : new EmbeddedKafka(Path.of(args[0]), EmbeddedKafka.freePorts(2), settings);
    Child.serve(broker.address(), new Garbage("broker")::pauses);
  }
}
