package dozewatch.bench;

import dozewatch.dashboard.store.Clips;
import dozewatch.dashboard.store.ResultWriter;
import dozewatch.dashboard.store.Store;
import dozewatch.dashboard.store.TimedResult;
import dozewatch.schemas.DozeType;
import dozewatch.schemas.DriverState;
import dozewatch.schemas.EndReason;
import dozewatch.schemas.EpisodeRecord;
import dozewatch.schemas.MalformedRecordException;
import dozewatch.schemas.SignalQuality;
import dozewatch.schemas.StatusRecord;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.UUID;

/** Fills a store with a month of made-up shifts: eight hours a day for each driver. */
final class SimulatedHistory {
  private static final int DAYS = 30;
  private static final int SHIFT_S = 8 * 3600;
  private static final int SLOT_S = 1800;
  private static final int BATCH = 50_000;

  private SimulatedHistory() {}

  static void fill(Store store, int drivers, int episodes) throws MalformedRecordException {
    var writer = new ResultWriter(store);
    var random = new SplittableRandom(1);
    long nowMs = System.currentTimeMillis();
    long shifts = (long) DAYS * drivers;
    List<TimedResult> batch = new ArrayList<>();
    for (long shift = 0; shift < shifts; shift++) {
      String subject = "driver-" + shift % drivers;
      Instant start =
          Instant.ofEpochMilli(nowMs)
              .minus(Duration.ofDays(DAYS - shift / drivers))
              .plusSeconds(random.nextInt(16 * 3600));
      String session = "day-" + shift / drivers;
      // Two statuses a slot give the tables the size that one a second would.
      for (int at = 0; at <= SHIFT_S; at += SLOT_S) {
        DriverState next = at == SHIFT_S ? DriverState.ENDED : DriverState.AWAKE;
        batch.add(TimedResult.of(status(subject, session, start, at, DriverState.AWAKE), nowMs));
        batch.add(TimedResult.of(status(subject, session, start, at + 1, next), nowMs));
      }
      for (long i = shift * episodes / shifts; i < (shift + 1) * episodes / shifts; i++) {
        double sd = random.nextInt(SHIFT_S - 10);
        batch.add(TimedResult.of(episode(i, subject, session, start, sd), nowMs));
      }
      if (batch.size() >= BATCH || shift == shifts - 1) {
        writer.add(batch, List.of());
        batch.clear();
      }
    }
    // They have no samples to cut a clip from.
    new Clips(store).deleteBefore(nowMs + 1);
  }

  private static EpisodeRecord episode(
      long number, String subject, String session, Instant start, double sd) {
    return new EpisodeRecord(
        new UUID(0, number).toString(),
        subject,
        session,
        start,
        DozeType.Doze1,
        sd,
        sd + 0.5,
        sd + 2,
        sd + 2,
        start,
        start,
        start,
        start,
        0.9,
        "made-up",
        EndReason.EYES_OPENED,
        false);
  }

  private static StatusRecord status(
      String subject, String session, Instant start, double at, DriverState state) {
    return new StatusRecord(
        subject,
        session,
        start,
        at,
        start,
        state,
        SignalQuality.GOOD,
        SignalQuality.GOOD,
        false,
        false,
        0.0,
        0,
        false);
  }
}
