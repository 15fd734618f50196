package dozewatch.recordings.edf;

import static dozewatch.detection.BadInputException.require;

import dozewatch.detection.BadInputException;
import dozewatch.recordings.channels.FileBytes;
import dozewatch.recordings.channels.Limits;
import dozewatch.recordings.channels.NumberType;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * The header of an EDF, EDF+ or BDF file.
 *
 * @param records as stated; -1 if the recorder never went back to fill it in
 */
record EdfHeader(
    NumberType type,
    boolean discontinuous,
    Optional<Instant> start,
    long records,
    double recordS,
    List<Track> tracks) {
  private static final int BLOCK = 256;
  private static final long MAX_RECORD_BYTES = 1L << 31;

  /**
   * One signal. A stored value times {@code gain} plus {@code zero} is in {@code unit}.
   *
   * @param offset where in a record its samples start, in bytes
   */
  record Track(String label, String unit, double gain, double zero, int samples, long offset) {
    boolean isAnnotations() {
      return label.matches("[EB]DF Annotations");
    }
  }

  long headerBytes() {
    return BLOCK * (1L + tracks.size());
  }

  long position(long record, Track track) {
    return headerBytes() + record * recordBytes() + track.offset();
  }

  long recordBytes() {
    return tracks.stream().mapToLong(Track::samples).sum() * type.bytes();
  }

  static EdfHeader read(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return read(in);
    }
  }

  private static EdfHeader read(InputStream in) throws IOException {
    byte[] fixed = FileBytes.next(in, BLOCK);
    NumberType type =
        fixed[0] == (byte) 0xFF
                || (text(fixed, 192, 44).matches("24BIT.*|BDF\\+.*") && fixed[0] != '0')
            ? NumberType.INT24
            : NumberType.INT16;
    long count = whole(text(fixed, 252, 4), "number of signals");
    Limits.check(count, 0);
    int n = (int) count;
    require(
        whole(text(fixed, 184, 8), "header size") == BLOCK * (1L + n),
        "its header is corrupt: its size does not fit " + n + " signals.");
    byte[] fields = FileBytes.next(in, BLOCK * n);
    List<Track> tracks = new ArrayList<>();
    long offset = 0;
    for (int i = 0; i < n; i++) {
      double low = number(text(fields, 104 * n + 8 * i, 8));
      double gain =
          (number(text(fields, 112 * n + 8 * i, 8)) - low)
              / (number(text(fields, 128 * n + 8 * i, 8))
                  - number(text(fields, 120 * n + 8 * i, 8)));
      double zero = low - gain * number(text(fields, 120 * n + 8 * i, 8));
      long samples = whole(text(fields, 216 * n + 8 * i, 8), "samples per record");
      if (samples < 0 || offset + samples * type.bytes() >= MAX_RECORD_BYTES) {
        throw new BadInputException("its header is corrupt: it claims records of over 2 GB.");
      }
      String unit = text(fields, 96 * n + 8 * i, 8);
      tracks.add(new Track(text(fields, 16 * i, 16), unit, gain, zero, (int) samples, offset));
      offset += samples * type.bytes();
    }
    return new EdfHeader(
        type,
        text(fixed, 192, 44).matches("[EB]DF\\+D.*"),
        start(text(fixed, 168, 8) + "." + text(fixed, 176, 8)),
        whole(text(fixed, 236, 8), "number of records"),
        number(text(fixed, 244, 8)),
        tracks);
  }

  /** The format has no time zone, so the time is taken as UTC. */
  private static Optional<Instant> start(String stamp) {
    if (!stamp.matches("(\\d\\d\\D){5}\\d\\d")) {
      return Optional.empty();
    }
    int[] f = Arrays.stream(stamp.split("\\D")).mapToInt(Integer::parseInt).toArray();
    try {
      int year = f[2] + (f[2] >= 85 ? 1900 : 2000);
      return Optional.of(
          LocalDateTime.of(year, f[1], f[0], f[3], f[4], f[5]).toInstant(ZoneOffset.UTC));
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  private static String text(byte[] bytes, int at, int length) {
    return decode(bytes, at, length).trim();
  }

  /** Whatever the standard says, "µV" and the like come in UTF-8 and in Latin-1. */
  static String decode(byte[] bytes, int at, int length) {
    String text = new String(bytes, at, length, StandardCharsets.UTF_8);
    return text.contains("\uFFFD")
        ? new String(bytes, at, length, StandardCharsets.ISO_8859_1)
        : text;
  }

  static double number(String text) {
    String plain = text.replace(',', '.');
    return plain.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?")
        ? Double.parseDouble(plain)
        : Double.NaN;
  }

  private static long whole(String text, String what) {
    double number = number(text);
    if (number != Math.rint(number) || Math.abs(number) > 1e9) {
      throw new BadInputException("its header is corrupt: the %s is \"%s\".".formatted(what, text));
    }
    return (long) number;
  }
}
