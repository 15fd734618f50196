package dozewatch.vigilance.baseline;

import dozewatch.detection.Chunk;
import dozewatch.detection.Session;
import dozewatch.detection.episode.Alert;
import dozewatch.detection.episode.SessionMonitor;
import dozewatch.detection.episode.Status;
import dozewatch.detection.scoring.ScoredStrip;
import dozewatch.detection.scoring.Scorer;
import dozewatch.detection.signal.SessionWindows;
import dozewatch.detection.signal.Strip;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The doze detector once more, for as long as a baseline is gathered. The job's own runs in another
 * task, whose word would come at no fixed point of the signal.
 */
final class ClosureWatch {
  /**
   * At {@code atS} the eyes are known to be open, or else to have been shut since {@code sinceS}.
   */
  record Seen(boolean isOpen, double sinceS, double atS) {}

  private final SessionWindows windows;
  private final SessionMonitor monitor;
  private double sinceS;

  ClosureWatch(Session session) {
    this(new SessionWindows(session), new SessionMonitor(session), 0);
  }

  private ClosureWatch(SessionWindows windows, SessionMonitor monitor, double sinceS) {
    this.windows = windows;
    this.monitor = monitor;
    this.sinceS = sinceS;
  }

  /** In order of time. */
  List<Seen> accept(Chunk chunk, Scorer scorer) {
    List<Strip> strips = new ArrayList<>();
    windows.accept(chunk.with(Map.of()), strips::add);
    windows.stopWaiting(strips::add);
    List<Seen> found = new ArrayList<>();
    for (ScoredStrip scored : scorer.score(strips)) {
      monitor.accept(
          scored,
          scorer.library(),
          finding -> {
            if (finding instanceof Alert alert) {
              sinceS = alert.sd();
            } else if (finding instanceof Status status
                && (status.state() == Status.State.DOZING
                    || status.state() == Status.State.ASLEEP)) {
              found.add(new Seen(false, sinceS, status.at()));
            } else if (finding instanceof Status status && status.state() == Status.State.AWAKE) {
              found.add(new Seen(true, status.at(), status.at()));
            }
          });
    }
    return found;
  }

  void writeTo(DataOutput out) throws IOException {
    windows.writeWithoutCabTo(out);
    out.writeByte(SessionMonitor.FORMAT);
    monitor.writeTo(out);
    out.writeDouble(sinceS);
    windows.writeMendingTo(out);
  }

  static ClosureWatch readFrom(DataInput in) throws IOException {
    SessionWindows windows = SessionWindows.readWithoutCabFrom(in);
    int format = in.readByte();
    var watch = new ClosureWatch(windows, SessionMonitor.read(in, format), in.readDouble());
    if (format >= 6) {
      windows.readMendingFrom(in);
    }
    return watch;
  }
}
