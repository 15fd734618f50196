package dozewatch.cli.comparison;

import static dozewatch.detection.BadInputException.require;

import dozewatch.fleet.SessionKey;
import dozewatch.job.history.tables.EpisodeRow;
import dozewatch.job.history.tables.ResultFolder;
import dozewatch.job.history.tables.SessionRow;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/** The sessions of a folder that {@code rescore} wrote, each with its dozes. */
public record Run(String label, Map<SessionKey, Scored> sessions) {
  /**
   * @param warnedAt its first alert, in session seconds; NaN if the table has none
   */
  public record Doze(EpisodeRow episode, double warnedAt) {}

  public record Scored(SessionRow row, List<Doze> dozes) {}

  /** Leaves out a session with an error or with no row, since its dozes may not all be there. */
  public static Run read(String place, Consumer<String> warnings) {
    var folder = new ResultFolder(place);
    Map<SessionKey, Scored> sessions = new HashMap<>();
    Set<List<String>> failed = new HashSet<>();
    folder.read(
        ResultFolder.SESSIONS,
        row -> {
          if (row.error() == null && row.sessionStart() != null) {
            sessions.put(
                SessionKey.of(row.subject(), row.session(), row.sessionStart()),
                new Scored(row, new ArrayList<>()));
          } else {
            failed.add(List.of(row.subject(), row.session()));
            warnings.accept(
                "%s could not read %s, so that is not compared.".formatted(place, row.input()));
          }
        });
    Map<List<Object>, Double> firstAlerts = new HashMap<>();
    folder.read(
        ResultFolder.ALERTS,
        row ->
            firstAlerts.merge(List.of(row.episodeId(), row.sessionStart()), row.at(), Math::min));
    var orphans = new AtomicLong();
    folder.read(
        ResultFolder.EPISODES,
        row -> {
          Scored own =
              sessions.get(SessionKey.of(row.subject(), row.session(), row.sessionStart()));
          if (own != null) {
            own.dozes.add(
                new Doze(
                    row,
                    firstAlerts.getOrDefault(List.of(row.id(), row.sessionStart()), Double.NaN)));
          } else if (!failed.contains(List.of(row.subject(), row.session()))) {
            orphans.incrementAndGet();
          }
        });
    require(
        orphans.get() == 0,
        place + " is of a run that has not finished: it has dozes of sessions with no row.");
    return new Run(place, sessions);
  }
}
