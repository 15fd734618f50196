package dozewatch.recordings;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes the specimen as XDF, behind a stream of markers and an accelerometer. */
final class XdfBytes {
  private static final int PER_CHUNK = 50;

  private XdfBytes() {}

  /** Both functions take a sample's number. Only the first sample of each chunk is stamped. */
  static byte[] of(IntToDoubleFunction timeS, IntToDoubleFunction clockOffsetS) {
    ByteBuffer file = littleEndian(1 << 16).put("XDF:".getBytes(StandardCharsets.US_ASCII));
    header(file, 1, "Markers", 0, "string", "");
    header(file, 2, "Motion", 50, "int16", "X");
    header(file, 3, "ExG", Specimen.RATE, "float32", "O2", "VEOG");
    chunk(file, 3, 1, littleEndian(9).put(new byte[] {1, 1, 0, 1, 1, 'x'}));
    chunk(file, 3, 2, littleEndian(9).put(new byte[] {1, 1, 0, 7, 0}));
    for (int from = 0; from < Specimen.LENGTH; from += PER_CHUNK) {
      ByteBuffer samples =
          littleEndian(1000)
              .put((byte) 4)
              .putInt(PER_CHUNK)
              .put((byte) 8)
              .putDouble(timeS.applyAsDouble(from));
      for (int i = from; i < from + PER_CHUNK; i++) {
        samples
            .put(new byte[i == from ? 0 : 1])
            .putFloat((float) Specimen.EEG[i])
            .putFloat((float) Specimen.VEOG[i]);
      }
      chunk(file, 3, 3, samples);
      chunk(
          file,
          4,
          3,
          littleEndian(16)
              .putDouble(timeS.applyAsDouble(from))
              .putDouble(clockOffsetS.applyAsDouble(from)));
    }
    byte[] bytes = new byte[file.position()];
    file.get(0, bytes);
    return bytes;
  }

  private static void header(
      ByteBuffer file, int id, String name, int rate, String format, String... labels) {
    String channels =
        Stream.of(labels)
            .map(label -> "<channel><label>" + label + "</label><unit>microvolts</unit></channel>")
            .collect(Collectors.joining());
    String xml =
        "<?xml version=\"1.0\"?><info><name>%s</name><channel_count>%d</channel_count><nominal_srate>%d</nominal_srate><channel_format>%s</channel_format><desc><channels>%s</channels></desc></info>"
            .formatted(name, labels.length, rate, format, channels);
    chunk(file, 2, id, littleEndian(1000).put(xml.getBytes(StandardCharsets.UTF_8)));
  }

  private static void chunk(ByteBuffer file, int tag, int id, ByteBuffer content) {
    file.put((byte) 4)
        .putInt(6 + content.position())
        .putShort((short) tag)
        .putInt(id)
        .put(content.flip());
  }

  private static ByteBuffer littleEndian(int size) {
    return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
  }
}
