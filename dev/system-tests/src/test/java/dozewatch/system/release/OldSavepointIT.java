package dozewatch.system.release;

import dozewatch.embedded.EmbeddedKafka;
import dozewatch.schemas.AlertKind;
import dozewatch.system.harness.Eventually;
import dozewatch.system.harness.Fleet;
import dozewatch.system.harness.LocalStack;
import java.nio.file.Path;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class OldSavepointIT {
  @Test
  void aSavepointResumesAfterTheBrokersHaveForgottenItsTransactions(@TempDir Path folder)
      throws Exception {
    var forgetful =
        Map.of(
            "transactional.id.expiration.ms",
            "3000",
            "transaction.remove.expired.transaction.cleanup.interval.ms",
            "500");
    try (var broker =
        new EmbeddedKafka(folder.resolve("kafka"), EmbeddedKafka.freePorts(2), forgetful)) {
      Fleet fleet = LocalStack.topics(broker.address(), "old", 1).simulate(4, 60);
      fleet.publish(fleet.between(0, 30));
      String savepoint;
      // With no checkpoint before it, the savepoint holds the transaction of the first episodes.
      var rarely =
          Map.of(
              "execution.checkpointing.interval",
              "10h",
              "execution.checkpointing.min-pause",
              "10h");
      try (var job = LocalStack.job(fleet, folder, rarely)) {
        fleet.awaitAlert(alert -> alert.getKind() == AlertKind.CLEARED);
        savepoint = job.stopWithSavepoint(folder);
      }
      try (Admin admin = fleet.kafka.admin()) {
        Eventually.holds("expiry", () -> admin.listTransactions().all().get().isEmpty());
      }
      fleet.publish(fleet.between(30, 60));

      try (var job =
          LocalStack.job(fleet, folder, Map.of("execution.state-recovery.path", savepoint))) {
        fleet.assertResultsEqualDetect();
        job.throwIfStopped();
      }
    }
  }
}
