package dozewatch.cli.evaluation;

import dozewatch.cli.evaluation.Comparison.Stretch;
import dozewatch.detection.episode.Status;
import java.util.ArrayList;
import java.util.List;

/** The stretches of a session in which its status said AWAKE. */
public final class AwakeSpans {
  private final List<Stretch> spans = new ArrayList<>();
  private double sinceS = Double.NaN;

  public void add(Status status) {
    boolean awake = status.state() == Status.State.AWAKE;
    if (awake && Double.isNaN(sinceS)) {
      sinceS = status.at();
    } else if (!awake && !Double.isNaN(sinceS)) {
      spans.add(new Stretch(sinceS, status.at()));
      sinceS = Double.NaN;
    }
  }

  public List<Stretch> spans() {
    return spans;
  }
}
