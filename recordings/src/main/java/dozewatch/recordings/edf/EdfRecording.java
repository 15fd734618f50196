package dozewatch.recordings.edf;

import dozewatch.detection.BadInputException;
import dozewatch.recordings.channels.Channel;
import dozewatch.recordings.channels.Limits;
import dozewatch.recordings.channels.Recording;
import dozewatch.recordings.channels.SampleCursor;
import dozewatch.recordings.edf.EdfHeader.Track;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/** EDF, EDF+ and BDF. A cursor reads only its own channel's part of each record. */
public final class EdfRecording implements Recording {
  private static final int BLOCK_SAMPLES = 1 << 14;
  private static final int ONSET_BYTES = 40;
  private static final double ONSET_TOLERANCE_S = 0.002;
  private static final int MAX_GAPS = 100_000;

  private final Path file;
  private final EdfHeader header;
  private final List<Track> signals;
  private final List<Channel> channels = new ArrayList<>();
  private final List<Gap> gaps = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  public EdfRecording(Path file) throws IOException {
    this.file = file;
    try (InputStream in = Files.newInputStream(file)) {
      header = EdfHeader.read(in);
    }
    signals = header.tracks().stream().filter(t -> !t.isAnnotations() && t.samples() > 0).toList();
    if (signals.isEmpty()) {
      throw new BadInputException("it holds annotations only. Pass the file with the signals.");
    }
    if (!(header.recordS() > 1e-6 && header.recordS() < 1e9)) {
      throw new BadInputException(
          "its header is corrupt: records last " + header.recordS() + " s.");
    }
    long records = records();
    for (Track track : signals) {
      Limits.check(signals.size(), records * track.samples());
      // The rounding undoes binary noise, as in 25 samples per 0.1 s.
      double rateHz = Math.rint(track.samples() / header.recordS() * 1e9) / 1e9;
      channels.add(
          new Channel(
              channels.size() + 1,
              track.label(),
              OptionalDouble.of(rateHz),
              records * track.samples(),
              track.unit(),
              1));
      if (!isCalibrated(track)) {
        warnings.add(track.label() + " has no valid calibration, so its samples count as missing");
      }
    }
    if (header.discontinuous()) {
      findGaps(records);
    }
  }

  private static boolean isCalibrated(Track track) {
    return Double.isFinite(track.gain()) && track.gain() != 0;
  }

  private long records() throws IOException {
    long bytes = Files.size(file) - header.headerBytes();
    long present = bytes / header.recordBytes();
    long stated = header.records();
    if (present == 0 || present < stated - 1) {
      throw new BadInputException(
          "it is truncated: it holds %d of %d records. Copy it again."
              .formatted(present, Math.max(1, stated)));
    }
    if (stated > 0 && present > stated) {
      warnings.add(
          "it holds %d records but states %d; the rest are left out".formatted(present, stated));
      return stated;
    }
    if (present < stated || bytes % header.recordBytes() != 0) {
      warnings.add("its last record is cut off and is left out");
    }
    return present;
  }

  /** Each record's first annotation says when the record starts. */
  private void findGaps(long records) throws IOException {
    Track clock =
        header.tracks().stream()
            .filter(Track::isAnnotations)
            .findFirst()
            .orElseThrow(
                () -> new BadInputException("it is discontinuous, but has no record times."));
    ByteBuffer bytes =
        ByteBuffer.allocate(Math.min(ONSET_BYTES, clock.samples() * header.type().bytes()));
    try (FileChannel in = FileChannel.open(file)) {
      double firstS = 0;
      double skippedS = 0;
      for (long record = 0; record < records; record++) {
        fill(in, bytes.clear(), position(record, clock));
        double onsetS =
            EdfHeader.number(
                StandardCharsets.ISO_8859_1
                    .decode(bytes.flip())
                    .toString()
                    .split("[\\x14\\x15]", -1)[0]);
        firstS = record == 0 ? onsetS : firstS;
        double storedS = record * header.recordS();
        double lateS = onsetS - firstS - storedS - skippedS;
        if (!(lateS > -header.recordS() / 2) || gaps.size() > MAX_GAPS) {
          throw new BadInputException(
              "record %d has no start time, or one out of order.".formatted(record + 1));
        }
        if (lateS > ONSET_TOLERANCE_S) {
          gaps.add(new Gap(storedS, onsetS - firstS));
          skippedS += lateS;
        }
      }
    }
  }

  private long position(long record, Track track) {
    return header.headerBytes() + record * header.recordBytes() + track.offset();
  }

  private static void fill(FileChannel in, ByteBuffer bytes, long position) throws IOException {
    while (bytes.hasRemaining()) {
      if (in.read(bytes, position + bytes.position()) < 0) {
        throw new EOFException();
      }
    }
  }

  @Override
  public SampleCursor open(int channel) throws IOException {
    Track track = signals.get(channel);
    double gain = isCalibrated(track) ? track.gain() : Double.NaN;
    int width = header.type().bytes();
    ByteBuffer block =
        ByteBuffer.allocate(Math.min(BLOCK_SAMPLES, track.samples()) * width)
            .order(ByteOrder.LITTLE_ENDIAN);
    FileChannel in = FileChannel.open(file);
    return new SampleCursor() {
      private long loaded;
      private int at = block.limit();

      @Override
      public void read(double[] into, int count) throws IOException {
        for (int i = 0; i < count; i++, at += width) {
          if (at == block.limit()) {
            int within = (int) (loaded % track.samples());
            int samples = Math.min(BLOCK_SAMPLES, track.samples() - within);
            fill(
                in,
                block.clear().limit(samples * width),
                position(loaded / track.samples(), track) + (long) within * width);
            loaded += samples;
            at = 0;
          }
          into[i] = header.type().get(block, at) * gain + track.zero();
        }
      }

      @Override
      public void close() throws IOException {
        in.close();
      }
    };
  }

  @Override
  public List<Channel> channels() {
    return channels;
  }

  @Override
  public List<Gap> gaps() {
    return gaps;
  }

  @Override
  public Optional<Instant> start() {
    return header.start();
  }

  @Override
  public List<String> warnings() {
    return warnings;
  }
}
