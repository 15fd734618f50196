package dozewatch.detection.episode;

public enum DozeType {
  /** Relaxed wakefulness: the alpha ends because the eyes open. */
  DOZE1("Doze1"),
  /** Sleep onset: the alpha fades while the eyes stay shut. */
  DOZE2("Doze2"),
  /** The eyes were shut, but no alpha came. */
  UNKNOWN("UNKNOWN");

  private final String label;

  DozeType(String label) {
    this.label = label;
  }

  public String label() {
    return label;
  }
}
