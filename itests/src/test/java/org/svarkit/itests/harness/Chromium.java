package org.svarkit.itests.harness;

import java.io.File;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Assumptions;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;

/** Headless Chromium, if it and its driver are on the path. */
public final class Chromium {
    private static final Optional<File> BROWSER = onPath("chromium", "chromium-browser", "google-chrome");
    private static final Optional<File> DRIVER = onPath("chromedriver");

    private Chromium() {}

    private static Optional<File> onPath(String... names) {
        return Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                .flatMap(folder -> Arrays.stream(names).map(name -> new File(folder, name)))
                .filter(File::canExecute)
                .findFirst();
    }

    public static void assumeInstalled() {
        Assumptions.assumeTrue(
                BROWSER.isPresent() && DRIVER.isPresent(), "chromium and chromedriver are not installed");
    }

    /** @param logs the level of each log to keep */
    public static ChromeDriver start(Map<String, String> logs, Map<String, Object> preferences) {
        ChromeOptions options = new ChromeOptions()
                .setBinary(BROWSER.orElseThrow())
                .setExperimentalOption("prefs", preferences)
                .addArguments(
                        "--headless",
                        "--window-size=1200,900",
                        "--disable-gpu",
                        "--disable-quic",
                        "--disable-dev-shm-usage",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        options.setCapability("goog:loggingPrefs", logs);
        return new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(DRIVER.orElseThrow())
                        .build(),
                options);
    }
}
