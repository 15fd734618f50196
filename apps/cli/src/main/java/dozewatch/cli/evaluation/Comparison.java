package dozewatch.cli.evaluation;

import dozewatch.detection.episode.Alert;
import dozewatch.detection.episode.Episode;
import dozewatch.recordings.marks.Mark;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Detections set against marks, one to one. */
public record Comparison(
    List<Match> matches, List<Mark> misses, List<Episode> falseDozes, double seconds) {
  private static final double MIN_OVERLAP = 0.5;

  /**
   * @param alertS when the episode's first alert was raised
   */
  public record Match(Mark mark, Episode episode, double alertS) {
    /** Empty if the mark has no type. */
    public Optional<Boolean> isSameType() {
      return mark.type().map(type -> type == episode.type());
    }
  }

  /** The part of a recording that counts. A doze belongs to it if its middle does. */
  public record Stretch(double fromS, double toS) {
    boolean holds(double sd, double ed) {
      double middle = (sd + ed) / 2;
      return middle >= fromS && middle <= toS;
    }
  }

  private record Pair(int mark, int episode, double overlap) {}

  /** Matching comes before the cut, so a doze on the stretch's border is not counted against. */
  public static Comparison of(
      List<Mark> marks, List<Episode> episodes, List<Alert> alerts, double endS, Stretch stretch) {
    Map<String, Double> firstAlerts = firstAlerts(alerts);
    Map<Integer, Integer> partners = pair(marks, episodes, endS);

    List<Match> matches = new ArrayList<>();
    List<Mark> misses = new ArrayList<>();
    for (int m = 0; m < marks.size(); m++) {
      Mark mark = marks.get(m);
      Integer partner = partners.get(m);
      if (!stretch.holds(mark.sd(), mark.ed().orElse(endS))) {
        continue;
      }
      if (partner == null) {
        misses.add(mark);
      } else {
        Episode episode = episodes.get(partner);
        matches.add(new Match(mark, episode, firstAlerts.getOrDefault(episode.id(), Double.NaN)));
      }
    }
    List<Episode> falseDozes = new ArrayList<>();
    for (int e = 0; e < episodes.size(); e++) {
      Episode episode = episodes.get(e);
      if (!partners.containsValue(e) && stretch.holds(episode.sd(), episode.ed())) {
        falseDozes.add(episode);
      }
    }
    return new Comparison(matches, misses, falseDozes, Math.min(endS, stretch.toS) - stretch.fromS);
  }

  /** When each episode was first warned of, by its id. */
  public static Map<String, Double> firstAlerts(List<Alert> alerts) {
    Map<String, Double> first = new HashMap<>();
    alerts.forEach(alert -> first.putIfAbsent(alert.episodeId(), alert.at()));
    return first;
  }

  public static Comparison pooled(List<Comparison> parts) {
    return new Comparison(
        parts.stream().flatMap(part -> part.matches.stream()).toList(),
        parts.stream().flatMap(part -> part.misses.stream()).toList(),
        parts.stream().flatMap(part -> part.falseDozes.stream()).toList(),
        parts.stream().mapToDouble(Comparison::seconds).sum());
  }

  /** Each mark's episode, best overlaps first. */
  private static Map<Integer, Integer> pair(List<Mark> marks, List<Episode> episodes, double endS) {
    List<Pair> pairs = new ArrayList<>();
    for (int m = 0; m < marks.size(); m++) {
      double sd = marks.get(m).sd();
      double ed = marks.get(m).ed().orElse(endS);
      for (int e = 0; e < episodes.size(); e++) {
        Episode episode = episodes.get(e);
        double shared = Math.min(ed, episode.ed()) - Math.max(sd, episode.sd());
        double overlap = shared / (Math.max(ed, episode.ed()) - Math.min(sd, episode.sd()));
        // The slack keeps an overlap of exactly one half from being lost to rounding.
        if (shared > 0 && overlap >= MIN_OVERLAP - 1e-9) {
          pairs.add(new Pair(m, e, overlap));
        }
      }
    }
    pairs.sort(Comparator.comparingDouble(Pair::overlap).reversed());
    Map<Integer, Integer> partners = new HashMap<>();
    for (Pair pair : pairs) {
      if (!partners.containsValue(pair.episode)) {
        partners.putIfAbsent(pair.mark, pair.episode);
      }
    }
    return partners;
  }
}
