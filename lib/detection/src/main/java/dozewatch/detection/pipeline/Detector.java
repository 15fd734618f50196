package dozewatch.detection.pipeline;

import dozewatch.detection.Chunk;
import dozewatch.detection.Session;
import dozewatch.detection.episode.Finding;
import dozewatch.detection.episode.SessionMonitor;
import dozewatch.detection.eyes.EyeState;
import dozewatch.detection.scoring.ScoredStrip;
import dozewatch.detection.scoring.Scorer;
import dozewatch.detection.scoring.ScoringBatch;
import dozewatch.detection.signal.SessionWindows;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;

/** One session through the three stages that the Flink job runs as operators. */
public final class Detector {
  private final SessionWindows windows;
  private final ScoringBatch batch;

  public Detector(Session session, Scorer scorer, Consumer<Finding> findings) {
    this(session, scorer, ScoringBatch.DEFAULT_HOPS, scored -> {}, (eyes, hop) -> {}, findings);
  }

  public Detector(
      Session session,
      Scorer scorer,
      int batchHops,
      Consumer<ScoredStrip> scores,
      ObjLongConsumer<EyeState> tracked,
      Consumer<Finding> findings) {
    var monitor = new SessionMonitor(session);
    windows = new SessionWindows(session);
    batch =
        new ScoringBatch(
            scorer::score,
            batchHops,
            scores.andThen(scored -> monitor.accept(scored, scorer.library(), findings, tracked)));
  }

  public void accept(Chunk chunk) {
    windows.accept(chunk, batch::add);
    if (chunk.last()) {
      flush();
    }
  }

  /** Judges all that has come, and waits for no chunk that is missing. */
  public void flush() {
    windows.stopWaiting(batch::add);
    batch.flush();
  }

  /** Says that nothing is arriving. */
  public void reportSilence() {
    windows.reportSilence(batch::add);
    batch.flush();
  }
}
