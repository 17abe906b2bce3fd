package org.svarkit.itests.harness;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.svarkit.fixtures.Places;

/** {@code svar workbench} on a new folder, and a user at its page. */
public final class WorkbenchSession implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(90);

    public final Path folder = Places.scratch();
    public final Path plugins = Places.scratch();
    public final Path downloads = Places.scratch();
    public final ChromeDriver browser =
            Chromium.start(Map.of("browser", "ALL"), Map.of("download.default_directory", downloads.toString()));
    private final String javaOptions;
    private Process server;
    private URI address;

    public WorkbenchSession(String javaOptions, int width) {
        this.javaOptions = javaOptions;
        browser.manage().timeouts().scriptTimeout(PATIENCE);
        browser.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", 900, "deviceScaleFactor", 1, "mobile", false));
        start();
    }

    /** Starts a server, and opens the address that it prints. */
    public void start(String... flags) {
        ProcessBuilder command = Launch.launcher(Stream.concat(
                                Stream.of("workbench", folder, "--no-browser", "--plugins", plugins), Stream.of(flags))
                        .toArray())
                .redirectError(ProcessBuilder.Redirect.DISCARD);
        command.environment().putAll(Map.of("SVARKIT_HOME", Places.scratch().toString(), "JAVA_OPTS", javaOptions));
        try {
            server = command.start();
            address = URI.create(server.inputReader().readLine());
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        home();
    }

    public void home() {
        browser.get(address.toString());
        find(".start");
    }

    public void kill() {
        server.destroyForcibly().onExit().join();
    }

    /** Waits for a condition; one that throws does not hold yet. */
    public void await(String what, BooleanSupplier condition) {
        long end = System.nanoTime() + PATIENCE.toNanos();
        for (RuntimeException last = null;
                ;
                LockSupport.parkNanos(Duration.ofMillis(100).toNanos())) {
            try {
                if (condition.getAsBoolean()) {
                    return;
                }
            } catch (WebDriverException | IndexOutOfBoundsException notYet) {
                last = notYet;
            }
            if (System.nanoTime() > end) {
                throw new AssertionError(
                        "Waited in vain for " + what + ". The page says: "
                                + browser.findElement(By.tagName("body"))
                                        .getText()
                                        .replace('\n', ' '),
                        last);
            }
        }
    }

    public List<WebElement> all(String selector) {
        return browser.findElements(By.cssSelector(selector));
    }

    public WebElement find(String selector) {
        await(selector, () -> !all(selector).isEmpty());
        return all(selector).get(0);
    }

    public WebElement labelled(String label) {
        return find("[aria-label='" + label + "']");
    }

    /** The button with this text, label or heading. */
    public void click(String name) {
        By button = By.xpath(
                "//button[not(@disabled)][normalize-space()='%s' or @aria-label='%<s' or b='%<s']".formatted(name));
        await("the button " + name, () -> {
            browser.findElement(button).click();
            return true;
        });
    }

    public void type(WebElement box, String text) {
        box.sendKeys(Keys.chord(Keys.CONTROL, "a"), text, Keys.ENTER);
    }

    public void choose(WebElement list, String text) {
        list.findElement(By.xpath("option[.='" + text + "']")).click();
    }

    public void pick(Path file) {
        find("input[type=file]").sendKeys(file.toAbsolutePath().normalize().toString());
    }

    /** Waits until all that is in view is of the analysis as it is now, with its bands. */
    public void settle() {
        find("[data-status=final]:has([data-run]):not(:has(.behind))");
    }

    /** Makes a call as the page does. Returns its result, or the message of its refusal. */
    public Object call(String name, Map<String, Object> params) {
        return browser.executeScript(
                "return import('/service.js').then(service => service.call(...arguments)).catch(refusal => refusal.message)",
                name,
                params);
    }

    @Override
    public void close() {
        browser.quit();
        kill();
    }
}
