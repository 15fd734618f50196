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
    return of(Specimen.RATE, PER_CHUNK, timeS, clockOffsetS);
  }

  /** With a stamp on every sample. */
  static byte[] stamped(int statedHz, IntToDoubleFunction timeS) {
    return of(statedHz, 1, timeS, sample -> 0);
  }

  /**
   * A stream of integers in which each channel in turn is 1.
   *
   * @param channels as label|unit|scaling_factor
   */
  static byte[] oneHot(String... channels) {
    ByteBuffer file = start();
    header(file, 1, "ExG", Specimen.RATE, "int16", channels);
    ByteBuffer samples = littleEndian(1000).put((byte) 1).put((byte) channels.length);
    for (int i = 0; i < channels.length; i++) {
      samples.put((byte) 8).putDouble((double) i / Specimen.RATE);
      for (int channel = 0; channel < channels.length; channel++) {
        samples.putShort((short) (channel == i ? 1 : 0));
      }
    }
    chunk(file, 3, 1, samples);
    return bytes(file);
  }

  /** The specimen in each stream, with the first stream's raised by 0, the second's by 1. */
  static byte[] streams(String... names) {
    ByteBuffer file = start();
    for (int id = 0; id < names.length; id++) {
      header(file, id, names[id], Specimen.RATE, "float32", "O2", "VEOG");
      ByteBuffer samples = littleEndian(1 << 16).put((byte) 4).putInt(Specimen.LENGTH);
      for (int i = 0; i < Specimen.LENGTH; i++) {
        samples.put((byte) 8).putDouble((double) i / Specimen.RATE);
        samples.putFloat((float) Specimen.EEG[i] + id).putFloat((float) Specimen.VEOG[i] + id);
      }
      chunk(file, 3, id, samples);
    }
    return bytes(file);
  }

  private static ByteBuffer start() {
    return littleEndian(1 << 18).put("XDF:".getBytes(StandardCharsets.US_ASCII));
  }

  private static byte[] of(
      int statedHz, int perChunk, IntToDoubleFunction timeS, IntToDoubleFunction clockOffsetS) {
    ByteBuffer file = start();
    header(file, 1, "Markers", 0, "string", "");
    header(file, 2, "Motion", 50, "int16", "X");
    header(file, 3, "ExG", statedHz, "float32", "O2", "VEOG");
    chunk(file, 3, 1, littleEndian(9).put(new byte[] {1, 1, 0, 1, 1, 'x'}));
    chunk(file, 3, 2, littleEndian(9).put(new byte[] {1, 1, 0, 7, 0}));
    for (int from = 0; from < Specimen.LENGTH; from += perChunk) {
      ByteBuffer samples =
          littleEndian(1000)
              .put((byte) 4)
              .putInt(perChunk)
              .put((byte) 8)
              .putDouble(timeS.applyAsDouble(from));
      for (int i = from; i < from + perChunk; i++) {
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
    return bytes(file);
  }

  private static byte[] bytes(ByteBuffer file) {
    byte[] bytes = new byte[file.position()];
    file.get(0, bytes);
    return bytes;
  }

  private static void header(
      ByteBuffer file, int id, String name, int rate, String format, String... labels) {
    String channels =
        Stream.of(labels)
            .map(label -> (label + "||").split("\\|", -1))
            .map(
                cells ->
                    "<channel><label>%s</label><unit>%s</unit><scaling_factor>%s</scaling_factor></channel>"
                        .formatted(
                            cells[0], cells[1].isEmpty() ? "microvolts" : cells[1], cells[2]))
            .collect(Collectors.joining());
    String xml =
        "<?xml version=\"1.0\"?><info><name>%s</name><channel_count>%d</channel_count><nominal_srate>%d</nominal_srate><channel_format>%s</channel_format><desc><channels>%s</channels></desc></info>"
            .formatted(name, labels.length, rate, format, channels);
    chunk(file, 2, id, littleEndian(4000).put(xml.getBytes(StandardCharsets.UTF_8)));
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
