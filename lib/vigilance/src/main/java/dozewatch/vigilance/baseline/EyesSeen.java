package dozewatch.vigilance.baseline;

import dozewatch.detection.Session;
import dozewatch.detection.episode.Alert;
import dozewatch.detection.episode.Finding;
import dozewatch.detection.episode.Status;
import dozewatch.detection.signal.Resampler;
import dozewatch.detection.signal.Strip;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Optional;

/**
 * What a baseline needs of the detector's findings. At {@code atS} the eyes are known to be open,
 * or else to have been shut since {@code sinceS}.
 */
public record EyesSeen(Session session, boolean isOpen, double sinceS, double atS) {
  public static Optional<EyesSeen> in(Finding finding) {
    if (finding instanceof Status status && status.state() == Status.State.AWAKE) {
      return Optional.of(new EyesSeen(status.session(), true, status.at(), status.at()));
    } else if (finding instanceof Alert alert && alert.kind() == Alert.Kind.EYES_CLOSED) {
      // Windows and statuses are dated by their hop, without the look-ahead.
      double hopS = Strip.seconds(Strip.hopsIn(alert.at() - Resampler.LOOK_AHEAD_S));
      return Optional.of(new EyesSeen(alert.session(), false, alert.sd(), hopS));
    }
    return Optional.empty();
  }

  public void writeTo(DataOutput out) throws IOException {
    session.writeTo(out);
    out.writeBoolean(isOpen);
    out.writeDouble(sinceS);
    out.writeDouble(atS);
  }

  public static EyesSeen readFrom(DataInput in) throws IOException {
    return new EyesSeen(Session.readFrom(in), in.readBoolean(), in.readDouble(), in.readDouble());
  }
}
