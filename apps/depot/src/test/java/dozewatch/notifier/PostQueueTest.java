package dozewatch.notifier;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.ToIntBiFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class PostQueueTest {
  private final List<String> accepted = new ArrayList<>();
  private final List<String> done = new ArrayList<>();

  private void deliver(int posts, ToIntBiFunction<String, Long> endpoint) {
    var queue = new PostQueue();
    accepted.clear();
    done.clear();
    IntStream.range(0, posts)
        .mapToObj(String::valueOf)
        .forEach(
            name ->
                queue.add(
                    new Post(
                        name, "alert", JsonNodeFactory.instance.objectNode(), () -> done.add(name)),
                    0));
    for (long ms = 0; !queue.isEmpty() && ms < 100_000_000; ms += 50) {
      if (queue.isDue(ms)) {
        String name = queue.upcoming().findFirst().orElseThrow().subject();
        if (queue.answered(
                new Webhook.Answer(endpoint.applyAsInt(name, ms), "", 0), accepted.size(), ms)
            == PostQueue.Fate.ACCEPTED) {
          accepted.add(name);
        }
      }
    }
  }

  @Property(tries = 50, seed = "1")
  void aFlakyEndpointGetsEveryPostInOrder(@ForAll long seed) {
    var random = new Random(seed);
    int[] statuses = {200, 204, 0, 408, 429, 502, 503};

    deliver(6, (name, ms) -> statuses[random.nextInt(statuses.length)]);

    assertThat(accepted).containsExactly("0", "1", "2", "3", "4", "5");
  }

  @Test
  void aPostThatIsAlwaysRefusedBlocksNoOther() {
    for (int status : new int[] {302, 400, 403, 404, 422, 500}) {
      deliver(3, (name, ms) -> name.equals("0") ? status : 200);

      assertThat(accepted).as("HTTP " + status).containsExactly("1", "2");
      assertThat(done).containsExactlyInAnyOrder("0", "1", "2");
    }
  }

  @Test
  void anAddressThatIsWrongForAnHourLosesNothing() {
    for (int status : new int[] {302, 401, 404, 500}) {
      deliver(3, (name, ms) -> ms < 3_600_000 ? status : 200);

      assertThat(accepted).as("HTTP " + status).containsExactlyInAnyOrder("0", "1", "2");
    }
  }
}
