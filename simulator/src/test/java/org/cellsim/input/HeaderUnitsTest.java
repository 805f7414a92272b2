package org.cellsim.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.cellsim.Runs;
import org.cellsim.internal.format.text.Quantity;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Units and separators that a table states, or leaves in doubt. */
class HeaderUnitsTest {
  private static final String SYSTEM =
      "{link: {rate: '8 Gb/s', cell: 100}, switch: {type: 'output-buffered', ports: 2}, traffic: %s}";

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("table.csv"), text);
  }

  @Test
  void aTraceOfSlotsMayGiveLengthsInBytes() throws IOException {
    assertThat(
            Runs.one(SYSTEM, Runs.traceOf(file("slot,input,output,length (B)\n0,0,1,1500\n")))
                .counts()
                .offered())
        .isEqualTo(15);
  }

  @Test
  void aColumnOfSizesThatIsNotUsedIsNamed() throws IOException {
    assertThat(
            Runs.one(SYSTEM, Runs.traceOf(file("slot,input,output,size\n0,0,1,1500\n"))).messages())
        .anyMatch(message -> message.contains("\"size\" of table.csv is not used"));
  }

  @Test
  void aTableOfSizesMayNameItsUnit() throws IOException {
    assertThat(
            Runs.one(
                    SYSTEM,
                    "{type: 'bernoulli', load: 0.1, packet: {type: 'table', file: %s}}, run: {slots: 100}"
                        .formatted(Runs.quoted(file("size (kB),cdf\n1,0\n3,1\n"))))
                .messages())
        .anyMatch(message -> message.contains("is 2000 B"));
  }

  @Test
  void aTimeThatMayHaveAThousandsSeparatorIsRefused() throws IOException {
    assertThat(
            Runs.refusal(
                SYSTEM,
                Runs.traceOf(
                    file("time (us),source,destination,length\n900,0,1,100\n\"1,200\",0,1,100\n"))))
        .contains("line 3", "thousands");
  }

  @ParameterizedTest
  @CsvSource({"8 GBPS, 8e9", "8 Gbps, 8e9", "8 GBps, 64e9", "8 GB/s, 64e9"})
  void aRateInCapitalsIsStillInBits(String text, double bits) {
    assertThat(Quantity.parse(text, true).value().doubleValue()).isEqualTo(bits);
  }
}
