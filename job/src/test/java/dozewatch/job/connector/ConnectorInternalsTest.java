package dozewatch.job.connector;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplit;
import org.apache.flink.connector.kafka.source.split.KafkaPartitionSplitSerializer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.junit.jupiter.api.Test;

class ConnectorInternalsTest {
  @Test
  void theConnectorIsTheOneThatItsInternalsWereCheckedAgainst() {
    assertThat(KafkaSink.class.getProtectionDomain().getCodeSource().getLocation().getPath())
        .as("read ConnectorInternals against the new connector's source, then name it here")
        .endsWith("flink-connector-kafka-5.0.0-2.2.jar");
  }

  @Test
  void theWriterKeepsItsAdminClientWhereItIsLookedFor() throws Exception {
    var writer = Class.forName("org.apache.flink.connector.kafka.sink.ExactlyOnceKafkaWriter");

    assertThat(Admin.class).isAssignableFrom(ConnectorInternals.adminClientField(writer).getType());
  }

  @Test
  void aPositionIsStoredWholeAndTheConnectorsOwnSplitsAreRead() throws Exception {
    var connector = new KafkaPartitionSplitSerializer();
    var own = new SplitSerializer<>(connector, ConnectorInternals.SPLITS);
    var partition = new TopicPartition("samples", 3);
    var position = new Position(partition, 42, new Uuid(7, 9));
    byte[] stored = own.serialize(own.splits().splitAt(position));
    byte[] plain =
        connector.serialize(
            new KafkaPartitionSplit(partition, KafkaPartitionSplit.EARLIEST_OFFSET));

    assertThat(own.splits().positionOf(own.deserialize(own.getVersion(), stored)))
        .isEqualTo(position);
    assertThat(own.splits().positionOf(own.deserialize(connector.getVersion(), plain)))
        .isEqualTo(new Position(partition, Position.FROM_START, Position.UNKNOWN_TOPIC));
  }
}
