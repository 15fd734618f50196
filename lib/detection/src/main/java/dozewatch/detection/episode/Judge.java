package dozewatch.detection.episode;

import dozewatch.detection.Session;
import dozewatch.detection.Stored;
import dozewatch.detection.episode.Alert.Kind;
import dozewatch.detection.episode.Question.Outcome;
import dozewatch.detection.episode.Status.State;
import dozewatch.detection.eyes.EyeState;
import dozewatch.detection.quality.SignalWatch;
import dozewatch.detection.signal.CabInput;
import dozewatch.detection.signal.Resampler;
import dozewatch.detection.signal.Strip;
import java.nio.charset.StandardCharsets;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Consumer;

/** Puts what was seen of a session through its state machine, and reports what comes of it. */
final class Judge {
  private static final long LOOK_AHEAD_HOPS = Strip.hopsIn(Resampler.LOOK_AHEAD_S);

  final EpisodeMachine machine = new EpisodeMachine();
  final Questioner questioner;
  private final Session session;
  private final SignalWatch signal;
  private final Perclos perclos = new Perclos();
  private long hop;
  private int dozes;
  private double reportedS;
  private State reported = State.UNKNOWN;

  /**
   * @param signal is fed by the caller
   */
  Judge(Session session, SignalWatch signal) {
    this.session = session;
    this.signal = signal;
    questioner = new Questioner(machine, signal);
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

  /** The judging of one strip. */
  final class Pass implements Questioner.Listener {
    private final Rules rules;
    private final String modelVersion;
    private final Consumer<Finding> out;
    private double atS;

    Pass(Rules rules, String modelVersion, Consumer<Finding> out) {
      this.rules = rules;
      this.modelVersion = modelVersion;
      this.out = out;
    }

    /** Before the hop is looked at. */
    void moveTo(long next) {
      atS = Strip.seconds(next + LOOK_AHEAD_HOPS);
      if (next > hop + 1) {
        machine.onBlindUntil(next - Strip.WARM_UP_HOPS, this);
        questioner.rest(next, this);
      }
      hop = next;
    }

    void judge(EyeState eyes, Scores scores, CabInput cab) {
      if (signal.veog().isTrusted()) {
        machine.onEdges(hop, scores);
      }
      if (signal.isTrusted()) {
        machine.onHop(hop, eyes, scores, rules.alarm(), this);
      } else if (signal.isLost()) {
        machine.onLoss(hop, hop - signal.troubleAge(), this);
        machine.onBlindUntil(hop - signal.goodAge(), this);
      } else {
        machine.onBadHop();
      }
      questioner.onHop(hop, cab, eyes, scores, rules, this);
      if (hop % Strip.HOPS_PER_SECOND == 0 || state() != reported) {
        status(state(), Strip.seconds(hop));
      }
    }

    /** After the strip's last hop. */
    void close(Strip strip) {
      atS = Math.max(strip.lastSampleS(), Strip.seconds(hop + LOOK_AHEAD_HOPS));
      switch (strip.then()) {
        case CONTINUES -> {}
        case GAP -> {
          machine.onLoss(hop, hop, this);
          questioner.rest(hop, this);
          status(State.NO_SIGNAL, strip.lastSampleS());
        }
        case SILENCE -> {
          machine.onSilence(hop, this);
          status(State.SILENT, strip.lastSampleS());
        }
        case ABANDONED -> end(strip, EndReason.SIGNAL_LOST);
        case END -> end(strip, EndReason.SESSION_ENDED);
      }
    }

    private void end(Strip strip, EndReason reason) {
      machine.onEnd(hop, strip.lastSampleS(), reason, this);
      questioner.rest(hop, this);
      status(State.ENDED, strip.lastSampleS(), reason == EndReason.SIGNAL_LOST);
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
          new Episode(
              session, id(doze.sd), type, sd, sa, ea, ed, confidence, modelVersion, reason));
    }

    @Override
    public void tell(OpenQuestion question, Outcome outcome) {
      out.accept(
          new Question(
              session,
              id(question.hop) + ":question",
              Strip.seconds(question.hop + LOOK_AHEAD_HOPS),
              question.cause,
              outcome,
              Strip.seconds(hop - question.hop),
              Optional.ofNullable(machine.doze())
                  .filter(doze -> outcome == Outcome.UNANSWERED)
                  .map(doze -> id(doze.sd))));
    }

    private void status(State state, double signalS) {
      status(state, signalS, false);
    }

    private void status(State state, double signalS, boolean isLost) {
      // Silence is dated by the last sample, which lies a little beyond the hop that follows it.
      // Much further is a date from a chunk whose index has proved wrong.
      double nowS = reportedS - signalS < 1 ? Math.max(signalS, reportedS) : signalS;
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
              dozes,
              isLost));
    }

    private void alert(Doze doze, Kind kind, Optional<EndReason> reason) {
      out.accept(
          new Alert(
              session, id(doze.sd), kind, Strip.seconds(doze.sd), atS, doze.has(kind), reason));
    }

    private String id(long ofHop) {
      long sample = Math.round(Strip.seconds(ofHop) * session.rateHz());
      String subject = session.subject();
      String name = subject.length() + ":" + subject + session.name() + ":" + sample;
      return UUID.nameUUIDFromBytes(name.getBytes(StandardCharsets.UTF_8)).toString();
    }
  }

  void storeTallies(Stored stored) {
    perclos.store(stored);
    hop = stored.of(hop);
    dozes = stored.of(dozes);
    reported = stored.of(reported);
    reportedS = stored.has(3) ? stored.of(reportedS) : 0;
  }

  /** Once the tallies of state format 1 have been read. */
  void resume(Format1.Pairing pairing) {
    machine.resume(pairing, hop, reported == State.SILENT);
  }
}
