package dozewatch.recordings.marks;

import static dozewatch.detection.BadInputException.require;

import dozewatch.detection.episode.DozeType;
import dozewatch.recordings.channels.FileErrors;
import dozewatch.recordings.text.NumberStyle;
import java.text.Normalizer;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Says which events are dozes.
 *
 * @param named by the user. With none, the doze types count
 */
public record DozeLabels(List<String> named) {
  /** The label of a doze whose type is not known. */
  public static final String UNTYPED = "Doze";

  private static final Pattern DOZE = Pattern.compile("doze[ _-]?([12]?)");
  private static final int MAX_LISTED = 20;

  /** In order of time. */
  public List<Mark> marks(List<Event> events, Consumer<String> warnings) {
    List<Event> others = events.stream().filter(event -> !counts(event)).toList();
    List<String> unused =
        named.stream()
            .filter(name -> events.stream().noneMatch(event -> has(event, name)))
            .toList();
    if (named.isEmpty() && !others.isEmpty()) {
      String advice = "%s. Name those that are dozes with --doze-label.".formatted(list(others));
      require(others.size() < events.size(), "none of its labels is a doze type: " + advice);
      warnings.accept("these labels are no doze type, and are left out: " + advice);
    } else if (!unused.isEmpty() && !events.isEmpty()) {
      warnings.accept(
          "no event has the label %s. It has %s"
              .formatted(String.join(" or ", unused), list(events)));
    }
    // An annotation of two channels is written once for each.
    List<Mark> marks =
        events.stream()
            .filter(this::counts)
            .flatMap(event -> mark(event, warnings).stream())
            .distinct()
            .sorted(Comparator.comparingDouble(Mark::sd))
            .toList();
    for (int i = 1; i < marks.size(); i++) {
      if (marks.get(i).sd() < marks.get(i - 1).ed().orElseThrow()) {
        warnings.accept(
            "the doze at %s s overlaps the one before it; both are kept"
                .formatted(marks.get(i).sd()));
      }
    }
    return marks;
  }

  private boolean counts(Event event) {
    return named.isEmpty()
        ? digit(event).isPresent()
        : named.stream().anyMatch(name -> has(event, name));
  }

  private static boolean has(Event event, String name) {
    return event.labels().stream().map(DozeLabels::plain).anyMatch(plain(name)::equals);
  }

  /** That of the first label that says "doze", which may have none. */
  private static Optional<String> digit(Event event) {
    return event.labels().stream()
        .map(label -> DOZE.matcher(plain(label)))
        .filter(Matcher::matches)
        .map(doze -> doze.group(1))
        .findFirst();
  }

  private static String plain(String label) {
    return Normalizer.normalize(NumberStyle.trim(label), Normalizer.Form.NFKC)
        .replaceAll("\\s+", " ")
        .toLowerCase(Locale.ROOT);
  }

  private static Optional<Mark> mark(Event event, Consumer<String> warnings) {
    Event.Times times = FileErrors.reading(event.place(), () -> event.times().get());
    require(
        times.duration() > 0,
        "%s: \"%s\" has no duration, and a doze needs one."
            .formatted(event.place(), event.labels().get(0)));
    // The rounding undoes binary noise, so that a doze may end where the next one starts.
    double ed = Math.rint((times.onset() + times.duration()) * 1e7) / 1e7;
    if (times.onset() < 0) {
      warnings.accept(event.place() + " starts before the recording, and that part is left out");
    }
    Optional<DozeType> type =
        digit(event)
            .filter(digit -> !digit.isEmpty())
            .map(digit -> DozeType.valueOf("DOZE" + digit));
    return ed <= 0
        ? Optional.empty()
        : Optional.of(
            new Mark(
                Math.max(0, times.onset()), times.sa(), times.ea(), OptionalDouble.of(ed), type));
  }

  /** Without the code numbers that stand beside words. */
  private static String list(List<Event> events) {
    Map<String, Integer> counts = new LinkedHashMap<>();
    for (Event event : events) {
      event.labels().stream()
          .filter(label -> label.equals(event.labels().get(0)) || !NumberStyle.isNumber(label))
          .distinct()
          .forEach(label -> counts.merge(label, 1, Integer::sum));
    }
    return counts.entrySet().stream()
            .limit(MAX_LISTED)
            .map(entry -> "\"%s\" (%d)".formatted(entry.getKey(), entry.getValue()))
            .collect(Collectors.joining(", "))
        + (counts.size() > MAX_LISTED ? " and " + (counts.size() - MAX_LISTED) + " more" : "");
  }
}
