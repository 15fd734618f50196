package dozewatch.vehicle;

import dozewatch.detection.BadInputException;
import dozewatch.detection.eyes.Sensitivity;
import dozewatch.detection.scoring.ModelLibrary;
import dozewatch.detection.scoring.Placement;
import dozewatch.detection.scoring.Scorer;
import dozewatch.kafka.Records;
import dozewatch.recordings.simulator.SimulatedDrive;
import dozewatch.schemas.MalformedRecordException;
import dozewatch.schemas.WireCodec;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;

/** For dozewatch-cab alone. Cabs and detectors are upgraded apart, so its streams cannot change. */
@Command(name = "onboard", hidden = true)
public final class OnboardCommand implements Callable<Integer> {
  private static final long DEMO_SEED = 1;

  /**
   * A cab that wants questions sets this variable, and gets its name back as the first frame. An
   * earlier detector would refuse a flag, and an earlier cab does not expect the frame.
   */
  private static final String QUESTIONS = "DOZEWATCH_QUESTIONS";

  @Option(names = "--models")
  Optional<Path> models = Optional.empty();

  @Option(names = "--sensitivity")
  Sensitivity sensitivity = Sensitivity.NORMAL;

  @Option(
      names = "--simulate",
      description = "Write the chunks of a simulated drive of so many seconds instead.",
      arity = "0..1",
      fallbackValue = "40")
  Optional<Integer> simulateS = Optional.empty();

  @Override
  public Integer call() throws IOException {
    var frames = new Frames(System.in, new FileOutputStream(FileDescriptor.out));
    try {
      if (simulateS.isPresent()) {
        SimulatedDrive.generate(DEMO_SEED, simulateS.get(), 250, 4)
            .as("simulated", 0)
            .forEachChunk(1, chunk -> frames.write(WireCodec.SAMPLES.encode(Records.of(chunk))));
        frames.flush();
      } else {
        detect(frames);
      }
      return ExitCode.OK;
    } catch (BadInputException | MalformedRecordException e) {
      System.err.println("dozewatch: " + e.getMessage());
      return ExitCode.USAGE;
    }
  }

  private void detect(Frames frames) throws IOException, MalformedRecordException {
    ModelLibrary library = models.map(ModelLibrary::read).orElseGet(ModelLibrary::shipped);
    try (var scorer = new Scorer(library.at(sensitivity), Placement.CPU)) {
      if (System.getenv(QUESTIONS) != null) {
        frames.write(QUESTIONS.getBytes(StandardCharsets.US_ASCII));
      }
      new OnboardDetector(scorer, frames, System::nanoTime).run();
    }
  }
}
