package dozewatch.detection.episode;

import dozewatch.detection.episode.Question.Cause;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** A question that waits for its answer. Times are hops. */
final class OpenQuestion {
  final long hop;
  final Cause cause;

  /** Of the doze that begins if no answer comes. */
  final long sd;

  boolean awaitsChime;

  /** Only good signal counts, since blinks cannot be seen in any other. */
  int waited;

  OpenQuestion(long hop, Cause cause, long sd, boolean awaitsChime) {
    this.hop = hop;
    this.cause = cause;
    this.sd = sd;
    this.awaitsChime = awaitsChime;
  }

  void writeTo(DataOutput out) throws IOException {
    out.writeLong(hop);
    out.writeByte(cause.ordinal());
    out.writeLong(sd);
    out.writeBoolean(awaitsChime);
    out.writeInt(waited);
  }

  static OpenQuestion readFrom(DataInput in) throws IOException {
    var question =
        new OpenQuestion(
            in.readLong(), Cause.values()[in.readByte()], in.readLong(), in.readBoolean());
    question.waited = in.readInt();
    return question;
  }
}
