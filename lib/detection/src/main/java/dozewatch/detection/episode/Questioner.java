package dozewatch.detection.episode;

import static dozewatch.detection.signal.Strip.hopsIn;

import dozewatch.detection.QuestionPolicy;
import dozewatch.detection.Stored;
import dozewatch.detection.episode.Question.Cause;
import dozewatch.detection.episode.Question.Outcome;
import dozewatch.detection.eyes.EyeState;
import dozewatch.detection.quality.SignalWatch;
import dozewatch.detection.signal.CabInput;
import dozewatch.detection.signal.Resampler;
import org.jspecify.annotations.Nullable;

/**
 * Asks the driver when the episode machine is in doubt. A session with no key is never asked.
 *
 * <pre>
 * watching ─ weak evidence, or no sign ─▶ asked ─ two blinks, or a key ─▶ watching, with a higher bar
 *                                           └──── nothing ──────────────▶ a doze
 * </pre>
 */
final class Questioner {
  /** From the hop that asks to the last one that is too early for an answer. */
  private static final int REACTION_HOPS =
      hopsIn(Resampler.LOOK_AHEAD_S + QuestionPolicy.FASTEST_REACTION_S);

  private static final int NO_SIGN_HOPS = hopsIn(QuestionPolicy.NO_SIGN_S);
  private static final float SINK_PER_HOP =
      QuestionPolicy.LIFT_PER_ANSWER_ODDS / hopsIn(QuestionPolicy.LIFT_SINKS_S);

  interface Listener extends EpisodeMachine.Listener {
    void tell(OpenQuestion question, Outcome outcome);
  }

  private final EpisodeMachine machine;
  private final SignalWatch signal;
  private final Answers answers = new Answers();
  private @Nullable OpenQuestion open;
  private float doubt;

  /** What this driver's answers have added to the bar. */
  private float lift;

  /** When a question comes unless the eyes give a sign. */
  private long dueHop = NO_SIGN_HOPS;

  /** Of the latest answer, or blink of eyes that looked open. */
  private long seenOpenHop = -NO_SIGN_HOPS;

  Questioner(EpisodeMachine machine, SignalWatch signal) {
    this.machine = machine;
    this.signal = signal;
  }

  /** For every hop, once the machine has had it. */
  void onHop(long hop, CabInput cab, EyeState seen, Scores scores, Rules rules, Listener listener) {
    lift = Math.max(0, lift - SINK_PER_HOP);
    Doze doze = machine.doze();
    long askedHop =
        open != null
            ? open.hop + REACTION_HOPS
            : doze != null && doze.askedAt != Doze.NEVER ? doze.askedAt : Answers.NOT_ASKED;
    Outcome answer = answers.add(hop, cab, seen.blinked(), askedHop);
    if (doze != null || signal.isLost()) {
      if (answer != null && open == null && seen.shut() < rules.alarm().threshold()) {
        machine.onLateAnswer(hop, listener);
      }
      rest(hop, listener);
    } else if (open == null) {
      watch(hop, cab, seen, scores, rules.question(), listener);
    } else if (answer == null) {
      await(open, hop, cab, seen, listener);
    } else {
      lift = Math.min(lift + QuestionPolicy.LIFT_PER_ANSWER_ODDS, QuestionPolicy.MOST_LIFT_ODDS);
      dueHop = hop + NO_SIGN_HOPS;
      seenOpenHop = hop;
      machine.onAnswer(hop);
      settle(answer, listener);
    }
  }

  /** Nothing can be asked at this hop. */
  void rest(long hop, Listener listener) {
    dueHop = Math.max(dueHop, hop + hopsIn(QuestionPolicy.REST_S));
    settle(Outcome.WITHDRAWN, listener);
  }

  private void watch(
      long hop, CabInput cab, EyeState seen, Scores scores, StartRule rule, Listener listener) {
    if (seen.blinked() && seen.shut() < QuestionPolicy.SIGN_ODDS) {
      dueHop = hop - seenOpenHop < NO_SIGN_HOPS ? hop + NO_SIGN_HOPS : dueHop;
      seenOpenHop = hop;
    }
    if (cab.hasKey() && cab.chimes()) {
      ask(new OpenQuestion(hop, Cause.CAB, hop, false), listener);
    } else if (cab.hasKey() && signal.isTrusted()) {
      doubt = EvidenceSum.next(doubt, machine.excess(hop, seen, scores, rule) - lift);
      if (doubt > rule.limit()) {
        long sd = machine.closing(hop, seen);
        ask(new OpenQuestion(hop, Cause.WEAK_EVIDENCE, sd, cab.tellsOfChimes()), listener);
      } else if (hop >= dueHop) {
        ask(new OpenQuestion(hop, Cause.NO_SIGN, hop, cab.tellsOfChimes()), listener);
      }
    }
  }

  private void ask(OpenQuestion question, Listener listener) {
    open = question;
    listener.tell(question, Outcome.PENDING);
  }

  private void await(
      OpenQuestion question, long hop, CabInput cab, EyeState seen, Listener listener) {
    question.awaitsChime &= !cab.chimes();
    question.waited += signal.isTrusted() ? 1 : 0;
    if (question.awaitsChime && hop - question.hop > hopsIn(QuestionPolicy.CHIME_WITHIN_S)) {
      rest(hop, listener);
    } else if (question.waited >= hopsIn(QuestionPolicy.ANSWER_WITHIN_S)) {
      // Whatever ends this doze, the eyes still owe a sign.
      dueHop = hop;
      seenOpenHop = -NO_SIGN_HOPS;
      machine.onUnanswered(question, hop, seen, listener);
      settle(Outcome.UNANSWERED, listener);
    }
  }

  private void settle(Outcome outcome, Listener listener) {
    doubt = 0;
    if (open != null) {
      listener.tell(open, outcome);
      open = null;
    }
  }

  void store(Stored stored) {
    answers.store(stored);
    doubt = stored.of(doubt);
    lift = stored.of(lift);
    dueHop = stored.of(dueHop);
    seenOpenHop = stored.of(seenOpenHop);
    open = stored.orNull(open, OpenQuestion::writeTo, OpenQuestion::readFrom);
  }
}
