package dozewatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/** What a command printed and returned. */
public record Outcome(int status, String out, String err) {
  /** Runs the command in this JVM. A collection stands for its elements. */
  public static Outcome of(Object... args) {
    var out = new StringWriter();
    var err = new StringWriter();
    int status =
        Main.run(new PrintWriter(out), new PrintWriter(err), words(args).toArray(String[]::new));
    return new Outcome(status, out.toString(), err.toString());
  }

  public static List<String> words(Object... args) {
    return Arrays.stream(args)
        .flatMap(arg -> arg instanceof Collection<?> many ? many.stream() : Stream.of(arg))
        .map(String::valueOf)
        .toList();
  }

  public Outcome succeeded() {
    assertThat(status).as(err).isZero();
    return this;
  }

  /** Exit code 2 and one line that has all of {@code words}. */
  public void refused(String... words) {
    assertThat(status).as(err).isEqualTo(2);
    assertThat(err.lines().filter(line -> !line.startsWith("warning: ")))
        .singleElement()
        .asString()
        .contains(words)
        .doesNotContain("Exception");
  }

  public JsonNode json() throws IOException {
    return new ObjectMapper().readTree(succeeded().out);
  }

  /** CSV rows without the header. */
  public List<List<String>> rows() {
    return out.lines().skip(1).map(line -> List.of(line.split(",", -1))).toList();
  }
}
