package dozewatch.recordings.drive;

import dozewatch.detection.Chunk;
import dozewatch.recordings.channels.FileErrors;
import dozewatch.recordings.channels.Recording.Gap;
import dozewatch.recordings.channels.SampleCursor;
import dozewatch.recordings.channels.Signal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Cuts a drive into chunks. None spans a gap. */
public final class ChunkReader implements AutoCloseable {
  private final Drive drive;
  private final SampleCursor veog;
  private final SampleCursor eeg;
  private final Map<String, SampleCursor> others = new LinkedHashMap<>();
  private final double[] buffer;
  private long stored;
  private long nextSample;
  private int nextGap;

  public ChunkReader(Drive drive, int samples) {
    this.drive = drive;
    buffer = new double[samples];
    veog = open(drive.veog());
    eeg = open(drive.eeg());
    drive.others().forEach((name, signal) -> others.put(name, open(signal)));
  }

  private SampleCursor open(Signal signal) {
    return FileErrors.reading(drive.origin(), signal.source()::open);
  }

  public boolean hasNext() {
    return stored < drive.storedSamples();
  }

  public Chunk next() {
    while (stored >= nextGapAt()) {
      nextSample = Math.max(nextSample, samples(drive.gaps().get(nextGap++).resumesS()));
    }
    long until = Math.min(drive.storedSamples(), nextGapAt());
    int count = (int) Math.min(buffer.length, until - stored);
    Map<String, float[]> rest = new LinkedHashMap<>();
    others.forEach((name, cursor) -> rest.put(name, read(cursor, count)));
    var chunk =
        new Chunk(
            drive.session(),
            nextSample,
            read(veog, count),
            read(eeg, count),
            rest,
            stored + count == drive.storedSamples());
    stored += count;
    nextSample += count;
    return chunk;
  }

  /** Ends the session where it stands, for a file that cannot be read further. */
  public Chunk cutShort() {
    stored = drive.storedSamples();
    return Chunk.empty(drive.session(), nextSample, true);
  }

  private long nextGapAt() {
    List<Gap> gaps = drive.gaps();
    return nextGap < gaps.size() ? samples(gaps.get(nextGap).storedS()) : Long.MAX_VALUE;
  }

  private long samples(double seconds) {
    return Math.round(seconds * drive.session().rateHz());
  }

  private float[] read(SampleCursor cursor, int count) {
    return FileErrors.reading(
        drive.origin(),
        () -> {
          cursor.read(buffer, count);
          float[] microvolts = new float[count];
          for (int i = 0; i < count; i++) {
            microvolts[i] = (float) buffer[i];
          }
          return microvolts;
        });
  }

  @Override
  public void close() {
    try (veog;
        eeg) {
      for (SampleCursor other : others.values()) {
        other.close();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
