package dozewatch.detection;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RecentSetTest {
  @Test
  void forgetsTheValueThatWasAddedLongestAgo() {
    var recent = new RecentSet<String>(2);

    assertThat(recent.add("a")).isTrue();
    assertThat(recent.add("b")).isTrue();
    assertThat(recent.add("a")).isFalse();
    assertThat(recent.add("c")).isTrue();

    assertThat(recent.contains("a")).isTrue();
    assertThat(recent.contains("b")).isFalse();
  }
}
