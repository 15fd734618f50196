package dozewatch.detection.eyes;

import java.util.Locale;

/** How sure the eye tracker must be before a doze starts. */
public enum Sensitivity {
  LOW,
  NORMAL,
  HIGH;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
