package dozewatch.detection;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The rows of channel-labels.tsv, which the Python cab reads too. */
final class LabelRules {
  private static final Map<String, Pattern> RULES = read();

  private LabelRules() {}

  static Pattern rule(String name) {
    return requireNonNull(RULES.get(name), name);
  }

  static boolean is(String rule, String text) {
    return rule(rule).matcher(text).matches();
  }

  private static Map<String, Pattern> read() {
    try (var table = requireNonNull(LabelRules.class.getResourceAsStream("channel-labels.tsv"))) {
      return new String(table.readAllBytes(), UTF_8)
          .lines()
          .map(line -> line.split("\t"))
          .filter(cells -> cells.length == 2)
          .collect(Collectors.toMap(cells -> cells[0], cells -> Pattern.compile(cells[1])));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
