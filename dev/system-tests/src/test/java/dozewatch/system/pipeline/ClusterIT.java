package dozewatch.system.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dozewatch.cli.OwnModels;
import dozewatch.detection.Chunk;
import dozewatch.detection.Sketch;
import dozewatch.kafka.SamplePublisher;
import dozewatch.schemas.AlertKind;
import dozewatch.schemas.DriverState;
import dozewatch.schemas.EpisodeRecord;
import dozewatch.schemas.StatusRecord;
import dozewatch.system.harness.Cluster;
import dozewatch.system.harness.Eventually;
import dozewatch.system.harness.Fleet;
import dozewatch.system.harness.Launched;
import dozewatch.system.harness.LocalStack;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** The cluster jar, submitted as a user would, to processes that get killed. */
@Tag("slow")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ClusterIT {
  @TempDir static Path folder;
  private static Cluster cluster;
  private static Launched doomed;
  private static Launched survivor;

  @BeforeAll
  static void start() throws Exception {
    cluster = new Cluster(folder);
    cluster.startJobManager();
    doomed = cluster.startTaskManager();
    Path discovery = Files.writeString(folder.resolve("one-gpu.sh"), "#!/bin/sh\necho 5\n");
    assertThat(discovery.toFile().setExecutable(true)).isTrue();
    survivor =
        cluster.startTaskManager(
            "external-resources=gpu",
            "external-resource.gpu.amount=1",
            "external-resource.gpu.driver-factory.class=org.apache.flink.externalresource.gpu.GPUDriverFactory",
            "external-resource.gpu.param.discovery-script.path=" + discovery);
    cluster.startBroker();
    doomed.awaitText("Successful registration at resource manager");
    survivor.awaitText("Successful registration at resource manager");
  }

  @AfterAll
  static void stop() {
    if (cluster != null) {
      cluster.close();
    }
  }

  @Test
  @Order(1)
  void nothingIsLostOrRepeatedWhenATaskManagerAndTheBrokerDie() throws Exception {
    Fleet fleet = LocalStack.topics(cluster.servers(), "faults", 4).simulate(50, 100);
    String job = cluster.submit(List.of("-p", 2), "--topic-prefix=faults");
    var streaming = CompletableFuture.runAsync(() -> stream(fleet, 100));

    Eventually.holds("a committed episode", () -> !fleet.episodes().isEmpty());
    doomed.kill();
    Eventually.holds(
        "a restore",
        () -> cluster.rest("/jobs/" + job + "/checkpoints").at("/counts/restored").asInt() > 0);
    int before = fleet.episodes().size();
    Eventually.holds("episodes after the restore", () -> fleet.episodes().size() > before);
    assertThat(streaming).as("the drivers are still streaming").isNotDone();
    cluster.killBroker();
    cluster.startBroker();
    streaming.get();

    fleet.assertResultsEqualDetect();
    assertThat(fleet.alerts()).hasSameElementsAs(fleet.expectedAlerts());
    assertThat(fleet.statuses()).map(StatusRecord::getState).doesNotContain(DriverState.SILENT);
    assertMetricsOfTheAlertRulesExist(job);
    cluster.stop(job);
  }

  /** At one and a half times real time. */
  private static void stream(Fleet fleet, int seconds) {
    try (var publisher = new SamplePublisher(fleet.kafka)) {
      for (int second = 0; second < seconds; second++) {
        fleet.between(second, second + 1).forEach(publisher::publish);
        LockSupport.parkNanos(660_000_000);
      }
    }
  }

  private static void assertMetricsOfTheAlertRulesExist(String job) throws Exception {
    List<String> wanted =
        Pattern.compile("operator_dozewatch_(\\w+)")
            .matcher(Files.readString(Path.of("deploy/prometheus/alerts.yaml")))
            .results()
            .map(match -> "dozewatch." + match.group(1))
            .toList();
    JsonNode tasks = cluster.rest("/jobs/" + job).get("vertices");
    Callable<String> metrics =
        () -> {
          var all = new StringBuilder();
          for (JsonNode task : tasks) {
            all.append(
                cluster.rest(
                    "/jobs/%s/vertices/%s/metrics".formatted(job, task.get("id").asText())));
          }
          return all.toString();
        };
    Eventually.holds("metrics", () -> metrics.call().contains("dozewatch."));

    assertThat(metrics.call())
        .contains(wanted)
        .contains("windowsScored", "batchSize", "inferenceMicros", "duplicates");
  }

  @Test
  @Order(2)
  void threeSubmissionsToOneTaskManagerCarryADozeAcrossSavepoints() throws Exception {
    doomed.kill();
    Fleet fleet = LocalStack.topics(cluster.servers(), "upgrades", 4).simulate(10, 45);
    List<Chunk> anna = fleet.add(new Sketch(45, 250).doze(10, 10.5, 13, 40).chunks());
    Path models = OwnModels.copy(folder.resolve("models"), "newer");

    fleet.publish(fleet.between(0, 14));
    String job = cluster.submit(List.of("-p", 1), "--topic-prefix=upgrades");
    fleet.awaitAlert(a -> a.getSubject().equals("anna") && a.getKind() == AlertKind.CLOSED_3S);
    String savepoint = cluster.stop(job);

    fleet.publish(fleet.between(14, 30));
    job = cluster.submit(List.of("-p", 3, "-s", savepoint), "--topic-prefix=upgrades");
    fleet.awaitAlert(a -> a.getSubject().equals("anna") && a.getKind() == AlertKind.CLOSED_6S);
    savepoint = cluster.stop(job);

    fleet.publish(fleet.between(30, 45));
    job =
        cluster.submit(
            List.of("-p", 2, "-s", savepoint), "--topic-prefix=upgrades", "--models", models);

    fleet.assertResultsEqualDetect();
    assertThat(fleet.episodes())
        .filteredOn(episode -> episode.getSubject().equals(anna.get(0).session().subject()))
        .map(EpisodeRecord::getModelVersion)
        .containsExactly("newer");
    try (var unpacked =
        Files.find(
            survivor.tmp, 2, (path, attributes) -> path.toString().contains("libonnxruntime4j"))) {
      assertThat(unpacked).as("native copies of ONNX Runtime").hasSize(1);
    }
    cluster.stop(job);
  }

  @Test
  @Order(3)
  void scoringGetsAWholeGpuOnATaskManagerThatHasOne() throws Exception {
    doomed.kill();
    Fleet fleet = LocalStack.topics(cluster.servers(), "gpu", 1).simulate(2, 40);
    fleet.publish(fleet.between(0, 40));

    String job = cluster.submit(List.of("-p", 1), "--topic-prefix=gpu", "--scoring-gpus=1");

    fleet.assertResultsEqualDetect();
    assertThat(survivor.out()).contains("gpu=1");
    cluster.stop(job);
  }
}
