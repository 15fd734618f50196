package dozewatch.detection;

import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.detection.signal.Quality;
import java.io.DataOutput;
import java.io.IOException;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class StoredTest {
  private record Fields(
      long hop,
      int count,
      short steps,
      byte bits,
      boolean isOpen,
      float odds,
      double atS,
      Quality quality) {
    Fields store(Stored stored) {
      return new Fields(
          stored.of(hop),
          stored.of(count),
          stored.asShort(steps),
          stored.asByte(bits),
          stored.of(isOpen),
          stored.of(odds),
          stored.of(atS),
          stored.of(quality));
    }

    void writePlainly(DataOutput out) throws IOException {
      out.writeLong(hop);
      out.writeInt(count);
      out.writeShort(steps);
      out.writeByte(bits);
      out.writeBoolean(isOpen);
      out.writeFloat(odds);
      out.writeDouble(atS);
      out.writeByte(quality.ordinal());
    }
  }

  @Property(seed = "1", tries = 200)
  void fieldsHaveTheBytesOfDataOutputAndComeBack(
      @ForAll long hop, @ForAll float odds, @ForAll double atS, @ForAll Quality quality)
      throws IOException {
    var fields =
        new Fields(hop, (int) hop, (short) hop, (byte) hop, hop % 2 == 0, odds, atS, quality);
    var blank = new Fields(0, 0, (short) 0, (byte) 0, false, 0, 0, Quality.GOOD);

    assertThat(RoundTrip.bytes(out -> fields.store(Stored.to(out))))
        .isEqualTo(RoundTrip.bytes(fields::writePlainly));
    Fields read = RoundTrip.of(fields::writePlainly, in -> blank.store(Stored.from(in, 1)));
    assertThat(read).isEqualTo(fields);
  }
}
