package dozewatch.recordings.simulator;

import dozewatch.detection.Session;
import dozewatch.detection.episode.DozeType;
import dozewatch.recordings.channels.Signal;
import dozewatch.recordings.drive.Drive;
import dozewatch.recordings.marks.Mark;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;

/** An artificial drive with known dozes. It exercises the pipeline and shows no accuracy. */
public record SimulatedDrive(double rateHz, float[] veog, float[] eeg, List<Mark> marks) {
  private static final double LEAD_IN_S = 4;
  private static final double LEAD_OUT_S = 3;

  /**
   * @param dozesPerMinute on average, alternating between the two types
   */
  public static SimulatedDrive generate(
      long seed, double seconds, double rateHz, double dozesPerMinute) {
    var random = new SplittableRandom(seed);
    var driver = new SimulatedDriver(random.split(), (int) Math.round(seconds * rateHz), rateHz);
    List<Mark> marks = new ArrayList<>();
    double openSince = 0;
    boolean deep = random.nextBoolean();
    while (true) {
      double pause = Math.max(2, 60 / dozesPerMinute - 7) * random.nextDouble(0.4, 1.6);
      double sd = openSince + (marks.isEmpty() ? LEAD_IN_S + pause / 2 : pause);
      double sa = sd + random.nextDouble(0.3, 0.7);
      double ea = sa + random.nextDouble(1.5, 4);
      double ed = ea + (deep ? random.nextDouble(4, 9) : 0);
      if (!(ed < seconds - LEAD_OUT_S)) {
        break;
      }
      driver.lookAround(openSince, sd);
      driver.doze(sd, sa, ea, ed);
      marks.add(
          new Mark(
              sd,
              OptionalDouble.of(sa),
              OptionalDouble.of(ea),
              OptionalDouble.of(ed),
              Optional.of(deep ? DozeType.DOZE2 : DozeType.DOZE1)));
      openSince = ed;
      deep = !deep;
    }
    driver.lookAround(openSince, seconds);
    return new SimulatedDrive(rateHz, driver.veog(), driver.eeg(), List.copyOf(marks));
  }

  public Drive as(String subject, long startMs) {
    return new Drive(
        "simulated drive",
        new Session(subject, "simulated", startMs, rateHz, true),
        Signal.of("VEOG", rateHz, veog),
        Signal.of("O2", rateHz, eeg),
        List.of());
  }
}
