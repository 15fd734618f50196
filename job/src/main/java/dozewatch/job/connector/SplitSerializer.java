package dozewatch.job.connector;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.kafka.common.Uuid;

/** Writes the topic's id before the connector's own bytes, which it also reads alone. */
record SplitSerializer<S>(SimpleVersionedSerializer<S> connector, Position.Splits<S> splits)
    implements SimpleVersionedSerializer<S> {
  private static final int WITH_ID = 1000;
  private static final int ID_BYTES = 2 * Long.BYTES;

  @Override
  public int getVersion() {
    return WITH_ID + connector.getVersion();
  }

  @Override
  public byte[] serialize(S split) throws IOException {
    byte[] rest = connector.serialize(split);
    Uuid id = splits.positionOf(split).topicId();
    return ByteBuffer.allocate(ID_BYTES + rest.length)
        .putLong(id.getMostSignificantBits())
        .putLong(id.getLeastSignificantBits())
        .put(rest)
        .array();
  }

  @Override
  public S deserialize(int version, byte[] bytes) throws IOException {
    if (version < WITH_ID) {
      return connector.deserialize(version, bytes);
    }
    ByteBuffer id = ByteBuffer.wrap(bytes);
    Position rest =
        splits.positionOf(
            connector.deserialize(
                version - WITH_ID, Arrays.copyOfRange(bytes, ID_BYTES, bytes.length)));
    return splits.splitAt(
        new Position(rest.partition(), rest.offset(), new Uuid(id.getLong(), id.getLong())));
  }
}
