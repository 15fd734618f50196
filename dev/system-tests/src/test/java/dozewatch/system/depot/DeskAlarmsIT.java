package dozewatch.system.depot;

import static dozewatch.schemas.AlertKind.CLOSED_6S;
import static dozewatch.schemas.AlertKind.EYES_CLOSED;
import static dozewatch.schemas.AlertKind.SLEEP_ONSET;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dozewatch.cli.Outcome;
import dozewatch.embedded.EmbeddedKafka;
import dozewatch.schemas.DriverState;
import dozewatch.system.harness.Browser;
import dozewatch.system.harness.Eventually;
import dozewatch.system.harness.Launched;
import dozewatch.system.harness.Results;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.WindowType;
import org.openqa.selenium.interactions.Actions;

/** No alarm is missed, and none is silenced by mistake. */
@Tag("slow")
@Timeout(300)
class DeskAlarmsIT extends DeskRig {
  private static final String SOUNDING = "body[data-siren=running]";

  @TempDir Path folder;
  private Browser browser;
  private Results results;
  private Launched dashboard;
  private String address;
  private int port;

  @BeforeEach
  void open() throws Exception {
    results = new Results(newFleet(1).kafka);
    port = EmbeddedKafka.freePorts(1).get(0);
    address = "http://127.0.0.1:" + port + "/";
    launch(store());
    browser = new Browser();
    visit();
  }

  @AfterEach
  void close() {
    dashboard.close();
    results.close();
    browser.close();
  }

  private Path store() {
    return folder.resolve("fleet.db");
  }

  private void launch(Object store) throws Exception {
    dashboard =
        Launched.dozewatch(
            folder,
            "dashboard",
            "--bootstrap-servers",
            broker.address(),
            "--topic-prefix",
            results.kafka.prefix(),
            "--port",
            port,
            "--store",
            store);
  }

  private void visit() throws Exception {
    dashboard.awaitText("http://");
    browser.driver.get(address);
    browser.await("body:not(.offline) #shown", "");
    browser.await("#counts b", "");
    browser.click("h1");
  }

  private void restart(Object store) throws Exception {
    dashboard.stop();
    launch(store);
    visit();
  }

  private Results.Drive dozing(String subject) throws Exception {
    Results.Drive drive = results.drive(subject, "s");
    return drive.alert(EYES_CLOSED, 99, 100);
  }

  private void awaitAlarms(int count) throws Exception {
    browser.await("#waiting", count + " alarm");
  }

  private JsonNode history() throws Exception {
    return Outcome.of("history", "--store", store(), "--format=json").json();
  }

  @Test
  void historyAndReviewHaveTheAlarmsAndTheirLinksLoadNoPage() throws Exception {
    browser.driver.executeScript("window.mark = true");
    for (String view : List.of("history", "review")) {
      browser.click("nav a[href=" + view + "]");
      dozing("in " + view);
      browser.await(SOUNDING + " #pending", "in " + view);
      browser.acknowledge();
      browser.await(QUIET, "");
    }

    assertThat(browser.driver.executeScript("return window.mark")).isEqualTo(true);
    assertThat(browser.texts("#examples h2"))
        .hasSize(2)
        .allMatch(title -> title.contains("simulated"));
    assertThat(browser.inkOn("#real-example canvas")).isGreaterThan(200);
    assertThat(browser.scriptErrors()).isEmpty();
  }

  @Test
  void aDeadJobSoundsInItsOwnToneUntilItIsPaused() throws Exception {
    results.drive("anna", "s").status(DriverState.AWAKE);

    browser.await(SOUNDING + " #banner", "job is not answering");
    browser.await("body[data-tone=unwatched]", "");
    browser.click("#hush");
    browser.await(QUIET, "");
    dozing("bob");
    browser.await("body[data-tone=doze]", "");
  }

  @Test
  void aLostConnectionSoundsAndItsMessagesGoWhenItIsBack() throws Exception {
    dashboard.kill();
    browser.await(SOUNDING + " #banner", "No connection");
    launch(store());
    browser.await(QUIET + " #banner[hidden]", "");

    dozing("anna");
    awaitAlarms(1);
    dashboard.kill();
    browser.acknowledge();
    browser.await("#refusal:not([hidden])", "Not acknowledged");
    launch(store());

    browser.await("#refusal[hidden]", "");
    browser.await(SOUNDING + " #pending", "anna");
  }

  @Test
  void anAcknowledgedDozeSoundsAgainAsItGrowsWorseAlsoAfterARestart() throws Exception {
    Results.Drive anna = dozing("anna");
    awaitAlarms(1);
    browser.acknowledge();
    browser.await(QUIET, "");

    anna.alert(CLOSED_6S, 99, 105);
    browser.await(SOUNDING + " #pending", "6 s");
    browser.acknowledge();
    browser.await(QUIET, "");
    restart(store());
    browser.await(QUIET + " #feed", "Acknowledged");

    anna.alert(SLEEP_ONSET, 99, 107);
    browser.await(SOUNDING + " #pending", "Asleep");
  }

  @Test
  void blockedNotificationsAreSaid() throws Exception {
    browser.driver.executeCdpCommand(
        "Browser.setPermission",
        Map.of("permission", Map.of("name", "notifications"), "setting", "denied"));

    browser.await("#notifications:not([hidden])", "blocked");
  }

  @Test
  void acknowledgeWorksWithTracesOpenInManyWindows() throws Exception {
    dozing("anna").status(DriverState.DOZING);
    for (int window = 0; window < 3; window++) {
      if (window > 0) {
        browser.driver.switchTo().newWindow(WindowType.WINDOW).get(address);
      }
      browser.await("#drivers", "anna");
      browser.click("#drivers tbody button");
      browser.await("#trace-note", "Waiting for samples");
    }

    browser.acknowledge();
    browser.await("#feed", "Acknowledged");
  }

  @Test
  void theDeskStartsWithoutItsStore() throws Exception {
    try (var hung = new ServerSocket(0, 50, InetAddress.getLoopbackAddress())) {
      restart("jdbc:postgresql://127.0.0.1:" + hung.getLocalPort() + "/fleet");
      dozing("anna");

      browser.await(SOUNDING + " #banner", "History is not being stored");
      browser.acknowledge();
      browser.await(QUIET, "");
      browser.click("nav a[href=history]");
      browser.await("#banner", "The store does not answer");
    }
  }

  @Test
  void acknowledgeWorksWhileTheStoreHangsAndIsStoredAfterwards() throws Exception {
    try (var lock = DriverManager.getConnection("jdbc:sqlite:" + store());
        var statement = lock.createStatement()) {
      statement.execute("BEGIN IMMEDIATE");
      for (int number = 0; number < 7; number++) {
        results.drive("driver-" + number, "s").doze(98, 100);
        browser.await(SOUNDING + " #pending", "driver-" + number);
        browser.acknowledge();
        browser.await(QUIET, "");
      }
      browser.await("#refusal:not([hidden])", "not stored yet");
    }

    Eventually.holds(
        "seven acknowledgements",
        () ->
            history().findValues("acknowledged_utc").stream().filter(JsonNode::isTextual).count()
                == 7);
  }

  @Test
  void twoVehiclesWithOneNameAreBothShown() throws Exception {
    var first = results.drive("anna", "lorry7");
    var second = results.drive("anna", "lorry8");

    Eventually.holds(
        "two rows",
        () -> {
          first.status(DriverState.AWAKE);
          second.status(DriverState.UNKNOWN);
          return browser.texts("#drivers tbody tr").stream()
                  .filter(row -> row.contains("Another vehicle"))
                  .count()
              == 2;
        });
    assertThat(browser.texts("#drivers .badge")).containsExactlyInAnyOrder("○ Awake", "◌ Unsure");
    assertThat(browser.texts("#counts b")).containsExactly("0", "0", "0", "1", "1");
  }

  @Test
  void aNewAlarmNeverTakesTheClickOrTheNoteOfAnother() throws Exception {
    results.drive("anna", "s").doze(98, 100);
    awaitAlarms(1);
    WebElement button = browser.driver.findElement(By.cssSelector("#pending .acknowledge"));
    browser.driver.findElement(By.cssSelector("#alarms input")).sendKeys("rang Anna");
    new Actions(browser.driver).moveToElement(button).perform();

    dozing("bob");
    awaitAlarms(2);
    Thread.sleep(Browser.AIMING_MS);
    new Actions(browser.driver).click().perform();

    browser.await("#feed", "rang Anna");
    assertThat(browser.texts("#feed li"))
        .filteredOn(line -> line.contains("Acknowledged"))
        .singleElement()
        .asString()
        .contains("anna");
    browser.await("#pending li:first-child", "Done");
    browser.await(SOUNDING + " #pending li:not(.gone)", "bob");
  }

  @Test
  void theDispatchersNameIsGivenOnceAndReachesTheCsv() throws Exception {
    browser.driver.findElement(By.id("name")).sendKeys("=Bén");
    visit();
    results.drive("anna", "s").status(DriverState.AWAKE).doze(92, 100);
    awaitAlarms(1);
    browser.acknowledge();
    browser.await("#feed", "by =Bén");
    browser.await("#breaks", "anna");
    Eventually.holds("the store", () -> history().at("/0/acknowledged_by").asText().equals("=Bén"));

    browser.click("nav a[href=history]");
    browser.await("#csv[href]", "");
    var link = URI.create(browser.driver.findElement(By.id("csv")).getDomProperty("href"));
    try (var csv = link.toURL().openStream()) {
      assertThat(new String(csv.readAllBytes(), StandardCharsets.UTF_8).replace("\r", ""))
          .endsWith(",'=Bén\n")
          .isEqualTo("\uFEFF" + Outcome.of("history", "--store", store(), "--format=csv").out());
    }
  }

  @Test
  void aDozeIsOneLineWithItsLength() throws Exception {
    results.drive("anna", "s").doze(70, 98.2).doze(99, 101.2);

    browser.await("#feed", "for 2 s");
    assertThat(browser.texts("#feed .badge"))
        .containsExactly("▲ Eyes were shut for 2 s", "■ Eyes were shut for 28 s");
  }

  @Test
  void anAlertThatWasHeldUpSaysSoOnTheDeskAndInReview() throws Exception {
    Results.Drive anna = results.drive("anna", "s").status(DriverState.AWAKE);
    Eventually.holds("the session", () -> browser.texts("#drivers tbody tr").size() == 1);
    LocalTime shut = LocalTime.now(ZoneId.systemDefault()).minusSeconds(32);
    double sd = anna.nowS() - 32;
    anna.doze(sd, sd + 2);

    browser.await("#feed", "anna");
    assertThat(LocalTime.parse(browser.texts("#feed time").get(0)))
        .isCloseTo(shut, within(3, ChronoUnit.SECONDS));
    browser.await("#feed", "s late");
    Eventually.holds("the store", () -> history().size() == 1);
    browser.driver.get(address + "history?subject=anna");
    browser.await("#dozes a", "");
    browser.click("#dozes a");
    browser.await("#facts", "reached the desk after 3");
  }

  @Test
  void anErasedDriverLeavesTheDeskAndDoesNotComeBack() throws Exception {
    results.drive("anna", "s").status(DriverState.AWAKE).doze(98, 100);
    results.drive("anna (check)", "s").doze(98, 100);
    results.drive("bob", "s").doze(98, 100);
    Eventually.holds("the store", () -> history().size() == 3);

    Outcome.of("erase", "--store", store(), "--subject", "anna").succeeded();

    assertThat(history().findValuesAsText("subject")).containsExactly("bob");
    awaitAlarms(1);
    restart(store());
    browser.await("#feed", "bob");
    assertThat(browser.texts("body").get(0)).doesNotContain("anna");
  }
}
