package dozewatch.detection.episode;

/** The three models' scores at one hop. */
record Scores(float alpha, float rising, float falling) {}
