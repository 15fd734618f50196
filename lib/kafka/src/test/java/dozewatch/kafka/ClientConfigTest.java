package dozewatch.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dozewatch.detection.BadInputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClientConfigTest {
  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM", "ISO-8859-1"})
  void aPasswordSurvivesItsEncoding(String encoding, @TempDir Path folder) throws IOException {
    Path file = folder.resolve("client.properties");
    Files.writeString(file, "ssl.key.password = grüezi\r\n", Charset.forName(encoding));

    assertThat(ClientConfig.read(file)).isEqualTo(Map.of("ssl.key.password", "grüezi"));
  }

  @Test
  void whatAnEditorAddsIsLeftOut(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("file"), "\uFEFFacks=all  \n# why\na.b=1 \\\n  2");

    assertThat(ClientConfig.read(file)).isEqualTo(Map.of("acks", "all", "a.b", "1 2"));
  }

  @Test
  void aStrayLineIsRefusedWithoutBeingQuoted(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("file"), "ssl.key.password=let\nmein99");

    assertThatThrownBy(() -> ClientConfig.read(file))
        .isInstanceOf(BadInputException.class)
        .hasMessage(
            "--kafka-config "
                + file
                + " has a line that is no Kafka setting. A value that goes on in the next line"
                + " needs a \\ at the line's end.");
  }

  @Test
  void aMissingFileIsNamed(@TempDir Path folder) {
    assertThatThrownBy(() -> ClientConfig.read(folder.resolve("absent")))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("--kafka-config", "absent");
  }

  @Property(tries = 100, seed = "1")
  void noPieceOfAPasswordIsQuotedBack(@ForAll long seed) {
    var random = new Random(seed);
    String first = Long.toHexString(random.nextLong());
    String second = Long.toHexString(random.nextLong());
    String password = first + " @$\\.*(;='".charAt(random.nextInt(10)) + second;
    var settings = Map.of("sasl.jaas.config", "Login required password=\"" + password + "\";");
    var error =
        new IOException("outer", new IOException("no value for '" + second + "' in " + password));

    assertThat(ClientConfig.reason(error, settings))
        .startsWith("no value for '***' in")
        .doesNotContain(first, second);
  }

  @Test
  void whatIsNoSecretStaysReadable() {
    var settings = Map.of("ssl.truststore.location", "ca.p12", "ssl.key.password", "exi");

    assertThat(ClientConfig.reason(new NoSuchFileException("ca.p12"), settings))
        .isEqualTo("ca.p12 does not exist");
  }
}
