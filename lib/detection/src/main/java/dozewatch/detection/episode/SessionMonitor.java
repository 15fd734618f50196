package dozewatch.detection.episode;

import dozewatch.detection.Session;
import dozewatch.detection.Stored;
import dozewatch.detection.eyes.EyeState;
import dozewatch.detection.eyes.EyeTracker;
import dozewatch.detection.eyes.Tracker;
import dozewatch.detection.quality.SignalWatch;
import dozewatch.detection.scoring.ModelLibrary;
import dozewatch.detection.scoring.ScoredStrip;
import dozewatch.detection.signal.CabInput;
import dozewatch.detection.signal.Hop;
import dozewatch.detection.signal.Strip;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.function.ObjLongConsumer;

/** Turns one session's scored windows into alerts, episodes, questions and statuses. */
public final class SessionMonitor {
  /** What {@link #writeTo} writes. */
  public static final int FORMAT = 6;

  private final Session session;
  private final SignalWatch signal = new SignalWatch();
  private final EyeTracker tracker = new EyeTracker();
  private final Judge judge;

  public SessionMonitor(Session session) {
    this.session = session;
    judge = new Judge(session, signal);
  }

  public void accept(ScoredStrip scored, ModelLibrary models, Consumer<Finding> out) {
    accept(scored, models, out, (eyes, at) -> {});
  }

  /**
   * @param tracked also gets the tracker's view at each hop
   */
  public void accept(
      ScoredStrip scored,
      ModelLibrary models,
      Consumer<Finding> out,
      ObjLongConsumer<EyeState> tracked) {
    Tracker network = models.forSubject(session.subject()).tracker();
    Rules rules = Rules.of(network.alarmOddsAt(models.sensitivity()));
    Judge.Pass pass = judge.new Pass(rules, scored.modelVersion(), out);
    Strip strip = scored.strip();
    var driven = new Driven(pass, hop -> strip.cab((int) (hop - strip.firstHop())));
    follow(scored, network, List.of(driven), tracked);
  }

  /**
   * @param cab stands in for the cab's channels, since a driver answers each rule's own questions
   */
  public record Trial(Rules rules, LongFunction<CabInput> cab, Consumer<Finding> out) {}

  private record Driven(Judge.Pass pass, LongFunction<CabInput> cab) {}

  /** A whole session under each of many rules, for the cost of tracking the eyes once. */
  public static void tryRules(
      Session session, List<ScoredStrip> strips, ModelLibrary models, List<Trial> trials) {
    var monitor = new SessionMonitor(session);
    var set = models.forSubject(session.subject());
    List<Driven> passes = new ArrayList<>();
    for (Trial trial : trials) {
      var judge = new Judge(session, monitor.signal);
      passes.add(new Driven(judge.new Pass(trial.rules, set.version(), trial.out), trial.cab));
    }
    strips.forEach(scored -> monitor.follow(scored, set.tracker(), passes, (eyes, at) -> {}));
  }

  private void follow(
      ScoredStrip scored, Tracker network, List<Driven> passes, ObjLongConsumer<EyeState> tracked) {
    Strip strip = scored.strip();
    for (int i = 0; i < strip.hops(); i++) {
      Hop hop = Hop.of(strip, i);
      for (Driven driven : passes) {
        driven.pass.moveTo(hop.number());
      }
      signal.add(hop);
      if (tracker.isTakenOverBy(network)) {
        judge.machine.onNewTracker();
      }
      boolean expectsShut = judge.machine.expectsShut(hop.number());
      EyeState eyes = tracker.next(hop, scored.at(i), signal, network, expectsShut);
      tracked.accept(eyes, hop.number());
      var scores = new Scores(scored.alpha()[i], scored.rising()[i], scored.falling()[i]);
      for (Driven driven : passes) {
        driven.pass.judge(eyes, scores, driven.cab.apply(hop.number()));
      }
    }
    passes.forEach(driven -> driven.pass.close(strip));
  }

  public void writeTo(DataOutput out) throws IOException {
    session.writeTo(out);
    store(Stored.to(out));
  }

  /**
   * After format 1 an open doze goes on. The tracker starts afresh, so open eyes are unknown for a
   * moment.
   */
  public static SessionMonitor read(DataInput in, int format) throws IOException {
    var monitor = new SessionMonitor(Session.readFrom(in));
    Format1.Pairing pairing = format == 1 ? Format1.read(in) : null;
    monitor.store(Stored.from(in, format));
    if (pairing != null) {
      monitor.judge.resume(pairing);
    }
    return monitor;
  }

  private void store(Stored stored) {
    if (stored.has(2)) {
      judge.machine.store(stored);
      tracker.store(stored);
    }
    signal.store(stored);
    judge.storeTallies(stored);
    if (stored.has(5)) {
      judge.questioner.store(stored);
    }
  }
}
