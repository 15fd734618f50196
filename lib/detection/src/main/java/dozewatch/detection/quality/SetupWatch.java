package dozewatch.detection.quality;

import dozewatch.detection.Stored;
import dozewatch.detection.signal.Bands;
import dozewatch.detection.signal.Hop;
import dozewatch.detection.signal.Pulse;

/** Looks for the two mistakes that silently hide every doze: wrong polarity and a wrong unit. */
final class SetupWatch {
  /** Real occipital EEG has 1 to 60 µV in the alpha band; a wrong prefix is 1000 times off. */
  private static final float MIN_LOG_UV = (float) StrictMath.log(0.25);

  private static final float MAX_LOG_UV = (float) StrictMath.log(250);

  /** A real VEOG moves by several µV in a quarter second. One that is too large shows as noisy. */
  private static final float MIN_MOVE_UV = 0.5f;

  private static final int MOVE_SAMPLES = 25;
  private static final int MIN_LEVEL_HOPS = 30;
  private static final int LEVEL_HOPS = 300;

  /** Each pulse weighs this much less than the next. */
  private static final float PULSE_MEMORY = 0.97f;

  private static final float MIN_PULSE_UV = 50;
  private static final float MIN_PULSES = 3.5f;
  private static final float DOMINANCE = 3;
  private static final float MIN_WEIGHT = 4 * 100 * 100;

  /** Electrode pops are larger than any blink, and must not outvote them. */
  private static final float MAX_PULSE_UV = 500;

  /** A pulse this tall, this far out of the usual moves and wider than a pop counts twice. */
  private static final float PLAIN_BLINK_UV = 100;

  private static final float PLAIN_TIMES_MOVE = 4;
  private static final double PLAIN_WIDTH_S = 0.085;

  private int levelHops;
  private float logLevel;
  private int moveHops;
  private float moveUv;
  private float pulsesUp;
  private float pulsesDown;
  private float weightUp;
  private float weightDown;

  void addLevel(Bands band) {
    levelHops = Math.min(levelHops + 1, LEVEL_HOPS);
    logLevel += (band.alpha() - logLevel) / levelHops;
  }

  void addMove(Hop.Channel veog) {
    int newest = veog.end() - 1;
    float uv = Math.abs(veog.samples()[newest] - veog.samples()[newest - MOVE_SAMPLES]);
    moveHops = Math.min(moveHops + 1, LEVEL_HOPS);
    moveUv += (uv - moveUv) / moveHops;
  }

  /** Weighed by the square of their height, since background EEG makes small ones both ways. */
  void addPulses(Hop hop) {
    addPulse(hop.pulse(), hop.smoothVeog(), 1);
    addPulse(Pulse.in(hop.smoothVeog(), -1), hop.smoothVeog(), -1);
  }

  private void addPulse(Pulse pulse, float[] smooth, int sign) {
    float uv = pulse.heightUv();
    if (uv < MIN_PULSE_UV || !pulse.returns(smooth, sign) || !pulse.startsFromRest(smooth, sign)) {
      return;
    }
    boolean isPlain =
        uv > Math.max(PLAIN_BLINK_UV, PLAIN_TIMES_MOVE * moveUv)
            && pulse.widthS(smooth, sign) > PLAIN_WIDTH_S;
    int count = isPlain ? 2 : 1;
    pulsesUp = PULSE_MEMORY * pulsesUp + (sign > 0 ? count : 0);
    pulsesDown = PULSE_MEMORY * pulsesDown + (sign < 0 ? count : 0);
    weightUp = PULSE_MEMORY * weightUp + (sign > 0 ? weight(uv) : 0);
    weightDown = PULSE_MEMORY * weightDown + (sign < 0 ? weight(uv) : 0);
  }

  private static float weight(float heightUv) {
    float bounded = Math.min(heightUv, MAX_PULSE_UV);
    return bounded * bounded;
  }

  boolean looksInverted() {
    return pulsesDown > Math.max(MIN_PULSES, pulsesUp)
        && weightDown > DOMINANCE * weightUp + MIN_WEIGHT;
  }

  boolean unitLooksWrong() {
    boolean eeg = levelHops >= MIN_LEVEL_HOPS && (logLevel < MIN_LOG_UV || logLevel > MAX_LOG_UV);
    return eeg || (moveHops >= MIN_LEVEL_HOPS && moveUv < MIN_MOVE_UV);
  }

  void store(Stored stored) {
    levelHops = stored.of(levelHops);
    logLevel = stored.of(logLevel);
    moveHops = stored.of(moveHops);
    moveUv = stored.of(moveUv);
    pulsesUp = stored.of(pulsesUp);
    pulsesDown = stored.of(pulsesDown);
    weightUp = stored.of(weightUp);
    weightDown = stored.of(weightDown);
  }
}
