package dozewatch.bench;

import dozewatch.replay.FleetPublisher;
import dozewatch.replay.Playback;

/** A flat-out replay, first alone and then beside live drivers. */
public final class ReplayBeside {
  private static final int REPLAYED_DRIVERS = 20;

  private ReplayBeside() {}

  /**
   * @param live must outlast the replay
   */
  public static void measure(Workload live, int replaySeconds, Figures figures) throws Exception {
    Workload history = live.sized(1, replaySeconds);
    try (var rig = new Rig()) {
      rig.startProduction();
      figures.put("replay_alone", replay(history, rig));
    }
    try (var rig = new Rig()) {
      rig.startProduction();
      rig.playBeside(
          "replay", live, figures, () -> figures.put("replay_beside_live", replay(history, rig)));
    }
  }

  /** As {@code replay --speed max}, until the job has ended the last session. */
  private static double replay(Workload history, Rig rig) throws Exception {
    var session = Workload.session("old", "history", true);
    long startNs = System.nanoTime();
    try (var publisher =
        new FleetPublisher(
            rig.kafka,
            REPLAYED_DRIVERS,
            Playback.FLAT_OUT,
            notice -> {
              throw new IllegalStateException(notice);
            })) {
      for (int index = 0; index < history.chunks(); index += Workload.CHUNKS_PER_SECOND) {
        publisher.publish(history.span(0, index, Workload.CHUNKS_PER_SECOND).in(session));
      }
    }
    rig.awaitEnded(session.name(), REPLAYED_DRIVERS);
    return history.driverSeconds() * REPLAYED_DRIVERS / Rig.secondsSince(startNs);
  }
}
