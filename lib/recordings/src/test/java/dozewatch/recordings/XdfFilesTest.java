package dozewatch.recordings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class XdfFilesTest extends FileTestCase {
  @Test
  void xdfGapsStayGapsThroughAClockResetAndACrash() throws IOException {
    byte[] xdf =
        XdfBytes.of(
            i -> i / 200.0 + (i >= 1500 ? -5000 + 30.5 : i >= 500 ? 0.5 : 0) + 9000,
            i -> i >= 1500 ? 5000 : 0);
    Files.write(file, Arrays.copyOf(xdf, xdf.length - 100));

    assertThat(drive().gaps())
        .map(gap -> List.of(Math.round(10 * gap.storedS()), Math.round(10 * gap.resumesS())))
        .containsExactly(List.of(25L, 30L), List.of(75L, 380L));
    assertThat(warnings)
        .anyMatch(warning -> warning.contains("cut off"))
        .anyMatch(warning -> warning.contains("--variable"));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.005, 0.02, 0.1})
  void aShortLossIsAGap(double lostS) throws IOException {
    Files.write(file, XdfBytes.stamped(200, i -> 900 + i / 200.0 + Math.floorDiv(i, 500) * lostS));

    assertThat(drive().durationS()).isCloseTo(10 + 3 * lostS, within(1e-3));
    assertThat(warnings).anyMatch(warning -> warning.contains("3 gap(s)"));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 100, 196, 202, 208})
  void evenStampsOutweighTheStatedRate(int statedHz) throws IOException {
    Files.write(file, XdfBytes.stamped(statedHz, i -> 900 + i / 200.0));

    assertThat(drive().session().rateHz()).isEqualTo(200);
    assertThat(
            warnings.stream()
                .anyMatch(
                    warning -> warning.contains(statedHz + ".0 Hz") && warning.contains("--rate")))
        .isEqualTo(statedHz > 0);
  }

  @Test
  void jitterIsNoLossAndDoesNotHideAWrongRate() throws IOException {
    var random = new Random(1);
    double[] jitterS = random.doubles(Specimen.LENGTH, 0, 0.03).toArray();
    Files.write(file, XdfBytes.of(i -> 900 + i / 200.0 + jitterS[i], i -> 0));
    assertThat(drive().durationS()).isEqualTo(10);
    assertThat(warnings).noneMatch(warning -> warning.contains("--rate"));

    Files.write(file, XdfBytes.stamped(206, i -> 900 + i / 200.0 + jitterS[i]));
    drive();
    assertThat(warnings)
        .anyMatch(warning -> warning.contains("206.0 Hz") && warning.contains("--rate"));
  }

  @Test
  void junkStampsAnywhereMoveNothingAndHideNoRealGap() throws IOException {
    for (int seed = 0; seed < 60; seed++) {
      var random = new Random(seed);
      Map<Integer, Double> junk = new HashMap<>();
      for (int from : List.of(0, 100 + random.nextInt(600), 1200 + random.nextInt(600), 1999)) {
        double value = List.of(0.0, -1.0, 1.7e9, 4000.0, 6000.0).get(random.nextInt(5));
        IntStream.range(from, from + random.nextInt(6)).forEach(i -> junk.put(i, value));
      }
      double lostS = seed % 2 * (1 + random.nextInt(100));
      Files.write(
          file,
          XdfBytes.stamped(
              200, i -> junk.getOrDefault(i, 5000 + i / 200.0 + Math.floorDiv(i, 1000) * lostS)));

      assertThat(drive().durationS()).as("seed %d", seed).isCloseTo(10 + lostS, within(1e-3));
      assertThat(drive().storedSamples()).isEqualTo(Specimen.LENGTH);
    }
  }
}
