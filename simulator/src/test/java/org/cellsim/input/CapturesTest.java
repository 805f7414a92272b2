package org.cellsim.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellsim.Runs;
import org.cellsim.Scenario;
import org.cellsim.internal.format.capture.Recording;
import org.cellsim.result.PointResult;
import org.cellsim.result.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CapturesTest {
  private static final String REPLAY =
      "{link: {rate: '1 Gb/s', cell: '125 B'}, switch: {type: 'output-buffered', ports: 3}, traffic: {type: 'trace', file: %s%s}}";

  @TempDir Path folder;

  private String file(byte[] bytes) throws IOException {
    return Runs.quoted(Files.write(Files.createTempFile(folder, "trace", ""), bytes));
  }

  private static byte[] text(String rows) {
    return rows.replace('~', '\n').getBytes(StandardCharsets.UTF_8);
  }

  private static byte[] plain(List<Captures.Packet> packets) {
    return Captures.pcap(ByteOrder.LITTLE_ENDIAN, true, 1, false, packets);
  }

  static Stream<byte[]> spellings() throws IOException {
    List<Captures.Packet> three = Captures.THREE;
    return Stream.of(
        plain(three),
        Captures.gzip(plain(three)),
        Captures.pcapng(three),
        Captures.pcap(ByteOrder.BIG_ENDIAN, false, 113, true, three),
        Captures.pcap(ByteOrder.BIG_ENDIAN, true, 276, false, three),
        Captures.pcap(ByteOrder.LITTLE_ENDIAN, false, 101, true, three),
        plain(List.of(three.get(2), three.get(1), three.get(0))),
        text(
            "\"No.\",\"Time\",\"Source\",\"Destination\",\"Protocol\",\"Length\",\"Info\"~1,0.0,a,b,TCP,500,\"x, \"\"y\"\"\"~2,0.0000015,c,B,TCP,260,~3,0.0000205,b,a,TCP,60,"),
        Captures.gzip(
            text(
                "frame.time_epoch\teth.src\teth.dst\tip.src\tip.dst\tframe.len~1700000000.1\tx\ty\t10.0.0.1\t10.0.0.2,9.9.9.9\t500~1700000000.1000015\tz\ty\t\t10.0.0.2\t260~1700000000.1000205\ty\tx\t10.0.0.2\t10.0.0.1\t60")),
        text(
            "Export~~Length;Time (us);Source;Destination~500;0;::1;::2~~260;1,5;::3;0:0::2~60;20,5;::2;::1~820;22;Total;"),
        text(
            "time,source,destination,length~23:59:59.999999,a,b,500~00:00:00.0000005,c,b,260~00:00:00.0000195,b,a,60"),
        text(
            "time,source,destination,length~00:00:00.0000195,b,a,60~23:59:59.999999,a,b,500~00:00:00.0000005,c,b,260"));
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void everyFormGivesTheSameCells(byte[] bytes) throws IOException {
    PointResult result = Runs.one(REPLAY, file(bytes), "");
    assertThat(result.status()).isEqualTo(Status.OK);
    assertThat(result.outputs())
        .map(output -> Math.round(output.metric("throughput").mean() * result.length()))
        .containsExactly(1L, 7L, 0L);
    assertThat(result.metric("delay").mean()).isEqualTo(9.0 / 8);
    assertThat(result.length()).isEqualTo(21);
  }

  @Test
  void speedAndAddressesMoveThePackets() throws IOException {
    List<String[]> cells =
        Runs.cells(
            Scenario.parse(
                String.format(
                    Locale.ROOT,
                    REPLAY,
                    file(plain(Captures.THREE)),
                    ", speed: 10, addresses: {'10.0.0.3': 0, '10.0.0.2': 2}")));
    // The second packet waits for the line that it now shares with the first.
    assertThat(cells)
        .map(cell -> cell[0] + ":" + cell[1] + ">" + cell[2])
        .containsExactlyInAnyOrder(
            "0:0>2", "1:0>2", "2:0>2", "3:0>2", "4:0>2", "5:0>2", "6:0>2", "2:2>0");
  }

  @Test
  void aTimeOnTheEdgeOfASlotIsInThatSlot() throws IOException {
    String rows =
        IntStream.range(0, 200)
            .mapToObj(at -> BigDecimal.valueOf(3L * at, 6) + ",a,b,1")
            .collect(Collectors.joining("~", "time,source,destination,length~", ""));
    assertThat(
            Runs.cells(
                Scenario.parse(
                    String.format(Locale.ROOT, REPLAY, file(text(rows)), ", speed: 0.3"))))
        .map(cell -> Integer.parseInt(cell[0]))
        .isEqualTo(IntStream.range(0, 200).mapToObj(at -> 10 * at).toList());
  }

  @Test
  void aCutOffPacketIsAWarning() throws IOException {
    for (byte[] whole : List.of(plain(Captures.THREE), Captures.pcapng(Captures.THREE))) {
      PointResult result = Runs.one(REPLAY, file(Arrays.copyOf(whole, whole.length - 5)), "");
      assertThat(result.counts().offered()).isEqualTo(7);
      assertThat(result.messages()).anyMatch(message -> message.contains("cut off after packet 2"));
    }
  }

  @Test
  void aYearOfSilenceIsLeaptOverByEveryScheduler() throws IOException {
    String gap =
        file(
            plain(
                List.of(
                    Captures.THREE.get(0),
                    new Captures.Packet(31_536_000_000_000_000L, 2, 1, 60))));
    assertThat(
            Runs.one(REPLAY.replace("'output-buffered'", "'voq', scheduler: 'wavefront'"), gap, "")
                .length())
        .isEqualTo(31_536_000_000_001.0);
  }

  @Test
  void aLongCaptureOutOfOrderIsSortedThroughItsFile() throws IOException {
    int count = 600_000;
    List<Captures.Packet> packets =
        IntStream.range(0, count)
            .mapToObj(
                at -> new Captures.Packet(at * 7L % count * 1000, 1, 2, at * 7 % count % 1000))
            .toList();
    Recording.Cursor batch =
        Recording.ofCapture("long", new ByteArrayInputStream(plain(packets))).cursor();
    int inPlace = 0;
    int index = 0;
    for (int size = batch.next(); size > 0; size = batch.next()) {
      for (int at = 0; at < size; at++, index++) {
        inPlace += batch.nanos(at) == index * 1000L && batch.length(at) == index % 1000 ? 1 : 0;
      }
    }
    assertThat(inPlace).isEqualTo(count);
  }

  static Stream<Object[]> foreign() throws IOException {
    byte[] huge = plain(Captures.THREE);
    huge[24 + 11] = 0x7F;
    byte[] bomb = Arrays.copyOf(plain(List.of()), 40 << 20);
    return Stream.of(
        new Object[] {new byte[] {'P', 'K', 3, 4, 0, 0}, "looks like a zip archive"},
        new Object[] {new byte[0], "is empty"},
        new Object[] {
          text("12:00:01.000123 IP 10.0.0.1.80 > 10.0.0.2.99: Flags [.]"),
          "printed output of tcpdump"
        },
        new Object[] {text("0 0~10000 15~20000 20~30000 100~"), "a table of sizes"},
        new Object[] {text("when,who~1,2"), "It begins with: when,who"},
        new Object[] {text("slot,input,output,length~0,0,0,1500"), "cells or bytes"},
        new Object[] {text("slot,input,output~1700000000000000000,0,0"), "since the epoch"},
        new Object[] {
          Captures.pcap(ByteOrder.BIG_ENDIAN, true, 127, false, Captures.THREE), "link type is 127"
        },
        new Object[] {huge, "damaged at packet 1, byte 24"},
        new Object[] {Captures.gzip(bomb), "500 times its size"});
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("foreign")
  void aFileThatCannotBeUsedIsNamedForWhatItIs(byte[] bytes, String cause) throws IOException {
    assertThat(Runs.refusal(REPLAY, file(bytes), "")).contains(cause).hasLineCount(1);
  }

  @Test
  void epochSlotsAreRefusedWhereEachWouldBeRun() throws IOException {
    assertThat(
            Runs.refusal(
                "{switch: {type: 'voq', ports: 2, scheduler: 'wavefront'}, traffic: %s}",
                Runs.trace(folder, "1700000000000,0,1")))
        .contains("since the epoch");
  }

  @Test
  void damagedCapturesAreReadOrRefused() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    List<byte[]> seeds = CaptureFuzzer.seeds();
    int refused = 0;
    for (int trial = 0; trial < 5000; trial++) {
      byte[] seed = seeds.get(trial % seeds.size());
      byte[] bytes =
          Arrays.copyOf(
              seed, random.nextInt(4) == 0 ? 12 + random.nextInt(seed.length) : seed.length);
      for (int change = random.nextInt(4); change >= 0; change--) {
        bytes[4 + random.nextInt(bytes.length - 4)] =
            (byte) (random.nextBoolean() ? random.nextInt() : -random.nextInt(2));
      }
      refused += CaptureFuzzer.reads(bytes) ? 0 : 1;
    }
    assertThat(refused).isBetween(500, 4500);
  }
}
