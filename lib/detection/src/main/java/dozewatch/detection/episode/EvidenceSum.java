package dozewatch.detection.episode;

import static dozewatch.detection.signal.Strip.HOPS_PER_SECOND;

import dozewatch.detection.Floats;
import dozewatch.detection.Policy;
import dozewatch.detection.Stored;
import dozewatch.detection.eyes.EyeState;
import org.jspecify.annotations.Nullable;

/**
 * Page's cumulative sum, which starts a doze.
 *
 * <pre>
 * evidence = odds + kick · min(1, the rising edge's odds / sure)
 * bar      = threshold + max(0, usual − calm)
 * sum      = max(0, sum + gain(evidence − bar) · dt)       a doze starts when sum > limit
 * </pre>
 *
 * Above the bar the gain is eˣ − 1, and not x. So the bar can lie low enough for faint evidence to
 * add up, under a limit that a doze of one second still passes.
 */
final class EvidenceSum {
  private final UsualOdds usual = new UsualOdds();
  private float sum;

  /** For each hop of trusted signal outside a doze. */
  void add(EyeState seen, @Nullable Edge rise, StartRule rule) {
    sum = next(sum, excess(seen, rise, rule));
    usual.add(seen, sureness(rise) > 0);
  }

  /** The evidence less the bar. */
  float excess(EyeState seen, @Nullable Edge rise, StartRule rule) {
    return seen.shut() + rule.kick() * sureness(rise) - (rule.threshold() + usual.aboveCalm());
  }

  /** A sum, one hop later. */
  static float next(float sum, float excess) {
    float gain = excess > 0 ? (float) StrictMath.expm1(excess) : excess;
    return Math.max(0, sum + gain / HOPS_PER_SECOND);
  }

  private static float sureness(@Nullable Edge rise) {
    return rise == null ? 0 : Floats.clamp(rise.odds() / Policy.SURE_RISE_ODDS, 0, 1);
  }

  boolean showsShut(StartRule rule) {
    return sum > rule.limit();
  }

  void onFault() {
    usual.spoil();
  }

  /**
   * What came before an answer, a doze's end or a loss of signal says nothing of the time after.
   */
  void forget() {
    sum = 0;
    usual.spoil();
  }

  /** The earlier formats had a sum of the same unit in this place. */
  void store(Stored stored) {
    sum = stored.of(sum);
    if (stored.has(5)) {
      usual.store(stored);
    }
  }
}
