package dozewatch.recordings.text;

import dozewatch.detection.BadInputException;
import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** Numbered lines of bounded length, with any line ending. */
final class Lines implements Closeable {
  private static final int MAX_LENGTH = 1 << 17;

  private final Reader in;
  private final char[] buffer = new char[MAX_LENGTH];
  private int at;
  private int end;
  private boolean afterReturn;
  private long number;

  Lines(TextFile file) throws IOException {
    in = file.reader();
  }

  /** That of the line last returned. */
  long number() {
    return number;
  }

  @Nullable String next() throws IOException {
    for (int i = at; ; i++) {
      if (i == end) {
        i -= at;
        if (!refill()) {
          return at == end ? null : take(end, end);
        }
      }
      if (buffer[i] == '\n' && afterReturn && i == at) {
        at++;
        afterReturn = false;
      } else if (buffer[i] == '\n' || buffer[i] == '\r') {
        afterReturn = buffer[i] == '\r';
        return take(i, i + 1);
      }
    }
  }

  private String take(int lineEnd, int next) {
    String line = new String(buffer, at, lineEnd - at);
    at = next;
    number++;
    return line;
  }

  private boolean refill() throws IOException {
    System.arraycopy(buffer, at, buffer, 0, end - at);
    end -= at;
    at = 0;
    if (end == buffer.length) {
      throw new BadInputException(
          "line %d is too long. A table needs a row per sample and a column per channel; transpose it if it has a row per channel."
              .formatted(number + 1));
    }
    int count = in.read(buffer, end, buffer.length - end);
    end += Math.max(0, count);
    return count > 0;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
