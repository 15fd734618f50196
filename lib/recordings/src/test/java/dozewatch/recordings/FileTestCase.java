package dozewatch.recordings;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dozewatch.detection.BadInputException;
import dozewatch.recordings.channels.ReadOptions;
import dozewatch.recordings.channels.Units;
import dozewatch.recordings.drive.Drive;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A file to write, and what reading it says. */
abstract class FileTestCase {
  final List<String> warnings = new ArrayList<>();
  Path file;

  @BeforeEach
  void name(@TempDir Path folder) {
    file = folder.resolve("drive");
  }

  Drive drive() {
    return drive("");
  }

  Drive drive(String flags) {
    return Recordings.drive(file, options(flags), warnings::add);
  }

  /** From flags such as {@code --veog=2 --rate=200}. */
  static ReadOptions options(String flags) {
    Function<String, Optional<String>> value =
        flag ->
            Stream.of(flags.split(" "))
                .filter(word -> word.startsWith(flag + "="))
                .map(word -> word.substring(flag.length() + 1))
                .findFirst();
    return new ReadOptions(
        value.apply("--veog"),
        value.apply("--eeg"),
        value.apply("--rate").stream().mapToDouble(Double::parseDouble).findFirst(),
        Units.microvolts(value.apply("--unit").orElse("")),
        Units.microvolts(value.apply("--veog-unit").orElse("")),
        false,
        value.apply("--variable"));
  }

  void assertRefused(String... words) {
    assertThatThrownBy(() -> drive().forEachChunk(1, chunk -> {}))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(words);
  }

  static byte[] with(byte[] bytes, int at, String text) {
    return ByteBuffer.wrap(bytes).put(at, text.getBytes(StandardCharsets.ISO_8859_1)).array();
  }
}
