package dozewatch.detection.episode;

import static dozewatch.detection.episode.Doze.NEVER;
import static dozewatch.detection.eyes.EyeState.HINDSIGHT_HOPS;
import static dozewatch.detection.signal.Strip.HOPS_PER_SECOND;
import static dozewatch.detection.signal.Strip.hopsIn;

import dozewatch.detection.Floats;
import dozewatch.detection.Policy;
import dozewatch.detection.Stored;
import dozewatch.detection.episode.Alert.Kind;
import dozewatch.detection.episode.Eyes.Open;
import dozewatch.detection.episode.Eyes.Shut;
import dozewatch.detection.eyes.EyeState;
import dozewatch.detection.scoring.Task;
import dozewatch.detection.signal.Strip;
import org.jspecify.annotations.Nullable;

/**
 * Pairs rising edges, alpha and falling edges into dozes. The tracker says whether the eyes are
 * shut; the edges and the alpha epoch date and type the doze.
 *
 * <pre>
 *          ┌────────────── surely shut ───────────────┐
 *          │                                          ▼
 *       Unknown ── found open ──▶ Open ─ surely shut ▶ Shut
 *        ▲   ▲                    │  ▲                │  │
 *        │   └── doubt, or a gap ─┘  └── found open ──┘  │
 *        └────────── no signal for over a minute ────────┘
 * </pre>
 */
final class EpisodeMachine {
  private static final int MIN_CLOSURE = hopsIn(Policy.SHORTEST_CLOSURE_S);

  /** A threshold of the driver's own, which also learnt from closures and so is not taken over. */
  private static final int FORMAT_4_THRESHOLD_BYTES = 24;

  /** What the machine has to say. */
  interface Listener {
    void raise(Doze doze, Kind kind);

    void finish(Doze doze, DozeType type, double edS, EndReason reason);
  }

  private final RecentEdges rises = new RecentEdges(Task.RISING);
  private final RecentEdges falls = new RecentEdges(Task.FALLING);
  private final AlphaRun alpha = new AlphaRun();
  private final EvidenceSum evidence = new EvidenceSum();
  private final Opening opening = new Opening();
  private final Wakefulness wakefulness = new Wakefulness();
  private Eyes eyes = Eyes.UNKNOWN;

  /** No doze starts before this: the end of the last, or the first sample after a gap. */
  private long earliestSd;

  boolean isOpen() {
    return eyes instanceof Open;
  }

  @Nullable Doze doze() {
    return eyes instanceof Shut shut ? shut.doze() : null;
  }

  /** What a tracker that starts afresh at {@code hop} should be told. */
  boolean expectsShut(long hop) {
    Edge rise = recentRise(hop, false);
    return eyes instanceof Shut || (rise != null && rise.odds() > RecentEdges.CLEAR_ODDS);
  }

  /** One that may be a closure. Eyes that went down just before it are back from a glance. */
  private @Nullable Edge recentRise(long hop, boolean hasAlpha) {
    int recent = hopsIn(Policy.RECENT_EDGE_S);
    Edge rise = rises.best(Math.max(earliestSd, hop - recent), edge -> 0);
    if (rise == null || hasAlpha) {
      return rise;
    }
    return falls.hasClear(Math.max(earliestSd, rise.hop() - recent), rise.hop()) ? null : rise;
  }

  /** Once per hop of trusted VEOG, before {@link #onHop}. */
  void onEdges(long hop, Scores scores) {
    rises.addScore(hop, scores.rising());
    falls.addScore(hop, scores.falling());
  }

  /** Once per hop of trusted signal. */
  void onHop(long hop, EyeState seen, Scores scores, StartRule rule, Listener listener) {
    opening.add(seen, scores);
    wakefulness.add(seen.blinked());
    alpha.add(hop, scores.alpha(), seen);

    if (eyes instanceof Shut shut) {
      follow(shut.doze(), hop, seen, listener);
    }
    if (eyes instanceof Shut) {
      return;
    }
    evidence.add(seen, recentRise(hop, scores.showsAlpha()), rule);
    if (evidence.showsShut(rule) && hop - earliestSd > MIN_CLOSURE) {
      start(new Doze(closing(hop, seen)), hop, seen, listener);
    } else if (wakefulness.showsAwake(seen)) {
      eyes = Eyes.OPEN;
    } else if (!wakefulness.keepsAwake(seen)) {
      eyes = Eyes.UNKNOWN;
    }
  }

  /** By how much this hop's evidence lies above another rule's bar. */
  float excess(long hop, EyeState seen, Scores scores, StartRule rule) {
    return evidence.excess(seen, recentRise(hop, scores.showsAlpha()), rule);
  }

  void onAnswer(long hop) {
    eyes = Eyes.OPEN;
    evidence.forget();
    wakefulness.onAnswer();
    // The eyes may have shut right after the blink that is only now reported.
    earliestSd = Math.max(earliestSd, hop - MIN_CLOSURE);
  }

  void onUnanswered(OpenQuestion question, long hop, EyeState seen, Listener listener) {
    var doze = new Doze(Math.max(earliestSd, question.sd));
    doze.askedAt = question.hop;
    opening.forget();
    start(doze, hop, seen, listener);
  }

  void onLateAnswer(long hop, Listener listener) {
    if (eyes instanceof Shut shut) {
      open(shut.doze(), hop, listener);
    }
  }

  /** For a hop of signal that cannot be trusted, though it is not lost. */
  void onBadHop() {
    evidence.onFault();
    eyes = eyes instanceof Shut ? eyes : Eyes.UNKNOWN;
  }

  /** At {@code hop}, there has been no usable signal since {@code lastGood}. */
  void onLoss(long hop, long lastGood, Listener listener) {
    onBadHop();
    evidence.forget();
    opening.forget();
    wakefulness.forget();
    onSilence(hop, listener);
    if (eyes instanceof Shut shut && shut.doze().lostAt == NEVER) {
      shut.doze().lostAt = lastGood;
    }
  }

  /** Nothing is arriving. The doze stays open: a vehicle in a tunnel may yet send the rest. */
  void onSilence(long hop, Listener listener) {
    Doze doze = doze();
    // A silence that turns out to be a gap is one loss, though the gap lets out the last samples.
    if (doze != null
        && doze.lostAt == NEVER
        && (doze.toldAt == NEVER || hop - doze.toldAt > HOPS_PER_SECOND)) {
      doze.toldAt = hop;
      listener.raise(doze, Kind.SIGNAL_LOST);
    }
  }

  void onNewTracker() {
    alpha.forget();
  }

  /** Nothing is known of the time before {@code hop}, so no new doze is dated earlier. */
  void onBlindUntil(long hop, Listener listener) {
    Doze doze = doze();
    if (doze != null && doze.lostAt != NEVER && hop - doze.lostAt > hopsIn(Policy.LONGEST_LOSS_S)) {
      cutOff(doze, doze.lostAt, Strip.seconds(doze.lostAt), EndReason.SIGNAL_LOST, listener);
    }
    if (doze() == null) {
      earliestSd = Math.max(earliestSd, hop);
    }
  }

  /** The session is over, with its last sample at {@code lastS}. */
  void onEnd(long hop, double lastS, EndReason reason, Listener listener) {
    Doze doze = doze();
    if (doze == null) {
      return;
    }
    Edge fall = falls.best(Math.max(doze.sd + MIN_CLOSURE, doze.shutUntil - 5), edge -> 3);
    if (doze.lostAt != NEVER) {
      cutOff(doze, doze.lostAt, Strip.seconds(doze.lostAt), EndReason.SIGNAL_LOST, listener);
    } else if (fall != null && doze.shutUntil < hop - EyeState.LAG_HOPS) {
      cutOff(doze, fall.hop(), Strip.seconds(fall.hop()), EndReason.EYES_OPENED, listener);
    } else {
      if (reason == EndReason.SIGNAL_LOST) {
        onSilence(hop, listener);
      }
      cutOff(doze, hop, lastS, reason, listener);
    }
  }

  private void start(Doze doze, long hop, EyeState seen, Listener listener) {
    eyes = new Shut(doze);
    listener.raise(doze, Kind.EYES_CLOSED);
    follow(doze, hop, seen, listener);
  }

  private void follow(Doze doze, long hop, EyeState seen, Listener listener) {
    doze.lostAt = NEVER;
    doze.peakOdds = Math.max(doze.peakOdds, seen.shut());
    long then = hop - HINDSIGHT_HOPS;
    if (then > doze.sd + MIN_CLOSURE && opening.showsOpened(seen, then - doze.sd)) {
      open(doze, then, listener);
      return;
    }
    if (then >= doze.sd) {
      followAlpha(doze, then, seen);
    }
    if (doze.askedAt != NEVER || opening.keepsShut(seen)) {
      doze.shutUntil = hop - EyeState.LAG_HOPS;
      wakefulness.forget();
      escalate(doze, listener);
    }
  }

  /**
   * The rising edge nearest to the tracker's estimate of {@code sd}. Failing one, the estimate, or
   * the start of a run of alpha that was going on then.
   */
  long closing(long hop, EyeState seen) {
    float shutHops = Math.max(HOPS_PER_SECOND, seen.shutForS() * HOPS_PER_SECOND);
    Edge rise =
        rises.best(earliestSd, edge -> 4 * Math.abs(Floats.log((hop - edge.hop()) / shutHops)));
    if (rise != null) {
      return rise.hop();
    }
    long estimate = hop - Math.round(shutHops);
    return Math.max(
        earliestSd, alpha.to() >= estimate ? Math.min(alpha.from(), estimate) : estimate);
  }

  /** Alpha that returns after a pause is an arousal, until it outweighs that pause. */
  private void followAlpha(Doze doze, long then, EyeState seen) {
    if (doze.hasAlpha()) {
      doze.fadedOdds = Math.max(0, doze.fadedOdds - alpha.evidence(seen));
      doze.ea = doze.fadedOdds == 0 ? then : doze.ea;
      doze.faded = doze.fadedOdds == 0 ? 0 : doze.faded + 1;
    } else if (alpha.to() > doze.sd) {
      doze.sa = Math.max(doze.sd, alpha.from());
      doze.ea = alpha.to();
      doze.faded = (int) (then - alpha.to());
    }
  }

  private void escalate(Doze doze, Listener listener) {
    long closed = doze.shutUntil - doze.sd;
    if (closed >= hopsIn(Policy.CLOSED_3S_AFTER_S)) {
      raiseOnce(doze, Kind.CLOSED_3S, listener);
    }
    if (!doze.isAsleep()
        && doze.faded >= hopsIn(Policy.SLEEP_ONSET_S)
        && doze.fadedOdds >= Policy.ALPHA_GONE_ODDS_S) {
      listener.raise(doze, Kind.SLEEP_ONSET);
    }
    if (closed >= hopsIn(Policy.CLOSED_6S_AFTER_S)) {
      raiseOnce(doze, Kind.CLOSED_6S, listener);
    }
  }

  private static void raiseOnce(Doze doze, Kind kind, Listener listener) {
    if (!doze.has(kind)) {
      listener.raise(doze, kind);
    }
  }

  /** The eyes were open at {@code then}. Without a falling edge, the alpha's end dates that. */
  private void open(Doze doze, long then, Listener listener) {
    long likely = Math.min(then, doze.shutUntil);
    Edge fall =
        falls.best(doze.sd + MIN_CLOSURE, edge -> 2 * Strip.seconds(Math.abs(edge.hop() - likely)));
    long inferred = doze.hasAlpha() && !doze.isAsleep() ? Math.min(doze.ea, likely) : likely;
    long ed = fall != null ? fall.hop() : Math.max(inferred, doze.sd + MIN_CLOSURE);
    EndReason reason = fall != null ? EndReason.EYES_OPENED : EndReason.OPENING_INFERRED;
    cutOff(doze, ed, Strip.seconds(ed), reason, listener);
  }

  private void cutOff(Doze doze, long hop, double edS, EndReason reason, Listener listener) {
    eyes = Eyes.UNKNOWN;
    evidence.forget();
    earliestSd = Math.max(hop, doze.sd) + 1;
    listener.finish(doze, doze.typeUntil(hop), edS, reason);
  }

  void store(Stored stored) {
    rises.store(stored);
    falls.store(stored);
    eyes = stored.of(eyes, Eyes::write, Eyes::read);
    if (eyes instanceof Shut shut) {
      shut.doze().store(stored);
    }
    earliestSd = stored.of(earliestSd);
    alpha.store(stored);
    evidence.store(stored);
    opening.store(stored);
    if (stored.has(4) && !stored.has(5)) {
      stored.skip(FORMAT_4_THRESHOLD_BYTES);
    }
    if (stored.has(4)) {
      wakefulness.store(stored);
    }
  }

  /** Takes over from the machine of state format 1, whose last hop was {@code hop}. */
  void resume(Format1.Pairing stored, long hop, boolean wasSilent) {
    Doze doze = stored.doze();
    if (doze != null) {
      doze.fadedFor((int) Math.max(0, hop - HINDSIGHT_HOPS - doze.ea));
      doze.shutUntil = stored.fall() == null ? hop - EyeState.LAG_HOPS : stored.fall().hop();
      doze.toldAt = wasSilent ? hop : NEVER;
      eyes = new Shut(doze);
    }
    opening.resume(stored.fall() != null);
    earliestSd = stored.lastEd() + 1;
    if (stored.rise() != null) {
      rises.add(stored.rise());
    }
    if (stored.fall() != null) {
      falls.add(stored.fall());
    }
  }
}
