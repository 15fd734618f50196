package dozewatch.job.operator;

import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.detection.episode.Alert;
import dozewatch.detection.episode.Episode;
import dozewatch.detection.episode.Finding;
import dozewatch.detection.episode.Status;
import dozewatch.detection.scoring.ModelLibrary;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class WarmUpTest {
  @Test
  void itRunsTheWholeDetectorUntilItIsNoLongerWanted() {
    List<Finding> findings = new ArrayList<>();

    WarmUp.play(ModelLibrary.shipped(), findings::isEmpty, findings::add);

    assertThat(findings)
        .hasAtLeastOneElementOfType(Alert.class)
        .hasAtLeastOneElementOfType(Episode.class)
        .hasAtLeastOneElementOfType(Status.class);
    assertThat(findings.stream().map(Finding::session).distinct()).hasSize(1);
  }
}
