package dozewatch.cli.harness;

import dozewatch.cli.embedded.EmbeddedKafka;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** A broker in a process of its own: folder, client port, controller port. */
final class BrokerMain {
  private BrokerMain() {}

  public static void main(String[] args) throws Exception {
    List<Integer> ports = List.of(Integer.valueOf(args[1]), Integer.valueOf(args[2]));
    try (var broker = new EmbeddedKafka(Path.of(args[0]), ports, Map.of())) {
      System.out.println("ready at " + broker.address());
      TimeUnit.MINUTES.sleep(15);
    }
  }
}
