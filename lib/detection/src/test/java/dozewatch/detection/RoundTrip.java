package dozewatch.detection;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;

/** Stores and restores state, as a checkpoint would. */
public final class RoundTrip {
  private RoundTrip() {}

  public interface Writer {
    void write(DataOutput out) throws IOException;
  }

  public interface Reader<T> {
    T read(DataInput in) throws IOException;
  }

  public static byte[] bytes(Writer writer) throws IOException {
    var bytes = new ByteArrayOutputStream();
    writer.write(new DataOutputStream(bytes));
    return bytes.toByteArray();
  }

  public static <T> T of(Writer writer, Reader<T> reader) throws IOException {
    var in = new DataInputStream(new ByteArrayInputStream(bytes(writer)));
    T restored = reader.read(in);
    assertThat(in.available()).isZero();
    return restored;
  }
}
