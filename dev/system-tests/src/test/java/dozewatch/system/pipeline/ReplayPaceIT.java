package dozewatch.system.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.cli.Outcome;
import dozewatch.embedded.EmbeddedKafka;
import dozewatch.kafka.TopicReader;
import dozewatch.schemas.Topic;
import dozewatch.system.harness.Fleet;
import dozewatch.system.harness.LocalStack;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A flat-out replay gives way to live drivers. How well is in `dozewatch bench`. */
@Tag("slow")
class ReplayPaceIT {
  private static final int SECONDS = 600;
  private static final int DRIVERS = 20;

  @TempDir static Path folder;
  private static EmbeddedKafka broker;
  private static Path drive;

  @BeforeAll
  static void start() throws Exception {
    broker = new EmbeddedKafka(folder.resolve("kafka"));
    drive = folder.resolve("drive.mat");
    Outcome.of("simulate", drive, "--minutes", SECONDS / 60, "--rate", 100).succeeded();
  }

  @AfterAll
  static void stop() {
    broker.close();
  }

  private static Outcome replay(String prefix) {
    return Outcome.of(
            "replay",
            drive,
            "--speed=max",
            "--drivers",
            DRIVERS,
            "--bootstrap-servers",
            broker.address(),
            "--topic-prefix",
            prefix)
        .succeeded();
  }

  private static long size(Fleet fleet, Topic topic) {
    try (var reader = new TopicReader(fleet.kafka, List.of(topic), true)) {
      return reader.size();
    }
  }

  @Test
  void itLeavesNoBacklogInFrontOfLiveSamples() throws Exception {
    Fleet fleet = LocalStack.topics(broker.address(), "paced", 2);
    try (var job = LocalStack.job(fleet, folder, Map.of())) {
      assertThat(replay("paced").err()).doesNotContain("warning");

      // A status for each second: most had been worked off before the last chunk was sent.
      assertThat(size(fleet, Topic.STATUS)).isGreaterThan(SECONDS * DRIVERS * 2 / 3);
      job.throwIfStopped();
    }
  }

  @Test
  void itFillsTheTopicWhenNoJobRuns() throws Exception {
    Fleet fleet = LocalStack.topics(broker.address(), "filled", 2);

    assertThat(replay("filled").err()).contains("no job answers");
    assertThat(size(fleet, Topic.SAMPLES)).isEqualTo(SECONDS * DRIVERS);
  }
}
