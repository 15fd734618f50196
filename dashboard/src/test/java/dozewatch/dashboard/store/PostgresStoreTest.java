package dozewatch.dashboard.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dozewatch.detection.BadInputException;
import java.util.List;
import java.util.UUID;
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
