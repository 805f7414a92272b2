package org.cellsim.cli.chart;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.cellsim.cli.view.Words;
import org.cellsim.internal.format.json.Json;
import org.cellsim.internal.format.text.CsvOut;

/**
 * What a chart shows, apart from how it is drawn.
 *
 * @param min the bottom of the y axis, or NaN to fit the data; likewise {@code max}
 * @param categories the names along the x axis, by position from 0, if it is not numeric
 */
public record Chart(
    String title,
    String caption,
    String xLabel,
    String yLabel,
    boolean xLog,
    boolean log,
    double min,
    double max,
    List<Mark> marks,
    List<String> categories,
    List<Series> series) {
  /** An upright line with a label. */
  public record Mark(double x, String label) {}

  /** How a series is drawn. */
  public enum Style {
    /** Points with error bars. */
    SIMULATED,
    /** Simulated too, but so dense that it is a line. */
    TRACE,
    /** The same for a count that holds from one sample to the next. */
    STEPS,
    /**
     * Where nothing was lost, which a logarithmic axis has no place for. Its rows are drawn at
     * their upper bounds.
     */
    NONE_SEEN,
    /** Where a backlog grows without bound. Its rows have only an x. */
    UNSTABLE,
    EXACT,
    APPROXIMATE
  }

  /**
   * One line, or one set of points.
   *
   * @param group what was simulated
   * @param model the formula's name; empty for a simulation
   */
  public record Series(Group group, String model, Style style, List<Row> rows) {
    public boolean isFormula() {
      return style == Style.EXACT || style == Style.APPROXIMATE;
    }

    public String name() {
      String what = style == Style.EXACT ? "exact" : model;
      String who = Words.joined(group.name(), group.panel());
      return what.isEmpty()
          ? (who.isEmpty() ? "simulation" : who)
          : who.isEmpty() ? what : who + " (" + what + ")";
    }
  }

  /**
   * One system along the x axis. Groups of one name share a colour and a marker.
   *
   * @param panel the title of the part of the chart that it is in; empty if there is one part
   */
  public record Group(String name, String panel) {}

  /** The values at one x; NaN where there is none. */
  public record Row(double x, double analytic, double simulated, double low, double high) {
    static Row formula(double x, double value) {
      return new Row(x, value, Double.NaN, Double.NaN, Double.NaN);
    }

    Row times(double across, double up) {
      return new Row(across * x, up * analytic, up * simulated, up * low, up * high);
    }

    /** Returns the height at which it is drawn. */
    public double height(boolean log) {
      return log && simulated == 0 ? high : y();
    }

    public double y() {
      return Double.isNaN(simulated) ? analytic : simulated;
    }
  }

  /** Returns it with a title that says that its run was stopped. */
  Chart asPartial() {
    return new Chart(
        title + " (partial)",
        caption,
        xLabel,
        yLabel,
        xLog,
        log,
        min,
        max,
        marks,
        categories,
        series);
  }

  public boolean isEmpty() {
    return series.isEmpty();
  }

  public boolean has(Style style) {
    return series.stream().anyMatch(each -> each.style() == style);
  }

  /**
   * Writes the numbers. An exact value stands in its simulated row, or where there is none in a row
   * of its own.
   */
  public void writeCsv(Writer out) throws IOException {
    try (CsvOut csv = new CsvOut(out)) {
      csv.row(List.of("series", "x", "analytic", "simulated", "low", "high"));
      for (Series each : series.stream().filter(any -> any.style() != Style.UNSTABLE).toList()) {
        Set<Double> covered =
            series.stream()
                .filter(
                    other ->
                        each.style() == Style.EXACT
                            && (other.style() == Style.SIMULATED
                                || other.style() == Style.NONE_SEEN)
                            && other.group().equals(each.group()))
                .flatMap(other -> other.rows().stream())
                .map(Row::x)
                .collect(Collectors.toSet());
        for (Row row : each.rows()) {
          if (!covered.contains(row.x())) {
            csv.row(
                List.of(
                    each.name(),
                    categories.isEmpty()
                        ? Json.plain(Json.of(row.x()))
                        : categories.get((int) row.x()),
                    row.analytic(),
                    row.simulated(),
                    row.low(),
                    row.high()));
          }
        }
      }
    }
  }
}
