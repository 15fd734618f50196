package dozewatch.recordings.channels;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** How a binary file stores one number. */
public enum NumberType {
  INT8(1),
  UINT8(1),
  INT16(2),
  UINT16(2),
  /** Always little-endian, as in BDF. */
  INT24(3),
  INT32(4),
  UINT32(4),
  INT64(8),
  UINT64(8),
  FLOAT32(4),
  FLOAT64(8);

  private final int bytes;

  NumberType(int bytes) {
    this.bytes = bytes;
  }

  public int bytes() {
    return bytes;
  }

  /** As many as fit below the buffer's limit. */
  public double[] all(ByteBuffer buffer) {
    double[] values = new double[buffer.limit() / bytes];
    Arrays.setAll(values, i -> get(buffer, i * bytes));
    return values;
  }

  public double get(ByteBuffer buffer, int at) {
    return switch (this) {
      case INT8 -> buffer.get(at);
      case UINT8 -> buffer.get(at) & 0xFF;
      case INT16 -> buffer.getShort(at);
      case UINT16 -> buffer.getShort(at) & 0xFFFF;
      case INT24 ->
          (buffer.get(at) & 0xFF) | ((buffer.get(at + 1) & 0xFF) << 8) | (buffer.get(at + 2) << 16);
      case INT32 -> buffer.getInt(at);
      case UINT32 -> (double) Integer.toUnsignedLong(buffer.getInt(at));
      case INT64 -> (double) buffer.getLong(at);
      case UINT64 -> (double) (buffer.getLong(at) >>> 1) * 2 + (double) (buffer.getLong(at) & 1);
      case FLOAT32 -> buffer.getFloat(at);
      case FLOAT64 -> buffer.getDouble(at);
    };
  }
}
