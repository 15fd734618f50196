package dozewatch.vehicle;

import static dozewatch.kafka.OutputFormat.AVRO;

import dozewatch.detection.Chunk;
import dozewatch.detection.pipeline.Detector;
import dozewatch.detection.scoring.Scorer;
import dozewatch.kafka.ChunkDecoder;
import dozewatch.schemas.MalformedRecordException;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Answers one session's chunks with its alerts, questions, statuses and episodes. An empty frame
 * goes out at the start and after each answer, by which the cab knows that it is alive. One that
 * comes in asks for no more than that.
 */
final class OnboardDetector {
  /** As long as the job waits. */
  private static final long SILENCE_NS = TimeUnit.SECONDS.toNanos(4);

  private final Scorer scorer;
  private final Frames frames;
  private final LongSupplier clockNs;
  private @Nullable Detector detector;
  private long lastChunkNs;
  private boolean silent;

  OnboardDetector(Scorer scorer, Frames frames, LongSupplier clockNs) {
    this.scorer = scorer;
    this.frames = frames;
    this.clockNs = clockNs;
  }

  void run() throws IOException, MalformedRecordException {
    for (byte[] frame = answerAndRead(); frame != null; frame = answerAndRead()) {
      if (frame.length > 0) {
        accept(ChunkDecoder.decode(frame));
      } else if (detector != null && !silent && clockNs.getAsLong() - lastChunkNs >= SILENCE_NS) {
        silent = true;
        detector.reportSilence();
      }
    }
  }

  private byte @Nullable [] answerAndRead() throws IOException, MalformedRecordException {
    frames.write(new byte[0]);
    frames.flush();
    return frames.read();
  }

  private void accept(Chunk chunk) {
    if (detector == null) {
      detector = new Detector(chunk.session(), scorer, it -> frames.write(AVRO.encode(it)));
    }
    detector.accept(chunk);
    detector.flush();
    lastChunkNs = clockNs.getAsLong();
    silent = false;
  }
}
