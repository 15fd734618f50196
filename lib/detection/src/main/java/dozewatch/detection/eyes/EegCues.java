package dozewatch.detection.eyes;

import dozewatch.detection.Floats;
import dozewatch.detection.Stored;
import dozewatch.detection.signal.Bands;
import dozewatch.detection.signal.Hop;
import java.util.List;

/** The EEG against this driver's open eyes. No cue depends on the amplifier's gain. */
final class EegCues {
  private static final int ALPHA = 0;
  private static final int THETA = 1;
  private static final int BETA = 2;
  private static final int SCORE = 3;
  private static final int LEVELS = 9;

  private final OpenEyeBaseline baseline = new OpenEyeBaseline(LEVELS, false);

  /** Since the eyes last moved. They have been open for all of that time, or shut. */
  private final AlphaMean spell = new AlphaMean(600);

  private final List<AlphaMean> means =
      List.of(new AlphaMean(30), new AlphaMean(100), new AlphaMean(600), spell);

  void describe(Hop.Channel eeg, float alphaScore, OpenEyeSigns signs, CueList cues) {
    Bands bands = eeg.bands();
    float[] levels = {
      bands.alpha(),
      bands.theta(),
      bands.beta(),
      Floats.odds(alphaScore) / 4,
      bands.delta(),
      bands.peak(),
      bands.sigma(),
      bands.muscle(),
      newestAlpha(eeg)
    };
    if (signs.moved()) {
      spell.restart();
    }
    baseline.add(levels, signs);
    if (signs.isClean()) {
      means.forEach(mean -> mean.add(levels[ALPHA], levels[SCORE]));
    }
    for (int i = 0; i < LEVELS; i++) {
      cues.add(Cue.EEG_LEVELS, 1.5f * (levels[i] - baseline.usual(i)));
    }
    means.forEach(mean -> mean.describe(baseline.usual(ALPHA), cues));
    cues.add(Cue.TIME_SINCE_EYES_MOVED, 2 * spell.fullness());
    cues.add(Cue.ALPHA_SCORE, levels[SCORE]);
    cues.add(Cue.ALPHA_OVER_THETA, bands.alpha() - bands.theta());
    cues.add(Cue.ALPHA_OVER_BETA, bands.alpha() - bands.beta() - 0.7f);
    cues.add(Cue.DELTA_OVER_BETA, bands.delta() - bands.beta() - 0.7f);
    cues.add(Cue.USUAL_ALPHA_SCORE, baseline.usual(SCORE));
    cues.add(Cue.USUAL_ALPHA_OVER_THETA, baseline.usual(ALPHA) - baseline.usual(THETA));
    cues.add(Cue.USUAL_ALPHA_OVER_BETA, baseline.usual(ALPHA) - baseline.usual(BETA) - 0.7f);
    cues.add(Cue.USUAL_ALPHA_SPREAD, 4 * baseline.spread(ALPHA));
    cues.add(Cue.BASELINE_FIRMNESS, baseline.firmness());
  }

  /** The last 0.4 s through a comb that passes 10 Hz. It answers sooner than the spectrum. */
  private static float newestAlpha(Hop.Channel eeg) {
    float[] x = eeg.samples();
    float power = 1e-20f;
    int first = eeg.end() - 30;
    float twoBack = bend(x, first - 2);
    float oneBack = bend(x, first - 1);
    for (int i = first; i < eeg.end(); i++) {
      float now = bend(x, i);
      float wave = twoBack + oneBack + now;
      power += wave * wave;
      twoBack = oneBack;
      oneBack = now;
    }
    return Floats.log(power) / 2;
  }

  private static float bend(float[] x, int at) {
    return (x[at] - x[at - 5]) - (x[at - 5] - x[at - 10]);
  }

  void store(Stored stored) {
    baseline.store(stored);
    for (AlphaMean mean : means) {
      mean.store(stored);
    }
  }
}
