package dozewatch.recordings.edf;

import static dozewatch.detection.BadInputException.require;

import dozewatch.recordings.channels.Channel;
import dozewatch.recordings.channels.FileBytes;
import dozewatch.recordings.channels.Limits;
import dozewatch.recordings.channels.Recording;
import dozewatch.recordings.channels.Recording.Gap;
import dozewatch.recordings.channels.SampleCursor;
import dozewatch.recordings.edf.EdfHeader.Track;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;

/** EDF, EDF+ and BDF. A cursor reads only its own channel's part of each record. */
public final class EdfReader {
  private static final int BLOCK_SAMPLES = 1 << 14;

  private final Path file;
  private final EdfHeader header;
  private final List<Track> signals;
  private final List<String> warnings = new ArrayList<>();

  private EdfReader(Path file) throws IOException {
    this.file = file;
    header = EdfHeader.read(file);
    signals = header.tracks().stream().filter(t -> !t.isAnnotations() && t.samples() > 0).toList();
  }

  public static Recording read(Path file) throws IOException {
    return new EdfReader(file).recording();
  }

  private Recording recording() throws IOException {
    require(!signals.isEmpty(), "it holds annotations only. Pass the file with the signals.");
    require(
        header.recordS() > 1e-6 && header.recordS() < 1e9,
        "its header is corrupt: records last " + header.recordS() + " s.");
    long records = records();
    List<Channel> channels = new ArrayList<>();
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
    List<Gap> gaps = new RecordTimes(file, header).gaps(records, warnings::add);
    return new Recording(channels, this::open, gaps, header.start(), warnings);
  }

  private static boolean isCalibrated(Track track) {
    return Double.isFinite(track.gain()) && track.gain() != 0;
  }

  private long records() throws IOException {
    long bytes = Files.size(file) - header.headerBytes();
    long present = bytes / header.recordBytes();
    long stated = header.records();
    require(
        present > 0,
        "it is truncated: it holds 0 of %d records. Copy it again.".formatted(Math.max(1, stated)));
    boolean isCutOff = bytes % header.recordBytes() != 0;
    if (stated > 0 && stated != present && !(isCutOff && stated == present + 1)) {
      warnings.add(
          "it holds %d records but states %d; all that it holds is read%s"
              .formatted(
                  present,
                  stated,
                  present < stated
                      ? ". The recorder stopped early, or the copy is truncated"
                      : ""));
    } else if (isCutOff) {
      warnings.add("its last record is cut off and is left out");
    }
    return present;
  }

  private SampleCursor open(int number) throws IOException {
    Track track = signals.get(number - 1);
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
            FileBytes.fill(
                in,
                block.clear().limit(samples * width),
                header.position(loaded / track.samples(), track) + (long) within * width);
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
}
