package dozewatch.detection.episode;

import dozewatch.detection.Session;

/** What detection says about a session. Times are seconds from its start. */
public sealed interface Finding permits Alert, Episode, Question, Status {
  Session session();
}
