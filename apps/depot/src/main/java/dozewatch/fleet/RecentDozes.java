package dozewatch.fleet;

import dozewatch.detection.Policy;
import dozewatch.schemas.AlertKind;
import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.DozeType;
import dozewatch.schemas.EndReason;
import dozewatch.schemas.EpisodeRecord;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One session's dozes of the last ten minutes, in session seconds. */
final class RecentDozes {
  private static final double RECENT_S = 600;

  /** The detector usually reports an opening this long after it: hindsight, and look-ahead. */
  private static final double NOTICED_AFTER_S = 1.7;

  /** A doze as the page shades it. {@code ed} is null while it lasts. */
  record Span(double sd, @Nullable Double ed, String type) {}

  /**
   * @param shutS its length by its alerts, or by its episode
   */
  private record Doze(Span span, double shutS) {
    /** Its length, if the detector had not found the eyes open before {@code atS}. */
    double shutSBy(double atS) {
      double longS = Policy.CLOSED_6S_AFTER_S;
      double likelyS = atS - span.sd - NOTICED_AFTER_S;
      // An opening can take longer to prove. Until then, only the alert makes a doze a long one.
      boolean mayBeShort = shutS < longS && likelyS < longS + Policy.LONGEST_PROOF_S;
      return Math.max(shutS, mayBeShort ? Math.min(likelyS, longS - 1) : likelyS);
    }
  }

  private final NavigableMap<Double, Doze> bySd = new TreeMap<>();
  private double judgedS;

  /** The last status that showed shut eyes. */
  private AlertEntry.Sighting seenShut = AlertEntry.Sighting.NONE;

  /** Alerts come seconds before the episode, which then corrects the end. */
  void accept(AlertRecord alert) {
    double sd = alert.getSd();
    Doze known = bySd.getOrDefault(sd, new Doze(new Span(sd, null, "Doze1"), 0));
    if (known.span.ed != null) {
      return;
    }
    double sureS =
        switch (alert.getKind()) {
          case CLOSED_3S -> Policy.CLOSED_3S_AFTER_S;
          case CLOSED_6S -> Policy.CLOSED_6S_AFTER_S;
          case EYES_CLOSED, SLEEP_ONSET, SIGNAL_LOST, CLEARED, UNKNOWN -> 0;
        };
    var span =
        new Span(
            sd,
            alert.getKind() == AlertKind.CLEARED ? Double.valueOf(alert.getAt()) : null,
            alert.getKind() == AlertKind.SLEEP_ONSET ? "Doze2" : known.span.type);
    var doze = new Doze(span, Math.max(known.shutS, sureS));
    // A doze is given up a minute after its signal, and nobody saw the eyes in that time.
    boolean isBlind = alert.getEndReason() == EndReason.SIGNAL_LOST;
    bySd.put(sd, isBlind ? doze : new Doze(span, doze.shutSBy(alert.getAt())));
  }

  void accept(EpisodeRecord episode) {
    var span = new Span(episode.getSd(), episode.getEd(), episode.getType().name());
    bySd.put(span.sd, new Doze(span, episode.getEd() - span.sd));
  }

  void judgedUntil(double atS) {
    judgedS = atS;
    bySd.values().removeIf(doze -> doze.span.ed != null && doze.span.ed < atS - RECENT_S);
  }

  void seenShut(AlertEntry.Sighting byStatus) {
    seenShut = byStatus;
  }

  AlertEntry.Sighting seenShut() {
    return seenShut;
  }

  /** How far into the session detection has got. */
  double judgedS() {
    return judgedS;
  }

  /** How long the doze that began then has lasted, as far as anyone knows. */
  double shutS(double sd) {
    Doze doze = bySd.get(sd);
    if (doze == null) {
      return 0;
    }
    return doze.span.ed != null ? doze.shutS : doze.shutSBy(seenShut.atS());
  }

  /** Of the doze that goes on, if there is one. */
  @Nullable Double shutS() {
    Span last = bySd.isEmpty() ? null : bySd.lastEntry().getValue().span;
    return last != null && last.ed == null ? Double.valueOf(shutS(last.sd)) : null;
  }

  long count(DozeType type) {
    return bySd.values().stream().filter(doze -> doze.span.type.equals(type.name())).count();
  }

  List<Span> all() {
    return bySd.values().stream().map(Doze::span).toList();
  }
}
