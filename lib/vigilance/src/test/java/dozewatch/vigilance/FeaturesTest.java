package dozewatch.vigilance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.ObjectMapper;
import dozewatch.vigilance.features.BandStatistics;
import dozewatch.vigilance.features.HeartRateVariability;
import dozewatch.vigilance.features.MlpFeatures;
import dozewatch.vigilance.window.HighPass;
import dozewatch.vigilance.window.Window;
import java.io.IOException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Against SciPy's values for the same generated signals. */
class FeaturesTest {
  private static <T> T scipy(String name, Class<T> type) throws IOException {
    var json = new ObjectMapper();
    return json.convertValue(
        json.readTree(FeaturesTest.class.getResourceAsStream("/scipy.json")).get(name), type);
  }

  private static void assertMatches(String name, double[] actual) throws IOException {
    assertThat(actual).containsExactly(scipy(name, double[].class), within(1e-5));
  }

  @Test
  void spectralFeatures() throws IOException {
    assertMatches("spectral", MlpFeatures.spectral(scipy("eeg", float[].class)));
  }

  @Test
  void bandStatistics() throws IOException {
    assertMatches(
        "statistics",
        BandStatistics.of(new Window(10, new float[][] {scipy("eeg", float[].class)})));
  }

  @Test
  void heartRateVariability() throws IOException {
    assertMatches("hrv", HeartRateVariability.of(scipy("beats", double[].class)));
    assertThat(HeartRateVariability.of(new double[] {1, 2})[0]).isNaN();
  }

  @Test
  void highPass() throws IOException {
    float[] eeg = scipy("eeg", float[].class);
    var filter = new HighPass();
    filter.settleAt(eeg[0]);

    assertMatches(
        "high_pass", IntStream.range(0, 50).mapToDouble(i -> filter.next(eeg[i])).toArray());
  }
}
