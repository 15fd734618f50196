package dozewatch.system.depot;

import dozewatch.dashboard.Access;
import dozewatch.dashboard.Dashboard;
import dozewatch.dashboard.store.Store;
import dozewatch.embedded.EmbeddedKafka;
import dozewatch.system.harness.Fleet;
import dozewatch.system.harness.LocalStack;
import java.nio.file.Path;
import java.util.Optional;
import java.util.UUID;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/** One broker for a class of the desk's tests, on which each test has topics of its own. */
abstract class DeskRig {
  static final String TOKEN = "0123456789abcdef";
  static final String QUIET = "body[data-siren=off]";

  @TempDir static Path shared;
  static EmbeddedKafka broker;

  @BeforeAll
  static void startBroker() throws Exception {
    broker = new EmbeddedKafka(shared.resolve("kafka"));
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  static Fleet newFleet(int partitions) throws InterruptedException {
    return LocalStack.topics(broker.address(), "t" + UUID.randomUUID(), partitions);
  }

  static Dashboard dashboard(Fleet fleet, int port, Optional<String> token) {
    return new Dashboard(fleet.kafka, new Access("127.0.0.1", port, token), Optional.empty());
  }

  static Dashboard dashboard(Fleet fleet, Store store, Optional<String> token) {
    return new Dashboard(fleet.kafka, new Access("127.0.0.1", 0, token), keeping(store));
  }

  static Optional<Dashboard.Keeping> keeping(Store store) {
    return Optional.of(new Dashboard.Keeping(store, Dashboard.KEEP_CLIPS, System.err::println));
  }
}
