package org.cellsim.internal.format.text;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.io.NumberOutput;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvGenerator;
import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes CSV in which a user's text stays text, also in a spreadsheet. */
public final class CsvOut implements Closeable {
  private final CsvGenerator csv;

  /** Starts a table; closing it leaves {@code out} open. */
  public CsvOut(Writer out) throws IOException {
    csv =
        new CsvFactory().enable(CsvGenerator.Feature.STRICT_CHECK_FOR_QUOTING).createGenerator(out);
    csv.disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET);
  }

  /** Writes a row of numbers and texts. Null, NaN and infinity are empty fields. */
  public void row(List<? extends @Nullable Object> fields) throws IOException {
    csv.writeStartArray();
    for (Object field : fields) {
      if (field instanceof Double number) {
        // Jackson writes the digits several times faster than Java 17, and the same on every JDK.
        csv.writeString(Double.isFinite(number) ? NumberOutput.toString(number, true) : "");
      } else if (field instanceof Number number) {
        csv.writeString(number.toString());
      } else {
        csv.writeString(field == null ? "" : defuse(field.toString()));
      }
    }
    csv.writeEndArray();
  }

  /** A spreadsheet runs a field with one of these first characters as a formula. */
  private static String defuse(String text) {
    String start = text.stripLeading();
    return !start.isEmpty() && "=+-@".indexOf(start.charAt(0)) >= 0 ? "'" + text : text;
  }

  @Override
  public void close() throws IOException {
    csv.close();
  }
}
