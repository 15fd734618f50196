package dozewatch.recordings.mat;

import dozewatch.recordings.channels.Units;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a MAT file's other variables say of its signals: their names, units and sample interval. */
record Descriptions(Map<String, MatValue> variables) {
  private static final Pattern LABELS =
      Pattern.compile("(?i)(?!.*(unit|type)).*(label|chan|name|electrode).*");
  private static final Pattern UNITS =
      Pattern.compile("(?i)(y|data|sig(nal)?|ch(an(nel)?)?s?)?_?unit(s|_?(name|label)s?)?");
  private static final Map<String, Double> INTERVAL_UNITS =
      Map.of(
          "", 1e3, "ms", 1e3, "msec", 1e3, "s", 1.0, "sec", 1.0, "us", 1e6, "µs", 1e6, "usec", 1e6);

  /** Empty unless there is one for each. */
  List<String> names(long count) {
    return texts(LABELS)
        .filter(
            names ->
                names.size() == count
                    && !names.stream().allMatch(name -> Units.microvolts(name).isPresent()))
        .findFirst()
        .orElse(List.of());
  }

  /** Of a matrix's channel. */
  String unit(int index, long count) {
    List<String> units = texts(UNITS).findFirst().orElse(List.of());
    return units.size() == count ? units.get(index) : joined(units);
  }

  /** Of a vector. Variables have no order to go by, so a list of units needs a list of names. */
  String unit(String name) {
    List<String> units = texts(UNITS).findFirst().orElse(List.of());
    int index = names(units.size()).indexOf(name);
    return texts(Pattern.compile("(?i)" + Pattern.quote(name) + "_?units?"))
        .findFirst()
        .map(Descriptions::joined)
        .orElse(index >= 0 ? units.get(index) : joined(units));
  }

  private static String joined(List<String> units) {
    return units.stream().distinct().collect(Collectors.joining("/"));
  }

  /** From Biopac's interval between samples. */
  OptionalDouble intervalRate() throws IOException {
    OptionalDouble interval =
        MatReader.positive(variables.getOrDefault("isi", MatValue.Other.ABSENT).scalar());
    Double perSecond =
        INTERVAL_UNITS.get(
            variables
                .getOrDefault("isi_units", MatValue.Other.ABSENT)
                .text()
                .toLowerCase(Locale.ROOT));
    return interval.isEmpty() || perSecond == null
        ? OptionalDouble.empty()
        : OptionalDouble.of(Math.rint(perSecond / interval.getAsDouble() * 1e6) / 1e6);
  }

  private Stream<List<String>> texts(Pattern name) {
    return variables.entrySet().stream()
        .filter(variable -> name.matcher(variable.getKey()).matches())
        .map(variable -> variable.getValue().texts());
  }
}
