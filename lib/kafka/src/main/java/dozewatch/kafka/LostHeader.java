package dozewatch.kafka;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;

/**
 * Marks the {@code ENDED} status of a session that the job gave up, which its producer never ended.
 * It is a header because the schema is frozen.
 */
public final class LostHeader {
  private static final String KEY = "dozewatch-end";
  private static final String VALUE = "lost";

  private LostHeader() {}

  public static void addTo(Headers headers) {
    headers.add(KEY, VALUE.getBytes(StandardCharsets.UTF_8));
  }

  public static boolean isIn(Headers headers) {
    Header header = headers.lastHeader(KEY);
    return header != null && Arrays.equals(header.value(), VALUE.getBytes(StandardCharsets.UTF_8));
  }
}
