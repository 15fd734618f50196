package dozewatch.cli.output;

import dozewatch.schemas.AlertRecord;
import dozewatch.schemas.EndReason;
import java.util.Locale;

/** An alert in words. */
public final class AlertLine {
  private AlertLine() {}

  public static String of(AlertRecord alert) {
    String what =
        switch (alert.getKind()) {
          case EYES_CLOSED -> "ALERT  eyes closed since %.1f s".formatted(alert.getSd());
          case SLEEP_ONSET -> "ALERT  sleep onset: now a Doze2";
          case CLOSED_3S -> "ALERT  closed for 3 s";
          case CLOSED_6S -> "ALERT  closed for 6 s";
          case SIGNAL_LOST -> "ALERT  signal lost with the eyes shut";
          case CLEARED -> "clear  " + words(alert.getEndReason());
          case UNKNOWN -> "ALERT  of a kind that needs a newer dozewatch";
        };
    return "%7.1f s  %s  %s".formatted(alert.getAt(), alert.getSubject(), what);
  }

  private static String words(EndReason reason) {
    return String.valueOf(reason).toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
