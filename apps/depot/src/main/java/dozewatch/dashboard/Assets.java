package dozewatch.dashboard;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The pages' files, from the jar. */
final class Assets {
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
  private static final String OWN = "/dozewatch/pages/";

  private Assets() {}

  static String html(String page) {
    return text(OWN + page + ".html")
        .replace("{{words}}", own("words.html"))
        .replace("{{token-form}}", own("token-form.html"));
  }

  /** The named scripts, after those that every page has. */
  static String script(String... names) {
    return "\"use strict\";\n"
        + Stream.concat(
                Stream.of(UPLOT + "uPlot.iife.min.js", OWN + "common.js"),
                Stream.of(names).map(name -> OWN + name + ".js"))
            .map(Assets::text)
            .collect(Collectors.joining("\n"));
  }

  /** Each view is a block of its own, so that their names do not meet. */
  static String deskScript() {
    return script("desk", "rows", "keyboard", "sound", "token-form", "alarms", "unwatched")
        + Stream.of("fleet", "detail", "history", "review", "examples")
            .map(view -> "\n{\n" + own(view + ".js") + "}\n")
            .collect(Collectors.joining())
        + own("start.js");
  }

  static String own(String file) {
    return text(OWN + file);
  }

  static String style() {
    return text(UPLOT + "uPlot.min.css") + "\n" + text(OWN + "style.css");
  }

  private static String text(String resource) {
    try (InputStream in =
        Objects.requireNonNull(Assets.class.getResourceAsStream(resource), resource)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
