package dozewatch.system.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dozewatch.cli.Outcome;
import dozewatch.detection.Sketch;
import dozewatch.schemas.AlertKind;
import dozewatch.system.harness.Cluster;
import dozewatch.system.harness.Fleet;
import dozewatch.system.harness.Launched;
import dozewatch.system.harness.LocalStack;
import dozewatch.system.harness.Tools;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.flink.configuration.GlobalConfiguration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Starting up on Flink's distribution. */
@Tag("slow")
class ClusterStartIT {
  @TempDir Path folder;

  @Test
  void composesJobWaitsForKafkaAndOutlastsAReboot() throws Exception {
    try (var cluster = new Cluster(folder)) {
      Launched application = cluster.startApplication("--partitions=1");
      Launched worker = cluster.startTaskManager();
      application.awaitText("no answer from Kafka");
      cluster.startBroker();

      Fleet fleet = LocalStack.topics(cluster.servers(), "dozewatch", 1).simulate(2, 40);
      fleet.add(new Sketch(40, 250).blinking(2, 7).doze(8, 8.5, 30, 30).blinking(32, 40).chunks());
      fleet.publish(fleet.between(0, 20));
      fleet.awaitAlert(alert -> alert.getKind() == AlertKind.CLOSED_6S);
      application.awaitText(
          "Completed checkpoint " + (application.out().split("Completed checkpoint").length + 1));
      application.kill();
      worker.kill();

      cluster.startTaskManager();
      cluster.startApplication().awaitText("resuming from");
      fleet.publish(fleet.between(20, 40));
      fleet.assertResultsEqualDetect();
    }
  }

  @Test
  void composesPageKeepsItsToken() throws Exception {
    String path = Path.of("apps/cli/src/main/bin").toAbsolutePath() + ":" + System.getenv("PATH");
    String jar = Path.of("apps/cli/target/dozewatch.jar").toAbsolutePath().toString();
    Set<String> tokens = new HashSet<>();
    for (int start = 0; start < 2; start++) {
      try (var page =
          new Launched(
              folder,
              Map.of("PATH", path, "DOZEWATCH_JAR", jar),
              Outcome.words(Path.of("deploy/compose/dashboard").toAbsolutePath(), folder))) {
        // It asks for a broker only once it has taken the token.
        page.await().refused("--bootstrap-servers");
        tokens.add(Files.readString(folder.resolve("token")));
      }
    }

    assertThat(tokens).singleElement().asString().matches("[0-9a-f]{40}");
  }

  @Test
  void systemdTakesTheUnits() throws Exception {
    try (var units = Files.list(Path.of("deploy/systemd").toAbsolutePath());
        var verify =
            new Launched(
                folder, Map.of(), Outcome.words("systemd-analyze", "verify", units.toList()))) {
      assertThat(verify.await().succeeded().err()).doesNotContain("dozewatch");
    }
  }

  /** The reporter listens on every interface, so this runs where there is only loopback. */
  @Test
  void twoProcessesOnOneHostBothServeMetrics() throws Exception {
    Path home = Cluster.install(folder.resolve("flink"));
    assumeTrue(
        new ProcessBuilder("sh", "-c", "unshare -n ip link set lo up").start().waitFor() == 0,
        "cannot make a network namespace");
    String script =
        """
        ip link set lo up
        trap 'kill -9 $(jobs -p)' EXIT
        printf '%s: localhost\\n' jobmanager.rpc.address taskmanager.host rest.address >>"$0/conf/config.yaml"
        "$0/bin/jobmanager.sh" start-foreground >&2 &
        "$0/bin/taskmanager.sh" start-foreground >&2 &
        for port in 9249 9250; do
          until curl -s --noproxy '*' 127.0.0.1:$port | grep -m1 -o 'flink_[a-z]*manager_Status'; do
            ((SECONDS < 90)) && sleep 1 || exit 1
          done
        done
        """;

    try (var both =
        new Launched(
            folder,
            Map.of(
                "FLINK_HOME",
                home.toString(),
                "FLINK_PID_DIR",
                folder.toString(),
                "JAVA_TOOL_OPTIONS",
                "-XX:TieredStopAtLevel=1 -Djava.io.tmpdir=tmp"),
            Outcome.words("unshare", "-n", "bash", "-c", script, home))) {
      assertThat(both.await().succeeded().out()).contains("flink_jobmanager", "flink_taskmanager");
    }
  }

  @Test
  void ourConfigurationKeepsAllOfFlinksJvmFlags() {
    String key = "env.java.opts.all";

    assertThat(GlobalConfiguration.loadConfiguration("deploy/flink").toMap().get(key))
        .isEqualTo(GlobalConfiguration.loadConfiguration(Tools.flink() + "/conf").toMap().get(key));
  }

  @Test
  void theAlertRulesFireAndClear() throws Exception {
    try (var promtool =
        new Launched(
            folder,
            Map.of(),
            Outcome.words(
                Tools.cached("promtool"),
                "test",
                "rules",
                Path.of("deploy/prometheus/alerts.test.yaml").toAbsolutePath()))) {
      assertThat(promtool.await().succeeded().out()).contains("SUCCESS");
    }
  }
}
