package dozewatch.detection;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class RecentTest {
  @Test
  void aSetForgetsTheValueThatWasAddedLongestAgo() {
    Set<String> recent = Recent.set(2);

    assertThat(recent.add("a")).isTrue();
    assertThat(recent.add("b")).isTrue();
    assertThat(recent.add("a")).isFalse();
    assertThat(recent.add("c")).isTrue();

    assertThat(recent.contains("a")).isTrue();
    assertThat(recent.contains("b")).isFalse();
  }

  @Test
  void aMapForgetsItsFirstKeyHoweverAnotherIsAdded() {
    Map<String, Integer> recent = Recent.map(2);

    recent.put("a", 1);
    recent.put("b", 2);
    recent.put("a", 3);
    recent.merge("c", 4, Integer::sum);
    assertThat(recent).containsOnlyKeys("b", "c");

    recent.computeIfAbsent("d", key -> 5);
    assertThat(recent).containsOnlyKeys("c", "d");
  }
}
