package dozewatch.dashboard.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dozewatch.fleet.Acknowledgement;
import dozewatch.fleet.NameSearch;
import dozewatch.fleet.SessionKey;
import dozewatch.schemas.AlertKind;
import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.DozeType;
import dozewatch.schemas.DriverState;
import dozewatch.schemas.EndReason;
import dozewatch.schemas.EpisodeRecord;
import dozewatch.schemas.QuestionCause;
import dozewatch.schemas.QuestionOutcome;
import dozewatch.schemas.QuestionRecord;
import dozewatch.schemas.SignalQuality;
import dozewatch.schemas.StatusRecord;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecordBase;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What holds for every kind of database. */
abstract class StoreContract {
  static final long NOW_MS = Instant.parse("2026-03-02T10:00:00Z").toEpochMilli();
  static final Instant START = Instant.parse("2026-03-02T09:29:50Z");
  static final String ODD = "'); DROP TABLE sessions; --\0\1a<b>:x ? 李";

  Location location;
  Store store;

  abstract Location emptyDatabase() throws Exception;

  @BeforeEach
  void open() throws Exception {
    location = emptyDatabase();
    store = Store.openOrCreate(location);
  }

  @AfterEach
  void close() {
    if (store != null) {
      store.close();
    }
  }

  static EpisodeRecord episode(
      String subject, Instant start, double sd, double ed, boolean replay) {
    return new Doze(
            0,
            subject,
            "s",
            start.toEpochMilli(),
            0,
            replay,
            "id" + sd,
            DozeType.Doze2,
            sd,
            sd + 0.3,
            sd + 1.1,
            ed,
            0.97,
            "v",
            EndReason.EYES_OPENED,
            null,
            null,
            null,
            null,
            false)
        .record();
  }

  static EpisodeRecord episode(String subject, double sd) {
    return episode(subject, START, sd, sd + 2.123456789, false);
  }

  static StatusRecord status(String subject, double at, DriverState state) {
    return new StatusRecord(
        subject,
        "s",
        START,
        at,
        START,
        state,
        SignalQuality.GOOD,
        SignalQuality.GOOD,
        false,
        false,
        0.0,
        0,
        false);
  }

  static AlertRecord alert(String subject, double sd) {
    return new AlertRecord(
        "id" + sd + ":closed",
        "id" + sd,
        subject,
        "s",
        START,
        AlertKind.EYES_CLOSED,
        sd,
        sd + 1,
        START,
        null,
        false);
  }

  static QuestionRecord question(
      String subject, double at, QuestionOutcome outcome, double waitedS) {
    String episodeId = outcome == QuestionOutcome.UNANSWERED ? "id" + at : null;
    return new QuestionRecord(
        "q" + at,
        subject,
        "s",
        START,
        at,
        START,
        QuestionCause.NO_SIGN,
        outcome,
        waitedS,
        episodeId,
        false);
  }

  void add(long heardMs, SpecificRecordBase... records) throws Exception {
    List<TimedResult> batch = new ArrayList<>();
    for (SpecificRecordBase record : records) {
      batch.add(TimedResult.of(record, heardMs));
    }
    new ResultWriter(store).add(batch, List.of());
  }

  List<Doze> list(String subject, Instant from, Instant to) {
    List<Doze> found = new ArrayList<>();
    new Dozes(store)
        .list(
            Optional.ofNullable(subject),
            Optional.ofNullable(from),
            Optional.ofNullable(to),
            dozes -> dozes.forEach(found::add));
    return found;
  }

  List<Doze> all() {
    return list(null, null, null);
  }

  Trends.Fleet fleet() {
    return new Trends(store)
        .fleet(0, Optional.empty(), name -> true, START.toEpochMilli() + 60_000);
  }

  void cutClips() {
    var clips = new Clips(store);
    clips.settle(
        clips.wanted(0, Long.MAX_VALUE, 99).stream()
            .collect(
                Collectors.toMap(
                    w -> w, w -> new Clip(1.5, new float[] {1, Float.NaN}, new float[] {-2, 3}))),
        List.of(),
        List.of());
  }

  @Test
  void whatWasStoredOpensWholeAndRepeatsAddNothing() throws Exception {
    var position = new ResultWriter.Position("topic", 3, 1L << 40);
    add(NOW_MS, episode(ODD, 5), episode(ODD, 5), alert(ODD, 5));
    new ResultWriter(store).add(List.of(), List.of(position));
    long dozeId = all().get(0).dozeId();
    var second = new Acknowledgement(dozeId, ODD, 8, "second", "Ben", 8, 11);
    new Dozes(store)
        .acknowledge(List.of(new Acknowledgement(dozeId, ODD, 7, ODD, ODD, 7, 6), second, second));
    store.close();
    store = Store.open(location);
    add(NOW_MS + 1, episode(ODD, 5), alert(ODD, 5));

    assertThat(list(ODD, null, null))
        .map(Doze::record, Doze::note)
        .containsExactly(tuple(episode(ODD, 5), ODD + " | Ben: second"));
    assertThat(new Dozes(store).alertsOf(all().get(0)))
        .containsExactly(new Dozes.Raised("EYES_CLOSED", 6, 1804));
    assertThat(new Dozes(store).acknowledgedSince(7))
        .containsExactly(new Acknowledgement(dozeId, ODD, 7, ODD + " | Ben: second", ODD, 8, 11));
    assertThat(new ResultWriter(store).positions()).containsExactly(position);
    assertThat(fleet().drivers())
        .map(Trends.Total::subject, Trends.Total::dozes)
        .containsExactly(tuple(ODD, 1L));
  }

  @Test
  void idsNeverChange() {
    assertThat(new SessionKey("anna", "s", 1).dozeId("e")).isEqualTo(3708702745745029393L);
  }

  @Test
  void timeIsWatchedOrNotHoweverStatusesAreBatchedAndRepeated() throws Exception {
    var random = new Random(3);
    for (String subject : List.of("a", "b", "c", "d")) {
      List<StatusRecord> statuses = new ArrayList<>();
      // Unknown for 2 s, watched to 20 s, a gap to 100 s, and watched to 110 s.
      IntStream.concat(IntStream.rangeClosed(2, 20), IntStream.rangeClosed(100, 110))
          .forEach(at -> statuses.add(status(subject, at, DriverState.AWAKE)));
      for (int done = 0; done < statuses.size(); ) {
        int from = Math.max(0, done - random.nextInt(5));
        done = Math.min(statuses.size(), done + random.nextInt(9));
        add(NOW_MS, statuses.subList(from, done).toArray(SpecificRecordBase[]::new));
      }
      Trends.Driver driver = new Trends(store).driver(subject, 0, Optional.empty());
      assertThat(driver.shifts())
          .map(Trends.Shift::watchedS, Trends.Shift::unwatchedS)
          .containsExactly(tuple(28.0, 82.0));
      assertThat(driver.slots())
          .map(Trends.Slot::watchedS, Trends.Slot::unwatchedS)
          .containsExactly(tuple(8.0, 2.0), tuple(20.0, 80.0));
    }
  }

  @Test
  void unsureOnAGoodSignalIsWatchedForTwoMinutes() throws Exception {
    for (int at = 0; at <= 200; at += 2) {
      add(NOW_MS, status("anna", at, at == 30 ? DriverState.AWAKE : DriverState.UNKNOWN));
    }

    assertThat(fleet().drivers())
        .map(Trends.Total::watchedS, Trends.Total::unwatchedS)
        .containsExactly(tuple(152.0, 48.0));
  }

  @Test
  void aWrongClockIsToldFromASlowHeadsetAndFromSamplesThatWereHeldUp() throws Exception {
    long startMs = START.toEpochMilli();
    for (int at = 0; at <= 10_000; at += at < 100 ? 1 : 100) {
      long liveMs = startMs + 1000L * at;
      double atS = at;
      List<TimedResult> batch = new ArrayList<>();
      Map.of(
              "ahead", liveMs - 3_600_000,
              "behind", liveMs + 3_600_000,
              "held up", startMs + 10_000_000 + 50L * at,
              "slow", startMs + 1025L * at)
          .forEach(
              (name, heardMs) -> batch.add(result(status(name, atS, DriverState.AWAKE), heardMs)));
      new ResultWriter(store).add(batch, List.of());
    }

    assertThat(List.of("ahead", "behind", "held up", "slow"))
        .map(
            name ->
                new Trends(store).driver(name, 0, Optional.empty()).shifts().get(0).clockAheadS())
        .containsExactly(3600.0, -3600.0, 0.0, 0.0);
    assertThat(fleet().drivers()).filteredOn(Trends.Total::clockWasWrong).hasSize(2);

    add(startMs + 10_251_100, episode("slow", 10_000), alert("slow", 10_000));
    add(startMs + 10_291_000, episode("slow", 10_010), alert("slow", 10_010));
    assertThat(list("slow", null, null))
        .map(doze -> Math.round(new Dozes(store).alertsOf(doze).get(0).lateS()))
        .containsExactly(0L, 30L);
  }

  private static TimedResult result(StatusRecord status, long heardMs) {
    return new TimedResult(
        status,
        SessionKey.of(status.getSubject(), "s", START),
        false,
        status.getAt(),
        heardMs,
        false);
  }

  private void giveUp(String subject, double at, long heardMs) {
    TimedResult last = result(status(subject, at, DriverState.ENDED), heardMs).asLost();
    new ResultWriter(store).add(List.of(last), List.of());
  }

  private List<Trends.Shift> shifts(String subject) {
    return new Trends(store).driver(subject, 0, Optional.empty()).shifts();
  }

  @Test
  void aDriveThatWasNeverEndedIsRecalledWithItsEyesAndItsClosure() throws Exception {
    add(NOW_MS, status(ODD, 1, DriverState.ASLEEP), status("done", 1, DriverState.ENDED));
    add(NOW_MS + 4000, status(ODD, 1, DriverState.SILENT));
    giveUp(ODD, 1, NOW_MS + 600_000);
    // As a second dashboard does that is behind.
    add(NOW_MS + 4000, status(ODD, 1, DriverState.SILENT));
    SessionKey key = SessionKey.of(ODD, "s", START);
    var closure = new Acknowledgement(key.id(), ODD, NOW_MS, "parked", "Ben", NOW_MS, 0);
    new Dozes(store).acknowledge(List.of(closure));

    var open = OpenDrives.in(store, NOW_MS + 86_400_000);

    assertThat(open.sessions())
        .extracting("key", "watch.lost", "watch.shut", "watch.watchedMs")
        .containsExactly(tuple(key, true, true, NOW_MS));
    assertThat(OpenDrives.in(store, NOW_MS).sessions())
        .as("for a desk that was running")
        .hasSize(2);
    assertThat(open.closures()).containsExactly(closure);
    assertThat(shifts(ODD))
        .extracting("lost", "closedBy", "note")
        .containsExactly(tuple(true, "Ben", "parked"));
    assertThat(shifts("done")).extracting("lost", "closedMs").containsExactly(tuple(false, null));
  }

  @Test
  void aShiftIsNotLostOnceItCarriesOnOrComesBack() throws Exception {
    for (String subject : List.of("wrapped", "back", "tomorrow")) {
      add(NOW_MS, status(subject, 262, DriverState.AWAKE));
      giveUp(subject, 262, NOW_MS + 100);
    }
    for (var next : Map.of("wrapped", 2000L, "tomorrow", 86_400_000L).entrySet()) {
      StatusRecord first = status(next.getKey(), 1.5, DriverState.UNKNOWN);
      first.setSessionStart(START.plusSeconds(262));
      add(NOW_MS + next.getValue(), first);
    }
    add(NOW_MS + 900_000, status("back", 1.5, DriverState.UNKNOWN));

    assertThat(shifts("wrapped")).map(Trends.Shift::lost).containsExactly(false, false);
    assertThat(shifts("back")).map(Trends.Shift::lost).containsExactly(false);
    assertThat(shifts("tomorrow")).map(Trends.Shift::lost).containsExactly(false, true);
  }

  @Test
  void episodesAreFoundByDriverAndTime() throws Exception {
    add(NOW_MS, episode("b", 20), episode("a", 20.1), episode("a", 10));

    assertThat(all()).map(Doze::sd).containsExactly(10.0, 20.1, 20.0);
    assertThat(list("a", START.plusMillis(20_100), null)).map(Doze::sd).containsExactly(20.1);
    assertThat(list(null, null, START.plusMillis(20_100)))
        .map(Doze::sd)
        .containsExactly(10.0, 20.0);
  }

  @Test
  void replaysCountOnlyWhenAskedForOrAlone() throws Exception {
    add(
        NOW_MS,
        episode("old", START, 5, 7, true),
        episode("old", START.plusSeconds(1), 5, 7, true));
    assertThat(fleet().drivers()).map(Trends.Total::dozes).containsExactly(2L);

    add(NOW_MS, episode("anna", 5));
    assertThat(fleet().drivers()).map(Trends.Total::subject).containsExactly("anna");
    assertThat(
            new Trends(store).fleet(0, Optional.of(true), new NameSearch("OL"), NOW_MS).drivers())
        .map(Trends.Total::subject)
        .containsExactly("old");
  }

  @Test
  void aDriveWhoseClockWasNeverSetIsPlacedWhenItWasHeard() throws Exception {
    add(NOW_MS, episode("anna", Instant.EPOCH, 5, 7, false));

    assertThat(new Trends(store).driver("anna", NOW_MS - 1000, Optional.empty()).dozes())
        .hasSize(1);
  }

  @Test
  void whoNeedsABreak() throws Exception {
    add(
        NOW_MS,
        episode("often", 1),
        episode("often", 5),
        episode("often", 9),
        episode("long", START, 5, 12, false),
        episode("once", 5),
        episode("home", START, 5, 12, false),
        status("home", 20, DriverState.ENDED),
        status("all night", 17_000, DriverState.AWAKE));

    assertThat(fleet().breaks())
        .map(Trends.Tired::subject)
        .containsExactly("often", "long", "all night");
  }

  @Test
  void aReviewGoesThroughTheQueueAndFalseDozesLeaveTheTotals() throws Exception {
    add(NOW_MS, episode("anna", 5));
    add(NOW_MS + 1, episode("anna", 15));
    add(NOW_MS + 2, episode("old", START, 5, 7, true));
    cutClips();
    var reviews = new Reviews(store);
    long newest = reviews.next(true).orElseThrow();
    assertThat(newest).isEqualTo(all().get(1).dozeId());
    assertThat(new Clips(store).of(newest).orElseThrow().veog()).containsExactly(1, Float.NaN);

    reviews.judge(newest, Verdict.FALSE, NOW_MS);
    reviews.judge(newest, Verdict.FALSE, NOW_MS);
    assertThat(fleet().slots().stream().mapToLong(Trends.Slot::dozes).sum()).isEqualTo(1);
    reviews.judge(newest, Verdict.REAL, NOW_MS);
    reviews.judge(reviews.next(false).orElseThrow(), Verdict.UNSURE, NOW_MS);

    assertThat(fleet().drivers()).map(Trends.Total::dozes).containsExactly(2L);
    assertThat(reviews.next(false)).isEmpty();
    assertThat(reviews.progress(true)).isEqualTo(new Reviews.Progress(1, 1, 0, 1));
    assertThat(reviews.decided()).map(Doze::dozeId).containsExactly(newest);
    assertThat(reviews.judge(42, Verdict.REAL, NOW_MS)).isFalse();
  }

  @Test
  void oldClipsGoAndTheirEpisodesStay() throws Exception {
    add(NOW_MS - 1, episode("anna", 5));
    add(NOW_MS, episode("anna", 15));
    cutClips();

    new Clips(store).deleteBefore(NOW_MS);

    assertThat(all())
        .map(doze -> new Clips(store).of(doze.dozeId()).isPresent())
        .containsExactly(false, true);
  }

  @Test
  void anErasedDriverLeavesNoRowAndDoesNotComeBackFromKafka() throws Exception {
    add(
        NOW_MS,
        episode("anna", 5),
        alert("anna", 5),
        status("anna", 1, DriverState.AWAKE),
        episode("anna (check)", START, 5, 7, true));
    cutClips();
    add(NOW_MS, episode("anna", 15));
    List<Clips.Wanted> beingCut = new Clips(store).wanted(0, Long.MAX_VALUE, 9);
    long dozeId = all().get(0).dozeId();
    new Reviews(store).judge(dozeId, Verdict.REAL, NOW_MS);
    new Dozes(store)
        .acknowledge(List.of(new Acknowledgement(dozeId, "anna", NOW_MS, "", "", NOW_MS, 0)));

    add(NOW_MS, question("anna", 3, QuestionOutcome.UNANSWERED, 3));

    assertThat(new ResultWriter(store).erase("anna", NOW_MS + 5)).isEqualTo(2);
    add(NOW_MS, episode("anna", 5));
    new Clips(store)
        .settle(
            Map.of(beingCut.get(0), new Clip(0, new float[1], new float[1])), List.of(), List.of());

    for (String table :
        List.of(
            "sessions",
            "slots",
            "episodes",
            "alerts",
            "questions",
            "acknowledgements",
            "verdicts",
            "wanted_clips",
            "clips")) {
      long rows =
          store.read(db -> db.select("SELECT count(*) FROM " + table).mapTo(Long.class).one());
      assertThat(rows).as(table).isZero();
    }
    add(NOW_MS + 6, episode("anna", 25), episode("bob", 5));
    new ResultWriter(store).erase("bob", NOW_MS + 7);
    assertThat(all()).map(Doze::sd).containsExactly(25.0);
  }

  @Test
  void questionsAreKeptOnceWithTheirTrendAndMarkTheirDoze() throws Exception {
    for (int delivery = 0; delivery < 2; delivery++) {
      add(
          NOW_MS,
          question(ODD, 60, QuestionOutcome.PENDING, 0),
          question(ODD, 60, QuestionOutcome.ANSWERED_BY_KEY, 1),
          question(ODD, 1799.9, QuestionOutcome.ANSWERED_BY_BLINKS, 2),
          question(ODD, 1850, QuestionOutcome.WITHDRAWN, 0.2),
          question(ODD, 1900, QuestionOutcome.UNANSWERED, 3),
          episode(ODD, 1900),
          episode(ODD, 1950));
    }

    Trends.Driver driver = new Trends(store).driver(ODD, 0, Optional.empty());

    assertThat(driver.questions().trend())
        .map(
            Questions.HalfHour::number,
            Questions.HalfHour::asked,
            Questions.HalfHour::unanswered,
            Questions.HalfHour::answerS)
        .containsExactly(tuple(0L, 2L, 0L, 1.5), tuple(1L, 1L, 1L, null));
    assertThat(driver.questions().latest())
        .map(Questions.Asked::dozeId)
        .containsExactly(driver.dozes().get(1).dozeId(), null, null);
    assertThat(driver.dozes()).map(Doze::unanswered).containsExactly(false, true);
  }

  @Test
  void twoDashboardsCanShareIt() throws Exception {
    try (Store other = Store.open(location)) {
      List<TimedResult> records = new ArrayList<>();
      for (int at = 1; at <= 20; at++) {
        records.add(TimedResult.of(status("anna", at, DriverState.AWAKE), NOW_MS));
        records.add(TimedResult.of(episode("anna", at), NOW_MS));
      }
      Consumer<Store> fill =
          into -> records.forEach(result -> new ResultWriter(into).add(List.of(result), List.of()));
      var beside = CompletableFuture.runAsync(() -> fill.accept(other));
      fill.accept(store);
      beside.get();
    }

    assertThat(fleet().drivers())
        .map(Trends.Total::watchedS, Trends.Total::dozes)
        .containsExactly(tuple(19.0, 20L));
  }

  @Test
  void aLaterVersionsStoreAndAStrangersDatabaseAreRefused() {
    store.write(
        db ->
            db.execute(
                "INSERT INTO dozewatch_migrations (installed_rank, version, description, type,"
                    + " script, installed_by, execution_time, success) VALUES (99, '99', 'later',"
                    + " 'SQL', 'V99__later.sql', '', 0, TRUE)"));
    assertThatThrownBy(() -> Store.open(location)).hasMessageContaining("later version");

    store.write(db -> db.execute("DROP TABLE dozewatch_migrations"));
    assertThatThrownBy(() -> Store.openOrCreate(location))
        .hasMessageContaining("holds other tables");
    assertThatThrownBy(() -> Store.open(location)).hasMessageContaining("there is no store");
  }
}
