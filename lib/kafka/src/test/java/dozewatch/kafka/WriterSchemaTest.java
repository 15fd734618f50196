package dozewatch.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dozewatch.schemas.MalformedRecordException;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class WriterSchemaTest {
  private static final WriterSchema THEIRS = new WriterSchema(Examples.THEIRS);

  @Test
  void anotherSchemasRecordBecomesOursAlsoAfterTheSchemaWasStored() throws Exception {
    assertThat(THEIRS.unframe(Examples.theirs(7))).isEqualTo(Examples.plain());
    assertThat(WriterSchema.parse(THEIRS.json()).unframe(Examples.theirs(7)))
        .isEqualTo(Examples.plain());
  }

  @Test
  void otherDocsMakeNoOtherSchema() {
    String reworded = WriterSchema.OURS.json().replace("\"doc\":\"", "\"doc\":\"New. ");

    assertThat(WriterSchema.parse(reworded).isOurs()).isTrue();
    assertThat(THEIRS.isOurs()).isFalse();
  }

  @Property(tries = 50, seed = "1")
  void aRecordThatIsCutOffOrRunsOnIsRefusedByItsId(@ForAll @IntRange(min = 1, max = 60) int bytes)
      throws Exception {
    byte[] whole = Examples.theirs(7);

    for (int length : List.of(Math.max(5, whole.length - bytes), whole.length + bytes)) {
      assertThatThrownBy(() -> THEIRS.unframe(Arrays.copyOf(whole, length)))
          .isInstanceOf(MalformedRecordException.class)
          .hasMessageContaining("schema id 7");
    }
  }

  @Test
  void aRecordFitsOnlyIfItKeepsToTheContractAndAgreesWithItsKey() throws Exception {
    WriterSchema ours = WriterSchema.OURS;
    byte[] framed = Frames.frame(7, Examples.plain());

    assertThat(ours.unframeIfFitting("anna".getBytes(UTF_8), framed)).contains(Examples.plain());
    assertThat(ours.unframeIfFitting(null, framed)).contains(Examples.plain());
    assertThat(ours.unframeIfFitting("bo".getBytes(UTF_8), framed)).isEmpty();
    assertThat(ours.unframeIfFitting(null, Examples.theirs(7))).isEmpty();
    assertThat(ours.unframeIfFitting(null, Frames.frame(7, Examples.plain(it -> it.setRateHz(1)))))
        .isEmpty();
  }
}
