package dozewatch.detection.episode;

import dozewatch.detection.Policy;

/** The three models' scores at one hop. */
record Scores(float alpha, float rising, float falling) {
  boolean showsAlpha() {
    return alpha > Policy.CLEAR_ALPHA_SCORE;
  }
}
