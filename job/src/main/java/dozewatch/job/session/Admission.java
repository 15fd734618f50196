package dozewatch.job.session;

import dozewatch.detection.Chunk;
import dozewatch.detection.Session;
import dozewatch.detection.signal.SessionWindows;
import dozewatch.job.state.OpenSession;
import dozewatch.schemas.MalformedRecordException;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decides which of a subject's sessions a chunk belongs to, and bounds how many there are. */
public final class Admission {
  public static final int MAX_OPEN_SESSIONS = 16;

  static final int MAX_REMEMBERED_SESSIONS = 64;

  private Admission() {}

  /** The one among {@code sessions}, to which a new one is added. */
  public static OpenSession sessionFor(Chunk chunk, List<OpenSession> sessions)
      throws MalformedRecordException {
    OpenSession known = find(sessions, chunk.session());
    if (known == null) {
      known = continued(sessions, chunk);
    }
    return known == null ? admit(sessions, chunk.session()) : known;
  }

  /** For producers that restate the start with each chunk. An exact fit wins, then the newest. */
  private static @Nullable OpenSession continued(List<OpenSession> sessions, Chunk chunk) {
    OpenSession best = null;
    for (OpenSession open : sessions) {
      if (open.windows().isContinuedBy(chunk)
          && (best == null || isNext(chunk, open) || !isNext(chunk, best))) {
        best = open;
      }
    }
    return best;
  }

  private static boolean isNext(Chunk chunk, OpenSession open) {
    return chunk.firstSample() == open.windows().nextSample();
  }

  private static @Nullable OpenSession find(List<OpenSession> sessions, Session wanted)
      throws MalformedRecordException {
    for (OpenSession open : sessions) {
      Session own = open.windows().session();
      if (own.startMs() == wanted.startMs() && own.name().equals(wanted.name())) {
        if (own.rateHz() != wanted.rateHz()) {
          throw new MalformedRecordException(
              "the rate changed within a session, from %s to %s Hz"
                  .formatted(own.rateHz(), wanted.rateHz()));
        }
        return open;
      }
    }
    return null;
  }

  private static OpenSession admit(List<OpenSession> sessions, Session session)
      throws MalformedRecordException {
    // Counted apart, so that no number of replays can lock out the live drive.
    long rivals =
        sessions.stream()
            .map(OpenSession::windows)
            .filter(open -> !open.hasEnded() && open.session().replay() == session.replay())
            .count();
    if (rivals >= MAX_OPEN_SESSIONS) {
      throw new MalformedRecordException(
          "the subject already has " + MAX_OPEN_SESSIONS + " open sessions");
    }
    if (sessions.size() >= MAX_REMEMBERED_SESSIONS) {
      sessions.stream()
          .filter(open -> open.windows().hasEnded())
          .min(Comparator.comparingLong(OpenSession::heardMs))
          .ifPresent(sessions::remove);
    }
    var admitted = new OpenSession(new SessionWindows(session));
    sessions.add(admitted);
    return admitted;
  }
}
