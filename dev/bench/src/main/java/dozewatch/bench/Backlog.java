package dozewatch.bench;

import dozewatch.kafka.SamplePublisher;
import java.util.concurrent.TimeUnit;

/** Cabs that come back into coverage together, and send their spools beside live drivers. */
public final class Backlog {
  /**
   * As in dozewatch-cab's uplink: a burst of 1 s chunks at a time, at this many times real time.
   */
  private static final int CATCH_UP_SPEED = 20;

  private static final int BURST_S = 5;
  private static final String SESSION = "backlog";

  private Backlog() {}

  /**
   * @param live must outlast the catching up
   */
  public static void measure(Workload live, Workload spools, Figures figures) throws Exception {
    try (var rig = new Rig()) {
      rig.startProduction();
      rig.playBeside(
          "backlog", live, figures, () -> figures.put("backlog_caught_up_s", catchUp(spools, rig)));
    }
  }

  /** Until the job has ended the last session. All send at once, which is the worst for others. */
  private static double catchUp(Workload spools, Rig rig) throws Exception {
    long startNs = System.nanoTime();
    try (var publisher = new SamplePublisher(rig.kafka)) {
      for (int fromS = 0; fromS < spools.seconds(); fromS += BURST_S) {
        long dueNs = startNs + TimeUnit.SECONDS.toNanos(fromS) / CATCH_UP_SPEED;
        TimeUnit.NANOSECONDS.sleep(dueNs - System.nanoTime());
        for (int cab = 0; cab < spools.drivers(); cab++) {
          var session = Workload.session("cab-" + cab, SESSION, false);
          for (int atS = fromS; atS < Math.min(fromS + BURST_S, spools.seconds()); atS++) {
            int second = Workload.CHUNKS_PER_SECOND;
            publisher.publish(spools.span(cab, atS * second, second).in(session));
          }
        }
      }
    }
    rig.awaitEnded(SESSION, spools.drivers());
    return Rig.secondsSince(startNs);
  }
}
