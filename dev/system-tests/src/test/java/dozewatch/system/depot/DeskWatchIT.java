package dozewatch.system.depot;

import static dozewatch.schemas.AlertKind.CLEARED;
import static dozewatch.schemas.AlertKind.SLEEP_ONSET;
import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.dashboard.store.Dozes;
import dozewatch.dashboard.store.Location;
import dozewatch.dashboard.store.Store;
import dozewatch.detection.Chunk;
import dozewatch.detection.Session;
import dozewatch.detection.Sketch;
import dozewatch.embedded.EmbeddedKafka;
import dozewatch.fleet.Acknowledgement;
import dozewatch.schemas.DriverState;
import dozewatch.system.harness.Browser;
import dozewatch.system.harness.Eventually;
import dozewatch.system.harness.Fleet;
import dozewatch.system.harness.Launched;
import dozewatch.system.harness.LocalStack;
import dozewatch.system.harness.Results;
import dozewatch.system.harness.Senders;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;

/** Nobody drops out of watch in silence, and neither does the desk itself. */
@Tag("slow")
@Timeout(300)
class DeskWatchIT extends DeskRig {
  private static final String MARKUP = "<img src=x>";
  private static final String MILD = "body[data-tone=unwatched]";

  @TempDir Path folder;
  private static Browser browser;
  private Fleet fleet;
  private Launched dashboard;
  private String address;
  private int port;

  @BeforeAll
  static void start() throws Exception {
    browser = new Browser(shared.resolve("profile"));
  }

  @AfterAll
  static void stop() {
    if (browser != null) {
      browser.close();
    }
  }

  @BeforeEach
  void open() throws Exception {
    fleet = newFleet(1);
    port = EmbeddedKafka.freePorts(1).get(0);
    address = "http://127.0.0.1:" + port + "/";
    launch(TOKEN);
  }

  @AfterEach
  void close() {
    browser.driver.get("about:blank");
    dashboard.close();
  }

  private void launch(String token) throws Exception {
    dashboard =
        Launched.with(
            Map.of("DOZEWATCH_TOKEN", token),
            folder,
            "dashboard",
            "--bootstrap-servers=" + broker.address(),
            "--topic-prefix=" + fleet.kafka.prefix(),
            "--port=" + port,
            "--unwatched-after=3",
            "--store=" + folder.resolve("fleet.db"));
  }

  private void visit(String view) throws Exception {
    dashboard.awaitText("http://");
    browser.driver.get(address + view + (view.contains("?") ? "&" : "?") + "token=" + TOKEN);
    browser.await("body:not(.offline) nav:not([hidden])", "");
    browser.click("h1");
    browser.await("#mute[hidden]", "");
  }

  @Test
  void sendersThatStopRaiseOneNamedAlarmOnEveryView() throws Exception {
    try (var job = LocalStack.job(fleet, folder, Map.of());
        var senders = new Senders(fleet.kafka, "anna", "bob", "cleo", "dora", MARKUP)) {
      visit("");
      Eventually.holds("five watched", () -> browser.texts("#drivers .AWAKE").size() == 5);
      senders.countFromZero("anna");
      visit("history?subject=anna");
      Eventually.holds(
          "her new count to carry on", () -> shiftEnds().equals(List.of("Not ended", "Ended")));
      browser.await(QUIET + " #unwatched[hidden]", "");

      senders.stop(MARKUP);
      browser.await(MILD + " #lapses", "Silent");
      assertThat(browser.texts("#whom").get(0)).contains(MARKUP).containsPattern("since \\d\\d:");
      assertThat(browser.driver.getTitle()).contains("1 unwatched");
      assertThat(browser.texts("img")).isEmpty();
      browser.aimAndClick("#pause");
      browser.await(QUIET + " #lapses", "silenced until");

      senders.stop("anna", "bob", "cleo", "dora");
      browser.click("nav a[href=review]");
      browser.await(MILD + " #whom", "5 drivers are unwatched");
      visit("");
      browser.await(MILD + " #whom", "and 2 more");
      browser.checkLayout("unwatched");

      senders.resume();
      browser.await(QUIET + " #unwatched[hidden]", "");
      job.throwIfStopped();
    }
  }

  @Test
  void aDriverLostAsleepIsRedUntilClosedAlsoAfterAKill() throws Exception {
    var session = new Session("anna", "s", System.currentTimeMillis() - 100_000, 250, false);
    List<Chunk> chunks =
        new Sketch(100, 250)
            .blinking(2, 9).doze(10, 10.5, 14, 99).chunks().stream()
                .map(c -> c.in(session))
                .toList();
    try (var job = LocalStack.job(fleet, folder, Map.of())) {
      visit("");
      fleet.publish(chunks.subList(0, 250));
      fleet.publish(chunks.subList(250, 999).stream().map(DeskWatchIT::flat).toList());
      browser.await("#pending", "signal lost, not seen to wake");
      browser.await("#drivers .ASLEEP", "Silent, eyes shut");
      browser.await("#lapses .ASLEEP", "eyes were shut");
      browser.checkLayout("asleep");
      browser.acknowledge();
      job.throwIfStopped();
    }
    fleet.giveUpLastSession();
    browser.await(MILD + " #drivers .ASLEEP", "Lost, eyes shut");
    awaitShift("Lost");

    dashboard.kill();
    fleet.emptyResultTopics();
    launch(TOKEN);
    visit("");
    browser.await(MILD + " #drivers .ASLEEP", "Lost, eyes shut");

    browser.driver.findElement(By.cssSelector("#lapses .note")).sendKeys("parked " + MARKUP);
    browser.aimAndClick(".close-drive");
    browser.await(MILD + " .close-drive", "Stop watching?");
    browser.aimAndClick(".close-drive");
    browser.await(QUIET + " #drivers", "Closed");
    awaitShift("parked " + MARKUP);
    assertThat(browser.texts("#lapses li, img")).isEmpty();
    browser.checkLayout("closed");
  }

  private static Chunk flat(Chunk chunk) {
    Arrays.fill(chunk.veog(), 0);
    Arrays.fill(chunk.eeg(), 0);
    return chunk;
  }

  private void awaitShift(String text) throws Exception {
    visit("history?subject=anna");
    Eventually.holds(
        text + " in the history", () -> shiftEnds().stream().anyMatch(end -> end.contains(text)));
  }

  private static List<String> shiftEnds() {
    browser.driver.executeScript("byId('days').onchange()");
    return browser.texts("#shifts td:nth-child(2)");
  }

  @Test
  void anAlarmThatSoundsAgainStaysAndItsAcknowledgementOutlastsAKill() throws Exception {
    try (var results = new Results(fleet.kafka)) {
      visit("");
      Results.Drive anna = results.drive("anna", "s");
      double sd = anna.nowS() - 70;
      anna.alert(SLEEP_ONSET, sd, anna.nowS());
      browser.await("#pending", "anna");
      long dozeId =
          Long.parseLong(
              browser
                  .driver
                  .findElement(By.cssSelector("#pending li"))
                  .getDomAttribute("data-key"));
      try (var store = Store.open(new Location.Sqlite(folder.resolve("fleet.db")))) {
        // As by another desk, nearly a minute ago.
        long atMs = System.currentTimeMillis() - 59_000;
        new Dozes(store)
            .acknowledge(List.of(new Acknowledgement(dozeId, "anna", atMs, "", "Ben", atMs, 1e6)));
      }
      browser.await(QUIET + " #feed", "by Ben");
      Eventually.holds(
          "the alarm to sound again",
          () -> {
            anna.status(DriverState.ASLEEP);
            return !browser.texts("body[data-tone=doze]").isEmpty();
          });

      anna.alert(CLEARED, sd, anna.nowS()).status(DriverState.ENDED);
      browser.await("#feed", "were shut");
      assertThat(browser.texts("body[data-tone=doze] #pending li")).hasSize(1);

      // The kill must follow the answer at once, which a look at the page is too slow for.
      Object answer =
          browser.driver.executeScript(
              "return post('api/acknowledgements', {doze: arguments[0], note: 'rang her'})",
              String.valueOf(dozeId));
      dashboard.kill();
      launch(TOKEN);
      visit("");
      browser.await(QUIET + " #feed", "rang her");
      assertThat(answer).isEqualTo(Map.of("acknowledged", 1L, "recorded", 1L, "stored", true));
    }
  }

  @Test
  void aDeskThatIsSignedOutOrMuteSaysSo() throws Exception {
    dashboard.awaitText("http://");
    browser.driver.executeCdpCommand("Network.clearBrowserCookies", Map.of());
    browser.driver.get(address + "history?subject=anna");
    signIn("wrong ✕");
    browser.await("#token-fault", "not this page's token");
    browser.checkLayout("sign-in");
    signIn(TOKEN);
    browser.await("#whose", "anna");

    browser.close();
    browser = new Browser(shared.resolve("profile"));
    browser.driver.get(address);
    browser.await("#shown", "No driver");
    browser.await("#mute:not([hidden])", "Sound is off");
    assertThat(browser.driver.getTitle()).contains("SOUND OFF");
    browser.checkLayout("mute");
    browser.driver.executeScript("document.body.style.height = '9000px'; scrollTo(0, 5000)");
    assertThat(browser.driver.executeScript("return document.elementFromPoint(5, 5).id"))
        .isEqualTo("mute");
    new Actions(browser.driver).sendKeys("a").perform();
    browser.await("#mute[hidden]", "");
    assertThat(browser.texts("#urgent > :not([hidden])")).as("nothing but alarms").isEmpty();

    dashboard.kill();
    launch("another-" + TOKEN);
    browser.await(MILD + " #banner", "token has changed");
    browser.checkLayout("signed-out");
    signIn("another-" + TOKEN);
    browser.await(QUIET + " #signed-out[hidden]", "");
  }

  private static void signIn(String token) {
    var field = browser.driver.findElement(By.id("token"));
    field.clear();
    field.sendKeys(token, Keys.ENTER);
  }
}
