package dozewatch.detection.scoring;

import dozewatch.detection.signal.Strip;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/** Collects strips until they are worth a call to the models. Keeps their order. */
public final class ScoringBatch {
  /** A task reads nothing while it scores, so with more the other tasks would run dry. */
  public static final int DEFAULT_HOPS = 1024;

  private final Function<List<Strip>, List<ScoredStrip>> scorer;
  private final int maxHops;
  private final Consumer<ScoredStrip> out;
  private final List<Strip> strips = new ArrayList<>();
  private int hops;

  public ScoringBatch(
      Function<List<Strip>, List<ScoredStrip>> scorer, int maxHops, Consumer<ScoredStrip> out) {
    this.scorer = scorer;
    this.maxHops = maxHops;
    this.out = out;
  }

  public void add(Strip strip) {
    strips.add(strip);
    hops += strip.hops();
    if (hops >= maxHops) {
      flush();
    }
  }

  public void flush() {
    if (strips.isEmpty()) {
      return;
    }
    List<ScoredStrip> scored = scorer.apply(strips);
    strips.clear();
    hops = 0;
    scored.forEach(out);
  }
}
