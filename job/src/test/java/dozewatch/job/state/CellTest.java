package dozewatch.job.state;

import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.detection.Chunk;
import dozewatch.detection.Session;
import dozewatch.detection.signal.SessionWindows;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.flink.api.common.serialization.SerializerConfigImpl;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.junit.jupiter.api.Test;

class CellTest {
  private final TypeSerializer<Cell<OpenSession>> serializer =
      StateFormat.OPEN_SESSION.typeInformation().createSerializer(new SerializerConfigImpl());
  private final Session session = new Session("anna", "monday", 0, 100, false);
  private final OpenSession.Delivery delivery = new OpenSession.Delivery(0, 0, 0);

  /** Cells against plain numbers, through random copies, stores and changes. */
  @Test
  void aCopyAndItsOriginalNeverSeeEachOthersChanges() throws IOException {
    var random = new Random(1);
    List<Cell<OpenSession>> cells = new ArrayList<>(List.of(fresh()));
    List<Long> expected = new ArrayList<>(List.of(0L));

    for (int step = 0; step < 500; step++) {
      int at = random.nextInt(cells.size());
      if (random.nextBoolean()) {
        cells.add(random.nextBoolean() ? serializer.copy(cells.get(at)) : stored(cells.get(at)));
        expected.add(expected.get(at));
      } else {
        var chunk = new Chunk(session, expected.get(at), new float[7], new float[7], false);
        cells.get(at).get().accept(chunk, delivery, strip -> {});
        expected.set(at, expected.get(at) + 7);
      }
    }

    assertThat(cells).map(cell -> cell.get().windows().nextSample()).isEqualTo(expected);
  }

  @Test
  void aCheckpointsCopyBuildsNoObject() {
    Cell<OpenSession> cell = fresh();
    OpenSession before = cell.get();

    assertThat(serializer.copy(cell).get()).isSameAs(before);
  }

  private Cell<OpenSession> fresh() {
    return StateFormat.OPEN_SESSION.cell(new OpenSession(new SessionWindows(session), 0, delivery));
  }

  private Cell<OpenSession> stored(Cell<OpenSession> cell) throws IOException {
    var out = new DataOutputSerializer(64);
    serializer.serialize(cell, out);
    return serializer.deserialize(new DataInputDeserializer(out.getCopyOfBuffer()));
  }
}
