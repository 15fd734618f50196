package dozewatch.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JsonSamplesTest {
  private static final String GOOD =
      """
      {"channels": [{"name": "VEOG", "subject": "no", "samples": [1, -2.5e1, null, NaN]}], "session": "s",
       "session_start": "2025-03-01T09:00:00+01:00", "rate_hz": 250, "first_sample": 7, "subject": "änna"}
      """;

  private static byte[] bytes(String json) {
    return json.getBytes(StandardCharsets.UTF_8);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "\n  ", "\uFEFF"})
  void samplesAreArraysOfNumbers(String before) throws Exception {
    SampleChunk chunk = WireCodec.SAMPLES.decodeAnyFormat(bytes(before + GOOD));

    assertThat(Samples.microvolts(chunk.getChannels().get(0)))
        .containsExactly(1, -25, Float.NaN, Float.NaN);
    assertThat(chunk.getSessionStart()).isEqualTo(Instant.parse("2025-03-01T08:00:00Z"));
    assertThat(chunk.getFirstSample()).isEqualTo(7);
    assertThat(WireCodec.peekSubject(bytes(before + GOOD))).isEqualTo("änna");
  }

  @Test
  void theStartMayBeMilliseconds() throws Exception {
    byte[] json = bytes(GOOD.replaceFirst("\"2025[^\"]*\"", "1500"));

    assertThat(WireCodec.SAMPLES.decodeAnyFormat(json).getSessionStart())
        .isEqualTo(Instant.ofEpochMilli(1500));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "7,|7.5,|first_sample: must be a whole",
        "7,|1e30,|first_sample",
        "250|\"250\"|rate_hz: must be a number",
        "\"änna\"|null|subject: must be a string",
        "null,|\"3\",|samples: must hold numbers",
        "null,|[3],|samples: must hold numbers",
        "+01:00\"|\"|session_start",
        "\"s\",|\"s\", \"subject\": \"b\",|Duplicate",
        "nna\"}|nna\"} {}|Trailing",
        "\"session\": \"s\",|' '|session: is missing"
      })
  void whatIsNotClearIsRefusedByName(String good, String bad, String reason) {
    assertThatThrownBy(() -> WireCodec.SAMPLES.decodeAnyFormat(bytes(GOOD.replace(good, bad))))
        .isInstanceOf(MalformedRecordException.class)
        .hasMessageContaining(reason);
  }

  @Property(tries = 500, seed = "1")
  void aDamagedRecordIsRefusedOrGoesToTheSubjectThatItNames(
      @ForAll @IntRange(max = 190) int at, @ForAll byte value) {
    byte[] json = bytes(GOOD);
    json[at] = value;
    String peeked = WireCodec.peekSubject(json);
    try {
      assertThat(WireCodec.SAMPLES.decodeAnyFormat(json).getSubject()).isEqualTo(peeked);
    } catch (MalformedRecordException e) {
      assertThat(e).message().isNotBlank();
    }
  }
}
