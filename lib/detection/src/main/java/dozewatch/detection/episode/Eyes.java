package dozewatch.detection.episode;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** The states of {@link EpisodeMachine}. */
sealed interface Eyes {
  Eyes UNKNOWN = new Unknown();
  Eyes OPEN = new Open();

  record Unknown() implements Eyes {}

  record Open() implements Eyes {}

  record Shut(Doze doze) implements Eyes {}

  /** Of a doze, only its start. */
  static void write(Eyes eyes, DataOutput out) throws IOException {
    if (eyes instanceof Shut shut) {
      out.writeByte(2);
      out.writeLong(shut.doze.sd);
    } else {
      out.writeByte(eyes instanceof Open ? 1 : 0);
    }
  }

  static Eyes read(DataInput in) throws IOException {
    return switch (in.readByte()) {
      case 0 -> UNKNOWN;
      case 1 -> OPEN;
      case 2 -> new Shut(new Doze(in.readLong()));
      default -> throw new IOException("unknown episode state");
    };
  }
}
