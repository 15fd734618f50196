package dozewatch.recordings.channels;

import dozewatch.detection.Session;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Follows a recording's times, for its rate and its gaps. Each sample's own time gives both.
 * Arrival times, which come in bursts, and coarse times give only long gaps and a hint at the rate.
 * Which kind they are shows only at the end.
 */
public final class Timeline {
  private static final double JUMP = 1.55;
  private static final double EXACT_WITHIN = 0.05;
  private static final double EXACT_SHARE = 0.999;
  private static final int MAX_JUMPS = 100_000;
  private static final double LONGEST_BURST_S = 2;
  private static final double LONGEST_CHUNK_JUMP_S = 1;

  /** Time that is missing before a row. */
  public record Loss(long row, double seconds) {}

  /**
   * @param isCertain whether the times alone may set the rate
   * @param isExact whether they are a clock's ticks, which outweigh a rate that the file states
   * @param rows from the first time to the last
   */
  public record Reading(
      double rateHz, boolean isCertain, boolean isExact, long rows, List<Loss> losses) {}

  private final boolean beganEven;
  private final double usualS;
  private final Arrivals arrivals = new Arrivals();
  private final List<Loss> jumps = new ArrayList<>();
  private long previousRow = -1;
  private double elapsedS;
  private double steadyS;
  private long steadyRows;
  private long exactRows;
  private long shortSteps;
  private long standstills;

  /**
   * @param head the steps between the first times, in seconds per row
   */
  public Timeline(Steps head) {
    beganEven = head.areEven();
    usualS = head.median();
  }

  public boolean isEvenSoFar() {
    return beganEven && standstills == 0;
  }

  /**
   * @param stepS since the last row that had a time
   */
  public void accept(long row, double stepS) {
    if (previousRow >= 0) {
      long rows = row - previousRow;
      elapsedS += stepS;
      arrivals.accept(row, elapsedS);
      standstills += stepS <= 0 ? 1 : 0;
      shortSteps += stepS < usualS / 2 ? 1 : 0;
      if (stepS > (rows - 1 + JUMP) * usualS && jumps.size() < MAX_JUMPS) {
        jumps.add(new Loss(row, stepS - (rows - 1) * usualS));
      } else {
        steadyS += stepS;
        steadyRows += rows;
        exactRows += Math.abs(stepS - rows * usualS) < EXACT_WITHIN * usualS ? rows : 0;
      }
    }
    previousRow = row;
  }

  /** Empty if the times tell nothing. */
  public Optional<Reading> read(OptionalDouble knownHz) {
    double steadyHz = steadyRows / steadyS;
    boolean fitsKnown = knownHz.isPresent() && Rates.agree(knownHz.getAsDouble(), steadyHz);
    boolean areOwn =
        isEvenSoFar() && Double.isFinite(steadyHz) && (fitsKnown || !comeInBursts(steadyHz));
    if (areOwn && knownHz.isPresent() && makesUpForJumps(knownHz.getAsDouble())) {
      return Optional.of(new Reading(knownHz.getAsDouble(), false, false, previousRow, List.of()));
    }
    // Long steps that short ones make up for are jitter.
    if (areOwn && (jumps.isEmpty() || 2 * shortSteps < jumps.size())) {
      // Times are rounded, so a whole rate that drifts less than half a sample from them is the
      // truth.
      double whole = Math.rint(steadyHz);
      double rateHz =
          Math.abs(whole * steadyS - steadyRows) < 0.5 * (1 + jumps.size()) ? whole : steadyHz;
      return Optional.of(
          new Reading(
              rateHz,
              true,
              exactRows >= EXACT_SHARE * steadyRows,
              previousRow,
              jumps.stream().map(jump -> new Loss(jump.row, jump.seconds - 1 / rateHz)).toList()));
    }
    double rateHz = arrivals.rateHz();
    if (!(rateHz > 0 && Double.isFinite(rateHz))) {
      return Optional.empty();
    }
    boolean isKnown = knownHz.isPresent() && Rates.agree(knownHz.getAsDouble(), rateHz);
    return Optional.of(
        new Reading(
            rateHz,
            areOwn,
            false,
            previousRow,
            arrivals.losses(isKnown ? knownHz.getAsDouble() : rateHz)));
  }

  /**
   * A sender that stamps whole chunks and overstates its rate jumps after each chunk. At the true
   * rate its samples fill the time, so nothing was lost.
   */
  private boolean makesUpForJumps(double knownHz) {
    double jumpedS = elapsedS - previousRow * steadyS / steadyRows;
    return jumps.size() >= steadyS / 2
        && jumps.stream().allMatch(jump -> jump.seconds < LONGEST_CHUNK_JUMP_S)
        && Math.abs(elapsedS - previousRow / knownHz) < jumpedS / 4;
  }

  /** However even the steps within them. */
  private boolean comeInBursts(double steadyHz) {
    if (jumps.size() < 4) {
      return !jumps.isEmpty() && steadyHz > 2 * Session.MAX_RATE_HZ;
    }
    double usualJumpS = new Steps(jumps.stream().mapToDouble(Loss::seconds)).median();
    double runS = steadyS / jumps.size();
    return runS < LONGEST_BURST_S && usualJumpS > runS / 4;
  }

  public static List<Recording.Gap> gaps(List<Loss> losses, double rateHz) {
    List<Recording.Gap> gaps = new ArrayList<>();
    double lostS = 0;
    for (Loss loss : losses) {
      lostS += loss.seconds;
      gaps.add(new Recording.Gap(loss.row / rateHz, loss.row / rateHz + lostS));
    }
    return gaps;
  }
}
