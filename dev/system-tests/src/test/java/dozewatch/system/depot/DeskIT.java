package dozewatch.system.depot;

import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.cli.Outcome;
import dozewatch.dashboard.store.Location;
import dozewatch.dashboard.store.Store;
import dozewatch.detection.Chunk;
import dozewatch.detection.Session;
import dozewatch.detection.Sketch;
import dozewatch.kafka.SamplePublisher;
import dozewatch.system.harness.Browser;
import dozewatch.system.harness.Eventually;
import dozewatch.system.harness.Fleet;
import dozewatch.system.harness.LocalStack;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.interactions.Actions;

/** A dispatcher's work, in real browsers. */
@Tag("slow")
@Timeout(400)
class DeskIT extends DeskRig {
  private static final String NAME = "=<img src=x onerror=alert(1)><b>\"anna'&#";
  private static final String NOTE = "@<img src=x onerror=alert(2)>'); DROP TABLE episodes; --";

  @TempDir Path folder;

  private static List<Chunk> live(String subject, long startMs, Sketch sketch) {
    return sketch.chunks().stream()
        .map(chunk -> chunk.in(new Session(subject, "<i>s", startMs, 250, false)))
        .toList();
  }

  @Test
  void anAlarmIsAcknowledgedElsewhereReviewedAndLookedUp() throws Exception {
    Fleet fleet = newFleet(2);
    Path file = folder.resolve("desk.db");
    long startMs = System.currentTimeMillis() - 400_000;
    List<Chunk> chunks =
        live(
            NAME,
            startMs,
            new Sketch(400, 250).blinking(2, 19).doze(20, 20.5, 29, 29).blinking(31, 400));
    try (var first = new Browser();
        var second = new Browser();
        var job = LocalStack.job(fleet, folder, Map.of());
        var store = Store.openOrCreate(new Location.Sqlite(file))) {
      try (var dashboard = dashboard(fleet, store, Optional.empty())) {
        first.driver.executeCdpCommand(
            "Browser.grantPermissions", Map.of("permissions", List.of("notifications")));
        first.driver.get(dashboard.address());
        second.driver.get(dashboard.address());
        first.await("#shown", "No driver");
        first.click("h1");
        fleet.publish(chunks.subList(0, 280));
        first.await("#pending .ASLEEP", "");
        first.await("#drivers", "Silent");
        first.await("#drivers .ASLEEP", "");
        first.await("body[data-siren=running]", "");
        assertThat(
                first.driver.executeScript(
                    "return [...notices.values()].map(notice => notice.title)"))
            .isEqualTo(List.of(NAME));
        first.checkLayout("alarm");

        second.await("#pending", NAME);
        second.driver.findElement(By.className("note")).sendKeys(NOTE);
        second.acknowledge();
        first.await("body[data-siren=off] #feed", NOTE);
        assertThat(first.texts("img, bdi b, bdi i")).isEmpty();
        fleet.publish(chunks.subList(280, chunks.size() - 1));
        first.await("#feed", "Eyes were shut for");
      }
      try (var restarted = dashboard(fleet, store, Optional.empty())) {
        first.driver.get(restarted.address());
        first.await("#feed", NOTE);
        assertThat(first.texts("#pending li")).isEmpty();

        first.await("#breaks", NAME);

        second.driver.get(restarted.address() + "history");
        second.await("#totals", "7 min");
        second.checkLayout("fleet");
        second.click("#ranking a");
        second.await("#dozes", NOTE);
        assertThat(second.texts("#whose")).containsExactly(NAME);
        assertThat(second.texts("img, bdi b, bdi i")).isEmpty();
        second.checkLayout("driver");

        second.click("nav:not([hidden]) a[href=review]");
        second.await("#who", NAME);
        Eventually.holds("ink", () -> second.inkOn("#clip canvas") > 200);
        assertThat(second.texts("img, bdi b")).isEmpty();
        second.checkLayout("review");
        new Actions(second.driver).sendKeys("f").perform();
        second.await("#progress", "0%");
        new Actions(second.driver).sendKeys("b").perform();
        second.await("#facts", "Reviewed as false");
        new Actions(second.driver).sendKeys("r").perform();
        second.await("#progress", "100%");
      }
      assertThat(first.scriptErrors()).isEmpty();
      assertThat(second.scriptErrors()).isEmpty();
      job.throwIfStopped();
    }
    assertThat(Outcome.of("history", "--store", file, "--format=csv").succeeded().out())
        .contains("\"'=<img", ",real,", ",'" + NOTE.replace("; --", ";' --"));
    assertThat(
            Outcome.of("history", "--store", file, "--format=json").json().at("/0/note").asText())
        .isEqualTo(NOTE);
  }

  @Test
  void questionsAreShownWithoutASoundAndMarkTheDozeThatTheyStart() throws Exception {
    Fleet fleet = newFleet(2);
    long startMs = System.currentTimeMillis() - 140_000;
    List<Chunk> chunks = Sketch.withKey(live(NAME, startMs, new Sketch(140, 250)), 61.25, 131);
    try (var browser = new Browser();
        var job = LocalStack.job(fleet, folder, Map.of());
        var store = Store.openOrCreate(new Location.Sqlite(folder.resolve("asked.db")));
        var dashboard = dashboard(fleet, store, Optional.empty())) {
      browser.driver.get(dashboard.address());
      browser.click("h1");
      fleet.publish(chunks.subList(0, 1230));
      browser.click("#drivers button");
      browser.await("#questions", "waiting for the answer");
      browser.await("#questions", "answered by a key after 1.3 s");
      assertThat(browser.texts("#pending li, body[data-tone=doze]")).isEmpty();

      fleet.publish(chunks.subList(1230, 1380));
      browser.await("#pending", "NO ANSWER TO THE CHIME");
      browser.await("#questions", "not answered");
      browser.checkLayout("questions");
      browser.click("#to-shifts");
      Eventually.holds(
          "the stored doze",
          () -> {
            browser.driver.executeScript("byId('days').onchange()");
            return browser.texts("#dozes .tag").contains("NO ANSWER TO THE CHIME");
          });
      browser.await("#shifts", "2, 1 not answered");
      browser.await("#answer-trend", "highest: 1.3");
      browser.await("#stored-questions", "no sign of open eyes");
      browser.checkLayout("answers");
      assertThat(browser.scriptErrors()).isEmpty();
      job.throwIfStopped();
    }
  }

  @Test
  void aDeadJobGetsABannerAndItsDriversAreUnwatched() throws Exception {
    Fleet fleet = newFleet(2);
    Sketch awake = new Sketch(600, 250).blinking(2, 600);
    Iterator<Chunk> anna = live("anna", 0, awake).iterator();
    Iterator<Chunk> bob = live("bob", 0, awake).iterator();
    try (var browser = new Browser();
        var publisher = new SamplePublisher(fleet.kafka);
        var dashboard = dashboard(fleet, 0, Optional.empty())) {
      browser.driver.get(dashboard.address());
      try (var job = LocalStack.job(fleet, folder, Map.of())) {
        Eventually.holds(
            "anna awake",
            () -> {
              IntStream.range(0, 3).forEach(i -> publisher.publish(anna.next()));
              return browser.texts("#drivers .badge").equals(List.of("○ Awake"));
            });
        job.throwIfStopped();
      }

      // Bob sets off only now, so the job never says a word about him.
      Eventually.holds(
          "both unwatched",
          () -> {
            publisher.publish(bob.next());
            return browser.texts("#counts b").equals(List.of("0", "0", "2", "0", "0"));
          });
      browser.await("#banner", "job is not answering");
      assertThat(browser.texts("#drivers .badge")).containsExactly("? Unknown", "? Unknown");
      assertThat(browser.texts("nav:not([hidden])")).isEmpty();
    }
  }

  @Test
  void writesNeedTheTokenAndOurOwnPage() throws Exception {
    String cookie = "dozewatch_token=" + TOKEN;
    String json = "application/json";
    try (var store = Store.openOrCreate(new Location.Sqlite(folder.resolve("guarded.db")));
        var dashboard = dashboard(newFleet(1), store, Optional.of(TOKEN))) {
      for (String path : List.of("api/acknowledgements", "api/verdicts")) {
        URI address = URI.create(dashboard.address() + path);
        assertThat(post(address, "Content-Type", json)).isEqualTo(401);
        assertThat(post(address, "Cookie", cookie, "Content-Type", "text/plain")).isEqualTo(403);
        assertThat(
                post(
                    address,
                    "Cookie",
                    cookie,
                    "Content-Type",
                    json,
                    "Origin",
                    "http://127.0.0.1:1"))
            .isEqualTo(403);
        assertThat(
                post(
                    address, "Cookie", cookie, "Content-Type", json, "Sec-Fetch-Site", "same-site"))
            .isEqualTo(403);
        assertThat(
                post(
                    address,
                    "Cookie",
                    cookie,
                    "Content-Type",
                    json,
                    "Origin",
                    "http://" + address.getAuthority()))
            .as("gets as far as its body")
            .isEqualTo(400);
      }
    }
  }

  private static int post(URI address, String... headers) throws Exception {
    return HttpClient.newHttpClient()
        .send(
            HttpRequest.newBuilder(address)
                .headers(headers)
                .POST(HttpRequest.BodyPublishers.ofString("{}"))
                .build(),
            HttpResponse.BodyHandlers.discarding())
        .statusCode();
  }
}
