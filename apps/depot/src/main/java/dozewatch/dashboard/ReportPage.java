package dozewatch.dashboard;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A drive's data and all that draws it, as one HTML file. */
public final class ReportPage {
  private ReportPage() {}

  public static String of(JsonNode drive) {
    Map<String, String> parts =
        Map.of(
            "style", Assets.style(),
            "script", Assets.script("report"),
            // With no "<" left, no name can end the script element.
            "data", drive.toString().replace("<", "\\u003c"));
    // In one pass, so that a name that looks like a placeholder is not filled in.
    return Pattern.compile("\\{\\{(style|script|data)}}")
        .matcher(Assets.html("report"))
        .replaceAll(match -> Matcher.quoteReplacement(parts.getOrDefault(match.group(1), "")));
  }
}
