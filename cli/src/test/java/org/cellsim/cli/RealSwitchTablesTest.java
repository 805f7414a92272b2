package org.cellsim.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the tables say about padding, and about ports that are alike. */
class RealSwitchTablesTest {
  @TempDir Path folder;

  private String run(String scenario) throws IOException {
    return Call.of("run", Files.writeString(folder.resolve("s.json"), scenario).toString())
        .expecting(0)
        .out();
  }

  /** Of each cell of 208 B, 64 B are the packet's. */
  @Test
  void aRateThatCountsPaddingHasThePacketsOwnBesideIt() throws IOException {
    assertThat(
            run(
                "{link: {rate: '100 Gb/s', cell: 208}, switch: {type: 'output-buffered', ports: 1}, traffic: {type: 'cbr', load: '80 Gb/s', phase: 0, packet: '64 B'}, run: {slots: 1000}}"))
        .containsPattern("goodput +80 .*with the padding of cells\\s+without padding +24[.]6 ");
  }

  @Test
  void portsThatAreAlikeShareARow() throws IOException {
    assertThat(
            run(
                "{link: {cell: 256}, switch: {type: 'shared-buffer', ports: 56, rates: {'0-47': '25 Gb/s', '48-55': '100 Gb/s'}},"
                    + " traffic: {type: 'bernoulli', load: '5 Gb/s'}, run: {slots: 2000}}"))
        .containsPattern("0-47 +25 Gb/s")
        .containsPattern("48-55 +100 Gb/s")
        .doesNotContainPattern("(?m)^ +17 ");
  }
}
