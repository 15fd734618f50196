package dozewatch.vigilance;

import dozewatch.detection.Floats;
import dozewatch.detection.Session;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/** A window on its way to the batched step of the {@code estimator}-th estimator. */
public record EstimatorInput(Session session, int estimator, double atS, float[] values) {
  public void writeTo(DataOutput out) throws IOException {
    session.writeTo(out);
    out.writeInt(estimator);
    out.writeDouble(atS);
    Floats.write(out, values);
  }

  public static EstimatorInput readFrom(DataInput in) throws IOException {
    return new EstimatorInput(Session.readFrom(in), in.readInt(), in.readDouble(), Floats.read(in));
  }
}
