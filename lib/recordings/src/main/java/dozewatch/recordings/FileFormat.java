package dozewatch.recordings;

import dozewatch.recordings.channels.FileBytes;
import dozewatch.recordings.text.TextFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;

/** What a file is, by its content. */
enum FileFormat {
  MAT4,
  MAT5,
  MAT73,
  EDF,
  BRAINVISION,
  XDF,
  HDF5,
  ARCHIVE,
  EMPTY,
  /** One of {@link ForeignFormat}. */
  FOREIGN,
  TEXT,
  UNKNOWN;

  private static final int HEAD_BYTES = 256;

  static FileFormat of(Path file) throws IOException {
    String head = FileBytes.head(file, HEAD_BYTES);
    if (head.isEmpty()) {
      return EMPTY;
    } else if (head.startsWith("\0\2IM", 124) || head.startsWith("\2\0MI", 124)) {
      return MAT73;
    } else if (head.startsWith("\0\1IM", 124)
        || head.startsWith("\1\0MI", 124)
        || head.startsWith("MATLAB 5.0")) {
      return MAT5;
    } else if (head.startsWith("\u00FFBIOSEMI")
        || head.matches("(?s)0 {7}[^\\n\\r]*")
        || hasEdfSizes(head)) {
      return EDF;
    } else if (head.replace("\0", "").matches("(?is).{0,3}Brain ?Vision[^\\n]*Header File.*")) {
      return BRAINVISION;
    } else if (head.startsWith("XDF:")) {
      return XDF;
    } else if (head.startsWith("\u0089HDF")) {
      return HDF5;
    } else if (head.startsWith("PK\3\4") || head.startsWith("\u001F\u008B")) {
      return ARCHIVE;
    }
    if (ForeignFormat.of(file).isPresent()) {
      return FOREIGN;
    }
    return isMat4(head.getBytes(StandardCharsets.ISO_8859_1))
        ? MAT4
        : TextFile.of(file).isText() ? TEXT : UNKNOWN;
  }

  /**
   * Some vendors put their own version first. A header size that fits the number of signals still
   * tells.
   */
  private static boolean hasEdfSizes(String head) {
    if (head.length() < HEAD_BYTES || head.startsWith("GDF")) {
      return false;
    }
    String size = head.substring(184, 192).trim();
    String signals = head.substring(252).trim();
    return size.matches("\\d+")
        && signals.matches("\\d+")
        && Integer.parseInt(size) == HEAD_BYTES * (1 + Integer.parseInt(signals));
  }

  /** It has no magic: a type code, rows, columns, a complex flag and the name's length. */
  private static boolean isMat4(byte[] head) {
    return head.length > 20
        && List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN).stream()
            .map(order -> ByteBuffer.wrap(head).order(order))
            .anyMatch(
                header ->
                    Integer.toUnsignedLong(header.getInt(0)) <= 1052
                        && Integer.toUnsignedLong(header.getInt(12)) <= 1
                        && header.getInt(16) > 1
                        && header.getInt(16) <= 64
                        && Character.isLetter(head[20]));
  }
}
