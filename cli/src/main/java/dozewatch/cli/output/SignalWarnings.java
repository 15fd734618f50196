package dozewatch.cli.output;

import dozewatch.schemas.SignalQuality;
import dozewatch.schemas.StatusRecord;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Tells the user, once per session, of each fault that its status shows. */
public final class SignalWarnings {
  private final Console console;
  private final Set<List<String>> told = new HashSet<>();

  public SignalWarnings(Console console) {
    this.console = console;
  }

  public void accept(StatusRecord status) {
    if (status.getVeogInverted()) {
      once(status, "the VEOG looks inverted: blinks point down. Add or drop --invert-veog.");
    }
    if (status.getUnitSuspect()) {
      once(
          status,
          "the amplitudes are implausible for microvolts. Pass --unit, or --veog-unit if the two"
              + " channels differ.");
    }
    quality(status, "VEOG", status.getVeogQuality());
    quality(status, "EEG", status.getEegQuality());
  }

  private void quality(StatusRecord status, String channel, SignalQuality quality) {
    if (quality != SignalQuality.GOOD && isNew(status, channel + quality)) {
      console.warn(
          "%s: the %s is %s, first at %.0f s. No doze starts or clears while it is."
              .formatted(
                  name(status), channel, quality.name().toLowerCase(Locale.ROOT), status.getAt()));
    }
  }

  private void once(StatusRecord status, String warning) {
    if (isNew(status, warning)) {
      console.warn(name(status) + ": " + warning);
    }
  }

  private boolean isNew(StatusRecord status, String kind) {
    return told.add(List.of(status.getSubject(), status.getSession(), kind));
  }

  private static String name(StatusRecord status) {
    String subject = status.getSubject();
    return subject.equals(status.getSession()) ? subject : subject + "/" + status.getSession();
  }
}
