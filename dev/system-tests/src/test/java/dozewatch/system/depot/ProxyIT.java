package dozewatch.system.depot;

import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.cli.Outcome;
import dozewatch.embedded.EmbeddedKafka;
import dozewatch.system.harness.Browser;
import dozewatch.system.harness.Eventually;
import dozewatch.system.harness.Launched;
import dozewatch.system.harness.LocalStack;
import dozewatch.system.harness.Nginx;
import dozewatch.system.harness.Results;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The page behind a real nginx: a stock one, and deploy/nginx. */
@Tag("slow")
@Timeout(300)
class ProxyIT {
  private static final String TOKEN = "0123456789abcdef";

  @TempDir Path folder;

  private Outcome run(Object... command) throws Exception {
    try (var process = new Launched(folder, Map.of(), Outcome.words(command))) {
      return process.await();
    }
  }

  private String status(String address) throws Exception {
    return run("curl", "-sk", "--noproxy", "*", "-o", "body", "-w", "%{http_code}", address).out();
  }

  private Launched nginx(int page, int stock, int ours) throws Exception {
    String shipped =
        Files.readString(Path.of("deploy/nginx/dozewatch.conf"))
            .replace("listen 443", "listen 127.0.0.1:" + ours)
            .replace(":8470", ":" + page)
            .replaceAll("/etc/dozewatch|/var/log/nginx", folder.toString());
    return Nginx.start(
        folder,
        "server { listen 127.0.0.1:%d; location / { proxy_pass http://127.0.0.1:%d; } }\n%s"
            .formatted(stock, page, shipped));
  }

  @Test
  void behindAProxyThePageNeedsItsTokenAndWorksWithIt() throws Exception {
    List<Integer> ports = EmbeddedKafka.freePorts(3);
    String stock = "http://127.0.0.1:" + ports.get(1) + "/";
    String ours = "https://127.0.0.1:" + ports.get(2) + "/";
    try (var broker = new EmbeddedKafka(folder.resolve("kafka"));
        var results = new Results(LocalStack.topics(broker.address(), "dozewatch", 1).kafka);
        var nginx = nginx(ports.get(0), ports.get(1), ports.get(2))) {
      List<String> command =
          Outcome.words(
              "dashboard",
              "--bootstrap-servers",
              broker.address(),
              "--port",
              ports.get(0),
              "--store",
              folder.resolve("fleet.db"));
      Eventually.holds("nginx", () -> status(ours + "?token=" + TOKEN).equals("502"));
      try (var open = Launched.dozewatch(folder, command).awaitText("http://")) {
        assertThat(status(open.out().strip() + "api/history")).isEqualTo("200");
        assertThat(status(stock + "api/history")).isEqualTo("403");
        assertThat(status(ours + "api/history")).isEqualTo("403");
      }
      try (var guarded = Launched.with(Map.of("DOZEWATCH_TOKEN", TOKEN), folder, command);
          var browser = Browser.trusting(folder.resolve("fleet.crt"), folder.resolve("desk"))) {
        guarded.awaitText("http://");
        assertThat(status(stock + "api/history")).isEqualTo("401");
        browser.driver.get(ours + "?token=" + TOKEN);
        results.drive("anna", "s").doze(98, 100);
        browser.await("#pending", "anna");
        browser.acknowledge();
        browser.await("#feed", "Acknowledged");
      }
      assertThat(
              nginx.err()
                  + Files.readString(folder.resolve("dozewatch.log"))
                  + Files.readString(folder.resolve("dozewatch-error.log")))
          .contains("502")
          .doesNotContain(TOKEN);
    }
  }
}
