package dozewatch.system.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.detection.Chunk;
import dozewatch.detection.Sketch;
import dozewatch.embedded.EmbeddedKafka;
import dozewatch.example.VehicleProducer;
import dozewatch.schemas.SampleChunk;
import dozewatch.schemas.Topic;
import dozewatch.schemas.WireCodec;
import dozewatch.system.harness.Fleet;
import dozewatch.system.harness.LocalStack;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.errors.NotLeaderOrFollowerException;
import org.apache.kafka.common.protocol.ApiKeys;
import org.apache.kafka.metadata.authorizer.StandardAuthorizer;
import org.apache.kafka.server.authorizer.Action;
import org.apache.kafka.server.authorizer.AuthorizableRequestContext;
import org.apache.kafka.server.authorizer.AuthorizationResult;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A broker takes a while to learn of a new topic and to open it. Nothing may be lost to that. */
class NewTopicsIT {
  @TempDir static Path folder;
  private static EmbeddedKafka broker;

  /** Refuses each topic's first write, slowly enough for the producer to send a second. */
  public static final class NotYetLeader extends StandardAuthorizer {
    static final Set<String> REFUSED = ConcurrentHashMap.newKeySet();

    @Override
    public List<AuthorizationResult> authorize(
        AuthorizableRequestContext request, List<Action> actions) {
      if (request.requestType() == ApiKeys.PRODUCE.id
          && REFUSED.add(actions.get(0).resourcePattern().name())) {
        LockSupport.parkNanos(1_000_000_000);
        throw new NotLeaderOrFollowerException("not yet");
      }
      return actions.stream().map(action -> AuthorizationResult.ALLOWED).toList();
    }
  }

  @BeforeAll
  static void start() throws Exception {
    broker =
        new EmbeddedKafka(
            folder.resolve("kafka"),
            EmbeddedKafka.freePorts(2),
            Map.of("authorizer.class.name", NotYetLeader.class.getName()));
  }

  @AfterAll
  static void stop() {
    broker.close();
  }

  @Test
  void aBrokerKnowsThemOnceTheyAreCreated() throws Exception {
    try (var admin = Admin.create(Map.<String, Object>of("bootstrap.servers", broker.address()))) {
      for (int round = 0; round < 10; round++) {
        Fleet fleet = LocalStack.topics(broker.address(), "known-" + round, 4);

        assertThat(admin.listTopics().names().get())
            .containsAll(Stream.of(Topic.values()).map(fleet.kafka::topic).toList());
      }
    }
  }

  @Test
  void aReplayLosesNoChunk() throws Exception {
    Fleet fleet = LocalStack.topics(broker.address(), "replay", 1).simulate(20, 20);
    List<Chunk> chunks = fleet.between(0, 20);

    fleet.publish(chunks);

    assertThat(NotYetLeader.REFUSED).contains("replay.samples");
    assertThat(firstSamples(fleet)).isEqualTo(chunks.stream().map(Chunk::firstSample).toList());
  }

  @Test
  @SuppressWarnings("FutureReturnValueIgnored") // Waiting for each would hide the fault.
  void theDocumentedProducerLosesNoChunk() throws Exception {
    Fleet fleet = LocalStack.topics(broker.address(), Topic.DEFAULT_PREFIX, 1);
    List<Chunk> chunks = new Sketch(20, 250).chunks();

    try (var vehicle = new VehicleProducer(broker.address(), "anna", 250)) {
      chunks.forEach(chunk -> vehicle.send(chunk.veog(), chunk.eeg(), chunk.last()));
    }

    assertThat(NotYetLeader.REFUSED).contains("dozewatch.samples");
    assertThat(firstSamples(fleet)).isEqualTo(chunks.stream().map(Chunk::firstSample).toList());
  }

  @Test
  void theJobLosesNoAlert() throws Exception {
    NotYetLeader.REFUSED.add("job.samples");
    Fleet fleet = LocalStack.topics(broker.address(), "job", 1);
    fleet.publish(
        fleet.add(new Sketch(40, 250).doze(5, 5.5, 15, 15).doze(30, 30.5, 33, 33).chunks()));

    try (var job = LocalStack.job(fleet, folder, Map.of())) {
      fleet.assertResultsEqualDetect();
      job.throwIfStopped();
    }

    assertThat(NotYetLeader.REFUSED).contains("job.alerts", "job.status");
    assertThat(fleet.alerts()).isEqualTo(fleet.expectedAlerts());
  }

  private static List<Long> firstSamples(Fleet fleet) throws Exception {
    return fleet.read(Topic.SAMPLES, WireCodec.SAMPLES).stream()
        .map(SampleChunk::getFirstSample)
        .toList();
  }
}
