package dozewatch.recordings.mat;

import static dozewatch.detection.BadInputException.require;

/** Bounds the memory that listing a file's variables can take, however well they compress. */
final class Budget {
  static final int PER_VALUE = 200;

  private long left = 100L << 20;

  void spend(long bytes) {
    left -= bytes;
    require(
        left >= 0, "it holds too much besides signals. Save the recording in a file of its own.");
  }
}
