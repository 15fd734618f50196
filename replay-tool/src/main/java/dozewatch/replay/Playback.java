package dozewatch.replay;

import dozewatch.detection.BadInputException;
import dozewatch.detection.Chunk;
import dozewatch.recordings.drive.ChunkReader;
import dozewatch.recordings.drive.Drive;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Plays drives as their recorders would have sent them.
 *
 * @param speed 1 for real time; {@link #FLAT_OUT} plays one drive after another, without waiting
 */
public record Playback(double speed, double chunkS) {
  public static final double FLAT_OUT = Double.POSITIVE_INFINITY;

  private record Playing(ChunkReader reader, Chunk next) {
    double dueS() {
      return next.endSample() / next.session().rateHz();
    }
  }

  /** A drive that cannot be read further is reported and ended; the others go on. */
  public void play(List<Drive> drives, Consumer<Chunk> out, Consumer<BadInputException> failures)
      throws InterruptedException {
    if (Double.isInfinite(speed)) {
      for (Drive drive : drives) {
        playTogether(List.of(drive), out, failures);
      }
    } else {
      playTogether(drives, out, failures);
    }
  }

  private void playTogether(
      List<Drive> drives, Consumer<Chunk> out, Consumer<BadInputException> failures)
      throws InterruptedException {
    var queue = new PriorityQueue<>(Comparator.comparingDouble(Playing::dueS));
    try {
      for (Drive drive : drives) {
        queue.add(advance(drive.chunks(chunkS), failures));
      }
      long startNs = System.nanoTime();
      while (!queue.isEmpty()) {
        Playing playing = queue.element();
        long dueNs = startNs + (long) (playing.dueS() / speed * 1e9);
        TimeUnit.NANOSECONDS.sleep(dueNs - System.nanoTime());
        out.accept(playing.next());
        queue.remove();
        if (playing.reader().hasNext()) {
          queue.add(advance(playing.reader(), failures));
        } else {
          playing.reader().close();
        }
      }
    } finally {
      queue.forEach(playing -> playing.reader().close());
    }
  }

  private static Playing advance(ChunkReader reader, Consumer<BadInputException> failures) {
    try {
      return new Playing(reader, reader.next());
    } catch (BadInputException e) {
      failures.accept(e);
      return new Playing(reader, reader.cutShort());
    }
  }
}
