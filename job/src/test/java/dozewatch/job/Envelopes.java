package dozewatch.job;

import dozewatch.detection.Chunk;
import dozewatch.job.state.Envelope;
import dozewatch.kafka.Records;
import dozewatch.schemas.WireCodec;
import java.util.List;

/** Chunks as the source hands them on. */
public final class Envelopes {
  private Envelopes() {}

  public static Envelope of(Chunk chunk) {
    byte[] value = WireCodec.SAMPLES.encode(Records.of(chunk));
    return new Envelope(chunk.session().subject(), 0, chunk.firstSample(), null, value);
  }

  public static List<Envelope> of(List<Chunk> chunks) {
    return chunks.stream().map(Envelopes::of).toList();
  }
}
