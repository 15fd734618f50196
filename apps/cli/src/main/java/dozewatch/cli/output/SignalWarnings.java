package dozewatch.cli.output;

import dozewatch.kafka.SignalFaults;
import dozewatch.schemas.StatusRecord;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Tells the user, once per session, of each fault that its status shows. */
public final class SignalWarnings {
  private final Console console;
  private final Set<List<String>> told = new HashSet<>();

  public SignalWarnings(Console console) {
    this.console = console;
  }

  public void accept(StatusRecord status) {
    SignalFaults.of(status)
        .forEach(
            (kind, warning) -> {
              if (told.add(List.of(status.getSubject(), status.getSession(), kind))) {
                console.warn(name(status) + ": " + warning);
              }
            });
  }

  private static String name(StatusRecord status) {
    String subject = status.getSubject();
    return subject.equals(status.getSession()) ? subject : subject + "/" + status.getSession();
  }
}
