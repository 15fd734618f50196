package dozewatch.job.operator;

import dozewatch.detection.Chunk;
import dozewatch.detection.episode.Finding;
import dozewatch.detection.pipeline.Detector;
import dozewatch.detection.scoring.ModelLibrary;
import dozewatch.detection.scoring.Placement;
import dozewatch.detection.scoring.Scorer;
import dozewatch.kafka.ChunkDecoder;
import dozewatch.kafka.Records;
import dozewatch.recordings.drive.Drive;
import dozewatch.recordings.simulator.SimulatedDrive;
import dozewatch.schemas.WireCodec;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Scores simulated drives while a job starts, so that the detector is compiled by the time that it
 * gets live samples. Nothing waits for it: the first real windows end it.
 */
public final class WarmUp implements AutoCloseable {
  private static final double[] RATES_HZ = {1000, 250};
  private static final int DRIVES = 60;
  private static final int DRIVE_S = 60;

  private static final AtomicBoolean BEGUN = new AtomicBoolean();
  private static volatile boolean hasRealWork;

  private final Thread thread;

  /** Once in a process, and not where only the quick compiler runs, which needs no head start. */
  public WarmUp(ModelLibrary models) {
    thread = new Thread(() -> play(models, WarmUp::isWanted, finding -> {}), "dozewatch-warm-up");
    if (!System.getProperty("java.vm.info", "").contains("emulated-client")
        && BEGUN.compareAndSet(false, true)) {
      thread.setDaemon(true);
      thread.start();
    }
  }

  static void onRealWork() {
    if (!hasRealWork) {
      hasRealWork = true;
    }
  }

  private static boolean isWanted() {
    return !hasRealWork && !Thread.currentThread().isInterrupted();
  }

  static void play(ModelLibrary models, BooleanSupplier isWanted, Consumer<Finding> findings) {
    try (var scorer = new Scorer(models, Placement.CPU)) {
      for (int seed = 0; seed < DRIVES && isWanted.getAsBoolean(); seed++) {
        Drive drive =
            SimulatedDrive.generate(seed, DRIVE_S, RATES_HZ[seed % RATES_HZ.length], 2)
                .as("warm-up", 0);
        var detector = new Detector(drive.session(), scorer, findings);
        drive.forEachChunk(0.1, chunk -> detector.accept(asReceived(chunk)));
      }
    }
  }

  /** Waits for the drive in hand, since ONNX Runtime must not be at work when the process ends. */
  @Override
  public void close() {
    thread.interrupt();
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private static Chunk asReceived(Chunk chunk) {
    return ChunkDecoder.decodeIfValid(WireCodec.SAMPLES.encode(Records.of(chunk))).orElseThrow();
  }
}
