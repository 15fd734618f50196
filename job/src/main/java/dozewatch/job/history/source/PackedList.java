package dozewatch.job.history.source;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.util.CompressedSerializedValue;

/** A list in compressed blocks, for what Flink copies into every task. */
final class PackedList<T extends Serializable> implements Serializable {
  private static final int BLOCK = 32;
  private static final long serialVersionUID = 1L;

  private final List<CompressedSerializedValue<List<T>>> blocks = new ArrayList<>();

  PackedList(List<T> items) {
    try {
      for (int from = 0; from < items.size(); from += BLOCK) {
        List<T> block = items.subList(from, Math.min(items.size(), from + BLOCK));
        blocks.add(CompressedSerializedValue.fromObject(List.copyOf(block)));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  T get(int index) {
    try {
      List<T> block = blocks.get(index / BLOCK).deserializeValue(getClass().getClassLoader());
      return block.get(index % BLOCK);
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }
}
