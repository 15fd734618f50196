package dozewatch.depot;

import static dozewatch.detection.BadInputException.require;

import java.nio.file.Path;
import java.util.Optional;

/** The disk that a depot's folder is on. */
public record Disk(Path folder) {
  private static final long LEAST_BYTES = 50_000_000;
  private static final long PLENTY_BYTES = 5_000_000_000L;

  public long size() {
    return folder.toFile().getTotalSpace();
  }

  private long free() {
    return folder.toFile().getUsableSpace();
  }

  void requireRoom() {
    require(free() >= LEAST_BYTES, "the disk of " + folder + " is full. Free some space.");
  }

  Optional<String> trouble() {
    long free = free();
    return free < Math.max(2 * LEAST_BYTES, Math.min(PLENTY_BYTES, size() / 10))
        ? Optional.of(
            "The depot's disk is nearly full: %d MB are left. The depot stops when it is full."
                .formatted(free / 1_000_000))
        : Optional.empty();
  }
}
