package dozewatch.job.session;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dozewatch.detection.Chunk;
import dozewatch.detection.Session;
import dozewatch.job.state.OpenSession;
import dozewatch.schemas.MalformedRecordException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class AdmissionTest {
  private final List<OpenSession> sessions = new ArrayList<>();

  private OpenSession admit(String name, long startMs, double rateHz, boolean replay)
      throws MalformedRecordException {
    return Admission.sessionFor(new Session("anna", name, startMs, rateHz, replay), sessions);
  }

  @Test
  void aSessionIsKnownByItsNameAndItsStart() throws Exception {
    OpenSession first = admit("drive", 0, 250, false);

    assertThat(admit("drive", 0, 250, false)).isSameAs(first);
    assertThat(admit("drive", 1, 250, false)).isNotSameAs(first);
    assertThat(admit("other", 0, 250, false)).isNotSameAs(first);
    assertThat(sessions).hasSize(3);
  }

  @Test
  void aRateThatChangesIsRefused() throws Exception {
    admit("drive", 0, 250, false);

    assertThatThrownBy(() -> admit("drive", 0, 500, false)).hasMessageContaining("250.0 to 500.0");
  }

  @Test
  void replaysAndLiveDrivesAreBoundedApart() throws Exception {
    for (int i = 0; i < Admission.MAX_OPEN_SESSIONS; i++) {
      admit("old", i, 250, true);
    }

    assertThatThrownBy(() -> admit("more", 0, 250, true)).hasMessageContaining("16 open sessions");
    assertThat(admit("live", 0, 250, false)).isIn(sessions);
  }

  @Test
  void theEndedSessionHeardLongestAgoMakesRoom() throws Exception {
    OpenSession live = admit("live", 0, 250, false);
    for (int i = 1; i <= Admission.MAX_REMEMBERED_SESSIONS; i++) {
      OpenSession ended = admit("ended", i, 250, false);
      Chunk last = Chunk.empty(ended.windows().session(), 0, true);
      ended.windows().accept(last, strip -> {});
      ended.hear(last, 0, i);
    }

    assertThat(sessions)
        .hasSize(Admission.MAX_REMEMBERED_SESSIONS)
        .contains(live)
        .noneMatch(session -> session.heardMs() == 1);
  }
}
