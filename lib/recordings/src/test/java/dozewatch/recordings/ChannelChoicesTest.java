package dozewatch.recordings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dozewatch.detection.ChannelRole;
import dozewatch.recordings.channels.Channel;
import dozewatch.recordings.channels.ReadOptions;
import dozewatch.recordings.channels.Recording;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

class ChannelChoicesTest {
  @ParameterizedTest
  @CsvFileSource(resources = "/channel-choices.tsv", delimiter = '\t')
  void theRowsThatThePythonClientShares(
      String described, String flags, String veog, String eeg, @TempDir Path folder)
      throws IOException {
    Path file = Files.write(folder.resolve("cap.xdf"), XdfBytes.oneHot(described.split(",")));
    ReadOptions options = FileTestCase.options(flags == null ? "" : flags);
    Recording recording = Recordings.open(file, options, warning -> {});
    var picker = new ChannelPicker(recording, options, warning -> {});
    List<String> names = recording.channels().stream().map(Channel::name).toList();

    for (ChannelRole role : ChannelRole.values()) {
      String expected = role == ChannelRole.VEOG ? veog : eeg;
      if (expected.equals("-")) {
        assertThatThrownBy(() -> picker.pick(role))
            .hasMessageContaining(role == ChannelRole.VEOG ? "--veog" : "--eeg");
      } else {
        assertThat(picker.pick(role).head(names.size()))
            .containsExactly(weights(expected, names), within(1e-6));
      }
    }
  }

  private static double[] weights(String text, List<String> names) {
    double[] weights = new double[names.size()];
    int sign = 1;
    for (String term : text.split(" minus ", -1)) {
      String[] parts = (term.contains("*") ? term : "1*" + term).split("\\*", -1);
      weights[names.indexOf(parts[1])] = sign * Double.parseDouble(parts[0]);
      sign = -1;
    }
    return weights;
  }
}
