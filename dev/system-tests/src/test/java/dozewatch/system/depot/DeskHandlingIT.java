package dozewatch.system.depot;

import static dozewatch.schemas.AlertKind.CLEARED;
import static dozewatch.schemas.AlertKind.CLOSED_3S;
import static dozewatch.schemas.AlertKind.EYES_CLOSED;
import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.dashboard.Access;
import dozewatch.dashboard.Dashboard;
import dozewatch.dashboard.store.Location;
import dozewatch.dashboard.store.Store;
import dozewatch.schemas.DriverState;
import dozewatch.system.harness.Browser;
import dozewatch.system.harness.Eventually;
import dozewatch.system.harness.Results;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.interactions.Actions;

/** Notes, search and the keyboard, at one desk with a hundred drivers. */
@Tag("slow")
@Timeout(300)
class DeskHandlingIT extends DeskRig {
  private static final String NAMES = "#drivers tbody button";

  private static Browser browser;
  private static Results results;
  private static Store store;
  private static Dashboard dashboard;
  private static final List<Results.Drive> lorries = new ArrayList<>();

  @BeforeAll
  static void start() throws Exception {
    browser = new Browser();
    results = new Results(newFleet(1).kafka);
    store = Store.openOrCreate(new Location.Sqlite(shared.resolve("fleet.db")));
    dashboard =
        new Dashboard(
            results.kafka,
            new Access("127.0.0.1", 0, Optional.of(TOKEN)),
            keeping(store),
            Optional::empty,
            Duration.ofHours(1));
    for (int number = 0; number < 99; number++) {
      lorries.add(results.drive("lorry-" + number, "2026-12-25").status(DriverState.AWAKE));
    }
    results.drive("Łódź", "2026-12-25").status(DriverState.AWAKE);
  }

  @AfterAll
  static void stop() {
    if (browser != null) {
      browser.close();
      dashboard.close();
      store.close();
      results.close();
    }
  }

  @BeforeEach
  void visit() throws Exception {
    browser.driver.get(dashboard.address() + "?token=" + TOKEN);
    browser.await("body:not(.offline) #shown", "60 of 10");
  }

  @AfterEach
  void clearAlarms() {
    browser.driver.executeScript("return post('api/acknowledgements', {upTo: 1e9})");
    assertThat(browser.scriptErrors()).allMatch(message -> message.contains("401"));
  }

  private static void press(CharSequence... keys) {
    new Actions(browser.driver).sendKeys(keys).perform();
  }

  private static void type(String selector, CharSequence... keys) {
    var field = browser.driver.findElement(By.cssSelector(selector));
    field.sendKeys(Keys.chord(Keys.CONTROL, "a"), Keys.DELETE);
    field.sendKeys(keys);
  }

  private static void awaitTexts(String selector, String... texts) throws Exception {
    Eventually.holds(
        List.of(texts) + " as " + selector, () -> browser.texts(selector).equals(List.of(texts)));
  }

  private static void raiseAlarms(int from, int count) throws Exception {
    for (Results.Drive lorry : lorries.subList(from, from + count)) {
      lorry.alert(EYES_CLOSED, 90, 91).alert(CLEARED, 90, 93);
    }
    browser.await("#waiting", count + " alarm");
  }

  @Test
  void enterTwiceStoresOneNoteAndSparesTheNextAlarm() throws Exception {
    raiseAlarms(0, 2);
    type("#name", "Ann");
    type("#pending .note", "rang her", Keys.ENTER, Keys.ENTER);
    browser.await("#pending li:focus", "lorry-0");
    press(Keys.ENTER);

    // As from a second desk, whose dispatcher gave no name.
    type("#name", Keys.TAB);
    browser.driver.executeScript(
        "return get('api/fleet', {name: 'lorry 1'}).then(({dozes}) =>"
            + " acknowledge({doze: dozes.find((doze) => doze.acknowledged?.note).dozeId}, {value:"
            + " 'parked'}))");
    browser.await("#feed", "parked");
    assertThat(browser.texts("#feed .done"))
        .anyMatch(line -> line.endsWith("by Ann: rang her | (no name): parked"));
    assertThat(browser.texts("#pending .who")).map(String::strip).containsExactly("lorry-0");

    type("#pending .note", Keys.ENTER);
    browser.await("#live:focus", "");
  }

  @Test
  void searchGoesByTheNameAsItIsSpoken() throws Exception {
    for (Map.Entry<String, String> search :
        Map.of("12", "lorry-12", "lorry 57", "lorry-57", "lodz", "Łódź").entrySet()) {
      type("#search", search.getKey());
      awaitTexts(NAMES, search.getValue());
    }
    assertThat(browser.driver.executeScript("return get('api/fleet', {search: '2026-12'})"))
        .as("the released parameter")
        .extracting("matching")
        .isEqualTo(100L);

    browser.click("nav a[href=history]");
    press("/lodz");
    awaitTexts("#ranking a", "Łódź");
    press(Keys.TAB);
    browser.driver.executeScript(
        "document.activeElement.className = 'old'; byId('days').onchange()");
    browser.await("#ranking a:not(.old):focus", "Łódź");
  }

  @Test
  void searchIsTheFirstTabAndAListIsOneStop() throws Exception {
    raiseAlarms(10, 20);
    press(Keys.TAB, Keys.ENTER);
    browser.await("#search:focus", "");
    press(Keys.TAB, Keys.ARROW_DOWN);
    assertThat(browser.texts("#drivers tr:nth-child(2) :focus")).hasSize(1);
    press(Keys.TAB);
    assertThat(browser.texts(":focus")).containsExactly("Show more");
    browser
        .driver
        .findElement(By.cssSelector("#drivers tr:nth-child(20) button"))
        .sendKeys(Keys.ARROW_UP.toString().repeat(19));
    assertThat(
            browser.driver.executeScript(
                """
                const name = document.querySelector("#drivers tr:first-child :focus");
                const { x, y } = name.getBoundingClientRect();
                return name.contains(document.elementFromPoint(x + 2, y + 2));
                """))
        .as("the focus is not under the alarms")
        .isEqualTo(true);

    type("#name", Keys.TAB, Keys.TAB, Keys.TAB, Keys.TAB, Keys.ARROW_DOWN);
    assertThat(browser.texts("#pending li:nth-child(2) :focus")).containsExactly("Acknowledge");
    press("/");
    assertThat(browser.driver.switchTo().activeElement().getDomProperty("value")).isEmpty();
    assertThat(browser.texts("#search:focus")).hasSize(1);
  }

  @Test
  void theFocusStaysWithItsDriverAndComesBackFromTheDetail() throws Exception {
    type("#search", "lorry-4");
    browser.await("#shown", "11 of 11");
    browser.driver.findElement(By.xpath("//tbody//button[.='lorry-45']")).sendKeys(Keys.SHIFT);
    lorries.get(45).status(DriverState.ASLEEP);
    browser.await("#drivers tr:first-child", "lorry-45");
    assertThat(browser.texts(NAMES + ":focus")).containsExactly("lorry-45");

    for (Keys[] closing : new Keys[][] {{Keys.ESCAPE}, {Keys.TAB, Keys.TAB, Keys.ENTER}}) {
      press(Keys.ENTER);
      browser.await("#detail:focus", "lorry-45");
      press(closing);
      assertThat(browser.texts("#detail[hidden]")).hasSize(1);
      assertThat(browser.texts(NAMES + ":focus")).containsExactly("lorry-45");
    }
  }

  @Test
  void acknowledgeAllTakesOnlyTheAlarmsThatHaveBeenOnTheScreen() throws Exception {
    raiseAlarms(60, 30);
    browser.await("#all", "Acknowledge the");
    List<String> waiting = browser.texts("#pending .who");
    int seen = Integer.parseInt(browser.texts("#all").get(0).replaceAll("\\D", ""));
    int listHeight = browser.driver.findElement(By.id("pending")).getSize().height;
    int rowHeight = browser.driver.findElement(By.cssSelector("#pending li")).getSize().height;
    assertThat(seen).isBetween(listHeight / rowHeight, listHeight / rowHeight + 1).isLessThan(20);

    browser.aimAndClick("#all");

    browser.await("#waiting", 30 - seen + " alarms");
    assertThat(browser.texts("#pending .who").get(0)).isEqualTo(waiting.get(seen));
    Eventually.holds(
        "the next alarm to be seen",
        () ->
            (Boolean)
                browser.driver.executeScript("return byId('pending').firstChild.sight.isSeen"));
    browser.driver.executeScript("byId('pending').scrollTop = arguments[0]", 2 * rowHeight);
    browser.await("#all", "Acknowledge the " + (seen + 2) + " seen");
    browser.checkLayout("many-alarms");
  }

  @Test
  void theDetailAndTheFocusFollowARecorderThatRestarts() throws Exception {
    results.drive("restarted", "before").status(DriverState.AWAKE);
    type("#search", "restarted");
    awaitTexts(NAMES, "restarted");
    press(Keys.TAB, Keys.ENTER);
    browser.await("#figures", "Session before");

    results.drive("restarted", "after").status(DriverState.AWAKE);

    browser.await("#figures", "Session after · PERCLOS");
    browser.await("#drivers .chosen[data-key*=after]", "restarted");
    browser.checkLayout("detail");
    press(Keys.ESCAPE);
    assertThat(browser.texts(NAMES + ":focus")).containsExactly("restarted");
  }

  @Test
  void aDozeIsNoLongerThanItWasWhileItsEpisodeIsOnTheWay() throws Exception {
    lorries.get(50).alert(EYES_CLOSED, 90, 91.4).alert(CLOSED_3S, 90, 93.7);
    lorries.get(50).alert(CLEARED, 90, 96.5);

    browser.await("#pending", "were shut");
    assertThat(browser.texts("#pending .badge")).containsExactly("▲ Eyes were shut for 4 s");
  }

  @Test
  void aPastedTokenMayHaveBlanksAroundIt() throws Exception {
    browser.driver.manage().deleteAllCookies();
    browser.driver.get(dashboard.address());
    type("#token", "\u200b" + TOKEN + " ", Keys.ENTER);
    browser.await("#shown", "60 of");

    browser.driver.manage().deleteAllCookies();
    browser.driver.get(dashboard.address() + "?token=" + TOKEN + "%20%0A");
    browser.await("#shown", "60 of");
  }

  @Test
  void onAPhoneTheCountsStandAboveTheDrivers() throws Exception {
    browser.resize(390);
    var counts = browser.driver.findElement(By.id("counts")).getRect();
    var drivers = browser.driver.findElement(By.id("fleet")).getRect();
    browser.checkLayout("hundred");

    assertThat(counts.y + counts.height).isLessThan(drivers.y);
  }
}
