package dozewatch.kafka;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Confluent's framing of an Avro value: a zero byte, a schema's id in a registry, the record. */
public final class Frames {
  static final int HEADER_BYTES = 5;

  private static final int SINGLE_OBJECT_HEADER_BYTES = 10;

  private Frames() {}

  public static boolean isFramed(byte @Nullable [] value) {
    return value != null && value.length >= HEADER_BYTES && value[0] == 0;
  }

  /** Registries count from 1, so this tells a producer's record from most corrupt ones. */
  public static boolean hasPlausibleId(byte[] framed) {
    return idOf(framed) > 0 && idOf(framed) < 1 << 24;
  }

  public static int idOf(byte[] framed) {
    return ByteBuffer.wrap(framed).getInt(1);
  }

  public static byte[] frame(int id, byte[] singleObject) {
    int length = singleObject.length - SINGLE_OBJECT_HEADER_BYTES;
    return ByteBuffer.allocate(HEADER_BYTES + length)
        .put((byte) 0)
        .putInt(id)
        .put(singleObject, SINGLE_OBJECT_HEADER_BYTES, length)
        .array();
  }

  /** The reverse, for a record of the schema with this fingerprint. */
  static byte[] unframe(long fingerprint, byte[] framed) {
    int length = framed.length - HEADER_BYTES;
    return ByteBuffer.allocate(SINGLE_OBJECT_HEADER_BYTES + length)
        .put(new byte[] {(byte) 0xC3, 1})
        .putLong(Long.reverseBytes(fingerprint))
        .put(framed, HEADER_BYTES, length)
        .array();
  }
}
