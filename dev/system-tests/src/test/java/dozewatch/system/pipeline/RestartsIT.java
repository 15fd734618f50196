package dozewatch.system.pipeline;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.embedded.EmbeddedKafka;
import dozewatch.embedded.LocalFlink;
import dozewatch.job.connector.KafkaEndpoints;
import dozewatch.job.options.JobOptions;
import dozewatch.job.topology.DozeJob;
import dozewatch.kafka.KafkaAccess;
import dozewatch.system.harness.Eventually;
import dozewatch.system.harness.LocalStack;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

@Tag("slow")
class RestartsIT {
  @TempDir Path folder;
  private final Set<Thread> before = kafkaClients();

  @Test
  void aJobThatEndsLeavesNoKafkaClientBehind() throws Exception {
    try (var broker = new EmbeddedKafka(folder.resolve("kafka"));
        var job =
            LocalStack.job(LocalStack.topics(broker.address(), "ends", 1), folder, Map.of())) {
      job.checkpoint();
      assertThat(before.containsAll(kafkaClients())).isFalse();
    }

    Eventually.holds("the job's clients to end", () -> before.containsAll(kafkaClients()));
  }

  @Test
  void restartsWhileKafkaIsAwayLeaveNoneEither() throws Exception {
    var away =
        new KafkaAccess(
            EmbeddedKafka.LOOPBACK + ":" + EmbeddedKafka.freePorts(1).get(0),
            "away",
            Map.of("request.timeout.ms", "1000", "default.api.timeout.ms", "1000"));
    var settings = CommandLine.populateCommand(new JobOptions()).settings();
    List<Throwable> failures = new ArrayList<>();
    try (var job =
        new LocalFlink(
            LocalFlink.configuration(folder, 2),
            env -> DozeJob.define(env, new KafkaEndpoints(away), settings))) {
      Eventually.holds("two restarts", () -> !job.isRunning(failures::add) && failures.size() >= 2);
    }

    Eventually.holds("the job's clients to end", () -> before.containsAll(kafkaClients()));
  }

  private static Set<Thread> kafkaClients() {
    return Thread.getAllStackTraces().keySet().stream()
        .filter(thread -> thread.getName().matches("kafka-(admin-client|producer-network)-.*"))
        .collect(toSet());
  }
}
