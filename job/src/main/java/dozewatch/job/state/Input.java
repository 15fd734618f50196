package dozewatch.job.state;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** What the source sends. All kinds share a stream, so that a mark never overtakes a record. */
public sealed interface Input permits Envelope, ReadMark, Unframed {
  /** What it is keyed by. */
  String subject();

  static void write(Input input, DataOutput out) throws IOException {
    if (input instanceof ReadMark mark) {
      out.writeByte(0);
      mark.writeTo(out);
    } else if (input instanceof Envelope envelope) {
      out.writeByte(1);
      envelope.writeTo(out);
    } else if (input instanceof Unframed unframed) {
      out.writeByte(2);
      unframed.writeTo(out);
    }
  }

  static Input read(DataInput in) throws IOException {
    return switch (in.readByte()) {
      case 0 -> ReadMark.readFrom(in);
      case 1 -> Envelope.readFrom(in);
      default -> Unframed.readFrom(in);
    };
  }
}
