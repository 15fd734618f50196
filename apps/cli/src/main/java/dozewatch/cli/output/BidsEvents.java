package dozewatch.cli.output;

import dozewatch.recordings.marks.DozeLabels;
import dozewatch.schemas.DozeType;
import dozewatch.schemas.EpisodeRecord;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;

/** Prints episodes as a BIDS events.tsv, which --marks reads back. */
public final class BidsEvents {
  private BidsEvents() {}

  /** As an event or annotation names it, and as marks are read again. */
  public static String label(EpisodeRecord episode) {
    return hasAlpha(episode) ? episode.getType().name() : DozeLabels.UNTYPED;
  }

  private static boolean hasAlpha(EpisodeRecord episode) {
    return episode.getType() != DozeType.UNKNOWN;
  }

  static void print(List<EpisodeRecord> episodes, PrintWriter out) {
    out.println("onset\tduration\ttrial_type\tsa\tea\tend_reason\tconfidence");
    for (EpisodeRecord episode : episodes) {
      out.printf(
          "%.3f\t%.3f\t%s\t%s\t%s\t%s\t%.2f%n",
          episode.getSd(),
          episode.getEd() - episode.getSd(),
          label(episode),
          hasAlpha(episode) ? "%.3f".formatted(episode.getSa()) : "n/a",
          hasAlpha(episode) ? "%.3f".formatted(episode.getEa()) : "n/a",
          episode.getEndReason().name().toLowerCase(Locale.ROOT),
          episode.getConfidence());
    }
    out.flush();
  }
}
