package dozewatch.job.operator;

import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.detection.Session;
import dozewatch.detection.Sketch;
import dozewatch.job.state.Envelope;
import dozewatch.job.state.Format;
import dozewatch.job.state.Input;
import dozewatch.job.state.Unframed;
import dozewatch.kafka.Frames;
import dozewatch.kafka.Records;
import dozewatch.kafka.RegistryConnection;
import dozewatch.kafka.SchemaRegistry;
import dozewatch.kafka.WriterSchema;
import dozewatch.schemas.WireCodec;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.flink.api.common.serialization.SerializerConfigImpl;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.Test;

class UnframingOperatorTest {
  private static OneInputStreamOperatorTestHarness<Input, Input> open(
      Optional<SchemaRegistry> registry,
      Map<Integer, String> registered,
      OperatorSubtaskState state)
      throws Exception {
    var harness =
        new OneInputStreamOperatorTestHarness<Input, Input>(
            new UnframingOperator(registry, registered));
    harness.setup(Format.INPUT.typeInformation().createSerializer(new SerializerConfigImpl()));
    harness.initializeState(state);
    harness.open();
    return harness;
  }

  private static Envelope framed(int id, long offset) {
    byte[] plain =
        WireCodec.SAMPLES.encode(
            Records.of(
                new Sketch(1, 100)
                    .chunks()
                    .get(0)
                    .in(new Session("anna", "drive", 0, 100, false))));
    return new Envelope("", 0, offset, 0, null, Frames.frame(id, plain));
  }

  private static List<String> seen(OneInputStreamOperatorTestHarness<Input, Input> harness) {
    return harness.extractOutputValues().stream()
        .map(
            it ->
                it instanceof Unframed read
                    ? read.sent().offset() + " " + read.subject()
                    : "as sent")
        .toList();
  }

  @Test
  void aRestartKeepsWhatIsHeldAndWhatWasLearnedWhileTheRegistryHangs() throws Exception {
    try (var silent = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
      var registry =
          Optional.of(
              new SchemaRegistry(
                  new RegistryConnection(
                      "http://127.0.0.1:" + silent.getLocalPort(), Optional.empty())));
      OperatorSubtaskState state;
      try (var before = open(registry, Map.of(1, WriterSchema.OURS.json()), null)) {
        before.processElement(framed(2, 0), 0);
        before.processElement(framed(1, 1), 0);
        assertThat(seen(before)).containsExactly("1 anna");
        state = before.snapshot(1, 0);
      }

      try (var after = open(registry, Map.of(), state)) {
        after.processElement(framed(1, 2), 0);
        assertThat(seen(after)).containsExactly("2 anna");
        after.setProcessingTime(1000);
        assertThat(seen(after)).containsExactly("2 anna", "0 anna");
      }
      try (var withoutRegistry = open(Optional.empty(), Map.of(), state)) {
        assertThat(seen(withoutRegistry)).containsExactly("as sent");
      }
    }
  }
}
