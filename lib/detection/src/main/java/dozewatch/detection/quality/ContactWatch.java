package dozewatch.detection.quality;

import dozewatch.detection.Floats;
import dozewatch.detection.Stored;
import dozewatch.detection.signal.Bands;
import dozewatch.detection.signal.Hop;

/**
 * Notices a loose electrode: the hum jumps, and what lies under it is no longer this driver. Hum
 * alone does no harm, up to a limit, since the resampler removes it. All levels are logs of
 * microvolts.
 */
final class ContactWatch {
  private static final float MIN_HUM = Floats.log(15);
  private static final float HUM_JUMP = Floats.log(3);

  /**
   * A headset that lies on the seat has more, and its drift can pass for an EEG. One in thirty
   * recordings through dry electrodes on a head has more too.
   */
  private static final float MAX_HUM_UV = 1500;

  /** Hum is one line. A muscle burst is as strong beside it. */
  private static final float HUM_OVER_MUSCLE = Floats.log(3);

  private static final float FADED = Floats.log(2);
  private static final float SWAMPED = Floats.log(4);

  /** No living scalp is this quiet, so it needs no earlier level to compare with. */
  private static final float LIFELESS = Floats.log(0.5);

  /** Theta exceeds the muscle band in any EEG; in an amplifier's own noise they are equal. */
  private static final float WHITE_TILT = 0.3f;

  /** A forehead falls quiet in sleep, as its muscles rest, but keeps this much theta and tilt. */
  private static final float LIVING = Floats.log(1.5);

  private static final float LIVING_TILT = 0.5f;

  private static final int RECENT_HOPS = 8;
  private static final int USUAL_HOPS = 300;

  /** Hum over this many hops of unchanged physiology is the channel's new normal. */
  private static final int INTACT_HOPS = 40;

  private static final int HUM = 0;
  private static final int THETA = 1;
  private static final int MUSCLE = 2;

  private final float[] recent = new float[3];
  private final float[] usual = new float[3];
  private int hops;
  private int intactHops;
  private boolean loose;

  boolean isLoose(Hop.Channel channel) {
    if (channel.humUv() > MAX_HUM_UV) {
      return true;
    }
    Bands bands = channel.bands();
    // Bounded below, so that the quiet before a jump does not delay its mean.
    float[] now = {Floats.log(Math.max(1, channel.humUv())), bands.theta(), bands.muscle()};
    Floats.moveTowards(recent, now, hops == 0 ? 1 : 1f / RECENT_HOPS);
    boolean hums = recent[HUM] > MIN_HUM && recent[HUM] > recent[MUSCLE] + HUM_OVER_MUSCLE;
    if (hums && hops > 0 && recent[HUM] > usual[HUM] + HUM_JUMP) {
      intactHops = isPhysiologyGone() ? 0 : intactHops + 1;
      loose |= intactHops == 0;
      usual[HUM] = intactHops < INTACT_HOPS ? usual[HUM] : now[HUM];
    } else {
      intactHops = 0;
      loose = hums && recent[THETA] < LIFELESS;
      if (hops == 0 || !loose) {
        hops = Math.min(hops + 1, USUAL_HOPS);
        Floats.moveTowards(usual, now, 1f / hops);
      }
    }
    return loose;
  }

  private boolean isPhysiologyGone() {
    float theta = recent[THETA] - usual[THETA];
    float muscle = recent[MUSCLE] - usual[MUSCLE];
    boolean white = recent[THETA] - recent[MUSCLE] < WHITE_TILT && muscle - theta > 2 * WHITE_TILT;
    boolean living = recent[THETA] > LIVING && recent[THETA] - recent[MUSCLE] > LIVING_TILT;
    return (theta + muscle < -2 * FADED && !living) || muscle > SWAMPED || white;
  }

  void store(Stored stored) {
    stored.inPlace(recent);
    stored.inPlace(usual);
    hops = stored.of(hops);
    intactHops = stored.of(intactHops);
    loose = stored.of(loose);
  }
}
