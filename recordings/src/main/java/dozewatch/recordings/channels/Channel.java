package dozewatch.recordings.channels;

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
    int number, String name, OptionalDouble rateHz, long samples, String unit, double gain) {

  public String label() {
    return name.isEmpty() ? "channel " + number : name;
  }
}
