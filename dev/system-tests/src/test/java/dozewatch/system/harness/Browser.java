package dozewatch.system.harness;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import dozewatch.cli.Outcome;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.NoSuchElementException;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;

/** Headless Chromium from the PATH. Without it a test is skipped, or fails in CI. */
public final class Browser implements AutoCloseable {
  /** Selenium warns when it has no DevTools bindings, which these tests do not use. */
  private static final Logger SELENIUM = Logger.getLogger("org.openqa.selenium");

  /** The page ignores a click on a button that has only just come to its place. */
  public static final long AIMING_MS = 700;

  public final ChromeDriver driver;

  public Browser() {
    this(List.of(), Map.of());
  }

  /** With a profile that outlasts it, as a person's does. */
  public Browser(Path profile) {
    this(List.of("--user-data-dir=" + profile), Map.of());
  }

  /** With a certificate authority installed, as a desk has it. */
  public static Browser trusting(Path authority, Path home) throws Exception {
    String store = "sql:" + Files.createDirectories(home.resolve(".pki/nssdb"));
    List<String> install =
        Outcome.words("certutil", "-d", store, "-A", "-t", "C,,", "-n", "depot", "-i", authority);
    try (var certutil = new Launched(home, Map.of(), install)) {
      certutil.await().succeeded();
    }
    return new Browser(List.of(), Map.of("HOME", home.toString()));
  }

  private Browser(List<String> arguments, Map<String, String> environment) {
    Optional<File> chromium = onPath("chromium", "chromium-browser", "google-chrome");
    Optional<File> chromedriver = onPath("chromedriver");
    if (chromium.isEmpty() || chromedriver.isEmpty()) {
      String message = "needs chromium and chromedriver on the PATH";
      if (System.getenv("CI") != null) {
        fail(message);
      }
      System.err.println("Skipped: " + message);
      abort(message);
    }
    SELENIUM.setLevel(Level.SEVERE);
    var options = new ChromeOptions().setBinary(chromium.get());
    options.addArguments(
        "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync --disable-dev-shm-usage --window-size=1300,900"
            .split(" "));
    options.addArguments(arguments);
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(chromedriver.get())
                .withEnvironment(environment)
                .build(),
            options);
  }

  private static Optional<File> onPath(String... names) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .flatMap(folder -> Stream.of(names).map(name -> Path.of(folder, name)))
        .filter(Files::isExecutable)
        .map(Path::toFile)
        .findFirst();
  }

  /** Read in one step, since the page may redraw between two. */
  public List<String> texts(String selector) {
    var found =
        (List<?>)
            driver.executeScript(
                "return [...document.querySelectorAll(arguments[0])].map(e =>"
                    + " e.innerText.replaceAll('\\u00a0', ' '))",
                selector);
    return found.stream().map(String::valueOf).toList();
  }

  public void await(String selector, String text) throws Exception {
    Eventually.holds(
        text + " in " + selector, () -> texts(selector).stream().anyMatch(t -> t.contains(text)));
  }

  /** Waits for the element, and tries again if the page redraws before the click. */
  public void click(String selector) throws Exception {
    Eventually.holds(
        "a click on " + selector,
        () -> {
          try {
            driver.findElement(By.cssSelector(selector)).click();
            return true;
          } catch (NoSuchElementException | StaleElementReferenceException e) {
            return false;
          }
        });
  }

  /** The first alarm that waits. Then the pointer leaves, so that its row can. */
  public void acknowledge() throws Exception {
    aimAndClick("#pending li:not(.gone) .acknowledge");
  }

  public void aimAndClick(String selector) throws Exception {
    Thread.sleep(AIMING_MS);
    click(selector);
    new Actions(driver).moveToLocation(1, 1).perform();
  }

  /**
   * At desktop and phone widths, into the folder that -Dscreenshots names. No page may scroll
   * sideways.
   */
  public void checkLayout(String name) throws Exception {
    for (int width : new int[] {390, 1300}) {
      resize(width);
      Eventually.holds(
          name + " to fit " + width + " px",
          () ->
              (Boolean)
                  driver.executeScript(
                      "return document.documentElement.scrollWidth <= innerWidth"));
      if (System.getProperty("screenshots") != null) {
        Files.write(
            Path.of(System.getProperty("screenshots"), name + "-" + width + ".png"),
            driver.getScreenshotAs(OutputType.BYTES));
      }
    }
  }

  public void resize(int width) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", 1100, "deviceScaleFactor", 1, "mobile", false));
  }

  /** How many of a canvas's pixels are dark, as a trace's are. */
  public long inkOn(String selector) {
    return (Long)
        driver.executeScript(
            """
            const canvas = document.querySelector(arguments[0]);
            const {data} = canvas.getContext("2d").getImageData(80, 0, canvas.width - 80, canvas.height - 40);
            return data.filter((value, i) => i % 4 == 3 && value > 200 && data[i - 3] < 60).length;
            """,
            selector);
  }

  public List<String> scriptErrors() {
    return driver.manage().logs().get("browser").getAll().stream()
        .map(LogEntry::getMessage)
        .filter(message -> !message.contains("net::ERR_"))
        .toList();
  }

  @Override
  public void close() {
    driver.quit();
  }
}
