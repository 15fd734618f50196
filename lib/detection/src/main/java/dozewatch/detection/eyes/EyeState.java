package dozewatch.detection.eyes;

/**
 * What the tracker makes of the eyes at one hop. The first three are log odds.
 *
 * @param shut that they have been shut from 1.1 s ago to 0.5 s ago, which no blink lasts
 * @param wasShut that they were shut 1.5 s ago, in the light of what followed
 * @param alpha if they were, that the closure's alpha epoch was going on then
 * @param shutForS if they are shut, for how long most likely
 * @param blinked whether this hop saw a pulse shaped like the driver's blinks
 */
public record EyeState(float shut, float wasShut, float alpha, float shutForS, boolean blinked) {
  /** How long before the hop lies the latest moment that {@code shut} speaks of. */
  public static final int LAG_HOPS = 5;

  public static final int HINDSIGHT_HOPS = 15;
}
