package dozewatch.cli.output;

import dozewatch.detection.episode.DozeType;
import dozewatch.recordings.marks.DozeLabels;
import dozewatch.schemas.EpisodeRecord;
import java.util.List;
import java.util.Locale;

/** Prints episodes as a BIDS events.tsv, which --marks reads back. */
public final class BidsEvents {
  private BidsEvents() {}

  /** As an event or annotation names it, and as marks are read again. */
  public static String label(EpisodeRecord episode) {
    String type = episode.getType().name();
    return type.equals(DozeType.UNKNOWN.name()) ? DozeLabels.UNTYPED : type;
  }

  static void print(List<EpisodeRecord> episodes, Console console) {
    console.out().println("onset\tduration\ttrial_type\tsa\tea\tend_reason\tconfidence");
    for (EpisodeRecord episode : episodes) {
      boolean hasAlpha = !episode.getType().name().equals(DozeType.UNKNOWN.name());
      console
          .out()
          .println(
              String.join(
                  "\t",
                  "%.3f".formatted(episode.getSd()),
                  "%.3f".formatted(episode.getEd() - episode.getSd()),
                  label(episode),
                  hasAlpha ? "%.3f".formatted(episode.getSa()) : "n/a",
                  hasAlpha ? "%.3f".formatted(episode.getEa()) : "n/a",
                  episode.getEndReason().name().toLowerCase(Locale.ROOT),
                  "%.2f".formatted(episode.getConfidence())));
    }
    console.out().flush();
  }
}
