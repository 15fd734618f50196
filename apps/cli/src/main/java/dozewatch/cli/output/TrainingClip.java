package dozewatch.cli.output;

import dozewatch.dashboard.store.Clip;
import dozewatch.dashboard.store.Doze;
import dozewatch.dashboard.store.Verdict;
import dozewatch.detection.Session;
import dozewatch.detection.episode.DozeType;
import dozewatch.detection.signal.Resampler;
import dozewatch.fleet.SessionKey;
import dozewatch.recordings.channels.Signal;
import dozewatch.recordings.drive.Drive;
import dozewatch.recordings.marks.Mark;
import dozewatch.schemas.EndReason;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/**
 * A reviewed clip as training reads it. Training takes all that is unmarked for open eyes, so
 * whatever is in doubt is cut off.
 */
public record TrainingClip(Doze doze, Clip clip) {
  private static final double CLEAR_OF_NEIGHBOUR_S = 0.3;

  /** Without a falling edge, the eyes may have opened this long before {@code ed}. */
  private static final double UNSURE_END_S = 2;

  /** An edge's window, and a little more. */
  private static final double AROUND_SD_S = 1;

  private static final double SHORTEST_S = 3;

  /** Empty if too little is left around the doze's start. */
  public static Optional<TrainingClip> of(Doze doze, Clip whole, List<Doze> nearby) {
    double fromS = whole.fromS();
    double toS =
        doze.verdict() == Verdict.REAL && !opensClearly(doze)
            ? doze.ed() - UNSURE_END_S
            : whole.toS();
    for (Doze other : nearby) {
      if (other.verdict() != Verdict.FALSE && other.sd() < doze.sd()) {
        fromS = Math.max(fromS, other.ed() + CLEAR_OF_NEIGHBOUR_S);
      } else if (other.verdict() != Verdict.FALSE && other.sd() > doze.sd()) {
        toS = Math.min(toS, other.sd() - CLEAR_OF_NEIGHBOUR_S);
      }
    }
    int from = whole.indexOf(doze.sd());
    int to = from;
    while (from > whole.indexOf(fromS) && whole.has(from - 1)) {
      from--;
    }
    while (to < whole.indexOf(toS) && whole.has(to)) {
      to++;
    }
    boolean isEnough =
        from < whole.indexOf(doze.sd())
            && to >= whole.indexOf(doze.sd() + AROUND_SD_S)
            && to - from >= SHORTEST_S * Resampler.RATE_HZ;
    return isEnough ? Optional.of(new TrainingClip(doze, whole.slice(from, to))) : Optional.empty();
  }

  private static boolean opensClearly(Doze doze) {
    return doze.endReason() == EndReason.EYES_OPENED;
  }

  /**
   * Training takes a name up to its first "_" for the person. The hash tells apart names that
   * differ in other characters.
   */
  public String fileName() {
    String letters = doze.subject().toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "");
    return "%s-%08x_%016x.mat"
        .formatted(
            letters.isEmpty() ? "driver" : letters.substring(0, Math.min(40, letters.length())),
            (int) SessionKey.hash(doze.subject()),
            doze.dozeId());
  }

  public Drive drive() {
    var session =
        new Session(doze.subject(), doze.session(), doze.startMs(), Resampler.RATE_HZ, true);
    return new Drive(
        fileName(),
        session,
        Signal.of("VEOG", Resampler.RATE_HZ, clip.veog()),
        Signal.of("O2", Resampler.RATE_HZ, clip.eeg()),
        List.of());
  }

  public List<Mark> marks() {
    if (doze.verdict() != Verdict.REAL) {
      return List.of();
    }
    boolean hasAlpha = doze.ea() > doze.sa() && doze.sa() < clip.toS();
    boolean hasEnd = opensClearly(doze) && doze.ed() <= clip.toS();
    return List.of(
        new Mark(
                doze.sd(),
                when(hasAlpha, doze.sa()),
                when(hasAlpha, Math.min(doze.ea(), clip.toS())),
                when(hasEnd, doze.ed()),
                Stream.of(DozeType.DOZE1, DozeType.DOZE2)
                    .filter(type -> type.label().equals(doze.type().name()))
                    .findFirst())
            .earlierBy(clip.fromS()));
  }

  private static OptionalDouble when(boolean known, double seconds) {
    return known ? OptionalDouble.of(seconds) : OptionalDouble.empty();
  }
}
