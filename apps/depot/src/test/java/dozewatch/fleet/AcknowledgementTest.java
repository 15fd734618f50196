package dozewatch.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class AcknowledgementTest {
  private static final Acknowledgement ANN = by("Ann", "rang her", 0, 10);

  private static Acknowledgement by(String name, String note, long atMs, double coversS) {
    return new Acknowledgement(1, "anna", atMs, note, name, atMs, coversS);
  }

  @Test
  void aNoteThatIsSentAgainIsKeptOnce() {
    Acknowledgement both = ANN.then(by("", "parked", 100, 10));

    assertThat(both.then(by("Ann", "rang her", 5000, 10))).isEqualTo(both);
    assertThat(both.then(by("", "parked", 5000, 10))).isEqualTo(both);
  }

  @Test
  void theSameWordsAreKeptFromAnotherDispatcherOrOnceTheAlarmHasSoundedAgain() {
    assertThat(ANN.then(by("Ben", "rang her", 0, 10)).note()).isEqualTo("rang her | Ben: rang her");
    assertThat(ANN.then(by("Ann", "rang her", 5000, 15)).note())
        .isEqualTo("rang her | Ann: rang her");
    assertThat(ANN.then(by("Ann", "rang her", 61_000, 10)).note())
        .isEqualTo("rang her | Ann: rang her");
  }

  @Test
  void noNoteReadsAsThatOfWhoeverCameBefore() {
    assertThat(ANN.then(by("", "parked", 1, 10)).then(by("Ann", "relieved", 2, 10)).note())
        .isEqualTo("rang her | (no name): parked | Ann: relieved");
    assertThat(by("Ann", "", 0, 10).then(by("", "parked", 1, 10)).note())
        .isEqualTo("(no name): parked");
  }
}
