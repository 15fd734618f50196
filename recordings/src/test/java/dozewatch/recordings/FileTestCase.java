package dozewatch.recordings;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dozewatch.detection.BadInputException;
import dozewatch.recordings.channels.ReadOptions;
import dozewatch.recordings.drive.Drive;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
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
    return Recordings.drive(file, ReadOptions.NONE, warnings::add);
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
