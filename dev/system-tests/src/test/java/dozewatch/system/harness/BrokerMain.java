package dozewatch.system.harness;

import dozewatch.embedded.EmbeddedKafka;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A broker in a process of its own: folder, client port, controller port, and any KEY=VALUE. */
final class BrokerMain {
  private BrokerMain() {}

  public static void main(String[] args) throws Exception {
    List<Integer> ports = List.of(Integer.valueOf(args[1]), Integer.valueOf(args[2]));
    Map<String, String> settings =
        Stream.of(args)
            .skip(3)
            .map(setting -> setting.split("=", 2))
            .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
    try (var broker = new EmbeddedKafka(Path.of(args[0]), ports, settings)) {
      System.out.println("ready at " + broker.address());
      TimeUnit.MINUTES.sleep(15);
    }
  }
}
