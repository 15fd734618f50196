package dozewatch.vigilance.window;

/**
 * The conditioned microvolts up to {@code endS}, in the order of {@link InputSpec#all()}. An
 * optional channel that is absent or unusable is empty.
 */
public record Window(double endS, float[][] channels) {}
