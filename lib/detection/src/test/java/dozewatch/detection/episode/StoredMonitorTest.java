package dozewatch.detection.episode;

import static dozewatch.detection.episode.Alert.Kind.CLEARED;
import static dozewatch.detection.episode.Alert.Kind.CLOSED_3S;
import static dozewatch.detection.episode.Alert.Kind.CLOSED_6S;
import static dozewatch.detection.episode.Alert.Kind.EYES_CLOSED;
import static dozewatch.detection.episode.Alert.Kind.SLEEP_ONSET;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dozewatch.detection.Chunk;
import dozewatch.detection.RoundTrip;
import dozewatch.detection.Sketch;
import dozewatch.detection.eyes.Tracker;
import dozewatch.detection.scoring.ModelLibrary;
import dozewatch.detection.scoring.ModelSet;
import dozewatch.detection.signal.SessionWindows;
import dozewatch.detection.signal.Strip;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class StoredMonitorTest {
  private static final ModelLibrary SHIPPED = Sketch.SCORER.library();

  /** The drive that the monitors were following when their releases stored them. */
  private final Sketch sketch =
      new Sketch(40, 250).blink(2).doze(5, 5.5, 8, 8).blink(12).doze(15, 16.3, 19, 30).blink(33);

  private final SessionWindows windows = new SessionWindows(sketch.session);
  private final List<Chunk> chunks = sketch.chunks();

  private List<Finding> feed(SessionMonitor monitor, ModelLibrary models, int from, int to) {
    List<Strip> strips = new ArrayList<>();
    chunks.subList(from, to).forEach(chunk -> windows.accept(chunk, strips::add));
    List<Finding> findings = new ArrayList<>();
    Sketch.SCORER.score(strips).forEach(scored -> monitor.accept(scored, models, findings::add));
    return findings;
  }

  private static <T> List<T> all(Class<T> type, List<Finding> findings) {
    return findings.stream().filter(type::isInstance).map(type::cast).toList();
  }

  private static void assertFinishesTheSecondDoze(List<Finding> findings) {
    assertThat(all(Episode.class, findings))
        .singleElement()
        .satisfies(
            episode -> {
              assertThat(episode.type()).isEqualTo(DozeType.DOZE2);
              assertThat(episode.sd()).isCloseTo(15, within(0.21));
              assertThat(episode.ed()).isCloseTo(30, within(0.21));
            });
    assertThat(all(Status.class, findings)).last().matches(status -> status.dozes() == 2);
  }

  /** Open, closing, shut, asleep and opening. */
  static Stream<Arguments> aReleasedMonitorGoesOn() {
    var every = List.of(EYES_CLOSED, CLOSED_3S, CLOSED_6S, SLEEP_ONSET, CLEARED);
    return Stream.of(1, 3, 4)
        .flatMap(
            format ->
                Stream.of(
                    arguments(format, 140, every),
                    arguments(format, 164, every),
                    arguments(format, 180, every.subList(1, 5)),
                    arguments(format, 260, List.of(CLEARED)),
                    arguments(format, 310, List.of(CLEARED))));
  }

  @ParameterizedTest
  @MethodSource
  void aReleasedMonitorGoesOn(int format, int stored, List<Alert.Kind> stillToCome)
      throws IOException {
    feed(new SessionMonitor(sketch.session), SHIPPED, 0, stored);
    String file = "/format-" + format + "/monitor-after-" + stored + "-chunks.bin";
    try (var in = new DataInputStream(getClass().getResourceAsStream(file))) {
      SessionMonitor monitor = SessionMonitor.read(in, format);
      assertThat(in.read()).isEqualTo(-1);

      List<Finding> findings =
          feed(
              RoundTrip.of(
                  monitor::writeTo, own -> SessionMonitor.read(own, SessionMonitor.FORMAT)),
              SHIPPED,
              stored,
              400);

      assertFinishesTheSecondDoze(findings);
      assertThat(all(Alert.class, findings))
          .extracting(Alert::kind)
          .containsExactlyInAnyOrderElementsOf(stillToCome);
    }
  }

  @Test
  void aSleeperStaysAsleepWhenTheJobResumesWithAnotherTracker() {
    ModelSet set = SHIPPED.fallback();
    Tracker own = set.tracker();
    var other = new Tracker(1, own.dense(), own.gates(), own.head(), own.alarmOdds());
    var models = new ModelSet("other", set.alpha(), set.rising(), set.falling(), other);
    var monitor = new SessionMonitor(sketch.session);
    feed(monitor, SHIPPED, 0, 240);

    assertFinishesTheSecondDoze(
        feed(monitor, new ModelLibrary(models, Map.of(), SHIPPED.sensitivity()), 240, 400));
  }

  @Test
  void aDriverAtTheHighestRateTakesUnder16Kilobytes() throws IOException {
    var fast = new Sketch(70, 4096);
    for (int sd = 3; sd < 68; sd += 3) {
      fast.doze(sd, sd + 0.4, sd + 2, sd + 2);
    }
    var fastWindows = new SessionWindows(fast.session);
    var monitor = new SessionMonitor(fast.session);
    List<Strip> strips = new ArrayList<>();
    fast.chunks().subList(0, 690).forEach(chunk -> fastWindows.accept(chunk, strips::add));
    Sketch.SCORER.score(strips).forEach(scored -> monitor.accept(scored, SHIPPED, finding -> {}));

    assertThat(
            RoundTrip.bytes(fastWindows::writeTo).length + RoundTrip.bytes(monitor::writeTo).length)
        .isLessThan(16_000);
  }
}
