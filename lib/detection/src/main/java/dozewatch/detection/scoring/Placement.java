package dozewatch.detection.scoring;

import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import ai.onnxruntime.OrtProvider;
import ai.onnxruntime.OrtSession;
import ai.onnxruntime.providers.OrtCUDAProviderOptions;
import dozewatch.detection.BadInputException;
import java.util.Objects;
import java.util.function.Consumer;

/** Where networks run: on the calling thread, or on one CUDA device. */
public final class Placement {
  public static final Placement CPU = new Placement(options -> {});

  /** Adds an execution provider to a session's options. */
  interface Provider {
    void addTo(OrtSession.SessionOptions options) throws OrtException;
  }

  private final Provider provider;

  private Placement(Provider provider) {
    this.provider = provider;
  }

  /** What the user asked for. */
  public enum Device {
    AUTO,
    CPU,
    CUDA
  }

  public static Placement choose(Device device, int index, Consumer<String> onFallback) {
    return choose(device, index, options -> addCuda(options, index), onFallback);
  }

  /** With a driver but no usable device, only a session's creation or its first run fails. */
  static Placement choose(Device device, int index, Provider gpu, Consumer<String> onFallback) {
    if (device == Device.CPU) {
      return CPU;
    }
    var cuda = new Placement(gpu);
    try {
      new Classifier(ModelSet.shipped().alpha(), cuda).close();
      return cuda;
    } catch (BadInputException misfit) {
      // A shipped model fits, so the fault is the device's.
      Throwable e = Objects.requireNonNullElse(misfit.getCause(), misfit);
      String reason = String.valueOf(e.getMessage()).strip().replaceAll("\\s+", " ");
      if (device == Device.CUDA) {
        throw new BadInputException(
            "--device cuda: CUDA device %d cannot be used (%s). It needs the build with -Pgpu, CUDA 12 and cuDNN 9; or pass --device cpu."
                .formatted(index, reason),
            e);
      }
      onFallback.accept("CUDA is not available, so scoring runs on the CPU (" + reason + ")");
      return CPU;
    }
  }

  private static void addCuda(OrtSession.SessionOptions options, int index) throws OrtException {
    if (!OrtEnvironment.getAvailableProviders().contains(OrtProvider.CUDA)) {
      throw new OrtException("this build of ONNX Runtime has no CUDA");
    }
    try (var cuda = new OrtCUDAProviderOptions(index)) {
      // TF32 keeps 10 bits of each product, which would move scores away from the CPU's.
      cuda.add("use_tf32", "0");
      options.addCUDA(cuda);
    }
  }

  static OrtEnvironment environment() {
    return OrtEnvironment.getEnvironment(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL, "dozewatch");
  }

  OrtSession open(byte[] onnx) throws OrtException {
    // The options need the environment to exist.
    OrtEnvironment environment = environment();
    try (var options = new OrtSession.SessionOptions()) {
      // Flink already runs a task per core.
      options.setIntraOpNumThreads(1);
      options.setInterOpNumThreads(1);
      options.addConfigEntry("session.intra_op.allow_spinning", "0");
      options.setSessionLogLevel(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL);
      // A plan is kept for every batch size seen, and live batches have all sizes.
      options.setMemoryPatternOptimization(false);
      provider.addTo(options);
      return environment.createSession(onnx, options);
    }
  }
}
