package dozewatch.detection.episode;

public enum EndReason {
  EYES_OPENED,
  /** No clear falling edge, but blinks or the EEG show that the eyes had opened. */
  OPENING_INFERRED,
  SIGNAL_LOST,
  SESSION_ENDED
}
