package dozewatch.fleet;

import static dozewatch.schemas.DriverState.ASLEEP;
import static dozewatch.schemas.DriverState.AWAKE;
import static dozewatch.schemas.DriverState.DOZING;
import static dozewatch.schemas.DriverState.ENDED;
import static dozewatch.schemas.DriverState.NO_SIGNAL;
import static dozewatch.schemas.DriverState.SILENT;
import static dozewatch.schemas.DriverState.UNKNOWN;
import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.fleet.Driver.Row;
import dozewatch.kafka.Unsure;
import dozewatch.schemas.AlertKind;
import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.DriverState;
import dozewatch.schemas.EndReason;
import dozewatch.schemas.SignalQuality;
import dozewatch.schemas.StatusRecord;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A driver is watched, or someone is told why not, until the drive is ended or closed. */
class UnwatchedDriversTest {
  private static final FleetView.Dispatcher BEN = new FleetView.Dispatcher("Ben", "rang her");

  private FleetView view = connected();
  private long nowMs = 1_800_000_000_000L;
  private final List<Drive> drives = new ArrayList<>();
  private final List<Acknowledgement> closures = new ArrayList<>();

  private static FleetView connected() {
    var view = new FleetView();
    view.link(FleetView.Link.CONNECTED);
    return view;
  }

  /** Gives a status each second, until it ends. */
  private final class Drive {
    final SessionKey key;
    DriverState state;
    boolean replay;
    double atS;
    Watch stored = Watch.NONE;

    Drive(String subject, String session, DriverState state) {
      key = new SessionKey(subject, session, nowMs);
      this.state = state;
      drives.add(this);
      pass(5);
    }

    void tell(boolean isLost) {
      atS = state == SILENT || state == ENDED ? atS : (nowMs - key.startMs()) / 1000.0;
      Instant start = Instant.ofEpochMilli(key.startMs());
      var good = SignalQuality.GOOD;
      var status =
          new StatusRecord(
              key.subject(),
              key.session(),
              start,
              atS,
              start,
              state,
              good,
              good,
              false,
              false,
              0.0,
              0,
              replay);
      view.accept(status, isLost, nowMs);
      stored = stored.next(status, isLost, Unsure.NOT.next(status), true, nowMs);
    }

    Drive turn(DriverState next, int seconds) {
      state = next;
      pass(seconds);
      return this;
    }

    void end(boolean isLost) {
      state = ENDED;
      tell(isLost);
      pass(1);
    }

    void alert(AlertKind kind, EndReason reason) {
      Instant start = Instant.ofEpochMilli(key.startMs());
      view.accept(
          new AlertRecord(
              "a" + kind,
              "e",
              key.subject(),
              key.session(),
              start,
              kind,
              1.0,
              atS,
              start,
              reason,
              false),
          false,
          nowMs);
    }
  }

  private Drive anna(DriverState state) {
    return new Drive("anna", "s", state);
  }

  private void pass(int seconds) {
    for (int second = 0; second < seconds; second++) {
      nowMs += 1000;
      drives.stream().filter(drive -> drive.state != ENDED).forEach(drive -> drive.tell(false));
      view.forgetOld(nowMs);
    }
  }

  /** With nothing left of the recent past but what the store has. */
  private void restart() {
    view = connected();
    pass(1);
    recall();
  }

  private void recall() {
    view.recall(
        drives.stream().map(drive -> new FleetView.Recalled(drive.key, drive.stored)).toList(),
        closures,
        nowMs);
  }

  private FleetView.Page page() {
    return view.page(key -> true, 99, Optional.of(true), nowMs);
  }

  private Lapses.Alarm alarm() {
    return page().unwatched();
  }

  private List<String> sounding() {
    return alarm().first().stream()
        .filter(lapse -> lapse.soundsFromMs() <= nowMs)
        .map(lapse -> lapse.driver().key().subject())
        .toList();
  }

  private void close() {
    closures.addAll(view.close(alarm().first().get(0).id(), BEN, nowMs).records());
  }

  @ParameterizedTest
  @EnumSource(names = {"SILENT", "NO_SIGNAL"})
  void aTunnelIsQuietAndALongerLossSoundsUntilTheDriverIsBack(DriverState loss) {
    Drive anna = anna(AWAKE).turn(loss, 59);
    assertThat(alarm().count()).isZero();
    anna.turn(AWAKE, 1);
    long watchedMs = nowMs;

    anna.turn(loss, 59);
    assertThat(alarm().count()).isZero();
    pass(1);
    assertThat(sounding()).containsExactly("anna");
    assertThat(alarm().sinceMs()).isEqualTo(watchedMs);

    anna.turn(AWAKE, 1);
    assertThat(alarm().count()).isZero();
  }

  @Test
  void endedDrivesAndReplaysNeverSound() {
    anna(AWAKE).turn(SILENT, 90).end(false);
    var replay = new Drive("old", "s", AWAKE);
    replay.replay = true;
    replay.turn(SILENT, 90);
    assertThat(alarm().count()).isZero();

    replay.end(true);
    pass(601);
    assertThat(page().drivers()).isEmpty();
  }

  @Test
  void manyAreOneAlarmThatOnePauseCovers() {
    IntStream.range(0, 30).forEach(number -> new Drive("driver-" + number, "s", AWAKE));
    drives.forEach(drive -> drive.state = SILENT);
    pass(60);
    assertThat(alarm().sounding()).isEqualTo(30);

    view.pauseUnwatched(alarm().atMs(), BEN, nowMs);

    assertThat(alarm().sounding()).isZero();
    assertThat(alarm().count()).isEqualTo(30);
  }

  @Test
  void aPauseEndsAndCoversNeitherAnotherDriverNorWorseNews() {
    var bob = new Drive("bob", "s", AWAKE);
    Drive anna = anna(AWAKE).turn(SILENT, 1);
    bob.turn(SILENT, 59);
    long seenMs = alarm().atMs();
    pass(1);
    view.pauseUnwatched(seenMs, BEN, nowMs);
    assertThat(sounding()).containsExactly("bob");

    bob.turn(AWAKE, 299);
    assertThat(sounding()).isEmpty();
    pass(1);
    assertThat(sounding()).containsExactly("anna");

    view.pauseUnwatched(nowMs, BEN, nowMs);
    anna.turn(AWAKE, 1).turn(SILENT, 60);
    assertThat(sounding()).as("a new loss").containsExactly("anna");

    view.pauseUnwatched(nowMs, BEN, nowMs);
    pass(1);
    anna.end(true);
    assertThat(sounding()).as("given up").containsExactly("anna");
  }

  @Test
  void aDriverLostAsleepIsRedUntilSeenAwake() {
    Drive anna = anna(ASLEEP);
    anna.alert(AlertKind.SLEEP_ONSET, null);
    anna.turn(NO_SIGNAL, 62).alert(AlertKind.CLEARED, EndReason.SIGNAL_LOST);
    pass(1);
    assertThat(page().drivers()).singleElement().matches(Row::red);

    anna.turn(SILENT, 600).end(true);
    pass(86_400);
    assertThat(page().drivers()).singleElement().matches(Row::red).matches(Row::lost);
    assertThat(page().counts()).isEqualTo(new FleetView.Counts(1, 0, 1, 0, 0, 0));

    anna.turn(UNKNOWN, 5);
    assertThat(page().drivers()).singleElement().matches(row -> row.red() && !row.lost());
    assertThat(sounding()).containsExactly("anna");
    anna.turn(AWAKE, 1);
    assertThat(page().counts()).isEqualTo(new FleetView.Counts(0, 0, 0, 1, 0, 0));
  }

  @Test
  void eyesThatOpenedBeforeTheLossAreNotRed() {
    anna(DOZING).turn(UNKNOWN, 1).turn(SILENT, 60);

    assertThat(page().counts()).isEqualTo(new FleetView.Counts(0, 0, 1, 0, 0, 0));
  }

  @Test
  void aCounterThatStartsAgainIsNeverLostAndKeepsShutEyesRed() {
    anna(AWAKE).end(true);
    assertThat(page().counts()).isEqualTo(new FleetView.Counts(0, 0, 0, 0, 0, 1));
    anna(ASLEEP).end(true);
    Drive third = anna(UNKNOWN);
    pass(700);
    assertThat(page().drivers()).singleElement().matches(row -> row.red() && !row.lost());

    third.turn(AWAKE, 1).end(false);
    pass(700);
    restart();
    assertThat(page().drivers()).isEmpty();
  }

  @Test
  void aRecorderThatKeepsRestartingGetsNoNewGrace() {
    anna(AWAKE).end(true);
    for (int start = 0; start < 10; start++) {
      Drive next = anna(NO_SIGNAL);
      next.end(true);
    }

    assertThat(sounding()).containsExactly("anna");
  }

  @Test
  void anotherVehiclesCounterDoesNotHideALostOneOfTheSameName() {
    var lost = new Drive("anna", "lorry7", AWAKE);
    var other = new Drive("anna", "lorry8", AWAKE);
    lost.turn(SILENT, 60);
    other.end(true);
    new Drive("anna", "lorry8", AWAKE).turn(AWAKE, 700);

    assertThat(alarm().first()).map(lapse -> lapse.driver().key()).containsExactly(lost.key);
  }

  @Test
  void aSessionThatWasReplacedStaysAwayWhenItsHeirHasGone() {
    Drive crashed = anna(AWAKE).turn(SILENT, 10);
    new Drive("anna", "again", AWAKE).end(false);
    pass(580);
    crashed.end(true);
    pass(100);

    assertThat(page().drivers()).isEmpty();
  }

  @Test
  void aRestartKeepsWhoIsLostSinceWhenAndWhoWasClosed() {
    Drive anna = anna(ASLEEP);
    long watchedMs = nowMs;
    anna.turn(SILENT, 600).end(true);
    restart();
    assertThat(page().drivers()).singleElement().matches(Row::red).matches(Row::lost);
    assertThat(alarm().sinceMs()).isEqualTo(watchedMs);

    close();
    restart();
    assertThat(page().drivers()).map(row -> row.closed().note()).containsExactly("rang her");
    assertThat(page().counts()).isEqualTo(new FleetView.Counts(0, 0, 0, 0, 1, 0));
    pass(601);
    assertThat(page().drivers()).isEmpty();

    anna.turn(NO_SIGNAL, 61);
    assertThat(sounding()).as("back under its old key").containsExactly("anna");
  }

  @Test
  void anEndThatOnlyTheStoreSawEndsTheAlarm() {
    Drive anna = anna(AWAKE);
    FleetView cutOff = view;
    view = connected();
    anna.turn(AWAKE, 10).end(false);
    view = cutOff;
    pass(300);
    assertThat(sounding()).containsExactly("anna");

    recall();
    assertThat(alarm().count()).isZero();
  }

  @Test
  void withoutAStoreASilenceIsDatedByTheVehicle() {
    Drive anna = anna(AWAKE);
    long watchedMs = nowMs;
    anna.turn(SILENT, 400);
    view = connected();
    pass(1);

    assertThat(alarm().sinceMs()).isEqualTo(watchedMs);
  }

  @Test
  void closingCoversNothingThatComesAfterIt() {
    Drive anna = anna(ASLEEP).turn(SILENT, 60);
    long id = alarm().first().get(0).id();
    close();
    pass(400);
    assertThat(alarm().count()).isZero();

    anna.turn(NO_SIGNAL, 59);
    assertThat(alarm().count()).isZero();
    pass(2);
    assertThat(alarm().first()).singleElement().matches(lapse -> !lapse.driver().red());

    anna.turn(AWAKE, 1);
    assertThat(view.close(id, BEN, nowMs).records()).as("a click that came late").isEmpty();
  }

  @Test
  void theNextShiftInheritsNothingFromAClosedDrive() {
    anna(ASLEEP).turn(SILENT, 60);
    close();
    new Drive("anna", "next", NO_SIGNAL).turn(NO_SIGNAL, 50);
    assertThat(page().counts()).isEqualTo(new FleetView.Counts(0, 0, 1, 0, 0, 0));
    assertThat(alarm().count()).isZero();

    pass(10);
    assertThat(sounding()).containsExactly("anna");
  }

  @Test
  void aDriveThatTheJobHasForgottenStaysUntilItIsClosed() {
    drives.remove(anna(AWAKE));
    pass(7200);
    assertThat(sounding()).containsExactly("anna");
    assertThat(page().job()).isEqualTo(FleetView.Job.DEAD);

    close();
    assertThat(page().job()).isEqualTo(FleetView.Job.RUNNING);
  }
}
