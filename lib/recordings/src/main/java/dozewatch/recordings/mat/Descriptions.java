package dozewatch.recordings.mat;

import dozewatch.recordings.channels.Units;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a MAT file's other variables say of its signals: their names, units, rate and times. */
record Descriptions(Map<String, MatValue> variables) {
  private static final Pattern RATE =
      Pattern.compile(
          "(?i)(f_?s|sr|sf|s_?rate|s_?freq|f_?samp\\w*|rate|samp[a-z]*_?(rate|freq[a-z]*))(_?hz)?");
  private static final Pattern TIME = Pattern.compile("(?i)t|times?|time_?(s|stamps?|vec\\w*)");
  private static final Pattern MODALITY = Pattern.compile("(?i)^(eeg|v?eog)_?|_?(eeg|v?eog)$");
  private static final Pattern NOT_UNITS = Pattern.compile("(?i)(?!.*(unit|type|ref)).*");
  private static final Pattern LABELS =
      Pattern.compile("(?i)(?!.*(unit|type)).*(label|chan|chn|clab|name|electrode).*");
  private static final Pattern UNITS =
      Pattern.compile("(?i)(y|data|sig(nal)?|ch(an(nel)?)?s?)?_?unit(s|_?(name|label)s?)?");
  private static final Map<String, Double> INTERVAL_UNITS =
      Map.of(
          "", 1e3, "ms", 1e3, "msec", 1e3, "s", 1.0, "sec", 1.0, "us", 1e6, "µs", 1e6, "usec", 1e6);

  static boolean isTime(String name) {
    return TIME.matcher(name).matches();
  }

  static OptionalDouble positive(MatValue value) throws IOException {
    return value.scalar().stream().filter(it -> it > 0 && Double.isFinite(it)).findFirst();
  }

  /** For an EOG, {@code fs_eog} and {@code eog_labels} count as its own, and the EEG's do not. */
  Descriptions about(String signal) {
    Modality modality = Modality.of(signal);
    if (modality == Modality.NEITHER) {
      return this;
    }
    Map<String, MatValue> own = new LinkedHashMap<>();
    Map<String, MatValue> shared = new LinkedHashMap<>();
    variables.forEach(
        (name, value) -> {
          Matcher affix = MODALITY.matcher(name);
          if (!affix.find()) {
            shared.put(name, value);
          } else if (Modality.of(affix.group()) == modality) {
            own.put(name, value);
            own.put(affix.replaceFirst(""), value);
          }
        });
    if (new Descriptions(own).tellsOfTime()) {
      shared.keySet().removeIf(name -> RATE.matcher(name).matches() || isTime(name));
    }
    shared.forEach(own::putIfAbsent);
    return new Descriptions(own);
  }

  Map<String, MatValue> rates() {
    Map<String, MatValue> rates = new LinkedHashMap<>(variables);
    rates.keySet().removeIf(RATE.asMatchPredicate().negate());
    return rates;
  }

  boolean statesRate() {
    return !rates().isEmpty() || variables.containsKey("isi_units");
  }

  boolean tellsOfTime() {
    return statesRate() || variables.keySet().stream().anyMatch(Descriptions::isTime);
  }

  Optional<TimeVector> times() throws IOException {
    for (Map.Entry<String, MatValue> variable : variables.entrySet()) {
      if (isTime(variable.getKey())
          && variable.getValue() instanceof MatValue.Matrix time
          && time.isVector()) {
        return Optional.of(TimeVector.of(time));
      }
    }
    return Optional.empty();
  }

  /** Empty unless there is one for each. A list with our electrodes in it may have any name. */
  List<String> names(long count) {
    Stream<List<String>> electrodes =
        texts(NOT_UNITS).filter(names -> names.stream().anyMatch(Modality::isRole));
    return Stream.concat(texts(LABELS), electrodes)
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
    OptionalDouble interval = positive(variables.getOrDefault("isi", MatValue.Other.ABSENT));
    String unit = variables.getOrDefault("isi_units", MatValue.Other.ABSENT).text();
    Double perSecond = INTERVAL_UNITS.get(unit.toLowerCase(Locale.ROOT));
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
