package org.cellsim.cli.report;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cellsim.Scenario;
import org.cellsim.cli.chart.Chart;
import org.cellsim.cli.chart.Charts;
import org.cellsim.cli.chart.Figure;
import org.cellsim.cli.chart.Plot;
import org.cellsim.cli.findings.Findings;
import org.cellsim.cli.picture.Pictures;
import org.cellsim.cli.view.Block;
import org.cellsim.cli.view.Description;
import org.cellsim.cli.view.Highlights;
import org.cellsim.cli.view.Judgement;
import org.cellsim.cli.view.Page;
import org.cellsim.cli.view.Summaries;
import org.cellsim.cli.view.Verdicts;
import org.cellsim.cli.view.Words;
import org.cellsim.internal.Internals;
import org.cellsim.internal.export.SimulatedResults;
import org.cellsim.internal.export.Version;
import org.cellsim.internal.format.text.Resources;
import org.cellsim.internal.run.estimates.SimulatedPoint;
import org.cellsim.internal.scenario.Point;
import org.cellsim.internal.scenario.Study;
import org.cellsim.internal.spec.SlottedSpec;
import org.cellsim.internal.spec.SystemSpec;

/** The HTML pages. Each is one file that needs no network. */
public final class Report {
  private static final int MOST_UNFOLDED = 60;

  /** A browser takes seconds over ten times as many rows, even folded away. */
  private static final int MOST_CHECKS = 2000;

  private Report() {}

  /**
   * Returns report.html for one scenario. A stopped run gets no charts, so that it ends at once.
   */
  public static String of(Findings findings, String command, Consumer<String> warn) {
    Study study = Internals.study(findings.scenario());
    StringBuilder body = new StringBuilder(answer(findings));
    SimulatedResults results = findings.results();
    if (!findings.partial()) {
      body.append(Pictures.possible(warn) ? charts(findings) : paragraph(Pictures.NO_FONTS));
      Highlights.focus(findings).ifPresent(point -> body.append(closeUp(study, point)));
    }
    body.append("<h2>Details</h2>\n");
    if (!findings.checks().isEmpty()) {
      body.append(
          fold(
              "Checks",
              findings.failed()
                  && findings.checks().stream().mapToInt(List::size).sum() <= MOST_UNFOLDED,
              Page.html(Verdicts.checks(findings, MOST_CHECKS))));
    }
    if (results == null) {
      body.append(
          fold(
              "Formulas",
              study.points().size() <= MOST_UNFOLDED,
              Page.html(Verdicts.formulas(findings))));
    } else if (!results.points().isEmpty()) {
      body.append(fold("All results", false, Page.html(Summaries.tables(results))));
    }
    List<String> notes = Summaries.notes(findings);
    if (!notes.isEmpty()) {
      body.append(fold("Messages", false, paragraph(String.join("\n", notes))));
    }
    return page(study.name(), body + scenario(findings.scenario()), command);
  }

  /** Returns report.html for results that are only tables. */
  public static String of(Scenario scenario, List<Block> blocks, String command) {
    Study study = Internals.study(scenario);
    return page(
        scenario.name(),
        opening(study, Page.html(blocks)) + "<h2>Details</h2>\n" + scenario(scenario),
        command);
  }

  private static String answer(Findings findings) {
    Judgement judgement = Judgement.of(findings);
    SimulatedResults results = findings.results();
    String troubles =
        judgement.troubles().isEmpty()
            ? ""
            : judgement.troubles().stream()
                .map(line -> "<li>" + Page.escape(line) + "</li>")
                .collect(Collectors.joining("", "<ul>", "</ul>"));
    String verdict =
        "<div class=\"verdict "
            + judgement.grade().name().toLowerCase(Locale.ROOT)
            + "\"><strong>"
            + Page.escape(judgement.headline())
            + "</strong>"
            + troubles
            + "</div>\n";
    String method =
        results == null || results.points().isEmpty()
            ? ""
            : "<p class=\"aside\">" + Page.escape(Summaries.method(results)) + "</p>\n";
    return opening(
            Internals.study(findings.scenario()),
            verdict + Page.html(Highlights.of(findings)) + method)
        + Page.html(Highlights.parts(findings));
  }

  /** Returns what was simulated, in words and drawn, with what came of it. */
  private static String opening(Study study, String outcome) {
    String sentence = Description.of(study);
    String sketch = Sketch.of(study.points().get(0).system(), sentence);
    boolean differ =
        study.points().stream()
            .map(Point::system)
            .filter(Report.onceForEachNetwork())
            .map(system -> Sketch.of(system, sentence))
            .anyMatch(other -> !other.equals(sketch));
    return "<section class=\"answer\"><div>"
        + paragraph(sentence)
        + outcome
        + "</div><figure>"
        + sketch
        + (differ
            ? "<figcaption>"
                + Page.escape(
                    "The first point: "
                        + Words.name(study.points().get(0), Words.varied(study))
                        + ".")
                + "</figcaption>"
            : "")
        + (study.resolved().has("description")
            ? paragraph(study.resolved().get("description").asText())
            : "")
        + "</figure></section>\n";
  }

  /** A graph is slow to lay out, and all points that share it and their switch look the same. */
  private static Predicate<SystemSpec> onceForEachNetwork() {
    Set<List<Object>> seen = new HashSet<>();
    return system ->
        !(system instanceof SlottedSpec spec && spec.fabric().network() != null)
            || seen.add(
                List.of(
                    spec.fabric().arrangement(), spec.fabric().type(), Description.buffer(spec)));
  }

  /** Returns the maps and the playback of one point. */
  private static String closeUp(Study study, SimulatedPoint point) {
    String which =
        study.points().size() == 1
            ? ""
            : paragraph(
                "At "
                    + Words.name(point.point(), Words.varied(study))
                    + ", the point that loses or holds the most.");
    String network = NetworkMap.of(point);
    String maps = HeatMaps.of(point);
    return (maps.isEmpty() && network.isEmpty()
            ? ""
            : "<h2>Where it happens</h2>\n"
                + which
                + network
                + "<div class=\"maps\">"
                + maps
                + "</div>\n")
        + Player.of(study, point)
            .map(player -> "<h2>Slot by slot</h2>\n" + which + player)
            .orElse("");
  }

  private static String scenario(Scenario scenario) {
    return fold("Scenario", false, "<pre>" + Page.escape(scenario.toJson()) + "</pre>");
  }

  private static String fold(String title, boolean open, String content) {
    return (open ? "<details open>" : "<details>")
        + "<summary>"
        + title
        + "</summary>\n"
        + content
        + "</details>\n";
  }

  /** Returns what lets a browser run the playback, and no other script. */
  private static String scriptHash() {
    try {
      return Base64.getEncoder()
          .encodeToString(
              MessageDigest.getInstance("SHA-256")
                  .digest(Player.SCRIPT.getBytes(StandardCharsets.UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  private static String charts(Findings findings) {
    List<Chart> charts = new ArrayList<>();
    Plot.of(Internals.study(findings.scenario()))
        .filter(plot -> !plot.isDimension())
        .map(plot -> Figure.chart(plot, findings))
        .filter(chart -> !chart.isEmpty())
        .ifPresent(charts::add);
    charts.addAll(Charts.suggested(findings));
    return charts.isEmpty()
        ? ""
        : IntStream.range(0, charts.size())
            .mapToObj(at -> figure(charts.get(at), "c" + at))
            .collect(
                Collectors.joining("", "<h2>Charts</h2>\n<div class=\"charts\">\n", "</div>\n"));
  }

  /**
   * Returns the page above the reports of several scenarios, which stand in folders of these names.
   */
  public static String overview(List<Findings> all, List<String> names, String command) {
    return page(
        "Validation",
        links(names, name -> address(name) + "/report.html")
            + Page.html(Verdicts.overview(all, names)),
        command);
  }

  /** Returns index.html for figures with these ids. */
  public static String gallery(
      List<Chart> charts, List<Findings> all, List<String> ids, String command, boolean drawable) {
    StringBuilder body = new StringBuilder(links(ids, id -> "#" + address(id)));
    body.append(
        paragraph(
            "Strong lines are formulas; points are simulation, with confidence intervals, and joined by faint lines where no formula is exact. A figure named after a source follows that source's formulas and parameters; it has not been compared with the printed picture."));
    if (!drawable) {
      body.append(paragraph(Pictures.NO_FONTS));
    }
    for (int at = 0; at < charts.size(); at++) {
      String id = ids.get(at);
      body.append("<h2 id=\"")
          .append(Page.escape(id))
          .append("\">")
          .append(Page.escape(id))
          .append("</h2>\n")
          .append(
              drawable ? figure(charts.get(at), "f" + at) : paragraph(charts.get(at).caption()));
      body.append(paragraph(Verdicts.tally(List.of(all.get(at)))))
          .append(
              links(
                  drawable ? List.of("svg", "png", "csv") : List.of("csv"),
                  format -> address(id) + "." + format));
    }
    return page(
        "Figures",
        body.append("<h2>Verdicts</h2>\n").append(Page.html(Verdicts.overview(all, ids))),
        command);
  }

  private static String figure(Chart chart, String prefix) {
    return "<figure>"
        + Pictures.svg(chart, prefix)
        + (chart.caption().isEmpty()
            ? ""
            : "<figcaption>" + Page.escape(chart.caption()) + "</figcaption>")
        + "</figure>\n";
  }

  private static String paragraph(String text) {
    return Page.html(List.of(new Block.Paragraph(text))) + "\n";
  }

  private static String address(String name) {
    return java.net.URLEncoder.encode(name, StandardCharsets.UTF_8).replace("+", "%20");
  }

  private static String links(List<String> names, UnaryOperator<String> target) {
    return names.stream()
        .map(name -> "<a href=\"" + target.apply(name) + "\">" + Page.escape(name) + "</a>")
        .collect(Collectors.joining(" ", "<nav>", "</nav>\n"));
  }

  private static String page(String title, CharSequence body, String command) {
    return """
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'sha256-%6$s'">
        <title>%1$s</title>
        <style>
        %2$s</style>
        </head>
        <body>
        <h1>%1$s</h1>
        %3$s
        <h2>To repeat this</h2>
        <pre>%4$s</pre>
        <p>Made by cellsim %5$s.</p>
        </body>
        </html>
        """
        .formatted(
            Page.escape(title),
            Resources.text(Report.class, "style.css"),
            body,
            Page.escape(command),
            Version.current(),
            scriptHash());
  }
}
