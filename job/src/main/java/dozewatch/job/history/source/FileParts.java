package dozewatch.job.history.source;

import dozewatch.detection.Session;
import dozewatch.recordings.channels.ReadOptions;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;

/**
 * Recordings, each of which is a part and a session. Keyed by subject, two files would often meet
 * in one subtask while another stood idle. So each has a key that leads to its own reader's.
 */
public final class FileParts implements Parts {
  private static final long serialVersionUID = 1L;

  /**
   * @param location an absolute path, or the address of a file on one of Flink's file systems
   * @param label as the user would name it
   * @param error why it cannot be read at all; empty for none
   */
  public record Entry(
      String location,
      String label,
      String subject,
      String session,
      long bytes,
      List<String> warnings,
      String error)
      implements Serializable {}

  /** Travels to the task managers, which {@link ReadOptions} cannot. */
  public interface ReadFlags extends Serializable {
    ReadOptions options();
  }

  private final PackedList<Entry> files;
  private final ReadFlags flags;
  private final int[] lanes;
  private final double bytes;

  /**
   * Ascending: the hash of a session's names in the upper half, and its key's salt in the lower.
   * Two that share a hash share a salt, which costs only a little balance.
   */
  private final long[] salts;

  public FileParts(List<Entry> found, ReadFlags flags, int parallelism, int maxParallelism) {
    // The largest first, so that the lanes end together.
    List<Entry> sorted =
        found.stream().sorted(Comparator.comparingLong(file -> -file.bytes)).toList();
    files = new PackedList<>(sorted);
    this.flags = flags;
    bytes = sorted.stream().mapToDouble(FileParts::weight).sum();
    lanes = new int[sorted.size()];
    salts = new long[sorted.size()];
    double[] loads = new double[parallelism];
    for (int part = 0; part < lanes.length; part++) {
      Entry file = sorted.get(part);
      int lane =
          IntStream.range(0, parallelism)
              .boxed()
              .min(Comparator.comparingDouble(it -> loads[it]))
              .orElseThrow();
      loads[lane] += weight(file);
      lanes[part] = lane;
      String names = names(file.subject, file.session);
      int salt = 1;
      while (KeyGroupRangeAssignment.assignKeyToParallelOperator(
              names + salt, maxParallelism, parallelism)
          != lane) {
        salt++;
      }
      salts[part] = (long) names.hashCode() << Integer.SIZE | salt;
    }
    Arrays.sort(salts);
  }

  private static String names(String subject, String session) {
    return subject.length() + ":" + subject + session + "/";
  }

  private static double weight(Entry file) {
    return file.bytes + 1.0;
  }

  @Override
  public int count() {
    return lanes.length;
  }

  @Override
  public int laneOf(int part) {
    return lanes[part];
  }

  @Override
  public String keyOf(Session session) {
    return keyOf(session.subject(), session.name());
  }

  private String keyOf(String subject, String session) {
    String names = names(subject, session);
    // No salt is 0, so this finds the place before the first with that hash.
    return names
        + (int) salts[-Arrays.binarySearch(salts, (long) names.hashCode() << Integer.SIZE) - 1];
  }

  @Override
  public boolean areSessions() {
    return true;
  }

  @Override
  public Range range() {
    return Range.ALL;
  }

  @Override
  public Cursor open(int part, long position) {
    Entry file = files.get(part);
    var cursor =
        new FileCursor(
            file, keyOf(file.subject, file.session), flags.options(), weight(file) / bytes);
    for (long step = 0; step < position; step++) {
      var unused = cursor.next();
    }
    return cursor;
  }
}
