package dozewatch.dashboard.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dozewatch.detection.BadInputException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.Test;

class PostgresStoreTest extends StoreContract {
  private static final String URL = System.getenv("DOZEWATCH_TEST_POSTGRES");

  @Override
  Location emptyDatabase() {
    String missing = "needs PostgreSQL: run it through .ci/with-postgres";
    assertThat(URL != null || System.getenv("CI") == null).as(missing).isTrue();
    assumeTrue(URL != null, missing);
    String schema = "test_" + UUID.randomUUID().toString().replace("-", "");
    Jdbi.create(URL).useHandle(db -> db.execute("CREATE SCHEMA " + schema));
    return Location.of(URL + "&currentSchema=" + schema);
  }

  @Test
  void aDatabaseThatIsDownIsOpenedWhenItIsBackAndOneThatRefusesIsAnError() throws Exception {
    String name = "later_" + UUID.randomUUID().toString().replace("-", "");
    int port;
    try (var free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    Jdbi.create(URL).useHandle(db -> db.execute("CREATE SCHEMA " + name));
    String away = URL.replaceFirst(":\\d+/", ":" + port + "/") + "&currentSchema=" + name;
    ExecutorService threads = Executors.newCachedThreadPool();

    try (Store later = Store.openOrWait(Location.of(away));
        var door = new ServerSocket(port, 9, InetAddress.getLoopbackAddress())) {
      var unused = threads.submit(() -> forward(door, threads));
      // The pool waits some seconds between its tries.
      assertThat(IntStream.range(0, 5))
          .anySatisfy(attempt -> assertThat(catchThrowable(new Trends(later)::isEmpty)).isNull());
    } finally {
      threads.shutdownNow();
    }
    assertThatThrownBy(() -> Store.openOrWait(Location.of(URL + "wrong")))
        .hasMessageContaining("authentication failed");
  }

  private static boolean forward(ServerSocket door, ExecutorService threads) throws Exception {
    while (true) {
      Socket client = door.accept();
      var server =
          new Socket(
              InetAddress.getLoopbackAddress(),
              URI.create(URL.substring("jdbc:".length())).getPort());
      var unusedUp =
          threads.submit(() -> client.getInputStream().transferTo(server.getOutputStream()));
      var unusedDown =
          threads.submit(() -> server.getInputStream().transferTo(client.getOutputStream()));
    }
  }

  @Test
  void aRefusalNeverQuotesThePassword() {
    for (String url :
        List.of(
            URL + "hunter2",
            URL.replaceFirst(":\\d+/", ":port/") + "hunter2",
            "jdbc:postgresql://anna:hunter2@127.0.0.1/db")) {
      assertThatThrownBy(() -> Store.open(Location.of(url)))
          .isInstanceOf(BadInputException.class)
          .hasNoCause()
          .message()
          .doesNotContain("hunter2");
    }
  }
}
