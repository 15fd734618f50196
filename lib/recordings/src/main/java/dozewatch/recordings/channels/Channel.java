package dozewatch.recordings.channels;

import java.util.Optional;
import java.util.OptionalDouble;

/**
 * What a file says about one signal.
 *
 * @param name empty when the file gives none
 * @param unit as the file spells it; empty when it gives none
 * @param gain units per value of its cursor
 * @param number what {@code --veog} and {@code --eeg} call it: its place, or its column in a table
 */
public record Channel(
    int number,
    String name,
    OptionalDouble rateHz,
    long samples,
    String unit,
    double gain,
    Notes notes) {

  /**
   * What is stated beside the name and the unit.
   *
   * @param scale a factor of the unit, which the user's unit replaces with it
   * @param standsFor the label that says what it measures, where its name does not
   * @param objection why only the user may choose it, as in "is marked bad"
   */
  public record Notes(double scale, Optional<String> standsFor, Optional<String> objection) {
    public static final Notes NONE = new Notes(1, Optional.empty(), Optional.empty());
  }

  public Channel(
      int number, String name, OptionalDouble rateHz, long samples, String unit, double gain) {
    this(number, name, rateHz, samples, unit, gain, Notes.NONE);
  }

  public String label() {
    return name.isEmpty() ? "channel " + number : name;
  }
}
