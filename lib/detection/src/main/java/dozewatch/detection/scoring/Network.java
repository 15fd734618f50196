package dozewatch.detection.scoring;

import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtSession;
import dozewatch.detection.BadInputException;
import java.nio.FloatBuffer;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;

/** An ONNX Runtime session with one input, which has shown that it fits its use. */
public final class Network implements AutoCloseable {
  private final OrtSession session;
  private final String inputName;

  private Network(OrtSession session) {
    this.session = session;
    inputName = session.getInputNames().stream().findFirst().orElse("");
  }

  /**
   * @param trial runs the network once, and throws if it does not fit
   * @param misfit the start of the message for a network that does not load or fit
   */
  public static Network open(
      byte[] onnx, Placement placement, Consumer<Network> trial, String misfit) {
    Network network;
    try {
      network = new Network(placement.open(onnx));
    } catch (OrtException e) {
      throw refusal(misfit, e);
    }
    try {
      trial.accept(network);
      return network;
    } catch (RuntimeException e) {
      network.close();
      throw refusal(misfit, e);
    }
  }

  public String inputName() {
    return inputName;
  }

  /** The outputs live only as long as the call to {@code reader}. */
  public <T> T run(FloatBuffer input, long[] shape, Function<OrtSession.Result, T> reader) {
    try (OnnxTensor tensor = OnnxTensor.createTensor(Placement.environment(), input, shape);
        OrtSession.Result result = session.run(Map.of(inputName, tensor))) {
      return reader.apply(result);
    } catch (OrtException e) {
      throw new IllegalStateException(e.getMessage(), e);
    }
  }

  private static BadInputException refusal(String misfit, Exception cause) {
    return new BadInputException(
        misfit + ": " + String.valueOf(cause.getMessage()).replaceAll("\\s+", " "), cause);
  }

  @Override
  public void close() {
    try {
      session.close();
    } catch (OrtException e) {
      throw new IllegalStateException(e);
    }
  }
}
