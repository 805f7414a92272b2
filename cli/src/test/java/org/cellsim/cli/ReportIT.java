package org.cellsim.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The report in a real browser. */
class ReportIT {
  private static final String MARKUP = "<img src=x onerror=alert(1)></script>&amp;\\\"";
  private static final char RIGHT = '\uE014';
  private static final char END = '\uE010';

  /** Lists what reaches beyond the window, or beyond a box that hides it. */
  private static final String CLIPPED =
      "[...document.querySelectorAll('body *:not(svg *)')].filter(node => node.getBoundingClientRect().right > document.documentElement.clientWidth + 1 || node.scrollWidth > node.clientWidth + 1 && node.clientWidth > 0).map(node => node.outerHTML.slice(0, 200))";

  @TempDir static Path folder;
  private static Browser browser;

  @BeforeAll
  static void start() throws Exception {
    browser = Browser.start(folder).orElse(null);
    if (browser == null) {
      System.out.println(
          "Skipping the browser tests of the report: there is no chromedriver on the PATH.");
    }
    Assumptions.assumeTrue(browser != null);
  }

  @AfterAll
  static void stop() throws Exception {
    if (browser != null) {
      browser.close();
    }
  }

  private static Path report(String command, String scenario, int status) throws IOException {
    Path out = Files.createTempDirectory(folder, "report");
    Call.of(command, Files.writeString(out.resolve("scenario.json"), scenario), "--out", out)
        .expecting(status);
    return out.resolve("report.html");
  }

  private static String text(String selector) throws Exception {
    return browser.value("document.querySelector('" + selector + "').textContent").asText();
  }

  @Test
  void aFailedCheckComesFirstAndMarkupStaysText() throws Exception {
    browser.open(
        report(
            "validate",
            "{name: \"%1$s\", description: \"%1$s\", switch: {type: 'output-buffered', inputs: 8, outputs: 1}, traffic: {type: 'bernoulli', load: 0.1}, run: {slots: 2e4, flows: true}, cases: [{label: 'small', set: {'switch.buffer': 4}}, {label: \"%1$s\", set: {'switch.buffer': 2}}], expect: {metric: 'loss', value: 0.5, where: {'switch.buffer': 2}, note: \"%1$s\"}}"
                .replace("%1$s", MARKUP),
            1),
        1280);
    assertThat(text("h1")).isEqualTo(MARKUP.replace("\\", ""));
    assertThat(text(".verdict.bad")).contains("1 check has failed", "You expect loss = 0.5");
    assertThat(
            browser
                .value("document.querySelector('.verdict').getBoundingClientRect().bottom")
                .doubleValue())
        .isLessThan(800);
    assertThat(text("details tbody tr")).contains("disagrees");
    assertThat(
            browser
                .value("document.querySelectorAll('img, [href^=http], [src]').length")
                .intValue())
        .isZero();
    assertThat(browser.value("document.querySelectorAll('.charts svg').length").intValue())
        .isPositive();
    assertThat(browser.errors()).isEmpty();
  }

  @Test
  void aLongListOfChecksIsCutAfterTheFailedOnes() throws Exception {
    List<Integer> seeds = IntStream.rangeClosed(1, 120).boxed().toList();
    Path page =
        report(
            "validate",
            "{switch: {type: 'output-buffered', ports: 4, buffer: 3}, traffic: {type: 'bernoulli', load: 0.7}, run: {slots: 2000}, sweep: {'run.seed': "
                + seeds
                + "}, expect: {metric: 'loss', value: 0.5, where: {'run.seed': 120}}}",
            1);
    browser.open(page, 1280);
    int all = Files.readAllLines(page.resolveSibling("checks.csv")).size() - 1;
    assertThat(text("details"))
        .contains(String.format(Locale.ROOT, "first 2,000 of %,d rows", all));
    assertThat(browser.value("document.querySelector('details tbody').rows.length").intValue())
        .isEqualTo(2000);
    assertThat(text("details tbody tr")).contains("120", "disagrees");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "switch: {type: 'input-buffered', ports: 20}, traffic: 'bernoulli', run: {slots: 2000, flows: true}, sweep: {'traffic.load': [0.3, 0.8], 'switch.speedup': [1, 1.2]}",
        "link: {rate: '100 Gb/s'}, switch: {type: 'voq', ports: 3, buffer: 40, service: 'strict-priority', pause: {above: 30}}, traffic: {type: 'bernoulli', load: 0.5, packet: 4, classes: [0.5, 0.5]}, run: {slots: 2000}",
        "network: {type: 'fat-tree', k: 4}, switch: {type: 'load-balanced', buffer: 2}, traffic: {type: 'bernoulli', load: 0.6}, run: {slots: 500}",
        "switch: {type: 'load-balanced', ports: 40, buffer: 30}, traffic: {type: 'bernoulli', load: 0.6}, run: {slots: 500, flows: true}",
        "queue: {interarrival: {type: 'exponential', mean: 2}, service: {type: 'exponential', mean: 1}}, run: {duration: 1e4}"
      })
  @Tag("slow")
  void nothingIsClippedOnADesktopOrAPhone(String scenario) throws Exception {
    Path page = report("validate", "{name: '" + "W".repeat(90) + "', " + scenario + "}", 0);
    for (int width : new int[] {1280, 800, 400}) {
      browser.open(page, width);
      browser.value("document.querySelectorAll('details').forEach(fold => fold.open = true)");
      assertThat(browser.value(CLIPPED)).as("at %d pixels", width).isEmpty();
      assertThat(browser.errors()).isEmpty();
    }
  }

  /**
   * Both inputs want output 0 in slot 0. Input 1 loses, and its next cell waits though output 1 is
   * idle; its third finds no space.
   */
  @Test
  void thePlaybackShowsBlockingAndDropsByKeyboard() throws Exception {
    Path trace =
        Files.writeString(
            folder.resolve("trace.csv"),
            "slot,input,output\n0,0,0\n0,1,0\n1,0,0\n1,1,1\n2,0,0\n2,1,1\n");
    browser.open(
        report(
            "run",
            "{switch: {type: 'input-buffered', ports: 2, buffer: 2, selection: 'fixed-priority'}, traffic: {type: 'trace', file: '"
                + trace
                + "'}}",
            0),
        1280);
    browser.value("document.getElementById('player').focus()");
    assertThat(text("output")).isEqualTo("Slot 0: 2 arrived, 1 left, 1 queued. Matched: 0→0.");
    browser.press(RIGHT);
    assertThat(text("output")).contains("Slot 1", "Head-of-line blocking at input 1");
    browser.press('d');
    assertThat(text("output")).contains("Slot 2", "Lost: 1→1 (overflow)");
    assertThat(browser.value("document.querySelectorAll('#player .lost').length").intValue())
        .isOne();
    browser.press(END);
    assertThat(text("output")).isEqualTo("Slot 4: 0 arrived, 1 left, 0 queued. Matched: 1→1.");
    assertThat(browser.errors()).isEmpty();
  }
}
