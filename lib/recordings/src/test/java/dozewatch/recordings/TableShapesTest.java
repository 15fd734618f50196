package dozewatch.recordings;

import static dozewatch.recordings.Specimen.EEG;
import static dozewatch.recordings.Specimen.VEOG;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dozewatch.recordings.channels.ReadOptions;
import dozewatch.recordings.channels.Recording;
import dozewatch.recordings.drive.Drive;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Times, counters and ragged rows, as recorders write them. */
@SuppressWarnings("NarrowCalculation") // Coarse times are rounded down.
class TableShapesTest {
  private static final Instant NOON = Instant.parse("2024-03-31T12:59:55Z");

  private final List<String> warnings = new ArrayList<>();
  @TempDir Path folder;

  private Drive read(String text, double rateHz) throws IOException {
    var none = OptionalDouble.empty();
    var options =
        new ReadOptions(
            Optional.empty(),
            Optional.empty(),
            rateHz > 0 ? OptionalDouble.of(rateHz) : none,
            none,
            none,
            false,
            Optional.empty());
    return Recordings.drive(
        Files.writeString(folder.resolve("drive"), text), options, warnings::add);
  }

  /** Each row has {@code before}, the two channels, and {@code after}. */
  private static String table(
      String header, IntFunction<Object> before, IntFunction<String> after) {
    return header
        + "\n"
        + Specimen.lines(
            i -> before.apply(i) + "," + VEOG[i] + "," + EEG[i] + after.apply(i) + "\n");
  }

  private static String timed(String name, IntFunction<Object> time) {
    return table(name + ",VEOG,O2", time, i -> "");
  }

  private static String clock(String pattern, long ms, int offsetHours) {
    return DateTimeFormatter.ofPattern(pattern, Locale.US)
        .format(NOON.plusMillis(ms).atOffset(ZoneOffset.ofHours(offsetHours)));
  }

  private static void assertIsSpecimen(Drive drive) throws IOException {
    assertThat(drive.session().rateHz()).isEqualTo(Specimen.RATE);
    assertThat(drive.veog().head(Integer.MAX_VALUE)).containsExactly(VEOG, within(1e-6));
    assertThat(drive.eeg().head(Integer.MAX_VALUE)).containsExactly(EEG, within(1e-6));
  }

  static Stream<Arguments> shapes() {
    IntFunction<Object> seconds = i -> i / 200.0;
    return Stream.of(
        arguments("twelve hours", 0, timed("time", i -> clock("hh:mm:ss.SSS a", 5L * i, 0))),
        arguments("twelve hours, unsaid", 0, timed("time", i -> clock("h:mm:ss.SSS", 5L * i, 0))),
        arguments("midnight", 0, timed("time", i -> clock("HH:mm:ss:SSS", 5L * i, 11))),
        arguments(
            "summer time",
            0,
            timed("time", i -> clock("yyyy-MM-dd'T'HH:mm:ss.SSSXXX", 5L * i, i < 1000 ? 1 : 2))),
        arguments(
            "winter time",
            0,
            timed("time", i -> clock("dd.MM.yyyy HH:mm:ss.SSS Z", 5L * i, i < 1000 ? -4 : -5))),
        arguments(
            "a new month, US", 0, timed("time", i -> clock("M/d/yy h:mm:ss.SSS a", 5L * i, 11))),
        arguments("minutes and seconds", 0, timed("time", i -> clock("mm:ss.SSS", 5L * i, 0))),
        arguments("minutes", 0, timed("Time (min)", i -> i / 12_000.0)),
        arguments("milliseconds", 0, timed("TimeMs", i -> 5 * i)),
        arguments(
            "Unix microseconds", 0, timed("timestamp", i -> 1_700_000_000_000_000L + 5000L * i)),
        arguments("whole seconds", 200, timed("time", i -> (i + 70) / 200)),
        arguments(
            "tenths from 4 s on", 200, timed("time", i -> i < 800 ? i / 200.0 : i / 20 / 10.0)),
        arguments(
            "bursts",
            200,
            timed("timestamp", i -> "%.6f".formatted(1.7e9 + i / 120 * 0.6 + i % 120 * 1.2e-5))),
        arguments("slow bursts", 200, timed("time_ms", i -> i / 100 * 500 + i % 100)),
        arguments(
            "a stall that is made up",
            200,
            timed("time", i -> i >= 600 && i < 1100 ? 5.5 : (i / 10 + 1) / 20.0)),
        arguments("a counter in twos", 200, timed("Sample Index", i -> (2 * i + 1) % 256)),
        arguments("a counter of packets", 200, timed("package", i -> i / 2 % 100 + 1)),
        arguments(
            "repeated rows", 0, timed("time", seconds).replaceAll("(?m)^(4\\.1.*\\n)", "$1$1")),
        arguments(
            "cells left off",
            0,
            table("time,VEOG,O2,Battery,Elements", seconds, i -> i % 50 == 7 ? ",90" : "")),
        arguments(
            "cells mostly there",
            0,
            table("time,VEOG,O2,Battery", seconds, i -> i % 5 < 2 ? "" : ",90")),
        arguments(
            "extra cells",
            0,
            table("time,VEOG,O2", seconds, i -> i % 10 == 0 ? ",0.02,0.9,0.1" : "")),
        arguments(
            "events",
            0,
            table(
                "time,VEOG,O2,Elements\n0.0,,,/muse/connected",
                seconds,
                i -> i % 300 == 1 ? "\n" + i / 200.0 + ",,,blink\nEVENT,1,2" : "")),
        arguments("row names", 200, table("\"VEOG\",\"O2\"", i -> "\"" + (i + 1) + "\"", i -> "")),
        arguments(
            "row names and times",
            0,
            table("time,VEOG,O2", i -> (i + 1) + "," + i / 200.0, i -> "").replace(',', ' ')),
        arguments(
            "a title",
            0,
            table(
                "title:x, sampling:200, labels:COUNTER VEOG O2 MARKER, chan:4",
                i -> i % 128,
                i -> ",0")),
        arguments("V for vertical", 0, table("time,EOG (V),O2", seconds, i -> "")),
        arguments(
            "V for volts",
            0,
            "time,EOG (V),O2 (V)\n"
                + Specimen.lines(i -> i / 200.0 + "," + VEOG[i] / 1e6 + "," + EEG[i] / 1e6 + "\n")),
        arguments(
            "two electrodes",
            0,
            "t,VEOGL,VEOGU,O2A1\n"
                + Specimen.lines(
                    i ->
                        i / 200.0
                            + ","
                            + -VEOG[i] / 4
                            + ","
                            + VEOG[i] * 0.75
                            + ","
                            + EEG[i]
                            + "\n")));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("shapes")
  void givesTheSpecimenWithNoGap(String name, double rateHz, String text) throws IOException {
    Drive drive = read(text, rateHz);

    assertIsSpecimen(drive);
    assertThat(drive.gaps()).isEmpty();
    assertThat(warnings)
        .noneMatch(warning -> warning.contains("lost") || warning.contains("suggest"));
  }

  static Stream<Arguments> pauses() {
    IntToLongFunction ms = i -> 5L * i + (i >= 1050 ? 86_500_000 : 0);
    return Stream.of(
        arguments(0, timed("time", i -> clock("yyyy-MM-dd HH:mm:ss.SSS", ms.applyAsLong(i), 0))),
        arguments(
            0, timed("date,time", i -> clock("dd/MM/yyyy,HH:mm:ss.SSS", ms.applyAsLong(i), 0))),
        arguments(200, timed("time", i -> clock("dd-MMM-yyyy HH:mm:ss", ms.applyAsLong(i), 0))),
        arguments(200, timed("time (ms)", i -> ms.applyAsLong(i) / 250 * 250)));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("pauses")
  void aPauseOfADayIsAGapOfADay(double rateHz, String text) throws IOException {
    Drive drive = read(text, rateHz);

    assertThat(drive.gaps()).map(Recording.Gap::storedS).containsExactly(5.25);
    assertThat(drive.durationS()).isCloseTo(86_510, within(0.01));
  }

  @Test
  void repeatsAreDroppedAndCountedHoweverMany() throws IOException {
    var random = new Random(1);
    for (double share : new double[] {0.002, 0.1, 0.9}) {
      var text = new StringBuilder("n,VEOG,O2\n");
      int repeats = 0;
      for (int i = 0; i < Specimen.LENGTH; i++) {
        int again = random.nextDouble() < share ? Math.min(i + 1, 1 + random.nextInt(4)) : 0;
        IntStream.concat(IntStream.of(i), IntStream.rangeClosed(i + 1 - again, i))
            .forEach(k -> text.append(k % 256 + "," + VEOG[k] + "," + EEG[k] + "\n"));
        repeats += again;
      }
      warnings.clear();

      assertIsSpecimen(read(text.toString(), 200));
      assertThat(warnings).singleElement().asString().contains(repeats + " repeated");
    }
  }

  @Test
  void lossesAreReportedHoweverManyAndAreGapsWhereTheCounterNeverWraps() throws IOException {
    for (int every : new int[] {1500, 40, 2}) {
      warnings.clear();
      read(timed("counter", i -> 2 * (i + i / every) % 256), 200);
      assertThat(warnings).singleElement().asString().contains("lost", "line " + (every + 2));
    }

    assertThat(read(timed("sample", i -> i < 1000 ? i : i + 400), 200).gaps())
        .containsExactly(new Recording.Gap(5, 7));
  }

  @Test
  void timesThatCannotGiveARateAskForIt() {
    assertThatThrownBy(() -> read(timed("time", i -> i < 800 ? i / 200.0 : i / 20 / 10.0), 0))
        .hasMessageContaining("--rate");
    assertThatThrownBy(() -> read(timed("time_ms", i -> i / 100 * 500 + i % 100), 0))
        .hasMessageContaining("--rate");
  }
}
