package dozewatch.job.state;

import dozewatch.detection.Chunk;
import dozewatch.detection.Stored;
import dozewatch.detection.signal.SessionWindows;
import java.util.ArrayList;
import java.util.List;

/** Notices that a producer's count of samples has started again, as after a restart or a wrap. */
public final class Recount {
  private final SeenSamples seen;

  /** What has come since a chunk differed from the samples seen, with nothing new between. */
  private final List<Chunk> held = new ArrayList<>(0);

  Recount(double rateHz) {
    seen = new SeenSamples(rateHz);
  }

  void onNew(Chunk chunk) {
    if (chunk.length() > 0) {
      seen.add(chunk);
      held.clear();
    }
  }

  /** Takes a chunk whose place in the session was filled before. */
  void onOld(Chunk chunk) {
    SeenSamples.Match match = seen.compare(chunk);
    if (match == SeenSamples.Match.SAME) {
      held.clear();
    } else if ((match == SeenSamples.Match.DIFFERENT || !held.isEmpty())
        && (chunk.length() > 0 || chunk.last())
        && held.stream().noneMatch(other -> other.firstSample() == chunk.firstSample())) {
      held.add(chunk);
    }
  }

  public boolean contradicts(Chunk chunk) {
    return seen.compare(chunk) == SeenSamples.Match.DIFFERENT;
  }

  /** One chunk with a wrong index must not end a session. */
  public boolean isCertain() {
    return !held.isEmpty()
        && (held.get(held.size() - 1).last()
            || (held.size() > 1 && seconds(held) > SessionWindows.REORDER_WAIT_S));
  }

  public static double seconds(List<Chunk> chunks) {
    return chunks.stream().mapToDouble(chunk -> chunk.length() / chunk.session().rateHz()).sum();
  }

  /** The first chunks of the new count, which are then forgotten here. */
  public List<Chunk> release() {
    List<Chunk> released = List.copyOf(held);
    held.clear();
    return released;
  }

  void store(Stored stored) {
    seen.store(stored);
    stored.all(held, Chunk::writeTo, Chunk::readFrom);
  }
}
