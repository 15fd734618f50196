package dozewatch.recordings;

import static dozewatch.detection.BadInputException.require;

import dozewatch.recordings.drive.Drive;
import dozewatch.recordings.marks.Mark;
import java.util.List;

/**
 * A stretch of a drive with its marks, in which time starts again from zero.
 *
 * @param fromS where it starts in the whole drive
 */
public record Excerpt(Drive drive, List<Mark> marks, double fromS) {
  /**
   * Narrowed to leave out a doze that an end would cut, since its rest would pass for open eyes.
   */
  public static Excerpt of(Drive whole, List<Mark> marks, double wantedFromS, double wantedToS) {
    double fromS = wantedFromS;
    double toS = wantedToS;
    for (Mark mark : marks) {
      double ed = mark.ed().orElse(whole.durationS());
      if (mark.sd() < fromS && ed > fromS) {
        fromS = ed;
      } else if (mark.sd() < toS && ed > toS && toS < whole.durationS()) {
        toS = mark.sd();
      }
    }
    double rateHz = whole.session().rateHz();
    long first = Math.round(fromS * rateHz);
    long count = Math.min(whole.storedSamples(), Math.round(toS * rateHz)) - first;
    require(count > 0, "--from and --to hold only parts of dozes. Widen them.");
    return new Excerpt(
        new Drive(
            whole.origin(),
            whole.session(),
            whole.veog().slice(first, count),
            whole.eeg().slice(first, count),
            whole.gaps()),
        within(marks, fromS, toS),
        fromS);
  }

  private static List<Mark> within(List<Mark> marks, double fromS, double toS) {
    return marks.stream()
        .filter(mark -> mark.sd() >= fromS && mark.sd() < toS)
        .map(mark -> mark.earlierBy(fromS))
        .toList();
  }
}
