package dozewatch.detection.episode;

import static dozewatch.detection.signal.Strip.hopsIn;

import dozewatch.detection.Policy;
import dozewatch.detection.Stored;

/** A doze in progress. Times are hops. */
final class Doze {
  static final long NEVER = -1;

  /** Time without alpha whose evidence is not known counts as just enough for sleep onset. */
  static final float UNSUMMED_ODDS_PER_HOP =
      Policy.ALPHA_GONE_ODDS_S / hopsIn(Policy.SLEEP_ONSET_S);

  final long sd;

  /** The alpha epoch; both NEVER until there is one. */
  long sa = NEVER;

  long ea = NEVER;

  /** For how many hops of good signal since {@code ea} the alpha has been missed. */
  int faded;

  /** The sum of the evidence against alpha over those hops. */
  float fadedOdds;

  /** The last moment at which the eyes looked shut. */
  long shutUntil;

  /** The tracker's highest log odds so far. */
  float peakOdds;

  /** The last good hop before the present loss of signal, or NEVER. */
  long lostAt = NEVER;

  /** When the latest loss, or silence, had its alert. */
  long toldAt = NEVER;

  /** A bit for each kind of alert that has been raised. */
  int raised;

  /** The question for want of whose answer it began, or NEVER. */
  long askedAt = NEVER;

  Doze(long sd) {
    this.sd = sd;
    shutUntil = sd;
  }

  boolean hasAlpha() {
    return sa != NEVER;
  }

  void fadedFor(int hops) {
    faded = hops;
    fadedOdds = hops * UNSUMMED_ODDS_PER_HOP;
  }

  boolean isAsleep() {
    return has(Alert.Kind.SLEEP_ONSET);
  }

  boolean has(Alert.Kind kind) {
    return (raised & (1 << kind.ordinal())) != 0;
  }

  void note(Alert.Kind kind) {
    raised |= 1 << kind.ordinal();
  }

  /** The type, if the eyes are known to have been shut until {@code hop}. */
  DozeType typeUntil(long hop) {
    if (isAsleep()) {
      return DozeType.DOZE2;
    }
    if (!hasAlpha() || sa >= hop) {
      return DozeType.UNKNOWN;
    }
    int tolerance = hopsIn(Policy.DOZE1_TOLERANCE_S);
    return Math.min(hop - ea, faded) > tolerance ? DozeType.DOZE2 : DozeType.DOZE1;
  }

  double confidence() {
    return 1 / (1 + StrictMath.exp(-peakOdds / 3));
  }

  /** All but {@code sd}. */
  void store(Stored stored) {
    sa = stored.of(sa);
    ea = stored.of(ea);
    faded = stored.of(faded);
    shutUntil = stored.of(shutUntil);
    peakOdds = stored.of(peakOdds);
    lostAt = stored.of(lostAt);
    toldAt = stored.of(toldAt);
    raised = stored.of(raised);
    if (stored.has(5)) {
      fadedOdds = stored.of(fadedOdds);
      askedAt = stored.of(askedAt);
    } else {
      fadedFor(faded);
    }
  }
}
