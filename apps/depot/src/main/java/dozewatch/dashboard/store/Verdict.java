package dozewatch.dashboard.store;

/** What a reviewer made of a clip. Stored by name. */
public enum Verdict {
  REAL,
  FALSE,
  UNSURE
}
