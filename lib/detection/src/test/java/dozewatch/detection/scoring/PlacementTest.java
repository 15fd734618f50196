package dozewatch.detection.scoring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dozewatch.detection.scoring.Placement.Device;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class PlacementTest {
  /** As a driver with no usable device: the options are taken, and then no session comes up. */
  private static final Placement.Provider UNUSABLE =
      options -> options.setOptimizedModelFilePath("/no/such/folder/model.onnx");

  private final List<String> notices = new ArrayList<>();

  @Test
  void autoFallsBackWhenOnlyASessionFails() {
    assertThat(Placement.choose(Device.AUTO, 0, UNUSABLE, notices::add)).isSameAs(Placement.CPU);
    assertThat(notices)
        .singleElement()
        .asString()
        .contains("on the CPU")
        .doesNotContain("manifest");
  }

  @Test
  void cudaBlamesTheDevice() {
    assertThatThrownBy(() -> Placement.choose(Device.CUDA, 3, UNUSABLE, notices::add))
        .hasMessageContaining("CUDA device 3 cannot be used")
        .hasMessageNotContaining("manifest");
  }

  @Test
  void aDeviceThatWorksIsTaken() {
    assertThat(Placement.choose(Device.AUTO, 0, options -> {}, notices::add))
        .isNotSameAs(Placement.CPU);
    assertThat(notices).isEmpty();
  }
}
