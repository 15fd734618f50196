package dozewatch.detection.scoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dozewatch.detection.eyes.Tracker;
import dozewatch.detection.signal.Resampler;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Holds Java to what PyTorch and NumPy gave when the shipped models were trained. */
class ModelParityTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  private static JsonNode parity() throws IOException {
    return JSON.readTree(ModelParityTest.class.getResourceAsStream("/parity.json"));
  }

  private static float[] floats(JsonNode array) {
    return JSON.convertValue(array, float[].class);
  }

  @ParameterizedTest
  @EnumSource
  void modelsMatchPyTorch(Task task) throws IOException {
    JsonNode expected = parity().get("models").get(task.toString());
    try (var classifier =
        new Classifier(ModelLibrary.shipped().fallback().model(task), Placement.CPU)) {
      expected.get("windows").forEach(window -> classifier.add(floats(window), window.size()));

      assertThat(classifier.take())
          .isNotEmpty()
          .containsExactly(floats(expected.get("probabilities")), within(1e-4f));
    }
  }

  @Test
  void theTrackerMatchesPyTorch() throws IOException {
    JsonNode expected = parity().get("tracker");
    Tracker tracker = ModelLibrary.shipped().fallback().tracker();
    float[] memory = tracker.blankMemory();

    assertThat(expected.get("cues")).isNotEmpty();
    for (int hop = 0; hop < expected.get("cues").size(); hop++) {
      assertThat(tracker.step(floats(expected.get("cues").get(hop)), hop == 0, memory))
          .containsExactly(floats(expected.get("outputs").get(hop)), within(5e-3f));
    }
  }

  @Test
  void resamplingMatchesTraining() throws IOException {
    assertThat(parity().get("resampler"))
        .isNotEmpty()
        .allSatisfy(
            example ->
                assertThat(
                        Resampler.from(example.get("rate_hz").asDouble())
                            .resample(floats(example.get("input"))))
                    .containsExactly(floats(example.get("output")), within(2e-3f)));
  }

  @Test
  void stretchingMatchesTraining() throws IOException {
    JsonNode example = parity().get("stretcher");
    float[] stretched = new float[200];

    WindowStretcher.stretch(floats(example.get("input")), 0, 20, 1000, stretched);

    assertThat(stretched).containsExactly(floats(example.get("output")), within(1e-3f));
  }
}
