package org.cellsim.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.cellsim.Runs;
import org.cellsim.internal.format.capture.Mark;
import org.cellsim.result.PointResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The names, columns and ranks of DSCPs and VLAN priorities. */
class MarksTest {
  private static final String HEADER = "time;source;destination;length;";

  private final Replays replays;

  MarksTest(@TempDir Path folder) {
    replays = new Replays(folder);
  }

  private static List<Integer> usedClasses(PointResult result) {
    return IntStream.range(0, result.classes().size())
        .filter(each -> result.classes().get(each).metric("throughput").mean() > 0)
        .boxed()
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "DSCP | CS7 | 56 | 0",
        "DSCP | Class Selector 6 | 48 | 1",
        "DSCP | EF | 46 | 2",
        "DSCP | EF PHB | 46 | 2",
        "DSCP | 0x2E | 46 | 2",
        "DSCP | 46,0 | 46 | 2",
        "DSCP | VOICE-ADMIT | 44 | 2",
        "DSCP | af43 | 38 | 3",
        "DSCP | Assured Forwarding 31 | 26 | 4",
        "DSCP | CS2 | 16 | 5",
        "DSCP | AF11 | 10 | 5",
        "DSCP | Default | 0 | 6",
        "DSCP | Unknown (4) | 4 | 6",
        "DSCP | CS1 | 8 | 7",
        "DSCP | LE | 1 | 7",
        "VLAN | Network Control | 7 | 0",
        "VLAN | Voice, < 10ms latency and jitter | 5 | 2",
        "VLAN | 2 | 2 | 5",
        "VLAN | Best Effort (default) | 0 | 6",
        "VLAN | Background | 1 | 7"
      })
  void aMarkHasItsValueAndRank(Mark mark, String text, int value, int trafficClass) {
    assertThat(mark.parse(text)).isEqualTo(value);
    assertThat(mark.defaultClass(value)).isEqualTo(trafficClass);
  }

  @ParameterizedTest
  @CsvSource({"vlan, vlan.priority, 0, 1", "dscp, dscp, 0, CS1", "dscp, dscp, CS0, LE"})
  void bestEffortIsServedBeforeBackground(String by, String column, String best, String background)
      throws IOException {
    PointResult result =
        Runs.one(
            "{link: {rate: '10 Gb/s', cell: '64 B'}, switch: {type: 'output-buffered', ports: 3, service: 'strict-priority'}, traffic: {type: 'trace', file: %s, classBy: '%s'}}",
            replays.file(HEADER + column + "~0;a;z;1500;" + best + "~0;b;z;1500;" + background),
            by);
    assertThat(result.inputs().get(0).metric("delay").mean()).isZero();
    assertThat(result.inputs().get(2).metric("delay").mean()).isEqualTo(24);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "ip.dsfield.dscp;ipv6.tclass.dscp | 46; | ;8 | classBy: 'dscp'",
        "Differentiated Services Codepoint;Differentiated Services Codepoint | EF; | ;LE | classBy: 'dscp'",
        "ip.dsfield;ipv6.tclass | 0xb9; | ;0x00000020 | classBy: 'dscp'",
        "IP DSCP Value | AF11 | CS0 | classBy: 'dscp', classOf: {af11: 2}",
        "class;priority | 0;5 | 0;1 | classBy: 'vlan'",
        "class;priority | 2;urgent | 7;idle | speed: 1"
      })
  void theChosenColumnsGiveTheClasses(String columns, String first, String second, String keys)
      throws IOException {
    String table = HEADER + columns + "~0;a;b;1;" + first + "~1e-6;a;b;1;" + second;
    assertThat(usedClasses(replays.run(table, ", " + keys))).containsExactly(2, 7);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "protocol | TCP | classBy: 'dscp' | has a DSCP",
        "dscp | \"\" | classBy: 'dscp' | has a DSCP",
        "dscp | 46 | classBy: 'vlan' | has a VLAN priority",
        "dscp | AF51 | classBy: 'dscp' | line 2: dscp is",
        "priority | 8 | classBy: 'vlan' | must be a number from 0 to 7",
        "dscp | 46 | classBy: 'dscp', classOf: {XF: 0} | is not a valid mark",
        "dscp | 46 | classBy: 'dscp', classOf: {EF: 0, '46': 1} | already has a class"
      })
  void aMarkThatIsMissingOrWrongIsRefused(String column, String value, String keys, String cause)
      throws IOException {
    assertThat(replays.refusal(HEADER + column + "~0;a;b;1;" + value, ", " + keys)).contains(cause);
  }

  @Test
  void aCaptureWithoutTagsHasNoPriorities() throws IOException {
    byte[] raw = Captures.pcap(ByteOrder.BIG_ENDIAN, true, 101, false, Captures.THREE);
    assertThat(replays.refusal(raw, ", classBy: 'vlan'")).contains("classBy", "no packet of");
    assertThat(replays.run(raw, ", classBy: 'dscp'").messages())
        .anyMatch(message -> message.contains("every packet in class 6"));
  }
}
