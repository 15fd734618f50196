package dozewatch.fleet;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dozewatch.detection.Session;
import dozewatch.fleet.Driver.Row;
import dozewatch.schemas.AlertKind;
import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.DriverState;
import dozewatch.schemas.EndReason;
import dozewatch.schemas.SignalQuality;
import dozewatch.schemas.StatusRecord;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecordBase;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class FleetViewTest {
  private static final Instant START = Instant.EPOCH;

  private static final FleetView.Dispatcher BEN = new FleetView.Dispatcher("Ben", "");

  private final FleetView view = new FleetView();

  private void accept(SpecificRecordBase record, long atMs) {
    view.accept(record, false, atMs);
  }

  private void status(
      String subject, DriverState state, double perclos, boolean replay, long atMs) {
    var good = SignalQuality.GOOD;
    accept(
        new StatusRecord(
            subject, "s", START, 30.0, START, state, good, good, false, false, perclos, 0, replay),
        atMs);
  }

  private void alert(String subject, AlertKind kind, Instant start) {
    accept(
        new AlertRecord(
            subject + kind, subject, subject, "s", start, kind, 25.0, 27.0, start, null, false),
        0);
  }

  private FleetView.Page page(String search, int rows, long nowMs) {
    return view.page(
        key -> new NameSearch(search).test(key.subject()), rows, Optional.of(true), nowMs);
  }

  private List<String> order(String search, int rows, long nowMs) {
    return page(search, rows, nowMs).drivers().stream().map(row -> row.key().subject()).toList();
  }

  @Test
  void sortsByUrgencyThenLiveBeforeReplayed() {
    status("ended", DriverState.ENDED, 0.9, false, 9000);
    status("calm", DriverState.AWAKE, 0, false, 9000);
    status("tired", DriverState.AWAKE, 0.3, false, 9000);
    status("stale", DriverState.AWAKE, 0, false, 0);
    status("a replay", DriverState.DOZING, 0.5, true, 9000);
    status("dozing", DriverState.DOZING, 0, false, 9000);
    status("silent with eyes shut", DriverState.SILENT, 0, false, 9000);
    alert("silent with eyes shut", AlertKind.SIGNAL_LOST, START);

    assertThat(order("", 99, 10_000))
        .containsExactly(
            "silent with eyes shut", "dozing", "a replay", "stale", "tired", "calm", "ended");
    assertThat(page("", 99, 10_000).counts()).isEqualTo(new FleetView.Counts(1, 2, 2, 2, 1, 0));
    assertThat(page("STALE", 99, 10_000).drivers()).map(Row::staleS).containsExactly(10L);
    assertThat(order("", 2, 10_000)).hasSize(2);
  }

  @Test
  void aLiveDriverWhoseStatusesFallBehindIsStaleThoughTheyKeepComing() {
    for (long atMs : new long[] {0, 9000}) {
      status("live", DriverState.AWAKE, 0, false, atMs);
      status("slow replay", DriverState.AWAKE, 0, true, atMs);
    }

    assertThat(page("", 9, 9500).drivers()).map(Row::staleS).containsExactly(9L, null);
  }

  @Test
  void theFeedDropsRepeatsButNotASecondReplay() {
    alert("anna", AlertKind.EYES_CLOSED, START);
    alert("anna", AlertKind.EYES_CLOSED, START);
    alert("anna", AlertKind.EYES_CLOSED, START.plusSeconds(60));

    assertThat(page("", 9, 0).alerts())
        .map(item -> item.key().startMs())
        .containsExactly(60_000L, 0L);
  }

  @Test
  void endedSessionsAreForgottenBeforeSilentOnes() {
    status("ended", DriverState.ENDED, 0, false, 0);
    status("silent", DriverState.SILENT, 0, false, 0);

    view.forgetOld(900_000);

    assertThat(order("", 9, 900_000)).containsExactly("silent");
  }

  private void live(Instant start, double at, DriverState state, long atMs) {
    accept(
        new StatusRecord(
            "anna",
            "s",
            start,
            at,
            start,
            state,
            SignalQuality.GOOD,
            SignalQuality.GOOD,
            false,
            false,
            0.0,
            0,
            false),
        atMs);
  }

  @Test
  void sixSecondsOfShutEyesAreRedWhateverTheType() {
    alert("anna", AlertKind.EYES_CLOSED, START);
    live(START, 30, DriverState.DOZING, 0);
    assertThat(page("", 9, 0).counts()).isEqualTo(new FleetView.Counts(0, 1, 0, 0, 0, 0));

    alert("anna", AlertKind.CLOSED_6S, START);
    assertThat(page("", 9, 1000).counts()).isEqualTo(new FleetView.Counts(1, 0, 0, 0, 0, 0));
  }

  private double shownShutS(long nowMs) {
    return sounding(nowMs).get(0).course().shutS();
  }

  /** The eyes shut at 25 s and open at 29.5 s, which the detector takes a while to find. */
  @ParameterizedTest
  @CsvSource({"31.2, 4.5", "33.1, 5"})
  void aShortDozeNeverPassesForALongOne(double clearedS, double shownS) {
    raise(AlertKind.EYES_CLOSED, 26.2, 0);
    raise(AlertKind.CLOSED_3S, 28.7, 0);
    assertThat(shownShutS(0)).isEqualTo(3);

    live(START, Math.floor(clearedS), DriverState.DOZING, 1000);
    assertThat(shownShutS(1000)).isBetween(4.0, shownS);
    assertThat(page("", 9, 1000).drivers()).map(Row::red).containsExactly(false);

    raise(AlertKind.CLEARED, clearedS, 2000);
    assertThat(shownShutS(2000)).isCloseTo(shownS, within(0.01));
  }

  @Test
  void eyesThatStayShutTurnRedEvenIfTheirAlertIsHeldUp() {
    raise(AlertKind.EYES_CLOSED, 26.2, 0);
    live(START, 36, DriverState.DOZING, 0);

    assertThat(page("", 9, 0).drivers()).map(Row::red).containsExactly(true);
  }

  @Test
  void timeWithoutASignalDoesNotLengthenADoze() {
    raise(AlertKind.CLOSED_3S, 28.7, 0);
    raise(AlertKind.SIGNAL_LOST, 29.5, 0);
    live(START, 80, DriverState.NO_SIGNAL, 1000);
    assertThat(shownShutS(1000)).isEqualTo(3);

    accept(
        new AlertRecord(
            "end",
            "e",
            "anna",
            "s",
            START,
            AlertKind.CLEARED,
            25.0,
            91.5,
            START,
            EndReason.SIGNAL_LOST,
            false),
        2000);
    assertThat(shownShutS(2000)).isEqualTo(3);
  }

  @Test
  void aSessionIsCarriedByItsLastHeirAlsoOnceItIsForgotten() {
    var first = new SessionKey("anna", "s", 0);
    live(START, 30, DriverState.AWAKE, 0);
    assertThat(view.carrierOf(first, 0)).isEqualTo(first);

    live(START.plusSeconds(40), 2, DriverState.AWAKE, 10_000);
    live(START.plusSeconds(50), 2, DriverState.AWAKE, 20_000);
    assertThat(view.carrierOf(first, 20_000).startMs()).isEqualTo(50_000);

    view.forgetOld(9_000_000);
    assertThat(view.row(first, 9_000_000)).isEmpty();
    assertThat(view.carrierOf(first, 9_000_000).startMs()).isEqualTo(50_000);
  }

  @Test
  void ofFiveHundredAlarmsOnlyTheNamedAreAcknowledged() {
    for (int number = 0; number < 500; number++) {
      alert("lorry-" + number, AlertKind.EYES_CLOSED, START);
    }
    Map<Long, Double> seen =
        sounding(0).stream().collect(toMap(AlertEntry::dozeId, doze -> doze.course().worsenedS()));

    assertThat(view.acknowledge(seen, BEN, 0).silenced()).isEqualTo(20);
    assertThat(page("", 9, 0).alarms().count()).isEqualTo(480);
    assertThat(sounding(0)).map(AlertEntry::dozeId).doesNotContainAnyElementsOf(seen.keySet());
  }

  @Test
  void aProducerThatRestartsLeavesOneRow() {
    Instant again = START.plusSeconds(40);
    live(START, 30, DriverState.AWAKE, 0);
    live(START, 30.4, DriverState.SILENT, 5000);
    live(again, 2, DriverState.AWAKE, 5000);
    assertThat(page("", 9, 5000).drivers()).map(Row::state).containsExactly(DriverState.AWAKE);

    live(again, 3, DriverState.ENDED, 6000);
    live(START, 30.4, DriverState.SILENT, 15_000);
    assertThat(page("", 9, 15_000).drivers()).map(Row::state).containsExactly(DriverState.ENDED);
  }

  @Test
  void withADeadJobEveryoneWhoSendsIsUnwatched() {
    live(START, 30, DriverState.DOZING, 0);
    assertThat(page("", 9, 1000).job()).isEqualTo(FleetView.Job.RUNNING);
    view.sends(new Session("newcomer", "s", 0, 250, false), 4000);
    view.sends(new Session("newcomer", "s", 100, 250, false), 8000);

    assertThat(page("", 9, 11_000).job()).isEqualTo(FleetView.Job.DEAD);
    assertThat(page("", 9, 11_000).counts().unwatched()).isEqualTo(2);

    live(START, 31, DriverState.DOZING, 12_000);
    assertThat(page("", 9, 12_000).job()).isEqualTo(FleetView.Job.LAGGING);
  }

  @Test
  void replaysShowByThemselvesOnlyWhileNobodyDrivesAndNeverSound() {
    status("old", DriverState.DOZING, 0, true, 0);
    accept(
        new AlertRecord(
            "a", "e", "old", "s", START, AlertKind.EYES_CLOSED, 25.0, 27.0, START, null, true),
        0);
    FleetView.Page alone = view.page(key -> true, 9, Optional.empty(), 0);
    assertThat(List.of(alone.matching(), alone.alerts().size(), alone.alarms().live()))
        .containsExactly(1, 1, 0);

    live(START, 30, DriverState.AWAKE, 1000);
    FleetView.Page beside = view.page(key -> true, 9, Optional.empty(), 1000);
    assertThat(beside.counts()).isEqualTo(new FleetView.Counts(0, 0, 0, 1, 0, 0));
    assertThat(beside.alerts()).isEmpty();
    assertThat(beside.alarms().count()).isZero();
  }

  @Test
  void anAlarmOutlastsItsDozeAndAllMeansThoseThatWereSeen() {
    alert("anna", AlertKind.EYES_CLOSED, START);
    alert("anna", AlertKind.CLEARED, START);
    DozeAlarms.Waiting seen = page("nobody", 9, 0).alarms();
    alert("bob", AlertKind.EYES_CLOSED, START);

    assertThat(seen.live()).isEqualTo(1);
    assertThat(view.acknowledgeAll(seen.upTo(), false, BEN, 0).records())
        .map(Acknowledgement::subject)
        .containsExactly("anna");
    assertThat(page("", 9, 0).alarms().first())
        .map(item -> item.key().subject())
        .containsExactly("bob");
  }

  private void raise(AlertKind kind, double at, long atMs) {
    accept(
        new AlertRecord("a" + kind, "e", "anna", "s", START, kind, 25.0, at, START, null, false),
        atMs);
  }

  private List<AlertEntry> sounding(long nowMs) {
    return page("", 9, nowMs).alarms().first();
  }

  @ParameterizedTest
  @EnumSource(names = {"CLOSED_6S", "SLEEP_ONSET", "SIGNAL_LOST"})
  void anAcknowledgementNeverCoversWorseNewsThatWasNotSeen(AlertKind worse) {
    raise(AlertKind.EYES_CLOSED, 26, 0);
    DozeAlarms.Waiting seen = page("", 9, 0).alarms();
    AlertEntry first = seen.first().get(0);
    view.acknowledge(Map.of(first.dozeId(), first.course().worsenedS()), BEN, 1);
    raise(AlertKind.CLOSED_3S, 28, 2);
    assertThat(sounding(2)).isEmpty();

    raise(worse, 31, 3);
    view.acknowledge(Map.of(first.dozeId(), first.course().worsenedS()), BEN, 4);
    view.acknowledgeAll(seen.upTo(), false, BEN, 4);
    raise(AlertKind.CLEARED, 33, 5);
    assertThat(sounding(5)).hasSize(1);

    view.acknowledge(Map.of(first.dozeId(), 31.0), BEN, 6);
    assertThat(sounding(999_000)).isEmpty();
  }

  @Test
  void openAlarmsComeFirstAndAmongThemTheSerious() {
    for (String subject : List.of("asleep", "new", "over")) {
      alert(subject, AlertKind.EYES_CLOSED, START);
    }
    alert("asleep", AlertKind.SLEEP_ONSET, START);
    alert("over", AlertKind.CLEARED, START);

    assertThat(sounding(0))
        .map(doze -> doze.key().subject())
        .containsExactly("asleep", "new", "over");
  }

  @Test
  void eyesThatStayShutSoundAgainAfterAMinuteUntilThatIsAcknowledged() {
    raise(AlertKind.CLOSED_6S, 31, 0);
    view.acknowledgeAll(9, false, BEN, 0);
    live(START, 90, DriverState.ASLEEP, 59_000);

    assertThat(sounding(60_500)).as("with no news of them").isEmpty();
    live(START, 92, DriverState.ASLEEP, 61_000);
    assertThat(shownShutS(61_000)).isCloseTo(65.3, within(0.01));

    live(START, 93, DriverState.AWAKE, 62_000);
    assertThat(sounding(62_000)).hasSize(1);
    raise(AlertKind.CLEARED, 93, 62_000);
    assertThat(sounding(999_000)).hasSize(1);
    view.acknowledgeAll(9, false, BEN, 999_000);
    assertThat(sounding(9_999_000)).isEmpty();
  }

  @Test
  void aBacklogsOldNewsOfShutEyesDoesNotSoundAgain() {
    raise(AlertKind.CLOSED_6S, 31, 0);
    view.acknowledgeAll(9, false, BEN, 0);
    live(START, 33, DriverState.DOZING, 200_000);
    raise(AlertKind.CLEARED, 34, 200_000);

    assertThat(sounding(200_000)).isEmpty();
  }

  @Test
  void aSlowHeadsetNeverGoesStaleAndItsSilenceStillDoes() {
    for (int at = 0; at <= 36_000; at++) {
      live(START, at, DriverState.AWAKE, 1025L * at);
    }

    assertThat(page("", 9, 36_901_000).drivers()).map(Row::staleS).containsOnlyNulls();
    assertThat(page("", 9, 36_907_000).drivers()).map(Row::staleS).containsExactly(7L);
  }

  @Test
  void aDriveThatBeganWithoutCoverageIsStaleUntilItHasCaughtUp() {
    for (int at = 0; at <= 26; at++) {
      live(START, at, DriverState.AWAKE, 600_000 + 50L * at);
    }
    raise(AlertKind.EYES_CLOSED, 26, 601_300);

    assertThat(page("", 9, 601_300).drivers()).map(Row::staleS).containsExactly(575L);
    assertThat(sounding(601_300)).map(doze -> doze.course().beganMs()).containsExactly(25_000L);
  }

  @Test
  void unsureIsNeitherAwakeNorUnwatchedForTwoMinutes() {
    for (int at = 0; at <= 125; at++) {
      live(START, at, DriverState.UNKNOWN, 1000L * at);

      assertThat(page("", 9, 1000L * at).counts())
          .isEqualTo(new FleetView.Counts(0, 0, at < 120 ? 0 : 1, 0, 0, at < 120 ? 1 : 0));
    }
  }

  @Test
  void twoVehiclesWithOneNameBothStayWhenOneFallsSilent() {
    Instant other = START.plusSeconds(1);
    for (int at = 0; at <= 10; at++) {
      live(START, at, DriverState.AWAKE, 1000L * at);
      live(other, at, DriverState.AWAKE, 1000L * at + 400);
    }
    live(START, 10, DriverState.SILENT, 30_000);
    live(other, 30, DriverState.AWAKE, 30_400);

    assertThat(page("", 9, 30_400).drivers())
        .allMatch(Row::sharesName)
        .map(Row::state)
        .containsExactly(DriverState.SILENT, DriverState.AWAKE);
    assertThat(view.carrierOf(new SessionKey("anna", "s", 0), 30_400).startMs()).isZero();
  }
}
