package dozewatch.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.Test;

class LostHeaderTest {
  @Test
  void itIsWrittenUnderItsReleasedName() {
    var headers = new RecordHeaders();
    assertThat(LostHeader.isIn(headers)).isFalse();

    LostHeader.addTo(headers);

    assertThat(LostHeader.isIn(headers)).isTrue();
    assertThat(headers.lastHeader("dozewatch-end").value()).asString(UTF_8).isEqualTo("lost");
  }

  @Test
  void anotherValueOrNoneIsNoLoss() {
    assertThat(LostHeader.isIn(new RecordHeaders().add("dozewatch-end", "parked".getBytes(UTF_8))))
        .isFalse();
    assertThat(LostHeader.isIn(new RecordHeaders().add("dozewatch-end", null))).isFalse();
  }
}
