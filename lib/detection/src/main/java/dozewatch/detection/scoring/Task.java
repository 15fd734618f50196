package dozewatch.detection.scoring;

import dozewatch.detection.signal.Strip;
import java.util.Locale;

/** What the three models look for. */
public enum Task {
  /** The window lies in an alpha epoch. */
  ALPHA(5),
  /** The eyes started closing 1 s before the window's end. */
  RISING(10),
  /** The eyes finished opening 0.5 s before the window's end. */
  FALLING(5);

  private final int lagHops;

  Task(int lagHops) {
    this.lagHops = lagHops;
  }

  /** How long before a window's end lies the moment that its score speaks of. */
  public int lagHops() {
    return lagHops;
  }

  Strip.ChannelWindows channel(Strip strip) {
    return this == ALPHA ? strip.eeg() : strip.veog();
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
