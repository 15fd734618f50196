package dozewatch.cli.evaluation;

import dozewatch.cli.evaluation.Comparison.Stretch;
import dozewatch.detection.episode.Status;
import dozewatch.detection.episode.Status.State;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** The stretches of a session in which its statuses said one thing. */
public final class StateSpans {
  private final Predicate<Status> says;
  private final List<Stretch> spans = new ArrayList<>();
  private double sinceS = Double.NaN;

  private StateSpans(Predicate<Status> says) {
    this.says = says;
  }

  public static StateSpans awake() {
    return new StateSpans(status -> status.state() == State.AWAKE);
  }

  /** What the cab gives its notice for, once it has lasted. */
  public static StateSpans badSignal() {
    return new StateSpans(
        status ->
            status.state() == State.NO_SIGNAL || status.veogInverted() || status.unitSuspect());
  }

  public void add(Status status) {
    boolean holds = status.state() != State.ENDED && says.test(status);
    if (holds && Double.isNaN(sinceS)) {
      sinceS = status.at();
    } else if (!holds && !Double.isNaN(sinceS)) {
      spans.add(new Stretch(sinceS, status.at()));
      sinceS = Double.NaN;
    }
  }

  public List<Stretch> spans() {
    return spans;
  }
}
