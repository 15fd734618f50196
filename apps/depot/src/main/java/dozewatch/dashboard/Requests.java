package dozewatch.dashboard;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dozewatch.fleet.NameSearch;
import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import java.io.IOException;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;

/** Reads what a browser sent. */
final class Requests {
  static final ObjectMapper JSON = new ObjectMapper();

  private Requests() {}

  static String text(Context request, String name) {
    return Objects.requireNonNullElse(request.queryParam(name), "");
  }

  static long number(Context request, String name, long otherwise) {
    return text(request, name).matches("-?\\d{1,18}")
        ? Long.parseLong(text(request, name))
        : otherwise;
  }

  /** The parameter {@code search} is plain text to be found, in any case. */
  static Predicate<String> search(Context request) {
    String wanted = text(request, "search").strip().toLowerCase(Locale.ROOT);
    return text -> wanted.isEmpty() || text.toLowerCase(Locale.ROOT).contains(wanted);
  }

  /** The parameter {@code name} is what a dispatcher has typed. */
  static Predicate<String> name(Context request) {
    return new NameSearch(text(request, "name"));
  }

  /** Empty leaves it to the server. */
  static Optional<Boolean> replays(Context request) {
    return Optional.ofNullable(request.queryParam("replays"))
        .filter(text -> !text.isEmpty())
        .map(Boolean::valueOf);
  }

  /** It travels as text, since JavaScript's numbers are too short. */
  static long dozeId(String text) {
    try {
      return Long.parseLong(text);
    } catch (NumberFormatException e) {
      throw new BadRequestResponse("That is no doze's id.");
    }
  }

  static JsonNode body(Context request) {
    try {
      return JSON.readTree(request.bodyAsBytes());
    } catch (IOException e) {
      throw new BadRequestResponse("The body must be JSON.");
    }
  }

  static void answer(Context request, Object value) throws IOException {
    request.contentType("application/json").result(JSON.writeValueAsBytes(value));
  }
}
