package dozewatch.system.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dozewatch.cli.Outcome;
import dozewatch.detection.Chunk;
import dozewatch.detection.RealData;
import dozewatch.detection.Session;
import dozewatch.detection.Sketch;
import dozewatch.embedded.EmbeddedKafka;
import dozewatch.embedded.LocalFlink;
import dozewatch.job.history.source.Parts;
import dozewatch.job.history.source.Range;
import dozewatch.job.history.source.TopicParts;
import dozewatch.job.history.tables.AlertRow;
import dozewatch.job.history.tables.EpisodeRow;
import dozewatch.job.history.tables.ResultFolder;
import dozewatch.job.history.tables.SessionRow;
import dozewatch.job.state.Envelope;
import dozewatch.kafka.SamplePublisher;
import dozewatch.kafka.TopicReader;
import dozewatch.recordings.Recordings;
import dozewatch.recordings.channels.ReadOptions;
import dozewatch.schemas.AlertKind;
import dozewatch.schemas.DriverState;
import dozewatch.schemas.SampleChunk;
import dozewatch.schemas.Topic;
import dozewatch.schemas.WireCodec;
import dozewatch.system.harness.Eventually;
import dozewatch.system.harness.Fleet;
import dozewatch.system.harness.LocalStack;
import dozewatch.system.harness.Tables;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** A range of the samples topic, beside the live job and against what that found. */
@Tag("slow")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class RangeIT {
  private static final Instant DAY = Instant.parse("2026-03-02T00:00:00Z");
  private static final String ODD_NAME = "../Łódź 7 ";

  @TempDir static Path folder;
  private static EmbeddedKafka broker;
  private static LocalFlink job;
  private static Fleet fleet;
  private static List<Chunk> gappy;

  private static List<Chunk> as(String subject, long startS, List<Chunk> chunks) {
    var session =
        new Session(
            subject,
            "shift",
            DAY.plusSeconds(startS).toEpochMilli(),
            chunks.get(0).session().rateHz(),
            false);
    return chunks.stream().map(chunk -> chunk.in(session)).toList();
  }

  private static List<Chunk> real(String name) {
    List<Chunk> chunks = new ArrayList<>();
    Recordings.drive(RealData.path(name), ReadOptions.NONE, warning -> {})
        .forEachChunk(0.1, chunks::add);
    return chunks;
  }

  /** All of it arrives today, long after its own time. */
  @BeforeAll
  static void drive() throws Exception {
    broker = new EmbeddedKafka(folder.resolve("kafka"));
    fleet = LocalStack.topics(broker.address(), Topic.DEFAULT_PREFIX, 3);
    job = LocalStack.job(fleet, folder, Map.of());
    gappy =
        as(
            ODD_NAME,
            100,
            new Sketch(60, 333.3)
                .blinking(1, 20)
                .doze(35, 35.5, 40, 40)
                .chunksWithout(10, 10.3, 20, 30));
    List<Chunk> repeated = new ArrayList<>(gappy);
    repeated.addAll(100, gappy.subList(50, 70));
    Collections.swap(repeated, 5, 6);
    List<Chunk> wrapped =
        new Sketch(50, 250)
            .blinking(1, 38).doze(40, 40.5, 45, 45).chunks().stream()
                .map(
                    c ->
                        new Chunk(c.session(), c.firstSample() % 8192, c.veog(), c.eeg(), c.last()))
                .toList();
    List<List<Chunk>> drives =
        List.of(
            as("dc", 0, real("closures/boston-p1.mat")),
            as("spliced", 0, real("spliced/S1.mat")),
            as("asked", 60, Sketch.withKey(new Sketch(100, 250).chunks())),
            as("wrapped", 100, wrapped),
            as("earlier", -3600, new Sketch(20, 250).doze(5, 5.5, 9, 9).chunks()),
            repeated);
    drives.forEach(fleet::publish);
    Eventually.holds(
        "every end",
        () ->
            fleet.statuses().stream().filter(s -> s.getState() == DriverState.ENDED).count()
                > drives.size());
    job.checkpoint();
    Eventually.holds(
        "the last episode",
        () ->
            fleet.episodes().size()
                == fleet.alerts().stream().filter(a -> a.getKind() == AlertKind.CLEARED).count());
  }

  @AfterAll
  static void stop() throws Exception {
    try (var kafka = broker) {
      job.close();
    }
  }

  private static List<Object> range(long fromS, long toS) {
    return List.of(
        "--bootstrap-servers",
        broker.address(),
        "--from",
        DAY.plusSeconds(fromS),
        "--to",
        DAY.plusSeconds(toS));
  }

  private static List<EpisodeRow> live(long fromS, long toS) throws Exception {
    return fleet.episodes().stream()
        .map(EpisodeRow::of)
        .filter(
            row ->
                !row.sdUtc().isBefore(DAY.plusSeconds(fromS))
                    && !row.edUtc().isAfter(DAY.plusSeconds(toS)))
        .toList();
  }

  @Test
  @Order(1)
  void anExportOpensInMneAndScoresAsItDidLive() throws Exception {
    Path archive = folder.resolve("archive");
    Outcome.of("export-signal", range(0, 30), "--out", archive).succeeded();
    List<String> files =
        Outcome.of("export-signal", range(30, 3600), "--out", archive)
            .succeeded()
            .out()
            .lines()
            .toList();
    Outcome shorter =
        Outcome.of("export-signal", range(0, 30), "--subject=spliced", "--out", archive);

    assertThat(shorter.succeeded().err()).contains("kept as it is");
    assertThat(archive.toFile().list())
        .hasSameSizeAs(files)
        .hasSize(6)
        .contains("dc_shift_20260302T000000.000Z.set");
    List<EpisodeRow> live = live(0, 3600);
    assertThat(live)
        .map(EpisodeRow::subject)
        .contains("dc", "spliced", "asked", "wrapped", ODD_NAME);
    // The second count's file takes the session name shift-2, and so has other ids.
    assertThat(Tables.detected(archive))
        .usingRecursiveFieldByFieldElementComparatorIgnoringFields("replay", "session", "id")
        .containsExactlyInAnyOrderElementsOf(live);
    Outcome.of("rescore", archive, "--out", folder.resolve("again")).succeeded();
    assertThat(Tables.episodes(folder.resolve("again")))
        .containsExactlyInAnyOrderElementsOf(Tables.detected(archive))
        .map(EpisodeRow::id)
        .containsAll(
            live.stream()
                .filter(row -> !row.subject().equals("wrapped"))
                .map(EpisodeRow::id)
                .toList());

    String odd = files.stream().filter(file -> file.contains("+7+")).findAny().orElseThrow();
    String trimmed =
        Outcome.of(
                "export-signal", range(130, 150), "--trim", "--subject", ODD_NAME, "--out", archive)
            .out()
            .strip();
    JsonNode seen = Tables.seenBy(folder, "mne", odd, "mne", trimmed);
    Chunk last = gappy.get(gappy.size() - 1);
    assertThat(seen.at("/0/channels")).hasToString("[\"VEOG\",\"O2\"]");
    assertThat(seen.at("/0/rate").asDouble()).isEqualTo(333.3);
    assertThat(seen.at("/0/samples").asInt())
        .isEqualTo(gappy.stream().mapToInt(Chunk::length).sum());
    assertThat(seen.at("/0/last_uv/1").asDouble())
        .isCloseTo(last.eeg()[last.length() - 1], within(1e-4));
    assertThat(seen.at("/0/annotations"))
        .map(note -> note.get(0).asText())
        .containsExactly("boundary", "boundary", "Doze1");
    assertThat(seen.at("/0/annotations/1/2").asDouble()).isCloseTo(10, within(0.2));
    assertThat(seen.at("/0/annotations/2/1").asDouble()).isCloseTo(35 - 10.3, within(0.4));
    assertThat(seen.at("/1/samples").asInt() / 333.3).isCloseTo(20, within(0.3));
    assertThat(seen.at("/1/annotations/0/1").asDouble()).isCloseTo(5, within(0.4));
  }

  @Test
  @Order(2)
  void aRangeEndsByItselfWhileDriversWriteAndEqualsTheLiveEpisodesInside() throws Exception {
    // Asleep from 5 s on, for as long as the test lasts.
    List<Chunk> driving = as("driving", 100, new Sketch(600, 250).doze(5, 5.5, 590, 590).chunks());
    fleet.publish(driving.subList(0, 100));
    var isDone = new AtomicBoolean();
    var sending =
        CompletableFuture.runAsync(
            () -> {
              try (var publisher = new SamplePublisher(fleet.kafka)) {
                for (int i = 100; !isDone.get() && i < 3000; i++) {
                  publisher.publish(driving.get(i));
                  LockSupport.parkNanos(100_000_000);
                }
              }
            });
    Path out = folder.resolve("range");
    Outcome run = Outcome.of("rescore", range(90, 200), "--out", out);
    assertThat(sending).isNotDone();
    isDone.set(true);
    sending.get();

    assertThat(run.succeeded().err())
        .contains("driving/shift: a doze was still under way")
        .doesNotContain("retention");
    assertThat(Tables.episodes(out))
        .hasSizeGreaterThan(5)
        .containsExactlyInAnyOrderElementsOf(live(90, 200));
    assertThat(fleet.alerts().stream().map(AlertRow::of))
        .containsAll(Tables.rows(out, ResultFolder.ALERTS));
    List<SessionRow> sessions = Tables.rows(out, ResultFolder.SESSIONS);
    assertThat(sessions)
        .map(SessionRow::subject)
        .containsExactlyInAnyOrder(
            "dc", "spliced", "asked", "wrapped", "wrapped", ODD_NAME, "driving");
    assertThat(sessions)
        .filteredOn(row -> row.subject().equals("spliced"))
        .map(row -> Math.round(row.hours() * 3600))
        .containsExactly(110L);
    assertThat(fleet.episodes()).as("nothing was written again").doesNotHaveDuplicates();
    try (Admin admin = fleet.kafka.admin()) {
      assertThat(admin.listGroups().all().get())
          .map(group -> group.groupId())
          .containsExactly("dozewatch.job");
    }
  }

  @Test
  @Order(4)
  void aDozeThatOutlastsItsSignalIsNamedWhenItIsLeftOut() throws Exception {
    Sketch asleep = new Sketch(60, 250).doze(5, 5.5, 50, 50);
    fleet.publish(as("silent", -7200, asleep.chunks()).subList(0, 150));
    fleet.publish(as("gap", -7200, asleep.chunksWithout(15, 30)));
    fleet.publish(
        as("woke", -7200, new Sketch(60, 250).doze(5, 5.5, 9, 9).chunks()).subList(0, 150));
    Eventually.holds(
        "both silences",
        () ->
            fleet.statuses().stream()
                .filter(s -> s.getState() == DriverState.SILENT)
                .map(s -> s.getSubject())
                .toList()
                .containsAll(List.of("silent", "woke")));
    Path out = folder.resolve("unseen");

    Outcome run = Outcome.of("rescore", range(-7200, -7180), "--out", out);

    assertThat(Tables.episodes(out)).map(EpisodeRow::subject).containsExactly("woke");
    assertThat(run.succeeded().err())
        .contains("silent/shift: a doze was still under way", "gap/shift: a doze lies across")
        .doesNotContain("woke/shift: a doze");
  }

  @Test
  @Order(5)
  void aDozeWhoseSignalNeverReturnsIsEitherListedOrNamed() throws Exception {
    Sketch flat = new Sketch(100, 250).doze(5, 5.5, 50, 50);
    flat.set(flat.veog, 15, 100, t -> 0);
    fleet.publish(as("given-up", -9000, flat.chunks()));
    fleet.publish(as("awaited", -9000, flat.chunks()).subList(0, 300));
    Path out = folder.resolve("flat");

    Outcome run = Outcome.of("rescore", range(-9000, -8975), "--out", out);

    assertThat(Tables.episodes(out)).map(EpisodeRow::subject).containsExactly("given-up");
    assertThat(run.succeeded().err())
        .doesNotContain("given-up/shift: a doze")
        .contains("awaited/shift: a doze was still under way");
  }

  /** As after a checkpoint at any step. */
  @Test
  void aPartitionThatIsOpenedAgainGoesOnWhereItWas() {
    var range =
        new Range(
            DAY.plusSeconds(90).toEpochMilli(),
            DAY.plusSeconds(110).toEpochMilli(),
            Set.of("spliced"));
    TopicParts parts = TopicParts.of(fleet.kafka, range, warning -> {});
    int part;
    try (var reader = new TopicReader(fleet.kafka, List.of(Topic.SAMPLES), true)) {
      part = reader.usualPartition("spliced");
    }
    List<Parts.Step> whole = steps(parts, part, 0);

    assertThat(offsets(whole)).as("to two minutes past the range").hasSizeBetween(2300, 2330);
    for (int done = 1; done <= whole.size(); done++) {
      if (done == 1 || !whole.get(done - 1).inputs().isEmpty()) {
        assertThat(offsets(steps(parts, part, whole.get(done - 1).position())))
            .isEqualTo(offsets(whole.subList(done, whole.size())));
      }
    }
  }

  private static List<Parts.Step> steps(Parts parts, int part, long position) {
    try (Parts.Cursor cursor = parts.open(part, position)) {
      return Stream.generate(cursor::next)
          .takeWhile(Optional::isPresent)
          .map(Optional::get)
          .toList();
    }
  }

  /** With -1 for the mark that closes a driver. */
  private static List<Long> offsets(List<Parts.Step> steps) {
    return steps.stream()
        .flatMap(step -> step.inputs().stream())
        .map(input -> input instanceof Envelope record ? record.offset() : -1L)
        .toList();
  }

  @Test
  void aReplayStartsWhenItsFileSaysOnlyIfAsked() throws Exception {
    Fleet old = LocalStack.topics(broker.address(), "old", 1);
    List<Object> replay =
        List.of(
            "replay",
            RealData.path("formats/mne-python/test.vhdr"),
            "--veog=FP1",
            "--eeg=O2",
            "--speed=max",
            "--topic-prefix=old",
            "--bootstrap-servers",
            broker.address());

    Outcome.of(replay, "--recorded-start").succeeded();
    Outcome.of(replay).succeeded();

    List<Instant> starts =
        old.read(Topic.SAMPLES, WireCodec.SAMPLES).stream()
            .map(SampleChunk::getSessionStart)
            .distinct()
            .toList();
    assertThat(starts).hasSize(2).startsWith(Instant.parse("2013-11-13T16:14:03.794Z"));
    assertThat(starts.get(1)).isAfter(DAY.minus(Duration.ofDays(1000)));
    Outcome.of(replay, "--recorded-start", "--start=2026-01-01T00:00:00Z").refused("not both");
  }

  @Test
  @Order(3)
  void whatRetentionHasRemovedIsNamed() throws Exception {
    Fleet cut = LocalStack.topics(broker.address(), "cut", 1);
    cut.publish(as("anna", 0, new Sketch(60, 250).blinking(1, 38).doze(40, 40.5, 45, 45).chunks()));
    cut.publish(as("bo", 0, new Sketch(20, 250).doze(5, 5.5, 9, 9).chunks()));
    try (Admin admin = cut.kafka.admin()) {
      admin
          .deleteRecords(
              Map.of(new TopicPartition("cut.samples", 0), RecordsToDelete.beforeOffset(200)))
          .all()
          .get();
    }
    Path out = folder.resolve("cut");

    Outcome run =
        Outcome.of("rescore", range(0, 60), "--topic-prefix=cut", "--subject=anna", "--out", out);

    assertThat(run.succeeded().err())
        .contains("retention has removed samples", "anna/shift: its first 2");
    assertThat(Tables.episodes(out)).map(EpisodeRow::subject).containsExactly("anna");
    Outcome.of("rescore", range(0, 60), "--topic-prefix=typo", "--out", folder.resolve("typo"))
        .refused("no topic typo.samples");
  }
}
