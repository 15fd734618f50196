package dozewatch.detection.episode;

import dozewatch.detection.Session;
import dozewatch.detection.episode.Alert.Kind;
import dozewatch.detection.episode.Status.State;
import dozewatch.detection.eyes.EyeState;
import dozewatch.detection.eyes.EyeTracker;
import dozewatch.detection.eyes.Tracker;
import dozewatch.detection.quality.SignalWatch;
import dozewatch.detection.scoring.ModelLibrary;
import dozewatch.detection.scoring.ScoredStrip;
import dozewatch.detection.signal.Hop;
import dozewatch.detection.signal.Resampler;
import dozewatch.detection.signal.Strip;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;

/** Turns one session's scored windows into alerts, episodes and statuses. */
public final class SessionMonitor {
  /** What {@link #writeTo} writes. */
  public static final int FORMAT = 4;

  private static final long LOOK_AHEAD_HOPS =
      Math.round(Resampler.LOOK_AHEAD_S * Strip.HOPS_PER_SECOND);

  /** The first hop after a gap comes this long after the first sample. */
  private static final int WARM_UP_HOPS = Strip.FULL_WINDOW_SAMPLES / Strip.HOP_SAMPLES;

  private final Session session;
  private final SignalWatch signal = new SignalWatch();
  private final EyeTracker tracker = new EyeTracker();
  private final EpisodeMachine machine = new EpisodeMachine();
  private final Perclos perclos = new Perclos();
  private long hop;
  private int dozes;
  private double reportedS;
  private State reported = State.UNKNOWN;

  public SessionMonitor(Session session) {
    this.session = session;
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
    Strip strip = scored.strip();
    Tracker network = models.forSubject(session.subject()).tracker();
    float lowestOdds = network.alarmOddsAt(models.sensitivity());
    var reporter = new Reporter(scored.modelVersion(), out);
    for (int i = 0; i < strip.hops(); i++) {
      Hop next = Hop.of(strip, i);
      reporter.atS = Strip.seconds(next.number() + LOOK_AHEAD_HOPS);
      if (next.number() > hop + 1) {
        machine.onBlindUntil(next.number() - WARM_UP_HOPS, reporter);
      }
      hop = next.number();
      signal.add(next);
      if (tracker.isTakenOverBy(network)) {
        machine.onNewTracker();
      }
      EyeState eyes = tracker.next(next, scored.at(i), signal, network, machine.expectsShut(hop));
      tracked.accept(eyes, hop);
      var scores = new Scores(scored.alpha()[i], scored.rising()[i], scored.falling()[i]);
      if (signal.veog().isTrusted()) {
        machine.onEdges(hop, scores);
      }
      judge(eyes, scores, lowestOdds, reporter);
      if (hop % Strip.HOPS_PER_SECOND == 0 || state() != reported) {
        reporter.status(state(), Strip.seconds(hop));
      }
    }
    reporter.atS = Math.max(strip.lastSampleS(), Strip.seconds(hop + LOOK_AHEAD_HOPS));
    switch (strip.then()) {
      case CONTINUES -> {}
      case GAP -> {
        machine.onLoss(hop, hop, reporter);
        reporter.status(State.NO_SIGNAL, strip.lastSampleS());
      }
      case SILENCE -> {
        machine.onSilence(hop, reporter);
        reporter.status(State.SILENT, strip.lastSampleS());
      }
      case ABANDONED -> end(strip, EndReason.SIGNAL_LOST, reporter);
      case END -> end(strip, EndReason.SESSION_ENDED, reporter);
    }
  }

  /** This driver's own threshold, were the tracker's lowest as given. */
  float alarmOdds(float lowestOdds) {
    return machine.alarmOdds(lowestOdds);
  }

  private void judge(EyeState eyes, Scores scores, float lowestOdds, Reporter reporter) {
    if (signal.isTrusted()) {
      machine.onHop(hop, eyes, scores, lowestOdds, reporter);
    } else if (signal.isLost()) {
      machine.onLoss(hop, hop - signal.troubleAge(), reporter);
      machine.onBlindUntil(hop - signal.goodAge(), reporter);
    } else {
      machine.onBadHop();
    }
  }

  private void end(Strip strip, EndReason reason, Reporter reporter) {
    machine.onEnd(hop, strip.lastSampleS(), reason, reporter);
    reporter.status(State.ENDED, strip.lastSampleS());
  }

  private State state() {
    Doze doze = machine.doze();
    if (doze != null && doze.lostAt == Doze.NEVER) {
      return doze.isAsleep() ? State.ASLEEP : State.DOZING;
    }
    if (!signal.isTrusted()) {
      return State.NO_SIGNAL;
    }
    // With either fault a closure could go unseen.
    boolean wellSetUp = !signal.looksInverted() && !signal.unitLooksWrong();
    return machine.isOpen() && wellSetUp ? State.AWAKE : State.UNKNOWN;
  }

  private final class Reporter implements EpisodeMachine.Listener {
    private final String modelVersion;
    private final Consumer<Finding> out;
    private double atS;

    Reporter(String modelVersion, Consumer<Finding> out) {
      this.modelVersion = modelVersion;
      this.out = out;
    }

    @Override
    public void raise(Doze doze, Kind kind) {
      alert(doze, kind, Optional.empty());
      doze.note(kind);
    }

    @Override
    public void finish(Doze doze, DozeType type, double edS, EndReason reason) {
      double sd = Strip.seconds(doze.sd);
      double ed = Math.max(edS, Strip.seconds(doze.sd + 1));
      boolean typed = type != DozeType.UNKNOWN;
      double sa = typed ? Math.min(Strip.seconds(doze.sa), ed) : sd;
      double ea = typed ? Math.max(sa, Math.min(Strip.seconds(doze.ea), ed)) : sd;
      dozes++;
      perclos.add(sd, ed);
      alert(doze, Kind.CLEARED, Optional.of(reason));
      double confidence = Math.round(doze.confidence() * 100) / 100.0;
      out.accept(
          new Episode(session, id(doze), type, sd, sa, ea, ed, confidence, modelVersion, reason));
    }

    void status(State state, double signalS) {
      // Silence is dated by the last sample, which lies beyond the hop that follows it.
      double nowS = Math.max(signalS, reportedS);
      reportedS = nowS;
      Doze doze = machine.doze();
      reported = state;
      out.accept(
          new Status(
              session,
              nowS,
              state,
              signal.veog().quality(),
              signal.eeg().quality(),
              signal.looksInverted(),
              signal.unitLooksWrong(),
              perclos.at(nowS, doze == null ? nowS : Strip.seconds(doze.sd)),
              dozes));
    }

    private void alert(Doze doze, Kind kind, Optional<EndReason> reason) {
      out.accept(
          new Alert(session, id(doze), kind, Strip.seconds(doze.sd), atS, doze.has(kind), reason));
    }

    private String id(Doze doze) {
      long sample = Math.round(Strip.seconds(doze.sd) * session.rateHz());
      String subject = session.subject();
      String name = subject.length() + ":" + subject + session.name() + ":" + sample;
      return UUID.nameUUIDFromBytes(name.getBytes(StandardCharsets.UTF_8)).toString();
    }
  }

  public void writeTo(DataOutput out) throws IOException {
    session.writeTo(out);
    machine.writeTo(out);
    tracker.writeTo(out);
    signal.writeTo(out);
    perclos.writeTo(out);
    out.writeLong(hop);
    out.writeInt(dozes);
    out.writeByte(reported.ordinal());
    out.writeDouble(reportedS);
  }

  public static SessionMonitor readFrom(DataInput in) throws IOException {
    return read(in, FORMAT);
  }

  /** Of format 2 or later. */
  public static SessionMonitor read(DataInput in, int format) throws IOException {
    var monitor = new SessionMonitor(Session.readFrom(in));
    monitor.machine.readFrom(in, format);
    monitor.tracker.readFrom(in, format);
    monitor.signal.readFrom(in);
    monitor.readTallies(in);
    monitor.reportedS = format >= 3 ? in.readDouble() : 0;
    return monitor;
  }

  /** An open doze goes on. The tracker starts afresh, so open eyes are unknown for a moment. */
  public static SessionMonitor readFormat1(DataInput in) throws IOException {
    var monitor = new SessionMonitor(Session.readFrom(in));
    Format1.Pairing pairing = Format1.read(in);
    monitor.signal.readFormat1(in);
    monitor.readTallies(in);
    monitor.machine.resume(pairing, monitor.hop, monitor.reported == State.SILENT);
    return monitor;
  }

  private void readTallies(DataInput in) throws IOException {
    perclos.readFrom(in);
    hop = in.readLong();
    dozes = in.readInt();
    reported = State.values()[in.readByte()];
  }
}
