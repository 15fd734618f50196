package dozewatch.fleet;

import com.fasterxml.jackson.annotation.JsonIgnore;

/**
 * A dispatcher has dealt with a doze's alarm. Later acknowledgements of the doze add to the first.
 *
 * @param dozeId or a session's own id, which closes that drive; or that of a driver's pause in
 *     {@link Lapses}
 * @param name the first dispatcher's
 * @param lastMs when it was last acknowledged
 * @param coversS the session second of the last turn for the worse that a dispatcher saw
 */
public record Acknowledgement(
    @JsonIgnore long dozeId,
    String subject,
    long atMs,
    String note,
    String name,
    long lastMs,
    double coversS) {

  private static final String BETWEEN_NOTES = " | ";

  /** Adds nothing if {@code later} only repeats one, as a second key press or a retry does. */
  public Acknowledgement then(Acknowledgement later) {
    if (isRepeatedBy(later)) {
      return this;
    }
    String first = later.name.equals(name) ? later.note : later.signedNote();
    return new Acknowledgement(
        dozeId,
        subject,
        atMs,
        later.note.isEmpty()
            ? note
            : note.isEmpty() ? first : note + BETWEEN_NOTES + later.signedNote(),
        name,
        Math.max(lastMs, later.lastMs),
        Math.max(coversS, later.coversS));
  }

  /** Once the alarm has sounded again, the same words are news. */
  private boolean isRepeatedBy(Acknowledgement later) {
    if (later.note.isEmpty()) {
      return later.lastMs <= lastMs;
    }
    String notes = BETWEEN_NOTES + note + BETWEEN_NOTES;
    boolean isNoted =
        notes.contains(BETWEEN_NOTES + later.signedNote() + BETWEEN_NOTES)
            || (later.name.equals(name)
                && notes.startsWith(BETWEEN_NOTES + later.note + BETWEEN_NOTES));
    return isNoted && later.coversS <= coversS && later.lastMs - lastMs <= Silences.PAUSE_MS;
  }

  /** Without a name before it, a note would read as that of whoever came before. */
  private String signedNote() {
    return (name.isEmpty() ? "(no name)" : name) + ": " + note;
  }
}
