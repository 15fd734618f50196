package dozewatch.recordings.edf;

import static dozewatch.detection.BadInputException.require;

import dozewatch.detection.BadInputException;
import dozewatch.recordings.channels.FileBytes;
import dozewatch.recordings.channels.Recording.Gap;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Finds an EDF+ file's gaps. Each record's first annotation says when the record starts. */
record RecordTimes(Path file, EdfHeader header) {
  private static final int ONSET_BYTES = 40;
  private static final double TOLERANCE_S = 0.002;
  private static final int MAX_GAPS = 100_000;

  /**
   * Writers of continuous files take less care of these times, so there only a clear jump counts.
   */
  List<Gap> gaps(long records, Consumer<String> warnings) throws IOException {
    boolean isStrict = header.discontinuous();
    Optional<EdfHeader.Track> clock =
        header.tracks().stream().filter(EdfHeader.Track::isAnnotations).findFirst();
    require(clock.isPresent() || !isStrict, "it is discontinuous, but has no record times.");
    List<Gap> gaps = new ArrayList<>();
    try (FileChannel in = FileChannel.open(file)) {
      double originS = Double.NaN;
      double skippedS = 0;
      for (long record = 0; clock.isPresent() && record < records; record++) {
        double storedS = record * header.recordS();
        double onsetS = onset(in, record, clock.get());
        originS = Double.isNaN(originS) ? onsetS - storedS : originS;
        double lateS = onsetS - originS - storedS - skippedS;
        boolean isOutOfOrder = lateS <= -header.recordS() / 2 || gaps.size() > MAX_GAPS;
        if (isStrict && (isOutOfOrder || Double.isNaN(lateS))) {
          throw new BadInputException(
              "record %d has no start time, or one out of order.".formatted(record + 1));
        }
        if (isOutOfOrder) {
          warnings.accept(
              "its record times are out of order from record %d on, and are ignored"
                  .formatted(record + 1));
          return List.of();
        } else if (lateS > (isStrict ? TOLERANCE_S : header.recordS() / 2)) {
          skippedS += lateS;
          gaps.add(new Gap(storedS, storedS + skippedS));
        } else if (!isStrict && !Double.isNaN(lateS)) {
          originS += lateS;
        }
      }
    }
    if (!isStrict && !gaps.isEmpty()) {
      warnings.accept(
          "it is marked continuous, but its record times jump, first after %.1f s"
              .formatted(gaps.get(0).storedS()));
    }
    return gaps;
  }

  private double onset(FileChannel in, long record, EdfHeader.Track clock) throws IOException {
    int count = Math.min(ONSET_BYTES, clock.samples() * header.type().bytes());
    ByteBuffer bytes = FileBytes.at(in, header.position(record, clock), count);
    String text = StandardCharsets.ISO_8859_1.decode(bytes).toString();
    // An annotation with words is an event, and not the record's time.
    return header.discontinuous() || text.matches("(?s)[^\\x14]*\\x14\\x14.*")
        ? EdfHeader.number(text.split("[\\x14\\x15]", -1)[0])
        : Double.NaN;
  }
}
