package dozewatch.system.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.cli.Outcome;
import dozewatch.detection.Sketch;
import dozewatch.embedded.EmbeddedKafka;
import dozewatch.kafka.KafkaAccess;
import dozewatch.schemas.AlertKind;
import dozewatch.system.harness.Eventually;
import dozewatch.system.harness.Fleet;
import dozewatch.system.harness.Launched;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The ACLs of docs/operations.md, read from that page, against Kafka's own authorizer. */
@Tag("slow")
@Timeout(300)
class AclIT {
  private static final String LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required username=%1$s"
          + " password=%1$s";
  private static final Pattern ROW =
      Pattern.compile(
          "(?m)^\\| `(\\w+)` \\| (Read|Write|Create) \\| (topic|group|transactional id)s? \\| (.+)"
              + " \\|$");

  @TempDir static Path folder;
  private static EmbeddedKafka broker;

  @BeforeAll
  static void start() throws Exception {
    broker =
        new EmbeddedKafka(
            folder.resolve("kafka"),
            EmbeddedKafka.freePorts(2),
            Map.of(
                "listener.security.protocol.map",
                "CLIENT:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT",
                "sasl.enabled.mechanisms",
                "PLAIN",
                "sasl.mechanism.inter.broker.protocol",
                "PLAIN",
                "listener.name.client.plain.sasl.jaas.config",
                LOGIN.formatted("admin")
                    + Stream.of("admin", "job", "replay", "tail")
                        .map(" user_%1$s=%1$s"::formatted)
                        .collect(Collectors.joining())
                    + ";",
                "authorizer.class.name",
                "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                "super.users",
                "User:admin;User:ANONYMOUS"));
  }

  @AfterAll
  static void stop() {
    broker.close();
  }

  private static Map<String, String> settings(String user) {
    return Map.of(
        "security.protocol",
        "SASL_PLAINTEXT",
        "sasl.mechanism",
        "PLAIN",
        "sasl.jaas.config",
        LOGIN.formatted(user) + ";");
  }

  private static List<Object> as(String user, String prefix) throws IOException {
    Path file =
        Files.write(
            Files.createTempFile(folder, user, ".properties"),
            settings(user).entrySet().stream().map(Object::toString).toList());
    return List.of(
        "--bootstrap-servers",
        broker.address(),
        "--kafka-config",
        file,
        "--topic-prefix",
        prefix,
        "--partitions=2");
  }

  /** All but the row that contains {@code leftOut}. */
  private static Fleet grant(String prefix, String leftOut) throws Exception {
    List<AclBinding> acls = new ArrayList<>();
    for (MatchResult row :
        ROW.matcher(Files.readString(Path.of("docs/operations.md"))).results().toList()) {
      for (String name : row.group(4).replace("`", "").replace("PREFIX", prefix).split(", ", -1)) {
        if (!leftOut.equals(String.join(" ", row.group(1), row.group(2), row.group(3), name))) {
          acls.add(
              new AclBinding(
                  new ResourcePattern(
                      ResourceType.fromString(row.group(3).replace(' ', '_')),
                      name.replace("*", ""),
                      name.endsWith("*") ? PatternType.PREFIXED : PatternType.LITERAL),
                  new AccessControlEntry(
                      "User:" + row.group(1),
                      "*",
                      AclOperation.fromString(row.group(2)),
                      AclPermissionType.ALLOW)));
        }
      }
    }
    var fleet = new Fleet(new KafkaAccess(broker.address(), prefix, settings("admin")));
    try (Admin admin = fleet.kafka.admin()) {
      admin.createAcls(acls).all().get();
      Eventually.holds(
          "the ACLs",
          () -> !admin.describeAcls(acls.get(acls.size() - 1).toFilter()).values().get().isEmpty());
    }
    return fleet;
  }

  @Test
  void theDocumentedSetRunsEverything() throws Exception {
    Fleet fleet = grant("whole", "");
    Path drive = folder.resolve("drive.mat");
    Outcome.of("simulate", drive, "--minutes", 2).succeeded();

    try (var job = Launched.dozewatch(folder, "job", as("job", "whole"), "--estimator=default")) {
      job.awaitText("Ctrl-C");
      assertThat(
              Outcome.of("replay", drive, "--speed=max", as("replay", "whole")).succeeded().err())
          .doesNotContain("ACLs");
      assertThat(Outcome.of("tail", "episodes", "--count=1", as("tail", "whole")).out())
          .contains("drive");
      fleet.publish(new Sketch(20, 250).doze(5, 5.5, 15, 15).chunks().subList(0, 80));
      fleet.awaitAlert(alert -> alert.getKind() == AlertKind.SIGNAL_LOST);
      assertThat(job.stop().err()).doesNotContain("restarting");
    }
  }

  @Test
  void aclsFromBeforeTheQuestionsLeaveDetectionRunning() throws Exception {
    Fleet fleet = grant("old", "job Write topic old.questions");

    try (var job = Launched.dozewatch(folder, "job", as("job", "old"))) {
      job.awaitText("Ctrl-C");
      fleet.publish(fleet.add(Sketch.withKey(new Sketch(70, 250).chunks())));
      fleet.assertResultsEqualDetect();
      assertThat(job.stop().err())
          .contains("Write on the topic old.questions", "All else goes on")
          .doesNotContain("restarting");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "a, Create topic a.*, Create on the topic a.",
    "b, Read topic b.episodes, Read on the topic b.episodes",
    "c, Write topic c.episodes, Write on the topic c.episodes",
    "d, Read group d.job, Read on the group d.job",
    "e, Write transactional id e.episodes*, Write on the transactional ids that start with"
        + " e.episodes",
    "f, Read topic f.samples, topic f.samples"
  })
  void aRefusalNamesTheResourceAndTheOperation(String prefix, String leftOut, String named)
      throws Exception {
    grant(prefix, "job " + leftOut);

    Outcome.of("job", as("job", prefix)).refused("ACLs refuse", named);
  }

  @Test
  void aReplayThatMayNotFollowTheJobSaysSoAndGoesOn() throws Exception {
    grant("deaf", "replay Read topic deaf.status").kafka.createTopics(1);
    Path drive = folder.resolve("deaf.mat");
    Outcome.of("simulate", drive, "--minutes", 1).succeeded();

    assertThat(Outcome.of("replay", drive, "--speed=max", as("replay", "deaf")).succeeded().err())
        .contains("Read on the topic deaf.status", "Published 1");
  }
}
