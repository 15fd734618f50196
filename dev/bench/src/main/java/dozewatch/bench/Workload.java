package dozewatch.bench;

import static dozewatch.detection.BadInputException.require;

import dozewatch.detection.BadInputException;
import dozewatch.detection.Chunk;
import dozewatch.detection.Session;
import dozewatch.detection.episode.Alert;
import dozewatch.detection.episode.Episode;
import dozewatch.detection.episode.Finding;
import dozewatch.detection.episode.Status;
import dozewatch.detection.pipeline.Detector;
import dozewatch.detection.scoring.ModelLibrary;
import dozewatch.detection.scoring.Placement;
import dozewatch.detection.scoring.Scorer;
import dozewatch.kafka.Records;
import dozewatch.recordings.Folders;
import dozewatch.recordings.Recordings;
import dozewatch.recordings.channels.ReadOptions;
import dozewatch.recordings.drive.Drive;
import dozewatch.recordings.simulator.SimulatedDrive;
import dozewatch.schemas.EpisodeRecord;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** A fleet of 1000 Hz drivers. Each plays one of a few drives in a loop, from its own point. */
public record Workload(List<Loop> loops, int drivers, int seconds) {
  static final int CHUNKS_PER_SECOND = 10;
  static final String SESSION = "bench";

  private static final int RATE_HZ = 1000;
  private static final int CHUNK = RATE_HZ / CHUNKS_PER_SECOND;
  private static final int SIMULATED_DRIVES = 32;
  private static final int LOOP_S = 300;

  public record Loop(float[] veog, float[] eeg) {}

  /**
   * What {@code detect} gives.
   *
   * @param alerts when each is decided, by its id
   */
  record Expected(
      Set<EpisodeRecord> episodes, Map<String, Double> alerts, long statuses, double scoredShare) {}

  /** Of simulated drives, if none are given. */
  public static Workload of(List<Drive> drives, int drivers, int seconds) {
    List<Loop> loops =
        drives.isEmpty() ? simulated() : drives.stream().map(Workload::recorded).toList();
    return new Workload(loops, drivers, seconds);
  }

  private static List<Loop> simulated() {
    return IntStream.range(0, SIMULATED_DRIVES)
        .parallel()
        .mapToObj(seed -> SimulatedDrive.generate(seed, LOOP_S, RATE_HZ, 1))
        .map(drive -> new Loop(drive.veog(), drive.eeg()))
        .toList();
  }

  public static List<Drive> drivesIn(
      Path folder, Consumer<String> warn, Consumer<BadInputException> error) {
    List<Drive> drives = new ArrayList<>();
    for (Path file : Folders.expand(folder, warn, error)) {
      Drive drive = Recordings.drive(file, ReadOptions.NONE, warn);
      require(
          drive.session().rateHz() <= RATE_HZ && drive.durationS() >= 10,
          file + ": bench takes 10 s or more, at up to 1000 Hz.");
      drives.add(drive);
    }
    require(!drives.isEmpty(), folder + " holds no recording.");
    return drives;
  }

  /** The start of a recording, which must not be faster than 1000 Hz. */
  private static Loop recorded(Drive drive) {
    Session own = drive.session();
    Session session = session(own.subject(), own.name(), true);
    var resampled =
        new Drive(
            drive.origin(), session, drive.veog().at(RATE_HZ), drive.eeg().at(RATE_HZ), List.of());
    try (var reader = resampled.chunks(LOOP_S)) {
      Chunk head = reader.next();
      return new Loop(head.veog(), head.eeg());
    }
  }

  public Workload sized(int otherDrivers, int otherSeconds) {
    return new Workload(loops, otherDrivers, otherSeconds);
  }

  double driverSeconds() {
    return (double) drivers * seconds;
  }

  int chunks() {
    return seconds * CHUNKS_PER_SECOND;
  }

  static Session session(String subject, String name, boolean isReplay) {
    return new Session(subject, name, 0, RATE_HZ, isReplay);
  }

  static int driverOf(String subject) {
    return Integer.parseInt(subject.substring(subject.indexOf('-') + 1));
  }

  /** The index of the chunk that completes the signal up to {@code atS}. */
  static int decidingChunk(double atS, int chunks) {
    return (int) Math.min(chunks, Math.round(atS * CHUNKS_PER_SECOND)) - 1;
  }

  Chunk chunk(int driver, int index) {
    return span(driver, index, 1);
  }

  Chunk span(int driver, int index, int count) {
    Loop loop = loops.get(driver % loops.size());
    long from = driver * 7_919L + (long) index * CHUNK;
    return new Chunk(
        session("driver-" + driver, SESSION, false),
        (long) index * CHUNK,
        looped(loop.veog, from, count * CHUNK),
        looped(loop.eeg, from, count * CHUNK),
        index + count == chunks());
  }

  private static float[] looped(float[] loop, long from, int length) {
    float[] samples = new float[length];
    for (int done = 0; done < length; ) {
      int at = (int) ((from + done) % loop.length);
      int part = Math.min(length - done, loop.length - at);
      System.arraycopy(loop, at, samples, done, part);
      done += part;
    }
    return samples;
  }

  Expected expected() {
    Set<EpisodeRecord> episodes = ConcurrentHashMap.newKeySet();
    Map<String, Double> alerts = new ConcurrentHashMap<>();
    var statuses = new LongAdder();
    Consumer<Finding> findings =
        finding -> {
          if (finding instanceof Episode episode) {
            episodes.add(Records.of(episode));
          } else if (finding instanceof Alert alert) {
            alerts.put(alert.id(), alert.at());
          } else if (finding instanceof Status) {
            statuses.increment();
          }
        };
    int cores = Runtime.getRuntime().availableProcessors();
    long windows =
        IntStream.range(0, cores).parallel().mapToLong(core -> detect(core, cores, findings)).sum();
    return new Expected(episodes, alerts, statuses.sum(), windows / (3.0 * drivers * chunks()));
  }

  /** On one core's share of the drivers. Returns how many windows it scored. */
  private long detect(int core, int cores, Consumer<Finding> findings) {
    try (var scorer = new Scorer(ModelLibrary.shipped(), Placement.CPU)) {
      for (int driver = core; driver < drivers; driver += cores) {
        var detector = new Detector(chunk(driver, 0).session(), scorer, findings);
        for (int index = 0; index < chunks(); index += 100) {
          detector.accept(span(driver, index, Math.min(100, chunks() - index)));
        }
      }
      return scorer.windowsScored();
    }
  }
}
