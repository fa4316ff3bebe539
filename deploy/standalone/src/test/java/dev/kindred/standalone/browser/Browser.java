package dev.kindred.standalone.browser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kindred.standalone.fixture.AccountHolder;
import dev.kindred.standalone.fixture.TestServer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WindowType;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/**
 * Headless Chromium, shared by a class's tests and signed out before each. Every step waits for what it needs. A test
 * fails if a script threw or the Content-Security-Policy refused something.
 */
final class Browser implements BeforeEachCallback, AfterEachCallback, AfterAllCallback {
    static final int DESKTOP_WIDTH = 1400;
    static final int PHONE_WIDTH = 360;

    private static final int HEIGHT = 900;
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final Duration POLL = Duration.ofMillis(40);

    /** Selenium warns that it has no bindings for this version's DevTools protocol, which these tests do not use. */
    private static final Logger SELENIUM_LOG = Logger.getLogger("org.openqa.selenium");

    private final boolean cachesPages;
    private ChromeDriver driver;
    private String firstTab;

    Browser() {
        this(false);
    }

    private Browser(boolean cachesPages) {
        this.cachesPages = cachesPages;
    }

    /** As people's browsers are: Back restores the page that was left, with its scripts' state. */
    static Browser withBackForwardCache() {
        return new Browser(true);
    }

    @Override
    public void beforeEach(ExtensionContext context) {
        if (driver == null) {
            driver = launch();
        }
        firstTab = driver.getWindowHandle();
        driver.executeCdpCommand("Network.clearBrowserCookies", Map.of());
        resize(DESKTOP_WIDTH);
    }

    @Override
    public void afterEach(ExtensionContext context) {
        if (driver != null) {
            closeOtherTabs();
            driver.get("about:blank");
            // Refusals are part of the journeys, and the browser logs each response that is one.
            assertThat(driver.manage().logs().get(LogType.BROWSER).getAll())
                    .filteredOn(entry -> entry.getLevel().equals(Level.SEVERE))
                    .map(LogEntry::getMessage)
                    .filteredOn(message -> !message.contains("Failed to load resource"))
                    .isEmpty();
        }
    }

    @Override
    public void afterAll(ExtensionContext context) {
        if (driver != null) {
            driver.quit();
        }
    }

    private ChromeDriver launch() {
        SELENIUM_LOG.setLevel(Level.SEVERE);
        ChromeOptions options = new ChromeOptions()
                .setBinary(Tools.find("chromium", "chromium-browser", "google-chrome")
                        .toFile())
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--disable-dev-shm-usage",
                        "--no-first-run",
                        "--no-proxy-server",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--disable-extensions",
                        // Starting a process for each page, and the browser's own pages, would take a third of its
                        // time.
                        "--renderer-process-limit=1",
                        "--disable-site-isolation-trials",
                        "--disable-features=" + (cachesPages ? "" : "BackForwardCache,RenderDocument,")
                                + "SpareRendererForSitePerProcess,WebUIOmniboxPopup,WebUIOmniboxAimPopup",
                        "--force-prefers-reduced-motion",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        options.setAcceptInsecureCerts(true);
        options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "SEVERE"));
        return new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(Tools.find("chromedriver").toFile())
                        .build(),
                options);
    }

    private void closeOtherTabs() {
        String current = driver.getWindowHandle();
        for (String tab : driver.getWindowHandles()) {
            if (!tab.equals(current)) {
                driver.switchTo().window(tab).close();
                driver.switchTo().window(current);
            }
        }
    }

    ChromeDriver driver() {
        return driver;
    }

    void resize(int width) {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", HEIGHT, "deviceScaleFactor", 1, "mobile", false));
    }

    void expectNamedControls() {
        assertThat(driver.executeScript("""
                return [...document.querySelectorAll("a, button, input, select")]
                  .filter((e) => !(e.ariaLabel || e.labels?.length || (e.matches("a, button") && e.textContent)))
                  .map((e) => e.outerHTML)""")).as(driver.getTitle()).isEqualTo(List.of());
    }

    /** Leaves the window at a desktop's width. */
    void expectToFitAPhone() {
        resize(PHONE_WIDTH);
        assertThat((Long) driver.executeScript("return document.documentElement.scrollWidth"))
                .isLessThanOrEqualTo(PHONE_WIDTH);
        resize(DESKTOP_WIDTH);
    }

    void open(String url) {
        driver.get(url);
    }

    /** Switches to a new tab. Only one tab is left open after the test. */
    void toNewTab() {
        driver.switchTo().newWindow(WindowType.TAB);
    }

    void toFirstTab() {
        driver.switchTo().window(firstTab);
    }

    /** Leaves the page for this address, does something there, and comes Back to the very same page. */
    void visitAndRestore(String url, Runnable there) {
        driver.executeScript("window.restored = false; onpageshow = event => window.restored = event.persisted");
        open(url);
        there.run();
        driver.navigate().back();
        eventually(() -> assertThat(
                        driver.executeScript(
                                "return window.restored ?? JSON.stringify(performance.getEntriesByType('navigation')[0].notRestoredReasons)"))
                .as("the page came from the back/forward cache")
                .isEqualTo(true));
    }

    /** Opens a page of the console, and signs in when it asks. */
    void signIn(String url, AccountHolder holder) {
        open(url);
        type("[name=email]", holder.email());
        type("[name=password]", AccountHolder.PASSWORD + Keys.ENTER);
        expectText(".account", "Administrator", "Editor", "Viewer", "User");
    }

    /** Opens a page with a session that was begun through the API, which is quicker than the form. */
    void openAs(AccountHolder holder, String path) {
        TestServer server = holder.server();
        String[] cookie = AccountHolder.cookie(holder.openSession(server.anonymous()), "kindred_session")
                .split("=", 2);
        driver.executeCdpCommand(
                "Network.setCookie",
                Map.of("url", server.url(), "name", cookie[0], "value", cookie[1], "httpOnly", true));
        open(server.url() + path);
        expectText(".account", holder.email());
    }

    void type(String css, String keys) {
        eventually(() -> driver.findElement(By.cssSelector(css)).sendKeys(keys));
    }

    /** For a long list that draws only what is in view. At the end of the page it starts again from the top. */
    void scrollDownTo(String css) {
        eventually(() -> assertThat(driver.executeScript("""
                const found = document.querySelector(arguments[0]);
                const atEnd = scrollY + innerHeight >= document.documentElement.scrollHeight - 1;
                found ? found.scrollIntoView({block: "center"}) : scrollTo(0, atEnd ? 0 : scrollY + innerHeight / 2);
                return found !== null""", css)).as(css).isEqualTo(true));
    }

    void click(String css) {
        eventually(() -> driver.findElement(By.cssSelector(css)).click());
    }

    /** Clicks the last button, link, label or option with this text or name, which is that of the topmost dialog. */
    void press(String name) {
        String controls = "//*[self::button or self::a or self::label or self::option]";
        By named = By.xpath(
                "(%s[normalize-space() = \"%2$s\" or @aria-label = \"%2$s\"])[last()]".formatted(controls, name));
        eventually(() -> driver.findElement(named).click());
    }

    /** Presses a button that copies, and gives what the clipboard then holds. */
    String copy(String what) {
        driver.executeCdpCommand(
                "Browser.grantPermissions",
                Map.of("permissions", List.of("clipboardReadWrite", "clipboardSanitizedWrite")));
        press("Copy " + what);
        expectText(".toast", "Copied " + what);
        return (String) driver.executeScript("return navigator.clipboard.readText()");
    }

    /** Presses a button that saves a file, and gives that file, whose name must match the pattern. */
    Path download(String button, Path folder, String pattern) {
        driver.executeCdpCommand(
                "Browser.setDownloadBehavior", Map.of("behavior", "allow", "downloadPath", folder.toString()));
        press(button);
        eventually(() ->
                assertThat(folder.toFile().list()).singleElement().asString().matches(pattern));
        return folder.toFile().listFiles()[0].toPath();
    }

    List<String> texts(String css) {
        Object texts = driver.executeScript(
                "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)", css);
        return ((List<?>) texts).stream().map(String::valueOf).toList();
    }

    /** Waits until some element holds one of these texts. */
    void expectText(String css, String... anyOf) {
        eventually(() -> assertThat(String.join("\n", texts(css))).as(css).containsAnyOf(anyOf));
    }

    void expectCount(String css, int count) {
        eventually(() -> assertThat(texts(css)).as(css).hasSize(count));
    }

    void eventually(ThrowingRunnable step) {
        Awaitility.await()
                .atMost(PATIENCE)
                .pollDelay(Duration.ZERO)
                .pollInterval(POLL)
                .pollInSameThread()
                .ignoreExceptionsInstanceOf(WebDriverException.class)
                .untilAsserted(step);
    }
}
